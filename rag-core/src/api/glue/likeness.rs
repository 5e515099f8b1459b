//! Asks at compile time how values of a user's type can be compared and weighed.
//!
//! Of the methods of one name, rustc takes the first along the chain of `Deref` whose bounds hold.

use std::fmt::{self, Debug, Write};
use std::marker::PhantomData;
use std::ops::Deref;

use indexmap::{IndexMap, IndexSet};

/// Whether two values are so alike that no reader could tell them apart, and what they weigh.
pub struct Likeness<T, const RANK: u8 = 0>(PhantomData<fn(T) -> T>);

impl<T> Likeness<T> {
    #[inline]
    pub fn of(_: &T) -> Self {
        Likeness(PhantomData)
    }
}

macro_rules! ranks {
    ($($rank:literal)*) => {$(
        impl<T> Deref for Likeness<T, $rank> {
            type Target = Likeness<T, { $rank + 1 }>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Likeness(PhantomData)
            }
        }
    )*};
}

ranks!(0 1 2 3 4);

/// Their `==` overlooks the order.
impl<T: PartialEq, S> Likeness<IndexSet<T, S>, 0> {
    pub fn are_alike(&self, one: &IndexSet<T, S>, other: &IndexSet<T, S>) -> bool {
        one.as_slice() == other.as_slice()
    }
}

impl<K: PartialEq, V: Eq, S> Likeness<IndexMap<K, V, S>, 0> {
    pub fn are_alike(&self, one: &IndexMap<K, V, S>, other: &IndexMap<K, V, S>) -> bool {
        one.as_slice() == other.as_slice()
    }
}

impl<K: PartialEq + Debug, V: PartialEq + Debug, S> Likeness<IndexMap<K, V, S>, 1> {
    pub fn are_alike(&self, one: &IndexMap<K, V, S>, other: &IndexMap<K, V, S>) -> bool {
        one.as_slice() == other.as_slice() && have_same_zeros(one, other)
    }
}

/// It holds no float.
impl<T: Eq> Likeness<T, 2> {
    #[inline]
    pub fn are_alike(&self, one: &T, other: &T) -> bool {
        one == other
    }
}

/// It may hold a float, whose `==` overlooks the sign of a zero.
impl<T: PartialEq + Debug> Likeness<T, 3> {
    #[inline]
    pub fn are_alike(&self, one: &T, other: &T) -> bool {
        one == other && have_same_zeros(one, other)
    }
}

impl<T: PartialEq> Likeness<T, 4> {
    #[inline]
    pub fn are_alike(&self, one: &T, other: &T) -> bool {
        one == other
    }

    #[inline]
    pub fn are_equal(&self, one: &T, other: &T) -> bool {
        one == other
    }
}

impl<T> Likeness<T, 5> {
    #[inline]
    pub fn are_alike(&self, _: &T, _: &T) -> bool {
        false
    }

    /// The macros have reported that `PartialEq` is missing.
    pub fn are_equal(&self, _: &T, _: &T) -> bool {
        false
    }

    #[inline]
    pub fn weight(&self, _: &T) -> usize {
        0
    }
}

impl Likeness<String, 0> {
    pub fn weight(&self, text: &str) -> usize {
        text.len()
    }
}

impl<T: IntoIterator> Likeness<T, 1>
where
    for<'a> &'a T: IntoIterator,
{
    pub fn weight(&self, items: &T) -> usize {
        items.into_iter().size_hint().0.saturating_mul(size_of::<T::Item>())
    }
}

/// `Debug` is the only way to see into a type of the user's. Texts that show no negative zero are
/// not compared, since those of equal hash maps may differ.
fn have_same_zeros(one: &dyn Debug, other: &dyn Debug) -> bool {
    !(shows_negative_zero(one) || shows_negative_zero(other))
        || format!("{one:?}") == format!("{other:?}")
}

fn shows_negative_zero(value: &dyn Debug) -> bool {
    /// Fails at `-0`, however it is cut into pieces.
    struct Search {
        follows_minus: bool,
    }
    impl Write for Search {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            for byte in piece.bytes() {
                if std::mem::replace(&mut self.follows_minus, byte == b'-') && byte == b'0' {
                    return Err(fmt::Error);
                }
            }
            Ok(())
        }
    }
    write!(Search { follows_minus: false }, "{value:?}").is_err()
}
