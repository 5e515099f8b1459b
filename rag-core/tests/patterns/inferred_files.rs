//! Inference in files that are loaded on demand.

use std::path::Path;

use rag_core::types::{Shape, Type};
use rag_core::{Options, load};

use self::language::*;

#[rag_core::ast(regions(Function))]
mod ast {
    pub struct Project {
        pub files: Vec<File>,
    }
    pub struct File {
        pub functions: Vec<Function>,
    }
    /// It gives a list of what its callee gives, or else a number. A callee is a file and an index.
    pub struct Function {
        pub callee: Option<(&'static str, usize)>,
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Shape)]
pub enum Ty {
    Int,
    List(Type<Ty>),
}

#[rag_core::aspect(ast)]
mod typing {
    use rag_core::types::Cause;

    use super::{Ty, Type};

    impl File {
        #[coll]
        fn errors(self) -> Vec<bool>;
    }

    #[rules(
        attribute = ty,
        errors = errors,
        infer = Ty,
        unit = Function,
        needs = self.called(),
        mismatch = |_, mismatch| mismatch.cause == Cause::Infinite
    )]
    impl Function {
        #[syn]
        fn ty(self) -> Type<Ty>;

        #[syn]
        fn called(self) -> Option<Function> {
            let (path, index) = self.callee()?;
            rag_core::load::<File>(self, path).ok()?.functions().get(index)
        }

        fn function(self: Function) -> Ty {
            match self.called() {
                Some(callee) => Ty::List(type_of!(callee)),
                None => Ty::Int,
            }
        }
    }
}

rag_core::language!(mod language = ast + typing);

fn file<const N: usize>(callees: [Option<(&'static str, usize)>; N]) -> ast::File {
    ast::File { functions: callees.map(|callee| ast::Function { callee }).into() }
}

/// The functions of `own` call each other, and so do those of `one` and `other`.
fn project() -> Tree {
    let load = |path: &Path| match path.to_str() {
        Some("own") => Ok(file([Some(("own", 1)), Some(("own", 0))])),
        Some("one") => Ok(file([Some(("other", 0))])),
        _ => Ok(file([Some(("one", 0))])),
    };
    let options = Options::new().tracking(true).file_loader(load);
    Tree::with_options(ast::Project { files: Vec::new() }, options)
}

fn infinite_types(tree: &Tree, path: &str) -> usize {
    let errors = load::<File>(tree.root(), path).unwrap().errors();
    errors.iter().filter(|&&is_infinite| is_infinite).count()
}

#[test]
fn units_recurse_within_a_file_and_across_files_whichever_is_read_first() {
    for first in ["own", "one", "other"] {
        let tree = project();
        infinite_types(&tree, first);
        assert_eq!(["own", "one", "other"].map(|path| infinite_types(&tree, path)), [1, 1, 0]);
    }
}

#[test]
fn a_group_follows_a_change_to_another_file() {
    let mut tree = project();
    assert_eq!(infinite_types(&tree, "one"), 1);
    tree.set_file("other", file([None])).unwrap();
    assert_eq!(infinite_types(&tree, "one"), 0);
    let function = load::<File>(tree.root(), "one").unwrap().functions().first().unwrap();
    assert_eq!(function.ty(), &Type::from(Ty::List(Ty::Int.into())));
    tree.forget_file("other");
    assert_eq!(infinite_types(&tree, "one"), 1);
}
