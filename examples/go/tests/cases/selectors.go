// A selector finds the one field or method at the shallowest depth.
package p

type A struct{ x, y int }
type B struct{ x, z string }
type Both struct {
    A
    *B
    y bool
}
type Pointer *A
type Loop struct{ *Loop }
type Wrapper[T any] struct{ value T }
type Nested struct{ Wrapper[[]byte] }

func (A) value()    {}
func (*A) pointer() {}
func (*B) shared()  {}

func f(both Both, p Pointer, pp **A, e *error, m map[int]A, loop Loop) {
    var _ bool = both.y
    var _ string = both.z
    var _ []byte = Nested{}.value
    _ = both.x
    //       ^ error: `p.Both` has several `x` at the same depth
    _ = both.w
    //       ^ error: `p.Both` has no field or method `w` that this package can use
    _ = loop.w
    //       ^ error: `p.Loop` has no field or method `w` that this package can use
    _ = p.x
    p.value()
    //^^^^^ error: `p.Pointer` has no field or method `value` that this package can use
    _ = pp.x
    //     ^ error: `**p.A` has no field or method `x` that this package can use
    e.Error()
    //^^^^^ error: `*error` has no field or method `Error` that this package can use
    both.pointer()
    A{}.pointer()
    //<- error: `pointer` needs a pointer, and a value of type `p.A` has no address
    m[0].pointer()
    //<- error: `pointer` needs a pointer, and a value of type `p.A` has no address
    Both{}.shared()
    var _ func(A) = A.value
    var _ func(*A) = (*A).value
    _ = A.pointer
    //    ^^^^^^^ error: `pointer` is not in the method set of `p.A`
    _ = A.x
    //    ^ error: `x` is not in the method set of `p.A`
    _ = both._
    //       ^ error: `p.Both` has no field or method `_` that this package can use
    var _ interface{ shared() } = both
    var _ interface{ pointer() } = both
    //                             ^^^^ error: cannot use a value of type `p.Both` as `interface{pointer()}`: its method `pointer` needs a pointer
    var _ interface{ pointer() } = &both
}
