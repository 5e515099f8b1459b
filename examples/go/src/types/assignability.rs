//! Representability, assignability and conversions.

use crate::prelude::*;

impl<'t> Value<'t> {
    /// Whether an untyped value can take a type.
    pub fn fits(self, target: &Type<'t>) -> bool {
        match self.ty.untyped_kind() {
            Some(Basic::UntypedNil) => target.has_nil(),
            Some(kind) if target.is_interface() => {
                self.fits_basic(kind.default()) && target.type_set().methods.is_empty()
            }
            _ => target.all(|under| matches!(*under, Ty::Basic(basic) if self.fits_basic(basic))),
        }
    }

    /// The constant on the left of a shift takes the type that the whole expression takes.
    fn fits_basic(self, basic: Basic) -> bool {
        let fits = |inner: Expr<'t>| inner.value().is_none_or(|it| deep(|| it.fits_basic(basic)));
        match (self.constant, self.at) {
            (Some(constant), _) => constant.represented_as(basic).is_some(),
            _ if self.ty.is(Class::BOOLEAN) => basic.is(Class::BOOLEAN),
            (_, Expr::Paren(it)) => fits(it.inner()),
            (_, Expr::Unary(it)) => fits(it.inner()),
            (_, Expr::Binary(it)) if it.op().is_shift() => {
                basic.is(Class::INTEGER) && fits(it.left())
            }
            (_, Expr::Binary(it)) => fits(it.left()) && fits(it.right()),
            _ => basic.is(Class::NUMERIC),
        }
    }

    /// Its constant, as a value of this type.
    pub fn constant_as(self, ty: &Type<'t>) -> Option<Constant> {
        self.constant?.represented_as(ty.constant_kind()?)
    }

    /// The type of a variable that it initialises.
    pub fn default_type(self) -> Checked<'t, Type<'t>> {
        ensure!(self.mode != Mode::Generic, self.at, "{self} needs its type arguments here");
        let Some(kind) = self.ty.untyped_kind() else { return Ok(self.ty.clone()) };
        ensure!(!self.is_nil(), self.at, "`nil` needs a type here");
        let default = self.at.root().basic(kind.default());
        self.assign_to(default).map(|()| default.clone())
    }

    pub fn is_assignable_to(self, target: &Type<'t>) -> bool {
        match self.ty.untyped_kind() {
            Some(_) => self.fits(target),
            None => is_assignable(self.ty, target),
        }
    }

    pub fn assign_to(self, target: &Type<'t>) -> Checked<'t> {
        if self.mode == Mode::Generic && !target.is_invalid() {
            let instance = Inference::for_assignment(self, target)?;
            ensure!(
                is_assignable(&instance, target),
                self.at,
                "cannot use a function of type `{instance}` as `{target}`"
            );
        } else if !self.is_assignable_to(target) {
            let reason = self.ty.implements(target).err().filter(|_| target.is_interface());
            let reason = reason.map_or(String::new(), |reason| format!(": {reason}"));
            return Err(error!(self.at, "cannot use {self} as `{target}`{reason}"));
        }
        Ok(())
    }

    /// The conversion `target(self)`. A constant stays one if the type can have constants.
    pub fn convert_to(self, target: &Type<'t>) -> Checked<'t, Operand<'t>> {
        let as_constant = |kind: Basic| match self.constant? {
            constant if self.ty.is(Class::INTEGER) && kind.is(Class::STRING) => {
                Some(constant.to_character())
            }
            constant => constant.represented_as(kind),
        };
        if let Some(constant) = target.constant_kind().and_then(as_constant) {
            return Ok(Operand::Constant(target.clone(), constant));
        }
        let untyped = self.ty.untyped_kind();
        let can_convert = self.is_assignable_to(target)
            || !self.is_nil()
                && target.all_types(|to| match (to.constant_kind(), untyped) {
                    (Some(kind), _) if self.constant.is_some() => as_constant(kind).is_some(),
                    (Some(_), Some(_)) => self.fits(to),
                    (_, Some(kind)) => {
                        self.fits(&kind.default().into())
                            && is_convertible(&kind.default().into(), to)
                    }
                    _ => self.ty.all_types(|from| is_convertible(from, to)),
                });
        ensure!(can_convert, self.at, "cannot convert {self} to `{target}`");
        Ok(Operand::plain(target.clone()))
    }
}

/// Whether a typed value can be assigned to a variable.
pub fn is_assignable<'t>(from: &Type<'t>, to: &Type<'t>) -> bool {
    if from.is_identical_to(to) {
        return true;
    }
    let one_is_literal = !from.form().is_named() || !to.form().is_named();
    match (&*from.under(), &*to.under()) {
        (Ty::Invalid, _) | (_, Ty::Invalid) => true,
        (_, Ty::Interface(..)) if from.implements(to).is_ok() => true,
        (Ty::Parameter(_), _) => one_is_literal && from.all_types(|from| is_assignable(from, to)),
        (_, Ty::Parameter(_)) => one_is_literal && to.all_types(|to| is_assignable(from, to)),
        (Ty::Chan(Direction::Both, x), Ty::Chan(_, y)) => one_is_literal && x.is_identical_to(y),
        (x, y) => one_is_literal && x.is_identical_to(y, Tags::Count),
    }
}

/// Neither type is a type parameter.
fn is_convertible<'t>(from: &Type<'t>, to: &Type<'t>) -> bool {
    let is_text = |ty: &Ty<'t>| ty.is_slice_of(Basic::Byte) || ty.is_slice_of(Basic::Rune);
    let is_address = |ty: &Ty<'t>| matches!(ty, Ty::Pointer(_) | Ty::Basic(Basic::Uintptr));
    let point_alike = || match (from.form(), to.form()) {
        (Ty::Pointer(x), Ty::Pointer(y)) => x.under().is_identical_to(&y.under(), Tags::Ignore),
        _ => false,
    };
    let x = &*from.under();
    let y = &*to.under();
    is_assignable(from, to)
        || x.is_identical_to(y, Tags::Ignore)
        || point_alike()
        || x.is(Class::REAL) && y.is(Class::REAL)
        || x.is(Class::COMPLEX) && y.is(Class::COMPLEX)
        || (x.is(Class::INTEGER) || is_text(x)) && y.is(Class::STRING)
        || x.is(Class::STRING) && is_text(y)
        || is_address(x) && y.is_basic(Basic::UnsafePointer)
        || x.is_basic(Basic::UnsafePointer) && is_address(y)
        || matches!((x, y.array()), (Ty::Slice(x), Some((_, y))) if x.is_identical_to(&y))
}
