// No generic is instantiated with ever larger type arguments.
package p

func f[P any](x P) { f(&x) }
//     ^ error: `P` is instantiated with ever larger types
