//! An attribute macro that changes an item behind a derive's back.

use proc_macro::{Group, TokenStream, TokenTree};

/// Puts its argument in the place of each `String` in the item.
#[proc_macro_attribute]
pub fn instead_of_string(new: TokenStream, item: TokenStream) -> TokenStream {
    replaced(item, &new)
}

fn replaced(item: TokenStream, new: &TokenStream) -> TokenStream {
    let rewrite = |token: TokenTree| match token {
        TokenTree::Ident(name) if name.to_string() == "String" => new.clone(),
        TokenTree::Group(group) => {
            let inner = replaced(group.stream(), new);
            TokenTree::from(Group::new(group.delimiter(), inner)).into()
        }
        other => other.into(),
    };
    item.into_iter().flat_map(rewrite).collect()
}
