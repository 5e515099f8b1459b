// A pointer has a size before its base type is complete.
package p

import "unsafe"

type T [unsafe.Sizeof(new(T))]int
