mod files;
mod ocaml;
mod server;

fn infer(term: &str) -> String {
    let report = super::infer(term);
    [report.types, report.errors].concat().join("\n")
}

/// Each line is a term, `::` and what is printed for it.
fn check(table: &str) {
    for (term, expected) in table.trim().lines().map(|line| line.split_once(" :: ").unwrap()) {
        assert_eq!(infer(term.trim()), expected, "for {term}");
    }
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

#[test]
fn classic_terms_have_their_principal_types() {
    assert_eq!(infer(super::SAMPLE), "(int, (a -> a) -> a -> a)");
    check(
        r"
        123456789012345678901234567890 :: int
        (true, false) :: (bool, bool)
        fst :: (a, b) -> a
        (snd, fst) :: ((a, b) -> b, (c, d) -> c)
        \x -> x :: a -> a
        \x -> \y -> x :: a -> b -> a
        \x -> \x -> x :: a -> b -> b
        \f -> \x -> f (f x) :: (a -> a) -> a -> a
        \x -> \y -> \z -> x z (y z) :: (a -> b -> c) -> (a -> b) -> a -> c
        \f -> \g -> \x -> f (g x) :: (a -> b) -> (c -> a) -> c -> b
        \f -> \x -> \y -> f y x :: (a -> b -> c) -> b -> a -> c
        \f -> \x -> f x x :: (a -> a -> b) -> a -> b
        \f -> \x -> \y -> f (x, y) :: ((a, b) -> c) -> a -> b -> c
        \f -> \p -> f (fst p) (snd p) :: (a -> b -> c) -> (a, b) -> c
        \p -> (snd p, fst p) :: (a, b) -> (b, a)
        \n -> \f -> \x -> f (n f x) :: ((a -> b) -> c -> a) -> (a -> b) -> c -> b
        \c -> \x -> \y -> if c then x else y :: bool -> a -> a -> a
        \f -> \x' -> f x' + f 1 :: (int -> int) -> int -> int
        \f -> 1 + f \x -> x :: ((a -> a) -> int) -> int
        let fst = 1 in fst :: int
        ",
    );
}

#[test]
fn let_generalizes_only_what_its_surroundings_leave_open() {
    check(
        r"
        let id = \x -> x in (id 1, id true) :: (int, bool)
        let id = \x -> x in id id :: a -> a
        let k = \x -> \y -> x in let s = \x -> \y -> \z -> x z (y z) in s k k :: a -> a
        let f = (\x -> x) (\x -> x) in (f 1, f true) :: (int, bool)
        let x = 1 in let x = (x, x) in x :: (int, int)
        \x -> let y = x in y :: a -> a
        \x -> let f = \y -> x in (f 1, f true) :: a -> (a, a)
        \f -> let g = \x -> f x in g :: (a -> b) -> a -> b
        \x -> let y = x 1 in y + 1 :: (int -> int) -> int
        \f -> (f 1, f true) :: 1:15: error: expected `int`, found `bool`
        \f -> let g = f in (g 1, g true) :: 1:28: error: expected `int`, found `bool`
        \f -> let g = \x -> f x in (g 1, g true) :: 1:36: error: expected `int`, found `bool`
        \p -> let x = fst p in (x + 1, x 1) :: 1:32: error: expected `a -> b`, found `int`
        ",
    );
}

#[test]
fn let_rec_is_monomorphic_inside_and_polymorphic_after() {
    check(
        r"
        let rec fix = \f -> f (fix f) in fix :: (a -> a) -> a
        let rec loop = \x -> loop x in loop :: a -> b
        let rec x = x in (x + 1, x true) :: (int, a)
        let rec f = \n -> if true then 0 else n + f n in f :: int -> int
        let rec id = \x -> x in (id 1, id true) :: (int, bool)
        let rec f = \x -> fst (x, f 1) in f :: int -> int
        let rec f = \x -> (f 1, f true) in f :: 1:27: error: expected `int`, found `bool`
        let f = \x -> f x in f :: 1:15: error: `f` is not defined
        ",
    );
}

#[test]
fn no_type_contains_itself() {
    check(r"\x -> x x :: 1:9: error: expected `a`, found `a -> b`, and no type can contain itself");
    for term in [
        r"\f -> (\x -> f (x x)) (\x -> f (x x))",
        r"let rec f = \x -> f in f",
        r"let rec p = (1, p) in p",
        r"\x -> if true then x else (x, x)",
        r"\x -> \y -> (x y, y x)",
        r"\x -> let y = x in y y",
    ] {
        assert!(infer(term).ends_with("no type can contain itself"), "for {term}");
    }
}

#[test]
fn the_first_error_is_located() {
    check(
        r"
        1 + true :: 1:5: error: expected `int`, found `bool`
        false + y :: 1:1: error: expected `int`, found `bool`
        1 2 :: 1:1: error: expected `a -> b`, found `int`
        fst 1 :: 1:5: error: expected `(a, b)`, found `int`
        if 1 then 2 else 3 :: 1:4: error: expected `bool`, found `int`
        if true then (1, 2) else (1, true) :: 1:26: error: expected `(int, int)`, found `(int, bool)`
        let unused = 1 1 in 2 :: 1:14: error: expected `a -> b`, found `int`
        (\é -> é, é) :: 1:11: error: `é` is not defined
        (1, 2, 3) :: 1:6: error: expected `)`, found `,`
        \in -> 1 :: 1:2: error: expected a name, found `in`
        let x = 1 :: 1:10: error: expected `in`, found the end
        1 ) :: 1:3: error: expected the end, found `)`
        1 × 2x :: 1:3: error: expected a term, found `×`
        ",
    );
    for end in ["\n", "\r", "\r\n"] {
        assert_eq!(infer(&format!("1 +{end}  true")), "2:3: error: expected `int`, found `bool`");
    }
    assert_eq!(infer(""), "1:1: error: expected a term, found the end");
    assert_eq!(infer("\x1b"), r"1:1: error: expected a term, found `\u{1b}`");
}

