// In the package `main`, nothing else can have that name.
package main

var main = 1
//  ^^^^ error: only a function can be named `main`
