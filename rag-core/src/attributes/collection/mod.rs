//! Collection attributes. A target's container is one cached attribute. It takes its items from
//! another, the *survey*, which asks all contributors under one root and serves all targets there.

mod chunks;
mod circular;
mod gathered;
#[cfg(feature = "rayon")]
mod parallel;
mod parts;
mod scan;
pub(crate) mod sink;
mod sublists;
mod survey;
mod walk;

use std::ops::Range;

use self::circular::{Audit, Senders};
use self::gathered::{ByTarget, ItemList, ItemsByTarget, ItemsInChunks};
use self::parts::Parts;
use self::sink::Contribute;
use self::survey::{Survey, SurveyClimbs};
use super::equations::{Dispatch, Equations};
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::deps::spread::Change;
use crate::nodes::mask::Mask;
use crate::runtime::cache::columns::Kinds;
use crate::runtime::cache::foreign::HandleSearch;
use crate::runtime::cache::{Instance, Recipe, Storage};
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::runtime::observer::Look;
use crate::schema::declaration::{Declaration, Role};
use crate::schema::survey_plan::SurveyPlan;
use crate::unchecked::family::Family;
use crate::unchecked::value_cell::ValueCell;
use crate::unchecked::word_cell::WordCell;

/// Items of the family `I` in a container of the family `C`.
pub struct Collection<I: Family, C: Family> {
    functions: CollectionFunctions<I, C>,
    container: Storage<(), ByReference<C>>,
    /// Circular if the collection is, but then only explanations use it.
    survey: Storage<(), ByReference<ItemsInChunks<I>>>,
    /// In a tracked tree, unless the collection is circular.
    parts: Parts<I>,
    /// A circular collection has `senders`, `outbox`, `inbox` and `audits` in place of a survey.
    senders: Storage<(), Senders>,
    outbox: Storage<(), ByReference<ItemsByTarget<I>>>,
    inbox: Storage<(), ByReference<ItemList<I>>>,
    audits: Storage<Audit, WordCell>,
    pub(crate) contributions: Dispatch<Contribute<I>>,
    climbs: SurveyClimbs,
}

/// What the macros make for one collection's types.
pub struct CollectionFunctions<I: Family, C: Family> {
    pub start: for<'t> fn(Raw<'t>) -> C::At<'t>,
    pub is_item_unchanged: Compare<I>,
    pub is_unchanged: Compare<C>,
    pub is_item_local: Search<I>,
    pub is_local: Search<C>,
    /// Present if it is circular.
    pub is_stable: Option<Compare<C>>,
    /// Present if trees can be inspected.
    pub show: Option<Show<C>>,
    pub show_item: Option<Show<I>>,
}

type ByReference<V> = ValueCell<V, false>;
type Compare<V> = for<'t> fn(&<V as Family>::At<'t>, &<V as Family>::At<'t>) -> bool;
type Search<V> = fn(&<V as Family>::At<'_>, &mut HandleSearch) -> bool;
type Show<V> = for<'t> fn(&<V as Family>::At<'t>, Raw<'t>, Look<'_>);

impl<I: Family, C: Family> Collection<I, C> {
    pub const fn new(
        declaration: Declaration,
        all_kinds: Range<usize>,
        functions: CollectionFunctions<I, C>,
    ) -> Self {
        let Declaration { name, aspect, circular, kinds: Range { start, end }, .. } = declaration;
        let all = all_kinds.end;
        let container = Declaration::new(name, aspect, Role::Collection, start..end, false, false);
        let survey = Declaration::new(name, aspect, Role::Survey, 0..all, circular, false);
        Collection {
            functions,
            parts: Parts::new(&container, all),
            senders: Storage::new(container.helper(0..all, true, false)),
            outbox: Storage::new(container.helper(0..all, false, false)),
            inbox: Storage::new(container.helper(start..end, true, false)),
            audits: Storage::new(container.helper(0..1, true, true)),
            container: Storage::new(container),
            survey: Storage::new(survey),
            contributions: Dispatch::new(),
            climbs: SurveyClimbs::new(all),
        }
    }

