//! Collection attributes, as cached ones: a target's value, the survey that serves all
//! targets under one root, and in a tracked tree the parts of that survey.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::contribution::{Contribute, Sent, Survey};
use super::declaration::{Declaration, Role};
use super::linking::{Equations, Linked};
use super::survey_plan::SurveyPlan;
use super::walk::{Found, Run, Walk};
use crate::error::{Error, ErrorKind};
use crate::eval::cache::{Cache, Instance, Recipe, fetch};
use crate::eval::keys::Key;
use crate::nodes::id::Id;
use crate::unchecked::cell::ValueCell;
use crate::unchecked::raw::Raw;

/// Items of type `I` in a container of type `C`.
pub struct Collection<I, C> {
    value: Declaration,
    /// The circular one, if any is: iterating each target would survey once for each of them.
    survey: Declaration,
    part: Declaration,
    /// A part for a run of a long list.
    run: Declaration,
    start: fn() -> C,
    same_item: fn(&I, &I) -> bool,
    same_container: fn(&C, &C) -> bool,
}

pub(crate) struct Container<C>(pub(crate) C);

struct ItemsByTarget<I>(FxHashMap<Id, Vec<I>>);

/// The contributions below one node, short of the list elements that have parts of their own.
struct Part<I>(Box<[Piece<I>]>);

enum Piece<I> {
    Item(Id, I),
    /// An element whose part is not empty.
    Element(Id),
    /// A run in a list of this node whose part is not empty.
    Run(Id, Run),
}

impl<I, C> Collection<I, C> {
    pub const fn new(
        value: Declaration,
        all_kinds: Range<usize>,
        start: fn() -> C,
        same_item: fn(&I, &I) -> bool,
        same_container: fn(&C, &C) -> bool,
    ) -> Self {
        let Declaration { name, aspect, circular, .. } = value;
        Collection {
            survey: Declaration::new(
                name,
                aspect,
                Role::Survey,
                all_kinds.start..all_kinds.end,
                circular,
                false,
            ),
            run: Declaration::new(name, aspect, Role::SurveyPart, 0..1, false, true),
            part: Declaration::new(name, aspect, Role::SurveyPart, all_kinds, false, false),
            value: Declaration::new(
                name,
                aspect,
                Role::Collection,
                value.kinds.start..value.kinds.end,
                false,
                false,
            ),
            start,
            same_item,
            same_container,
        }
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn declarations(&self) -> [&Declaration; 4] {
        [&self.value, &self.survey, &self.part, &self.run]
    }

    #[inline]
    pub fn get(&'static self, node: Raw<'_>, kind_bits: u32) -> &'static C {
        &self.value.get::<ValueCell<Container<C>>>(node, kind_bits).0
    }
}

impl<I: Clone + 'static, C: Extend<I> + 'static> Collection<I, C> {
    /// Without `roots`, the whole tree is surveyed.
    pub fn link<'a>(
        &'static self,
        linked: &'a mut Linked,
        owners: &[u16],
        roots: Option<&[u16]>,
    ) -> Equations<'a, Contribute<I>> {
        let plan = SurveyPlan::new(linked.rules.len(), owners, roots);
        self.link_one::<(), Container<C>>(linked, &self.value, Some(()));
        self.link_one::<(), Part<I>>(linked, &self.part, Some(()));
        self.link_one::<Run, Part<I>>(linked, &self.run, None);
        let survey = self.link_one::<(), ItemsByTarget<I>>(linked, &self.survey, Some(()));
        survey.plan = Some(plan);
        Equations::new(survey)
    }

    fn link_one<'a, K: Key + Copy, V: 'static>(
        &'static self,
        linked: &'a mut Linked,
        declaration: &'static Declaration,
        no_arguments: Option<K>,
    ) -> &'a mut super::linking::LinkedAttribute
    where
        Self: Recipe<K, V>,
    {
        let attribute = linked.add(declaration);
        let new_cache = move || Cache::<K, ValueCell<V>>::new(declaration, self, no_arguments);
        attribute.new_cache = Some(Box::new(move || Box::new(new_cache())));
        attribute
    }

    fn survey_around(&'static self, node: Raw<'static>) -> Survey {
        Survey::around(&self.value, &self.survey, node).unwrap_or_else(|| {
            let message = "this collection is read on a node that is under none of its roots:";
            Error::new(ErrorKind::OutsideRoot, message).along(vec![self.value.step(node)]).raise()
        })
    }

    fn fill(&self, items: Option<&Vec<I>>) -> C {
        let mut container = (self.start)();
        container.extend(items.into_iter().flatten().cloned());
        container
    }

    fn part_of(&'static self, node: Raw<'static>) -> &'static [Piece<I>] {
        &self.part.read_tracked::<ValueCell<Part<I>>>(node).0
    }

    fn part_of_run(&'static self, owner: Raw<'static>, run: Run) -> &'static [Piece<I>] {
        &fetch::<Run, ValueCell<Part<I>>>(&self.run, owner, run).0
    }

    fn new_part(&'static self, top: Raw<'static>, run: Option<Run>) -> Part<I> {
        let survey = Survey::below(&self.value, &self.survey, top);
        let mut sink = survey.sink();
        let mut pieces = Vec::new();
        Walk::part(&survey, top, run, |found| match found {
            Found::Contributor(node) => {
                survey.ask(node, &mut sink);
                if !sink.sent.is_empty() {
                    pieces.extend(sink.sent.drain(..).map(|sent| Piece::Item(sent.to, sent.item)));
                }
            }
            Found::Element(element) if !self.part_of(element).is_empty() => {
                pieces.push(Piece::Element(element.id));
            }
            Found::Run(owner, run) if !self.part_of_run(owner, run).is_empty() => {
                pieces.push(Piece::Run(owner.id, run));
            }
            Found::Element(_) | Found::Run(..) => {}
        });
        Part(pieces.into())
    }

    fn same_part(&self, one: &Part<I>, other: &Part<I>) -> bool {
        same_lists(&one.0, &other.0, |one, other| match (one, other) {
            (Piece::Item(one_target, one), Piece::Item(other_target, other)) => {
                one_target == other_target && (self.same_item)(one, other)
            }
            (Piece::Element(one), Piece::Element(other)) => one == other,
            (Piece::Run(one_owner, one), Piece::Run(other_owner, other)) => {
                one_owner == other_owner && one == other
            }
            _ => false,
        })
    }

    /// Strings the parts together. It is one walk, so that an item is not copied at each level.
    fn gather_parts(&'static self, top: Raw<'static>, items: &mut ItemsByTarget<I>) {
        let mut open = vec![self.part_of(top).iter()];
        while let Some(pieces) = open.last_mut() {
            match pieces.next() {
                Some(Piece::Item(target, item)) => items.add(*target, item.clone()),
                Some(Piece::Element(element)) => open.push(self.part_of(top.to(*element)).iter()),
                Some(Piece::Run(owner, run)) => {
                    open.push(self.part_of_run(top.to(*owner), *run).iter())
                }
                None => drop(open.pop()),
            }
        }
    }
}

