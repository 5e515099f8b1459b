//! Emits the handles of the variants that only wrap a struct.
//!
//! Most kinds of a generated grammar are such variants, and a handle type has some twenty impls. So
//! they all share one generic type, of which each is an alias.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::handles::{Emitter, Subject};
use super::model::{Grammar, Kind, Shape};
use super::owner::{Level, Owner};
use crate::support::tokens::{docs, inlining};

impl Grammar {
    /// The struct in a variant whose handle is an alias of the shared type. An extension's kinds have
    /// no fixed numbers, and a deprecated field needs an accessor of its own.
    pub(super) fn shared_wrapper(&self, kind: &Kind) -> Option<&Kind> {
        let is_plain =
            || self.added_number(kind).is_none() && kind.fields[0].deprecation().is_none();
        self.wrapped_by(kind).filter(|_| is_plain())
    }

    /// Whether the handle of this owner is an alias of the shared type.
    pub(super) fn is_shared_wrapper(&self, owner: &Owner) -> bool {
        let kind = || self.kind(owner.span_of_kinds().start);
        owner.level == Level::Variant && self.shared_wrapper(kind()).is_some()
    }
}

impl Emitter<'_> {
    /// The alias for one variant, which stands in the module of its enum's variants.
    pub(super) fn wrapper_alias(&self, kind: &Kind, wrapped: &Kind) -> TokenStream {
        let types = &self.grammar.types;
        let visibility = self.grammar.visibility();
        let about = docs(&kind.docs, &format!("A `{}` node.", kind.name));
        let name = &kind.variant;
        let whole = &types[kind.node_type].name;
        let inner = &types[wrapped.node_type].name;
        let number = Literal::usize_unsuffixed(kind.number);
        let ast = quote!(super::super::super);
        quote!(#about #visibility type #name<'t> = #ast::__wrappers::Variant<'t, #ast::#whole, #ast::#inner, #number>;)
    }

    /// The shared type with all its impls, if any variant has it.
    pub(super) fn wrappers(&self) -> TokenStream {
        let grammar = self.grammar;
        let wrappers = self.own_kinds().filter_map(|it| Some((it, grammar.shared_wrapper(it)?)));
        let wrappers = Vec::from_iter(wrappers);
        if wrappers.is_empty() {
            return TokenStream::new();
        }
        let variants = wrappers.iter().map(|(kind, wrapped)| {
            let whole = self.plain_type(&Shape::Node(kind.node_type));
            let inner = self.plain_type(&Shape::Node(wrapped.node_type));
            let number = kind.number;
            let field = &kind.fields[0].ty;
            quote!(unsafe impl self::__wrappers::Wraps<#inner, #number> for #whole { type Field = #field; })
        });
        let enums = BTreeSet::from_iter(wrappers.iter().map(|(kind, _)| kind.node_type));
        let structs = BTreeSet::from_iter(wrappers.iter().map(|(_, wrapped)| wrapped.node_type));
        let handles = enums.union(&structs).map(|&node_type| {
            let plain = self.plain_type(&Shape::Node(node_type));
            let handle = self.handle(&grammar.type_owner(node_type));
            quote!(impl self::__wrappers::Plain for #plain { type Handle<'t> = #handle; })
        });
        let of_enums = enums.iter().map(|&whole| {
            self.wrapper_widening(&self.wrappers_of(Some(whole), None), &grammar.type_owner(whole))
        });
        let of_structs = structs.iter().map(|&inner| {
            let wrapped = grammar.kind(grammar.type_number(inner));
            self.forwarded_accessors(&self.wrappers_of(None, Some(inner)), wrapped)
        });
        let definitions = self.wrapper_definitions();
        let of_all = self.impls_of_all_wrappers();
        quote!(#definitions #of_all #(#handles)* #(#variants)* #(#of_enums)* #(#of_structs)*)
    }

    fn wrapper_definitions(&self) -> TokenStream {
        let engine = &self.engine;
        let private = engine.private();
        let visibility = self.grammar.visibility();
        quote! {
            #[doc(hidden)]
            #[allow(dead_code, missing_debug_implementations, clippy::all, clippy::pedantic)]
            #visibility mod __wrappers {
                #visibility struct Variant<'t, Enum, Struct, const KIND: ::core::primitive::usize> {
                    pub(super) __node: #private::Slim<'t>,
                    pub(super) __types: ::core::marker::PhantomData<fn() -> (Enum, Struct)>,
                }
                #visibility trait Plain: #engine::Syntax {
                    type Handle<'t>: #engine::AstHandle<'t, Ast = Self> + #private::View<'t>;
                }
                #visibility unsafe trait Wraps<Struct, const KIND: ::core::primitive::usize>: Plain {
                    type Field: #private::Merge;
                }
                #visibility struct Places<Field> { pub field0: #engine::Place<Field> }
                #visibility struct AsWritten<Struct> { pub field0: Struct }
            }
        }
    }

    fn impls_of_all_wrappers(&self) -> TokenStream {
        let engine = &self.engine;
        let private = engine.private();
        let visibility = self.grammar.visibility();
        let kind_bits = self.grammar.kind_bits();
        let all = self.wrappers_of(None, None);
        let Subject { parameters, bounds, .. } = &all;
        let handle = all.handle();
        let common = self.common_impls(
            &all,
            &quote!(self.__node.raw()),
            &quote!(Self { __node: __node.slim(), __types: ::core::marker::PhantomData }),
            &quote!(__node.kind_in(#kind_bits) == __KIND),
        );
        let into_any = self.wrapper_widening(&all, &self.grammar.any_owner());
        let inner = quote!(<__Struct as self::__wrappers::Plain>::Handle<'t>);
        // The unsafe trait `Wraps` promises that this kind has one child and no data.
        let row = quote!((unsafe { self.__node.raw().fields::<1, ()>(&self::__RAG_GRAMMAR, __KIND, #kind_bits, 0) }));
        let slot = quote!(self.__node.raw().to(#row.slots[0]));
        let inline = inlining(true);
        let of_all = |item: TokenStream, body: TokenStream| quote!(impl<'t, #parameters> #item for #handle where #bounds { #body });
        let impls = [
            of_all(
                quote!(::core::clone::Clone),
                quote!(
                    #[inline]
                    fn clone(&self) -> Self {
                        *self
                    }
                ),
            ),
            of_all(quote!(::core::marker::Copy), quote!()),
            of_all(quote!(#private::Within<#handle>), quote!()),
            of_all(
                quote!(#engine::AstHandle<'t>),
                quote!(
                    type Ast = __Enum;
                    type Whole = <__Enum as self::__wrappers::Plain>::Handle<'t>;
                ),
            ),
            of_all(
                quote!(#engine::FieldsHandle<'t>),
                quote! {
                    type Places = self::__wrappers::Places<<__Enum as self::__wrappers::Wraps<__Struct, __KIND>>::Field>;
                    type AsWritten = self::__wrappers::AsWritten<#inner>;
                    #[inline]
                    fn places(&self) -> Self::Places { self::__wrappers::Places { field0: #private::child_place(self.__node.raw(), 0) } }
                    #[inline]
                    fn as_written(&self) -> Self::AsWritten { self::__wrappers::AsWritten { field0: #private::View::view(#slot, false) } }
                },
            ),
        ];
        let seals = [quote!(HasPlainType), quote!(HasFields)]
            .map(|it| of_all(quote!(#private::#it), quote!()));
        quote! {
            #common
            #into_any
            #(#impls)*
            #(#[diagnostic::do_not_recommend] #seals)*
            #[allow(dead_code, private_bounds, private_interfaces, clippy::all, clippy::pedantic)]
            impl<'t, #parameters> #handle where #bounds {
                /// The struct in this variant.
                #inline
                #[must_use]
                #visibility fn field0(self) -> #inner { #private::View::view(#slot, true) }
            }
        }
    }

    /// All variants that wrap a struct, or only those of one enum, or those around one struct.
    fn wrappers_of(&self, whole: Option<usize>, inner: Option<usize>) -> Subject {
        let mut parameters = TokenStream::new();
        let [whole, inner] =
            [(whole, quote!(__Enum)), (inner, quote!(__Struct))].map(|(fixed, any)| {
                parameters.extend(fixed.is_none().then(|| quote!(#any,)));
                fixed.map_or(any, |node_type| self.plain_type(&Shape::Node(node_type)))
            });
        Subject {
            parameters: quote!(#parameters const __KIND: ::core::primitive::usize,),
            bounds: quote!(#whole: self::__wrappers::Wraps<#inner, __KIND>, #inner: self::__wrappers::Plain),
            path: quote!(self::__wrappers::Variant),
            arguments: quote!(#whole, #inner, __KIND),
        }
    }

    fn wrapper_widening(&self, wrappers: &Subject, to: &Owner) -> TokenStream {
        TokenStream::from_iter([self.within(wrappers, to), self.conversion(wrappers, to)])
    }
}
