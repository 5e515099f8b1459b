//! Short phrases for names, types and declarations. Each takes constant time.

use super::places::is_predefined;
use crate::Name;
use crate::ast::Mode;
use crate::language::*;

/// `name` in backquotes.
pub(super) fn quoted(name: Name) -> String {
    format!("`{}`", short(name))
}

/// `1 argument` or `2 arguments`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What `decl` declares: `a predefined procedure`.
pub(super) fn kind_of(decl: Decl<'_>) -> String {
    format!("a {}{}", if is_predefined(decl) { "predefined " } else { "" }, noun_for(decl))
}

/// What a declaration is, in one word: `procedure`.
pub(super) fn noun_for(decl: Decl<'_>) -> &'static str {
    match decl {
        Decl::Type(_) => "type",
        Decl::Proc(_) => "procedure",
        Decl::Variable(variable) if variable.mode() == Mode::Var => "variable",
        Decl::Variable(_) => "parameter",
    }
}

/// A value of type `ty`: ``an `int` `` or `a comparison`.
pub(super) fn value_of(ty: Type<'_>) -> String {
    match ty {
        Type::Bool(_) => "a comparison".to_owned(),
        Type::Array(_) if name_of(ty).is_some() => format!("an array of type `{}`", spelling(ty)),
        _ => format!("an `{}`", spelling(ty)),
    }
}

/// How `procedure` is declared: `readi(ref i: int)`.
pub(super) fn signature(procedure: variant::Global::Proc<'_>) -> String {
    let parameter = |param: Variable<'_>| {
        let mode = if param.mode() == Mode::Ref { "ref " } else { "" };
        format!("{mode}{}: {}", short(param.name()), spelling(param.as_written().ty))
    };
    let shown = procedure.params().iter().take(MOST_PARAMETERS).map(parameter);
    let rest = (procedure.params().len() > MOST_PARAMETERS).then(|| CUT.to_owned());
    format!("`{}({})`", short(procedure.name()), shown.chain(rest).collect::<Vec<_>>().join(", "))
}

/// The name of the type declaration whose right side is `ty`.
pub(super) fn name_of(ty: Type<'_>) -> Option<Name> {
    Some(ty.parent()?.cast::<variant::Global::Type<'_>>()?.name())
}

const MOST_PARAMETERS: usize = 6;
const MOST_DIMENSIONS: usize = 3;
const LONGEST_NAME: usize = 60;
const CUT: &str = "...";

/// `ty` by its name if it has one, and otherwise as it is written.
fn spelling(mut ty: Type<'_>) -> String {
    let mut text = String::new();
    for dimensions in 0.. {
        match (ty, name_of(ty)) {
            (Type::Named(named), _) => text += &short(named.name()),
            (_, Some(name)) => text += &short(name),
            (Type::Int(_), _) => text += "int",
            (Type::Array(array), _) if dimensions < MOST_DIMENSIONS => {
                text += &format!("array [{}] of ", array.length());
                ty = array.as_written().element;
                continue;
            }
            _ => text += CUT,
        }
        break;
    }
    text
}

/// Cut here and not by `Diagnostic`, so that many errors about one huge name do not each copy it.
fn short(name: Name) -> String {
    let text = &*name.spelling();
    if text.len() <= LONGEST_NAME {
        return text.to_owned();
    }
    let head = text.floor_char_boundary(LONGEST_NAME / 2);
    let tail = text.ceil_char_boundary(text.len() - LONGEST_NAME / 2);
    [&text[..head], CUT, &text[tail..]].concat()
}
