//! `#[rules(infer = Ty)]`: each rule is one equation that takes the solver, and runs from top to bottom.

mod attributes;
mod expressions;
mod steps;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Expr, Ident, Path, ReturnType, Type};

pub use self::attributes::declarations;
use super::options::Options;
use crate::grammar::owner::ANY_NODE;
use crate::support::errors::Errors;
use crate::support::tokens::{Engine, plain_name, shown_at};
use crate::surface::Method;

/// What all inference rules for one attribute must know.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    attribute: &'a Ident,
    shape: &'a Type,
    collection: &'a Path,
    item: &'a Type,
}

/// What only the first `#[rules]` for an attribute says.
pub struct Units {
    pub unit: Path,
    pub needs: Option<Expr>,
    pub mismatch: Expr,
}

impl<'a> Inference<'a> {
    pub fn of(options: &'a Options) -> Option<Self> {
        let (collection, item) = options.errors.as_ref()?;
        let attribute = options.attribute.as_ref()?;
        Some(Inference { attribute, shape: options.shape.as_ref()?, collection, item })
    }

    /// The equations for one rule, each after the `lints`.
    pub fn rule(&self, method: &Method, lints: &TokenStream, errors: &mut Errors) -> TokenStream {
        let engine = Engine::find();
        let at = method.signature.ident.span();
        let body =
            errors.keep(steps::rule(method)).unwrap_or_else(|| quote!(::core::unreachable!()));
        let signature = self.rule_signature(&self.hidden("rule", at));
        if method.is_bare_refinement() {
            return quote!(#lints #[refine] #signature { #body });
        }
        let mut equations = quote!(#lints #signature { #body });
        if let ReturnType::Type(_, shape) = &method.signature.output {
            let mut attribute = self.attribute.clone();
            attribute.set_span(at);
            let private = engine.private();
            let inferred = self.hidden("inferred", at);
            equations.extend(quote! {
                fn #attribute(self) -> #engine::types::Type<#shape> { #private::any_node(self).#inferred() }
            });
        }
        equations
    }

    fn rule_signature(&self, name: &Ident) -> TokenStream {
        let private = Engine::find().private();
        let parameters = self.parameters();
        quote!(fn #name(self, __solver: &#private::Solver<#parameters>) -> ::core::option::Option<#private::Term>)
    }

    /// Those of the engine's `Solver` and `Rules`.
    fn parameters(&self) -> TokenStream {
        let Inference { shape, item, .. } = self;
        let node = format_ident!("{ANY_NODE}");
        quote!('_, #node, #shape, #item)
    }

    fn hidden(&self, name: &str, at: proc_macro2::Span) -> Ident {
        format_ident!("__{}_{name}", plain_name(self.attribute), span = shown_at(at))
    }
}
