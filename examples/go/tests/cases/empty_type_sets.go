// A parameter with an empty type set cannot be compared.
package p

func _[T interface{ int; string }](t T) { _ = t == t }
//                                            ^ error: `==` is not defined on `T`
