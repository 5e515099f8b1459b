//! What every layer uses: errors, ids, options, the stack and the primitives for threads.

pub(crate) mod cancel;
pub(crate) mod detours;
pub(crate) mod error;
pub(crate) mod id;
pub(crate) mod input;
pub(crate) mod memory;
pub(crate) mod options;
pub(crate) mod serial;
pub(crate) mod stack;
#[cfg_attr(rag_schedules, path = "../../tests/schedules/sync.rs")]
pub(crate) mod sync;
