// Methods have unique names. Terms do not overlap, and an interface with terms is only a constraint.
package p

type MyInt int
type Reader interface{ Close() error }
type Number interface{ ~int | ~float64 }

type _ interface {
    m()
    m()
    //<- error: this type already has a field or method `m`
}
type _ interface{ _() }
//                ^ error: the method of an interface needs a name
type _ interface {
    Reader
    interface{ Close() error }
}
type _ interface {
    Close()
    Reader
    //<- error: `Close` is both `func()` and `func() error`
}
type _ interface{ ~MyInt }
//                 ^^^^^ error: `~` needs an underlying type, and `p.MyInt` is none
type _ interface{ ~error }
//                 ^^^^^ error: `~` cannot stand before the interface `error`
type _ interface{ ~int | MyInt }
//                       ^^^^^ error: this term overlaps with an earlier one
type _ interface{ int | string | int }
//                               ^^^ error: this term overlaps with an earlier one
type _ interface{ int | Number }
type _ interface{ int | Reader }
//                      ^^^^^^ error: `p.Reader` cannot be a term of a union
type _ interface{ int | comparable }
//                      ^^^^^^^^^^ error: `comparable` cannot be a term of a union
type _[P any] interface{ P }
//                       ^ error: a type parameter cannot stand for a type set
type _[P any] interface{ int | P }
//                             ^ error: a type parameter cannot stand for a type set
type _[P any] interface{ ~P }
//                        ^ error: a type parameter cannot stand for a type set
type _[P any] interface{ []P }

var _ Number
//    ^^^^^^ error: `p.Number` can only be a constraint
var _ comparable
//    ^^^^^^^^^^ error: `comparable` can only be a constraint
var _ []interface{ int }
//      ^^^^^^^^^^^^^^^^ error: `interface{int}` can only be a constraint
var _ = Number(1)
//      ^^^^^^ error: `p.Number` can only be a constraint

type _ struct{ n Number }
//               ^^^^^^ error: `p.Number` can only be a constraint
type Same = Number

var _ = ~1
//      ^^ error: `~` can only stand in a constraint
