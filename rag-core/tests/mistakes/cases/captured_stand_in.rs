//! With a stand-in for both arguments of `Picked`, it would hold no borrow.

#[rag_core::ast]
mod ast {
    pub struct Doc {
        pub text: String,
    }
}

pub struct __AnyTypeInPlaceOfHandle0;

pub trait Pick<Other> {
    type Out;
}

impl<T> Pick<T> for T {
    type Out = ();
}

impl<'a> Pick<ast::node::Doc<'a>> for __AnyTypeInPlaceOfHandle0 {
    type Out = &'a str;
}

pub type Picked<One, Other> = <One as Pick<Other>>::Out;

#[rag_core::aspect(ast)]
mod names {
    use crate::{__AnyTypeInPlaceOfHandle0, Picked};

    impl Doc {
        #[syn]
        fn held(self) -> Vec<Picked<__AnyTypeInPlaceOfHandle0, Doc>> {
            vec![self.text().as_str()]
        }
    }
}

fn main() {}
