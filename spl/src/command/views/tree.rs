//! One line for each node, as it is written.

use std::io::{self, Write};

use spl::language::*;
use spl::{Position, Source};

/// Deeper nodes give their depth as a number, or a long sum would print a square of blanks.
const DEEPEST_INDENT: usize = 40;

pub fn tree(out: &mut dyn Write, program: Program<'_>, source: &Source) -> io::Result<()> {
    let mut pending = vec![(Node::from(program), 0)];
    while let Some((node, depth)) = pending.pop() {
        write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
        if depth > DEEPEST_INDENT {
            write!(out, "[{depth}] ")?;
        }
        let start = node.source_range().unwrap_or_default().start;
        let Position { line, column } = source.position(start as u32);
        let data = data_of(node).map_or(String::new(), |data| format!(" {data}"));
        writeln!(out, "{}{data} @{line}:{column}", node.kind())?;
        pending.extend(written_children(node).into_iter().rev().map(|child| (child, depth + 1)));
    }
    Ok(())
}

/// `children` would give the type that a name stands for in place of the name.
fn written_children(node: Node<'_>) -> Vec<Node<'_>> {
    let ty = match (node.cast(), node.cast()) {
        (Some(Decl::Type(decl)), _) => decl.as_written().ty,
        (Some(Decl::Variable(variable)), _) => variable.as_written().ty,
        (_, Some(Type::Array(array))) => array.as_written().element,
        _ => return node.children().collect(),
    };
    vec![ty.into()]
}

fn data_of(node: Node<'_>) -> Option<String> {
    Some(match (node.cast(), node.cast::<Use<'_>>(), node.cast(), node.cast()) {
        (Some(Decl::Variable(it)), ..) => format!("{:?} {}", it.mode(), it.name()),
        (Some(decl), ..) => decl.name().to_string(),
        (_, Some(usage), ..) => usage.name().to_string(),
        (_, _, Some(Type::Array(array)), _) => array.length().to_string(),
        (.., Some(Expr::Int(int))) => int.value().to_string(),
        (.., Some(Expr::Arithmetic(arithmetic))) => format!("{:?}", arithmetic.op()),
        (.., Some(Expr::Comparison(comparison))) => format!("{:?}", comparison.op()),
        _ => return None,
    })
}
