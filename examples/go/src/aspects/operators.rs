//! Operators, and constant expressions.

use crate::prelude::*;

/// The largest constant shift. It allows the smallest `float64` to be written.
const LONGEST_SHIFT: u64 = 1074;

/// The operands have identical types. If just one is untyped, it takes the other's type.
pub fn common_type<'t>(x: Value<'t>, y: Value<'t>) -> Checked<'t, &'t Type<'t>> {
    let mismatch = || error!(x.at, "the types `{}` and `{}` do not match", x.ty, y.ty);
    match (x.ty.untyped_kind(), y.ty.untyped_kind()) {
        (Some(left), Some(right)) => {
            Ok(if left.joined(right).ok_or_else(mismatch)? == left { x.ty } else { y.ty })
        }
        (Some(_), None) => x.assign_to(y.ty).map(|()| y.ty),
        (None, Some(_)) => y.assign_to(x.ty).map(|()| x.ty),
        (None, None) if x.ty.is_identical_to(y.ty) => Ok(x.ty),
        (None, None) => Err(mismatch().at_end()),
    }
}

fn folded<'t>(x: Value<'t>, op: Operator, y: Value<'t>, ty: &Type<'t>) -> Option<Constant> {
    x.constant.and(y.constant)?;
    x.constant_as(ty)?.apply(op, &y.constant_as(ty)?, ty.constant_kind()?)
}

/// `x op y`
pub fn binary<'t>(x: Value<'t>, op: Operator, y: Value<'t>) -> Checked<'t, Operand<'t>> {
    match op {
        _ if x.ty.is_invalid() || y.ty.is_invalid() => Ok(Operand::Invalid),
        _ if op.is_comparison() => comparison(x, op, y),
        _ if op.is_shift() => shift(x, op, y),
        _ => arithmetic(x, op, y),
    }
}

/// Each operator is for some classes of types. A constant divisor of an integer or a constant is
/// not zero.
fn arithmetic<'t>(x: Value<'t>, op: Operator, y: Value<'t>) -> Checked<'t, Operand<'t>> {
    let ty = common_type(x, y)?;
    let class = match op {
        Operator::Add => Class::NUMERIC | Class::STRING,
        Operator::Subtract | Operator::Multiply | Operator::Divide => Class::NUMERIC,
        Operator::LogicalAnd | Operator::LogicalOr => Class::BOOLEAN,
        _ => Class::INTEGER,
    };
    ensure!(ty.is(class), x.at, "`{op}` is not defined on `{ty}`");
    if matches!(op, Operator::Divide | Operator::Remainder)
        && (x.constant.is_some() || ty.is(Class::INTEGER))
    {
        ensure!(
            y.constant_as(ty).as_ref().or(y.constant) != Some(&0.into()),
            y.at,
            "this divides by zero"
        );
    }
    Operand::computed(x.at, ty.clone(), folded(x, op, y, ty))
}

/// The count is an integer and not negative. So is the left operand, unless it is an untyped
/// constant that an integer can represent.
fn shift<'t>(x: Value<'t>, op: Operator, y: Value<'t>) -> Checked<'t, Operand<'t>> {
    let is_whole =
        x.ty.untyped_kind().is_some() && x.constant.and_then(Constant::to_integer).is_some();
    ensure!(is_whole || x.ty.is(Class::INTEGER), x.at, "{x} cannot be shifted");
    let is_count = if y.ty.untyped_kind().is_some() {
        y.fits(y.at.root().basic(Basic::Uint))
    } else {
        y.ty.is(Class::INTEGER)
    };
    ensure!(
        is_count && y.constant.is_none_or(|it| it.to_u64().is_some()),
        y.at,
        "{y} cannot be the count of a shift"
    );
    let (Some(value), Some(count)) = (x.constant, y.constant) else {
        return Ok(Operand::plain(x.ty.clone()));
    };
    ensure!(
        count.to_u64() <= Some(LONGEST_SHIFT),
        y.at,
        "a constant can be shifted by at most {LONGEST_SHIFT}"
    );
    let ty = if x.ty.is(Class::INTEGER) { x.ty.clone() } else { Basic::UntypedInt.into() };
    Operand::computed(x.at, ty, value.apply(op, count, Basic::UntypedInt))
}

