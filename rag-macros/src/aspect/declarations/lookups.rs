//! Finds the attributes that only look their first argument up in a table, so that an edit need run
//! them again only for the keys that it has changed.
//!
//! The tokens show no more than the shape. That the table is a map with such keys, rustc confirms.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Block, Expr, Ident, Pat, Stmt};

use super::Attribute;
use crate::aspect::model::{Aspect, AttributeKind, Caching, Function};
use crate::aspect::signature::lasting;
use crate::support::errors::Errors;

impl<'a> Attribute<'a> {
    /// For a table: a function that compares two of its values.
    pub(super) fn changed_keys(&self) -> Option<TokenStream> {
        let aspect = self.signatures.aspect;
        let reads_it = |other: &&Function| {
            table_of(aspect, other).is_some_and(|table| table.number == self.function.number)
        };
        let lookup = self.other(aspect.functions.iter().find(reads_it)?)?;
        let private = self.engine.private();
        let key = lookup.arguments[0].kept()?;
        let table = aspect.value_alias(self.function);
        Some(quote!(|__old, __new| {
            #[allow(unused_imports)]
            use #private::NoMap as _;
            #private::ByKey::<#table<'_>, #key>::changed_keys(__old, __new)
        }))
    }

    /// For a lookup: a function that tells the engine its key.
    pub(super) fn announcement(&self) -> Option<TokenStream> {
        let table = self.other(table_of(self.signatures.aspect, self.function)?)?;
        let private = self.engine.private();
        let key = self.arguments[0].kept()?;
        let name_hash = self.name_hash();
        let name = &table.name;
        let ty = lasting(&table.result);
        Some(quote!(|__node, __key| {
            #[allow(unused_imports)]
            use #private::NoMap as _;
            if #private::ByKey::<#ty, #key>::IS_MAP && __node.has_only_default(#name_hash) {
                #name.announce_key(__node, &__key.0);
            }
        }))
    }

    /// For `by_key`: an error unless the attribute is a lookup.
    pub(super) fn demand_by_key(&self, errors: &mut Errors) -> Option<TokenStream> {
        let option = self.declaration.by_key?;
        let table =
            table_of(self.signatures.aspect, self.function).and_then(|table| self.other(table));
        let key = self.arguments.first().and_then(|first| first.kept());
        let is_cached = self.declaration.caching != Caching::Never;
        let Some((table, key)) = table.zip(key).filter(|_| is_cached) else {
            let message = "`by_key` is for a cached or `cheap` attribute that only looks its first argument up in a table\n\
                help: let its whole body be `self.table().get(&key).copied()`, or `cloned()`, where `table` is a cached attribute that this aspect declares on the same type";
            errors.add(Ident::new("by_key", option), message);
            return None;
        };
        Some(self.engine.demand_about("KeyedTable", &table.result, key))
    }

    fn other(&self, function: &'a Function) -> Option<Attribute<'a>> {
        let other = Attribute::new(self.signatures, function, function.declaration()?);
        // The cell of such a table would not hold its type.
        (!function.parameters.is_empty() || !other.stored().is_id()).then_some(other)
    }
}

/// The attribute of the same nodes in which `lookup` looks its first argument up.
fn table_of<'a>(aspect: &'a Aspect, lookup: &Function) -> Option<&'a Function> {
    let Pat::Ident(key) = &lookup.parameters.first()?.pattern else { return None };
    let body = lookup.body.as_ref().filter(|_| lookup.inlines_default())?;
    let body: Block = syn::parse2(quote!(#body)).ok()?;
    let [Stmt::Expr(body, None)] = &body.stmts[..] else { return None };
    let (table, searched) = table_and_key(body)?;
    let name = attribute_of_self(table).filter(|_| is_variable(searched, &key.ident))?;
    aspect.functions.iter().find(|table| {
        let is_cached = table.declaration().is_some_and(|declaration| {
            matches!(declaration.kind, AttributeKind::Synthesized)
                && declaration.caching == Caching::Always
        });
        is_cached
            && table.name == *name
            && table.parameters.is_empty()
            && table.owner.name == lookup.owner.name
    })
}

/// In `table.get(key).copied()`, the same with `cloned`, or what the scope markers write.
fn table_and_key(body: &Expr) -> Option<(&Expr, &Expr)> {
    match body {
        Expr::MethodCall(copy) if copy.method == "copied" || copy.method == "cloned" => {
            let Expr::MethodCall(get) = &*copy.receiver else { return None };
            // With a turbofish the key could be coerced into another.
            let is_get = get.method == "get" && get.turbofish.is_none() && get.args.len() == 1;
            is_get.then(|| (&*get.receiver, &get.args[0]))
        }
        Expr::Call(call) => {
            let Expr::Path(function) = &*call.func else { return None };
            let names = Vec::from_iter(function.path.segments.iter().map(|one| &one.ident));
            let [.., private, owner, _] = names[..] else { return None };
            let is_ours = private == "__private" && owner == "ScopeTable";
            call.args.get(0).zip(call.args.get(1)).filter(|_| is_ours)
        }
        _ => None,
    }
}

fn attribute_of_self(read: &Expr) -> Option<&Ident> {
    let Expr::MethodCall(call) = read else { return None };
    let is_self = matches!(&*call.receiver, Expr::Path(path) if path.path.is_ident("self"));
    (is_self && call.args.is_empty()).then_some(&call.method)
}

fn is_variable(value: &Expr, name: &Ident) -> bool {
    match value {
        Expr::Reference(reference) => is_variable(&reference.expr, name),
        Expr::Path(path) => path.path.is_ident(name),
        _ => false,
    }
}
