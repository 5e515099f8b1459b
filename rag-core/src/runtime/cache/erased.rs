//! A cached attribute and a new value, without their types.

use std::any::Any;

use super::Instance;
use super::slow::ErasedInstance;
use super::typed::WithRecipe;
use crate::base::cancel::Canceller;
use crate::base::id::Id;
use crate::deps::check::Refresh;
use crate::deps::spread::Change;
use crate::deps::tag::{InstanceKey, MemoTag, MemoTags};
use crate::runtime::fixpoint::cycles;
use crate::runtime::frames;
use crate::runtime::node::Raw;
use crate::runtime::observer::Look;
use crate::runtime::store::Store;
use crate::schema::declaration::Declaration;
use crate::unchecked::arena::Provisional;
use crate::unchecked::word_cell::SubtreeCell;

/// Values that wait to be dropped until an edit is over, since a `Drop` may use its handles.
pub(crate) type Discarded = Vec<Box<dyn Any>>;

/// A cached attribute of one language, whatever its types. A provisional value must come from this
/// attribute's arena in the instance's tree, or the method panics.
pub(crate) trait AnyAttribute: Any + Send + Sync {
    fn open(&self, store: &Store);
    fn node_of(&self, store: &Store, number: u32) -> Id;
    /// In a tracked tree. `None` if the cell was never allocated.
    fn tag<'t>(&self, store: &'t Store, number: u32) -> Option<MemoTag<'t>>;
    /// No fewer than the rows of this kind that have cells or, with arguments, than all instances.
    fn bound(&self, store: &Store, kind: usize) -> usize;
    fn is_filled(&self, instance: Instance<'_>) -> bool;
    /// See [`Recipe::announce`](super::Recipe::announce).
    fn announce(&self, instance: Instance<'_>);
    /// Lends room for a new value.
    fn with_pending(&self, instance: Instance<'_>, then: &mut dyn FnMut(&mut dyn Pending));
    /// How a provisional value differs from the stale value in the cell.
    fn change(&self, instance: Instance<'_>, new: Provisional) -> Change;
    /// Stores a provisional value, unless there is a value and `overwrites` is false.
    fn settle(&self, instance: Instance<'_>, value: Provisional, overwrites: bool);
    /// Shows the provisional value, or else what is in the cell.
    fn show(&self, instance: Instance<'_>, value: Option<Provisional>, look: Look<'_>);
    fn discard(&self, store: &mut Store, number: u32) -> Option<Box<dyn Any>>;
    /// Gives up the approximations and the stale values.
    fn discard_kept(&self, store: &mut Store) -> Option<Box<dyn Any>>;
}

/// The room for one instance's new value. The methods after `start` panic while it is empty.
pub(crate) trait Pending {
    /// Runs the equation.
    fn compute(&mut self);
    /// Makes the first approximation of a circular attribute.
    fn start(&mut self);
    fn is_foreign(&self) -> bool;
    /// Whether the value fits in a [`Provisional`] itself, and so takes no room in the arena.
    fn is_small(&self) -> bool;
    fn is_stable(&self, old: Provisional) -> bool;
    fn weight(&self) -> usize;
    fn show(&self, look: Look<'_>);
    /// Moves the value into its cell, unless that has one. Panics if it has foreign handles.
    fn fill(&mut self);
    /// Takes the value out, and makes it provisional.
    fn make_provisional(&mut self) -> Provisional;
}

impl<'t> Raw<'t> {
    /// The instance of this number, in this node's tree.
    fn instance(self, declaration: &'static Declaration, number: u32) -> Instance<'t> {
        let node = self.store().language.cached(declaration).node_of(self.store(), number);
        Instance { declaration, node: self.to(node), number }
    }

    /// Reads a higher-order attribute without arguments.
    pub(crate) fn subtree_of(self, declaration: &Declaration) -> Id {
        let attribute: &dyn Any = self.store().language.cached(declaration);
        let bound = attribute.downcast_ref::<WithRecipe<(), SubtreeCell, false>>();
        bound.expect("it makes nodes").storage.get_slowly(self)
    }
}

impl MemoTags for Store {
    fn of(&self, (declaration, number): InstanceKey) -> Option<MemoTag<'_>> {
        self.language.cached(declaration).tag(self, number)
    }

    fn each(&self, visit: &mut dyn FnMut(InstanceKey, MemoTag<'_>)) {
        for (definition, cached) in
            self.language.schema.attributes.iter().zip(&self.language.cached)
        {
            let (Some(definition), Some(cached)) = (definition, cached) else { continue };
            let declaration = definition.declaration;
            let (kinds, bits) = match declaration.has_arguments {
                true => (0..1, 0),
                false => (declaration.kinds.clone(), self.kind_bits),
            };
            let numbers = |kind| (kind..cached.bound(self, kind) << bits).step_by(1 << bits);
            for number in kinds.flat_map(numbers).map(|number| number as u32) {
                let is_used = |tag: &MemoTag<'_>| declaration.has_arguments || !tag.is_blank();
                if let Some(tag) = cached.tag(self, number).filter(is_used) {
                    visit((declaration, number), tag);
                }
            }
        }
    }
}

impl Refresh for Raw<'_> {
    fn refresh(&self, (declaration, number): InstanceKey) {
        let erased = ErasedInstance::of(self.instance(declaration, number));
        frames::aside(|| erased.read_unobserved());
    }

    fn speculate(&self, reads: &mut dyn FnMut()) {
        cycles::speculate(*self, reads);
    }

    fn is_removed(&self, (declaration, number): InstanceKey) -> bool {
        self.instance(declaration, number).node.is_removed()
    }

    fn canceller(&self) -> &Canceller {
        &self.store().canceller
    }
}
