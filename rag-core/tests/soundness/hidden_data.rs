//! Data whose spelling hides from the macros that threads cannot share it.

use std::marker::PhantomData;
use std::rc::Rc;

// The macros take `Self<>` for no node, and the name that they put in its place for one.
#[rag_core::ast]
#[rustfmt::skip]
mod counted {
    pub(crate) struct Leaf(pub(crate) Option<std::rc::Rc<Self<>>>);
}

#[rag_core::ast]
#[rustfmt::skip]
mod marked {
    pub(crate) struct Leaf(pub(crate) std::marker::PhantomData<Self<>>);
}

rag_core::language!(mod unshareable = counted);
rag_core::language!(mod shareable = marked);

#[test]
#[should_panic(expected = "a node's data must be `Send` and `Sync`")]
fn no_tree_takes_data_that_threads_cannot_share() {
    let _ = unshareable::Tree::new(counted::Leaf(Some(Rc::new(counted::Leaf(None)))));
}

#[test]
fn the_same_spelling_is_fine_for_other_data() {
    assert_eq!(shareable::Tree::new(marked::Leaf(PhantomData)).root().field0(), PhantomData);
}
