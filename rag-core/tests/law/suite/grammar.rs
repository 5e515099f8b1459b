//! A language in which every kind of attribute meets the others. `naive.rs` says the same again.

use super::fuse::burn;

syntax!();

/// The address of a child, from its parent's.
pub fn mix(address: u32, step: usize) -> u32 {
    burn();
    address.wrapping_mul(31).wrapping_add(step as u32 + 1)
}

pub fn bits(set: u8) -> impl Iterator<Item = u8> {
    burn();
    (0..8).map(|bit| 1 << bit).filter(move |bit| set & bit != 0)
}

pub fn signed_zero(number: u8) -> f64 {
    if number.is_multiple_of(2) { 0.0 } else { -0.0 }
}

/// The sign, the exponent and the start of the fraction.
pub fn real_bits(real: f64) -> u32 {
    (real.to_bits() >> 32) as u32
}

/// The names of the rewrite rules.
pub const RULES: [&str; 4] = ["resolve", "expand", "unwrap", "fold"];

/// The values for cycles start here, above all others.
pub const KNOT: u8 = 100;

/// How many instances a definition has.
pub const INSTANCES: u8 = 4;

/// Inherited attributes, list indices, arguments, and a fixpoint that stops reading as it grows.
#[rag_core::aspect(ast)]
mod names {
    use super::mix;

    #[group]
    pub enum Scope {
        Program,
        Block(Term::Block),
    }

    #[group]
    pub enum Use {
        Var(Term::Var),
        Alias(Term::Alias),
    }

    impl Term {
        #[inh]
        fn address(self) -> u32;
        #[inh(uncached)]
        fn depth(self) -> u8;
        #[inh]
        fn lookup(self, name: u16) -> Option<Term::Def>;

        #[eq(_)]
        fn address(self) -> u32 {
            mix(self.address(), 50)
        }
    }

    impl Program {
        #[eq(_)]
        fn address(self) -> u32 {
            0
        }

        #[eq(items[index])]
        fn address(self) -> u32 {
            mix(0, index)
        }

        #[eq(_)]
        fn depth(self) -> u8 {
            0
        }

        #[eq(_)]
        fn lookup(self, name: u16) -> Option<Term::Def> {
            self.find(name)
        }
    }

    impl Term::Block {
        #[eq(items[index])]
        fn address(self) -> u32 {
            mix(self.address(), index)
        }

        #[eq(_)]
        fn depth(self) -> u8 {
            self.depth().wrapping_add(1)
        }

        #[eq(_)]
        fn lookup(self, name: u16) -> Option<Term::Def> {
            self.find(name).or_else(|| self.lookup(name))
        }
    }

    impl Term::Grid {
        #[eq(rows[index])]
        fn address(self) -> u32 {
            mix(self.address(), index)
        }
    }

    impl Term::Add {
        #[eq(right)]
        fn address(self) -> u32 {
            mix(self.address(), 51)
        }
    }

    impl Scope {
        #[syn]
        fn defs(self) -> Vec<Term::Def> {
            let items = match self {
                Scope::Program(program) => program.as_written().items,
                Scope::Block(block) => block.as_written().items,
            };
            items.iter().filter_map(|item| item.cast()).collect()
        }

        #[syn(cheap)]
        fn find(self, name: u16) -> Option<Term::Def> {
            super::burn();
            self.defs().iter().copied().find(|def| def.name() == name)
        }
    }

    impl Use {
        #[syn]
        fn decl(self) -> Option<Term::Def> {
            Term::from(self).lookup(self.name())
        }
    }

    impl Term::Def {
        #[syn(circular = false)]
        fn is_live(self, strict: bool) -> bool {
            let mut needed = self.needs().iter().filter_map(|&name| self.lookup(name));
            needed.any(|def| def.is_live(strict))
                || (self.exported() && !(strict && self.name().is_multiple_of(2)))
        }
    }
}

/// Plain cycles, higher-order attributes with arguments, and collections.
#[rag_core::aspect(ast, names)]
mod values {
    use super::mix;

    impl Program {
        #[coll]
        fn log(self) -> Vec<u32>;
    }

    impl Scope {
        #[coll(root = Scope)]
        fn numbers(self) -> Vec<u8>;
    }

    impl Term {
        #[syn]
        fn value(self) -> u8 {
            let terms = self.children().filter_map(|child| child.cast::<Term>());
            terms.fold(0, |sum, term| sum.wrapping_add(term.value()))
        }

        #[syn]
        fn distance(self, other: Term) -> u32 {
            self.address().wrapping_sub(other.address())
        }
    }

    impl Term::Num {
        fn value(self) -> u8 {
            self.number()
        }

        #[contributes(log)]
        fn is_odd(self) -> Option<u32> {
            (self.number() % 2 == 1).then(|| self.address())
        }

        #[contributes(numbers)]
        fn itself(self) -> u8 {
            self.number()
        }
    }

    impl Term::Var {
        fn value(self) -> u8 {
            self.decl().map_or(0, |def| def.value())
        }

