//! Why an attribute has its value.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use super::Kind;
use super::outline::{Outline, Place};
use super::query::{Text, find, handle};
use super::record::{Record, Records};
use super::shadow::{Answer, Shadow};
use crate::api::glue::convert::AsRaw;
use crate::api::handle::Handle;
use crate::base::error::Error;
use crate::runtime::node::Raw;

/// A larger tree is allowed no more steps than one of this size.
const NODE_LIMIT: usize = 100_000;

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
    let mirror = find(tree, attribute)?;
    let shadow = Shadow::of(tree, NODE_LIMIT);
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
    pub fn display_with(&self, place: impl Fn(Range<usize>) -> String) -> impl fmt::Display {
        self.display_in_files(move |_, range| place(range))
    }

    /// Like [`display_with`](Self::display_with), for a tree of many files: `place` gets the node too.
    pub fn display_in_files(&self, place: impl Fn(N, Range<usize>) -> String) -> impl fmt::Display {
        let place = move |id, range| place(handle(self.tree.to(id)), range);
        fmt::from_fn(move |f| self.write(Some(&place), f))
    }
}

/// The equation behind an [`Evaluation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation<N> {
    /// The node in which it ran, which for an inherited attribute is an ancestor.
    pub node: N,
    /// The file in which it is written.
    pub file: &'static str,
    /// Its line there, from 1.
    pub line: u32,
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
    /// [`Kind::Fixpoint`] and the rounds of a collection. A subtree is given as the nodes that were
    /// made, before any rewrite, or as `None`.
    #[must_use]
    pub fn value(self) -> Option<Text<'t, N>> {
        Some(Text::new(self.explanation.tree, self.record().value.clone()?))
    }

    /// The equation that applied. Of a refined one it is the last refinement.
    #[must_use]
    pub fn equation(self) -> Option<Equation<N>> {
        let equation = self.record().equation?;
        let written = equation.chain.last()?;
        let node = handle(self.explanation.tree.to(equation.node));
        Some(Equation { node, file: written.file, line: written.line })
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
        f.write_str(&Outline::new(*tree, None).line(&records[self.number]))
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

impl<N> Explanation<'_, N> {
    fn write(&self, place: Option<Place<'_>>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Outline::new(self.tree, place).write(&self.records, &self.answer, f)
    }
}
