//! Which options of the scope markers need which others.

use proc_macro2::Span;
use syn::spanned::Spanned;

use super::model::{Binder, Group, NameSpace, Scope, Use};
use crate::support::errors::Errors;

/// An option as the manual spells it, and where it stands.
type Given = (&'static str, Span);

pub fn name_space(space: &NameSpace, errors: &mut Errors) {
    let name = &space.binders.name;
    if space.is_open && space.policy.is_some() {
        errors.add(
            name,
            "an open name space cannot have a policy\nhelp: remove `open`, or the policy",
        );
    }
    need_policy(space, space.access.iter().map(|test| ("access", test.body.span())), errors);
    binders(space, &space.binders, errors);
    space.uses.iter().for_each(|group| uses(space, group, errors));
    space.scopes.iter().for_each(|group| scopes(space, group, errors));
}

pub fn binders(space: &NameSpace, group: &Group<Binder>, errors: &mut Errors) {
    for Binder { alias, home, .. } in group.members.iter().map(|member| &member.role) {
        need_policy(space, alias.iter().map(|it| ("alias", it.span())), errors);
        need_closed(space, home.iter().map(|it| ("#[within]", it.span())), errors);
        if let Some(alias) =
            alias.as_ref().filter(|_| space.policy.is_some() && space.uses.is_none())
        {
            errors.add(alias, "an alias stands for a use, and this name space has none\nhelp: list them in an enum marked `#[uses]`");
        }
        if let Some(home) = home.as_ref().filter(|_| !space.is_open && !space.gathers()) {
            errors.add(home, "no scope binds the binders below it\nhelp: write `#[binds(body..)]` on the scopes that this may give");
        }
    }
}

pub fn uses(space: &NameSpace, group: &Group<Use>, errors: &mut Errors) {
    let reports = group.members.iter().flat_map(|member| &member.report).chain(&group.report);
    for report in reports {
        need_policy(space, report.ambiguous.iter().map(|it| ("ambiguous", it.span())), errors);
        need_policy(space, report.private.iter().map(|it| ("private", it.span())), errors);
    }
    for Use { within, outside, .. } in group.members.iter().map(|member| &member.role) {
        let outside = outside.iter().map(|it| ("outside", it.span()));
        match within {
            Some(_) => need_policy(space, outside, errors),
            None => need_closed(space, outside, errors),
        }
    }
}

pub fn scopes(space: &NameSpace, group: &Group<Scope>, errors: &mut Errors) {
    for scope in group.members.iter().map(|member| &member.role) {
        let options = scope.inherits.iter().flat_map(|it| &it.option);
        need_policy(space, options.map(|it| ("an option of `#[inherits]`", it.span())), errors);
        let further = scope.inherits.iter().skip(1);
        need_policy(space, further.map(|it| ("a second `#[inherits]`", it.scopes.span())), errors);
        need_closed(space, scope.deep.iter().map(|it| ("..", it.span())), errors);
        need_closed(space, scope.nested.iter().map(|it| ("nested", it.body.span())), errors);
        need_closed(space, scope.detour.iter().map(|it| ("outside", it.1.span())), errors);
    }
}

fn need_policy(space: &NameSpace, given: impl Iterator<Item = Given>, errors: &mut Errors) {
    let help = "add `unique`, `overloaded` or `merged` to its `#[binders(…)]`";
    for (option, at) in given.filter(|_| space.policy.is_none()) {
        let message = format!("{} needs a name space with a policy\nhelp: {help}", quoted(option));
        errors.add(syn::Ident::new("option", at), message);
    }
}

fn need_closed(space: &NameSpace, given: impl Iterator<Item = Given>, errors: &mut Errors) {
    for (option, at) in given.filter(|_| space.is_open) {
        let message = format!(
            "an open name space cannot have {} here\nhelp: remove it, or `open`",
            quoted(option)
        );
        errors.add(syn::Ident::new("option", at), message);
    }
}

fn quoted(option: &str) -> String {
    if option.contains('`') { option.to_owned() } else { format!("`{option}`") }
}
