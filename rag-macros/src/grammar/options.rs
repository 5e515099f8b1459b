//! The options of `#[ast]`.

use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Ident, Path, Token};

use super::model::Grammar;
use super::owner::find_owner;
use crate::support::errors::{Errors, suggestion};
use crate::support::tokens::path_name;

/// Each with what it lists, and an example.
const OPTIONS: [(&str, &str, &str); 3] = [
    ("regions", "nodes", "Type, Type::Variant"),
    ("open", "enums", "Stmt, Expr"),
    ("extends", "AST modules", "base::ast"),
];

/// The one option that lists nothing.
const TEXT_ORDER: &str = "text_order";

#[derive(Default)]
pub struct Options {
    pub regions: Vec<Path>,
    pub open: Vec<Ident>,
    pub extends: Vec<Path>,
    pub text_order: Option<Path>,
}

impl Parse for Options {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut options = Options::default();
        let option = syn::meta::parser(|option| {
            let name = path_name(&option.path);
            if name == TEXT_ORDER {
                options.text_order = Some(option.path);
                return Ok(());
            }
            let Some((_, listed, example)) = OPTIONS.iter().find(|(known, ..)| *known == name)
            else {
                let known = [&OPTIONS.map(|(known, ..)| known)[..], &[TEXT_ORDER]].concat();
                let help = suggestion(&name, &known, "options");
                return Err(option.error(format!("`#[ast]` has no such option\nhelp: {help}")));
            };
            if !option.input.peek(syn::token::Paren) {
                let help = format!("write `#[ast({name}({example}))]`");
                return Err(
                    option.error(format!("`{name}` takes a list of {listed}\nhelp: {help}"))
                );
            }
            let list;
            syn::parenthesized!(list in option.input);
            let paths = || Punctuated::<Path, Token![,]>::parse_terminated(&list);
            match name.as_str() {
                "regions" => options.regions.extend(paths()?),
                "extends" => options.extends.extend(paths()?),
                _ => options.open.extend(Punctuated::<Ident, Token![,]>::parse_terminated(&list)?),
            }
            Ok(())
        });
        option.parse2(input.parse()?)?;
        Ok(options)
    }
}

impl Grammar {
    pub(super) fn mark_text_order(&mut self, option: Option<&Path>, errors: &mut Errors) {
        self.has_text_order = option.is_some();
        if let Some(option) = option.filter(|_| self.modules.len() > 1) {
            errors.add(option, "an extension has the order of the AST that it extends");
        }
    }

    pub(super) fn mark_regions(&mut self, regions: &[Path], errors: &mut Errors) {
        let owners = self.owners();
        let own = self.own().kinds.clone();
        for path in regions {
            let Some(owner) = errors.keep(find_owner(&owners, path)) else { continue };
            if !owner.kinds.iter().all(|kind| own.contains(kind)) {
                errors.add(path, "only the module that defines a node can make it a region");
            }
            owner.kinds.iter().for_each(|number| self.kinds[number - 1].is_region = true);
        }
    }
}
