//! The sorts of thing that evaluation does.

use std::fmt;

use crate::schema::declaration::{Declaration, Role};

/// What an attribute, a step of an explanation or a row of a profile is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A `#[syn]` attribute.
    Synthesized,
    /// An `#[inh]` attribute.
    Inherited,
    /// A `#[subtree]` attribute.
    Subtree,
    /// A `#[coll]` attribute.
    Collection,
    /// In a profile, the search for a collection's contributors.
    Survey,
    /// One `#[contributes]` function on one node.
    Contribution,
    /// What one node turns into, by all rules together.
    Rewrite,
    /// One `#[rewrite]` function on one node.
    Rule,
    /// One round of a fixpoint.
    Round,
    /// The value so far of an attribute that is still being iterated.
    Approximation,
    /// Leads from a member of a cycle to the attribute whose rounds have settled it.
    Fixpoint,
    /// A data field.
    Field,
}

impl Kind {
    pub(super) fn of(declaration: &Declaration) -> Kind {
        match declaration.role {
            Role::Synthesized => Kind::Synthesized,
            Role::Inherited => Kind::Inherited,
            Role::Subtree => Kind::Subtree,
            Role::Collection => Kind::Collection,
            Role::Survey | Role::SurveyPart => Kind::Survey,
            Role::Rewrite => Kind::Rewrite,
            Role::Sharing => unreachable!("no observer notes these"),
        }
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Kind::Synthesized => "synthesized",
            Kind::Inherited => "inherited",
            Kind::Subtree => "subtree",
            Kind::Collection => "collection",
            Kind::Survey => "survey",
            Kind::Contribution => "contribution",
            Kind::Rewrite => "rewrite",
            Kind::Rule => "rule",
            Kind::Round => "round",
            Kind::Approximation => "approximation",
            Kind::Fixpoint => "fixpoint",
            Kind::Field => "field",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}
