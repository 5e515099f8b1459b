//! What the emitters of a name space's attributes share.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Path};

use super::model::{Flag, Group, Member, NameSpace, Naming};
use super::spelling::lend;
use crate::grammar::owner::ANY_NODE;
use crate::patterns::block;
use crate::support::tokens::{Engine, plain_name, shown_at};
use crate::surface::Block;

pub struct Writer<'a> {
    pub space: &'a NameSpace,
    pub decl: &'a Ident,
    pub private: TokenStream,
}

impl<'a> Writer<'a> {
    pub fn new(space: &'a NameSpace) -> Self {
        Writer { space, decl: &space.binders.name, private: Engine::find().private() }
    }

    pub fn names<const N: usize>(&self, names: [&str; N], at: Span) -> [Ident; N] {
        names.map(|name| self.space.attribute(name, at))
    }

    /// Whether this attribute is its default and no more, in the tree of `self`.
    pub fn is_plain(&self, attribute: &Ident) -> TokenStream {
        let private = &self.private;
        let label = plain_name(attribute);
        quote!(#private::is_plain(self, const { #private::name_hash(#label) }))
    }

    fn name_of<Role>(&self, member: &Member<Role>, attribute: &str, own: &Naming) -> Block {
        // A member that lacks the field is the one to point at.
        let mut shared = self.space.accessor.clone();
        shared.set_span(last_span(&member.owner));
        let name = match &own.name {
            None => read(&shared),
            Some(Expr::Path(name)) if let Some(accessor) = name.path.get_ident() => {
                let read = read(accessor);
                self.lent(syn::parse_quote!(#read))
            }
            Some(name) => self.lent(name.clone()),
        };
        let attribute = self.space.attribute(attribute, member.variant.span());
        let name_type = &self.space.name_type;
        block(&member.owner, quote!(fn #attribute(self) -> #name_type { #name }))
    }

    fn lent(&self, mut name: Expr) -> TokenStream {
        if self.space.borrowed_name().is_none() {
            return quote!(#name);
        }
        let private = &self.private;
        lend(&mut name);
        quote!(#[allow(unused_imports)] use #private::Lent as _; #name)
    }

    /// The inherited attribute that leads outwards through the scopes.
    pub fn chain(&self, at: Span) -> Ident {
        match self.space.policy {
            Some(_) => self.space.hidden("lookup_all", at),
            None => self.space.attribute("lookup", at),
        }
    }

    /// The type of what that finds.
    pub fn answer(&self) -> TokenStream {
        let Writer { space, decl, private } = self;
        match (&space.policy, &space.scopes) {
            (Some(_), Some(Group { name, .. })) => quote!(#private::Candidates<#decl, #name>),
            _ => quote!(::core::option::Option<#decl>),
        }
    }

    /// Declares the hidden attribute that holds the members' `#[when]`, if any may have one.
    pub fn condition<Role>(
        &self,
        group: &Group<Role>,
        attribute: &str,
        naming: fn(&Role) -> &Naming,
    ) -> Option<TokenStream> {
        let is_needed = self.space.is_open
            || group.members.iter().any(|it| naming(&it.role).condition.is_some());
        is_needed.then(|| {
            self.hidden_default(
                attribute,
                &group.name,
                &quote!(::core::primitive::bool),
                &quote!(true),
            )
        })
    }

    /// A member's name and its `#[when]`, as equations for these two attributes.
    pub fn naming<Role>(
        &self,
        member: &Member<Role>,
        [name, condition]: [&str; 2],
        own: &Naming,
    ) -> Vec<Block> {
        let attribute = self.space.hidden(condition, member.variant.span());
        let condition = own.condition.iter().map(|condition| {
            block(
                &member.owner,
                quote!(fn #attribute(self) -> ::core::primitive::bool { #condition }),
            )
        });
        std::iter::once(self.name_of(member, name, own)).chain(condition).collect()
    }

    pub fn hidden_default(
        &self,
        attribute: &str,
        group: &Ident,
        ty: &TokenStream,
        value: &TokenStream,
    ) -> TokenStream {
        let name = self.space.hidden(attribute, group.span());
        quote!(#[doc(hidden)] #[syn(uncached)] fn #name(self) -> #ty { #value })
    }

    /// Declares their attributes, in an open name space.
    pub fn flags<Role>(&self, group: &Ident, flags: &[Flag<Role>]) -> TokenStream {
        let ty = quote!(::core::primitive::bool);
        let flags = flags.iter().filter(|_| self.space.is_open);
        flags.map(|flag| self.hidden_default(flag.0, group, &ty, &quote!(false))).collect()
    }

    /// The equations for those that a member has.
    pub fn flags_of<Role>(&self, member: &Member<Role>, flags: &[Flag<Role>]) -> TokenStream {
        let raised = flags.iter().filter(|Flag(_, test)| self.space.is_open && test(&member.role));
        let names = raised.map(|flag| self.space.hidden(flag.0, member.variant.span()));
        quote!(#(fn #names(self) -> ::core::primitive::bool { true })*)
    }

    /// Looks for `__name` from `start` on, in each `__other` scope that meets the condition.
    pub fn search(
        &self,
        group: &Ident,
        start: &TokenStream,
        condition: &TokenStream,
    ) -> TokenStream {
        let [inherited, in_scope] =
            self.names(["inherited_scopes", "lookup_in_scope"], group.span());
        let private = &self.private;
        let pass = self.space.hidden("pass_inherited", group.span());
        let pass = if self.space.may_inherit() {
            quote!(__other.#pass(__name))
        } else {
            quote!(::core::option::Option::None)
        };
        quote!(#private::search_inherited(
            <#group<'t> as #private::FromRaw<'t>>::from_raw(#private::AsRaw::raw(&#start)),
            |__other| __other.#inherited(),
            |__other| if #condition { __other.#in_scope(__name) } else { ::core::option::Option::None },
            |__other| #pass,
        ))
    }
}

/// A `Vec` of the scopes among some nodes.
pub fn scopes_among(group: &Ident, among: &impl ToTokens) -> TokenStream {
    let add = quote!({
        __scopes.push(__scope);
        ::core::option::Option::None::<()>
    });
    let search = search_scopes(group, among, &add);
    quote!({ let mut __scopes = ::std::vec::Vec::new(); #search; __scopes })
}

/// The first scope among some nodes, as an `Option`.
pub fn first_scope(group: &Ident, among: &impl ToTokens) -> TokenStream {
    search_scopes(group, among, &quote!(::core::option::Option::Some(__scope)))
}

/// The first of some nodes, as an `Option`.
pub fn first_node(among: &Expr) -> TokenStream {
    search_nodes(&quote!(#among), &quote!(::core::option::Option::Some(__item)))
}

/// The first of some nodes, or else `self`.
pub fn place(outside: &Expr) -> TokenStream {
    let private = Engine::find().private();
    let first = first_node(outside);
    quote!(#first.unwrap_or(#private::any_node(self)))
}

/// The owner for any node, which may also stand for its type in a signature.
pub fn any_node(at: Span) -> Path {
    Ident::new(ANY_NODE, at).into()
}

/// The first `answer` for a `__scope` among some nodes.
pub fn search_scopes(group: &Ident, among: &impl ToTokens, answer: &TokenStream) -> TokenStream {
    let private = Engine::find().private();
    let answer = quote!({ let __scope = #private::unwrapped::<#group<'t>>(__item)?; #answer });
    search_nodes(&quote!(#among), &answer)
}

/// The first `answer` for an `__item` among one node or several.
pub fn search_nodes(nodes: &TokenStream, answer: &TokenStream) -> TokenStream {
    let private = Engine::find().private();
    let visit = quote!(|__item| #answer);
    quote_spanned!(shown_at(nodes.span())=> #private::search_nodes(self, #nodes, #visit))
}

/// `self.accessor()`, with errors shown at the accessor.
pub fn read(accessor: &Ident) -> TokenStream {
    quote_spanned!(shown_at(accessor.span())=> self.#accessor())
}

fn last_span(path: &Path) -> Span {
    path.segments.last().map_or_else(Span::call_site, |last| last.ident.span())
}
