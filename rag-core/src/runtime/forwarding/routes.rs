//! How the child of a kind that forwards inherits: from where the translation shares it.
//!
//! The climb to an inherited equation stops at such a child, and *hops* to the first proxy that
//! stands for it in the translation. A hop rests on the translation, which an edit may change, so
//! it is a cached value and no remembered climb. The hops of one attribute are its *routes*.

use crate::base::id::Id;
use crate::nodes::mask::Mask;
use crate::runtime::cache::{Instance, Recipe, Storage};
use crate::runtime::linked::Linked;
use crate::runtime::navigation::climb::Climb;
use crate::runtime::node::Raw;
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::cell::Value;
use crate::unchecked::word_cell::WordCell;

/// Where the children of one kind may be shared.
#[derive(Clone, Copy)]
pub enum Translation {
    /// In the value of this higher-order attribute.
    Subtree(&'static Declaration),
    /// In what it is always rewritten to.
    Rewritten,
    /// It cannot be shared itself, and may be part of a node that has a translation.
    OfParent,
}

/// The hops of one inherited attribute in one language.
pub(crate) struct Routes {
    attribute: &'static Declaration,
    /// By edge: whether a climb stops there to hop. None of these has an equation.
    edges: Vec<bool>,
    stops: Climb,
    /// The heir for a child at which a climb has stopped, or [`Id::NONE`].
    hops: Storage<(), WordCell>,
}

impl Linked {
    pub fn translate(&mut self, kinds: &[u16], translation: Translation) {
        self.translations.resize(self.rules.len(), None);
        kinds.iter().for_each(|&kind| self.translations[usize::from(kind)] = Some(translation));
    }

    pub(crate) fn translation(&self, kind: usize) -> Option<Translation> {
        *self.translations.get(kind)?
    }

    #[inline]
    pub(crate) fn routes_of(&self, attribute: &Declaration) -> Option<&'static Routes> {
        *self.routes.get(attribute.number())?
    }

    pub(crate) fn route(&mut self, attribute: &'static Declaration, edges: &[u16]) {
        let Declaration { name, aspect, .. } = attribute;
        let kinds = self.rules.len();
        let routes: &Routes = Box::leak(Box::new(Routes {
            attribute,
            edges: (0..=u16::MAX).take(self.edges).map(|edge| edges.contains(&edge)).collect(),
            stops: Climb::new(kinds),
            hops: Storage::new(Declaration::new(
                name,
                aspect,
                Role::Sharing,
                0..kinds,
                false,
                false,
            )),
        }));
        routes.stops.link(self);
        routes.hops.link(self, routes, ());
        self.routes.resize(self.routes.len().max(attribute.number() + 1), None);
        self.routes[attribute.number()] = Some(routes);
    }
}

impl<'t> Raw<'t> {
    /// What a forwarded attribute is read from.
    pub fn translation(self) -> Raw<'t> {
        match self.store().language.translation(self.kind()) {
            Some(Translation::Subtree(attribute)) => {
                self.to(self.subtree_of(attribute)).rewritten()
            }
            _ => self.rewritten(),
        }
    }
}

impl Routes {
    pub(crate) fn heir<'t>(&'static self, node: Raw<'t>) -> Option<Raw<'t>> {
        let definition = node.store().language.schema.definition(self.attribute);
        let hops = |edge: u16| self.edges.get(usize::from(edge)) == Some(&true);
        let stop = self
            .stops
            .find(node, |_, header| hops(header.edge) || definition.is_at(header.edge.into()))?;
        let heir = if hops(stop.header().edge) { self.hops.get_slowly(stop) } else { stop.id };
        // An equal id may be that of a proxy in a later translation.
        (heir != Id::NONE).then(|| node.to(heir)).inspect(|heir| heir.depend_on(Mask::ANCESTORS))
    }

    /// `None` if no translation shares the child, or an equation lies on the way to its owner.
    fn proxy_of<'t>(&self, child: Raw<'t>) -> Option<Raw<'t>> {
        let language = child.store().language;
        let mut owner = child.parent()?;
        let top = loop {
            match language.translation(owner.kind())? {
                Translation::Subtree(attribute) => break owner.to(owner.subtree_of(attribute)),
                Translation::Rewritten => {
                    let result = owner.rewritten();
                    break result.top().filter(|&top| top == result && owner.top() != Some(top))?;
                }
                Translation::OfParent => {
                    let edge = owner.header().edge;
                    let parent = owner.parent()?;
                    parent.store().nodes.kind_info(parent.id).field_of(edge)?;
                    if language.schema.definition(self.attribute).is_at(edge.into()) {
                        return None;
                    }
                    owner = parent;
                }
            }
        };
        top.proxy_of(child)
    }
}

type Word<'t> = Value<'t, WordCell>;

impl Recipe<(), WordCell> for Routes {
    fn compute<'t>(&'static self, Instance { node, .. }: Instance<'t>, (): &()) -> Word<'t> {
        let start = self.proxy_of(node).or_else(|| node.parent());
        start.and_then(|start| self.heir(start)).map_or(Id::NONE, |heir| heir.id)
    }

    fn is_unchanged<'t>(&self, old: &Word<'t>, new: &Word<'t>) -> bool {
        old == new
    }
}
