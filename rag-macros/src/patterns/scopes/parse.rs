//! Reads the marked enums, and leaves them behind as ordinary groups.

use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, ItemEnum, Token, Type, Variant, parse_quote};

use super::model::{Binder, Group, Member, NameSpace, Naming, Report, Scope, Use};
use crate::grammar::owner::member_path;
use crate::patterns::take;
use crate::support::cfg::is_off;
use crate::support::errors::{Errors, nearest, suggestion};
use crate::support::lints::is_lint;
use crate::support::reading::bare;
use crate::support::tokens::{path_name, plain_name};
use crate::surface::Surface;
use crate::surface::markers::{
    BINDER_MARKERS, GROUP_MARKERS, SCOPE_MARKERS, USE_MARKERS, is_group_marker,
};

mod word {
    syn::custom_keyword!(prefix);
    syn::custom_keyword!(open);
}

const REPORT_MARKERS: [&str; 2] = ["undefined", "duplicate"];

pub fn name_spaces(aspect: &Ident, surface: &mut Surface, errors: &mut Errors) -> Vec<NameSpace> {
    for item in &mut surface.groups {
        for marker in item.attrs.iter_mut().filter(|attribute| is_group_marker(attribute)) {
            mend_spelling(marker, &GROUP_MARKERS, errors);
        }
        let is_report =
            |marker: &&mut Attribute| nearest(&path_name(marker.path()), REPORT_MARKERS).is_some();
        for marker in item.attrs.iter_mut().filter(is_report) {
            mend_spelling(marker, &REPORT_MARKERS, errors);
        }
        if !item.attrs.iter().any(|attribute| attribute.path().is_ident("group")) {
            item.attrs.push(parse_quote!(#[group]));
        }
    }
    let mut spaces = Vec::<NameSpace>::new();
    let mut faulty = Vec::new();
    for item in &mut surface.groups {
        if is_extension(item, "binders", &[]) {
            continue;
        }
        let Some(marker) = take(&mut item.attrs, "binders", errors) else { continue };
        let binders = group(item, &BINDER_MARKERS, binder, errors);
        let space = name_space(aspect, &marker, binders).and_then(|space| distinct(space, &spaces));
        match errors.keep(space) {
            Some(space) => spaces.push(space),
            None => faulty.push(item.ident.clone()),
        }
    }
    let own = spaces.iter().map(|space| &space.binders.name).chain(&faulty);
    let own: Vec<String> = own.map(plain_name).collect();
    for item in &mut surface.groups {
        if GROUP_MARKERS.iter().any(|marker| is_extension(item, marker, &own)) {
            continue;
        }
        if let Some(marker) = take(&mut item.attrs, "uses", errors) {
            let uses = group(item, &USE_MARKERS, name_use, errors);
            if let Some(space) = named_space(&marker, &mut spaces, &faulty, errors) {
                fill(&mut space.uses, uses, &marker, errors);
            }
        }
        if let Some(marker) = take(&mut item.attrs, "scopes", errors) {
            let scopes = group(item, &SCOPE_MARKERS, scope, errors);
            if let Some(space) = named_space(&marker, &mut spaces, &faulty, errors) {
                fill(&mut space.scopes, scopes, &marker, errors);
            }
        }
        reject_stray_reports(item, errors);
    }
    let is_first_mistake = errors.is_empty();
    for space in spaces.iter().filter(|space| is_first_mistake && space.scopes.is_none()) {
        let name = &space.binders.name;
        errors.add(name, format!("no scope binds `{name}`\nhelp: list the nodes that do in an enum of this aspect, marked `#[scopes({name})]`"));
    }
    spaces
}

/// Whether the marker names an enum of binders that is none of the aspect's `own`, nor near one.
fn is_extension(item: &ItemEnum, marker: &str, own: &[String]) -> bool {
    let markers = item.attrs.iter().filter(|attribute| attribute.path().is_ident(marker));
    let mut names = markers.filter_map(|marker| marker.parse_args().ok()).map(|it| plain_name(&it));
    names.any(|name| name.starts_with(char::is_uppercase) && nearest(&name, own).is_none())
}

pub(super) fn reject_stray_reports(item: &mut ItemEnum, errors: &mut Errors) {
    for (name, home) in REPORT_MARKERS.into_iter().zip(["uses", "binders"]) {
        if let Some(marker) = take(&mut item.attrs, name, errors) {
            let help = format!("move it to the enum marked `#[{home}]`");
            errors.add(marker.path(), format!("`#[{name}]` is about {home}\nhelp: {help}"));
        }
    }
}

/// Reports a misspelt marker, and goes on as if it were right.
fn mend_spelling(marker: &mut Attribute, known: &[&str], errors: &mut Errors) {
    let name = path_name(marker.path());
    if known.contains(&name.as_str()) {
        return;
    }
    let help = suggestion(&name, known, "markers here");
    errors.add(marker.path(), format!("there is no marker `{name}` here\nhelp: {help}"));
    if let (Some(meant), syn::Meta::List(syn::MetaList { path, .. }) | syn::Meta::Path(path)) =
        (nearest(&name, known), &mut marker.meta)
    {
        *path = Ident::new(meant, path.segments[0].ident.span()).into();
    }
}

pub(super) fn group<Role>(
    item: &mut ItemEnum,
    markers: &[&str],
    role: fn(&mut Variant, &mut Errors) -> Role,
    errors: &mut Errors,
) -> Group<Role> {
    let mut members = Vec::new();
    for variant in item.variants.iter_mut().filter(|variant| !is_off(&variant.attrs)) {
        let is_ordinary = |attribute: &Attribute| {
            let others = ["doc", "deprecated", "cfg_attr"];
            is_lint(attribute) || others.iter().any(|name| attribute.path().is_ident(name))
        };
        for marker in variant.attrs.iter_mut().filter(|attribute| !is_ordinary(attribute)) {
            mend_spelling(marker, markers, errors);
        }
        let role = role(variant, errors);
        let report = report(&mut variant.attrs, markers, errors);
        variant.attrs.retain(is_ordinary);
        // A malformed member is reported with the group.
        if let Ok(owner) = member_path(variant) {
            members.push(Member { variant: variant.ident.clone(), owner, role, report });
        }
    }
    Group { name: item.ident.clone(), members, report: report(&mut item.attrs, markers, errors) }
}

/// `errors, Error::new(self)`, perhaps with `item = Error`, in whichever of `markers` is a report.
fn report(
    attributes: &mut Vec<Attribute>,
    markers: &[&str],
    errors: &mut Errors,
) -> Option<Report> {
    let name = markers.iter().find(|name| REPORT_MARKERS.contains(name))?;
    let marker = take(attributes, name, errors)?;
    let arguments = |input: ParseStream<'_>| {
        let collection = input.parse()?;
        let _ = input.parse::<Token![,]>()?;
        let error = input.parse()?;
        Ok(Report { collection, error, item: last_option(input, "item")? })
    };
    let usage = format!(
        "expected a collection and an error\nhelp: write `#[{name}(errors, Error::new(self))]`"
    );
    errors
        .keep(marker.parse_args_with(arguments).map_err(|_| syn::Error::new_spanned(marker, usage)))
}

/// `, name = value`, or nothing.
fn last_option<T: syn::parse::Parse>(input: ParseStream<'_>, name: &str) -> syn::Result<Option<T>> {
    if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
        return Ok(None);
    }
    if input.parse::<Ident>()? != name {
        return Err(input.error("unknown option"));
    }
    let _ = input.parse::<Token![=]>()?;
    let value = input.parse()?;
    input.parse::<Option<Token![,]>>().map(|_| Some(value))
}

