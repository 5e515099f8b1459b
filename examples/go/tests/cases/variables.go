// A variable has a type or a value, and one that a function declares is used.
package p

func pair() (int, string)

var a, b = pair()
var c, d = 1
//  ^^^^^^^^ error: this gives 1 value for 2 names
var e = pair()
//  ^^^^^^^^^^ error: this gives 2 values for 1 name
var none = nil
//         ^^^ error: `nil` needs a type here
var unusedGlobal int

func f(unusedParameter int) {
    unused := 1
    //<- error: `unused` is declared and not used
    var assigned int
    //  ^^^^^^^^ error: `assigned` is declared and not used
    assigned = 1
    var counted int
    counted++
    x, y := pair()
    x, z := pair()
    x, y := pair()
    //<- error: `:=` declares no new variable
    y, w := 1, 2
    //      ^ error: cannot use the constant 1 of type `untyped int` as `string`
    v, v := 1, 2
    // ^ error: `v` stands twice before `:=`
    _ := 1
    //<- error: `:=` declares no new variable
    unusedParameter, u := 1, 2
    _, _, _, _, _, _ = x, y, z, w, v, u
    const k = 1
    k, l := 1, 2
    //<- error: `k` is no variable
    _ = l
    for i := range 3 {
    //  ^ error: `i` is declared and not used
    }
}
