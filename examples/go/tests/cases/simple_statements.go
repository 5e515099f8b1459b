// Only calls and receives stand alone, and only variables and map elements are assigned to.
package p

type Point struct{ x int }

func g() int

func f(i int, s string, c chan int, r <-chan int, m map[int]Point, list []int) {
    g()
    (<-c)
    i + 1
    //<- error: this expression is not used
    int(i)
    //<- error: this expression is not used
    len(s)
    //<- error: this expression is not used
    append(list, 1)
    //<- error: this expression is not used
    c <- 1
    c <- "a"
    //   ^^^ error: cannot use the constant "a" of type `untyped string` as `int`
    r <- 1
    //<- error: cannot send to a value of type `<-chan int`
    i <- 1
    //<- error: cannot send to a value of type `int`
    i++
    s++
    //<- error: a value of type `string` is no number
    g()++
    //<- error: cannot assign to a value of type `int`, which is no variable
    m[0] = Point{}
    m[0].x = 1
    //<- error: cannot assign to a value of type `int`, which is no variable
    1 = i
    //<- error: cannot assign to the constant 1 of type `untyped int`, which is no variable
    g = nil
    //<- error: cannot assign to a value of type `func() int`, which is no variable
    i, s = 1
    //<- error: this gives 1 value for 2 variables
    i = s
    //  ^ error: cannot use a value of type `string` as `int`
    _ = nil
    //  ^^^ error: `nil` needs a type here
    i, _ = <-c
    i, s = <-c
    //     ^^^ error: cannot use a value of type `untyped bool` as `string`
    i <<= 1
    s -= "a"
    //<- error: `-` is not defined on `string`
    _ += 1
    //<- error: `_` has no value and is no type
    go g()
    defer recover()
    go len(s)
    // ^^^^^^ error: this must call a function, and stand in no parentheses
    defer int(i)
    //    ^^^^^^ error: this must call a function, and stand in no parentheses
}
