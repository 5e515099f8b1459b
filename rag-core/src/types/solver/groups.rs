//! The groups of units that need each other's types, found by Tarjan's algorithm.

use rustc_hash::FxHashMap;

use crate::api::glue::convert::AsRaw;
use crate::api::glue::locality::Searchable;
use crate::api::handle::Handle;
use crate::base::stack::deep;
use crate::runtime::cache::foreign::HandleSearch;

/// Only the units that have company are listed, so most edits leave it equal.
pub type Groups<N> = FxHashMap<N, Membership<N>>;

/// A unit's place in its group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Membership<N> {
    /// The first member, whose attribute holds the solution of all.
    pub(super) leader: N,
    pub(super) position: usize,
    /// Only the leader has them.
    pub(super) members: Vec<N>,
}

impl<N: Searchable<A>, A> Searchable<(A,)> for Membership<N> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        self.leader.is_local(search) && self.members.iter().all(|it| it.is_local(search))
    }
}

/// The groups among the outermost units at and below `root`, and those that these need.
pub(super) fn groups<'t, N: Handle<'t, Node = N>>(
    root: N,
    is_unit: impl Fn(N) -> bool,
    needs: Needs<N>,
) -> Groups<N> {
    let mut search = Search {
        needs,
        units: Vec::new(),
        numbers: FxHashMap::default(),
        open: Vec::new(),
        groups: Groups::default(),
    };
    let mut waiting = vec![root];
    while let Some(node) = waiting.pop() {
        if is_unit(node) {
            search.number(node);
        }
        if node == root || !is_unit(node) {
            waiting.extend(Handle::children(&node).rev());
        }
    }
    for unit in 0..search.units.len() {
        search.lowest_reached(unit);
    }
    search.groups
}

/// Calls its second argument with each unit that the first needs.
pub type Needs<N> = fn(N, &mut dyn FnMut(N));

const UNSEEN: usize = usize::MAX;
const DONE: usize = usize::MAX - 1;

struct Search<N> {
    needs: Needs<N>,
    /// Each with its place in `open`, or else `UNSEEN` or `DONE`.
    units: Vec<(N, usize)>,
    numbers: FxHashMap<N, usize>,
    open: Vec<usize>,
    groups: Groups<N>,
}

impl<'t, N: Handle<'t>> Search<N> {
    fn number(&mut self, unit: N) -> usize {
        *self.numbers.entry(unit).or_insert_with(|| {
            self.units.push((unit, UNSEEN));
            self.units.len() - 1
        })
    }

    /// The lowest place in `open` that this unit leads to, or else `DONE`.
    fn lowest_reached(&mut self, unit: usize) -> usize {
        let (node, place) = self.units[unit];
        if place != UNSEEN {
            return place;
        }
        let place = self.open.len();
        self.units[unit].1 = place;
        self.open.push(unit);
        let mut lowest = place;
        (self.needs)(node, &mut |needed| {
            let needed = self.number(needed);
            lowest = lowest.min(deep(|| self.lowest_reached(needed)));
        });
        if lowest < place {
            return lowest;
        }
        self.close(place);
        DONE
    }

    /// The units from `place` on are one group.
    fn close(&mut self, place: usize) {
        let group = &self.open[place..];
        group.iter().for_each(|&unit| self.units[unit].1 = DONE);
        if group.len() > 1 {
            let mut all = Vec::from_iter(group.iter().map(|&unit| self.units[unit].0));
            // Searches from several files may enter one group, and must agree on its order.
            all.sort_by_cached_key(|member| member.raw().address());
            for (position, &member) in all.iter().enumerate() {
                let members = if position == 0 { all.clone() } else { Vec::new() };
                self.groups.insert(member, Membership { leader: all[0], position, members });
            }
        }
        self.open.truncate(place);
    }
}
