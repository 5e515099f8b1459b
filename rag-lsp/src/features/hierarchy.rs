//! Who calls whom, which types extend which, and what implements a declaration.
//!
//! An item of a hierarchy is found again by the place of its name, so the server keeps nothing.

use std::ops::Range;

use rag_core::Handle;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::names::Occurrence;
use super::view::{Cursor, EVERYWHERE, View};
use crate::Kind;
use crate::failure::Answer;
use crate::hooks::NodesHook;
use crate::node::Node;
use crate::project::files::Rooted;

/// The parameters that put the cursor on the name of a request's item.
pub fn at_item(params: &Value) -> Value {
    let item = &params["item"];
    json!({ "textDocument": { "uri": item["uri"] }, "position": item["selectionRange"]["start"] })
}

impl<'t> Cursor<'_, 't> {
    pub fn prepare_calls(self) -> Answer {
        let decl = self.decl().filter(|&decl| self.view.is_function(decl));
        Ok(json!(decl.and_then(|decl| self.view.item(decl)).map(|item| [item])))
    }

    pub fn prepare_types(self) -> Answer {
        let decl = self.decl().filter(|&decl| self.view.supertypes(decl).is_some());
        Ok(json!(decl.and_then(|decl| self.view.item(decl)).map(|item| [item])))
    }

    pub fn supertypes(self) -> Answer {
        let all = self.decl().and_then(|decl| self.view.supertypes(decl)).unwrap_or_default();
        Ok(all.into_iter().filter_map(|decl| self.view.item(decl)).collect())
    }

    pub fn subtypes(self) -> Answer {
        let all = self.decl().map(|decl| self.view.subtypes(decl)).transpose()?.unwrap_or_default();
        Ok(all.into_iter().filter_map(|decl| self.view.item(decl)).collect())
    }

    pub fn implementations(self) -> Answer {
        let all = self
            .decl()
            .map(|decl| self.view.implementations(decl))
            .transpose()?
            .unwrap_or_default();
        Ok(json!(Vec::from_iter(all.into_iter().filter_map(|decl| self.view.location_of(decl)))))
    }

    /// A call outside all functions comes from its file.
    pub fn incoming_calls(self) -> Answer {
        let view = self.view;
        let Some(decl) = self.decl() else { return Ok(Value::Null) };
        let mut calls = Calls::default();
        view.search(decl, Vec::new(), |file, occurrence| {
            if view.callee(&occurrence) == Some(decl) {
                let item = view.caller(occurrence.node).and_then(|caller| view.item(caller));
                calls.add(item.unwrap_or_else(|| file_item(file)), file, &occurrence.range);
            }
        })?;
        Ok(calls.with_key("from"))
    }

    pub fn outgoing_calls(self) -> Answer {
        let view = self.view;
        let Some(decl) = self.decl().filter(|&decl| view.is_function(decl)) else {
            return Ok(Value::Null);
        };
        let Some(file) = view.files.around(decl) else { return Ok(Value::Null) };
        let mut calls = Calls::default();
        for occurrence in view.occurrences(&file, &decl.range().unwrap_or(EVERYWHERE))? {
            let callee =
                view.callee(&occurrence).filter(|_| view.caller(occurrence.node) == Some(decl));
            if let Some(item) = callee.and_then(|callee| view.item(callee)) {
                calls.add(item, &file, &occurrence.range);
            }
        }
        Ok(calls.with_key("to"))
    }

    fn decl(self) -> Option<Node<'t>> {
        self.occurrence()?.decl
    }
}

/// The items at the other end, in order, each with the ranges of its calls.
#[derive(Default)]
struct Calls {
    all: Vec<(Value, Vec<Value>)>,
    indices: FxHashMap<String, usize>,
}

impl Calls {
    fn add(&mut self, item: Value, file: &Rooted<'_>, range: &Range<usize>) {
        let index = *self.indices.entry(item.to_string()).or_insert(self.all.len());
        if index == self.all.len() {
            self.all.push((item, Vec::new()));
        }
        self.all[index].1.push(json!(file.text.span(range)));
    }

    fn with_key(self, key: &str) -> Value {
        self.all
            .into_iter()
            .map(|(item, ranges)| json!({ key: item, "fromRanges": ranges }))
            .collect()
    }
}

