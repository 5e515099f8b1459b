//! Reads the marked enums, and leaves them behind as ordinary groups.

use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Expr, Ident, ItemEnum, Token, Type, Variant, parse_quote};

use super::checks;
use super::model::{Binder, Group, Member, NameSpace, Naming, Policy, Report, Scope, Use};
use super::options::{self, end_of_argument, names, test, value, with_option};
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
    spaces.iter().for_each(|space| checks::name_space(space, errors));
    // These mistakes are reported, and the attributes of a policy would add to them.
    spaces
        .iter_mut()
        .filter(|space| space.scopes.is_none() || space.is_open)
        .for_each(|space| space.policy = None);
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
    let usage = format!(
        "expected a collection and an error\nhelp: write `#[{name}(errors, Error::new(self))]`"
    );
    let known: &[&str] =
        if *name == "undefined" { &["item", "ambiguous", "private"] } else { &["item"] };
    let arguments = |input: ParseStream<'_>| {
        let head = || {
            let collection = input.parse()?;
            input.parse::<Token![,]>()?;
            let error = input.parse()?;
            end_of_argument(input)?;
            Ok(Report { collection, error, item: None, ambiguous: None, private: None })
        };
        let mut report =
            head().map_err(|_: syn::Error| syn::Error::new_spanned(&marker, &usage))?;
        options::options(input, known, |option| {
            match plain_name(option).as_str() {
                "item" => report.item = Some(value(input)?),
                "ambiguous" => report.ambiguous = Some(value(input)?),
                _ => report.private = Some(value(input)?),
            }
            Ok(())
        })?;
        Ok(report)
    };
    let list = marker.meta.require_list().map_err(|_| syn::Error::new_spanned(&marker, &usage));
    errors.keep(list.and_then(|list| list.parse_args_with(arguments)))
}

/// `name: Symbol`, and then options such as `prefix = label`.
fn name_space(
    aspect: &Ident,
    marker: &Attribute,
    binders: Group<Binder>,
) -> syn::Result<NameSpace> {
    let usage = "expected the field that holds the name, with its type\nhelp: write `#[binders(name: String)]`, or `#[binders(name: String, prefix = label)]` for a further name space";
    let misused = |_: syn::Error| syn::Error::new_spanned(marker, usage);
    let arguments = |input: ParseStream<'_>| {
        let (accessor, name_type) = name_field(input).map_err(misused)?;
        let mut space = NameSpace {
            aspect: aspect.clone(),
            prefix: None,
            accessor,
            name_type,
            is_open: false,
            policy: None,
            access: None,
            binders,
            uses: None,
            scopes: None,
        };
        let known = ["prefix", "open", "unique", "overloaded", "merged", "access"];
        options::options(input, &known, |option| name_space_option(&mut space, option, input))?;
        Ok(space)
    };
    marker.meta.require_list().map_err(misused)?.parse_args_with(arguments)
}

/// `name: String`, with the type as a lookup takes it.
fn name_field(input: ParseStream<'_>) -> syn::Result<(Ident, Type)> {
    let accessor = input.parse()?;
    input.parse::<Token![:]>()?;
    let name_type: Type = input.parse()?;
    end_of_argument(input)?;
    let is_string = matches!(bare(&name_type), Type::Path(ty) if ty.path.is_ident("String"));
    Ok((accessor, if is_string { parse_quote!(&str) } else { name_type }))
}

fn name_space_option(
    space: &mut NameSpace,
    option: &Ident,
    input: ParseStream<'_>,
) -> syn::Result<()> {
    match plain_name(option).as_str() {
        "prefix" => {
            input.parse::<Token![=]>()?;
            space.prefix = Some(input.call(Ident::parse_any)?);
        }
        "open" => space.is_open = true,
        "access" => space.access = Some(test(input, "from")?),
        _ if space.policy.is_some() => {
            return Err(syn::Error::new_spanned(
                option,
                "a name space has one policy: `unique`, `overloaded` or `merged`",
            ));
        }
        "unique" => space.policy = Some(Policy::Unique),
        "merged" => space.policy = Some(Policy::Merged),
        _ => {
            let clash = input.peek(Token![=]).then(|| test(input, "other")).transpose()?;
            space.policy = Some(Policy::Overloaded(clash.map(Box::new)));
        }
    }
    Ok(())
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
    let is_recursive = flag(variant, "recursive", errors);
    let is_hoisted = flag(variant, "hoisted", errors);
    let (name, alias) = argument_with_option(variant, "named", "alias", errors);
    let naming = Naming { name, condition: argument(variant, "when", errors) };
    Binder { naming, is_recursive, is_hoisted, alias, home: argument(variant, "within", errors) }
}

pub(super) fn name_use(variant: &mut Variant, errors: &mut Errors) -> Use {
    let name = argument(variant, "named", errors);
    let naming = Naming { name, condition: argument(variant, "when", errors) };
    let (within, outside) = argument_with_option(variant, "within", "outside", errors);
    Use { naming, within, outside }
}

fn argument_with_option(
    variant: &mut Variant,
    marker: &str,
    option: &str,
    errors: &mut Errors,
) -> (Option<Expr>, Option<Expr>) {
    let marker = take(&mut variant.attrs, marker, errors);
    let read = |marker: Attribute| {
        marker.parse_args_with(|input: ParseStream<'_>| with_option(input, option))
    };
    marker.and_then(|marker| errors.keep(read(marker))).unwrap_or_default()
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
    let inherits: Vec<_> =
        variant.attrs.extract_if(.., |it| it.path().is_ident("inherits")).collect();
    let has_inherits = !inherits.is_empty();
    let inherits = inherits.iter().map(|marker| marker.parse_args_with(options::inheritance));
    let mut scope = Scope {
        inherits: inherits.filter_map(|it| errors.keep(it)).collect(),
        last_wins: flag(variant, "last_wins", errors),
        ..Scope::default()
    };
    let barrier = take(&mut variant.attrs, "barrier", errors);
    match &barrier {
        Some(Attribute { meta: syn::Meta::Path(_), .. }) => scope.is_barrier = true,
        Some(marker) => scope.detour = errors.keep(marker.parse_args_with(options::detour)),
        None => {}
    }
    let extends = take(&mut variant.attrs, "extends", errors);
    let has_purpose = has_inherits || barrier.is_some() || extends.is_some();
    (scope.extended, scope.extended_over) =
        extends.and_then(|marker| errors.keep(extension(&marker))).unwrap_or_default();
    let order = take(&mut variant.attrs, "in_order", errors);
    let Some(marker) = take(&mut variant.attrs, "binds", errors) else {
        if !has_purpose || scope.last_wins || order.is_some() {
            errors.add(&variant.ident, format!("a scope says what it binds\nhelp: mark it `#[binds(params in body)]`, naming children of `{}`", variant.ident));
        }
        return scope;
    };
    let binds = marker.parse_args_with(|input: ParseStream<'_>| options::binds(input, &mut scope));
    if errors.keep(binds).is_none() {
        return scope;
    }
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
    let (scopes, over) = marker.parse_args_with(options::extends)?;
    if over.is_empty() || scopes.iter().any(|scope| scope == "self" || over.contains(scope)) {
        let usage = "expected a child that is a scope, and other children that see its names\nhelp: write `#[extends(body in condition)]`";
        return Err(syn::Error::new_spanned(marker, usage));
    }
    Ok((scopes, over))
}
