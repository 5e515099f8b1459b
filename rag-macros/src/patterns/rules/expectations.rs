//! `expect!`: the inherited attribute by which a rule tells a child which type it wants.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Path;

use super::model::{Expectation, Step};
use super::options::{Expected, Options};
use super::slices::Slicer;
use crate::grammar::owner::ANY_NODE;
use crate::patterns::block;
use crate::support::errors::Errors;
use crate::surface::Block;

/// An expectation is for one child, and not for what lies below it.
pub fn declaration(options: &Options) -> Option<Block> {
    let Expected { name, ty, .. } = options.expected.as_ref().filter(|it| !it.is_declared)?;
    let any = Path::from(format_ident!("{ANY_NODE}", span = name.span()));
    let nothing =
        quote!(fn #name(self) -> ::core::option::Option<#ty> { ::core::option::Option::None });
    let methods = quote! {
        /// The type that the parent's rule expects of this node, if any.
        #[inh] #nothing
        #[eq(_)] #nothing
    };
    Some(block(&any, methods))
}

/// One equation for each child that the steps expect something of.
pub fn equations(
    slicer: &Slicer<'_>,
    steps: &[Step],
    (lints, refines): (&TokenStream, bool),
    errors: &mut Errors,
) -> TokenStream {
    let mut all = Vec::new();
    gather(steps, &mut all);
    let mut equations = TokenStream::new();
    for (position, Expectation { child, index, .. }) in all.iter().enumerate() {
        let Some(Expected { name, ty, .. }) = &slicer.options.expected else {
            let message = "`expect!` needs an attribute to define\nhelp: add `expected = expected: Ty` to `#[rules]`";
            errors.add(child, message);
            // So the `let`s that it uses are not reported as well.
            slicer.expectation(steps, child, &syn::parse_quote!(_));
            continue;
        };
        if all[..position].iter().any(|earlier| earlier.child == *child) {
            continue;
        }
        let edge = if index.is_some() { quote!(#child[__index]) } else { quote!(#child) };
        let marker = if refines { quote!(#[refine(#edge)]) } else { quote!(#[eq(#edge)]) };
        let value = slicer.expectation(steps, child, ty);
        equations.extend(
            quote!(#lints #marker fn #name(self) -> ::core::option::Option<#ty> { #value }),
        );
    }
    equations
}

fn gather<'a>(steps: &'a [Step], all: &mut Vec<&'a Expectation>) {
    for step in steps {
        match step {
            Step::Expectation(expectation) => all.push(expectation),
            Step::Nested(_, branches) => branches.iter().for_each(|steps| gather(steps, all)),
            _ => {}
        }
    }
}
