//! Synthesized and inherited attributes that run on every read.

use std::hash::DefaultHasher;
use std::marker::PhantomData;

use super::broadcast::{heir, heir_and_equation, short_climb};
use super::declaration::{Declaration, Role};
use super::linking::{Equations, Linked};
use crate::eval::frames::Frame;
use crate::nodes::id::Id;
use crate::stack;
use crate::unchecked::raw::Raw;
use crate::unchecked::slots::ErasedFn;

/// `F` is the function pointer type of its equations.
pub struct Uncached<F> {
    pub declaration: Declaration,
    signature: PhantomData<F>,
}

impl<F: Copy> Uncached<F> {
    pub const fn new(declaration: Declaration) -> Self {
        Uncached { declaration, signature: PhantomData }
    }

    pub fn link<'a>(&'static self, linked: &'a mut Linked) -> Equations<'a, F> {
        Equations::new(linked.add(&self.declaration))
    }
}

/// One of 64 bits, by an attribute's name. Attributes that share one only lose some speed.
pub const fn mark(name: &str) -> u64 {
    let (mut hash, mut rest) = (0_u64, name.as_bytes());
    while let [byte, others @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15), others);
    }
    1 << (hash >> 58)
}

impl Declaration {
    /// Runs a synthesized attribute's equation. `call` passes the arguments on.
    #[inline(always)]
    pub fn run<'t, F: Copy, A: std::hash::Hash, R>(
        &'static self,
        node: Raw<'t>,
        kind_bits: u32,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        match self.slot(node, kind_bits).and_then(|slot| slot.equation) {
            Some(equation) if stack::is_direct() => call(equation.typed(), node, arguments),
            _ => self.run_the_long_way(node, arguments, call),
        }
    }

    /// [`run`](Self::run), for where it is the rarer case.
    #[inline(never)]
    pub fn run_out_of_line<'t, F: Copy, A: std::hash::Hash, R>(
        &'static self,
        node: Raw<'t>,
        kind_bits: u32,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        self.run(node, kind_bits, arguments, call)
    }

    /// Runs an inherited attribute's equation.
    #[inline(always)]
    pub fn run_inherited<'t, const KIND_BITS: u32, F: Copy, A: std::hash::Hash, R>(
        &'static self,
        node: Raw<'t>,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        if !stack::is_direct() {
            return self.run_the_long_way(node, arguments, call);
        }
        let (heir, equation) = self.inherited_equation::<KIND_BITS>(node);
        call(equation.typed(), node.to(heir), arguments)
    }

    #[inline(never)]
    fn inherited_equation<const KIND_BITS: u32>(&self, node: Raw<'_>) -> (Id, ErasedFn) {
        short_climb(self, node, KIND_BITS).unwrap_or_else(|| self.any_inherited_equation(node))
    }

    #[inline(never)]
    fn any_inherited_equation(&self, node: Raw<'_>) -> (Id, ErasedFn) {
        let attribute = node.store().attribute(self);
        match heir_and_equation(attribute, node) {
            Some((heir, equation)) => (heir.id, equation),
            None => (node.id, attribute.equation(node)),
        }
    }

    #[cold]
    #[inline(never)]
    fn run_the_long_way<'t, F: Copy, A: std::hash::Hash, R>(
        &'static self,
        node: Raw<'t>,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        let (node, equation, _frame) = self.prepare(node, &|hasher| arguments.hash(hasher));
        stack::deep(|| call(equation.typed(), node, arguments))
    }

    fn prepare<'t>(
        &'static self,
        mut node: Raw<'t>,
        hash_arguments: &dyn Fn(&mut DefaultHasher),
    ) -> (Raw<'t>, ErasedFn, Option<Frame>) {
        let attribute = node.store().attribute(self);
        if self.role == Role::Inherited {
            #[cfg(feature = "inspect")]
            node.note_asked();
            node = heir(attribute, node);
        }
        let frame = (!stack::try_direct())
            .then(|| Frame::open_uncached(self, node.forever(), hash_arguments));
        (node, attribute.equation(node), frame)
    }
}

impl Raw<'_> {
    /// Whether an uncached attribute may call its declaration's body itself, which lets the
    /// compiler inline that. `mark` is the attribute's [`mark`].
    #[inline(always)]
    pub fn runs_default(self, mark: u64) -> bool {
        self.store().dispatched & mark == 0 && stack::is_direct()
    }

    /// Whether `cheap` attributes are cached.
    #[inline(always)]
    pub fn is_tracked(self) -> bool {
        self.store().tracker.is_some()
    }
}
