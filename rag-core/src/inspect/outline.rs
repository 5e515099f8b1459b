//! An explanation as indented text.

use std::collections::VecDeque;
use std::fmt::{self, Write};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Kind;
use super::print::Printed;
use super::record::{Record, Records};
use super::shadow::Answer;
use crate::base::id::Id;
use crate::nodes::header::Origin;
use crate::runtime::node::Raw;

/// Deeper steps are printed further down, from the left margin again.
const PRINTED_DEPTH: usize = 24;
/// The start of an endless evaluation shows its pattern, and the rest would bury the error.
const ENDLESS_STEPS_PRINTED: usize = 100;

pub(super) type Place<'a> = &'a dyn Fn(Id, Range<usize>) -> String;

pub(super) struct Outline<'a> {
    tree: Raw<'a>,
    place: Option<Place<'a>>,
    /// The rows of computed nodes depend on what was evaluated first, so they are numbered anew.
    computed: FxHashMap<Id, usize>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(tree: Raw<'a>, place: Option<Place<'a>>) -> Self {
        Outline { tree, place, computed: FxHashMap::default() }
    }

    pub(super) fn write(
        mut self,
        records: &Records,
        answer: &Answer,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let mut room = if answer.is_endless() { ENDLESS_STEPS_PRINTED } else { usize::MAX };
        let mut postponed = VecDeque::from([answer.step]);
        let mut unfolded = FxHashSet::default();
        'all: while let Some(top) = postponed.pop_front() {
            if unfolded.contains(&top) {
                continue;
            }
            f.write_str(if top == answer.step { "" } else { "\n" })?;
            // Each step with what stands before its own line, and before those of its reads.
            let mut waiting = vec![(top, 0, String::new(), String::new())];
            while let Some((step, depth, branch, stem)) = waiting.pop() {
                if room == 0 {
                    writeln!(f, "{branch}… and so on")?;
                    break 'all;
                }
                room -= 1;
                let record = &records[step];
                write!(f, "{branch}{}", self.line(record))?;
                if record.reads.is_empty() {
                    writeln!(f)?;
                } else if unfolded.contains(&step) {
                    writeln!(f, "  (see above)")?;
                } else if depth == PRINTED_DEPTH {
                    postponed.push_back(step);
                    writeln!(f, "  (see below)")?;
                } else {
                    unfolded.insert(step);
                    writeln!(f)?;
                    for (from_end, &read) in record.reads.iter().rev().enumerate() {
                        let (fork, on) =
                            if from_end == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                        waiting.push((read, depth + 1, stem.clone() + fork, stem.clone() + on));
                    }
                }
            }
        }
        answer.error.as_ref().map_or(Ok(()), |error| writeln!(f, "\nerror: {error}"))
    }

    pub(super) fn line(&mut self, record: &Record) -> String {
        let Record { kind, name, count, .. } = *record;
        let mut line = match kind {
            Kind::Round => format!("round {count}"),
            Kind::Fixpoint if record.is_on_cycle => return "on one cycle with".to_owned(),
            Kind::Fixpoint => "settled by the rounds of".to_owned(),
            Kind::Rewrite => format!("rewrite of {}", self.node(record.node)),
            Kind::Field => format!("{}.{name}", self.node(record.node)),
            _ => format!("{}.{name}({})", self.node(record.node), self.text(&record.arguments)),
        };
        if let Some(value) = &record.value {
            let sign = if kind == Kind::Contribution { "gives" } else { "=" };
            line += &format!(" {sign} {}", self.text(value));
        } else if record.failed {
            line += " fails";
        }
        if record.is_on_cycle {
            line += "  [on a cycle]";
        } else if kind == Kind::Approximation {
            line += "  [so far]";
        }
        let Some(equation) = record.equation else { return line };
        line += "  [";
        match (kind, equation.serves) {
            (Kind::Inherited, Some(child)) => {
                line += &format!("from {} for {child}, ", self.node(equation.node))
            }
            (Kind::Inherited, None) => line += "default, ",
            (Kind::Collection, _) => line += &format!("contributions run: {count}, "),
            (Kind::Rule, _) => line += "rule, ",
            _ => {}
        }
        for (index, written) in equation.chain.iter().rev().enumerate() {
            let refines = if index == 0 { "" } else { " refines " };
            write!(line, "{refines}{}:{}", written.file, written.line).expect("a string grows");
        }
        line + "]"
    }

    fn text(&mut self, printed: &Printed) -> String {
        let mut text = String::new();
        for (piece, node) in printed.pieces() {
            match node {
                Some(node) => text += &self.node(node),
                // A value keeps to its line, and sends no commands to a terminal.
                None => piece.chars().for_each(|c| match c.is_control() {
                    true => text.extend(c.escape_debug()),
                    false => text.push(c),
                }),
            }
        }
        text
    }

    fn node(&mut self, id: Id) -> String {
        let node = self.tree.to(id);
        let nodes = &self.tree.store().nodes;
        let kind = nodes.kind_info(id).name;
        if node.header().origin != Origin::Written {
            let next = self.computed.len() + 1;
            return format!("{kind}*{}", self.computed.entry(id).or_insert(next));
        }
        let spanned = if nodes.kind_info(id).is_wrapper { node.slot(0) } else { id };
        match self.place.zip(nodes.range(spanned)) {
            Some((place, (_, range))) => format!("{kind}@{}", place(id, range)),
            None => format!("{node:?}"),
        }
    }
}
