//! Stands in for `stacker`, which cannot measure the stacks that loom runs its threads on.

/// The scenarios are shallow, so there is always room.
pub fn remaining_stack() -> Option<usize> {
    Some(1 << 20)
}

/// Never needed, as there is always room.
pub fn grow<R>(_size: usize, _level: impl FnOnce() -> R) -> R {
    unreachable!("the stack is never short")
}
