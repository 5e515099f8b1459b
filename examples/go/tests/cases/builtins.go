// Each built-in function takes certain types, and can only be called.
package p

func g() [2]int

func f(s []int, b []byte, m map[string]int, c chan int, r <-chan int, x float32, i int) {
    _ = len
    //  ^^^ error: `len` can only be called
    _ = append(s, 1, 2)
    _ = append(b, "a"...)
    _ = append(s, "a")
    //            ^^^ error: cannot use the constant "a" of type `untyped string` as `int`
    _ = append(s, 1, s...)
    //  ^^^^^^^^^^^^^^^^^^ error: with `...`, `append` takes two arguments
    _ = append(nil, 1)
    //         ^^^ error: `append` cannot take `nil`
    _ = append()
    //  ^^^^^^^^ error: `append` cannot take 0 arguments
    copy(b, "a")
    copy(s, b)
    //   ^ error: cannot copy elements of type `byte` to `[]int`
    copy("a", b)
    //   ^^^ error: `copy` cannot take the constant "a" of type `untyped string`
    clear(m)
    clear(c)
    //    ^ error: `clear` cannot take a value of type `chan int`
    close(c)
    close(r)
    //    ^ error: `close` cannot take a value of type `<-chan int`
    delete(m, "a")
    delete(m, 1)
    //        ^ error: cannot use the constant 1 of type `untyped int` as `string`
    delete(s, 1)
    //     ^ error: `delete` cannot take a value of type `[]int`
    _ = len(m) + len(c) + cap(&[2]int{})
    _ = cap(m)
    //      ^ error: `cap` cannot take a value of type `map[string]int`
    _ = len(i)
    //      ^ error: `len` cannot take a value of type `int`
    _ = len(s...)
    //  ^^^^^^^^^ error: `len` takes no `...`
    const _ = len([2]int{})
    const _ = len(g())
    //        ^^^^^^^^ error: a value of type `int` is not constant
    _ = make([]int)
    //  ^^^^^^^^^^^ error: `[]int` cannot be made with 0 sizes
    _ = make([]int, 2, 1)
    //  ^^^^^^^^^^^^^^^^^ error: the length is larger than the capacity
    _ = make([]int, -1)
    //              ^^ error: the constant -1 of type `untyped int` cannot be an index or a size
    _ = make([]int, x)
    //              ^ error: a value of type `float32` is no integer
    _ = make(map[int]int, 1, 2)
    //  ^^^^^^^^^^^^^^^^^^^^^^^ error: `map[int]int` cannot be made with 2 sizes
    _ = make(int)
    //  ^^^^^^^^^ error: `make` cannot make `int`
    _ = new(1)
    //      ^ error: the constant 1 of type `untyped int` is no type
    _ = min(i, 1, 2.0)
    _ = min(i, x)
    //      ^ error: the types `int` and `float32` do not match
    _ = max(s, s)
    //      ^ error: `max` cannot take a value of type `[]int`
    _ = max(1, "a")
    //      ^ error: the types `untyped int` and `untyped string` do not match
    var _ complex64 = complex(x, 1)
    _ = complex(x, float64(x))
    //          ^ error: the types `float32` and `float64` do not match
    _ = complex(i, i)
    //          ^ error: `complex` needs floating-point numbers, and gets `int`
    _ = complex(1i, 1)
    //          ^^ error: cannot use the constant 0.0 + 1.0i of type `untyped complex` as `untyped float`
    _ = real(x)
    //       ^ error: `real` cannot take a value of type `float32`
    print(nil)
    //    ^^^ error: `nil` needs a type here
    _ = recover(1)
    //  ^^^^^^^^^^ error: `recover` cannot take 1 argument
    panic()
    //<- error: `panic` cannot take 0 arguments
}
