// Operands have identical types, on which the operator is defined.
package p

type MyInt int

func f(i int, m MyInt, x float64, s string, b bool, p *int, c chan<- int) {
    _ = i + m
    //  ^ error: the types `int` and `p.MyInt` do not match
    _ = i + 1.0
    _ = i + 1.5
    //      ^^^ error: cannot use the constant 1.5 of type `untyped float` as `int`
    _ = s + 1
    //      ^ error: cannot use the constant 1 of type `untyped int` as `string`
    _ = 1 + "a"
    //  ^ error: the types `untyped int` and `untyped string` do not match
    _ = s - s
    //  ^ error: `-` is not defined on `string`
    _ = x % 2
    //  ^ error: `%` is not defined on `float64`
    _ = b + b
    //  ^ error: `+` is not defined on `bool`
    _ = i && i
    //  ^ error: `&&` is not defined on `int`
    _ = i / 0
    //      ^ error: this divides by zero
    _ = x / 0
    _ = -s
    //   ^ error: `-` is not defined on `string`
    _ = !i
    //   ^ error: `!` is not defined on `int`
    _ = ^x
    //   ^ error: `^` is not defined on `float64`
    _ = *i
    //  ^^ error: a value of type `int` is no pointer
    _ = *nil
    //  ^^^^ error: `nil` is no pointer
    _ = &1
    //   ^ error: the constant 1 of type `untyped int` has no address
    _ = &*p
    _ = &([]int{})
    _ = <-c
    //    ^ error: cannot receive from a value of type `chan<- int`
    _ = <-i
    //    ^ error: cannot receive from a value of type `int`
    _ = p + 1
    //      ^ error: cannot use the constant 1 of type `untyped int` as `*int`
}
