//! The names that can stand at the cursor.

use rustc_hash::FxHashSet;
use serde_json::json;

use super::view::Cursor;
use crate::failure::Answer;
use crate::lexical::ends_in_comment;
use crate::node::Node;
use crate::text::split_last_word;

const KEYWORD: u8 = 14;

/// The client filters by what has been typed.
pub fn complete(cursor: Cursor<'_, '_>) -> Answer {
    let hooks = cursor.view.hooks;
    if ends_in_comment(cursor.text_before(), &hooks.line_comments) {
        return Ok(json!([]));
    }
    let mut items = Vec::new();
    let mut seen = FxHashSet::default();
    let (decls, keywords) = match cursor.qualified() {
        Some(members) => (members, &[][..]),
        None => (cursor.visible(), &hooks.keywords[..]),
    };
    for decl in decls {
        cursor.view.interrupt.check()?;
        let Some(name) = hooks.declared_name(decl) else { continue };
        if !name.is_empty() && seen.insert(name.clone()) {
            let mut item = json!({ "label": name, "kind": hooks.kind(decl).completion_kind() });
            if let Some(description) = hooks.description(decl) {
                item["detail"] = description.into();
            }
            items.push(item);
        }
    }
    items.extend(keywords.iter().map(|keyword| json!({ "label": keyword, "kind": KEYWORD })));
    // Inner names first.
    for (rank, item) in items.iter_mut().enumerate() {
        item["sortText"] = format!("{rank:07}").into();
    }
    Ok(items.into())
}

impl<'t> Cursor<'_, 't> {
    /// What the word that ends at the cursor means, in text that has been blanked out too.
    pub fn meaning(self) -> Option<Node<'t>> {
        match self.occurrence() {
            Some(occurrence) => occurrence.decl.filter(|_| !occurrence.is_declaration),
            None => {
                let candidates = self.qualified().unwrap_or_else(|| self.visible());
                self.named(candidates, split_last_word(self.text_before()).1)
            }
        }
    }

    /// After `a.b.`, the members of `b`. `None` if no separator precedes the word at the cursor.
    fn qualified(self) -> Option<Vec<Node<'t>>> {
        let all = &self.view.hooks.members;
        let mut before = split_last_word(self.text_before()).0;
        let mut steps = Vec::new();
        let separators = all.iter().map(|(separator, _)| separator).filter(|it| !it.is_empty());
        let ends_once = |text: &str, separator: &str| {
            text.strip_suffix(separator).is_some_and(|rest| !rest.ends_with(separator))
        };
        while let Some(separator) = separators.clone().find(|it| ends_once(before, it)) {
            let (rest, word) = split_last_word(&before[..before.len() - separator.len()]);
            steps.push((word, separator));
            before = rest;
        }
        let last_separator = split_last_word(self.text_before()).0.len() - steps.first()?.1.len();
        let first = Cursor { offset: before.len() + steps.last()?.0.len(), ..self };
        let here = first.innermost();
        let by_names =
            steps.into_iter().rev().fold(first.visible(), |candidates, (word, separator)| {
                let Some(named) = self.named(candidates, word) else { return Vec::new() };
                let owner = self.view.hooks.target(named);
                let mut hooks = all.iter().filter(|(its, _)| its == separator);
                let mut members = hooks.find_map(|(_, members)| members(owner)).unwrap_or_default();
                members.retain(|&it| {
                    here.is_none_or(|from| self.view.hooks.is_accessible(it, owner, from))
                });
                members
            });
        if !by_names.is_empty() {
            return Some(by_names);
        }
        // The markers know the members of any expression, such as `f()`, if the text has parsed.
        let at_separator = Cursor { offset: last_separator, ..self }.innermost();
        Some(at_separator.map_or(by_names, |node| self.view.hooks.reachable(node)))
    }

    fn named(self, decls: Vec<Node<'t>>, name: &str) -> Option<Node<'t>> {
        decls.into_iter().find(|&decl| self.view.hooks.declared_name(decl).as_deref() == Some(name))
    }
}
