//! Emits the methods that read a node's fields.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Ident, Type, parse_quote};

use super::handles::{Emitter, Subject};
use super::model::{Field, Grammar, Kind, Shape};
use super::owner::{Member as EnumMember, Owner};
use crate::support::handle_methods::is_handle_method;
use crate::support::reading::Reading;
use crate::support::tokens::{docs, inlining};

/// A field, as one kind's handle offers it.
struct Offered<'a> {
    holder: &'a Kind,
    index: usize,
    field: &'a Field,
}

impl Grammar {
    /// Whether the kind's handle has an accessor of this name.
    pub fn has_accessor(&self, kind: usize, name: &Ident) -> bool {
        self.offered(self.kind(kind)).iter().any(|offered| offered.field.name == *name)
    }

    /// A kind's own fields. A variant that only wraps a struct offers that struct's, too.
    fn offered<'a>(&'a self, kind: &'a Kind) -> Vec<Offered<'a>> {
        own_fields(kind).chain(self.wrapped_by(kind).into_iter().flat_map(forwarded)).collect()
    }
}

fn own_fields(holder: &Kind) -> impl Iterator<Item = Offered<'_>> {
    holder.fields.iter().enumerate().map(move |(index, field)| Offered { holder, index, field })
}

/// The fields of a struct that a variant around it offers.
fn forwarded(wrapped: &Kind) -> impl Iterator<Item = Offered<'_>> {
    own_fields(wrapped).filter(|inner| inner.field.name != "field0")
}