impl<I> ItemsByTarget<I> {
    fn add(&mut self, target: Id, item: I) {
        self.0.entry(target).or_default().push(item);
    }
}

impl<I: Clone + 'static, C: Extend<I> + 'static> Recipe<(), Container<C>> for Collection<I, C> {
    fn compute(&'static self, instance: Instance, (): &()) -> Container<C> {
        let root = self.survey_around(instance.node).root;
        let items = fetch::<(), ValueCell<ItemsByTarget<I>>>(&self.survey, root, ());
        Container(self.fill(items.0.get(&instance.node.id)))
    }

    fn same(&self, one: &Container<C>, other: &Container<C>) -> bool {
        (self.same_container)(&one.0, &other.0)
    }
}

impl<I: Clone + 'static, C: Extend<I> + 'static> Recipe<(), ItemsByTarget<I>> for Collection<I, C> {
    fn compute(&'static self, instance: Instance, (): &()) -> ItemsByTarget<I> {
        let survey = self.survey_around(instance.node);
        let mut items = ItemsByTarget(FxHashMap::default());
        if instance.node.is_tracked() {
            self.gather_parts(survey.top(), &mut items);
        } else {
            survey.run().into_iter().for_each(|Sent { to, item, .. }| items.add(to, item));
        }
        items
    }

    fn same(&self, one: &ItemsByTarget<I>, other: &ItemsByTarget<I>) -> bool {
        let same_for = |target: &Id| {
            let (one, other) = (one.0.get(target), other.0.get(target));
            let same_items =
                one.zip(other).is_some_and(|(one, other)| same_lists(one, other, self.same_item));
            // A set may be stable although its items come in ever new orders.
            same_items
                || (self.survey.circular
                    && (self.same_container)(&self.fill(one), &self.fill(other)))
        };
        one.0.keys().all(same_for)
            && other.0.keys().filter(|target| !one.0.contains_key(target)).all(same_for)
    }

    fn start(&self, _: Raw<'static>, (): &()) -> ItemsByTarget<I> {
        ItemsByTarget(FxHashMap::default())
    }
}

impl<I: Clone + 'static, C: Extend<I> + 'static> Recipe<(), Part<I>> for Collection<I, C> {
    fn compute(&'static self, instance: Instance, (): &()) -> Part<I> {
        self.new_part(instance.node, None)
    }

    fn same(&self, one: &Part<I>, other: &Part<I>) -> bool {
        self.same_part(one, other)
    }
}

impl<I: Clone + 'static, C: Extend<I> + 'static> Recipe<Run, Part<I>> for Collection<I, C> {
    fn compute(&'static self, instance: Instance, run: &Run) -> Part<I> {
        self.new_part(instance.node, Some(*run))
    }

    fn same(&self, one: &Part<I>, other: &Part<I>) -> bool {
        self.same_part(one, other)
    }
}

fn same_lists<T>(one: &[T], other: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| same(one, other))
}
