// One operand is assignable to the other's type, and that type is comparable or ordered.
package p

type Flag bool

func f(i int, s []int, g func(), e any, err error, z complex64, t struct{ s []int }, c chan int, r <-chan int) {
    var _ Flag = i == 1
    _ = s == nil
    _ = nil != g
    _ = e == i
    _ = e == 1
    _ = e == err
    _ = c == r
    _ = s == s
    //  ^ error: `==` is not defined on `[]int`
    _ = g == g
    //  ^ error: `==` is not defined on `func()`
    _ = t == t
    //  ^ error: `==` is not defined on `struct{s []int}`
    _ = e == s
    //       ^ error: `==` is not defined on `[]int`
    _ = err == i
    //    ^ error: the types `error` and `int` do not match
    _ = i == nil
    //       ^^^ error: cannot use `nil` as `int`
    _ = nil == nil
    //  ^^^ error: `==` is not defined on `untyped nil`
    _ = z < z
    //  ^ error: `<` is not defined on `complex64`
    _ = e < e
    //  ^ error: `<` is not defined on `any`
    _ = true < false
    //  ^^^^ error: `<` is not defined on `untyped bool`
    _ = i == "a"
    //       ^^^ error: cannot use the constant "a" of type `untyped string` as `int`
}
