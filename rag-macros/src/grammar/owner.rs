//! Sets of kinds that have a handle type, and so may own attributes and equations.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Fields, Ident, ItemEnum, Path, Type};

use super::model::Grammar;
use super::numbers::number;
use crate::support::cfg::is_off;
use crate::support::errors::{Errors, suggestion};
use crate::support::tokens::{path_name, plain_name};

/// Names the owner for any node, in code that is made before its real name is known.
pub const ANY_NODE: &str = "__AnyNode";

/// The markers that the scope patterns leave on the groups of an open name space.
pub const OPEN_GROUP: &str = "__open";
pub const EXTENDED_GROUP: &str = "__extends";

#[derive(Clone)]
pub struct Owner {
    pub name: String,
    pub kinds: BTreeSet<usize>,
    pub level: Level,
    /// What a language may add to the `kinds`.
    pub later: BTreeSet<Later>,
    /// Absent if it has the same `kinds` in every language, by the same numbers. Otherwise this
    /// tells it from other owners of its name.
    digest: Option<u64>,
    home: Home,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Later {
    /// Of the open enum with this index.
    Variants(usize),
    /// Of the open group of this name.
    Members(String),
    Types,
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
    /// An AST module's hidden name, and the path inside its `node`.
    Ast(Ident, TokenStream),
    /// A group of an aspect, which is in scope by its name.
    Aspect(Ident),
}

#[derive(Clone)]
pub struct Group {
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub members: Vec<Member>,
    /// Whether later aspects may add members, as those of an open name space do.
    pub is_open: bool,
    /// The open group that this one adds its members to.
    pub extends: Option<Ident>,
    /// In a language: the kinds that have been added so.
    pub added: BTreeSet<usize>,
}

/// A variant of an enum of handles.
#[derive(Clone)]
pub struct Member {
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub owner: Owner,
}

impl Owner {
    /// The handle type without its lifetime. `module` gives the path of an AST module.
    pub fn path(&self, module: impl FnOnce(&Ident) -> TokenStream) -> TokenStream {
        match &self.home {
            Home::Ast(hidden, path) => {
                let module = module(hidden);
                quote!(#module::node::#path)
            }
            Home::Aspect(name) => quote!(#name),
        }
    }

    /// The path of the handle, from the `node` of the AST module with this hidden name.
    pub fn path_from_node(&self, inside: &Ident) -> TokenStream {
        match &self.home {
            Home::Ast(hidden, path) if hidden == inside => path.clone(),
            _ => self.path(|hidden| quote!(super::#hidden)),
        }
    }

    /// The hidden name of its AST module.
    pub fn module(&self) -> Option<&Ident> {
        match &self.home {
            Home::Ast(hidden, _) => Some(hidden),
            Home::Aspect(_) => None,
        }
    }

    /// Whether its `kinds` hold in every language.
    pub fn is_numbered(&self) -> bool {
        self.digest.is_none()
    }

    /// What two macros agree on if they mean the same owner.
    pub fn fingerprint(&self) -> Vec<u16> {
        match self.digest {
            None => self.kinds.iter().copied().map(number).collect(),
            Some(digest) => [0].into_iter().chain(digest.to_le_bytes().map(u16::from)).collect(),
        }
    }

    /// Whether each of its nodes is one of the other's, in every language.
    pub fn is_within(&self, other: &Owner) -> bool {
        other.level == Level::Any
            || (self.kinds.is_subset(&other.kinds) && self.later.is_subset(&other.later))
    }

    /// Whether a handle that this group knows nothing of may be within it.
    pub fn is_growing_group(&self) -> bool {
        self.level == Level::Group && !self.later.is_empty()
    }

    /// Its name, if it is a group of an aspect.
    pub fn aspect_group(&self) -> Option<&Ident> {
        match &self.home {
            Home::Ast(..) => None,
            Home::Aspect(name) => Some(name),
        }
    }

    /// A range that covers the kinds.
    pub fn span_of_kinds(&self) -> Range<usize> {
        self.kinds.first().map_or(0, |&first| first)..self.kinds.last().map_or(0, |&last| last + 1)
    }

    /// Whether this one's equation beats the other's.
    pub fn is_narrower_than(&self, other: &Owner) -> bool {
        self.kinds.is_subset(&other.kinds)
            && (self.kinds != other.kinds || self.level < other.level)
    }
}

impl Group {
    /// `module` is the hidden name of the AST module that declares it, unless an aspect does.
    pub fn owner(&self, module: Option<&Ident>) -> Owner {
        let name = &self.name;
        let members = || self.members.iter().map(|member| &member.owner);
        let open = self.is_open.then(|| Later::Members(plain_name(name)));
        let is_numbered = !self.is_open && members().all(Owner::is_numbered);
        Owner {
            name: plain_name(name),
            kinds: members().flat_map(|member| &member.kinds).chain(&self.added).copied().collect(),
            level: Level::Group,
            later: members().flat_map(|member| member.later.clone()).chain(open).collect(),
            digest: (!is_numbered)
                .then(|| digest(Vec::from_iter(members().map(|it| (it.module(), &it.name))))),
            home: match module {
                Some(module) => Home::Ast(module.clone(), quote!(#name)),
                None => Home::Aspect(name.clone()),
            },
        }
    }
}

fn digest(of: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    of.hash(&mut hasher);
    hasher.finish()
}

impl Grammar {
    pub fn any_owner(&self) -> Owner {
        let any = &self.any;
        Owner {
            name: any.to_string(),
            kinds: (1..self.kind_count()).collect(),
            level: Level::Any,
            later: self.is_open().then_some(Later::Types).into_iter().collect(),
            digest: self.is_open().then_some(0),
            home: Home::Ast(self.modules[0].hidden.clone(), quote!(#any)),
        }
    }

    pub fn type_owner(&self, index: usize) -> Owner {
        let node_type = &self.types[index];
        let name = &node_type.name;
        Owner {
            name: plain_name(name),
            kinds: self.kinds_of(index).collect(),
            level: Level::Type,
            later: node_type.is_open.then_some(Later::Variants(index)).into_iter().collect(),
            digest: (node_type.is_open || node_type.module > 0).then_some(0),
            home: Home::Ast(self.modules[node_type.module].hidden.clone(), quote!(#name)),
        }
    }

    /// A variant, or a struct.
    pub fn kind_owner(&self, kind: usize) -> Owner {
        let kind = self.kind(kind);
        let Some(variant) = &kind.variant else { return self.type_owner(kind.node_type) };
        let node_type = &self.types[kind.node_type].name;
        let module = self.module_of(kind);
        Owner {
            name: kind.name.clone(),
            kinds: [kind.number].into(),
            level: Level::Variant,
            later: BTreeSet::new(),
            digest: self.added_number(kind).map(|_| 0),
            home: Home::Ast(module.hidden.clone(), quote!(variant::#node_type::#variant)),
        }
    }

    /// The structs, enums and variants that can be named.
    pub fn node_owners(&self) -> Vec<Owner> {
        let types = self.visible_types();
        let enums = types.iter().map(|&at| &self.types[at]).filter(|node_type| node_type.is_enum);
        let variants = enums.flat_map(|it| it.kinds.clone()).map(|kind| self.kind_owner(kind));
        types.iter().map(|&node_type| self.type_owner(node_type)).chain(variants).collect()
    }

    /// All that the AST modules have handles for, and that can be named.
    pub fn owners(&self) -> Vec<Owner> {
        let mut owners = self.node_owners();
        for module in self.view.iter().map(|&module| &self.modules[module]) {
            for group in module.groups.iter().map(|group| self.grown(group, &module.hidden)) {
                if owners.iter().all(|owner| owner.name != group.name) {
                    owners.push(group);
                }
            }
        }
        owners.push(self.any_owner());
        owners
    }

    /// A group of an AST module, with the variants that later modules have added to its enums.
    fn grown(&self, group: &Group, module: &Ident) -> Owner {
        let mut owner = group.owner(Some(module));
        for later in &owner.later {
            if let Later::Variants(node_type) = later {
                owner.kinds.extend(self.kinds_of(*node_type));
            }
        }
        owner
    }

    /// A range that covers the owner's kinds in every language.
    pub fn room_for(&self, owner: &Owner) -> Range<usize> {
        let takes_any = owner.later.iter().any(|later| matches!(later, Later::Members(_)));
        match owner.span_of_kinds() {
            kinds if owner.is_numbered() => kinds,
            _ if takes_any => 1..self.room(),
            kinds => kinds.start.min(self.modules[0].kinds.end)..self.room(),
        }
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
        let marker = |name: &str| item.attrs.iter().find(|marker| marker.path().is_ident(name));
        (!members.is_empty()).then(|| Group {
            is_open: marker(OPEN_GROUP).is_some(),
            extends: marker(EXTENDED_GROUP).and_then(|marker| marker.parse_args().ok()),
            added: BTreeSet::new(),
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
