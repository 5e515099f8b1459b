//! An aspect, with its nodes and markers resolved.

use proc_macro2::{Group as TokenGroup, TokenStream};
use syn::{Attribute, Ident, Pat, Path, Type};

use crate::grammar::model::Shape;
use crate::grammar::owner::{Group, Owner};
use crate::support::tokens::plain_name;

pub struct Aspect {
    pub name: Ident,
    /// The AST modules that it knows of.
    pub view: Vec<usize>,
    pub groups: Vec<Group>,
    /// All nodes and groups that it can name.
    pub owners: Vec<Owner>,
    pub functions: Vec<Function>,
    /// The names of functions with mistakes, about which nothing more should be said.
    pub faulty: Vec<String>,
    /// Those of them that were meant as declarations.
    pub rejected: Vec<syn::Signature>,
}

/// One `fn` in an `impl` on a node.
pub struct Function {
    /// Its position among the aspect's functions, faulty ones included.
    pub number: usize,
    /// The position of the first `impl` block for its owner.
    pub block: usize,
    pub owner: Owner,
    /// The owner as written.
    pub owner_path: Path,
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub receiver: syn::Receiver,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub body: Option<TokenGroup>,
    pub role: Role,
    /// The type rule that it is made from.
    pub rule: Option<Ident>,
    /// Whether a pattern has made it. Only an editor is told.
    pub is_generated: bool,
}

pub struct Parameter {
    pub pattern: Pat,
    pub ty: Type,
}

#[allow(clippy::large_enum_variant, reason = "there are few, and boxes would spoil the patterns")]
pub enum Role {
    Declaration(Box<Declaration>),
    /// With children it is for an inherited attribute.
    Equation {
        children: Option<Children>,
        refines: bool,
    },
    Contribution(Contribution),
    /// Of a contribution, or of a rule's premises.
    Withdrawal,
    Rewrite {
        always_applies: bool,
    },
}

pub struct Declaration {
    pub kind: AttributeKind,
    pub caching: Caching,
    pub circular: bool,
    /// Where the user has asked that it be tracked by its key.
    pub by_key: Option<proc_macro2::Span>,
    /// The first approximation, or the value for cycles. A collection may leave it out.
    pub start: Option<TokenStream>,
    pub has_cycle_value: bool,
    /// The name of a method that gives the members of its cycle.
    pub cycle: Option<Ident>,
}

#[allow(clippy::large_enum_variant, reason = "as for `Role`")]
pub enum AttributeKind {
    Synthesized,
    Inherited { broadcast: bool },
    Collection { root: Option<Owner>, item: Option<Type> },
    Subtree { shape: Shape, contributes: bool, forwards: bool },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Caching {
    Always,
    /// In tracked trees alone.
    Cheap,
    Never,
}

/// Whom an inherited equation is for.
pub struct Children {
    /// Empty for all children.
    pub names: Vec<Ident>,
    /// The name for the position in a list.
    pub index: Option<Ident>,
}

pub struct Contribution {
    pub collection: Ident,
    /// The collection's owner, if it is named.
    pub on: Option<Owner>,
    pub targets: Option<TokenStream>,
}

impl Function {
    pub fn label(&self) -> String {
        plain_name(&self.name)
    }

    /// The name of the attribute that it is about.
    pub fn subject(&self) -> String {
        match &self.role {
            Role::Contribution(contribution) => plain_name(&contribution.collection),
            _ => self.label(),
        }
    }

    pub fn declaration(&self) -> Option<&Declaration> {
        match &self.role {
            Role::Declaration(declaration) => Some(declaration),
            _ => None,
        }
    }

    pub fn children(&self) -> Option<&Children> {
        match &self.role {
            Role::Equation { children, .. } => children.as_ref(),
            _ => None,
        }
    }

    /// Whether the attribute's method calls this body itself where no other equation exists.
    pub fn inlines_default(&self) -> bool {
        let is_synthesized =
            |declaration: &Declaration| matches!(declaration.kind, AttributeKind::Synthesized);
        self.body.is_some() && self.declaration().is_some_and(is_synthesized)
    }

    /// The name by which a contribution is refined or withdrawn.
    pub fn check_name(&self) -> String {
        plain_name(self.rule.as_ref().unwrap_or(&self.name))
    }

    pub fn forwards(&self) -> bool {
        matches!(
            self.declaration(),
            Some(Declaration { kind: AttributeKind::Subtree { forwards: true, .. }, .. })
        )
    }

    pub fn refines(&self) -> bool {
        matches!(self.role, Role::Equation { refines: true, .. })
    }
}

impl AttributeKind {
    /// With its article.
    pub fn describe(&self) -> &'static str {
        match self {
            AttributeKind::Synthesized => "a synthesized attribute",
            AttributeKind::Inherited { .. } => "an inherited attribute",
            AttributeKind::Collection { .. } => "a collection",
            AttributeKind::Subtree { .. } => "a higher-order attribute",
        }
    }
}