impl Emitter<'_> {
    /// What a child field reads as.
    pub fn view_type(&self, shape: &Shape) -> TokenStream {
        let engine = &self.engine;
        match shape {
            Shape::Node(node_type) => self.handle(&self.grammar.type_owner(*node_type)),
            Shape::Optional(inner) => {
                let inner = self.view_type(inner);
                quote!(::core::option::Option<#inner>)
            }
            Shape::List(inner) => {
                let inner = self.view_type(inner);
                quote!(#engine::List<'t, #inner>)
            }
        }
    }

    pub(super) fn field_accessors(&self, kind: &Kind) -> TokenStream {
        let handle = self.handle(&self.grammar.kind_owner(kind.number));
        let methods = self.grammar.offered(kind).into_iter().map(|offered| {
            let name = &offered.field.name;
            let body = if offered.holder.number == kind.number {
                self.read_field(&offered, true)
            } else {
                quote!(self.field0().#name())
            };
            self.accessor(&offered, 1, offered.field.deprecation(), &body)
        });
        let aliases = kind.fields.iter().enumerate().filter(|(_, field)| field.shape.is_none()).map(|(index, field)| {
            let alias = self.data_alias(kind, index);
            let ty = &field.ty;
            quote!(#[doc(hidden)] #[allow(dead_code, private_interfaces)] pub type #alias = #ty;)
        });
        let by_name = self.fields_handle(kind, &handle);
        quote! {
            #(#aliases)*
            #[allow(dead_code, private_interfaces, clippy::all, clippy::pedantic, rustdoc::broken_intra_doc_links)]
            impl<'t> #handle { #(#methods)* }
            #by_name
        }
    }

    /// The accessors that these variants take from the struct which they wrap.
    pub(super) fn forwarded_accessors(&self, wrappers: &Subject, wrapped: &Kind) -> TokenStream {
        let Subject { parameters, bounds, .. } = wrappers;
        let handle = wrappers.handle();
        let methods = forwarded(wrapped).map(|offered| {
            let name = &offered.field.name;
            self.accessor(&offered, 1, offered.field.deprecation(), &quote!(self.field0().#name()))
        });
        quote! {
            #[allow(dead_code, private_bounds, private_interfaces, clippy::all, clippy::pedantic, rustdoc::broken_intra_doc_links)]
            impl<'t, #parameters> #handle where #bounds { #(#methods)* }
        }
    }

    /// The accessors that all members have, with equal types.
    pub(super) fn shared_accessors(&self, owner: &Owner, members: &[EnumMember]) -> TokenStream {
        let mut kinds =
            owner.kinds.iter().map(|&kind| self.grammar.offered(self.grammar.kind(kind)));
        let mut shared = kinds.next().unwrap_or_default();
        let alike = |one: &Field, other: &Field| {
            one.name == other.name
                && one.shape == other.shape
                && (one.shape.is_some() || one.ty == other.ty)
        };
        for others in kinds {
            shared.retain(|one| others.iter().any(|other| alike(one.field, other.field)));
        }
        let methods = shared.iter().map(|offered| {
            let name = &offered.field.name;
            let arms = members.iter().map(|EnumMember { name: variant, owner, .. }| {
                // To find a forwarded accessor, rustc would try the impl for each wrapped struct.
                let is_forwarded = self.grammar.is_shared_wrapper(owner) && name != "field0";
                let unwrap = is_forwarded.then(|| quote!(.field0()));
                quote!(Self::#variant(__handle) => __handle #unwrap.#name(),)
            });
            self.accessor(offered, owner.kinds.len(), None, &quote!(match self { #(#arms)* }))
        });
        let handle = self.handle(owner);
        quote! {
            #[allow(dead_code, private_interfaces, clippy::all, clippy::pedantic, rustdoc::broken_intra_doc_links)]
            impl<'t> #handle { #(#methods)* }
        }
    }

    fn accessor(
        &self,
        offered: &Offered<'_>,
        kinds: usize,
        deprecation: Option<&Attribute>,
        body: &TokenStream,
    ) -> TokenStream {
        let name = &offered.field.name;
        let visibility = self.grammar.visibility();
        let about = docs(&offered.field.docs, &format!("The field `{}`.", offered.field.label()));
        let result = match &offered.field.shape {
            Some(shape) => self.view_type(shape),
            None => self.reading(offered).result_type(&self.engine, &self.data_type(offered)),
        };
        // With the engine's own receiver, an inherent method wins on a reference too.
        let receiver = if is_handle_method(name) { quote!(&self) } else { quote!(self) };
        // Its rare ways make it look larger to the compiler than it is.
        let inline = inlining(kinds <= 4);
        quote!(#about #deprecation #inline #[must_use] #visibility fn #name(#receiver) -> #result { #body })
    }

    fn read_field(&self, offered: &Offered<'_>, rewrite: bool) -> TokenStream {
        let Offered { holder, index, field } = *offered;
        let private = self.engine.private();
        let row = self.row(holder, &quote!(self.__node.raw()), index);
        if field.shape.is_some() {
            return quote!(#private::View::view(self.__node.raw().to(#row.slots[#index]), #rewrite));
        }
        let skipped = (holder.children().count()..index).map(|_| quote!(.1));
        let reading = self.reading(offered);
        let stored = quote!(&#row.data #(#skipped)* .0);
        if field.is_span {
            let is_copy = reading.is_copy();
            let ty = &field.ty;
            let number = index - holder.children().count();
            return quote!(<#private::IfCopy<#is_copy> as #private::Give<'t, #ty>>::give_span(self.__node.raw(), #stored, #number));
        }
        reading.read(&self.engine, &field.ty, &stored)
    }

    fn reading(&self, offered: &Offered<'_>) -> Reading {
        match Reading::of(&self.engine, &offered.field.ty, &|_| false) {
            Reading::Asked(_) => Reading::Asked(self.engine.probe(self.data_type(offered), "COPY")),
            settled => settled,
        }
    }

    /// As written, inside the AST module. Elsewhere its names may mean nothing.
    fn data_type(&self, offered: &Offered<'_>) -> Type {
        let ast = &self.grammar.module_of(offered.holder).hidden;
        let alias = self.data_alias(offered.holder, offered.index);
        if self.inside.as_ref() == Some(ast) {
            offered.field.ty.clone()
        } else {
            parse_quote!(#ast::#alias)
        }
    }

    fn fields_handle(&self, kind: &Kind, handle: &TokenStream) -> TokenStream {
        let engine = &self.engine;
        let private = self.engine.private();
        let visibility = self.grammar.visibility();
        let places = format_ident!("__Places{}", kind.number);
        let as_written = format_ident!("__AsWritten{}", kind.number);
        let names = kind.fields.iter().map(|field| &field.name);
        let types = kind.fields.iter().map(|field| &field.ty);
        let child_count = kind.children().count();
        let place_values = kind.fields.iter().enumerate().map(|(index, Field { name, .. })| {
            match index.checked_sub(child_count) {
                None => quote!(#name: #private::child_place(self.__node.raw(), #index)),
                Some(index) => quote!(#name: #private::data_place(self.__node.raw(), #index)),
            }
        });
        let children = kind.children().map(|(Field { name, .. }, shape)| {
            let view = self.view_type(shape);
            quote!(pub #name: #view)
        });
        let child_values = kind.children().enumerate().map(|(index, (field, _))| {
            let name = &field.name;
            let value = self.read_field(&Offered { holder: kind, index, field }, false);
            quote!(#name: #value)
        });
        let lifetime = (child_count > 0).then(|| quote!(<'t>));
        quote! {
            #[doc(hidden)]
            #[allow(dead_code, private_interfaces, clippy::all, clippy::pedantic)]
            #visibility struct #places { #(pub #names: #engine::Place<#types>,)* }
            #[doc(hidden)]
            #[allow(dead_code, clippy::all, clippy::pedantic)]
            #visibility struct #as_written #lifetime { #(#children,)* }
            #[diagnostic::do_not_recommend]
            impl<'t> #private::HasFields for #handle {}
            impl<'t> #engine::FieldsHandle<'t> for #handle {
                type Places = #places;
                type AsWritten = #as_written #lifetime;
                #[inline]
                fn places(&self) -> #places { #places { #(#place_values,)* } }
                #[inline]
                fn as_written(&self) -> Self::AsWritten { #as_written { #(#child_values,)* } }
            }
        }
    }

    pub(super) fn data_alias(&self, kind: &Kind, field: usize) -> Ident {
        format_ident!("__Data{}x{}", self.grammar.added_number(kind).unwrap_or(kind.number), field)
    }
}
