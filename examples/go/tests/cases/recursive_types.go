// No type contains itself, directly or through arrays, structs or embedded interfaces.
package p

import "unsafe"

type Self Self
//   ^^^^ error: the type `Self` is defined by itself
type Array [1]Array
//   ^^^^^ error: the type `Array` is defined by itself
type Ping struct{ p Pong }
//   ^^^^ error: the type `Ping` is defined by itself
type Pong struct{ p [2]Ping }
type Embeds interface{ Embeds }
//   ^^^^^^ error: the type `Embeds` is defined by itself
type Term interface{ int | Term }
//   ^^^^ error: the type `Term` is defined by itself
type Alias = []Alias
//   ^^^^^ error: the type `Alias` is defined by itself
type Sized [unsafe.Sizeof(Sized{})]int
//   ^^^^^ error: the type `Sized` is defined by itself

type Box[T any] struct{ value T }
type Ref[T any] struct{ value *T }
type Boxed struct{ b Box[Boxed] }
//   ^^^^^ error: the type `Boxed` is defined by itself
type Linked struct{ r Ref[Linked] }

type Fine struct {
    p *Fine
    s []Fine
    m map[int]Fine
    f func(Fine) Fine
    c chan Fine
    i interface{ m() Fine }
    a *Other
}
type Other = Fine

func local() {
    type T struct{ t T }
    //   ^ error: the type `T` is defined by itself
}
