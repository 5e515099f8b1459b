//! Sums of numbers and unknowns, with one attribute of each kind.

use fastrand::Rng;

#[rag_core::ast]
pub mod ast {
    pub struct Sheet {
        pub scale: i64,
        pub terms: Vec<Term>,
    }

    pub enum Term {
        Number { value: i64 },
        Unknown,
        Add { left: Box<Term>, right: Box<Term> },
    }
}

#[rag_core::aspect(ast)]
pub mod reading {
    impl Sheet {
        #[eq(_)]
        fn unit(self) -> i64 {
            self.scale()
        }

        #[coll]
        fn odd_numbers(self) -> Vec<i64>;
    }

    impl Term {
        /// The value, if the unknown is 0.
        #[syn]
        fn total(self) -> i64 {
            match self {
                Term::Number(number) => number.value(),
                Term::Unknown(_) => 0,
                Term::Add(add) => add.left().total() + add.right().total(),
            }
        }

        #[syn]
        fn total_at(self, unknown: i64) -> i64 {
            match self {
                Term::Number(number) => number.value(),
                Term::Unknown(_) => unknown,
                Term::Add(add) => add.left().total_at(unknown) + add.right().total_at(unknown),
            }
        }

        #[inh]
        fn unit(self) -> i64;
    }

    impl Term::Number {
        #[contributes(odd_numbers)]
        fn if_odd(self) -> Option<i64> {
            Some(self.value()).filter(|value| value % 2 == 1)
        }
    }
}

#[rag_core::aspect(ast)]
pub mod folding {
    impl Term::Add {
        #[rewrite]
        fn fold(self) -> Option<ast::Term> {
            let Term::Number(left) = self.left() else { return None };
            let Term::Number(right) = self.right() else { return None };
            Some(ast::Term::Number { value: left.value() + right.value() })
        }
    }
}

rag_core::language!(pub mod plain = ast + reading);
rag_core::language!(pub mod folded = ast + folding);

/// `count` terms of 15 nodes each, side by side.
pub fn wide(count: usize) -> ast::Sheet {
    let mut rng = Rng::with_seed(1);
    ast::Sheet { scale: 3, terms: (0..count).map(|_| balanced(&mut rng, 3)).collect() }
}

/// One term with a leaf at each of `depth` levels.
pub fn deep(depth: usize) -> ast::Sheet {
    let mut rng = Rng::with_seed(1);
    let term = (1..depth).fold(ast::Term::Unknown, |rest, _| add(balanced(&mut rng, 0), rest));
    ast::Sheet { scale: 3, terms: vec![term] }
}

/// Frees a sheet that is too deep for Rust's recursive drop.
pub fn dispose(sheet: ast::Sheet) {
    let mut pending = sheet.terms;
    while let Some(term) = pending.pop() {
        if let ast::Term::Add { left, right } = term {
            pending.extend([*left, *right]);
        }
    }
}

fn balanced(rng: &mut Rng, height: u32) -> ast::Term {
    match height {
        0 if rng.u8(..4) == 0 => ast::Term::Unknown,
        0 => ast::Term::Number { value: rng.i64(0..1000) },
        _ => add(balanced(rng, height - 1), balanced(rng, height - 1)),
    }
}

fn add(left: ast::Term, right: ast::Term) -> ast::Term {
    ast::Term::Add { left: Box::new(left), right: Box::new(right) }
}
