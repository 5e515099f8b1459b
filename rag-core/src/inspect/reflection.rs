//! What the macros tell about a language, and its observed twin.
//!
//! The twin is the language linked once more, with a spy in the place of each equation,
//! contribution and rewrite rule. So a tree that nobody observes runs no code for them.

use std::any::Any;
use std::sync::OnceLock;

use super::hooks::{self, Contributor};
use super::print::Look;
use crate::attributes::collection::{Collection, Container};
use crate::attributes::contribution::Contribute;
use crate::attributes::declaration::{Declaration, Role};
use crate::attributes::linking::Linked;
use crate::attributes::rewrite::{Outcome, Site};
use crate::unchecked::raw::Raw;
use crate::unchecked::slots::ErasedFn;

/// Where a function of an aspect stands.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Written {
    pub name: &'static str,
    pub aspect: &'static str,
    pub owner: &'static str,
    pub file: &'static str,
    pub line: u32,
}

/// Shows a value whose type the macros know. The node only names the tree.
pub type Show = fn(&dyn Any, Raw<'static>, Look<'_>);
pub type Ask = fn(Raw<'static>, Look<'_>);
type Link = fn(&mut Linked);
type Reflect = fn(&mut Reflector<'_>);
pub(super) type Apply = fn(Site) -> Option<Outcome>;

/// Takes the macros' account of a language, and puts the spies into its twin.
pub struct Reflector<'a> {
    twin: &'a mut Linked,
    reflection: &'a mut Reflection,
}

#[derive(Default)]
pub(crate) struct Reflection {
    /// In the order of declaration.
    pub(super) attributes: Vec<Mirror>,
    /// By an attribute's number, its index above. A survey has its collection's.
    indices: Vec<usize>,
    /// In order of precedence.
    pub(super) rules: Vec<(&'static Written, Apply)>,
    /// By kind, how many rules have their spies.
    spied_rules: Vec<usize>,
    /// By kind and data field.
    pub(super) fields: &'static [&'static [Show]],
    /// By edge, the field or higher-order attribute.
    pub(super) edges: &'static [&'static str],
}

/// One attribute.
pub(super) struct Mirror {
    pub(super) declaration: &'static Declaration,
    pub(super) written: &'static Written,
    pub(super) owners: &'static [u16],
    /// Present if it takes no arguments.
    pub(super) ask: Option<Ask>,
    /// Shows what a cell holds, after `unwrap`.
    pub(super) show: Option<Show>,
    pub(super) unwrap: fn(&dyn Any) -> &dyn Any,
    pub(super) show_item: Option<Show>,
    /// By kind or edge: an equation, then its refinements.
    pub(super) equations: Vec<&'static [Written]>,
    /// By kind.
    pub(super) contributors: Vec<Vec<Contributor>>,
}

/// What a linked language has for inspection.
#[derive(Default)]
pub(crate) struct Inspection {
    recipe: Option<(Link, Reflect)>,
    twin: OnceLock<Box<Linked>>,
    /// In the twin alone, beside the language with the real equations.
    reflected: Option<(Reflection, &'static Linked)>,
}

impl Linked {
    pub fn reflect(&mut self, link: Link, reflect: Reflect) {
        self.inspection.recipe = Some((link, reflect));
    }

    pub(crate) fn observed(&'static self) -> &'static Linked {
        let Some((link, reflect)) = self.inspection.recipe else { return self };
        self.inspection.twin.get_or_init(|| {
            let mut twin = Linked::new(self.grammar, link);
            let spied_rules = vec![0; self.grammar.kinds.len()];
            let mut reflection = Reflection { spied_rules, ..Reflection::default() };
            reflect(&mut Reflector { twin: &mut twin, reflection: &mut reflection });
            twin.inspection.reflected = Some((reflection, self));
            Box::new(twin)
        })
    }

    pub(super) fn reflection(&'static self) -> &'static Reflection {
        &self.observed().inspection.reflected.as_ref().expect("`language!` reflects").0
    }

    pub(super) fn unobserved(&'static self) -> &'static Linked {
        self.inspection.reflected.as_ref().map_or(self, |(_, plain)| plain)
    }
}

impl Reflection {
    /// Not for rewrites.
    pub(super) fn mirror(&self, declaration: &Declaration) -> &Mirror {
        &self.attributes[self.indices[declaration.number()]]
    }

    pub(super) fn attributes_of(&self, kind: usize) -> impl Iterator<Item = &Mirror> {
        self.attributes.iter().filter(move |mirror| mirror.owners.contains(&(kind as u16)))
    }
}

/// The calls after `attribute` or `collection` are about that one.
impl Reflector<'_> {
    pub fn grammar(&mut self, fields: &'static [&'static [Show]], edges: &'static [&'static str]) {
        (self.reflection.fields, self.reflection.edges) = (fields, edges);
    }

