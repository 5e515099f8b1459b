//! The names that a module's own items define or import.

use std::collections::HashSet;

use syn::{Ident, Item, UseTree};

use super::tokens::plain_name;

#[derive(Default)]
pub struct Taken {
    pub types: HashSet<String>,
    /// Those that a pattern cannot bind: constants, statics and structs.
    pub values: HashSet<String>,
    /// Whether a glob or a macro may add others.
    pub is_open: bool,
}

impl Taken {
    pub fn by<'a>(items: impl IntoIterator<Item = &'a Item>) -> Taken {
        let mut taken = Taken::default();
        for item in items {
            match item {
                Item::Struct(item) => taken.both(&item.ident),
                Item::Use(item) => taken.import(&item.tree, None),
                Item::Const(syn::ItemConst { ident, .. })
                | Item::Static(syn::ItemStatic { ident, .. }) => {
                    taken.values.insert(plain_name(ident));
                }
                Item::Enum(syn::ItemEnum { ident, .. })
                | Item::Mod(syn::ItemMod { ident, .. })
                | Item::Trait(syn::ItemTrait { ident, .. })
                | Item::Type(syn::ItemType { ident, .. })
                | Item::Union(syn::ItemUnion { ident, .. }) => {
                    taken.types.insert(plain_name(ident));
                }
                Item::Macro(item) => taken.is_open |= item.ident.is_none(),
                _ => {}
            }
        }
        taken
    }

    fn import(&mut self, tree: &UseTree, parent: Option<&Ident>) {
        match tree {
            UseTree::Path(path) => self.import(&path.tree, Some(&path.ident)),
            UseTree::Name(name) => {
                self.both(parent.filter(|_| name.ident == "self").unwrap_or(&name.ident));
            }
            UseTree::Rename(rename) => self.both(&rename.rename),
            UseTree::Glob(_) => self.is_open = true,
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.import(tree, parent)),
        }
    }

    fn both(&mut self, name: &Ident) {
        self.types.insert(plain_name(name));
        self.values.insert(plain_name(name));
    }
}
