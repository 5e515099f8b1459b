// An untyped constant on the left of a shift takes the type that it would take alone.
package p

var s uint

var _ int64 = 1 << s
var _ int = 1.0 << s
var _ = 1.0 << 3
var _ = uint64(1 << s)
var _ = 1<<s == 2<<s
var _ = make([]int, 1.0<<s)
var _ = 1.0 << s
//      ^^^^^^^^ error: cannot use a value of type `untyped float` as `float64`
var _ float32 = 1 << s
//              ^^^^^^ error: cannot use a value of type `untyped int` as `float32`
var _ = float64(1 << s)
//              ^^^^^^ error: cannot convert a value of type `untyped int` to `float64`
var _ = 1<<s != 1.0
//      ^^^^ error: cannot use a value of type `untyped int` as `float64`
var _ int8 = 200 << s
//           ^^^^^^^^ error: cannot use a value of type `untyped int` as `int8`
var _ = 1.5 << 1
//      ^^^ error: the constant 1.5 of type `untyped float` cannot be shifted
var _ = s << -1
//           ^^ error: the constant -1 of type `untyped int` cannot be the count of a shift
var _ = s << 1.5
//           ^^^ error: the constant 1.5 of type `untyped float` cannot be the count of a shift
var _ = s << "a"
//           ^^^ error: the constant "a" of type `untyped string` cannot be the count of a shift
var _ = float64(s) << 1
//      ^^^^^^^^^^ error: a value of type `float64` cannot be shifted
var _ = s << float64(s)
//           ^^^^^^^^^^ error: a value of type `float64` cannot be the count of a shift
