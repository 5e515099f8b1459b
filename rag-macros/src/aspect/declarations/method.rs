//! Emits the method by which an attribute is read.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Attribute;
use super::arguments::{Argument, tuple};
use crate::aspect::model::{AttributeKind, Caching};
use crate::support::lints::is_lint;
use crate::support::tokens::{docs, pointing_at};

impl Attribute<'_> {
    pub(super) fn method(&self) -> TokenStream {
        let private = self.engine.private();
        let stored = self.stored();
        let result = &self.result;
        let (returned, body) = match self.declaration.caching {
            Caching::Always => (stored.read_type(), stored.read(&self.fetch())),
            Caching::Never => (quote!(#result), self.run()),
            Caching::Cheap => {
                let cached = stored.cloned(&self.fetch());
                let run = self.run();
                let kind_bits = self.kind_bits();
                (quote!(#result), quote!(if __node.caches_cheap(#kind_bits) { #cached } else #run))
            }
        };
        let body = pointing_at(result, body);
        let name = &self.function.name;
        let parameters = self.arguments.iter().map(Argument::parameter);
        let about = docs(
            &self.function.attributes,
            &format!("`{}`, {}.", self.function.label(), self.declaration.kind.describe()),
        );
        let kept = self.function.attributes.iter().filter(|attribute| {
            is_lint(attribute)
                || ["deprecated", "must_use"].iter().any(|name| attribute.path().is_ident(name))
        });
        let cycle = self.cycle_method();
        quote! {
            #cycle
            #about
            #(#kept)*
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(self, #(#parameters),*) -> #returned {
                let __node = #private::AsRaw::raw(&self);
                #body
            }
        }
    }

    /// The method that the option `cycle` names.
    fn cycle_method(&self) -> Option<TokenStream> {
        let method = self.declaration.cycle.as_ref()?;
        let engine = self.engine;
        let private = engine.private();
        let name = &self.name;
        let kind_bits = self.kind_bits();
        let parameters = self.arguments.iter().map(Argument::parameter);
        let key = tuple(self.arguments.iter().map(Argument::key));
        let cycle = match self.arguments.is_empty() {
            true => quote!(#name.cycle::<#kind_bits>(__node)),
            false => quote!(#name.cycle_keyed::<#kind_bits>(__node, #key)),
        };
        let about = format!(
            "The nodes of the cycle on which `{}` lies, in the order of the tree, or none.",
            self.function.label()
        );
        Some(quote! {
            #[doc = #about]
            fn #method(self, #(#parameters),*) -> impl ::core::iter::ExactSizeIterator<Item = <Self as #engine::Handle<'t>>::Node> {
                let __node = #private::AsRaw::raw(&self);
                #private::cycle_members(self, #cycle)
            }
        })
    }

    /// A call of the declaration's own body, beside `__node`.
    pub(super) fn default_call(&self, arguments: &[impl ToTokens]) -> TokenStream {
        let aspect = self.signatures.aspect;
        let private = self.engine.private();
        let owner = aspect.bodies_type(self.function);
        let bodies = aspect.bodies_trait(self.function);
        let body = self.function.body_name();
        quote!(<#owner<'t> as #bodies<'t>>::#body(#private::FromRaw::from_raw(__node), #(#arguments),*))
    }

    pub(super) fn name_hash(&self) -> TokenStream {
        let private = self.engine.private();
        let label = self.function.label();
        quote!(const { #private::name_hash(#label) })
    }

    /// Reads the cell.
    fn fetch(&self) -> TokenStream {
        let name = &self.name;
        let kind_bits = self.kind_bits();
        let compute = self.compute_name();
        let private = self.engine.private();
        let grammar = self.signatures.emitter.grammar;
        let is_single = grammar.room_for(&self.function.owner).len() == 1;
        let kinds = quote!(#private::Kinds { bits: #kind_bits, is_single: #is_single });
        let key = tuple(self.arguments.iter().map(Argument::key));
        match self.declaration.kind {
            AttributeKind::Collection { .. } => quote!(#name.get(__node, #kinds)),
            _ if !self.arguments.is_empty() => quote!(#name.read::<#kind_bits>(__node, #key)),
            _ if self.may_depend_on_itself() => quote!(#name.get_circular::<#kind_bits>(__node)),
            AttributeKind::Inherited { .. } => {
                quote!(#name.get_inherited::<#kind_bits>(__node, #compute))
            }
            _ => quote!(#name.get(__node, #kinds, #compute)),
        }
    }

    /// Runs the equation, past any cache.
    fn run(&self) -> TokenStream {
        let private = self.engine.private();
        let name = &self.name;
        let kind_bits = self.kind_bits();
        let wrapped = tuple(self.arguments.iter().map(Argument::wrapped));
        let told_apart = self.arguments.iter().map(Argument::is_told_apart);
        let passed = self.arguments.iter().map(Argument::unwrapped);
        let (run, node) = match self.declaration.kind {
            AttributeKind::Inherited { .. } => {
                (quote!(run_inherited::<#kind_bits, _, _>), quote!(__node))
            }
            _ if self.may_have_only_default() => {
                (quote!(run_out_of_line), quote!(__node, #kind_bits))
            }
            _ => (quote!(run), quote!(__node, #kind_bits)),
        };
        let default = self.may_have_only_default().then(|| self.run_default());
        quote!({
            #default
            #name.#run(
                #node,
                #private::Passed::<_, { true #(&& #told_apart)* }>(#wrapped),
                |__equation, __node, __arguments| __equation(__node, #(#passed),*),
            )
        })
    }

    fn run_default(&self) -> TokenStream {
        let arguments: Vec<_> = self.arguments.iter().map(|argument| &argument.name).collect();
        let name_hash = self.name_hash();
        let call = self.default_call(&arguments);
        quote!(if __node.runs_default(#name_hash) { return #call; })
    }
}
