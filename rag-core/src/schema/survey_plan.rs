//! What the grammar alone says about where a collection's contributions are.

use super::Schema;
use super::declaration::Declaration;
use crate::base::id::LIST;
use crate::nodes::grammar::Kind;
use crate::nodes::mask::Mask;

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
    pub(crate) visits: Vec<Visit>,
    pub(crate) hindrance: Option<Hindrance>,
}

/// What a walk has to do at a child of one kind.
#[derive(Clone, Copy)]
pub(crate) enum Visit {
    Nothing,
    List,
    /// Take its contributions, if it has any, and enter these fields. It has no rewrite and no
    /// computed subtree, and no part of a survey ends at it.
    Fields {
        contributes: bool,
        read: Mask,
    },
    More,
}

/// Why a survey must walk the tree, and cannot scan its tables.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "inspect"), expect(dead_code, reason = "a profile names the cause"))]
pub(crate) enum Hindrance {
    /// A rewrite of this kind may hide the contributors below it.
    Rewrite(&'static Kind),
    /// The nodes of this higher-order attribute contribute, after the written children of its owner.
    Subtree(&'static Declaration),
    /// A scan sorts by the order of the fields.
    TextOrder,
}

/// Where one kind of node may hold a child that is worth visiting.
pub(crate) struct WaysDown {
    pub(crate) fields: Vec<usize>,
    /// `fields`, as a mask.
    pub(crate) read: Mask,
    pub(crate) lists_regions: bool,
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
            visits: Vec::new(),
            hindrance: None,
        }
    }

    pub(crate) fn is_root(&self, kind: usize) -> bool {
        self.roots.as_ref().is_some_and(|roots| roots[kind])
    }

    /// Fills in what depends on all contributions and rewrites of the language.
    pub(crate) fn complete_all(schema: &mut Schema) {
        let has_list = |kind: &Kind| kind.children.iter().any(|field| field.has_list);
        let holds_lists = reaching(schema, schema.grammar.kinds.iter().map(has_list).collect());
        let mut attributes = std::mem::take(&mut schema.attributes);
        for attribute in attributes.iter_mut().flatten() {
            let contributes: Vec<bool> =
                (0..schema.rewritable.len()).map(|kind| attribute.is_at(kind)).collect();
            if let Some(plan) = &mut attribute.plan {
                plan.worth_visiting = reaching(schema, contributes.clone());
                let types = types_of(schema, &plan.worth_visiting);
                plan.ways_down =
                    (0..types.len()).map(|kind| ways_down(schema, kind, &types)).collect();
                if let Some(proxy) = schema.grammar.proxy_kind() {
                    plan.worth_visiting[proxy] = true;
                }
                plan.holds_lists.clone_from(&holds_lists);
                plan.visits = (0..types.len())
                    .map(|kind| visit(schema, plan, kind, contributes[kind]))
                    .collect();
                plan.hindrance = hindrance(schema, plan);
            }
        }
        schema.attributes = attributes;
    }
}

/// Adds each kind that can hold a marked one, or be rewritten to one.
fn reaching(schema: &Schema, mut marked: Vec<bool>) -> Vec<bool> {
    let mut types = types_of(schema, &marked);
    loop {
        let mut grew = false;
        for (kind, info) in schema.grammar.kinds.iter().enumerate().rev() {
            let fields = info.children.iter().map(|field| field.node_type);
            let subtrees = schema.surveyed[kind].iter().map(|subtree| subtree.node_type);
            let results = schema.rewritable[kind].then_some(info.node_type);
            if !marked[kind] && fields.chain(subtrees).chain(results).any(|held| types[held]) {
                marked[kind] = true;
                types[info.node_type] = true;
                grew = true;
            }
        }
        if !grew {
            return marked;
        }
    }
}

/// By type: whether one of its kinds is marked.
fn types_of(schema: &Schema, marked: &[bool]) -> Vec<bool> {
    let mut types = vec![false; marked.len()];
    for (info, &is_marked) in schema.grammar.kinds.iter().zip(marked) {
        types[info.node_type] |= is_marked;
    }
    types
}

/// `worth_visiting` is by type.
fn ways_down(schema: &Schema, kind: usize, worth_visiting: &[bool]) -> WaysDown {
    let children = schema.grammar.kinds[kind].children;
    let fields: Vec<usize> =
        (0..children.len()).filter(|&field| worth_visiting[children[field].node_type]).collect();
    let subtrees = schema.surveyed[kind].iter().filter(|subtree| worth_visiting[subtree.node_type]);
    WaysDown {
        read: fields.iter().fold(Mask::NONE, |read, &field| read.union(Mask::field(field))),
        lists_regions: children.iter().any(|field| field.lists_regions),
        fields,
        subtrees: subtrees.map(|subtree| subtree.declaration).collect(),
    }
}

fn visit(schema: &Schema, plan: &SurveyPlan, kind: usize, contributes: bool) -> Visit {
    if kind == LIST {
        Visit::List
    } else if !plan.worth_visiting[kind] {
        Visit::Nothing
    } else if only_has_fields(schema, plan, kind) {
        Visit::Fields { contributes, read: plan.ways_down[kind].read }
    } else {
        Visit::More
    }
}

fn only_has_fields(schema: &Schema, plan: &SurveyPlan, kind: usize) -> bool {
    let ways = &plan.ways_down[kind];
    let may_be_another = schema.rewritable[kind] || schema.grammar.proxy_kind() == Some(kind);
    let may_end_a_part =
        plan.is_root(kind) || schema.grammar.kinds[kind].is_region || ways.lists_regions;
    !(may_be_another || may_end_a_part || schema.grammar.has_text_order) && ways.subtrees.is_empty()
}

fn hindrance(schema: &Schema, plan: &SurveyPlan) -> Option<Hindrance> {
    let of_kind = |(kind, info): (usize, &'static Kind)| {
        // What a leaf is rewritten to, or owns, is walked and then sorted into its place.
        if info.children.is_empty() {
            return None;
        }
        if plan.worth_visiting[kind] && schema.rewritable[kind] {
            return Some(Hindrance::Rewrite(info));
        }
        plan.ways_down[kind].subtrees.first().copied().map(Hindrance::Subtree)
    };
    let of_kinds = schema.grammar.kinds.iter().enumerate().find_map(of_kind);
    of_kinds.or(schema.grammar.has_text_order.then_some(Hindrance::TextOrder))
}
