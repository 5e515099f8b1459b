//! Index expressions, instantiations, slice expressions and type assertions.

use crate::prelude::*;

impl<'t> Value<'t> {
    /// Its value, if it is a constant that can be a length or an index.
    pub fn as_size(self) -> Option<u64> {
        let is_integer = self.ty.untyped_kind().is_some() || self.ty.is(Class::INTEGER);
        self.constant.filter(|_| is_integer)?.represented_as(Basic::Int)?.to_u64()
    }

    /// An index is an integer, or untyped and an `int`. A constant one is not negative, and below
    /// `limit`.
    pub fn check_index(self, limit: Option<u64>) -> Checked<'t> {
        match self.constant {
            Some(_) => {
                let index = self.as_size();
                ensure!(index.is_some(), self.at, "{self} cannot be an index or a size");
                ensure!(limit.is_none() || index < limit, self.at, "{self} is out of range");
            }
            None => self.check_integer()?,
        }
        Ok(())
    }

    pub fn check_integer(self) -> Checked<'t> {
        let is_integer = if self.ty.untyped_kind().is_some() {
            self.fits(&Basic::Int.into())
        } else {
            self.ty.is(Class::INTEGER)
                && self.constant.is_none_or(|it| it.represented_as(Basic::Int).is_some())
        };
        ensure!(is_integer, self.at, "{self} is no integer");
        Ok(())
    }

    /// The length of a constant string, or the least of the arrays that it may be.
    fn known_length(self) -> Option<u64> {
        if let Some(Constant::String(text)) = self.constant {
            return Some(text.length() as u64);
        }
        let mut lengths = Vec::new();
        self.ty.all(|under| {
            lengths.extend(under.array().map(|(length, _)| length));
            true
        });
        lengths.into_iter().min()
    }

    /// Only what an interface can hold can be asserted.
    pub fn check_assertion(self, ty: Expr<'t>) -> Checked<'t> {
        let Some(asserted) = ty
            .denoted()
            .filter(|it| !it.is_interface() && !it.is_parameter() && self.ty.is_interface())
        else {
            return Ok(());
        };
        asserted
            .implements(self.ty)
            .map_err(|reason| error!(ty, "`{}` cannot hold `{asserted}`: {reason}", self.ty))
    }
}

/// The element that an index gives of a value of this underlying type.
fn element<'t>(under: &Ty<'t>) -> Option<Type<'t>> {
    match under {
        Ty::Slice(element) => Some(element.clone()),
        _ if under.is(Class::STRING) => Some(Basic::Byte.into()),
        _ => under.array().map(|(_, element)| element),
    }
}

/// The type that a slice expression gives.
fn sliced<'t>(x: Value<'t>) -> Checked<'t, Type<'t>> {
    let core = x.ty.core();
    if let Some((_, element)) = core.array() {
        ensure!(
            x.mode == Mode::Variable || matches!(*core, Ty::Pointer(_)),
            x.at,
            "{x} has no address, and cannot be sliced"
        );
        return Ok(Ty::Slice(element).into());
    }
    let is_text = x.ty.all(Ty::is_text);
    ensure!(is_text || matches!(*core, Ty::Slice(_)), x.at, "{x} cannot be sliced");
    x.default_type()
}

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod index_rules {
    use super::{element, sliced};
    use crate::prelude::*;

    impl Expr::Index {
        #[syn(uncached)]
        fn type_arguments(self) -> Option<Vec<Type<'_>>> {
            self.indices().iter().map(|index| index.denoted().cloned()).collect()
        }

        /// The key and the element of what it indexes, if that is a map.
        #[syn(uncached)]
        fn map_parts(self) -> Option<(Type<'_>, Type<'_>)> {
            let ty = self.base().value()?.ty;
            let key =
                ty.common(|it| if let Ty::Map(key, _) = it { Some(key.clone()) } else { None })?;
            Some((
                key,
                ty.common(
                    |it| if let Ty::Map(_, element) = it { Some(element.clone()) } else { None },
                )?,
            ))
        }
    }

    #[rules(operand)]
    impl Expr {
        fn index_expression(self: Expr::Index, base: Expr, indices: _) -> Operand<'_> {
            match type_of!(base) {
                Operand::GenericType(decl) => {
                    let params = decl.type_params();
                    let arguments =
                        Some(self.type_arguments()?).filter(|it| it.len() == params.len());
                    let Some(arguments) = premise!(
                        arguments,
                        error!(self, "`{}` takes {}", decl.name(), counted(params.len(), "type"))
                    );
                    premise!(Inference::verify(params, &arguments, |at| indices
                        .get(at)
                        .unwrap_or(base)));
                    Operand::of_type(decl.instance(arguments))
                }
                // The type arguments that are left out come from the constraints, or else from its
                // use.
                Operand::GenericFunction(function, earlier) => {
                    let count = function.type_params().len();
                    let given = Some(self.type_arguments()?)
                        .filter(|it| it.len() <= count && earlier.is_none());
                    let Some(given) = premise!(
                        given,
                        error!(self, "`{}` takes {}", function.name(), counted(count, "type"))
                    );
                    let instance = Inference::from_given(self, *function);
                    if instance.is_ok() || given.len() == count {
                        let instance = premise!(instance);
                        Operand::plain(instance.signature)
                    } else {
                        Operand::GenericFunction(*function, Some(self))
                    }
                }
                _ => {
                    let x = base.value()?;
                    premise!(indices.len() == 1, error!(self, "only one index can stand here"));
                    if let Some((key, element)) = self.map_parts() {
                        premise!(indices.first()?.value()?.assign_to(&key));
                        Operand::new(element, Mode::MapElement)
                    } else {
                        let Some(element) =
                            premise!(x.ty.common(element), error!(self, "{x} cannot be indexed"));
                        premise!(indices.first()?.value()?.check_index(x.known_length()));
                        let is_addressable = x.ty.all(|it| {
                            !it.is(Class::STRING)
                                && (x.mode == Mode::Variable || !matches!(it, Ty::Array(..)))
                        });
                        Operand::new(
                            element,
                            if is_addressable { Mode::Variable } else { Mode::Plain },
                        )
                    }
                }
            }
        }

        /// Constant indices are in range and in order. A string has no capacity.
        fn slice_expression(self: Expr::Slice, base: Expr, low: _, high: _, max: _) -> Operand<'_> {
            let x = base.value()?;
            let ty = premise!(sliced(x));
            premise!(
                max.is_none() || ty.all(|it| !it.is(Class::STRING)),
                error!(self, "a string cannot be sliced with three indices")
            );
            let indices = [low, high, max].into_iter().flatten().filter_map(|index| index.value());
            for index in indices {
                premise!(
                    index.check_index(x.known_length().map(|length| length.saturating_add(1)))
                );
            }
            premise!(
                indices.filter_map(Value::as_size).is_sorted(),
                error!(self, "these indices are out of order")
            );
            Operand::plain(ty)
        }

        fn type_assertion(self: Expr::Assertion, base: Expr, ty: Expr) -> Operand<'_> {
            let x = base.value()?;
            premise!(x.ty.is_interface() || x.ty.is_invalid(), error!(base, "{x} is no interface"));
            premise!(x.check_assertion(ty));
            Operand::new(ty.denoted()?.clone(), Mode::CommaOk)
        }
    }
}
