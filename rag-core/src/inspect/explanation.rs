//! Why an attribute has its value.

use std::fmt::{self, Write};
use std::marker::PhantomData;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Kind;
use super::print::Printed;
use super::query::{Text, find, handle};
use super::record::{Record, Records};
use super::shadow::{Answer, Shadow};
use crate::api::handle::Handle;
use crate::error::Error;
use crate::nodes::id::{Id, Origin};
use crate::unchecked::raw::Raw;

/// Deeper steps are printed further down, from the left margin again.
const PRINTED_DEPTH: usize = 24;

/// All that one attribute of one node has read, from [`explain`].
///
/// It prints as an indented tree, in which a step that comes up again is not unfolded again.
/// Nodes that equations and rewrites have made are numbered as they appear: `Type::Int*1`.
pub struct Explanation<'t, N> {
    tree: Raw<'t>,
    records: Records,
    answer: Answer,
    node: PhantomData<N>,
}

/// One step of an [`Explanation`]. Steps are shared: they form a graph without cycles.
#[derive(Clone, Copy)]
pub struct Evaluation<'e, 't, N> {
    explanation: &'e Explanation<'t, N>,
    number: usize,
}

/// Evaluates an attribute anew, beside the tree's caches, and tells what it has read.
///
/// The name is as for [`value`](super::value). An evaluation that fails is explained up to that
/// point, with its [`error`](Explanation::error).
///
/// # Errors
/// If the node has no such attribute without arguments.
pub fn explain<'t, H: Handle<'t>>(
    node: H,
    attribute: &str,
) -> Result<Explanation<'t, H::Node>, Error> {
    let tree = node.raw();
    let (mirror, shadow) = (find(tree, attribute)?, Shadow::of(tree));
    let answer = shadow.ask(mirror, tree.id);
    Ok(Explanation { tree, records: shadow.into_log().records, answer, node: PhantomData })
}

impl<'t, N: Handle<'t>> Explanation<'t, N> {
    /// The attribute that was asked for.
    #[must_use]
    pub fn top(&self) -> Evaluation<'_, 't, N> {
        Evaluation { explanation: self, number: self.answer.step }
    }

    /// Why there is no value, if there is none.
    #[must_use]
    pub fn error(&self) -> Option<&Error> {
        self.answer.error.as_ref()
    }

    /// Prints like `Display`, but names each node that has a source range by its kind and by what
    /// `place` makes of that range, such as a line and a column.
    pub fn with_places(&self, place: impl Fn(Range<usize>) -> String) -> impl fmt::Display {
        fmt::from_fn(move |f| self.write(Some(&place), f))
    }
}

impl<'t, N: Handle<'t>> Evaluation<'_, 't, N> {
    /// What sort of step it is.
    #[must_use]
    pub fn kind(self) -> Kind {
        self.record().kind
    }

    /// The attribute, field, contribution or rule.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.record().name
    }

    /// The node that was asked.
    #[must_use]
    pub fn node(self) -> N {
        handle(self.explanation.tree.to(self.record().node))
    }

    /// The arguments, with commas between them.
    #[must_use]
    pub fn arguments(self) -> Text<'t, N> {
        Text::new(self.explanation.tree, self.record().arguments.clone())
    }

    /// The value, cut after 2,000 bytes. A step that has failed has none, and neither have a
    /// [`Kind::Fixpoint`] and the rounds of a collection.
    #[must_use]
    pub fn value(self) -> Option<Text<'t, N>> {
        Some(Text::new(self.explanation.tree, self.record().value.clone()?))
    }

    /// The node whose equation applied, which for an inherited attribute is an ancestor, and that
    /// equation's file and line. Of a refined equation it is the last refinement.
    #[must_use]
    pub fn equation(self) -> Option<(N, &'static str, u32)> {
        let equation = self.record().equation?;
        let written = equation.chain.last()?;
        Some((handle(self.explanation.tree.to(equation.node)), written.file, written.line))
    }

    /// What it has read, in order and each once. For a collection these are the contributions that
    /// reached it, and for an attribute that was iterated the first 19 rounds and the last.
    #[must_use]
    pub fn reads(self) -> Vec<Self> {
        self.record().reads.iter().map(|&number| Evaluation { number, ..self }).collect()
    }
}

impl<'e, N> Evaluation<'e, '_, N> {
    fn record(self) -> &'e Record {
        &self.explanation.records[self.number]
    }
}

impl<N> PartialEq for Evaluation<'_, '_, N> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.explanation, other.explanation) && self.number == other.number
    }
}

impl<N> Eq for Evaluation<'_, '_, N> {}

impl<N> std::hash::Hash for Evaluation<'_, '_, N> {
    fn hash<S: std::hash::Hasher>(&self, state: &mut S) {
        self.number.hash(state);
    }
}

impl<N> fmt::Debug for Evaluation<'_, '_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Explanation { tree, records, .. } = self.explanation;
        f.write_str(&Names::new(*tree, None).line(&records[self.number]))
    }
}

impl<N> fmt::Display for Explanation<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(None, f)
    }
}

impl<N> fmt::Debug for Explanation<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(None, f)
    }
}

type Place<'a> = &'a dyn Fn(Range<usize>) -> String;

impl<N> Explanation<'_, N> {
    fn write(&self, place: Option<Place<'_>>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut names, mut unfolded) = (Names::new(self.tree, place), FxHashSet::default());
        let mut postponed = std::collections::VecDeque::from([self.answer.step]);
        while let Some(top) = postponed.pop_front() {
            if unfolded.contains(&top) {
                continue;
            }
            f.write_str(if top == self.answer.step { "" } else { "\n" })?;
            // Each step with what stands before its own line, and before those of its reads.
            let mut waiting = vec![(top, 0, String::new(), String::new())];
            while let Some((step, depth, branch, stem)) = waiting.pop() {
                let record = &self.records[step];
                write!(f, "{branch}{}", names.line(record))?;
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
        self.answer.error.as_ref().map_or(Ok(()), |error| writeln!(f, "\nerror: {error}"))
    }
}

/// The rows of computed nodes depend on what was evaluated first, so they are not shown.
struct Names<'a> {
    tree: Raw<'a>,
    place: Option<Place<'a>>,
    computed: FxHashMap<Id, usize>,
}

impl<'a> Names<'a> {
    fn new(tree: Raw<'a>, place: Option<Place<'a>>) -> Self {
        Names { tree, place, computed: FxHashMap::default() }
    }

    fn line(&mut self, record: &Record) -> String {
        let Record { kind, name, count, .. } = *record;
        let mut line = match kind {
            Kind::Round => format!("round {count}"),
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
        if kind == Kind::Approximation {
            line += "  [so far]";
        }
        let Some(equation) = record.equation else { return line };
        line += "  [";
        match (kind, equation.child) {
            (_, Some(child)) => line += &format!("from {} for {child}, ", self.node(equation.node)),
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
        let (node, nodes) = (self.tree.to(id), &self.tree.store().nodes);
        let kind = nodes.kind_info(id).name;
        if node.header().origin != Origin::Written {
            let next = self.computed.len() + 1;
            return format!("{kind}*{}", self.computed.entry(id).or_insert(next));
        }
        match self.place.zip(nodes.range(id)) {
            Some((place, (_, range))) => format!("{kind}@{}", place(range)),
            None => format!("{node:?}"),
        }
    }
}
