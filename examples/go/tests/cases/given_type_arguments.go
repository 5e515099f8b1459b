// An argument only has to be assignable to a parameter whose type argument is given.
package p

type E struct{}

func (*E) Error() string { return "" }

func f[R, T any](r R, t T) {}

func _() {
    f[any](int(1), 2)
    f[error](&E{}, 2)
}
