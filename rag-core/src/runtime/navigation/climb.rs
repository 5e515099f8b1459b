//! Climbing towards the root, in constant time on average however deep the tree.
//!
//! A climb follows parents. If it is long, it remembers its end for the nodes that it passes. No edit
//! moves a node, so that holds for as long as they live.

use crate::base::id::Id;
use crate::nodes::header::Header;
use crate::nodes::mask::Mask;
use crate::runtime::cache::columns::Columns;
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::schema::declaration::Declaration;
use crate::unchecked::cell::Cell;
use crate::unchecked::word_cell::WordCell;

/// Most climbs end within this many steps, and are not worth remembering.
pub(crate) const SHORT_CLIMB: usize = 12;

/// The climbs to one sort of goal.
pub(crate) struct Climb {
    /// Where the climb from each node ends, or [`Id::NONE`] if it finds no goal.
    ends: Columns<WordCell>,
}

impl Climb {
    pub(crate) const fn new(kinds: usize) -> Self {
        Climb { ends: Columns::new(kinds) }
    }

    pub(crate) fn link(&'static self, linked: &mut Linked) {
        self.ends.link(linked);
        linked.climbs.push(&self.ends);
    }

    /// The first of `node` and its ancestors that is a goal.
    #[inline]
    pub(crate) fn find<'t>(
        &self,
        node: Raw<'t>,
        is_goal: impl Fn(Raw<'t>, &Header) -> bool,
    ) -> Option<Raw<'t>> {
        node.depend_on(Mask::ANCESTORS);
        let goal = |node, header: &Header| is_goal(node, header).then_some(());
        match short_climb(node, node.store().kind_bits, goal) {
            Ok((end, ())) => Some(node.to(end)),
            Err(reached) => self.climb_far(node.to(reached), &is_goal),
        }
    }

    /// The nearest child on the way up for which its parent has an equation of this inherited
    /// attribute. Such a child is called an *heir*.
    #[inline(never)]
    pub(crate) fn find_heir<'t>(&self, node: Raw<'t>, attribute: &Declaration) -> Option<Raw<'t>> {
        let store = node.store();
        let definition = store.language.schema.definition(attribute);
        let heir = match store.language.routes_of(attribute) {
            Some(routes) => routes.heir(node),
            None => self.find(node, |_, header| definition.is_at(header.edge.into())),
        };
        store.observer().inspect(|observer| observer.asked(node.id));
        heir
    }

    /// For a climb that is long, or has met a node that the tree was not built with.
    #[inline(never)]
    fn climb_far<'t>(
        &self,
        mut node: Raw<'t>,
        is_goal: &dyn Fn(Raw<'t>, &Header) -> bool,
    ) -> Option<Raw<'t>> {
        let mut passed = Vec::new();
        let mut steps = 0;
        while node.id != Id::NONE && !is_goal(node, node.header()) {
            steps += 1;
            if steps > SHORT_CLIMB {
                let cell = self.ends.at(node);
                if let Some(end) = cell.get() {
                    node = node.to(end);
                    break;
                }
                passed.push(cell);
            }
            node = node.to(node.header().parent);
        }
        passed.into_iter().for_each(|cell| _ = cell.set(node.id));
        (node.id != Id::NONE).then_some(node)
    }
}

/// The first of `node` and its near ancestors of which `goal` makes something, with that. Or else
/// the node from which a longer climb is to go on. No dependency is noted.
#[inline]
pub(crate) fn short_climb<'t, T>(
    mut node: Raw<'t>,
    kind_bits: u32,
    goal: impl Fn(Raw<'t>, &Header) -> Option<T>,
) -> Result<(Id, T), Id> {
    for _ in 0..SHORT_CLIMB {
        let Some((header, _)) = node.initial_header_and_slots(kind_bits) else { break };
        if let Some(found) = goal(node, header) {
            return Ok((node.id, found));
        }
        node = node.to(header.parent);
    }
    Err(node.id)
}
