//! Random programs, held against OCaml. `.ci/ocaml` runs it.
//!
//! The programs stay where the two languages agree. OCaml generalises only values, so a `let` binds
//! only those, and a definition is a function. Its records are nominal, so there are none.

use std::process::Command;

use fastrand::Rng;

use crate::lambda::{ScopingOfProgram, Tree, TypingOfTyped};

const PRELUDE: &str = "let cons x xs = x :: xs let head = List.hd let tail = List.tl
    let null = function [] -> true | _ -> false;;\n";
const PRIMITIVES: [&str; 6] = ["fst", "snd", "cons", "head", "tail", "null"];

/// A term in our notation and in OCaml's.
#[derive(Clone)]
struct Term([String; 2]);

#[derive(Clone)]
pub struct Definition {
    number: usize,
    value: Term,
    /// The numbers of the definitions that it names.
    needs: Vec<usize>,
}

pub struct Generator {
    rng: Rng,
    has_records: bool,
    locals: Vec<String>,
    globals: usize,
    needs: Vec<usize>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let rng = Rng::with_seed(seed);
        Generator { rng, has_records: false, locals: Vec::new(), globals: 0, needs: Vec::new() }
    }

    pub fn with_records(self) -> Self {
        Generator { has_records: true, ..self }
    }

    pub fn definitions(&mut self, count: usize) -> Vec<Definition> {
        self.globals = count;
        let definition = |number| {
            let size = self.rng.usize(2..4 + 24 / count);
            let value = self.lambda(size);
            Definition { number, value, needs: std::mem::take(&mut self.needs) }
        };
        (0..count).map(definition).collect()
    }

    fn term(&mut self, size: usize) -> Term {
        if size <= 1 {
            return self.leaf();
        }
        let left = self.rng.usize(1..size);
        let right = size - left;
        match self.rng.u8(..if self.has_records { 24 } else { 20 }) {
            0..3 => self.lambda(size),
            3..7 => filled(["($ $)"; 2], &[self.name(), self.term(size - 1)]),
            7..9 => filled(["($ $)"; 2], &[self.term(left), self.term(right)]),
            9..13 => self.local(left, right),
            13..16 => filled(["($, $)"; 2], &[self.term(left), self.term(right)]),
            16 => filled(["[$, $]", "[$; $]"], &[self.term(left), self.term(right)]),
            17 => filled(["[$]"; 2], &[self.term(size - 1)]),
            18 => filled(["($ + $)"; 2], &[self.name(), self.term(size / 4)]),
            19 => filled(
                ["(if $ then $ else $)"; 2],
                &[self.name(), self.term(left), self.term(right)],
            ),
            20 | 21 => filled(["{a = $, b = $}"; 2], &[self.term(left), self.term(right)]),
            _ => filled(["$.a"; 2], &[self.term(size - 1)]),
        }
    }

    fn value(&mut self, size: usize) -> Term {
        match self.rng.u8(..6) {
            0 => self.leaf(),
            1 if size > 1 => filled(["($, $)"; 2], &[self.value(size / 2), self.value(size / 2)]),
            _ => self.lambda(size),
        }
    }

    fn lambda(&mut self, size: usize) -> Term {
        let name = self.new_name();
        let body = self.within(&name, |it| it.term(size - 1));
        filled([r"(\$ -> $)", "(fun $ -> $)"], &[word(&name), body])
    }

    fn local(&mut self, left: usize, right: usize) -> Term {
        let name = self.new_name();
        let (form, value) = match self.rng.u8(..4) {
            0 => ("(let rec $ = $ in $)", self.within(&name, |it| it.lambda(left))),
            _ => ("(let $ = $ in $)", self.value(left)),
        };
        let body = self.within(&name, |it| it.term(right));
        filled([form; 2], &[word(&name), value, body])
    }

    fn leaf(&mut self) -> Term {
        match self.rng.u8(..12) {
            0 => word("1"),
            1 => word("true"),
            2 => word("[]"),
            _ => self.name(),
        }
    }

    fn name(&mut self) -> Term {
        match self.rng.u8(..8) {
            0 => word(PRIMITIVES[self.rng.usize(..PRIMITIVES.len())]),
            1 | 2 if self.globals > 1 => {
                let number = self.rng.usize(..self.globals);
                self.needs.push(number);
                word(&format!("d{number}"))
            }
            _ => word(self.rng.choice(&self.locals).map_or("fst", String::as_str)),
        }
    }

    /// It may hide another.
    fn new_name(&mut self) -> String {
        format!("x{}", self.rng.usize(..=self.locals.len() + 2))
    }

    fn within(&mut self, name: &str, make: impl FnOnce(&mut Self) -> Term) -> Term {
        self.locals.push(name.to_owned());
        let term = make(self);
        self.locals.pop();
        term
    }
}

fn word(text: &str) -> Term {
    Term([text.to_owned(), text.to_owned()])
}

/// Puts the parts in the place of each `$`.
fn filled(forms: [&str; 2], parts: &[Term]) -> Term {
    Term([0, 1].map(|language| {
        let parts = parts.iter().map(|part| part.0[language].as_str()).chain([""]);
        forms[language].split('$').zip(parts).flat_map(|(piece, part)| [piece, part]).collect()
    }))
}

