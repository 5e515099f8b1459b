//! What an open name space offers, and the enums by which a later aspect adds to it.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, Item, ItemEnum, Token, parse_quote};

use super::checks;
use super::model::{Group, NameSpace};
use super::parse::{binder, group, name_use, reject_stray_reports, scope};
use super::reports::{DUPLICATE, Reporter, UNDEFINED};
use super::writer::Writer;
use crate::grammar::owner::{EXTENDED_GROUP, OPEN_GROUP};
use crate::patterns::{Earlier, block, offered, take};
use crate::support::description::{Heard, all, flag};
use crate::support::errors::{Errors, suggestion};
use crate::support::tokens::{plain_name, respan};
use crate::surface::markers::{BINDER_MARKERS, GROUP_MARKERS, SCOPE_MARKERS, USE_MARKERS};
use crate::surface::{Block, Surface};

const OFFER: &str = "name_space";

/// An open name space without its members.
struct Offer {
    space: NameSpace,
    /// Whether its enums of binders and of uses have a report, which holds for later members too.
    reports_duplicate: bool,
    reports_undefined: bool,
}

/// Opens the groups of an open name space, and describes it.
pub(super) fn offer(space: &NameSpace, surface: &mut Surface) -> Option<TokenStream> {
    let NameSpace { prefix, accessor, name_type, binders, uses, scopes, .. } = space;
    let decl = &binders.name;
    let scope = &scopes.as_ref().filter(|_| space.is_open)?.name;
    let used = uses.as_ref().map(|uses| &uses.name);
    let open = format_ident!("{OPEN_GROUP}");
    for item in &mut surface.groups {
        if [Some(decl), Some(scope), used].contains(&Some(&item.ident)) {
            item.attrs.push(parse_quote!(#[#open]));
        }
    }
    let alias = name_alias(decl);
    let name = space.borrowed_name().unwrap_or(name_type);
    surface.others.push(Item::Verbatim(quote! {
        #[doc(hidden)]
        #[allow(dead_code, private_interfaces)]
        pub type #alias = #name;
    }));
    let marker = format_ident!("{OFFER}");
    let is_borrowed = space.borrowed_name().is_some();
    let reports = [binders.report.is_some(), uses.as_ref().is_some_and(|it| it.report.is_some())];
    Some(quote!(#[#marker(#decl #scope #accessor [#used] [#prefix] #is_borrowed #(#reports)*)]))
}

/// For the type of names, whose own name may mean nothing in another module.
fn name_alias(binders: &Ident) -> Ident {
    format_ident!("__NameOf{}", binders)
}

impl Offer {
    /// With all its tokens at `place`.
    fn read(marker: &Attribute, home: &Heard, place: Span) -> syn::Result<Offer> {
        fn optional(input: ParseStream<'_>) -> syn::Result<Option<Ident>> {
            let content;
            syn::bracketed!(content in input);
            Ok(all(&content)?.pop())
        }
        fn empty<Role>(name: Ident) -> Group<Role> {
            Group { name, members: Vec::new(), report: None }
        }
        let read = |input: ParseStream<'_>| {
            let decl = Ident::parse(input)?;
            let scope = input.parse()?;
            let accessor = input.parse()?;
            let used = optional(input)?;
            let prefix = optional(input)?;
            let borrow = flag(input)?.then(<Token![&]>::default);
            let module = &home.module;
            let alias = name_alias(&decl);
            let space = NameSpace {
                aspect: home.description.name.clone(),
                prefix,
                accessor,
                name_type: parse_quote!(#borrow super::#module::#alias),
                is_open: true,
                policy: None,
                access: None,
                binders: empty(decl),
                uses: used.map(empty),
                scopes: Some(empty(scope)),
            };
            Ok(Offer { space, reports_duplicate: flag(input)?, reports_undefined: flag(input)? })
        };
        syn::parse::Parser::parse2(read, respan(marker.meta.require_list()?.tokens.clone(), place))
    }

    fn named(name: &Ident, others: &[Heard]) -> syn::Result<Offer> {
        let mut known = Vec::new();
        for home in others {
            for marker in offered(&home.description, OFFER) {
                let offer = Offer::read(&marker, home, name.span())?;
                if offer.space.binders.name == *name {
                    return Ok(offer);
                }
                known.push(plain_name(&offer.space.binders.name));
            }
        }
        let help = match known.is_empty() {
            true => "a name space starts with `#[binders(name: String)]`, and only an open one can be added to".to_owned(),
            false => suggestion(&plain_name(name), &known, "open name spaces"),
        };
        Err(syn::Error::new_spanned(
            name,
            format!(
                "`{name}` is no enum of this aspect marked `#[binders]`, nor one of an aspect that it reads marked `#[binders(…, open)]`\nhelp: {help}"
            ),
        ))
    }
}

/// Turns the enums that are still marked into groups that extend those of an open name space.
pub fn extend(surface: &mut Surface, Earlier { others, .. }: Earlier<'_>, errors: &mut Errors) {
    let mut blocks = Vec::new();
    for item in &mut surface.groups {
        for role in GROUP_MARKERS {
            let Some(marker) = take(&mut item.attrs, role, errors) else { continue };
            let offer = marker.parse_args().and_then(|name| Offer::named(&name, others));
            match errors.keep(offer) {
                Some(offer) => {
                    blocks.extend(members(item, role, &offer, (&surface.blocks, others), errors))
                }
                None => item.attrs.retain(|it| {
                    !it.path().is_ident("undefined") && !it.path().is_ident("duplicate")
                }),
            }
        }
        reject_stray_reports(item, errors);
    }
    // First, so that a clash with one of the user's own functions is reported at that function.
    surface.blocks.splice(..0, blocks);
}

fn members(
    item: &mut ItemEnum,
    role: &str,
    offer: &Offer,
    (written, others): (&[Block], &[Heard]),
    errors: &mut Errors,
) -> Vec<Block> {
    let space = &offer.space;
    let extends = format_ident!("{EXTENDED_GROUP}");
    let writer = Writer::new(space);
    let mut blocks = Vec::new();
    let mut reporter = Reporter { space, written, others, errors, blocks: Vec::new() };
    let open = match (role, &space.uses, &space.scopes) {
        ("binders", ..) => {
            let binders = group(item, &BINDER_MARKERS, binder, reporter.errors);
            checks::binders(space, &binders, reporter.errors);
            blocks.extend(binders.members.iter().flat_map(|member| writer.binder(member)));
            blocks.extend(
                withdrawals(space, &binders, DUPLICATE).filter(|_| offer.reports_duplicate),
            );
            reporter.duplicate(&binders);
            &space.binders.name
        }
        ("uses", Some(Group { name, .. }), _) => {
            let uses = group(item, &USE_MARKERS, name_use, reporter.errors);
            checks::uses(space, &uses, reporter.errors);
            blocks.extend(uses.members.iter().flat_map(|member| writer.name_use(name, member)));
            blocks.extend(withdrawals(space, &uses, UNDEFINED).filter(|_| offer.reports_undefined));
            reporter.undefined(&uses);
            name
        }
        ("scopes", _, Some(Group { name, .. })) => {
            let scopes = group(item, &SCOPE_MARKERS, scope, reporter.errors);
            checks::scopes(space, &scopes, reporter.errors);
            blocks.extend(scopes.members.iter().map(|member| writer.scope(name, member)));
            name
        }
        _ => {
            let decl = &space.binders.name;
            errors.add(&item.ident, format!("`{decl}` has no enum of {role} to add these to\nhelp: its own aspect must have one"));
            return blocks;
        }
    };
    item.attrs.push(parse_quote!(#[#extends(#open)]));
    blocks.extend(reporter.blocks);
    blocks
}

/// A later report replaces the name space's own.
fn withdrawals<Role>(
    space: &NameSpace,
    group: &Group<Role>,
    report: &str,
) -> impl Iterator<Item = Block> {
    let replaced = group.members.iter().filter(|it| group.report.is_some() || it.report.is_some());
    replaced.map(move |member| {
        let name = space.attribute(report, member.variant.span());
        block(&member.owner, quote!(#[refine] fn #name(self) {}))
    })
}
