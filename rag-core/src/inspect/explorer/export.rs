//! The page's data, as `model.js` reads it: tables whose rows name each other by number.

use std::hash::Hash;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Explorer;
use super::visit::{NESTING_LIMIT, Visit};
use crate::base::id::Id;
use crate::inspect::print::Printed;
use crate::inspect::query::data_without_spans;
use crate::inspect::record::Record;
use crate::inspect::recorder::{Log, VALUE_LIMIT};
use crate::inspect::reflection::reflection;
use crate::inspect::shadow::Answer;
use crate::nodes::header::Origin;
use crate::runtime::node::Raw;

const STEPS_FOR_A_NODE: usize = 30;
const BYTES_FOR_A_NODE: usize = 30;
const ERROR_LIMIT: usize = 1_000;
/// How far below the nearest attribute without arguments an explanation goes.
const DEPTH_LIMIT: u32 = 100;
/// How many reads of one step are kept.
const WIDTH_LIMIT: usize = 2_000;

/// Kind, row if it is written, parent, field in the parent, index in a list, range and origin.
type Place = (usize, Option<usize>, Option<usize>, usize, Option<u32>, Option<(u32, u32)>, u8);
/// Fields, attributes with their errors, and contributions.
type Contents = (Vec<(usize, usize)>, Vec<(usize, Option<usize>)>, Vec<usize>);
/// Its files and lines, its node, and the child or collection that it is for.
type Equation = (usize, usize, Option<usize>);
/// Kind, name, node, arguments, value, failure, equation, count, targets, reads, reads left out.
type Step = (
    usize,
    usize,
    usize,
    usize,
    Option<usize>,
    u8,
    Option<Equation>,
    u32,
    Vec<usize>,
    Vec<usize>,
    usize,
);

struct Exporter<'a> {
    tree: Raw<'a>,
    /// By byte, the offset in UTF-16, which is how the page counts.
    offsets: Vec<u32>,
    is_source_cut: bool,
    nodes: Numbered<Id>,
    names: Numbered<&'static str>,
    texts: Numbered<Printed>,
    chains: Numbered<Vec<(&'static str, u32)>>,
    steps: Numbered<usize>,
}

/// Numbers things in the order in which they first come up.
type Numbered<T> = IndexSet<T, FxBuildHasher>;

pub(super) fn json(explorer: &Explorer<'_>, visit: Visit, log: &Log) -> String {
    let Explorer { root, source, title, errors, node_limit } = explorer;
    let budget = |each: usize, least: usize| node_limit.saturating_mul(each).max(least);
    let shown = &source[..source.floor_char_boundary(budget(BYTES_FOR_A_NODE, 100_000))];
    let mut exporter = Exporter::new(*root, shown, shown.len() < source.len());
    for &node in visit.asked.iter().map(|(node, _)| node) {
        exporter.node(node);
    }
    let too_deep: Vec<usize> = visit.too_deep.iter().map(|&node| exporter.node(node)).collect();
    let contents = |(node, answers): &(Id, Vec<Answer>)| {
        (exporter.node(*node), exporter.contents(*node, answers, log))
    };
    let contents: Vec<(usize, Contents)> = visit.asked.iter().map(contents).collect();
    let steps = exporter.steps(log, budget(STEPS_FOR_A_NODE, 10_000));
    let placed = errors.iter().filter_map(|(at, text)| Some((exporter.range(at)?, text)));
    let placed: Vec<_> = placed.take(ERROR_LIMIT).collect();

    let mut notices = Vec::new();
    if visit.left_out > 0 {
        let count = visit.left_out;
        notices.push(format!("{count} nodes past the first {node_limit} are left out."));
    }
    if exporter.is_source_cut {
        notices.push(format!("The source is cut after {} bytes.", shown.len()));
    }
    if placed.len() < errors.len() {
        notices.push(format!("Only {} of {} errors are marked.", placed.len(), errors.len()));
    }
    if !too_deep.is_empty() {
        let notice = format!("Computed subtrees nest more than {NESTING_LIMIT} deep");
        notices.push(notice + ", perhaps without end: the deeper ones are left out.");
    }
    match steps.iter().filter(|step| step.10 > 0).count() {
        0 => {}
        count => notices.push(format!("Explanations are cut short in {count} places.")),
    }

    let texts = std::mem::take(&mut exporter.texts);
    let mut piece = |(text, node): (_, Option<Id>)| match node {
        Some(node) => serde_json::Value::from(exporter.node(node)),
        None => serde_json::Value::from(text),
    };
    let texts: Vec<Vec<_>> =
        texts.iter().map(|text| text.pieces().into_iter().map(&mut piece).collect()).collect();
    let places: Vec<Place> = exporter.nodes.clone().iter().map(|&id| exporter.place(id)).collect();
    let Exporter { names, chains, .. } = exporter;
    let tables =
        (Vec::from_iter(names), texts, Vec::from_iter(chains), places, contents, too_deep, steps);
    serde_json::to_string(&(title, shown, placed, notices, tables)).expect("there are no maps")
}

