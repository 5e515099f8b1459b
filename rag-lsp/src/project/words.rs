//! Tells cheaply that a text does not mention a name.
//!
//! Case is ignored, as some languages ignore it.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use crate::text::words;

/// A Bloom filter of a text's words, with about a bit for each of its bytes.
#[derive(Clone)]
pub struct Words(Box<[u64]>);

/// A name that is searched for.
pub struct Needle<'a> {
    name: &'a str,
    /// Those of its words. An operator has none.
    hashes: Vec<u64>,
}

impl Words {
    pub fn of(text: &str) -> Words {
        let mut filter = Words(vec![0; text.len() / 64 + 1].into());
        for hash in hashes(text) {
            let (index, bits) = filter.place(hash);
            filter.0[index] |= bits;
        }
        filter
    }

    pub fn may_have(&self, needle: &Needle<'_>) -> bool {
        let mut places = needle.hashes.iter().map(|&hash| self.place(hash));
        places.all(|(index, bits)| self.0[index] & bits == bits)
    }

    fn place(&self, hash: u64) -> (usize, u64) {
        let bits = [0, 6, 12].iter().fold(0, |bits, shift| bits | 1 << (hash >> shift & 63));
        ((hash >> 18) as usize % self.0.len(), bits)
    }
}

impl<'a> Needle<'a> {
    pub fn new(name: &'a str) -> Needle<'a> {
        Needle { name, hashes: hashes(name).collect() }
    }

    /// Whether the text has each word of the name.
    pub fn is_in(&self, text: &str) -> bool {
        if self.hashes.is_empty() {
            return text.contains(self.name);
        }
        self.hashes.iter().all(|&wanted| hashes(text).any(|hash| hash == wanted))
    }
}

fn hashes(text: &str) -> impl Iterator<Item = u64> {
    words(text, 0..text.len()).map(|word| {
        let mut hasher = FxHasher::default();
        let word = &text[word];
        if word.is_ascii() {
            word.bytes().for_each(|byte| hasher.write_u32(byte.to_ascii_lowercase().into()));
        } else {
            let letters = word.chars().flat_map(char::to_lowercase);
            letters.for_each(|letter| hasher.write_u32(letter.into()));
        }
        hasher.finish()
    })
}
