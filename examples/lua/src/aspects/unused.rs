//! Variables and values that nothing needs.

/// Unused variables (211 to 213), and values that are never read (311).
#[rag_core::aspect(
    crate::ast,
    super::shapes::shapes,
    super::names::names,
    super::values::values,
    super::liveness::liveness
)]
pub mod unused {
    use crate::Finding;
    use crate::aspects::liveness::liveness::Demand;
    use crate::aspects::names::names::Sort;
    use crate::aspects::values::values::Content;

    impl Definition {
        /// Whether no use sees its value, or it is a function that only needless ones call.
        #[syn(uncached)]
        fn is_wasted(self) -> bool {
            match self.content() {
                Content::Function(function) if self.is_read() => !function.is_needed(),
                _ => !self.is_read() && !self.is_seen(Demand::Any),
            }
        }

        /// luacheck has other codes for a variable that is only ever assigned, and for the first
        /// value of an argument or a loop variable.
        #[contributes(findings)]
        fn is_of_use(self) -> Option<Finding<'_>> {
            let variable = self.variable()?;
            let name = variable.declared_name();
            let sort = variable.sort();
            if variable.only_definition() == Some(self) {
                // `_`, and an argument such as `_x`, say that they are unused.
                let is_meant = match name.strip_prefix('_') {
                    Some("") => self.content() != Content::Nothing,
                    Some("ENV") | None => false,
                    Some(rest) => sort == Sort::Argument && rest.starts_with(char::is_alphabetic),
                };
                let message = || format!("the {} `{name}` is never used", sort.noun());
                return (!is_meant && self.is_wasted())
                    .then(|| Finding::new(210 + sort as u16, self.place(), message()));
            }
            let is_lost = name != "_"
                && (self != variable || sort == Sort::Variable)
                && self.content() != Content::Nothing
                && variable.uses().len() > variable.assignments().len()
                && self.is_wasted();
            is_lost.then(|| {
                Finding::new(311, self.place(), format!("this value of `{name}` is never read"))
            })
        }
    }

    impl Decl {
        /// Its one definition, not counting the `local f` ahead of a function.
        #[syn(uncached)]
        fn only_definition(self) -> Option<Definition> {
            match (self.content(), &self.assignments()[..]) {
                (_, []) => Some(self.into()),
                (Content::Nothing, &[only]) if matches!(only.content(), Content::Function(_)) => {
                    Some(only.into())
                }
                _ => None,
            }
        }
    }
}
