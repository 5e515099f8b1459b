//! What an expression denotes.

use rag_core::List;

use crate::prelude::*;

#[derive(Clone, Debug, PartialEq, rag_core::Value)]
pub enum Operand<'t> {
    /// Its error has been reported.
    Invalid,
    Package,
    Builtin(Builtin),
    Type(Type<'t>),
    GenericType(variant::Decl::Type<'t>),
    /// With the expression that gives it some type arguments, if there is one.
    GenericFunction(variant::Decl::Function<'t>, Option<variant::Expr::Index<'t>>),
    Constant(Type<'t>, Constant),
    Value(Type<'t>, Mode),
    /// Of a call that has none, or several.
    Results(Box<[Type<'t>]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, rag_core::Value)]
pub enum Mode {
    Plain,
    /// It is addressable.
    Variable,
    /// It can be assigned to, and can tell whether it was there.
    MapElement,
    /// A receive or a type assertion, which can tell whether it has succeeded.
    CommaOk,
    /// A function that gets its type arguments from its use.
    Generic,
}

impl<'t> Operand<'t> {
    pub fn is_bottom(&self) -> bool {
        matches!(self, Operand::Invalid)
    }

    pub fn of_type(ty: impl Into<Type<'t>>) -> Operand<'t> {
        let ty = ty.into();
        if ty.is_bottom() { Operand::Invalid } else { Operand::Type(ty) }
    }

    pub fn new(ty: impl Into<Type<'t>>, mode: Mode) -> Operand<'t> {
        let ty = ty.into();
        if ty.is_bottom() { Operand::Invalid } else { Operand::Value(ty, mode) }
    }

    pub fn plain(ty: impl Into<Type<'t>>) -> Operand<'t> {
        Operand::new(ty, Mode::Plain)
    }

    /// The result of an operation, which is constant if its value is known. Its type must be able
    /// to represent that.
    pub fn computed(
        at: Expr<'t>,
        ty: Type<'t>,
        value: Option<Constant>,
    ) -> Checked<'t, Operand<'t>> {
        let (Some(value), Some(kind)) = (value, ty.constant_kind()) else {
            return Ok(Operand::plain(ty));
        };
        match value.represented_as(kind) {
            Some(value) => Ok(Operand::Constant(ty, value)),
            None => Err(error!(at, "`{ty}` cannot represent the constant {value}")),
        }
    }

    /// The type of a value, or the type that it is.
    pub fn ty(&self) -> Option<&Type<'t>> {
        match self {
            Operand::Type(ty) | Operand::Constant(ty, _) | Operand::Value(ty, _) => Some(ty),
            Operand::GenericFunction(function, _) => Some(function.signature()),
            _ => None,
        }
    }
}

/// A single value, and where it comes from.
#[derive(Clone, Copy)]
pub struct Value<'t> {
    pub at: Expr<'t>,
    pub ty: &'t Type<'t>,
    pub constant: Option<&'t Constant>,
    pub mode: Mode,
}

impl<'t> Value<'t> {
    pub fn new(at: Expr<'t>, ty: &'t Type<'t>) -> Value<'t> {
        Value { at, ty, constant: None, mode: Mode::Plain }
    }

    pub fn is_nil(self) -> bool {
        self.ty.untyped_kind() == Some(Basic::UntypedNil)
    }
}

/// The values that a list of expressions gives.
#[derive(Clone, Copy)]
pub enum Values<'t> {
    Each(List<'t, Expr<'t>>),
    Results(Expr<'t>, &'t [Type<'t>]),
    WithOk(Value<'t>),
}

impl<'t> Values<'t> {
    /// A call that stands alone gives all its results. `None` if their number is not known.
    pub fn of(exprs: List<'t, Expr<'t>>) -> Option<Values<'t>> {
        let Some(only) = exprs.first().filter(|_| exprs.len() == 1) else {
            return Some(Values::Each(exprs));
        };
        match only.operand() {
            Operand::Results(types) if !types.is_empty() => Some(Values::Results(only, types)),
            _ => only.source().map(|_| Values::Each(exprs)),
        }
    }

    /// For so many variables. If there are two, the second may learn whether an operation has
    /// succeeded.
    pub fn for_variables(exprs: List<'t, Expr<'t>>, variables: usize) -> Option<Values<'t>> {
        match ((variables, exprs.len()) == (2, 1)).then(|| exprs.first()?.value()).flatten() {
            Some(value) if matches!(value.mode, Mode::MapElement | Mode::CommaOk) => {
                Some(Values::WithOk(value))
            }
            _ => Values::of(exprs),
        }
    }

    pub fn len(self) -> usize {
        match self {
            Values::Each(exprs) => exprs.len(),
            Values::Results(_, types) => types.len(),
            Values::WithOk(_) => 2,
        }
    }

    /// `None` if it is missing or in error.
    pub fn get(self, index: usize) -> Option<Value<'t>> {
        match self {
            Values::Each(exprs) => exprs.get(index)?.source(),
            Values::Results(call, types) => {
                types.get(index).filter(|it| !it.is_bottom()).map(|ty| Value::new(call, ty))
            }
            Values::WithOk(value) if index == 0 => Some(value),
            Values::WithOk(Value { at, .. }) => {
                Some(Value::new(at, at.root().basic(Basic::UntypedBool)))
            }
        }
    }

    /// Those that are not in error, with their positions.
    pub fn iter(self) -> impl Iterator<Item = (usize, Value<'t>)> {
        (0..self.len()).filter_map(move |index| Some((index, self.get(index)?)))
    }
}
