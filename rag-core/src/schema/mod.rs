//! What is known of a language before any tree exists, as plain data without its equations.

pub(crate) mod declaration;
pub(crate) mod survey_plan;

use self::declaration::Declaration;
use self::survey_plan::SurveyPlan;
use crate::base::error::{Error, ErrorKind};
use crate::nodes::grammar::Grammar;

pub(crate) struct Schema {
    pub(crate) grammar: &'static Grammar,
    /// By the attributes' numbers, which leave gaps for other languages.
    pub(crate) attributes: Vec<Option<Definition>>,
    /// By kind: whether it has rewrite rules.
    pub(crate) rewritable: Vec<bool>,
    /// By kind: the higher-order attributes whose nodes contribute to collections.
    surveyed: Vec<Vec<Surveyed>>,
    pub(crate) slot_count: usize,
    /// By kind: the attributes that have a cell for each node.
    pub(crate) cached_on: Vec<Vec<&'static Declaration>>,
}

/// How one language defines an attribute.
pub(crate) struct Definition {
    pub(crate) declaration: &'static Declaration,
    /// By edge for an inherited attribute, and by kind for the others.
    pub(crate) has_equation: Vec<bool>,
    /// A higher-order attribute's edge on its first kind. The other kinds follow.
    pub(crate) first_edge: u16,
    pub(crate) plan: Option<SurveyPlan>,
}

#[derive(Clone)]
struct Surveyed {
    declaration: &'static Declaration,
    node_type: usize,
}

impl Schema {
    pub(crate) fn new(grammar: &'static Grammar) -> Schema {
        let kinds = grammar.kinds.len();
        Schema {
            grammar,
            attributes: Vec::new(),
            rewritable: vec![false; kinds],
            surveyed: vec![Vec::new(); kinds],
            slot_count: 0,
            // An attribute of an open enum claims all the room that the AST has.
            cached_on: vec![Vec::new(); 1 << grammar.kind_bits],
        }
    }

    pub(crate) fn add(&mut self, declaration: &'static Declaration) -> &mut Definition {
        declaration.register();
        self.slot_count = self.slot_count.max(declaration.slot_of(declaration.kinds.end));
        if self.attributes.len() <= declaration.number() {
            self.attributes.resize_with(declaration.number() + 1, || None);
        }
        self.attributes[declaration.number()].get_or_insert(Definition {
            declaration,
            has_equation: Vec::new(),
            first_edge: 0,
            plan: None,
        })
    }

    /// Lets the nodes of a higher-order attribute, which are of this type, contribute.
    pub(crate) fn survey(
        &mut self,
        declaration: &'static Declaration,
        owners: &[u16],
        node_type: usize,
    ) {
        for &owner in owners {
            self.surveyed[usize::from(owner)].push(Surveyed { declaration, node_type });
        }
    }

    /// Fails if the attribute is not in this language.
    #[inline]
    pub(crate) fn definition(&self, declaration: &Declaration) -> &Definition {
        match self.attributes.get(declaration.number()) {
            Some(Some(definition)) => definition,
            _ => not_in_language(declaration),
        }
    }
}

impl Definition {
    #[inline]
    pub(crate) fn is_at(&self, kind_or_edge: usize) -> bool {
        self.has_equation.get(kind_or_edge).is_some_and(|&has| has)
    }
}

#[cold]
fn not_in_language(declaration: &Declaration) -> ! {
    let Declaration { name, aspect, .. } = declaration;
    let message = format!(
        "`{name}` is not in this tree's language: add the aspect `{aspect}` to its `language!`"
    );
    Error::new(ErrorKind::NoEquation, message).raise()
}
