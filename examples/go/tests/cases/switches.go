// Cases can be compared with the tag and differ, and there is at most one default.
package p

func f(i int, s []int, t struct{ s []int }, e any, err error, c chan int) {
    switch i {
    case 1, 2:
    case "a":
    //   ^^^ error: cannot use the constant "a" of type `untyped string` as `int`
    case 2:
    //   ^ error: the constant 2 of type `untyped int` is a case twice
    default:
    default:
    //<- error: there is already a `default`
    }
    switch {
    case i:
    //   ^ error: the types `int` and `bool` do not match
    }
    switch nil {
    //     ^^^ error: cannot switch on `nil`
    }
    switch t {
    //     ^ error: cannot switch on a value of type `struct{s []int}`
    }
    switch s {
    case nil:
    }
    switch v := e.(type) {
    case int:
        _ = v + 1
    case string, nil:
        _ = v + "a"
        //  ^ error: `+` is not defined on `any`
    case int:
    //   ^^^ error: `int` is a case twice
    case nil:
    //   ^^^ error: `untyped nil` is a case twice
    case i:
    //   ^ error: a value of type `int` is no type
    }
    switch err.(type) {
    case int:
    //   ^^^ error: `error` cannot hold `int`: it has no method `Error`
    }
    switch i.(type) {
    //     ^ error: a value of type `int` is no interface
    }
    switch unused := e.(type) {
    //     ^^^^^^ error: `unused` is declared and not used
    case int:
    }
    select {
    case c <- 1:
    case v, ok := <-c:
        _, _ = v, ok
    case i = (<-c):
    case i = 1:
    //   ^^^^^ error: a case of a `select` must send or receive
    default:
    default:
    //<- error: there is already a `default`
    }
}
