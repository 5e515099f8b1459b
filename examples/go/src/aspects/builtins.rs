//! The built-in functions, and those of the package `unsafe`.

use super::Selections;
use super::operators::common_type;
use crate::prelude::*;

type Call<'t> = variant::Expr::Call<'t>;
type Outcome<'t> = Checked<'t, Operand<'t>>;

/// The result of a call whose arguments suit the function.
pub fn call<'t>(call: Call<'t>, builtin: Builtin) -> Outcome<'t> {
    let name = builtin.name();
    let takes_type = matches!(builtin, Builtin::Make | Builtin::New);
    let values = if takes_type { Some(Values::Each(call.args())) } else { Values::of(call.args()) };
    let Some(values) = values else { return Ok(Operand::Invalid) };
    ensure!(!call.spreads() || builtin == Builtin::Append, call, "`{name}` takes no `...`");
    ensure!(
        builtin.arity().contains(&values.len()),
        call,
        "`{name}` cannot take {}",
        counted(values.len(), "argument")
    );
    let args =
        Vec::from_iter(values.iter().map(|(_, value)| value).filter(|it| !it.ty.is_invalid()));
    let ty = call
        .args()
        .first()
        .and_then(|first| first.denoted())
        .filter(|it| builtin == Builtin::New || takes_type && !it.is_invalid());
    if args.len() + usize::from(ty.is_some()) < values.len() {
        return Ok(Operand::Invalid);
    }
    let unfit = |x: Value<'t>| error!(x.at, "`{name}` cannot take {x}");
    args.iter().find(|it| it.mode == Mode::Generic).map_or(Ok(()), |&x| Err(unfit(x)))?;
    let demand = |x: Value<'t>, holds: fn(&Ty<'t>) -> bool| {
        if x.ty.all(holds) { Ok(()) } else { Err(unfit(x)) }
    };
    let nothing = |()| Operand::Results(Box::default());
    let any = || {
        call.root().predeclared_types().first().map_or(Type::bottom(), |it| {
            it.binders()[0].meaning().ty().cloned().unwrap_or(Type::bottom())
        })
    };
    match (builtin, ty, &args[..]) {
        (Builtin::New, Some(ty), _) => Ok(Operand::plain(Ty::Pointer(ty.clone()))),
        (Builtin::Make, Some(ty), sizes) => make(call, ty, sizes),
        // Each further argument is an element, or with `...` one slice. Bytes also take a string.
        (Builtin::Append, _, &[slice, ref rest @ ..]) => {
            let element = element_of(slice).ok_or_else(|| unfit(slice))?;
            match *rest {
                [text]
                    if call.spreads()
                        && is_text(text)
                        && element.is_identical_to(&Basic::Byte.into()) => {}
                [more] if call.spreads() => more.assign_to(&Ty::Slice(element).into())?,
                _ if call.spreads() => {
                    return Err(error!(call, "with `...`, `append` takes two arguments"));
                }
                _ => rest.iter().try_for_each(|item| item.assign_to(&element))?,
            }
            Ok(Operand::plain(slice.ty.clone()))
        }
        // The elements have identical types. Bytes can also be copied from a string.
        (Builtin::Copy, _, &[to, from]) => {
            let wanted = element_of(to).ok_or_else(|| unfit(to))?;
            let found = element_of(from)
                .or_else(|| is_text(from).then(|| Basic::Byte.into()))
                .ok_or_else(|| unfit(from))?;
            ensure!(
                wanted.is_identical_to(&found),
                to.at,
                "cannot copy elements of type `{found}` to `{}`",
                to.ty
            );
            Ok(Operand::plain(Basic::Int))
        }
        (Builtin::Clear, _, &[x]) => {
            demand(x, |it| matches!(it, Ty::Map(..) | Ty::Slice(_))).map(nothing)
        }
        (Builtin::Close, _, &[x]) => {
            demand(x, |it| matches!(it, Ty::Chan(Direction::Both | Direction::Send, _)))
                .map(nothing)
        }
        (Builtin::Delete, _, &[map, key]) => {
            let ty =
                map.ty.common(|it| if let Ty::Map(key, _) = it { Some(key.clone()) } else { None });
            key.assign_to(&ty.ok_or_else(|| unfit(map))?).map(nothing)
        }
        // It is constant for a constant string, and for an array whose expression has no effect.
        (Builtin::Len | Builtin::Cap, _, &[x]) => {
            let has_length = |it: &Ty<'t>| {
                builtin == Builtin::Len && (matches!(it, Ty::Map(..)) || it.is(Class::STRING))
            };
            let has_capacity =
                |it: &Ty<'t>| matches!(it, Ty::Slice(_) | Ty::Chan(..)) || it.array().is_some();
            ensure!(
                x.ty.all(|it| has_length(it) || has_capacity(it)),
                x.at,
                "`{name}` cannot take {x}"
            );
            let length = match x.constant {
                Some(Constant::String(text)) => Some(text.length() as u64),
                _ => x.ty.under().array().map(|(length, _)| length).filter(|_| !x.at.has_effects()),
            };
            Operand::computed(
                call.into(),
                call.root().basic(Basic::Int).clone(),
                length.map(Constant::from),
            )
        }
        // The arguments are ordered, and have a common type as the operands of `+` do.
        (Builtin::Min | Builtin::Max, _, &[first, ..]) => {
            args.iter().try_for_each(|&x| demand(x, |it| it.is(Class::ORDERED)))?;
            let widest = args
                .iter()
                .try_fold(first, |x, &y| Ok(if common_type(x, y)? == x.ty { x } else { y }))?;
            let constants: Option<Vec<_>> = args.iter().map(|x| x.constant_as(widest.ty)).collect();
            let ty = if constants.is_some() { widest.ty.clone() } else { widest.default_type()? };
            args.iter().try_for_each(|x| x.assign_to(&ty))?;
            let wins = |x: &Constant, y: &Constant| {
                x.order(y).is_some_and(|it| it.is_lt() == (builtin == Builtin::Min))
            };
            Operand::computed(
                call.into(),
                ty,
                constants.into_iter().flatten().reduce(|x, y| if wins(&x, &y) { x } else { y }),
            )
        }
        (Builtin::Complex, _, &[real, imaginary]) => complex(call, real, imaginary),
        // A part is the floating-point type of half the size, or untyped for an untyped constant.
        (Builtin::Real | Builtin::Imag, _, &[x]) => {
            let kind = match *x.ty.under() {
                Ty::Basic(Basic::Complex64) => Basic::Float32,
                Ty::Basic(Basic::Complex128) => Basic::Float64,
                Ty::Basic(it)
                    if it.is_untyped() && it.is(Class::NUMERIC) && x.constant.is_some() =>
                {
                    Basic::UntypedFloat
                }
                _ => return Err(unfit(x)),
            };
            let part = x
                .constant
                .and_then(Constant::parts)
                .map(|it| if builtin == Builtin::Real { it.0 } else { it.1 });
            Operand::computed(
                call.into(),
                kind.into(),
                part.map(|it| Constant::complex(it, 0.into())),
            )
        }
        (Builtin::Panic, _, &[x]) => x.assign_to(&any()).map(nothing),
        (Builtin::Print | Builtin::Println, ..) => {
            args.iter().try_for_each(|x| x.default_type().map(drop)).map(nothing)
        }
        (Builtin::Recover, ..) => Ok(Operand::plain(any().form().clone())),

        // The package `unsafe`.
        (Builtin::Sizeof | Builtin::Alignof, _, &[x]) => {
            let layout = Layouts::default().of(&x.default_type()?);
            uintptr(
                call,
                layout.map(|(size, align)| if builtin == Builtin::Sizeof { size } else { align }),
            )
        }
        (Builtin::Offsetof, _, &[x]) => offset_of(call, x),
        (Builtin::Add, _, &[pointer, offset]) => {
            pointer.assign_to(&Basic::UnsafePointer.into())?;
            offset.check_integer().map(|()| Operand::plain(Basic::UnsafePointer))
        }
        (Builtin::Slice, _, &[pointer, length]) => {
            let Ty::Pointer(element) = &*pointer.ty.core() else { return Err(unfit(pointer)) };
            length.check_index(None).map(|()| Operand::plain(Ty::Slice(element.clone())))
        }
        (Builtin::SliceData, _, &[x]) => {
            Ok(Operand::plain(Ty::Pointer(element_of(x).ok_or_else(|| unfit(x))?)))
        }
        (Builtin::String, _, &[pointer, length]) => {
            pointer.assign_to(&Ty::Pointer(Basic::Byte.into()).into())?;
            length.check_index(None).map(|()| Operand::plain(Basic::String))
        }
        (Builtin::StringData, _, &[x]) => x
            .assign_to(&Basic::String.into())
            .map(|()| Operand::plain(Ty::Pointer(Basic::Byte.into()))),
        _ => Ok(Operand::Invalid),
    }
}

