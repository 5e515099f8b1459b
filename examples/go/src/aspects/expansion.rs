//! Instantiations that would never end.

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules, super::operand_rules)]
pub mod expansion_rules {
    use std::cell::Cell;

    use crate::prelude::*;

    impl Expr {
        /// The type parameters that it gives arguments, each with its argument.
        #[syn(uncached)]
        fn bindings(self) -> Option<Vec<(TypeParam, Type<'_>)>> {
            let (generic, arguments) = match self {
                Expr::Index(it) => (it.base(), it.type_arguments()?),
                Expr::Call(it) if it.callee().source()?.mode == Mode::Generic => {
                    (it.callee(), it.instance().as_ref().ok()?.arguments.clone())
                }
                _ => return None,
            };
            let params = match generic.operand() {
                Operand::GenericType(decl) => decl.type_params(),
                Operand::GenericFunction(decl, _) => decl.type_params(),
                _ => return None,
            };
            Some(params.iter().copied().zip(arguments).collect())
        }
    }

    impl TypeParam {
        /// The type parameters that get its argument, each with whether as a part of a larger type.
        #[syn]
        fn receivers(self) -> Vec<(TypeParam, bool)> {
            let Some(decl) = self.ancestors().find_map(|it| it.cast::<Decl>()) else {
                return Vec::new();
            };
            let bindings =
                decl.descendants().filter_map(|it| it.cast::<Expr>()?.bindings()).flatten();
            let own = Ty::Parameter(self);
            let passed = bindings
                .filter(|(_, argument)| mentions(argument, &own))
                .map(|(param, argument)| (param, *argument.form() != own));
            passed
                .chain(self.in_methods().into_iter().flatten().map(|param| (param, false)))
                .collect()
        }

        /// What the receivers of its type's methods call it.
        #[syn(uncached)]
        fn in_methods(self) -> Option<Vec<TypeParam>> {
            let owner = self.parent()?.parent()?.cast::<Decl::Type>()?;
            let index = owner.type_params().iter().position(|&it| it == self)?;
            let methods = self.package()?.methods().get(&owner)?;
            Some(methods.iter().filter_map(|it| it.receiver()?.params().get(index)).collect())
        }

        /// Whether its argument never comes back to it.
        #[syn(on_cycle = false, cycle = argument_cycle)]
        fn is_passed_one_way(self) -> bool {
            let near = self.receivers().iter().filter(|(it, _)| it.package() == self.package());
            near.for_each(|(it, _)| _ = it.is_passed_one_way());
            true
        }
    }

    fn mentions<'t>(ty: &Type<'t>, part: &Ty<'t>) -> bool {
        let is_found = Cell::new(false);
        _ = ty.replace(|shape| {
            is_found.set(is_found.get() || shape == part);
            None
        });
        is_found.get()
    }

    #[rules(operand)]
    impl TypeParam {
        /// A type argument that comes back to its parameter has not grown on the way.
        fn finite_instantiation(self, name: Name) {
            if self.argument_cycle().next() == Some(self.into()) {
                let members =
                    Vec::from_iter(self.argument_cycle().filter_map(|it| it.cast::<TypeParam>()));
                let grows = members
                    .iter()
                    .flat_map(|it| it.receivers())
                    .any(|(to, grows)| *grows && members.contains(to));
                premise!(!grows, error!(self, "`{name}` is instantiated with ever larger types"));
            }
        }
    }
}
