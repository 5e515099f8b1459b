include!("../ast.rs");

#[rag_core::aspect(ast)]
mod leaks {
    use std::sync::Mutex;

    #[derive(Default, rag_core::Value)]
    pub struct Bag<'t>(Vec<Expr<'t>>);

    impl Extend<Expr<'static>> for Bag<'static> {
        fn extend<I: IntoIterator<Item = Expr<'static>>>(&mut self, _: I) {}
    }

    #[derive(rag_core::Value)]
    pub struct Link<'t>(Expr<'t>);

    impl PartialEq for Link<'static> {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }

    #[derive(Clone, rag_core::Value)]
    pub struct Shown<'t>(Expr<'t>);

    impl std::fmt::Debug for Shown<'static> {
        fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            Ok(())
        }
    }

    #[derive(Default)]
    pub struct Nothing;

    impl<T> Extend<T> for Nothing {
        fn extend<I: IntoIterator<Item = T>>(&mut self, _: I) {}
    }

    impl Program {
        #[coll(item = Shown)]
        fn shown(self) -> Nothing;

        #[coll]
        fn names(self) -> Vec<&'static str>;

        #[coll(item = Expr)]
        fn bag(self) -> Bag;

        #[syn]
        fn link(self) -> Option<Link> {
            None
        }

        #[syn]
        fn slot(self) -> Mutex<Option<Expr>> {
            Mutex::new(None)
        }
    }

    impl Expr::Var {
        #[contributes(names)]
        fn own_name(self) -> &str {
            self.name()
        }
    }
}

rag_core::language!(mod language = ast + leaks);

fn after_an_edit(tree: &mut language::Tree) {
    let root = tree.root();
    tree.update(ast::Program { stmts: Vec::new() });
    root.stmts();
}

fn after_its_tree() {
    let root = {
        let tree = language::Tree::new(ast::Program { stmts: Vec::new() });
        tree.root()
    };
    root.stmts();
}

fn main() {}
