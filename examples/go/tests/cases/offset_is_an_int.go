// A constant offset is representable as an `int`.
package p

import "unsafe"

var _ = unsafe.Add(nil, uint64(1<<63))
//                      ^^^^^^^^^^^^^ error: the constant 9223372036854775808 of type `uint64` is no integer
