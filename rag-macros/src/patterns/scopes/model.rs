//! A name space, as its three groups state it.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Expr, Ident, Path, Type};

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
    pub accessor: Option<Ident>,
    pub is_recursive: bool,
    pub is_hoisted: bool,
}

pub struct Use {
    pub accessor: Option<Ident>,
    pub within: Option<Expr>,
}

#[derive(Default)]
pub struct Scope {
    /// `self`, children or attributes.
    pub sources: Vec<Ident>,
    /// The children that see the names. Empty for all.
    pub over: Vec<Ident>,
    pub ordered: Vec<Ident>,
    pub inherits: Option<Expr>,
}

impl NameSpace {
    /// The name of one of the generated attributes.
    pub fn attribute(&self, name: &str, at: Span) -> Ident {
        let prefix = self.prefix.as_ref().map_or(String::new(), |prefix| plain_name(prefix) + "_");
        format_ident!("{prefix}{name}", span = shown_at(at))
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
