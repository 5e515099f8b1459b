// A generic function that is passed is unified with the core type of the constraint.
package p

func run[F ~func(U), U any](f F, u U) {}
func each[P any](P)                   {}

func _() { run(each, int8(1)) }
