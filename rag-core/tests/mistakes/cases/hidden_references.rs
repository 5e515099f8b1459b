include!("../ast.rs");

macro_rules! text {
    () => { &'t str };
}

#[derive(rag_core::Value)]
pub struct Name<'t>(text!());

#[derive(rag_core::Value)]
pub struct Pair<'t>(Vec<(ast::node::Expr<'t>, text!())>);

#[rag_core::aspect(ast)]
mod groups {
    #[group]
    pub enum Word {
        Var(Expr::Var),
    }
}

#[rag_core::aspect(ast, groups)]
mod shadowing {
    pub struct Word<'t>(pub &'t str);

    impl Expr::Var {
        #[syn]
        fn words(self) -> Vec<Word> {
            self.name().split(' ').map(Word).collect()
        }
    }
}

#[rag_core::aspect(ast, groups)]
mod importing {
    use super::shadowing::Word;

    impl Expr::Var {
        #[syn]
        fn words(self) -> Vec<Word> {
            self.name().split(' ').map(Word).collect()
        }
    }
}

#[rag_core::aspect(ast)]
mod lending {
    pub trait Lend {
        type Lent: Clone;
    }
    impl<'t> Lend for Expr<'t> {
        type Lent = &'t str;
    }

    #[derive(Clone)]
    pub struct Lent<T: Lend>(T::Lent);

    #[derive(Clone, rag_core::Value)]
    pub struct Item<'t>(Lent<Expr<'t>>);

    #[derive(Default)]
    pub struct Nothing;

    impl<T> Extend<T> for Nothing {
        fn extend<I: IntoIterator<Item = T>>(&mut self, _: I) {}
    }

    impl Program {
        #[coll(item = Item)]
        fn items(self) -> Nothing;
    }
}

pub struct Vouched<'t>(&'t str);
impl rag_core::__private::Derived for Vouched<'_> {}

fn main() {}
