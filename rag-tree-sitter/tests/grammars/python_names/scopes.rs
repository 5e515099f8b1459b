//! Python 3.11's scopes, after "Naming and binding" in its reference.

#[rag_core::aspect(crate::ast, crate::roles::roles)]
pub mod scopes {
    use crate::roles::Role::{self, *};

    /// All bindings of a name in one block are one variable. `global` and `nonlocal` make the name
    /// stand for another block's.
    #[binders(name: String, merged)]
    pub enum Decl {
        #[named(self.mangled(), alias = self.is_directive().then_some(self))]
        #[when(self.binds_a_name())]
        #[within(self.binding_block())]
        Identifier,
    }

    #[uses(Decl)]
    pub enum Use {
        #[named(self.mangled())]
        #[when(self.role() == Read || self.is_directive())]
        #[within(outside = self.outermost_block().filter(|_| self.role() == Global))]
        Identifier,
    }

    /// A name that is bound anywhere in a block is local to all of it. Decorators, bases, defaults
    /// and annotations are evaluated outside.
    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items..)]
        Module,
        #[binds(parameters.., body.. in body)]
        FunctionDefinition,
        #[binds(parameters.., body.. in body)]
        Lambda,
        /// The blocks in a class do not see its names, but for `__class__`.
        #[binds(cell, body.. in body, nested = |name| name == "__class__")]
        ClassDefinition,
        #[binds(items..)]
        ListComprehension,
        #[binds(items..)]
        SetComprehension,
        #[binds(items..)]
        DictionaryComprehension,
        #[binds(items..)]
        GeneratorExpression,
        /// The first iterable is evaluated outside its comprehension.
        #[barrier(right, outside = self.comprehension_if_first())]
        ForInClause,
    }

    /// The names that a block declares `global` or `nonlocal`.
    #[binders(name: String, prefix = directive)]
    pub enum Directive {
        #[named(self.mangled())]
        #[when(self.is_directive())]
        Identifier,
    }

    #[scopes(Directive)]
    pub enum Definition {
        #[binds(body.. in body)]
        #[barrier]
        FunctionDefinition,
        #[binds(body.. in body)]
        #[barrier]
        Lambda,
        #[binds(body.. in body)]
        #[barrier]
        ClassDefinition,
    }

    impl Identifier {
        #[syn(uncached)]
        fn is_directive(self) -> bool {
            matches!(self.role(), Global | Nonlocal) && self.block().is_some()
        }

        /// Whether this assigns a name that its block declares `global` or `nonlocal`, and which.
        #[syn]
        fn redirection(self) -> Option<Role> {
            matches!(self.role(), Target | Walrus | Pattern).then_some(())?;
            Some(self.directive_lookup(&self.mangled())?.role())
        }

        #[syn]
        fn binds_a_name(self) -> bool {
            match self.role() {
                Target | Walrus | Pattern | Local => self.redirection() != Some(Nonlocal),
                Global | Nonlocal => self.is_directive(),
                Read | Label => false,
            }
        }

        /// `:=` binds outside comprehensions.
        #[syn(uncached)]
        fn binding_block(self) -> Option<Node> {
            match self.block() {
                _ if self.redirection() == Some(Global) => Some(self.root().into()),
                Some(block) if self.role() == Walrus => Some(block.into()),
                None if self.role() == Walrus => Some(self.root().into()),
                _ => None,
            }
        }

        #[syn(uncached)]
        fn outermost_block(self) -> Option<Definition> {
            std::iter::successors(self.block(), |block| block.block()).last()
        }

        /// In a class, a private name has the class's name in front.
        #[syn(uncached)]
        fn mangled(self) -> String {
            let name = self.text();
            let is_private = name.starts_with("__") && !name.ends_with("__");
            let mut blocks = std::iter::successors(self.block(), |block| block.block());
            let class =
                is_private.then(|| blocks.find_map(|it| it.cast::<ClassDefinition>())).flatten();
            match class.map(|class| class.name().text().trim_start_matches('_')) {
                None | Some("") => name.clone(),
                Some(class) => format!("_{class}{name}"),
            }
        }
    }

    impl Node {
        /// The function or class in whose body this is.
        #[inh]
        fn block(self) -> Option<Definition> {
            None
        }
    }

    impl Definition {
        #[eq(body)]
        fn block(self) -> Option<Definition> {
            Some(self)
        }
    }

    impl ClassDefinition {
        #[subtree]
        fn cell(self) -> ast::Identifier {
            ast::Identifier { text: "__class__".to_owned(), span: 0..0 }
        }

        #[eq(cell)]
        fn role(self) -> Role {
            Local
        }
    }

    impl ForInClause {
        #[syn(uncached)]
        fn comprehension_if_first(self) -> Option<Node> {
            let item = self.parent()?;
            let first = item.parent()?.children().find(|it| it.kind() == item.kind())?;
            item.parent().filter(|_| first == item)
        }
    }
}
