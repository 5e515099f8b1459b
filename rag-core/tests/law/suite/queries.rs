//! Questions that mean the same in all trees of one shape, and the engine's answers to them.

use rag_core::{ErrorKind, catch};

use super::grammar::full::*;
use super::grammar::{INSTANCES, RULES, real_bits};

#[derive(Clone, Debug)]
pub struct Query {
    /// A child of the program, and then a [branch](branches) at each step.
    pub route: Vec<usize>,
    pub attribute: Attribute,
}

#[derive(Clone, Copy, Debug)]
pub enum Attribute {
    Place,
    Shape,
    Branches,
    Lookup(u16),
    Distance(u16),
    Value,
    Flow,
    Pressure,
    Live(bool),
    Uses,
    NearUses,
    Inflow,
    Heard,
    Reach,
    Echo,
    Relay,
    Rank(u8),
    Knot(u8),
    Weigh,
    Spark,
    Heat,
    FirstReal,
    Constant,
    Instances,
    Numbers,
    Reals,
    Log,
}

/// Nodes are given by their addresses. `None` is an error: a read that could meet several may
/// report any of them.
pub type Answer = Option<Vec<u32>>;

/// Every attribute of every node that can be reached.
pub fn all_queries(program: Program<'_>) -> Vec<Query> {
    use Attribute::*;
    let mut queries =
        Vec::from([Log, Numbers, Reals].map(|attribute| Query { route: vec![], attribute }));
    let mut routes: Vec<_> = (0..program.children().len()).map(|index| vec![index]).collect();
    while let Some(route) = routes.pop() {
        let term = catch(|| follow(program, &route)).ok().flatten();
        let name = (queries.len() % 3) as u16;
        let special: &[Attribute] = match term {
            Some(Term::Def(_)) => &[
                Live(false),
                Live(true),
                Uses,
                NearUses,
                Inflow,
                Heard,
                Reach,
                Echo,
                Relay,
                Rank(name as u8 % 2),
                Knot(name as u8 / 2),
                Weigh,
                Spark,
                Heat,
                Constant,
                Instances,
            ],
            Some(Term::Block(_)) => &[Numbers, Reals],
            _ => &[],
        };
        let common = [
            Place,
            Shape,
            Branches,
            Lookup(name),
            Distance(name),
            Value,
            Flow,
            Pressure,
            FirstReal,
        ];
        queries.extend(
            common
                .iter()
                .chain(special)
                .map(|&attribute| Query { route: route.clone(), attribute }),
        );
        let Some(term) = term else { continue };
        // An alias may lead anywhere, even upwards.
        if route.len() <= term.ancestors().count() {
            for (step, branch) in catch(|| branches(term)).into_iter().flatten().enumerate() {
                if branch.ancestors().any(|ancestor| ancestor.cast() == Some(term)) {
                    routes.push([&route[..], &[step]].concat());
                }
            }
        }
    }
    queries
}

pub fn read_query(program: Program<'_>, query: &Query) -> Option<Vec<u32>> {
    match query.attribute {
        Attribute::Log => Some(program.log().clone()),
        Attribute::Reals if query.route.is_empty() => Some(program.real_bits().clone()),
        _ if query.route.is_empty() => Some(numbers(program.numbers())),
        attribute => Some(read(follow(program, &query.route)?, attribute)),
    }
}

pub fn answer(program: Program<'_>, query: &Query) -> Answer {
    match catch(|| read_query(program, query)) {
        Ok(answer) => Some(answer.unwrap_or_else(|| panic!("no node for {query:?}"))),
        Err(error) => {
            let possible = [ErrorKind::Cycle, ErrorKind::EndlessRewrite, ErrorKind::OutsideRoot];
            assert!(possible.contains(&error.kind()), "{query:?}: {error}");
            assert!(is_well_described(&error), "{query:?}: {error}");
            None
        }
    }
}