impl<'a> Exporter<'a> {
    fn new(tree: Raw<'a>, source: &str, is_source_cut: bool) -> Self {
        let mut offsets = Vec::with_capacity(source.len() + 1);
        let mut units = 0;
        for c in source.chars() {
            offsets.extend(std::iter::repeat_n(units, c.len_utf8()));
            units += c.len_utf16() as u32;
        }
        offsets.push(units);
        Exporter {
            tree,
            offsets,
            is_source_cut,
            nodes: Numbered::default(),
            names: Numbered::default(),
            texts: Numbered::default(),
            chains: Numbered::default(),
            steps: Numbered::default(),
        }
    }

    /// A node comes after its ancestors.
    fn node(&mut self, id: Id) -> usize {
        let line = std::iter::successors(Some(id), |&id| self.holder(id));
        let new: Vec<Id> = line.take_while(|id| !self.nodes.contains(id)).collect();
        for id in new.iter().rev() {
            number(&mut self.nodes, id);
        }
        number(&mut self.nodes, &id)
    }

    /// A replacement is shown under the node that it replaces.
    fn holder(&self, id: Id) -> Option<Id> {
        let header = self.tree.to(id).header();
        header.original().or(Some(header.parent).filter(|&parent| parent != Id::NONE))
    }

    fn place(&mut self, id: Id) -> Place {
        let store = self.tree.store();
        let header = self.tree.to(id).header();
        let edge = usize::from(header.edge);
        let field = reflection(self.tree).edges.get(edge).copied().unwrap_or("");
        let is_in_list = header.parent != Id::NONE && {
            let field = store.nodes.kind_info(header.parent).field_of(header.edge);
            let slot = field.and_then(|field| store.nodes.slots(header.parent).get(field));
            slot.is_some_and(|&slot| store.nodes.is_list(slot))
        };
        let origin = match header.origin {
            Origin::Written => 0,
            Origin::Computed => 1,
            Origin::Replacement => 2,
        };
        (
            number(&mut self.names, &store.nodes.kind_info(id).name),
            (header.origin == Origin::Written).then(|| store.nodes.row(id)),
            self.holder(id).map(|holder| self.node(holder)),
            number(&mut self.names, &field),
            is_in_list.then_some(header.index),
            store.nodes.range(id).and_then(|(_, range)| self.range(&range)),
            origin,
        )
    }

    fn contents(&mut self, id: Id, answers: &[Answer], log: &Log) -> Contents {
        let fields = data_without_spans(self.tree.to(id), VALUE_LIMIT)
            .map(|(name, value)| (number(&mut self.names, &name), number(&mut self.texts, &value)))
            .collect();
        let answers = answers.iter().map(|Answer { step, error }| {
            let error = error.as_ref().map(|error| Printed::plain(error.to_string()));
            (number(&mut self.steps, step), error.map(|error| number(&mut self.texts, &error)))
        });
        let answers = answers.collect();
        let contributions = log.contributions.get(&id).into_iter().flatten();
        (fields, answers, contributions.map(|step| number(&mut self.steps, step)).collect())
    }

    /// Breadth first, so that a limit takes the deepest steps.
    fn steps(&mut self, log: &Log, limit: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut depths = vec![0; self.steps.len()];
        while let Some(&step) = self.steps.get_index(steps.len()) {
            let record = &log.records[step];
            let depth = depths[steps.len()];
            let has_room = depth < DEPTH_LIMIT && self.steps.len() < limit;
            let is_kept = has_room || record.reads.iter().all(|read| self.steps.contains(read));
            let kept = record.reads.iter().take(if is_kept { WIDTH_LIMIT } else { 0 });
            let reads = kept.map(|read| number(&mut self.steps, read)).collect();
            depths.resize(self.steps.len(), depth + 1);
            steps.push(self.step(record, reads));
        }
        steps
    }

    fn step(&mut self, record: &Record, reads: Vec<usize>) -> Step {
        let equation = record.equation.map(|equation| {
            let chain = equation.chain.iter().map(|written| (written.file, written.line)).collect();
            let serves = equation.serves.map(|name| number(&mut self.names, &name));
            (number(&mut self.chains, &chain), self.node(equation.node), serves)
        });
        let left_out = record.reads.len() - reads.len();
        (
            number(&mut self.names, &record.kind.word()),
            number(&mut self.names, &record.name),
            self.node(record.node),
            number(&mut self.texts, &record.arguments),
            record.value.as_ref().map(|value| number(&mut self.texts, value)),
            u8::from(record.failed),
            equation,
            record.count,
            record.targets.iter().map(|&target| self.node(target)).collect(),
            reads,
            left_out,
        )
    }

    /// A range need not fit the source, but one that starts in the part left out has no place.
    fn range(&self, range: &Range<usize>) -> Option<(u32, u32)> {
        let last = self.offsets.len() - 1;
        let offset = |byte: usize| self.offsets[byte.min(last)];
        let is_shown = range.start < last || !self.is_source_cut;
        is_shown.then(|| (offset(range.start), offset(range.end.max(range.start))))
    }
}

fn number<T: Clone + Hash + Eq>(all: &mut Numbered<T>, item: &T) -> usize {
    all.get_index_of(item).unwrap_or_else(|| all.insert_full(item.clone()).0)
}