#[test]
fn variables_go_on_after_z() {
    let ty = infer(&(numbered(54, |i| format!(r"\x{i} -> ")) + "x27"));
    assert!(ty.contains("y -> z -> a1 -> b1") && ty.ends_with("z1 -> a2 -> b2 -> a1"), "{ty}");
}

#[test]
fn long_and_deep_terms_are_inferred() {
    let n = 10_000;
    let nested = |open: &str, inner: &str| open.repeat(n) + inner + &")".repeat(n);
    assert_eq!(infer(&nested("(", "1")), "int");
    assert_eq!(infer(&nested("(1, ", "1")), nested("(int, ", "int"));
    assert_eq!(infer(&nested(r"(\x -> x) (1, ", "1")), nested("(int, ", "int"));
    assert_eq!(infer(&format!(r"\f -> \x -> {}", nested("f (", "x"))), "(a -> a) -> a -> a");
    let lets = numbered(n, |i| format!(r"let f{i} = \x -> x in "));
    assert_eq!(infer(&(lets + &numbered(n, |i| format!("f{i} ")) + "1")), "int");
    assert!(infer(&"(".repeat(100_000)).ends_with("expected a term, found the end"));
    assert!(infer(&"1+".repeat(100_000)).ends_with("expected a term, found the end"));
}

#[test]
fn shared_types_are_not_unfolded() {
    let doubled = "d (".repeat(100) + "y" + &")".repeat(100);
    let both = format!(r"let d = \x -> (x, x) in \y -> if true then {doubled} else {doubled}");
    assert_eq!(infer(&format!("snd ({both}, 1)")), "int");
    assert_eq!(infer(&both), "1:1: error: the term's type is longer than 1048576 characters");
    assert!(infer(&format!("1 + {both}")).ends_with("...`"));
}

#[test]
fn types_that_truly_explode_are_refused() {
    let term = r"let f = \x -> (x, x) in ".to_owned() + &r"let f = \x -> f (f x) in ".repeat(40);
    assert!(infer(&(term + "1")).ends_with("`f` takes inference past 500000 types"));
}

#[test]
fn one_large_type_may_be_bound_to_many_variables() {
    let n = 1100;
    let functions = numbered(n, |i| format!(r"\f{i} -> "));
    let large = "(y, ".repeat(n) + "1" + &")".repeat(n);
    let calls = numbered(n, |i| format!("f{} p + ", n + 1 - i));
    let term = format!(r"snd ({functions} \y -> let p = {large} in {calls} 1, true)");
    assert_eq!(infer(&term), "bool");
}

#[test]
fn deep_types_with_variables_take_few_steps() {
    let n = 8_000;
    let nested = |open: &str, close: &str| open.repeat(n) + "y" + &close.repeat(n);
    let lets = numbered(n, |i| format!("let p{i} = wrap p{} in ", i - 1));
    for body in [nested("[", "]"), nested("wrap (", ")"), format!("let p0 = y in {lets} p{n}")] {
        let ty = infer(&format!(r"let wrap = \x -> [x] in \y -> {body}"));
        assert_eq!(ty, format!("a -> {}", nested("[", "]").replace('y', "a")));
    }
}

#[test]
fn lists_have_one_type_of_items() {
    check(
        r"
        [] :: [a]
        [[], [1]] :: [[int]]
        \x -> cons x [true] :: bool -> [bool]
        \xs -> (head xs, (tail xs, null xs)) :: [a] -> (a, ([a], bool))
        let none = [] in (cons 1 none, cons true none) :: ([int], [bool])
        [1, true] :: 1:5: error: expected `int`, found `bool`
        [1, ] :: 1:5: error: expected a term, found `]`
        ",
    );
}

#[test]
fn selection_waits_for_the_record() {
    check(
        r"
        {b = 1, a = true} :: {a: bool, b: int}
        {a = {b = 1}}.a.b :: int
        (\r -> r.a.b) {a = {b = []}} :: [a]
        \r -> (r.a + 1, if true then r else {a = 1}) :: {a: int} -> (int, {a: int})
        \r -> \s -> (r.a, ([r, s], [s, {a = true}])) :: {a: bool} -> {a: bool} -> (bool, ([{a: bool}], [{a: bool}]))
        let get = \r -> r.a in get {a = 1} :: int
        let r = {id = \x -> x} in (r.id 1, r.id true) :: (int, bool)
        \r -> r.a :: 1:7: error: the type of this record is not known
        \r -> [r.a, r] :: 1:8: error: the type of this record is not known
        {a = 1}.b :: 1:1: error: `{a: int}` has no field `b`
        (\r -> r.a) 1 :: 1:8: error: `int` has no field `a`
        (\r -> r.a + 1) {a = true} :: 1:8: error: expected `int`, found `bool`
        [{a = 1}, {b = 1}] :: 1:11: error: expected `{a: int}`, found `{b: int}`
        {a = 1, a = 2} :: 1:9: error: expected a new label, found `a`
        ",
    );
}

#[test]
fn binding_that_waits_is_not_generalized() {
    check(
        r"
        (\r -> let x = r.a in (x + 1, x true)) {a = 1} :: 1:31: error: expected `a -> b`, found `int`
        let f = \s -> (\r -> let x = r.a in x) {a = s} in (f 1, f true) :: (int, bool)
        ",
    );
}
