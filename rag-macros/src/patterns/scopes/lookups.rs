//! The attributes of scopes: their tables, and the equations for `lookup`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::model::{
    Flag, Group, INHERITS, IS_BARRIER, IS_HOISTED, IS_RECURSIVE, LAST_WINS, Member, Scope,
};
use super::writer::{Writer, read, scopes_among, search_nodes, search_scopes};
use crate::patterns::{ORDER_INDEX, TABLE_KEY, block};
use crate::surface::Block;

const FLAGS: [Flag<Scope>; 3] = [LAST_WINS, INHERITS, IS_BARRIER];

/// Where an equation for `lookup` looks.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// In the scope's own table and in what it inherits, and then further out.
    Table,
    /// Also in scopes beside the child, or in those of a later rank.
    OtherScopes,
    /// No further out.
    Barrier,
}

impl Reach {
    /// For a child that sees the scope's own names alone.
    fn of(scope: &Scope) -> Reach {
        match scope.inherits.len() {
            _ if scope.is_barrier => Reach::Barrier,
            0 | 1 => Reach::Table,
            _ => Reach::OtherScopes,
        }
    }
}

impl Writer<'_> {
    pub fn scopes(&self, scopes: &Group<Scope>) -> Vec<Block> {
        let Writer { space, decl, private } = self;
        let scope = &scopes.name;
        let name_type = &space.name_type;
        let key = space.key();
        let [table, in_scope, member, inherited, enclosing, duplicate_of] = self.names(
            [
                "scope_table",
                "lookup_in_scope",
                "lookup_member",
                "inherited_scopes",
                "enclosing_scope",
                "duplicate_of",
            ],
            scope.span(),
        );
        let contents = self.contents(scopes);
        let first_before = space.hidden("first_before", scope.span());
        let [name] = self.names(["declared_name"], scope.span());
        let is_binder = space.is_binder(&quote!(self));
        let is_ordered =
            space.is_open || scopes.members.iter().any(|member| !member.role.ordered.is_empty());
        let at_point = is_ordered.then(|| space.hidden("lookup_at", scope.span())).into_iter();
        let flags = self.flags(scope, &FLAGS);
        let list = quote!(::std::vec::Vec<#scope>);
        let extended = space.is_open.then(|| {
            self.hidden_default("extended", scope, &list, &quote!(::std::vec::Vec::new()))
        });
        let leaps = self.leaps(scopes);
        let table_key = Ident::new(TABLE_KEY, Span::call_site());
        let borrow = space.borrowed_name().is_none().then(|| quote!(&));
        let first_member = space.policy.is_none().then(|| quote! {
            /// The declaration of `name` in this scope, or else in those that it inherits.
            #[syn(uncached)]
            fn #member(self, #table_key: #name_type) -> ::core::option::Option<#decl> { self.#in_scope(#table_key) }
        });
        let encloses = (!space.gathers()).then(|| quote! {
            #[eq(_)]
            fn #enclosing(self) -> ::core::option::Option<#scope> { ::core::option::Option::Some(self) }
        });
        let on_scopes = quote! {
            #contents
            #leaps
            #flags
            #extended

            #(
                #[doc(hidden)]
                #[syn(cheap)]
                fn #at_point(self, __name: #name_type, __point: #private::Point) -> ::core::option::Option<#decl> {
                    #private::ScopeTable::get_at(self.#table(), #key, __point)
                }
            )*

            #[doc(hidden)]
            #[syn(cheap)]
            fn #first_before(self, __name: #name_type, __decl: #decl) -> ::core::option::Option<#decl> {
                #private::ScopeTable::first_of_name_before(self.#table(), #key, __decl)
            }

            /// The declaration of `name` in this very scope.
            #[syn(cheap, by_key)]
            fn #in_scope(self, #table_key: #name_type) -> ::core::option::Option<#decl> { #private::ScopeTable::get(self.#table(), #borrow #table_key) }

            /// The scopes whose declarations this one takes over directly.
            #[syn(circular = ::std::vec::Vec::new())]
            fn #inherited(self) -> ::std::vec::Vec<#scope> { ::std::vec::Vec::new() }

            #first_member

            #encloses
        };
        let duplicated = self.duplicated(scope.span()).unwrap_or_else(|| {
            quote! {
                let __scope = self.#enclosing()?;
                if #private::is_near(__scope) || !#is_binder {
                    #private::ScopeTable::first_before(__scope.#table(), self)
                } else {
                    __scope.#first_before(self.#name(), self)
                }
            }
        });
        let binding_scope = space.hidden("binding_scope", scope.span());
        let enclosing_scope = match space.gathers() {
            true => quote! {
                /// The scope that binds this declaration.
                #[syn(uncached)]
                fn #enclosing(self) -> ::core::option::Option<#scope> { self.#binding_scope() }
            },
            false => quote! {
                /// The nearest scope around this declaration.
                #[inh(uncached)]
                fn #enclosing(self) -> ::core::option::Option<#scope> { ::core::option::Option::None }
            },
        };
        let on_binders = quote! {
            #enclosing_scope

            /// The first declaration of this name in its scope, if that is another.
            #[syn(cheap)]
            fn #duplicate_of(self) -> ::core::option::Option<#decl> { #duplicated }
        };
        [block(&scopes.path(), on_scopes), block(&space.binders.path(), on_binders)]
            .into_iter()
            .chain(scopes.members.iter().map(|member| self.scope(scope, member)))
            .collect()
    }

    pub fn scope(&self, group: &Ident, member: &Member<Scope>) -> Block {
        let role = &member.role;
        let at = member.variant.span();
        let methods = [
            self.bindings(member),
            self.lookups(role, at),
            self.ordered_lookups(group, member),
            self.extended_lookups(group, member),
            self.flags_of(member, &FLAGS),
        ];
        let extended = (self.space.is_open && !role.extended.is_empty()).then(|| {
            let each = role.extended.iter().map(|child| scopes_among(group, &read(child)));
            let name = self.space.hidden("extended", at);
            quote!(fn #name(self) -> ::std::vec::Vec<#group> { [#(#each),*].concat() })
        });
        let inheritance = self.inheritance(group, member);
        block(&member.owner, quote!(#(#methods)* #extended #inheritance))
    }

    /// What a scope declares, as a list and as a table.
    fn contents(&self, scopes: &Group<Scope>) -> TokenStream {
        let Writer { space, decl, private } = self;
        let at = scopes.name.span();
        let [declarations, table, name] =
            self.names(["declarations", "scope_table", "declared_name"], at);
        let bindings = space.hidden("bindings", at);
        let name_type = &space.name_type;
        let (key_type, key) = match space.borrowed_name() {
            Some(borrowed) => (
                quote!(<#borrowed as ::std::borrow::ToOwned>::Owned),
                quote!(::std::borrow::ToOwned::to_owned(__decl.#name())),
            ),
            None => (quote!(#name_type), quote!(__decl.#name())),
        };
        let is_plain = self.is_plain(&declarations);
        let refined = space.reader(&scopes.name, "declarations");
        let last_wins = space.has(scopes, &quote!(self), &LAST_WINS);
        quote! {
            #[doc(hidden)]
            #[syn(uncached)]
            fn #bindings(self) -> ::std::vec::Vec<(#decl, #private::Point)>;

            /// All that this scope declares, in order, duplicates included.
            #[syn(uncached)]
            fn #declarations(self) -> ::std::vec::Vec<#decl> {
                self.#bindings().into_iter().map(|(__decl, _)| __decl).collect()
            }

            #[doc(hidden)]
            #[syn]
            fn #table(self) -> #private::ScopeTable<#key_type, #decl> {
                let __all = if #is_plain { self.#bindings() } else { #private::rebind(#refined(self), self.#bindings()) };
                #private::ScopeTable::new(__all, |__decl| #key, #last_wins)
            }
        }
    }

    /// The scope's declarations, each with the point from which it is seen.
    fn bindings(&self, member: &Member<Scope>) -> TokenStream {
        let Writer { space, decl, private } = self;
        let scope = &member.role;
        let bindings = space.hidden("bindings", member.variant.span());
        let sources = scope.sources.iter().map(|source| {
            let items = if source == "self" { quote!(self) } else { read(source) };
            let for_each = |body: TokenStream| {
                search_nodes(&items, &quote!({ #body ::core::option::Option::None::<()> }))
            };
            let Some((list, _)) = (1_u32..).zip(&scope.ordered).find(|(_, list)| *list == source)
            else {
                return for_each(self.each_bound(member, source, &quote!(__all.push((__decl, (0, 0))))));
            };
            let [is_hoisted, is_recursive] = [IS_HOISTED, IS_RECURSIVE].map(|flag| space.has(&space.binders, &quote!(__decl), &flag));
            let start = quote!(if #is_hoisted { (0, 0) } else { (#list, __index + <::core::primitive::u32 as ::core::convert::From<_>>::from(!#is_recursive)) });
            let add = self.each_bound(member, source, &quote!(__all.push((__decl, #start))));
            let each = for_each(quote!(#add __index += 1;));
            quote!(let mut __index = 0_u32; #each)
        });
        quote! {
            #[allow(unreachable_patterns, unused_mut)]
            fn #bindings(self) -> ::std::vec::Vec<(#decl, #private::Point)> {
                let mut __all = ::std::vec::Vec::new();
                #(#sources;)*
                __all
            }
        }
    }

    /// For the children that see all of the scope's names.
    fn lookups(&self, scope: &Scope, at: Span) -> TokenStream {
        let is_special =
            |child: &&Ident| scope.ordered.contains(child) || scope.extended_over.contains(child);
        let over: Vec<&Ident> = scope.over.iter().filter(|child| !is_special(child)).collect();
        let children = match (&scope.over[..], &over[..]) {
            _ if !scope.has_names() => return TokenStream::new(),
            ([], _) => quote!(_),
            (_, []) => return TokenStream::new(),
            _ => quote!(#(#over),*),
        };
        let [table, in_scope, member] =
            self.names(["scope_table", "lookup_in_scope", "lookup_member"], at);
        let private = &self.private;
        let key = self.space.key();
        let are_plain = [&in_scope, &member].map(|attribute| self.is_plain(attribute));
        let found = match self.space.policy {
            Some(_) => self.seen_inside(scope, None, at),
            None => quote! {
                let __own = if #(#are_plain &&)* #private::is_near(self) { #private::ScopeTable::get(self.#table(), #key) } else { self.#member(__name) };
                __own
            },
        };
        self.equation(&children, &found, Reach::of(scope), at)
    }

    /// For the lists whose items see only what is declared before them.
    fn ordered_lookups(&self, group: &Ident, member: &Member<Scope>) -> TokenStream {
        let private = &self.private;
        let scope = &member.role;
        let at = member.variant.span();
        let [table, in_scope] = self.names(["scope_table", "lookup_in_scope"], at);
        let position = Ident::new(ORDER_INDEX, Span::call_site());
        let key = self.space.key();
        let is_plain = self.is_plain(&in_scope);
        let at_point = self.space.hidden("lookup_at", at);
        let inherited = scope.inherits.first().filter(|_| self.space.policy.is_none()).map(|_| {
            let search = self.search(group, &quote!(self), &quote!(__other != self));
            quote!(.or_else(|| #search))
        });
        let equations = (1_u32..).zip(&scope.ordered).map(|(number, list)| {
            let point = quote!((#number, #position as ::core::primitive::u32));
            let own = quote! {
                if #is_plain && #private::is_near(self) {
                    #private::ScopeTable::get_at(self.#table(), #key, #point)
                } else if #is_plain {
                    self.#at_point(__name, #point)
                } else {
                    self.#in_scope(__name).and_then(|__last| #private::ScopeTable::rewind(self.#table(), #key, __last, #point))
                }
            };
            let found = match self.space.policy {
                Some(_) => self.seen_inside(scope, Some((&point, &own)), at),
                None => quote!(let __own = #own; __own #inherited),
            };
            let equation = self.equation(&quote!(#list[#position]), &found, Reach::of(scope), at);
            quote!(#[allow(clippy::cast_possible_truncation, clippy::as_conversions)] #equation)
        });
        equations.collect()
    }

    /// For the children that see the names of a scope beside them.
    fn extended_lookups(&self, group: &Ident, member: &Member<Scope>) -> TokenStream {
        let scope = &member.role;
        let at = member.variant.span();
        let [lookup_member] = self.names(["lookup_member"], at);
        let equations = scope.extended_over.iter().map(|child| {
            let sees_own = scope.over.is_empty() || scope.over.contains(child);
            let found = if self.space.policy.is_some() {
                self.seen_beside(group, scope, sees_own, at)
            } else {
                let siblings = scope.extended.iter().map(|sibling| {
                    search_scopes(group, &read(sibling), &quote!(__scope.#lookup_member(__name)))
                });
                let own = sees_own.then(|| quote!(.or_else(|| self.#lookup_member(__name))));
                quote!(::core::option::Option::None #(.or_else(|| #siblings))* #own)
            };
            let reach =
                if scope.is_barrier && sees_own { Reach::Barrier } else { Reach::OtherScopes };
            self.equation(&quote!(#child), &found, reach, at)
        });
        equations.collect()
    }

    /// `lookup` gives what is `found`, and else asks further out.
    fn equation(
        &self,
        children: &TokenStream,
        found: &TokenStream,
        reach: Reach,
        at: Span,
    ) -> TokenStream {
        let Writer { space, private, .. } = self;
        let lookup = self.chain(at);
        let answer = self.answer();
        let name_type = &space.name_type;
        let outermost = space.hidden("outermost", at);
        let outwards = self.outwards(&quote!(__scope), at);
        let outer = (reach != Reach::Barrier).then(|| quote!(.or_else(|| {
            let __scope = if #private::is_deep(self) { #private::any_node(self.#outermost(__name)) } else { #private::any_node(self) };
            #outwards
        })));
        let parameter = if reach == Reach::Table { TABLE_KEY } else { "__name" };
        let parameter = Ident::new(parameter, Span::call_site());
        quote! {
            #[eq(#children)]
            fn #lookup(self, #parameter: #name_type) -> #answer {
                let __name = #parameter;
                #found #outer
            }
        }
    }

    fn inheritance(&self, scope: &Ident, member: &Member<Scope>) -> Option<TokenStream> {
        let decl = self.decl;
        let name_type = &self.space.name_type;
        let scopes = scopes_among(scope, &member.role.inherits.first()?.scopes);
        let [inherited, lookup_member] =
            self.names(["inherited_scopes", "lookup_member"], member.variant.span());
        let search = self.search(scope, &quote!(self), &quote!(true));
        let table_key = Ident::new(TABLE_KEY, Span::call_site());
        let first_member = self.space.policy.is_none().then(|| quote! {
            fn #lookup_member(self, #table_key: #name_type) -> ::core::option::Option<#decl> { let __name = #table_key; #search }
        });
        Some(quote! {
            fn #inherited(self) -> ::std::vec::Vec<#scope> { #scopes }
            #first_member
        })
    }
}
