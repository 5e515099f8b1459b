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
        let grammar = self.grammar;
        let private = self.engine.private();
        let data_types = distinct(self.own_kinds().flat_map(Kind::data));
        let checks = data_types.iter().map(|ty| self.check_data(ty));
        let children = self.own_kinds().flat_map(Kind::children).map(|(field, _)| field);
        let shapes = first_of_each_type(children).into_iter().filter_map(|field| {
            let plain = self.plain_type(field.shape.as_ref()?);
            Some(self.engine.demand_about("ShapedAs", &field.ty, plain))
        });
        let data_fields = self.data_fields(&data_types);
        let moves = self.own_types().map(|node_type| self.build(node_type));
        let copies = self.own_types().map(|node_type| self.copy(node_type, &data_types));
        let kinds = self.own_kinds().map(|kind| self.kind_info(kind, &data_types));
        let printers = self.printers(&data_types);
        let merging = self.merging(&data_types);
        let kind_bits = grammar.kind_bits();
        let has_regions = self.own_kinds().any(|kind| kind.is_region);
        let has_text_order = grammar.has_text_order;
        let account = match grammar.modules.len() {
            1 => quote! {
                #[doc(hidden)]
                #[allow(dead_code)]
                pub static __RAG_GRAMMAR: #private::Grammar = #private::Grammar::new(#kind_bits, #has_regions, #has_text_order, &[#private::Kind::LIST, #(#kinds),*]);
            },
            _ => self.extension(&quote!(&[#(#kinds),*]), &data_types),
        };
        quote! {
            #printers
            #data_fields
            #(#checks)*
            #(#shapes)*
            #(#moves)*
            #(#copies)*
            #merging
            #account
        }
    }

    /// Those of the module that is being expanded.
    pub(super) fn own_types(&self) -> impl Iterator<Item = &NodeType> {
        self.grammar.types[self.grammar.own().types.clone()].iter()
    }

    pub(super) fn own_kinds(&self) -> impl Iterator<Item = &Kind> {
        self.grammar.own().kinds.clone().map(|number| self.grammar.kind(number))
    }

    /// The parameters of the engine's `Row` for this kind.
    pub(super) fn row_parameters(&self, kind: &Kind) -> TokenStream {
        let children = kind.children().count();
        let data = self.row_data(kind);
        quote!(#children, #data)
    }

    /// Names each type by its alias: a macro in it may give another type at each expansion.
    fn row_data(&self, kind: &Kind) -> TokenStream {
        let fields = kind.fields.iter().enumerate().filter(|(_, field)| field.shape.is_none());
        let aliases = fields.map(|(index, _)| self.data_alias(kind, index));
        nest(aliases.map(|alias| quote!(self::#alias)).collect())
    }

    /// The row of `node`, to read one field of this kind. The grammar beside it has that row.
    pub(super) fn row(&self, kind: &Kind, node: &TokenStream, field: usize) -> TokenStream {
        let row = self.row_parameters(kind);
        let number = kind.number;
        let field = field as u32;
        if self.grammar.added_number(kind).is_some() {
            return quote!(#node.checked_fields::<#row>(#field));
        }
        let kind_bits = self.grammar.kind_bits();
        quote!((unsafe { #node.fields::<#row>(&self::__RAG_GRAMMAR, #number, #kind_bits, #field) }))
    }

    /// By kind and data field.
    fn printers(&self, data_types: &[&Type]) -> TokenStream {
        let private = self.engine.private();
        let of_types = data_types.iter().map(|ty| {
            let show = self.engine.show(quote!(#private::restored::<#ty>(__value)));
            quote!(|__value, __look| #show)
        });
        let count = data_types.len();
        let kinds = self.own_kinds().map(|kind| {
            let types = kind.data().map(|field| type_index(&field.ty, data_types));
            quote!(&[#(__OF_TYPES[#types]),*])
        });
        self.engine.if_inspect(&quote! {
            #[doc(hidden)]
            #[allow(dead_code, unused_imports, clippy::all, clippy::pedantic)]
            pub static __RAG_FIELDS: &[&[#private::Show]] = {
                const __OF_TYPES: [#private::Show; #count] = [#(#of_types),*];
                &[#(#kinds),*]
            };
        })
    }

    /// What the engine knows of a data field, but for its name: once for each type, and for each type
    /// of span.
    fn data_fields(&self, data_types: &[&Type]) -> TokenStream {
        let private = self.engine.private();
        let data = || self.own_kinds().flat_map(Kind::data);
        let plain = first_of_each_type(data().filter(|field| !field.is_span));
        let spans = first_of_each_type(data().filter(|field| field.is_span));
        let constants = plain.into_iter().chain(spans).map(|field| {
            let name = data_constant(field, data_types);
            let ty = &field.ty;
            let hash = self.engine.probe(ty, "HASH_DATA");
            let same = same_function(ty, data_types);
            let same = quote!(|__one, __other| #same(#private::restored(__one), #private::restored(__other)));
            let (range, mover) = if field.is_span {
                let range = quote!(::core::option::Option::Some(<#ty as #private::Span>::range));
                (range, self.engine.probe(ty, "MOVER"))
            } else {
                (quote!(::core::option::Option::None), quote!(::core::option::Option::None))
            };
            quote! {
                #[allow(dead_code)]
                const #name: #private::DataField = #private::DataField { name: "", same: #same, hash: #hash, range: #range, mover: #mover };
            }
        });
        constants.collect()
    }

    /// A name from outside the module may hide nodes, which only the type checker can see.
    fn check_data(&self, ty: &Type) -> TokenStream {
        // A type that mentions nodes has been reported as an unsupported shape.
        if self.mentions_node(ty) {
            return TokenStream::new();
        }
        let engine = &self.engine;
        let root = self.plain_type(&Shape::Node(self.grammar.root));
        let private = engine.private();
        let holds_nodes = around(quote!(#private::Search::<), ty, quote!(, #root, _>::HOLDS_NODES));
        let holds_nodes =
            quote!({ #[allow(unused_imports)] use #private::HoldsNone as _; #holds_nodes });
        let is_data = engine.demand_about("Data", ty, holds_nodes);
        let shareable = engine.demand("Shareable", ty);
        quote!(#is_data #shareable)
    }

    fn mentions_node(&self, ty: &Type) -> bool {
        let own = &self.grammar.own().data_types;
        let types = self.grammar.visible_types().into_iter();
        let node_types = types.map(|at| (self.grammar.types[at].name.clone(), at));
        let node_types = node_types.filter(|(name, _)| !own.contains(name)).collect();
        let names = super::shape::Names {
            module: &self.grammar.own().name,
            node_types,
            aliases: Vec::new(),
            own_type: None,
        };
        names.mentioned(ty).is_some()
    }

    fn kind_info(&self, kind: &Kind, data_types: &[&Type]) -> TokenStream {
        let grammar = self.grammar;
        let private = self.engine.private();
        let name = &kind.name;
        let first_edge = kind.first_edge - grammar.kind(grammar.own().kinds.start).first_edge;
        let first_edge = numbers::number(first_edge);
        let children = kind.children().map(|(field, shape)| {
            let name = field.label();
            let held = grammar.type_number(shape.node_type());
            let has_list = shape.has_list();
            let is_plain_list = shape.is_plain_list();
            let lists_regions = grammar.lists_regions(shape);
            quote!(#private::ChildField { name: #name, node_type: #held, has_list: #has_list, is_plain_list: #is_plain_list, lists_regions: #lists_regions })
        });
        let is_wrapper = self.grammar.wrapped_by(kind).is_some();
        let is_region = kind.is_region;
        let data = kind.data().map(|field| {
            let name = field.label();
            let of_type = data_constant(field, data_types);
            quote!(#private::DataField { name: #name, ..#of_type })
        });
        let row = self.row_parameters(kind);
        let whole = grammar.type_number(grammar.whole(kind.number));
        let new_table = self.engine.probe(quote!(#private::Row<#row>), "NEW_TABLE");
        quote! {
            #private::Kind {
                name: #name,
                node_type: #whole,
                first_edge: #first_edge,
                children: &[#(#children),*],
                data: &[#(#data),*],
                is_wrapper: #is_wrapper,
                is_region: #is_region,
                new_table: #new_table,
            }
        }
    }

    fn build(&self, node_type: &NodeType) -> TokenStream {
        let engine = &self.engine;
        let private = self.engine.private();
        let name = &node_type.name;
        let arms = node_type.kinds.clone().map(|number| {
            let kind = self.grammar.kind(number);
            let locals = locals(kind);
            let (children, data) = locals.split_at(kind.children().count());
            let is_region = kind.is_region;
            let edges = (kind.first_edge..).take(children.len()).map(numbers::number);
            let (found, number, edges): (_, _, Vec<TokenStream>) = match self.grammar.added_number(kind) {
                None => (None, quote!(#number), edges.map(|edge| quote!(#edge)).collect()),
                Some(number) => (
                    Some(quote!(let (__kind, __edge) = __builder.added_kind(&__RAG_ADDITION, #number);)),
                    quote!(__kind),
                    (0_u16..).zip(edges).map(|(field, _)| quote!(__edge + #field)).collect(),
                ),
            };
            let pattern = construct(kind, &locals);
            if self.grammar.wrapped_by(kind).is_some() {
                return quote!(#pattern => { #found __builder.wrapper((#number, #is_region), #(#edges)*, __destination, __field0) });
            }
            let row = self.row_parameters(kind);
            let data = nest(data.to_vec());
            quote! {
                #pattern => {
                    #found
                    let __open = __builder.open::<#row>((#number, #is_region), __destination, #data);
                    let __slots = [#(#private::Build::build(#children, __builder, #private::Destination::under(__open.id, #edges))),*];
                    __builder.close::<#row>((#number, #is_region), __open, __slots)
                }
            }
        });
        let root = self.plain_type(&Shape::Node(self.grammar.root));
        let comes_apart = self.comes_apart(node_type);
        let added =
            self.on_extension(node_type, &quote!(Build::build(__added, __builder, __destination)));
        let with_room = self.with_room(&quote!(Build::build(self, __builder, __destination)));
        let as_child = node_type.extends.is_none().then(|| {
            quote! {
                impl #engine::Syntax for #name {}
                impl #private::demands::Unboxed for #name { type Shape = Self; }
            }
        });
        let open = node_type.is_open.then(|| quote! {
            impl #private::Open for #name {
                fn extended(__added: #engine::Extension<Self>) -> Self { Self::Extension(__added) }
            }
        });
        quote! {
            #as_child
            #open
            impl #private::HoldsNodes<#root, ()> for #name {}
            impl #private::Build for #name {
                fn build(self, __builder: &mut #private::Builder<'_>, __destination: #private::Destination) -> #private::Id {
                    #comes_apart
                    #with_room
                    match self { #(#arms)* #added }
                }
            }
        }
    }

    /// Starts a recursive function, which `call` calls again. A closure around its whole body would
    /// copy each node.
    pub(super) fn with_room(&self, call: &TokenStream) -> TokenStream {
        let private = self.engine.private();
        quote!(if !#private::has_room() { return #private::with_more_room(move || #private::#call); })
    }

    /// The arm for an open enum's further variant. `call` starts with one of the engine's traits.
    pub(super) fn on_extension(
        &self,
        node_type: &NodeType,
        call: &TokenStream,
    ) -> Option<TokenStream> {
        let private = self.engine.private();
        node_type.is_open.then(|| quote!(Self::Extension(__added) => #private::#call,))
    }

    /// Goes in each function that moves the fields, so that rustc does not go on to refuse each move.
    pub(super) fn comes_apart(&self, node_type: &NodeType) -> TokenStream {
        let engine = &self.engine;
        let name = &node_type.name;
        let kinds = node_type.kinds.clone().map(|number| self.grammar.kind(number));
        let fields = distinct(kinds.flat_map(|kind| &kind.fields));
        let drops = engine.probe(name, "DROP");
        let copied = engine.probe(quote!((#(#fields,)*)), "COPY");
        engine.met("ComesApart", name, quote!({ (#drops) && !(#copied) }))
    }

    /// The bounds are higher-ranked so that, where they do not hold, the impl is merely absent.
    fn copy(&self, node_type: &NodeType, data_types: &[&Type]) -> TokenStream {
        let private = self.engine.private();
        let name = &node_type.name;
        let kind_bits = self.grammar.kind_bits();
        let arms = node_type.kinds.clone().map(|number| {
            let kind = self.grammar.kind(number);
            let children = kind.children().count();
            let value = |index: usize| {
                if index < children {
                    return quote!(#private::copy_field(__node, #index));
                }
                let row = self.row(kind, &quote!(__node), index);
                let skipped = (children..index).map(|_| quote!(.1));
                if kind.fields[index].is_span {
                    let field = index - children;
                    quote!(__node.copied_span(&#row.data #(#skipped)* .0, #field))
                } else {
                    quote!(::core::clone::Clone::clone(&#row.data #(#skipped)* .0))
                }
            };
            let pattern = match self.grammar.added_number(kind) {
                _ if number + 1 == node_type.kinds.end && !node_type.is_open => quote!(_),
                None => quote!(#number),
                Some(number) => quote!(::core::option::Option::Some(#number)),
            };
            let copy = construct(kind, &(0..kind.fields.len()).map(value).collect::<Vec<_>>());
            quote!(#pattern => #copy)
        });
        let added = node_type.is_open.then(|| quote!(_ => #private::copy_added(__node),));
        let kind = match node_type.module {
            0 => quote!(__node.kind_in(#kind_bits)),
            _ => quote!(__node.kind_among(&__RAG_ADDITION)),
        };
        let earlier = self.earlier_types().into_iter().map(|at| self.plain_type(&Shape::Node(at)));
        let bounds = quote!(where #(for<'__any> #data_types: ::core::clone::Clone,)* #(for<'__any> #earlier: #private::CopySlot,)*);
        quote! {
            impl #private::CopyAst for #name #bounds {
                #[inline]
                fn copy_node(__node: #private::Raw<'_>) -> Self { match #kind { #(#arms,)* #added } }
            }
            impl #private::CopySlot for #name #bounds {
                #[inline]
                fn copy_slot(__slot: #private::Raw<'_>) -> Self { #private::copy_child(__slot) }
            }
        }
    }
}

/// The types of the fields, without repeats.
pub(super) fn distinct<'a>(fields: impl Iterator<Item = &'a Field>) -> Vec<&'a Type> {
    first_of_each_type(fields).into_iter().map(|field| &field.ty).collect()
}

fn first_of_each_type<'a>(fields: impl Iterator<Item = &'a Field>) -> Vec<&'a Field> {
    let mut firsts: Vec<&Field> = Vec::new();
    for field in fields {
        if !firsts.iter().any(|known| is_same_type(&known.ty, &field.ty)) {
            firsts.push(field);
        }
    }
    firsts
}

pub(super) fn type_index(ty: &Type, data_types: &[&Type]) -> usize {
    data_types.iter().position(|known| is_same_type(known, ty)).expect("all data is listed")
}

fn data_constant(field: &Field, data_types: &[&Type]) -> Ident {
    let sort = if field.is_span { "SPAN" } else { "DATA" };
    format_ident!("__RAG_{sort}{}", type_index(&field.ty, data_types))
}

/// Two `$crate`s look alike, even if they are of different crates.
fn is_same_type(one: &Type, other: &Type) -> bool {
    std::ptr::eq(one, other) || (one == other && !quote!(#one).to_string().contains("$crate"))
}

/// A name for each field.
pub(super) fn locals(kind: &Kind) -> Vec<Ident> {
    (0..kind.fields.len()).map(|index| format_ident!("__field{index}")).collect()
}

/// The pattern or expression for a kind with these fields.
pub(super) fn construct(kind: &Kind, values: &[impl quote::ToTokens]) -> TokenStream {
    let variant = kind.variant.iter();
    let members = kind.fields.iter().map(|field| &field.member);
    quote!(Self #(::#variant)* { #(#members: #values),* })
}

/// `(a, (b, ()))`.
pub(super) fn nest(items: Vec<impl quote::ToTokens>) -> TokenStream {
    items.into_iter().rev().fold(quote!(()), |rest, item| quote!((#item, #rest)))
}
