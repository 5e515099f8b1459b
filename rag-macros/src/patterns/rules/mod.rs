//! `#[rules]`: from each inference rule, one equation and a contribution for each premise.

mod checks;
mod model;
mod options;
mod parse;
mod slices;
mod variables;

use quote::{format_ident, quote};
use syn::{Attribute, FnArg, Path, ReturnType, Type};

use self::checks::fail;
use self::options::Options;
use self::slices::Slicer;
use super::{block, take};
use crate::support::errors::{Errors, nearest};
use crate::support::reading::bare;
use crate::support::tokens::{Engine, path_name, plain_name, pointing_at, shown_at};
use crate::surface::markers::is_marker;
use crate::surface::{Block, Method, Surface};

pub fn desugar(surface: &mut Surface, errors: &mut Errors) {
    let mut blocks = std::mem::take(&mut surface.blocks);
    let options: Vec<Option<Options>> = (0..blocks.len())
        .map(|index| {
            let marker = rules_marker(&mut blocks[index].attributes, errors)?;
            Some(Options::parse(&marker, &blocks[index], &blocks, errors))
        })
        .collect();
    for (mut written, options) in blocks.into_iter().zip(options) {
        let Some(options) = options else {
            surface.blocks.push(written);
            continue;
        };
        let rules: Vec<Method> = written.methods.extract_if(.., |method| is_rule(method)).collect();
        for method in &rules {
            let rule = rule(method, &written, &options, errors);
            surface.blocks.extend(errors.keep(rule));
        }
        if !written.methods.is_empty() {
            surface.blocks.push(written);
        }
    }
}

/// A marked function is an ordinary attribute that stands among the rules.
fn is_rule(method: &Method) -> bool {
    !method.attributes.iter().any(is_marker)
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
    let (name, output) = (&method.signature.ident, &method.signature.output);
    let owner = owner(method, &written.owner)?;
    let concludes = matches!(output, ReturnType::Type(..));
    let steps = errors.keep(parse::rule(method, concludes));
    let slicer = Slicer { private: Engine::find().private(), options };
    let lints = method.attributes.iter().filter(|attribute| !attribute.path().is_ident("doc"));
    // A slice may need only one of a pattern's variables.
    let lints = quote! {
        #(#lints)*
        #[allow(unused_variables, unused_parens, unused_braces, irrefutable_let_patterns)]
        #[allow(clippy::question_mark)]
    };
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
        methods.extend(quote!(#lints fn #attribute(self) #output { #value }));
    }
    if let (Some(steps), Some((collection, item)), true) =
        (&steps, &options.errors, options.is_valid)
    {
        let result = pointing_at(collection, quote!(::std::vec::Vec<#item>));
        for (number, body) in (1_usize..).zip(slicer.contributions(steps)) {
            let name = format_ident!("{}_{number}", plain_name(name), span = shown_at(name.span()));
            methods.extend(
                quote!(#lints #[contributes(#collection)] fn #name(self) -> #result { #body }),
            );
        }
        slices::report_unused(steps, errors);
    }
    Ok(Block { attributes: written.attributes.clone(), ..block(&owner, methods) })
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
