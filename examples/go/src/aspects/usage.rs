//! Variables and imports that are not used.

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules, super::operand_rules)]
pub mod usage_rules {
    use indexmap::IndexSet;
    use rustc_hash::FxBuildHasher;

    use super::super::roles::Role;
    use crate::prelude::*;

    impl Item {
        /// The variables, functions, methods and imports that its text names. To assign to a local
        /// variable does not count.
        #[coll]
        fn mentions(self) -> IndexSet<Object, FxBuildHasher>;

        #[eq(decl)]
        fn item(self) -> Option<Item> {
            Some(self)
        }
    }

    impl Ident {
        #[inh]
        fn item(self) -> Option<Item> {
            None
        }
    }

    impl Expr {
        #[syn(uncached)]
        fn mentioned(self) -> Option<Object> {
            if let Expr::Selector(it) = self {
                return it.member_decl()?.cast();
            }
            self.cast::<Bare>()?.decl().filter(|object| match object {
                Object::Ident(_) => object.is_global() || self.role() != Role::Target,
                _ => matches!(object, Object::Function(_) | Object::Import(_)),
            })
        }
    }

    #[group]
    pub enum Mention {
        Name(Expr::Name),
        Key(Expr::Key),
        Selector(Expr::Selector),
    }

    impl Mention {
        #[contributes(mentions)]
        fn mention(self) -> Option<Object> {
            self.mentioned()
        }
    }

    #[rules(operand, fused)]
    impl Ident {
        /// A variable that a function's body declares is read somewhere.
        fn used_variable(self, name: Name) {
            let is_variable = self
                .keyword()
                .map_or(self.parent()?.cast::<Stmt>().is_some(), |it| it != Keyword::Const);
            if is_variable && name != "_" && !self.is_global() && self.duplicate_of().is_none() {
                let is_used = self.item()?.mentions().contains(&Object::from(self))
                    || self.meaning().is_bottom();
                premise!(is_used, error!(self, "`{name}` is declared and not used"));
            }
        }

        /// The file names the package, or with a `.` something that it exports.
        fn used_import(self: Import, name: Name, path: &String) {
            let package = self
                .target()
                .filter(|_| name != "_" && name != "init" && self.duplicate_of().is_none())?;
            let is_exported =
                |it: Object| package.exports().lookup_in_scope(it.declared_name()) == Some(it);
            let is_used = match name == "." {
                true => self
                    .file()?
                    .descendants()
                    .filter_map(|it| it.cast::<Bare>()?.decl())
                    .any(is_exported),
                false => self
                    .file()?
                    .items()
                    .iter()
                    .any(|it| it.mentions().contains(&Object::from(self))),
            };
            premise!(is_used, error!(self, "{path:?} is imported and not used"));
        }
    }
}