/// One phrase, in which each group of definitions comes after those that it needs.
fn phrase(definitions: &[Definition]) -> String {
    let reached = |start: usize| {
        let mut found = std::collections::BTreeSet::from([start]);
        for _ in definitions {
            found.extend(found.clone().iter().flat_map(|&number| &definitions[number].needs));
        }
        (found.len(), found)
    };
    // The members of a group reach the same definitions, and more than those do that they need.
    let mut ordered = Vec::from_iter(definitions);
    ordered.sort_by_key(|it| reached(it.number));
    let groups = ordered.chunk_by(|one, other| reached(one.number) == reached(other.number));
    let groups = groups.map(|group| {
        let members = group.iter().map(|it| format!("d{} = {}", it.number, it.value.0[1]));
        format!("let rec {} ", Vec::from_iter(members).join(" and "))
    });
    groups.collect()
}

pub fn file(definitions: &[Definition]) -> String {
    definitions.iter().map(|it| format!("d{} = {};\n", it.number, it.value.0[0])).collect()
}

fn ask_ours(program: &[Definition]) -> Option<Vec<String>> {
    let tree = Tree::new(crate::parser::parse_file(&file(program)).0);
    let definitions = tree.root().definitions().iter();
    let types = definitions.map(|it| format!("{} : {}", it.name(), it.ty().text(usize::MAX)));
    tree.root().errors().is_empty().then(|| types.collect())
}

/// OCaml's answer for each program: the lines of the types, or `None` if it finds an error.
fn ask_ocaml(programs: &[Vec<Definition>]) -> Vec<Option<Vec<String>>> {
    let mut script = PRELUDE.to_owned() + "Format.set_margin 1_000_000;;\n";
    for program in programs {
        script += &format!("let next = ();;\n{};;\n", phrase(program));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    let mut ocaml = Command::new("ocaml");
    ocaml.args(["-noprompt", "-noinit", "-w", "-a", "-color", "never"]);
    let output = ocaml.stdin(file.reopen().unwrap()).output().expect("`ocaml` is installed");
    let output = String::from_utf8(output.stdout).unwrap();
    let answer = |text: &str| {
        assert!(!text.contains("Syntax error") && !text.contains("Unbound"), "{text}");
        let values = text.split("val ").skip(1).map(|value| {
            let (name, ty) = value.split_once(" = <fun>").unwrap().0.split_once(" :").unwrap();
            format!("{name} : {}", translated(ty))
        });
        let mut values = Vec::from_iter(values);
        values.sort();
        (!text.contains("Error:")).then_some(values)
    };
    output.split("val next : unit = ()").skip(1).map(answer).collect()
}

/// One of OCaml's types in our notation. Both name variables in the order of their appearance.
fn translated(ty: &str) -> String {
    let spaced = ty.replace('(', " ( ").replace(')', " ) ");
    let mut tokens = Vec::from_iter(spaced.split_whitespace().rev());
    let (text, _) = function(&mut tokens);
    assert_eq!(tokens, [""; 0], "in {ty}");
    text
}

/// The text, and whether it is that of a function. The next token is the last.
fn function(tokens: &mut Vec<&str>) -> (String, bool) {
    let mut left = list(tokens);
    if tokens.pop_if(|token| *token == "*").is_some() {
        left = (format!("({}, {})", left.0, list(tokens).0), false);
    }
    match (tokens.pop_if(|token| *token == "->"), left) {
        (None, left) => left,
        (_, (left, true)) => (format!("({left}) -> {}", function(tokens).0), true),
        (_, (left, false)) => (format!("{left} -> {}", function(tokens).0), true),
    }
}

fn list(tokens: &mut Vec<&str>) -> (String, bool) {
    let mut ty = match tokens.pop().unwrap() {
        "(" => {
            let inner = function(tokens);
            assert_eq!(tokens.pop(), Some(")"));
            inner
        }
        name => (name.trim_start_matches('\'').to_owned(), false),
    };
    while tokens.pop_if(|token| *token == "list").is_some() {
        ty = (format!("[{}]", ty.0), false);
    }
    ty
}

#[test]
#[ignore = "it needs OCaml"]
fn ocaml_gives_the_same_verdicts_and_types() {
    let count = std::env::var("PROGRAMS").map_or(2_000, |count| count.parse().unwrap());
    // Few random programs are well typed, so every other one is the first of many that we accept.
    let program = |seed: usize| {
        let mut generator = Generator::new(seed as u64);
        let mut draw = || generator.definitions([1, 2, 4][seed % 3]);
        let accepted = (0..seed % 2 * 30).map(|_| draw()).find(|it| ask_ours(it).is_some());
        accepted.unwrap_or_else(draw)
    };
    let programs = Vec::from_iter((0..count).map(program));
    let answers = ask_ocaml(&programs);
    assert_eq!(answers.len(), count);
    for (program, answer) in programs.iter().zip(&answers) {
        assert_eq!(&ask_ours(program), answer, "for\n{}", file(program));
    }
    let accepted = answers.iter().flatten().count();
    println!("{count} programs agree, of which {accepted} are well typed");
    assert!((count / 5..count * 4 / 5).contains(&accepted));
}
