//! What the engine demands of a user's types. The macros name each trait's constant at the user's
//! own token, and the trait words the error. A function with a bound would add the engine's source.
//!
//! A check names nothing but what is here, since a crate may define its own `::core` or `::rag_core`.

use std::fmt::Debug;
use std::hash::Hash;
use std::marker::PhantomData;

pub use crate::api::value::Value;
use crate::attributes::collection::Collection;
use crate::attributes::collection::sink::Contribute;
use crate::attributes::equations::Equations;
use crate::runtime::linked::Linked;
use crate::unchecked::family::Family;

macro_rules! demand {
    ($name:ident $(<$other:ident>)?: [$($bounds:tt)+], $message:literal, $label:literal, $note:literal) => {
        #[diagnostic::on_unimplemented(message = $message, label = $label, note = $note)]
        pub trait $name $(<$other>)? {
            const MET: () = ();
        }

        #[diagnostic::do_not_recommend]
        impl<T: $($bounds)+, $($other)?> $name $(<$other>)? for T {}
    };
}

demand!(
    Shareable: [Send + Sync],
    "`{Self}` cannot be kept in a tree, which threads may share",
    "not `Send` and `Sync`",
    "use `Arc` in place of `Rc`, and no `Cell` or `RefCell`"
);
demand!(
    Hashable: [Hash],
    "the argument type `{Self}` cannot be hashed",
    "not `Hash`",
    "arguments tell one call of an attribute from another: add `#[derive(Hash)]`, or pass a float as `to_bits()`"
);
demand!(
    Key: [Hash + Eq + Clone + Send + Sync],
    "the argument type `{Self}` cannot be hashed and kept",
    "must be `Hash`, `Eq`, `Clone`, `Send` and `Sync`",
    "values are cached by their arguments: add `#[derive(Clone, PartialEq, Eq, Hash)]`, or pass a float as `to_bits()`"
);
demand!(
    Comparable: [PartialEq],
    "the circular value `{Self}` cannot be compared",
    "not `PartialEq`",
    "iteration stops once a round changes nothing: add `#[derive(PartialEq)]`"
);
demand!(
    KeyedTable<K>: [super::tables::Map<Key = K>],
    "`{Self}` cannot be compared by keys of `{K}`",
    "read by an attribute that is `by_key`",
    "the table is a `HashMap` or an `IndexMap` with `Eq` values, whose keys have the argument's type"
);
demand!(
    Item: [Clone],
    "the collection's item `{Self}` cannot be cloned",
    "not `Clone`",
    "one item may go to several targets: add `#[derive(Clone)]`"
);
demand!(
    Empty: [Default],
    "the collection `{Self}` has no empty value",
    "not `Default`",
    "a collection's type is `Default` and `Extend`, as `Vec` and `BTreeSet` are"
);
demand!(
    Container<I>: [Extend<I>],
    "`{Self}` cannot collect items of `{I}`",
    "not `Extend<{I}>`",
    "a collection's type is `Default` and `Extend`, as `Vec` and `BTreeSet` are"
);
// `Sized` too, as its stand-in is: else the two could meet different impls of one trait.
demand!(
    Cacheable: [Value],
    "`{Self}` cannot be cached, since it may borrow from the tree",
    "not known to hold only handles and owned values",
    "add `#[derive(rag_core::Value)]` to a type of your own, spell out a type alias, or collect a `List` into a `Vec`"
);
// A stand-in for a handle has these traits, and must not meet an impl that the real type misses.
demand!(
    LikeHandle: [Copy + Eq + Hash + Debug],
    "`{Self}` is named like a group, but is another type",
    "not a handle",
    "import it under another name"
);
// The macros know a node type by its name alone, and another AST may have one of that name.
demand!(
    ShapedAs<Shape>: [Unboxed<Shape = Shape>],
    "`{Self}` is named like `{Shape}` of this AST, but is another type",
    "not of this AST",
    "a tree holds the plain node types of one `#[ast]` module"
);
// Kinds are linked by number, so an aspect of another AST must not get through.
demand!(
    SameRoot<Root>: [Unboxed<Shape = Root>],
    "this aspect is written for another AST",
    "its root is `{Self}`, not `{Root}`",
    "an aspect's AST is the first argument of its `#[aspect(…)]`"
);

