#[rag_core::ast]
mod ast {
    pub struct Program {
        pub stmts: Vec<Stmt>,
    }
    pub enum Stmt {
        Print { value: Expr },
        While { condition: Expr, body: Vec<Stmt> },
    }
    pub enum Expr {
        Number { digits: i64 },
        Var { name: String },
        Add { left: Box<Expr>, right: Box<Expr> },
    }
}
