//! Interned names.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;
use std::ops::Deref;
use std::sync::{Arc, LazyLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use rustc_hash::FxHashMap;

/// A name in four bytes. Equal texts give equal names, in any parse and on any thread.
///
/// Each distinct text is stored once, and stays until the process ends. Only a name that nothing
/// but a [`Reparser`](crate::Reparser) has made is forgotten again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

impl Name {
    /// The name that is spelt `text`.
    pub fn new(text: &str) -> Self {
        let lasting = read().names.get_key_value(text).and_then(|(known, &name)| match known {
            Spelling::Lasting(_) => Some(name),
            Spelling::Leased(_) => None,
        });
        lasting.unwrap_or_else(|| write().keep(text))
    }

    /// The spelling. From here on the name is never forgotten; printing it has no such effect.
    pub fn as_str(self) -> &'static str {
        match self.spelling() {
            Spelling::Lasting(text) => text,
            Spelling::Leased(text) => Name::new(&text).as_str(),
        }
    }

    pub(crate) fn spelling(self) -> Spelling {
        let entry = read().entries.get(&self).map(|entry| entry.spelling.clone());
        entry.unwrap_or(Spelling::Lasting("<forgotten>"))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.spelling())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Keeps some names from being forgotten, until it is dropped.
#[derive(Debug, Default)]
pub(super) struct Lease(Vec<Name>);

impl Lease {
    pub(super) fn name(&mut self, text: &str) -> Name {
        let name = write().lease(text);
        self.0.push(name);
        name
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let mut table = write();
        self.0.iter().for_each(|&name| table.release(name));
    }
}

#[derive(Clone)]
pub(crate) enum Spelling {
    Lasting(&'static str),
    Leased(Arc<str>),
}

impl Deref for Spelling {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Spelling::Lasting(text) => text,
            Spelling::Leased(text) => text,
        }
    }
}

impl Borrow<str> for Spelling {
    fn borrow(&self) -> &str {
        self
    }
}

impl PartialEq for Spelling {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Spelling {}

impl Hash for Spelling {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

fn read() -> RwLockReadGuard<'static, Table> {
    TABLE.read().unwrap_or_else(PoisonError::into_inner)
}

fn write() -> RwLockWriteGuard<'static, Table> {
    TABLE.write().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Table {
    names: FxHashMap<Spelling, Name>,
    entries: FxHashMap<Name, Entry>,
    /// No number is used twice, so a forgotten name never comes to equal another.
    last_number: u32,
}

struct Entry {
    spelling: Spelling,
    leases: usize,
}

impl Table {
    fn keep(&mut self, text: &str) -> Name {
        let lasting = || Spelling::Lasting(Box::leak(text.into()));
        let (spelling, name) = match self.names.remove_entry(text) {
            // Another thread has kept it since the caller looked.
            Some(known @ (Spelling::Lasting(_), _)) => known,
            Some((Spelling::Leased(_), name)) => (lasting(), name),
            None => (lasting(), self.new_name()),
        };
        self.insert(name, spelling);
        name
    }

    fn lease(&mut self, text: &str) -> Name {
        let name = self.names.get(text).copied().unwrap_or_else(|| {
            let name = self.new_name();
            self.insert(name, Spelling::Leased(text.into()));
            name
        });
        self.entries.entry(name).and_modify(|entry| entry.leases += 1);
        name
    }

    fn release(&mut self, name: Name) {
        if let Some(Entry { spelling: Spelling::Leased(text), leases }) =
            self.entries.get_mut(&name)
        {
            *leases -= 1;
            if *leases == 0 {
                self.names.remove(&**text);
                self.entries.remove(&name);
            }
        }
    }

    fn insert(&mut self, name: Name, spelling: Spelling) {
        self.names.insert(spelling.clone(), name);
        self.entries.insert(name, Entry { spelling, leases: 0 });
    }

    fn new_name(&mut self) -> Name {
        let number = self.last_number.checked_add(1).and_then(NonZeroU32::new);
        let number = number.expect("a process makes fewer than 2^32 names");
        self.last_number = number.get();
        Name(number)
    }
}