/// What is known of a stand-in for a type that is [`LikeHandle`].
pub trait StandIn: Copy + Eq + Hash + Debug {}

/// Is a subtype of another where its parameter is.
pub struct Variance<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Variance<T> {
    pub const OF: Self = Variance(PhantomData);
}

/// Is a subtype of no other.
pub struct Exactly<T: ?Sized>(PhantomData<*mut T>);

impl<T: ?Sized> Exactly<T> {
    pub const OF: Self = Exactly(PhantomData);

    pub fn of(_: *mut T) -> Self {
        Self::OF
    }
}

/// rustc words this error itself, as it does all that are about lifetimes.
pub trait Owned {
    const MET: () = ();
}

impl<T: ?Sized + 'static> Owned for T {}

/// A field of a derived `Value`, and the same type with stand-ins for its holders. The field is a
/// `Value` itself, or else the rest is owned: an inherent constant comes before a trait's.
pub struct Field<T: ?Sized, Rest: ?Sized>(PhantomData<T>, PhantomData<Rest>);

impl<T: ?Sized + Value, Rest: ?Sized> Field<T, Rest> {
    pub const BORROWS_NOTHING: () = ();
}

pub trait OwnedField {
    const BORROWS_NOTHING: () = ();
}

impl<T: ?Sized, Rest: ?Sized + 'static> OwnedField for Field<T, Rest> {}

/// The handle of a group that an aspect declares, for the AST with this root.
///
/// # Safety
///
/// `KINDS` lists the kinds that the handle admits, in order.
#[allow(unsafe_code, reason = "a promise about types, with no unsafe operation")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is named like a group of this AST, but is another type",
    label = "not that group",
    note = "import it under another name"
)]
pub unsafe trait Group<Root> {
    const KINDS: &'static [u16];
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is named like another group, which has other members",
    label = "the macros take it for that other group",
    note = "they find a group by its name and its aspect's name: rename one of the two"
)]
pub trait SameGroup<const HAS_SAME_KINDS: bool> {
    const MET: () = ();
}

#[diagnostic::do_not_recommend]
impl<T> SameGroup<true> for T {}

pub const fn same_kinds(one: &[u16], other: &[u16]) -> bool {
    let mut index = 0;
    while index < one.len() && index < other.len() && one[index] == other[index] {
        index += 1;
    }
    index == one.len() && index == other.len()
}

/// In place of a handle for a node that it does not admit.
#[cold]
#[inline(never)]
pub fn wrong_kind() -> ! {
    unreachable!("the macros have checked each group's kinds")
}

/// A node type whose fields can be moved into the tree.
#[diagnostic::on_unimplemented(
    message = "the node type `{Self}` cannot implement `Drop`, since a tree takes its fields apart",
    label = "implements `Drop`",
    note = "give the `Drop` to the type of a data field; a tree frees its nodes without recursion"
)]
pub trait ComesApart<const IS_HELD_TOGETHER: bool> {
    const MET: () = ();
}

#[diagnostic::do_not_recommend]
impl<T> ComesApart<false> for T {}

/// Passes an equation's value on. Left to a plain mismatch, rustc would suggest a conversion.
#[diagnostic::on_unimplemented(
    message = "this equation returns `{Self}`, but its attribute is declared with `{Declared}`",
    label = "expected `{Declared}`"
)]
pub trait Returns<Declared> {
    fn returned(self) -> Declared;
}

#[diagnostic::do_not_recommend]
impl<T> Returns<T> for T {
    #[inline]
    fn returned(self) -> T {
        self
    }
}

/// Passes an argument on. A plain mismatch would take the equation to be right.
#[diagnostic::on_unimplemented(
    message = "this equation takes `{Taken}`, but its attribute is declared with `{Self}`",
    label = "expected `{Self}`"
)]
pub trait Passes<Taken> {
    fn passed(self) -> Taken;
}

#[diagnostic::do_not_recommend]
impl<T> Passes<T> for T {
    #[inline]
    fn passed(self) -> T {
        self
    }
}

