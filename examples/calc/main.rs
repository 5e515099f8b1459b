//! A calculator with `let`, which shows each basic kind of attribute.

#[rag_core::ast]
mod ast {
    pub struct Program {
        pub expr: Expr,
    }
    pub enum Expr {
        Number { value: i64 },
        Var { name: String },
        Add { left: Box<Expr>, right: Box<Expr> },
        Let { name: String, bound: Box<Expr>, body: Box<Expr> },
    }
}

#[rag_core::aspect(ast)]
mod meaning {
    impl Program {
        /// A collection gathers values from all over the tree.
        #[coll]
        fn errors(self) -> Vec<String>;
    }

    impl Expr {
        /// An inherited attribute comes from above. This body serves where nothing does.
        #[inh]
        fn lookup(self, _name: &str) -> Option<Expr> {
            None
        }

        /// A synthesized attribute is computed in the node itself, on demand and once.
        #[syn]
        fn total(self) -> i64 {
            match self {
                Expr::Number(number) => number.value(),
                Expr::Var(var) => self.lookup(var.name()).map_or(0, |bound| bound.total()),
                Expr::Add(add) => add.left().total() + add.right().total(),
                Expr::Let(binding) => binding.body().total(),
            }
        }
    }

    impl Expr::Let {
        #[eq(body)]
        fn lookup(self, name: &str) -> Option<Expr> {
            if name == self.name() { Some(self.bound()) } else { self.lookup(name) }
        }
    }

    impl Expr::Var {
        #[contributes(errors)]
        fn undefined(self) -> Option<String> {
            self.lookup(self.name()).is_none().then(|| format!("`{}` is undefined", self.name()))
        }
    }

    impl Expr::Add {
        /// A rewrite replaces a node as it is read: here the sum of two numbers.
        #[rewrite]
        fn fold(self) -> Option<ast::Expr> {
            let Expr::Number(a) = self.left() else { return None };
            let Expr::Number(b) = self.right() else { return None };
            Some(ast::Expr::Number { value: a.value() + b.value() })
        }
    }
}

rag_core::language!(mod calc = ast + meaning);

fn main() {
    use {ast::Expr::*, calc::*};
    let number = |value| Number { value };
    let var = |name: &str| Var { name: name.into() };
    let add = |left, right| Add { left: Box::new(left), right: Box::new(right) };
    // let x = 20 + 1 in x + x + y
    let bound = add(number(20), number(1));
    let body = add(add(var("x"), var("x")), var("y"));
    let expr = Let { name: "x".into(), bound: Box::new(bound), body: Box::new(body) };
    let tree = Tree::new(ast::Program { expr });
    println!("{}, but {}", tree.root().expr().total(), tree.root().errors().join(", "));
}
