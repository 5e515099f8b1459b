//! The grammar's meaning without the engine: nothing is cached, computed nodes are made again at
//! each read, and a fixpoint iterates all its instances until none changes.

mod knots;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::grammar::ast::{Program, Term};
use super::grammar::{INSTANCES, bits, mix, real_bits, signed_zero};
use super::queries::{Answer, Attribute, Query};

/// `None` stands for any error.
type Outcome<T> = Option<T>;

pub fn answer(program: &Program, query: &Query) -> Answer {
    let top = program.items.iter().enumerate().map(|(index, item)| (Edge::Item(index), item));
    let top = top.chain(program.extra.iter().map(|extra| (Edge::Other, extra)));
    let top = top.enumerate().map(|(number, (edge, term))| {
        Rc::new(Place { term: term.clone(), parent: None, edge, path: format!("{number}/") })
    });
    let naive = Naive { top: top.collect(), running: RefCell::default() };
    let Some((&first, rest)) = query.route.split_first() else {
        return naive.of_program(query.attribute);
    };
    let mut node = naive.rewritten(&naive.top[first])?;
    for &step in rest {
        node = naive.branches(&node)?.get(step)?.clone();
    }
    naive.of_term(&node, query.attribute)
}

type Node = Rc<Place>;

struct Place {
    term: Term,
    /// `None` under the program.
    parent: Option<Node>,
    edge: Edge,
    /// The identity. What lies below a node, or replaces it, extends its path.
    path: String,
}

#[derive(Clone, Copy)]
enum Edge {
    Item(usize),
    Copy(usize),
    Right,
    Then,
    Other,
}

