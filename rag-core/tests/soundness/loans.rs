//! References that the engine has handed out, each beside a copy of what it showed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

#[derive(Default)]
pub struct Loans<'t>(Mutex<Vec<Loan<'t>>>);

struct Loan<'t> {
    /// Changes if the value is replaced in its cell.
    string: &'t String,
    /// Dangles if the value is dropped.
    bytes: &'t [u8],
    copy: Vec<u8>,
}

impl<'t> Loans<'t> {
    pub fn keep(&self, string: &'t String) {
        let bytes = string.as_bytes();
        self.0.lock().unwrap().push(Loan { string, bytes, copy: bytes.to_vec() });
    }

    /// Returns how many there are.
    pub fn assert_intact(&self) -> usize {
        let loans = self.0.lock().unwrap();
        for Loan { string, bytes, copy } in loans.iter() {
            let text = String::from_utf8_lossy(copy);
            assert!(bytes == copy, "{text:?} was freed while it was lent");
            assert!(string.as_ptr() == bytes.as_ptr(), "{text:?} was replaced while it was lent");
        }
        loans.len()
    }
}

/// An error or a panic is an allowed answer to a broken rule.
pub fn tolerate(action: impl FnOnce()) {
    let _ = catch_unwind(AssertUnwindSafe(|| rag_core::catch(action)));
}
