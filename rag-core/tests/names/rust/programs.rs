//! Random crates, and their text.

use fastrand::Rng;
use rag_core::Handle;

use super::names::{ast, language::*};

const MODULES: [&str; 3] = ["a", "b", "c"];
const STRUCTS: [&str; 2] = ["X", "Y"];

pub fn random_crate(rng: &mut Rng) -> ast::Crate {
    ast::Crate { top: module(rng, "top", 2) }
}

fn module(rng: &mut Rng, name: &str, levels: usize) -> ast::Module {
    let mut items = Vec::new();
    for name in MODULES {
        if rng.usize(..5) < levels * levels {
            items.push(ast::Item::Module(module(rng, name, levels - 1)));
        }
    }
    items.extend((0..rng.usize(3..10)).map(|_| item(rng)));
    rng.shuffle(&mut items);
    ast::Module { name: name.to_owned(), is_pub: rng.u8(..4) > 0, items }
}

pub fn item(rng: &mut Rng) -> ast::Item {
    let is_pub = rng.u8(..3) > 0;
    let names = if rng.u8(..4) == 0 { &MODULES[..] } else { &STRUCTS[..] };
    match rng.u8(..10) {
        0 => ast::Item::Struct { name: pick(rng, &STRUCTS), is_pub },
        1 | 2 => {
            let path = member(module_path(rng), pick(rng, names));
            ast::Item::Use { path, name: pick(rng, names), is_pub }
        }
        3..=6 => ast::Item::Glob { path: module_path(rng), is_pub },
        7 => ast::Item::Function { path: ast::Path::Name { name: pick(rng, &STRUCTS) } },
        _ => ast::Item::Function { path: member(module_path(rng), pick(rng, &STRUCTS)) },
    }
}

fn module_path(rng: &mut Rng) -> ast::Path {
    let (start, steps) = match rng.u8(..8) {
        0 => (ast::Path::Own, rng.usize(..2)),
        1 | 2 => (ast::Path::Super, rng.usize(..2)),
        3 => (ast::Path::Name { name: pick(rng, &MODULES) }, rng.usize(..2)),
        _ => (ast::Path::Crate, rng.choice([0, 1, 1, 1, 1, 2]).unwrap()),
    };
    (0..steps).fold(start, |path, _| member(path, pick(rng, &MODULES)))
}

pub fn member(qualifier: ast::Path, name: String) -> ast::Path {
    ast::Path::Member { qualifier: Box::new(qualifier), name }
}

fn pick(rng: &mut Rng, names: &[&str]) -> String {
    names[rng.usize(..names.len())].to_owned()
}

/// The same module, with all items in another order.
pub fn shuffle(rng: &mut Rng, module: &mut ast::Module) {
    rng.shuffle(&mut module.items);
    for item in &mut module.items {
        if let ast::Item::Module(inner) = item {
            shuffle(rng, inner);
        }
    }
}

pub fn all_public(mut program: ast::Crate) -> ast::Crate {
    let mut waiting = Vec::from_iter(&mut program.top.items);
    while let Some(item) = waiting.pop() {
        match item {
            ast::Item::Module(ast::Module { is_pub, items, .. }) => {
                *is_pub = true;
                waiting.extend(items);
            }
            ast::Item::Struct { is_pub, .. }
            | ast::Item::Use { is_pub, .. }
            | ast::Item::Glob { is_pub, .. } => *is_pub = true,
            ast::Item::Function { .. } => {}
        }
    }
    program
}

/// Each struct has a field of its own, which each function reads of the struct that we take its
/// path to mean. So the text compiles only if rustc takes it to mean the same.
pub fn text(tree: &Tree) -> String {
    let nodes: Vec<Node> = tree.root().descendants().collect();
    items_text(tree.root().top(), &|node| nodes.iter().position(|&it| it == node).unwrap())
}

fn items_text<'t>(module: Module<'t>, number: &dyn Fn(Node<'t>) -> usize) -> String {
    let visibility = |is_pub| if is_pub { "pub " } else { "" };
    let line = |item: Item<'t>| match item {
        Item::Module(it) => {
            let items = items_text(it.field0(), number);
            format!("{}mod {} {{\n{items}}}\n", visibility(it.is_pub()), it.name())
        }
        Item::Struct(it) => {
            let field = number(it.into());
            format!("{}struct {} {{ pub f{field}: () }}\n", visibility(it.is_pub()), it.name())
        }
        Item::Use(it) => {
            format!("{}use {} as {};\n", visibility(it.is_pub()), path_text(it.path()), it.name())
        }
        Item::Glob(it) => format!("{}use {}::*;\n", visibility(it.is_pub()), path_text(it.path())),
        Item::Function(it) => {
            let decl = it.path().cast::<Segment>().and_then(|segment| segment.decl());
            let body = decl.map_or(String::new(), |decl| format!("x.f{}", number(decl.into())));
            format!("fn f{}(x: {}) {{ {body} }}\n", number(it.into()), path_text(it.path()))
        }
    };
    module.items().iter().map(line).collect()
}

fn path_text(path: Path<'_>) -> String {
    match path {
        Path::Crate(_) => "crate".to_owned(),
        Path::Own(_) => "self".to_owned(),
        Path::Super(_) => "super".to_owned(),
        Path::Name(it) => it.name().clone(),
        Path::Member(it) => format!("{}::{}", path_text(it.qualifier()), it.name()),
    }
}
