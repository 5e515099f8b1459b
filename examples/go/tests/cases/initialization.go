// No variable depends on itself, through other variables, functions or methods.
package p

type T struct{}

var direct int = direct
//  ^^^^^^ error: the initialization of `direct` depends on itself
var a = b
//  ^ error: `a` is defined by itself
var b = a
var byFunction = f()
//  ^^^^^^^^^^ error: the initialization of `byFunction` depends on itself
var byMethod func() = T{}.m
//  ^^^^^^^^ error: the initialization of `byMethod` depends on itself
var byClosure = func() int { return len([]any{byClosure}) }
//  ^^^^^^^^^ error: the initialization of `byClosure` depends on itself
var x, y = 1, x
var fine = even(2)

func f() int          { return byFunction }
func (T) m()          { byMethod = nil }
func even(n int) bool { return n == 0 || !even(n-1) }