fn element_of(slice: Value<'_>) -> Option<Type<'_>> {
    slice.ty.common(|it| if let Ty::Slice(element) = it { Some(element.clone()) } else { None })
}

fn is_text(x: Value<'_>) -> bool {
    x.ty.all(Ty::is_text)
}

/// A slice takes a length and perhaps a capacity. A map or a channel may take a size.
fn make<'t>(call: Call<'t>, ty: &Type<'t>, sizes: &[Value<'t>]) -> Outcome<'t> {
    let counts = match *ty.core() {
        Ty::Slice(_) => 1..=2,
        Ty::Map(..) | Ty::Chan(..) => 0..=1,
        _ => return Err(error!(call, "`make` cannot make `{ty}`")),
    };
    ensure!(
        counts.contains(&sizes.len()),
        call,
        "`{ty}` cannot be made with {}",
        counted(sizes.len(), "size")
    );
    sizes.iter().try_for_each(|size| size.check_index(None))?;
    ensure!(
        sizes.iter().filter_map(|size| size.as_size()).is_sorted(),
        call,
        "the length is larger than the capacity"
    );
    Ok(Operand::plain(ty.clone()))
}

/// Both parts have one floating-point type, or are untyped constants without an imaginary part.
fn complex<'t>(call: Call<'t>, real: Value<'t>, imaginary: Value<'t>) -> Outcome<'t> {
    let ty = common_type(real, imaginary)?;
    let float =
        if ty.untyped_kind().is_some() { call.root().basic(Basic::UntypedFloat) } else { ty };
    real.assign_to(float).and(imaginary.assign_to(float))?;
    let kind = match *float.under() {
        Ty::Basic(Basic::Float32) => Basic::Complex64,
        Ty::Basic(Basic::Float64) => Basic::Complex128,
        Ty::Basic(Basic::UntypedFloat) => Basic::UntypedComplex,
        _ => {
            return Err(error!(real.at, "`complex` needs floating-point numbers, and gets `{ty}`"));
        }
    };
    let [x, y] = [real, imaginary].map(|part| Some(part.constant_as(float)?.parts()?.0));
    Operand::computed(call.into(), kind.into(), x.zip(y).map(|(x, y)| Constant::complex(x, y)))
}

