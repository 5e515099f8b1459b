//! Types, and the substitution that says what is known of them.

use rustc_hash::{FxHashMap, FxHashSet};

/// Polymorphism can double a type with each `let`, so some short terms need a limit.
pub const MOST_TYPES: usize = 500_000;

/// Each of many variables may be bound to one large type, whose parts are then visited each time.
pub const MOST_STEPS: usize = 1_000_000;

/// A type, whose shape a [`Substitution`] knows. Types share their parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(usize);

pub const INT: Type = Type(0);
pub const BOOL: Type = Type(1);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Variable,
    Int,
    Bool,
    Function(Type, Type),
    Pair(Type, Type),
}

/// A type, for all its variables from some birth on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scheme {
    ty: Type,
    generic_from: usize,
}

/// What a substitution knows of a type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Known {
    /// The one type that stands for all that are equal to it.
    pub ty: Type,
    pub shape: Shape,
    /// No variable in the type was born later. A variable that becomes part of an older one takes
    /// that one's birth, so generalizing needs no search of the environment.
    birth: usize,
}

/// Why two types cannot be made equal.
pub enum Clash {
    Shapes,
    Infinite,
    TooManySteps,
}

/// A persistent table of types: a clone takes constant time, and changing it leaves the original
/// as it was. So each attribute can have a substitution of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Substitution {
    entries: rpds::VectorSync<Entry>,
    /// How many types the occurs checks have visited so far.
    steps: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Entry {
    Same(Type),
    Own(Known),
}

impl Type {
    /// The scheme with no generic variable.
    pub fn monomorphic(self) -> Scheme {
        Scheme { ty: self, generic_from: usize::MAX }
    }

    /// The scheme in which each variable is generic that nothing in `outer` can reach.
    pub fn generalized(self, outer: &Substitution) -> Scheme {
        Scheme { ty: self, generic_from: outer.entries.len() }
    }
}

impl Substitution {
    /// Knows [`INT`] and [`BOOL`] alone.
    pub fn new() -> Substitution {
        let ground = |ty: Type, shape: Shape| Entry::Own(Known { ty, shape, birth: 0 });
        let entries = [ground(INT, Shape::Int), ground(BOOL, Shape::Bool)].into_iter().collect();
        Substitution { entries, steps: 0 }
    }

    /// A new type.
    pub fn add(&mut self, shape: Shape) -> Type {
        let ty = Type(self.entries.len());
        let birth = match shape {
            Shape::Function(a, b) | Shape::Pair(a, b) => self.find(a).birth.max(self.find(b).birth),
            _ => ty.0,
        };
        self.entries.push_back_mut(Entry::Own(Known { ty, shape, birth }));
        ty
    }

    /// What is known of `ty`. The way there is shortened for the next time.
    pub fn find(&mut self, ty: Type) -> Known {
        match self.entries[ty.0] {
            Entry::Own(known) => known,
            Entry::Same(next) => {
                let known = deep(|| self.find(next));
                if known.ty != next {
                    self.entries.set_mut(ty.0, Entry::Same(known.ty));
                }
                known
            }
        }
    }

    /// The scheme's type with new variables for the generic ones, unless the table is full.
    pub fn instantiate(&mut self, scheme: Scheme) -> Option<Type> {
        self.copy(scheme.ty, scheme.generic_from, &mut FxHashMap::default())
    }

    /// Makes two types equal, in the most general way.
    pub fn unify(&mut self, one: Type, other: Type) -> Result<(), Clash> {
        let mut both = [self.find(one), self.find(other)];
        both.sort_by_key(|known| (known.shape == Shape::Variable, known.birth));
        let [kept, replaced] = both;
        match (kept.shape, replaced.shape) {
            _ if kept.ty == replaced.ty => return Ok(()),
            (_, Shape::Variable) => self.adopt(replaced, kept.ty, &mut FxHashSet::default())?,
            (Shape::Function(a, b), Shape::Function(c, d))
            | (Shape::Pair(a, b), Shape::Pair(c, d)) => {
                deep(|| self.unify(a, c).and_then(|()| self.unify(b, d)))?;
            }
            _ => return Err(Clash::Shapes),
        }
        self.entries.set_mut(replaced.ty.0, Entry::Same(kept.ty));
        Ok(())
    }

    /// The occurs check, which also makes `part` at least as old as `variable`.
    fn adopt(
        &mut self,
        variable: Known,
        part: Type,
        seen: &mut FxHashSet<Type>,
    ) -> Result<(), Clash> {
        let part = self.find(part);
        let birth = match part.shape {
            _ if part.ty == variable.ty => return Err(Clash::Infinite),
            _ if part.birth < variable.birth || !seen.insert(part.ty) => return Ok(()),
            _ if self.steps >= MOST_STEPS => return Err(Clash::TooManySteps),
            Shape::Function(a, b) | Shape::Pair(a, b) => {
                deep(|| [a, b].into_iter().try_for_each(|part| self.adopt(variable, part, seen)))?;
                self.find(a).birth.max(self.find(b).birth)
            }
            _ => variable.birth,
        };
        self.steps += 1;
        self.entries.set_mut(part.ty.0, Entry::Own(Known { birth, ..part }));
        Ok(())
    }

    fn copy(&mut self, ty: Type, from: usize, copies: &mut FxHashMap<Type, Type>) -> Option<Type> {
        let Known { ty, shape, birth } = self.find(ty);
        if birth < from || copies.contains_key(&ty) {
            return Some(*copies.get(&ty).unwrap_or(&ty));
        }
        let mut copy = |part: Type| deep(|| self.copy(part, from, copies));
        let shape = match shape {
            Shape::Function(a, b) => Shape::Function(copy(a)?, copy(b)?),
            Shape::Pair(a, b) => Shape::Pair(copy(a)?, copy(b)?),
            _ => shape,
        };
        (self.entries.len() < MOST_TYPES).then(|| *copies.entry(ty).or_insert(self.add(shape)))
    }
}

/// Runs one level of a recursion over a type, which may be far deeper than its term.
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}
