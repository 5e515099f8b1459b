//! What a contribution may return, and where it goes.

use super::broadcast::climb;
use super::declaration::Declaration;
use super::linking::LinkedAttribute;
use super::survey_plan::SurveyPlan;
use crate::api::handle::Handle;
use crate::error::{Error, ErrorKind};
use crate::glue::convert::{AsRaw, Within};
use crate::nodes::id::Id;
use crate::unchecked::raw::Raw;

/// All contributions of one kind of node to one collection.
pub type Contribute<I> = fn(Raw<'static>, &mut Sink<I>);

/// Takes the contributions of one survey.
pub struct Sink<I> {
    pub(super) survey: Survey,
    pub(super) sent: Vec<Sent<I>>,
}

/// One collection under one root.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    pub(super) collection: &'static Declaration,
    pub(super) attribute: &'static LinkedAttribute,
    pub(super) plan: &'static SurveyPlan,
    pub(super) root: Raw<'static>,
}

#[derive(Clone)]
pub(crate) struct Sent<I> {
    pub(super) from: Id,
    pub(super) to: Id,
    pub(super) item: I,
}

pub struct One;
pub struct Many;
pub struct ManyBorrowed;

/// One item or any number. `Form` keeps the two apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "a contribution to a collection of `{I}` cannot return `{Self}`",
    label = "not the collection's item type",
    note = "return one item, an `Option` of one, or anything that iterates over them"
)]
pub trait Items<I, Form> {
    fn items(self) -> impl Iterator<Item = I>;
}

impl<I> Items<I, One> for I {
    #[inline]
    fn items(self) -> impl Iterator<Item = I> {
        std::iter::once(self)
    }
}

impl<I, T: IntoIterator<Item = I>> Items<I, Many> for T {
    #[inline]
    fn items(self) -> impl Iterator<Item = I> {
        self.into_iter()
    }
}

impl<'a, I: Clone + 'a, T: IntoIterator<Item = &'a I>> Items<I, ManyBorrowed> for T {
    fn items(self) -> impl Iterator<Item = I> {
        self.into_iter().cloned()
    }
}

/// One node or any number, each of which has the collection.
#[diagnostic::on_unimplemented(
    message = "a contribution to a collection on `{Owner}` cannot go to `{Self}`",
    label = "not a node that has the collection",
    note = "`to` takes one node, an `Option` of one, or anything that iterates over them"
)]
pub trait Targets<'t, Owner, Form> {
    fn targets(self) -> impl Iterator<Item = Raw<'t>>;
}

impl<'t, Owner, H: Handle<'t> + Within<Owner>> Targets<'t, Owner, One> for H {
    fn targets(self) -> impl Iterator<Item = Raw<'t>> {
        std::iter::once(self.raw())
    }
}

impl<'t, Owner, H: Handle<'t> + Within<Owner>, T: IntoIterator<Item = H>> Targets<'t, Owner, Many>
    for T
{
    fn targets(self) -> impl Iterator<Item = Raw<'t>> {
        self.into_iter().map(|target| target.raw())
    }
}

impl<'t, 'a, Owner, H: Handle<'t> + Within<Owner> + 'a, T: IntoIterator<Item = &'a H>>
    Targets<'t, Owner, ManyBorrowed> for T
{
    fn targets(self) -> impl Iterator<Item = Raw<'t>> {
        self.into_iter().map(H::raw)
    }
}

impl<I: Clone> Sink<I> {
    /// Sends to the nearest node that has the collection, `from` included.
    #[inline(always)]
    pub fn send(&mut self, from: Raw<'_>, mut items: impl Iterator<Item = I>) {
        if let Some(first) = items.next() {
            self.send_up(from.forever(), first, items);
        }
    }

    /// `items` runs once, and only if there is a target.
    #[inline]
    pub fn send_to<'t, R: Iterator<Item = I>>(
        &mut self,
        from: Raw<'t>,
        targets: impl Iterator<Item = Raw<'t>>,
        items: impl FnOnce() -> R,
    ) {
        let (from, mut targets) = (from.forever(), targets.map(Raw::forever));
        let Some(first) = targets.next() else { return };
        let start = self.sent.len();
        self.sent.extend(items().map(|item| Sent { from: from.id, to: first.id, item }));
        let end = self.sent.len();
        if start == end {
            return;
        }
        self.survey.admit(from, first);
        for target in targets {
            self.survey.admit(from, target);
            self.sent.extend_from_within(start..end);
            self.sent.iter_mut().rev().take(end - start).for_each(|sent| sent.to = target.id);
        }
    }

    #[inline(never)]
    fn send_up(&mut self, from: Raw<'static>, first: I, rest: impl Iterator<Item = I>) {
        if let Some(to) = self.survey.nearest_owner(from) {
            self.sent.extend(std::iter::once(first).chain(rest).map(|item| Sent {
                from: from.id,
                to,
                item,
            }));
        }
    }
}

#[cfg(feature = "inspect")]
impl<I> Sink<I> {
    pub(crate) fn collection(&self) -> &'static Declaration {
        self.survey.collection
    }

    /// The items from the one numbered `first` on, each with its target.
    pub(crate) fn sent(&self, first: usize) -> impl ExactSizeIterator<Item = (Id, &I)> {
        self.sent[first..].iter().map(|sent| (sent.to, &sent.item))
    }
}

impl Survey {
    /// The survey that `node` takes part in, if any.
    pub(super) fn around(
        collection: &'static Declaration,
        survey: &'static Declaration,
        node: Raw<'static>,
    ) -> Option<Survey> {
        let Survey { attribute, plan, .. } = Survey::below(collection, survey, node);
        let root = match plan.roots {
            None => node.written_root(),
            Some(_) => climb(survey, node, |node, _| plan.is_root(node.kind()).then_some(()))?.0,
        };
        Some(Survey { collection, attribute, plan, root })
    }

    /// The part of a survey that starts at `top`.
    pub(super) fn below(
        collection: &'static Declaration,
        survey: &'static Declaration,
        top: Raw<'static>,
    ) -> Survey {
        let attribute = top.store().attribute(survey);
        let plan = attribute.plan.as_ref().expect("a survey has a plan");
        Survey { collection, attribute, plan, root: top }
    }

    fn nearest_owner(self, from: Raw<'static>) -> Option<Id> {
        let is_owner = |node: Raw<'_>, _: &_| self.plan.owners[node.kind()].then_some(());
        let (owner, ()) = climb(self.collection, from, is_owner)?;
        self.admit(from, owner);
        Some(owner.id)
    }

    fn admit(self, from: Raw<'static>, target: Raw<'static>) {
        from.own(target);
        let root_of = |node| {
            Survey::around(self.collection, self.attribute.declaration, node)
                .map(|survey| survey.root)
        };
        if self.plan.roots.is_some() && root_of(target) != root_of(from) {
            let (name, root) = (self.collection.name, root_of(from).unwrap_or(self.root));
            let message = format!(
                "{from:?} contributes to `{name}` of {target:?}, which is not under its root, {root:?}: choose a wider `root` for the collection"
            );
            let path = vec![self.collection.step(from), self.collection.step(target)];
            Error::new(ErrorKind::OutsideRoot, message).along(path).raise();
        }
    }
}
