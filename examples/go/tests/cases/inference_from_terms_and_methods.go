// The methods of a constraint give type arguments even if it has a core type.
package p

type Cell struct{}
type List []int

func (*Cell) Get() string { return "" }
func (List) Get() string  { return "" }

func pointer[T any, P interface{ *T; Get() U }, U any](p P) U { return p.Get() }
func slice[S interface{ ~[]int; Get() U }, U any](s S) U      { return s.Get() }

var _ string = pointer(&Cell{})
var _ string = slice(List{})
