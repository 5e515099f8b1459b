// A `return` gives the results, and a function with results ends in a terminating statement.
package p

func pair() (int, string) { return 1, "a" }
func passes() (any, any)  { return pair() }
func few() (int, string)  { return 1 }
//                                 ^ error: this gives 1 value for 2 results
func many()               { return 1 }
//                                 ^ error: this gives 1 value for 0 results
func bare() int           { return }
//                          ^^^^^^ error: this gives 0 values for 1 result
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
