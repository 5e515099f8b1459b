//! Sets of kinds that have a handle type, and so may own attributes and equations.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Fields, Ident, ItemEnum, Path, Type};

use super::model::Grammar;
use crate::support::cfg::is_off;
use crate::support::errors::{Errors, suggestion};
use crate::support::tokens::{path_name, plain_name};

/// Names the owner for any node, in code that is made before its real name is known.
pub const ANY_NODE: &str = "__AnyNode";

#[derive(Clone)]
pub struct Owner {
    pub name: String,
    pub kinds: BTreeSet<usize>,
    pub level: Level,
    home: Home,
}

/// From the most specific on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Variant,
    Type,
    Group,
    Any,
}

#[derive(Clone)]
enum Home {
    /// The path inside the AST's `node` module.
    Ast(TokenStream),
    /// A group of an aspect, which is in scope by its name.
    Aspect(Ident),
}

#[derive(Clone)]
pub struct Group {
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub members: Vec<Member>,
}

/// A variant of an enum of handles.
#[derive(Clone)]
pub struct Member {
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub owner: Owner,
}

impl Owner {
    /// The handle type without its lifetime. `ast` is the path of the AST module.
    pub fn path(&self, ast: &TokenStream) -> TokenStream {
        match &self.home {
            Home::Ast(path) => quote!(#ast::node::#path),
            Home::Aspect(name) => quote!(#name),
        }
    }

    /// The handle type as the AST's `node` module names it.
    pub fn local_path(&self) -> TokenStream {
        match &self.home {
            Home::Ast(path) => path.clone(),
            Home::Aspect(name) => quote!(#name),
        }
    }

    /// Its name, if it is a group of an aspect.
    pub fn aspect_group(&self) -> Option<&Ident> {
        match &self.home {
            Home::Ast(_) => None,
            Home::Aspect(name) => Some(name),
        }
    }

    /// A range that covers the kinds.
    pub fn span_of_kinds(&self) -> std::ops::Range<usize> {
        self.kinds.first().map_or(0, |&first| first)..self.kinds.last().map_or(0, |&last| last + 1)
    }

    /// Whether this one's equation beats the other's.
    pub fn is_narrower_than(&self, other: &Owner) -> bool {
        self.kinds.is_subset(&other.kinds)
            && (self.kinds != other.kinds || self.level < other.level)
    }
}

impl Group {
    pub fn owner(&self, in_ast: bool) -> Owner {
        let name = &self.name;
        Owner {
            name: plain_name(name),
            kinds: self
                .members
                .iter()
                .flat_map(|member| member.owner.kinds.iter().copied())
                .collect(),
            level: Level::Group,
            home: if in_ast { Home::Ast(quote!(#name)) } else { Home::Aspect(name.clone()) },
        }
    }
}

impl Grammar {
    pub fn any_owner(&self) -> Owner {
        let any = &self.any;
        Owner {
            name: any.to_string(),
            kinds: (1..self.kind_count()).collect(),
            level: Level::Any,
            home: Home::Ast(quote!(#any)),
        }
    }

    pub fn type_owner(&self, node_type: usize) -> Owner {
        let node_type = &self.types[node_type];
        let name = &node_type.name;
        Owner {
            name: plain_name(name),
            kinds: node_type.kinds.clone().collect(),
            level: Level::Type,
            home: Home::Ast(quote!(#name)),
        }
    }

    /// A variant, or a struct.
    pub fn kind_owner(&self, kind: usize) -> Owner {
        let kind = self.kind(kind);
        let Some(variant) = &kind.variant else { return self.type_owner(kind.node_type) };
        let node_type = &self.types[kind.node_type].name;
        Owner {
            name: kind.name.clone(),
            kinds: [kind.number].into(),
            level: Level::Variant,
            home: Home::Ast(quote!(variant::#node_type::#variant)),
        }
    }

    /// The structs, enums and variants.
    pub fn node_owners(&self) -> Vec<Owner> {
        let variants = self
            .kinds
            .iter()
            .filter(|kind| kind.variant.is_some())
            .map(|kind| self.kind_owner(kind.number));
        (0..self.types.len()).map(|node_type| self.type_owner(node_type)).chain(variants).collect()
    }

    /// All that the AST module has handles for.
    pub fn owners(&self) -> Vec<Owner> {
        let mut owners = self.node_owners();
        owners.extend(self.groups.iter().map(|group| group.owner(true)));
        owners.push(self.any_owner());
        owners
    }

    /// Reads `#[group] enum Scope { Program, Proc(Decl::Proc) }`.
    pub fn group(&self, item: &ItemEnum, errors: &mut Errors) -> Option<Group> {
        let owners = self.node_owners();
        if item.ident == self.any || owners.iter().any(|owner| item.ident == owner.name) {
            errors.add(
                &item.ident,
                format!(
                    "`{}` names a handle already\nhelp: give the group another name",
                    item.ident
                ),
            );
            return None;
        }
        let mut members: Vec<Member> = Vec::new();
        for variant in item.variants.iter().filter(|variant| !is_off(&variant.attrs)) {
            let Some(owner) = errors
                .keep(member_path(variant).and_then(|path| find_owner(&owners, &path).cloned()))
            else {
                continue;
            };
            match members.iter().find(|member| !member.owner.kinds.is_disjoint(&owner.kinds)) {
                Some(earlier) => errors.add(
                    variant,
                    format!(
                        "`{}` overlaps `{}`\nhelp: list each node once",
                        owner.name, earlier.owner.name
                    ),
                ),
                None => members.push(Member {
                    name: variant.ident.clone(),
                    docs: variant.attrs.clone(),
                    owner,
                }),
            }
        }
        if item.variants.is_empty() {
            errors.add(&item.ident, "a group needs at least one member");
        }
        (!members.is_empty()).then(|| Group {
            name: item.ident.clone(),
            docs: item.attrs.clone(),
            members,
        })
    }
}

pub fn find_owner<'a>(owners: &'a [Owner], path: &Path) -> syn::Result<&'a Owner> {
    let name = path_name(path);
    let is_named =
        |owner: &&Owner| owner.name == name || (name == ANY_NODE && owner.level == Level::Any);
    owners.iter().find(is_named).ok_or_else(|| {
        let enum_prefix = name.rsplit_once("::").map(|(node_type, _)| format!("{node_type}::"));
        let named = |keep: &dyn Fn(&Owner) -> bool| -> Vec<&str> {
            owners.iter().filter(|owner| keep(owner)).map(|owner| owner.name.as_str()).collect()
        };
        let siblings = named(&|owner| {
            enum_prefix.as_ref().is_some_and(|prefix| owner.name.starts_with(prefix))
        });
        let help = match named(&|owner| owner.name.ends_with(&format!("::{name}"))).first() {
            Some(variant) => format!("did you mean `{variant}`?"),
            None if let Some(handle) =
                named(&|owner| name.ends_with(&format!("::{}", owner.name))).first() =>
            {
                format!("write `{handle}`, which in an aspect means the handle")
            }
            None if !siblings.is_empty() => suggestion(&name, &siblings, "variants"),
            None => suggestion(
                &name,
                &named(&|owner| (owner.level == Level::Variant) == enum_prefix.is_some()),
                "nodes and groups",
            ),
        };
        syn::Error::new_spanned(path, format!("there is no node or group `{name}`\nhelp: {help}"))
    })
}

pub fn member_path(variant: &syn::Variant) -> syn::Result<Path> {
    let mut types = variant.fields.iter().map(|field| &field.ty);
    match (&variant.fields, types.next(), types.next()) {
        (Fields::Unit, ..) => Ok(variant.ident.clone().into()),
        (Fields::Unnamed(_), Some(Type::Path(member)), None) => Ok(member.path.clone()),
        _ => Err(syn::Error::new_spanned(
            variant,
            "a group's member is a node type, as in `Program`, or names one, as in `Proc(Decl::Proc)`",
        )),
    }
}
