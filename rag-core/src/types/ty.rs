//! A type as a value.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::api::glue::locality::Searchable;
use crate::base::stack::deep;
use crate::runtime::cache::foreign::HandleSearch;

/// A type of up to this size is walked as a tree, with no note of the parts that it shares.
const SMALL: u32 = 32;

/// The outermost form of a type in your language, such as `Int` or `Function(Type, Type)`.
///
/// Two shapes unify if they are equal but for their parts, and those unify in pairs. `Eq` and
/// `Hash` should be derived.
pub trait Shape: Clone + Eq + Hash {
    /// Calls `visit` with each type that this one is made of, in the order of their notation.
    fn parts(&mut self, visit: &mut impl FnMut(&mut Type<Self>));
}

/// A type: one of your [`Shape`]s, a variable, or the bottom type.
///
/// Types share their parts, so a clone is cheap. Comparing and dropping take time in the number of
/// distinct parts, at any depth. If the shape has `Display`, so has the type.
#[derive(Clone, rag_macros::Value)]
pub struct Type<T>(pub(super) Form<T>);

#[derive(Clone, rag_macros::Value)]
pub(super) enum Form<T> {
    Bottom,
    Variable(u32),
    /// A cell of the table with this serial number, which is still being solved.
    Live {
        table: u32,
        cell: u32,
    },
    Known(Arc<Known<T>>),
}

#[derive(rag_macros::Value)]
pub(super) struct Known<T> {
    /// It is `None` only while it is dropped.
    shape: Option<T>,
    hash: u64,
    /// The number of its shapes, were it a tree.
    size: u32,
    /// Whether it is made of shapes alone.
    is_ground: bool,
    has_unknown: bool,
}

impl<T> Type<T> {
    /// The type of whatever is in error. It unifies with every type.
    #[must_use]
    pub const fn bottom() -> Self {
        Type(Form::Bottom)
    }

    /// Whether this is the bottom type.
    #[must_use]
    pub fn is_bottom(&self) -> bool {
        matches!(self.0, Form::Bottom)
    }

    /// Its outermost form, unless it is a variable or the bottom type.
    #[must_use]
    pub fn shape(&self) -> Option<&T> {
        match &self.0 {
            Form::Known(known) => known.shape.as_ref(),
            _ => None,
        }
    }

    /// Its number, if it is a variable. They count from 0, in the order in which they appear.
    #[must_use]
    pub fn variable(&self) -> Option<usize> {
        match self.0 {
            Form::Variable(number) => Some(number as usize),
            _ => None,
        }
    }

    /// The number of its shapes, were no parts shared. It ends at `u32::MAX`.
    #[must_use]
    pub fn size(&self) -> u32 {
        match &self.0 {
            Form::Known(known) => known.size,
            _ => 0,
        }
    }

    pub(super) fn is_ground(&self) -> bool {
        matches!(&self.0, Form::Known(known) if known.is_ground)
    }

    /// Whether there is a variable in it.
    pub(super) fn has_unknown(&self) -> bool {
        match &self.0 {
            Form::Bottom => false,
            Form::Variable(_) | Form::Live { .. } => true,
            Form::Known(known) => known.has_unknown,
        }
    }

    /// The address of a type that is too large to be walked as a tree.
    pub(super) fn address_if_large(&self) -> Option<usize> {
        match &self.0 {
            Form::Known(known) if known.size > SMALL => Some(Arc::as_ptr(known).addr()),
            _ => None,
        }
    }
}

impl<T: Shape> Type<T> {
    /// This type, with each part for which `replacement` gives another type replaced by that. Outer
    /// parts are asked first. Use it to put type arguments in the place of type parameters.
    #[must_use]
    pub fn replace(&self, replacement: impl Fn(&T) -> Option<Type<T>>) -> Type<T> {
        self.replace_once(&replacement, &mut FxHashMap::default())
    }