/// `name: Symbol`, or `name: String, prefix = label`, perhaps with `open` at the end.
fn name_space(
    aspect: &Ident,
    marker: &Attribute,
    binders: Group<Binder>,
) -> syn::Result<NameSpace> {
    let arguments = |input: ParseStream<'_>| {
        let accessor: Ident = input.parse()?;
        input.parse::<Token![:]>()?;
        let name_type: Type = input.parse()?;
        let mut prefix = None;
        if input.peek3(Token![=]) {
            let (_, _, _, name): (Token![,], word::prefix, Token![=], _) =
                (input.parse()?, input.parse()?, input.parse()?, input.parse()?);
            prefix = Some(name);
        }
        let is_open = input.parse::<Option<Token![,]>>()?.is_some()
            && input.parse::<Option<word::open>>()?.is_some();
        input.parse::<Option<Token![,]>>().map(|_| (accessor, name_type, prefix, is_open))
    };
    let usage = "expected the field that holds the name, with its type\nhelp: write `#[binders(name: String)]`, or `#[binders(name: String, prefix = label)]` for a further name space";
    let (accessor, mut name_type, prefix, is_open) =
        marker.parse_args_with(arguments).map_err(|_| syn::Error::new_spanned(marker, usage))?;
    if matches!(bare(&name_type), Type::Path(ty) if ty.path.is_ident("String")) {
        name_type = parse_quote!(&str);
    }
    let aspect = aspect.clone();
    Ok(NameSpace {
        aspect,
        prefix,
        accessor,
        name_type,
        is_open,
        binders,
        uses: None,
        scopes: None,
    })
}

