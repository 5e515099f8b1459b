//! Emits the function that tells the engine how to ask for an attribute.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Attribute;
use crate::aspect::model::{AttributeKind, Caching};

impl Attribute<'_> {
    pub(super) fn mirror(&self) -> TokenStream {
        let private = self.engine.private();
        let aspect = self.signatures.aspect;
        let name = &self.name;
        let mirror = aspect.mirror_name(self.function);
        let written = aspect.written(self.engine, self.function);
        let about = quote!(&#written, __owners);
        let introduction = if matches!(self.declaration.kind, AttributeKind::Collection { .. }) {
            quote!(__reflector.collection(&#name, #about);)
        } else {
            let spy = self.spy();
            quote!(__reflector.attribute(&#name, #about, #spy);)
        };
        let ask = self.arguments.is_empty().then(|| self.ask());
        self.engine.if_inspect(&quote! {
            #[doc(hidden)]
            #[allow(dead_code, deprecated, non_snake_case, unused_imports, unreachable_code, clippy::all, clippy::pedantic)]
            pub fn #mirror(__reflector: &mut #private::Reflector<'_>, __owners: &'static [::core::primitive::u16]) {
                use #private::Unprintable as _;
                #introduction
                #ask
            }
        })
    }

    /// Stands in for all equations in an observed tree.
    fn spy(&self) -> TokenStream {
        let private = self.engine.private();
        let name = &self.name;
        let arguments: Vec<_> =
            (0..self.arguments.len()).map(|index| format_ident!("__argument{index}")).collect();
        let kind_bits = self.kind_bits();
        let is_cached = match self.declaration.caching {
            Caching::Always => quote!(true),
            Caching::Cheap => quote!(__node.caches_cheap(#kind_bits)),
            Caching::Never => quote!(false),
        };
        quote!(|__node, #(#arguments),*| {
            let __call = #private::Call::begin(#name.declaration(), __node, #is_cached, &[#(#private::Shown(&#arguments).printable()),*]);
            let __value = __call.equation(&#name)(__node, #(#arguments),*);
            __call.end(#private::Shown(&__value).printable());
            __value
        })
    }

    fn ask(&self) -> TokenStream {
        let private = self.engine.private();
        let owner = &self.function.owner;
        let handle = self.signatures.emitter.handle(owner);
        let methods = self.signatures.aspect.attributes_trait(self.function);
        let method = &self.function.name;
        quote! {
            fn __ask<'t>(__node: #private::Raw<'t>, __look: #private::Look<'_>) {
                let __value = <#handle as #methods<'t>>::#method(#private::FromRaw::from_raw(__node));
                __look(#private::Shown(&__value).printable());
            }
            __reflector.asked_by(__ask);
        }
    }
}
