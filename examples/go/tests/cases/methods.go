// A receiver's base type is defined in its package, and is no pointer or interface.
package p

type T struct{ field int }
type P *T
type I interface{}
type G[A, B any] struct{}
type Alias = T
type Pointer = *T
type Instance = G[int, int]

func (T) m()        {}
func (*T) m()       {}
//        ^ error: this type already has a field or method `m`
func (T) field()    {}
//       ^^^^^ error: this type already has a field or method `field`
func (T) _()        {}
func (T) _()        {}
func (Alias) a()    {}
func (Pointer) p()  {}
func (*Pointer) q() {}
//     ^^^^^^^ error: a method needs a type that its package defines
func (P) m()        {}
//    ^ error: `P` is a pointer or an interface, and can have no methods
func (I) m()        {}
//    ^ error: `I` is a pointer or an interface, and can have no methods
func (int) m()      {}
//    ^^^ error: a method needs a type that its package defines
func ([]T) m()      {}
//    ^^^ error: a method needs a type that its package defines
func (Instance) i() {}
//    ^^^^^^^^ error: a method needs a type that its package defines
func (G) none()     {}
//    ^ error: `G` has 2 type parameters
func (G[X]) few()   {}
//    ^ error: `G` has 2 type parameters
func (G[X, X]) g()  {}
//         ^ error: `X` is already declared in this block
func (t T) r(t int) {}
//           ^ error: `t` is already declared in this block

func (g G[X, _]) get(x X) X { return x }

var _ string = G[string, int]{}.get("")
