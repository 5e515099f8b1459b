//! Modules and definitions, each in a name space of their own.

#[rag_core::aspect(super::syntax::ast)]
pub mod name_analysis {
    #[binders(name: String, prefix = module)]
    #[duplicate(errors, (self.into(), format!("there is another module `{}`", self.name())))]
    pub enum ModuleDecl {
        File,
    }

    #[uses(ModuleDecl)]
    #[undefined(errors, (self.into(), format!("there is no module `{}`", self.name())))]
    pub enum ModuleUse {
        Module,
    }

    #[scopes(ModuleDecl)]
    pub enum ModuleScope {
        #[binds(files)]
        Project,
    }

    #[binders(name: String)]
    #[duplicate(errors, (self.into(), format!("`{}` is defined twice", self.name())))]
    pub enum Decl {
        Def,
    }

    #[uses(Decl)]
    #[undefined(errors, (self.into(), format!("`{}` is not defined", self.name())))]
    pub enum Use {
        Simple(Part::Simple),
        #[within(self.module().module_decl())]
        Qualified(Part::Qualified),
    }

    #[scopes(Decl)]
    pub enum Scope {
        /// An import brings all that the other module sees. Imports may form a cycle.
        #[binds(defs in defs)]
        #[inherits(self.imports().iter().filter_map(|import| import.module_decl()))]
        File,
    }

    impl File {
        /// The node and the message of each error in this file.
        #[coll]
        fn errors(self) -> Vec<(Node, String)>;
    }
}
