//! Name analysis. Finding a superclass takes a lookup, and a lookup searches superclasses. Where that
//! runs in a cycle, no class on it is well-founded, and none inherits anything.

#[rag_core::aspect(crate::syntax::ast)]
pub mod name_analysis {
    #[binders(name: String)]
    #[duplicate(errors, (self.into(), format!("`{}` is declared twice", self.name())))]
    pub enum Decl {
        Class(Item::Class),
        Variable(Item::Variable),
        Primitive(Item::Primitive),
        Unknown(Item::Unknown),
    }

    #[uses(Decl)]
    pub enum Use {
        #[undefined(errors, (self.into(), format!("`{}` is not declared", self.name())))]
        Simple(Access::Simple),
        #[within(self.qualifier().scope())]
        #[undefined(errors, self.lacking())]
        Qualified(Access::Qualified),
    }

    #[scopes(Decl)]
    pub enum Scope {
        /// The outermost block's own names hide the predefined one.
        #[binds(boolean)]
        Program,
        /// A class's members, even inherited ones, hide the names around it.
        #[binds(items)]
        #[inherits(self.base().filter(|_| self.is_well_founded()).map(|base| base.scope()))]
        Block,
        #[binds(self)]
        Unknown(Item::Unknown),
    }

    impl Program {
        /// Each error's node and message.
        #[coll]
        fn errors(self) -> Vec<(Node, String)>;

        /// The one predefined type.
        #[subtree]
        fn boolean(self) -> ast::Item {
            ast::Item::Primitive { name: "boolean".to_owned() }
        }

        /// What a name means if it depends on another name, which is in error.
        #[subtree]
        fn unknown(self) -> ast::Item {
            ast::Item::Unknown { name: String::new() }
        }

        /// What a name means if it depends on a class that is not known to be well-founded.
        #[subtree]
        fn cyclic(self) -> ast::Item {
            ast::Item::Unknown { name: String::new() }
        }
    }

    impl Item::Unknown {
        /// Its members are as unknown as it is, so one mistake gives one error.
        fn lookup_in_scope(self, _name: &str) -> Option<Decl> {
            Some(self.into())
        }
    }

    impl Item::Primitive {
        /// It has no members.
        #[subtree]
        fn body(self) -> ast::Block {
            ast::Block { items: Vec::new(), span: 0..0 }
        }
    }

    impl Block {
        /// The name of the superclass, if this is the body of a class that has one.
        #[syn(uncached)]
        fn base(self) -> Option<Access> {
            self.parent()?.cast::<Item::Class>()?.base()
        }

        /// A class is well-founded if its superclass is, and can be found by way of well-founded
        /// classes alone.
        #[syn(on_cycle = false)]
        fn is_well_founded(self) -> bool {
            let Some(scope) = self.base().map(|base| base.scope()) else { return true };
            scope != self.root().cyclic()
                && scope.cast::<Block>().is_none_or(|it| it.is_well_founded())
        }

        #[refine]
        fn lookup_member(self, name: &str) -> Option<Decl> {
            let doubt = || self.root().cyclic().cast().filter(|_| !self.is_well_founded());
            previous(name).or_else(doubt)
        }
    }

    impl Item::Class {
        /// Every class is well-founded.
        #[contributes(errors)]
        fn has_no_cycle(self) -> Option<(Node, String)> {
            let message = || format!("the inheritance of `{}` runs into a cycle", self.name());
            (!self.body().is_well_founded()).then(|| (self.into(), message()))
        }

        #[eq(base)]
        fn is_type_name(self) -> bool {
            true
        }
    }

    impl Item::Variable {
        #[eq(type_name)]
        fn is_type_name(self) -> bool {
            true
        }
    }

    impl Decl {
        /// Where its members are. A variable has those of its type.
        #[syn(uncached)]
        fn scope(self) -> Node {
            match self {
                Decl::Class(class) => class.body().into(),
                Decl::Variable(variable) => variable.type_name().scope(),
                Decl::Primitive(primitive) => primitive.body().into(),
                Decl::Unknown(unknown) => unknown.into(),
            }
        }
    }

    impl Access {
        /// Whether this is, or qualifies, the name of a superclass or of a variable's type.
        #[inh]
        fn is_type_name(self) -> bool {
            false
        }

        /// The declaration that this refers to, unless it is in error.
        #[syn(uncached)]
        fn known(self) -> Option<Decl> {
            Use::from(self).decl().filter(|decl| !matches!(decl, Decl::Unknown(_)))
        }

        /// Where a name after this one is looked up. In a type's name, a variable is a mistake.
        #[syn(uncached)]
        fn scope(self) -> Node {
            match Use::from(self).decl() {
                Some(Decl::Variable(_)) if self.is_type_name() => self.root().unknown().into(),
                Some(decl) => decl.scope(),
                None => self.root().unknown().into(),
            }
        }
    }

    impl Access::Qualified {
        /// The error that the qualifier has no such member.
        #[syn(uncached)]
        fn lacking(self) -> (Node, String) {
            (self.into(), format!("`{}` has no member `{}`", self.qualifier().name(), self.name()))
        }
    }
}
