//! The value of an attribute that a node leaves to its translation.

use std::borrow::Borrow;
use std::marker::PhantomData;

use super::argument::Passed;
use crate::attributes::attribute::{Attribute, Declared};
use crate::attributes::equations::Signature;
use crate::runtime::node::Raw;

/// Runs the equation that `target` has. `call` passes the arguments on.
pub fn run_on<'t, F: Signature, S: Declared, R>(
    attribute: &'static Attribute<F, S>,
    target: Raw<'t>,
    call: impl FnOnce(F, Raw<'t>) -> R,
) -> R {
    let bits = target.store().kind_bits;
    let unknown = Passed::<(), false>(());
    attribute.run(target, bits, unknown, |equation, target, _| call(equation, target))
}

/// A cached value is cloned if it can be, and else made again: an inherent method comes first.
pub struct Forwarded<T>(PhantomData<T>);

impl<T> Forwarded<T> {
    pub const VALUE: Self = Forwarded(PhantomData);
}

impl<T: Clone> Forwarded<T> {
    pub fn __get<A, R: Borrow<T>>(
        self,
        arguments: A,
        read: impl FnOnce(A) -> R,
        _run: impl FnOnce(A) -> T,
    ) -> T {
        read(arguments).borrow().clone()
    }
}

pub trait Unclonable<T>: Sized {
    fn __get<A, R>(self, arguments: A, _read: impl FnOnce(A) -> R, run: impl FnOnce(A) -> T) -> T {
        run(arguments)
    }
}

impl<T> Unclonable<T> for Forwarded<T> {}
