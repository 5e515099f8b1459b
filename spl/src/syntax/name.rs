//! Interned names.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::{LazyLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

/// A name in four bytes. Equal texts give equal names, in any parse and on any thread.
///
/// Each distinct text is stored once, and stays until the process ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

impl Name {
    /// The name that is spelt `text`.
    pub fn new(text: &str) -> Self {
        let known = TABLE.read().unwrap_or_else(PoisonError::into_inner).names.get(text).copied();
        known.unwrap_or_else(|| TABLE.write().unwrap_or_else(PoisonError::into_inner).intern(text))
    }

    /// The spelling.
    pub fn as_str(self) -> &'static str {
        TABLE.read().unwrap_or_else(PoisonError::into_inner).texts[self.0.get() as usize - 1]
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

#[derive(Default)]
struct Table {
    names: FxHashMap<&'static str, Name>,
    texts: Vec<&'static str>,
}

impl Table {
    fn intern(&mut self, text: &str) -> Name {
        // Another thread may have added it since the caller looked.
        if let Some(&name) = self.names.get(text) {
            return name;
        }
        let text: &'static str = Box::leak(text.into());
        self.texts.push(text);
        let number = u32::try_from(self.texts.len()).ok().and_then(NonZeroU32::new);
        let name = Name(number.expect("a process holds fewer than 2^32 distinct names"));
        self.names.insert(text, name);
        name
    }
}
