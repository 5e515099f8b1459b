//! `FOR` loops within `FOR` loops, which level 2 of the example `oberon0` translates into level 1.

use oberon_l2::ast;

use self::language::*;

rag_core::language!(mod language = oberon_l2::language + oberon_l2::desugaring);

/// A valid module, whose innermost loop alone has a statement of its own.
pub(crate) fn nested_loops(loops: usize) -> ast::Program {
    let mention = |name: &str| ast::Use { name: name.into(), span: 0..0 };
    let counter = || ast::Expr::Name { id: mention("i"), span: 0..0 };
    let int = |literal| ast::Expr::Int { literal, span: 0..0 };
    let innermost = ast::Stmt::Assign { target: counter(), value: int(0) };
    let outermost = (0..loops).fold(innermost, |inner, _| {
        let body = vec![inner];
        ast::For { counter: counter(), from: int(1), to: int(9), step: None, body }.into()
    });
    let integer = ast::Type::Named { id: mention("INTEGER"), span: 0..0 };
    let decls = vec![ast::Decl::Var { defs: vec!["i".into()], of: integer }];
    let block = ast::Block { decls, stmts: vec![outermost] };
    ast::Program { module: ast::Module { def: "M".into(), block, end: mention("M") } }
}

/// The module as a tree of level 1, after all loops are translated and checked.
pub(crate) fn desugared(program: ast::Program, loops: usize) -> oberon_l1::language::Tree {
    let tree = Tree::new(program);
    assert!(tree.root().errors().is_empty());
    let core = oberon_l1::language::Tree::new(tree.root().to_ast());
    assert_eq!(core.root().descendants().filter_map(|it| it.cast::<While<'_>>()).count(), loops);
    core
}
