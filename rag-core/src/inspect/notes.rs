//! Says where a language makes the engine take a slower way, which nothing in its source shows.

use super::reflection::{reflection, unobserved};
use crate::runtime::linked::{Linked, name_hash};
use crate::runtime::node::Raw;
use crate::schema::Definition;
use crate::schema::declaration::{Declaration, Role};
use crate::schema::survey_plan::Hindrance;

/// The notes on the attributes of this tree for which `has_run` holds.
pub(super) fn notes(root: Raw<'_>, has_run: &dyn Fn(&Declaration) -> bool) -> Vec<String> {
    let language = unobserved(root);
    let mut notes = Vec::new();
    let mut add = |declaration: &Declaration, text: String| {
        let owner = reflection(root).mirror(declaration).written.owner;
        notes.push(format!("`{owner}.{}` {text}", declaration.name));
    };
    for definition in language.schema.attributes.iter().flatten() {
        let declaration = definition.declaration;
        let texts = match declaration.role {
            Role::Survey => [scope_of_survey(root, definition), way_of_survey(definition)],
            Role::Synthesized => {
                [lost_keys(root, language, declaration), lost_default(language, declaration)]
            }
            _ => continue,
        };
        if has_run(declaration) {
            texts.into_iter().flatten().for_each(|text| add(declaration, text));
        }
    }
    if let Some(cause) = root.store().foreign.cause.get().filter(|_| root.is_tracked()) {
        add(cause, "may hold a handle of another tree, so each edit forgets all values".to_owned());
    }
    notes
}

fn scope_of_survey(root: Raw<'_>, survey: &Definition) -> Option<String> {
    let plan = survey.plan.as_ref()?;
    let is_needless = plan.roots.is_none() && !plan.owners[root.kind()];
    is_needless.then(|| {
        "is surveyed over the whole tree: a contribution has `to`, and it has no `root`".to_owned()
    })
}

fn way_of_survey(survey: &Definition) -> Option<String> {
    let cause = match survey.plan.as_ref()?.hindrance? {
        Hindrance::Rewrite(kind) => format!("a rewrite of `{}` may hide contributors", kind.name),
        Hindrance::Subtree(subtree) => format!("the nodes of `{}` contribute", subtree.name),
        Hindrance::TextOrder => "the AST has `text_order`".to_owned(),
    };
    Some(format!("is surveyed by a walk, which is slower than a scan: {cause}"))
}

fn lost_keys(root: Raw<'_>, language: &Linked, attribute: &Declaration) -> Option<String> {
    let mut overridden = language.overridden.iter();
    let is_lost = overridden.any(|&(other, is_by_key)| is_by_key && std::ptr::eq(other, attribute));
    (is_lost && root.is_tracked())
        .then(|| "runs again whenever its table changes: `by_key` needs its default to be its only equation".to_owned())
}

fn lost_default(language: &Linked, attribute: &Declaration) -> Option<String> {
    let mut overridden = language.overridden.iter().map(|&(other, _)| other);
    if overridden.clone().any(|other| std::ptr::eq(other, attribute)) {
        return None;
    }
    let other = overridden.find(|other| name_hash(other.name) == name_hash(attribute.name))?;
    Some(format!(
        "is called through a table: its name hashes like that of `{}` in `{}`, which has several equations",
        other.name, other.aspect
    ))
}
