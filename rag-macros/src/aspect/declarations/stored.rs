//! How a value gets into its cell, and out again for the reader.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use crate::aspect::model::AttributeKind;
use crate::aspect::signature::{Signatures, lasting, with_lifetime};
use crate::support::reading::{Reading, bare, wrapped};
use crate::support::tokens::Engine;

pub struct Stored<'a> {
    engine: &'a Engine,
    ty: &'a Type,
    form: Form,
}

enum Form {
    /// A handle, an optional one or a `bool`, in four bytes.
    Word,
    /// Plain nodes, moved into the tree and read as this type.
    Subtree {
        view: TokenStream,
        has_list: bool,
    },
    Value(Reading),
}

impl<'a> Stored<'a> {
    pub fn new(signatures: &'a Signatures<'a>, kind: &AttributeKind, ty: &'a Type) -> Self {
        let engine = &signatures.emitter.engine;
        let is_bool = matches!(bare(ty), Type::Path(path) if path.path.is_ident("bool"));
        let form = match kind {
            AttributeKind::Subtree { shape, .. } => Form::Subtree {
                view: signatures.emitter.view_type(shape),
                has_list: shape.has_list(),
            },
            AttributeKind::Collection { .. } => Form::Value(Reading::Borrowed),
            _ if is_bool || signatures.is_handle(wrapped(ty, "Option").unwrap_or(ty)) => Form::Word,
            _ => Form::Value(Reading::of(engine, &lasting(ty), &|ty| signatures.is_handle(ty))),
        };
        Stored { engine, ty, form }
    }

    /// `family` is the engine's `Family` for the type.
    pub fn cell(&self, family: &TokenStream) -> TokenStream {
        let private = self.engine.private();
        match &self.form {
            Form::Word => quote!(#private::WordCell),
            Form::Subtree { .. } => quote!(#private::SubtreeCell),
            Form::Value(reading) => {
                let is_copy = reading.is_copy();
                quote!(#private::ValueCell<#family, #is_copy>)
            }
        }
    }

    /// Whether the cell holds an id in place of the value.
    pub fn is_id(&self) -> bool {
        !matches!(self.form, Form::Value(_))
    }

    /// A function that compares what two cells hold, by a method of the engine's `Likeness`.
    pub fn compare(&self, method: &str) -> TokenStream {
        let private = self.engine.private();
        if self.is_id() {
            return quote!(<#private::Id as ::core::cmp::PartialEq>::eq);
        }
        self.engine.compare(method)
    }

    /// A function that shows what the cell holds, if trees can be inspected.
    pub fn show(&self) -> TokenStream {
        let private = self.engine.private();
        let ty = with_lifetime(self.ty, "'_");
        self.engine.some_if_inspect(&match self.form {
            Form::Word => {
                let show =
                    self.engine.show(quote!(&<#ty as #private::Word>::unpack(*__word, __node)));
                quote!(|__word, __node, __look| #show)
            }
            Form::Subtree { .. } => quote!(#private::show_subtree),
            Form::Value(_) => {
                let show = self.engine.show(quote!(__value));
                quote!(|__value, _, __look| #show)
            }
        })
    }

    /// Beside `__node` and `__instance`.
    pub fn store(&self, value: &TokenStream) -> TokenStream {
        let private = self.engine.private();
        match self.form {
            Form::Word => quote!(#private::Word::pack(#value, __node)),
            Form::Subtree { .. } => quote!(__instance.build(#value)),
            Form::Value(_) => value.clone(),
        }
    }

    pub fn read_type(&self) -> TokenStream {
        let ty = self.ty;
        match &self.form {
            Form::Word => quote!(#ty),
            Form::Subtree { view, .. } => view.clone(),
            Form::Value(reading) => reading.result_type(self.engine, ty),
        }
    }

    /// In the method, where the node is `__node`.
    pub fn read(&self, cell: &TokenStream) -> TokenStream {
        let private = self.engine.private();
        match &self.form {
            Form::Word => quote!(#private::Word::unpack(#cell, __node)),
            Form::Subtree { has_list: true, .. } => {
                quote!(#private::View::view(__node.computed(#cell), true))
            }
            Form::Subtree { .. } => quote!(#private::View::view(__node.to(#cell), true)),
            Form::Value(_) => cell.clone(),
        }
    }

    pub fn cloned(&self, cell: &TokenStream) -> TokenStream {
        let ty = self.ty;
        if matches!(self.form, Form::Value(_)) {
            quote!(<#ty as ::core::clone::Clone>::clone(::core::borrow::Borrow::<#ty>::borrow(&#cell)))
        } else {
            self.read(cell)
        }
    }
}
