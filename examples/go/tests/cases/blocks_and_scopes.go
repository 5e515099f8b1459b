// No name is declared twice in one block, and a local name is visible from the end of its declaration.
package p

var twice int
var twice int
//  ^^^^^ error: `twice` is already declared in this package

func twice() {}
//   ^^^^^ error: `twice` is already declared in this package

var init = 1
//  ^^^^ error: only a function can be named `init`

func init() {}
func init() {}

func parameters(a int, a int) {}
//                     ^ error: `a` is already declared in this block
func results(a int) (a int) { return 0 }
//                   ^ error: `a` is already declared in this block
func typeParameter[T any](T int) {}
//                        ^ error: `T` is already declared in this block

func body(a int) {
    var a int
    //  ^ error: `a` is already declared in this block
    {
        a := a
        _ = a
    }
    var b = b
    //      ^ error: `b` is not declared
    _ = later
    //  ^^^^^ error: `later` is not declared
    var later int
    _ = later
    type list struct{ next *list }
    init()
    //<- error: a value of type `int` cannot be called
}

func implicitBlocks() {
    if x := 1; x > 0 {
        x := "inner"
        _ = x + "."
    } else {
        _ = x + 1
    }
    _ = x
    //  ^ error: `x` is not declared
    switch y := 1; y {
    case 1:
        z := y
        _ = z
    default:
        _ = z
        //  ^ error: `z` is not declared
    }
}

type signature func(a, a int)
//                     ^ error: `a` is already declared in this block

func blank(_ int, _ string) {
    _ = _
    //  ^ error: `_` has no value and is no type
    var _ _
    //    ^ error: `_` has no value and is no type
}

func shadowsPredeclared() {
    true := 0
    int := true
    var _ int
    //    ^^^ error: a value of type `int` is no type
    _ = int
}
