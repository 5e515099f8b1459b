//! Emits what moves plain values into the engine's tables, and copies them out again.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Type};

use super::handles::Emitter;
use super::merging::same_function;
use super::model::{Field, Kind, NodeType, Shape};
use super::numbers;
use crate::support::tokens::around;

impl Emitter<'_> {
    pub(super) fn storage(&self) -> TokenStream {
        let (grammar, private) = (self.grammar, self.engine.private());
        let data_types = distinct(grammar.kinds.iter().flat_map(Kind::data));
        let checks = data_types.iter().map(|ty| self.check_data(ty));
        let shapes = grammar.kinds.iter().flat_map(Kind::children).map(|(field, shape)| {
            self.engine.demand_about("ShapedAs", &field.ty, self.plain_type(shape))
        });
        let moves = grammar.types.iter().map(|node_type| self.plant(node_type));
        let copies = grammar.types.iter().map(|node_type| self.copy(node_type, &data_types));
        let (kind_bits, kinds) = (
            grammar.kind_bits(),
            grammar.kinds.iter().map(|kind| self.kind_info(kind, &data_types)),
        );
        let (printers, merging) = (self.printers(), self.merging(&data_types));
        let has_regions = grammar.kinds.iter().any(|kind| kind.is_region);
        quote! {
            #printers
            #(#checks)*
            #(#shapes)*
            #(#moves)*
            #(#copies)*
            #merging
            #[doc(hidden)]
            #[allow(dead_code)]
            pub static __RAG_GRAMMAR: #private::Grammar = #private::Grammar { kind_bits: #kind_bits, has_regions: #has_regions, kinds: &[#private::Kind::LIST, #(#kinds),*] };
        }
    }

    /// The parameters of the engine's `Row` for this kind.
    pub(super) fn row_parameters(&self, kind: &Kind) -> TokenStream {
        let (children, data) = (kind.children().count(), row_data(kind));
        quote!(#children, #data)
    }

    /// The row of `node`, to read one field of this kind. The grammar beside it has that row.
    pub(super) fn row(&self, kind: &Kind, node: &TokenStream, field: usize) -> TokenStream {
        let (row, number, field) = (self.row_parameters(kind), kind.number, field as u32);
        let (ast, kind_bits) = (&self.ast, self.grammar.kind_bits());
        quote!((unsafe { #node.fields::<#row>(&#ast::__RAG_GRAMMAR, #number, #kind_bits, #field) }))
    }

    /// By kind and data field.
    fn printers(&self) -> TokenStream {
        let private = self.engine.private();
        let kinds = self.grammar.kinds.iter().map(|kind| {
            let fields = kind.data().map(|Field { ty, .. }| {
                let show = self.engine.show(quote!(#private::restored::<#ty>(__value)));
                quote!(|__value, __look| #show)
            });
            quote!(&[#(#fields),*])
        });
        self.engine.if_inspect(&quote! {
            #[doc(hidden)]
            #[allow(dead_code, unused_imports, clippy::all, clippy::pedantic)]
            pub static __RAG_FIELDS: &[&[#private::Show]] = &[&[], #(#kinds),*];
        })
    }

    /// A name from outside the module may hide nodes, which only the type checker can see.
    fn check_data(&self, ty: &Type) -> TokenStream {
        // A type that mentions nodes has been reported as an unsupported shape.
        if self.mentions_node(ty) {
            return TokenStream::new();
        }
        let (engine, root) = (&self.engine, self.plain_type(&Shape::Node(self.grammar.root)));
        let private = engine.private();
        let holds_nodes = around(quote!(#private::Search::<), ty, quote!(, #root, _>::HOLDS_NODES));
        let holds_nodes =
            quote!({ #[allow(unused_imports)] use #private::HoldsNone as _; #holds_nodes });
        let is_data = engine.demand_about("Data", ty, holds_nodes);
        let shareable = engine.demand("Shareable", ty);
        quote!(#is_data #shareable)
    }

    fn mentions_node(&self, ty: &Type) -> bool {
        let node_types =
            self.grammar.types.iter().map(|node_type| node_type.name.clone()).collect();
        let names = super::shape::Names {
            module: &self.grammar.module,
            node_types,
            aliases: Vec::new(),
            own_type: None,
        };
        names.mentioned(ty).is_some()
    }

    fn kind_info(&self, kind: &Kind, data_types: &[&Type]) -> TokenStream {
        let (private, name, first_edge) =
            (self.engine.private(), &kind.name, numbers::number(kind.first_edge));
        let children = kind.children().map(|(field, shape)| {
            let (name, std::ops::Range { start, end }) =
                (field.label(), self.grammar.kinds_held(shape));
            let (has_list, lists_regions) = (shape.has_list(), self.grammar.lists_regions(shape));
            quote!(#private::ChildField { name: #name, kinds: #start..#end, has_list: #has_list, lists_regions: #lists_regions })
        });
        let (is_wrapper, is_region) = (self.grammar.wrapped_by(kind).is_some(), kind.is_region);
        let data = kind.data().map(|field| {
            let (name, ty) = (field.label(), &field.ty);
            let hash = self.engine.probe(ty, "HASH_DATA");
            let same = same_function(ty, data_types);
            let same = quote!(|__one, __other| #same(#private::restored(__one), #private::restored(__other)));
            let (range, mover) = if field.is_span {
                let range = quote!(::core::option::Option::Some(<#ty as #private::Span>::range));
                (range, self.engine.probe(ty, "MOVER"))
            } else {
                (quote!(::core::option::Option::None), quote!(::core::option::Option::None))
            };
            quote!(#private::DataField { name: #name, same: #same, hash: #hash, range: #range, mover: #mover })
        });
        let (row, std::ops::Range { start, end }) =
            (self.row_parameters(kind), &self.grammar.types[kind.node_type].kinds);
        let shareable = self.engine.probe(row_data(kind), "SHAREABLE");
        quote! {
            #private::Kind {
                name: #name,
                siblings: #start..#end,
                first_edge: #first_edge,
                children: &[#(#children),*],
                data: &[#(#data),*],
                is_wrapper: #is_wrapper,
                is_region: #is_region,
                new_table: || #private::Table::new::<#row>(#shareable),
            }
        }
    }

    fn plant(&self, node_type: &NodeType) -> TokenStream {
        let (engine, private, name) = (&self.engine, self.engine.private(), &node_type.name);
        let arms = node_type.kinds.clone().map(|number| {
            let kind = self.grammar.kind(number);
            let locals = locals(kind);
            let (children, data) = locals.split_at(kind.children().count());
            let is_region = kind.is_region;
            let edges = (kind.first_edge..).take(children.len()).map(numbers::number);
            let (pattern, row, data) =
                (construct(kind, &locals), self.row_parameters(kind), nest(data.to_vec()));
            quote! {
                #pattern => {
                    let __open = __builder.open::<#row>((#number, #is_region), __spot, #data);
                    let __slots = [#(#private::Plant::plant(#children, __builder, #private::Spot::under(__open.id, #edges))),*];
                    __builder.close::<#row>((#number, #is_region), __open, __slots)
                }
            }
        });
        let root = self.plain_type(&Shape::Node(self.grammar.root));
        let comes_apart = self.comes_apart(node_type);
        quote! {
            impl #engine::Syntax for #name {}
            impl #private::HoldsNodes<#root, ()> for #name {}
            impl #private::demands::Unboxed for #name { type Shape = Self; }
            impl #private::Plant for #name {
                fn plant(self, __builder: &mut #private::Builder<'_>, __spot: #private::Spot) -> #private::Id {
                    #comes_apart
                    #private::deep(move || match self { #(#arms)* })
                }
            }
        }
    }

    /// Goes in each function that moves the fields, so that rustc does not go on to refuse each move.
    pub(super) fn comes_apart(&self, node_type: &NodeType) -> TokenStream {
        let (engine, name) = (&self.engine, &node_type.name);
        let kinds = node_type.kinds.clone().map(|number| self.grammar.kind(number));
        let fields = distinct(kinds.flat_map(|kind| &kind.fields));
        let (drops, copied) =
            (engine.probe(name, "DROP"), engine.probe(quote!((#(#fields,)*)), "COPY"));
        engine.met("ComesApart", name, quote!({ (#drops) && !(#copied) }))
    }

    /// The bounds are higher-ranked so that, where they do not hold, the impl is merely absent.
    fn copy(&self, node_type: &NodeType, data_types: &[&Type]) -> TokenStream {
        let (private, name, kind_bits) =
            (self.engine.private(), &node_type.name, self.grammar.kind_bits());
        let arms = node_type.kinds.clone().map(|number| {
            let kind = self.grammar.kind(number);
            let children = kind.children().count();
            let value = |index: usize| {
                let row = self.row(kind, &quote!(__node), index);
                let skipped = (children..index).map(|_| quote!(.1));
                if index < children {
                    quote!(#private::CopySlot::copy_slot(__node.to(#row.slots[#index])))
                } else if kind.fields[index].is_span {
                    let field = index - children;
                    quote!(__node.copied_span(&#row.data #(#skipped)* .0, #field))
                } else {
                    quote!(::core::clone::Clone::clone(&#row.data #(#skipped)* .0))
                }
            };
            let pattern =
                if number + 1 == node_type.kinds.end { quote!(_) } else { quote!(#number) };
            let copy = construct(kind, &(0..kind.fields.len()).map(value).collect::<Vec<_>>());
            quote!(#pattern => #copy)
        });
        let bounds = quote!(where #(for<'__any> #data_types: ::core::clone::Clone,)*);
        quote! {
            impl #private::CopyAst for #name #bounds {
                #[inline]
                fn copy_node(__node: #private::Raw<'_>) -> Self { match __node.kind_in(#kind_bits) { #(#arms,)* } }
            }
            impl #private::CopySlot for #name #bounds {
                #[inline]
                fn copy_slot(__slot: #private::Raw<'_>) -> Self { #private::copy_child(__slot) }
            }
        }
    }
}

fn row_data(kind: &Kind) -> TokenStream {
    nest(kind.data().map(|field| &field.ty).collect())
}

/// The types of the fields, without repeats.
pub(super) fn distinct<'a>(fields: impl Iterator<Item = &'a Field>) -> Vec<&'a Type> {
    let mut types: Vec<&Type> = Vec::new();
    for Field { ty, .. } in fields {
        if !types.iter().any(|known| is_same_type(known, ty)) {
            types.push(ty);
        }
    }
    types
}

/// Two `$crate`s look alike, even if they are of different crates.
pub(super) fn is_same_type(one: &Type, other: &Type) -> bool {
    std::ptr::eq(one, other) || (one == other && !quote!(#one).to_string().contains("$crate"))
}

/// A name for each field.
pub(super) fn locals(kind: &Kind) -> Vec<Ident> {
    (0..kind.fields.len()).map(|index| format_ident!("__field{index}")).collect()
}

/// The pattern or expression for a kind with these fields.
pub(super) fn construct(kind: &Kind, values: &[impl quote::ToTokens]) -> TokenStream {
    let (variant, members) = (kind.variant.iter(), kind.fields.iter().map(|field| &field.member));
    quote!(Self #(::#variant)* { #(#members: #values),* })
}

/// `(a, (b, ()))`.
pub(super) fn nest(items: Vec<impl quote::ToTokens>) -> TokenStream {
    items.into_iter().rev().fold(quote!(()), |rest, item| quote!((#item, #rest)))
}
