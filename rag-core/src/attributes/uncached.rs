//! Synthesized and inherited attributes that run on every read.

use std::hash::DefaultHasher;
use std::marker::PhantomData;

use super::broadcast::heir;
use super::declaration::{Declaration, Role};
use super::linking::{Equations, Linked};
use crate::eval::frames::Frame;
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

    /// Runs an inherited attribute's equation.
    #[inline(always)]
    pub fn run_inherited<'t, F: Copy, A: std::hash::Hash, R>(
        &'static self,
        node: Raw<'t>,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        if !stack::is_direct() {
            return self.run_the_long_way(node, arguments, call);
        }
        let (heir, equation) = self.inherited_equation(node);
        call(equation.typed(), node.to(heir), arguments)
    }

    #[inline(never)]
    fn inherited_equation(&self, node: Raw<'_>) -> (crate::nodes::id::Id, ErasedFn) {
        let attribute = node.store().attribute(self);
        let heir = heir(attribute, node);
        (heir.id, attribute.equation(heir))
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
            node = heir(attribute, node);
        }
        let frame = (!stack::try_direct())
            .then(|| Frame::open_uncached(self, node.forever(), hash_arguments));
        (node, attribute.equation(node), frame)
    }
}

impl Raw<'_> {
    /// Whether `cheap` attributes are cached.
    #[inline(always)]
    pub fn is_tracked(self) -> bool {
        self.store().tracker.is_some()
    }
}
