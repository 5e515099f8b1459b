// A string's bytes have no address, and a shifted constant is no float.
package p

import "unsafe"

func f(text string, s uint) {
    _ = &text[0]
    //   ^^^^^^^ error: a value of type `byte` has no address
    _ = imag(3 << s)
    //       ^^^^^^ error: `imag` cannot take a value of type `untyped int`
    _ = complex(1, 2<<s)
    //             ^^^^ error: cannot use a value of type `untyped int` as `untyped float`
    _ = min()
    //  ^^^^^ error: `min` cannot take 0 arguments
    _ = unsafe.String(nil, -1)
    //                     ^^ error: the constant -1 of type `untyped int` cannot be an index or a size
    defer (f("", 0))
    //    ^^^^^^^^^^ error: this must call a function, and stand in no parentheses
}
