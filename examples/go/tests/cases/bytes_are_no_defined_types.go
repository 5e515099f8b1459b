// Where a string can stand for a `[]byte`, the element is `byte` itself.
package p

type B byte

var _ = append([]byte{}, []B{}...)
//                       ^^^^^ error: cannot use a value of type `[]p.B` as `[]byte`

func _[T string | []B](t T) { _ = t[1:] }
//                                ^ error: a value of type `T` cannot be sliced
