//! Gathers mistakes, so that all of them are reported at once.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::tokens::compile_error;

#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    pub fn add(&mut self, at: impl ToTokens, message: impl std::fmt::Display) {
        self.0.push(syn::Error::new_spanned(at, message));
    }

    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }

    pub fn append(&mut self, others: Errors) {
        self.0.extend(others.0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(compile_error));
    }
}

/// The candidate that `wrong` is most likely a misspelling of.
pub fn nearest<S: AsRef<str>>(wrong: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let distance = |candidate: &S| {
        strsim::osa_distance(&wrong.to_lowercase(), &candidate.as_ref().to_lowercase())
    };
    let near =
        candidates.into_iter().filter(|candidate| distance(candidate) <= wrong.len().max(3) / 3);
    near.min_by_key(distance)
}

/// Suggests the nearest candidate, or else lists them.
pub fn suggestion<S: AsRef<str>>(wrong: &str, candidates: &[S], plural: &str) -> String {
    match nearest(wrong, candidates) {
        Some(near) => format!("did you mean `{}`?", near.as_ref()),
        None if candidates.is_empty() => format!("there are no {plural}"),
        None => format!("the {plural} are {}", list(candidates)),
    }
}

/// "`a`, `b` and `c`", cut short if long.
pub fn list<S: AsRef<str>>(names: &[S]) -> String {
    const SHOWN: usize = 12;
    let mut quoted: Vec<String> =
        names.iter().take(SHOWN).map(|name| format!("`{}`", name.as_ref())).collect();
    if names.len() > SHOWN {
        quoted.push(format!("{} more", names.len() - SHOWN));
    }
    match quoted.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        None => String::new(),
    }
}
