//! The AST modules and the aspects that a language is made of.

use proc_macro2::{Span, TokenStream};
use syn::Ident;

use crate::aspect::model::{Aspect, Function};
use crate::grammar::model::Grammar;
use crate::grammar::owner::Group;
use crate::support::description::{self, Answer, Description, Heard};
use crate::support::errors::Errors;
use crate::support::tokens::respan;
use crate::surface::Surface;

#[derive(Clone, Default)]
pub struct Parts {
    /// The AST, and then its extensions.
    pub asts: Vec<Part>,
    pub aspects: Vec<Part>,
}

#[derive(Clone)]
pub struct Part {
    pub description: Description,
    /// Its module, from beside the language.
    pub module: TokenStream,
    /// Where the user lists it, or a module that has it.
    pub named: Ident,
}

impl Parts {
    /// What several languages or extensions have in common comes once.
    pub fn gather(
        language: &Ident,
        answers: &[Answer],
        named: &[Ident],
        errors: &mut Errors,
    ) -> syn::Result<Parts> {
        check_order(answers, named)?;
        let mut parts = Parts::default();
        for Heard { description, position, module } in description::heard(language, answers) {
            let named = named[position].clone();
            if !parts.has(description.serial) {
                let list = if description.is_ast { &mut parts.asts } else { &mut parts.aspects };
                list.push(Part { description, module, named });
            } else if !answers[position].is_language && answers[position].parts.len() == 1 {
                let message =
                    format!("the language has `{named}` already\nhelp: list each aspect once");
                errors.add(named, message);
            }
        }
        for Part { description: Description { name, sees, .. }, named, .. } in &parts.aspects {
            if let Some(missing) = sees.iter().find(|seen| seen.is_ast && !parts.has(seen.serial)) {
                let title = &missing.title;
                let message = format!(
                    "the aspect `{name}` is written for {title}, which is not in this language\nhelp: add that module with `+`"
                );
                return Err(syn::Error::new_spanned(named, message));
            }
        }
        Ok(parts)
    }

    pub fn grammar(&self) -> syn::Result<Grammar> {
        Grammar::described(self.asts.iter().map(|part| &part.description))
    }

    pub fn with_foreign_tokens_at(&self, place: Span) -> Parts {
        let package = description::this_package();
        let mut parts = self.clone();
        for Part { description, .. } in parts.asts.iter_mut().chain(&mut parts.aspects) {
            if description.package != package {
                description.items = respan(description.items.clone(), place);
            }
        }
        parts
    }

    /// Also says whether they are free of mistakes, which each has reported for itself.
    pub fn aspects(
        &self,
        grammar: &Grammar,
        errors: &mut Errors,
    ) -> syn::Result<(Vec<Aspect>, bool)> {
        let parts = &self.aspects;
        let mut reported = Errors::default();
        let surfaces = parts.iter().map(|part| syn::parse2(part.description.items.clone()));
        let surfaces: Vec<Surface> = surfaces.collect::<syn::Result<_>>()?;
        let views: Vec<_> = parts.iter().map(|it| grammar.seen_by(&it.description.sees)).collect();
        let groups = surfaces.iter().zip(&views).map(|(it, view)| it.groups(view, &mut reported));
        let groups = self.with_added_members(groups.collect());
        let mut aspects = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let Description { name, uses, .. } = &part.description;
            let mut lacks_aspects = false;
            for missing in uses.iter().filter(|used| {
                parts.iter().all(|part| part.description.name != **used && part.named != **used)
            }) {
                errors.add(&part.named, format!("the aspect `{name}` reads `{missing}`, which is not in this language\nhelp: add `+ {missing}`"));
                lacks_aspects = true;
            }
            let foreign = self.nearest_first(part).into_iter().flat_map(|at| groups[at].clone());
            let groups = (groups[index].clone(), &Vec::from_iter(foreign)[..]);
            let mut aspect =
                Aspect::parse(name.clone(), &surfaces[index], &views[index], groups, &mut reported);
            if lacks_aspects {
                // Any attribute that it names may be declared there.
                aspect.faulty.extend(aspect.functions.iter().map(Function::subject));
            }
            aspects.push(aspect);
        }
        Ok((aspects, reported.is_empty()))
    }

    fn has(&self, serial: u64) -> bool {
        self.asts.iter().chain(&self.aspects).any(|part| part.description.serial == serial)
    }

    /// All aspects. Two may each have a group of one name, so those that `reader` reads come first.
    fn nearest_first(&self, reader: &Part) -> Vec<usize> {
        let Description { uses, sees, .. } = &reader.description;
        let mut others: Vec<usize> = (0..self.aspects.len()).collect();
        others.sort_by_key(|&other| {
            let Description { name, serial, .. } = &self.aspects[other].description;
            let seen = sees.iter().position(|seen| seen.serial == *serial);
            (seen.unwrap_or(usize::MAX), !uses.contains(name))
        });
        others
    }

    /// `groups` are by aspect.
    fn with_added_members(&self, mut groups: Vec<Vec<Group>>) -> Vec<Vec<Group>> {
        for (index, part) in self.aspects.iter().enumerate() {
            let additions = groups[index]
                .iter()
                .filter_map(|it| Some((it.extends.clone()?, it.owner(None).kinds)));
            for (name, kinds) in Vec::from_iter(additions) {
                let open = self.nearest_first(part).into_iter().find_map(|at| {
                    Some((at, groups[at].iter().position(|it| it.is_open && it.name == name)?))
                });
                if let Some((aspect, group)) = open {
                    groups[aspect][group].added.extend(kinds);
                }
            }
        }
        groups
    }
}

/// An AST comes first, and only an open one can be joined by more than aspects.
fn check_order(answers: &[Answer], named: &[Ident]) -> syn::Result<()> {
    for (position, (answer, named)) in answers.iter().zip(named).enumerate() {
        let message = match (position, answer.parts[0].is_ast) {
            (0, false) => format!(
                "`{named}` is an aspect, but a language starts with an AST module or another language\nhelp: list that first"
            ),
            (0, true) | (_, false) => continue,
            _ if answer.builds_on(&answers[0]) => continue,
            _ if answer.parts.len() > 1 && answer.parts[0].is_open_ast() => format!(
                "`{named}` builds on another AST than this language\nhelp: a language has one AST, and any extensions of that"
            ),
            _ => format!(
                "`{named}` is no aspect\nhelp: a language has one AST module or base language, which comes first"
            ),
        };
        return Err(syn::Error::new_spanned(named, message));
    }
    Ok(())
}
