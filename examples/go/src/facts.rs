//! What the checker knows of each identifier, as lines of text.

use std::cell::RefCell;
use std::path::Path;

use rustc_hash::FxHashMap;

use crate::error::name_range;
use crate::prelude::*;

/// A type's text is cut after so many bytes.
const LONGEST_TYPE: usize = 1 << 20;

/// Turns offsets into lines and columns. It reads a file again when it is first asked about it.
#[derive(Default)]
pub struct Places<'t>(RefCell<FxHashMap<&'t Path, Vec<usize>>>);

impl<'t> Places<'t> {
    /// `FILE:LINE:COLUMN`, where the column counts bytes from 1.
    pub fn of(&self, path: &'t Path, offset: usize) -> String {
        let mut files = self.0.borrow_mut();
        let starts = files.entry(path).or_insert_with(|| {
            let bytes = std::fs::read(path).unwrap_or_default();
            [0].into_iter().chain((1..=bytes.len()).filter(|&at| bytes[at - 1] == b'\n')).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        format!("{}:{line}:{}", path.display(), offset - starts[line - 1] + 1)
    }

    fn of_name(&self, node: Node<'t>) -> String {
        rag_core::path_of(node)
            .map_or("builtin".into(), |path| self.of(path, name_range(node).start))
    }
}

/// The declaration of each use, the type of each variable and field, and that of each constant.
pub fn of_file<'t>(file: File<'t>, places: &Places<'t>) -> Vec<String> {
    let facts = file.descendants().filter_map(|node| {
        let fact = match declaration(node) {
            Some(decl) => format!("use\t{}", places.of_name(decl)),
            None => definition(node)?,
        };
        Some(format!("{}\t{fact}", places.of_name(node)))
    });
    facts.collect()
}

fn declaration(node: Node<'_>) -> Option<Node<'_>> {
    let object = || node.cast::<Use>()?.decl().map(Node::from);
    let member = || node.cast::<MemberUse>()?.member_decl().map(Node::from);
    let label = || node.cast::<Label>()?.label_decl().map(Node::from);
    // Go's own checker takes the type parameter of a receiver for a use of itself.
    let itself = || {
        node.cast::<TypeParam>()
            .filter(|it| it.name() != "_")?
            .parent()?
            .cast::<Receiver>()
            .map(|_| node)
    };
    object().or_else(member).or_else(label).or_else(itself)
}

fn definition(node: Node<'_>) -> Option<String> {
    if let Some(field) = node.cast::<Field>().filter(|it| it.name() != "_") {
        return Some(format!("var\t{}", field.group().ty().denoted()?.text(LONGEST_TYPE)));
    }
    match node.cast::<Ident>().filter(|it| it.name() != "_" && !it.is_switch_symbol())?.meaning() {
        Operand::Constant(ty, value) if ty.is(Class::INTEGER | Class::BOOLEAN) => {
            Some(format!("const\t{ty} = {value}"))
        }
        Operand::Constant(ty, _) => Some(format!("const\t{ty}")),
        other => Some(format!("var\t{}", other.ty()?.text(LONGEST_TYPE))),
    }
}
