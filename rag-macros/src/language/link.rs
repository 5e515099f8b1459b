//! Emits the calls that tell the engine what was chosen.
//!
//! Each wraps the user's function in a closure of the attribute's signature. Where the two differ,
//! the type checker's error points at the user's own type.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::contributions::chains;
use super::model::{Attribute, Choice, Item, Language};
use crate::aspect::model::{AttributeKind, Caching, Contribution, Declaration, Function, Role};
use crate::grammar::handles::Emitter;
use crate::grammar::numbers::{number, numbers};
use crate::patterns::TABLE_KEY;
use crate::support::description::aspect_module;
use crate::support::reading::wrapped;
use crate::support::tokens::{option, pointing_at};

pub fn emit(
    emitter: &Emitter<'_>,
    language: &Language<'_>,
    choices: &[Vec<Choice<'_>>],
) -> TokenStream {
    let linker = Linker { emitter, language, private: emitter.engine.private() };
    let attributes = language
        .attributes
        .iter()
        .zip(choices)
        .map(|(attribute, choices)| linker.attribute(attribute, choices));
    let steps = attributes.chain(language.rewrites.iter().map(|rule| linker.rewrite(rule)));
    let private = &linker.private;
    let translations = linker.translations();
    // A function for each keeps the time to check types linear in the size of the language.
    quote! {
        #[allow(unused_imports)]
        use #private::demands::Unlinkable as _;
        #({ fn step(linked: &mut #private::Linked) { #steps } step(linked); })*
        #translations
    }
}

pub struct Linker<'a> {
    pub emitter: &'a Emitter<'a>,
    pub language: &'a Language<'a>,
    pub private: TokenStream,
}