    pub fn attribute<F: Copy>(
        &mut self,
        declaration: &'static Declaration,
        written: &'static Written,
        owners: &'static [u16],
        spy: F,
    ) {
        self.add(declaration, written, owners);
        self.plant_spy(declaration, ErasedFn::new(spy));
    }

    pub fn collection<I: 'static, C: 'static>(
        &mut self,
        collection: &'static Collection<I, C>,
        written: &'static Written,
        owners: &'static [u16],
        show_item: Show,
    ) {
        let [value, survey, part, run] = collection.declarations();
        self.index(survey);
        self.index(part);
        self.index(run);
        self.add(value, written, owners);
        self.plant_spy(survey, ErasedFn::new::<Contribute<I>>(hooks::contribute::<I>));
        self.last().show_item = Some(show_item);
        self.last().unwrap = |cell| &cell.downcast_ref::<Container<C>>().expect("its own type").0;
    }

    pub fn asked_by(&mut self, ask: Ask) {
        self.last().ask = Some(ask);
    }

    pub fn shown_by(&mut self, show: Show) {
        self.last().show = Some(show);
    }

    pub fn equation(&mut self, kinds_or_edges: &[u16], chain: &'static [Written]) {
        for &index in kinds_or_edges {
            *grown(&mut self.last().equations, usize::from(index)) = chain;
        }
    }

    pub fn contribution<I, C>(
        &mut self,
        _collection: &Collection<I, C>,
        kinds: &[u16],
        written: &'static Written,
        contribute: Contribute<I>,
    ) {
        for &kind in kinds {
            grown(&mut self.last().contributors, usize::from(kind))
                .push(Contributor { written, contribute: ErasedFn::new(contribute) });
        }
    }

    /// Rules come in the order in which they were linked.
    pub fn rule(&mut self, kinds: &[u16], written: &'static Written, spy: Apply) {
        let mut real = spy;
        for kind in kinds.iter().map(|&kind| usize::from(kind)) {
            let spied = &mut self.reflection.spied_rules[kind];
            real = std::mem::replace(&mut self.twin.rules[kind][*spied].apply, spy);
            *spied += 1;
        }
        self.reflection.rules.push((written, real));
    }

    fn add(
        &mut self,
        declaration: &'static Declaration,
        written: &'static Written,
        owners: &'static [u16],
    ) {
        debug_assert!(declaration.role != Role::Rewrite);
        self.index(declaration);
        self.reflection.attributes.push(Mirror {
            declaration,
            written,
            owners,
            ask: None,
            show: None,
            unwrap: |cell| cell,
            show_item: None,
            equations: Vec::new(),
            contributors: Vec::new(),
        });
    }

    fn index(&mut self, declaration: &Declaration) {
        let Reflection { indices, attributes, .. } = &mut *self.reflection;
        *grown(indices, declaration.number()) = attributes.len();
    }

    fn plant_spy(&mut self, declaration: &Declaration, spy: ErasedFn) {
        let attribute = self.twin.attributes[declaration.number()].as_mut().expect("linked");
        // The spy is an equation too, so no method may call the default itself.
        attribute.default_use = attribute.default_use.map(|_| false);
        for equation in attribute.equations.iter_mut().chain([&mut attribute.fallback]).flatten() {
            *equation = spy;
        }
    }

    fn last(&mut self) -> &mut Mirror {
        self.reflection.attributes.last_mut().expect("an attribute comes first")
    }
}

fn grown<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
