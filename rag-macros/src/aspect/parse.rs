//! From the surface to the model, with the checks that need no other aspect.

use std::collections::HashMap;

use syn::visit::Visit;
use syn::{Attribute, FnArg, Ident, ReturnType, Type};

use super::marker::Markers;
use super::model::{Aspect, AttributeKind, Caching, Declaration, Function, Parameter, Role};
use crate::grammar::model::{Grammar, Shape};
use crate::grammar::owner::{Group, Level, Owner, find_owner};
use crate::support::errors::Errors;
use crate::support::handle_methods::is_handle_method;
use crate::support::lints::{is_lint, repeatable};
use crate::support::reading::bare;
use crate::support::tokens::{plain_name, take_marker};
use crate::surface::markers::{GENERATED, OF_RULE, is_marker};
use crate::surface::{Block, Method, Surface};

impl Aspect {
    /// `groups` are the surface's, and `foreign_groups` those of other aspects.
    pub fn parse(
        name: Ident,
        surface: &Surface,
        grammar: &Grammar,
        (groups, foreign_groups): (Vec<Group>, &[Group]),
        errors: &mut Errors,
    ) -> Aspect {
        let mut owners = grammar.owners();
        // They come in by a glob, so the aspect's own types hide them.
        let is_visible = |group: &&Group| !surface.defines_type(&plain_name(&group.name));
        for group in groups.iter().chain(foreign_groups.iter().filter(is_visible)) {
            if owners.iter().all(|owner| plain_name(&group.name) != owner.name) {
                owners.push(group.owner(None));
            }
        }
        let markers = Markers { grammar, owners: &owners };
        let mut functions = Vec::new();
        let mut faulty = Vec::new();
        let mut rejected = Vec::new();
        let mut numbers = 0..;
        let mut first_blocks = HashMap::new();
        for (position, block) in surface.blocks.iter().enumerate() {
            let owner = errors.keep(find_owner(&owners, &block.owner));
            let position = *first_blocks.entry(owner.map(|it| &it.name)).or_insert(position);
            for (method, number) in block.methods.iter().zip(&mut numbers) {
                let function = owner.and_then(|owner| {
                    errors.keep(function(method, (number, position), block, owner, &markers))
                });
                match function {
                    Some(function) => functions.push(function),
                    None => {
                        faulty.push(plain_name(&method.signature.ident));
                        if method.body.is_none() || method.attributes.iter().any(is_marker) {
                            rejected.push(method.signature.clone());
                        }
                    }
                }
            }
        }
        let view = grammar.view.clone();
        let mut aspect = Aspect { name, view, groups, owners, functions, faulty, rejected };
        aspect.drop_repeated_declarations(errors);
        aspect
    }

    /// One trait cannot hold two methods of one name. Other overlaps are for `language!` to find.
    fn drop_repeated_declarations(&mut self, errors: &mut Errors) {
        let mut declared = std::collections::HashSet::new();
        self.functions.retain(|function| {
            let is_new = function.declaration().is_none()
                || declared.insert((function.owner.name.clone(), function.label()));
            if !is_new {
                errors.add(&function.name, function.declared_twice(&function.owner.name));
            }
            is_new
        });
    }
}

impl Function {
    pub fn declared_twice(&self, earlier_owner: &str) -> String {
        format!(
            "`{}` is declared on `{earlier_owner}` already\nhelp: to give an equation for it, remove the marker here; else choose another name",
            self.name
        )
    }
}

