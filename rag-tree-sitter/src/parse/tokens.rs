//! The keywords and punctuation of a node.

use std::fmt;
use std::marker::PhantomData;

use super::grammar::Token;

/// The unnamed tokens that stand directly in a node, as a set. It tells `local function` from
/// `function`, where the grammar has one kind and no field for both.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tokens<T, const WORDS: usize> {
    pub(super) bits: [u64; WORDS],
    token: PhantomData<T>,
}

impl<T: Token, const WORDS: usize> Tokens<T, WORDS> {
    /// Whether the node has this token.
    #[must_use]
    pub fn contains(self, token: T) -> bool {
        self.bits[token.number() / 64] >> (token.number() % 64) & 1 == 1
    }

    /// The tokens, in the order of their enum.
    pub fn iter(self) -> impl Iterator<Item = T> {
        T::ALL.iter().copied().filter(move |&token| self.contains(token))
    }
}

impl<T, const WORDS: usize> Default for Tokens<T, WORDS> {
    fn default() -> Self {
        Tokens { bits: [0; WORDS], token: PhantomData }
    }
}

impl<T: Token, const WORDS: usize> FromIterator<T> for Tokens<T, WORDS> {
    fn from_iter<I: IntoIterator<Item = T>>(tokens: I) -> Self {
        let mut set = Self::default();
        tokens.into_iter().for_each(|token| add(&mut set.bits, token.number()));
        set
    }
}

impl<T: Token + fmt::Debug, const WORDS: usize> fmt::Debug for Tokens<T, WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

#[inline]
pub(super) fn add(bits: &mut [u64], token: usize) {
    if let Some(word) = bits.get_mut(token / 64) {
        *word |= 1 << (token % 64);
    }
}