struct Naive {
    top: Vec<Node>,
    running: RefCell<Vec<(&'static str, String)>>,
}

/// The approximations of the circular instances that have been read so far.
#[derive(Default)]
struct Table(BTreeMap<(Circular, String), (Node, u8)>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Circular {
    Live { strict: bool },
    Flow,
    Pressure,
    Reach,
}

impl Table {
    fn read(&mut self, attribute: Circular, node: &Node) -> u8 {
        self.0.entry((attribute, node.path.clone())).or_insert((node.clone(), 0)).1
    }
}

fn under(parent: &Node, label: impl std::fmt::Display, edge: Edge, term: Term) -> Node {
    Rc::new(Place {
        term,
        parent: Some(parent.clone()),
        edge,
        path: format!("{}{label}/", parent.path),
    })
}

fn written(node: &Node) -> Vec<Node> {
    let children: Vec<(Edge, &Term)> = match &node.term {
        Term::Num { .. } | Term::Real { .. } | Term::Var { .. } | Term::Alias { .. } => vec![],
        Term::Def { body: inner, .. } | Term::Sugar { inner } | Term::Macro { inner, .. } => {
            vec![(Edge::Other, inner)]
        }
        Term::Add { left, right } => vec![(Edge::Other, left), (Edge::Right, right)],
        Term::Gate { test, then, otherwise } => {
            let otherwise = otherwise.as_deref().map(|term| (Edge::Other, term));
            [(Edge::Other, &**test), (Edge::Then, &**then)].into_iter().chain(otherwise).collect()
        }
        Term::Block { items } => (0..).map(Edge::Item).zip(items).collect(),
        Term::Grid { rows } => {
            let rows = (0..).map(Edge::Item).zip(rows);
            rows.flat_map(|(edge, row)| row.iter().flatten().map(move |term| (edge, term)))
                .collect()
        }
    };
    let children = children.into_iter().enumerate();
    children.map(|(number, (edge, term))| under(node, number, edge, term.clone())).collect()
}

fn ancestors(node: &Node) -> impl Iterator<Item = &Node> {
    std::iter::successors(node.parent.as_ref(), |node| node.parent.as_ref())
}

fn is_block(node: &Node) -> bool {
    matches!(node.term, Term::Block { .. })
}

/// `None` for the program.
fn scope(node: &Node) -> Option<&Node> {
    std::iter::once(node).chain(ancestors(node)).find(|node| is_block(node))
}

fn address(node: &Node) -> u32 {
    match (&node.parent, node.edge) {
        (None, Edge::Item(index)) => mix(0, index),
        (None, _) => 0,
        (Some(parent), Edge::Item(index)) => mix(address(parent), index),
        (Some(parent), Edge::Copy(index)) => mix(address(parent), 60 + index),
        (Some(parent), Edge::Right) => mix(address(parent), 51),
        (Some(parent), _) => mix(address(parent), 50),
    }
}

fn depth(node: &Node) -> u8 {
    ancestors(node).filter(|node| is_block(node)).count() as u8
}

fn copies(node: &Node, name: u16, count: u8) -> Vec<Node> {
    let copy = |index: u8| {
        let term = if index == 0 {
            Term::Alias { name }
        } else {
            Term::Num { number: depth(node) + index }
        };
        under(node, format!("copy {index} of {count}"), Edge::Copy(index.into()), term)
    };
    (0..count).map(copy).collect()
}

fn needs(def: &Node) -> &[u16] {
    let Term::Def { needs, .. } = &def.term else { unreachable!("only definitions are asked") };
    needs
}

fn own_real(node: &Node) -> Option<f64> {
    match node.term {
        Term::Real { real } => Some(real),
        Term::Num { number } => Some(signed_zero(number)),
        _ => None,
    }
}

fn numbers<T: Into<u32>>(items: impl IntoIterator<Item = T>) -> Answer {
    Some(items.into_iter().map(Into::into).collect())
}

impl Naive {
    fn of_program(&self, attribute: Attribute) -> Answer {
        match attribute {
            Attribute::Log => {
                numbers(self.survey(None, false)?.iter().filter_map(|node| self.logged(node)))
            }
            Attribute::Reals => self.reals_in(None),
            _ => self.numbers_in(None),
        }
    }

    fn of_term(&self, node: &Node, attribute: Attribute) -> Answer {
        match attribute {
            Attribute::Place => {
                numbers([address(node), depth(node).into(), ancestors(node).count() as u32 + 1])
            }
            Attribute::Shape => {
                Some(format!("{:?}", self.copy(node)?).bytes().map(u32::from).collect())
            }
            Attribute::Branches => numbers(self.branches(node)?.iter().map(address)),
            Attribute::Lookup(name) => numbers(self.lookup(node, name).iter().map(address)),
            Attribute::Distance(name) => numbers(
                self.lookup(node, name).map(|def| address(node).wrapping_sub(address(&def))),
            ),
            Attribute::Value => numbers([self.value(node)?]),
            Attribute::Flow => {
                numbers([self.solve(|table| Some(table.read(Circular::Flow, node)))?])
            }
            Attribute::Pressure => {
                numbers([self.solve(|table| Some(table.read(Circular::Pressure, node)))?])
            }
            Attribute::Live(strict) => numbers([self.is_live(node, strict)]),
            Attribute::Uses => numbers(self.uses(node)?.iter().map(address)),
            Attribute::NearUses => self.near_uses(node),
            Attribute::Heard => numbers(self.solve(|table| self.heard(node, table))?),
            Attribute::Inflow => {
                let heard = self.solve(|table| self.heard(node, table))?;
                numbers(bits(heard.into_iter().fold(0, |all, bits| all | bits)))
            }
            Attribute::Reach => {
                numbers([self.solve(|table| Some(table.read(Circular::Reach, node)))?])
            }
            Attribute::Echo | Attribute::Relay => {
                numbers([self.solve(|table| self.relay(node, table))?])
            }
            Attribute::Rank(skipped) => numbers([self.rank(node, skipped)?]),
            Attribute::Knot(skipped) => self.knot(node, skipped),
            Attribute::Weigh => numbers([self.weigh(node)?]),
            Attribute::Spark => numbers([self.spark(node)]),
            Attribute::Heat => numbers([self.heat(node)]),
            Attribute::FirstReal => numbers(self.first_real(node)?.map(real_bits)),
            Attribute::Constant => numbers([real_bits(signed_zero(needs(node).len() as u8))]),
            Attribute::Instances => {
                numbers((1..=INSTANCES + 1).map(|step| step * needs(node).len() as u8 % INSTANCES))
            }
            Attribute::Reals => self.reals_in(Some(node)),
            Attribute::Numbers | Attribute::Log => self.numbers_in(Some(node)),
        }
    }

    fn acyclic<T>(
        &self,
        attribute: &'static str,
        node: &Node,
        run: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<T> {
        let call = (attribute, node.path.clone());
        if self.running.borrow().contains(&call) {
            return None;
        }
        self.running.borrow_mut().push(call);
        let result = run();
        self.running.borrow_mut().pop();
        result
    }

    fn lookup(&self, node: &Node, wanted: u16) -> Option<Node> {
        let scopes = ancestors(node).filter(|node| is_block(node)).flat_map(written);
        let items =
            scopes.chain(self.top.iter().filter(|top| matches!(top.edge, Edge::Item(_))).cloned());
        items.into_iter().find(|item| matches!(item.term, Term::Def { name, .. } if name == wanted))
    }

    fn rewritten(&self, original: &Node) -> Outcome<Node> {
        self.acyclic("rewrite", original, || {
            let mut node = original.clone();
            loop {
                let term = match node.term {
                    Term::Alias { name } => {
                        return match self.lookup(&node, name).filter(|def| self.is_live(def, false))
                        {
                            Some(def) => self.child(&def, 0),
                            None => Some(node),
                        };
                    }
                    Term::Sugar { .. }
                        if address(&node).is_multiple_of(3) && ancestors(&node).count() < 6 =>
                    {
                        Term::Add {
                            left: Box::new(self.copy(&self.child(&node, 0)?)?),
                            right: Box::new(Term::Num { number: depth(&node) }),
                        }
                    }
                    Term::Sugar { .. } if address(&node) % 3 < 2 => return self.child(&node, 0),
                    Term::Add { .. } => {
                        let Term::Num { number: left } = self.child(&node, 0)?.term else {
                            return Some(node);
                        };
                        let Term::Num { number: right } = self.child(&node, 1)?.term else {
                            return Some(node);
                        };
                        Term::Num { number: left.wrapping_add(right) }
                    }
                    _ => return Some(node),
                };
                let path = format!("{}rewritten/", node.path);
                node = Rc::new(Place { term, parent: node.parent.clone(), edge: node.edge, path });
            }
        })
    }

    fn in_place(&self, child: &Node) -> Outcome<Option<Node>> {
        Some(Some(self.rewritten(child)?).filter(|result| result.path.starts_with(&child.path)))
    }

    fn child(&self, node: &Node, index: usize) -> Outcome<Node> {
        self.rewritten(&written(node)[index])
    }

    fn children(&self, node: &Node) -> Outcome<Vec<Node>> {
        written(node).iter().map(|child| self.rewritten(child)).collect()
    }

    fn copy(&self, node: &Node) -> Outcome<Term> {
        let mut term = node.term.clone();
        for (slot, child) in super::random::children_mut(&mut term).into_iter().zip(written(node)) {
            *slot = self.copy(&self.in_place(&child)?.unwrap_or(child))?;
        }
        Some(term)
    }

    fn expansion(&self, node: &Node) -> Outcome<Option<Node>> {
        let Term::Macro { name, .. } = node.term else { return Some(None) };
        if self.lookup(node, name).is_none() || depth(node) >= 3 {
            return Some(None);
        }
        let items = vec![Term::Var { name }, self.copy(&self.child(node, 0)?)?];
        Some(Some(under(node, "expansion", Edge::Other, Term::Block { items })))
    }

    fn branches(&self, node: &Node) -> Outcome<Vec<Node>> {
        let mut branches = self.children(node)?;
        if let Term::Macro { name, .. } = node.term {
            branches.extend(self.expansion(node)?);
            for copy in copies(node, name, 2) {
                branches.push(self.rewritten(&copy)?);
            }
        }
        Some(branches)
    }

    fn value(&self, node: &Node) -> Outcome<u8> {
        let value_of =
            |node: Option<&Node>| node.map_or(Some(0), |node| self.value(&self.rewritten(node)?));
        self.acyclic("value", node, || match node.term {
            Term::Num { number } => Some(number),
            Term::Var { name } => value_of(self.lookup(node, name).as_ref()),
            Term::Gate { .. } => {
                value_of(written(node).get(2 - usize::from(value_of(written(node).first())? % 2)))
            }
            Term::Macro { name, .. } => {
                value_of(copies(node, name, value_of(written(node).first())? % 4).last())
            }
            _ => written(node)
                .iter()
                .try_fold(0_u8, |sum, child| Some(sum.wrapping_add(value_of(Some(child))?))),
        })
    }

    /// The nodes below a block or the program, in preorder; if `bounded`, short of other blocks.
    fn survey(&self, root: Option<&Node>, bounded: bool) -> Outcome<Vec<Node>> {
        let mut found = Vec::new();
        let mut waiting: Vec<Node> =
            root.map_or(self.top.clone(), written).into_iter().rev().collect();
        while let Some(child) = waiting.pop() {
            let Some(node) = self.in_place(&child)?.filter(|node| !(bounded && is_block(node)))
            else {
                continue;
            };
            waiting
                .extend(self.expansion(&node)?.into_iter().chain(written(&node).into_iter().rev()));
            found.push(node);
        }
        Some(found)
    }

    fn logged(&self, node: &Node) -> Option<u32> {
        match node.term {
            Term::Num { number } if number % 2 == 1 => Some(address(node)),
            Term::Var { name } | Term::Alias { name } => {
                self.lookup(node, name).is_none().then_some(name.into())
            }
            _ => None,
        }
    }

    fn numbers_in(&self, root: Option<&Node>) -> Answer {
        numbers(self.survey(root, true)?.iter().filter_map(|node| match node.term {
            Term::Num { number } => Some(number),
            _ => None,
        }))
    }

    fn reals_in(&self, root: Option<&Node>) -> Answer {
        numbers(self.survey(root, true)?.iter().filter_map(own_real).map(real_bits))
    }

    fn first_real(&self, node: &Node) -> Outcome<Option<f64>> {
        self.acyclic("first_real", node, || {
            let source = match node.term {
                Term::Var { .. } => self.decl(node),
                _ if written(node).is_empty() => None,
                _ => Some(self.child(node, 0)?),
            };
            source.map_or(Some(own_real(node)), |source| self.first_real(&source))
        })
    }

    fn relay(&self, def: &Node, table: &mut Table) -> Outcome<u8> {
        self.acyclic("relay", def, || {
            needs(def).iter().try_fold(0, |all, &name| match self.lookup(def, name) {
                Some(needed) if name % 4 == 1 => Some(all | self.relay(&needed, table)?),
                Some(needed) => Some(all | table.read(Circular::Reach, &needed)),
                None => Some(all),
            })
        })
    }

    fn decl(&self, node: &Node) -> Option<Node> {
        let Term::Var { name } = node.term else { return None };
        self.lookup(node, name)
    }

    fn uses(&self, def: &Node) -> Outcome<Vec<Node>> {
        let mut all = self.survey(None, false)?;
        all.retain(|node| self.decl(node).is_some_and(|decl| decl.path == def.path));
        Some(all)
    }

    fn near_uses(&self, def: &Node) -> Answer {
        let mut addresses = Vec::new();
        for node in
            self.survey(scope(def), true)?.iter().filter(|node| node.term == Term::Var { name: 0 })
        {
            let Some(decl) = self.decl(node) else { continue };
            if scope(&decl).map(|root| &root.path) != scope(def).map(|root| &root.path) {
                return None;
            }
            addresses.extend((decl.path == def.path).then(|| address(node)));
        }
        Some(addresses)
    }

    /// A survey runs every contribution, whichever target is asked.
    fn heard(&self, def: &Node, table: &mut Table) -> Outcome<Vec<u8>> {
        let mut heard = Vec::new();
        for node in self.survey(None, false)? {
            let Some(decl) = self.decl(&node) else { continue };
            let pressure = table.read(Circular::Pressure, &node);
            heard.extend((pressure != 0 && decl.path == def.path).then_some(pressure));
        }
        Some(heard)
    }

    fn is_live(&self, def: &Node, strict: bool) -> bool {
        self.solve(|table| Some(table.read(Circular::Live { strict }, def))) == Some(1)
    }

    fn solve<T>(&self, read: impl Fn(&mut Table) -> Outcome<T>) -> Outcome<T> {
        let mut table = Table::default();
        read(&mut table)?;
        loop {
            let before = table.0.clone();
            let mut changed = false;
            for (key, (node, old)) in &before {
                let new = self.step(key.0, node, &mut table)?;
                changed |= new != *old;
                table.0.insert(key.clone(), (node.clone(), new));
            }
            if !changed && table.0.len() == before.len() {
                return read(&mut table);
            }
        }
    }

    fn step(&self, attribute: Circular, node: &Node, table: &mut Table) -> Outcome<u8> {
        match (attribute, &node.term) {
            (Circular::Live { strict }, Term::Def { name, exported, needs, .. }) => {
                let own = u8::from(*exported && (!strict || name % 2 == 1));
                let needed = needs.iter().filter_map(|&name| self.lookup(node, name));
                Some(needed.fold(own, |live, def| live | table.read(attribute, &def)))
            }
            (Circular::Reach, Term::Def { name, exported, .. }) => {
                Some(self.relay(node, table)? | u8::from(*exported) << (name % 8))
            }
            (Circular::Live { .. } | Circular::Reach, _) => {
                unreachable!("only definitions are asked")
            }
            (Circular::Flow, _) => self.flow(node, table),
            (Circular::Pressure, _) => {
                let Some(parent) = &node.parent else { return Some(0) };
                let test = match node.edge {
                    Edge::Then => table.read(Circular::Flow, &self.child(parent, 0)?),
                    _ => 0,
                };
                Some(test | table.read(Circular::Pressure, parent))
            }
        }
    }

    fn flow(&self, node: &Node, table: &mut Table) -> Outcome<u8> {
        let mut child = |index: usize| Some(table.read(Circular::Flow, &self.child(node, index)?));
        Some(match &node.term {
            Term::Num { number } => *number,
            Term::Var { .. } => self.decl(node).map_or(0, |def| table.read(Circular::Flow, &def)),
            Term::Def { name, .. } if matches!(name % 4, 1 | 2) => {
                let own = child(0)?;
                self.heard(node, table)?.into_iter().fold(own, |all, bits| all | bits)
            }
            Term::Add { .. } => child(0)? | child(1)? << 1,
            Term::Gate { otherwise, .. } => {
                let test = child(0)?;
                let then = if test & 2 == 0 { 0 } else { child(1)? };
                // The accessor rewrites this child even if it is not needed.
                let otherwise = if otherwise.is_some() { Some(self.child(node, 2)?) } else { None };
                then | otherwise
                    .filter(|_| test & 4 != 0)
                    .map_or(Some(0), |term| self.value(&term))?
            }
            _ => (0..written(node).len()).try_fold(0, |all, index| Some(all | child(index)?))?,
        })
    }
}
