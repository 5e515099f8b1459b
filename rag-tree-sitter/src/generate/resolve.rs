//! Chooses a Rust type for each kind and field.

use std::collections::{BTreeMap, BTreeSet};

use super::Generator;
use super::model::{Content, Count, Enum, Field, Kinds, Model, Struct};
use super::names::{Names, field_name, type_name};
use super::node_types::{Children, Entry, Symbol};
use crate::numbers::{EXTRAS, ITEMS};

pub fn model(entries: &[Entry], options: &Generator<'_>) -> Result<Model, String> {
    let mut resolver = Resolver::new(entries);
    let numbers = |names: &[&str]| -> Result<Kinds, String> {
        names.iter().map(|name| resolver.named_kind(name)).collect()
    };
    let regions = numbers(&options.regions)?;
    let leaves = numbers(&options.leaves)?;
    let mut branches = numbers(&options.branches)?;
    resolver.model.extras = numbers(&options.extras)?;
    resolver.model.root = match options.root {
        Some(name) => resolver.named_kind(name)?,
        None => resolver.root(entries)?,
    };
    resolver.model.children = mentioned(entries).filter_map(|it| resolver.kind(it)).collect();
    resolver.model.has_text_order = options.has_text_order;
    resolver.add_structs(&regions);
    resolver.add_supertypes();
    let mut undescribed = resolver.model.named_kinds();
    for entry in entries.iter().filter(|entry| entry.symbol.named) {
        let Some(kind) = resolver.kind(&entry.symbol) else { continue };
        undescribed.remove(&kind);
        if branches.contains(&kind) && (entry.slots().count() > 0 || leaves.contains(&kind)) {
            let name = &entry.symbol.name;
            return Err(format!(
                "`{name}` has children or is in `leaves`: take it out of `branches`"
            ));
        }
        if !leaves.contains(&kind) {
            resolver.add_fields(kind, entry);
        }
    }
    for (kind, field) in &options.optional {
        resolver.make_optional(kind, field)?;
    }
    // An alias of a supertype or of an inlined rule has no entry, so its children may be anything.
    branches.extend(undescribed.difference(&leaves));
    resolver.model.leaves = leaves;
    resolver.finish(&branches)
}

struct Resolver<'a> {
    model: Model,
    names: Names,
    subtypes: BTreeMap<&'a Symbol, &'a [Symbol]>,
    /// The enum of each supertype.
    supertypes: BTreeMap<&'a Symbol, usize>,
    /// By a supertype's enum, the enum for the fields that hold more than it.
    extensions: BTreeMap<usize, usize>,
}

impl<'a> Resolver<'a> {
    fn new(entries: &'a [Entry]) -> Self {
        let subtypes: BTreeMap<&Symbol, &[Symbol]> =
            entries.iter().filter_map(|it| Some((&it.symbol, it.subtypes.as_deref()?))).collect();
        let all = entries.iter().map(|entry| &entry.symbol).chain(mentioned(entries));
        let kinds: BTreeSet<&Symbol> = all.filter(|it| !subtypes.contains_key(it)).collect();
        let mut token_names = Names::of_tokens();
        let tokens = kinds.iter().filter(|kind| !kind.named);
        let field_names: BTreeSet<&String> =
            entries.iter().flat_map(|it| it.fields.keys()).collect();
        let model = Model {
            tokens: tokens.map(|token| token_names.claim(&type_name(&token.name))).collect(),
            kinds: kinds.into_iter().cloned().collect(),
            field_names: field_names.into_iter().cloned().collect(),
            structs: BTreeMap::new(),
            enums: Vec::new(),
            root: 0,
            children: Kinds::new(),
            leaves: Kinds::new(),
            extras: Kinds::new(),
            has_text_order: false,
        };
        let (supertypes, extensions) = Default::default();
        Resolver { model, names: Names::of_types(), subtypes, supertypes, extensions }
    }

    fn kind(&self, symbol: &Symbol) -> Option<usize> {
        self.model.kinds.binary_search(symbol).ok()
    }

