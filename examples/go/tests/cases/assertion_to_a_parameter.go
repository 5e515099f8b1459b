// An interface can be asserted to a type parameter, whatever its methods.
package p

func as[T any](err error) (T, bool) {
    switch err.(type) {
    case T:
    }
    t, ok := err.(T)
    return t, ok
}
