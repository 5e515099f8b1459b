// A label is used, and a jump neither enters a block nor brings a variable into scope.
package p

func labels() {
unused:
//<- error: the label `unused` is not used
twice:
twice:
//<- error: `twice` is a label twice
    goto twice
    goto nowhere
    //   ^^^^^^^ error: there is no label `nowhere`
}

func branches(i int) {
    break
    //<- error: this `break` is in no such loop, switch or select
    continue
    //<- error: this `continue` is in no such loop
outer:
    for {
    choice:
        switch {
        case true:
            break choice
        case false:
            continue outer
        default:
            continue choice
            //<- error: this `continue` is in no such loop
        }
        func() {
            break
            //<- error: this `break` is in no such loop, switch or select
        }()
    }
    for {
        break outer
        //<- error: this `break` is in no such loop, switch or select
    }
}

func gotos() {
    goto over
    //<- error: this jumps over the declaration of a variable
    x := 1
    _ = x
over:
    goto inside
    //<- error: this jumps into a block
    {
    inside:
        goto over
    }
}

func fallthroughs(e any) {
    switch {
    case true:
        fallthrough
    case false:
        if true {
            fallthrough
            //<- error: `fallthrough` has no next clause here
        }
    default:
        fallthrough
        //<- error: `fallthrough` has no next clause here
    }
    switch e.(type) {
    case int:
        fallthrough
        //<- error: `fallthrough` has no next clause here
    default:
    }
}