fn distinct(space: NameSpace, earlier: &[NameSpace]) -> syn::Result<NameSpace> {
    let Some(rival) = earlier.iter().find(|other| other.prefix == space.prefix) else {
        return Ok(space);
    };
    let name = &space.binders.name;
    let rival = &rival.binders.name;
    let prefix = plain_name(name).to_lowercase();
    let message = format!(
        "the attributes of `{name}` and of `{rival}` would have the same names\nhelp: give this name space a prefix of its own: `#[binders(…, prefix = {prefix})]`"
    );
    Err(syn::Error::new_spanned(name, message))
}

fn named_space<'a>(
    marker: &Attribute,
    spaces: &'a mut [NameSpace],
    faulty: &[Ident],
    errors: &mut Errors,
) -> Option<&'a mut NameSpace> {
    let usage = format!("name the enum of binders: `#[{}(Decl)]`", path_name(marker.path()));
    let name: Ident =
        errors.keep(marker.parse_args().map_err(|_| syn::Error::new_spanned(marker, usage)))?;
    let known: Vec<String> = spaces.iter().map(|space| plain_name(&space.binders.name)).collect();
    let found = spaces.iter_mut().find(|space| space.binders.name == name);
    if found.is_none() && !faulty.contains(&name) {
        let help = suggestion(&plain_name(&name), &known, "enums of binders");
        let message = format!("this aspect has no enum `{name}` marked `#[binders]`\nhelp: {help}");
        errors.add(&name, message);
    }
    found
}

fn fill<Role>(
    place: &mut Option<Group<Role>>,
    group: Group<Role>,
    marker: &Attribute,
    errors: &mut Errors,
) {
    let Some(Group { name, .. }) = place else { return *place = Some(group) };
    let what = path_name(marker.path());
    let message = format!(
        "`{name}` lists the {what} of this name space already\nhelp: add these members to it"
    );
    errors.add(marker, message);
}

pub(super) fn binder(variant: &mut Variant, errors: &mut Errors) -> Binder {
    Binder {
        is_recursive: flag(variant, "recursive", errors),
        is_hoisted: flag(variant, "hoisted", errors),
        naming: naming(variant, errors),
    }
}

pub(super) fn name_use(variant: &mut Variant, errors: &mut Errors) -> Use {
    Use { naming: naming(variant, errors), within: argument(variant, "within", errors) }
}

