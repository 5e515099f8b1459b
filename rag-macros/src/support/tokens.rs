//! Small pieces of generated code.

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Attribute;
use syn::ext::IdentExt;

/// The engine's macro that keeps its input only with the feature `inspect`.
pub const IF_INSPECT: &str = "__if_inspect";

/// False if no build of the engine that these macros serve has that feature.
pub const MAY_INSPECT: bool = cfg!(feature = "inspect");

/// The path of `rag-core`, under the name that the user's manifest gives it.
#[derive(Clone)]
pub struct Engine(String);

impl Engine {
    pub fn find() -> Engine {
        match crate_name("rag-core") {
            Ok(FoundCrate::Name(name)) => Engine(name),
            Ok(FoundCrate::Itself) | Err(_) => Engine("rag_core".to_owned()),
        }
    }

    pub fn private(&self) -> TokenStream {
        quote!(#self::__private)
    }

    /// A compile-time question about a type: one of the constants of the engine's `Probe`.
    pub fn probe(&self, ty: impl ToTokens, question: &str) -> TokenStream {
        let question = Ident::new(question, Span::call_site());
        quote!({
            #[allow(unused_imports)]
            use #self::__private::Lacks as _;
            #self::__private::Probe::<#ty>::#question
        })
    }

    /// Items or statements that exist only if the engine has its feature `inspect`.
    pub fn if_inspect(&self, tokens: &TokenStream) -> TokenStream {
        let name = Ident::new(IF_INSPECT, Span::call_site());
        quote!(#self::#name! { #tokens })
    }

    /// An expression that is `Some` of this one only if the engine has that feature.
    pub fn some_if_inspect(&self, expression: &TokenStream) -> TokenStream {
        quote!(#self::__some_if_inspect!(#expression))
    }

    /// A statement that hands what `reference` points at to `__look`.
    pub fn show(&self, reference: impl ToTokens) -> TokenStream {
        quote!({
            #[allow(unused_imports)]
            use #self::__private::Unprintable as _;
            __look(#self::__private::Shown(#reference).printable())
        })
    }

    /// A closure that compares two values by one of the methods of the engine's `Likeness`.
    pub fn compare(&self, method: &str) -> TokenStream {
        let method = Ident::new(method, Span::call_site());
        quote!(|__one, __other| #self::__private::Likeness::of(__one).#method(__one, __other))
    }

    /// An item that fails to compile, at the type, unless the type meets one of the engine's demands.
    pub fn demand(&self, demand: &str, ty: impl ToTokens) -> TokenStream {
        self.demand_about(demand, ty, quote!())
    }

    /// A demand that relates the type to another.
    pub fn demand_about(
        &self,
        demand: &str,
        ty: impl ToTokens,
        other: impl ToTokens,
    ) -> TokenStream {
        for_any_tree(&ty, &self.met(demand, &ty, other))
    }

    /// A demand as a statement.
    pub fn met(&self, demand: &str, ty: impl ToTokens, other: impl ToTokens) -> TokenStream {
        let demand = Ident::new(demand, Span::call_site());
        let met =
            around(quote!(<), &ty, quote!(as #self::__private::demands::#demand<#other>>::MET));
        quote!(let () = #met;)
    }
}

impl ToTokens for Engine {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = Ident::new(&self.0, Span::call_site());
        tokens.extend(quote!(::#name));
    }
}

/// An item that type-checks `statements` for every lifetime `'t`.
pub fn for_any_tree(at: impl ToTokens, statements: &TokenStream) -> TokenStream {
    let lifetime = pointing_at(at, quote!('t));
    quote! {
        #[allow(dead_code, unused_lifetimes, clippy::all, clippy::pedantic)]
        const _: () = { fn __check<#lifetime>() { #statements } };
    }
}

/// Generated tokens around the user's, such that errors about the whole point at those.
pub fn around(before: TokenStream, inner: impl ToTokens, after: TokenStream) -> TokenStream {
    let first = inner.to_token_stream().into_iter().next();
    let last = inner.to_token_stream().into_iter().last();
    let before = pointing_at(first, before);
    let after = pointing_at(last, after);
    quote!(#before #inner #after)
}

/// A span of generated code that errors show at `at`.
pub fn shown_at(at: Span) -> Span {
    Span::call_site().located_at(at)
}

/// Makes errors about `tokens` as a whole point at all of `at`.
pub fn pointing_at(at: impl ToTokens, tokens: TokenStream) -> TokenStream {
    spanning(at, tokens, shown_at)
}

/// Makes errors about `tokens`, another name of the user's type `at`, point at that type and
/// mention no macro.
pub fn in_place_of(at: impl ToTokens, tokens: TokenStream) -> TokenStream {
    spanning(at, tokens, |span| span)
}

fn spanning(at: impl ToTokens, tokens: TokenStream, span_for: fn(Span) -> Span) -> TokenStream {
    let spans: Vec<Span> = at.into_token_stream().into_iter().map(|token| token.span()).collect();
    let (Some(&first), Some(&last)) = (spans.first(), spans.last()) else { return tokens };
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    tokens.iter_mut().for_each(|token| token.set_span(span_for(first)));
    if let Some(token) = tokens.last_mut() {
        token.set_span(span_for(last));
    }
    tokens.into_iter().collect()
}

/// The same delimiters around other tokens.
pub fn regroup(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut changed = Group::new(group.delimiter(), tokens);
    changed.set_span(group.span());
    changed.into()
}

/// Whether a group after these tokens belongs to a macro's call or definition, and so may be text.
pub fn is_macro_input(before: &[TokenTree]) -> bool {
    match before {
        [.., TokenTree::Ident(name), TokenTree::Punct(bang)] => {
            bang.as_char() == '!' && !is_keyword(name)
        }
        [.., TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Ident(_)] => {
            name == "macro_rules"
        }
        _ => false,
    }
}

/// Whether the name needs `r#`. `syn` does not know of `gen`.
pub fn is_keyword(name: &Ident) -> bool {
    name.unraw() == "gen" || syn::parse2::<Ident>(name.unraw().into_token_stream()).is_err()
}

/// To Rust `r#name` is `name`, so only keywords keep the prefix.
pub fn without_needless_raws(tokens: TokenStream) -> TokenStream {
    if !tokens.to_string().contains("r#") {
        return tokens;
    }
    let mut plain: Vec<TokenTree> = Vec::new();
    for token in tokens {
        plain.push(match token {
            TokenTree::Ident(name) if !is_keyword(&name) => name.unraw().into(),
            TokenTree::Group(group) if !is_macro_input(&plain) => {
                regroup(&group, without_needless_raws(group.stream()))
            }
            token => token,
        });
    }
    plain.into_iter().collect()
}

/// The same tokens, with another name for a lifetime.
pub fn rename_lifetime(tokens: TokenStream, old: &Ident, new: &str) -> TokenStream {
    let mut after_tick = false;
    let renamed = tokens.into_iter().map(|token| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (true, TokenTree::Ident(name)) if name == *old => Ident::new(new, name.span()).into(),
            (_, TokenTree::Group(group)) => {
                regroup(&group, rename_lifetime(group.stream(), old, new))
            }
            (_, token) => token,
        }
    });
    renamed.collect()
}

/// The same tokens, all at `span`.
pub fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = tokens.into_iter().map(|mut token| {
        if let TokenTree::Group(group) = &token {
            token = regroup(group, respan(group.stream(), span));
        }
        token.set_span(span);
        token
    });
    moved.collect()
}

/// The name as a user would say it, without `r#`.
pub fn plain_name(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// `Expr::Var`, with no spaces.
pub fn path_name(path: &syn::Path) -> String {
    path.segments.iter().map(|segment| plain_name(&segment.ident)).collect::<Vec<_>>().join("::")
}

/// The user's doc comments, or else `otherwise`.
pub fn docs(attributes: &[Attribute], otherwise: &str) -> TokenStream {
    let docs: Vec<_> =
        attributes.iter().filter(|attribute| attribute.path().is_ident("doc")).collect();
    if docs.is_empty() { quote!(#[doc = #otherwise]) } else { quote!(#(#docs)*) }
}

/// Removes a marker such as `#[span]`, and says whether it was there.
pub fn take_marker(attributes: &mut Vec<Attribute>, marker: &str) -> bool {
    let before = attributes.len();
    attributes.retain(|attribute| !attribute.path().is_ident(marker));
    attributes.len() < before
}

/// By the engine's path. A crate could define a `::core` that swallows the error, and so compile
/// what was emitted beside it.
pub fn compile_error(error: &syn::Error) -> TokenStream {
    let Engine(engine) = Engine::find();
    let redirect = |token: TokenTree| match token {
        TokenTree::Ident(name) if name == "core" => {
            let engine = Ident::new(&engine, name.span());
            quote_spanned!(name.span()=> #engine::__private)
        }
        other => other.into(),
    };
    error.to_compile_error().into_iter().flat_map(redirect).collect()
}

/// `tokens`, with the `compile_error!` for `error` in front.
pub fn failed(error: &syn::Error, tokens: &TokenStream) -> TokenStream {
    let message = compile_error(error);
    quote_spanned!(error.span()=> #message #tokens)
}

/// The expression for an `Option`.
pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(
        quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

/// Makes a type visible in the whole crate, where any module may hold an aspect or a language.
pub fn widen(visibility: &mut syn::Visibility) {
    if !matches!(visibility, syn::Visibility::Public(_)) {
        *visibility = syn::parse_quote!(pub(crate));
    }
}

/// The attribute for a function to be inlined. A debug build only gets slower to compile by force.
pub fn inlining(is_forced: bool) -> TokenStream {
    if is_forced {
        quote!(#[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        quote!(#[inline])
    }
}
