//! The grammar of one language, joined from an open AST and its extensions.
//!
//! The AST's own kinds keep their numbers. Those of the extensions follow in the language's order,
//! and the last kind is that of [proxies](super::proxy).

use std::ptr;

use super::grammar::{ChildField, Grammar, Kind};
use super::proxy;
use crate::base::error::{Error, ErrorKind};

/// The kinds that one extension adds. It numbers types as if they followed the `base` and the
/// `earlier` ones directly, and edges from zero.
pub struct Addition {
    /// For messages.
    pub name: &'static str,
    pub base: &'static Grammar,
    pub earlier: &'static [&'static Addition],
    pub kinds: &'static [Kind],
}

pub(super) struct Joint {
    /// The grammar starts with all of its kinds.
    base: &'static Grammar,
    /// By kind: its extension, and its number there.
    origins: Vec<Option<(&'static Addition, usize)>>,
    /// Each with the number of its first kind.
    additions: Vec<(&'static Addition, usize)>,
}

impl Grammar {
    /// Each addition comes after those that it builds on.
    pub fn joined(base: &'static Grammar, additions: &[&'static Addition]) -> &'static Grammar {
        let mut kinds = base.kinds.to_vec();
        let mut joint = Joint { base, origins: vec![None; kinds.len()], additions: Vec::new() };
        for &addition in additions {
            assert!(ptr::eq(addition.base, base), "`language!` has checked each extension's AST");
            joint.additions.push((addition, kinds.len()));
            let edges: usize = kinds.iter().map(|kind| kind.children.len()).sum();
            for (number, kind) in addition.kinds.iter().enumerate() {
                let placed = |field: &ChildField| ChildField {
                    node_type: joint.place(addition, field.node_type),
                    ..*field
                };
                kinds.push(Kind {
                    node_type: joint.place(addition, kind.node_type),
                    first_edge: kind.first_edge + u16::try_from(edges).expect("they are counted"),
                    children: Vec::from_iter(kind.children.iter().map(placed)).leak(),
                    ..*kind
                });
                joint.origins.push(Some((addition, number)));
            }
        }
        kinds.push(Kind { node_type: kinds.len(), ..proxy::KIND });
        joint.origins.push(None);
        assert!(kinds.len() <= 1 << base.kind_bits, "`language!` has checked that there is room");
        find_lists_of_regions(&mut kinds);
        Box::leak(Box::new(Grammar {
            kind_bits: base.kind_bits,
            has_regions: kinds.iter().any(|kind| kind.is_region),
            has_text_order: base.has_text_order,
            kinds: kinds.leak(),
            joint: Some(joint),
        }))
    }

    /// The grammar that `#[ast]` has made, whose kinds come first in this one.
    pub(crate) fn base(&'static self) -> &'static Grammar {
        self.joint.as_ref().map_or(self, |joint| joint.base)
    }

    /// The kind of proxies, if there can be any.
    #[inline]
    pub(crate) fn proxy_kind(&self) -> Option<usize> {
        self.joint.as_ref().map(|_| self.kinds.len() - 1)
    }

    /// The number that an extension has for a kind, if it is one of its own.
    #[inline]
    pub(crate) fn number_in(&self, addition: &Addition, kind: usize) -> Option<usize> {
        let (origin, number) = (*self.joint.as_ref()?.origins.get(kind)?)?;
        ptr::eq(origin, addition).then_some(number)
    }

    /// This language's number for an extension's kind. Fails if the language lacks the extension.
    pub(crate) fn kind_of(&self, addition: &Addition, number: usize) -> usize {
        self.try_kind_of(addition, number).unwrap_or_else(|error| error.raise())
    }

    pub(crate) fn try_kind_of(&self, addition: &Addition, number: usize) -> Result<usize, Error> {
        let first = self.joint.as_ref().and_then(|joint| joint.first_kind(addition));
        first.map(|first| first + number).ok_or_else(|| not_in_language(addition, number))
    }

    pub(crate) fn is_open(&self) -> bool {
        self.joint.is_some()
    }
}

impl Joint {
    fn first_kind(&self, addition: &Addition) -> Option<usize> {
        let mut all = self.additions.iter();
        all.find(|(known, _)| ptr::eq(*known, addition)).map(|&(_, first)| first)
    }

    /// This language's number for a type that `addition` names.
    fn place(&self, addition: &Addition, node_type: usize) -> usize {
        let Some(mut rest) = node_type.checked_sub(self.base.kinds.len()) else { return node_type };
        for home in addition.earlier.iter().copied().chain([addition]) {
            match rest.checked_sub(home.kinds.len()) {
                Some(further) => rest = further,
                None => return rest + self.first_kind(home).expect("it has been joined before"),
            }
        }
        unreachable!("an extension names only the types that it sees")
    }
}

/// An extension may add a region to the lists of the base, or list the base's regions.
fn find_lists_of_regions(kinds: &mut [Kind]) {
    let mut has_regions = vec![false; kinds.len()];
    for kind in &*kinds {
        has_regions[kind.node_type] |=
            kind.is_region || (kind.is_wrapper && kinds[kind.children[0].node_type].is_region);
    }
    let marked = |field: &ChildField| ChildField {
        lists_regions: field.is_plain_list && has_regions[field.node_type],
        ..*field
    };
    for kind in kinds {
        kind.children = Vec::from_iter(kind.children.iter().map(marked)).leak();
    }
}

#[cold]
fn not_in_language(Addition { name, kinds, .. }: &Addition, number: usize) -> Error {
    let kind = kinds[number].name;
    let message = format!("`{kind}` is not in this tree's language: add {name} to its `language!`");
    Error::new(ErrorKind::ForeignNode, message)
}
