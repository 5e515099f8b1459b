include!("../ast.rs");

pub struct Outside<'t>(ast::node::Expr<'t>);

#[rag_core::aspect(ast)]
mod values {
    pub struct Underived<'t>(Expr<'t>);

    #[derive(rag_core::Value)]
    pub struct Named<'t>(&'t str);

    pub struct Vouched<'t>(&'t str);
    impl rag_core::Value for Vouched<'_> {}

    #[derive(rag_core::Value)]
    pub struct Wrapper<T>(T);
    pub type Text<'t> = Wrapper<&'t str>;

    pub trait Lend {
        type Lent;
    }
    impl<'t> Lend for Expr<'t> {
        type Lent = &'t str;
    }
    pub type Lent<T> = <T as Lend>::Lent;

    impl Expr::Var {
        #[syn]
        fn text(self) -> &str {
            self.name()
        }

        #[syn]
        fn underived(self) -> Underived {
            Underived(self.into())
        }

        #[syn]
        fn behind_an_alias(self) -> Text<'_> {
            Wrapper(self.name())
        }

        #[syn]
        fn behind_a_trait(self) -> Lent<Expr> {
            self.name()
        }

        #[syn]
        fn without_lifetime(self) -> crate::Outside {
            crate::Outside(self.into())
        }
    }

    impl Program {
        #[syn]
        fn statements(self) -> rag_core::List<'_, Stmt> {
            self.stmts()
        }
    }
}

fn main() {}
