//! Finds the attribute that each equation, refinement and contribution is about.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use syn::Ident;

use super::edges;
use super::model::{Attribute, Item, Language};
use crate::aspect::model::{Aspect, AttributeKind, Children, Contribution, Function, Role};
use crate::grammar::model::Grammar;
use crate::grammar::owner::Level;
use crate::patterns::ORDER_INDEX;
use crate::support::errors::{Errors, list, nearest, suggestion};
use crate::support::tokens::plain_name;

impl<'a> Language<'a> {
    pub fn resolve(
        grammar: &'a Grammar,
        aspects: &'a [Aspect],
        errors: &mut Errors,
    ) -> Language<'a> {
        let items = || {
            aspects.iter().enumerate().flat_map(|(position, aspect)| {
                aspect.functions.iter().map(move |function| Item { position, aspect, function })
            })
        };
        let faulty: HashSet<String> =
            aspects.iter().flat_map(|aspect| aspect.faulty.iter().cloned()).collect();
        let language = Language {
            grammar,
            attributes: Vec::new(),
            rewrites: Vec::new(),
            translations: BTreeMap::new(),
            edges: Vec::new(),
            excused: faulty.clone(),
        };
        let mut resolver =
            Resolver { language, by_name: HashMap::new(), rules: Vec::new(), faulty, errors };
        items().for_each(|item| resolver.declare(item));
        resolver.language.edges = edges::number(grammar, &mut resolver.language.attributes);
        items().for_each(|item| resolver.attach(item));
        resolver.language.find_translations(resolver.errors);
        resolver.language
    }
}

struct Resolver<'a, 'e> {
    language: Language<'a>,
    by_name: HashMap<String, Vec<usize>>,
    /// All that has been made from type rules so far.
    rules: Vec<Item<'a>>,
    /// Functions that their aspects have rejected. One may be the declaration that is missing.
    faulty: HashSet<String>,
    errors: &'e mut Errors,
}

