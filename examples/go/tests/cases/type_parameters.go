// A type parameter is no constraint and defines no type. It allows what all types of its set allow.
package p

type _[P, P any] int
//        ^ error: `P` is already declared in this block
type _[P any, Q P] int
//              ^ error: a type parameter cannot stand for a type set
type _[P any] P
//            ^ error: a type parameter cannot define `_`
type _[P any] = P
//              ^ error: a type parameter cannot define `_`
type _[P *Q, Q any] int
type Set[K comparable] = map[K]bool

var _ Set[int] = map[int]bool{}

func operations[N ~int | ~float64, S ~string | ~[]byte, A any, C comparable](n N, s S, a A, c C) {
    _ = n + n*2
    _ = n % 2
    //  ^ error: `%` is not defined on `N`
    _ = n + 1.5
    //      ^^^ error: cannot use the constant 1.5 of type `untyped float` as `N`
    _ = s[0] + s[1:][0]
    s[0] = 1
    //<- error: cannot assign to a value of type `byte`, which is no variable
    _ = s + s
    //  ^ error: `+` is not defined on `S`
    for range s {
    //        ^ error: cannot range over a value of type `S`
    }
    _ = a == a
    //  ^ error: `==` is not defined on `A`
    _ = c == c
    _ = c < c
    //  ^ error: `<` is not defined on `C`
    _ = a.(int)
    //  ^ error: a value of type `A` is no interface
    _ = any(a).(A)
    a = nil
    //  ^^^ error: cannot use `nil` as `A`
    const _ N = 1
    //    ^^^^^^^ error: a constant cannot have the type `N`
    _ = float32(n)
    _ = string(n)
    //         ^ error: cannot convert a value of type `N` to `string`
    _ = append([]byte(nil), s...)
}

func fields[P struct{ x int }](p P) {
    _ = P{x: 1}
    _ = p.x
    //    ^ error: `P` has no field or method `x` that this package can use
}

func methods[P interface{ m() }](p P, q *P) {
    p.m()
    q.m()
    //^ error: `*P` has no field or method `m` that this package can use
}
