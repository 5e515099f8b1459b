// Of a literal and a defined type that match, the defined type is inferred, even if a constraint gives it.
package p

type List []int

func insert[S ~[]E, E any](s S, e ...E) S { return s }

var _ = insert([]List{}, []int{})
