// A constant's value is exact, and its type must be able to represent it.
package p

const huge = 1 << 100
const four = huge >> 98
const third = 1.0 / 3
const _ uint = -1
//             ^^ error: cannot use the constant -1 of type `untyped int` as `uint`
const _ int8 = 128
//             ^^^ error: cannot use the constant 128 of type `untyped int` as `int8`
const _ int8 = -128
const _ int = 1.5
//            ^^^ error: cannot use the constant 1.5 of type `untyped float` as `int`
const _ int = 2.0
const _ float32 = 1e39
//                ^^^^ error: cannot use the constant 1000000000000000000000000000000000000000 of type `untyped float` as `float32`
const _ float32 = 1e-60
const _ float64 = 1i
//                ^^ error: cannot use the constant 0.0 + 1.0i of type `untyped complex` as `float64`
const _ int = 0i
const _ string = 'a'
//               ^^^ error: cannot use the constant 97 of type `untyped rune` as `string`
const _ = 1 << 512
//        ^ error: `untyped int` cannot represent the constant of 513 bits
const _ = 1 / 0
//            ^ error: this divides by zero
const _ = 1.0 % 2
//        ^^^ error: `%` is not defined on `untyped float`
const _ = -uint(1)
//        ^^^^^^^^ error: `uint` cannot represent the constant -1
const _ = ^uint8(1)
const _ = uint8(^1)
//              ^^ error: cannot convert the constant -2 of type `untyped int` to `uint8`
const _ = int32(four) << 30
//        ^^^^^^^^^^^ error: `int32` cannot represent the constant 4294967296
const _ []int = nil
//    ^^^^^^^^^^^^^ error: a constant cannot have the type `[]int`
const _ = len([]int{})
//        ^^^^^^^^^^^^ error: a value of type `int` is not constant
const missing
//    ^^^^^^^ error: this gives 0 values for 1 name
const one, other = 1
//    ^^^^^^^^^^^^^^ error: this gives 1 value for 2 names
const single = 1, 2
//    ^^^^^^^^^^^^^ error: this gives 2 values for 1 name

var variable = 1

const _ = variable
//        ^^^^^^^^ error: a value of type `int` is not constant

var _ [third * 3]int
var _ [7 / 2]int = [3]int{}
var _ [len("é" + "\xff")]int = [3]int{}
var _ [real(2+3i) + imag(2+3i)]int = [5]int{}
var _ [max(1, 2.0, 'a') - min(3, 7)]int = [94]int{}
var _ [0x1p4 + 0b11 + 0o7 + 017 + 1_0]int = [51]int{}
var _ = huge
//      ^^^^ error: cannot use the constant 1267650600228229401496703205376 of type `untyped int` as `int`

const cycle = round
//    ^^^^^ error: `cycle` is defined by itself
const round = cycle
