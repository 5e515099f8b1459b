/// The line of the function that has the comment `// {mark}`.
pub fn line_of(mark: &str) -> u32 {
    let mut lines = include_str!("aspects.rs").lines();
    lines.position(|line| line.ends_with(&format!("// {mark}"))).unwrap() as u32 + 1
}

pub const FILE: &str = file!();

#[rustfmt::skip]
#[rag_core::aspect(crate::ast)]
pub mod names {
    impl Root {
        #[eq(_)]
        fn lookup(self, name: &str) -> Option<Term::Let> { // outermost
            self.terms().iter().filter_map(|term| term.cast::<Term::Let>()).find(|it| it.name() == name)
        }

        #[coll]
        fn undefined(self) -> Vec<String>;
    }

    impl Term {
        #[inh]
        fn lookup(self, name: &str) -> Option<Term::Let>;

        #[inh]
        fn depth(self) -> u32 { // top level
            0
        }
    }

    impl Term::Block {
        #[eq(body)]
        fn lookup(self, name: &str) -> Option<Term::Let> { // local
            let mut lets = self.body().iter().filter_map(|term| term.cast::<Term::Let>());
            lets.find(|it| it.name() == name).or_else(|| self.lookup(name))
        }

        #[eq(_)]
        fn depth(self) -> u32 { // nested
            self.depth() + 1
        }
    }

    impl Term::Let {
        #[coll]
        fn uses(self) -> Vec<Term::Use>;
    }

    impl Term::Use {
        #[syn]
        fn decl(self) -> Option<Term::Let> {
            self.lookup(self.name())
        }

        #[contributes(Term::Let::uses, to = self.decl())]
        fn is_a_use(self) -> Self { // use
            self
        }

        #[contributes(undefined)]
        fn is_defined(self) -> Option<String> {
            self.decl().is_none().then(|| self.name().to_owned())
        }
    }
}

#[rustfmt::skip]
#[rag_core::aspect(crate::ast, names)]
pub mod values {
    use crate::syntax::Opaque;

    impl Term {
        #[syn]
        fn total(self) -> i32 { // total
            match self {
                Term::Int(int) => int.value(),
                Term::Use(it) => it.decl().map_or(0, |decl| decl.value().total()),
                Term::Let(it) => it.value().total(),
                Term::Sum(sum) => sum.left().total().wrapping_add(sum.right().total()),
                Term::Block(block) => block.body().iter().map(|term| term.total()).sum(),
                Term::Note(_) => 0,
            }
        }
    }

    impl Term::Sum {
        #[rewrite]
        fn fold(self) -> Option<ast::Term> { // fold
            let (Term::Int(left), Term::Int(right)) = (self.left(), self.right()) else {
                return None;
            };
            Some(ast::Term::Int { value: left.value() + right.value(), span: 0..0 })
        }
    }

    impl Root {
        #[subtree]
        fn zero(self) -> ast::Term {
            ast::Term::Int { value: 0, span: 0..0 }
        }

        #[syn]
        fn opaque(self) -> Opaque {
            Opaque
        }

        #[syn(uncached)]
        fn accepts(self, _key: Opaque) -> bool {
            true
        }

        #[syn(uncached)]
        fn is_open(self) -> bool {
            self.accepts(self.opaque())
        }

        /// Text that only looks like a node.
        #[syn]
        fn labelled(self) -> (String, Option<Term>) {
            (format!("{:?}", self.terms().get(1)), self.terms().get(0))
        }
    }
}

#[rustfmt::skip]
#[rag_core::aspect(crate::ast, names, values)]
pub mod flow {
    use std::collections::BTreeSet;

    impl Root {
        #[syn(circular = 0)]
        fn climb(self) -> i32 {
            self.terms().iter().map(|term| term.total()).sum::<i32>().min(self.step() + 1)
        }

        #[syn(uncached)]
        fn step(self) -> i32 {
            self.climb()
        }
    }

    impl Term::Let {
        /// The names whose values need this one.
        #[coll(circular)]
        fn needed_by(self) -> BTreeSet<String>;

        #[contributes(Term::Let::needed_by, to = self.value().cast::<Term::Use>().and_then(|it| it.decl()))]
        fn needs(self) -> Vec<String> {
            self.needed_by().iter().cloned().chain([self.name().to_owned()]).collect()
        }
    }
}

#[rustfmt::skip]
#[rag_core::aspect(crate::ast, values)]
pub mod faults {
    #[derive(Clone, PartialEq, rag_core::Value)]
    pub struct Shy;

    impl std::fmt::Debug for Shy {
        fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            panic!("not now")
        }
    }

    #[derive(Clone, PartialEq, rag_core::Value)]
    pub struct Chatty;

    impl std::fmt::Debug for Chatty {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            loop {
                f.write_str("blah é ")?;
            }
        }
    }

    impl Term::Int {
        #[syn]
        fn inverse(self) -> i32 {
            assert!(self.total() != 0, "<b>no inverse</b>"); // panic
            100 / self.total()
        }

        #[subtree]
        fn successor(self) -> ast::Term {
            ast::Term::Int { value: self.value() + 1, span: 0..0 }
        }
    }

    impl Root {
        #[syn]
        fn count_from(self, start: u64) -> u64 {
            self.count_from(start + 1)
        }

        #[syn]
        fn descends(self) -> u64 {
            self.count_from(0)
        }

        #[syn(uncached)]
        fn is_last(self, number: u64) -> bool {
            number == u64::MAX
        }

        #[syn]
        fn searches(self) -> Option<u64> {
            (0..).find(|&number| self.is_last(number))
        }

        #[syn(circular = false)]
        fn flips(self) -> bool {
            !self.flips()
        }

        #[syn]
        fn shy(self) -> Shy {
            Shy
        }

        #[syn]
        fn chatty(self) -> Chatty {
            Chatty
        }
    }
}
