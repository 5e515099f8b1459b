//! What is said of a whole file: its symbols, folds and semantic tokens.

use std::ops::Range;

use serde_json::{Value, json};

use super::names::Occurrence;
use super::view::View;
use crate::Kind;
use crate::failure::Answer;
use crate::node::{Node, Served};
use crate::protocol::types::{Position, Span};

/// The legend of the modifiers. Each has the bit of its index.
pub const MODIFIERS: [&str; 2] = ["declaration", "readonly"];
/// Deeper symbols are listed at this depth, since JSON is written and read by recursion.
const DEEPEST_SYMBOL: usize = 32;

struct Symbol<'t, L: Served> {
    declaration: Occurrence<'t, L>,
    whole: Range<usize>,
    /// The index of the symbol around it.
    parent: Option<usize>,
}

pub fn symbols<L: Served>(view: &View<'_, L>, file: usize) -> Answer {
    if !view.abilities.has_nested_symbols {
        let all = symbols_in(view, file)?;
        return Ok(all
            .iter()
            .map(|symbol| flat(view, file, &all, symbol, &symbol.whole))
            .collect());
    }
    let (all, text) = (symbols_in(view, file)?, view.text(file));
    // From the last to the first, so that a symbol's children are ready before it.
    let (mut children, mut outermost) = (vec![Vec::new(); all.len()], Vec::new());
    for (index, Symbol { declaration, whole, parent }) in all.iter().enumerate().rev() {
        let mut symbol = json!({
            "name": declaration.name,
            "kind": view.hooks.kind(declaration.node).symbol_kind(),
            "range": text.span(whole),
            "selectionRange": text.span(&declaration.range),
        });
        symbol["children"] = children[index].drain(..).rev().collect();
        if let Some(description) = view.hooks.description(declaration.node) {
            symbol["detail"] = description.into();
        }
        parent.map_or(&mut outermost, |parent| &mut children[parent]).push(symbol);
    }
    Ok(outermost.into_iter().rev().collect())
}

/// The symbols whose names hold the letters of `query` in order, without those inside functions.
pub fn matching_symbols<L: Served>(
    view: &View<'_, L>,
    file: usize,
    query: &str,
) -> Answer<Vec<Value>> {
    let (all, query) = (symbols_in(view, file)?, query.to_lowercase());
    let is_wanted = |symbol: &&Symbol<'_, L>| {
        let name = symbol.declaration.name.to_lowercase();
        let mut letters = name.chars();
        let owner = symbol.parent.map(|parent| view.hooks.kind(all[parent].declaration.node));
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
            && !matches!(owner, Some(Kind::Function | Kind::Method))
    };
    let wanted = all.iter().filter(is_wanted);
    Ok(wanted.map(|symbol| flat(view, file, &all, symbol, &symbol.declaration.range)).collect())
}

/// One fold for each line on which a node of several lines starts with text of its own.
pub fn folds<L: Served>(view: &View<'_, L>, file: usize) -> Answer {
    let (text, mut folds) = (view.text(file), Vec::new());
    view.walk(file, |node, children| {
        let Some(range) = node.range().filter(|_| Some(node) != view.top(file)) else { return };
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

/// A token for each name that has a declaration.
pub fn tokens<L: Served>(view: &View<'_, L>, file: usize, within: Option<Span>) -> Answer {
    let text = view.text(file);
    let within = within.map_or(0..usize::MAX, |span| text.range(span));
    let (mut data, mut previous, mut passed) = (Vec::new(), Position { line: 0, character: 0 }, 0);
    for Occurrence { range, is_declaration, decl, .. } in view.occurrences(file)? {
        let Span { start, end } = text.span(&range);
        let is_wanted = range.start < within.end && within.start < range.end;
        let is_legal = range.start >= passed && start.line == end.line;
        let Some(decl) = decl.filter(|_| is_wanted && is_legal) else { continue };
        let kind = view.hooks.kind(decl);
        data.extend([
            start.line - previous.line,
            start.character - if start.line == previous.line { previous.character } else { 0 },
            end.character - start.character,
            kind.token_type(),
            usize::from(is_declaration) | usize::from(kind == Kind::Constant) << 1,
        ]);
        (previous, passed) = (start, range.end);
    }
    Ok(json!({ "data": data }))
}

fn symbols_in<'t, L: Served>(view: &View<'t, L>, file: usize) -> Answer<Vec<Symbol<'t, L>>> {
    let mut all = Vec::new();
    view.walk(file, |node, children| {
        all.extend(view.declared(file, node, children).map(|declaration| {
            let (name, whole) = (&declaration.range, node.range());
            let whole = whole.unwrap_or_else(|| name.clone());
            let whole = whole.start.min(name.start)..whole.end.max(name.end);
            Symbol { declaration, whole, parent: None }
        }));
    })?;
    all.sort_by_key(|symbol| symbol.whole.start);
    all.dedup_by_key(|symbol| symbol.declaration.range.start);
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

/// A `SymbolInformation`.
fn flat<L: Served>(
    view: &View<'_, L>,
    file: usize,
    all: &[Symbol<'_, L>],
    symbol: &Symbol<'_, L>,
    range: &Range<usize>,
) -> Value {
    let mut information = json!({
        "name": symbol.declaration.name,
        "kind": view.hooks.kind(symbol.declaration.node).symbol_kind(),
        "location": view.location(file, range),
    });
    if let Some(parent) = symbol.parent {
        information["containerName"] = all[parent].declaration.name.as_str().into();
    }
    information
}