    fn named_kind(&self, name: &str) -> Result<usize, String> {
        let symbol = Symbol { named: true, name: name.to_owned() };
        self.kind(&symbol).ok_or_else(|| match self.subtypes.contains_key(&symbol) {
            true => format!("`{name}` is a supertype: name the kinds under it"),
            false => format!("the grammar has no kind of node `{name}`"),
        })
    }

    /// The marked kind, or else the only one with children that is nobody's child.
    fn root(&self, entries: &[Entry]) -> Result<usize, String> {
        let children: BTreeSet<&Symbol> = mentioned(entries).collect();
        let is_top =
            |it: &&Entry| !it.extra && it.slots().count() > 0 && !children.contains(&it.symbol);
        let tops: Vec<&Entry> = entries.iter().filter(is_top).collect();
        match (entries.iter().find(|entry| entry.root), &tops[..]) {
            (Some(root), _) | (None, &[root]) => self.named_kind(&root.symbol.name),
            _ => Err("this `node-types.json` does not mark its root: name it with `.root(\"source_file\")`".into()),
        }
    }

    /// The kinds that these symbols stand for.
    fn kinds_under(&self, symbols: &[Symbol]) -> Kinds {
        let mut waiting = Vec::from_iter(symbols);
        let mut seen = BTreeSet::new();
        while let Some(symbol) = waiting.pop() {
            if seen.insert(symbol) {
                waiting.extend(self.subtypes.get(symbol).copied().unwrap_or_default());
            }
        }
        seen.into_iter().filter_map(|symbol| self.kind(symbol)).collect()
    }

    fn add_structs(&mut self, regions: &Kinds) {
        for (kind, symbol) in self.model.kinds.iter().enumerate().filter(|(_, it)| it.named) {
            let name = self.names.claim(&type_name(&symbol.name));
            let is_region = regions.contains(&kind);
            self.model.structs.insert(kind, Struct { name, is_region, fields: Vec::new() });
        }
    }

    fn add_supertypes(&mut self) {
        for (symbol, subtypes) in self.subtypes.clone() {
            let members = self.kinds_under(subtypes);
            let about = format!("Any `{}`.", symbol.name);
            if !members.is_empty() {
                let index = self.add_enum(&type_name(&symbol.name), about, members);
                self.supertypes.insert(symbol, index);
            }
        }
    }

    fn add_enum(&mut self, name: &str, about: String, members: Kinds) -> usize {
        self.model.enums.push(Enum { name: self.names.claim(name), about, members });
        self.model.enums.len() - 1
    }

    fn add_fields(&mut self, kind: usize, entry: &Entry) {
        let mut names = Names::of_fields();
        let mut fields = Vec::new();
        for (field, children) in entry.slots() {
            let (count, unnamed) = match (children.multiple, children.required) {
                (true, _) => (Count::Many, "items"),
                (false, true) => (Count::One, "item"),
                (false, false) => (Count::Optional, "item"),
            };
            let name = names.claim(&field_name(field.unwrap_or(unnamed)));
            let number = field.map_or(ITEMS, |field| self.field_number(field));
            let kinds = self.kinds_under(&children.types);
            let content = self.content(kind, &name, children, kinds.clone());
            fields.extend(content.map(|content| Field { name, number, kinds, count, content }));
        }
        self.model.structs.entry(kind).and_modify(|it| it.fields = fields);
    }

    fn make_optional(&mut self, owner: &str, name: &str) -> Result<(), String> {
        let kind = self.named_kind(owner)?;
        let number = self.field_number(name);
        let mut fields =
            self.model.structs.get_mut(&kind).into_iter().flat_map(|it| &mut it.fields);
        let field = fields.find(|it| it.number == number && it.count == Count::One);
        let field = field.filter(|_| number != ITEMS || name == "item");
        field.ok_or_else(|| format!("`{owner}` requires no single `{name}`"))?.count =
            Count::Optional;
        Ok(())
    }

    fn field_number(&self, name: &str) -> u16 {
        let index = self.model.field_names.iter().position(|it| it == name);
        index.map_or(ITEMS, |index| index as u16 + 1)
    }

