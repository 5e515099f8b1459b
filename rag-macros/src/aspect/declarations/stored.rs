//! How a value gets into its cell, and out again for the reader.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use crate::aspect::model::AttributeKind;
use crate::aspect::signature::{Signatures, lasting};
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

    pub fn cell(&self) -> TokenStream {
        let (private, value) = (self.engine.private(), self.value_type());
        match self.form {
            Form::Word => quote!(#private::WordCell),
            Form::Subtree { .. } => quote!(#private::SubtreeCell),
            Form::Value(_) => quote!(#private::ValueCell<#value>),
        }
    }

    /// Whether the cell holds an id in place of the value.
    pub fn is_id(&self) -> bool {
        !matches!(self.form, Form::Value(_))
    }

    pub fn value_type(&self) -> TokenStream {
        let (private, lasting) = (self.engine.private(), lasting(self.ty));
        if self.is_id() { quote!(#private::Id) } else { quote!(#lasting) }
    }

    pub fn same(&self) -> TokenStream {
        self.engine.probe(self.value_type(), "SAME")
    }

    /// The engine's `Show` for what the cell holds. It needs none for a subtree.
    pub fn show(&self) -> Option<TokenStream> {
        let (private, ty) = (self.engine.private(), lasting(self.ty));
        match self.form {
            Form::Word => Some(quote!(|__word, __node, __look| {
                let __value: #ty = #private::Word::unpack(*#private::restored(__word).0, __node);
                __look(#private::Shown(&__value).printable())
            })),
            Form::Subtree { .. } => None,
            Form::Value(_) => Some(self.engine.show(ty)),
        }
    }

    /// Beside `__node` and `__instance`.
    pub fn store(&self, value: &TokenStream) -> TokenStream {
        let private = self.engine.private();
        match self.form {
            Form::Word => quote!(#private::Word::pack(#value, __node)),
            Form::Subtree { .. } => quote!(__instance.plant(#value)),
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

    /// In the method, where the node is `__node`. A value's `'static` shortens to `'t` by
    /// subtyping, so a type through which a reader could store a handle does not compile.
    pub fn read(&self, cell: &TokenStream) -> TokenStream {
        let private = self.engine.private();
        match &self.form {
            Form::Word => quote!(#private::Word::unpack(#cell, __node)),
            Form::Subtree { has_list: true, .. } => {
                quote!(#private::View::view(__node.computed(#cell), true))
            }
            Form::Subtree { .. } => quote!(#private::View::view(__node.child(#cell), true)),
            Form::Value(reading) => reading.read(self.engine, self.ty, cell),
        }
    }

    pub fn cloned(&self, cell: &TokenStream) -> TokenStream {
        let ty = self.ty;
        if matches!(self.form, Form::Value(_)) {
            quote!(<#ty as ::core::clone::Clone>::clone(#cell))
        } else {
            self.read(cell)
        }
    }
}
