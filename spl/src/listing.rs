//! Lines of assembly that are joined without being copied.

use std::collections::LinkedList;
use std::fmt;

/// A piece of assembly code. Joining two takes constant time, so code for a tree of any shape
/// takes linear time.
///
/// It displays with one line for each instruction, indented unless it is a label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Listing(LinkedList<String>);

/// Joins its parts to a [`Listing`]. A literal is one line, with `{name}` as in `format!`. Any
/// other part is a listing, or an `Option` of one.
macro_rules! listing {
    (@part $line:literal) => { $crate::Listing::line(format!($line)) };
    (@part $listing:expr) => { $crate::Listing::from($listing) };
    ($($part:expr),* $(,)?) => {
        $crate::Listing::default()$(.then($crate::listing::listing!(@part $part)))*
    };
}
pub(crate) use listing;

impl Listing {
    pub(crate) fn line(text: String) -> Self {
        Listing(LinkedList::from([text]))
    }

    pub(crate) fn then(mut self, mut next: Listing) -> Self {
        self.0.append(&mut next.0);
        self
    }
}

impl From<Option<Listing>> for Listing {
    fn from(listing: Option<Listing>) -> Self {
        listing.unwrap_or_default()
    }
}

impl FromIterator<Listing> for Listing {
    fn from_iter<I: IntoIterator<Item = Listing>>(parts: I) -> Self {
        parts.into_iter().fold(Listing::default(), Listing::then)
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|line| {
            let indent = if line.is_empty() || line.ends_with(':') { "" } else { "\t" };
            writeln!(formatter, "{indent}{line}")
        })
    }
}
