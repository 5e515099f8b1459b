//! What the engine demands of a user's types. The macros name each function at the user's own
//! token, and the traits word the error.

use std::hash::Hash;

macro_rules! demand {
    ($function:ident, $name:ident: [$($bounds:tt)+], $message:literal, $label:literal, $note:literal) => {
        #[diagnostic::on_unimplemented(message = $message, label = $label, note = $note)]
        pub trait $name {}

        #[diagnostic::do_not_recommend]
        impl<T: $($bounds)+> $name for T {}

        pub fn $function<T: $name>() {}
    };
}

demand!(
    hashable, Hashable: [Hash],
    "the argument type `{Self}` cannot be hashed",
    "not `Hash`",
    "arguments tell one call of an attribute from another: add `#[derive(Hash)]`, or pass a float as `to_bits()`"
);
demand!(
    key, Key: [Hash + Eq + Clone + Send + Sync],
    "the argument type `{Self}` cannot be hashed and kept",
    "must be `Hash`, `Eq`, `Clone`, `Send` and `Sync`",
    "values are cached by their arguments: add `#[derive(Clone, PartialEq, Eq, Hash)]`, or pass a float as `to_bits()`"
);
demand!(
    comparable, Comparable: [PartialEq],
    "the circular value `{Self}` cannot be compared",
    "not `PartialEq`",
    "iteration stops once a round changes nothing: add `#[derive(PartialEq)]`"
);
demand!(
    shareable, Shareable: [Send + Sync],
    "`{Self}` cannot be kept in a tree, which threads may share",
    "not `Send` and `Sync`",
    "use `Arc` in place of `Rc`, and no `Cell` or `RefCell`"
);

pub fn cacheable<T: crate::Value>() {}
