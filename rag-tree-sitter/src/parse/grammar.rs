//! What a generated module tells the parser.
#![allow(missing_docs, reason = "only `Grammar` is public, and its items are hidden")]

use rag_core::{Handle, Language, NodeId, Syntax, Tree};

use super::list::List;
use super::reader::{Frame, Reader};

/// The plain root of a generated module, which stands for its grammar.
///
/// Only generated code implements this trait.
pub trait Grammar: Read<Self> + Syntax + rag_core::MovableSpans {
    /// The root's handle.
    type Root<'t>: Handle<'t>;
    #[doc(hidden)]
    type Node<'t>: Handle<'t, Node = Self::Node<'t>>;
    #[doc(hidden)]
    type Fragment: Read<Self>;
    #[doc(hidden)]
    type SyntaxError;
    #[doc(hidden)]
    const FINGERPRINT: u64;
    /// A field's number is its index plus 1.
    #[doc(hidden)]
    const FIELDS: &'static [&'static str];
    /// The unnamed tokens come first.
    #[doc(hidden)]
    const KINDS: &'static [Kind];
    #[doc(hidden)]
    const ROOT: u16;
    /// What a syntax error holds: any named node.
    #[doc(hidden)]
    const FRAGMENTS: &'static [Slot];

    #[doc(hidden)]
    fn syntax_error(
        missing: Option<&'static str>,
        fragments: Vec<Self::Fragment>,
        frame: Frame<Self>,
    ) -> Self::SyntaxError;
    #[doc(hidden)]
    fn complete_root(&mut self, error: Option<Self::SyntaxError>, length: usize);
    #[doc(hidden)]
    fn id(root: Self::Root<'_>) -> NodeId<Self::Root<'static>>;
    #[doc(hidden)]
    fn get<'t, L: Language>(
        tree: &'t Tree<L>,
        id: NodeId<Self::Root<'static>>,
    ) -> Option<Self::Root<'t>>;
    #[doc(hidden)]
    fn update<L: Language>(self, tree: &mut Tree<L>, id: NodeId<Self::Root<'static>>) -> bool;
    #[doc(hidden)]
    fn narrow<'t>(node: Self::Node<'t>) -> Option<Self::Root<'t>>;
    #[doc(hidden)]
    fn widen<'t>(root: Self::Root<'t>) -> Self::Node<'t>;
    /// It is not generic, so the code that edits each list is compiled with the AST.
    #[doc(hidden)]
    fn list(node: Self::Node<'_>, field: u16) -> Option<List<Self>>;
}

#[derive(Debug)]
pub struct Kind {
    pub name: &'static str,
    pub is_named: bool,
    /// Whether `node-types.json` lists it among the children of any kind.
    pub has_parent: bool,
    /// Whether it is one of `Generator::extras`.
    pub is_kept_extra: bool,
    /// Whether it is one of `Generator::leaves`.
    pub is_opaque: bool,
    /// The fields of its struct, but for the extras.
    pub slots: &'static [Slot],
}

#[derive(Debug)]
pub struct Slot {
    pub field: u16,
    pub is_list: bool,
    /// A bit for each kind that `node-types.json` lists here. The field's type may hold more.
    pub kinds: &'static [u64],
}

impl Slot {
    #[inline]
    pub(super) fn admits(&self, kind: u16) -> bool {
        self.kinds.get(usize::from(kind / 64)).is_some_and(|word| word >> (kind % 64) & 1 == 1)
    }
}

/// A type that is built from the node under a reader's cursor, which is of one of its kinds.
pub trait Read<G: Grammar>: Sized {
    fn read(reader: &mut Reader<'_, G>) -> Self;
}

impl<G: Grammar, T: Read<G>> Read<G> for Box<T> {
    fn read(reader: &mut Reader<'_, G>) -> Self {
        Box::new(T::read(reader))
    }
}

pub trait Token: Copy + 'static {
    const ALL: &'static [Self];
    /// Its index in `ALL`, which is its kind.
    fn number(self) -> usize;
}
