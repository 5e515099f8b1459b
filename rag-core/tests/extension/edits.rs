//! Edits to new kinds, and the law that an edited tree equals a fresh one.

use fastrand::Rng;
use rag_core::{Language, Options};

use crate::sugar::both::*;
use crate::sugar::{ast, both, desugared};
use crate::support::*;

#[test]
fn typed_edits_reach_new_kinds_and_their_fields() {
    for options in both_modes() {
        let mut tree =
            Tree::with_options(program([each('i', number(1), [print(var('j'))])]), options);
        assert_eq!(*tree.root().errors(), ["no j"]);
        let each: Each<'_> = first(tree.root());
        let id = each.id();
        let places = each.places();
        tree.set(places.name, 'j').unwrap();
        assert!(tree.root().errors().is_empty());
        tree.set(places.limit, not(number(1))).unwrap();
        tree.insert(places.body, 0, once([print(var('i'))])).unwrap();
        assert_eq!(*tree.root().errors(), ["1 is no truth", "no i"]);
        tree.remove(places.body, 1).unwrap();
        assert_eq!(tree.get(id).unwrap().text(), "each j<!1 {loop {i;break;}}");
        tree.replace(id, stop()).unwrap();
        assert_eq!(*tree.root().errors(), ["stray break"]);
    }
}

#[test]
fn an_update_keeps_new_kinds_and_the_values_of_other_regions() {
    let counted =
        |name, used| each(name, number(1), [(); 20].map(|()| once([print(twice(var(used)))])));
    let written = |used| {
        program(
            [('i', used), ('j', 'j'), ('k', 'k'), ('l', 'l'), ('m', 'm')]
                .map(|it| counted(it.0, it.1)),
        )
    };
    let mut tree = Tree::with_options(written('i'), Options::new().tracking(true));
    assert!(tree.root().errors().is_empty());
    let before = tree.evaluations().unwrap();
    let twice = first::<Twice<'_>>(tree.root()).id();
    tree.update(written('x'));
    assert_eq!(tree.root().errors().len(), 20);
    assert!(tree.evaluations().unwrap() - before < before / 3);
    assert_eq!(tree.get(twice).unwrap().text(), "(x+x)");
}

fn random_expr(rng: &mut Rng, depth: u32) -> ast::Expr {
    match rng.u32(..if depth == 0 { 3 } else { 7 }) {
        0 => number(rng.i64(0..3)),
        1 => var(rng.char('a'..='c')),
        2 => truth(),
        3 => add(random_expr(rng, depth - 1), random_expr(rng, depth - 1)),
        sort => [not, twice, parens][sort as usize - 4](random_expr(rng, depth - 1)),
    }
}

fn random_stmt(rng: &mut Rng, depth: u32) -> ast::Stmt {
    let body = |rng: &mut Rng| [(); 2].map(|()| random_stmt(rng, depth - 1));
    match rng.u32(..if depth == 0 { 3 } else { 9 }) {
        0 => stop(),
        1 => print(random_expr(rng, 2)),
        2 => assign(rng.char('a'..='c'), random_expr(rng, 1)),
        3 => each(rng.char('a'..='c'), random_expr(rng, 0), body(rng)),
        4 => parted(body(rng), rng.bool().then(stop)),
        sort => [repeat, once, nested, forever][sort as usize - 5](body(rng)),
    }
}

/// The errors, and what each statement and expression says.
fn answers(root: Program<'_>) -> (Vec<String>, Vec<(String, usize)>) {
    let code = root.descendants().filter_map(|node| node.cast::<Code<'_>>());
    (root.errors().clone(), code.map(|it| (it.text().clone(), it.loops())).collect())
}

/// Edits that stay alike in a tree and in a plain copy of what is written.
fn edited_trees_equal_fresh_ones<L>()
where
    L: for<'t> Language<Ast = ast::Program, Root<'t> = Program<'t>>,
{
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let mut plain = program([(); 3].map(|()| random_stmt(rng, 3)));
        let mut tree =
            rag_core::Tree::<L>::with_options(plain.clone(), Options::new().tracking(true));
        for step in 0..12 {
            let fresh = rag_core::Tree::<L>::new(plain.clone());
            assert_eq!(answers(tree.root()), answers(fresh.root()), "seed {seed}, step {step}");
            let body = &mut plain.procs[0].body;
            let index = rng.usize(..body.len());
            body[index] = mutated(rng, &body[index]);
            if rng.u32(..4) > 0 {
                tree.update(plain.clone());
            } else {
                let old = first::<Proc<'_>>(tree.root()).as_written().body.get(index).unwrap().id();
                tree.replace(old, body[index].clone()).unwrap();
            }
        }
    }
}

/// Changes one statement somewhere below.
fn mutated(rng: &mut Rng, stmt: &ast::Stmt) -> ast::Stmt {
    let changed = |rng: &mut Rng, body: &[ast::Stmt]| {
        let (mut body, index) = (body.to_vec(), rng.usize(..=body.len()));
        match rng.u32(..5) {
            _ if index == body.len() => body.insert(0, random_stmt(rng, 1)),
            0 => drop(body.remove(index)),
            _ => body[index] = mutated(rng, &body[index]),
        }
        body
    };
    let added = match stmt {
        ast::Stmt::Loop { body } => return ast::Stmt::Loop { body: changed(rng, body) },
        ast::Stmt::Extension(added) if rng.u32(..8) > 0 => added,
        _ => return random_stmt(rng, 2),
    };
    match (added.downcast_ref(), added.downcast_ref::<ast::Each>(), added.downcast_ref()) {
        (Some(ast::Sugar::Once { body }), ..) => {
            ast::Sugar::Once { body: changed(rng, body) }.into()
        }
        (Some(ast::Sugar::Nested { body }), ..) => {
            ast::Sugar::Nested { body: changed(rng, body) }.into()
        }
        (Some(ast::Sugar::Parted { parts, .. }), ..) => {
            let parts = vec![ast::Part { body: changed(rng, &parts[1].body) }, parts[0].clone()];
            ast::Sugar::Parted { parts, note: None }.into()
        }
        (_, Some(each), _) => ast::Each { body: changed(rng, &each.body), ..each.clone() }.into(),
        (.., Some(ast::Forever(body))) => ast::Forever(changed(rng, body)).into(),
        _ => unreachable!("these are all new statements"),
    }
}

#[test]
fn edits_keep_the_law_under_forwarding() {
    edited_trees_equal_fresh_ones::<both::Language>();
}

#[test]
fn edits_keep_the_law_under_desugaring() {
    edited_trees_equal_fresh_ones::<desugared::Language>();
}

/// A copy has no shared nodes, so it is a second opinion on what they inherit.
#[test]
fn shared_nodes_inherit_what_copies_would() {
    let loops = |root: Program<'_>| {
        let stmts = root.descendants().filter_map(|node| node.cast::<Stmt<'_>>());
        Vec::from_iter(stmts.map(|it| (it.kind(), it.loops())))
    };
    for seed in 0..50 {
        let tree = desugared::Tree::new(program([random_stmt(&mut Rng::with_seed(seed), 4)]));
        assert_eq!(
            loops(tree.root()),
            loops(Tree::new(tree.root().to_ast()).root()),
            "seed {seed}"
        );
    }
}
