//! The long way to a value, which handles every case and knows no type.

use std::cell::{Cell, RefCell};

use super::Instance;
use super::erased::{AnyAttribute, Pending};
use crate::base::detours::Detour;
use crate::base::error::{Error, ErrorKind};
use crate::base::stack;
use crate::deps::entry::{Entry, Lookup, Reads};
use crate::deps::focus::has_seen;
use crate::deps::spread::Change;
use crate::deps::voucher::Voucher;
use crate::nodes::part::Part;
use crate::runtime::fixpoint;
use crate::runtime::observer::Observer;
use crate::unchecked::arena::Draft;

/// An instance whose cell is allocated.
#[derive(Clone, Copy)]
pub(crate) struct Place<'t> {
    pub(crate) instance: Instance<'t>,
    pub(crate) attribute: &'static dyn AnyAttribute,
    /// Present in a tracked tree.
    voucher: Option<Voucher<'t>>,
}

/// Returns an approximation, or `None` if the value is in its cell. A tracked tree has a `voucher`.
pub(super) fn read<'t>(instance: Instance<'t>, voucher: Option<Voucher<'t>>) -> Option<Draft> {
    Detour::SlowRead.note();
    let (node, store) = (instance.node, instance.node.store());
    if let (Some(tracker), Some(voucher), None) = (&store.tracker, voucher, store.observer()) {
        let leans = || node.is_covered_in(store.kind_bits);
        if has_seen(&store.tracker, voucher) || tracker.note_quickly(voucher, leans) {
            return None;
        }
    }
    read_further(instance, voucher)
}

#[inline(never)]
fn read_further<'t>(instance: Instance<'t>, voucher: Option<Voucher<'t>>) -> Option<Draft> {
    let place = Place { instance, attribute: instance.attribute(), voucher };
    match instance.node.store().observer() {
        Some(observer) => place.read_observed(observer),
        None => place.read_unobserved(),
    }
}

impl<'t> Place<'t> {
    #[inline]
    pub(crate) fn of(instance: Instance<'t>) -> Self {
        let (attribute, store) = (instance.attribute(), instance.node.store());
        let voucher =
            store.tracker.as_ref().and_then(|_| attribute.voucher(store, instance.number));
        Place { instance, attribute, voucher }
    }

    pub(super) fn read_unobserved(&self) -> Option<Draft> {
        let Place { instance, attribute, .. } = *self;
        let Some(entry) = self.entry() else {
            return if attribute.is_filled(instance) {
                None
            } else {
                self.evaluate(Reads::Untracked)
            };
        };
        match entry.look_up(&instance.node, instance.declaration.may_share()) {
            Lookup::Current => None,
            Lookup::Shared => self.evaluate(Reads::Shared),
            Lookup::Own(scope) => {
                if instance.declaration.has_arguments {
                    attribute.announce(instance);
                }
                let value = self.evaluate(Reads::Own);
                entry.leave(scope);
                value
            }
            Lookup::InComparison => evaluated_in_comparison(instance),
        }
    }

    #[inline]
    fn evaluate(&self, reads: Reads) -> Option<Draft> {
        let instance = self.instance;
        if instance.declaration.circular {
            return fixpoint::read(&self.instance, reads);
        }
        if !stack::try_direct() {
            return fixpoint::read_plain(self, reads);
        }
        self.attribute.with_pending(instance, &mut |value| {
            compute(instance, value);
            self.store(value, reads);
        });
        None
    }

    pub(crate) fn store(&self, value: &mut dyn Pending, reads: Reads) {
        let is_stale = || self.voucher.is_some_and(|voucher| !voucher.is_blank());
        if value.has_guests() || is_stale() {
            return self.settle(value.draft(), reads);
        }
        match self.entry() {
            Some(entry) => entry.publish(reads, || Change::Whole, || value.fill()),
            None => value.fill(),
        }
    }

    /// Stores a draft. In a tracked tree it takes the place of a stale value.
    #[inline]
    pub(crate) fn settle(&self, draft: Draft, reads: Reads) {
        let Place { instance, attribute, .. } = *self;
        let write = |overwrites| attribute.settle(instance, draft, overwrites);
        match self.entry() {
            Some(entry) => {
                entry.publish(reads, || attribute.change(instance, draft), || write(true))
            }
            None => write(false),
        }
    }

    #[inline]
    fn entry(&self) -> Option<Entry<'t>> {
        let Instance { declaration, node, number } = self.instance;
        let (tracker, voucher) = (node.store().tracker.as_ref()?, self.voucher);
        Some(tracker.entry((declaration, number), voucher.expect("it is allocated"), node.region()))
    }

    #[cold]
    fn read_observed(&self, observer: &dyn Observer) -> Option<Draft> {
        let (Place { instance, attribute, .. }, result) = (*self, Cell::new(None));
        let mut read = || {
            result.set(self.read_unobserved());
            attribute.is_filled(instance)
        };
        observer.read(instance, &mut read, &|look| attribute.show(instance, result.get(), look));
        result.get()
    }
}

/// Runs the instance's equation, and leaves its value in `room`.
#[inline]
pub(crate) fn compute(instance: Instance<'_>, room: &mut dyn Pending) {
    let store = instance.node.store();
    store.canceller.check();
    if instance.declaration.has_arguments {
        // Nothing else would tie this instance to its node, whose row may be used again.
        instance.node.depend_on(Part::PLACE);
    }
    match store.observer() {
        Some(observer) => compute_observed(observer, instance, room),
        None => room.compute(),
    }
}

#[cold]
fn compute_observed(observer: &dyn Observer, instance: Instance<'_>, room: &mut dyn Pending) {
    let room = RefCell::new(room);
    observer.compute(instance, &mut || room.borrow_mut().compute(), &|look| {
        room.borrow().show(look);
    });
}

#[cold]
fn evaluated_in_comparison(Instance { declaration, node, .. }: Instance<'_>) -> ! {
    let message = "the `==` of an attribute's value cannot evaluate attributes, but it reads:";
    Error::new(ErrorKind::Cycle, message).along(vec![node.step(declaration)]).raise()
}
