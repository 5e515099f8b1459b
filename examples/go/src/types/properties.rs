//! Properties of types: underlying types, classes, and what can be compared.

use std::borrow::Cow;

use rag_core::types::Shape;
use rustc_hash::FxHashSet;

use crate::prelude::*;

impl<'t> Ty<'t> {
    /// The underlying type. A type parameter stays as it is.
    #[inline]
    pub fn under(&self) -> Cow<'_, Ty<'t>> {
        match self {
            Ty::Alias(..) | Ty::Defined(..) => self.under_name(),
            _ => Cow::Borrowed(self),
        }
    }

    fn under_name(&self) -> Cow<'_, Ty<'t>> {
        match self {
            Ty::Defined(decl, arguments) if arguments.is_empty() => {
                Cow::Borrowed(decl.underlying().form())
            }
            Ty::Defined(decl, arguments) => {
                let mut under = decl.underlying().form().clone();
                under.parts(&mut |part| *part = part.substituted(decl.type_params(), arguments));
                Cow::Owned(under)
            }
            Ty::Alias(.., target) => target.under(),
            _ => Cow::Borrowed(self),
        }
    }

    pub fn is(&self, class: Class) -> bool {
        matches!(self, Ty::Basic(basic) if basic.is(class))
    }

    pub fn is_basic(&self, basic: Basic) -> bool {
        matches!(self, Ty::Basic(it) if it.unaliased() == basic.unaliased())
    }

    pub fn is_slice_of(&self, basic: Basic) -> bool {
        matches!(self, Ty::Slice(element) if element.under().is_basic(basic))
    }

    /// Whether it is a string or a `[]byte`.
    pub fn is_text(&self) -> bool {
        self.is(Class::STRING) || matches!(self, Ty::Slice(it) if it.form().is_basic(Basic::Byte))
    }

    /// Predeclared types, defined types and type parameters are named.
    pub fn is_named(&self) -> bool {
        matches!(self, Ty::Basic(_) | Ty::Defined(..) | Ty::Parameter(_))
    }

    /// The length and the element of an array, or of the array that this points to.
    pub fn array(&self) -> Option<(u64, Type<'t>)> {
        let base = if let Ty::Pointer(base) = self { base.under() } else { Cow::Borrowed(self) };
        let Ty::Array(length, element) = &*base else { return None };
        Some((*length, element.clone()))
    }
}

