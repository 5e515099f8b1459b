//! Tells our markers from the attributes that are Rust's.

use syn::Attribute;

use crate::support::errors::nearest;
use crate::support::tokens::path_name;

pub const GROUP_MARKERS: [&str; 3] = ["binders", "uses", "scopes"];

/// Those on the members of each such group.
pub const BINDER_MARKERS: [&str; 6] =
    ["named", "when", "recursive", "hoisted", "within", "duplicate"];
pub const USE_MARKERS: [&str; 4] = ["named", "when", "within", "undefined"];
pub const SCOPE_MARKERS: [&str; 6] =
    ["binds", "in_order", "last_wins", "inherits", "extends", "barrier"];

pub const MARKERS: [&str; 8] =
    ["syn", "inh", "coll", "subtree", "eq", "refine", "contributes", "rewrite"];

/// On each function that is made from a rule, with that rule's name.
pub const OF_RULE: &str = "__of_rule";

/// In an editor, on each function that a pattern has made.
pub const GENERATED: &str = "__generated";

/// What other tools call them, with our spelling.
const SYNONYMS: [(&str, &str); 13] = [
    ("synthesized", "syn"),
    ("attribute", "syn"),
    ("lazy", "syn"),
    ("cached", "syn"),
    ("uncached", "syn(uncached)"),
    ("circular", "syn(circular = START)"),
    ("inherited", "inh"),
    ("equation", "eq"),
    ("collection", "coll"),
    ("contribution", "contributes(collection)"),
    ("nta", "subtree"),
    ("higher_order", "subtree"),
    ("refinement", "refine"),
];

pub fn synonym(name: &str) -> Option<&'static str> {
    SYNONYMS.iter().find(|(theirs, _)| *theirs == name).map(|(_, ours)| *ours)
}

/// A marker, or what is probably meant as one.
pub fn is_marker(attribute: &Attribute) -> bool {
    const ORDINARY: [&str; 4] = ["doc", "cfg", "cold", "inline"];
    let name = path_name(attribute.path());
    !ORDINARY.contains(&name.as_str())
        && (nearest(&name, MARKERS).is_some() || synonym(&name).is_some())
}

/// Whether this marks an enum as a group of a name space, or is probably meant to.
pub fn is_group_marker(attribute: &Attribute) -> bool {
    nearest(&path_name(attribute.path()), GROUP_MARKERS).is_some()
}

/// Any marker that may stand in an aspect.
pub fn is_ours(attribute: &Attribute) -> bool {
    let others = [&["group", "rules"][..], &BINDER_MARKERS, &USE_MARKERS, &SCOPE_MARKERS];
    is_marker(attribute)
        || is_group_marker(attribute)
        || others.into_iter().flatten().any(|name| attribute.path().is_ident(name))
}
