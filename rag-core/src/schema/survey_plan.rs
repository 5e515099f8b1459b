//! What the grammar alone says about where a collection's contributions are.

use std::ops::Range;

use super::Schema;
use super::declaration::Declaration;
use crate::nodes::grammar::Kind;
use crate::nodes::part::Part;

/// Each table is by kind.
pub(crate) struct SurveyPlan {
    pub(crate) owners: Vec<bool>,
    /// The kinds that bound a survey. `None` if the whole tree is surveyed.
    pub(crate) roots: Option<Vec<bool>>,
    /// Whether a written child, or what it is rewritten to, may hold a contributor.
    pub(crate) worth_visiting: Vec<bool>,
    pub(crate) ways_down: Vec<WaysDown>,
    /// Whether there can be a list at or below it, which makes it likely to be large.
    pub(crate) holds_lists: Vec<bool>,
    /// Whether each row of a contributing kind is a contributor, unless it is itself rewritten.
    pub(crate) rows_suffice: bool,
}

/// Where one kind of node may hold a child that is worth visiting.
pub(crate) struct WaysDown {
    pub(crate) fields: Vec<usize>,
    /// The same fields, as a dependency.
    pub(crate) read: Part,
    pub(crate) subtrees: Vec<&'static Declaration>,
}

impl SurveyPlan {
    pub(crate) fn new(kinds: usize, owners: &[u16], roots: Option<&[u16]>) -> SurveyPlan {
        let table =
            |members: &[u16]| (0..kinds).map(|kind| members.contains(&(kind as u16))).collect();
        SurveyPlan {
            owners: table(owners),
            roots: roots.map(table),
            worth_visiting: Vec::new(),
            ways_down: Vec::new(),
            holds_lists: Vec::new(),
            rows_suffice: false,
        }
    }

    pub(crate) fn is_root(&self, kind: usize) -> bool {
        self.roots.as_ref().is_some_and(|roots| roots[kind])
    }

    /// Fills in what depends on all contributions and rewrites of the language.
    pub(super) fn complete_all(schema: &mut Schema) {
        let has_list = |kind: &Kind| kind.children.iter().any(|field| field.has_list);
        let holds_lists = reaching(schema, schema.grammar.kinds.iter().map(has_list).collect());
        let mut attributes = std::mem::take(&mut schema.attributes);
        for attribute in attributes.iter_mut().flatten() {
            let contributes =
                (0..schema.rewritable.len()).map(|kind| attribute.is_at(kind)).collect();
            if let Some(plan) = &mut attribute.plan {
                plan.worth_visiting = reaching(schema, contributes);
                plan.ways_down = (0..schema.rewritable.len())
                    .map(|kind| ways_down(schema, kind, &plan.worth_visiting))
                    .collect();
                plan.holds_lists.clone_from(&holds_lists);
                plan.rows_suffice = rows_suffice(schema, plan);
            }
        }
        schema.attributes = attributes;
    }
}

/// Adds each kind that can hold a marked one, or be rewritten to one.
pub(super) fn reaching(schema: &Schema, mut marked: Vec<bool>) -> Vec<bool> {
    loop {
        let mut grew = false;
        for (kind, info) in schema.grammar.kinds.iter().enumerate().rev() {
            let fields = info.children.iter().map(|field| &field.kinds);
            let subtrees = schema.surveyed[kind].iter().map(|subtree| &subtree.kinds);
            let results = Some(&info.siblings).filter(|_| schema.rewritable[kind]);
            if !marked[kind]
                && fields
                    .chain(subtrees)
                    .chain(results)
                    .any(|kinds| marked[kinds.clone()].contains(&true))
            {
                (marked[kind], grew) = (true, true);
            }
        }
        if !grew {
            return marked;
        }
    }
}

fn ways_down(schema: &Schema, kind: usize, worth_visiting: &[bool]) -> WaysDown {
    let may_hold = |kinds: &Range<usize>| worth_visiting[kinds.clone()].contains(&true);
    let children = schema.grammar.kinds[kind].children;
    let fields: Vec<usize> =
        (0..children.len()).filter(|&field| may_hold(&children[field].kinds)).collect();
    let subtrees = schema.surveyed[kind].iter().filter(|subtree| may_hold(&subtree.kinds));
    WaysDown {
        read: fields.iter().fold(Part::NONE, |read, &field| read.and(Part::field(field))),
        fields,
        subtrees: subtrees.map(|subtree| subtree.declaration).collect(),
    }
}

/// Computed nodes have no first rows, and a rewrite may hide the rows below its original.
fn rows_suffice(schema: &Schema, plan: &SurveyPlan) -> bool {
    schema.grammar.kinds.iter().enumerate().all(|(kind, info)| {
        let hides_rows =
            plan.worth_visiting[kind] && schema.rewritable[kind] && !info.children.is_empty();
        !hides_rows && plan.ways_down[kind].subtrees.is_empty()
    })
}
