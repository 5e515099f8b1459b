// `init` and `main` have no parameters and results, and a generic function has a body.
package main

func init(int)      {}
//   ^^^^ error: `init` can have no parameters and no results
func init() int     { return 0 }
//   ^^^^ error: `init` can have no parameters and no results
func init[T any]()  {}
//   ^^^^ error: `init` can have no parameters and no results
func init()
//   ^^^^ error: `init` needs a body
func main(int)      {}
//   ^^^^ error: `main` can have no parameters and no results
func external(int) int
func generic[T any]()
//   ^^^^^^^ error: `generic` needs a body
