//! The attributes of a name space, and their equations.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Path, Type};

use super::model::{Group, Member, NameSpace, Scope, Use};
use crate::grammar::owner::ANY_NODE;
use crate::patterns::{ORDER_INDEX, block};
use crate::support::reading::bare;
use crate::support::tokens::{Engine, shown_at};
use crate::surface::Block;

pub fn blocks(space: &NameSpace) -> Vec<Block> {
    let engine = Engine::find();
    let writer = Writer { space, decl: &space.binders.name, private: engine.private(), engine };
    let mut blocks = writer.binders();
    blocks.extend(space.scopes.iter().flat_map(|scopes| writer.scopes(scopes)));
    blocks.extend(space.uses.iter().flat_map(|uses| writer.uses(uses)));
    blocks
}

struct Writer<'a> {
    space: &'a NameSpace,
    decl: &'a Ident,
    engine: Engine,
    private: TokenStream,
}

impl Writer<'_> {
    fn binders(&self) -> Vec<Block> {
        let Writer { space, decl, engine, private } = self;
        let [lookup, binders, declared_name] =
            self.names(["lookup", "binders", "declared_name"], decl.span());
        let name_type = &space.name_type;
        let on_any = quote! {
            /// The declaration that `name` means here.
            #[inh(uncached)]
            fn #lookup(self, __name: #name_type) -> ::core::option::Option<#decl> {
                let _ = __name;
                ::core::option::Option::None
            }

            /// What this node declares in a scope that binds it: by default itself, or what
            /// the struct that it wraps declares, or nothing.
            #[syn(uncached)]
            fn #binders(self) -> ::std::vec::Vec<#decl> {
                match #engine::Handle::cast(&self) {
                    ::core::option::Option::Some(__decl) => ::std::vec![__decl],
                    _ => #private::wrapped(self).map(|__inner| __inner.#binders()).unwrap_or_default(),
                }
            }
        };
        let on_binders = quote! {
            /// The name that this node declares.
            #[syn(uncached)]
            fn #declared_name(self) -> #name_type;
        };
        let members = space.binders.members.iter();
        let names =
            members.map(|member| self.name_of(member, "declared_name", &member.role.accessor));
        let any = Ident::new(ANY_NODE, decl.span()).into();
        [block(&any, on_any), block(&space.binders.path(), on_binders)]
            .into_iter()
            .chain(names)
            .collect()
    }

    fn scopes(&self, scopes: &Group<Scope>) -> Vec<Block> {
        let Writer { space, decl, private, .. } = self;
        let (scope, name_type) = (&scopes.name, &space.name_type);
        let [declarations, table, in_scope, member, inherited, enclosing, duplicate_of] = self
            .names(
                [
                    "declarations",
                    "scope_table",
                    "lookup_in_scope",
                    "lookup_member",
                    "inherited_scopes",
                    "enclosing_scope",
                    "duplicate_of",
                ],
                scope.span(),
            );
        let (table_type, key) = (self.table_type(), self.key());
        let new_table = self.new_table(scope, &quote!([]));
        let on_scopes = quote! {
            /// All that this scope declares, in order, duplicates included.
            #[syn(uncached)]
            fn #declarations(self) -> ::std::vec::Vec<#decl>;

            #[doc(hidden)]
            #[syn]
            fn #table(self) -> #table_type { #new_table }

            /// The declaration of `name` in this very scope.
            #[syn(cheap)]
            fn #in_scope(self, __name: #name_type) -> ::core::option::Option<#decl> { #private::ScopeTable::get(self.#table(), #key) }

            /// The scopes whose declarations this one takes over directly.
            #[syn(circular = ::std::vec::Vec::new())]
            fn #inherited(self) -> ::std::vec::Vec<#scope> { ::std::vec::Vec::new() }

            /// The declaration of `name` in this scope, or else in those that it inherits.
            #[syn(uncached)]
            fn #member(self, __name: #name_type) -> ::core::option::Option<#decl> { self.#in_scope(__name) }

            #[eq(_)]
            fn #enclosing(self) -> ::core::option::Option<#scope> { ::core::option::Option::Some(self) }
        };
        let on_binders = quote! {
            /// The nearest scope around this declaration.
            #[inh(uncached)]
            fn #enclosing(self) -> ::core::option::Option<#scope> { ::core::option::Option::None }

            /// The first declaration of this name in the enclosing scope, if that is another.
            #[syn(cheap)]
            fn #duplicate_of(self) -> ::core::option::Option<#decl> {
                #private::ScopeTable::first_before(self.#enclosing()?.#table(), self)
            }
        };
        let members = scopes.members.iter().map(|member| {
            let methods =
                [self.declarations(member), self.lookups(member), self.order(scope, member)];
            let inheritance = self.inheritance(scope, member);
            block(&member.owner, quote!(#(#methods)* #inheritance))
        });
        [block(&scopes.path(), on_scopes), block(&space.binders.path(), on_binders)]
            .into_iter()
            .chain(members)
            .collect()
    }

    fn declarations(&self, member: &Member<Scope>) -> TokenStream {
        let decl = self.decl;
        let [declarations, binders] =
            self.names(["declarations", "binders"], member.variant.span());
        let sources = member
            .role
            .sources
            .iter()
            .map(|source| nodes(&if source == "self" { quote!(self) } else { read(source) }));
        quote! {
            fn #declarations(self) -> ::std::vec::Vec<#decl> {
                ::core::iter::empty()
                    #(.chain(#sources.into_iter().flat_map(|__node| __node.#binders())))*
                    .collect()
            }
        }
    }

    /// For the children that see all of the scope's names.
    fn lookups(&self, member: &Member<Scope>) -> TokenStream {
        let (Writer { space, decl, private, .. }, scope) = (self, &member.role);
        let [lookup, lookup_member] =
            self.names(["lookup", "lookup_member"], member.variant.span());
        let over: Vec<&Ident> =
            scope.over.iter().filter(|child| !scope.ordered.contains(child)).collect();
        let children = match (&scope.over[..], &over[..]) {
            ([], _) => quote!(_),
            (_, []) => return TokenStream::new(),
            _ => quote!(#(#over),*),
        };
        let name_type = &space.name_type;
        quote! {
            #[eq(#children)]
            fn #lookup(self, __name: #name_type) -> ::core::option::Option<#decl> {
                self.#lookup_member(__name).or_else(|| #private::any_node(self).#lookup(__name))
            }
        }
    }

    /// For the lists whose items see only what is declared before them.
    fn order(&self, scope: &Ident, member: &Member<Scope>) -> TokenStream {
        let (Writer { space, decl, private, .. }, lists) = (self, &member.role.ordered);
        if lists.is_empty() {
            return TokenStream::new();
        }
        let [table, binders, lookup, in_scope] = self
            .names(["scope_table", "binders", "lookup", "lookup_in_scope"], member.variant.span());
        let (numbers, items): (Vec<usize>, Vec<TokenStream>) =
            (1..).zip(lists.iter().map(|list| nodes(&read(list)))).unzip();
        let starts = space.binders.members.iter().filter_map(|Member { variant, role, .. }| {
            let start = if role.is_hoisted { quote!((0, 0)) } else { quote!((__list, __index)) };
            (role.is_hoisted || role.is_recursive).then(|| quote!(#decl::#variant(_) => #start,))
        });
        let new_table = self.new_table(scope, &quote!(__starts));
        let position = Ident::new(ORDER_INDEX, Span::call_site());
        let inherited = member.role.inherits.as_ref().map(|_| {
            let search = self.search(scope, &quote!(__scope != self));
            quote!(.or_else(|| #search))
        });
        let (table_type, name_type, key) = (self.table_type(), &space.name_type, self.key());
        quote! {
            #[allow(unreachable_patterns)]
            fn #table(self) -> #table_type {
                let __start = |__decl: #decl<'t>, __list: ::core::primitive::usize, __index: ::core::primitive::usize| match __decl {
                    #(#starts)*
                    _ => (__list, __index + 1),
                };
                let mut __starts = ::std::vec::Vec::new();
                #(for (__index, __item) in #items.into_iter().enumerate() {
                    let __declared = __item.#binders().into_iter();
                    __starts.extend(__declared.map(|__decl| (__decl, __start(__decl, #numbers, __index))));
                })*
                #new_table
            }

            #(#[eq(#lists[#position])]
            fn #lookup(self, __name: #name_type) -> ::core::option::Option<#decl> {
                self.#in_scope(__name)
                    .and_then(|__last| #private::ScopeTable::rewind(self.#table(), #key, __last, (#numbers, #position)))
                    #inherited
                    .or_else(|| #private::any_node(self).#lookup(__name))
            })*
        }
    }

    fn inheritance(&self, scope: &Ident, member: &Member<Scope>) -> Option<TokenStream> {
        let (decl, name_type) = (self.decl, &self.space.name_type);
        let scopes = scopes_among(scope, member.role.inherits.as_ref()?);
        let [inherited, lookup_member] =
            self.names(["inherited_scopes", "lookup_member"], member.variant.span());
        let search = self.search(scope, &quote!(true));
        Some(quote! {
            fn #inherited(self) -> ::std::vec::Vec<#scope> { #scopes }
            fn #lookup_member(self, __name: #name_type) -> ::core::option::Option<#decl> { #search }
        })
    }

    fn uses(&self, uses: &Group<Use>) -> Vec<Block> {
        let Writer { space, decl, private, .. } = self;
        let (group, name_type) = (&uses.name, &space.name_type);
        let [used_name, meaning, lookup, all_uses, is_undefined] =
            self.names(["used_name", "decl", "lookup", "uses", "is_undefined"], group.span());
        let read_meaning = space.reader(group, "decl");
        let on_uses = quote! {
            /// The name that this node uses.
            #[syn(uncached)]
            fn #used_name(self) -> #name_type;

            /// The declaration that this use refers to.
            #[syn]
            fn #meaning(self) -> ::core::option::Option<#decl> { #private::any_node(self).#lookup(self.#used_name()) }

            /// Whether the name has been looked for, and not found.
            #[syn(uncached)]
            fn #is_undefined(self) -> ::core::primitive::bool { #read_meaning(self).is_none() }

            #[contributes(#decl::#all_uses, to = #read_meaning(self))]
            fn #all_uses(self) -> #group { self }
        };
        let on_binders = quote! {
            /// The uses that refer to this declaration, in the order of the tree.
            #[coll]
            fn #all_uses(self) -> ::std::vec::Vec<#group>;
        };
        let members = uses.members.iter().flat_map(|member| {
            let name = self.name_of(member, "used_name", &member.role.accessor);
            std::iter::once(name).chain(self.qualified(group, member))
        });
        [block(&uses.path(), on_uses), block(&space.binders.path(), on_binders)]
            .into_iter()
            .chain(members)
            .collect()
    }

    /// A use that is looked up in other scopes than those around it.
    fn qualified(&self, group: &Ident, member: &Member<Use>) -> Option<Block> {
        let scopes = scopes_among(&self.space.scopes.as_ref()?.name, member.role.within.as_ref()?);
        let [used_name, meaning, lookup_member, is_undefined] = self
            .names(["used_name", "decl", "lookup_member", "is_undefined"], member.variant.span());
        let (decl, read_meaning) = (self.decl, self.space.reader(group, "decl"));
        let methods = quote! {
            fn #meaning(self) -> ::core::option::Option<#decl> {
                #scopes.into_iter().find_map(|__scope| __scope.#lookup_member(self.#used_name()))
            }

            fn #is_undefined(self) -> ::core::primitive::bool { #read_meaning(self).is_none() && !#scopes.is_empty() }
        };
        Some(block(&member.owner, methods))
    }

    fn name_of<Role>(&self, member: &Member<Role>, attribute: &str, own: &Option<Ident>) -> Block {
        // A member that lacks the field is the one to point at.
        let mut shared = self.space.accessor.clone();
        shared.set_span(last_span(&member.owner));
        let name = read(own.as_ref().unwrap_or(&shared));
        let attribute = self.space.attribute(attribute, member.variant.span());
        let name_type = &self.space.name_type;
        block(&member.owner, quote!(fn #attribute(self) -> #name_type { #name }))
    }

    /// Looks for `name` from `self` on, in each `scope` that meets the condition.
    fn search(&self, group: &Ident, condition: &TokenStream) -> TokenStream {
        let [inherited, in_scope] =
            self.names(["inherited_scopes", "lookup_in_scope"], group.span());
        let private = &self.private;
        quote!(#private::search_inherited(
            <#group<'t> as ::core::convert::From<_>>::from(self),
            |__scope| __scope.#inherited(),
            |__scope| if #condition { __scope.#in_scope(__name) } else { ::core::option::Option::None },
        ))
    }

    fn new_table(&self, scope: &Ident, starts: &TokenStream) -> TokenStream {
        let (private, declarations) = (&self.private, self.space.reader(scope, "declarations"));
        let name = self.space.attribute("declared_name", scope.span());
        let key = match self.borrowed_name() {
            Some(_) => quote!(::std::borrow::ToOwned::to_owned(__decl.#name())),
            None => quote!(__decl.#name()),
        };
        quote!(#private::ScopeTable::new(#declarations(self).into_iter().map(|__decl| (#key, __decl)), #starts))
    }

    fn table_type(&self) -> TokenStream {
        let (Writer { decl, private, .. }, name_type) = (self, &self.space.name_type);
        match self.borrowed_name() {
            Some(name) => {
                quote!(#private::ScopeTable<<#name as ::std::borrow::ToOwned>::Owned, #decl>)
            }
            None => quote!(#private::ScopeTable<#name_type, #decl>),
        }
    }

    /// The parameter `name`, as the table takes it.
    fn key(&self) -> TokenStream {
        if self.borrowed_name().is_some() { quote!(__name) } else { quote!(&__name) }
    }

    fn borrowed_name(&self) -> Option<&Type> {
        match bare(&self.space.name_type) {
            Type::Reference(reference) if reference.lifetime.is_none() => Some(&reference.elem),
            _ => None,
        }
    }

    fn names<const N: usize>(&self, names: [&str; N], at: Span) -> [Ident; N] {
        names.map(|name| self.space.attribute(name, at))
    }
}

pub fn scopes_among(group: &Ident, among: &Expr) -> TokenStream {
    let (private, nodes) = (Engine::find().private(), nodes(&quote!(#among)));
    quote!(#private::scopes_among::<#group<'t>>(#nodes))
}

fn nodes(nodes: &TokenStream) -> TokenStream {
    let private = Engine::find().private();
    quote_spanned!(shown_at(nodes.span())=> #private::nodes_beside(self, #nodes))
}

/// `self.accessor()`, with errors shown at the accessor.
fn read(accessor: &Ident) -> TokenStream {
    quote_spanned!(shown_at(accessor.span())=> self.#accessor())
}

fn last_span(path: &Path) -> Span {
    path.segments.last().map_or_else(Span::call_site, |last| last.ident.span())
}
