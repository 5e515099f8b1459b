// These operations on a type parameter need all its types to agree.
package p

import "unsafe"

func slices[S []int | []string, A []int | [2]int](s S, a A) {
    _ = S{}
    //  ^^^ error: `S` has no composite literals
    _ = s[0]
    //  ^^^^ error: a value of type `S` cannot be indexed
    _ = a[0]
    _ = a[:]
    //  ^ error: a value of type `A` cannot be sliced
    _ = append(s, 1)
    //         ^ error: `append` cannot take a value of type `S`
    copy(s, s)
    //   ^ error: `copy` cannot take a value of type `S`
    _ = make(S, 1)
    //  ^^^^^^^^^^ error: `make` cannot make `S`
}

func others[F func() | func(int), C chan int | <-chan int, M map[int]int | map[string]int](f F, c C, m M) {
    f()
    //<- error: a value of type `F` cannot be called
    _ = <-c
    c <- 1
    //<- error: cannot send to a value of type `C`
    close(c)
    //    ^ error: `close` cannot take a value of type `C`
    delete(m, 1)
    //     ^ error: `delete` cannot take a value of type `M`
    switch m.(type) {
    //     ^ error: a value of type `M` is no interface
    }
    _ = unsafe.Pointer(m)
    //                 ^ error: cannot convert a value of type `M` to `unsafe.Pointer`
}
