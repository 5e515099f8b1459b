// A condition is a boolean, and a range clause has at most as many variables as it gives values.
package p

func f(i int, small uint8, x float64, c chan int, out chan<- int, m map[string]bool, seq func(func(int, string) bool)) {
    if i {
    // ^ error: a value of type `int` is no condition
    }
    for "a" {
    //  ^^^ error: the constant "a" of type `untyped string` is no condition
    }
    for ; ; j := 1 {
    //      ^^^^^^ error: the post statement of a loop cannot declare
    //      ^ error: `j` is declared and not used
    }
    for k, v := range m {
        var _ string = k
        var _ bool = v
    }
    for n, r := range "a" {
        var _, _ = n + i, r + rune(1)
    }
    for n, word := range seq {
        _, _ = n+i, word+"."
    }
    for small = range 10 {
    }
    for small = range 300 {
    //                ^^^ error: cannot use the constant 300 of type `untyped int` as `uint8`
    }
    for x = range 10 {
    //  ^ error: a value of type `float64` is no integer
    }
    for i = range m {
    //  ^ error: cannot use a value of type `string` as `int`
    }
    for _, _ = range c {
    //<- error: a value of type `chan int` gives only 1 value at a time
    }
    for _, _ = range 10 {
    //<- error: the constant 10 of type `untyped int` gives only 1 value at a time
    }
    for range out {
    //        ^^^ error: cannot range over a value of type `chan<- int`
    }
    for range x {
    //        ^ error: cannot range over a value of type `float64`
    }
    for range f {
    //        ^ error: cannot range over a value of type `func(i int, small uint8, x float64, c chan int, out chan<- int, m map[string]bool, seq func(func(int, string) bool))`
    }
    for range &[2]int{} {
    }
}
