// Type arguments follow from typed arguments, then from constraints, then from untyped arguments.
package p

type List []int
type Getter[T any] interface{ Get() T }
type Cell struct{}

func (Cell) Get() string { return "" }
func (*Cell) Set()       {}

func id[T any](x T) T                          { return x }
func pick[T any](x, y T) T                     { return x }
func first[S ~[]E, E any](s S) E               { return s[0] }
func apply[A, B any](a A, f func(A) B) B       { return f(a) }
func get[T any](g Getter[T]) T                 { return g.Get() }
func receive[T any](c <-chan T) T              { return <-c }
func zero[T any]() (t T)                       { return }
func all[T any](xs ...T) []T                   { return xs }
func fresh[T any, P interface{ *T; Set() }]() P { return new(T) }

var _ int = id(1)
var _ float64 = pick(1, 2.5)
var _ int8 = pick(1, int8(2))
var _ int = first(List{})
var _ string = apply("a", id)
var _ string = get(Cell{})
var _ bool = receive(make(chan bool))
var _ *Cell = fresh[Cell]()
var _ []rune = all(1, 'a')
var _ func(int) int = id
var _, _ = any(pick([]int{}, List{})).(List)

var _ = pick(1, "a")
//           ^ error: cannot use the constant 1 of type `untyped int` as `string`
var _ = pick(int8(1), int16(1))
//                    ^^^^^^^^ error: cannot use the constant 1 of type `int16` as `int8`
var _ = pick(error(nil), any(1).(interface{ error; m() }))
//      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: `pick` gets both `error` and `interface{m(); error}` for `T`
var _ = pick(Getter[string](nil), Cell{})
//      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: `pick` gets both `p.Getter[string]` and `p.Cell` for `T`
var _ = zero()
//           ^ error: cannot infer `T` of `zero`
var _ = id(nil)
//            ^ error: cannot infer `T` of `id`
var _ = all()
//          ^ error: cannot infer `T` of `all`
var _ = first(1)
//             ^ error: cannot infer `E` of `first`
var _ = fresh[int]()
//      ^^^^^^^^^^^^ error: `*int` does not satisfy `interface{Set(); *int}`: it has no method `Set`
var _ func(int) string = id
//                       ^^ error: cannot use a function of type `func(x int) int` as `func(int) string`
var _ any = id
//          ^^ error: a generic function of type `func(x T) T` needs its type arguments here

func recursive[T any](x T, xs []T) {
    recursive(xs[0], xs)
    var _ T = first(xs)
}

func returned() func(bool) bool { return id }
