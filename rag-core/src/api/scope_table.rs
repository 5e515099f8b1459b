//! A scope's declarations by name.

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::glue::locality::Searchable;
use super::glue::tables::Map;
use super::scope_chains::hash_of;
use crate::runtime::cache::foreign::HandleSearch;

/// A point in a scope: the number of one of its ordered lists, from 1, and an index in that list.
pub type Point = (u32, u32);

/// The point at which all of a scope's declarations are seen.
pub const END: Point = (u32::MAX, u32::MAX);

/// Up to this many declarations are searched one by one.
const FEW: usize = 12;

/// Users can read one, so it has functions and no methods.
#[derive(PartialEq, Eq)]
pub struct ScopeTable<Name: Hash + Eq, Decl: Hash + Eq> {
    /// What each name means at the end of the scope.
    last: Meanings<Name, Decl>,
    repeats: Option<Box<Repeats<Name, Decl>>>,
}

/// A declaration, and the point from which it is seen.
type Meaning<Decl> = (Decl, Point);

#[derive(PartialEq, Eq)]
enum Meanings<Name: Hash + Eq, Decl> {
    Few(Vec<(Name, Meaning<Decl>)>),
    Many(FxHashMap<Name, Meaning<Decl>>),
}

/// The names that are declared more than once.
#[derive(PartialEq, Eq)]
struct Repeats<Name: Hash + Eq, Decl: Hash + Eq> {
    /// The meanings before the last, in order. Of those that are seen from one point, the last wins.
    earlier: FxHashMap<Name, Vec<Meaning<Decl>>>,
    /// For each declaration of such a name, those that come before it, if any do.
    forerunners: FxHashMap<Decl, Option<Forerunners<Decl>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Forerunners<Decl> {
    first: Decl,
    previous: Decl,
}

impl<Name: Hash + Eq + Clone, Decl: Hash + Eq + Copy> ScopeTable<Name, Decl> {
    /// `last_wins` chooses among those of one name that are seen from the same point.
    #[inline]
    pub fn new(bindings: Vec<Meaning<Decl>>, name: impl Fn(Decl) -> Name, last_wins: bool) -> Self {
        let last = match bindings.len() {
            few @ 0..=FEW => Meanings::Few(Vec::with_capacity(few)),
            many => Meanings::Many(FxHashMap::with_capacity_and_hasher(many, <_>::default())),
        };
        let mut table = ScopeTable { last, repeats: None };
        for meaning in bindings {
            let name = name(meaning.0);
            match (table.last.get(&name), &mut table.last) {
                (None, Meanings::Few(all)) => all.push((name, meaning)),
                (None, Meanings::Many(all)) => drop(all.insert(name, meaning)),
                (Some(first), _) => Self::repeat(&mut table, name, first, meaning),
            }
        }
        if table.repeats.is_some() {
            Self::choose_meanings(&mut table, last_wins);
        }
        table
    }

    #[cold]
    fn repeat(table: &mut Self, name: Name, first: Meaning<Decl>, meaning: Meaning<Decl>) {
        let Repeats { earlier, forerunners } = &mut **table.repeats.get_or_insert_with(|| {
            Box::new(Repeats { earlier: FxHashMap::default(), forerunners: FxHashMap::default() })
        });
        forerunners.insert(first.0, None);
        // A node that is bound twice does not repeat itself.
        forerunners.entry(meaning.0).or_insert_with(|| {
            let all = earlier.entry(name).or_insert_with(|| vec![first]);
            let previous = all[all.len() - 1].0;
            all.push(meaning);
            Some(Forerunners { first: first.0, previous })
        });
    }

    #[cold]
    fn choose_meanings(table: &mut Self, last_wins: bool) {
        for (name, meanings) in table.repeats.iter_mut().flat_map(|repeats| &mut repeats.earlier) {
            if !last_wins {
                meanings.reverse();
            }
            meanings.sort_by_key(|&(_, start)| start);
            let place = match &mut table.last {
                Meanings::Few(all) => all.iter_mut().find(|it| it.0 == *name).map(|it| &mut it.1),
                Meanings::Many(all) => all.get_mut(name),
            };
            if let (Some(place), Some(last)) = (place, meanings.pop()) {
                *place = last;
            }
        }
    }

    #[inline]
    pub fn get<Key: Hash + Eq + ?Sized>(table: &Self, name: &Key) -> Option<Decl>
    where
        Name: Borrow<Key>,
    {
        table.last.get(name).map(|(decl, _)| decl)
    }

    pub fn add_hashes(table: &Self, hashes: &mut Vec<u64>) {
        match &table.last {
            Meanings::Few(all) => hashes.extend(all.iter().map(|(name, _)| hash_of(name))),
            Meanings::Many(all) => hashes.extend(all.keys().map(hash_of)),
        }
    }

    /// What `name` means at `point`.
    #[inline]
    pub fn get_at<Key: Hash + Eq + ?Sized>(table: &Self, name: &Key, point: Point) -> Option<Decl>
    where
        Name: Borrow<Key>,
    {
        let (last, start) = table.last.get(name)?;
        if start <= point {
            return Some(last);
        }
        let meanings = table.repeats.as_ref()?.earlier.get(name)?;
        let visible = meanings.partition_point(|&(_, start)| start <= point);
        meanings[..visible].last().map(|&(decl, _)| decl)
    }

    /// All declarations of `name` that are seen at `point`.
    pub fn all_at<Key: Hash + Eq + ?Sized>(table: &Self, name: &Key, point: Point) -> Vec<Decl>
    where
        Name: Borrow<Key>,
    {
        let earlier = table.repeats.as_ref().and_then(|repeats| repeats.earlier.get(name));
        let all = earlier.into_iter().flatten().copied().chain(table.last.get(name));
        all.filter(|&(_, start)| start <= point).map(|(decl, _)| decl).collect()
    }

