//! Random programs.

use fastrand::Rng;

use super::grammar::ast::{Program, Term};

pub struct Generator {
    pub rng: Rng,
    names: u16,
    /// To draw from. Each seed leaves some kinds out, so that the others meet more often.
    kinds: Vec<Kind>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Num,
    Real,
    Var,
    Alias,
    Def,
    Add,
    Gate,
    Block,
    Grid,
    Sugar,
    Macro,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        use Kind::*;
        let mut rng = Rng::with_seed(seed);
        let optional = [Real, Var, Alias, Def, Add, Add, Gate, Gate, Block, Grid, Sugar, Macro];
        let kinds = optional.into_iter().filter(|_| rng.u8(..3) > 0).chain([Num, Var]).collect();
        Generator { names: rng.u16(2..6), kinds, rng }
    }

    pub fn without_macros(mut self) -> Generator {
        self.kinds.retain(|&kind| kind != Kind::Macro);
        self
    }

    pub fn small_program(&mut self) -> Program {
        let items = (0..self.rng.u8(2..6)).map(|_| self.item(2)).collect();
        Program { items, extra: self.optional(1) }
    }

    /// Definitions that need few others, so that one edit often closes or opens a cycle.
    pub fn graph_program(&mut self) -> Program {
        let items = (0..self.names).map(|name| Term::Def {
            name,
            exported: self.rng.bool(),
            needs: self.needs().into_iter().take(1).collect(),
            body: Box::new(Term::Var { name: self.name() }),
        });
        Program { items: items.collect(), extra: None }
    }

    /// A few definitions, then many uses: their values have enough readers to run ahead of demand.
    pub fn wide_program(&mut self, uses: usize) -> Program {
        self.names = 3;
        let mut items: Vec<Term> = (0..self.names).map(|name| self.def(name, 1)).collect();
        for index in 0..uses {
            items.push(match index % 8 {
                0 => self.term(1),
                1..4 => Term::Def {
                    name: 8,
                    exported: false,
                    needs: vec![0],
                    body: Box::new(Term::Var { name: 0 }),
                },
                _ => Term::Var { name: self.name() },
            });
        }
        Program { items, extra: None }
    }

    /// Definitions that each use the next and one far down, which take evaluation and climbs deep.
    pub fn long_program(&mut self, length: u16) -> Program {
        self.names = 4 * length;
        let link = |name: u16| Term::Def {
            name,
            exported: name == 4 * (length - 1),
            needs: vec![name + 4],
            body: Box::new(Term::Var { name: name + 4 }),
        };
        let mut items: Vec<Term> = (0..length).map(|index| link(4 * index)).collect();
        items.push(self.def(4 * length, 2));
        let nest = |inner, _| Term::Grid { rows: vec![vec![Some(inner)]] };
        Program { items, extra: Some((0..16).fold(self.term(2), nest)) }
    }

    pub fn item(&mut self, depth: u8) -> Term {
        let name = self.name();
        if self.rng.u8(..3) > 0 { self.def(name, depth) } else { self.term(depth) }
    }

    pub fn term(&mut self, depth: u8) -> Term {
        let fits = |kind: &&Kind| {
            depth > 0 || matches!(kind, Kind::Num | Kind::Real | Kind::Var | Kind::Alias)
        };
        let kinds: Vec<Kind> = self.kinds.iter().filter(fits).copied().collect();
        let name = self.name();
        let below = depth.saturating_sub(1);
        match self.rng.choice(kinds).unwrap() {
            Kind::Num => Term::Num { number: self.number() },
            Kind::Real => Term::Real { real: self.real() },
            Kind::Var => Term::Var { name },
            Kind::Alias => Term::Alias { name },
            Kind::Def => self.def(name, below),
            Kind::Add => Term::Add { left: self.boxed(below), right: self.boxed(below) },
            Kind::Gate => Term::Gate {
                test: self.boxed(below),
                then: self.boxed(below),
                otherwise: self.optional(below).map(Box::new),
            },
            Kind::Block => Term::Block { items: self.items(below) },
            Kind::Grid => {
                Term::Grid { rows: (0..self.rng.u8(..3)).map(|_| self.row(below)).collect() }
            }
            Kind::Sugar => Term::Sugar { inner: self.boxed(below) },
            Kind::Macro => Term::Macro { name, inner: self.boxed(below) },
        }
    }

    pub fn items(&mut self, depth: u8) -> Vec<Term> {
        (0..self.rng.u8(..4)).map(|_| self.item(depth)).collect()
    }

    pub fn row(&mut self, depth: u8) -> Vec<Option<Term>> {
        (0..self.rng.u8(..3)).map(|_| self.optional(depth)).collect()
    }

    pub fn optional(&mut self, depth: u8) -> Option<Term> {
        self.rng.bool().then(|| self.term(depth))
    }

    pub fn name(&mut self) -> u16 {
        self.rng.u16(..self.names)
    }

    pub fn needs(&mut self) -> Vec<u16> {
        (0..self.rng.u8(..4)).map(|_| self.name()).collect()
    }

    pub fn number(&mut self) -> u8 {
        self.rng.u8(..8)
    }

    pub fn real(&mut self) -> f64 {
        self.rng.choice([0.0, -0.0, 0.0, -0.0, 1.5, f64::NAN]).unwrap()
    }

    fn def(&mut self, name: u16, depth: u8) -> Term {
        Term::Def {
            name,
            exported: self.rng.u8(..4) == 0,
            needs: self.needs(),
            body: self.boxed(depth),
        }
    }

    fn boxed(&mut self, depth: u8) -> Box<Term> {
        Box::new(self.term(depth))
    }
}

pub fn children_mut(term: &mut Term) -> Vec<&mut Term> {
    match term {
        Term::Num { .. } | Term::Real { .. } | Term::Var { .. } | Term::Alias { .. } => vec![],
        Term::Def { body: inner, .. } | Term::Sugar { inner } | Term::Macro { inner, .. } => {
            vec![inner]
        }
        Term::Add { left, right } => vec![left, right],
        Term::Gate { test, then, otherwise } => {
            [test, then].into_iter().chain(otherwise).map(|child| &mut **child).collect()
        }
        Term::Block { items } => items.iter_mut().collect(),
        Term::Grid { rows } => rows.iter_mut().flatten().flatten().collect(),
    }
}
