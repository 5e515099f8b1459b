//! A span that can be copied without being read.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use crate::base::id::Id;

/// A type for `#[span]` fields whose copies follow the text.
///
/// A parser makes one from a range of bytes. What an accessor or `to_ast()` gives stands for the
/// field itself, and shows no numbers. So a rewrite that copies it does not run again when the
/// text moves, and the [`source_range`](crate::Handle::source_range) of its result is still right.
/// [`locate`](crate::locate) gives the numbers.
///
/// Two that were read from a tree are equal if they stand for the same field. In a tree of its own,
/// or in an edit, a copy has the range of the time when it was made. Offsets end at `u32::MAX`.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    start: u32,
    end: u32,
    pub(super) source: Option<Source>,
}

/// A span field of a written node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Source {
    pub(super) tree: u32,
    pub(super) node: Id,
    pub(super) generation: u32,
    pub(super) field: u32,
}

impl Extent {
    /// The range that it was made with.
    pub(crate) fn recorded(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    fn identity(self) -> Result<Source, Range<usize>> {
        self.source.ok_or(self.recorded())
    }
}

impl From<Range<usize>> for Extent {
    fn from(range: Range<usize>) -> Extent {
        let narrow = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        Extent { start: narrow(range.start), end: narrow(range.end), source: None }
    }
}

impl PartialEq for Extent {
    fn eq(&self, other: &Extent) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Extent {}

impl Hash for Extent {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.identity() {
            Ok(_) => f.write_str("Extent(copied)"),
            Err(range) => write!(f, "Extent({range:?})"),
        }
    }
}
