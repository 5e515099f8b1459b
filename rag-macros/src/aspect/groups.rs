//! Emits an aspect's groups, and checks those that it takes from others.
//!
//! The macros find a group by its name, and link equations by the numbers of its kinds. So rustc
//! must confirm that the type of that name has those kinds.

use proc_macro2::TokenStream;
use quote::quote;

use super::model::{Aspect, AttributeKind, Contribution, Declaration, Function, Role};
use crate::grammar::handles::Emitter;
use crate::grammar::owner::Owner;
use crate::support::lints::Allowed;

pub fn emit(emitter: &Emitter<'_>, aspect: &Aspect) -> TokenStream {
    let own = aspect.groups.iter().map(|group| emitter.aspect_group(group, &aspect.owners));
    let named = aspect.foreign_groups_named();
    let is_widened =
        |foreign: &Owner| aspect.groups.iter().any(|own| foreign.is_within(&own.owner(None)));
    let checks = aspect.foreign_groups().filter_map(|group| {
        let user = named.iter().find(|(other, _)| other.name == group.name);
        let at = user
            .map(|(_, function)| &function.name)
            .or(is_widened(group).then_some(&aspect.name))?;
        Some(emitter.same_group(&emitter.path(group), group, at))
    });
    let aliases = named.iter().map(|(group, _)| {
        let alias = aspect.group_alias(group);
        let handle = emitter.handle(group);
        quote! {
            #[doc(hidden)]
            #[allow(dead_code, non_camel_case_types, private_interfaces)]
            pub type #alias<'t> = #handle;
        }
    });
    let foreign = Allowed::by([]).and_deprecated().on_each(quote!(#(#checks)* #(#aliases)*));
    quote!(#(#own)* #foreign)
}

impl Aspect {
    /// Each group of another aspect that a function stands on or aims at, with the first that does.
    pub fn foreign_groups_named(&self) -> Vec<(&Owner, &Function)> {
        let first_user = |group: &Owner| {
            let names_it = |function: &&Function| {
                function.owner.name == group.name
                    || aim(function).is_some_and(|owner| owner.name == group.name)
            };
            self.functions.iter().find(names_it)
        };
        self.foreign_groups().filter_map(|group| Some((group, first_user(group)?))).collect()
    }

    fn foreign_groups(&self) -> impl Iterator<Item = &Owner> {
        self.owners.iter().filter(|owner| {
            owner.aspect_group().is_some_and(|name| self.groups.iter().all(|own| own.name != *name))
        })
    }
}

/// The owner that the function's marker names.
fn aim(function: &Function) -> Option<&Owner> {
    match (&function.role, function.declaration()) {
        (Role::Contribution(Contribution { on, .. }), _) => on.as_ref(),
        (_, Some(Declaration { kind: AttributeKind::Collection { root, .. }, .. })) => {
            root.as_ref()
        }
        _ => None,
    }
}
