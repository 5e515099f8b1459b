//! A node of any kind: what every handle is made of.

use std::fmt;

use super::observer;
use super::store::Store;
use crate::base::error::{Error, ErrorKind, Step};
use crate::base::id::Id;
use crate::base::stack;
use crate::schema::declaration::Declaration;
use crate::unchecked::owner::{Lent, Owner};

/// A tree's address and an id. Any pair is harmless: one that names no node leads to an error.
#[derive(Clone, Copy)]
pub struct Raw<'t> {
    store: Lent<'t, Store>,
    pub(crate) id: Id,
}

/// A [`Raw`] in 12 bytes, so that an enum of them takes 16.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Slim<'t> {
    store: Lent<'t, Store>,
    id: Id,
}

impl<'t> Raw<'t> {
    #[inline]
    pub(crate) fn new(owner: &'t Owner<Store>, id: Id) -> Self {
        Raw { store: owner.lend(), id }
    }

    #[inline]
    pub(crate) fn store(self) -> &'t Store {
        self.store.get()
    }

    /// Another node of the same tree.
    #[inline]
    pub fn to(self, id: Id) -> Raw<'t> {
        Raw { id, ..self }
    }

    /// Tells the tree from all others that exist now.
    #[inline]
    pub(crate) fn tree(self) -> usize {
        self.store.address()
    }

    #[inline]
    pub fn slim(self) -> Slim<'t> {
        Slim { store: self.store, id: self.id }
    }

    /// The kind, where the grammar is known at compile time.
    #[inline]
    pub fn kind_in(self, kind_bits: u32) -> usize {
        self.id.kind(kind_bits)
    }

    #[inline]
    pub(crate) fn kind(self) -> usize {
        self.id.kind(self.store().kind_bits)
    }

    /// Whether an attribute's default is its only equation here. `name_hash` is the attribute's
    /// [`name_hash`](super::linked::name_hash). If so it may be called by name, and so be inlined.
    #[inline]
    pub fn has_only_default(self, name_hash: usize) -> bool {
        !self.store().dispatched.contains(name_hash)
    }

    /// Whether an uncached attribute may call its default with no more ado.
    #[inline]
    pub fn runs_default(self, name_hash: usize) -> bool {
        self.has_only_default(name_hash) && stack::is_direct_uncached()
    }

    /// Whether this node's `cheap` attributes are cached, for the sake of the running equation.
    #[inline]
    pub fn caches_cheap(self, kind_bits: u32) -> bool {
        self.is_tracked() && {
            std::hint::cold_path();
            !self.is_covered_in(kind_bits)
        }
    }

    #[inline]
    pub(crate) fn is_tracked(self) -> bool {
        self.store().tracker.is_some()
    }

    /// The id under which `other` may be stored in this node's tree.
    #[inline]
    pub(crate) fn own(self, other: Raw<'_>) -> Id {
        #[cold]
        fn foreign(node: Raw<'_>) -> ! {
            Error::new(ErrorKind::ForeignNode, format!("{node:?} belongs to another tree")).raise()
        }
        if self.tree() != other.tree() {
            foreign(other);
        }
        other.id
    }

    /// How an error names this attribute of this node.
    pub(crate) fn step(self, declaration: &Declaration) -> Step {
        if !declaration.is_rewrite() {
            return self.named_step(declaration.name);
        }
        let rules = self.store().language.rules[self.kind()].iter().map(|rule| rule.name);
        self.named_step(rules.collect::<Vec<_>>().join("` or `"))
    }

    pub(crate) fn named_step(self, attribute: impl Into<String>) -> Step {
        let range = self.store().nodes.range(self.id).map(|(_, range)| range);
        Step { attribute: attribute.into(), node: format!("{self:?}"), range }
    }

    /// How an error names this attribute of a node that may be of another [`tree`](Raw::tree).
    pub(super) fn step_in(self, tree: usize, node: Id, declaration: &Declaration) -> Step {
        if tree == self.tree() {
            return self.to(node).step(declaration);
        }
        let node = "a node of another tree".to_owned();
        Step { attribute: declaration.name.to_owned(), node, range: None }
    }

    #[cold]
    pub(crate) fn removed(self) -> Error {
        Error::new(ErrorKind::RemovedNode, format!("{self:?} has been removed from its tree"))
    }
}

impl<'t> Slim<'t> {
    #[inline]
    pub fn raw(self) -> Raw<'t> {
        Raw { store: self.store, id: self.id }
    }
}

impl PartialEq for Raw<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.tree() == other.tree()
    }
}

impl Eq for Raw<'_> {}

impl std::hash::Hash for Raw<'_> {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Debug for Raw<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nodes = &self.store().nodes;
        let name = format!("{}#{}", nodes.kind_info(self.id).name, nodes.row(self.id));
        observer::write_name(*self, &name, f)
    }
}
