//! Interface types, unions and type parameters.

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules, super::operand_rules)]
pub mod interface_rules {
    use crate::prelude::*;

    impl Expr::InterfaceType {
        #[syn]
        fn type_set(self) -> TypeSet<'_> {
            let Some(Ty::Interface(_, signatures, embedded)) = self.denoted().map(Type::form)
            else {
                return TypeSet::default();
            };
            TypeSet::of_interface(self, signatures, embedded)
        }

        #[syn(uncached)]
        fn is_predeclared_comparable(self) -> bool {
            self.parent() == self.root().predeclared_types().last().map(Node::from)
        }
    }

    impl Expr {
        /// As an element of an interface, a constraint or a term, a type parameter is invalid.
        #[syn(uncached)]
        fn element_type(self) -> Type<'_> {
            self.denoted().filter(|ty| !ty.is_parameter()).cloned().unwrap_or(Type::bottom())
        }

        /// Those of a union, or the type itself.
        #[syn(uncached)]
        fn terms(self) -> Vec<(bool, Type<'_>)> {
            match self.denoted().map(Type::form) {
                Some(Ty::Union(terms)) => terms.clone(),
                _ => vec![(false, self.element_type())],
            }
        }
    }

    impl TypeParam {
        fn meaning(self) -> Operand<'_> {
            Operand::of_type(Ty::Parameter(self))
        }

        #[inh]
        fn constraint(self) -> Type<'_>;

        #[syn(on_cycle = TypeSet::default(), cycle = constraint_cycle)]
        fn type_set(self) -> TypeSet<'_> {
            self.constraint().type_set().into_owned()
        }
    }

    impl TypeParams {
        #[eq(names)]
        fn constraint(self) -> Type<'_> {
            self.bound().element_type()
        }
    }

    fn is_no_parameter(element: Expr<'_>) -> Checked<'_> {
        ensure!(
            !element.denoted().is_some_and(Type::is_parameter),
            element,
            "a type parameter cannot stand for a type set"
        );
        Ok(())
    }

    /// In `~T`, `T` is its own underlying type, and no interface.
    pub fn approximation<'t>(inner: Expr<'t>, ty: &Type<'t>) -> Checked<'t, Operand<'t>> {
        is_no_parameter(inner)?;
        ensure!(!ty.is_interface(), inner, "`~` cannot stand before the interface `{ty}`");
        ensure!(
            !matches!(ty.form(), Ty::Defined(..)),
            inner,
            "`~` needs an underlying type, and `{ty}` is none"
        );
        Ok(Operand::of_type(Ty::Union(vec![(true, ty.clone())])))
    }

    /// The terms of a union do not overlap, unless they are interfaces. Those have no methods, and
    /// do not embed `comparable`.
    pub fn check_union(union: Expr::Binary<'_>) -> Checked<'_> {
        for side in [union.left(), union.right()] {
            is_no_parameter(side)?;
            let ty = side.element_type();
            let set = ty.type_set();
            ensure!(
                set.methods.is_empty() && !set.needs_comparable,
                side,
                "`{ty}` cannot be a term of a union"
            );
        }
        let [earlier, last] = [union.left(), union.right()].map(|side| {
            let terms =
                side.terms().into_iter().filter(|(_, ty)| !ty.is_interface() && !ty.is_invalid());
            Vec::from_iter(terms.map(|(has_tilde, ty)| Term { has_tilde, ty }))
        });
        let overlaps = earlier.iter().any(|x| last.iter().any(|y| x.includes(y) || y.includes(x)));
        ensure!(!overlaps, union.right(), "this term overlaps with an earlier one");
        Ok(())
    }

    #[rules(operand)]
    impl Expr {
        /// Methods have names. Those that come from several elements have identical signatures.
        fn interface_type(self: Expr::InterfaceType, methods: _, embedded: _) -> Operand<'_> {
            for method in methods {
                premise!(
                    method.name() != "_",
                    error!(method, "the method of an interface needs a name")
                );
            }
            for element in embedded {
                premise!(is_no_parameter(element));
                for (method, ty) in &element.element_type().type_set().methods {
                    let first = self.type_set().method(method.identifier())?;
                    premise!(
                        first.is_identical_to(ty),
                        error!(element, "`{}` is both `{first}` and `{ty}`", method.name())
                    );
                }
            }
            let signatures = methods.iter().map(|method| method.func().ty().clone()).collect();
            Operand::of_type(Ty::Interface(
                self,
                signatures,
                embedded.iter().map(|it| it.element_type()).collect(),
            ))
        }

        fn type_parameters(self: TypeParams, names: _, bound: Expr) {
            premise!(is_no_parameter(bound));
            for name in names {
                premise!(
                    name.constraint_cycle().next() != Some(name.into()),
                    error!(name, "the constraint of `{}` depends on itself", name.name())
                );
            }
        }
    }
}
