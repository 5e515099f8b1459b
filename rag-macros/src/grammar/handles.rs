//! Emits the handle types.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Ident};

use super::kind_tests::{members_static, takes_strangers};
use super::model::{Grammar, Kind, Shape};
use super::owner::{Group, Later, Level, Member, Owner};
use crate::support::lints::Allowed;
use crate::support::tokens::{Engine, around, docs, pointing_at};

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    pub engine: Engine,
    /// The hidden name of the AST module in which the code stands, if it stands in one.
    pub inside: Option<Ident>,
}

/// The handle types for which an impl is written.
#[derive(Default)]
pub(super) struct Subject {
    /// Of the impl, after `'t` and each with its comma.
    pub parameters: TokenStream,
    pub bounds: TokenStream,
    pub path: TokenStream,
    /// Of the type, after its lifetime.
    pub arguments: TokenStream,
}

impl Subject {
    pub fn handle(&self) -> TokenStream {
        let Subject { path, arguments, .. } = self;
        quote!(#path<'t, #arguments>)
    }
}

impl Emitter<'_> {
    /// The path of an AST module, given its hidden name.
    pub fn module(&self, hidden: &Ident) -> TokenStream {
        if self.inside.as_ref() == Some(hidden) { quote!(self) } else { quote!(#hidden) }
    }

    /// The plain type of this shape, without boxes.
    pub fn plain_type(&self, shape: &Shape) -> TokenStream {
        match shape {
            Shape::Node(node_type) => {
                let node_type = &self.grammar.types[*node_type];
                let ast = self.module(&self.grammar.modules[node_type.module].hidden);
                let name = &node_type.name;
                quote!(#ast::#name)
            }
            Shape::Optional(inner) => {
                let inner = self.plain_type(inner);
                quote!(::core::option::Option<#inner>)
            }
            Shape::List(inner) => {
                let inner = self.plain_type(inner);
                quote!(::std::vec::Vec<#inner>)
            }
        }
    }

    /// The handle type without its lifetime.
    pub fn path(&self, owner: &Owner) -> TokenStream {
        owner.path(|hidden| self.module(hidden))
    }

    /// The handle type, with the tree's lifetime.
    pub fn handle(&self, owner: &Owner) -> TokenStream {
        let path = self.path(owner);
        quote!(#path<'t>)
    }

    pub(super) fn subject(&self, owner: &Owner) -> Subject {
        Subject { path: self.path(owner), ..Subject::default() }
    }

    pub(super) fn all_handles(&self) -> TokenStream {
        let grammar = self.grammar;
        let mut types = TokenStream::new();
        let mut variants = TokenStream::new();
        let mut impls = TokenStream::new();
        let visibility = grammar.visibility();
        let own = grammar.own();
        let from_node = |member: &Owner| member.path_from_node(&own.hidden);
        for (index, node_type) in grammar.types.iter().enumerate().skip(own.types.start) {
            let name = &node_type.name;
            let kinds = node_type.kinds.clone().map(|kind| grammar.kind(kind));
            let structs = kinds.clone().map(|kind| match grammar.shared_wrapper(kind) {
                Some(wrapped) => self.wrapper_alias(kind, wrapped),
                None => self.kind_struct(kind),
            });
            let with_own_type = kinds.clone().filter(|kind| grammar.shared_wrapper(kind).is_none());
            impls.extend(with_own_type.map(|kind| self.kind_impls(kind)));
            if !node_type.is_enum {
                types.extend(structs);
                continue;
            }
            let about = format!("The handles of the variants of `{name}`.");
            variants.extend(quote!(#[doc = #about] #[allow(non_snake_case)] #visibility mod #name { #[cfg(doc)] use super::super::super::*; #(#structs)* }));
            let member = |kind: &Kind| Member {
                name: kind.variant.clone().expect("an enum's kind"),
                docs: kind.docs.clone(),
                owner: grammar.kind_owner(kind.number),
            };
            let members: Vec<Member> = kinds.map(member).collect();
            let owner = grammar.type_owner(index);
            types.extend(self.enum_of_handles(name, &node_type.docs, &owner, &members, from_node));
            impls.extend(self.enum_impls(&owner, &members, &self.admits(&owner)));
        }
        if grammar.modules.len() == 1 {
            let all_types = grammar.types.iter().enumerate();
            let members: Vec<Member> = all_types
                .map(|(index, ty)| Member {
                    name: ty.name.clone(),
                    docs: Vec::new(),
                    owner: grammar.type_owner(index),
                })
                .collect();
            let any = grammar.any_owner();
            let about = [syn::parse_quote!(#[doc = "Any node."])];
            types.extend(self.enum_of_handles(&grammar.any, &about, &any, &members, from_node));
            impls.extend(self.enum_impls(&any, &members, &self.admits(&any)));
        }
        for group @ Group { name, docs, members, .. } in &own.groups {
            let owner = group.owner(Some(&own.hidden));
            types.extend(self.enum_of_handles(name, docs, &owner, members, from_node));
            impls.extend(self.enum_impls(&owner, members, &self.group_admits(group, &owner)));
        }
        let owners = grammar.owners();
        let is_own = |it: &Owner| it.module() == Some(&own.hidden);
        for from in &owners {
            let is_shared = grammar.is_shared_wrapper(from);
            let wider = owners.iter().filter(|to| is_own(from) || is_own(to));
            let wider = wider.filter(|to| !is_shared || to.level == Level::Group);
            impls.extend(wider.map(|to| self.widening(from, to)));
        }
        let with_plain_type = owners.iter().filter(|it| is_own(it) && it.level <= Level::Type);
        let with_own_type = with_plain_type.filter(|it| !grammar.is_shared_wrapper(it));
        impls.extend(with_own_type.map(|owner| self.ast_handle(owner)));
        impls.extend(self.wrappers());
        quote! {
            /// Handles: references to the nodes of a tree, through which attributes are read.
            // Docs are copied from the plain types, where rustdoc reports a broken link once.
            #[allow(dead_code, rustdoc::broken_intra_doc_links)]
            #visibility mod node {
                #[cfg(doc)]
                use super::*;
                #types
                /// The handles of single variants, which an aspect names as `Enum::Variant`.
                #visibility mod variant { #variants }
            }
            #impls
        }
    }

    /// A group that an aspect declares. `known` holds all owners that the aspect can name.
    pub fn aspect_group(&self, group: &Group, known: &[Owner]) -> TokenStream {
        let owner = group.owner(None);
        let Group { name, docs, members, .. } = group;
        let definition = self.enum_of_handles(name, docs, &owner, members, |it| self.path(it));
        let impls = self.enum_impls(&owner, members, &self.group_admits(group, &owner));
        let into_group = known.iter().map(|other| self.widening(other, &owner));
        let from_group =
            self.grammar.owners().into_iter().map(|other| self.widening(&owner, &other));
        let private = self.engine.private();
        let handle = self.handle(&owner);
        let kinds = owner.fingerprint();
        let added = members_static(name);
        let joining = self.joining(group, &owner, known);
        let added = group.is_open.then(|| {
            quote! {
                #[doc(hidden)]
                #[allow(non_upper_case_globals)]
                pub static #added: #private::AddedKinds = #private::AddedKinds::new();
            }
        });
        let root = self.plain_type(&Shape::Node(self.grammar.root));
        let attributes = group.members.iter().flat_map(|member| &member.docs).chain(&group.docs);
        Allowed::by(attributes).and_deprecated().on_each(quote! {
            #definition #impls #(#into_group)* #(#from_group)* #added #joining
            #[diagnostic::do_not_recommend]
            unsafe impl<'t> #private::demands::Group<#root> for #handle {
                const KINDS: &'static [::core::primitive::u16] = &[#(#kinds),*];
            }
        })
    }

    /// Lets a group and its members stand for the open group that it extends.
    fn joining(&self, group: &Group, owner: &Owner, known: &[Owner]) -> Option<TokenStream> {
        let open = known.iter().find(|open| {
            group.extends.as_ref() == open.aspect_group() && open.aspect_group().is_some()
        })?;
        let private = self.engine.private();
        let wide = self.handle(open);
        let way = self.handle(owner);
        let joins = |it: &&Owner| it.is_within(owner) && !self.is_within_by_whole(it, owner);
        let members = known.iter().filter(joins).map(|member| self.handle(member));
        Some(quote! {
            #(impl<'t> #private::Within<#wide, #way> for #members {})*
            impl<'t> ::core::convert::From<#way> for #wide {
                #[inline]
                fn from(__handle: #way) -> Self { #private::FromRaw::from_raw(#private::AsRaw::raw(&__handle)) }
            }
        })
    }

    /// Fails to compile, at `at`, unless `handle` is a group of this AST with the kinds of `group`.
    pub fn same_group(
        &self,
        handle: &TokenStream,
        group: &Owner,
        at: impl ToTokens,
    ) -> TokenStream {
        let private = self.engine.private();
        let kinds = group.fingerprint();
        let root = self.plain_type(&Shape::Node(self.grammar.root));
        let handle = pointing_at(at, quote!(#handle<'static>));
        let found = around(quote!(<), &handle, quote!(as #private::demands::Group<#root>>::KINDS));
        self.engine.demand_about(
            "SameGroup",
            handle,
            quote!({ #private::demands::same_kinds(#found, &[#(#kinds),*]) }),
        )
    }

    fn kind_struct(&self, kind: &Kind) -> TokenStream {
        let engine = &self.engine;
        let visibility = self.grammar.visibility();
        let name = kind.variant.as_ref().unwrap_or(&self.grammar.types[kind.node_type].name);
        let in_ast = if kind.variant.is_some() {
            quote!(pub(in super::super::super))
        } else {
            quote!(pub(super))
        };
        let docs = docs(&kind.docs, &format!("A `{}` node.", kind.name));
        quote! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #visibility struct #name<'t> { #in_ast __node: #engine::__private::Slim<'t> }
        }
    }

    fn kind_impls(&self, kind: &Kind) -> TokenStream {
        let owner = self.grammar.kind_owner(kind.number);
        let common = self.common_impls(
            &self.subject(&owner),
            &quote!(self.__node.raw()),
            &quote!(Self { __node: __node.slim() }),
            &self.admits(&owner),
        );
        let fields = self.field_accessors(kind);
        quote!(#common #fields)
    }

    fn enum_of_handles(
        &self,
        name: &Ident,
        attributes: &[Attribute],
        owner: &Owner,
        members: &[Member],
        path: impl Fn(&Owner) -> TokenStream,
    ) -> TokenStream {
        let visibility = self.grammar.visibility();
        let about = docs(attributes, &format!("A `{name}` node."));
        let variants = members.iter().map(|member| {
            let name = &member.name;
            let path = path(&member.owner);
            let about = docs(&member.docs, &format!("A `{}` node.", member.owner.name));
            quote!(#about #name(#path<'t>))
        });
        let open =
            attributes.iter().filter(|attribute| attribute.path().is_ident("non_exhaustive"));
        let private = self.engine.private();
        let others =
            takes_strangers(owner).then(|| quote!(#[doc(hidden)] __Extension(#private::Slim<'t>)));
        quote! {
            #about
            #(#open)*
            #[allow(dead_code, clippy::enum_variant_names, clippy::manual_non_exhaustive)]
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #visibility enum #name<'t> { #(#variants,)* #others }
        }
    }

    fn enum_impls(&self, owner: &Owner, members: &[Member], admits: &TokenStream) -> TokenStream {
        let private = self.engine.private();
        let names = members.iter().map(|member| &member.name);
        let others =
            takes_strangers(owner).then(|| quote!(Self::__Extension(__node) => __node.raw(),));
        let raw = quote!(match self { #(Self::#names(__handle) => #private::AsRaw::raw(__handle),)* #others });
        let from_raw = self.choose_member(owner, members);
        let common = self.common_impls(&self.subject(owner), &raw, &from_raw, admits);
        let is_known = owner.level != Level::Any && owner.later.is_empty();
        let shared = is_known.then(|| self.shared_accessors(owner, members));
        quote!(#common #shared)
    }

    pub(super) fn common_impls(
        &self,
        subject: &Subject,
        raw: &TokenStream,
        from_raw: &TokenStream,
        admits: &TokenStream,
    ) -> TokenStream {
        let engine = &self.engine;
        let private = self.engine.private();
        let grammar = self.grammar;
        let Subject { parameters, bounds, path, arguments } = subject;
        let handle = subject.handle();
        let any = self.handle(&grammar.any_owner());
        let root = self.handle(&grammar.type_owner(grammar.root));
        quote! {
            impl<'t, #parameters> #private::FromRaw<'t> for #handle where #bounds {
                #[inline]
                fn unlock(&self, _: #private::Unlock) -> #private::Raw<'t> { #raw }
                #[inline]
                fn from_raw(__node: #private::Raw<'t>) -> Self { #from_raw }
                #[inline]
                fn admits(__node: #private::Raw<'t>) -> ::core::primitive::bool { #admits }
            }
            impl<'t, #parameters> #engine::Handle<'t> for #handle where #bounds {
                type Node = #any;
                type Root = #root;
                type At<'a> = #path<'a, #arguments>;
            }
            #[diagnostic::do_not_recommend]
            impl<'t, #parameters> #engine::Value for #handle where #bounds {}
            #[diagnostic::do_not_recommend]
            unsafe impl<'t, #parameters> #private::Derived for #handle where #bounds {
                #[inline]
                fn __is_local(&self, __search: &mut #private::HandleSearch) -> ::core::primitive::bool { __search.holds(#private::AsRaw::raw(self)) }
            }
            impl<'t, #parameters __OtherHandle: #private::FromRaw<'t> + #private::Within<#any>> ::core::cmp::PartialEq<__OtherHandle> for #handle where #bounds {
                #[inline]
                fn eq(&self, __other: &__OtherHandle) -> ::core::primitive::bool { #private::AsRaw::raw(self) == #private::AsRaw::raw(__other) }
            }
            impl<'t, #parameters> ::core::cmp::Eq for #handle where #bounds {}
            impl<'t, #parameters> ::core::hash::Hash for #handle where #bounds {
                #[inline]
                fn hash<__State: ::core::hash::Hasher>(&self, __state: &mut __State) { ::core::hash::Hash::hash(&#private::AsRaw::raw(self), __state) }
            }
            impl<'t, #parameters> ::core::fmt::Debug for #handle where #bounds {
                #[inline]
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Debug::fmt(&#private::AsRaw::raw(self), __f) }
            }
        }
    }

    /// Lets `from` stand for `to`, if each of its nodes is one of those.
    fn widening(&self, from: &Owner, to: &Owner) -> TokenStream {
        if !from.is_within(to) {
            return TokenStream::new();
        }
        let narrow = self.subject(from);
        let within = (!self.is_within_by_whole(from, to)).then(|| self.within(&narrow, to));
        let conversion = (from.name != to.name).then(|| self.conversion(&narrow, to));
        quote!(#within #conversion)
    }

    pub(super) fn within(&self, from: &Subject, to: &Owner) -> TokenStream {
        let private = self.engine.private();
        let Subject { parameters, bounds, .. } = from;
        let narrow = from.handle();
        let wide = self.handle(to);
        quote!(impl<'t, #parameters> #private::Within<#wide> for #narrow where #bounds {})
    }

    pub(super) fn conversion(&self, from: &Subject, to: &Owner) -> TokenStream {
        let private = self.engine.private();
        let Subject { parameters, bounds, .. } = from;
        let narrow = from.handle();
        let wide = self.handle(to);
        quote! {
            impl<'t, #parameters> ::core::convert::From<#narrow> for #wide where #bounds {
                #[inline]
                fn from(__handle: #narrow) -> Self { #private::FromRaw::from_raw(#private::AsRaw::raw(&__handle)) }
            }
        }
    }

    /// Whether the engine's own impl says so, as it does for groups that know nothing of `from`.
    fn is_within_by_whole(&self, from: &Owner, to: &Owner) -> bool {
        let extended =
            || self.grammar.types[self.grammar.kind(from.span_of_kinds().start).node_type].extends;
        from.level <= Level::Type
            && to.level == Level::Group
            && extended().is_some_and(|whole| to.later.contains(&Later::Variants(whole)))
    }

    fn ast_handle(&self, owner: &Owner) -> TokenStream {
        let engine = &self.engine;
        let private = self.engine.private();
        let handle = self.handle(owner);
        let first = owner.span_of_kinds().start;
        let node_type = self.grammar.whole(first);
        let plain = self.plain_type(&Shape::Node(node_type));
        let whole = self.handle(&self.grammar.type_owner(node_type));
        let is_added = self.grammar.kind(first).node_type != node_type;
        let written =
            if owner.later.is_empty() { quote!(__slot) } else { quote!(__slot.unshared()) };
        let view = (owner.level == Level::Type && !is_added).then(|| {
            quote! {
                impl<'t> #private::View<'t> for #handle {
                    #[inline]
                    fn view(__slot: #private::Raw<'t>, __rewrite: ::core::primitive::bool) -> Self {
                        #private::FromRaw::from_raw(if __rewrite { __slot.rewritten() } else { #written })
                    }
                }
            }
        });
        let added =
            is_added.then(|| quote!(impl<'t> #private::Added for #handle { type Whole = #whole; }));
        quote! {
            #[diagnostic::do_not_recommend]
            impl<'t> #private::HasPlainType for #handle {}
            impl<'t> #engine::AstHandle<'t> for #handle {
                type Ast = #plain;
                type Whole = #whole;
            }
            #view
            #added
        }
    }
}
