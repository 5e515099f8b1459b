//! Values for cycles, by their definition. All equations advance as far as known values take them,
//! and an instance that then reaches itself has its value for cycles.

use std::collections::{BTreeMap, BTreeSet};

use super::super::grammar::KNOT;
use super::{Answer, Circular, Naive, Node, Outcome, Term, address, ancestors, needs, written};

/// Of a definition: its rank with so many needs skipped, or the mood of its body.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Question {
    Rank(u8),
    Mood,
    /// A body that is rewritten to a node from elsewhere may have no definition above it.
    DefaultMood,
}

type Key = (Question, String);

#[derive(Default)]
struct Knowledge {
    nodes: BTreeMap<Key, Node>,
    reads: BTreeMap<Key, BTreeSet<Key>>,
    values: BTreeMap<Key, u8>,
    /// Those whose equations have run to the end.
    finished: BTreeSet<Key>,
}

impl Knowledge {
    fn ask(&mut self, question: Question, def: &Node) -> Key {
        let key = (question, def.path.clone());
        self.nodes.insert(key.clone(), def.clone());
        key
    }

    fn reached(&self, from: &Key) -> BTreeSet<&Key> {
        let mut seen = BTreeSet::new();
        let mut waiting = vec![from.clone()];
        while let Some(key) = waiting.pop() {
            let read = self.reads.get(&key).into_iter().flatten();
            waiting.extend(read.filter(|it| seen.insert(*it)).cloned());
        }
        seen
    }

    fn reaches(&self, from: &Key, to: &Key) -> bool {
        self.reached(from).contains(to)
    }

    fn size(&self) -> usize {
        let reads: usize = self.reads.values().map(BTreeSet::len).sum();
        self.nodes.len() + self.values.len() + self.finished.len() + reads
    }
}

fn name_and_export(def: &Node) -> (u16, bool) {
    let Term::Def { name, exported, .. } = def.term else { unreachable!("it is a definition") };
    (name, exported)
}

/// The nearest definition above a node.
fn provider(node: &Node) -> Option<&Node> {
    ancestors(node).find(|it| matches!(it.term, Term::Def { .. }))
}

impl Naive {
    pub(super) fn rank(&self, def: &Node, skipped: u8) -> Outcome<u8> {
        let (known, key) = self.settle(Question::Rank(skipped), def)?;
        Some(known.values[&key])
    }

    pub(super) fn knot(&self, def: &Node, skipped: u8) -> Answer {
        let (known, key) = self.settle(Question::Rank(skipped), def)?;
        let mut members = BTreeMap::new();
        for (other, def) in &known.nodes {
            if known.reaches(&key, other) && known.reaches(other, &key) {
                let node = if other.0 == Question::Mood { self.body_of(def)? } else { def.clone() };
                members.insert(node.path.clone(), address(&node));
            }
        }
        let mut addresses: Vec<u32> = members.into_values().collect();
        addresses.sort_unstable();
        Some(addresses)
    }

    pub(super) fn weigh(&self, def: &Node) -> Outcome<u8> {
        let (mut known, _) = self.settle(Question::Rank(0), def)?;
        self.advance(def, 0, &mut known, &mut BTreeSet::new())?
    }

    /// The child on which a definition's `mood` is kept.
    fn body_of(&self, def: &Node) -> Outcome<Node> {
        let written = written(def).remove(0);
        Some(self.in_place(&written)?.unwrap_or(written))
    }

    pub(super) fn spark(&self, def: &Node) -> u8 {
        let is_on_cycle = name_and_export(def).1
            && self.needed_by(def, |_| true).iter().any(|it| it.path == def.path);
        if is_on_cycle { 64 } else { self.heat(def) % 64 }
    }

    pub(super) fn heat(&self, def: &Node) -> u8 {
        let own = |def: &Node| 1 << (name_and_export(def).0 % 6);
        let is_exported = |def: &Node| name_and_export(def).1;
        let needed = self.needed_by(def, |it| !is_exported(it));
        needed
            .iter()
            .fold(own(def), |all, it| all | if is_exported(it) { self.spark(it) } else { own(it) })
    }

    /// What a definition needs, directly or by way of those that it `passes`.
    fn needed_by(&self, def: &Node, passes: impl Fn(&Node) -> bool) -> Vec<Node> {
        let mut found = BTreeMap::new();
        let mut waiting = vec![def.clone()];
        while let Some(def) = waiting.pop() {
            for needed in needs(&def).iter().filter_map(|&name| self.lookup(&def, name)) {
                if found.insert(needed.path.clone(), needed.clone()).is_none() && passes(&needed) {
                    waiting.push(needed);
                }
            }
        }
        found.into_values().collect()
    }

    fn settle(&self, question: Question, def: &Node) -> Outcome<(Knowledge, Key)> {
        let mut known = Knowledge::default();
        let asked = known.ask(question, def);
        loop {
            let before = known.size();
            for (key, def) in known.nodes.clone() {
                let (skipped, on_cycle) = match key.0 {
                    Question::Rank(skipped) => {
                        (skipped, KNOT + name_and_export(&def).0 as u8 % 4 + skipped)
                    }
                    Question::Mood => (0, KNOT),
                    Question::DefaultMood => {
                        known.finished.insert(key.clone());
                        known.values.insert(key, 0);
                        continue;
                    }
                };
                let mut reads = BTreeSet::new();
                let value = self.advance(&def, skipped, &mut known, &mut reads)?;
                known.reads.insert(key.clone(), reads);
                known.finished.extend(value.map(|_| key.clone()));
                if known.reaches(&key, &key) {
                    known.values.insert(key, on_cycle);
                } else if let Some(value) = value
                    && known.reached(&key).iter().all(|it| known.finished.contains(it))
                {
                    known.values.insert(key, value);
                }
            }
            if known.size() == before {
                return Some((known, asked));
            }
        }
    }

    /// Runs `weigh` up to the first value that is not known.
    fn advance(
        &self,
        def: &Node,
        skipped: u8,
        known: &mut Knowledge,
        reads: &mut BTreeSet<Key>,
    ) -> Outcome<Option<u8>> {
        let mut sum = 1 + (self.solve(|table| Some(table.read(Circular::Reach, def)))? & 1);
        let names = needs(def).iter().skip(skipped.into());
        for needed in names.filter_map(|&name| self.lookup(def, name)) {
            let key = match name_and_export(&needed) {
                (name, false) => known.ask(Question::Rank(name as u8 % 2), &needed),
                (_, true) => match provider(&self.child(&needed, 0)?) {
                    Some(provider) => known.ask(Question::Mood, provider),
                    None => known.ask(Question::DefaultMood, &needed),
                },
            };
            reads.insert(key.clone());
            let Some(&rank) = known.values.get(&key) else { return Some(None) };
            sum = (sum + rank) % KNOT;
            if rank.is_multiple_of(3) {
                break;
            }
        }
        Some(Some(sum))
    }
}
