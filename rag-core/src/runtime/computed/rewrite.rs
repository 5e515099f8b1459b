//! Rewrites, as a hidden attribute that holds what each node turns into.

use super::show_subtree;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::sync::Ordering;
use crate::nodes::build::Build;
use crate::nodes::grammar::Grammar;
use crate::runtime::cache::columns::Kinds;
use crate::runtime::cache::{Instance, Recipe, Storage};
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::runtime::observer::Look;
use crate::runtime::store::Store;
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::cell::Value;
use crate::unchecked::word_cell::SubtreeCell;

/// The hidden attribute.
pub(crate) type Rewritten = Storage<(), SubtreeCell>;

pub type Apply = fn(Site<'_>) -> Option<Outcome>;

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(crate) name: &'static str,
    pub(crate) apply: Apply,
}

/// One step of one node's rewriting.
#[derive(Clone, Copy)]
pub struct Site<'t> {
    original: Raw<'t>,
    current: Id,
    step: u32,
}

#[derive(Clone, Copy)]
pub enum Outcome {
    Fresh(Id),
    Existing(Id),
}

impl<'t> Site<'t> {
    #[inline]
    pub fn node(self) -> Raw<'t> {
        self.original.to(self.current)
    }

    /// A result that is no more than a shared node is that node.
    pub fn unshared(self, outcome: Option<Outcome>) -> Option<Outcome> {
        match outcome.map(|(Outcome::Fresh(id) | Outcome::Existing(id))| self.original.to(id)) {
            Some(proxy) if proxy.is_proxy() => Some(Outcome::Existing(proxy.unshared().id)),
            _ => outcome,
        }
    }

    /// The first rule that applies, and what it gives.
    #[inline]
    fn apply(self) -> Option<(&'static str, Outcome)> {
        for rule in &self.original.store().language.rules[self.node().kind()] {
            if let Some(outcome) = (rule.apply)(self) {
                return Some((rule.name, outcome));
            }
        }
        None
    }

    /// Adds a rule's result to the tree.
    pub(crate) fn build(self, value: impl Build) -> Outcome {
        let node = self.original;
        let store = self.original.store();
        let place = node.header().replacing(node.id);
        // Relaxed: whoever learns of the result does so through its cell.
        store.has_stand_ins.store(true, Ordering::Relaxed);
        let declaration = &store.language.rewritten.declaration;
        let instance = Instance { declaration, node, number: node.id.word() };
        Outcome::Fresh(instance.adopt(self.step, store.nodes.add(value, place)))
    }
}

impl Linked {
    pub fn rewrite(&mut self, kinds: &[u16], name: &'static str, apply: Apply) {
        for kind in kinds.iter().map(|&kind| usize::from(kind)) {
            self.rules[kind].push(Rule { name, apply });
            self.schema.rewritable[kind] = true;
            self.test_each_read(kind);
        }
    }

    /// A child of this kind may read as another node.
    pub(crate) fn test_each_read(&mut self, kind: usize) {
        let period = 1 << self.schema.grammar.kind_bits.min(u64::BITS.ilog2());
        (kind % 64..64).step_by(period).for_each(|bit| self.may_have_rules |= 1 << bit);
    }
}

pub(crate) fn new_attribute(grammar: &Grammar) -> &'static Rewritten {
    let kinds = 0..grammar.kinds.len();
    Box::leak(Box::new(Storage::new(Declaration::new(
        "rewrite",
        "",
        Role::Rewrite,
        kinds,
        false,
        false,
    ))))
}

pub(crate) fn link(linked: &mut Linked) {
    linked.rewritten.link(linked, &RewriteRecipe, ());
}

impl<'t> Raw<'t> {
    /// What a child reads as.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rewritten(self) -> Raw<'t> {
        if self.may_have_rules() { self.to(self.rewritten_id()) } else { self }
    }

    #[inline]
    pub(crate) fn may_have_rules(self) -> bool {
        self.store().may_have_rules >> (self.id.word() % 64) & 1 != 0
    }

    #[inline(never)]
    fn rewritten_id(self) -> Id {
        let Store { language, kind_bits, .. } = *self.store();
        if kind_bits > u64::BITS.ilog2() && !language.schema.rewritable[self.kind()] {
            // An open AST always takes that many bits.
            return if self.is_proxy() { self.unshared().rewritten().id } else { self.id };
        }
        language.rewritten.get(self, Kinds { bits: kind_bits, is_single: false }, rewrite)
    }
}

/// Applies rules to a node until none does.
fn rewrite(instance: Instance<'_>, (): &()) -> Id {
    let original = instance.node;
    let store = instance.node.store();
    let mut site = Site { original, current: original.id, step: 0 };
    let mut applied = Vec::new();
    while let Some((rule, outcome)) = site.apply() {
        let is_new = |next: Id| applied.iter().all(|&(_, from)| from != next);
        let next = match outcome {
            Outcome::Existing(next) if next != site.current && is_new(next) => {
                instance.retire_steps_from(site.step);
                return original.to(next).rewritten().id;
            }
            Outcome::Existing(_) => None,
            Outcome::Fresh(next) => Some(next).filter(|_| site.step < store.options.rewrite_limit),
        };
        applied.push((rule, site.current));
        site.current = next.unwrap_or_else(|| endless(original, &applied).raise());
        site.step += 1;
    }
    instance.retire_steps_from(site.step);
    site.current
}

struct RewriteRecipe;

impl Recipe<(), SubtreeCell> for RewriteRecipe {
    fn compute<'t>(&'static self, instance: Instance<'t>, none: &()) -> Value<'t, SubtreeCell> {
        rewrite(instance, none)
    }

    fn is_unchanged<'t>(&self, old: &Value<'t, SubtreeCell>, new: &Value<'t, SubtreeCell>) -> bool {
        old == new
    }

    fn show<'t>(&self, slot: &Value<'t, SubtreeCell>, tree: Raw<'t>, look: Look<'_>) {
        show_subtree(slot, tree, look);
    }
}

#[cold]
fn endless(original: Raw<'_>, applied: &[(&str, Id)]) -> Error {
    let mut rules: Vec<(&str, Id)> = Vec::new();
    for &(rule, node) in applied {
        if rules.iter().all(|&(seen, _)| seen != rule) {
            rules.push((rule, node));
        }
    }
    let limit = original.store().options.rewrite_limit;
    let cause = if applied.len() > limit as usize {
        format!(
            "still goes on after {limit} steps (if more are meant, raise `Options::rewrite_limit`)"
        )
    } else {
        "leads back to the node itself".to_owned()
    };
    let path = rules.into_iter().map(|(rule, node)| original.to(node).named_step(rule)).collect();
    Error::new(
        ErrorKind::EndlessRewrite,
        format!("rewriting {original:?} {cause}, by these rules:"),
    )
    .along(path)
}
