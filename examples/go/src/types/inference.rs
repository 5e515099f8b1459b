//! Instantiations and type inference.

use rag_core::types::{Cause, Mismatch, Shape, TypeArguments};

use crate::aspects::Selections;
use crate::prelude::*;

/// An instantiation that may leave type arguments out.
type Given<'t> = variant::Expr::Index<'t>;

/// The equations from this rank on wait for the constraints.
const LAST: u8 = 3;

/// A generic function with its type arguments. The default is one that is in error.
#[derive(Clone, Debug, PartialEq, rag_core::Value)]
pub struct Instance<'t> {
    pub arguments: Vec<Type<'t>>,
    pub signature: Type<'t>,
}

impl Default for Instance<'_> {
    fn default() -> Self {
        Instance { arguments: Vec::new(), signature: Type::bottom() }
    }
}

/// The equations of one use of a generic function, and of those that are passed to it.
#[derive(Default)]
pub struct Inference<'t> {
    /// Each unknown's type parameter and constraint. The function's own come first.
    unknowns: Vec<(TypeParam<'t>, Type<'t>)>,
    /// An expected type, and the one that is found there.
    equations: Vec<(Type<'t>, Type<'t>)>,
    /// A parameter's type, and the kind of the untyped argument for it.
    untyped: Vec<(Type<'t>, Basic)>,
}

impl<'t> Inference<'t> {
    /// Each type argument must satisfy the constraint of its parameter.
    pub fn verify(
        params: &[TypeParam<'t>],
        arguments: &[Type<'t>],
        at: impl Fn(usize) -> Expr<'t>,
    ) -> Checked<'t> {
        params.iter().zip(arguments).enumerate().try_for_each(|(index, (param, argument))| {
            let constraint = param.constraint().substituted(params, arguments);
            let error = |reason| {
                error!(at(index), "`{argument}` does not satisfy `{constraint}`: {reason}")
            };
            argument.satisfies(&constraint).map_err(error)
        })
    }

    /// The signature that follows from some type arguments and the constraints.
    pub fn from_given(given: Given<'t>, function: FunctionDecl<'t>) -> Checked<'t, Instance<'t>> {
        let mut inference = Inference::default();
        inference.add(function, Some(given));
        inference.solve(given.into(), function)
    }

    pub fn for_assignment(value: Value<'t>, target: &Type<'t>) -> Checked<'t, Type<'t>> {
        let Operand::GenericFunction(function, given) = value.at.operand() else {
            return Ok(value.ty.clone());
        };
        let mut inference = Inference::default();
        let signature = inference.add(*function, *given);
        ensure!(
            matches!(*target.under(), Ty::Func(..)),
            value.at,
            "{value} needs its type arguments here"
        );
        inference.equations.push((signature, target.clone()));
        Ok(inference.solve(value.at, *function)?.signature)
    }

    pub fn for_call(
        call: variant::Expr::Call<'t>,
        function: FunctionDecl<'t>,
        given: Option<Given<'t>>,
        args: Values<'t>,
    ) -> Checked<'t, Instance<'t>> {
        let mut inference = Inference::default();
        let signature = inference.add(function, given);
        for (index, arg) in args.iter() {
            let Some(param) = signature.form().parameter(index, call.spreads()).cloned() else {
                continue;
            };
            match (arg.at.operand(), arg.ty.untyped_kind()) {
                (Operand::GenericFunction(passed, given), _) => {
                    let found = inference.add(*passed, *given);
                    inference.equations.push((param, found));
                }
                (_, Some(Basic::UntypedNil)) => {}
                (_, Some(kind)) => inference.untyped.push((param, kind)),
                _ => inference.equations.push((param, arg.ty.clone())),
            }
        }
        inference.solve(call.into(), function)
    }

    /// Gives the function's type parameters unknowns of their own, and returns its signature in
    /// those.
    fn add(&mut self, function: FunctionDecl<'t>, given: Option<Given<'t>>) -> Type<'t> {
        let params = function.type_params();
        let first = self.unknowns.len();
        let given = given.and_then(|it| it.type_arguments()).unwrap_or_default();
        self.equations.extend((first..).map(unknown).zip(given.iter().cloned()));
        let rest = (first + given.len()..first + params.len()).map(unknown);
        let arguments = Vec::from_iter(given.into_iter().chain(rest));
        self.unknowns
            .extend(params.iter().map(|&it| (it, it.constraint().substituted(params, &arguments))));
        function.signature().substituted(params, &arguments)
    }

