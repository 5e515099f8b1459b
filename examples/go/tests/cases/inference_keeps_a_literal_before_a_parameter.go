// A type parameter that matches a literal by its core type does not replace it.
package p

func add[T any](all []T, one T) {}

func _[P ~[]int](p P) { add([][]int{}, p) }
