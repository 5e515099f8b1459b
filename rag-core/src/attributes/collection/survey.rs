//! Asking all contributors to a collection, in the fastest way that the tree allows.

use super::scan::Scan;
use super::sink::{Contribute, Sent, Sink};
use crate::attributes::equations::Dispatch;
use crate::base::error::{Error, ErrorKind};
use crate::runtime::linked::Linked;
use crate::runtime::navigation::climb::Climb;
use crate::runtime::node::Raw;
use crate::schema::Definition;
use crate::schema::declaration::Declaration;
use crate::schema::survey_plan::SurveyPlan;
use crate::unchecked::family::Family;

/// The climbs of one collection.
pub(super) struct SurveyClimbs {
    to_owner: Climb,
    to_root: Climb,
}

/// One collection under one root.
#[derive(Clone, Copy)]
pub(super) struct Survey<'t> {
    pub(super) collection: &'static Declaration,
    /// Says which kinds contribute.
    pub(super) definition: &'static Definition,
    pub(super) plan: &'static SurveyPlan,
    climbs: &'static SurveyClimbs,
    pub(super) root: Raw<'t>,
}

impl SurveyClimbs {
    pub(super) const fn new(kinds: usize) -> SurveyClimbs {
        SurveyClimbs { to_owner: Climb::new(kinds), to_root: Climb::new(kinds) }
    }

    pub(super) fn link(&'static self, linked: &mut Linked) {
        self.to_owner.link(linked);
        self.to_root.link(linked);
    }
}

impl<'t> Survey<'t> {
    #[inline]
    pub(super) fn new(
        collection: &'static Declaration,
        survey: &Declaration,
        climbs: &'static SurveyClimbs,
        root: Raw<'t>,
    ) -> Self {
        let definition = root.store().language.schema.definition(survey);
        let plan = definition.plan.as_ref().expect("a survey has a plan");
        Survey { collection, definition, plan, climbs, root }
    }

    /// The survey of the same collection that `node` takes part in, if any.
    pub(super) fn around(self, node: Raw<'t>) -> Option<Self> {
        let root = match self.plan.roots {
            None => self.file_around(node).unwrap_or(node.written_root()),
            Some(_) => self.climbs.to_root.find(node, |node, _| self.plan.is_root(node.kind()))?,
        };
        Some(Survey { root, ..self })
    }

    /// All contributions, in document order.
    pub(super) fn run<I: Family>(
        self,
        contributions: &Dispatch<Contribute<I>>,
    ) -> Vec<Sent<I::At<'t>>> {
        #[cfg(feature = "rayon")]
        if self.may_run_in_parallel() {
            return self.run_in_parallel(contributions);
        }
        let mut sink = self.sink();
        match Scan::of(self) {
            Some(scan) => scan.run(contributions, &mut sink),
            None => sink.ask_below(contributions, self.top()),
        }
        sink.sent
    }

    pub(super) fn sink<I: Family>(self) -> Sink<'t, I> {
        Sink { survey: self, sent: Vec::new(), pairs: None }
    }

    /// Where a walk starts.
    pub(super) fn top(self) -> Raw<'t> {
        if self.plan.roots.is_none() { self.root.rewritten() } else { self.root }
    }

    pub(super) fn nearest_owner(self, from: Raw<'t>) -> Option<Raw<'t>> {
        self.climbs.to_owner.find(from, |node, _| self.plan.owners[node.kind()])
    }

    /// Whether `from` may send to `target`.
    pub(super) fn admits(self, from: Raw<'t>, target: Raw<'t>) -> bool {
        from.tree() == target.tree()
            && (self.plan.roots.is_none() || self.root_of(target) == self.root_of(from))
    }

    pub(super) fn admit(self, from: Raw<'t>, target: Raw<'t>) {
        if self.admits(from, target) {
            return;
        }
        from.own(target);
        let name = self.collection.name;
        let root = self.root_of(from).unwrap_or(self.root);
        let message = format!(
            "{from:?} contributes to `{name}` of {target:?}, which is not under its root, {root:?}: choose a wider `root` for the collection"
        );
        let path = vec![from.step(self.collection), target.step(self.collection)];
        Error::new(ErrorKind::OutsideRoot, message).along(path).raise();
    }

    /// Nobody knows which files there are, so each that is loaded is surveyed by itself.
    fn file_around(self, node: Raw<'t>) -> Option<Raw<'t>> {
        if !node.store().nodes.may_have_files {
            return None;
        }
        self.climbs.to_root.find(node, |_, header| header.is_of_file()).map(Raw::original)
    }

    fn root_of(self, node: Raw<'t>) -> Option<Raw<'t>> {
        self.around(node).map(|survey| survey.root)
    }
}
