//! One language's equations, as `language!` has chosen them for each kind of node.

use std::marker::PhantomData;
use std::ops::Range;

use super::declaration::{Declaration, Role};
use super::rewrite::{self, Rule};
use super::survey_plan::SurveyPlan;
use super::uncached::mark;
use crate::error::{Error, ErrorKind};
use crate::eval::cache::AnyCache;
use crate::nodes::grammar::Grammar;
use crate::unchecked::raw::Raw;
use crate::unchecked::slots::{ErasedFn, Slot};

type NewCache = Box<dyn Fn() -> Box<dyn AnyCache> + Send + Sync>;

/// Made once for each language.
pub struct Linked {
    pub(crate) grammar: &'static Grammar,
    /// By the attributes' numbers, which leave gaps for other languages.
    pub(crate) attributes: Vec<Option<LinkedAttribute>>,
    /// By kind, in order of precedence.
    pub(crate) rules: Vec<Vec<Rule>>,
    /// The hidden attribute that holds what each node is rewritten to.
    pub(crate) rewritten: &'static Declaration,
    /// By kind: the higher-order attributes whose nodes contribute to collections.
    pub(crate) surveyed: Vec<Vec<Surveyed>>,
    pub(crate) slot_count: usize,
    #[cfg(feature = "inspect")]
    pub(crate) inspection: crate::inspect::reflection::Inspection,
}

pub(crate) struct LinkedAttribute {
    pub(crate) declaration: &'static Declaration,
    /// By edge for an inherited attribute, and by kind for the others.
    pub(crate) equations: Vec<Option<ErasedFn>>,
    /// An inherited attribute's value where no ancestor gives one.
    pub(crate) fallback: Option<ErasedFn>,
    pub(crate) new_cache: Option<NewCache>,
    /// Present if its method may call the default itself: whether that is its only equation.
    pub(crate) default_use: Option<bool>,
    /// A higher-order attribute's edge on its first kind. The other kinds follow.
    pub(crate) first_edge: u16,
    pub(crate) plan: Option<SurveyPlan>,
}

#[derive(Clone)]
pub(crate) struct Surveyed {
    pub(crate) declaration: &'static Declaration,
    pub(crate) kinds: Range<usize>,
}

/// Takes the equations of one attribute, whose signature is `F`.
pub struct Equations<'a, F>(&'a mut LinkedAttribute, PhantomData<F>);

impl Linked {
    pub fn new(grammar: &'static Grammar, link: impl FnOnce(&mut Linked)) -> Linked {
        let kinds = grammar.kinds.len();
        let rewritten = Box::leak(Box::new(Declaration::new(
            "rewrite",
            "",
            Role::Rewrite,
            0..kinds,
            false,
            false,
        )));
        let mut linked = Linked {
            grammar,
            attributes: Vec::new(),
            rules: vec![Vec::new(); kinds],
            rewritten,
            surveyed: vec![Vec::new(); kinds],
            slot_count: 0,
            #[cfg(feature = "inspect")]
            inspection: Default::default(),
        };
        rewrite::link(&mut linked);
        link(&mut linked);
        SurveyPlan::complete_all(&mut linked);
        linked
    }

    /// Lets the nodes of a higher-order attribute, which are of `kinds`, contribute.
    pub(crate) fn survey(
        &mut self,
        declaration: &'static Declaration,
        owners: &[u16],
        kinds: Range<usize>,
    ) {
        for &owner in owners {
            self.surveyed[usize::from(owner)].push(Surveyed { declaration, kinds: kinds.clone() });
        }
    }

    pub(crate) fn add(&mut self, declaration: &'static Declaration) -> &mut LinkedAttribute {
        declaration.enrol();
        self.slot_count = self.slot_count.max(declaration.slot_of(declaration.kinds.end));
        if self.attributes.len() <= declaration.number() {
            self.attributes.resize_with(declaration.number() + 1, || None);
        }
        self.attributes[declaration.number()].insert(LinkedAttribute {
            declaration,
            equations: Vec::new(),
            fallback: None,
            new_cache: None,
            default_use: None,
            first_edge: 0,
            plan: None,
        })
    }

    pub(crate) fn new_slots(&self, tracked: bool) -> Box<[Slot]> {
        let mut slots: Box<[Slot]> = (0..self.slot_count).map(|_| Slot::new(None)).collect();
        for attribute in self.attributes.iter().flatten() {
            let declaration = attribute.declaration;
            let needs_bookkeeping =
                declaration.circular || (tracked && attribute.new_cache.is_some());
            if matches!(declaration.role, Role::Synthesized | Role::Subtree) && !needs_bookkeeping {
                for kind in declaration.kinds.clone() {
                    slots[declaration.slot_of(kind)].equation = attribute.at(kind);
                }
            }
        }
        slots
    }

    pub(crate) fn dispatched_marks(&self, tracked: bool) -> u64 {
        let is_dispatched = |attribute: &&LinkedAttribute| {
            attribute
                .default_use
                .is_some_and(|is_only| !is_only || (tracked && attribute.new_cache.is_some()))
        };
        let dispatched = self.attributes.iter().flatten().filter(is_dispatched);
        dispatched.fold(0, |marks, attribute| marks | mark(attribute.declaration.name))
    }

    pub(crate) fn rewritable_mask(&self) -> u64 {
        let rewritable = (0..self.rules.len()).filter(|&kind| !self.rules[kind].is_empty());
        rewritable.fold(0, |mask, kind| mask | 1 << (kind % 64))
    }
}

impl LinkedAttribute {
    #[inline]
    pub(crate) fn at(&self, kind_or_edge: usize) -> Option<ErasedFn> {
        *self.equations.get(kind_or_edge)?
    }

    /// For an inherited attribute, `node` is the child that the equation is for.
    #[inline]
    pub(crate) fn equation(&self, node: Raw<'_>) -> ErasedFn {
        let found = match self.declaration.role {
            Role::Inherited => self.at(usize::from(node.header().edge)).or(self.fallback),
            _ => self.at(node.kind()),
        };
        found.unwrap_or_else(|| self.no_equation(node))
    }

    #[cold]
    fn no_equation(&self, node: Raw<'_>) -> ! {
        let message = "the root has no ancestor to define an inherited attribute (a body on the declaration gives it a value there):";
        Error::new(ErrorKind::NoEquation, message).along(vec![self.declaration.step(node)]).raise()
    }
}

impl<'a, F: Copy> Equations<'a, F> {
    pub(crate) fn new(attribute: &'a mut LinkedAttribute) -> Self {
        Equations(attribute, PhantomData)
    }

    pub fn on(&mut self, kinds_or_edges: &[u16], equation: F) {
        self.0.set(kinds_or_edges, ErasedFn::new(equation));
    }

    pub(crate) fn with_first_edge(self, first_edge: u16) -> Self {
        self.0.first_edge = first_edge;
        self
    }

    pub fn default_is_inlined(&mut self, is_only_equation: bool) {
        self.0.default_use = Some(is_only_equation);
    }

    pub fn otherwise(&mut self, equation: F) {
        self.0.fallback = Some(ErasedFn::new(equation));
    }
}

impl LinkedAttribute {
    fn set(&mut self, kinds_or_edges: &[u16], equation: ErasedFn) {
        for index in kinds_or_edges.iter().map(|&index| usize::from(index)) {
            if self.equations.len() <= index {
                self.equations.resize(index + 1, None);
            }
            self.equations[index] = Some(equation);
        }
    }
}