impl Linker<'_> {
    fn attribute(&self, attribute: &Attribute<'_>, choices: &[Choice<'_>]) -> TokenStream {
        let Item { position, aspect, function } = attribute.item;
        let module = aspect_module(position);
        let name = aspect.static_name(function);
        let owners = numbers(&function.owner.kinds);
        let link = match &attribute.declaration.kind {
            AttributeKind::Synthesized | AttributeKind::Inherited { .. } => quote!(link(linked)),
            AttributeKind::Collection { root, .. } => {
                // What only goes up to the nearest owner need not be looked for outside that owner.
                let roots = root
                    .as_ref()
                    .or(Some(&function.owner).filter(|_| !attribute.rules.iter().any(has_targets)));
                let roots = option(roots.map(|roots| numbers(&roots.kinds)));
                let is_circular = attribute.declaration.circular;
                quote!(link::<#is_circular>(linked, #owners, #roots))
            }
            AttributeKind::Subtree { shape, contributes, .. } => {
                let first_edge = number(attribute.first_edge);
                let held = self.language.grammar.type_number(shape.node_type());
                let surveyed = option(contributes.then(|| quote!((#owners, #held))));
                quote!(link_subtree(linked, #first_edge, #surveyed))
            }
        };
        let equations = choices.iter().map(|Choice { functions, places }| {
            if matches!(attribute.declaration.kind, AttributeKind::Collection { .. }) {
                return self.contributions_by_kind(attribute, functions, places);
            }
            let places = numbers(places);
            let closure = self.equation(attribute, functions);
            quote!(equations.on(#places, #closure);)
        });
        let has_fallback = matches!(attribute.declaration.kind, AttributeKind::Inherited { .. })
            && function.body.is_some();
        let fallback =
            has_fallback.then(|| self.equation(attribute, &[attribute.item])).into_iter();
        let is_forwarded = || choices.iter().any(|it| attribute.is_forwarded_by(&it.functions[0]));
        let rivals = (function.inlines_default()
            && (!attribute.rules.is_empty() || is_forwarded()))
        .then(|| {
            let is_by_key = attribute.declaration.by_key.is_some();
            quote!(equations.default_has_rivals(#is_by_key);)
        });
        let read_tables = choices
            .iter()
            .filter(|it| matches!(&it.functions[..], [only] if reads_table(only.function)));
        let read_tables: Vec<usize> =
            read_tables.flat_map(|it| it.places.iter().copied()).collect();
        let read_tables = (!read_tables.is_empty()).then(|| numbers(&read_tables)).into_iter();
        let routes = self.language.routes(attribute, choices);
        let routes = (!routes.is_empty()).then(|| numbers(&routes)).into_iter();
        let link = pointing_at(&function.result, quote!(#module::#name.#link));
        quote! {
            let mut equations = #link;
            #(#equations)*
            #rivals
            #(equations.read_tables(#read_tables);)*
            #(equations.route(#routes);)*
            #(equations.otherwise(#fallback);)*
        }
    }

    fn equation(&self, attribute: &Attribute<'_>, chain: &[Item<'_>]) -> TokenStream {
        let arguments: Vec<Ident> = (0..attribute.item.function.parameters.len())
            .map(|index| format_ident!("argument{index}"))
            .collect();
        let private = &self.private;
        let forwards = attribute.is_forwarded_by(&chain[0]);
        let mut call = if forwards { self.forward(attribute, &arguments) } else { quote!() };
        for item in &chain[usize::from(forwards)..] {
            let function = item.function;
            let passed = arguments.iter().zip(&function.parameters).map(|(argument, parameter)| {
                let argument = pointing_at(&parameter.ty, quote!(#argument));
                pointing_at(&parameter.ty, quote!(#private::demands::Passes::passed(#argument)))
            });
            let children = function.children();
            let kind_bits = self.language.grammar.kind_bits();
            let index = children
                .and_then(|children| children.index.as_ref())
                .map(|_| quote!(node.list_index(#kind_bits),));
            let previous = function.refines().then(|| quote!(&|#(#arguments),*| #call));
            let node =
                if children.is_some() { quote!(node.provider(#kind_bits)) } else { quote!(node) };
            call = self.call(
                item,
                &function.body_name(),
                &node,
                &quote!(#(#passed,)* #index #previous),
            );
            let declared = value_alias(attribute);
            call = pointing_at(
                &function.result,
                quote!(#private::demands::Returns::<#declared<'_>>::returned(#call)),
            );
        }
        quote!(|node, #(#arguments),*| #call)
    }

    /// The attribute of `node`'s translation.
    fn forward(&self, attribute: &Attribute<'_>, arguments: &[Ident]) -> TokenStream {
        let private = &self.private;
        let Item { position, aspect, function } = attribute.item;
        let module = aspect_module(position);
        let name = aspect.static_name(function);
        let run = quote!(#private::run_on(&#module::#name, node.translation(), |equation, node| equation(node, #(#arguments),*)));
        let Declaration { kind: AttributeKind::Synthesized, caching: Caching::Always, .. } =
            attribute.declaration
        else {
            return run;
        };
        let owner = aspect.bodies_type(function);
        let methods = aspect.attributes_trait(function);
        let method = &function.name;
        let value = value_alias(attribute);
        let all = quote!((#(#arguments,)*));
        quote!({
            #[allow(unused_imports)]
            use #private::Unclonable as _;
            #private::Forwarded::<#value<'_>>::VALUE.__get(
                #all,
                |#all| <#module::#owner<'_> as #module::#methods<'_>>::#method(#private::FromRaw::from_raw(node.translation()), #(#arguments),*),
                |#all| #run,
            )
        })
    }

    fn translations(&self) -> TokenStream {
        let private = &self.private;
        let translations = &self.language.translations;
        let own = translations.iter().map(|(&kind, Item { position, aspect, function })| {
            let kind = number(kind);
            let module = aspect_module(*position);
            let name = aspect.static_name(function);
            let translation = match function.forwards() {
                true => quote!(Subtree(#module::#name.declaration())),
                false => quote!(Rewritten),
            };
            quote!(linked.translate(&[#kind], #private::Translation::#translation);)
        });
        let parts = (!translations.is_empty())
            .then(|| numbers(&self.language.parts_of_translated()))
            .into_iter();
        quote!(#(#own)* #(linked.translate(#parts, #private::Translation::OfParent);)*)
    }

    /// For a few kinds each gets a copy, in which every `match` on the node is decided.
    fn contributions_by_kind(
        &self,
        collection: &Attribute<'_>,
        contributions: &[Item<'_>],
        kinds: &[usize],
    ) -> TokenStream {
        const FEW: usize = 3;
        let function = self.contribute(collection, contributions);
        if kinds.len() > FEW {
            let kinds = numbers(kinds);
            return quote!({ #function equations.on(#kinds, contribute::<0>); });
        }
        let kinds = kinds.iter().map(|&kind| number(kind));
        quote!({ #function #(equations.on(&[#kinds], contribute::<#kinds>);)* })
    }

    pub fn contributions(
        &self,
        collection: &Attribute<'_>,
        contributions: &[Item<'_>],
    ) -> TokenStream {
        let function = self.contribute(collection, contributions);
        quote!({ #function contribute::<0> })
    }

    /// Generic over the lifetime, or a contribution could pass the tree's text off as `'static`. Its
    /// constant is the kind, or zero for any.
    fn contribute(&self, collection: &Attribute<'_>, contributions: &[Item<'_>]) -> TokenStream {
        let private = &self.private;
        let item_type = value_alias(collection);
        let items_of = |item: &Item<'_>, call: &TokenStream| {
            pointing_at(
                &item.function.result,
                quote!(#private::Items::<#item_type<'t>, _>::items(#call)),
            )
        };
        let sends = chains(contributions).map(|chain| {
            let item = &chain[0];
            let function = chain[0].function;
            let mut call = self.call(item, &function.body_name(), &quote!(node), &quote!());
            for (refined, refinement) in chain.iter().zip(&chain[1..]) {
                let Function { result, .. } = refinement.function;
                if wrapped(result, "Vec").is_some() {
                    let items = items_of(refined, &call);
                    call = quote!(::std::vec::Vec::from_iter(#items));
                }
                let earlier = pointing_at(result, call);
                let previous =
                    pointing_at(result, quote!(#private::demands::Refined::refined(#earlier)));
                call = self.call(
                    refinement,
                    &refinement.function.body_name(),
                    &quote!(node),
                    &quote!(&|| #previous),
                );
            }
            let items = items_of(&chain[chain.len() - 1], &call);
            let (send, add_pairs) = if has_targets(item) {
                let targets = self.call(item, &function.targets_name(), &quote!(node), &quote!());
                (
                    quote!(sink.send_to(node, #targets, || #items)),
                    quote!(sink.add_pairs(node, #targets)),
                )
            } else {
                (quote!(sink.send(node, #items)), quote!(sink.add_pair(node)))
            };
            let send = pointing_at(&function.result, send);
            match collection.declaration.circular {
                true => quote!(if sink.wants_pairs() { #add_pairs } else { #send }),
                false => send,
            }
        });
        let Item { position, aspect, function } = collection.item;
        let module = aspect_module(position);
        let family = aspect.items_alias(function);
        let kind_bits = self.language.grammar.kind_bits();
        quote! {
            fn contribute<'t, const __KIND: ::core::primitive::u16>(nodes: #private::Contributors<'t>, sink: &mut #private::Sink<'t, #module::#family>) {
                for node in nodes.each(#kind_bits, (__KIND > 0).then_some(__KIND)) { #(#sends;)* }
            }
        }
    }

    fn rewrite(&self, rule: &Item<'_>) -> TokenStream {
        let grammar = self.language.grammar;
        let function = rule.function;
        let private = &self.private;
        let whole = grammar.type_owner(grammar.whole(function.owner.span_of_kinds().start));
        let whole = self.emitter.path(&whole);
        let kinds = numbers(&function.owner.kinds);
        let name = function.label();
        let mut result = self.call(rule, &function.body_name(), &quote!(site.node()), &quote!());
        if let Role::Rewrite { always_applies: true } = function.role {
            result = pointing_at(&function.result, quote!(::core::option::Option::Some(#result)));
        }
        let outcome = pointing_at(
            &function.result,
            quote!(#private::RuleResult::<#whole<'_>, _>::outcome(#result, site)),
        );
        let outcome = if grammar.is_open() { quote!(site.unshared(#outcome)) } else { outcome };
        quote!(linked.rewrite(#kinds, #name, |site| #outcome);)
    }

    fn call(
        &self,
        Item { position, aspect, function }: &Item<'_>,
        method: &Ident,
        node: &TokenStream,
        arguments: &TokenStream,
    ) -> TokenStream {
        let private = &self.private;
        let module = aspect_module(*position);
        let owner = aspect.bodies_type(function);
        let bodies = aspect.bodies_trait(function);
        pointing_at(
            &function.result,
            quote!(<#module::#owner<'_> as #module::#bodies<'_>>::#method(#private::FromRaw::from_raw(#node), #arguments)),
        )
    }
}

fn reads_table(equation: &Function) -> bool {
    let first = equation.parameters.first().map(|parameter| &parameter.pattern);
    matches!(first, Some(syn::Pat::Ident(name)) if name.ident == TABLE_KEY)
}

fn has_targets(contribution: &Item<'_>) -> bool {
    matches!(contribution.function.role, Role::Contribution(Contribution { targets: Some(_), .. }))
}

fn value_alias(attribute: &Attribute<'_>) -> TokenStream {
    let Item { position, aspect, function } = attribute.item;
    let module = aspect_module(position);
    let alias = aspect.value_alias(function);
    quote!(#module::#alias)
}
