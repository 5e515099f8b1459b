//! Finds the contributors to a collection by walking the tree.

use super::sublists::{LONG_LIST, Sublist};
use super::survey::Survey;
use crate::base::detours::Detour;
use crate::base::id::{Id, LIST};
use crate::nodes::header::Origin;
use crate::nodes::mask::Mask;
use crate::runtime::node::Raw;
use crate::schema::survey_plan::Visit;

/// Simple elements of a list up to this long are cheaper to ask again than to track one by one.
const SHORT_LIST: usize = 16;

/// What a walk meets, in document order.
pub(super) enum Met<'t> {
    Contributor(Raw<'t>),
    /// An element of a list that is worth a part of its own.
    Element(Raw<'t>),
    /// Some items of a long list of this node.
    Sublist(Raw<'t>, Sublist),
}

/// Visits what lies below a node, short of the collection's other roots.
pub(super) struct Walk<'a, 't> {
    survey: &'a Survey<'t>,
    /// Whether to stop at the elements and sublists that are cached as parts of their own.
    in_parts: bool,
    /// Inside a region, only other regions are worth parts.
    is_in_region: bool,
    /// A stack of what is yet to be visited.
    waiting: Vec<Waiting<'t>>,
}

enum Waiting<'t> {
    /// `rewrites` counts the computed subtrees on the way down to it.
    Child {
        child: Id,
        is_part: bool,
        rewrites: u32,
    },
    Sublist(Id, Sublist),
    /// Child fields or items, of which none is a part unless it is a region.
    Slots(&'t [Id], u32),
}

impl<'a, 't> Walk<'a, 't> {
    pub(super) fn contributors(
        survey: &'a Survey<'t>,
        top: Raw<'t>,
        mut visit: impl FnMut(Raw<'t>),
    ) {
        let walk = Walk { survey, in_parts: false, is_in_region: false, waiting: Vec::new() };
        walk.finish(top, true, |found| {
            if let Met::Contributor(node) = found {
                visit(node);
            }
        });
    }

    /// Walks `top`, or a sublist of its children, as far as the next parts.
    pub(super) fn part(
        survey: &'a Survey<'t>,
        top: Raw<'t>,
        sublist: Option<&Sublist>,
        visit: &mut dyn FnMut(Met<'t>),
    ) {
        let is_in_region = top.region().is_some();
        let waiting = Vec::with_capacity(16);
        let mut walk = Walk { survey, in_parts: true, is_in_region, waiting };
        if let Some(sublist) = sublist {
            for item in sublist.items().rev() {
                if top.store().nodes.is_list(item) {
                    // An inner list changes in place.
                    top.depend_on(Mask::field(sublist.field()));
                }
                walk.add(top, item, LONG_LIST, 0);
            }
        }
        walk.finish(top, sublist.is_none(), visit);
    }

    #[inline]
    fn finish(mut self, top: Raw<'t>, enters_top: bool, mut visit: impl FnMut(Met<'t>)) {
        Detour::Walk.note();
        let mut next = enters_top.then_some((top, 0));
        loop {
            if let Some((node, rewrites)) = next.take() {
                if self.survey.definition.is_at(node.kind()) {
                    visit(Met::Contributor(node));
                }
                self.add_children(node, rewrites);
            }
            match self.waiting.pop() {
                None => return,
                Some(Waiting::Sublist(owner, sublist)) => {
                    visit(Met::Sublist(top.to(owner), sublist))
                }
                Some(Waiting::Slots(slots, rewrites)) => {
                    self.walk_fields(top, slots, rewrites, &mut visit)
                }
                Some(Waiting::Child { child, is_part, rewrites }) => {
                    Detour::SlowVisit.note();
                    let child = top.to(child);
                    next = match child.may_have_rules() {
                        true => child.descend(rewrites),
                        false => Some((child, rewrites)),
                    };
                    next = next.filter(|(node, _)| !self.survey.plan.is_root(node.kind()));
                    let is_part = |node| (is_part || self.stops_at(node)) && is_written(node);
                    if let Some((node, _)) = next.take_if(|(node, _)| is_part(*node)) {
                        visit(Met::Element(node));
                    }
                }
            }
        }
    }

    /// Goes on in a tight loop, up to the first node that needs more than its fields entered.
    #[inline]
    fn walk_fields(
        &mut self,
        tree: Raw<'t>,
        mut rest: &'t [Id],
        rewrites: u32,
        visit: &mut impl FnMut(Met<'t>),
    ) {
        let store = tree.store();
        let kind_bits = store.kind_bits;
        let visits = &self.survey.plan.visits[..];
        loop {
            let Some(&slot) = rest.split_off_first() else {
                let is_alike =
                    |it: &mut Waiting<'t>| matches!(*it, Waiting::Slots(_, its) if its == rewrites);
                let Some(Waiting::Slots(outer, _)) = self.waiting.pop_if(is_alike) else { return };
                rest = outer;
                continue;
            };
            if slot == Id::NONE {
                continue;
            }
            let node = tree.to(slot);
            let below = match visits[slot.kind(kind_bits)] {
                Visit::Nothing => continue,
                Visit::List => {
                    store.canceller.check();
                    store.nodes.list(slot)
                }
                Visit::Fields { contributes, read } => {
                    if contributes {
                        visit(Met::Contributor(node));
                    }
                    if read == Mask::NONE { continue } else { node.slots_for(read) }
                }
                Visit::More => {
                    self.waiting.push(Waiting::Slots(rest, rewrites));
                    return self.waiting.push(Waiting::Child {
                        child: slot,
                        is_part: false,
                        rewrites,
                    });
                }
            };
            if below.is_empty() {
                continue;
            }
            if !rest.is_empty() {
                self.waiting.push(Waiting::Slots(rest, rewrites));
            }
            rest = below;
        }
    }

    #[inline]
    fn add_children(&mut self, node: Raw<'t>, rewrites: u32) {
        let store = node.store();
        let ways = &self.survey.plan.ways_down[node.kind()];
        for &subtree in ways.subtrees.iter().rev() {
            let slot = node.computed(node.subtree_of(subtree)).id;
            self.add(node, slot, 0, node.count_nested_subtree(subtree, rewrites));
        }
        if ways.read == Mask::NONE {
            return;
        }
        let slots = node.slots_for(ways.read);
        if node.has_text_order()
            && let Some(sorted) =
                node.sorted_children(&mut ways.fields.iter().map(|&it| &slots[it]))
        {
            store.canceller.check();
            return sorted
                .iter()
                .rev()
                .for_each(|&&child| self.add(node, child, sorted.len(), rewrites));
        }
        if !self.in_parts || (self.is_in_region && !ways.lists_regions) {
            return self.waiting.push(Waiting::Slots(slots, rewrites));
        }
        for &field in ways.fields.iter().rev() {
            let slot = slots[field];
            if !(self.in_parts && store.nodes.is_list(slot) && self.add_sublists(node, field, slot))
            {
                self.add(node, slot, 0, rewrites);
            }
        }
    }

    #[inline]
    fn stops_at(&self, node: Raw<'t>) -> bool {
        self.in_parts && node.store().nodes.kind_info(node.id).is_region
    }

    /// Says whether the list is one to cut into sublists.
    #[inline]
    fn add_sublists(&mut self, node: Raw<'t>, field: usize, list: Id) -> bool {
        let nodes = &node.store().nodes;
        let has_sublists = nodes.list(list).len() > LONG_LIST
            && is_written(node)
            && (!self.is_in_region || nodes.kind_info(node.id).children[field].lists_regions);
        if has_sublists {
            let sublists = Sublist::cut(field, nodes.list(list)).into_iter().rev();
            self.waiting.extend(sublists.map(|sublist| Waiting::Sublist(node.id, sublist)));
        }
        has_sublists
    }

    /// `siblings` is the length of the list that the slot is in, or zero.
    #[inline]
    fn add(&mut self, tree: Raw<'t>, slot: Id, siblings: usize, rewrites: u32) {
        if slot == Id::NONE {
            return;
        }
        let kind = tree.to(slot).kind();
        let plan = self.survey.plan;
        if kind == LIST {
            self.add_list(tree, slot, siblings, rewrites);
        } else if plan.worth_visiting[kind] {
            let is_large = siblings > SHORT_LIST || (siblings > 0 && plan.holds_lists[kind]);
            let is_part = self.in_parts && is_large && !self.is_in_region;
            self.waiting.push(Waiting::Child { child: slot, is_part, rewrites });
        }
    }

    fn add_list(&mut self, tree: Raw<'t>, list: Id, siblings: usize, rewrites: u32) {
        tree.store().canceller.check();
        let items = tree.store().nodes.list(list);
        for &item in items.iter().rev() {
            self.add(tree, item, siblings.max(items.len()), rewrites);
        }
    }
}

/// Computed nodes get no parts: they stay in the walk, which can tell when they unfold without end.
fn is_written(node: Raw<'_>) -> bool {
    node.header().origin == Origin::Written
}