#[easy_ext::ext(Properties)]
pub impl<'t> Type<'t> {
    /// Its outermost form, behind all aliases.
    fn form(&self) -> &Ty<'t> {
        let mut ty = self;
        while let Some(Ty::Alias(.., target)) = ty.shape() {
            ty = target;
        }
        ty.shape().unwrap_or(&Ty::Invalid)
    }

    fn under(&self) -> Cow<'_, Ty<'t>> {
        self.form().under()
    }

    /// Its core as a type of its own, which is shared where it exists already.
    fn core_type(&self) -> Type<'t> {
        match self.shape() {
            Some(Ty::Defined(decl, arguments)) if arguments.is_empty() => decl.underlying().clone(),
            Some(Ty::Alias(..) | Ty::Defined(..) | Ty::Parameter(_)) => {
                self.core().into_owned().into()
            }
            _ => self.clone(),
        }
    }

    /// The underlying type that it has in common with all types of its type set. A type parameter
    /// without one stays as it is.
    fn core(&self) -> Cow<'_, Ty<'t>> {
        match self.form() {
            Ty::Parameter(param) if param.type_set().has_error => Cow::Owned(Ty::Invalid),
            Ty::Parameter(param) => param.type_set().core().unwrap_or(Cow::Borrowed(self.form())),
            form => form.under(),
        }
    }

    /// Whether `holds` is true of its underlying type, or of each in the type set of a type
    /// parameter. Everything is true of an invalid type.
    fn all(&self, mut holds: impl FnMut(&Ty<'t>) -> bool) -> bool {
        self.all_types(|ty| {
            let under = ty.under();
            matches!(*under, Ty::Invalid) || holds(&under)
        })
    }

    /// Whether `holds` is true of it, or of each specific type of a type parameter.
    fn all_types(&self, mut holds: impl FnMut(&Type<'t>) -> bool) -> bool {
        let Ty::Parameter(param) = self.form() else { return holds(self) };
        let terms = param.type_set().terms.as_deref().unwrap_or_default();
        param.type_set().has_error || !terms.is_empty() && terms.iter().all(|term| holds(&term.ty))
    }

    /// What `part` gives for its underlying type, if that is the same throughout its type set.
    fn common(&self, mut part: impl FnMut(&Ty<'t>) -> Option<Type<'t>>) -> Option<Type<'t>> {
        let mut first: Option<Type<'t>> = None;
        let agree = self.all(|under| {
            part(under).is_some_and(|it| first.get_or_insert(it.clone()).is_identical_to(&it))
        });
        agree.then(|| first.unwrap_or(Type::bottom()))
    }

    fn is(&self, class: Class) -> bool {
        self.all(|under| under.is(class))
    }

    fn is_parameter(&self) -> bool {
        matches!(self.form(), Ty::Parameter(_))
    }

    fn is_interface(&self) -> bool {
        matches!(*self.under(), Ty::Interface(..))
    }

    fn is_invalid(&self) -> bool {
        matches!(*self.under(), Ty::Invalid)
    }

    /// Its underlying type, if constants can have it.
    fn constant_kind(&self) -> Option<Basic> {
        let Ty::Basic(basic) = *self.under() else { return None };
        basic.is(Class::CONSTANT).then_some(basic)
    }

    fn untyped_kind(&self) -> Option<Basic> {
        let &Ty::Basic(basic) = self.shape()? else { return None };
        basic.is_untyped().then_some(basic)
    }

    fn has_nil(&self) -> bool {
        self.all(|under| match under {
            Ty::Basic(basic) => *basic == Basic::UnsafePointer,
            _ => !matches!(under, Ty::Array(..) | Ty::Struct(..)),
        })
    }

    /// Its form, unless that takes type arguments, or an alias on the way to it does.
    fn uninstantiated(&self) -> Option<&Ty<'t>> {
        match self.shape()? {
            Ty::Alias(_, arguments, _) | Ty::Defined(_, arguments) if !arguments.is_empty() => None,
            Ty::Alias(.., target) => deep(|| target.uninstantiated()),
            form => Some(form),
        }
    }

    /// A method's signature, with a first parameter for its receiver.
    fn with_receiver(&self, receiver: &Type<'t>) -> Type<'t> {
        let Ty::Func(func, params, results) = self.form() else { return Type::bottom() };
        Ty::Func(*func, [receiver].into_iter().chain(params).cloned().collect(), results.clone())
            .into()
    }

    /// With type arguments in the place of type parameters.
    fn substituted(&self, params: &[TypeParam<'t>], arguments: &[Type<'t>]) -> Type<'t> {
        if params.is_empty() {
            return self.clone();
        }
        self.replace(|shape| {
            let Ty::Parameter(param) = shape else { return None };
            Some(
                arguments
                    .get(params.iter().position(|it| it == param)?)
                    .cloned()
                    .unwrap_or(Type::bottom()),
            )
        })
    }

    fn is_comparable(&self) -> bool {
        is_comparable(self, false, |param| Some(param.type_set()))
    }
}

/// Slices, maps and functions cannot be compared, nor can what holds one. To be comparable
/// `strictly`, as the types of a type parameter must be, a type holds no interface either. A
/// parameter for which there is no `type_set` passes.
pub(super) fn is_comparable<'t>(
    ty: &Type<'t>,
    strictly: bool,
    type_set: fn(TypeParam<'t>) -> Option<&'t TypeSet<'t>>,
) -> bool {
    let mut seen = FxHashSet::default();
    let mut waiting = Vec::new();
    let mut next = Some((Cow::Borrowed(ty), strictly));
    while let Some((ty, strictly)) = next {
        let mut add = |part: &Type<'t>, strictly| {
            waiting.extend(
                seen.insert((part.clone(), strictly)).then(|| (Cow::Owned(part.clone()), strictly)),
            )
        };
        match &*ty.under() {
            Ty::Slice(_) | Ty::Map(..) | Ty::Func(..) | Ty::Basic(Basic::UntypedNil) => {
                return false;
            }
            Ty::Interface(..) if strictly => return false,
            Ty::Array(_, element) => add(element, strictly),
            Ty::Struct(_, fields) => fields.iter().for_each(|field| add(field, strictly)),
            Ty::Parameter(param) => {
                match type_set(*param).filter(|it| !it.needs_comparable && !it.has_error) {
                    Some(TypeSet { terms: Some(terms), .. }) if !terms.is_empty() => {
                        terms.iter().for_each(|term| add(&term.ty, true))
                    }
                    Some(_) => return false,
                    None => {}
                }
            }
            _ => {}
        }
        next = waiting.pop();
    }
    true
}
