// There is an assignable argument for each parameter.
package p

func none()                {}
func pair() (int, string)  { return 0, "" }
func takes(int, string)    {}
func rest(int, ...string)  {}

func f(words []string) {
    takes(pair())
    rest(pair())
    rest(1)
    rest(1, words...)
    takes(1)
    //     ^ error: `func(int, string)` needs more arguments than 1
    takes(1, "a", 2)
    //            ^ error: `func(int, string)` takes fewer arguments than 3
    takes("a", "b")
    //    ^^^ error: cannot use the constant "a" of type `untyped string` as `int`
    takes(1, words...)
    //<- error: `...` needs a variadic function, and `func(int, string)` is none
    takes(pair(), "a")
    //    ^^^^^^ error: this call has 2 results, where one is needed
    rest()
    //   ^ error: `func(int, ...string)` needs more arguments than 0
    rest(1, words)
    //      ^^^^^ error: cannot use a value of type `[]string` as `string`
    rest(1, "a", words...)
    //           ^^^^^ error: `func(int, ...string)` takes fewer arguments than 3
    rest(none())
    //   ^^^^^^ error: this call has 0 results, where one is needed
    words()
    //<- error: a value of type `[]string` cannot be called
    _ = none()
    //  ^^^^^^ error: this call has 0 results, where one is needed
    _ = pair() + 1
    //  ^^^^^^ error: this call has 2 results, where one is needed
    takes(int, "a")
    //    ^^^ error: `int` is a type, and no value
}
