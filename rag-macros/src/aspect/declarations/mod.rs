//! Emits each declared attribute: a `static` for the engine, and a method on the handles.

mod arguments;
mod demands;
mod mirror;
mod stored;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Type, parse_quote};

use self::arguments::{Argument, tuple};
use self::stored::Stored;
use super::model::{AttributeKind, Caching, Declaration, Function};
use super::signature::{Signatures, lasting};
use crate::support::errors::Errors;
use crate::support::lints::{Allowed, is_lint};
use crate::support::tokens::{Engine, around, docs, option, plain_name, pointing_at};

pub fn emit(signatures: &Signatures<'_>, errors: &mut Errors) -> TokenStream {
    let (aspect, engine) = (signatures.aspect, &signatures.emitter.engine);
    let mut items = TokenStream::new();
    let mut traits: Vec<(&Function, TokenStream)> = Vec::new();
    for function in &aspect.functions {
        let Some(declaration) = function.declaration() else { continue };
        let attribute = Attribute::new(signatures, function, declaration);
        let (demands, definition, mirror) =
            (attribute.demands(errors), attribute.definition(), attribute.mirror());
        let allowed = Allowed::by(&function.attributes);
        items.extend(allowed.on_each(quote!(#demands #definition #mirror)));
        match traits.iter_mut().find(|(first, _)| first.owner.name == function.owner.name) {
            Some((_, methods)) => methods.extend(attribute.method()),
            None => traits.push((function, attribute.method())),
        }
    }
    let traits = traits.into_iter().map(|(Function { owner, .. }, methods)| {
        let (name, handle) = (aspect.attributes_trait(owner), signatures.emitter.handle(owner));
        let about = format!("The attributes that `{}` declares on `{}`.", plain_name(&aspect.name), owner.name);
        let bounds = quote!(#engine::Handle<'t> + #engine::__private::Within<#handle>);
        quote! {
            #[doc = #about]
            #[allow(dead_code, private_bounds, private_interfaces, non_camel_case_types, clippy::all, clippy::pedantic)]
            pub trait #name<'t>: #bounds { #methods }
            impl<'t, __AnyHandle: #bounds> #name<'t> for __AnyHandle {}
        }
    });
    quote!(#items #(#traits)*)
}

struct Attribute<'a> {
    signatures: &'a Signatures<'a>,
    engine: &'a Engine,
    function: &'a Function,
    declaration: &'a Declaration,
    name: Ident,
    arguments: Vec<Argument<'a>>,
    result: Type,
}

impl<'a> Attribute<'a> {
    fn new(
        signatures: &'a Signatures<'a>,
        function: &'a Function,
        declaration: &'a Declaration,
    ) -> Self {
        let arguments = function
            .parameters
            .iter()
            .enumerate()
            .map(|(index, parameter)| Argument::new(signatures, function, parameter, index));
        Attribute {
            signatures,
            engine: &signatures.emitter.engine,
            function,
            declaration,
            name: signatures.aspect.static_name(function),
            arguments: arguments.collect(),
            result: signatures.result(function, &function.result),
        }
    }

    fn definition(&self) -> TokenStream {
        let (private, name, signature, declaration) =
            (self.engine.private(), &self.name, self.signature(), self.engine_declaration());
        let (ty, value, helpers) = match (&self.declaration.kind, self.declaration.caching) {
            (AttributeKind::Collection { .. }, _) => self.collection(),
            (_, Caching::Never) => (
                quote!(#private::Uncached<#signature>),
                quote!(#private::Uncached::new(#declaration)),
                quote!(),
            ),
            _ => self.cached(),
        };
        let is_collection = matches!(self.declaration.kind, AttributeKind::Collection { .. });
        let given = if is_collection { self.item() } else { self.result.clone() };
        let alias = self.signatures.aspect.value_alias(self.function);
        quote! {
            #helpers
            #[doc(hidden)]
            #[allow(dead_code, private_interfaces, unused_lifetimes, clippy::all, clippy::pedantic)]
            pub type #alias<'t> = #given;
            #[doc(hidden)]
            #[allow(dead_code, private_interfaces, clippy::all, clippy::pedantic)]
            pub static #name: #ty = #value;
        }
    }

    fn cached(&self) -> (TokenStream, TokenStream, TokenStream) {
        let (private, signature, declaration, stored) =
            (self.engine.private(), self.signature(), self.engine_declaration(), self.stored());
        let key = tuple(self.arguments.iter().map(Argument::key_type));
        let loaded: Vec<TokenStream> = self.arguments.iter().map(Argument::load).collect();
        let (cell, value_type, same, apply) =
            (stored.cell(), stored.value_type(), stored.same(), self.apply_name());
        let alias = self.signatures.aspect.value_alias(self.function);
        let value_type = if stored.is_id() { value_type } else { quote!(#alias<'static>) };
        let value = stored.store(&quote!(__equation(__node, #(#loaded),*)));
        let start = self
            .start_call(&loaded)
            .map(|call| stored.store(&call))
            .map(|start| quote!(|__node, __key| #start));
        let (start, no_arguments) =
            (option(start), option(self.arguments.is_empty().then(|| quote!(|| ()))));
        let helpers = quote! {
            #[inline]
            #[allow(unused_variables, non_snake_case, clippy::all, clippy::pedantic)]
            fn #apply(__equation: #signature, __instance: #private::Instance, __key: &#key) -> #value_type {
                let __node = __instance.node();
                #value
            }
        };
        let value = quote!(#private::Cached { declaration: #declaration, apply: #apply, same: #same, start: #start, no_arguments: #no_arguments });
        (quote!(#private::Cached<#signature, #key, #cell>), value, helpers)
    }

    fn collection(&self) -> (TokenStream, TokenStream, TokenStream) {
        let (private, declaration, container) =
            (self.engine.private(), self.engine_declaration(), lasting(&self.result));
        let item = lasting(&self.item());
        let start = self
            .start_call(&[])
            .unwrap_or_else(|| quote!(<#container as ::core::default::Default>::default()));
        let (same_item, same_container) =
            (self.engine.probe(&item, "SAME"), self.engine.probe(&container, "SAME"));
        let kinds = self.signatures.emitter.grammar.kind_count();
        let value = quote!(#private::Collection::new(#declaration, 0..#kinds, || #start, #same_item, #same_container));
        (quote!(#private::Collection<#item, #container>), value, quote!())
    }

    fn method(&self) -> TokenStream {
        let (private, stored, result) = (self.engine.private(), self.stored(), &self.result);
        let (returned, body) = match self.declaration.caching {
            Caching::Always => (stored.read_type(), stored.read(&self.fetch())),
            Caching::Never => (quote!(#result), self.run()),
            Caching::Cheap => {
                let (cached, run) = (stored.cloned(&self.fetch()), self.run());
                (quote!(#result), quote!(if __node.is_tracked() { #cached } else { #run }))
            }
        };
        let body = pointing_at(result, body);
        let (name, parameters) =
            (&self.function.name, self.arguments.iter().map(Argument::parameter));
        let default = self.function.inlines_default().then(|| self.run_default());
        let about = docs(
            &self.function.attributes,
            &format!("`{}`, {}.", self.function.label(), self.declaration.kind.describe()),
        );
        let kept = self.function.attributes.iter().filter(|attribute| {
            is_lint(attribute)
                || ["deprecated", "must_use"].iter().any(|name| attribute.path().is_ident(name))
        });
        quote! {
            #about
            #(#kept)*
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(self, #(#parameters),*) -> #returned {
                let __node = #private::AsRaw::raw(&self);
                #default
                #body
            }
        }
    }

    /// Reads the cell.
    fn fetch(&self) -> TokenStream {
        let (name, kind_bits, apply) = (&self.name, self.kind_bits(), self.apply_name());
        let key = tuple(self.arguments.iter().map(Argument::key));
        match (&self.declaration.kind, self.arguments.is_empty()) {
            (AttributeKind::Collection { .. }, _) => quote!(#name.get(__node, #kind_bits)),
            (AttributeKind::Inherited { .. }, true) => {
                quote!(#name.get_inherited(__node, #kind_bits))
            }
            (_, true) => quote!(#name.get(__node, #kind_bits, #apply)),
            (_, false) => quote!(#name.read(__node, #key)),
        }
    }

    /// Runs the equation, past any cache.
    fn run(&self) -> TokenStream {
        let (name, kind_bits, signature) = (&self.name, self.kind_bits(), self.signature());
        let (wrapped, passed) = (
            tuple(self.arguments.iter().map(Argument::wrapped)),
            self.arguments.iter().map(Argument::unwrapped),
        );
        let call = quote!(#wrapped, |__equation: #signature, __node, __arguments| __equation(__node, #(#passed),*));
        match self.declaration.kind {
            AttributeKind::Inherited { .. } => {
                quote!(#name.declaration.run_inherited::<#kind_bits, _, _, _>(__node, #call))
            }
            _ if self.function.inlines_default() => {
                quote!(#name.declaration.run_out_of_line(__node, #kind_bits, #call))
            }
            _ => quote!(#name.declaration.run(__node, #kind_bits, #call)),
        }
    }

    fn run_default(&self) -> TokenStream {
        let (aspect, private, label) =
            (self.signatures.aspect, self.engine.private(), self.function.label());
        let (owner, bodies) =
            (aspect.bodies_type(self.function), aspect.bodies_trait(self.function));
        let (body, arguments) =
            (self.function.body_name(), self.arguments.iter().map(|argument| &argument.name));
        quote! {
            if __node.runs_default(const { #private::mark(#label) }) {
                return <#owner<'t> as #bodies<'t>>::#body(#private::FromRaw::from_raw(__node), #(#arguments),*);
            }
        }
    }

    /// The type of all its equations, once `language!` has wrapped them.
    fn signature(&self) -> TokenStream {
        let private = self.engine.private();
        let (types, result) =
            (self.arguments.iter().map(|argument| any_tree(&argument.ty)), any_tree(&self.result));
        quote!(for<'__any> fn(#private::Raw<'__any>, #(#types),*) -> #result)
    }

    fn engine_declaration(&self) -> TokenStream {
        let (role, kinds) = match self.declaration.kind {
            AttributeKind::Synthesized => {
                (quote!(Synthesized), self.function.owner.span_of_kinds())
            }
            // The value is kept on the child that the equation is for, which may be of any kind.
            AttributeKind::Inherited { .. } => {
                (quote!(Inherited), self.signatures.emitter.grammar.any_owner().span_of_kinds())
            }
            AttributeKind::Collection { .. } => {
                (quote!(Collection), self.function.owner.span_of_kinds())
            }
            AttributeKind::Subtree { .. } => (quote!(Subtree), self.function.owner.span_of_kinds()),
        };
        let (private, name, aspect) = (
            self.engine.private(),
            self.function.label(),
            plain_name(&self.signatures.aspect.name),
        );
        let (start, end, circular, has_arguments) =
            (kinds.start, kinds.end, self.declaration.circular, !self.arguments.is_empty());
        quote!(#private::Declaration::new(#name, #aspect, #private::Role::#role, #start..#end, #circular, #has_arguments))
    }

    fn start_call(&self, arguments: &[TokenStream]) -> Option<TokenStream> {
        self.declaration.start.as_ref()?;
        let (aspect, private) = (self.signatures.aspect, self.engine.private());
        let (owner, bodies, start) = (
            aspect.bodies_type(self.function),
            aspect.bodies_trait(self.function),
            self.function.start_name(),
        );
        let receiver = matches!(self.declaration.kind, AttributeKind::Synthesized)
            .then(|| quote!(#private::FromRaw::from_raw(__node),));
        Some(quote!(<#owner<'static> as #bodies<'static>>::#start(#receiver #(#arguments),*)))
    }

    /// What a collection collects.
    fn item(&self) -> Type {
        self.explicit_item().unwrap_or_else(|| item_of(&self.result))
    }

    fn explicit_item(&self) -> Option<Type> {
        match &self.declaration.kind {
            AttributeKind::Collection { item: Some(item), .. } => {
                Some(self.signatures.result(self.function, item))
            }
            _ => None,
        }
    }

    fn stored(&self) -> Stored<'_> {
        Stored::new(self.signatures, &self.declaration.kind, &self.result)
    }

    fn apply_name(&self) -> Ident {
        format_ident!("{}_apply", self.name)
    }

    fn kind_bits(&self) -> u32 {
        self.signatures.emitter.grammar.kind_bits()
    }
}

/// The type under a binder of its own, which must not shadow the trait's `'t`.
fn any_tree(ty: &Type) -> Type {
    super::signature::with_lifetime(ty, "'__any")
}

fn item_of(container: &Type) -> Type {
    let item = around(quote!(<), container, quote!(as ::core::iter::IntoIterator>::Item));
    parse_quote!(#item)
}
