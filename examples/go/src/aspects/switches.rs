//! Expression switches, type switches and `select`.

#[rag_core::aspect(
    super::ast,
    super::package_rules,
    super::scope_rules,
    super::operand_rules,
    super::value_declarations::value_declaration_rules
)]
pub mod switch_rules {
    use super::super::composites::composite_rules::first_constants;
    use super::super::operators::comparison;
    use crate::prelude::*;

    #[group]
    pub enum Choice {
        Switch(Stmt::Switch),
        TypeSwitch(Stmt::TypeSwitch),
        Select(Stmt::Select),
    }

    impl Clause {
        #[syn(uncached)]
        fn is_default(self) -> bool {
            self.cases().is_empty() && self.communication().is_none()
        }

        /// In a clause with one type, the variable has that type. Otherwise it has the subject's.
        #[syn]
        fn symbol_meaning(self) -> Operand<'_> {
            match self
                .cases()
                .first()
                .filter(|_| self.cases().len() == 1)
                .map(|only| only.operand())
            {
                Some(Operand::Type(ty)) => Operand::Value(ty.clone(), Mode::Variable),
                Some(Operand::Invalid) => Operand::Invalid,
                _ => self.symbol().map_or(Operand::Invalid, |symbol| symbol.meaning().clone()),
            }
        }
    }

    impl Ident {
        #[syn(uncached)]
        fn is_switch_symbol(self) -> bool {
            self.parent().is_some_and(|it| it.cast::<Stmt::TypeSwitch>().is_some())
        }
    }

    impl Bare {
        #[syn(uncached)]
        fn clause_declaring(self, symbol: Ident) -> Option<Clause> {
            self.ancestors().find(|it| it.parent() == symbol.parent())?.cast()
        }
    }

    impl Stmt::TypeSwitch {
        #[eq(symbol)]
        fn declared(self) -> Option<Operand<'_>> {
            Some(Operand::new(self.subject().value()?.ty.clone(), Mode::Variable))
        }
    }

    impl Stmt::Switch {
        /// The type of the tag, which is `true` if it is missing. `None` if the tag is in error.
        #[syn]
        fn tag_type(self) -> Option<Type<'_>> {
            let Some(tag) = self.tag() else { return Some(Basic::Bool.into()) };
            tag.value()?.default_type().ok().filter(|ty| ty.is_comparable() || ty.has_nil())
        }
    }

    fn type_or_nil(case: Expr<'_>) -> Option<&Type<'_>> {
        case.denoted().or(case.value().filter(|it| it.is_nil()).map(|it| it.ty))
    }

    #[rules(operand)]
    impl Stmt {
        fn one_default(self: Choice, clauses: _) {
            let second = clauses.iter().filter(|clause| clause.is_default()).nth(1);
            premise!(second.is_none(), error!(second?, "there is already a `default`"));
        }

        /// Each case can be compared with the tag, and no number or string stands twice.
        fn expression_switch(self: Stmt::Switch, tag: _, clauses: _) {
            let Some(ty) =
                premise!(self.tag_type(), error!(tag?, "cannot switch on {}", tag?.value()?));
            let cases = clauses.iter().flat_map(|clause| clause.cases());
            for case in cases {
                premise!(comparison(case.value()?, Operator::Equal, Value::new(case, ty)));
            }
            let ordered =
                cases.filter(|case| case.value().is_some_and(|it| it.ty.is(Class::ORDERED)));
            for (case, is_first) in first_constants(ordered, ty) {
                premise!(is_first, error!(case.at, "{case} is a case twice"));
            }
        }

        /// The subject is an interface that can hold each type. No type stands twice, nor does
        /// `nil`.
        fn type_switch(self: Stmt::TypeSwitch, symbol: _, subject: Expr, clauses: _) {
            premise!(symbol?.name() != "_", error!(symbol?, "`:=` declares no new variable"));
            let x = subject.value()?;
            premise!(
                x.ty.is_interface() || x.ty.is_invalid(),
                error!(subject, "{x} is no interface")
            );
            let cases = Vec::from_iter(clauses.iter().flat_map(|clause| clause.cases()));
            for (index, &case) in cases.iter().enumerate() {
                premise!(x.check_assertion(case));
                let ty = type_or_nil(case)?;
                let is_repeated = cases[..index]
                    .iter()
                    .filter_map(|&it| type_or_nil(it))
                    .any(|it| it.is_identical_to(ty));
                premise!(!is_repeated, error!(case, "`{ty}` is a case twice"));
            }
        }

        /// A case of a `select` sends or receives.
        fn communication_clause(self: Clause, communication: _) {
            let statement = communication?;
            let only_receive = |values: rag_core::List<Expr>| {
                values.len() == 1 && values.iter().all(|it| it.is_receive())
            };
            let communicates = match statement {
                Stmt::Expr(it) => it.expr().is_receive(),
                Stmt::Assign(it) => only_receive(it.values()),
                Stmt::Decl(it) => {
                    it.decl().cast::<Decl::Values>().is_some_and(|it| only_receive(it.values()))
                }
                _ => matches!(statement, Stmt::Send(_)),
            };
            premise!(communicates, error!(statement, "a case of a `select` must send or receive"));
        }
    }
}
