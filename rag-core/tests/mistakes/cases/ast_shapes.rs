type Operands = Vec<ast::Expr>;
type Entries = std::collections::BTreeMap<String, Vec<(u8, ast::Expr)>>;

#[rag_core::ast]
mod ast {
    use std::collections::HashMap;
    use std::rc::Rc;
    use std::sync::Arc;

    pub enum Expr {
        Record { fields: HashMap<String, Expr> },
        Match { arms: Vec<(i64, Expr)> },
        Shared(Arc<Expr>),
        Pair(Box<[Expr; 2]>),
        Maybe(Option<Option<Box<Expr>>>),
        Call { operands: super::Operands },
        Table { entries: super::Entries },
        Line { #[span] line: u32 },
    }

    pub struct Text {
        pub text: Rc<str>,
    }

    #[data]
    pub struct Label {
        pub target: Box<Expr>,
    }

    pub struct Located<T> {
        pub item: T,
    }
}

fn main() {}
