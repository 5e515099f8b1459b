// A receiver's type parameters do not hide its base type, and no alias instantiates that.
package p

type G[T any] struct{}
type Cell struct{}
type A[T any] = Cell
type B = A[int]

func (g G[G]) b() {}
func (B) c()      {}
//    ^ error: a method needs a type that its package defines
