//! Shared nodes: what a link reads as, and where a node counts that several links stand for.
//!
//! A shared node keeps its parent. If a rewrite hides that parent, the node's first link in the
//! result *stands in* for it, so that a walk still meets the node, and only once.

use rustc_hash::FxHashMap;

use super::ascent::{Ascent, SHORT_CLIMB};
use super::cache::{Instance, Recipe, Storage};
use super::linked::Linked;
use super::node::Raw;
use super::routes::Translation;
use crate::base::id::Id;
use crate::nodes::header::{Header, Origin};
use crate::nodes::part::Part;
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::family::{Family, Plain};
use crate::unchecked::value_cell::ValueCell;

/// What a language with an open enum has for this.
pub(crate) struct Sharing {
    /// To the top of a computed subtree.
    tops: Ascent,
    links: Storage<(), ValueCell<Plain<Links>, false>>,
}

/// The links in one computed subtree.
#[derive(Default, PartialEq)]
pub(super) struct Links {
    /// By their target, as written: the first.
    first: FxHashMap<Id, Id>,
    /// By a child that may have been rewritten to a node below it: the first link to such a node.
    below: FxHashMap<Id, Id>,
}

pub(super) fn link(linked: &mut Linked) {
    let Some(kind) = linked.schema.grammar.link() else { return };
    let declaration = Declaration::new("share", "", Role::Sharing, 0..kind + 1, false, false);
    let sharing = Sharing { tops: Ascent::new(kind + 1), links: Storage::new(declaration) };
    let sharing: &Sharing = Box::leak(Box::new(sharing));
    sharing.tops.link(linked);
    sharing.links.link(linked, &Listing, ());
    linked.sharing = Some(sharing);
    linked.test_each_read(kind);
}

impl<'t> Raw<'t> {
    #[inline]
    pub(crate) fn is_link(self) -> bool {
        self.store().nodes.is_link(self.id)
    }

    /// The node that a link stands for, before its rewrites. Any other node stands for itself.
    #[inline]
    pub fn unshared(self) -> Raw<'t> {
        if self.is_link() { self.target() } else { self }
    }

    fn target(self) -> Raw<'t> {
        self.depend_on(Part::PLACE);
        self.to(self.store().nodes.target_of(self.id).unwrap_or_else(|| self.removed().raise()))
    }

    /// [`descend`](Raw::descend), for a child that reads as a node elsewhere.
    #[inline(never)]
    pub(super) fn descend_shared(self, rewrites_above: u32) -> Option<(Raw<'t>, u32)> {
        if !(self.is_link() && self.stands_in()) {
            return None;
        }
        // Written nodes cannot unfold without end.
        let target = self.target();
        target.descend(if target.is_written() { 0 } else { rewrites_above })
    }

    /// The top of the computed subtree that this node is in.
    pub(super) fn top(self) -> Option<Raw<'t>> {
        let is_top = |node: Raw<'t>, header: &Header| {
            header.origin != Origin::Computed
                || node.store().nodes.kind_info(header.parent).field_of(header.edge).is_none()
        };
        self.sharing().tops.find(self, is_top).filter(|top| !top.is_written())
    }

    /// The first link to `child` in the computed subtree that starts here.
    pub(super) fn link_to(self, child: Raw<'t>) -> Option<Raw<'t>> {
        let (links, child) = (self.links(), child.unshared().original());
        let is_result = |link: &&Id| self.to(**link).rewritten() == child.rewritten();
        let link =
            links.first.get(&child.id).or_else(|| links.below.get(&child.id).filter(is_result));
        link.map(|&link| self.to(link))
    }

    /// Whether a walk is to meet this link's target here.
    fn stands_in(self) -> bool {
        let Some(top) = self.top() else { return false };
        let (first, owner, mut node) = (&top.links().first, top.owner(), self.target().original());
        let is_hidden = || top.original() != top || owner.rewritten() != owner;
        if first.get(&node.id) != Some(&self.id) || !is_hidden() {
            return false;
        }
        // The owner may be part of a translation itself, and hold the target by a link.
        let outer = owner.top().map(|outer| &outer.links().first);
        loop {
            if let Some(link) = outer.and_then(|outer| outer.get(&node.id)).map(|&id| self.to(id)) {
                let mut above = std::iter::successors(link.parent(), |node| node.parent());
                return above.find(|&node| node == owner || node.is_written()) == Some(owner)
                    && link.stands_in();
            }
            let Some(parent) = node.parent() else { return false };
            node = parent.original();
            if node == owner || first.contains_key(&node.id) {
                return node == owner;
            }
        }
    }

    /// The node that has made the subtree which starts here, or is replaced by it.
    fn owner(self) -> Raw<'t> {
        let header = self.header();
        self.to(header.original().unwrap_or(header.parent))
    }

    fn is_written(self) -> bool {
        self.header().origin == Origin::Written
    }

    fn links(self) -> &'t Links {
        self.sharing().links.get_slowly(self)
    }

    fn sharing(self) -> &'static Sharing {
        self.store().language.sharing.expect("only an open AST has links")
    }

    /// The highest node of an open enum between this one and `owner`, if that is near and has rules.
    fn rewritable_below(self, owner: Raw<'t>) -> Option<Raw<'t>> {
        let (language, mut highest) = (self.store().language, None);
        let above = std::iter::successors(self.parent(), |node| node.parent());
        for node in above.map(Raw::original).take(SHORT_CLIMB) {
            if node == owner {
                return highest.filter(|node: &Raw<'t>| language.schema.rewritable[node.kind()]);
            }
            if !matches!(language.translation(node.kind()), Some(Translation::OfParent)) {
                highest = Some(node);
            }
        }
        None
    }
}

struct Listing;

impl Recipe<(), ValueCell<Plain<Links>, false>> for Listing {
    fn compute<'t>(
        &'static self,
        Instance { node: top, .. }: Instance<'t>,
        (): &(),
    ) -> <Plain<Links> as Family>::At<'t> {
        top.depend_on(Part::PLACE);
        let (nodes, mut links, mut waiting) = (&top.store().nodes, Links::default(), vec![top.id]);
        while let Some(slot) = waiting.pop() {
            if slot != Id::NONE && nodes.is_link(slot) {
                let target = top.to(slot).target().original();
                links.first.entry(target.id).or_insert(slot);
                if let Some(child) = target.rewritable_below(top.owner()) {
                    links.below.entry(child.id).or_insert(slot);
                }
            }
            waiting.extend(nodes.contents(slot).iter().rev());
        }
        links
    }

    fn is_unchanged<'t>(&self, old: &Links, new: &Links) -> bool {
        old == new
    }
}
