//! The numbers that stand for no field of the grammar, in the generator and in the parser.

/// The named children that are in no field.
pub(crate) const ITEMS: u16 = 0;
/// The extras that `Generator::extras` keeps.
pub(crate) const EXTRAS: u16 = u16::MAX;
