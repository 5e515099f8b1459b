//! `#[binders]`, `#[uses]` and `#[scopes]`: name analysis from who binds what, and where.

mod binders;
mod candidates;
mod checks;
mod extension;
mod gathering;
mod leaps;
mod lookups;
mod model;
mod name_space;
mod nesting;
mod options;
mod parse;
mod reports;
mod resolution;
mod spelling;
mod uses;
mod writer;

use proc_macro2::TokenStream;
use syn::Ident;

pub(super) use self::extension::extend;
use self::model::NameSpace;
use self::writer::Writer;
use crate::support::errors::Errors;
use crate::surface::{Block, Surface};

/// Returns the open name spaces, for later aspects to add to.
pub fn desugar(aspect: &Ident, surface: &mut Surface, errors: &mut Errors) -> TokenStream {
    let spaces = parse::name_spaces(aspect, surface, errors);
    let mut blocks: Vec<Block> = spaces.iter().flat_map(blocks).collect();
    blocks.extend(spaces.iter().flat_map(|space| reports::blocks(space, &surface.blocks, errors)));
    // First, so that a clash with one of the user's own functions is reported at that function.
    surface.blocks.splice(..0, blocks);
    surface.others.extend(spaces.iter().filter_map(|space| Writer::new(space).resolver()));
    if errors.is_empty() {
        surface.others.extend(spaces.iter().filter_map(name_space::implementation));
    }
    spaces.iter().filter_map(|space| extension::offer(space, surface)).collect()
}

fn blocks(space: &NameSpace) -> Vec<Block> {
    let writer = Writer::new(space);
    let mut blocks = writer.binders();
    blocks.extend(space.scopes.iter().flat_map(|scopes| writer.scopes(scopes)));
    blocks.extend(space.uses.iter().flat_map(|uses| writer.uses(uses)));
    if let Some(scopes) = &space.scopes {
        blocks.extend(writer.gathering(scopes));
        blocks.extend(writer.nesting(scopes));
    }
    blocks.extend(writer.candidates());
    blocks.extend(writer.resolution());
    blocks
}
