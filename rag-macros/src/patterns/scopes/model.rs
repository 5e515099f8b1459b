//! A name space, as its three groups state it.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Expr, Ident, Pat, Path, Type};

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
    /// If so, what sets a member apart is an equation, since no `match` can know all members.
    pub is_open: bool,
    /// With one, a lookup gives a set of candidates, among which each use chooses.
    pub policy: Option<Policy>,
    /// Whether a declaration may be used from a node.
    pub access: Option<Test>,
    pub binders: Group<Binder>,
    pub uses: Option<Group<Use>>,
    pub scopes: Option<Group<Scope>>,
}

pub enum Policy {
    Unique,
    Merged,
    /// With the test whether two of them clash.
    Overloaded(Option<Box<Test>>),
}

/// A closure with one parameter, whose body is also over `self`.
pub struct Test {
    pub parameter: Pat,
    pub body: Expr,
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
    /// In place of `error`, for these failures of a use.
    pub ambiguous: Option<Expr>,
    pub private: Option<Expr>,
}

pub struct Binder {
    pub naming: Naming,
    pub is_recursive: bool,
    pub is_hoisted: bool,
    /// The use that it stands for.
    pub alias: Option<Expr>,
    /// The scope that binds it, in place of the nearest.
    pub home: Option<Expr>,
}

pub struct Use {
    pub naming: Naming,
    pub within: Option<Expr>,
    /// The node in whose place it counts as standing.
    pub outside: Option<Expr>,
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
    /// Those of the `sources` that give all binders below them.
    pub deep: Vec<Ident>,
    /// The children that see the names. Empty for all.
    pub over: Vec<Ident>,
    pub ordered: Vec<Ident>,
    /// Which of its names the scopes inside it see. Without a test, all.
    pub nested: Option<Test>,
    /// In the order of their ranks.
    pub inherits: Vec<Inheritance>,
    /// Children that are scopes, and the children in which their names are seen too.
    pub extended: Vec<Ident>,
    pub extended_over: Vec<Ident>,
    pub last_wins: bool,
    pub is_barrier: bool,
    /// Children, and the node in whose place they count as standing.
    pub detour: Option<(Vec<Ident>, Expr)>,
}

/// One `#[inherits]`.
pub struct Inheritance {
    pub scopes: Expr,
    pub rank: Rank,
    pub filter: Option<Test>,
    /// The scope outside of which nobody may use these names.
    pub region: Option<Expr>,
    pub is_qualified: bool,
    /// Its first option.
    pub option: Option<Ident>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rank {
    Equal,
    Position,
    Depth,
}

impl Scope {
    /// Whether it does more than lead some children past other scopes.
    pub fn has_names(&self) -> bool {
        self.detour.is_none()
            || !(self.sources.is_empty() && self.inherits.is_empty() && self.extended.is_empty())
    }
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

    pub fn may_inherit(&self) -> bool {
        self.is_open || self.any_scope(|scope| !scope.inherits.is_empty())
    }

    pub fn any_scope(&self, test: impl Fn(&Scope) -> bool) -> bool {
        self.scopes.iter().flat_map(|scopes| &scopes.members).any(|scope| test(&scope.role))
    }

    pub fn any_binder(&self, test: impl Fn(&Binder) -> bool) -> bool {
        self.binders.members.iter().any(|binder| test(&binder.role))
    }

    /// Whether some scope keeps names from the scopes inside it.
    pub fn hides(&self) -> bool {
        self.any_scope(|scope| scope.nested.is_some())
    }

    /// Whether some scope binds all binders below it.
    pub fn gathers(&self) -> bool {
        self.any_scope(|scope| !scope.deep.is_empty())
    }

    pub fn has_aliases(&self) -> bool {
        self.any_binder(|binder| binder.alias.is_some())
    }

    /// Whether the binder `node` meets its `#[when]`.
    pub fn is_binder(&self, node: &TokenStream) -> TokenStream {
        let is_conditional = self.is_open
            || self.binders.members.iter().any(|it| it.role.naming.condition.is_some());
        let attribute = self.hidden("is_binder", self.binders.name.span());
        if is_conditional { quote!(#node.#attribute()) } else { quote!(true) }
    }

    /// Whether the use `node` meets its `#[when]`.
    pub fn is_use(&self, node: &TokenStream) -> TokenStream {
        let mut members = self.uses.iter().flat_map(|uses| &uses.members);
        let is_conditional = self.is_open || members.any(|it| it.role.naming.condition.is_some());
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

/// What some members of a group have and others lack, with the name of its hidden attribute.
pub struct Flag<Role>(pub &'static str, pub fn(&Role) -> bool);

pub const IS_HOISTED: Flag<Binder> = Flag("is_hoisted", |binder| binder.is_hoisted);
pub const IS_RECURSIVE: Flag<Binder> = Flag("is_recursive", |binder| binder.is_recursive);
pub const LAST_WINS: Flag<Scope> = Flag("last_wins", |scope| scope.last_wins);
pub const INHERITS: Flag<Scope> = Flag("inherits", |scope| !scope.inherits.is_empty());
pub const IS_BY_DEPTH: Flag<Scope> =
    Flag("is_by_depth", |scope| scope.inherits.iter().any(|it| it.rank == Rank::Depth));
pub const BINDS: Flag<Scope> = Flag("binds_any", |scope| !scope.sources.is_empty());
pub const IS_BARRIER: Flag<Scope> = Flag("is_barrier", |scope| scope.is_barrier);

impl NameSpace {
    /// Whether `node`, which is of the group, has the flag.
    pub fn has<Role>(
        &self,
        group: &Group<Role>,
        node: &TokenStream,
        flag: &Flag<Role>,
    ) -> TokenStream {
        let Group { name, members, .. } = group;
        let Flag(attribute, test) = flag;
        if self.is_open {
            let attribute = self.hidden(attribute, name.span());
            return quote!(#node.#attribute());
        }
        let variants = members.iter().filter(|it| test(&it.role)).map(|it| &it.variant);
        quote!((false #(|| ::core::matches!(#node, #name::#variants(_)))*))
    }
}