    /// What `name` means at `point`, given what it means at the end of the scope. An answer that is
    /// not this table's comes from a refinement, and holds throughout.
    pub fn rewind<Key: Hash + Eq + ?Sized>(
        table: &Self,
        name: &Key,
        at_end: Decl,
        point: Point,
    ) -> Option<Decl>
    where
        Name: Borrow<Key>,
    {
        let is_own = Self::get(table, name) == Some(at_end);
        if is_own { Self::get_at(table, name, point) } else { Some(at_end) }
    }

    #[inline]
    pub fn first_before(table: &Self, decl: Decl) -> Option<Decl> {
        Some((*table.repeats.as_ref()?.forerunners.get(&decl)?)?.first)
    }

    /// The first declaration of `name`, if that comes before `decl`. It reads that name's entry
    /// alone.
    pub fn first_of_name_before<Key: Hash + Eq + ?Sized>(
        table: &Self,
        name: &Key,
        decl: Decl,
    ) -> Option<Decl>
    where
        Name: Borrow<Key>,
    {
        table.repeats.as_ref()?.earlier.get(name).and_then(|_| Self::first_before(table, decl))
    }

    /// If the table holds `decl`, the previous declaration of its name.
    pub fn previous<Key: Hash + Eq + ?Sized>(
        table: &Self,
        name: &Key,
        decl: Decl,
    ) -> Option<Option<Decl>>
    where
        Name: Borrow<Key>,
    {
        match table.repeats.as_ref().and_then(|repeats| repeats.forerunners.get(&decl)) {
            Some(forerunners) => Some(forerunners.map(|it| it.previous)),
            None => (Self::get(table, name) == Some(decl)).then_some(None),
        }
    }
}

impl<Name: Hash + Eq, Decl: Copy> Meanings<Name, Decl> {
    #[inline]
    fn get<Key: Hash + Eq + ?Sized>(&self, name: &Key) -> Option<Meaning<Decl>>
    where
        Name: Borrow<Key>,
    {
        match self {
            Meanings::Few(all) => all.iter().find(|it| it.0.borrow() == name).map(|it| it.1),
            Meanings::Many(all) => all.get(name).copied(),
        }
    }
}

impl<Name: Hash + Eq, Decl> Meanings<Name, Decl> {
    fn len(&self) -> usize {
        match self {
            Meanings::Few(all) => all.len(),
            Meanings::Many(all) => all.len(),
        }
    }

    fn iter(&self) -> impl Iterator<Item = (&Name, &Meaning<Decl>)> {
        let (few, many) = match self {
            Meanings::Few(all) => (&all[..], None),
            Meanings::Many(all) => (&[][..], Some(all)),
        };
        few.iter().map(|(name, meaning)| (name, meaning)).chain(many.into_iter().flatten())
    }
}

/// An entry is all that `get`, `get_at`, `all_at` and `first_of_name_before` may look at.
impl<Name: Hash + Eq, Decl: Hash + Eq + Copy> Map for ScopeTable<Name, Decl> {
    type Key = Name;

    fn len(&self) -> usize {
        self.last.len()
    }

    fn keys(&self) -> impl Iterator<Item = &Name> {
        self.last.iter().map(|(name, _)| name)
    }

    fn has(&self, name: &Name) -> bool {
        self.last.get(name).is_some()
    }

    fn against<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Name, Option<bool>)> {
        let earlier = |table: &'a Self, name| table.repeats.as_ref()?.earlier.get(name);
        let forerunners = |table: &'a Self| Some(&table.repeats.as_ref()?.forerunners);
        let repeat_alike = forerunners(self) == forerunners(other);
        self.last.iter().map(move |(name, &last)| {
            let before = earlier(self, name);
            let is_same = |its| {
                its == last && before == earlier(other, name) && (before.is_none() || repeat_alike)
            };
            (name, other.last.get(name).map(is_same))
        })
    }
}

impl<Name: Hash + Eq, Decl: Hash + Eq> fmt::Debug for ScopeTable<Name, Decl> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScopeTable").field("names", &self.last.len()).finish()
    }
}

/// The declarations that a refinement has left, each seen from where `bindings` says, or else
/// throughout.
pub fn rebind<Decl: Hash + Eq + Copy>(
    declarations: Vec<Decl>,
    bindings: Vec<Meaning<Decl>>,
) -> Vec<Meaning<Decl>> {
    let starts: FxHashMap<Decl, Point> = bindings.into_iter().collect();
    let meaning = |decl| (decl, starts.get(&decl).copied().unwrap_or_default());
    declarations.into_iter().map(meaning).collect()
}

impl<Name: Hash + Eq + Searchable<A>, Decl: Hash + Eq + Searchable<B>, A, B> Searchable<(A, B)>
    for ScopeTable<Name, Decl>
{
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        let last = self
            .last
            .iter()
            .all(|(name, (decl, _))| name.is_local(search) && decl.is_local(search));
        last && self.repeats.as_ref().is_none_or(|repeats| {
            repeats.earlier.keys().all(|name| name.is_local(search))
                && repeats.earlier.values().flatten().all(|(decl, _)| decl.is_local(search))
                && repeats.forerunners.iter().all(|(decl, before)| {
                    let before = before.iter().flat_map(|it| [&it.first, &it.previous]);
                    before.chain([decl]).all(|decl| decl.is_local(search))
                })
        })
    }
}
