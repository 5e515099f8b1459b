//! The names of generated items that follow from an aspect's text alone.

use quote::format_ident;
use syn::{Ident, Path};

use crate::support::tokens::{path_name, plain_name};

/// The public trait with an aspect's attributes of one owner.
pub fn attributes_trait(aspect: &Ident, owner: &str) -> Ident {
    let aspect = camel_case(aspect);
    // Without its underscores, a name may start with a digit.
    let lead = if aspect.is_empty() || aspect.starts_with(char::is_alphabetic) { "" } else { "_" };
    format_ident!("{lead}{aspect}Of{}", owner.replace("::", "_"))
}

/// An alias for the type of a collection's items.
pub fn item_alias(aspect: &Ident, owner: &Path, collection: &Ident) -> Ident {
    let owner = path_name(owner).replace("::", "_");
    format_ident!("__{}ItemOf{owner}__{}", camel_case(aspect), plain_name(collection))
}

pub fn camel_case(name: &Ident) -> String {
    let capitalised = |word: &str| -> String {
        word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
    };
    plain_name(name).split('_').map(capitalised).collect()
}