    fn replace_once(
        &self,
        replacement: &impl Fn(&T) -> Option<Type<T>>,
        done: &mut FxHashMap<usize, Type<T>>,
    ) -> Type<T> {
        let Some(shape) = self.shape() else { return self.clone() };
        let address = self.address_if_large();
        if let Some(replaced) = address.and_then(|address| done.get(&address)) {
            return replaced.clone();
        }
        let replaced = replacement(shape).unwrap_or_else(|| {
            let mut shape = shape.clone();
            let mut has_changed = false;
            shape.parts(&mut |part| {
                let new = deep(|| part.replace_once(replacement, done));
                has_changed |= !new.is_identical(part);
                *part = new;
            });
            if has_changed { Type::from(shape) } else { self.clone() }
        });
        done.extend(address.map(|address| (address, replaced.clone())));
        replaced
    }

    fn is_identical(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Bottom, Form::Bottom) => true,
            (Form::Variable(one), Form::Variable(other)) => one == other,
            (Form::Live { table, cell }, Form::Live { table: its_table, cell: its_cell }) => {
                table == its_table && cell == its_cell
            }
            (Form::Known(one), Form::Known(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }

    /// Compares each pair of large parts once.
    fn equals_as_a_graph(&self, other: &Self) -> bool {
        let mut seen = FxHashSet::default();
        let mut pairs = vec![(self.clone(), other.clone())];
        while let Some((one, other)) = pairs.pop() {
            let Some(addresses) = one.address_if_large().zip(other.address_if_large()) else {
                if one == other { continue } else { return false }
            };
            if addresses.0 == addresses.1 || !seen.insert(addresses) {
                continue;
            }
            let (head, parts) = one.taken_apart();
            let (its_head, its_parts) = other.taken_apart();
            if head != its_head {
                return false;
            }
            pairs.extend(parts.into_iter().zip(its_parts));
        }
        true
    }

    /// Its shape with blank parts, and the parts.
    fn taken_apart(&self) -> (Option<T>, Vec<Type<T>>) {
        let mut head = self.shape().cloned();
        let mut parts = Vec::new();
        if let Some(head) = &mut head {
            head.parts(&mut |part| parts.push(std::mem::replace(part, Type::bottom())));
        }
        (head, parts)
    }
}

impl<T: Shape> From<T> for Type<T> {
    fn from(mut shape: T) -> Self {
        let mut size = 1_u32;
        let mut is_ground = true;
        let mut has_unknown = false;
        shape.parts(&mut |part| {
            if let Form::Known(known) = &part.0 {
                size = size.saturating_add(known.size);
            }
            is_ground &= part.is_ground();
            has_unknown |= part.has_unknown();
        });
        let hash = FxBuildHasher.hash_one(&shape);
        let known = Known { shape: Some(shape), hash, size, is_ground, has_unknown };
        Type(Form::Known(Arc::new(known)))
    }
}

impl<T: Shape> PartialEq for Type<T> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            _ if self.is_identical(other) => true,
            (Form::Known(one), Form::Known(another)) if one.hash == another.hash => {
                match one.size.min(another.size) > SMALL {
                    true => self.equals_as_a_graph(other),
                    false => one.shape == another.shape,
                }
            }
            _ => false,
        }
    }
}

impl<T: Shape> Eq for Type<T> {}

impl<T> Hash for Type<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match &self.0 {
            Form::Bottom => u64::MAX,
            Form::Variable(number) | Form::Live { cell: number, .. } => u64::from(*number),
            Form::Known(known) => known.hash,
        });
    }
}

impl<T> Drop for Known<T> {
    fn drop(&mut self) {
        if self.size > SMALL {
            deep(|| self.shape = None);
        }
    }
}

impl<T: Searchable<A>, A> Searchable<(A,)> for Type<T> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        self.address_if_large().is_some_and(|address| !search.is_new(address))
            || self.shape().is_none_or(|shape| deep(|| shape.is_local(search)))
    }
}