/// Whether the path fits the kind. A cycle of rewrites alone is an endless rewrite, and no other is.
fn is_well_described(error: &rag_core::Error) -> bool {
    let is_rule =
        |step: &rag_core::Step| step.attribute().split("` or `").all(|name| RULES.contains(&name));
    match (error.kind(), error.path()) {
        (_, []) => false,
        (ErrorKind::EndlessRewrite, path) => path.iter().all(is_rule),
        (ErrorKind::Cycle, path) => !path.iter().all(is_rule),
        (_, path) => path.len() == 2 && path[0].attribute() == path[1].attribute(),
    }
}

pub fn follow<'t>(program: Program<'t>, route: &[usize]) -> Option<Term<'t>> {
    let top = program.items().get(route[0]).or_else(|| program.extra())?;
    route[1..].iter().try_fold(top, |term, &step| branches(term).get(step).copied())
}

/// The children, and the nodes of higher-order attributes.
pub fn branches(term: Term<'_>) -> Vec<Term<'_>> {
    let mut branches: Vec<Term> = term.children().filter_map(|child| child.cast()).collect();
    if let Term::Macro(owner) = term {
        branches.extend(owner.expansion().into_iter().chain(owner.copies(2)));
    }
    branches
}

pub fn read<'t>(term: Term<'t>, attribute: Attribute) -> Vec<u32> {
    match (attribute, term) {
        (Attribute::Place, _) => {
            vec![term.address(), term.depth().into(), term.ancestors().count() as u32]
        }
        (Attribute::Shape, _) => numbers(format!("{:?}", term.to_ast()).as_bytes()),
        (Attribute::Branches, _) => branches(term).iter().map(|branch| branch.address()).collect(),
        (Attribute::Lookup(name), _) => term.lookup(name).iter().map(|def| def.address()).collect(),
        (Attribute::Distance(name), _) => {
            term.lookup(name).iter().map(|&def| term.distance(def.into())).collect()
        }
        (Attribute::Value, _) => vec![term.value().into()],
        (Attribute::Flow, _) => vec![term.flow().into()],
        (Attribute::Pressure, _) => vec![term.pressure().into()],
        (Attribute::Live(strict), Term::Def(def)) => vec![def.is_live(strict).into()],
        (Attribute::Uses, Term::Def(def)) => def.uses().iter().map(|used| used.address()).collect(),
        (Attribute::NearUses, Term::Def(def)) => def.near_uses().clone(),
        (Attribute::Inflow, Term::Def(def)) => numbers(def.inflow()),
        (Attribute::Heard, Term::Def(def)) => numbers(def.heard()),
        (Attribute::Reach, Term::Def(def)) => vec![def.reach().into()],
        (Attribute::Echo, Term::Def(def)) => vec![def.echo().into()],
        (Attribute::Relay, Term::Def(def)) => vec![def.relay().into()],
        (Attribute::Rank(skipped), Term::Def(def)) => vec![def.rank(skipped).into()],
        (Attribute::Knot(skipped), Term::Def(def)) => {
            let members = def.knot(skipped).filter_map(|node| node.cast::<Term>());
            let mut addresses: Vec<u32> = members.map(|member| member.address()).collect();
            addresses.sort_unstable();
            addresses
        }
        (Attribute::Weigh, Term::Def(def)) => vec![def.weigh(0).into()],
        (Attribute::Spark, Term::Def(def)) => vec![def.spark().into()],
        (Attribute::Heat, Term::Def(def)) => vec![def.heat().into()],
        (Attribute::FirstReal, _) => term.first_real().into_iter().map(real_bits).collect(),
        (Attribute::Constant, Term::Def(def)) => read(def.constant(), Attribute::FirstReal),
        (Attribute::Instances, Term::Def(def)) => {
            let next = |term: &Term<'t>| term.cast::<variant::Term::Num>()?.named_instance();
            let ring = std::iter::successors(Some(def.instance(0)), next);
            ring.take(usize::from(INSTANCES) + 1).map(|term| term.value().into()).collect()
        }
        (Attribute::Reals, Term::Block(block)) => block.real_bits().clone(),
        (Attribute::Numbers, Term::Block(block)) => numbers(block.numbers()),
        _ => panic!("{term:?} has no {attribute:?}"),
    }
}

fn numbers<'a>(bytes: impl IntoIterator<Item = &'a u8>) -> Vec<u32> {
    bytes.into_iter().map(|&byte| byte.into()).collect()
}
