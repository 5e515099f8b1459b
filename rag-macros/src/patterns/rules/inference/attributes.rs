//! The attributes through which a tree holds what the solver has found.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Path;

use super::{Inference, Units};
use crate::grammar::owner::ANY_NODE;
use crate::patterns::block;
use crate::support::tokens::{Engine, plain_name, pointing_at, shown_at};
use crate::surface::Block;

pub fn declarations(inference: &Inference<'_>, units: &Units) -> [Block; 2] {
    let any = Path::from(format_ident!("{ANY_NODE}", span = inference.attribute.span()));
    [block(&any, of_nodes(inference, units)), block(&units.unit, of_units(inference, units))]
}

fn of_nodes(inference: &Inference<'_>, units: &Units) -> TokenStream {
    let engine = Engine::find();
    let private = engine.private();
    let at = inference.attribute.span();
    let [rule, rules, unit, groups, inferred, solved, needs] =
        ["rule", "rules", "unit", "groups", "inferred", "solved", "needs"]
            .map(|name| inference.hidden(name, at));
    let [membership, solution, details] =
        ["membership", "solution", "details"].map(|name| inference.hidden(name, at));
    let constraints =
        format_ident!("{}_constraints", plain_name(inference.attribute), span = shown_at(at));
    let signature = inference.rule_signature(&rule);
    let parameters = inference.parameters();
    let shape = inference.shape;
    let mismatch = &units.mismatch;
    let owner = &units.unit;
    let as_unit = quote!(#engine::Handle::cast::<#owner>(&__node));
    let none = quote!(::core::option::Option::None);
    let some = quote!(::core::option::Option::Some);
    let (grouping, group) = match units.needs {
        None => (quote!(), quote!(#none)),
        Some(_) => {
            let grouping = quote! {
                #[doc(hidden)] #[syn]
                fn #groups(self) -> #private::Groups<Self> {
                    self.#rules().groups(self, |__node, __visit| {
                        if let #some(__unit) = #as_unit {
                            __unit.#needs().iter().for_each(|__needed| __visit(*__needed));
                        }
                    })
                }
            };
            (grouping, quote!(#as_unit?.#membership().as_ref()))
        }
    };
    quote! {
        #[doc(hidden)] #[syn(uncached)]
        #signature { __solver.forward_to(self) }

        #[doc(hidden)] #[syn(uncached)]
        fn #rules(self) -> #private::Rules<#parameters> {
            #private::Rules {
                rule: |__node, __solver| <Self as #private::FromRaw>::from_raw(__node).#rule(__solver),
                mismatch: #mismatch,
                is_unit: <#owner as #private::FromRaw>::admits,
                enclosing_unit: |__node| __node.#unit(),
                membership: |__node| #group,
                solution: |__node| #some(#as_unit?.#solution()),
                details: |__node| #some(#as_unit?.#details()),
                solved: |__node| __node.#solved(),
            }
        }

        #[doc(hidden)] #[inh]
        fn #unit(self) -> ::core::option::Option<Self> { #none }

        #grouping

        #[doc(hidden)] #[syn(uncached)]
        fn #inferred(self) -> #engine::types::Type<#shape> {
            if #private::is_explained(self) {
                self.#constraints();
            }
            #private::unlisted(self, || self.#rules().type_of(self))
        }

        #[doc(hidden)] #[syn]
        fn #solved(self) -> #engine::types::Type<#shape> { self.#rules().type_of(self) }

        /// The constraints from which this node's type follows, in the order in which they were solved.
        #[syn(uncached)]
        fn #constraints(self) -> ::std::vec::Vec<#engine::types::Constraint<Self, #shape>> {
            #private::unlisted(self, || self.#rules().constraints(self))
        }
    }
}

fn of_units(inference: &Inference<'_>, units: &Units) -> TokenStream {
    let engine = Engine::find();
    let private = engine.private();
    let at = inference.attribute.span();
    let [rules, unit, groups, needs] =
        ["rules", "unit", "groups", "needs"].map(|name| inference.hidden(name, at));
    let [membership, solution, details, errors] =
        ["membership", "solution", "details", "errors"].map(|name| inference.hidden(name, at));
    let Inference { shape, item, collection, .. } = inference;
    let node = format_ident!("{ANY_NODE}");
    let owner = &units.unit;
    let this = quote!(#private::any_node(self));
    let vec = quote!(::std::vec::Vec);
    let grouping = units.needs.iter().map(|needed| {
        let all = pointing_at(needed, quote!(__needed));
        quote! {
            #[doc(hidden)] #[syn]
            fn #needs(self) -> #vec<#node> {
                let __needed = #needed;
                let mut __units = #private::nodes_beside(self, #all);
                __units.retain(|__node| #engine::Handle::cast::<#owner>(__node).is_some());
                __units
            }

            #[doc(hidden)] #[syn]
            fn #membership(self) -> ::core::option::Option<#private::Membership<#node>> {
                #private::file_or_root(self).#groups().get(&#this).cloned()
            }
        }
    });
    quote! {
        #[eq(_)]
        fn #unit(self) -> ::core::option::Option<#node> { ::core::option::Option::Some(#this) }

        #(#grouping)*

        #[doc(hidden)] #[syn]
        fn #solution(self) -> #vec<(#engine::types::Type<#shape>, #vec<#item>)> {
            #this.#rules().solve(#this)
        }

        #[doc(hidden)] #[syn]
        fn #details(self) -> #private::Details<#node, #shape> { #this.#rules().solve_in_detail(#this) }

        #[contributes(#collection)]
        fn #errors(self) -> #vec<#item> { #this.#rules().errors(#this).to_vec() }
    }
}
