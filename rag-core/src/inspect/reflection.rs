//! What the macros tell about a language, and its observed twin.
//!
//! The twin is the language linked once more, with a spy in the place of each equation,
//! contribution and rewrite rule. So a tree that nobody observes runs no code for them.

use std::any::Any;
use std::sync::OnceLock;

use super::hooks::{self, Contributor};
use crate::attributes::attribute::{Attribute, Declared};
use crate::attributes::collection::Collection;
use crate::attributes::collection::sink::Contribute;
use crate::attributes::equations::Signature;
use crate::runtime::computed::rewrite::Apply;
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::runtime::observer::Look;
use crate::schema::declaration::Declaration;
use crate::unchecked::family::Family;

/// Where a function of an aspect stands.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Written {
    pub name: &'static str,
    pub aspect: &'static str,
    pub owner: &'static str,
    pub file: &'static str,
    pub line: u32,
}

/// Shows a data field.
pub type Show = fn(&dyn Any, Look<'_>);
pub type Ask = fn(Raw<'_>, Look<'_>);
type Link = fn(&mut Linked);
type Reflect = fn(&mut Reflector<'_>);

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
    pub(super) fields: Vec<&'static [Show]>,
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
    /// Of a collection: the `Collection` itself.
    pub(super) collection: Option<&'static (dyn Any + Sync)>,
    /// By kind or edge: an equation, then its refinements.
    pub(super) equations: Vec<&'static [Written]>,
    /// By kind.
    pub(super) contributors: Vec<Vec<Contributor>>,
}

/// What a linked language holds for inspection.
#[expect(clippy::large_enum_variant, reason = "there is one for each language, in a box")]
enum InspectionData {
    Plain { link: Link, reflect: Reflect, twin: OnceLock<Linked> },
    Twin { reflection: Reflection, plain: &'static Linked },
}

/// Lets the trees of a language be inspected.
pub fn reflect(language: &mut Linked, link: Link, reflect: Reflect) {
    language.inspection_data =
        Some(Box::new(InspectionData::Plain { link, reflect, twin: OnceLock::new() }));
}

pub(super) fn twin(language: &'static Linked) -> &'static Linked {
    let InspectionData::Plain { link, reflect, twin } = inspection_data(language) else {
        return language;
    };
    twin.get_or_init(|| {
        let grammar = language.schema.grammar;
        let mut twin = Linked::new(grammar, language.edges, link);
        let spied_rules = vec![0; grammar.kinds.len()];
        let mut reflection = Reflection { spied_rules, ..Reflection::default() };
        reflect(&mut Reflector { twin: &mut twin, reflection: &mut reflection });
        twin.inspection_data = Some(Box::new(InspectionData::Twin { reflection, plain: language }));
        twin
    })
}

pub(super) fn reflection(tree: Raw<'_>) -> &'static Reflection {
    match inspection_data(twin(tree.store().language)) {
        InspectionData::Twin { reflection, .. } => reflection,
        InspectionData::Plain { .. } => unreachable!("it is the twin"),
    }
}

/// The language with the real equations.
pub(super) fn unobserved(tree: Raw<'_>) -> &'static Linked {
    match inspection_data(tree.store().language) {
        InspectionData::Twin { plain, .. } => plain,
        InspectionData::Plain { .. } => tree.store().language,
    }
}

fn inspection_data(language: &Linked) -> &InspectionData {
    language
        .inspection_data
        .as_ref()
        .and_then(|inspection_data| inspection_data.downcast_ref())
        .expect("`language!` reflects")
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
    /// `fields` has those of the AST, and then of each extension.
    pub fn grammar(&mut self, fields: &[&[&'static [Show]]], edges: &'static [&'static str]) {
        const PROXY: &[Show] = &[|_, look| look(Some(&format_args!("elsewhere")))];
        self.reflection.fields = [&[&[][..]], &fields.concat()[..], &[PROXY]].concat();
        self.reflection.edges = edges;
    }

    pub fn attribute<F: Signature, S: Declared>(
        &mut self,
        attribute: &'static Attribute<F, S>,
        written: &'static Written,
        owners: &'static [u16],
        spy: F,
    ) {
        self.add(attribute.declaration(), written, owners);
        attribute.equations.replace_all(self.twin, spy);
        // The spy is an equation too, so no method may call the default itself.
        self.twin.forbid_direct_default(attribute.declaration());
    }

    pub fn collection<I: Family, C: Family>(
        &mut self,
        collection: &'static Collection<I, C>,
        written: &'static Written,
        owners: &'static [u16],
    ) {
        let declarations = collection.declarations();
        declarations[1..].iter().for_each(|declaration| self.index(declaration));
        self.add(declarations[0], written, owners);
        collection.contributions.replace_all(self.twin, hooks::contribute::<I, C>);
        self.last().collection = Some(collection);
    }

    pub fn asked_by(&mut self, ask: Ask) {
        self.last().ask = Some(ask);
    }

    pub fn equation(&mut self, kinds_or_edges: &[u16], chain: &'static [Written]) {
        for &index in kinds_or_edges {
            *grown(&mut self.last().equations, usize::from(index)) = chain;
        }
    }

    pub fn contribution<I: Family, C: Family>(
        &mut self,
        _collection: &Collection<I, C>,
        kinds: &[u16],
        written: &'static Written,
        contribute: Contribute<I>,
    ) {
        for &kind in kinds {
            grown(&mut self.last().contributors, usize::from(kind))
                .push(Contributor { written, contribute: Box::new(contribute) });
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
        self.index(declaration);
        self.reflection.attributes.push(Mirror {
            declaration,
            written,
            owners,
            ask: None,
            collection: None,
            equations: Vec::new(),
            contributors: Vec::new(),
        });
    }

    fn index(&mut self, declaration: &Declaration) {
        let Reflection { indices, attributes, .. } = &mut *self.reflection;
        *grown(indices, declaration.number()) = attributes.len();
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