        #[contributes(Term::Def::uses, to = self.decl())]
        fn is_a_use(self) -> Term::Var {
            self
        }

        #[contributes(Term::Def::near_uses, to = self.decl())]
        fn is_near(self) -> Option<u32> {
            (self.name() == 0).then(|| self.address())
        }
    }

    impl Use {
        #[contributes(log)]
        fn is_undefined(self) -> Option<u32> {
            self.decl().is_none().then(|| self.name().into())
        }
    }

    impl Term::Def {
        #[coll]
        fn uses(self) -> Vec<Term::Var>;
        #[coll(root = Scope)]
        fn near_uses(self) -> Vec<u32>;
    }

    impl Term::Gate {
        fn value(self) -> u8 {
            let chosen =
                if self.test().value() % 2 == 1 { Some(self.then()) } else { self.otherwise() };
            chosen.map_or(0, |term| term.value())
        }
    }

    impl Term::Macro {
        #[subtree]
        fn copies(self, count: u8) -> Vec<ast::Term> {
            let copy = |index: u8| match index {
                0 => ast::Term::Alias { name: self.name() },
                _ => ast::Term::Num { number: self.depth().wrapping_add(index) },
            };
            (0..count).map(copy).collect()
        }

        #[eq(copies[index])]
        fn address(self) -> u32 {
            mix(self.address(), 60 + index)
        }

        fn value(self) -> u8 {
            self.copies(self.inner().value() % 4).last().map_or(0, |last| last.value())
        }
    }

    impl Term::Alias {
        #[rewrite]
        fn resolve(self) -> Option<Term> {
            self.decl().filter(|def| def.is_live(false)).map(|def| def.body())
        }
    }
}

/// A fixpoint that reads more as it grows, through every other kind of attribute.
#[rag_core::aspect(ast, names, values)]
mod flows {
    use std::collections::BTreeSet;

    use super::bits;

    impl Term {
        #[syn(circular = 0)]
        fn flow(self) -> u8 {
            self.children()
                .filter_map(|child| child.cast::<Term>())
                .fold(0, |all, term| all | term.flow())
        }

        #[inh(circular = 0)]
        fn pressure(self) -> u8 {
            0
        }
    }

    impl Term::Num {
        fn flow(self) -> u8 {
            self.number()
        }
    }

    impl Term::Var {
        fn flow(self) -> u8 {
            self.decl().map_or(0, |def| def.outflow())
        }

        #[contributes(Term::Def::inflow, to = self.decl())]
        fn presses(self) -> Vec<u8> {
            bits(self.pressure()).collect()
        }

        #[contributes(Term::Def::heard, to = self.decl())]
        fn tells(self) -> Option<u8> {
            Some(self.pressure()).filter(|&pressure| pressure != 0)
        }
    }

    impl Term::Def {
        #[coll(circular)]
        fn inflow(self) -> BTreeSet<u8>;
        #[coll]
        fn heard(self) -> Vec<u8>;

        #[syn]
        fn outflow(self) -> u8 {
            self.flow()
        }

        fn flow(self) -> u8 {
            let own = self.body().flow();
            match self.name() % 4 {
                1 => self.inflow().iter().fold(own, |all, bit| all | bit),
                2 => self.heard().iter().fold(own, |all, bits| all | bits),
                _ => own,
            }
        }
    }

    impl Term::Add {
        fn flow(self) -> u8 {
            self.left().flow() | self.right().flow() << 1
        }
    }

    impl Term::Gate {
        fn flow(self) -> u8 {
            let test = self.test().flow();
            let then = if test & 2 == 0 { 0 } else { self.then().flow() };
            let otherwise = self.otherwise().filter(|_| test & 4 != 0);
            then | otherwise.map_or(0, |term| term.value())
        }

        #[eq(then)]
        fn pressure(self) -> u8 {
            self.test().flow() | self.pressure()
        }
    }

    impl Term::Macro {
        #[subtree]
        fn mirror(self) -> ast::Term {
            ast::Term::Num { number: self.inner().flow() }
        }

        fn flow(self) -> u8 {
            self.mirror().flow()
        }
    }
}

/// Cycles that edits close and open: through circular attributes, through plain ones, or both.
#[rag_core::aspect(ast, names)]
mod links {
    impl Term::Def {
        #[syn(circular = 0)]
        fn reach(self) -> u8 {
            super::burn();
            self.relay() | u8::from(self.exported()) << (self.name() % 8)
        }

        /// Comes to the same cycles from inside another fixpoint, which an edit of the needs
        /// outdates at once, while `reach` has yet to find out.
        #[syn(circular = 0)]
        fn echo(self) -> u8 {
            if self.needs().is_empty() { 0 } else { self.relay() }
        }

        #[syn]
        fn relay(self) -> u8 {
            let needed = self.needs().iter().filter_map(|&name| self.lookup(name));
            needed.fold(0, |all, def| {
                all | if def.name() % 4 == 1 { def.relay() } else { def.reach() }
            })
        }
    }
}

/// Values for cycles, whose equations are not monotone and choose what to read by what they have read.
#[rag_core::aspect(ast, names, links)]
mod knots {
    use super::KNOT;

