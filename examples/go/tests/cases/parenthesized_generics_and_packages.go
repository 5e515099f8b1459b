// The name of a generic function, a generic type or a package stands in no parentheses.
package p

import "unsafe"

type G[T any] struct{}

func id[T any](x T) T { return x }

var _ = unsafe.Sizeof(1)
var _ = (unsafe).Sizeof(1)
//       ^^^^^^ error: a package needs a selector
var _ = (id)(1)
//      ^^^^ error: in parentheses, `id` needs type arguments
var _ func(int) int = (id)
//                    ^^^^ error: in parentheses, `id` needs type arguments
var _ = (G)[int]{}
//       ^ error: `G` needs type arguments
