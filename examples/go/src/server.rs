//! The language server.

use rag_core::Options;
use rag_core::scopes::NameSpace;
use rag_lsp::{Diagnostic, Hint, Kind, Server};

use crate::aspects::Selections;
use crate::error::name_range;
use crate::prelude::*;
use crate::syntax::{KEYWORDS, Reparser, ast};
use crate::workspace::Toolchain;

/// The nodes that the tree keeps of files that are not open.
const BUDGET: usize = 2_000_000;

pub fn new(toolchain: Toolchain) -> Server<Language> {
    Server::<Language>::on_demand("go", "go", Reparser::default(), ast::Project::default)
        .options(toolchain.into_options(Options::new().budget(BUDGET)))
        .leave_out(|path| path.iter().any(|part| part == "vendor" || part == "testdata"))
        .diagnostics::<File>(|file, _| {
            file.reported().iter().map(|it| Diagnostic::error(it.range(), &it.message)).collect()
        })
        .scopes::<Object>()
        .scopes::<Member>()
        .scopes::<LabelDecl>()
        .members::<Object, Member>(".", members)
        .name_range::<Node>(name_range)
        .local::<Ident, Item>(|ident| ident.item().filter(|_| !ident.is_global()))
        .outline::<Object>(|object| object.is_global())
        .special_names(["_", "init"])
        .keywords(KEYWORDS)
        .line_comment("//")
        .doc_comment("//")
        .kind::<Member>(
            |member| if let Member::Field(_) = member { Kind::Field } else { Kind::Method },
        )
        .kind::<Object>(kind)
        .description::<Object>(description)
        .description::<Field>(|it| {
            format!("field {} {}", it.name(), it.group().ty().denoted_or_bottom())
        })
        .description::<Method>(|it| {
            format!("func {}{}", it.name(), signature(it.func().ty().form()))
        })
        .inlay_hints::<Ident>(inferred_type)
        .explain(["operand", "decl", "member_decl"])
}

fn members(object: Object<'_>) -> Vec<Member<'_>> {
    let holder = object.meaning().ty().and_then(|ty| ty.holder());
    holder.map_or(Vec::new(), |holder| Member::members(holder.into()))
}

fn kind(object: Object<'_>) -> Kind {
    match (object, object.meaning()) {
        (Object::Function(it), _) if it.receiver().is_some() => Kind::Method,
        (Object::Function(_), _) | (_, Operand::Builtin(_)) => Kind::Function,
        (_, Operand::Package) => Kind::Module,
        (_, Operand::Type(_) | Operand::GenericType(_)) => Kind::Type,
        (_, Operand::Constant(..)) => Kind::Constant,
        _ => Kind::Variable,
    }
}

fn description(object: Object<'_>) -> String {
    let name = object.declared_name();
    match (object, object.meaning()) {
        (Object::Import(it), _) => format!("import {name} {:?}", it.path()),
        (Object::Function(it), _) => format!("func {name}{}", signature(it.signature().form())),
        (Object::Type(it), _) => {
            format!("type {name} {}{}", if it.is_alias() { "= " } else { "" }, it.definition())
        }
        (Object::TypeParam(it), _) => format!("{name} {}", it.constraint()),
        (_, Operand::Constant(ty, value)) => format!("const {name} {ty} = {value}"),
        (Object::Ident(_), Operand::Value(ty, _)) => format!("var {name} {ty}"),
        _ => name.to_string(),
    }
}

/// For a variable whose declaration has no type.
fn inferred_type(ident: Ident<'_>) -> Option<Hint> {
    let parent = ident.parent()?;
    let is_inferred = match parent.cast::<variant::Decl::Values>() {
        Some(decl) => {
            decl.ty().is_none() && decl.keyword() != Keyword::Const && !ident.is_redeclaration()
        }
        None => parent.cast::<variant::Stmt::Range>().is_some(),
    };
    let ty = ident.meaning().ty().filter(|_| is_inferred && ident.name() != "_")?;
    Some(Hint::of_type(ident.source_range()?.end, format!(" {ty:.60}")))
}
