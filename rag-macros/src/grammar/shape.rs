//! Tells children from data.

use syn::visit::{self, Visit};
use syn::{Ident, Type};

use super::model::Shape;
use crate::support::reading::{bare, wrapped};

/// The names that a type in the AST module may use.
pub struct Names<'a> {
    pub module: &'a Ident,
    /// Each with its index.
    pub node_types: Vec<(Ident, usize)>,
    pub aliases: Vec<syn::ItemType>,
    /// What `Self` means.
    pub own_type: Option<usize>,
}

/// Aliases that refer to each other are rustc's to report.
const ALIAS_DEPTH: usize = 16;

impl Names<'_> {
    /// `None` for data.
    pub fn shape(&self, ty: &Type) -> syn::Result<Option<Shape>> {
        match (self.supported(ty, ALIAS_DEPTH), self.mentioned(ty)) {
            (Some(shape), _) => Ok(Some(shape)),
            (None, None) => Ok(None),
            (None, Some(node)) => {
                let message = format!(
                    "this type holds `{node}` nodes in a shape that is not supported\n\
                    help: a child is a node, or a `Box`, `Vec` or `Option` of children, though no `Option` directly in another\n\
                    help: for a tuple or a map's entry, add a struct to this module and hold a `Vec` of that"
                );
                Err(syn::Error::new_spanned(ty, message))
            }
        }
    }

    /// A node type that occurs anywhere in `ty`.
    pub fn mentioned(&self, ty: &Type) -> Option<&Ident> {
        let mut search = Search { names: self, depth: ALIAS_DEPTH, found: None };
        search.visit_type(ty);
        let found = search.found?;
        self.node_types.iter().find(|(_, index)| *index == found).map(|(name, _)| name)
    }

    fn supported(&self, ty: &Type, depth: usize) -> Option<Shape> {
        if let Some(inner) = wrapped(ty, "Box") {
            return self.supported(inner, depth);
        }
        if let Some(inner) = wrapped(ty, "Vec") {
            return Some(Shape::List(Box::new(self.supported(inner, depth)?)));
        }
        if let Some(inner) = wrapped(ty, "Option") {
            let inner = self
                .supported(inner, depth)
                .filter(|inner| !matches!(inner, Shape::Optional(_)))?;
            return Some(Shape::Optional(Box::new(inner)));
        }
        let Type::Path(path) = bare(ty) else { return None };
        match self.alias(&path.path) {
            Some(alias) if alias.generics.params.is_empty() => {
                self.supported(&alias.ty, depth.checked_sub(1)?)
            }
            _ => self.node_type(&path.path).map(Shape::Node),
        }
    }

    fn node_type(&self, path: &syn::Path) -> Option<usize> {
        if path.is_ident("Self") {
            return self.own_type;
        }
        let name = self.local_name(path)?;
        self.node_types.iter().find(|(known, _)| known == name).map(|&(_, index)| index)
    }

    fn alias(&self, path: &syn::Path) -> Option<&syn::ItemType> {
        let name = self.local_name(path)?;
        self.aliases.iter().find(|alias| alias.ident == *name)
    }

    /// `Name`, `self::Name` or `…::module::Name`.
    fn local_name<'p>(&self, path: &'p syn::Path) -> Option<&'p Ident> {
        let mut segments = path.segments.iter().rev().map(|segment| &segment.ident);
        let name = segments.next()?;
        let is_local = match segments.next() {
            None => true,
            Some(parent) => {
                parent == "self"
                    || (parent == self.module
                        && segments.len() <= 1
                        && segments
                            .all(|first| first == "crate" || first == "super" || first == "self"))
            }
        };
        is_local.then_some(name)
    }
}

struct Search<'a> {
    names: &'a Names<'a>,
    depth: usize,
    found: Option<usize>,
}

impl Visit<'_> for Search<'_> {
    fn visit_path(&mut self, path: &syn::Path) {
        self.found = self.found.or(self.names.node_type(path));
        if let Some(alias) = self.names.alias(path).filter(|_| self.depth > 0) {
            self.depth -= 1;
            self.visit_type(&alias.ty);
        }
        visit::visit_path(self, path);
    }
}
