// The elements suit the type, and no field, index or constant key stands twice.
package p

type Point struct{ x, y int }
type Outer struct{ Point }

var n = 1

var _ = Point{}
var _ = Point{1}
//             ^ error: this literal has too few values
var _ = Point{1, 2, 3}
//                  ^ error: this literal has too many values
var _ = Point{x: 1, 2}
//                  ^ error: either all fields have keys, or none has
var _ = Point{x: 1, x: 2}
//                  ^ error: this field is given twice
var _ = Point{z: 1}
//            ^ error: `p.Point` has no such field for this package
var _ = Point{1: 1}
//            ^ error: `p.Point` has no such field for this package
var _ = Point{x: "a"}
//               ^^^ error: cannot use the constant "a" of type `untyped string` as `int`
var _ = Outer{x: 1}
//            ^ error: `p.Outer` has no such field for this package
var _ = Outer{{1, 2}}
//            ^^^^^^ error: this literal needs a type
var _ = [2]int{1, 2, 3}
//                   ^ error: this element is past the end of `[2]int`
var _ = [2]int{2: 1}
//             ^^^^ error: this element is past the end of `[2]int`
var _ = []int{n: 1}
//            ^ error: a value of type `int` is no constant index
var _ = []int{-1: 1}
//            ^^ error: the constant -1 of type `untyped int` is no constant index
var _ = []int{1: 1, 0: 1, 2}
//                        ^ error: this index is given twice
var _ = []int{"a"}
//            ^^^ error: cannot use the constant "a" of type `untyped string` as `int`
var _ [6]int = [...]int{4: 1, 2}
var _ = map[int]int{1}
//                  ^ error: an element of a map needs a key
var _ = map[int]int{1: 1, 1.0: 2}
//                        ^^^ error: the constant 1 of type `untyped float` is a key twice
var _ = map[int]int{n: 1, n: 2}
var _ = map[any]int{1: 1, int8(1): 2, 1.0: 3}
var _ = map[string]int{1: 1}
//                     ^ error: cannot use the constant 1 of type `untyped int` as `string`
var _ = map[Point][]*Point{{1, 2}: {{x: 1}}}
var _ = []int{{}}
//            ^^ error: `int` has no composite literals
var _ = int{}
//      ^^^^^ error: `int` has no composite literals
