//! Asks each node for each attribute, within limits that an endless one cannot break.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::id::Id;
use crate::inspect::query::mirrors;
use crate::inspect::reflection::Mirror;
use crate::inspect::shadow::{Answer, Shadow};
use crate::nodes::header::Origin;
use crate::runtime::node::Raw;
use crate::schema::declaration::Role;

/// How deep computed subtrees are followed inside computed subtrees.
pub(super) const NESTING_LIMIT: u32 = 4;
/// What an attribute may take on each further node once it has used up its allowance.
const LEAST_STEPS: usize = 200;

#[derive(Default)]
pub(super) struct Visit {
    /// The written nodes in preorder, then the computed ones.
    pub(super) asked: Vec<(Id, Vec<Answer>)>,
    /// The tops of the subtrees that lie past [`NESTING_LIMIT`].
    pub(super) too_deep: Vec<Id>,
    /// How many nodes were found past the limit.
    pub(super) left_out: usize,
}

struct Visitor<'a, 't> {
    shadow: &'a Shadow<'t>,
    /// The steps that one attribute may take on all nodes together, so that a costly one neither
    /// holds up the page nor starves the others.
    allowance: usize,
    /// By attribute.
    spent: FxHashMap<usize, usize>,
    /// The subtrees that the current node has made.
    made: Vec<Id>,
}

pub(super) fn visit<'t>(shadow: &Shadow<'t>, root: Raw<'t>, node_limit: usize) -> Visit {
    let nodes = &root.store().nodes;
    let allowance = shadow.recorder().log().limit;
    let mut visitor = Visitor { shadow, allowance, spent: FxHashMap::default(), made: Vec::new() };
    let mut visit = Visit::default();
    let mut seen = FxHashSet::default();
    let mut subtrees = VecDeque::from([(root.id, 0)]);
    while let Some((top, nesting)) = subtrees.pop_front() {
        if nesting > NESTING_LIMIT {
            nodes.each_in_slot(top, &mut |node| visit.too_deep.push(node));
            continue;
        }
        let mut waiting = vec![top];
        while let Some(id) = waiting.pop() {
            if id == Id::NONE || !seen.insert(id) {
                continue;
            }
            waiting.extend(nodes.contents(id).iter().rev());
            if nodes.is_list(id) {
                continue;
            }
            if visit.asked.len() == node_limit {
                visit.left_out += 1;
                continue;
            }
            visit.asked.push((id, visitor.ask_all(shadow.node(id))));
            subtrees.extend(visitor.made.drain(..).map(|made| (made, nesting + 1)));
        }
    }
    visit
}

impl Visitor<'_, '_> {
    fn ask_all(&mut self, node: Raw<'_>) -> Vec<Answer> {
        let askable = mirrors(node).filter(|mirror| mirror.ask.is_some());
        let mut answers: Vec<Answer> = askable.map(|mirror| self.ask(node, mirror)).collect();
        let has_rules = !node.store().language.rules[node.kind()].is_empty();
        if has_rules && node.header().origin != Origin::Replacement {
            answers.push(self.rewrite(node));
        }
        answers
    }

    fn ask(&mut self, node: Raw<'_>, mirror: &Mirror) -> Answer {
        let shadow = self.shadow;
        let declaration = mirror.declaration;
        let answer = self.within_allowance(declaration.number(), || shadow.ask(mirror, node.id));
        if declaration.role == Role::Subtree && answer.error.is_none() {
            let read = || node.subtree_of(declaration);
            self.made.extend(shadow.record(read).0);
        }
        answer
    }

    fn rewrite(&mut self, node: Raw<'_>) -> Answer {
        let shadow = self.shadow;
        let declaration = &node.store().language.rewritten.declaration;
        let mut result = node;
        let answer = self.within_allowance(declaration.number(), || {
            shadow.answer(declaration, node, || result = node.rewritten())
        });
        if result.header().original() == Some(node.id) {
            self.made.push(result.id);
        }
        answer
    }

    fn within_allowance(&mut self, attribute: usize, ask: impl FnOnce() -> Answer) -> Answer {
        let recorder = self.shadow.recorder();
        let spent = self.spent.entry(attribute).or_default();
        recorder.log().limit = self.allowance.saturating_sub(*spent).max(LEAST_STEPS);
        let answer = ask();
        *spent += recorder.log().taken;
        answer
    }
}
