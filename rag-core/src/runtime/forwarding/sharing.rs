//! Shared nodes: what a proxy reads as, and where a node counts that several proxies stand for.
//!
//! A shared node keeps its parent. If a rewrite hides that parent, the node's first proxy in the
//! result *stands in* for it, so that a walk still meets the node, and only once.

use rustc_hash::FxHashMap;

use super::routes::Translation;
use crate::base::id::Id;
use crate::nodes::header::{Header, Origin};
use crate::nodes::mask::Mask;
use crate::runtime::cache::{Instance, Recipe, Storage};
use crate::runtime::linked::Linked;
use crate::runtime::navigation::climb::{Climb, SHORT_CLIMB};
use crate::runtime::node::Raw;
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::family::{Family, Plain};
use crate::unchecked::value_cell::ValueCell;

/// What a language with an open enum has for this.
pub(crate) struct Sharing {
    /// To the top of a computed subtree.
    tops: Climb,
    proxies: Storage<(), ValueCell<Plain<Proxies>, false>>,
}

/// The proxies in one computed subtree.
#[derive(Default, PartialEq)]
pub(crate) struct Proxies {
    /// By their target, as written: the first.
    first: FxHashMap<Id, Id>,
    /// By a child that may have been rewritten to a node below it: the first proxy to such a node.
    below: FxHashMap<Id, Id>,
}

pub(crate) fn link(linked: &mut Linked) {
    let Some(kind) = linked.schema.grammar.proxy_kind() else { return };
    let declaration = Declaration::new("share", "", Role::Sharing, 0..kind + 1, false, false);
    let sharing = Sharing { tops: Climb::new(kind + 1), proxies: Storage::new(declaration) };
    let sharing: &Sharing = Box::leak(Box::new(sharing));
    sharing.tops.link(linked);
    sharing.proxies.link(linked, &ProxiesRecipe, ());
    linked.sharing = Some(sharing);
    linked.test_each_read(kind);
}

impl<'t> Raw<'t> {
    #[inline]
    pub(crate) fn is_proxy(self) -> bool {
        self.store().nodes.is_proxy(self.id)
    }

    /// The node that a proxy stands for, before its rewrites. Any other node stands for itself.
    #[inline]
    pub fn unshared(self) -> Raw<'t> {
        if self.is_proxy() { self.target() } else { self }
    }

    fn target(self) -> Raw<'t> {
        self.depend_on(Mask::ANCESTORS);
        self.to(self.store().nodes.target_of(self.id).unwrap_or_else(|| self.removed().raise()))
    }

    /// [`descend`](Raw::descend), for a child that reads as a node elsewhere.
    #[inline(never)]
    pub(crate) fn descend_shared(self, rewrites_above: u32) -> Option<(Raw<'t>, u32)> {
        if !(self.is_proxy() && self.stands_in()) {
            return None;
        }
        // Written nodes cannot unfold without end.
        let target = self.target();
        target.descend(if target.is_written() { 0 } else { rewrites_above })
    }

    /// The top of the computed subtree that this node is in.
    pub(crate) fn top(self) -> Option<Raw<'t>> {
        let is_top = |node: Raw<'t>, header: &Header| {
            header.origin != Origin::Computed
                || node.store().nodes.kind_info(header.parent).field_of(header.edge).is_none()
        };
        self.sharing().tops.find(self, is_top).filter(|top| !top.is_written())
    }

    /// The first proxy to `child` in the computed subtree that starts here.
    pub(crate) fn proxy_of(self, child: Raw<'t>) -> Option<Raw<'t>> {
        let proxies = self.proxies();
        let child = child.unshared().original();
        let is_result = |proxy: &&Id| self.to(**proxy).rewritten() == child.rewritten();
        let proxy =
            proxies.first.get(&child.id).or_else(|| proxies.below.get(&child.id).filter(is_result));
        proxy.map(|&proxy| self.to(proxy))
    }

    /// Whether a walk is to meet this proxy's target here.
    fn stands_in(self) -> bool {
        let Some(top) = self.top() else { return false };
        let first = &top.proxies().first;
        let owner = top.owner();
        let mut node = self.target().original();
        let is_hidden = || top.original() != top || owner.rewritten() != owner;
        if first.get(&node.id) != Some(&self.id) || !is_hidden() {
            return false;
        }
        // The owner may be part of a translation itself, and hold the target by a proxy.
        let outer = owner.top().map(|outer| &outer.proxies().first);
        loop {
            if let Some(proxy) = outer.and_then(|outer| outer.get(&node.id)).map(|&id| self.to(id))
            {
                let mut above = std::iter::successors(proxy.parent(), |node| node.parent());
                return above.find(|&node| node == owner || node.is_written()) == Some(owner)
                    && proxy.stands_in();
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

    fn proxies(self) -> &'t Proxies {
        self.sharing().proxies.get_slowly(self)
    }

    fn sharing(self) -> &'static Sharing {
        self.store().language.sharing.expect("only an open AST has proxies")
    }

    /// The highest node of an open enum between this one and `owner`, if that is near and has rules.
    fn rewritable_below(self, owner: Raw<'t>) -> Option<Raw<'t>> {
        let language = self.store().language;
        let mut highest = None;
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

struct ProxiesRecipe;

impl Recipe<(), ValueCell<Plain<Proxies>, false>> for ProxiesRecipe {
    fn compute<'t>(
        &'static self,
        Instance { node: top, .. }: Instance<'t>,
        (): &(),
    ) -> <Plain<Proxies> as Family>::At<'t> {
        top.depend_on(Mask::ANCESTORS);
        let nodes = &top.store().nodes;
        let mut proxies = Proxies::default();
        let mut waiting = vec![top.id];
        while let Some(slot) = waiting.pop() {
            if slot != Id::NONE && nodes.is_proxy(slot) {
                let target = top.to(slot).target().original();
                proxies.first.entry(target.id).or_insert(slot);
                if let Some(child) = target.rewritable_below(top.owner()) {
                    proxies.below.entry(child.id).or_insert(slot);
                }
            }
            waiting.extend(nodes.contents(slot).iter().rev());
        }
        proxies
    }

    fn is_unchanged<'t>(&self, old: &Proxies, new: &Proxies) -> bool {
        old == new
    }
}