    impl Term::Def {
        #[syn(on_cycle = KNOT + self.name() as u8 % 4 + skipped, cycle = knot)]
        fn rank(self, skipped: u8) -> u8 {
            super::burn();
            self.weigh(skipped)
        }

        /// Stops at the first need whose rank is a multiple of three.
        #[syn]
        fn weigh(self, skipped: u8) -> u8 {
            let names = self.needs().iter().skip(skipped.into());
            let mut sum = 1 + (self.reach() & 1);
            for def in names.filter_map(|&name| self.lookup(name)) {
                let rank =
                    if def.exported() { def.body().mood() } else { def.rank(def.name() as u8 % 2) };
                sum = (sum + rank) % KNOT;
                if rank.is_multiple_of(3) {
                    break;
                }
            }
            sum
        }

        #[eq(body)]
        fn mood(self) -> u8 {
            self.weigh(0)
        }

        /// On cycles with the fixpoint `heat`.
        #[syn(on_cycle = 64)]
        fn spark(self) -> u8 {
            self.heat() % 64
        }

        #[syn(circular = 0)]
        fn heat(self) -> u8 {
            let needed = self.needs().iter().filter_map(|&name| self.lookup(name));
            needed.fold(1 << (self.name() % 6), |all, def| {
                all | if def.exported() { def.spark() } else { def.heat() }
            })
        }
    }

    impl Term {
        #[inh(on_cycle = KNOT)]
        fn mood(self) -> u8 {
            0
        }
    }
}

/// Floats that `==` cannot tell apart, in fields, values, items and computed nodes.
#[rag_core::aspect(ast, names)]
mod floats {
    use super::signed_zero;

    impl Scope {
        #[coll(root = Scope)]
        fn reals(self) -> Vec<f64>;

        #[syn]
        fn real_bits(self) -> Vec<u32> {
            self.reals().iter().map(|&real| super::real_bits(real)).collect()
        }
    }

    impl Term {
        #[syn]
        fn first_real(self) -> Option<f64> {
            self.children().next()?.cast::<Term>()?.first_real()
        }
    }

    impl Term::Real {
        fn first_real(self) -> Option<f64> {
            Some(self.real())
        }

        #[contributes(reals)]
        fn own_real(self) -> f64 {
            self.real()
        }
    }

    impl Term::Num {
        fn first_real(self) -> Option<f64> {
            Some(signed_zero(self.number()))
        }

        #[contributes(reals)]
        fn zero(self) -> f64 {
            signed_zero(self.number())
        }
    }

    impl Term::Var {
        fn first_real(self) -> Option<f64> {
            self.decl()?.first_real()
        }
    }

    impl Term::Def {
        #[subtree]
        fn constant(self) -> ast::Term {
            ast::Term::Real { real: signed_zero(self.needs().len() as u8) }
        }
    }
}

/// Computed subtrees that name each other, as the instances of a generic type do.
#[rag_core::aspect(ast)]
mod instances {
    use super::INSTANCES;

    impl Term::Def {
        #[subtree]
        fn instance(self, key: u8) -> ast::Term {
            ast::Term::Num { number: (key + self.needs().len() as u8) % INSTANCES }
        }
    }

    impl Term::Num {
        #[syn]
        fn named_instance(self) -> Option<Term> {
            let Term::Def(def) = self.parent()?.cast()? else { return None };
            Some(def.instance(self.number() % INSTANCES))
        }
    }
}

/// What adds contributors: rewrites of inner nodes, and a subtree that is surveyed. Through an
/// alias either may copy itself, so both stop at some depth.
#[rag_core::aspect(ast, names)]
mod sugar {
    impl Term::Sugar {
        #[rewrite]
        fn expand(self) -> Option<ast::Term> {
            (self.address().is_multiple_of(3) && self.ancestors().count() < 7).then(|| {
                ast::Term::Add {
                    left: Box::new(self.inner().to_ast()),
                    right: Box::new(ast::Term::Num { number: self.depth() }),
                }
            })
        }

        #[rewrite]
        fn unwrap(self) -> Option<Term> {
            (self.address() % 3 < 2).then(|| self.inner())
        }
    }

    impl Term::Add {
        #[rewrite]
        fn fold(self) -> Option<ast::Term> {
            let Term::Num(left) = self.left() else { return None };
            let Term::Num(right) = self.right() else { return None };
            Some(ast::Term::Num { number: left.number().wrapping_add(right.number()) })
        }
    }

    impl Term::Macro {
        #[subtree(contributes)]
        fn expansion(self) -> Option<ast::Term> {
            let items = || vec![ast::Term::Var { name: self.name() }, self.inner().to_ast()];
            self.lookup(self.name())
                .filter(|_| self.depth() < 3)
                .map(|_| ast::Term::Block { items: items() })
        }
    }
}

rag_core::language!(pub mod sugarless = ast + names + values + flows + links + knots + floats + instances);
rag_core::language!(pub mod full = ast + names + values + flows + links + knots + floats + instances + sugar);
