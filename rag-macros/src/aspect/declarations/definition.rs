//! Emits the `static` that stands for an attribute in the engine.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Type;

use super::Attribute;
use super::arguments::{Argument, tuple};
use crate::aspect::model::{AttributeKind, Caching};
use crate::aspect::signature::{lasting, names_tree, tree_lifetime};
use crate::locality::{Searcher, likely_item};
use crate::support::tokens::{option, plain_name, pointing_at};

/// The type and the value of a `static`, and the items that they need.
struct Definition {
    ty: TokenStream,
    value: TokenStream,
    helpers: TokenStream,
}

impl Attribute<'_> {
    pub(super) fn definition(&self) -> TokenStream {
        let is_collection = matches!(self.declaration.kind, AttributeKind::Collection { .. });
        let Definition { ty, value, helpers } = match self.declaration.caching {
            _ if is_collection => self.collection(),
            Caching::Never => self.uncached(),
            Caching::Always | Caching::Cheap => self.cached(),
        };
        let given = if is_collection { self.item() } else { self.result.clone() };
        let name = &self.name;
        let alias = self.signatures.aspect.value_alias(self.function);
        quote! {
            #helpers
            #[doc(hidden)]
            #[allow(dead_code, private_interfaces, non_camel_case_types, unused_lifetimes, clippy::all, clippy::pedantic)]
            pub type #alias<'t> = #given;
            #[doc(hidden)]
            #[allow(dead_code, private_interfaces, clippy::all, clippy::pedantic)]
            pub static #name: #ty = #value;
        }
    }

    fn uncached(&self) -> Definition {
        let private = self.engine.private();
        let signature = self.signature();
        let declaration = self.engine_declaration();
        Definition {
            ty: quote!(#private::Uncached<#signature>),
            value: quote!(#private::Uncached::uncached(#declaration)),
            helpers: TokenStream::new(),
        }
    }

    fn cached(&self) -> Definition {
        let private = self.engine.private();
        let signature = self.signature();
        let stored = self.stored();
        let key = tuple(self.arguments.iter().map(Argument::key_type));
        let loaded: Vec<TokenStream> = self.arguments.iter().map(Argument::load).collect();
        let name = &self.name;
        let compute = self.compute_name();
        let alias = self.signatures.aspect.value_alias(self.function);
        let (value_type, (family, family_items)) = match stored.is_id() {
            true => (quote!(#private::Id), Default::default()),
            false => (quote!(#alias<'t>), self.family("Value", &self.result)),
        };
        let mut call = quote!(#name.equation(__node)(__node, #(#loaded),*));
        if self.may_have_only_default() {
            let name_hash = self.name_hash();
            let default = self.default_call(&loaded);
            call = quote!(if __node.has_only_default(#name_hash) { #default } else { #call });
        }
        let value = stored.store(&call);
        let circular = option(self.start_call(&loaded).map(|start| {
            let start = stored.store(&start);
            let is_stable = stored.compare("are_equal");
            quote!(#private::Circular {
                start: |__instance, __key| { let __node = __instance.node(); #start },
                is_stable: #is_stable,
                weight: |__value| #private::Likeness::of(__value).weight(__value),
            })
        }));
        let no_arguments =
            option(self.arguments.is_empty().then(|| quote!(::core::default::Default::default)));
        let declaration = self.engine_declaration();
        let cell = stored.cell(&family);
        let of_type = format_ident!("{}_OF_TYPE", self.first_of_type);
        let type_items = self.is_first_of_type().then(|| {
            let is_local =
                if stored.is_id() { quote!(|_, _| true) } else { self.search(&self.result) };
            let is_unchanged = stored.compare("are_alike");
            let show = stored.show();
            quote! {
                #family_items
                #[allow(clippy::all, clippy::pedantic)]
                const #of_type: #private::ValueFunctions<#cell> = #private::ValueFunctions::<#cell> {
                    is_unchanged: #is_unchanged,
                    is_local: #is_local,
                    show: #show,
                };
            }
        });
        let changed_keys = option(self.changed_keys());
        let announce = option(self.announcement());
        let has_arguments = !self.arguments.is_empty();
        Definition {
            ty: quote!(#private::Cached<#signature, #key, #cell, #has_arguments>),
            value: quote!(#private::Cached::cached(#declaration, #private::Functions::<#key, #cell> {
                compute: #compute,
                of_type: #of_type,
                changed_keys: #changed_keys,
                announce: #announce,
                circular: #circular,
                no_arguments: #no_arguments,
            })),
            helpers: quote! {
                #type_items
                #[inline]
                #[allow(unused_variables, non_snake_case, clippy::all, clippy::pedantic)]
                fn #compute<'t>(__instance: #private::Instance<'t>, __key: &#key) -> #value_type {
                    let __node = __instance.node();
                    #value
                }
            },
        }
    }

    fn collection(&self) -> Definition {
        let engine = self.engine;
        let private = self.engine.private();
        let declaration = self.engine_declaration();
        let (item, item_items) = self.family("Item", &self.item());
        let (container, container_items) = self.family("Value", &self.result);
        let start =
            self.start_call(&[]).unwrap_or_else(|| quote!(::core::default::Default::default()));
        let are_alike = engine.compare("are_alike");
        let show = self.stored().show();
        let is_stable = option(self.declaration.circular.then(|| engine.compare("are_equal")));
        let written_item = self.explicit_item().or_else(|| likely_item(&self.result));
        let is_item_local = self.search(&written_item.unwrap_or_else(|| self.item()));
        let is_local = self.search(&self.result);
        let kinds = self.signatures.emitter.grammar.room();
        let alias = self.signatures.aspect.items_alias(self.function);
        Definition {
            ty: quote!(#private::Collection<#item, #container>),
            value: quote!(#private::Collection::new(#declaration, 0..#kinds, #private::CollectionFunctions::<#item, #container> {
                start: |_| #start,
                is_item_unchanged: #are_alike,
                is_unchanged: #are_alike,
                is_item_local: #is_item_local,
                is_local: #is_local,
                is_stable: #is_stable,
                show: #show,
                show_item: #show,
            })),
            helpers: quote! {
                #item_items
                #container_items
                #[doc(hidden)]
                #[allow(dead_code, private_interfaces, non_camel_case_types, clippy::all, clippy::pedantic)]
                pub type #alias = #item;
            },
        }
    }

    /// A closure that says whether a value has only handles of one tree. `ty` gives its shape.
    fn search(&self, ty: &Type) -> TokenStream {
        let searcher = Searcher { private: &self.engine.private(), names: &[tree_lifetime()] };
        let search = searcher.search(ty, &format_ident!("__value"));
        quote!(|__value, __search| #search)
    }

    /// The engine's `Family` for a type, and the items that define it. The `demands` are its proof.
    fn family(&self, role: &str, ty: &Type) -> (TokenStream, TokenStream) {
        let private = self.engine.private();
        let name = format_ident!("{}_{role}", self.first_of_type);
        // Naming the written types here keeps the impl as private as they are.
        let written = [Some(self.result.clone()), self.explicit_item()];
        let written = written.iter().flatten().map(lasting);
        let holds_handles = names_tree(ty);
        let family = quote!(#name<(#(#written,)*)>);
        let lifetime = pointing_at(ty, quote!('t));
        let checked = self.checked_type(role, &lifetime);
        let items = quote! {
            #[doc(hidden)]
            #[allow(dead_code, non_camel_case_types, missing_debug_implementations)]
            pub struct #name<__Type>(::core::marker::PhantomData<__Type>);
            #[allow(clippy::all, clippy::pedantic)]
            unsafe impl #private::Family for #family {
                type At<#lifetime> = #checked;
                const HOLDS_HANDLES: ::core::primitive::bool = #holds_handles;
            }
        };
        (family, items)
    }

    fn engine_declaration(&self) -> TokenStream {
        let grammar = self.signatures.emitter.grammar;
        let owner = &self.function.owner;
        let (role, kinds) = match self.declaration.kind {
            AttributeKind::Synthesized => (quote!(Synthesized), grammar.room_for(owner)),
            // The value is kept on the child that the equation is for, which may be of any kind.
            AttributeKind::Inherited { .. } => (quote!(Inherited), 1..grammar.room()),
            AttributeKind::Collection { .. } => (quote!(Collection), grammar.room_for(owner)),
            AttributeKind::Subtree { .. } => (quote!(Subtree), grammar.room_for(owner)),
        };
        let private = self.engine.private();
        let name = self.function.label();
        let aspect = plain_name(&self.signatures.aspect.name);
        let start = kinds.start;
        let end = kinds.end;
        let circular = self.may_depend_on_itself();
        let cycle_value = self.declaration.has_cycle_value.then(|| quote!(.with_cycle_value()));
        let has_arguments = !self.arguments.is_empty();
        let value = self.signatures.aspect.value_alias(self.function);
        let keys = self.arguments.iter().filter_map(Argument::kept);
        let keys = keys.filter(|_| self.declaration.caching != Caching::Never);
        quote! {
            #private::Declaration::new(#name, #aspect, #private::Role::#role, #start..#end, #circular, #has_arguments)
                .passing::<(#value<'static>, #(#keys),*)>()
                #cycle_value
        }
    }

    fn start_call(&self, arguments: &[TokenStream]) -> Option<TokenStream> {
        self.declaration.start.as_ref()?;
        let aspect = self.signatures.aspect;
        let private = self.engine.private();
        let owner = aspect.bodies_type(self.function);
        let bodies = aspect.bodies_trait(self.function);
        let start = self.function.start_name();
        let receiver = matches!(self.declaration.kind, AttributeKind::Synthesized)
            .then(|| quote!(#private::FromRaw::from_raw(__node),));
        Some(quote!(<#owner<'_> as #bodies<'_>>::#start(#receiver #(#arguments),*)))
    }
}
