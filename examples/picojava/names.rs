//! Name analysis. Finding a superclass takes a lookup, and a lookup searches superclasses: the
//! circular `is_well_founded` unties that knot. The scope markers do not serve here, because a
//! lookup has two more answers than theirs.

#[rag_core::aspect(crate::syntax::ast)]
pub mod name_analysis {
    use rustc_hash::FxHashMap;

    /// What declares a name.
    #[group]
    pub enum Decl {
        Class(Item::Class),
        Variable(Item::Variable),
        Primitive(Item::Primitive),
    }

    /// The answer to a lookup.
    #[derive(Clone, Copy, Debug, PartialEq, rag_core::Value)]
    pub enum Meaning<'t> {
        Declared(Decl<'t>),
        Undeclared,
        /// It depends on another name, which is in error.
        Unknown,
        /// It depends on the superclass of a class that is not known to be well-founded.
        Cyclic,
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

        /// The outermost block's own names come before the predefined one.
        #[eq(_)]
        fn lookup(self, name: &str) -> Meaning {
            let predefined = self.boolean().cast().filter(|decl: &Decl| decl.name() == name);
            self.block().local(name).or(predefined).map_or(Meaning::Undeclared, Meaning::Declared)
        }
    }

    impl Node {
        /// What a simple name means here.
        #[inh]
        fn lookup(self, name: &str) -> Meaning;
    }

    impl Block {
        /// A block's declarations hold throughout it, and of two with one name the first does.
        #[syn]
        fn declarations(self) -> FxHashMap<String, Decl> {
            let decls = self.items().iter().rev().filter_map(|item| item.cast::<Decl>());
            decls.map(|decl| (decl.name().clone(), decl)).collect()
        }

        /// The declaration of `name` in this very block.
        #[syn(uncached)]
        fn local(self, name: &str) -> Option<Decl> {
            self.declarations().get(name).copied()
        }

        #[eq(items)]
        fn home(self) -> Option<Block> {
            Some(self)
        }
    }

    impl Item::While {
        /// A loop's own names hide those around it.
        #[eq(body)]
        fn lookup(self, name: &str) -> Meaning {
            self.body().local(name).map_or_else(|| self.lookup(name), Meaning::Declared)
        }
    }

    impl Item::Class {
        /// A class's members, even inherited ones, hide the names around it.
        #[eq(body)]
        fn lookup(self, name: &str) -> Meaning {
            match self.member(name) {
                Meaning::Undeclared => self.lookup(name),
                meaning => meaning,
            }
        }

        /// A class's members are its own declarations, and then its superclass's members.
        #[syn]
        fn member(self, name: &str) -> Meaning {
            match self.body().local(name) {
                Some(decl) => Meaning::Declared(decl),
                None if !self.is_well_founded() => Meaning::Cyclic,
                None => self.base().map_or(Meaning::Undeclared, |base| base.member(name)),
            }
        }

        /// A class is well-founded if its superclass is, and can be found by way of well-founded
        /// classes alone. All start out as not, so those on a cycle never become so.
        #[syn(circular = false)]
        fn is_well_founded(self) -> bool {
            match self.base().map(|base| base.meaning()) {
                Some(Meaning::Declared(Decl::Class(superclass))) => superclass.is_well_founded(),
                meaning => meaning != Some(Meaning::Cyclic),
            }
        }

        /// Every class is well-founded.
        #[contributes(errors)]
        fn has_no_cycle(self) -> Option<(Node, String)> {
            let message = || format!("the inheritance of `{}` runs into a cycle", self.name());
            (!self.is_well_founded()).then(|| (self.into(), message()))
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

    impl Access {
        /// Whether this is, or qualifies, the name of a superclass or of a variable's type.
        #[inh]
        fn is_type_name(self) -> bool {
            false
        }

        /// A simple name is looked up where it stands, and a qualified one in its qualifier.
        #[syn]
        fn meaning(self) -> Meaning {
            match self.qualifier() {
                None => self.lookup(self.name()),
                Some(qualifier) => qualifier.member(self.name()),
            }
        }

        /// The declaration that this refers to.
        #[syn(uncached)]
        fn decl(self) -> Option<Decl> {
            if let Meaning::Declared(decl) = self.meaning() { Some(decl) } else { None }
        }

        /// A class offers its members and, outside a type's name, a variable those of its type.
        #[syn(uncached)]
        fn member(self, name: &str) -> Meaning {
            match self.meaning() {
                Meaning::Declared(Decl::Class(class)) => class.member(name),
                Meaning::Declared(Decl::Variable(variable)) if !self.is_type_name() => {
                    variable.type_name().member(name)
                }
                Meaning::Declared(Decl::Primitive(_)) => Meaning::Undeclared,
                Meaning::Cyclic => Meaning::Cyclic,
                _ => Meaning::Unknown,
            }
        }

        /// Every name is declared.
        #[contributes(errors)]
        fn is_declared(self) -> Option<(Node, String)> {
            let message = || match self.qualifier() {
                None => format!("`{}` is not declared", self.name()),
                Some(owner) => format!("`{}` has no member `{}`", owner.name(), self.name()),
            };
            (self.meaning() == Meaning::Undeclared).then(|| (self.into(), message()))
        }
    }

    impl Decl {
        /// The block that holds this declaration, unless it is predefined.
        #[inh(uncached)]
        fn home(self) -> Option<Block> {
            None
        }

        /// No block declares a name twice.
        #[contributes(errors)]
        fn is_unique(self) -> Option<(Node, String)> {
            let message = || format!("`{}` is declared twice", self.name());
            (self.home()?.local(self.name()) != Some(self)).then(|| (self.into(), message()))
        }
    }
}