/// Passes on what a contribution returns, as the `previous` of its refinement.
#[diagnostic::on_unimplemented(
    message = "this refinement returns `{Taken}`, but the contribution that it refines returns `{Self}`",
    label = "expected `{Self}`, or a `Vec` of the collection's items"
)]
pub trait Refined<Taken> {
    fn refined(self) -> Taken;
}

#[diagnostic::do_not_recommend]
impl<T: Passes<Taken>, Taken> Refined<Taken> for T {
    #[inline]
    fn refined(self) -> Taken {
        self.passed()
    }
}

/// With only one impl of [`Passes`], rustc would infer `Taken` from it and report a plain mismatch.
pub struct Unnamed<T>(T);

#[diagnostic::do_not_recommend]
impl<T> Passes<Unnamed<T>> for T {
    fn passed(self) -> Unnamed<T> {
        Unnamed(self)
    }
}

/// Stands in for a collection's own `link` where a demand has failed, to keep further errors away.
pub trait Unlinkable<I: Family> {
    fn link<'a, const IS_CIRCULAR: bool>(
        &'static self,
        _: &'a mut Linked,
        _: &[u16],
        _: Option<&[u16]>,
    ) -> Equations<'a, Contribute<I>> {
        unreachable!("the program does not compile")
    }
}

impl<I: Family, C: Family> Unlinkable<I> for Collection<I, C> {}

/// A field that the macro has taken for data.
#[diagnostic::on_unimplemented(
    message = "`{Self}` holds nodes under a name from outside the AST module",
    label = "these nodes would not be part of the tree",
    note = "write the node types by their bare names, or move the alias into the module"
)]
pub trait Data<const HOLDS_NODES: bool> {
    const MET: () = ();
}

#[diagnostic::do_not_recommend]
impl<T> Data<false> for T {}

/// A data field's type, which may come from a macro call in the AST module.
#[diagnostic::on_unimplemented(
    message = "`{Self}` comes from a macro call, in which `#[ast]` cannot see nodes",
    label = "any nodes in its fields would not be part of the tree",
    note = "write the type out, or put the whole module in the macro; if the call's types hold no nodes, mark it `#[data]`"
)]
pub trait Seen<const IS_HIDDEN: bool> {
    const MET: () = ();
}

#[diagnostic::do_not_recommend]
impl<T> Seen<false> for T {}

macro_rules! keeps {
    ($($name:ident: $message:literal, $note:literal;)*) => {$(
        /// What the AST can do with its own nodes, it can do with an extension's.
        #[diagnostic::on_unimplemented(message = $message, label = "lacks this trait", note = $note)]
        pub trait $name<const IS_LACKING: bool> {
            const MET: () = ();
        }

        #[diagnostic::do_not_recommend]
        impl<T> $name<false> for T {}
    )*};
}

keeps! {
    KeepsClone: "`{Self}` must be `Clone`, as the enum that it extends is", "add `#[derive(Clone)]`";
    KeepsDebug: "`{Self}` must be `Debug`, as the enum that it extends is", "add `#[derive(Debug)]`";
    KeepsPartialEq: "`{Self}` must be `PartialEq`, as the enum that it extends is", "add `#[derive(PartialEq)]`";
    KeepsEq: "`{Self}` must be `Eq`, as the enum that it extends is", "add `#[derive(Eq)]`";
    KeepsHash: "`{Self}` must be `Hash`, as the enum that it extends is", "add `#[derive(Hash)]`";
    KeepsCopies: "`{Self}` must be `Clone`, as all data of the AST that this module extends is", "`to_ast` copies each data field";
    KeepsMoves: "`{Self}` must be `From<Range<usize>>`, as all spans of the AST that this module extends are", "`move_spans` makes spans that way";
}

/// A plain type without its boxes.
pub trait Unboxed {
    type Shape;
}

impl<T: Unboxed> Unboxed for Box<T> {
    type Shape = T::Shape;
}

impl<T: Unboxed> Unboxed for Option<T> {
    type Shape = Option<T::Shape>;
}

impl<T: Unboxed> Unboxed for Vec<T> {
    type Shape = Vec<T::Shape>;
}
