//! A public language under the strictest lints, with rag-core renamed to `engine`.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unreachable_pub, missing_debug_implementations, clippy::pedantic)]
#![deny(rust_2018_idioms, unused_qualifications, unused_lifetimes)]

pub mod open;
pub mod patterns;

/// Sums of numbers.
#[engine::ast]
pub mod ast {
    /// The root.
    #[derive(Debug)]
    pub struct Sum {
        /// What is added up.
        pub terms: Vec<Term>,
    }

    /// One summand.
    #[derive(Debug)]
    #[non_exhaustive]
    pub enum Term {
        /// A literal, which counts towards its [`Sum`].
        Number(i64),
        /// Terms in parentheses.
        Group {
            /// What they hold.
            terms: Vec<Term>,
        },
    }
}

/// What a sum comes to.
#[engine::aspect(ast)]
pub mod values {
    /// A term that adds nothing.
    #[derive(Clone, Debug, engine::Value)]
    pub struct Zero<'t>(pub Term<'t>);

    /// Whatever has terms.
    #[group]
    pub enum Parent {
        Sum,
        Group(Term::Group),
    }

    impl Parent {
        /// The sum of the terms.
        #[syn]
        fn total(self) -> i64 {
            self.terms().iter().map(Term::value).sum()
        }
    }

    impl Sum {
        /// The terms that could be left out.
        #[coll]
        fn zeros(self) -> Vec<Zero>;

        /// The total, as one literal.
        #[subtree]
        fn result(self) -> ast::Term {
            ast::Term::Number(self.total())
        }

        /// The least multiple of `step` that reaches the total.
        #[syn(circular = 0)]
        fn rounded(self, step: i64) -> i64 {
            let so_far = self.rounded(step);
            if so_far < self.total() {
                so_far + step
            } else {
                so_far
            }
        }
    }

    impl Term {
        /// The number that this term stands for.
        #[syn]
        fn value(self) -> i64;

        /// How many parentheses stand around this term.
        #[inh(cheap)]
        fn depth(self) -> usize;

        #[contributes(Sum::zeros, to = self.root())]
        fn zero(self) -> Option<Zero> {
            (self.value() == 0).then_some(Zero(self))
        }
    }

    impl Term::Number {
        fn value(self) -> i64 {
            self.field0()
        }
    }

    impl Term::Group {
        fn value(self) -> i64 {
            self.total()
        }
    }
}

/// What parentheses do.
#[engine::aspect(ast, values)]
pub mod nesting {
    impl Parent {
        #[eq(_)]
        fn depth(self) -> usize {
            0
        }
    }

    impl Term::Group {
        #[refine(terms)]
        fn depth(self) -> usize {
            previous() + self.depth() + 1
        }

        #[rewrite]
        fn empty(self) -> Option<ast::Term> {
            self.terms().is_empty().then_some(ast::Term::Number(0))
        }
    }
}

engine::language! {
    /// Sums with their values.
    pub mod sums = ast + values + nesting;
}
