//! Cuts a rule into one function body for its conclusion, and one for each premise.
//!
//! Each body repeats the earlier steps whose variables it needs, and gives up in silence where one
//! of those fails: that step has a body of its own, which reports it. If the rules are `fused`, the
//! premises have one body between them.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{Expr, Type, parse_quote};

use super::model::{Claim, Let, Nesting, Premise, Slice, Step};
use super::options::Options;
use super::variables::{Variables, bound_by, bound_by_condition, read_by};
use crate::patterns::some;
use crate::support::errors::Errors;
use crate::support::tokens::{plain_name, pointing_at, regroup, shown_at};

pub struct Slicer<'a> {
    pub private: TokenStream,
    pub options: &'a Options,
}

impl Slicer<'_> {
    pub fn equation(&self, steps: &[Step], result: &Type, bottom: &Expr) -> TokenStream {
        let private = &self.private;
        let code = self.read_types(self.conclusion(steps, result).code);
        quote!(#private::conclude(#[inline(always)] || { #code }, || #bottom))
    }

    pub fn contributions(&self, steps: &[Step]) -> Vec<TokenStream> {
        let report = |step: &Step| match step {
            Step::Premise(premise) | Step::Nested(Nesting::IfPremise(premise), _) => {
                Some(self.report(premise))
            }
            _ => None,
        };
        self.slices(steps, &report, self.options.is_fused)
            .into_iter()
            .map(|slice| self.errors_of(vec![slice]))
            .collect()
    }

    /// What is left of an earlier rule's errors, if the steps have a `previous!`.
    pub fn refinement(&self, steps: &[Step]) -> Option<TokenStream> {
        let report = |step: &Step| {
            let code = quote!(::core::iter::Extend::extend(&mut __errors, previous()););
            matches!(step, Step::Previous(_)).then(|| Slice { code, needs: Variables::new() })
        };
        let slices = self.slices(steps, &report, false);
        (!slices.is_empty()).then(|| self.errors_of(slices))
    }

    /// An `Option` of the type that the steps expect of `child`. If several do, the first counts.
    pub fn expectation(&self, steps: &[Step], child: &Ident, ty: &Type) -> TokenStream {
        let private = &self.private;
        let hand_on = |step: &Step| {
            let Step::Expectation(expectation) = step else { return None };
            let value = &expectation.ty;
            let index = expectation.index.iter();
            let owned = pointing_at(value, quote!(#private::owned::<#ty>(#value)));
            let code = quote!(#(let #index = __index;)* __expected = ::core::option::Option::Some(#owned););
            let mut needs = read_by(value);
            expectation.index.iter().for_each(|index| drop(needs.take(&plain_name(index))));
            (expectation.child == *child).then_some(Slice { code, needs })
        };
        let slices = self.slices(steps, &hand_on, false).into_iter();
        let attempts = slices.map(|slice| self.attempt(&self.read_types(slice.code)));
        quote!(let mut __expected = ::core::option::Option::None; #(if __expected.is_none() { #attempts })* __expected)
    }

    fn errors_of(&self, slices: Vec<Slice>) -> TokenStream {
        let attempts = slices.into_iter().map(|slice| self.attempt(&self.read_types(slice.code)));
        // The early `return` settles the item type, so that a wrong error is reported in place.
        quote!(let mut __errors = ::std::vec::Vec::new(); if false { return __errors; } #(#attempts)* __errors)
    }

    /// An `Option` of the type.
    fn conclusion(&self, steps: &[Step], result: &Type) -> Slice {
        let (slice, earlier) = match steps.split_last() {
            Some((Step::Conclusion(ty), earlier)) => {
                (Slice { code: some(ty, result), needs: read_by(ty) }, earlier)
            }
            Some((Step::Nested(nesting, branches), earlier))
                if !matches!(nesting, Nesting::For(..)) =>
            {
                let branches = branches.iter().map(|steps| self.conclusion(steps, result));
                (self.nest(nesting, branches.collect(), usize::MAX), earlier)
            }
            _ => {
                return Slice {
                    code: quote!(::core::option::Option::None),
                    needs: Variables::new(),
                };
            }
        };
        supply(earlier, slice)
    }

    /// The branches after `last` are empty.
    pub(super) fn nest(&self, nesting: &Nesting, branches: Vec<Slice>, last: usize) -> Slice {
        let (bodies, inner): (Vec<TokenStream>, Vec<Variables>) =
            branches.into_iter().map(|slice| (slice.code, slice.needs)).unzip();
        let choice = |test: TokenStream, read: Variables, bound: Variables| {
            let then = &bodies[0];
            let otherwise = &bodies[1];
            let needs = &(&read | &(&inner[0] - &bound)) | &inner[1];
            Slice { code: quote!(if #test { #then } else { #otherwise }), needs }
        };
        match nesting {
            Nesting::If(test) => choice(quote!(#test), read_by(test), bound_by_condition(test)),
            Nesting::IfPremise(premise) => choice(test(premise), read(premise), bound(premise)),
            Nesting::For(pattern, items) => {
                // One item that is in error does not hide the errors of the next.
                let body = self.attempt(&bodies[0]);
                let needs = &read_by(items) | &(&inner[0] - &bound_by(pattern));
                Slice { code: quote!(for #pattern in #items { #body }), needs }
            }
            Nesting::Match(value, heads) => {
                let mut needs = read_by(value);
                let mut arms = TokenStream::new();
                for (index, ((pattern, guard), mut inner)) in heads.iter().zip(inner).enumerate() {
                    // A later guard cannot matter, and so must not make the slice give up.
                    let body = &bodies[index];
                    let idle = parse_quote!(true);
                    let guard =
                        guard.as_ref().map(|guard| if index > last { &idle } else { guard });
                    if let Some(guard) = guard {
                        inner = &read_by(guard) | &(&inner - &bound_by_condition(guard));
                    }
                    needs.extend(&inner - &bound_by(pattern));
                    let guard = guard.iter();
                    arms.extend(quote!(#pattern #(if #guard)* => { #body }));
                }
                let value = pointing_at(value, quote!((#value)));
                Slice { code: quote!(match #value { #arms }), needs }
            }
        }
    }

    fn report(&self, premise: &Premise) -> Slice {
        let private = &self.private;
        let Some(error) = &premise.error else {
            let (Claim::Holds(result) | Claim::Matches(_, result) | Claim::Related(result, ..)) =
                &premise.claim;
            let code = quote!(if let ::core::result::Result::Err(__error) = #result { #private::report(&mut __errors, __error); });
            return Slice { code, needs: read(premise) };
        };
        let test = test(premise);
        let code = quote!(if #test {} else { #private::report(&mut __errors, #error); });
        Slice { code, needs: &read(premise) | &read_by(error) }
    }

    pub(super) fn attempt(&self, code: &TokenStream) -> TokenStream {
        let private = &self.private;
        quote!(#private::attempt(#[inline(always)] || { #code ::core::option::Option::Some(()) });)
    }

    /// Expands `type_of!`, which gives up at the bottom type.
    fn read_types(&self, code: TokenStream) -> TokenStream {
        let mut done: Vec<TokenTree> = Vec::new();
        for token in code {
            let TokenTree::Group(group) = token else {
                done.push(token);
                continue;
            };
            let inner = self.read_types(group.stream());
            match &done[..] {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                    if bang.as_char() == '!'
                        && (name == "type_of" || name == "__type_or_bottom") =>
                {
                    let span = shown_at(name.span());
                    let attribute = self.options.attribute.iter().map(|attribute| {
                        let mut attribute = attribute.clone();
                        attribute.set_span(span);
                        attribute
                    });
                    let mut ty = quote_spanned!(span=> (#inner) #(.#attribute())*);
                    if name == "type_of" {
                        ty = quote_spanned!(span=> ::core::option::Option::Some(#ty).filter(|__ty| !__ty.is_bottom())?);
                    }
                    done.truncate(done.len() - 2);
                    done.extend(ty);
                }
                _ => done.push(regroup(&group, inner)),
            }
        }
        done.into_iter().collect()
    }
}

/// A `let` that is in no slice would never even be compiled.
pub fn report_unused(steps: &[Step], errors: &mut Errors) {
    for step in steps {
        match step {
            Step::Let(Let { pattern, is_needed, .. }) if !is_needed.get() => {
                errors.add(pattern, "no premise and no conclusion uses this\nhelp: remove it");
            }
            Step::Nested(_, branches) => {
                branches.iter().for_each(|steps| report_unused(steps, errors))
            }
            _ => {}
        }
    }
}

/// Puts those of the `earlier` steps in front that the slice builds on.
pub(super) fn supply(earlier: &[Step], Slice { mut code, mut needs }: Slice) -> Slice {
    for step in earlier.iter().rev().filter(|step| meets(step, &mut needs)) {
        match step {
            Step::Let(Let { pattern, value, is_needed, .. }) => {
                is_needed.set(true);
                code = quote!(let #pattern = #value; #code);
            }
            Step::Premise(Premise { claim: Claim::Matches(pattern, value), .. }) => {
                let grouped = pointing_at(value, quote!((#value)));
                code = quote!(let (#pattern) = #grouped else { return ::core::option::Option::None }; #code);
            }
            _ => {}
        }
    }
    Slice { code, needs }
}

/// Whether the step binds any of the `needs`. If so, what it reads takes their place.
pub(super) fn meets(step: &Step, needs: &mut Variables) -> bool {
    let (Step::Let(Let { pattern, value, .. })
    | Step::Premise(Premise { claim: Claim::Matches(pattern, value), .. })) = step
    else {
        return false;
    };
    let bound = bound_by(pattern);
    let is_wanted = !bound.is_disjoint(needs);
    if is_wanted {
        *needs = &(&*needs - &bound) | &read_by(value);
    }
    is_wanted
}

/// The premise as the condition of an `if`.
fn test(premise: &Premise) -> TokenStream {
    let span = shown_at(premise.span);
    match &premise.claim {
        Claim::Holds(condition) => pointing_at(condition, quote!((#condition))),
        Claim::Matches(pattern, value) => {
            let value = pointing_at(value, quote!((#value)));
            quote!(let #pattern = #value)
        }
        Claim::Related(one, relation, other) => {
            let relation = Ident::new(relation, span);
            let second = pointing_at(other, quote!(__other));
            quote_spanned!(span=> ({
                let __one = #one;
                let __other = #other;
                __one.is_bottom() || #second.is_bottom() || __one.#relation(#second)
            }))
        }
    }
}

fn read(premise: &Premise) -> Variables {
    match &premise.claim {
        Claim::Holds(value) | Claim::Matches(_, value) => read_by(value),
        Claim::Related(one, _, other) => &read_by(one) | &read_by(other),
    }
}

fn bound(premise: &Premise) -> Variables {
    match &premise.claim {
        Claim::Matches(pattern, _) => bound_by(pattern),
        _ => Variables::new(),
    }
}
