//! Climbing towards the root, in constant time on average however deep the tree.
//!
//! No edit moves a node, so where a climb ends holds for as long as its start lives.

use super::VALUES;
use super::columns::{Columns, Kinds};
use super::linked::Linked;
use super::node::Raw;
use super::store::Store;
use crate::base::id::Id;
use crate::base::sync::{AtomicBool, AtomicU32, OnceLock, Ordering};
use crate::nodes::header::Header;
use crate::nodes::part::Part;
use crate::schema::Definition;
use crate::schema::declaration::Declaration;
use crate::unchecked::cell::Cell;
use crate::unchecked::grid::Key;
use crate::unchecked::word_cell::WordCell;

/// Most climbs end within this many steps, and are not worth remembering one by one.
pub(crate) const SHORT_CLIMB: usize = 12;
/// Looking the end of a climb up costs as much as this many steps.
const FREE_STEPS: usize = 2;
/// The climbs from one row in so many stand for all.
const SAMPLE: usize = 16;

/// The climbs to one sort of goal.
pub(crate) struct Ascent {
    /// Where the climb from each node ends, or [`Id::NONE`] if it finds no goal.
    ends: Columns<WordCell>,
    heirs: Key<Heirs, VALUES>,
}

/// An *heir* is a child that has an equation for an inherited attribute. Once the attribute is read
/// often, one pass finds the heirs of all nodes.
struct Heirs {
    /// The steps that a pass would have saved so far.
    wasted_steps: AtomicU32,
    /// What the walk for the spans costs, in steps.
    price: usize,
    /// Whether a thread is making a pass. The others go on climbing, which is faster than to wait.
    is_in_a_pass: AtomicBool,
    /// The preorder number from which on the nodes have each heir.
    spans: OnceLock<Vec<(u32, Id)>>,
}

impl Ascent {
    pub(crate) const fn new(kinds: usize) -> Self {
        Ascent { ends: Columns::new(kinds), heirs: Key::new(1) }
    }

    pub(crate) fn link(&'static self, linked: &mut Linked) {
        self.ends.link(linked);
        linked.admit(&self.heirs);
        linked.ascents.push(&self.ends);
    }