fn function(
    method: &Method,
    (number, position): (usize, usize),
    block: &Block,
    owner: &Owner,
    markers: &Markers<'_>,
) -> syn::Result<Function> {
    let signature = &method.signature;
    let fail = |at: &dyn quote::ToTokens, message: &str| Err(syn::Error::new_spanned(at, message));
    if !signature.generics.params.is_empty() {
        return fail(
            &signature.generics,
            "an attribute cannot be generic\nhelp: write `'_` for the tree's lifetime; handles need none",
        );
    }
    let receiver = match signature.inputs.first() {
        Some(FnArg::Receiver(receiver))
            if receiver.reference.is_none() && receiver.colon_token.is_none() =>
        {
            syn::Receiver { attrs: Vec::new(), ..receiver.clone() }
        }
        Some(other @ FnArg::Receiver(_)) => {
            return fail(other, "handles are `Copy`, and are taken by value\nhelp: write `self`");
        }
        _ => {
            return fail(
                &signature.ident,
                "an attribute belongs to a node\nhelp: add `self` as the first parameter, or move the function out of the `impl`",
            );
        }
    };
    let (found, mut attributes): (Vec<Attribute>, Vec<Attribute>) =
        method.attributes.iter().cloned().partition(is_marker);
    let is_generated = take_marker(&mut attributes, GENERATED);
    let rule = attributes.extract_if(.., |it| it.path().is_ident(OF_RULE)).next();
    let result = &match &signature.output {
        ReturnType::Type(_, result) => (**result).clone(),
        ReturnType::Default if method.withdraws() => syn::parse_quote!(()),
        ReturnType::Default => {
            return fail(
                &signature.ident,
                "an attribute has a value, and no side effects\nhelp: add a return type",
            );
        }
    };
    let role = match &found[..] {
        [_] if method.withdraws() => Role::Withdrawal,
        [] => Role::Equation { children: None, refines: false },
        [marker] => markers.role(marker, result)?,
        [_, second, ..] => {
            return fail(
                second,
                "a function has one marker\nhelp: write a second function for this one",
            );
        }
    };
    let parameters = signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => {
            Some(Parameter { pattern: (*typed.pat).clone(), ty: (*typed.ty).clone() })
        }
        FnArg::Receiver(_) => None,
    });
    let lints =
        block.attributes.iter().filter(|attribute| !attribute.path().is_ident("doc")).cloned();
    // A parameter's name and type are repeated in items that have no such parameter.
    let of_parameters = signature.inputs.iter().flat_map(|input| match input {
        FnArg::Typed(typed) => &typed.attrs,
        FnArg::Receiver(receiver) => &receiver.attrs,
    });
    let lints = lints
        .chain(attributes)
        .chain(of_parameters.filter(|attribute| is_lint(attribute)).cloned());
    let function = Function {
        number,
        block: position,
        owner: owner.clone(),
        owner_path: block.owner.clone(),
        attributes: lints.map(repeatable).collect(),
        name: signature.ident.clone(),
        receiver,
        parameters: parameters.collect(),
        result: result.clone(),
        body: method.body.clone().filter(|_| !method.withdraws()),
        role,
        is_generated,
        rule: rule.map(|marker| marker.parse_args()).transpose()?,
    };
    check_body(&function)?;
    check_translation(&function, markers.grammar)?;
    check_signature(&function)?;
    check_arguments(&function)?;
    check_name(&function, markers.grammar)?;
    Ok(function)
}

/// Only a declaration may lack a body, and a collection's must.
fn check_body(function: &Function) -> syn::Result<()> {
    let message = match (
        function.declaration().map(|declaration| &declaration.kind),
        &function.body,
    ) {
        (None, None) if !matches!(function.role, Role::Withdrawal) => {
            "this function needs a body\nhelp: to declare an attribute, mark it `#[syn]`, `#[inh]` or `#[coll]`"
        }
        (Some(AttributeKind::Collection { .. }), Some(_)) => {
            "a collection has no equation\nhelp: end it with `;`, and add to it with `#[contributes(…)]`"
        }
        _ => return Ok(()),
    };
    Err(syn::Error::new_spanned(&function.name, message))
}

/// What a kind forwards to, or is always rewritten to, is another kind of its enum.
fn check_translation(function: &Function, grammar: &Grammar) -> syn::Result<()> {
    let Function { owner, result, .. } = function;
    let whole = grammar.whole(owner.span_of_kinds().start);
    let is_part = |whole: &Owner| owner.is_within(whole) && !whole.is_within(owner);
    let (at, message): (&dyn quote::ToTokens, _) = match (&function.role, function.declaration()) {
        (Role::Rewrite { always_applies: true }, _)
            if owner.level <= Level::Type && !is_part(&grammar.type_owner(whole)) =>
        {
            (
                result,
                "this rule would apply to its own result for ever\nhelp: return an `Option`"
                    .to_owned(),
            )
        }
        (
            _,
            Some(Declaration {
                kind: AttributeKind::Subtree { shape, forwards: true, .. }, ..
            }),
        ) => {
            let name = &grammar.types[whole].name;
            if !is_part(&grammar.type_owner(whole)) {
                (
                    &function.owner_path,
                    format!(
                        "`{}` cannot forward\nhelp: some variants of one enum forward, to its others",
                        owner.name
                    ),
                )
            } else if *shape != Shape::Node(whole) {
                (
                    result,
                    format!("a translation stands for its node\nhelp: return one plain `{name}`"),
                )
            } else {
                return Ok(());
            }
        }
        _ => return Ok(()),
    };
    Err(syn::Error::new_spanned(at, message))
}

