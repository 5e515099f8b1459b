//! The hidden names through which `language!` reaches an aspect's items.

use quote::format_ident;
use syn::Ident;

use super::model::{Aspect, Function};
use crate::grammar::owner::Owner;
use crate::support::tokens::plain_name;

impl Aspect {
    /// The `static` that stands for a declared attribute.
    pub fn static_name(&self, function: &Function) -> Ident {
        format_ident!("__RAG_{}_{}", plain_name(&self.name).to_uppercase(), function.number)
    }

    /// The trait that holds the bodies of the function's `impl` block.
    pub fn bodies_trait(&self, function: &Function) -> Ident {
        format_ident!("__{}Bodies{}", self.camel_name(), function.block)
    }

    /// An alias for the handle type that implements it.
    pub fn bodies_type(&self, function: &Function) -> Ident {
        format_ident!("__{}Owner{}", self.camel_name(), function.block)
    }

    /// An alias for the root's handle, by which `language!` checks that the AST is its own.
    pub fn root_alias(&self) -> Ident {
        format_ident!("__{}Root", self.camel_name())
    }

    /// The public trait with this aspect's attributes of one owner.
    pub fn attributes_trait(&self, owner: &Owner) -> Ident {
        attributes_trait(&self.name, &owner.name)
    }

    fn camel_name(&self) -> String {
        camel_case(&self.name)
    }
}

impl Function {
    pub fn body_name(&self) -> Ident {
        self.hidden("")
    }

    pub fn start_name(&self) -> Ident {
        self.hidden("_start")
    }

    pub fn targets_name(&self) -> Ident {
        self.hidden("_targets")
    }

    fn hidden(&self, suffix: &str) -> Ident {
        format_ident!(
            "__{}_{}{}",
            self.label(),
            self.number,
            suffix,
            span = crate::support::tokens::shown_at(self.name.span())
        )
    }
}

pub fn attributes_trait(aspect: &Ident, owner: &str) -> Ident {
    format_ident!("{}Of{}", camel_case(aspect), owner.replace("::", "_"))
}

fn camel_case(name: &Ident) -> String {
    let capitalised = |word: &str| -> String {
        word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
    };
    plain_name(name).split('_').map(capitalised).collect()
}
