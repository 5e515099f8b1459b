//! What is said of a whole file: its symbols and its folds.

use std::ops::Range;

use serde_json::{Value, json};

use super::view::{EVERYWHERE, Location, View};
use crate::Kind;
use crate::failure::Answer;
use crate::hooks::first;
use crate::node::Node;
use crate::project::files::Rooted;
use crate::protocol::types::Span;

/// Deeper symbols are listed at this depth, since JSON is written and read by recursion.
const DEEPEST_SYMBOL: usize = 32;

struct Symbol<'t> {
    node: Node<'t>,
    name: String,
    name_range: Range<usize>,
    whole: Range<usize>,
    /// The index of the symbol around it.
    parent: Option<usize>,
}

pub fn symbols<'t>(view: &View<'t>, file: &Rooted<'t>) -> Answer {
    if !view.abilities.has_nested_symbols {
        let all = symbols_in(view, file)?;
        return Ok(all
            .iter()
            .map(|symbol| flat(view, file, &all, symbol, &symbol.whole))
            .collect());
    }
    let all = symbols_in(view, file)?;
    let text = &file.text;
    // From the last to the first, so that a symbol's children are ready before it.
    let mut children = vec![Vec::new(); all.len()];
    let mut outermost = Vec::new();
    for (index, Symbol { node, name, name_range, whole, parent }) in all.iter().enumerate().rev() {
        let mut symbol = json!({
            "name": name,
            "kind": view.hooks.kind(*node).symbol_kind(),
            "range": text.span(whole),
            "selectionRange": text.span(name_range),
        });
        symbol["children"] = children[index].drain(..).rev().collect();
        if let Some(description) = view.hooks.description(*node) {
            symbol["detail"] = description.into();
        }
        parent.map_or(&mut outermost, |parent| &mut children[parent]).push(symbol);
    }
    Ok(outermost.into_iter().rev().collect())
}

/// The symbols whose names hold the letters of `query` in order, without those inside functions.
pub fn matching_symbols<'t>(view: &View<'t>, file: &Rooted<'t>, query: &str) -> Answer<Vec<Value>> {
    let all = symbols_in(view, file)?;
    let query = query.to_lowercase();
    let is_wanted = |symbol: &&Symbol<'_>| {
        let name = symbol.name.to_lowercase();
        let mut letters = name.chars();
        let owner = symbol.parent.map(|parent| view.hooks.kind(all[parent].node));
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
            && !matches!(owner, Some(Kind::Function | Kind::Method))
    };
    let wanted = all.iter().filter(is_wanted);
    Ok(wanted.map(|symbol| flat(view, file, &all, symbol, &symbol.name_range)).collect())
}

/// One fold for each line on which a node of several lines starts with text of its own.
pub fn folds<'t>(view: &View<'t>, file: &Rooted<'t>) -> Answer {
    let text = &file.text;
    let mut folds = Vec::new();
    view.walk(file, &EVERYWHERE, |node, children| {
        let Some(range) = node.range().filter(|_| Some(node) != file.top) else { return };
        let Span { start, end } = text.span(&range);
        if start.line == end.line
            || Node::ranges(children).first().is_some_and(|first| first.start <= range.start)
        {
            return;
        }
        // The last line stays in sight if something else starts on it.
        let rest = text.as_str().get(range.end..).and_then(|rest| rest.lines().next());
        let is_shared = end.character == 0 || rest.is_some_and(|rest| !rest.trim().is_empty());
        folds.push((start.line, end.line - usize::from(is_shared)));
    })?;
    folds.retain(|(first, last)| first < last);
    folds.sort_by_key(|&(first, _)| first);
    folds.dedup_by_key(|&mut (first, _)| first);
    Ok(folds.iter().map(|(first, last)| json!({ "startLine": first, "endLine": last })).collect())
}

fn symbols_in<'t>(view: &View<'t>, file: &Rooted<'t>) -> Answer<Vec<Symbol<'t>>> {
    let mut all = Vec::new();
    view.walk(file, &EVERYWHERE, |node, children| {
        all.extend(name_of(view, file, node, children).map(|(name, name_range)| {
            let whole = node.range().unwrap_or_else(|| name_range.clone());
            let whole = whole.start.min(name_range.start)..whole.end.max(name_range.end);
            Symbol { node, name, name_range, whole, parent: None }
        }));
    })?;
    all.sort_by_key(|symbol| symbol.whole.start);
    all.dedup_by_key(|symbol| symbol.name_range.start);
    let mut around: Vec<usize> = Vec::new();
    for index in 0..all.len() {
        while around.pop_if(|outer| all[*outer].whole.end < all[index].whole.end).is_some() {}
        all[index].parent = around.last().copied();
        if around.len() < DEEPEST_SYMBOL {
            around.push(index);
        }
    }
    Ok(all)
}

/// `None` if the node is no symbol.
fn name_of<'t>(
    view: &View<'t>,
    file: &Rooted<'t>,
    node: Node<'t>,
    children: &[Node<'t>],
) -> Option<(String, Range<usize>)> {
    if first(&view.hooks.outlined, node) == Some(false) {
        return None;
    }
    let Some(chosen) = first(&view.hooks.symbols, node) else {
        return view.declared(file, node, children).map(|it| (it.name, it.range));
    };
    let range = chosen?;
    let words: Vec<&str> = file.in_tree().get(range.clone())?.split_whitespace().collect();
    (!words.is_empty()).then(|| (words.join(" "), range))
}

/// A `SymbolInformation`.
fn flat<'t>(
    view: &View<'t>,
    file: &Rooted<'t>,
    all: &[Symbol<'_>],
    symbol: &Symbol<'_>,
    range: &Range<usize>,
) -> Value {
    let mut information = json!({
        "name": symbol.name,
        "kind": view.hooks.kind(symbol.node).symbol_kind(),
        "location": Location::new(file, range),
    });
    if let Some(parent) = symbol.parent {
        information["containerName"] = all[parent].name.as_str().into();
    }
    information
}
