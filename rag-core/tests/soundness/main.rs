//! Safe programs that break every rule of the manual. At worst they get a wrong value or an error.
//!
//! Each checks that what it was lent stays as it was. Freed memory may well look unchanged, so
//! `.ci/memory` runs them under valgrind too.

mod destructors;
mod grammar;
mod guests;
mod hidden_data;
mod lawless;
mod loans;
mod pools;
#[path = "../semantics/spy.rs"]
mod spy;
mod statics;