    /// The first of `node` and its ancestors that is a goal. One ascent always has the same goals.
    #[inline]
    pub(crate) fn climb<'t>(
        &self,
        node: Raw<'t>,
        is_goal: impl Fn(Raw<'t>, &Header) -> bool,
    ) -> Option<Raw<'t>> {
        node.depend_on(Part::PLACE);
        let (end, _) = self.climb_counting(node, is_goal);
        (end != Id::NONE).then(|| node.to(end))
    }

    /// The nearest heir on the way up, or [`Id::NONE`], if that is known with no word to anyone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn quick_heir(&self, node: Raw<'_>, bits: u32) -> Option<Id> {
        self.ends.quick(node, Kinds { bits, is_single: false })?.get()
    }

    /// The nearest heir on the way up and its entry in `by_edge`, if the climb is short and need not
    /// be told to anyone. If there is no heir, they are [`Id::NONE`] and `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn near_heir<T: Copy>(
        &self,
        node: Raw<'_>,
        attribute: &Declaration,
        kind_bits: u32,
        by_edge: &[Option<T>],
    ) -> Option<(Id, Option<T>)> {
        let store = node.store();
        if store.observer().is_some() || (node.is_tracked() && !node.is_covered_in(kind_bits)) {
            return None;
        }
        let mut at = node;
        for steps in 0..SHORT_CLIMB {
            let (header, _) = at.first_head(kind_bits)?;
            let found = match by_edge.get(usize::from(header.edge)) {
                Some(None) => {
                    at = at.to(header.parent);
                    continue;
                }
                Some(&entry) => (at.id, entry),
                None if header.parent == Id::NONE => (Id::NONE, None),
                None => return None,
            };
            self.count_steps(node, attribute, kind_bits, steps);
            return Some(found);
        }
        None
    }

    /// The nearest heir on the way up, or [`Id::NONE`].
    #[inline(never)]
    pub(crate) fn find_heir(&self, node: Raw<'_>, attribute: &Declaration) -> Id {
        let store = node.store();
        let definition = store.language.schema.definition(attribute);
        if definition.has_routes {
            return node.routed_heir(attribute);
        }
        node.depend_on(Part::PLACE);
        store.observer().inspect(|observer| observer.asked(node.id));
        if store.has_preorder()
            && let Some(heir) = self.ends.existing(node).and_then(Cell::get)
        {
            return heir;
        }
        let is_heir = |_, header: &Header| definition.is_at(header.edge.into());
        let (heir, steps) = self.climb_counting(node, is_heir);
        self.count_steps(node, attribute, store.kind_bits, steps);
        heir
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_steps(&self, node: Raw<'_>, attribute: &Declaration, kind_bits: u32, steps: usize) {
        let is_counted = node.id.row(kind_bits) % SAMPLE == SAMPLE - 1;
        if is_counted && steps > FREE_STEPS && node.store().has_preorder() {
            self.count_waste(node, attribute, steps - FREE_STEPS);
        }
    }

    /// Where the climb ends, and the number of steps.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn climb_counting<'t>(
        &self,
        mut node: Raw<'t>,
        is_goal: impl Fn(Raw<'t>, &Header) -> bool,
    ) -> (Id, usize) {
        let kind_bits = node.store().kind_bits;
        for steps in 0..SHORT_CLIMB {
            let header = match node.first_head(kind_bits) {
                Some((header, _)) => header,
                None if node.id == Id::NONE => return (node.id, steps),
                None => node.later_head().0,
            };
            if is_goal(node, header) {
                return (node.id, steps);
            }
            node = node.to(header.parent);
        }
        (self.climb_far(node, &is_goal), SHORT_CLIMB)
    }

    #[cold]
    fn climb_far<'t>(&self, start: Raw<'t>, is_goal: &dyn Fn(Raw<'t>, &Header) -> bool) -> Id {
        let mut end = start;
        let goal = loop {
            if end.id == Id::NONE || is_goal(end, end.header()) {
                break end.id;
            }
            if let Some(goal) = self.ends.at(end).get() {
                break goal;
            }
            end = end.to(end.header().parent);
        };
        let mut passed = start;
        while passed != end {
            self.ends.at(passed).set(goal);
            passed = passed.to(passed.header().parent);
        }
        goal
    }

    #[inline(never)]
    fn count_waste(&self, node: Raw<'_>, attribute: &Declaration, steps: usize) {
        const ALWAYS_CLIMBED: usize = 32;
        /// The pass is made once this share of its price has been wasted, on a guess of what follows.
        const PATIENCE: usize = 64;
        let (store, kind) = (node.store(), node.kind());
        let rows = store.nodes.first_rows(kind);
        if rows < ALWAYS_CLIMBED || node.id.row(store.kind_bits) >= rows {
            return;
        }
        let definition = store.language.schema.definition(attribute);
        let heirs = store.values.get(&self.heirs, 0, 0).unwrap_or_else(|| {
            &store.values.open(&self.heirs, 0, true, 1, || Heirs::new(store, definition))[0]
        });
        // A count that a race has lost only puts the pass off.
        let wasted =
            heirs.wasted_steps.load(Ordering::Relaxed).saturating_add((SAMPLE * steps) as u32);
        heirs.wasted_steps.store(wasted, Ordering::Relaxed);
        // In a small tree, all climbs together may cost less than the walk.
        let is_worth_a_walk = heirs.spans.get().is_some() || rows * steps > heirs.price;
        if !is_worth_a_walk || (wasted as usize) < ALWAYS_CLIMBED + (heirs.price + rows) / PATIENCE
        {
            return;
        }
        if self.ends.existing(node).and_then(Cell::get).is_some()
            || heirs.is_in_a_pass.swap(true, Ordering::Relaxed)
        {
            return;
        }
        let spans = heirs.spans.get_or_init(|| heir_spans(node.written_root(), definition));
        self.set_heirs(store, kind, spans);
        heirs.is_in_a_pass.store(false, Ordering::Relaxed);
    }

    fn set_heirs(&self, store: &Store, kind: usize, mut spans: &[(u32, Id)]) {
        let mut heir = Id::NONE;
        let block = store.nodes.block(kind).expect("each kind has a block");
        for (row, cell) in self.ends.whole(store, kind).iter().enumerate() {
            let order = block.head(row).expect("no node has been removed").0.order;
            while let [(start, next), rest @ ..] = spans
                && *start <= order
            {
                (heir, spans) = (*next, rest);
            }
            cell.set(heir);
        }
    }
}

impl Heirs {
    fn new(store: &Store, definition: &Definition) -> Heirs {
        const STEPS_FOR_A_NODE: usize = 8;
        let walked = (0..).zip(&definition.may_provide).filter(|&(_, &may)| may);
        let nodes: usize = walked.map(|(kind, _)| store.nodes.first_rows(kind)).sum();
        Heirs {
            wasted_steps: AtomicU32::new(0),
            price: STEPS_FOR_A_NODE * nodes,
            is_in_a_pass: AtomicBool::new(false),
            spans: OnceLock::new(),
        }
    }
}

/// Walks the tree as it was built, but not below the last nodes that can have equations.
fn heir_spans(root: Raw<'_>, definition: &Definition) -> Vec<(u32, Id)> {
    let store = root.store();
    let may_provide = &definition.may_provide;
    let mut spans = vec![(0, Id::NONE)];
    let mut open = vec![(std::slice::from_ref(&root.id), Id::NONE)];
    while let Some((mut slots, outer)) = open.pop() {
        while let Some(&slot) = slots.split_off_first() {
            if slot == Id::NONE {
                continue;
            }
            let inner = if store.nodes.is_list(slot) {
                (store.nodes.list(slot), outer)
            } else {
                let (header, children) = root.to(slot).head();
                let heir = if definition.is_at(header.edge.into()) { slot } else { outer };
                if spans.last().is_some_and(|&(_, last)| last != heir) {
                    spans.push((header.order, heir));
                }
                if !may_provide[store.nodes.kind(slot)] {
                    continue;
                }
                (children, heir)
            };
            open.extend([(slots, outer), inner]);
            break;
        }
    }
    spans.shrink_to_fit();
    spans
}
