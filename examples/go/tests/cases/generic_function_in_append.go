// A built-in function infers no type arguments.
package p

func id[T any](x T) T { return x }

var _ = append([]func(int) int{}, id)
//                                ^^ error: `append` cannot take a generic function of type `func(x T) T`
