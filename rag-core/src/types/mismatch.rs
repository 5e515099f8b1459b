//! Why two types do not unify.

use std::fmt;

use super::ty::{Shape, Type};

/// Two types that do not unify, as they were before the attempt. A variable that is in both has
/// one number.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mismatch<T> {
    /// The type that was demanded.
    pub expected: Type<T>,
    /// The type that is there.
    pub found: Type<T>,
    /// What is wrong with them.
    pub cause: Cause,
}

/// The cause of a [`Mismatch`]. After one of the two limits, both types are the bottom type, and
/// nothing more is unified in that unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// The types have different shapes in some place.
    Shapes,
    /// A variable would have to contain itself.
    Infinite,
    /// The instances in one unit have more than 500,000 parts, plus 100 for each of its nodes.
    /// Polymorphism can double a type with each binding, so a short program may get here.
    TooManyTypes,
    /// One unit has taken more than 5,000,000 steps, plus 1,000 for each of its nodes.
    TooManySteps,
}

impl<T> Mismatch<T> {
    pub(super) fn at_limit(cause: Cause) -> Self {
        Mismatch { expected: Type::bottom(), found: Type::bottom(), cause }
    }
}

impl<T: Shape> PartialEq for Mismatch<T> {
    fn eq(&self, other: &Self) -> bool {
        self.expected == other.expected && self.found == other.found && self.cause == other.cause
    }
}

impl<T: Shape> Eq for Mismatch<T> {}

/// A message such as ``expected `int`, found `bool` ``, with each type cut after 200 bytes.
impl<T: fmt::Display> fmt::Display for Mismatch<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remark = match self.cause {
            Cause::Shapes => "",
            Cause::Infinite => ", and no type can contain itself",
            Cause::TooManyTypes => return f.write_str("the types grow too large here"),
            Cause::TooManySteps => return f.write_str("inference takes too many steps here"),
        };
        write!(f, "expected `{:.200}`, found `{:.200}`{remark}", self.expected, self.found)
    }
}
