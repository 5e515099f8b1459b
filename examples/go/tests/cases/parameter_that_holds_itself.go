// A constraint may mention its own parameter inside an array or a struct.
package p

func array[T [1]T](t T) { _ = t == t }

func structure[T ~struct{ a T }]() { var _ map[T]int }
