//! Fields and attributes by name.

use std::fmt;
use std::marker::PhantomData;

use super::Kind;
use super::panics::contained;
use super::print::Printed;
use super::reflection::{Mirror, reflection};
use crate::api::glue::convert::AsRaw;
use crate::api::handle::Handle;
use crate::base::error::{Error, ErrorKind};
use crate::runtime::computed::Held;
use crate::runtime::node::Raw;

/// A value that is asked for by itself is cut only where it seems to have no end.
const VALUE_LIMIT: usize = 1 << 20;

/// An attribute that a node has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute {
    /// Its name.
    pub name: &'static str,
    /// The aspect that declares it.
    pub aspect: &'static str,
    /// Synthesized, inherited, a subtree or a collection.
    pub kind: Kind,
    /// If so, it cannot be asked for by name, and shows only in the explanations of others.
    pub has_arguments: bool,
}

/// A value as its `Debug` prints it, which still knows the nodes that it names.
///
/// `N` is the handle for any node. A value of a type without `Debug` prints as
/// `<cannot be printed: no Debug>`, and one that was cut ends in `…`.
#[derive(Clone, Debug)]
pub struct Text<'t, N> {
    pub(super) tree: Raw<'t>,
    pub(super) printed: Printed,
    node: PhantomData<N>,
}

/// The node's fields by name: its children after their rewrites, then its data.
pub fn fields<'t, H: Handle<'t>>(node: H) -> Vec<(&'static str, Text<'t, H::Node>)> {
    let node = node.raw();
    let children = node.store().nodes.kind_info(node.id).children.iter().enumerate();
    let children = children.map(|(field, info)| {
        let held = Held { slot: node.to(node.store().nodes.slots(node.id)[field]), rewrite: true };
        (info.name, Printed::new(&node.store().nodes, Some(&held), VALUE_LIMIT))
    });
    let all = children.chain(data(node, VALUE_LIMIT));
    all.map(|(name, printed)| (name, Text::new(node, printed))).collect()
}

/// The node's attributes, in the order of the aspects and of their declarations.
pub fn attributes<'t>(node: impl Handle<'t>) -> Vec<Attribute> {
    let describe = |&Mirror { declaration, .. }: &Mirror| Attribute {
        name: declaration.name,
        aspect: declaration.aspect,
        kind: Kind::of(declaration),
        has_arguments: declaration.has_arguments,
    };
    mirrors(node.raw()).map(describe).collect()
}

/// Reads an attribute by its name, or by `aspect::name` where two aspects use one name.
///
/// # Errors
/// If the node has no such attribute without arguments, or its evaluation fails or panics.
pub fn value<'t, H: Handle<'t>>(node: H, attribute: &str) -> Result<Text<'t, H::Node>, Error> {
    let node = node.raw();
    Ok(Text::new(node, read(node, find(node, attribute)?)?))
}

impl<'t, N: Handle<'t>> Text<'t, N> {
    /// The text in order. A piece that names a node comes with that node.
    pub fn pieces(&self) -> impl Iterator<Item = (&str, Option<N>)> {
        let pieces = self.printed.pieces().into_iter();
        pieces.map(|(text, id)| (text, id.map(|id| handle(self.tree.to(id)))))
    }

    pub(super) fn new(tree: Raw<'t>, printed: Printed) -> Self {
        Text { tree, printed, node: PhantomData }
    }
}

impl<N> fmt::Display for Text<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.printed.text)
    }
}

pub(super) fn handle<'t, N: Handle<'t>>(node: Raw<'t>) -> N {
    N::from_raw(node)
}

fn data(node: Raw<'_>, limit: usize) -> impl Iterator<Item = (&'static str, Printed)> {
    let nodes = &node.store().nodes;
    let shows = reflection(node).fields[node.kind()];
    nodes.kind_info(node.id).data.iter().enumerate().map(move |(field, info)| {
        let value = nodes.current_data(node.id, field);
        (info.name, Printed::by(nodes, limit, |look| shows[field](value, look)).unwrap_or_default())
    })
}

pub(super) fn data_without_spans(
    node: Raw<'_>,
    limit: usize,
) -> impl Iterator<Item = (&'static str, Printed)> {
    let fields = data(node, limit).zip(node.store().nodes.kind_info(node.id).data);
    fields.filter_map(|(printed, field)| field.range.is_none().then_some(printed))
}

pub(super) fn mirrors(node: Raw<'_>) -> impl Iterator<Item = &'static Mirror> + use<> {
    reflection(node).attributes_of(node.kind())
}

/// The attribute takes no arguments.
pub(super) fn read(node: Raw<'_>, mirror: &Mirror) -> Result<Printed, Error> {
    let ask = mirror.ask.expect("no arguments");
    contained(|| {
        Printed::by(&node.store().nodes, VALUE_LIMIT, |look| ask(node, look)).unwrap_or_default()
    })
}

/// The attribute of this name, if it can be asked for.
pub(super) fn find(node: Raw<'_>, name: &str) -> Result<&'static Mirror, Error> {
    let named: Vec<&Mirror> = mirrors(node).filter(|mirror| mirror.is_named(name)).collect();
    let message = match named[..] {
        [mirror] if mirror.ask.is_some() => return Ok(mirror),
        [_] => format!("`{name}` takes arguments: ask for an attribute that reads it"),
        [] => {
            let askable = mirrors(node).filter(|mirror| mirror.ask.is_some());
            let others = quoted(askable.map(|mirror| mirror.declaration.name.to_owned()));
            let others = if others.is_empty() { "none without arguments" } else { &others };
            format!("{node:?} has no attribute `{}`; it has {others}", name.escape_debug())
        }
        _ => {
            let full = named.iter().map(|mirror| format!("{}::{name}", mirror.declaration.aspect));
            format!("{node:?} has several attributes `{name}`: choose from {}", quoted(full))
        }
    };
    Err(Error::new(ErrorKind::UnknownAttribute, message))
}

impl Mirror {
    pub(super) fn is_named(&self, name: &str) -> bool {
        let (aspect, name) = name.split_once("::").unwrap_or((self.declaration.aspect, name));
        (aspect, name) == (self.declaration.aspect, self.declaration.name)
    }
}

fn quoted(names: impl Iterator<Item = String>) -> String {
    names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
