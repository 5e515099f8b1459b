//! Composite literals.

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod composite_rules {
    use rustc_hash::FxHashSet;

    use crate::prelude::*;

    impl Expr {
        /// The type of a literal that leaves it out: that of the elements or keys of the literal
        /// around it.
        #[inh(uncached)]
        fn implied_type(self) -> Option<&Type<'_>> {
            None
        }

        #[syn(uncached)]
        fn enclosing_literal(self) -> Option<Expr::Composite> {
            self.ancestors().find_map(|node| node.cast())
        }

        #[syn(uncached)]
        fn is_keyed(self) -> bool {
            matches!(self, Expr::Keyed(_))
        }

        /// The field that it names as a key.
        #[syn(uncached)]
        fn field(self) -> Option<Field> {
            self.cast::<Expr::Key>()?.member_decl()?.cast()
        }

        /// As an element of a literal, its key and its value.
        #[syn(uncached)]
        fn entry(self) -> (Option<Expr>, Expr) {
            if let Expr::Keyed(it) = self { (Some(it.key()), it.element()) } else { (None, self) }
        }
    }

    impl Expr::Keyed {
        #[eq(key)]
        fn implied_type(self) -> Option<&Type<'_>> {
            match self.enclosing_literal()?.structure().form() {
                Ty::Map(key, _) => Some(key),
                _ => self.implied_type().filter(|ty| ty.is_bottom()),
            }
        }
    }

    impl Expr::Composite {
        #[eq(elements)]
        fn implied_type(self) -> Option<&Type<'_>> {
            match self.structure().form() {
                Ty::Array(_, element) | Ty::Slice(element) | Ty::Map(_, element) => Some(element),
                Ty::Struct(..) => None,
                _ => Some(const { &Type::bottom() }),
            }
        }

        /// The underlying type that it builds. Where the type is left out, `{…}` may mean `&T{…}`.
        #[syn]
        fn structure(self) -> Type<'_> {
            let ty = match self.ty() {
                // Its length depends on the keys, whose roles depend on this.
                Some(Expr::ArrayType(it)) if it.length().is_none() => {
                    return Ty::Slice(it.element().denoted_or_bottom()).into();
                }
                Some(ty) => ty.denoted(),
                None => self.implied_type(),
            };
            let core = ty.map_or(Type::bottom(), Type::core_type);
            match core.form() {
                Ty::Pointer(base) if self.ty().is_none() => base.core_type(),
                _ => core,
            }
        }

        /// An element without a key has the index after that of the one before it.
        #[syn(uncached)]
        fn positions(self) -> Vec<u64> {
            let positions = self.elements().iter().scan(0, |next: &mut u64, element| {
                let position =
                    element.entry().0.and_then(|key| key.value()?.as_size()).unwrap_or(*next);
                *next = position.saturating_add(1);
                Some(position)
            });
            positions.collect()
        }

        #[syn(uncached)]
        fn length(self) -> u64 {
            self.positions().into_iter().max().map_or(0, |last| last.saturating_add(1))
        }

        #[syn(uncached)]
        fn keys(self) -> Vec<Expr> {
            self.elements().iter().filter_map(|element| element.entry().0).collect()
        }
    }

    /// Each node, with whether it is the first to have its key.
    fn firsts<Node, Key: std::hash::Hash + Eq>(
        keyed: impl Iterator<Item = (Node, Key)>,
    ) -> impl Iterator<Item = (Node, bool)> {
        let mut seen = FxHashSet::default();
        keyed.map(move |(node, key)| (node, seen.insert(key)))
    }

    /// Each constant among these, with whether it is the first of its value and dynamic type.
    pub fn first_constants<'t>(
        exprs: impl Iterator<Item = Expr<'t>>,
        ty: &Type<'t>,
    ) -> impl Iterator<Item = (Value<'t>, bool)> {
        firsts(exprs.filter_map(move |expr| {
            let value = expr.value().filter(|it| it.constant.is_some())?;
            let dynamic = if ty.constant_kind().is_some() {
                ty.clone()
            } else {
                value.default_type().ok()?
            };
            let identity = if let Ty::Basic(basic) = dynamic.form() {
                Ty::Basic(basic.unaliased())
            } else {
                dynamic.form().clone()
            };
            Some((value, (value.constant_as(&dynamic)?, identity)))
        }))
    }

    #[rules(operand)]
    impl Expr {
        fn keyed_element(self: Expr::Keyed) -> Operand<'_> {
            Operand::Invalid
        }

        fn composite_literal(self: Expr::Composite, ty: _) -> Operand<'_> {
            let is_typed = ty.is_some() || self.implied_type().is_some();
            premise!(is_typed, error!(self, "this literal needs a type"));
            let ty = ty.map_or_else(|| self.implied_type(), |ty| ty.denoted())?;
            let has_literals = matches!(
                self.structure().form(),
                Ty::Struct(..) | Ty::Array(..) | Ty::Slice(_) | Ty::Map(..) | Ty::Invalid
            );
            if premise!(has_literals, error!(self, "`{ty}` has no composite literals")) {
                Operand::plain(ty.clone())
            }
        }

        /// Either all elements have keys, or none has. Keys name different fields.
        fn keyed_struct_literal(self: Expr::Composite, elements: _) {
            if let Ty::Struct(node, types) = self.structure().form() {
                let odd = elements
                    .iter()
                    .find(|it| Some(it.is_keyed()) != elements.first().map(|it| it.is_keyed()));
                premise!(odd.is_none(), error!(odd?, "either all fields have keys, or none has"));
                let fields = elements.iter().filter_map(|it| Some((it, it.entry().0?)));
                for (element, key) in fields {
                    let own = key.field().filter(|it| node.fields().get(it.index()) == Some(it));
                    let ty = self.operand().ty()?;
                    let Some(field) =
                        premise!(own, error!(key, "`{ty}` has no such field for this package"));
                    premise!(element.entry().1.value()?.assign_to(&types[field.index()]));
                }
                let named = fields.filter_map(|(_, key)| Some((key, key.field()?)));
                for (key, is_first) in firsts(named) {
                    premise!(is_first, error!(key, "this field is given twice"));
                }
            }
        }

        /// Without keys there is no element, or one for each field. Those are visible here.
        fn listed_struct_literal(self: Expr::Composite, elements: _) {
            if let Ty::Struct(node, types) = self.structure().form()
                && !elements.iter().any(|it| it.is_keyed())
            {
                let extra = elements.get(types.len());
                premise!(extra.is_none(), error!(extra?, "this literal has too many values"));
                let is_enough = elements.is_empty() || elements.len() >= types.len();
                premise!(is_enough, error!(self, "this literal has too few values").at_end());
                for (element, field) in elements.iter().zip(node.fields()) {
                    let name = field.name();
                    let is_visible = is_exported(name) || field.package() == self.package();
                    premise!(is_visible, error!(element, "`{name}` is of another package"));
                    premise!(element.value()?.assign_to(&types[field.index()]));
                }
            }
        }

        /// Keys are constant indices. No index is given twice, or is past the end of an array.
        fn array_literal(self: Expr::Composite, elements: _) {
            if let form @ (Ty::Array(_, ty) | Ty::Slice(ty)) = self.structure().form() {
                let keys = self.keys();
                for key in keys.iter().filter_map(|key| key.value()) {
                    premise!(key.as_size().is_some(), error!(key.at, "{key} is no constant index"));
                }
                for element in elements {
                    premise!(element.entry().1.value()?.assign_to(ty));
                }
                if let Ty::Array(length, _) = *form {
                    let outside =
                        elements.iter().zip(self.positions()).find(|&(_, it)| it >= length);
                    premise!(
                        outside.is_none(),
                        error!(outside?.0, "this element is past the end of `{form}`")
                    );
                }
                if !keys.is_empty() {
                    for (element, is_first) in firsts(elements.iter().zip(self.positions())) {
                        premise!(is_first, error!(element, "this index is given twice"));
                    }
                }
            }
        }

        /// Each element has a key, and constant keys differ.
        fn map_literal(self: Expr::Composite, elements: _) {
            if let Ty::Map(key_type, element_type) = self.structure().form() {
                for element in elements {
                    let Expr::Keyed(entry) =
                        premise!(element, error!(element, "an element of a map needs a key"));
                    premise!(entry.key().value()?.assign_to(key_type));
                    premise!(entry.element().value()?.assign_to(element_type));
                }
                for (key, is_first) in first_constants(self.keys().into_iter(), key_type) {
                    premise!(is_first, error!(key.at, "{key} is a key twice"));
                }
            }
        }
    }
}
