//! Random edits through the typed API. New subtrees are copies of other parts of the program.

use fastrand::Rng;
use rag_core::{Place, Syntax};
use spl::ast::{self, Mode, Operator};
use spl::language::*;
use spl::{Name, Span};

/// Makes one edit, unless the program has nothing of the kind that is drawn.
pub fn edit(tree: &mut Tree, rng: &mut Rng) -> Option<()> {
    let program = tree.root();
    let nodes: Vec<Node<'_>> = program.descendants().collect();
    macro_rules! any {
        ($handle:ty) => {
            rng.choice(nodes.iter().filter_map(|node| node.cast::<$handle>()).collect::<Vec<_>>())?
        };
    }
    macro_rules! set {
        ($place:expr, $value:expr) => {{
            let place = $place;
            let value = $value;
            tree.set(place, value).unwrap()
        }};
    }
    let name = if rng.u8(..8) == 0 { Name::new("int") } else { any!(Decl<'_>).name() };
    match rng.u8(..13) {
        0 => {
            let old = any!(Stmt<'_>).id();
            let new = any!(Stmt<'_>).to_ast();
            tree.replace(old, new).unwrap();
        }
        1 => {
            let old = any!(variant::Expr::Int<'_>).id();
            let new = any!(Expr<'_>).to_ast();
            tree.replace(old, new).unwrap();
        }
        2 => set!(any!(variant::Expr::Var<'_>).places().name, name),
        3 => set!(any!(variant::Global::Proc<'_>).places().name, name),
        4 => set!(any!(variant::Global::Type<'_>).places().ty, named(name)),
        5 => set!(any!(Variable<'_>).places().ty, named(name)),
        6 => {
            let procedure = any!(variant::Global::Proc<'_>);
            let parameter = rng.choice(procedure.params())?;
            set!(parameter.places().mode, if rng.bool() { Mode::Ref } else { Mode::Val });
        }
        7 => set!(any!(variant::Type::Array<'_>).places().length, 1 << rng.u32(..30)),
        8 => set!(any!(variant::Expr::Arithmetic<'_>).places().op, Operator::Div),
        9 => {
            let otherwise = Some(Box::new(any!(Stmt<'_>).to_ast())).filter(|_| rng.bool());
            set!(any!(variant::Stmt::If<'_>).places().otherwise, otherwise);
        }
        10 => {
            let list = program.places().globals;
            let len = program.globals().len();
            let item = any!(Global<'_>).to_ast();
            insert_or_remove(tree, list, len, item, rng);
        }
        11 => {
            let procedure = any!(variant::Global::Proc<'_>);
            let list = procedure.places().body;
            let len = procedure.body().len();
            let item = any!(Stmt<'_>).to_ast();
            insert_or_remove(tree, list, len, item, rng);
        }
        _ => {
            let procedure = any!(variant::Global::Proc<'_>);
            let list = procedure.places().locals;
            let len = procedure.locals().len();
            let item = ast::Variable { mode: Mode::Var, name, ..any!(Variable<'_>).to_ast() };
            insert_or_remove(tree, list, len, item, rng);
        }
    }
    Some(())
}

fn named(name: Name) -> ast::Type {
    ast::Type::Named { name, span: Span::default() }
}

fn insert_or_remove<T: Syntax>(
    tree: &mut Tree,
    list: Place<Vec<T>>,
    len: usize,
    item: T,
    rng: &mut Rng,
) {
    if len > 0 && rng.bool() {
        tree.remove(list, rng.usize(..len)).unwrap();
    } else {
        tree.insert(list, rng.usize(..=len), item).unwrap();
    }
}
