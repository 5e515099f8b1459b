//! Reads `#[rules(attribute = ty, errors = type_errors, bottom = …)]`.

use syn::meta::ParseNestedMeta;
use syn::{Attribute, Expr, Ident, Meta, Path, ReturnType, Type};

use super::is_rule;
use crate::patterns::collections::{item_type, skip_value};
use crate::support::errors::{Errors, nearest, suggestion};
use crate::support::tokens::path_name;
use crate::surface::{Block, Method};

const OPTIONS: [&str; 4] = ["attribute", "errors", "bottom", "item"];

#[derive(Default)]
pub struct Options {
    /// What the conclusions define, and `type_of!` reads.
    pub attribute: Option<Ident>,
    /// The collection, and the type of its items.
    pub errors: Option<(Path, Type)>,
    pub bottom: Option<Expr>,
    pub is_valid: bool,
}

impl Options {
    /// `marker` stood on `marked`, which is one of `blocks`.
    pub fn parse(
        marker: &Attribute,
        marked: &Block,
        blocks: &[Block],
        errors: &mut Errors,
    ) -> Self {
        let mut options = Options::default();
        let (mut collection, mut item, mut mistakes) = (None::<Path>, None::<Type>, Vec::new());
        let read = |option: ParseNestedMeta<'_>| {
            let name = path_name(&option.path);
            if !OPTIONS.contains(&name.as_str()) {
                let help = suggestion(&name, &OPTIONS, "options");
                mistakes
                    .push(option.error(format!("`#[rules]` has no option `{name}`\nhelp: {help}")));
            }
            match nearest(&name, OPTIONS) {
                Some("attribute") => options.attribute = Some(option.value()?.parse()?),
                Some("errors") => collection = Some(option.value()?.parse()?),
                Some("bottom") => options.bottom = Some(option.value()?.parse()?),
                Some(_) => item = Some(option.value()?.parse()?),
                None => skip_value(&option)?,
            }
            Ok(())
        };
        if !matches!(marker.meta, Meta::Path(_)) {
            let outcome = marker.parse_nested_meta(read);
            mistakes.extend(outcome.err());
        }
        let concludes =
            |method: &Method| is_rule(method) && method.signature.output != ReturnType::Default;
        let missing = [
            (
                options.attribute.is_none(),
                "`attribute = ty`, the attribute that holds a node's type",
            ),
            (collection.is_none(), "`errors = type_errors`, the collection for the errors"),
            (
                options.bottom.is_none() && marked.methods.iter().any(concludes),
                "`bottom = …`, the type of a node whose rule cannot conclude",
            ),
        ];
        if let Some((_, what)) =
            missing.iter().find(|(is_missing, _)| *is_missing && mistakes.is_empty())
        {
            mistakes.push(syn::Error::new_spanned(
                marker,
                format!("`#[rules]` lacks an option\nhelp: add {what}"),
            ));
        }
        if let Some(collection) = collection {
            match item_type(&collection, item, blocks) {
                Ok(item) => options.errors = Some((collection, item)),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        options.is_valid = mistakes.is_empty();
        for mistake in mistakes {
            errors.keep::<()>(Err(mistake));
        }
        options
    }
}
