//! A name space, as its three groups state it.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Expr, Ident, Path, Type};

use crate::support::reading::bare;
use crate::support::tokens::{plain_name, shown_at};
use crate::surface::names::attributes_trait;

pub struct NameSpace {
    pub aspect: Ident,
    pub prefix: Option<Ident>,
    /// The field or attribute that holds a node's name.
    pub accessor: Ident,
    /// A name as `lookup` takes it: a `Copy` type or a reference.
    pub name_type: Type,
    pub binders: Group<Binder>,
    pub uses: Option<Group<Use>>,
    pub scopes: Option<Group<Scope>>,
}

pub struct Group<Role> {
    pub name: Ident,
    pub members: Vec<Member<Role>>,
    /// For the members that have none of their own.
    pub report: Option<Report>,
}

pub struct Member<Role> {
    pub variant: Ident,
    pub owner: Path,
    pub role: Role,
    pub report: Option<Report>,
}

/// `#[undefined]` on uses, or `#[duplicate]` on binders.
pub struct Report {
    pub collection: Path,
    pub error: Expr,
    pub item: Option<Type>,
}

pub struct Binder {
    pub naming: Naming,
    pub is_recursive: bool,
    pub is_hoisted: bool,
}

pub struct Use {
    pub naming: Naming,
    pub within: Option<Expr>,
}

/// What binders and uses have in common.
pub struct Naming {
    /// A field, an attribute, or an expression over `self`.
    pub name: Option<Expr>,
    /// Which nodes of the member's type take part.
    pub condition: Option<Expr>,
}

#[derive(Default)]
pub struct Scope {
    /// `self`, children or attributes.
    pub sources: Vec<Ident>,
    /// The children that see the names. Empty for all.
    pub over: Vec<Ident>,
    pub ordered: Vec<Ident>,
    pub inherits: Option<Expr>,
    /// Children that are scopes, and the children in which their names are seen too.
    pub extended: Vec<Ident>,
    pub extended_over: Vec<Ident>,
    pub last_wins: bool,
    pub is_barrier: bool,
}

impl NameSpace {
    /// The name of one of the generated attributes.
    pub fn attribute(&self, name: &str, at: Span) -> Ident {
        let prefix = self.prefix.as_ref().map_or(String::new(), |prefix| plain_name(prefix) + "_");
        format_ident!("{prefix}{name}", span = shown_at(at))
    }

    /// The name of one that only generated code reads.
    pub fn hidden(&self, name: &str, at: Span) -> Ident {
        format_ident!("__{}", self.attribute(name, at), span = shown_at(at))
    }

    /// Whether the binder `node` meets its `#[when]`.
    pub fn is_binder(&self, node: &TokenStream) -> TokenStream {
        let is_conditional =
            self.binders.members.iter().any(|it| it.role.naming.condition.is_some());
        let attribute = self.hidden("is_binder", self.binders.name.span());
        if is_conditional { quote!(#node.#attribute()) } else { quote!(true) }
    }

    /// Whether the use `node` meets its `#[when]`.
    pub fn is_use(&self, node: &TokenStream) -> TokenStream {
        let mut members = self.uses.iter().flat_map(|uses| &uses.members);
        let is_conditional = members.any(|it| it.role.naming.condition.is_some());
        let attribute = self.hidden("is_use", self.binders.name.span());
        if is_conditional { quote!(#node.#attribute()) } else { quote!(true) }
    }

    /// The variable `__name`, as a scope's table takes it.
    pub fn key(&self) -> TokenStream {
        if self.borrowed_name().is_some() { quote!(__name) } else { quote!(&__name) }
    }

    pub fn borrowed_name(&self) -> Option<&Type> {
        match bare(&self.name_type) {
            Type::Reference(reference) if reference.lifetime.is_none() => Some(&reference.elem),
            _ => None,
        }
    }

    /// The path of an attribute of `group`, which unlike a method call no field can hide.
    pub fn reader(&self, group: &Ident, name: &str) -> TokenStream {
        let holder = attributes_trait(&self.aspect, &plain_name(group));
        let name = self.attribute(name, group.span());
        quote!(#holder::#name)
    }
}

impl<Role> Group<Role> {
    pub fn path(&self) -> Path {
        self.name.clone().into()
    }
}

impl Group<Scope> {
    /// Whether the scope `node` is one of the members that pass the test.
    pub fn is_one(&self, node: &TokenStream, test: fn(&Scope) -> bool) -> TokenStream {
        let group = &self.name;
        let variants = self.members.iter().filter(|it| test(&it.role)).map(|it| &it.variant);
        quote!((false #(|| ::core::matches!(#node, #group::#variants(_)))*))
    }
}
