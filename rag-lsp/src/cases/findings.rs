//! What the language says of one file of a case.

use std::ops::Range;
use std::path::Path;

use rag_core::{ErasedNode, Handle, inspect};

use super::case::{Case, Placed};
use super::marks::{Claim, NOTHING, PREDEFINED};
use crate::Diagnostic;
use crate::features::view::{Cursor, View};
use crate::node::Node;
use crate::project::files::Rooted;

#[derive(Default)]
pub struct Findings {
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// For each mark that asks something, what it should say.
    pub answers: Vec<Option<Claim>>,
}

/// A case whose parts are the files in `folder`.
pub struct Reader<'a, 't> {
    pub case: &'a Case,
    pub folder: &'a Path,
    pub view: &'a View<'t>,
}

impl<'t> Reader<'_, 't> {
    pub fn findings(&self, part: usize, file: &Rooted<'t>) -> Result<Findings, String> {
        let mut diagnostics = self.view.diagnostics(file).map_err(|failure| failure.message)?;
        diagnostics.sort_by_key(|it| it.range.start);
        let answers = self.case.parts[part].marks.iter().map(|placed| {
            let answer = self.answer(file, placed);
            answer.map_err(|reason| {
                format!("{}: {reason}", self.case.place(part, placed.range.start))
            })
        });
        Ok(Findings { diagnostics, answers: answers.collect::<Result<_, _>>()? })
    }

    fn answer(
        &self,
        file: &Rooted<'t>,
        Placed { mark, range, .. }: &Placed,
    ) -> Result<Option<Claim>, String> {
        let cursor = Cursor { view: self.view, file, offset: range.start };
        let name = || {
            cursor
                .occurrence()
                .filter(|it| it.range.contains(&range.start))
                .ok_or("there is no name here")
        };
        Ok(Some(match &mark.claim {
            Claim::Diagnostic { .. } => return Ok(None),
            Claim::Label(label) => {
                let all = self.case.parts.iter().flat_map(|part| &part.marks);
                if all.filter(|other| other.mark.claim == mark.claim).count() > 1 {
                    return Err(format!("there is another label `{label}`"));
                }
                return Ok(name().map(|_| None)?);
            }
            Claim::Means(_) => {
                Claim::Means(name()?.decl.map_or(NOTHING.to_owned(), |decl| self.label(decl)))
            }
            Claim::Hover(_) => {
                let description =
                    cursor.hovered().and_then(|(node, _)| self.view.hooks.description(node));
                Claim::Hover(on_one_line(&description.unwrap_or_default()))
            }
            Claim::Attribute { name, .. } => {
                Claim::Attribute { name: name.clone(), value: self.value(cursor, range, name)? }
            }
        }))
    }

    /// A module that has no name in its text goes by that of its file. A declaration without a label
    /// gets its place.
    fn label(&self, decl: Node<'t>) -> String {
        let whole_file = || self.view.files.around(decl).filter(|file| file.top == Some(decl));
        let name = |file: &Rooted<'_>| {
            file.path.strip_prefix(self.folder).unwrap_or(&file.path).to_owned()
        };
        let Some((file, range)) = self.view.name_of(decl) else {
            return whole_file().map_or(PREDEFINED.to_owned(), |file| {
                name(&file).display().to_string().replace('\\', "/")
            });
        };
        match self.case.parts.iter().position(|part| part.name == name(&file)) {
            Some(part) => self.case.label(part, &range).map_or_else(
                || {
                    format!(
                        "the declaration at {}, which has no label",
                        self.case.place(part, range.start)
                    )
                },
                String::from,
            ),
            None => PREDEFINED.to_owned(),
        }
    }

    /// Of the innermost node that covers the range and has the attribute.
    fn value(
        &self,
        cursor: Cursor<'_, 't>,
        range: &Range<usize>,
        name: &str,
    ) -> Result<String, String> {
        let own_name = name.rsplit("::").next();
        let has_it = |node: &Node<'t>| {
            node.range().is_none_or(|its| range.end <= its.end)
                && inspect::attributes(node.0)
                    .iter()
                    .any(|it| Some(it.name) == own_name && !it.has_arguments)
        };
        let node = cursor.innermost().into_iter().flat_map(Node::and_ancestors).find(has_it);
        let node = node
            .ok_or_else(|| format!("no node here has an attribute `{name}` without arguments"))?;
        let value = inspect::value(node.0, name).map_err(|error| error.to_string())?;
        // A node's number depends on the edits so far.
        let named = |node: ErasedNode<'t>| {
            self.view.hooks.declared_name(Node(node)).unwrap_or_else(|| node.kind().into())
        };
        Ok(on_one_line(&String::from_iter(
            value.pieces().map(|(text, node)| node.map_or_else(|| text.into(), named)),
        )))
    }
}

fn on_one_line(text: &str) -> String {
    Vec::from_iter(text.lines().map(str::trim)).join(" ").trim().to_owned()
}
