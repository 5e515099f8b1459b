// No generic is instantiated with ever larger type arguments.
package p

type T[P any] struct{ next *T[[]P] }
//     ^ error: `P` is instantiated with ever larger types
