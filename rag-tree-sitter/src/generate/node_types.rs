//! `node-types.json`, as tree-sitter writes it.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Entry {
    #[serde(flatten)]
    pub symbol: Symbol,
    #[serde(default)]
    pub root: bool,
    #[serde(default)]
    pub extra: bool,
    #[serde(default)]
    pub fields: BTreeMap<String, Children>,
    /// The named children that are in no field.
    pub children: Option<Children>,
    /// Present on a supertype.
    pub subtypes: Option<Vec<Symbol>>,
}

#[derive(Clone, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol {
    pub named: bool,
    #[serde(rename = "type")]
    pub name: String,
}

#[derive(Deserialize)]
pub struct Children {
    pub multiple: bool,
    pub required: bool,
    pub types: Vec<Symbol>,
}

impl Entry {
    /// The fields by name, and then the other children.
    pub fn slots(&self) -> impl Iterator<Item = (Option<&str>, &Children)> {
        let fields = self.fields.iter().map(|(name, children)| (Some(name.as_str()), children));
        let all = fields.chain(self.children.iter().map(|children| (None, children)));
        all.filter(|(_, children)| !children.types.is_empty())
    }
}
