//! One language, with the equations that `language!` has chosen for it.

use std::any::Any;

use super::added::Copier;
use super::cache::AnyAttribute;
use super::cache::columns::Columns;
use super::computed::rewrite::{self, Rewritten, Rule};
use super::forwarding::routes::{Routes, Translation};
use super::forwarding::sharing::{self, Sharing};
use super::navigation::climb::Climb;
use super::{EQUATIONS, VALUES};
use crate::nodes::grammar::Grammar;
use crate::schema::Schema;
use crate::schema::declaration::Declaration;
use crate::schema::survey_plan::SurveyPlan;
use crate::unchecked::grid::{ColumnKey, Grid};
use crate::unchecked::word_cell::WordCell;

/// Made once for each language.
pub struct Linked {
    pub(crate) schema: Schema,
    pub(crate) equations: Grid<EQUATIONS>,
    /// How many child fields and higher-order attributes there are, over all kinds.
    pub(crate) edges: usize,
    /// The size of a tree's grid.
    pub(super) value_slots: usize,
    /// By the attributes' numbers.
    pub(crate) cached: Vec<Option<Box<dyn AnyAttribute>>>,
    /// Whether any attribute has a value for cycles.
    pub(crate) has_cycle_values: bool,
    pub(crate) table_lookups: Vec<TableLookup>,
    /// All that remembers where climbs have ended.
    pub(crate) climbs: Vec<&'static Columns<WordCell>>,
    /// By kind, in order of precedence.
    pub(crate) rules: Vec<Vec<Rule>>,
    pub(crate) rewritten: &'static Rewritten,
    /// By id, modulo 64: whether a child may read as another node.
    pub(super) may_have_rules: u64,
    pub(super) dispatched: NameHashes,
    /// The attributes whose default is not their only equation, and whether each is `by_key`.
    pub(crate) overridden: Vec<(&'static Declaration, bool)>,
    /// Present if the AST has an open enum.
    pub(crate) sharing: Option<&'static Sharing>,
    /// By kind, or empty if no kind has one.
    pub(crate) copiers: Vec<Option<Copier>>,
    /// By kind, or empty if no kind has one.
    pub(super) translations: Vec<Option<Translation>>,
    /// By the attributes' numbers.
    pub(super) routes: Vec<Option<&'static Routes>>,
    /// What inspection keeps for this language.
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
    pub(crate) inspection_data: Option<Box<dyn Any + Send + Sync>>,
}

/// An attribute of the scope markers that finds a name.
pub(crate) struct TableLookup {
    pub(crate) declaration: &'static Declaration,
    pub(crate) heirs: Option<&'static Climb>,
    /// By kind or edge: whether its equation reads one table, and at most asks further out.
    pub(crate) places: Vec<bool>,
}

/// A set of attributes, by a hash of their names. Those that share one only lose some speed.
#[derive(Clone, Copy)]
pub(crate) struct NameHashes([u8; 128]);

impl Linked {
    pub fn new(grammar: &'static Grammar, edges: usize, link: impl FnOnce(&mut Linked)) -> Linked {
        // This checks the data of each kind, and leaves room for it on the stack.
        grammar.kinds.iter().for_each(|kind| drop((kind.new_table)()));
        let mut linked = Linked {
            schema: Schema::new(grammar),
            equations: Grid::new(0),
            edges,
            value_slots: 0,
            cached: Vec::new(),
            has_cycle_values: false,
            climbs: Vec::new(),
            rules: vec![Vec::new(); grammar.kinds.len()],
            rewritten: rewrite::new_attribute(grammar),
            may_have_rules: 0,
            dispatched: NameHashes([0; 128]),
            overridden: Vec::new(),
            sharing: None,
            copiers: Vec::new(),
            translations: Vec::new(),
            routes: Vec::new(),
            table_lookups: Vec::new(),
            inspection_data: None,
        };
        rewrite::link(&mut linked);
        sharing::link(&mut linked);
        link(&mut linked);
        SurveyPlan::complete_all(&mut linked.schema);
        linked
    }

    /// Makes room for a key's columns in each tree.
    pub(super) fn admit<T>(&mut self, key: &ColumnKey<T, VALUES>) {
        self.value_slots = self.value_slots.max(key.register());
    }

    /// Fails if the attribute is not in this language.
    #[inline]
    pub(crate) fn cached(&self, declaration: &Declaration) -> &dyn AnyAttribute {
        let Some(Some(attribute)) = self.cached.get(declaration.number()) else {
            self.schema.definition(declaration);
            unreachable!("the attribute is a cached one");
        };
        &**attribute
    }

    pub(super) fn add_cached(
        &mut self,
        declaration: &'static Declaration,
        attribute: Box<dyn AnyAttribute>,
    ) {
        let number = self.schema.add(declaration).declaration.number();
        self.has_cycle_values |= declaration.has_cycle_value;
        if !declaration.has_arguments {
            let kinds = &mut self.schema.cached_on[declaration.kinds.clone()];
            kinds.iter_mut().for_each(|cached| cached.push(declaration));
        }
        self.cached.resize_with(self.cached.len().max(number + 1), || None);
        self.cached[number] = Some(attribute);
    }

    /// Keeps an attribute's method from calling its default equation itself.
    pub(crate) fn forbid_direct_default(&mut self, declaration: &Declaration) {
        let name_hash = name_hash(declaration.name);
        self.dispatched.0[name_hash / 8] |= 1 << (name_hash % 8);
    }
}

impl NameHashes {
    #[inline]
    pub(crate) fn contains(&self, name_hash: usize) -> bool {
        self.0[name_hash / 8] & 1 << (name_hash % 8) != 0
    }
}

/// What stands for an attribute among `NameHashes`.
pub const fn name_hash(name: &str) -> usize {
    let mut hash = 0_u64;
    let mut rest = name.as_bytes();
    while let [byte, others @ ..] = rest {
        hash = (hash ^ *byte as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        rest = others;
    }
    (hash >> 54) as usize
}
