//! Package initialization.

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules, super::operand_rules)]
pub mod initialization_rules {
    use crate::prelude::*;

    impl Object {
        #[syn(uncached)]
        fn is_global_variable(self) -> bool {
            self.cast::<Ident>().is_some_and(|it| it.keyword() == Some(Keyword::Var))
                && self.is_global()
        }

        /// The constants, variables, functions and methods of its package that its value or its
        /// body names.
        #[syn]
        fn references(self) -> Vec<Object> {
            let own_value = self.cast::<Ident>().and_then(|it| it.own_value());
            let mentions = match own_value {
                Some(value) => [value]
                    .into_iter()
                    .chain(value.descendants().filter_map(|it| it.cast()))
                    .filter_map(|it| it.mentioned())
                    .collect(),
                None => Vec::from_iter(
                    self.ancestors()
                        .find_map(|it| it.cast::<Item>())
                        .into_iter()
                        .flat_map(|it| it.mentions())
                        .copied(),
                ),
            };
            let is_run = |it: &Object| {
                matches!(it, Object::Function(_) | Object::Ident(_)) && it.is_global()
            };
            mentions.into_iter().filter(|it| is_run(it) && it.package() == self.package()).collect()
        }

        /// Whether it lies on no cycle of references.
        #[syn(on_cycle = false, cycle = initialization_cycle)]
        fn is_initializable(self) -> bool {
            self.references().iter().for_each(|it| _ = it.is_initializable());
            true
        }
    }

    impl Ident {
        /// Its expression, if its declaration has several.
        #[syn(uncached)]
        fn own_value(self) -> Option<Expr> {
            let decl = self.parent()?.cast::<Decl::Values>().filter(|it| it.values().len() > 1)?;
            decl.values().get(decl.names().iter().position(|it| it == self)?)
        }
    }

    #[rules(operand)]
    impl Ident {
        /// No variable depends on itself. Functions may, if no variable is on their cycle.
        fn initialization(self, name: Name) {
            if self.is_global_variable() && !self.meaning().is_bottom() {
                let first = self
                    .initialization_cycle()
                    .filter_map(|it| it.cast::<Ident>())
                    .find(|it| it.is_global_variable());
                premise!(
                    first != Some(self),
                    error!(self, "the initialization of `{name}` depends on itself")
                );
            }
        }
    }
}
