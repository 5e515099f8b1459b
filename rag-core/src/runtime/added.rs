//! The kinds that a language adds to an open enum, and the members that it adds to an open group.

use std::any::Any;

use super::EQUATIONS;
use super::linked::Linked;
use super::node::Raw;
use crate::nodes::joint::Addition;
use crate::unchecked::grid::ColumnKey;

/// Copies a node into a plain value of the enum that its type extends.
pub type Copier = fn(Raw<'_>) -> Box<dyn Any>;

/// The kinds that later aspects have added to one group, in each language.
pub struct AddedKinds(ColumnKey<bool, EQUATIONS>);

impl AddedKinds {
    #[expect(clippy::new_without_default, reason = "it is for a `static`")]
    pub const fn new() -> Self {
        AddedKinds(ColumnKey::new(1))
    }

    pub fn link(&self, linked: &mut Linked, kinds: &[u16]) {
        linked.equations.admit(&self.0);
        linked.equations.open(&self.0, 0, linked.rules.len(), || false);
        let column = linked.equations.column_mut(&self.0, 0);
        kinds.iter().for_each(|&kind| column[usize::from(kind)] = true);
    }

    #[inline]
    pub fn has(&self, node: Raw<'_>) -> bool {
        node.store().language.equations.get(&self.0, 0, node.kind()) == Some(&true)
    }
}

impl Linked {
    /// `copiers` has an entry for each of the extension's kinds.
    pub fn copy_by(&mut self, addition: &Addition, copiers: &[Option<Copier>]) {
        let first = self.schema.grammar.kind_of(addition, 0);
        self.copiers.resize(self.rules.len(), None);
        self.copiers[first..][..copiers.len()].copy_from_slice(copiers);
    }
}

impl Raw<'_> {
    /// The number that an extension has for this node's kind, if it is one of its own.
    #[inline]
    pub fn kind_among(self, addition: &Addition) -> Option<usize> {
        self.store().nodes.grammar.number_in(addition, self.kind())
    }

    /// The number of the first kind of this node's type, or of the enum that this extends.
    #[inline]
    pub fn node_type(self) -> usize {
        self.store().nodes.kind_info(self.id).node_type
    }

    /// The number that an extension has for that, if it is one of its own.
    #[inline]
    pub fn type_among(self, addition: &Addition) -> Option<usize> {
        self.store().nodes.grammar.number_in(addition, self.node_type())
    }
}