/// The argument selects a field, and follows no embedded pointer to it.
fn offset_of<'t>(call: Call<'t>, x: Value<'t>) -> Outcome<'t> {
    let selected = || {
        let selector = x.at.unparenthesized().cast::<variant::Expr::Selector>()?;
        Some((selector.base().value()?.ty, selector.member_decl()?.cast::<Field>()?))
    };
    let (ty, field) = selected()
        .ok_or_else(|| error!(x.at, "`unsafe.Offsetof` needs the selector of a field"))?;
    let route = ty.holder().map_or(&[][..], |holder| holder.route(field.into()));
    let mut layouts = Layouts::default();
    let mut owner = ty.dereferenced().0.into_owned();
    let mut offset = Some(0_u64);
    for &step in route.iter().chain([&field]) {
        ensure!(
            !owner.dereferenced().1,
            x.at,
            "`{}` is embedded by way of a pointer",
            field.name()
        );
        offset = offset
            .zip(layouts.offset(&owner, step))
            .map(|(outer, inner)| outer.saturating_add(inner));
        owner = owner.field_type(step).unwrap_or(Type::bottom());
    }
    uintptr(call, offset)
}

/// It is constant unless it depends on a type parameter.
fn uintptr(call: Call<'_>, bytes: Option<u64>) -> Outcome<'_> {
    ensure!(bytes.is_none_or(|it| i64::try_from(it).is_ok()), call, "this type is too large");
    Operand::computed(call.into(), Basic::Uintptr.into(), bytes.map(Constant::from))
}