impl<'a> Resolver<'a, '_> {
    /// No node has two attributes of one name.
    fn declare(&mut self, item: Item<'a>) {
        let function = item.function;
        let Some(declaration) = function.declaration() else { return };
        let mut earlier = self
            .named(&function.name)
            .into_iter()
            .map(|index| &self.attribute(index).item.function.owner);
        if let Some(earlier) = earlier.find(|owner| !owner.kinds.is_disjoint(&function.owner.kinds))
        {
            return self.reject(&function.name, function.declared_twice(&earlier.name));
        }
        self.by_name.entry(function.label()).or_default().push(self.language.attributes.len());
        self.language.attributes.push(Attribute {
            item,
            declaration,
            rules: Vec::new(),
            first_edge: 0,
        });
    }

    fn attach(&mut self, item: Item<'a>) {
        let function = item.function;
        let attributes = match &function.role {
            Role::Declaration(_) => return,
            Role::Rewrite { .. } => return self.rewrite(item),
            Role::Withdrawal => self.checks_for(function),
            Role::Equation { children: None, refines: true } if self.refines_check(function) => {
                self.checks_for(function)
            }
            Role::Contribution(contribution) => self.collection_for(contribution),
            Role::Equation { children: None, .. } => self.synthesized_for(function),
            Role::Equation { children: Some(children), .. } => {
                self.inherited_for(function, children)
            }
        };
        self.rules.extend(function.rule.as_ref().map(|_| item));
        match attributes.and_then(|attributes| self.check_argument_count(function, attributes)) {
            Ok(attributes) => attributes
                .into_iter()
                .for_each(|index| self.language.attributes[index].rules.push(item)),
            Err(Mistake::Excused) => {}
            Err(Mistake::At(at, message)) => {
                self.language.excused.insert(function.label());
                self.reject(&at, message);
            }
        }
    }

    /// A result takes its original's place, so the two have one type.
    fn rewrite(&mut self, item: Item<'a>) {
        if item.function.owner.level > Level::Type {
            self.errors.add(
                &item.function.owner_path,
                "a rewrite belongs to one node type or variant, since its result is of that type",
            );
        } else {
            self.language.rewrites.push(item);
        }
    }

    /// An attribute of that name comes first, unless the function stands for a rule's premises.
    fn refines_check(&self, function: &Function) -> bool {
        let is_synthesized_here = |index: usize| {
            let Attribute { item, declaration, .. } = self.attribute(index);
            matches!(declaration.kind, AttributeKind::Synthesized | AttributeKind::Subtree { .. })
                && !item.function.owner.kinds.is_disjoint(&function.owner.kinds)
        };
        let is_named = |check: &Function| check.check_name() == function.label();
        function.rule.as_ref() == Some(&function.name)
            || (!self.named(&function.name).into_iter().any(is_synthesized_here)
                && self.checks().any(|(_, check)| is_named(check)))
    }

    /// The contributions so far, each with its collection, and the parts of rules.
    fn checks(&self) -> impl Iterator<Item = (Option<usize>, &'a Function)> {
        let attributes = self.language.attributes.iter().enumerate();
        let rules = attributes
            .flat_map(|(at, it)| it.rules.iter().map(move |rule| (Some(at), rule.function)));
        let contributions = rules.filter(|(_, it)| matches!(it.role, Role::Contribution(_)));
        contributions.chain(self.rules.iter().map(|rule| (None, rule.function)))
    }

    /// The collections of the earlier contributions that a function refines or withdraws.
    fn checks_for(&self, function: &Function) -> Result<Vec<usize>, Mistake> {
        let label = function.label();
        let owner = &function.owner;
        let here = self.checks().filter(|(_, it)| !it.owner.kinds.is_disjoint(&owner.kinds));
        let here: Vec<_> = here.map(|(collection, it)| (collection, it.check_name())).collect();
        let meant: BTreeSet<_> = here.iter().filter(|it| it.1 == label).map(|it| it.0).collect();
        if !meant.is_empty() {
            return Ok(meant.into_iter().flatten().collect());
        }
        if self.faulty.contains(&label) {
            return Err(Mistake::Excused);
        }
        let names: BTreeSet<String> = here.into_iter().map(|(_, name)| name).collect();
        let help = suggestion(&label, &Vec::from_iter(names), "earlier ones");
        let message =
            format!("`{}` has no earlier contribution or rule `{label}`\nhelp: {help}", owner.name);
        Err(Mistake::At(function.name.clone(), message))
    }

    fn synthesized_for(&mut self, function: &Function) -> Result<Vec<usize>, Mistake> {
        let name = &function.name;
        let owner = &function.owner;
        let named = self.declared(name, "mark it `#[syn]` to declare it here")?;
        let is_synthesized = |index: &usize| {
            matches!(
                self.attribute(*index).declaration.kind,
                AttributeKind::Synthesized | AttributeKind::Subtree { .. }
            )
        };
        let synthesized: Vec<usize> = named.iter().copied().filter(is_synthesized).collect();
        if synthesized.is_empty() {
            let marker = if function.refines() { "refine" } else { "eq" };
            let help = match self.attribute(named[0]).declaration.kind {
                AttributeKind::Collection { .. } => {
                    format!("add to it with `#[contributes({name})]`")
                }
                _ => format!(
                    "name the children that this is for, as in `#[{marker}(child)]`, or all with `#[{marker}(_)]`"
                ),
            };
            return Err(self.wrong_kind(name, named[0], &help));
        }
        let here: Vec<usize> = synthesized
            .iter()
            .copied()
            .filter(|&index| {
                !self.attribute(index).item.function.owner.kinds.is_disjoint(&owner.kinds)
            })
            .collect();
        if here.is_empty() {
            let here = &owner.name;
            let there = self.owners(&synthesized);
            return Err(Mistake::At(
                name.clone(),
                format!(
                    "`{here}` has no attribute `{name}`, which is declared on {there}\nhelp: to declare it here too, mark it `#[syn]`"
                ),
            ));
        }
        Ok(here)
    }

    fn inherited_for(
        &mut self,
        function: &Function,
        children: &Children,
    ) -> Result<Vec<usize>, Mistake> {
        let name = &function.name;
        let named = self.declared(name, "declare it with `#[inh]` on the nodes that read it")?;
        let inherited: Vec<usize> = named
            .iter()
            .copied()
            .filter(|&index| {
                matches!(self.attribute(index).declaration.kind, AttributeKind::Inherited { .. })
            })
            .collect();
        if inherited.is_empty() {
            return Err(self.wrong_kind(
                name,
                named[0],
                "only an `#[inh]` attribute has equations for children",
            ));
        }
        let edges: Vec<_> = self
            .language
            .edges
            .iter()
            .flatten()
            .filter(|edge| function.owner.kinds.contains(&edge.parent))
            .collect();
        for child in &children.names {
            let label = plain_name(child);
            let owner = &function.owner.name;
            let Some(edge) = edges.iter().find(|edge| edge.name == label) else {
                if self.faulty.contains(&label) {
                    self.language.excused.insert(function.label());
                    return Err(Mistake::Excused);
                }
                let mut names: Vec<&str> = edges.iter().map(|edge| edge.name.as_str()).collect();
                names.sort_unstable();
                names.dedup();
                return Err(Mistake::At(
                    child.clone(),
                    format!(
                        "`{owner}` has no child `{label}`\nhelp: {}",
                        suggestion(&label, &names, "children")
                    ),
                ));
            };
            if let Some(index) = children.index.as_ref().filter(|_| !edge.is_list) {
                let help = match index == ORDER_INDEX {
                    true => "only the items of a list stand in an order".to_owned(),
                    false => format!("write `#[eq({label})]`"),
                };
                return Err(Mistake::At(
                    child.clone(),
                    format!("`{label}` of `{owner}` is no list, so it has no index\nhelp: {help}"),
                ));
            }
        }
        Ok(inherited)
    }

    fn collection_for(
        &mut self,
        Contribution { collection: name, on, .. }: &Contribution,
    ) -> Result<Vec<usize>, Mistake> {
        let named = self.declared(name, "declare it with `#[coll]`")?;
        let collections: Vec<usize> = named
            .iter()
            .copied()
            .filter(|&index| {
                matches!(self.attribute(index).declaration.kind, AttributeKind::Collection { .. })
            })
            .collect();
        if collections.is_empty() {
            return Err(self.wrong_kind(
                name,
                named[0],
                "only a `#[coll]` attribute takes contributions",
            ));
        }
        let has_it = |&index: &usize| {
            on.as_ref().is_none_or(|on| {
                on.kinds.is_subset(&self.attribute(index).item.function.owner.kinds)
            })
        };
        let found: Vec<usize> = collections.iter().copied().filter(has_it).collect();
        let owners = self.owners(&collections);
        let first = &self.attribute(collections[0]).item.function.owner.name;
        match (found.len(), on) {
            (1, _) => Ok(found),
            (_, Some(on)) => Err(Mistake::At(
                name.clone(),
                format!(
                    "`{}` has no collection `{name}`, which is declared on {owners}\nhelp: write `{first}::{name}`",
                    on.name
                ),
            )),
            (_, None) => Err(Mistake::At(
                name.clone(),
                format!(
                    "{owners} each have a collection `{name}`\nhelp: say which, as in `{first}::{name}`"
                ),
            )),
        }
    }

    fn check_argument_count(
        &self,
        function: &Function,
        attributes: Vec<usize>,
    ) -> Result<Vec<usize>, Mistake> {
        for declared in attributes.iter().map(|&index| self.attribute(index).item.function) {
            if declared.parameters.len() != function.parameters.len() {
                let name = &function.name;
                let expected = declared.parameters.len();
                let found = function.parameters.len();
                let plural = if expected == 1 { "" } else { "s" };
                let message = format!(
                    "`{name}` is declared with {expected} argument{plural}, but this has {found}\nhelp: repeat the signature from `impl {}`",
                    declared.owner.name
                );
                return Err(Mistake::At(name.clone(), message));
            }
        }
        Ok(attributes)
    }

    /// The attributes of this name, of which there is at least one.
    fn declared(&mut self, name: &Ident, how_to_declare: &str) -> Result<Vec<usize>, Mistake> {
        let label = plain_name(name);
        let named = self.named(name);
        if !named.is_empty() {
            return Ok(named);
        }
        if self.faulty.contains(&label) {
            return Err(Mistake::Excused);
        }
        let near = nearest(&label, self.language.attributes.iter().map(Attribute::name));
        let help = near.as_ref().map_or(how_to_declare.to_owned(), |near| {
            format!("did you mean `{near}`? If not, {how_to_declare}")
        });
        self.language.excused.extend(near);
        Err(Mistake::At(
            name.clone(),
            format!("no aspect of this language declares `{label}`\nhelp: {help}"),
        ))
    }

    fn wrong_kind(&self, name: &Ident, attribute: usize, help: &str) -> Mistake {
        Mistake::At(
            name.clone(),
            format!(
                "`{name}` is {}\nhelp: {help}",
                self.attribute(attribute).declaration.kind.describe()
            ),
        )
    }

    fn reject(&mut self, at: &Ident, message: String) {
        self.language.excused.insert(plain_name(at));
        self.errors.add(at, message);
    }

    fn named(&self, name: &Ident) -> Vec<usize> {
        self.by_name.get(&plain_name(name)).cloned().unwrap_or_default()
    }

    fn attribute(&self, index: usize) -> &Attribute<'a> {
        &self.language.attributes[index]
    }

    fn owners(&self, attributes: &[usize]) -> String {
        list(
            &attributes
                .iter()
                .map(|&index| &self.attribute(index).item.function.owner.name)
                .collect::<Vec<_>>(),
        )
    }
}

enum Mistake {
    At(Ident, String),
    /// It follows from one that has been reported.
    Excused,
}