    /// Enums are shared where they can be, since each variant costs build time.
    fn content(
        &mut self,
        owner: usize,
        field: &str,
        children: &Children,
        kinds: Kinds,
    ) -> Option<Content> {
        let &first = kinds.first()?;
        let &last = kinds.last()?;
        if last < self.model.tokens.len() {
            return Some(Content::Token);
        }
        if first == last {
            return Some(Content::Struct(first));
        }
        let enums = &self.model.enums;
        let size = |&index: &usize| enums[index].members.len();
        let covering =
            self.supertypes.values().copied().filter(|&it| kinds.is_subset(&enums[it].members));
        let listed = children.types.iter().filter_map(|it| self.supertypes.get(it).copied());
        Some(Content::Enum(match (covering.min_by_key(size), listed.max_by_key(size)) {
            (Some(supertype), _) => supertype,
            (None, Some(supertype)) => self.extension(supertype, kinds),
            (None, None) => {
                let owner = self.model.structs[&owner].name.clone();
                let name = format!("{owner}{}", type_name(field).replace("Items", "Item"));
                self.add_enum(&name, format!("What `{field}` of `{owner}` holds."), kinds)
            }
        }))
    }

    fn extension(&mut self, supertype: usize, kinds: Kinds) -> usize {
        let index = self.extensions.get(&supertype).copied().unwrap_or_else(|| {
            let base = self.model.enums[supertype].name.clone();
            let about = format!("Any `{base}`, or what else some field holds in the place of one.");
            self.add_enum(&format!("{base}Like"), about, Kinds::new())
        });
        self.extensions.insert(supertype, index);
        self.model.enums[index].members.extend(kinds);
        index
    }

    fn finish(mut self, branches: &Kinds) -> Result<Model, String> {
        let members = self.model.enums.iter().flat_map(|it| &it.members).copied();
        for token in members.filter(|&kind| kind < self.model.tokens.len()).collect::<Kinds>() {
            let name = self.names.claim(&format!("{}Token", self.model.tokens[token]));
            self.model.structs.insert(token, Struct { name, is_region: false, fields: Vec::new() });
        }
        self.add_fragment(branches);
        self.add_extras();
        let model = self.model;
        let root = &model.kinds[model.root].name;
        if model.structs[&model.root].fields.is_empty() {
            return Err(format!("the root `{root}` has no children"));
        }
        let heights = model.heights();
        if let Some(&endless) = model.structs.keys().find(|kind| !heights.contains_key(kind)) {
            return Err(format!("`{}` requires children without end", model.kinds[endless].name));
        }
        Ok(model)
    }

    fn add_fragment(&mut self, branches: &Kinds) {
        let model = &mut self.model;
        let content = Content::Enum(model.enums.len());
        let members = model.structs.keys().copied().collect();
        let about =
            "Any node, where the grammar does not say which: in skipped text, say.".to_owned();
        model.enums.push(Enum { name: "Fragment".to_owned(), about, members });
        let kinds = model.named_kinds();
        for (_, it) in model.structs.iter_mut().filter(|(kind, _)| branches.contains(kind)) {
            let name = "items".to_owned();
            it.fields.push(Field {
                name,
                number: ITEMS,
                kinds: kinds.clone(),
                count: Count::Many,
                content,
            });
        }
    }

    /// It comes last, so that no other name changes with the option.
    fn add_extras(&mut self) {
        let kinds = self.model.extras.clone();
        if kinds.is_empty() {
            return;
        }
        let about = "A node that may stand between any two tokens.".to_owned();
        let content = Content::Enum(self.add_enum("Extra", about, kinds.clone()));
        for it in self.model.structs.values_mut().filter(|it| !it.fields.is_empty()) {
            let name = Names::beside(it.fields.iter().map(|field| &*field.name)).claim("extras");
            it.fields.push(Field {
                name,
                number: EXTRAS,
                kinds: kinds.clone(),
                count: Count::Many,
                content,
            });
        }
    }
}

/// The symbols that stand under a supertype or in a node.
fn mentioned(entries: &[Entry]) -> impl Iterator<Item = &Symbol> {
    entries.iter().flat_map(|entry| {
        entry
            .slots()
            .flat_map(|(_, children)| &children.types)
            .chain(entry.subtypes.iter().flatten())
    })
}
