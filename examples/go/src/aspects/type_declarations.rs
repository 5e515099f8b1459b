//! Alias declarations and type definitions.

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules, super::operand_rules)]
pub mod type_declaration_rules {
    use rustc_hash::FxHashSet;

    use crate::prelude::*;

    const LARGEST: u32 = 100_000;

    #[group]
    pub enum Generic {
        Type(Decl::Type),
        Function(Decl::Function),
    }

    impl Generic {
        #[syn]
        fn type_params(self) -> Vec<TypeParam> {
            self.params().iter().flat_map(|group| group.names()).collect()
        }
    }

    impl Decl::Type {
        /// The type that its name denotes with these type arguments.
        #[syn(uncached)]
        fn instance(self, arguments: Vec<Type<'_>>) -> Type<'_> {
            if !self.is_alias() {
                return Ty::Defined(self, arguments).into();
            }
            if self.is_too_large() {
                return Type::bottom();
            }
            let target = self.definition().substituted(self.type_params(), &arguments);
            if target.is_bottom() { target } else { Ty::Alias(self, arguments, target).into() }
        }

        fn meaning(self) -> Operand<'_> {
            if self.params().is_empty() {
                Operand::of_type(self.instance(Vec::new()))
            } else {
                Operand::GenericType(self)
            }
        }

        /// The type on its right. The name of a defined type does not need it, so only aliases and
        /// the lengths of arrays can form a cycle here.
        #[syn(on_cycle = Type::bottom(), cycle = definition_cycle)]
        fn definition(self) -> Type<'_> {
            if self.is_alias() { self.ty().denoted_or_bottom() } else { self.ty().element_type() }
        }

        /// Each instantiation can double a type, so a generic one has a limit.
        #[syn(uncached)]
        fn is_too_large(self) -> bool {
            let whole = if self.is_alias() { self.definition() } else { self.underlying() };
            !self.params().is_empty() && whole.size() > LARGEST
        }

        /// Whether its type parameter list does not lead back to it, by those of the types that it
        /// names.
        #[syn(on_cycle = false, cycle = parameter_cycle)]
        fn has_sound_params(self) -> bool {
            let names = self
                .params()
                .iter()
                .flat_map(|it| it.descendants())
                .filter_map(|it| it.cast::<Expr::Name>());
            names
                .filter_map(|it| it.decl()?.cast::<Decl::Type>())
                .for_each(|it| _ = it.has_sound_params());
            true
        }

        #[syn]
        fn underlying(self) -> Type<'_> {
            match self.definition().form() {
                _ if self.held_params().is_none() => Type::bottom(),
                Ty::Defined(decl, _) if decl.is_too_large() => Type::bottom(),
                form @ Ty::Defined(..) => form.under().into_owned().into(),
                _ => self.definition().clone(),
            }
        }

        /// The type parameters that it contains, directly or through arrays, structs and embedded
        /// elements. A type that contains itself has `None`.
        #[syn(on_cycle = None, cycle = containment_cycle)]
        fn held_params(self) -> Option<Vec<TypeParam>> {
            let mut held = Vec::new();
            let mut seen = FxHashSet::default();
            let mut waiting = vec![self.definition()];
            while let Some(ty) = waiting.pop() {
                match ty.form() {
                    _ if !seen.insert(ty) => {}
                    Ty::Parameter(param) => held.push(*param),
                    Ty::Array(_, element) => waiting.push(element),
                    Ty::Struct(_, parts) | Ty::Interface(_, _, parts) => waiting.extend(parts),
                    Ty::Union(terms) => waiting.extend(terms.iter().map(|(_, term)| term)),
                    Ty::Defined(decl, arguments) => {
                        let inner = decl.held_params().as_deref().unwrap_or_default();
                        let pairs = decl.type_params().iter().zip(arguments);
                        waiting.extend(
                            pairs
                                .filter(|(param, _)| inner.contains(param))
                                .map(|(_, argument)| argument),
                        );
                    }
                    _ => {}
                }
            }
            Some(held)
        }
    }

    #[rules(operand)]
    impl Decl::Type {
        fn type_declaration(self, name: Name, ty: Expr) {
            let first = self.definition_cycle().next().or_else(|| self.containment_cycle().next());
            premise!(
                first != Some(self.into()),
                error!(self, "the type `{name}` is defined by itself")
            );
            if !self.params().is_empty() {
                premise!(
                    self.parameter_cycle().next() != Some(self.into()),
                    error!(self, "the constraints of `{name}` refer to `{name}`")
                );
                premise!(
                    !self.is_too_large(),
                    error!(self, "`{name}` has more than {LARGEST} parts")
                );
            }
            // An alias in a generic function may stand for a type parameter of that.
            if let Ty::Parameter(param) = ty.denoted()?.form() {
                premise!(
                    self.is_alias() && !self.type_params().contains(param),
                    error!(ty, "a type parameter cannot define `{name}`")
                );
            }
        }
    }
}
