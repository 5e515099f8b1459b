//! The steps of a graph, by their numbers.

use crate::api::glue::convert::AsRaw;
use crate::api::handle::Handle;
use crate::api::numbering::Numbering;

pub(super) struct Steps<S> {
    /// It stands for the tree of all.
    pub(super) first: Option<S>,
    pub(super) numbers: Numbering,
}

impl<'t, S: Handle<'t>> Steps<S> {
    pub(super) fn iter(&self) -> impl Iterator<Item = S> {
        self.numbers.ids.iter().filter_map(|&id| Some(S::from_raw(self.first?.raw().to(id))))
    }

    #[inline]
    pub(super) fn number(&self, step: S) -> Option<usize> {
        let is_own = self.first?.raw().tree() == step.raw().tree();
        is_own.then(|| self.numbers.number(step.raw().id))?
    }
}

impl<S: PartialEq> PartialEq for Steps<S> {
    fn eq(&self, other: &Self) -> bool {
        self.first == other.first && self.numbers.ids == other.numbers.ids
    }
}
