//! The methods that the engine gives every handle, whose names users may want too.
//!
//! They take `&self`, so on a handle a user's method that takes `self` comes first. On a reference
//! to a handle the engine's would, and silently, so these names need care.

use syn::Ident;

use super::tokens::plain_name;

/// Those of `Handle`, `AstHandle` and `FieldsHandle`, which never gain another.
const NAMES: [&str; 13] = [
    "ancestors",
    "as_written",
    "cast",
    "children",
    "descendants",
    "id",
    "kind",
    "original",
    "parent",
    "places",
    "root",
    "source_range",
    "to_ast",
];

pub fn is_handle_method(name: &Ident) -> bool {
    NAMES.contains(&plain_name(name).as_str())
}
