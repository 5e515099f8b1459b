//! Finds and runs the equation of a synthesized, inherited or higher-order attribute.

use std::hash::{DefaultHasher, Hash};

use super::equations::{Dispatch, Equations, Signature};
use crate::base::detours::Detour;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::stack;
use crate::nodes::header::Header;
use crate::nodes::mask::Mask;
use crate::runtime::frames::Frame;
use crate::runtime::linked::Linked;
use crate::runtime::navigation::climb::{Climb, short_climb};
use crate::runtime::node::Raw;
use crate::schema::declaration::{Declaration, Role};

/// `F` is the function pointer type of its equations, and `S` what it has beside them.
pub struct Attribute<F, S> {
    pub(crate) equations: Dispatch<F>,
    /// Used if it is inherited.
    pub(super) heirs: Climb,
    pub(super) rest: S,
}

/// An attribute that runs on every read.
pub type Uncached<F> = Attribute<F, Declaration>;

pub trait Declared: Sync + 'static {
    fn declaration(&self) -> &Declaration;
}

impl Declared for Declaration {
    #[inline]
    fn declaration(&self) -> &Declaration {
        self
    }
}

/// The arguments of an uncached call, which are hashed only to find cycles.
pub trait CallArguments: Hash {
    /// Whether unequal ones are known to have unequal hashes, by all odds.
    const ARE_TOLD_APART: bool;
}

/// Where an inherited attribute's equation runs.
pub(super) struct Heir<F> {
    pub(super) id: Id,
    /// Present if the climb has found it on the way.
    equation: Option<F>,
}

impl<F> Uncached<F> {
    pub const fn uncached(declaration: Declaration) -> Self {
        let heirs = Climb::new(declaration.kinds.end);
        Attribute { equations: Dispatch::new(), heirs, rest: declaration }
    }
}

impl<F: Signature> Uncached<F> {
    pub fn link<'a>(&'static self, linked: &'a mut Linked) -> Equations<'a, F> {
        self.link_equations(linked)
    }
}

impl<F: Signature, S: Declared> Attribute<F, S> {
    #[inline]
    pub fn declaration(&self) -> &Declaration {
        self.rest.declaration()
    }

    /// For an inherited attribute, `node` is the child that the equation is for.
    #[inline]
    pub fn equation(&self, node: Raw<'_>) -> F {
        self.equation_in(node.store().language, node)
    }

