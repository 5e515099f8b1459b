// A constant converts if it is representable, and other values by their underlying types.
package p

import "unsafe"

type Celsius float64
type Bytes []byte

func f(i int, x float64, z complex128, s string, b []byte, p *float64) {
    _ = Celsius(i)
    _ = int(x)
    _ = int(1.5)
    //      ^^^ error: cannot convert the constant 1.5 of type `untyped float` to `int`
    _ = uint(-1)
    //       ^^ error: cannot convert the constant -1 of type `untyped int` to `uint`
    _ = string(rune(i)) + string('a') + string(b) + string([]rune(s))
    _ = string(x)
    //         ^ error: cannot convert a value of type `float64` to `string`
    _ = string(65.0)
    //         ^^^^ error: cannot convert the constant 65 of type `untyped float` to `string`
    _ = int(s)
    //      ^ error: cannot convert a value of type `string` to `int`
    _ = Bytes("a")
    _ = []int(s)
    //        ^ error: cannot convert a value of type `string` to `[]int`
    _ = complex64(z)
    _ = complex128(x)
    //             ^ error: cannot convert a value of type `float64` to `complex128`
    _ = bool(1)
    //       ^ error: cannot convert the constant 1 of type `untyped int` to `bool`
    _ = (*Celsius)(p)
    _ = (*int)(p)
    //         ^ error: cannot convert a value of type `*float64` to `*int`
    _ = (*int)(unsafe.Pointer(uintptr(unsafe.Pointer(p))))
    _ = uintptr(p)
    //          ^ error: cannot convert a value of type `*float64` to `uintptr`
    _ = [2]byte(b)
    _ = (*[2]byte)(b)
    _ = [2]int(b)
    //         ^ error: cannot convert a value of type `[]byte` to `[2]int`
    _ = int(nil)
    //      ^^^ error: cannot convert `nil` to `int`
    _ = int()
    //  ^^^^^ error: a conversion to `int` takes one argument
    _ = int(1, 2)
    //  ^^^^^^^^^ error: a conversion to `int` takes one argument
    _ = Bytes(b...)
    //  ^^^^^^^^^^^ error: a conversion to `p.Bytes` takes one argument
}
