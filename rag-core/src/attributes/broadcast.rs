//! Climbing towards the root, in constant time on average however deep the tree.

use super::declaration::Declaration;
use super::linking::LinkedAttribute;
use crate::eval::columns::Columns;
use crate::nodes::id::{Header, Id};
use crate::tracking::Part;
use crate::unchecked::cell::{Cell, WordCell};
use crate::unchecked::lend;
use crate::unchecked::raw::Raw;
use crate::unchecked::slots::ErasedFn;

/// Most climbs end within this many steps, and are not worth remembering.
pub(crate) const SHORT_CLIMB: usize = 12;

/// The node for which an inherited attribute's equation runs: the nearest child on the way up
/// that has one, or else `node` itself.
#[inline]
pub(crate) fn heir<'t>(attribute: &LinkedAttribute, node: Raw<'t>) -> Raw<'t> {
    heir_and_equation(attribute, node).map_or(node, |(heir, _)| heir)
}

#[inline(always)]
pub(crate) fn heir_and_equation<'t>(
    attribute: &LinkedAttribute,
    node: Raw<'t>,
) -> Option<(Raw<'t>, ErasedFn)> {
    let equations = &*attribute.equations;
    climb(attribute.declaration, node, move |_, header| *equations.get(usize::from(header.edge))?)
}

/// [`heir_and_equation`] for the usual case, which calls nothing and so saves no registers.
#[inline(always)]
pub(crate) fn short_climb(
    declaration: &Declaration,
    mut node: Raw<'_>,
    kind_bits: u32,
) -> Option<(Id, ErasedFn)> {
    let attribute = node.store().language.attributes.get(declaration.number())?.as_ref()?;
    if node.is_tracked() {
        return None;
    }
    for _ in 0..SHORT_CLIMB {
        let header = node.first_header(kind_bits)?;
        if let Some(equation) = attribute.at(usize::from(header.edge)) {
            return Some((node.id, equation));
        }
        node = node.to(header.parent);
    }
    None
}

/// The first of `node` and its ancestors that is a goal, and what `goal` has found there. One
/// `purpose` always has the same goals.
///
/// No edit moves a node, so the answer holds for as long as `node` lives.
#[inline(always)]
pub(crate) fn climb<'t, T>(
    purpose: &Declaration,
    mut node: Raw<'t>,
    goal: impl Fn(Raw<'t>, &Header) -> Option<T> + Copy,
) -> Option<(Raw<'t>, T)> {
    node.depend_on(Part::PLACE);
    let kind_bits = node.store().kind_bits;
    for _ in 0..SHORT_CLIMB {
        let header = match node.first_header(kind_bits) {
            Some(header) => header,
            None if node.id == Id::NONE => return None,
            None => node.later_header(),
        };
        if let Some(found) = goal(node, header) {
            return Some((node, found));
        }
        node = node.to(header.parent);
    }
    let end = climb_far(purpose, node, move |node, header| goal(node, header).is_some())?;
    Some((end, goal(end, end.header())?))
}

#[cold]
#[inline(never)]
fn climb_far<'t>(
    purpose: &Declaration,
    start: Raw<'t>,
    is_goal: impl Fn(Raw<'t>, &Header) -> bool,
) -> Option<Raw<'t>> {
    let store = start.store();
    let shortcuts =
        store.shortcuts[purpose.number()].get_or_init(|| Columns::new(0..store.blocks.len()));
    let shortcut = |id: Id| -> &'static WordCell { lend(shortcuts.at(store, id, |_| ())) };
    let mut end = start.id;
    let goal = loop {
        if end == Id::NONE {
            break end;
        }
        let header = start.to(end).header();
        if is_goal(start.to(end), header) {
            break end;
        }
        if let Some(goal) = shortcut(end).get() {
            break goal;
        }
        end = header.parent;
    };
    let mut passed = start.id;
    while passed != end {
        shortcut(passed).fill(goal);
        passed = start.to(passed).header().parent;
    }
    (goal != Id::NONE).then(|| start.to(goal))
}
