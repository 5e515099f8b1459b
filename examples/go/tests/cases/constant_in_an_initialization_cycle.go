// Constants take part in cycles of initialization.
package p

const c = len(a)

var a = [2]int{c}
//  ^ error: the initialization of `a` depends on itself
