//! Rust's modules, in a ring of glob imports.

#[path = "../../../rag-core/tests/names/rust/names.rs"]
mod names;

pub use self::names::ast;
use self::names::ast::{Item, Module, Path};
use self::names::language::*;

const STRUCTS: usize = 10;

/// Each module passes on all of the next. The first also passes on a prelude, so a search for its
/// names goes all the way round.
pub fn ring(modules: usize) -> ast::Crate {
    let mut items: Vec<Item> = (0..modules).map(|number| member_of_ring(number, modules)).collect();
    items.push(module("prelude", structs("prelude").collect()));
    ast::Crate { top: Module { name: "top".to_owned(), is_pub: true, items } }
}

/// It names its own structs, and those of the next module, of the fifth from it, of the first, and
/// of the prelude.
fn member_of_ring(number: usize, modules: usize) -> Item {
    let name = |number: usize| format!("m{}", number % modules);
    let mut items = vec![glob(name(number + 1))];
    items.extend((number == 0).then(|| glob("prelude".to_owned())));
    items.extend(structs(&name(number)));
    for owner in [name(number), name(number + 1), name(number + 5), name(0), "prelude".to_owned()] {
        items.extend(struct_names(&owner).map(|name| Item::Function { path: Path::Name { name } }));
    }
    module(&name(number), items)
}

pub fn analysed(program: ast::Crate) -> Tree {
    let tree = Tree::new(program);
    assert_eq!(tree.root().errors(), &[]);
    tree
}

fn module(name: &str, items: Vec<Item>) -> Item {
    Item::Module(Module { name: name.to_owned(), is_pub: true, items })
}

fn glob(name: String) -> Item {
    Item::Glob { path: Path::Member { qualifier: Box::new(Path::Crate), name }, is_pub: true }
}

fn structs(owner: &str) -> impl Iterator<Item = Item> {
    struct_names(owner).map(|name| Item::Struct { name, is_pub: true })
}

fn struct_names(owner: &str) -> impl Iterator<Item = String> {
    (0..STRUCTS).map(move |number| format!("{owner}_S{number}"))
}
