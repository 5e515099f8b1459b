// Each type argument satisfies its constraint, and a generic is instantiated before it is used.
package p

type Pair[K comparable, V any] struct{}
type Stringer interface{ String() string }
type MyInt int

func (*MyInt) String() string { return "" }

func exact[T int | string]()   {}
func approximate[T ~int]()     {}
func named[T Stringer]()       {}
func compared[T comparable]()  {}
func second[S ~[]E, E any](S) {}

var _ Pair
//    ^^^^ error: `Pair` needs type arguments
var _ Pair[int]
//    ^^^^^^^^^ error: `Pair` takes 2 types
var _ Pair[int, int, int]
//    ^^^^^^^^^^^^^^^^^^^ error: `Pair` takes 2 types
var _ Pair[[]int, int]
//         ^^^^^ error: `[]int` does not satisfy `comparable`: it cannot be compared
var _ MyInt[int]
//    ^^^^^ error: the type `p.MyInt` is not generic
var _ = exact
//      ^^^^^ error: a generic function of type `func()` needs its type arguments here
var _ = exact[MyInt]
//      ^^^^^^^^^^^^ error: `p.MyInt` does not satisfy `int | string`: it is not in the type set
var _ = exact[int, int]
//      ^^^^^^^^^^^^^^^ error: `exact` takes 1 type
var _ = approximate[MyInt]
var _ = named[MyInt]
//      ^^^^^^^^^^^^ error: `p.MyInt` does not satisfy `p.Stringer`: its method `String` needs a pointer
var _ = named[*MyInt]
var _ = compared[error]
var _ = compared[struct{ f func() }]
//      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: `struct{f func()}` does not satisfy `comparable`: it cannot be compared
var _ func([]int) = second[[]int]

func passesOn[A any, I ~int, E int]() {
    compared[A]()
    //<- error: `A` does not satisfy `comparable`: it cannot be compared
    compared[I]()
    exact[I]()
    //<- error: `I` does not satisfy `int | string`: it is not in the type set
    exact[E]()
}
