include!("../ast.rs");

impl<'t> rag_core::AstHandle<'t> for ast::node::Node<'t> {
    type Ast = ast::Program;
    type Whole = ast::node::Program<'t>;
}

fn forge(number: ast::node::variant::Expr::Number<'_>) -> ast::node::Program<'_> {
    ast::node::Program { __node: number.__node }
}

fn convert<'t, A: rag_core::Handle<'t>, B: rag_core::Handle<'t>>(handle: A) -> B {
    B::from_raw(handle.unlock(Default::default()))
}

fn main() {}
