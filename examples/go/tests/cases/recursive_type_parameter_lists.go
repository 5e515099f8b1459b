// In the type parameters of a generic type, no constraint refers to that type.
package p

type Self[P Self[P]] interface{ m(P) }
//   ^^^^ error: the constraints of `Self` refer to `Self`
type Method[P interface{ m(Method[P]) }] struct{}
//   ^^^^^^ error: the constraints of `Method` refer to `Method`
type Alias[P Alias[P]] = any
//   ^^^^^ error: the constraints of `Alias` refer to `Alias`