impl<'t> View<'t> {
    fn item(&self, decl: Node<'t>) -> Option<Value> {
        let (file, name) = self.name_of(decl)?;
        let whole = decl.range().unwrap_or_else(|| name.clone());
        Some(json!({
            "name": self.hooks.declared_name(decl)?,
            "kind": self.hooks.kind(decl).symbol_kind(),
            "detail": self.hooks.description(decl).unwrap_or_default(),
            "uri": file.origin.uri,
            "range": file.text.span(&(whole.start.min(name.start)..whole.end.max(name.end))),
            "selectionRange": file.text.span(&name),
        }))
    }

    fn is_function(&self, node: Node<'t>) -> bool {
        matches!(self.hooks.kind(node), Kind::Function | Kind::Method)
            && self.hooks.declared_name(node).is_some()
    }

    fn callee(&self, occurrence: &Occurrence<'t>) -> Option<Node<'t>> {
        match &self.hooks.calls[..] {
            _ if occurrence.is_declaration => None,
            [] => occurrence.decl.filter(|&decl| self.is_function(decl)),
            hooks => hooks.iter().find_map(|hook| hook(occurrence.node)),
        }
    }

    fn caller(&self, call: Node<'t>) -> Option<Node<'t>> {
        call.and_ancestors().skip(1).find(|&node| self.is_function(node))
    }

    /// `None` if the declaration is no type.
    fn supertypes(&self, decl: Node<'t>) -> Option<Vec<Node<'t>>> {
        let is_type = |node: &Node<'t>| {
            matches!(self.hooks.kind(*node), Kind::Type | Kind::Class)
                && self.hooks.declared_name(*node).is_some()
        };
        first_nodes(&self.hooks.supertypes, decl).or_else(|| {
            // The scope may be the type itself, or its body.
            let scopes = std::iter::once(decl)
                .chain(decl.0.children().map(Node).filter(|child| !is_type(child)));
            let inherited = scopes.flat_map(|scope| self.hooks.inherited(scope));
            let mut seen = FxHashSet::default();
            let owners = inherited.filter_map(|scope| scope.and_ancestors().take(2).find(is_type));
            is_type(&decl).then(|| owners.filter(|&owner| seen.insert(owner)).collect())
        })
    }

    /// They are sought in the files that mention the type.
    fn subtypes(&self, decl: Node<'t>) -> Answer<Vec<Node<'t>>> {
        let mut all = Vec::new();
        let name = self.hooks.declared_name(decl).unwrap_or_default();
        for file in self.files_mentioning(&[&name])?.iter().filter_map(|path| self.files.at(path)) {
            self.walk(&file, &EVERYWHERE, |node, _| {
                if self.supertypes(node).is_some_and(|above| above.contains(&decl)) {
                    all.push(node);
                }
            })?;
        }
        Ok(all)
    }

    fn implementations(&self, decl: Node<'t>) -> Answer<Vec<Node<'t>>> {
        if let Some(own) = first_nodes(&self.hooks.implementations, decl) {
            return Ok(own);
        }
        let owner = |member: Node<'t>| {
            member.and_ancestors().skip(1).find(|&node| self.hooks.declared_name(node).is_some())
        };
        let is_type = self.supertypes(decl).is_some();
        let top = if is_type {
            Some(decl)
        } else {
            owner(decl).filter(|&it| self.supertypes(it).is_some())
        };
        // Types may extend each other in a cycle.
        let mut types = Vec::from_iter(top);
        let mut seen = FxHashSet::from_iter(top);
        let mut next = 0;
        while let Some(&above) = types.get(next) {
            types.extend(self.subtypes(above)?.into_iter().filter(|&below| seen.insert(below)));
            next += 1;
        }
        let subtypes = types.into_iter().skip(1);
        if is_type {
            return Ok(subtypes.collect());
        }
        let name = self.hooks.declared_name(decl);
        let members =
            subtypes.flat_map(|ty| ty.0.descendants().map(Node).map(move |member| (ty, member)));
        let same = members.filter(|&(ty, member)| {
            self.hooks.declared_name(member) == name && owner(member) == Some(ty)
        });
        Ok(same.map(|(_, member)| member).collect())
    }
}

fn first_nodes<'t>(hooks: &[NodesHook], node: Node<'t>) -> Option<Vec<Node<'t>>> {
    hooks.iter().find_map(|hook| hook(node))
}

fn file_item(file: &Rooted<'_>) -> Value {
    const FILE: u8 = 1;
    let start = file.text.span(&(0..0));
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    json!({ "name": name, "kind": FILE, "uri": file.origin.uri, "range": start, "selectionRange": start })
}
