//! `#[rules]`: from each type rule, one equation and contributions for its premises.
//! Rules that infer types are in [`inference`].

mod checks;
mod expectations;
mod fusing;
mod inference;
mod model;
mod options;
mod parse;
mod slices;
mod variables;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, FnArg, Path, ReturnType, Type};

use self::checks::fail;
use self::inference::Inference;
pub(super) use self::options::attribute_of;
use self::options::{Options, continued};
use self::slices::Slicer;
use super::{Earlier, block, take};
use crate::support::errors::{Errors, nearest};
use crate::support::reading::bare;
use crate::support::tokens::{Engine, path_name, plain_name, pointing_at, shown_at};
use crate::surface::markers::{OF_RULE, is_marker};
use crate::surface::{Block, Method, Surface};

/// `#[rules(ty)]` waits for what is `earlier`. Returns the options for later rules to take over.
pub fn desugar(
    surface: &mut Surface,
    earlier: Option<Earlier<'_>>,
    errors: &mut Errors,
) -> TokenStream {
    let mut blocks = std::mem::take(&mut surface.blocks);
    let options: Vec<Option<Options>> = (0..blocks.len())
        .map(|index| {
            let marker = rules_marker(&mut blocks[index].attributes, errors)?;
            if earlier.is_none() && marker.path().is_ident("rules") && continued(&marker).is_some()
            {
                blocks[index].attributes.push(marker);
                return None;
            }
            Some(Options::parse(&marker, (&blocks[index], &blocks), earlier, errors))
        })
        .collect();
    let offers = options.iter().flatten().filter_map(Options::offer).collect();
    for (mut written, options) in blocks.into_iter().zip(options) {
        let Some(options) = options else {
            surface.blocks.push(written);
            continue;
        };
        let rules: Vec<Method> = written.methods.extract_if(.., |method| is_rule(method)).collect();
        surface.blocks.extend(expectations::declaration(&options));
        if let Some((inference, units)) = Inference::of(&options).zip(options.units.as_ref()) {
            surface.blocks.extend(inference::declarations(&inference, units));
        }
        for method in &rules {
            let rule = rule(method, &written, &options, errors);
            surface.blocks.extend(errors.keep(rule));
        }
        if !written.methods.is_empty() {
            surface.blocks.push(written);
        }
    }
    offers
}

/// A marked function is an ordinary attribute that stands among the rules, unless it is a
/// refinement with a signature that only a rule can have.
fn is_rule(method: &Method) -> bool {
    let signature = &method.signature;
    let is_typed = signature.receiver().is_some_and(|receiver| receiver.colon_token.is_some());
    !method.attributes.iter().any(is_marker)
        || (method.is_bare_refinement() && (is_typed || signature.output == ReturnType::Default))
}

fn rules_marker(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Option<Attribute> {
    let marker = take(attributes, "rules", errors);
    marker.or_else(|| {
        let is_meant = |marker: &Attribute| nearest(&path_name(marker.path()), ["rules"]).is_some();
        let marker = attributes.remove(attributes.iter().position(is_meant)?);
        let name = path_name(marker.path());
        errors.add(
            marker.path(),
            format!("there is no marker `{name}`\nhelp: did you mean `rules`?"),
        );
        Some(marker)
    })
}

fn rule(
    method: &Method,
    written: &Block,
    options: &Options,
    errors: &mut Errors,
) -> syn::Result<Block> {
    let name = &method.signature.ident;
    let output = &method.signature.output;
    let owner = owner(method, &written.owner)?;
    let lints = method.attributes.iter().filter(|it| !it.path().is_ident("doc") && !is_marker(it));
    let refines = method.is_bare_refinement();
    let of_rule = format_ident!("{OF_RULE}");
    let of_rule = quote!(#[#of_rule(#name)]);
    // A slice may need only one of a pattern's variables.
    let lints = quote! {
        #(#lints)*
        #[allow(unused_variables, unused_parens, unused_braces, irrefutable_let_patterns)]
        #[allow(clippy::question_mark)]
    };
    let within =
        |methods| Block { attributes: written.attributes.clone(), ..block(&owner, methods) };
    if options.shape.is_some() {
        let rule = Inference::of(options).filter(|_| options.is_valid);
        return Ok(within(rule.map(|it| it.rule(method, &lints, errors)).unwrap_or_default()));
    }
    let concludes = matches!(output, ReturnType::Type(..));
    let steps = errors.keep(parse::rule(method, concludes));
    let slicer = Slicer { private: Engine::find().private(), options };
    let mut methods = quote!();
    if let (ReturnType::Type(_, result), Some(attribute)) = (output, &options.attribute) {
        // So a second rule for the same node is reported at that rule.
        let mut attribute = attribute.clone();
        attribute.set_span(name.span());
        let value = match (&steps, &options.bottom) {
            (Some(steps), Some(bottom)) if options.is_valid => {
                slicer.equation(steps, result, bottom)
            }
            _ => quote!(::core::unreachable!("the program does not compile")),
        };
        let marker = if refines { &quote!(#[refine]) } else { &of_rule };
        methods.extend(quote!(#lints #marker fn #attribute(self) #output { #value }));
    }
    if let (Some(steps), Some((collection, item)), true) =
        (&steps, &options.errors, options.is_valid)
    {
        let result = pointing_at(collection, quote!(::std::vec::Vec<#item>));
        match slicer.refinement(steps) {
            Some(body) => methods
                .extend(quote!(#lints #[refine] #of_rule fn #name(self) -> #result { #body })),
            None if refines => methods.extend(quote!(#[refine] fn #name(self) {})),
            None => {}
        }
        for (number, body) in (1_usize..).zip(slicer.contributions(steps)) {
            let name = format_ident!("{}_{number}", plain_name(name), span = shown_at(name.span()));
            methods.extend(
                quote!(#lints #[contributes(#collection)] #of_rule fn #name(self) -> #result { #body }),
            );
        }
        methods.extend(expectations::equations(&slicer, steps, (&lints, refines), errors));
        slices::report_unused(steps, errors);
    }
    Ok(within(methods))
}

/// The type of `self`, or else the block's.
fn owner(method: &Method, of_block: &Path) -> syn::Result<Path> {
    let help = "help: start with `self: Expr::Add`, or with `self` for the node of the `impl`";
    match method.signature.inputs.first() {
        Some(FnArg::Receiver(receiver)) => match bare(&receiver.ty) {
            Type::Path(ty) if ty.path.is_ident("Self") => Ok(of_block.clone()),
            Type::Path(ty) => Ok(ty.path.clone()),
            _ => fail(receiver, &format!("a rule takes its node by value\n{help}")),
        },
        _ => fail(&method.signature.ident, &format!("a rule is about a node\n{help}")),
    }
}
