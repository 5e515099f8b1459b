//! Makes a module of each page of the manual, for the API docs of `rag-core`.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Ident, Token};

/// The input is the names of the modules.
pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let names = Punctuated::<Ident, Token![,]>::parse_terminated.parse2(input)?;
    let files: Vec<String> =
        names.iter().map(|name| format!("{name}.md").replace('_', "-")).collect();
    let module = |(name, file): (&Ident, &String)| {
        let page = relinked(&read(file)?, &files);
        Ok(quote!(#[doc = #page] pub mod #name {}))
    };
    names.iter().zip(&files).map(module).collect()
}

/// A package has the pages in `manual`. In the repository those are symbolic links, which Git on
/// Windows may turn into small files.
fn read(file: &str) -> syn::Result<String> {
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let read = |folder| std::fs::read_to_string(package.join(folder).join(file));
    let page = read("manual")
        .and_then(|page| if page.starts_with('#') { Ok(page) } else { read("../docs") });
    page.map_err(|error| syn::Error::new(Span::call_site(), format!("cannot read {file}: {error}")))
}

/// Points each link to a page at its module. A link to another file of the repository becomes text.
fn relinked(page: &str, files: &[String]) -> String {
    let mut result = String::new();
    let mut rest = page;
    while let Some((before, after)) = rest.split_once("](") {
        result += before;
        let link = result.rfind('[').zip(after.split_once(')'));
        // A span of code opens with one backtick, and a block with three.
        let is_code = result.matches('`').count() % 2 == 1;
        let Some((start, (target, after))) = link.filter(|_| !is_code) else {
            result += "](";
            rest = after;
            continue;
        };
        match address(target, files) {
            Some(address) => result += &format!("]({address})"),
            None => result
                .replace_range(start - usize::from(result[..start].ends_with('!'))..=start, ""),
        }
        rest = after;
    }
    result + rest
}

fn address(target: &str, files: &[String]) -> Option<String> {
    if target.starts_with('#') || target.contains("://") {
        return Some(target.to_owned());
    }
    let (file, heading) = target.split_at(target.find('#').unwrap_or(target.len()));
    let name = file.strip_suffix(".md").filter(|_| files.iter().any(|known| known == file))?;
    Some(format!("../{}/index.html{heading}", name.replace('-', "_")))
}
