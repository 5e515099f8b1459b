//! Lines of assembly that are joined with little copying.

use std::collections::LinkedList;
use std::fmt;

/// A piece of assembly code. Joining two takes constant time, so code for a tree of any shape
/// takes linear time.
///
/// It displays with one line for each instruction, indented unless it is a label.
#[derive(Clone, Debug, Default)]
pub struct Listing(LinkedList<String>);

/// A join copies a shorter chunk of text onto the one before it, since each chunk costs a node.
const SHORT_CHUNK: usize = 512;
/// A chunk grows no further than this, which bounds the room that it holds in reserve.
const FULL_CHUNK: usize = (16 << 10) - SHORT_CHUNK;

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
        let indent = if text.is_empty() || text.ends_with(':') { "" } else { "\t" };
        Listing(LinkedList::from([[indent, &text, "\n"].concat()]))
    }

    /// Whole lines, as they are.
    pub(crate) fn verbatim(lines: &str) -> Self {
        Listing(LinkedList::from([lines.to_owned()]))
    }

    pub(crate) fn then(mut self, mut next: Listing) -> Self {
        if let (Some(last), Some(first)) = (self.0.back_mut(), next.0.front())
            && last.len() < FULL_CHUNK
            && first.len() < SHORT_CHUNK
        {
            // Powers of two, so that a full chunk wastes nothing.
            last.reserve_exact((last.len() + first.len()).next_power_of_two() - last.len());
            last.push_str(first);
            next.0.pop_front();
        }
        self.0.append(&mut next.0);
        self
    }

    /// Its text, and then that of `rest`, in no more memory than they take.
    pub(crate) fn text_with<'a>(&'a self, rest: impl IntoIterator<Item = &'a String>) -> String {
        self.0.iter().chain(rest).map(String::as_str).collect::<Vec<_>>().concat()
    }
}

impl PartialEq for Listing {
    fn eq(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|it| it.0.iter().flat_map(|chunk| chunk.bytes()));
        own.eq(others)
    }
}

impl Eq for Listing {}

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
        self.0.iter().try_for_each(|chunk| formatter.write_str(chunk))
    }
}
