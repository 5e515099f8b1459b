include!("../ast.rs");

// As a `Value`, this would hide an invariant type behind a covariant one.
pub trait Shown: rag_core::Value + Send + Sync {}
pub struct Hiding<'t>(Box<dyn Shown + 't>);

#[rag_core::aspect(ast)]
mod values {
    pub trait Lend {
        type Lent;
    }
    impl<T> Lend for T {
        type Lent = ();
    }
    impl<'t> Lend for [Expr<'t>] {
        type Lent = &'t str;
    }
    pub type Lent<T> = <T as Lend>::Lent;
    pub type Slice<'t> = [Expr<'t>];

    impl Expr::Var {
        #[syn]
        fn text(self) -> Lent<Slice<'_>> {
            self.name().as_str()
        }
    }
}

fn main() {}
