//! Java's imports and members. `.ci/names` checks that `javac.txt` is what javac says of the cases.

mod names;
mod parser;
mod syntax;

use std::collections::BTreeSet;

use rag_core::Handle;
use rag_core::scopes::NameSpace;

use self::names::language::*;

/// The line and the name of a use, and the line of its declaration.
fn resolved(node: Node<'_>) -> Option<(u32, String)> {
    let types = || Some((node.cast::<TypeUse>()?.line(), TypeDecl::declaration(node)?.into()));
    let variables =
        || Some((node.cast::<VariableUse>()?.line(), VariableDecl::declaration(node)?.into()));
    let methods =
        || Some((node.cast::<MethodUse>()?.line(), MethodDecl::declaration(node)?.into()));
    let (line, decl): (u32, Node) = types().or_else(variables).or_else(methods)?;
    let member = decl.cast::<Member>().map(|it| (it.name(), it.line()));
    let (name, declared) =
        member.or_else(|| decl.cast::<Param>().map(|it| (it.name(), it.line())))?;
    Some((line, format!("{name} of line {declared}")))
}

#[test]
fn javac_finds_the_same_declarations_and_errors() {
    let tree = Tree::new(parser::parse(include_str!("cases.txt")));
    let errors = tree.root().errors();
    let uses = tree.root().descendants().filter_map(resolved);
    let mut findings: BTreeSet<_> =
        uses.filter(|it| errors.iter().all(|error| error.0 != it.0)).collect();
    findings.extend(errors.iter().map(|(line, mistake)| (*line, format!("{mistake:?}"))));
    let ours: BTreeSet<String> =
        findings.iter().map(|(line, finding)| format!("{line}: {finding}")).collect();
    let theirs: BTreeSet<String> = include_str!("javac.txt").lines().map(str::to_owned).collect();
    let only_ours = Vec::from_iter(ours.difference(&theirs));
    let only_theirs = Vec::from_iter(theirs.difference(&ours));
    // Both reject a class that is imported on demand and a method that is inherited, as neither is
    // accessible. javac does not say that they exist.
    assert_eq!(only_ours, ["150: Private", "56: Private"]);
    assert_eq!(only_theirs, ["150: Undefined", "56: Undefined"]);
}
