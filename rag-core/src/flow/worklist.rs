//! The order in which steps run.

/// The steps that have to run, by their turns. A round takes them in order, and one that is woken
/// after its turn waits for the next round.
///
/// A round looks only between its first and its last step. So a fact that moves against the order,
/// by one step in each round, costs no more than one that moves with it.
pub(super) struct Worklist {
    is_waiting: Vec<bool>,
    /// The turns that this round has yet to look at.
    next: usize,
    end: usize,
    /// Those that the next round must look at.
    later_start: usize,
    later_end: usize,
}

impl Worklist {
    pub(super) fn of_all(steps: usize) -> Worklist {
        let is_waiting = vec![true; steps];
        Worklist { is_waiting, next: 0, end: 0, later_start: 0, later_end: steps }
    }

    /// The first turn of a further round, if one is needed.
    #[inline]
    pub(super) fn begin_round(&mut self) -> Option<usize> {
        self.next = std::mem::replace(&mut self.later_start, usize::MAX);
        self.end = std::mem::take(&mut self.later_end);
        (self.next < self.end).then_some(self.next)
    }

    #[inline]
    pub(super) fn take(&mut self) -> Option<usize> {
        while self.next < self.end {
            let turn = self.next;
            self.next += 1;
            if std::mem::take(&mut self.is_waiting[turn]) {
                return Some(turn);
            }
        }
        None
    }

    #[inline]
    pub(super) fn wake(&mut self, turn: usize) {
        if std::mem::replace(&mut self.is_waiting[turn], true) {
            return;
        }
        if turn >= self.next {
            self.end = self.end.max(turn + 1);
        } else {
            self.later_start = self.later_start.min(turn);
            self.later_end = self.later_end.max(turn + 1);
        }
    }
}
