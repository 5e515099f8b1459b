//! Asking all contributors to a collection, in the fastest way that the tree allows.

use super::contribution::{Contribute, Sent, Sink, Survey};
use super::scan::Scan;
use super::walk::Walk;
use crate::unchecked::raw::Raw;

impl Survey {
    /// All contributions, in document order.
    pub(super) fn run<I: Clone>(self) -> Vec<Sent<I>> {
        #[cfg(feature = "rayon")]
        if self.may_run_in_parallel() {
            return self.run_in_parallel();
        }
        let mut sink = self.sink();
        match Scan::of(self) {
            Some(scan) => (0..scan.stretches).for_each(|stretch| scan.run(stretch, &mut sink)),
            None => self.ask_all(self.top(), &mut sink),
        }
        sink.sent
    }

    pub(super) fn sink<I>(self) -> Sink<I> {
        Sink { survey: self, sent: Vec::new() }
    }

    /// Where a walk starts.
    pub(super) fn top(self) -> Raw<'static> {
        if self.plan.roots.is_none() { self.root.root() } else { self.root }
    }

    #[inline]
    pub(super) fn ask<I>(&self, node: Raw<'static>, sink: &mut Sink<I>) {
        if let Some(contribute) = self.attribute.at(node.kind()) {
            contribute.typed::<Contribute<I>>()(node, sink);
        }
    }

    pub(super) fn ask_all<I>(&self, top: Raw<'static>, sink: &mut Sink<I>) {
        Walk::contributors(self, top, |node| self.ask(node, sink));
    }
}
