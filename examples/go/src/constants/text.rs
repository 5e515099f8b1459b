//! String constants.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A sum shares its operands, or a long chain of `+` would take quadratic memory.
#[derive(Clone)]
pub struct Text(Arc<Rope>);

enum Rope {
    Bytes(Vec<u8>),
    Sum(usize, Vec<Text>),
}

impl Text {
    pub fn length(&self) -> usize {
        match &*self.0 {
            Rope::Bytes(bytes) => bytes.len(),
            Rope::Sum(length, _) => *length,
        }
    }

    pub fn followed_by(&self, other: &Text) -> Text {
        match (self.length(), other.length()) {
            (0, _) => other.clone(),
            (_, 0) => self.clone(),
            (left, right) => {
                Text(Arc::new(Rope::Sum(left + right, vec![self.clone(), other.clone()])))
            }
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut all = Vec::with_capacity(self.length());
        let mut waiting = vec![self];
        while let Some(text) = waiting.pop() {
            match &*text.0 {
                Rope::Bytes(bytes) => all.extend(bytes),
                Rope::Sum(_, parts) => waiting.extend(parts.iter().rev()),
            }
        }
        all
    }
}

impl From<Vec<u8>> for Text {
    fn from(bytes: Vec<u8>) -> Text {
        Text(Arc::new(Rope::Bytes(bytes)))
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.length() == other.length() && self.to_bytes() == other.to_bytes()
    }
}

impl Eq for Text {}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_bytes().hash(state);
    }
}

impl Drop for Rope {
    fn drop(&mut self) {
        if let Rope::Sum(_, parts) = self {
            crate::deep(|| parts.clear());
        }
    }
}
