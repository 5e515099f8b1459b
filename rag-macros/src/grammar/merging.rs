//! Emits what walks a plain value beside the engine's tables, for an update.
//!
//! None of it is `#[inline]`, so an AST in a crate of its own has it compiled once, and not after
//! each change to an equation.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Type};

use super::handles::Emitter;
use super::model::{Kind, NodeType, Shape};
use super::storage::{construct, distinct, locals, nest, type_index};

impl Emitter<'_> {
    pub(super) fn merging(&self, data_types: &[&Type]) -> TokenStream {
        let private = self.engine.private();
        let comparisons = data_types.iter().map(|ty| {
            let name = same_function(ty, data_types);
            quote! {
                #[inline]
                #[allow(clippy::all, clippy::pedantic)]
                fn #name(__one: &#ty, __other: &#ty) -> ::core::primitive::bool {
                    #private::Likeness::of(__one).are_alike(__one, __other)
                }
            }
        });
        let walks = self.own_types().map(|node_type| self.walks(node_type, data_types));
        let movable = (self.grammar.modules.len() == 1).then(|| self.movable_spans());
        quote!(#(#comparisons)* #(#walks)* #movable)
    }

    /// The bounds are higher-ranked so that, where they do not hold, the impl is merely absent.
    fn movable_spans(&self) -> TokenStream {
        let engine = &self.engine;
        // A region may be all of one file, whose parser names its type and not the root's.
        let regions = self.grammar.kinds.iter().filter(|kind| kind.is_region);
        let tops = regions.map(|kind| kind.node_type).chain([self.grammar.root]);
        let tops =
            BTreeSet::from_iter(tops).into_iter().map(|top| self.plain_type(&Shape::Node(top)));
        let data = self.grammar.kinds.iter().flat_map(Kind::data);
        let spans = distinct(data.filter(|field| field.is_span));
        let private = engine.private();
        let bounds = quote! {
            #(for<'__any> #spans: ::core::convert::From<::core::ops::Range<::core::primitive::usize>>,)*
        };
        tops.flat_map(|top| {
            quote! {
                impl #private::HasMovers for #top {}
                #[diagnostic::do_not_recommend]
                impl #engine::MovableSpans for #top where #bounds {}
            }
        })
        .collect()
    }

    fn walks(&self, node_type: &NodeType, data_types: &[&Type]) -> TokenStream {
        let private = self.engine.private();
        let name = &node_type.name;
        let kinds = || node_type.kinds.clone().map(|number| self.grammar.kind(number));
        let patterns: Vec<_> = kinds().map(|kind| construct(kind, &locals(kind))).collect();
        let parts = kinds().map(|kind| {
            let number = self.numbered(kind);
            if self.grammar.wrapped_by(kind).is_some() {
                return quote!(#private::show_wrapper(#number, __field0, __look));
            }
            let locals = locals(kind);
            let (children, data) = locals.split_at(kind.children().count());
            quote!(__look(#private::Form::Node { kind: #number, data: &[#(#data),*], children: &[#(#children),*] }))
        });
        let matches = kinds().map(|kind| self.matches(kind, data_types));
        let merges = kinds().map(|kind| self.merge(kind, data_types));
        let comes_apart = self.comes_apart(node_type);
        let [added_parts, added_matches, added_merge] = [
            quote!(Compare::show_form(__added, __look)),
            quote!(Compare::matches(__added, __merger, __node)),
            quote!(Merge::merge(__added, __merger, __node)),
        ]
        .map(|call| self.on_extension(node_type, &call));
        let room_to_match = self.with_room(&quote!(Compare::matches(self, __merger, __node)));
        let room_to_merge = self.with_room(&quote!(Merge::merge(self, __merger, __node)));
        quote! {
            #[allow(unused_variables, clippy::all, clippy::pedantic)]
            impl #private::Compare for #name {
                fn show_form(&self, __look: &mut dyn ::core::ops::FnMut(#private::Form<'_, '_>)) {
                    match self { #(#patterns => #parts,)* #added_parts }
                }
                fn matches(&self, __merger: &#private::Merger<'_>, __node: #private::Id) -> ::core::primitive::bool {
                    #room_to_match
                    match self { #(#patterns => #matches,)* #added_matches }
                }
            }
            #[allow(unused_variables, clippy::all, clippy::pedantic)]
            impl #private::Merge for #name {
                fn merge(self, __merger: &mut #private::Merger<'_>, __node: #private::Id) {
                    #comes_apart
                    #room_to_merge
                    match self { #(#patterns => { #merges })* #added_merge }
                }
            }
        }
    }

    /// The engine's `Numbered`.
    fn numbered(&self, kind: &Kind) -> TokenStream {
        let private = self.engine.private();
        let number = kind.number;
        match self.grammar.added_number(kind) {
            None => quote!(#private::Numbered::InBase(#number)),
            Some(number) => quote!(#private::Numbered::Added(&__RAG_ADDITION, #number)),
        }
    }

    fn number_for_merger(&self, kind: &Kind) -> TokenStream {
        match self.grammar.added_number(kind) {
            None => kind.number.to_token_stream(),
            Some(number) => quote!(__merger.added_kind(&__RAG_ADDITION, #number)),
        }
    }

    fn matches(&self, kind: &Kind, data_types: &[&Type]) -> TokenStream {
        let private = self.engine.private();
        let row = self.row_parameters(kind);
        let locals = locals(kind);
        let (children, data) = locals.split_at(kind.children().count());
        let compared = kind.data().zip(data).enumerate().filter(|(_, (field, _))| !field.is_span);
        let data = compared.map(|(index, (field, local))| {
            let same = same_function(&field.ty, data_types);
            let path = path_to(index);
            quote!(#same(&__row.data #path, #local))
        });
        let children = children.iter().enumerate().map(|(index, child)| {
            quote!(#private::Compare::matches(#child, __merger, __row.slots[#index]))
        });
        let number = self.number_for_merger(kind);
        if self.grammar.wrapped_by(kind).is_some() {
            return quote!(__merger.matches_wrapper(#number, __node, __field0));
        }
        let kind_bits = self.grammar.kind_bits();
        quote! {
            match __merger.row::<#row>(#number, #kind_bits, __node) {
                ::core::option::Option::Some(__row) => true #(&& #data)* #(&& #children)*,
                ::core::option::Option::None => false,
            }
        }
    }

    fn merge(&self, kind: &Kind, data_types: &[&Type]) -> TokenStream {
        let private = self.engine.private();
        let row = self.row_parameters(kind);
        let locals = locals(kind);
        let (children, data) = locals.split_at(kind.children().count());
        let spans = kind.data().enumerate().filter(|(_, field)| field.is_span);
        let moves = spans.map(|(index, field)| {
            let same = same_function(&field.ty, data_types);
            let path = path_to(index);
            let ty = &field.ty;
            quote!(#private::has_moved(&__old #path, &__new #path, <#ty as #private::Span>::range, #same))
        });
        let number = self.number_for_merger(kind);
        let kind_bits = self.grammar.kind_bits();
        let data = nest(data.to_vec());
        let fields: Vec<usize> = (0..children.len()).collect();
        let slots = (!fields.is_empty())
            .then(|| quote!(let __slots = __merger.slots::<#row>(#number, #kind_bits, __node);));
        let merge = match self.grammar.wrapped_by(kind) {
            Some(_) => quote!(__merger.merge_wrapper(__node, __field0);),
            None => quote! {
                #slots
                #(__merger.child(__node, #fields, __slots[#fields], #children);)*
                __merger.take_data::<#row>(#number, #kind_bits, __node, #data, |__old, __new| false #(|| #moves)*);
            },
        };
        if !kind.is_region {
            return merge;
        }
        quote! {
            let __outer = __merger.enter_region(__node);
            #merge
            __merger.leave_region(__outer);
        }
    }
}

/// The function that says whether no reader can tell two values of a data type apart.
pub(super) fn same_function(ty: &Type, data_types: &[&Type]) -> Ident {
    format_ident!("__rag_same{}", type_index(ty, data_types))
}

/// From a row's nested pairs to one data field.
fn path_to(field: usize) -> TokenStream {
    let skipped = (0..field).map(|_| quote!(.1));
    quote!(#(#skipped)* .0)
}
