// Two defined interfaces that are not identical do not give one type argument.
package p

type E interface{ Error() string }

func pick[T any](x, y T) {}

func _(a error, b E) { pick(a, b) }
//                     ^^^^^^^^^^ error: `pick` gets both `error` and `p.E` for `T`