    #[inline]
    pub fn get<'t>(&'static self, node: Raw<'t>, kinds: Kinds) -> &'t C::At<'t> {
        let Collection { container, .. } = self;
        container.get(node, kinds, |instance, none| container.compute(instance, none))
    }

    /// The container's comes first.
    #[cfg(feature = "inspect")]
    pub(crate) fn declarations(&self) -> Vec<&Declaration> {
        let mut all = vec![&self.container.declaration, &self.survey.declaration];
        if self.survey.declaration.circular {
            all.extend([
                &self.senders.declaration,
                &self.outbox.declaration,
                &self.inbox.declaration,
                &self.audits.declaration,
            ]);
        } else {
            all.extend(self.parts.declarations());
        }
        all
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn show_item(&self) -> Option<Show<I>> {
        self.functions.show_item
    }

    /// The part of a survey that starts at `top`.
    fn survey_below<'t>(&'static self, top: Raw<'t>) -> Survey<'t> {
        Survey::new(&self.container.declaration, &self.survey.declaration, &self.climbs, top)
    }

    fn survey_around<'t>(&'static self, node: Raw<'t>) -> Survey<'t> {
        self.survey_below(node).around(node).unwrap_or_else(|| {
            let message = "this collection is read on a node that is under none of its roots:";
            let path = vec![node.step(&self.container.declaration)];
            Error::new(ErrorKind::OutsideRoot, message).along(path).raise()
        })
    }

    fn are_local<'a, 't: 'a>(
        &self,
        mut items: impl Iterator<Item = &'a I::At<'t>>,
        search: &mut HandleSearch,
    ) -> bool {
        items.all(|item| (self.functions.is_item_local)(item, search))
    }

    fn are_unchanged<'t>(&self, old: &[I::At<'t>], new: &[I::At<'t>]) -> bool {
        old.len() == new.len()
            && old.iter().zip(new).all(|(old, new)| (self.functions.is_item_unchanged)(old, new))
    }
}

impl<I: Family, C: Family> Collection<I, C>
where
    for<'t> I::At<'t>: Clone,
    for<'t> C::At<'t>: Extend<I::At<'t>>,
{
    /// Without `roots`, the whole tree is surveyed.
    pub fn link<'a, const IS_CIRCULAR: bool>(
        &'static self,
        linked: &'a mut Linked,
        owners: &[u16],
        roots: Option<&[u16]>,
    ) -> Equations<'a, Contribute<I>> {
        self.container.link(linked, Box::leak(Box::new(ContainerRecipe(self))), ());
        self.survey.link(linked, Box::leak(Box::new(SurveyRecipe(self))), ());
        if IS_CIRCULAR {
            self.link_circular(linked);
        } else {
            self.link_parts(linked);
        }
        self.climbs.link(linked);
        let plan = SurveyPlan::new(linked.rules.len(), owners, roots);
        linked.schema.add(&self.survey.declaration).plan = Some(plan);
        self.contributions.link(linked, &self.survey.declaration)
    }

    fn fill<'t>(&self, tree: Raw<'t>, items: &[I::At<'t>]) -> C::At<'t> {
        let mut container = (self.functions.start)(tree);
        container.extend(items.iter().cloned());
        container
    }

    /// A set may be stable although its items come in ever new orders.
    fn are_stable<'t>(&self, tree: Raw<'t>, old: &[I::At<'t>], new: &[I::At<'t>]) -> bool {
        let is_stable = self.functions.is_stable.expect("only a circular collection is iterated");
        self.are_unchanged(old, new) || is_stable(&self.fill(tree, old), &self.fill(tree, new))
    }
}

