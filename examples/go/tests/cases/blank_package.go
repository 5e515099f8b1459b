// A package's name is not blank.
package _
//      ^ error: a package cannot be named `_`