    /// Typed arguments count first, then constraints, and last the default types of untyped
    /// arguments.
    fn solve(mut self, at: Expr<'t>, function: FunctionDecl<'t>) -> Checked<'t, Instance<'t>> {
        let name = function.name();
        let params = function.type_params();
        if function.has_faulty_signature() {
            return Ok(Instance::default());
        }
        let mismatch = |it: Mismatch<Ty<'t>>| match it.cause {
            Cause::Shapes => {
                error!(at, "`{name}` needs `{}`, and gets `{}`", it.expected, it.found)
            }
            _ => error!(at, "the type arguments of `{name}` grow without end"),
        };
        let mut equations = std::mem::take(&mut self.equations);
        equations.sort_by_key(|(expected, found)| self.rank(expected, found));
        let late = equations.partition_point(|(expected, found)| self.rank(expected, found) < LAST);
        let mut arguments =
            TypeArguments::new((0..self.unknowns.len()).map(unknown)).with_fallback(&loosely);
        for part in [0..late, late..equations.len()] {
            for (expected, found) in &equations[part.clone()] {
                arguments.relate(expected, found).map_err(mismatch)?;
            }
            self.apply_constraints(&mut arguments, &equations[..part.end]).map_err(mismatch)?;
        }
        self.untyped.sort_by_key(|&(_, kind)| std::cmp::Reverse(kind));
        for (param, kind) in &self.untyped {
            if matches!(param.form(), Ty::Unknown(_)) && arguments.solved(param).is_none() {
                arguments.unify(param, &kind.default().into()).map_err(mismatch)?;
            }
        }
        let solutions = params.iter().enumerate().map(|(index, param)| {
            let solution = arguments.solved(&unknown(index));
            solution
                .ok_or_else(|| error!(at, "cannot infer `{}` of `{name}`", param.name()).at_end())
        });
        let solutions = solutions.collect::<Checked<'t, Vec<_>>>()?;
        // An interface is inferred only from that very interface, and not from what implements it.
        for (expected, found) in &equations {
            if let Ty::Unknown(index) = *expected.form()
                && let Some(solution) = solutions.get(index).filter(|it| it.is_interface())
            {
                let agree = solution.is_identical_to(found)
                    || !found.form().is_named() && is_assignable(solution, found);
                ensure!(
                    agree,
                    at,
                    "`{name}` gets both `{solution}` and `{found}` for `{}`",
                    params[index].name()
                );
            }
        }
        Inference::verify(params, &solutions, |_| at)?;
        Ok(Instance {
            signature: function.signature().substituted(params, &solutions),
            arguments: solutions,
        })
    }

    /// Of a defined type and a literal that match, the defined type is inferred, so it comes first.
    fn rank(&self, expected: &Type<'t>, found: &Type<'t>) -> u8 {
        match (expected.form(), found.form()) {
            (_, Ty::Defined(..) | Ty::Basic(_)) => 0,
            (Ty::Unknown(index), _) if self.unknowns[*index].1.type_set().terms.is_some() => 2,
            (Ty::Unknown(_), Ty::Chan(Direction::Send | Direction::Receive, _)) => LAST,
            (Ty::Unknown(_), _) => LAST + 1,
            _ => 1,
        }
    }

    /// A type argument has its constraint's underlying type and methods, which may tell others.
    fn apply_constraints(
        &self,
        arguments: &mut TypeArguments<'_, Ty<'t>>,
        done: &[(Type<'t>, Type<'t>)],
    ) -> Result<(), Mismatch<Ty<'t>>> {
        let unknowns = Vec::from_iter((0..self.unknowns.len()).map(unknown));
        for _ in &unknowns {
            let are_solved =
                Vec::from_iter(unknowns.iter().map(|it| arguments.solved(it).is_some()));
            if !are_solved.contains(&false) {
                break;
            }
            for ((unknown, is_solved), (_, constraint)) in
                unknowns.iter().zip(are_solved).zip(&self.unknowns)
            {
                let set = constraint.type_set();
                let is_known = is_solved || done.iter().any(|(expected, _)| expected == unknown);
                match (set.terms.as_deref(), set.core()) {
                    (Some([only]), _) if !only.has_tilde => arguments.relate(&only.ty, unknown)?,
                    (_, Some(core)) if is_known => {
                        arguments.relate(&core.into_owned().into(), unknown)?
                    }
                    _ => {}
                }
                if is_known && !set.methods.is_empty() {
                    arguments.relate(constraint, unknown)?;
                }
            }
        }
        Ok(())
    }
}

fn unknown<'t>(index: usize) -> Type<'t> {
    Ty::Unknown(index).into()
}

/// How types of different forms unify. It only finds type arguments: whether the arguments of the
/// call can be assigned is checked afterwards.
fn loosely<'t>(expected: &Ty<'t>, found: &Ty<'t>) -> Option<Vec<(Type<'t>, Type<'t>)>> {
    let is_known = |ty: &Ty<'t>| {
        let mut is_known = true;
        ty.clone().parts(&mut |part| is_known &= part.shape().is_some());
        is_known
    };
    let pair = |expected: &Ty<'t>, found: &Ty<'t>| {
        Some(vec![(expected.clone().into(), found.clone().into())])
    };
    match (expected, found) {
        _ if is_known(expected) && is_known(found) => Some(Vec::new()),
        (Ty::Alias(.., target), _) => Some(vec![(target.clone(), found.clone().into())]),
        (_, Ty::Alias(.., target)) => Some(vec![(expected.clone().into(), target.clone())]),
        (Ty::Chan(_, x), Ty::Chan(_, y)) => Some(vec![(x.clone(), y.clone())]),
        _ if matches!(*expected.under(), Ty::Interface(..)) => {
            let found = Type::from(found.clone());
            let set = expected.type_set();
            set.methods
                .iter()
                .map(|(it, ty)| Some((ty.clone(), found.method(it.identifier())?.ty)))
                .collect()
        }
        (_, Ty::Parameter(param)) => pair(expected, &*param.type_set().core()?),
        (Ty::Defined(..), _) if !found.is_named() => pair(&expected.under(), found),
        (_, Ty::Defined(..)) if !expected.is_named() => pair(expected, &found.under()),
        _ => expected.paired_with(found, Tags::Count),
    }
}

impl<'t> Ty<'t> {
    /// The type that a function wants of the argument at this position.
    pub fn parameter(&self, index: usize, spreads: bool) -> Option<&Type<'t>> {
        let Ty::Func(func, params, _) = self else { return None };
        match params.last()?.form() {
            Ty::Slice(element) if func.is_variadic() && !spreads && index + 1 >= params.len() => {
                Some(element)
            }
            _ => params.get(index),
        }
    }
}
