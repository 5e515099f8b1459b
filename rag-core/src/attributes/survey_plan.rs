//! What the grammar alone says about where a collection's contributions are.

use super::linking::Linked;
use crate::nodes::grammar::Kind;

/// Each table is by kind.
pub(crate) struct SurveyPlan {
    pub(super) owners: Vec<bool>,
    /// The kinds that bound a survey. `None` if the whole tree is surveyed.
    pub(super) roots: Option<Vec<bool>>,
    /// Whether a written child, or what it is rewritten to, may hold a contributor.
    pub(super) worth_visiting: Vec<bool>,
    /// The child fields that may hold such a child.
    pub(super) fields: Vec<Vec<usize>>,
    /// Whether there can be a list at or below it, which makes it likely to be large.
    pub(super) holds_lists: Vec<bool>,
    /// Whether each row of a contributing kind is a contributor, unless it is itself rewritten.
    pub(super) rows_suffice: bool,
}

impl SurveyPlan {
    pub(super) fn new(kinds: usize, owners: &[u16], roots: Option<&[u16]>) -> SurveyPlan {
        let table =
            |members: &[u16]| (0..kinds).map(|kind| members.contains(&(kind as u16))).collect();
        SurveyPlan {
            owners: table(owners),
            roots: roots.map(table),
            worth_visiting: Vec::new(),
            fields: Vec::new(),
            holds_lists: Vec::new(),
            rows_suffice: false,
        }
    }

    pub(super) fn is_root(&self, kind: usize) -> bool {
        self.roots.as_ref().is_some_and(|roots| roots[kind])
    }

    /// Fills in what depends on all contributions and rewrites of the language.
    pub(super) fn complete_all(linked: &mut Linked) {
        let has_list = |kind: &Kind| kind.children.iter().any(|field| field.has_list);
        let holds_lists = reaching(linked, linked.grammar.kinds.iter().map(has_list).collect());
        let mut attributes = std::mem::take(&mut linked.attributes);
        for attribute in attributes.iter_mut().flatten() {
            let contributes =
                (0..linked.rules.len()).map(|kind| attribute.at(kind).is_some()).collect();
            if let Some(plan) = &mut attribute.plan {
                plan.worth_visiting = reaching(linked, contributes);
                plan.fields = linked
                    .grammar
                    .kinds
                    .iter()
                    .map(|kind| fields(kind, &plan.worth_visiting))
                    .collect();
                plan.holds_lists.clone_from(&holds_lists);
                plan.rows_suffice = rows_suffice(linked, &plan.worth_visiting);
            }
        }
        linked.attributes = attributes;
    }
}

/// Adds each kind that can hold a marked one, or be rewritten to one.
fn reaching(linked: &Linked, mut marked: Vec<bool>) -> Vec<bool> {
    loop {
        let mut grew = false;
        for (kind, info) in linked.grammar.kinds.iter().enumerate().rev() {
            let fields = info.children.iter().map(|field| &field.kinds);
            let subtrees = linked.surveyed[kind].iter().map(|subtree| &subtree.kinds);
            let results = Some(&info.siblings).filter(|_| !linked.rules[kind].is_empty());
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

fn fields(kind: &Kind, worth_visiting: &[bool]) -> Vec<usize> {
    let may_hold =
        |&field: &usize| worth_visiting[kind.children[field].kinds.clone()].contains(&true);
    (0..kind.children.len()).filter(may_hold).collect()
}

/// Computed nodes have no first rows, and a rewrite may hide the rows below its original.
fn rows_suffice(linked: &Linked, worth_visiting: &[bool]) -> bool {
    linked.grammar.kinds.iter().enumerate().all(|(kind, info)| {
        let hides_rows =
            worth_visiting[kind] && !linked.rules[kind].is_empty() && !info.children.is_empty();
        let adds_nodes = linked.surveyed[kind]
            .iter()
            .any(|subtree| worth_visiting[subtree.kinds.clone()].contains(&true));
        !hides_rows && !adds_nodes
    })
}
