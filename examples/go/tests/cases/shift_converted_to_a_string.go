// The constant on the left of a shift takes the type of the conversion.
package p

var s uint
var _ = string(1 << s)
//             ^^^^^^ error: cannot convert a value of type `untyped int` to `string`