/// Whatever the engine calls by itself has no arguments, and a value has a type with a name.
fn check_signature(function: &Function) -> syn::Result<()> {
    let takes_none =
        match (&function.role, function.declaration().map(|declaration| &declaration.kind)) {
            (Role::Rewrite { .. }, _) => Some("a rewrite"),
            (Role::Withdrawal, _) => Some("a withdrawal"),
            _ if function.forwards() => Some("a translation"),
            (Role::Contribution(_), _) => Some("a contribution"),
            (_, Some(AttributeKind::Collection { .. })) => Some("a collection"),
            (_, Some(AttributeKind::Subtree { contributes: true, .. })) => {
                Some("a higher-order attribute that contributes")
            }
            _ => None,
        };
    if let (Some(what), Some(parameter)) = (takes_none, function.parameters.first()) {
        return Err(syn::Error::new_spanned(
            &parameter.pattern,
            format!("{what} takes no arguments"),
        ));
    }
    let may_be_opaque = matches!(function.role, Role::Contribution(_));
    let types = function
        .parameters
        .iter()
        .map(|parameter| &parameter.ty)
        .chain(Some(&function.result).filter(|_| !may_be_opaque));
    match types.into_iter().find(|ty| matches!(ty, Type::ImplTrait(_))) {
        Some(opaque) => Err(syn::Error::new_spanned(
            opaque,
            "all equations of an attribute share one named type\nhelp: collect into a `Vec`, or name the type",
        )),
        None => Ok(()),
    }
}

/// A cache keeps an owned copy of each argument, which it can make of `&T` alone.
fn check_arguments(function: &Function) -> syn::Result<()> {
    struct FirstReference<'a>(Option<&'a syn::TypeReference>);
    impl<'a> Visit<'a> for FirstReference<'a> {
        fn visit_type_reference(&mut self, reference: &'a syn::TypeReference) {
            if reference.lifetime.is_none() {
                self.0.get_or_insert(reference);
            }
        }

        fn visit_type_bare_fn(&mut self, _: &syn::TypeBareFn) {}
    }
    if function.declaration().is_none_or(|declaration| declaration.caching == Caching::Never) {
        return Ok(());
    }
    let mut inner = FirstReference(None);
    for parameter in &function.parameters {
        match bare(&parameter.ty) {
            Type::Reference(outer) if outer.mutability.is_some() => {
                let message = "an attribute has no side effects, so it takes no `&mut`\nhelp: return the new value";
                return Err(syn::Error::new_spanned(outer, message));
            }
            Type::Reference(outer) => inner.visit_type(&outer.elem),
            ty => inner.visit_type(ty),
        }
    }
    inner.0.map_or(Ok(()), |reference| {
        let message = "a cached attribute keeps its arguments, so a reference cannot be inside one\n\
            help: use an owned type here, or mark the attribute `uncached`";
        Err(syn::Error::new_spanned(reference, message))
    })
}

/// A field's accessor would hide the attribute. One of several variants may have both, unless the
/// name is the engine's too: then the receiver would decide which is read.
fn check_name(function: &Function, grammar: &Grammar) -> syn::Result<()> {
    let name = &function.name;
    let owner = &function.owner;
    let is_one_kind = owner.level <= Level::Type && owner.kinds.len() == 1;
    if function.declaration().is_none() || !(is_one_kind || is_handle_method(name)) {
        return Ok(());
    }
    owner.kinds.iter().find(|&&kind| grammar.has_accessor(kind, name)).map_or(Ok(()), |&kind| {
        let message = format!(
            "`{}` has a field `{name}`, which would hide this attribute\nhelp: choose another name",
            grammar.kind(kind).name
        );
        Err(syn::Error::new_spanned(name, message))
    })
}
