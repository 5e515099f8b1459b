//! Asks each node for each attribute, within limits that an endless one cannot break.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::attributes::declaration::Role;
use crate::error::{Error, ErrorKind};
use crate::inspect::query::mirrors;
use crate::inspect::record::Record;
use crate::inspect::reflection::Mirror;
use crate::inspect::shadow::{Answer, Shadow};
use crate::nodes::id::{Id, Origin};
use crate::unchecked::cell::SubtreeCell;
use crate::unchecked::raw::Raw;

/// How deep computed subtrees are followed inside computed subtrees.
pub(super) const NESTING_LIMIT: u32 = 4;
/// After this many endless evaluations, an attribute is not tried on further nodes.
const PATIENCE: u32 = 2;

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
    /// By attribute, how often it has not come to an end.
    endless: FxHashMap<usize, u32>,
    /// The subtrees that the current node has made.
    made: Vec<Id>,
}

pub(super) fn visit<'t>(shadow: &Shadow<'t>, root: Raw<'t>, node_limit: usize) -> Visit {
    let nodes = &root.store().nodes;
    let mut visitor = Visitor { shadow, endless: FxHashMap::default(), made: Vec::new() };
    let (mut visit, mut seen) = (Visit::default(), FxHashSet::default());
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
    fn ask_all(&mut self, node: Raw<'static>) -> Vec<Answer> {
        let askable = mirrors(node).filter(|mirror| mirror.ask.is_some());
        let mut answers: Vec<Answer> = askable.map(|mirror| self.ask(node, mirror)).collect();
        let has_rules = !node.store().language.rules[node.kind()].is_empty();
        if has_rules && node.header().origin != Origin::Replacement {
            answers.push(self.rewrite(node));
        }
        answers
    }

    fn ask(&mut self, node: Raw<'static>, mirror: &Mirror) -> Answer {
        let (shadow, declaration) = (self.shadow, mirror.declaration);
        let answer = self.patiently(Record::of(declaration, node), declaration.number(), || {
            shadow.ask(mirror, node.id)
        });
        if declaration.role == Role::Subtree && answer.error.is_none() {
            let read = || declaration.get::<SubtreeCell>(node, node.store().kind_bits);
            self.made.extend(shadow.record(read).0);
        }
        answer
    }

    fn rewrite(&mut self, node: Raw<'static>) -> Answer {
        let (shadow, declaration) = (self.shadow, node.store().language.rewritten);
        let mut result = node;
        let answer = self.patiently(Record::of(declaration, node), declaration.number(), || {
            shadow.answer(declaration, node, || result = node.rewritten())
        });
        if result.header().original() == Some(node.id) {
            self.made.push(result.id);
        }
        answer
    }

    fn patiently(
        &mut self,
        blank: Record,
        attribute: usize,
        ask: impl FnOnce() -> Answer,
    ) -> Answer {
        let endless = self.endless.entry(attribute).or_default();
        if *endless == PATIENCE {
            let message = "not tried: it has unfolded without end on other nodes";
            let step = self.shadow.recorder().log().records.add(Record { failed: true, ..blank });
            return Answer { step, error: Some(Error::new(ErrorKind::TooManySteps, message)) };
        }
        let answer = ask();
        *endless += u32::from(answer.is_endless());
        answer
    }
}
