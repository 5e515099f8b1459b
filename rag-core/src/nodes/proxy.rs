//! A leaf of a computed subtree that stands for a node elsewhere, which is thus *shared*.

use std::any::Any;

use super::Nodes;
use super::build::{Build, Builder, Destination};
use super::grammar::{DataField, Kind};
use super::table::Table;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;

/// The node that a proxy stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Referent {
    tree: u32,
    node: Id,
    generation: u32,
}

type Fields = (Referent, ());

pub(super) const KIND: Kind = Kind {
    name: "shared",
    data: &[DataField {
        name: "node",
        same: |one, other| target(one) == target(other),
        hash: |_, _| {},
        range: None,
        mover: None,
    }],
    new_table: Table::new::<0, Fields>,
    ..Kind::LIST
};

fn target(data: &dyn Any) -> Referent {
    *data.downcast_ref().expect("a field keeps its type")
}

impl Nodes {
    pub(crate) fn as_referent(&self, node: Id) -> Referent {
        Referent { tree: self.spans.serial, node, generation: self.generation(node) }
    }

    #[inline]
    pub(crate) fn is_proxy(&self, id: Id) -> bool {
        self.grammar.proxy_kind() == Some(self.kind(id))
    }

    /// `None` if either has been removed.
    pub(crate) fn target_of(&self, proxy: Id) -> Option<Id> {
        self.header(proxy)?;
        let target = target(self.data(proxy, 0));
        self.has(target).then_some(target.node)
    }

    fn has(&self, target: Referent) -> bool {
        target.tree == self.spans.serial
            && self.header(target.node).is_some()
            && self.generation(target.node) == target.generation
    }
}

impl Build for Referent {
    fn build(self, builder: &mut Builder<'_>, destination: Destination) -> Id {
        let home = builder.computing().filter(|nodes| nodes.has(self));
        let kind = home
            .and_then(|nodes| nodes.grammar.proxy_kind())
            .unwrap_or_else(|| not_shareable().raise());
        let open = builder.open::<0, Fields>((kind, false), destination, (self, ()));
        builder.close((kind, false), open, [])
    }
}

#[cold]
pub(crate) fn not_shareable() -> Error {
    let message = "only a higher-order attribute or a rewrite can share a node, and only one of its own tree: copy it with `to_ast`";
    Error::new(ErrorKind::ForeignNode, message)
}
