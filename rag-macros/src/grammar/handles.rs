//! Emits the handle types.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Ident};

use super::model::{Grammar, Kind, Shape};
use super::numbers::numbers;
use super::owner::{Group, Level, Member, Owner};
use crate::support::lints::Allowed;
use crate::support::tokens::{Engine, around, docs, pointing_at};

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    pub engine: Engine,
    /// The path of the AST module, from where the code stands.
    pub ast: TokenStream,
}

impl Emitter<'_> {
    /// The plain type of this shape, without boxes.
    pub fn plain_type(&self, shape: &Shape) -> TokenStream {
        let ast = &self.ast;
        match shape {
            Shape::Node(node_type) => {
                let name = &self.grammar.types[*node_type].name;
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

    /// The handle type, with the tree's lifetime.
    pub fn handle(&self, owner: &Owner) -> TokenStream {
        let path = owner.path(&self.ast);
        quote!(#path<'t>)
    }

    pub(super) fn all_handles(&self) -> TokenStream {
        let grammar = self.grammar;
        let (mut types, mut variants, mut impls) =
            (TokenStream::new(), TokenStream::new(), TokenStream::new());
        let visibility = grammar.visibility();
        for (index, node_type) in grammar.types.iter().enumerate() {
            let (name, kinds) =
                (&node_type.name, node_type.kinds.clone().map(|kind| grammar.kind(kind)));
            let structs = kinds.clone().map(|kind| self.kind_struct(kind));
            impls.extend(kinds.clone().map(|kind| self.kind_impls(kind)));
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
            types.extend(self.enum_of_handles(name, &node_type.docs, &members, Owner::local_path));
            impls.extend(self.enum_impls(&grammar.type_owner(index), &members));
        }
        let all_types = grammar.types.iter().enumerate();
        let members: Vec<Member> = all_types
            .map(|(index, ty)| Member {
                name: ty.name.clone(),
                docs: Vec::new(),
                owner: grammar.type_owner(index),
            })
            .collect();
        types.extend(self.enum_of_handles(
            &grammar.any,
            &[syn::parse_quote!(#[doc = "Any node."])],
            &members,
            Owner::local_path,
        ));
        impls.extend(self.enum_impls(&grammar.any_owner(), &members));
        for group in &grammar.groups {
            types.extend(self.enum_of_handles(
                &group.name,
                &group.docs,
                &group.members,
                Owner::local_path,
            ));
            impls.extend(self.enum_impls(&group.owner(true), &group.members));
        }
        let owners = grammar.owners();
        impls.extend(
            owners.iter().flat_map(|from| owners.iter().map(move |to| self.widening(from, to))),
        );
        impls.extend(grammar.node_owners().iter().map(|owner| self.ast_handle(owner)));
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
        let owner = group.owner(false);
        let definition = self.enum_of_handles(&group.name, &group.docs, &group.members, |member| {
            member.path(&self.ast)
        });
        let impls = self.enum_impls(&owner, &group.members);
        let into_group = known.iter().map(|other| self.widening(other, &owner));
        let from_group =
            self.grammar.owners().into_iter().map(|other| self.widening(&owner, &other));
        let (private, handle, kinds) =
            (self.engine.private(), self.handle(&owner), numbers(&owner.kinds));
        let root = self.plain_type(&Shape::Node(self.grammar.root));
        let attributes = group.members.iter().flat_map(|member| &member.docs).chain(&group.docs);
        Allowed::by(attributes).and_deprecated().on_each(quote! {
            #definition #impls #(#into_group)* #(#from_group)*
            #[diagnostic::do_not_recommend]
            unsafe impl<'t> #private::demands::Group<#root> for #handle {
                const KINDS: &'static [::core::primitive::u16] = #kinds;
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
        let (private, kinds) = (self.engine.private(), numbers(&group.kinds));
        let root = self.plain_type(&Shape::Node(self.grammar.root));
        let handle = pointing_at(at, quote!(#handle<'static>));
        let found = around(quote!(<), &handle, quote!(as #private::demands::Group<#root>>::KINDS));
        self.engine.demand_about(
            "SameGroup",
            handle,
            quote!({ #private::demands::same_kinds(#found, #kinds) }),
        )
    }

    fn kind_struct(&self, kind: &Kind) -> TokenStream {
        let (engine, visibility) = (&self.engine, self.grammar.visibility());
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
            &owner,
            &quote!(self.__node.raw()),
            &quote!(Self { __node: __node.slim() }),
        );
        let fields = self.field_accessors(kind);
        quote!(#common #fields)
    }

    fn enum_of_handles(
        &self,
        name: &Ident,
        attributes: &[Attribute],
        members: &[Member],
        path: impl Fn(&Owner) -> TokenStream,
    ) -> TokenStream {
        let (visibility, about) =
            (self.grammar.visibility(), docs(attributes, &format!("A `{name}` node.")));
        let variants = members.iter().map(|member| {
            let (name, path) = (&member.name, path(&member.owner));
            let about = docs(&member.docs, &format!("A `{}` node.", member.owner.name));
            quote!(#about #name(#path<'t>))
        });
        let open =
            attributes.iter().filter(|attribute| attribute.path().is_ident("non_exhaustive"));
        quote! {
            #about
            #(#open)*
            #[allow(dead_code, clippy::enum_variant_names)]
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #visibility enum #name<'t> { #(#variants),* }
        }
    }

    fn enum_impls(&self, owner: &Owner, members: &[Member]) -> TokenStream {
        let (private, kind_bits) = (self.engine.private(), self.grammar.kind_bits());
        let names = members.iter().map(|member| &member.name);
        let raw =
            quote!(match self { #(Self::#names(__handle) => #private::AsRaw::raw(__handle),)* });
        // The kinds of an AST's own handles rest on no name, and testing them slows an analysis by
        // a tenth. So only a debug build does.
        let is_trusted = owner.aspect_group().is_none();
        let arms = members.iter().enumerate().map(|(index, member)| {
            let (name, pattern) = (&member.name, kinds_pattern(&member.owner));
            let handle = quote!(Self::#name(#private::FromRaw::from_raw(__node)));
            let rest = (is_trusted && index + 1 == members.len())
                .then(|| quote!(#[cfg(not(debug_assertions))] _ => #handle,));
            quote!(#rest #pattern => #handle)
        });
        let from_raw = quote!(match __node.kind_in(#kind_bits) { #(#arms,)* _ => #private::demands::wrong_kind() });
        let common = self.common_impls(owner, &raw, &from_raw);
        let shared = if owner.level == Level::Any {
            quote!()
        } else {
            self.shared_accessors(owner, members)
        };
        quote!(#common #shared)
    }

    fn common_impls(
        &self,
        owner: &Owner,
        raw: &TokenStream,
        from_raw: &TokenStream,
    ) -> TokenStream {
        let (engine, private, grammar) = (&self.engine, self.engine.private(), self.grammar);
        let (path, handle, kinds) =
            (owner.path(&self.ast), self.handle(owner), kinds_pattern(owner));
        let (any, root) =
            (self.handle(&grammar.any_owner()), self.handle(&grammar.type_owner(grammar.root)));
        let kind_bits = grammar.kind_bits();
        quote! {
            impl<'t> #private::FromRaw<'t> for #handle {
                #[inline]
                fn unlock(&self, _: #private::Unlock) -> #private::Raw<'t> { #raw }
                #[inline]
                fn from_raw(__node: #private::Raw<'t>) -> Self { #from_raw }
                #[inline]
                fn admits(__node: #private::Raw<'t>) -> ::core::primitive::bool { ::core::matches!(__node.kind_in(#kind_bits), #kinds) }
            }
            impl<'t> #engine::Handle<'t> for #handle {
                type Node = #any;
                type Root = #root;
                type At<'a> = #path<'a>;
            }
            #[diagnostic::do_not_recommend]
            impl<'t> #engine::Value for #handle {}
            #[diagnostic::do_not_recommend]
            unsafe impl<'t> #private::Derived for #handle {
                #[inline]
                fn __is_at_home(&self, __home: &mut #private::Home) -> ::core::primitive::bool { __home.holds(#private::AsRaw::raw(self)) }
            }
            impl<'t, __OtherHandle: #private::FromRaw<'t> + #private::Within<#any>> ::core::cmp::PartialEq<__OtherHandle> for #handle {
                #[inline]
                fn eq(&self, __other: &__OtherHandle) -> ::core::primitive::bool { #private::AsRaw::raw(self) == #private::AsRaw::raw(__other) }
            }
            impl<'t> ::core::cmp::Eq for #handle {}
            impl<'t> ::core::hash::Hash for #handle {
                #[inline]
                fn hash<__State: ::core::hash::Hasher>(&self, __state: &mut __State) { ::core::hash::Hash::hash(&#private::AsRaw::raw(self), __state) }
            }
            impl<'t> ::core::fmt::Debug for #handle {
                #[inline]
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Debug::fmt(&#private::AsRaw::raw(self), __f) }
            }
        }
    }

    /// Lets `from` stand for `to`, if each of its nodes is one of those.
    fn widening(&self, from: &Owner, to: &Owner) -> TokenStream {
        if !from.kinds.is_subset(&to.kinds) {
            return TokenStream::new();
        }
        let (private, narrow, wide) = (self.engine.private(), self.handle(from), self.handle(to));
        let conversion = (from.name != to.name).then(|| {
            quote! {
                impl<'t> ::core::convert::From<#narrow> for #wide {
                    #[inline]
                    fn from(__handle: #narrow) -> Self { #private::FromRaw::from_raw(#private::AsRaw::raw(&__handle)) }
                }
            }
        });
        quote!(impl<'t> #private::Within<#wide> for #narrow {} #conversion)
    }

    fn ast_handle(&self, owner: &Owner) -> TokenStream {
        let (engine, private, handle) = (&self.engine, self.engine.private(), self.handle(owner));
        let node_type = self.grammar.kind(owner.span_of_kinds().start).node_type;
        let (plain, whole) =
            (&self.grammar.types[node_type].name, self.handle(&self.grammar.type_owner(node_type)));
        let kind_bits = self.grammar.kind_bits();
        let view = (owner.level == Level::Type).then(|| {
            quote! {
                impl<'t> #private::View<'t> for #handle {
                    #[inline]
                    fn view(__slot: #private::Raw<'t>, __rewrite: ::core::primitive::bool) -> Self {
                        #private::FromRaw::from_raw(if __rewrite { __slot.rewritten_in::<#kind_bits>() } else { __slot })
                    }
                }
            }
        });
        quote! {
            #[diagnostic::do_not_recommend]
            impl<'t> #private::HasPlainType for #handle {}
            impl<'t> #engine::AstHandle<'t> for #handle {
                type Ast = #plain;
                type Whole = #whole;
            }
            #view
        }
    }
}

fn kinds_pattern(owner: &Owner) -> TokenStream {
    let range = owner.span_of_kinds();
    if range.len() == owner.kinds.len() {
        let (first, last) =
            (Literal::usize_unsuffixed(range.start), Literal::usize_unsuffixed(range.end - 1));
        return quote!(#first..=#last);
    }
    let kinds = owner.kinds.iter().map(|&kind| Literal::usize_unsuffixed(kind));
    quote!(#(#kinds)|*)
}
