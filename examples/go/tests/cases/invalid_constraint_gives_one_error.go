// What a faulty constraint would allow is not known.
package p

func a[P undefined](p P) {
//       ^^^^^^^^^ error: `undefined` is not declared
    _ = p + p
    _ = p[0]
    for range p {
    }
}

func b[P int | undefined](p P) {
//             ^^^^^^^^^ error: `undefined` is not declared
    _ = p + 1
}

func c[S []undefined, E any](s S) {}
//         ^^^^^^^^^ error: `undefined` is not declared

func _() {
    c([]int{})
}
