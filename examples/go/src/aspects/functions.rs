//! Function and method declarations.

#[rag_core::aspect(
    super::ast,
    super::package_rules,
    super::scope_rules,
    super::operand_rules,
    super::interfaces::interface_rules,
    super::value_declarations::value_declaration_rules
)]
pub mod function_rules {
    use indexmap::IndexMap;

    use crate::prelude::*;

    impl Decl::Function {
        fn meaning(self) -> Operand<'_> {
            match self.signature() {
                signature if self.params().is_empty() || signature.is_bottom() => {
                    Operand::plain(signature.clone())
                }
                _ => Operand::GenericFunction(self, None),
            }
        }

        #[syn(on_cycle = Type::bottom(), cycle = signature_cycle)]
        fn signature(self) -> Type<'_> {
            self.func().ty().clone()
        }

        #[syn]
        fn has_faulty_signature(self) -> bool {
            let Ty::Func(_, params, _) = self.signature().form() else { return true };
            params.iter().any(Type::is_bottom)
                || self.type_params().iter().any(|it| it.type_set().has_error)
        }
    }

    impl Params {
        #[eq(names)]
        fn declared(self) -> Option<Operand<'_>> {
            Some(Operand::new(self.each_type(), Mode::Variable))
        }
    }

    impl Receiver {
        /// The declaration of its base type, and whether it is a pointer to that. Aliases may give
        /// both.
        #[syn]
        fn owner(self) -> Option<(Decl::Type, bool)> {
            let ty = match self.base().operand() {
                Operand::GenericType(decl) => {
                    return (!decl.is_alias()).then_some((*decl, self.is_pointer()));
                }
                _ => self.base().denoted()?,
            };
            let (base, is_pointer) = match ty.uninstantiated()? {
                Ty::Pointer(base) if !self.is_pointer() => (base.uninstantiated()?, true),
                base => (base, self.is_pointer()),
            };
            if let Ty::Defined(decl, _) = base { Some((*decl, is_pointer)) } else { None }
        }

        #[syn(uncached)]
        fn type_arguments(self) -> Vec<Type<'_>> {
            self.params().iter().map(|param| Ty::Parameter(param).into()).collect()
        }

        #[eq(variable)]
        fn declared(self) -> Option<Operand<'_>> {
            let (owner, _) =
                self.owner().filter(|(it, _)| it.type_params().len() == self.params().len())?;
            let base = self
                .base()
                .denoted()
                .cloned()
                .unwrap_or_else(|| owner.instance(self.type_arguments()));
            Some(Operand::new(
                if self.is_pointer() { Ty::Pointer(base).into() } else { base },
                Mode::Variable,
            ))
        }

        /// Its type parameters have the constraints of those of the base type.
        #[eq(params[index])]
        fn constraint(self) -> Type<'_> {
            let params = self.owner().map_or(&[][..], |(owner, _)| owner.type_params());
            params.get(index).map_or(Type::bottom(), |it| {
                it.constraint().substituted(params, &self.type_arguments())
            })
        }
    }

    impl Package {
        #[syn]
        fn methods(self) -> IndexMap<Decl::Type, Vec<Decl::Function>> {
            let mut methods = IndexMap::<_, Vec<_>>::new();
            for function in self.globals().iter().filter_map(|decl| decl.cast::<Decl::Function>()) {
                if let Some((owner, _)) = function.receiver().and_then(|receiver| receiver.owner())
                {
                    methods.entry(owner).or_default().push(function);
                }
            }
            methods
        }
    }

    #[rules(operand)]
    impl Decl::Function {
        /// `init`, and `main` in the package `main`, have a body and nothing else. A generic
        /// function has a body.
        fn function_declaration(self, name: Name, func: Func, params: _) {
            let is_entry = self.receiver().is_none()
                && (name == "init" || name == "main" && self.file()?.clause().name() == "main");
            let is_bare =
                params.is_empty() && func.params().is_empty() && func.results().is_empty();
            premise!(
                !is_entry || is_bare,
                error!(self, "`{name}` can have no parameters and no results")
            );
            let needs_body = !params.is_empty() || is_entry && name == "init";
            premise!(func.has_body() || !needs_body, error!(self, "`{name}` needs a body"));
            premise!(
                self.signature_cycle().next() != Some(self.into()),
                error!(self, "the signature of `{name}` depends on itself")
            );
        }

        /// The base type is defined in the same package, and is no pointer and no interface.
        fn receiver(self: Receiver, base: Expr, params: _) {
            if !type_of!(base).is_bottom() {
                let own = self.owner().filter(|(owner, _)| owner.package() == self.package());
                let Some((owner, _)) =
                    premise!(own, error!(base, "a method needs a type that its package defines"));
                let is_illegal = matches!(
                    owner.underlying().form(),
                    Ty::Pointer(_) | Ty::Interface(..) | Ty::Basic(Basic::UnsafePointer)
                );
                premise!(
                    !is_illegal,
                    error!(
                        base,
                        "`{}` is a pointer or an interface, and can have no methods",
                        owner.name()
                    )
                );
                let count = owner.type_params().len();
                premise!(
                    params.len() == count,
                    error!(base, "`{}` has {}", owner.name(), counted(count, "type parameter"))
                );
            }
        }
    }
}