fn naming(variant: &mut Variant, errors: &mut Errors) -> Naming {
    Naming {
        name: argument(variant, "named", errors),
        condition: argument(variant, "when", errors),
    }
}

fn flag(variant: &mut Variant, marker: &str, errors: &mut Errors) -> bool {
    let marker = take(&mut variant.attrs, marker, errors);
    marker.is_some_and(|marker| errors.keep(marker.meta.require_path_only()).is_some())
}

fn argument<T: syn::parse::Parse>(
    variant: &mut Variant,
    marker: &str,
    errors: &mut Errors,
) -> Option<T> {
    let marker = take(&mut variant.attrs, marker, errors)?;
    errors.keep(marker.parse_args())
}

pub(super) fn scope(variant: &mut Variant, errors: &mut Errors) -> Scope {
    let mut scope = Scope {
        inherits: argument(variant, "inherits", errors),
        last_wins: flag(variant, "last_wins", errors),
        is_barrier: flag(variant, "barrier", errors),
        ..Scope::default()
    };
    let extends = take(&mut variant.attrs, "extends", errors);
    let has_purpose = scope.inherits.is_some() || scope.is_barrier || extends.is_some();
    (scope.extended, scope.extended_over) =
        extends.and_then(|marker| errors.keep(extension(&marker))).unwrap_or_default();
    let order = take(&mut variant.attrs, "in_order", errors);
    let Some(marker) = take(&mut variant.attrs, "binds", errors) else {
        if !has_purpose || scope.last_wins || order.is_some() {
            errors.add(&variant.ident, format!("a scope says what it binds\nhelp: mark it `#[binds(params in body)]`, naming children of `{}`", variant.ident));
        }
        return scope;
    };
    let Some(binds) = errors.keep(marker.parse_args_with(binds)) else { return scope };
    (scope.sources, scope.over) = binds;
    // Being first, it is no duplicate, for which it would look in the scope around it.
    scope.sources.sort_by_key(|source| source != "self");
    let lists = order.and_then(|marker| errors.keep(marker.parse_args_with(names)));
    for list in lists.into_iter().flatten() {
        if list != "self" && scope.sources.contains(&list) {
            scope.ordered.push(list);
        } else {
            errors.add(&list, format!("`{list}` is no list that this scope takes declarations from\nhelp: `#[in_order]` names lists that stand in `#[binds]`, before any `in`"));
        }
    }
    scope
}

/// `body in condition`.
fn extension(marker: &Attribute) -> syn::Result<(Vec<Ident>, Vec<Ident>)> {
    let (scopes, over) = marker.parse_args_with(binds)?;
    if over.is_empty() || scopes.iter().any(|scope| scope == "self" || over.contains(scope)) {
        let usage = "expected a child that is a scope, and other children that see its names\nhelp: write `#[extends(body in condition)]`";
        return Err(syn::Error::new_spanned(marker, usage));
    }
    Ok((scopes, over))
}

/// `globals`, or `params, locals in body`.
fn binds(input: ParseStream<'_>) -> syn::Result<(Vec<Ident>, Vec<Ident>)> {
    let sources = names(input)?;
    let over = match input.parse::<Option<Token![in]>>()? {
        Some(_) => names(input)?,
        None => Vec::new(),
    };
    if input.is_empty() { Ok((sources, over)) } else { Err(input.error("expected `,` or `in`")) }
}

fn names(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    let mut names = Vec::new();
    loop {
        if !input.peek(Ident) && !input.peek(Token![self]) {
            return Err(input.error("expected the name of a child"));
        }
        let name = input.call(Ident::parse_any)?;
        if names.contains(&name) {
            return Err(syn::Error::new_spanned(&name, format!("`{name}` is named twice")));
        }
        names.push(name);
        if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
            return Ok(names);
        }
    }
}
