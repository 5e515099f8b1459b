//! What each name means: the nodes that declare one, those that use one, and the scopes.

#[rag_core::aspect(syntax::ast)]
pub mod names {
    use std::path::PathBuf;

    #[binders(name: String)]
    #[duplicate(errors, (self.name().into(), format!("`{}` is declared twice", self.name().text())))]
    pub enum Decl {
        #[named(self.name().text())]
        Record(Item::Record),
        #[named(self.name().text())]
        Function(Item::Function),
        #[named(self.name().text())]
        Parameter,
        #[named(self.name().text())]
        Let,
    }

    #[uses(Decl)]
    #[undefined(errors, (self.name().into(), format!("`{}` is not declared", self.name().text())))]
    pub enum Use {
        #[named(self.name().text())]
        Type(Type::NamedType),
        #[named(self.name().text())]
        Variable(Expression::Variable),
        #[named(self.name().text())]
        Call(Expression::Call),
    }

    #[scopes(Decl)]
    pub enum Scope {
        /// A file sees its items in any order, and then all that its imports see.
        #[binds(items)]
        #[inherits(self.imports().iter().filter_map(|import| import.file()))]
        File,
        #[binds(parameters in body)]
        Function,
        /// A `let` sees those before it.
        #[binds(lets in result)]
        #[in_order(lets)]
        Block,
    }

    impl File {
        /// Each error in this file: where it is, and its message.
        #[coll]
        fn errors(self) -> Vec<(Node, String)>;

        #[coll]
        fn warnings(self) -> Vec<(Node, String)>;
    }

    impl Import {
        /// A module is the file of its name, beside the one that imports it.
        #[syn]
        fn path(self) -> Option<PathBuf> {
            let name = format!("{}.{}", self.name().text(), crate::EXTENSION);
            Some(rag_core::path_of(self)?.with_file_name(name))
        }

        #[syn]
        fn file(self) -> Option<File> {
            rag_core::load(self, self.path().as_ref()?).ok()
        }

        #[contributes(errors)]
        fn is_found(self) -> Option<(Node, String)> {
            let message = || format!("there is no module `{}`", self.name().text());
            self.file().is_none().then(|| (self.name().into(), message()))
        }
    }

    impl Let {
        #[contributes(warnings)]
        fn is_used(self) -> Option<(Node, String)> {
            let message = || format!("`{}` is never used", self.name().text());
            self.uses().is_empty().then(|| (self.name().into(), message()))
        }
    }
}
