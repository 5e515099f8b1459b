// Sizes are constants, unless they depend on a type parameter.
package p

import "unsafe"

type Inner struct {
    a byte
    b int32
}
type Far struct{ far int }
type Outer struct {
    flag bool
    Inner
    *Far
    end struct{}
}

func (Outer) m() {}

var o Outer

var _ [unsafe.Sizeof(o)]int = [32]int{}
var _ [unsafe.Offsetof(o.b)]int = [8]int{}
var _ [unsafe.Alignof(complex64(0))]int = [4]int{}
var _ = unsafe.Offsetof(o.far)
//                      ^^^^^ error: `far` is embedded by way of a pointer
var _ = unsafe.Offsetof(o.m)
//                      ^^^ error: `unsafe.Offsetof` needs the selector of a field
var _ = unsafe.Offsetof(o)
//                      ^ error: `unsafe.Offsetof` needs the selector of a field
var _ = unsafe.Sizeof(int)
//                    ^^^ error: `int` is a type, and no value
var _ = unsafe.Add(&o, 1)
//                 ^^ error: cannot use a value of type `*p.Outer` as `unsafe.Pointer`
var _ = unsafe.Add(nil, 1.5)
//                      ^^^ error: the constant 1.5 of type `untyped float` is no integer
var _ []Outer = unsafe.Slice(&o, 1)
var _ = unsafe.Slice(o, 1)
//                   ^ error: `unsafe.Slice` cannot take a value of type `p.Outer`
var _ = unsafe.Slice(&o, -1)
//                       ^^ error: the constant -1 of type `untyped int` cannot be an index or a size
var _ = unsafe.SliceData("a")
//                       ^^^ error: `unsafe.SliceData` cannot take the constant "a" of type `untyped string`
var _ string = unsafe.String(unsafe.StringData("a"), 1)
var _ = unsafe.String(&o, 1)
//                    ^^ error: cannot use a value of type `*p.Outer` as `*byte`
var _ = unsafe.Nothing
//             ^^^^^^^ error: `unsafe` exports no `Nothing`
var _ = unsafe
//      ^^^^^^ error: a package needs a selector

func generic[T any](t T) {
    const _ = unsafe.Sizeof(&t)
    const _ = unsafe.Sizeof(t)
    //        ^^^^^^^^^^^^^^^^ error: a value of type `uintptr` is not constant
}