/// Whether a change in a target's items reaches that target alone. Inside a region it is cheaper to
/// fill them all again, and the root has too many other readers to search.
fn changes_by_target(root: Raw<'_>, target: Id) -> bool {
    root.id != target && root.region().is_none()
}

struct ContainerRecipe<I: Family, C: Family>(&'static Collection<I, C>);

impl<I: Family, C: Family> Recipe<(), ByReference<C>> for ContainerRecipe<I, C>
where
    for<'t> I::At<'t>: Clone,
    for<'t> C::At<'t>: Extend<I::At<'t>>,
{
    fn compute<'t>(&'static self, Instance { node, .. }: Instance<'t>, (): &()) -> C::At<'t> {
        let ContainerRecipe(collection) = *self;
        if collection.survey.declaration.circular && !node.store().is_explained() {
            return collection.fill(node, collection.inbox.get_slowly(node));
        }
        let root = collection.survey_around(node).root;
        let all = collection.survey.get_slowly(root);
        if node.is_tracked() && changes_by_target(root, node.id) {
            node.depend_on(Mask::ITEMS);
        }
        let mut container = (collection.functions.start)(node);
        container.extend(all.of(node.id).cloned());
        container
    }

    fn is_unchanged<'t>(&self, old: &C::At<'t>, new: &C::At<'t>) -> bool {
        (self.0.functions.is_unchanged)(old, new)
    }

    fn is_local(&self, value: &C::At<'_>, search: &mut HandleSearch) -> bool {
        (self.0.functions.is_local)(value, search)
    }

    fn show<'t>(&self, value: &C::At<'t>, tree: Raw<'t>, look: Look<'_>) {
        if let Some(show) = self.0.functions.show {
            show(value, tree, look);
        }
    }
}

struct SurveyRecipe<I: Family, C: Family>(&'static Collection<I, C>);

type Gathered<'t, I> = <ItemsInChunks<I> as Family>::At<'t>;

impl<I: Family, C: Family> Recipe<(), ByReference<ItemsInChunks<I>>> for SurveyRecipe<I, C>
where
    for<'t> I::At<'t>: Clone,
    for<'t> C::At<'t>: Extend<I::At<'t>>,
{
    fn compute<'t>(&'static self, instance: Instance<'t>, (): &()) -> Gathered<'t, I> {
        let survey = self.0.survey_around(instance.node);
        if instance.node.is_tracked() {
            return self.0.gather_survey(survey.top());
        }
        let mut all = Gathered::<I>::default();
        let mut items = ByTarget::default();
        survey
            .run(&self.0.contributions)
            .into_iter()
            .for_each(|sent| items.add(sent.to, sent.item));
        all.add(items);
        all
    }

    fn is_unchanged<'t>(&self, old: &Gathered<'t, I>, new: &Gathered<'t, I>) -> bool {
        old.differences(new, &|old, new| self.0.are_unchanged(old, new)).is_empty()
    }

    fn change<'t>(&self, root: Raw<'t>, old: &Gathered<'t, I>, new: &Gathered<'t, I>) -> Change {
        let targets = old.differences(new, &|old, new| self.0.are_unchanged(old, new));
        if targets.iter().all(|&target| changes_by_target(root, target)) {
            return Change::ForTargets(targets);
        }
        Change::Whole
    }

    fn is_local(&self, items: &Gathered<'_, I>, search: &mut HandleSearch) -> bool {
        self.0.are_local(items.items(), search)
    }

    fn start<'t>(&self, _: Instance<'t>, (): &()) -> Gathered<'t, I> {
        Gathered::<I>::default()
    }

    fn is_stable<'t>(&self, tree: Raw<'t>, old: &Gathered<'t, I>, new: &Gathered<'t, I>) -> bool {
        old.differences(new, &|old, new| self.0.are_stable(tree, old, new)).is_empty()
    }

    fn weight(&self, items: &Gathered<'_, I>) -> usize {
        items.weight()
    }
}
