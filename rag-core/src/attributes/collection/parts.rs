//! In a tracked tree a survey is cached in *parts*, so that an edit runs only those around it. Each
//! region is a part. Outside regions, so is each large element of a list, and each sublist of a
//! long one.

use super::chunks::Chunks;
use super::gathered::{ByTarget, ItemsInChunks, Piece, Pieces};
use super::scan::Scan;
use super::sublists::Sublist;
use super::walk::{Met, Walk};
use super::{ByReference, Collection};
use crate::runtime::cache::foreign::HandleSearch;
use crate::runtime::cache::{Instance, Recipe, Storage};
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::schema::declaration::Declaration;
use crate::unchecked::family::Family;

pub(super) struct Parts<I: Family> {
    of_nodes: Storage<(), ByReference<Pieces<I>>>,
    of_sublists: Storage<Sublist, ByReference<ItemsInChunks<I>>>,
}

type NodePart<'t, I> = Box<[Piece<<I as Family>::At<'t>>]>;

impl<I: Family> Parts<I> {
    pub(super) const fn new(collection: &Declaration, kinds: usize) -> Self {
        Parts {
            of_nodes: Storage::new(collection.helper(0..kinds, false, false)),
            of_sublists: Storage::new(collection.helper(0..1, false, true)),
        }
    }

    fn of_sublist<'t>(&'static self, owner: Raw<'t>, sublist: &Sublist) -> &'t Chunks<I::At<'t>> {
        self.of_sublists.get_keyed(owner, sublist.clone())
    }

    #[cfg(feature = "inspect")]
    pub(super) fn declarations(&self) -> [&Declaration; 2] {
        [&self.of_nodes.declaration, &self.of_sublists.declaration]
    }
}

impl<I: Family, C: Family> Collection<I, C>
where
    for<'t> I::At<'t>: Clone,
{
    pub(super) fn link_parts(&'static self, linked: &mut Linked) {
        let recipe = Box::leak(Box::new(PartRecipe(self)));
        self.parts.of_nodes.link(linked, recipe, ());
        self.parts.of_sublists.link_keyed(linked, recipe);
    }

    pub(super) fn gather_survey<'t>(&'static self, top: Raw<'t>) -> Chunks<I::At<'t>> {
        #[cfg(feature = "rayon")]
        self.survey_below(top).find_parts_in_parallel(&|node, sublist| match sublist {
            Some(sublist) => _ = self.parts.of_sublist(node, &sublist),
            None => _ = self.parts.of_nodes.get_slowly(node),
        });
        self.gather(top, self.parts.of_nodes.get_slowly(top))
    }

    /// Strings the parts together. It is one walk, so that an item is not copied at each level.
    fn gather<'t>(&'static self, tree: Raw<'t>, pieces: &[Piece<I::At<'t>>]) -> Chunks<I::At<'t>> {
        let of_nodes = &self.parts.of_nodes;
        let mut open = vec![pieces.iter()];
        let mut all = Chunks::default();
        let mut items = ByTarget::default();
        while let Some(pieces) = open.last_mut() {
            match pieces.next() {
                Some(Piece::Item(target, item)) => items.add(*target, item.clone()),
                Some(Piece::Element(node)) => open.push(of_nodes.get_slowly(tree.to(*node)).iter()),
                Some(Piece::Sublist(owner, sublist)) => {
                    all.add(std::mem::take(&mut items));
                    all.share(self.parts.of_sublist(tree.to(*owner), sublist));
                }
                None => drop(open.pop()),
            }
        }
        all.add(items);
        all
    }

    fn new_part<'t>(&'static self, top: Raw<'t>, sublist: Option<&Sublist>) -> NodePart<'t, I> {
        let survey = self.survey_below(top);
        let of_nodes = &self.parts.of_nodes;
        let mut sink = survey.sink();
        let mut pieces = Vec::new();
        if sublist.is_none()
            && let Some(scan) = Scan::of(survey)
        {
            scan.run(&self.contributions, &mut sink);
            return sink.sent.into_iter().map(|sent| Piece::Item(sent.to, sent.item)).collect();
        }
        Walk::part(&survey, top, sublist, &mut |found| match found {
            Met::Contributor(node) => {
                sink.ask(&self.contributions, node);
                if !sink.sent.is_empty() {
                    pieces.extend(sink.sent.drain(..).map(|sent| Piece::Item(sent.to, sent.item)));
                }
            }
            Met::Element(element) if !of_nodes.get_slowly(element).is_empty() => {
                pieces.push(Piece::Element(element.id));
            }
            // Even an empty one, or each change in it would have the whole list cut up again.
            Met::Sublist(owner, sublist) => pieces.push(Piece::Sublist(owner.id, sublist)),
            Met::Element(_) => {}
        });
        pieces.into()
    }
}

struct PartRecipe<I: Family, C: Family>(&'static Collection<I, C>);

impl<I: Family, C: Family> Recipe<Sublist, ByReference<ItemsInChunks<I>>> for PartRecipe<I, C>
where
    for<'t> I::At<'t>: Clone,
{
    fn compute<'t>(
        &'static self,
        Instance { node, .. }: Instance<'t>,
        sublist: &Sublist,
    ) -> Chunks<I::At<'t>> {
        if sublist.inner().is_empty() {
            return self.0.gather(node, &self.0.new_part(node, Some(sublist)));
        }
        let mut all = Chunks::default();
        for inner in sublist.inner() {
            all.share(self.0.parts.of_sublist(node, inner));
        }
        all
    }

    fn is_local(&self, items: &Chunks<I::At<'_>>, search: &mut HandleSearch) -> bool {
        self.0.are_local(items.items(), search)
    }

    fn is_unchanged<'t>(&self, old: &Chunks<I::At<'t>>, new: &Chunks<I::At<'t>>) -> bool {
        old.differences(new, &|old, new| self.0.are_unchanged(old, new)).is_empty()
    }
}

impl<I: Family, C: Family> Recipe<(), ByReference<Pieces<I>>> for PartRecipe<I, C>
where
    for<'t> I::At<'t>: Clone,
{
    fn compute<'t>(&'static self, instance: Instance<'t>, (): &()) -> NodePart<'t, I> {
        self.0.new_part(instance.node, None)
    }

    fn is_local(&self, items: &NodePart<'_, I>, search: &mut HandleSearch) -> bool {
        self.0.are_local(items.iter().filter_map(Piece::item), search)
    }

    fn is_unchanged<'t>(&self, old: &NodePart<'t, I>, new: &NodePart<'t, I>) -> bool {
        let is_unchanged = |pair: (&Piece<I::At<'t>>, &Piece<I::At<'t>>)| match pair {
            (Piece::Item(old_target, old), Piece::Item(new_target, new)) => {
                old_target == new_target && (self.0.functions.is_item_unchanged)(old, new)
            }
            (Piece::Element(old), Piece::Element(new)) => old == new,
            (Piece::Sublist(old_owner, old), Piece::Sublist(new_owner, new)) => {
                old_owner == new_owner && old == new
            }
            _ => false,
        };
        old.len() == new.len() && old.iter().zip(new).all(is_unchanged)
    }
}
