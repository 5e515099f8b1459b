//! Rewrites, as a hidden attribute that holds what each node turns into.

use std::sync::atomic::Ordering;

use super::linking::Linked;
use crate::api::handle::AstHandle;
use crate::error::{Error, ErrorKind};
use crate::eval::cache::{Cache, Instance, Recipe};
use crate::glue::convert::AsRaw;
use crate::nodes::build::Plant;
use crate::nodes::id::{Header, Id, Origin};
use crate::stack;
use crate::unchecked::cell::{Cell, SubtreeCell};
use crate::unchecked::raw::Raw;

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(crate) name: &'static str,
    pub(crate) apply: fn(Site) -> Option<Outcome>,
}

/// One step of one node's rewriting.
#[derive(Clone, Copy)]
pub struct Site {
    original: Instance,
    current: Id,
    step: u32,
}

pub enum Outcome {
    Fresh(Id),
    Existing(Id),
}

/// What a rule may return for a node whose type has the handle `H`. `Form` keeps the two apart.
#[diagnostic::on_unimplemented(
    message = "a rewrite of `{H}` cannot return `{Self}`",
    label = "not an `Option` of the rewritten node's own type",
    note = "return `Option<ast::T>` for a fresh subtree, or `Option<T>` for an existing node"
)]
pub trait RuleResult<H, Form> {
    fn outcome(self, site: Site) -> Option<Outcome>;
}

pub struct Fresh;
pub struct Existing;

#[diagnostic::do_not_recommend]
impl<H: AstHandle<'static, Ast = T>, T: Plant> RuleResult<H, Fresh> for Option<T> {
    fn outcome(self, site: Site) -> Option<Outcome> {
        let value = self?;
        let original = site.original.node;
        let place =
            Header { order: original.id.word(), origin: Origin::Replacement, ..*original.header() };
        // Relaxed: whoever learns of the result does so through its cell.
        original.store().has_stand_ins.store(true, Ordering::Relaxed);
        let added = original.store().nodes.add(value, place);
        Some(Outcome::Fresh(site.original.adopt(site.step, added)))
    }
}

#[diagnostic::do_not_recommend]
impl<H, T: AstHandle<'static, Whole = H>> RuleResult<H, Existing> for Option<T> {
    #[inline]
    fn outcome(self, site: Site) -> Option<Outcome> {
        Some(Outcome::Existing(site.original.node.own(self?.raw())))
    }
}

impl Site {
    #[inline]
    pub fn node(self) -> Raw<'static> {
        self.original.node.to(self.current)
    }
}

impl Linked {
    pub fn rewrite(
        &mut self,
        kinds: &[u16],
        name: &'static str,
        apply: fn(Site) -> Option<Outcome>,
    ) {
        for &kind in kinds {
            self.rules[usize::from(kind)].push(Rule { name, apply });
        }
    }
}

pub(super) fn link(linked: &mut Linked) {
    let declaration = linked.rewritten;
    let new_cache = || Cache::<(), SubtreeCell>::new(declaration, &Rewriting, Some(()));
    linked.add(declaration).new_cache = Some(Box::new(move || Box::new(new_cache())));
}

impl<'t> Raw<'t> {
    /// What a child reads as.
    #[inline(always)]
    pub fn rewritten_in<const KIND_BITS: u32>(self) -> Raw<'t> {
        if self.may_have_rules(KIND_BITS) {
            self.to(self.rewritten_id_in::<KIND_BITS>())
        } else {
            self
        }
    }

    #[inline]
    pub(crate) fn rewritten(self) -> Raw<'t> {
        let kind_bits = self.store().kind_bits;
        if self.may_have_rules(kind_bits) { self.to(self.rewritten_id(kind_bits)) } else { self }
    }

    #[inline(always)]
    fn may_have_rules(self, kind_bits: u32) -> bool {
        self.store().rewritable >> (self.kind_in(kind_bits) % 64) & 1 != 0
    }

    #[inline(never)]
    fn rewritten_id_in<const KIND_BITS: u32>(self) -> Id {
        self.rewritten_id(KIND_BITS)
    }

    #[inline]
    fn rewritten_id(self, kind_bits: u32) -> Id {
        let language = self.store().language;
        if kind_bits > u64::BITS.ilog2() && language.rules[self.kind()].is_empty() {
            return self.id;
        }
        let cell = language.rewritten.cell::<SubtreeCell>(self, kind_bits);
        cell.and_then(Cell::get).unwrap_or_else(|| self.forever().rewrite(cell))
    }
}

impl Raw<'static> {
    #[inline(never)]
    fn rewrite(self, cell: Option<&'static SubtreeCell>) -> Id {
        let declaration = self.store().language.rewritten;
        match cell {
            Some(cell) if stack::is_direct() => cell.fill(
                Rewriting
                    .compute(Instance { declaration, node: self, number: self.id.word() }, &()),
            ),
            _ => declaration.read_tracked::<SubtreeCell>(self),
        }
    }
}

struct Rewriting;

impl Recipe<(), Id> for Rewriting {
    fn compute(&'static self, original: Instance, (): &()) -> Id {
        let store = original.node.store();
        let mut applied: Vec<(&str, Id)> = Vec::new();
        let mut site = Site { original, current: original.node.id, step: 0 };
        loop {
            let mut rules = store.language.rules[site.node().kind()].iter();
            let Some((rule, outcome)) =
                rules.find_map(|rule| Some((rule.name, (rule.apply)(site)?)))
            else {
                return site.current;
            };
            let next = match outcome {
                Outcome::Existing(next)
                    if next != site.current && applied.iter().all(|&(_, from)| from != next) =>
                {
                    return original.node.to(next).rewritten().id;
                }
                Outcome::Existing(_) => None,
                Outcome::Fresh(next) => {
                    Some(next).filter(|_| site.step < store.options.rewrite_limit)
                }
            };
            applied.push((rule, site.current));
            site.current = next.unwrap_or_else(|| endless(original.node, &applied).raise());
            site.step += 1;
        }
    }

    fn same(&self, one: &Id, other: &Id) -> bool {
        one == other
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
    let path = rules.into_iter().map(|(rule, node)| original.to(node).step(rule)).collect();
    Error::new(
        ErrorKind::EndlessRewrite,
        format!("rewriting {original:?} {cause}, by these rules:"),
    )
    .along(path)
}
