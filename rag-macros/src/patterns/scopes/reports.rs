//! `#[undefined]` and `#[duplicate]`: contributions whose condition the name space supplies.

use proc_macro2::{Delimiter, Group as TokenGroup, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, FnArg, Path, ReturnType, parse_quote};

use super::model::{Group, NameSpace};
use crate::aspect::surface::{Block, Method, Surface};
use crate::patterns::take;
use crate::support::errors::Errors;
use crate::support::reading::wrapped;
use crate::support::tokens::{path_name, pointing_at};

#[derive(Clone, Copy)]
enum Report {
    Undefined,
    Duplicate,
}

pub fn desugar(spaces: &[NameSpace], surface: &mut Surface, errors: &mut Errors) {
    // A name space that is missing may be one that has been rejected.
    let is_excused = !errors.is_empty();
    for Block { owner, methods, .. } in &mut surface.blocks {
        methods.retain_mut(|method| {
            [Report::Undefined, Report::Duplicate].into_iter().all(|report| {
                let Some(marker) = take(&mut method.attributes, report.marker(), errors) else {
                    return true;
                };
                let space = report.space(spaces, owner, &marker);
                if is_excused && space.is_err() {
                    return false;
                }
                errors.keep(space.and_then(|space| report.guard(method, &marker, space))).is_some()
            })
        });
    }
}

impl Report {
    fn marker(self) -> &'static str {
        match self {
            Report::Undefined => "undefined",
            Report::Duplicate => "duplicate",
        }
    }

    fn space<'a>(
        self,
        spaces: &'a [NameSpace],
        owner: &Path,
        marker: &Attribute,
    ) -> syn::Result<&'a NameSpace> {
        let name = path_name(owner);
        let found: Vec<&NameSpace> = (spaces.iter())
            .filter(|space| match self {
                Report::Undefined => space.uses.as_ref().is_some_and(|uses| lists(uses, &name)),
                Report::Duplicate => space.scopes.is_some() && lists(&space.binders, &name),
            })
            .collect();
        let group = match self {
            Report::Undefined => "uses",
            Report::Duplicate => "binders",
        };
        let problem = match found[..] {
            [space] => return Ok(space),
            [] => format!("`{name}` is not among the {group} of this aspect"),
            _ => format!("`{name}` is among the {group} of several name spaces"),
        };
        let help = format!("move this function to an `impl` of the enum marked `#[{group}]`");
        Err(syn::Error::new_spanned(marker, format!("{problem}\nhelp: {help}")))
    }

    fn guard(self, method: &mut Method, marker: &Attribute, space: &NameSpace) -> syn::Result<()> {
        let Method { attributes, signature, body } = method;
        let usage = format!("name the collection: `#[{}(errors)]`", self.marker());
        let list =
            marker.meta.require_list().map_err(|_| syn::Error::new_spanned(marker, usage))?;
        let (Some(FnArg::Receiver(receiver)), ReturnType::Type(_, result), Some(body)) =
            (signature.inputs.first(), &mut signature.output, body)
        else {
            let message =
                "this function makes the error\nhelp: give it `self`, a return type and a body";
            return Err(syn::Error::new_spanned(&signature.ident, message));
        };
        let (node, at) = (receiver.self_token, signature.ident.span());
        let parameters: Vec<&FnArg> = signature.inputs.iter().skip(1).collect();
        let condition = match (self, &parameters[..]) {
            (Report::Undefined, []) => {
                let is_undefined = space.attribute("is_undefined", at);
                quote!(#node.#is_undefined().then_some(())?;)
            }
            (Report::Duplicate, [] | [_]) => {
                let duplicate_of = space.attribute("duplicate_of", at);
                let first = parameters.first().map_or(quote!(_), ToTokens::to_token_stream);
                let value = pointing_at(&first, quote!(#node.#duplicate_of()?));
                quote!(let #first = #value;)
            }
            (Report::Undefined, [extra, ..]) => {
                return Err(syn::Error::new_spanned(extra, "this function takes only `self`"));
            }
            (Report::Duplicate, [_, extra, ..]) => {
                let message = "this function takes only `self` and the first declaration";
                return Err(syn::Error::new_spanned(extra, message));
            }
        };
        let mut error: TokenStream = body.to_token_stream();
        if wrapped(result, "Option").is_none() {
            // The closure keeps the meaning of a `return`.
            error = quote!(Some(()).map(|()| #error));
            let optional = pointing_at(&*result, quote!(Option));
            **result = parse_quote!(#optional<#result>);
        }
        *body = TokenGroup::new(Delimiter::Brace, quote!(#condition #error));
        signature.inputs = signature.inputs.first().cloned().into_iter().collect();
        let (collection, span) = (&list.tokens, list.delimiter.span().join());
        let contributes = quote_spanned!(span=> #[contributes(#collection)]);
        attributes.extend::<[Attribute; 2]>([
            parse_quote!(#contributes),
            parse_quote!(#[allow(unused_braces)]),
        ]);
        Ok(())
    }
}

/// Whether `owner` is the group, one of its members, or a variant of one.
fn lists<Role>(group: &Group<Role>, owner: &str) -> bool {
    let node_type = owner.split("::").next().unwrap_or(owner);
    let mut members = group.members.iter().map(|member| path_name(&member.owner));
    group.name == owner || members.any(|member| member == owner || member == node_type)
}
