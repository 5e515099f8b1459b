// A length is a constant `int` that is not negative, and a key can be compared.
package p

var n = 3

type _ [n]int
//      ^ error: a value of type `int` cannot be the length of an array
type _ [-1]int
//      ^^ error: the constant -1 of type `untyped int` cannot be the length of an array
type _ [1.5]int
//      ^^^ error: the constant 1.5 of type `untyped float` cannot be the length of an array
type _ [2.0]int
type _ [float64(2)]int
//      ^^^^^^^^^^ error: the constant 2 of type `float64` cannot be the length of an array
type _ ["a"]int
//      ^^^ error: the constant "a" of type `untyped string` cannot be the length of an array
type _ [1 << 63]int
//      ^^^^^^^ error: the constant 9223372036854775808 of type `untyped int` cannot be the length of an array
type _ [...]int
//     ^^^^^^^^ error: `[...]` can only be the type of a composite literal
type _ []n
//       ^ error: a value of type `int` is no type
type _ map[[]int]int
//         ^^^^^ error: `[]int` cannot be compared, and so is no key
type _ map[func()]int
//         ^^^^^^ error: `func()` cannot be compared, and so is no key
type _ map[map[int]int]int
//         ^^^^^^^^^^^ error: `map[int]int` cannot be compared, and so is no key
type _ map[struct{ s [1][]int }]int
//         ^^^^^^^^^^^^^^^^^^^^ error: `struct{s [1][]int}` cannot be compared, and so is no key
type _ map[any]int
type _[K any] map[K]int
//                ^ error: `K` cannot be compared, and so is no key
type _[K comparable] map[K]int
type _ chan<- <-chan int
