//- file go.mod
module example.org/shapes
//- file geometry/point.go
// Other packages see what is exported. An import is found, is used, and takes a free name.
package plane

type Point struct {
    X, hidden int
}

type Sealed interface{ seal() }

var Origin Point
//  ^ label origin
var secret int
//- file a/a.go
package a

import _ "example.org/shapes/b"
//     ^^^^^^^^^^^^^^^^^^^^^^^^ error: "example.org/shapes/b" imports this package, directly or indirectly
//- file b/b.go
package b

import _ "example.org/shapes/a"
//     ^^^^^^^^^^^^^^^^^^^^^^^^ error: "example.org/shapes/a" imports this package, directly or indirectly
//- file b/other.go
package c
//      ^ error: this folder holds the package `b`
//- file b/other_windows.go
package ignored

var _ int = "not checked"
//- file dot.go
package shapes

import . "example.org/shapes/geometry"

var _ Point = Origin
//            ^ means origin
var _ = secret
//      ^^^^^^ error: `secret` is not declared
//- file shapes.go
package shapes

import (
    "example.org/shapes/geometry"
    unused "example.org/shapes/geometry"
    //<- error: "example.org/shapes/geometry" is imported and not used
    taken "example.org/shapes/geometry"
    //<- error: "example.org/shapes/geometry" is imported and not used
    plane "unsafe"
    //<- error: `plane` is already declared in this block
    init "unsafe"
    //<- error: only a function can be named `init`
    "example.org/shapes/missing"
    //<- error: cannot find the package "example.org/shapes/missing"
    "not a path"
    //<- error: "not a path" is no import path
)

type Mine struct{}

func (Mine) seal() {}

var taken = plane.Origin.X
//  ^^^^^ error: `taken` is also the name of an import
//                ^ means origin
var _ = plane.secret
//            ^^^^^^ error: `plane` exports no `secret`
var _ = plane.Origin.hidden
//                   ^^^^^^ error: `plane.Point` has no field or method `hidden` that this package can use
var _ = plane.Point{1, 2}
//                     ^ error: `hidden` is of another package
var _ = plane.Point{hidden: 2}
//                  ^^^^^^ error: `plane.Point` has no such field for this package
var _ plane.Sealed = Mine{}
//                   ^^^^^^ error: cannot use a value of type `shapes.Mine` as `plane.Sealed`: it has no method `seal`
var _ = missing.Anything

func (plane.Point) foreign() {}
//    ^^^^^^^^^^^ error: a method needs a type that its package defines
