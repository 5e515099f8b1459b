//! Constant and variable declarations, `iota` and `:=`.

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules, super::operand_rules)]
pub mod value_declaration_rules {
    use crate::prelude::*;

    impl Ident {
        fn meaning(self) -> Operand<'_> {
            if self.is_global() {
                self.global_meaning().clone()
            } else {
                self.declared().unwrap_or(Operand::Invalid)
            }
        }

        /// Only at the top level can a name be used before its declaration ends.
        #[syn(on_cycle = Operand::Invalid, cycle = meaning_cycle)]
        fn global_meaning(self) -> Operand<'_> {
            self.declared().unwrap_or(Operand::Invalid)
        }

        /// What its declaration makes of it.
        #[inh(uncached)]
        fn declared(self) -> Option<Operand<'_>>;
    }

    impl Decl::Values {
        /// Without a type, a constant has that of its value, and a variable the default type.
        #[eq(names[index])]
        fn declared(self) -> Option<Operand<'_>> {
            let value = || self.initializers()?.get(index);
            let ty = match self.written().ty() {
                Some(ty) => ty.denoted()?.clone(),
                None if self.keyword() == Keyword::Const => value()?.ty.clone(),
                None => value()?.default_type().ok()?,
            };
            Some(match self.keyword() {
                Keyword::Const => Operand::Constant(ty.clone(), value()?.constant_as(&ty)?),
                _ => Operand::new(ty, Mode::Variable),
            })
        }

        /// The line whose type and expressions it takes: itself, unless it is a constant without
        /// any.
        #[syn(uncached)]
        fn written(self) -> Decl::Values {
            let earlier = self.repetition().and_then(|it| self.earlier(it.distance() as usize));
            earlier.and_then(|it| it.cast()).unwrap_or(self)
        }

        #[syn(uncached)]
        fn initializers(self) -> Option<Values<'_>> {
            let values = self.repetition().map_or(self.values(), |it| it.copies());
            Values::for_variables(values, self.names().len())
        }

        #[eq(_)]
        fn current_iota(self) -> Option<u32> {
            if self.keyword() == Keyword::Const { Some(self.iota()) } else { self.current_iota() }
        }
    }

    impl Repetition {
        /// The expressions once more, in a place where `iota` has this line's value.
        #[subtree(contributes)]
        fn copies(self) -> Vec<ast::Expr> {
            let line = self.parent().and_then(|it| it.cast::<Decl::Values>());
            line.map_or(Vec::new(), |line| line.written().values().to_ast())
        }
    }

    impl Node {
        #[inh(uncached)]
        fn current_iota(self) -> Option<u32> {
            None
        }
    }

    impl Decl {
        /// The declaration that stands so many lines before it.
        #[inh(uncached)]
        fn earlier(self, _distance: usize) -> Option<Decl> {
            None
        }
    }

    impl File {
        #[eq(items[index])]
        fn earlier(self, distance: usize) -> Option<Decl> {
            Some(self.items().get(index.checked_sub(distance)?)?.decl())
        }
    }

    #[group]
    pub enum Body {
        Func,
        Block(Stmt::Block),
        Clause,
    }

    impl Body {
        #[eq(body[index])]
        fn earlier(self, distance: usize) -> Option<Decl> {
            self.body().get(index.checked_sub(distance)?)?.declaration()
        }
    }

    impl Stmt {
        #[syn(uncached)]
        fn declaration(self) -> Option<Decl> {
            Some(self.unlabeled().cast::<Stmt::Decl>()?.decl())
        }
    }

    #[rules(operand, fused)]
    impl Decl::Values {
        /// There is a value for each name, unless variables have a type and no values.
        fn value_declaration(self, keyword: Keyword, names: _) {
            let values = self.initializers()?;
            let is_even =
                values.len() == names.len() || values.len() == 0 && keyword == Keyword::Var;
            if premise!(is_even, mismatch(self.into(), names.len(), "name", values.len())) {
                for (index, value) in values.iter() {
                    let name = names.get(index)?;
                    if keyword == Keyword::Const
                        && self
                            .ty()
                            .is_none_or(|it| it.denoted().is_some_and(|it| it.is(Class::CONSTANT)))
                    {
                        premise!(
                            value.constant.is_some(),
                            error!(value.at, "{value} is not constant")
                        );
                    }
                    if let Some(ty) = self.written().ty() {
                        premise!(value.assign_to(ty.denoted()?));
                    } else if name.is_redeclaration() {
                        let first = Some(name.decl()?.meaning()).filter(|it| !it.is_bottom())?;
                        let Operand::Value(ty, _) =
                            premise!(first, error!(name, "`{}` is no variable", name.name()));
                        premise!(value.assign_to(ty));
                    } else if keyword != Keyword::Const {
                        premise!(value.default_type());
                    }
                }
            }
        }

        /// A constant is a boolean, a number or a string.
        fn constant_type(self, keyword: Keyword, ty: _) {
            let ty = ty
                .filter(|_| keyword == Keyword::Const)?
                .denoted()
                .filter(|it| !it.is_invalid())?;
            premise!(
                ty.constant_kind().is_some(),
                error!(self, "a constant cannot have the type `{ty}`")
            );
        }

        /// `:=` declares at least one name, and names none twice.
        fn short_declaration(self, keyword: Keyword, names: _) {
            if keyword == Keyword::Short {
                premise!(
                    names.iter().any(|it| it.name() != "_" && !it.is_redeclaration()),
                    error!(self, "`:=` declares no new variable")
                );
                for (index, name) in names.iter().enumerate() {
                    let is_repeated = name.is_redeclaration()
                        && names.iter().take(index).any(|it| it.name() == name.name());
                    premise!(
                        !is_repeated,
                        error!(name, "`{}` stands twice before `:=`", name.name())
                    );
                }
            }
        }

        fn well_founded(self: Ident, name: Name) {
            if self.is_global() {
                premise!(
                    self.meaning_cycle().next() != Some(self.into()),
                    error!(self, "`{name}` is defined by itself")
                );
            }
        }
    }
}
