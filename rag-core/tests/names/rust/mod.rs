//! Rust's modules, against rustc and under edits.

mod names;
mod programs;
mod rustc;

use fastrand::Rng;
use rag_core::{AstHandle, FieldsHandle, Handle, Options};

use self::names::ast::{self, Mistake};
use self::names::language::*;
use self::programs::{item, member, random_crate, text};

/// For each path, the positions of its candidates; and then the errors.
fn findings(tree: &Tree, rng: &mut Rng) -> (Vec<Vec<usize>>, Vec<(usize, Mistake)>) {
    let nodes: Vec<Node> = tree.root().descendants().collect();
    let number = |node: Node| nodes.iter().position(|&it| it == node).unwrap();
    let segments: Vec<Segment> = nodes.iter().filter_map(Handle::cast).collect();
    for segment in rng.choose_multiple(&segments, 5) {
        segment.decl();
    }
    let candidates =
        |it: &Segment| it.candidates().iter().map(|&decl| number(decl.into())).collect();
    let errors = tree.root().errors().iter().map(|&(node, mistake)| (number(node), mistake));
    (segments.iter().map(candidates).collect(), errors.collect())
}

#[test]
fn names_mean_the_same_after_any_edits_and_reads() {
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let mut tree = Tree::with_options(random_crate(&mut rng), Options::new().tracking(true));
        for _ in 0..8 {
            let fresh = Tree::new(tree.root().to_ast());
            assert_eq!(findings(&tree, &mut rng), findings(&fresh, &mut rng), "{}", text(&fresh));
            let modules: Vec<Module> =
                tree.root().descendants().filter_map(|it| it.cast()).collect();
            let module = rng.choice(modules).unwrap();
            let items = module.places().items;
            let length = module.items().len();
            if length > 0 && rng.bool() {
                tree.remove(items, rng.usize(..length)).unwrap();
            } else {
                tree.insert(items, rng.usize(..=length), item(&mut rng)).unwrap();
            }
        }
    }
}

/// Each module imports all of the next, and names a struct of the first.
fn ring(modules: usize, names: usize) -> ast::Crate {
    let module = |number: usize| {
        let next = member(ast::Path::Crate, format!("m{}", (number + 1) % modules));
        let mut items = vec![ast::Item::Glob { path: next, is_pub: true }];
        for name in (0..names).map(|name| format!("S{name}")) {
            items.extend(
                (number == 0).then(|| ast::Item::Struct { name: name.clone(), is_pub: true }),
            );
            items.push(ast::Item::Function { path: ast::Path::Name { name } });
        }
        ast::Item::Module(ast::Module { name: format!("m{number}"), is_pub: true, items })
    };
    let items = (0..modules).map(module).collect();
    ast::Crate { top: ast::Module { name: "top".to_owned(), is_pub: true, items } }
}

#[test]
fn an_edit_to_the_exports_looks_only_the_changed_names_up_again() {
    let cost = |names| {
        let mut tree = Tree::with_options(ring(20, names), Options::new().tracking(true));
        assert_eq!(tree.root().errors(), &[]);
        let first = tree.root().top().items().first().unwrap().children().next().unwrap();
        let export = first.descendants().find_map(|it| it.cast::<variant::Item::Struct>()).unwrap();
        tree.set(export.places().name, "Other".to_owned()).unwrap();
        let before = tree.evaluations().unwrap();
        assert_eq!(tree.root().errors().len(), 20);
        tree.evaluations().unwrap() - before
    };
    // Ten times the names lengthen only the lists whose errors are joined.
    let few = cost(10);
    let many = cost(100);
    assert!(many < few + few / 2, "{few} and {many} evaluations");
}
