// Fields have different names. An embedded one is a type name, or a pointer to one that is no interface.
package p

import "unsafe"

type T struct{}
type P *T
type I interface{}

type _ struct {
    a, _, _ int
    a       string
    //<- error: this type already has a field or method `a`
}
type _ struct {
    T
    *T
     //<- error: this type already has a field or method `T`
}
type _ struct{ P }
//             ^ error: `p.P` cannot be embedded
type _ struct{ *P }
//             ^^ error: `*p.P` cannot be embedded
type _ struct{ *I }
//             ^^ error: `*p.I` cannot be embedded
type _ struct{ I }
type _ struct{ unsafe.Pointer }
//             ^^^^^^^^^^^^^^ error: `unsafe.Pointer` cannot be embedded
type _[E any] struct{ E }
//                    ^ error: `E` cannot be embedded
type _[E any] struct{ *E }
//                    ^^ error: `*E` cannot be embedded

var _ struct{ a int "tag" } = struct{ a int }{}
//                            ^^^^^^^^^^^^^^^^^ error: cannot use a value of type `struct{a int}` as `struct{a int "tag"}`
var _ = struct{ a int "tag" }(struct{ a int }{})
