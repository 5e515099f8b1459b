// `iota` counts the lines of a group, and a line without values repeats the last that has some.
package p

const (
    a, b = iota, iota * 10
    c, d
    _, _
    e, f
    short
    //<- error: this gives 2 values for 1 name
)

var _ [c + d + e + f]int = [44]int{}

const (
    low uint8 = 64 << iota
    high
    tooHigh
    //<- error: cannot use the constant 256 of type `untyped int` as `uint8`
)

var _ = iota
//      ^^^^ error: `iota` stands outside a constant declaration

const (
    typed   = 1
    noValue int
    //<- error: this gives 0 values for 1 name
)

func local() {
    const (
        x = iota
        y
    )
    var _ [y]int = [1]int{}
}
