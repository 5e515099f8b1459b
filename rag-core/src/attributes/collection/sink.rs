//! Where the items of a contribution go.

use super::survey::Survey;
use super::walk::Walk;
use crate::attributes::equations::Dispatch;
use crate::base::id::Id;
use crate::runtime::node::Raw;
use crate::unchecked::family::Family;

/// Runs all contributions to one collection, for some nodes of one kind.
pub type Contribute<I> = for<'t> fn(Contributors<'t>, &mut Sink<'t, I>);

/// Nodes in neighbouring rows of one table.
#[derive(Clone, Copy)]
pub struct Contributors<'t> {
    pub(super) first: Raw<'t>,
    pub(super) count: u32,
}

/// Takes the contributions of one survey.
pub struct Sink<'t, I: Family> {
    pub(super) survey: Survey<'t>,
    pub(super) sent: Vec<Sent<I::At<'t>>>,
    /// Present while a circular collection wants to know only who may send to whom.
    pub(super) pairs: Option<Vec<(Id, Id)>>,
}

#[derive(Clone)]
pub(super) struct Sent<T> {
    pub(super) from: Id,
    pub(super) to: Id,
    pub(super) item: T,
}

impl<'t> Contributors<'t> {
    #[inline]
    pub(crate) fn only(node: Raw<'t>) -> Self {
        Contributors { first: node, count: 1 }
    }

    /// `kind` is theirs, if the caller knows it. The compiler then does too.
    #[inline]
    pub fn each(self, kind_bits: u32, kind: Option<u16>) -> impl Iterator<Item = Raw<'t>> {
        let Contributors { first, count } = self;
        let kind = kind.map_or(first.kind_in(kind_bits) as u32, u32::from);
        let row = first.id.row(kind_bits) as u32;
        (row..row + count)
            .map_while(move |row| Some(first.to(Id::from_word(row << kind_bits | kind)?)))
    }
}

impl<'t, I: Family> Sink<'t, I> {
    #[inline]
    pub(super) fn ask(&mut self, contributions: &Dispatch<Contribute<I>>, node: Raw<'t>) {
        if let Some(contribute) = contributions.at(node.store().language, node.kind()) {
            contribute(Contributors::only(node), self);
        }
    }

    /// Asks all contributors that a walk from `top` finds.
    pub(super) fn ask_below(&mut self, contributions: &Dispatch<Contribute<I>>, top: Raw<'t>) {
        let survey = self.survey;
        let kind_bits = top.store().kind_bits;
        let by_kind = contributions.table(top.store().language).unwrap_or_default();
        Walk::contributors(&survey, top, |node| {
            if let Some(contribute) = by_kind[node.kind_in(kind_bits)] {
                contribute(Contributors::only(node), self);
            }
        });
    }

    /// Whether a contribution is to name its targets by `add_pair` or `add_pairs`, and send
    /// nothing.
    #[inline]
    pub fn wants_pairs(&self) -> bool {
        self.pairs.is_some()
    }

    pub fn add_pair(&mut self, from: Raw<'t>) {
        self.add_pairs(from, self.survey.nearest_owner(from).into_iter());
    }

    pub fn add_pairs(&mut self, from: Raw<'t>, targets: impl Iterator<Item = Raw<'t>>) {
        let survey = self.survey;
        // A target outside the root is an error only if there are items, which sending finds out.
        let admitted = targets.filter(|&target| survey.admits(from, target));
        self.pairs.get_or_insert_default().extend(admitted.map(|target| (from.id, target.id)));
    }

    fn owner_of(&self, from: Raw<'t>) -> Option<Id> {
        let owner = self.survey.nearest_owner(from)?;
        self.survey.admit(from, owner);
        Some(owner.id)
    }

    /// The items from the one numbered `first` on, each with its target.
    #[cfg(feature = "inspect")]
    pub(crate) fn sent(&self, first: usize) -> impl ExactSizeIterator<Item = (Id, &I::At<'t>)> {
        self.sent[first..].iter().map(|sent| (sent.to, &sent.item))
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn collection(&self) -> &'static crate::schema::declaration::Declaration {
        self.survey.collection
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn kind_bits(&self) -> u32 {
        self.survey.root.store().kind_bits
    }
}

impl<'t, I: Family> Sink<'t, I>
where
    I::At<'t>: Clone,
{
    /// Sends to the nearest node that has the collection, `from` included.
    #[inline]
    pub fn send(&mut self, from: Raw<'t>, mut items: impl Iterator<Item = I::At<'t>>) {
        if let Some(first) = items.next() {
            self.send_up(from, first, items);
        }
    }

    /// `items` runs once, and only if there is a target.
    #[inline]
    pub fn send_to<R: Iterator<Item = I::At<'t>>>(
        &mut self,
        from: Raw<'t>,
        mut targets: impl Iterator<Item = Raw<'t>>,
        items: impl FnOnce() -> R,
    ) {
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

    #[cold]
    #[inline(never)]
    fn send_up(&mut self, from: Raw<'t>, first: I::At<'t>, rest: impl Iterator<Item = I::At<'t>>) {
        if let Some(to) = self.owner_of(from) {
            let sent = |item| Sent { from: from.id, to, item };
            self.sent.extend(std::iter::once(first).chain(rest).map(sent));
        }
    }
}
