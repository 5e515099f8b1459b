//! The group of a cycle that has values. It says for how long that cycle is known to be one.

use super::active::with_log;
use super::dependency::Dependency;
use super::log::Log;
use super::status::Memo;
use super::tracker::Tracker;

#[derive(Clone, Copy)]
pub(crate) struct CycleGroup(Memo);

impl Tracker {
    /// The group that the values which are stored next will join.
    pub(crate) fn cycle_group(&self) -> CycleGroup {
        CycleGroup(with_log(Log::group))
    }

    /// Whether nothing has changed that the cycle has read. The innermost run then depends on that.
    pub(crate) fn note_cycle(&self, CycleGroup(group): CycleGroup) -> bool {
        let holds = self.statuses.is_verified(group);
        if holds {
            with_log(|log| log.note(Dependency::on_memo(group)));
        }
        holds
    }

    /// Makes all members run again. For right after a sweep, which may have freed the group.
    pub(crate) fn dissolve(&self, CycleGroup(group): CycleGroup) {
        let mut graph = self.graph();
        if graph.is_live(group) {
            graph.invalidate(group);
        }
    }
}
