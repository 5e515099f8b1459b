//! What `#[ast]` tells the engine about a user's types.

use std::any::Any;
use std::ops::Range;

use rustc_hash::FxHasher;

use super::joint::Joint;
use super::table::Table;

/// All kinds of node: one for each struct, and one for each variant of each enum.
pub struct Grammar {
    pub kind_bits: u32,
    pub has_regions: bool,
    /// Whether children come in the order of their spans, and not of their fields.
    pub has_text_order: bool,
    /// Starts with [`Kind::LIST`].
    pub kinds: &'static [Kind],
    /// Present if the AST has an open enum, and this is the grammar of one language.
    pub(super) joint: Option<Joint>,
}

impl Grammar {
    pub const fn new(
        kind_bits: u32,
        has_regions: bool,
        has_text_order: bool,
        kinds: &'static [Kind],
    ) -> Grammar {
        Grammar { kind_bits, has_regions, has_text_order, kinds, joint: None }
    }
}

#[derive(Clone, Copy)]
pub struct Kind {
    /// As the user writes it: `Program` or `Expr::Var`.
    pub name: &'static str,
    /// Its struct, or its enum, or the enum that those extend. A type has its first kind's number.
    pub node_type: usize,
    /// The edge of the first child field. The others follow.
    pub first_edge: u16,
    pub children: &'static [ChildField],
    pub data: &'static [DataField],
    /// Whether it is a tuple variant whose only field is a struct.
    pub is_wrapper: bool,
    /// Whether it is listed in `#[ast(regions(…))]`. Regions may nest.
    pub is_region: bool,
    pub new_table: fn() -> Table,
}

impl Kind {
    /// Keeps the first number free for lists.
    pub const LIST: Kind = Kind {
        name: "list",
        node_type: 0,
        first_edge: 0,
        children: &[],
        data: &[],
        is_wrapper: false,
        is_region: false,
        new_table: Table::new::<0, ()>,
    };

    /// The child field that an edge stands for. A higher-order attribute's edge has none.
    pub(crate) fn field_of(&self, edge: u16) -> Option<usize> {
        let field = usize::from(edge.checked_sub(self.first_edge)?);
        (field < self.children.len()).then_some(field)
    }
}

#[derive(Clone, Copy)]
pub struct ChildField {
    pub name: &'static str,
    /// The type that it holds.
    pub node_type: usize,
    pub has_list: bool,
    /// Whether it is one list, with neither options nor lists around or in it.
    pub is_plain_list: bool,
    /// Whether it is a plain list, some of whose items may be regions or wrap one.
    pub lists_regions: bool,
}

pub struct DataField {
    pub name: &'static str,
    /// Whether no reader can tell the two apart. Always false for a type without `PartialEq`.
    pub same: fn(&dyn Any, &dyn Any) -> bool,
    /// Does nothing for a type without `Hash`.
    pub hash: fn(&dyn Any, &mut FxHasher),
    /// Present on `#[span]` fields.
    pub range: Option<fn(&dyn Any) -> Range<usize>>,
    /// Present on those whose type can be made from a range.
    pub mover: Option<Mover>,
}

/// Makes spans of one type.
#[derive(Clone, Copy)]
pub struct Mover {
    pub(crate) set: fn(&mut dyn Any, Range<usize>),
    pub(crate) boxed: fn(Range<usize>) -> Box<dyn Any + Send + Sync>,
}
