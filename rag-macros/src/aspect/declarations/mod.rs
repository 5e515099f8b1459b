//! Emits each declared attribute: a `static` for the engine, and a method on the handles.

mod arguments;
mod definition;
mod demands;
mod lookups;
mod method;
mod mirror;
mod stored;

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Type, parse_quote};

use self::arguments::Argument;
use self::stored::Stored;
use super::model::{AttributeKind, Caching, Declaration, Function, Role};
use super::signature::Signatures;
use crate::support::editor::never_offered;
use crate::support::errors::Errors;
use crate::support::lints::Allowed;
use crate::support::tokens::{Engine, MAY_INSPECT, around, plain_name};

pub fn emit(signatures: &Signatures<'_>, errors: &mut Errors) -> TokenStream {
    let aspect = signatures.aspect;
    let engine = &signatures.emitter.engine;
    let mut items = TokenStream::new();
    let mut traits: Vec<(&Function, TokenStream)> = Vec::new();
    let mut first_of_type = HashMap::new();
    for function in &aspect.functions {
        let Some(declaration) = function.declaration() else { continue };
        let mut attribute = Attribute::new(signatures, function, declaration);
        if let Some(spelling) = attribute.spelling_of_cached_type() {
            attribute
                .first_of_type
                .clone_from(first_of_type.entry(spelling).or_insert(attribute.name.clone()));
        }
        let demands = attribute.demands(errors);
        let definition = attribute.definition();
        let mirror = MAY_INSPECT.then(|| attribute.mirror());
        let allowed = Allowed::by(&function.attributes);
        items.extend(allowed.on_each(quote!(#demands #definition #mirror)));
        match traits.iter_mut().find(|(first, _)| {
            first.owner.name == function.owner.name
                && first.is_never_offered() == function.is_never_offered()
        }) {
            Some((_, methods)) => methods.extend(attribute.method()),
            None => traits.push((function, attribute.method())),
        }
    }
    let traits = traits.into_iter().map(|(first @ Function { owner, .. }, methods)| {
        let name = aspect.attributes_trait(first);
        let handle = signatures.emitter.handle(owner);
        let about = format!("The attributes that `{}` declares on `{}`.", plain_name(&aspect.name), owner.name);
        let way: Vec<_> = owner.is_growing_group().then(|| quote!(__Way)).into_iter().collect();
        let bounds = quote!(#engine::Handle<'t> + #engine::__private::Within<#handle #(, #way)*>);
        let hidden = never_offered().filter(|_| first.is_never_offered());
        quote! {
            #hidden
            #[doc = #about]
            #[allow(dead_code, private_bounds, private_interfaces, non_camel_case_types, clippy::all, clippy::pedantic)]
            pub trait #name<'t #(, #way = ())*>: #bounds { #methods }
            impl<'t, __AnyHandle: #bounds #(, #way)*> #name<'t #(, #way)*> for __AnyHandle {}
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
    /// The `name` of the aspect's first attribute that caches the same type. What depends on the
    /// type alone is emitted, checked and compiled for that one only.
    first_of_type: Ident,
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
            first_of_type: signatures.aspect.static_name(function),
            arguments: arguments.collect(),
            result: signatures.result(function, &function.result),
        }
    }

    /// If equal spellings should mean different types, rustc would refuse the later equation.
    fn spelling_of_cached_type(&self) -> Option<String> {
        let is_plain = matches!(
            self.declaration.kind,
            AttributeKind::Synthesized | AttributeKind::Inherited { .. }
        );
        let is_cached = is_plain && self.declaration.caching != Caching::Never;
        // `$crate` and a macro's result may depend on where they come from.
        is_cached
            .then(|| self.result.to_token_stream().to_string())
            .filter(|it| !it.contains(['$', '!']))
    }

    fn may_depend_on_itself(&self) -> bool {
        self.declaration.circular || self.declaration.has_cycle_value
    }

    /// False if it has no default, or its own aspect has another equation for it.
    fn may_have_only_default(&self) -> bool {
        let is_rival = |other: &Function| {
            matches!(other.role, Role::Equation { .. })
                && other.name == self.function.name
                && other.owner.is_within(&self.function.owner)
        };
        self.function.inlines_default() && !self.signatures.aspect.functions.iter().any(is_rival)
    }

    fn is_first_of_type(&self) -> bool {
        self.first_of_type == self.name
    }

    /// The type of all its equations, once `language!` has wrapped them.
    fn signature(&self) -> TokenStream {
        let private = self.engine.private();
        let types = self.arguments.iter().map(|argument| any_tree(&argument.ty));
        let result = any_tree(&self.result);
        quote!(for<'__any> fn(#private::Raw<'__any>, #(#types),*) -> #result)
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

    fn compute_name(&self) -> Ident {
        format_ident!("{}_compute", self.name)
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
