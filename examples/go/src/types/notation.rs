//! Types and values as text, with each package by its name.

use std::fmt::{self, Display, Formatter};

use crate::prelude::*;

fn joined<T: Display>(items: impl Iterator<Item = T> + Clone, separator: &str) -> impl Display {
    fmt::from_fn(move |f| {
        let mut items = items.clone().enumerate();
        items.try_for_each(|(index, item)| {
            write!(f, "{}{item}", if index == 0 { "" } else { separator })
        })
    })
}

impl Display for Ty<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Invalid => f.write_str("?"),
            Ty::Unknown(_) => f.write_str("_"),
            Ty::Basic(basic) => f.write_str(basic.name()),
            Ty::Alias(decl, arguments, _) | Ty::Defined(decl, arguments) => {
                if let Some(file) = decl.file() {
                    write!(f, "{}.", file.clause().name())?;
                }
                f.write_str(&decl.name())?;
                if arguments.is_empty() {
                    Ok(())
                } else {
                    write!(f, "[{}]", joined(arguments.iter(), ", "))
                }
            }
            Ty::Parameter(param) => f.write_str(&param.name()),
            Ty::Pointer(base) => write!(f, "*{base}"),
            Ty::Slice(element) => write!(f, "[]{element}"),
            Ty::Array(length, element) => write!(f, "[{length}]{element}"),
            Ty::Map(key, element) => write!(f, "map[{key}]{element}"),
            Ty::Chan(Direction::Send, element) => write!(f, "chan<- {element}"),
            Ty::Chan(Direction::Receive, element) => write!(f, "<-chan {element}"),
            Ty::Chan(_, element) => match element.shape() {
                Some(Ty::Chan(Direction::Receive, _)) => write!(f, "chan ({element})"),
                _ => write!(f, "chan {element}"),
            },
            Ty::Struct(node, types) => {
                let fields = node.fields().iter().zip(types).map(|(&it, ty)| field(it, ty));
                write!(f, "struct{{{}}}", joined(fields, "; "))
            }
            Ty::Func(..) => write!(f, "func{}", signature(self)),
            Ty::Interface(node, signatures, embedded) => {
                let mut methods =
                    Vec::from_iter(node.methods().iter().map(|it| it.name()).zip(signatures));
                methods.sort_by_key(|&(name, _)| (!is_exported(name), name));
                let methods = methods.iter().map(|(name, ty)| {
                    fmt::from_fn(move |f| write!(f, "{name}{}", deep(|| signature(ty.form()))))
                });
                let between = if signatures.is_empty() || embedded.is_empty() { "" } else { "; " };
                write!(
                    f,
                    "interface{{{}{between}{}}}",
                    joined(methods, "; "),
                    joined(embedded.iter(), "; ")
                )
            }
            Ty::Union(terms) => {
                let terms = terms.iter().map(|(tilde, ty)| {
                    fmt::from_fn(move |f| write!(f, "{}{ty}", if *tilde { "~" } else { "" }))
                });
                write!(f, "{}", joined(terms, " | "))
            }
        }
    }
}

fn field(field: Field<'_>, ty: &Type<'_>) -> impl Display {
    fmt::from_fn(move |f| {
        if !field.group().is_embedded() {
            write!(f, "{} ", field.name())?;
        }
        match &field.group().tag()[..] {
            [] => write!(f, "{ty}"),
            tag => write!(f, "{ty} {:?}", String::from_utf8_lossy(tag)),
        }
    })
}

/// A function type without its `func`.
pub fn signature(ty: &Ty<'_>) -> impl Display {
    fmt::from_fn(move |f| {
        let Ty::Func(func, params, results) = ty else { return f.write_str("(?)") };
        let list = |f: &mut Formatter<'_>,
                    groups: rag_core::List<'_, Params<'_>>,
                    types: &[Type<'_>],
                    is_variadic: bool| {
            // A method expression has one more parameter than its declaration.
            let names = Vec::from_iter(groups.iter().flat_map(|group| group.names()));
            let entries = types.iter().enumerate().map(|(index, ty)| {
                let name =
                    (index + names.len()).checked_sub(types.len()).map(|at| names[at].name());
                fmt::from_fn(move |f| {
                    name.iter().try_for_each(|name| write!(f, "{name} "))?;
                    match ty.form() {
                        Ty::Slice(element) if is_variadic && index + 1 == types.len() => {
                            write!(f, "...{element}")
                        }
                        _ => write!(f, "{ty}"),
                    }
                })
            });
            write!(f, "({})", joined(entries, ", "))
        };
        list(f, func.params(), params, func.is_variadic())?;
        match &results[..] {
            [] => Ok(()),
            [only] if func.results().iter().all(|it| it.names().is_empty()) => write!(f, " {only}"),
            _ => f.write_str(" ").and_then(|()| list(f, func.results(), results, false)),
        }
    })
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.constant, self.mode) {
            _ if self.is_nil() => f.write_str("`nil`"),
            (Some(constant), _) => write!(f, "the constant {constant} of type `{}`", self.ty),
            (_, Mode::Generic) => write!(f, "a generic function of type `{}`", self.ty),
            _ => write!(f, "a value of type `{}`", self.ty),
        }
    }
}