/// One operand is assignable to the type of the other. For `==` both are comparable, or one is
/// `nil`.
pub fn comparison<'t>(x: Value<'t>, op: Operator, y: Value<'t>) -> Checked<'t, Operand<'t>> {
    let are_typed = x.ty.untyped_kind().or(y.ty.untyped_kind()).is_none();
    let ty = if are_typed && (x.is_assignable_to(y.ty) || y.is_assignable_to(x.ty)) {
        x.ty
    } else {
        common_type(x, y)?
    };
    let is_equality = matches!(op, Operator::Equal | Operator::Unequal);
    for side in [x, y] {
        let own = if side.ty.untyped_kind().is_some() { ty } else { side.ty };
        let is_defined = if is_equality {
            x.is_nil() != y.is_nil() || own.is_comparable()
        } else {
            own.is(Class::ORDERED)
        };
        ensure!(is_defined, side.at, "`{op}` is not defined on `{own}`");
        if let Some(kind) = ty.untyped_kind().filter(|_| x.constant.and(y.constant).is_none()) {
            side.assign_to(&kind.default().into())?;
        }
    }
    Operand::computed(x.at, x.at.root().basic(Basic::UntypedBool).clone(), folded(x, op, y, ty))
}

/// The element of a channel that allows this direction.
pub fn channel_element<'t>(channel: Value<'t>, direction: Direction) -> Option<Type<'t>> {
    channel.ty.common(|under| match under {
        Ty::Chan(allowed, element) if [Direction::Both, direction].contains(allowed) => {
            Some(element.clone())
        }
        _ => None,
    })
}

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod operator_rules {
    use super::super::interfaces::interface_rules::{approximation, check_union};
    use super::{binary, channel_element};
    use crate::prelude::*;

    const MOST_TERMS: usize = 100;

    impl Expr {
        #[syn(uncached)]
        fn is_receive(self) -> bool {
            matches!(self.unparenthesized(), Expr::Unary(it) if it.op() == Operator::Arrow)
        }
    }

    #[rules(operand, fused)]
    impl Expr {
        fn binary_operation(
            self: Expr::Binary,
            left: Expr,
            op: Operator,
            right: Expr,
        ) -> Operand<'_> {
            if self.is_in_constraint() {
                let terms = [left.terms(), right.terms()].concat();
                if premise!(
                    terms.len() <= MOST_TERMS,
                    error!(right, "a union may have at most {MOST_TERMS} terms")
                ) {
                    premise!(check_union(self));
                    Operand::of_type(Ty::Union(left.denoted().map(|_| terms)?))
                }
            } else {
                premise!(binary(left.value()?, op, right.value()?))
            }
        }

        fn unary_operation(self: Expr::Unary, op: Operator, inner: Expr) -> Operand<'_> {
            match op {
                Operator::Tilde => {
                    if premise!(
                        self.is_in_constraint(),
                        error!(self, "`~` can only stand in a constraint")
                    ) {
                        premise!(approximation(inner, inner.denoted()?))
                    }
                }
                // The operand is addressable, or a composite literal.
                Operator::And => {
                    let x = inner.value()?;
                    let is_literal = matches!(inner.unparenthesized(), Expr::Composite(_));
                    premise!(
                        x.mode == Mode::Variable || is_literal,
                        error!(inner, "{x} has no address")
                    );
                    Operand::plain(Ty::Pointer(x.ty.clone()))
                }
                Operator::Arrow => {
                    let x = inner.value()?;
                    let Some(element) = premise!(
                        channel_element(x, Direction::Receive),
                        error!(inner, "cannot receive from {x}")
                    );
                    Operand::new(element, Mode::CommaOk)
                }
                _ => {
                    let x = inner.value()?;
                    let class = match op {
                        Operator::Not => Class::BOOLEAN,
                        Operator::Xor => Class::INTEGER,
                        _ => Class::NUMERIC,
                    };
                    if premise!(
                        x.ty.is(class),
                        error!(inner, "`{op}` is not defined on `{}`", x.ty)
                    ) {
                        let value =
                            x.constant.and_then(|it| it.apply_unary(op, x.ty.constant_kind()?));
                        premise!(Operand::computed(self.into(), x.ty.clone(), value))
                    }
                }
            }
        }

        fn pointer_type_or_indirection(self: Expr::Star, inner: Expr) -> Operand<'_> {
            if let Some(base) = inner.denoted() {
                Operand::of_type(Ty::Pointer(base.clone()))
            } else {
                let x = inner.value()?;
                let base =
                    x.ty.common(
                        |it| if let Ty::Pointer(base) = it { Some(base.clone()) } else { None },
                    );
                let Some(base) = premise!(base, error!(self, "{x} is no pointer"));
                Operand::new(base, Mode::Variable)
            }
        }
    }
}
