// Indices are integers, and constant ones are in range and in order.
package p

func f(a [3]int, p *[3]int, s []int, text string, m map[string]int, x float64, e any) {
    _ = a[2] + p[2.0] + s[100] + m["a"]
    _ = a[3]
    //    ^ error: the constant 3 of type `untyped int` is out of range
    _ = p[3]
    //    ^ error: the constant 3 of type `untyped int` is out of range
    _ = s[-1]
    //    ^^ error: the constant -1 of type `untyped int` cannot be an index or a size
    _ = s[1.5]
    //    ^^^ error: the constant 1.5 of type `untyped float` cannot be an index or a size
    _ = s[x]
    //    ^ error: a value of type `float64` is no integer
    _ = "abc"[3]
    //        ^ error: the constant 3 of type `untyped int` is out of range
    _ = m[1]
    //    ^ error: cannot use the constant 1 of type `untyped int` as `string`
    _ = x[0]
    //  ^^^^ error: a value of type `float64` cannot be indexed
    text[0] = 'a'
    //<- error: cannot assign to a value of type `byte`, which is no variable
    _ = &m["a"]
    //   ^^^^^^ error: a value of type `int` has no address
    _, _ = m["a"]
    _, _ = s[0]
    //<- error: this gives 1 value for 2 variables
    _ = a[:3]
    _ = a[:4]
    //     ^ error: the constant 4 of type `untyped int` is out of range
    _ = s[2:1]
    //  ^^^^^^ error: these indices are out of order
    _ = s[:2:1]
    //  ^^^^^^^ error: these indices are out of order
    _ = text[0:1:2]
    //  ^^^^^^^^^^^ error: a string cannot be sliced with three indices
    _ = [3]int{}[:]
    //  ^^^^^^^^ error: a value of type `[3]int` has no address, and cannot be sliced
    _ = m[:]
    //  ^ error: a value of type `map[string]int` cannot be sliced
    var _ string = "abc"[1:]
    _, _ = e.(int)
    _ = x.(int)
    //  ^ error: a value of type `float64` is no interface
    _ = error(nil).(int)
    //              ^^^ error: `error` cannot hold `int`: it has no method `Error`
    _ = error(nil).(interface{ m() })
    _ = e.(x)
    //     ^ error: a value of type `float64` is no type
}
