//! In a tracked tree a survey is cached in parts, so that an edit runs only those around it.

use super::chunks::Chunks;
use super::gathered::{ByTarget, ItemsInChunks, Piece, Pieces};
use super::runs::Run;
use super::scan::Scan;
use super::walk::{Found, Walk};
use super::{Collection, Lent};
use crate::runtime::cache::{Instance, Recipe, Storage};
use crate::runtime::guests::Home;
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::schema::declaration::Declaration;
use crate::unchecked::family::Family;

pub(super) struct Parts<I: Family> {
    of_nodes: Storage<(), Lent<Pieces<I>>>,
    of_runs: Storage<Run, Lent<ItemsInChunks<I>>>,
}

type Part<'t, I> = Box<[Piece<<I as Family>::At<'t>>]>;

impl<I: Family> Parts<I> {
    pub(super) const fn new(collection: &Declaration, kinds: usize) -> Self {
        Parts {
            of_nodes: Storage::new(collection.helper(0..kinds, false, false)),
            of_runs: Storage::new(collection.helper(0..1, false, true)),
        }
    }

    fn of_run<'t>(&'static self, owner: Raw<'t>, run: &Run) -> &'t Chunks<I::At<'t>> {
        self.of_runs.get_keyed(owner, run.clone())
    }

    #[cfg(feature = "inspect")]
    pub(super) fn declarations(&self) -> [&Declaration; 2] {
        [&self.of_nodes.declaration, &self.of_runs.declaration]
    }
}

impl<I: Family, C: Family> Collection<I, C>
where
    for<'t> I::At<'t>: Clone,
{
    pub(super) fn link_parts(&'static self, linked: &mut Linked) {
        let recipe = Box::leak(Box::new(Parting(self)));
        self.parts.of_nodes.link(linked, recipe, ());
        self.parts.of_runs.link_keyed(linked, recipe);
    }

    pub(super) fn gather_survey<'t>(&'static self, top: Raw<'t>) -> Chunks<I::At<'t>> {
        #[cfg(feature = "rayon")]
        self.survey_below(top).find_parts_in_parallel(&|node, run| match run {
            Some(run) => _ = self.parts.of_run(node, &run),
            None => _ = self.parts.of_nodes.get_slowly(node),
        });
        self.gather(top, self.parts.of_nodes.get_slowly(top))
    }

    /// Strings the parts together. It is one walk, so that an item is not copied at each level.
    fn gather<'t>(&'static self, tree: Raw<'t>, pieces: &[Piece<I::At<'t>>]) -> Chunks<I::At<'t>> {
        let (of_nodes, mut open) = (&self.parts.of_nodes, vec![pieces.iter()]);
        let (mut all, mut items) = (Chunks::default(), ByTarget::default());
        while let Some(pieces) = open.last_mut() {
            match pieces.next() {
                Some(Piece::Item(target, item)) => items.add(*target, item.clone()),
                Some(Piece::Element(node)) => open.push(of_nodes.get_slowly(tree.to(*node)).iter()),
                Some(Piece::Run(owner, run)) => {
                    all.add(std::mem::take(&mut items));
                    all.share(self.parts.of_run(tree.to(*owner), run));
                }
                None => drop(open.pop()),
            }
        }
        all.add(items);
        all
    }

    fn new_part<'t>(&'static self, top: Raw<'t>, run: Option<&Run>) -> Part<'t, I> {
        let (survey, of_nodes) = (self.survey_below(top), &self.parts.of_nodes);
        let (mut sink, mut pieces) = (survey.sink(), Vec::new());
        if run.is_none()
            && let Some(scan) = Scan::of(survey)
        {
            scan.run(&self.contributions, &mut sink);
            return sink.sent.into_iter().map(|sent| Piece::Item(sent.to, sent.item)).collect();
        }
        Walk::part(&survey, top, run, &mut |found| match found {
            Found::Contributor(node) => {
                sink.ask(&self.contributions, node);
                if !sink.sent.is_empty() {
                    pieces.extend(sink.sent.drain(..).map(|sent| Piece::Item(sent.to, sent.item)));
                }
            }
            Found::Element(element) if !of_nodes.get_slowly(element).is_empty() => {
                pieces.push(Piece::Element(element.id));
            }
            // Even an empty one, or each change in it would have the whole list cut up again.
            Found::Run(owner, run) => pieces.push(Piece::Run(owner.id, run)),
            Found::Element(_) => {}
        });
        pieces.into()
    }
}

struct Parting<I: Family, C: Family>(&'static Collection<I, C>);

impl<I: Family, C: Family> Recipe<Run, Lent<ItemsInChunks<I>>> for Parting<I, C>
where
    for<'t> I::At<'t>: Clone,
{
    fn compute<'t>(
        &'static self,
        Instance { node, .. }: Instance<'t>,
        run: &Run,
    ) -> Chunks<I::At<'t>> {
        if run.inner().is_empty() {
            return self.0.gather(node, &self.0.new_part(node, Some(run)));
        }
        let mut all = Chunks::default();
        for inner in run.inner() {
            all.share(self.0.parts.of_run(node, inner));
        }
        all
    }

    fn is_at_home(&self, items: &Chunks<I::At<'_>>, home: &mut Home) -> bool {
        self.0.are_at_home(items.items(), home)
    }

    fn is_unchanged<'t>(&self, old: &Chunks<I::At<'t>>, new: &Chunks<I::At<'t>>) -> bool {
        old.differences(new, &|old, new| self.0.are_unchanged(old, new)).is_empty()
    }
}

impl<I: Family, C: Family> Recipe<(), Lent<Pieces<I>>> for Parting<I, C>
where
    for<'t> I::At<'t>: Clone,
{
    fn compute<'t>(&'static self, instance: Instance<'t>, (): &()) -> Part<'t, I> {
        self.0.new_part(instance.node, None)
    }

    fn is_at_home(&self, items: &Part<'_, I>, home: &mut Home) -> bool {
        self.0.are_at_home(items.iter().filter_map(Piece::item), home)
    }

    fn is_unchanged<'t>(&self, old: &Part<'t, I>, new: &Part<'t, I>) -> bool {
        let is_unchanged = |pair: (&Piece<I::At<'t>>, &Piece<I::At<'t>>)| match pair {
            (Piece::Item(old_target, old), Piece::Item(new_target, new)) => {
                old_target == new_target && (self.0.functions.is_item_unchanged)(old, new)
            }
            (Piece::Element(old), Piece::Element(new)) => old == new,
            (Piece::Run(old_owner, old), Piece::Run(new_owner, new)) => {
                old_owner == new_owner && old == new
            }
            _ => false,
        };
        old.len() == new.len() && old.iter().zip(new).all(is_unchanged)
    }
}
