// A `return` gives the results, and a function with results ends in a terminating statement.
package p

func pair() (int, string) { return 1, "a" }
func passes() (any, any)  { return pair() }
func few() (int, string)  { return 1 }
//                                 ^ error: the function has 2 results, and this returns 1
func many()               { return 1 }
//                                 ^ error: the function has 0 results, and this returns 1
func bare() int           { return }
//                          ^^^^^^ error: the function has 1 results, and this returns 0
func wrong() int          { return "a" }
//                                 ^^^ error: cannot use the constant "a" of type `untyped string` as `int`

func hidden() (result int) {
    {
        result := 1
        _ = result
        return
        //<- error: the result `result` is hidden here
    }
    return
}

func empty() int {
}
//<- error: a `return` is missing

func half(b bool) int {
    if b {
        return 1
    }
}
//<- error: a `return` is missing

func whole(b bool) int {
    if b {
        panic(1)
    } else {
        for {
            switch {
            case b:
                break
            }
        }
    }
}

func leaves() int {
loop:
    for {
        select {
        default:
            break loop
        }
    }
}
//<- error: a `return` is missing

func incomplete(i int) int {
    switch i {
    case 1:
        return 1
    }
}
//<- error: a `return` is missing

func complete(i int) int {
    switch i {
    case 1:
        fallthrough
    default:
        select {}
    }
}

func notThePanic(panic func(int)) int {
    panic(1)
}
//<- error: a `return` is missing
