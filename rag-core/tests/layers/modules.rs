//! A crate's modules, and what a path means in each. No macro is expanded.

use std::collections::BTreeMap;
use std::path::PathBuf;

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Item, Lit, Meta, Type, TypeParamBound, UseTree};

use crate::paths::{Path, paths_in};

/// Gives a file's text by its path in `src`.
type Files<'a> = &'a dyn Fn(&std::path::Path) -> Option<String>;

#[derive(Default)]
pub struct Crate {
    /// The root has the empty path.
    pub modules: BTreeMap<Path, Module>,
    /// Given by `extern crate self as …`.
    own_names: Vec<String>,
}

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    pub mentions: Vec<Path>,
    /// The types of its inherent impls.
    pub impls: Vec<Path>,
    types: Vec<String>,
    /// From `use` and `type`.
    aliases: BTreeMap<String, Path>,
    globs: Vec<Path>,
}

/// Longer chains of aliases and globs go round in a circle.
const LONGEST_CHAIN: usize = 8;

impl Crate {
    pub fn parse(files: Files<'_>) -> Crate {
        let mut parsed = Crate::default();
        parsed.add_file(files, Path::new(), &["lib.rs".into()], PathBuf::new());
        parsed
    }

    fn add_file(&mut self, files: Files<'_>, path: Path, candidates: &[PathBuf], folder: PathBuf) {
        let found = candidates.iter().find_map(|file| Some((file, files(file)?)));
        let (file, text) = found.unwrap_or_else(|| panic!("there is none of {candidates:?}"));
        let items =
            syn::parse_file(&text).unwrap_or_else(|error| panic!("{file:?}: {error}")).items;
        self.add_module(files, path, file, folder, &items);
    }

    /// The files of its submodules lie in `folder`.
    fn add_module(
        &mut self,
        files: Files<'_>,
        path: Path,
        file: &std::path::Path,
        folder: PathBuf,
        items: &[Item],
    ) {
        self.modules.entry(path.clone()).or_default().file = file.into();
        for item in items {
            match item {
                Item::Mod(inner) if inner.attrs.iter().any(is_cfg_test) => {}
                Item::Mod(inner) => {
                    let name = inner.ident.to_string();
                    let path = joined(&path, [&name]);
                    let below = folder.join(&name);
                    match (&inner.content, inner.attrs.iter().find_map(path_attribute)) {
                        (Some((_, items)), _) => self.add_module(files, path, file, below, items),
                        (None, Some(moved)) => {
                            let moved = file.with_file_name(moved);
                            let beside = moved.with_file_name("");
                            self.add_file(files, path, &[moved], beside);
                        }
                        (None, None) => {
                            let candidates = [below.with_extension("rs"), below.join("mod.rs")];
                            self.add_file(files, path, &candidates, below);
                        }
                    }
                }
                Item::ExternCrate(item) if item.ident == "self" => {
                    self.own_names.extend(item.rename.iter().map(|(_, name)| name.to_string()));
                }
                _ => {
                    let module = self.modules.get_mut(&path).unwrap();
                    module.mentions.extend(paths_in(item.to_token_stream()));
                    module.visit_item(item);
                }
            }
        }
    }

    /// The path from the root, as it is written: no alias is followed.
    pub fn absolute(&self, from: &[String], path: &[String]) -> Path {
        let mut absolute = from.to_vec();
        for (index, segment) in path.iter().enumerate() {
            match segment.as_str() {
                "self" => {}
                "super" => _ = absolute.pop(),
                "crate" => absolute.clear(),
                _ if index == 0 && self.own_names.contains(segment) => absolute.clear(),
                _ => absolute.push(segment.clone()),
            }
        }
        absolute
    }

    /// Follows the one `use` that gives the last name of this absolute path, if there is one.
    pub fn imported(&self, path: &[String]) -> Option<Path> {
        let (name, place) = path.split_last()?;
        Some(self.absolute(place, self.modules.get(place)?.aliases.get(name)?))
    }

    /// Where the type or the module at this absolute path is defined, if that can be seen.
    pub fn definition(&self, path: &[String]) -> Option<Path> {
        self.follow(path, LONGEST_CHAIN)
    }

    fn follow(&self, path: &[String], steps: usize) -> Option<Path> {
        path.iter().try_fold(Path::new(), |place, name| {
            let module = self.modules.get(&place)?;
            let inner = joined(&place, [name]);
            if module.types.contains(name) || self.modules.contains_key(&inner) {
                return Some(inner);
            }
            let follow =
                |path: &Path| self.follow(&self.absolute(&place, path), steps.checked_sub(1)?);
            match module.aliases.get(name) {
                Some(alias) => follow(alias),
                None => module.globs.iter().find_map(|glob| follow(&joined(glob, [name]))),
            }
        })
    }
}

impl Module {
    fn add_use(&mut self, prefix: &Path, tree: &UseTree) {
        let longer = |name: &syn::Ident| joined(prefix, [&name.to_string()]);
        match tree {
            UseTree::Path(path) => self.add_use(&longer(&path.ident), &path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add_use(prefix, tree)),
            UseTree::Glob(_) => self.globs.push(prefix.clone()),
            UseTree::Name(name) if name.ident == "self" => {
                self.aliases.extend(prefix.last().map(|last| (last.clone(), prefix.clone())));
            }
            UseTree::Name(name) => {
                _ = self.aliases.insert(name.ident.to_string(), longer(&name.ident))
            }
            UseTree::Rename(it) => {
                _ = self.aliases.insert(it.rename.to_string(), longer(&it.ident))
            }
        }
    }
}

/// Items inside functions and constants count as the module's own.
impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Union(syn::ItemUnion { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. }) => self.types.push(ident.to_string()),
            Item::Type(alias) => {
                self.aliases.extend(path_of(&alias.ty).map(|path| (alias.ident.to_string(), path)));
            }
            Item::Use(import) => self.add_use(&Path::new(), &import.tree),
            Item::Impl(block) if block.trait_.is_none() => {
                self.impls.extend(path_of(&block.self_ty))
            }
            _ => {}
        }
        visit::visit_item(self, item);
    }
}

fn path_of(ty: &Type) -> Option<Path> {
    let path = match ty {
        Type::Path(ty) => &ty.path,
        Type::TraitObject(object) => object.bounds.iter().find_map(|bound| match bound {
            TypeParamBound::Trait(bound) => Some(&bound.path),
            _ => None,
        })?,
        _ => return None,
    };
    Some(path.segments.iter().map(|segment| segment.ident.to_string()).collect())
}

fn joined<'a>(path: &'a Path, more: impl IntoIterator<Item = &'a String>) -> Path {
    path.iter().chain(more).cloned().collect()
}

fn is_cfg_test(attribute: &Attribute) -> bool {
    matches!(&attribute.meta, Meta::List(list) if list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

fn path_attribute(attribute: &Attribute) -> Option<String> {
    let Meta::NameValue(pair) = &attribute.meta else { return None };
    let Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) = &pair.value else { return None };
    pair.path.is_ident("path").then(|| text.value())
}
