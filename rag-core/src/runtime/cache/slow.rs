//! The slow path to a value, which handles every case and knows no type.

use std::cell::{Cell, RefCell};

use super::Instance;
use super::erased::{AnyAttribute, Pending};
use crate::base::detours::Detour;
use crate::base::error::{Error, ErrorKind};
use crate::base::stack;
use crate::deps::active::has_seen;
use crate::deps::instance::{Lookup, Recording, TrackedInstance};
use crate::deps::spread::Change;
use crate::deps::tag::MemoTag;
use crate::nodes::mask::Mask;
use crate::runtime::fixpoint;
use crate::runtime::observer::Observer;
use crate::unchecked::arena::Provisional;

/// An instance whose cell is allocated, with the means to reach that without knowing its type.
#[derive(Clone, Copy)]
pub(crate) struct ErasedInstance<'t> {
    pub(crate) instance: Instance<'t>,
    pub(crate) attribute: &'static dyn AnyAttribute,
    /// Present in a tracked tree.
    tag: Option<MemoTag<'t>>,
}

/// Reads an instance. Returns an approximation, or `None` if the value is in its cell.
pub(super) fn read<'t>(instance: Instance<'t>, tag: Option<MemoTag<'t>>) -> Option<Provisional> {
    Detour::SlowRead.note();
    let node = instance.node;
    let store = instance.node.store();
    if let (Some(tracker), Some(tag), None) = (&store.tracker, tag, store.observer()) {
        let is_in_region = || node.is_covered_in(store.kind_bits);
        if has_seen(&store.tracker, tag) || tracker.note_quickly(tag, is_in_region) {
            return None;
        }
    }
    read_further(instance, tag)
}

#[inline(never)]
fn read_further<'t>(instance: Instance<'t>, tag: Option<MemoTag<'t>>) -> Option<Provisional> {
    let erased = ErasedInstance { instance, attribute: instance.attribute(), tag };
    match instance.node.store().observer() {
        Some(observer) => erased.read_observed(observer),
        None => erased.read_unobserved(),
    }
}

impl<'t> ErasedInstance<'t> {
    #[inline]
    pub(crate) fn of(instance: Instance<'t>) -> Self {
        let attribute = instance.attribute();
        let store = instance.node.store();
        let tag = store.tracker.as_ref().and_then(|_| attribute.tag(store, instance.number));
        ErasedInstance { instance, attribute, tag }
    }

    pub(super) fn read_unobserved(&self) -> Option<Provisional> {
        let ErasedInstance { instance, attribute, .. } = *self;
        let Some(tracked) = self.tracked() else {
            return if attribute.is_filled(instance) {
                None
            } else {
                self.evaluate(Recording::Untracked)
            };
        };
        match tracked.look_up(&instance.node, instance.declaration.may_join_group()) {
            Lookup::Holds => None,
            Lookup::InGroup => self.evaluate(Recording::InGroup),
            Lookup::Own(guard) => {
                if let Some(budget) = &instance.node.store().budget {
                    instance.node.region().inspect(|&region| budget.note_use(region));
                }
                if instance.declaration.has_arguments {
                    attribute.announce(instance);
                }
                let value = self.evaluate(Recording::Own);
                tracked.leave(guard);
                value
            }
            Lookup::InComparison => evaluated_in_comparison(instance),
        }
    }

    #[inline]
    fn evaluate(&self, recording: Recording) -> Option<Provisional> {
        let instance = self.instance;
        if instance.declaration.circular {
            return fixpoint::read(&self.instance, recording);
        }
        if !stack::try_direct() {
            return fixpoint::read_plain(self, recording);
        }
        self.attribute.with_pending(instance, &mut |value| {
            compute(instance, value);
            self.store(value, recording);
        });
        None
    }

    pub(crate) fn store(&self, value: &mut dyn Pending, recording: Recording) {
        let has_had_value = || self.tag.is_some_and(|tag| !tag.is_blank());
        if value.is_foreign() || has_had_value() {
            return self.settle(value.make_provisional(), recording);
        }
        match self.tracked() {
            Some(tracked) => tracked.publish(recording, || Change::Whole, || value.fill()),
            None => value.fill(),
        }
    }

    /// Stores a provisional value. In a tracked tree it takes the place of a stale value.
    #[inline]
    pub(crate) fn settle(&self, provisional: Provisional, recording: Recording) {
        let ErasedInstance { instance, attribute, .. } = *self;
        let write = |overwrites| attribute.settle(instance, provisional, overwrites);
        match self.tracked() {
            Some(tracked) => tracked.publish(
                recording,
                || attribute.change(instance, provisional),
                || write(true),
            ),
            None => write(false),
        }
    }

    /// Like `settle`, but the value counts as changed, and `prepare` runs just before it is written,
    /// if it is. The caller keeps other threads from writing.
    pub(crate) fn settle_anew(
        &self,
        provisional: Provisional,
        recording: Recording,
        prepare: impl FnOnce(),
    ) {
        let ErasedInstance { instance, attribute, .. } = *self;
        let write = || {
            prepare();
            attribute.settle(instance, provisional, self.tag.is_some());
        };
        match self.tracked() {
            Some(tracked) => tracked.publish(recording, || Change::Whole, write),
            None if attribute.is_filled(instance) => {}
            None => write(),
        }
    }

    #[inline]
    fn tracked(&self) -> Option<TrackedInstance<'t>> {
        let Instance { declaration, node, number } = self.instance;
        let tracker = node.store().tracker.as_ref()?;
        let tag = self.tag;
        Some(tracker.tracked((declaration, number), tag.expect("it is allocated"), node.region()))
    }

    #[cold]
    fn read_observed(&self, observer: &dyn Observer) -> Option<Provisional> {
        let ErasedInstance { instance, attribute, .. } = *self;
        let result = Cell::new(None);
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
        instance.node.depend_on(Mask::ANCESTORS);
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