    /// Runs a synthesized attribute's equation. `call` passes the arguments on.
    #[inline]
    pub fn run<'t, A: CallArguments, R>(
        &'static self,
        node: Raw<'t>,
        kind_bits: u32,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        match self.equations.at(node.store().language, node.kind_in(kind_bits)) {
            Some(equation) if stack::is_direct_uncached() => call(equation, node, arguments),
            _ => self.run_slowly(node, arguments, call),
        }
    }

    /// [`run`](Self::run), for where it is the rarer case.
    #[cold]
    #[inline(never)]
    pub fn run_out_of_line<'t, A: CallArguments, R>(
        &'static self,
        node: Raw<'t>,
        kind_bits: u32,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        Detour::Dispatch.note();
        self.run(node, kind_bits, arguments, call)
    }

    /// Runs an inherited attribute's equation, which takes the heir.
    #[inline]
    pub fn run_inherited<'t, const KIND_BITS: u32, A: CallArguments, R>(
        &'static self,
        node: Raw<'t>,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        if !stack::is_direct_uncached() {
            return self.run_slowly(node, arguments, call);
        }
        let Heir { id, equation } = self.heir::<KIND_BITS>(node);
        let heir = node.to(id);
        call(equation.unwrap_or_else(|| self.equation_slowly(heir)), heir, arguments)
    }

    pub(super) fn link_equations<'a>(&'static self, linked: &'a mut Linked) -> Equations<'a, F> {
        let mut equations = self.equations.link(linked, self.declaration());
        if self.declaration().role == Role::Inherited {
            self.heirs.link(equations.linked);
            equations.heirs = Some(&self.heirs);
        }
        equations
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn equation_in(&self, language: &Linked, node: Raw<'_>) -> F {
        let place = match self.declaration().role {
            Role::Inherited => usize::from(node.header().edge),
            _ => node.kind(),
        };
        self.equations.at(language, place).unwrap_or_else(|| self.fallback(language, node))
    }

    /// The node for which an inherited attribute's equation runs: the nearest heir on the way up,
    /// or else `node` itself.
    #[inline]
    pub(super) fn heir<const KIND_BITS: u32>(&self, node: Raw<'_>) -> Heir<F> {
        node.depend_on(Mask::ANCESTORS);
        self.climb_to_heir::<KIND_BITS>(node)
    }

    #[inline(never)]
    fn climb_to_heir<const KIND_BITS: u32>(&self, node: Raw<'_>) -> Heir<F> {
        let store = node.store();
        let has_routes = store.language.routes_of(self.declaration()).is_some();
        if has_routes || store.observer().is_some() {
            return self.heir_slowly(node);
        }
        let by_edge = self.equations.table(store.language);
        let Some(by_edge) = by_edge else { return self.heir_slowly(node) };
        let equation = |_, header: &Header| *by_edge.get(usize::from(header.edge))?;
        match short_climb(node, KIND_BITS, equation) {
            Ok((id, equation)) => Heir { id, equation: Some(equation) },
            Err(_) => self.heir_slowly(node),
        }
    }

    #[cold]
    #[inline(never)]
    fn heir_slowly(&self, node: Raw<'_>) -> Heir<F> {
        Detour::SlowClimb.note();
        let heir = self.heirs.find_heir(node, self.declaration()).unwrap_or(node);
        Heir { id: heir.id, equation: None }
    }

    #[cold]
    #[inline(never)]
    fn equation_slowly(&self, heir: Raw<'_>) -> F {
        self.equation(heir)
    }

    #[inline(never)]
    fn fallback(&self, language: &Linked, node: Raw<'_>) -> F {
        self.equations.fallback(language).unwrap_or_else(|| no_equation(self.declaration(), node))
    }

    #[cold]
    #[inline(never)]
    fn run_slowly<'t, A: CallArguments, R>(
        &'static self,
        node: Raw<'t>,
        arguments: A,
        call: impl FnOnce(F, Raw<'t>, A) -> R,
    ) -> R {
        let hash = |hasher: &mut DefaultHasher| arguments.hash(hasher);
        let (node, _frame) =
            begin_call(self.declaration(), &self.heirs, node, &hash, A::ARE_TOLD_APART);
        stack::deep(|| call(self.equation(node), node, arguments))
    }
}

/// Returns the node to call the equation with, and the record of the call if it needs one.
fn begin_call<'t>(
    declaration: &'static Declaration,
    heirs: &Climb,
    mut node: Raw<'t>,
    hash_arguments: &dyn Fn(&mut DefaultHasher),
    are_told_apart: bool,
) -> (Raw<'t>, Option<Frame<'t>>) {
    if declaration.role == Role::Inherited {
        node = heirs.find_heir(node, declaration).unwrap_or(node);
    }
    let frame = (!stack::is_direct_uncached() && !stack::try_direct())
        .then(|| Frame::open_uncached(declaration, node, hash_arguments, are_told_apart));
    (node, frame)
}

#[cold]
fn no_equation(declaration: &Declaration, node: Raw<'_>) -> ! {
    node.store().language.schema.definition(declaration);
    let message = match declaration.role {
        Role::Inherited if node.parent().is_none() => {
            "the root has no ancestor to define an inherited attribute (a body on the declaration gives it a value there):"
        }
        Role::Inherited => {
            "no ancestor defines an inherited attribute, as no translation shares the node:"
        }
        _ => "a kind that is always rewritten has no equation as it is written:",
    };
    Error::new(ErrorKind::NoEquation, message).along(vec![node.step(declaration)]).raise()
}
