//! `spl explain`

use rag_core::{Handle, Options, inspect};
use spl::language::{Node, Tree};
use spl::{Position, printable};

use super::failure::Failure;
use super::input::{Input, parse};
use super::output::Output;

#[derive(clap::Args)]
pub struct Explain {
    #[command(flatten)]
    pub input: Input,
    /// A place in the source. The innermost node there that has the attribute is asked
    #[arg(value_name = "LINE:COLUMN", value_parser = position)]
    position: Position,
    /// An attribute without arguments, such as `decl` or `ty`
    attribute: String,
}

impl Explain {
    pub fn execute(&self) -> Result<(), Failure> {
        let source = self.input.read()?;
        let Position { line, column } = self.position;
        let offset = source.offset(self.position).ok_or_else(|| {
            Failure::Trouble(format!("{} has no place {line}:{column}", printable(source.name())))
        })?;
        let tree: Tree = parse(&source, Options::new())?;
        let innermost = rag_core::node_at(tree.root(), offset as usize);
        let explanation = self.explain_around(innermost.unwrap_or(tree.root().into()))?;
        let text = explanation.display_with(|range| {
            let Position { line, column } = source.position(range.start as u32);
            format!("{line}:{column}")
        });
        Output::standard().write(text.to_string().as_bytes())?;
        // The code of a faulty program, for one, has no value.
        explanation.error().map_or(Ok(()), |_| Err(Failure::Rejected))
    }

    fn explain_around<'t>(
        &self,
        innermost: Node<'t>,
    ) -> Result<inspect::Explanation<'t, Node<'t>>, Failure> {
        let name = self.attribute.rsplit("::").next();
        let mut offered = String::new();
        let mut kinds = Vec::new();
        for node in std::iter::once(innermost).chain(innermost.ancestors()) {
            let attributes = inspect::attributes(node);
            if attributes.iter().any(|attribute| Some(attribute.name) == name) {
                return inspect::explain(node, &self.attribute).map_err(Failure::trouble);
            }
            if !kinds.contains(&node.kind()) {
                kinds.push(node.kind());
                let askable = attributes.iter().filter(|attribute| !attribute.has_arguments);
                let names: Vec<_> = askable.map(|attribute| attribute.name).collect();
                offered += &format!("\n  {}: {}", node.kind(), names.join(", "));
            }
        }
        let name = printable(&self.attribute);
        Err(Failure::Trouble(format!(
            "no node there has an attribute `{name}`; they have{offered}"
        )))
    }
}

fn position(text: &str) -> Result<Position, &'static str> {
    let parts = text.split_once(':');
    let numbers = parts.and_then(|(line, column)| line.parse().ok().zip(column.parse().ok()));
    let (line, column) = numbers.ok_or("expected a line and a column, such as 12:5")?;
    Ok(Position { line, column })
}
