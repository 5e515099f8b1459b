// A value is assignable if the types are identical, or by one of a few further rules.
package p

type Ints []int
type Others []int
type Chan chan int
type Receiver <-chan int

var ints Ints

var _ []int = ints
var _ Others = ints
//             ^^^^ error: cannot use a value of type `p.Ints` as `p.Others`
var _ byte = uint8(1)
var _ int32 = int(1)
//            ^^^^^^ error: cannot use the constant 1 of type `int` as `int32`
var _ <-chan int = Chan(nil)
var _ Receiver = Chan(nil)
//               ^^^^^^^^^ error: cannot use a value of type `p.Chan` as `p.Receiver`
var _ chan int = Receiver(nil)
//               ^^^^^^^^^^^^^ error: cannot use a value of type `p.Receiver` as `chan int`
var _ error = ints
//            ^^^^ error: cannot use a value of type `p.Ints` as `error`: it has no method `Error`
var _ error = 1
//            ^ error: cannot use the constant 1 of type `untyped int` as `error`: it has no method `Error`
var _ any = 1 << 70
//          ^^^^^^^ error: cannot use the constant 1180591620717411303424 of type `untyped int` as `any`
var _ int = nil
//          ^^^ error: cannot use `nil` as `int`
var _ func(a int) = func(b int) {}
var _ func(...int) = func([]int) {}
//                   ^^^^^^^^^^^^^^ error: cannot use a value of type `func([]int)` as `func(...int)`
var _ [2]int = [3]int{}
//             ^^^^^^^^ error: cannot use a value of type `[3]int` as `[2]int`
var _ interface{ a(); b() } = interface{ b(); interface{ a() } }(nil)

func generic[S ~[]int](s S) {
    var _ []int = s
    var _ Ints = s
    //           ^ error: cannot use a value of type `S` as `p.Ints`
    s = []int{}
    s = ints
    //  ^^^^ error: cannot use a value of type `p.Ints` as `S`
}
