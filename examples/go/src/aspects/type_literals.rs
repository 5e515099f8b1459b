//! Array, slice, struct, pointer, function, map and channel types.

#[rag_core::aspect(super::ast, super::package_rules, super::operand_rules)]
pub mod type_literal_rules {
    use crate::prelude::*;

    impl Expr::StructType {
        #[syn]
        fn fields(self) -> Vec<Field> {
            self.groups().iter().flat_map(|group| group.names()).collect()
        }
    }

    impl Field {
        #[inh(uncached)]
        fn group(self) -> Fields;
    }

    impl Fields {
        #[eq(names)]
        fn group(self) -> Fields {
            self
        }
    }

    impl Params {
        /// A variadic parameter is a slice.
        #[syn(uncached)]
        fn each_type(self) -> Type<'_> {
            let ty = self.ty().denoted_or_bottom();
            if self.is_rest() { Ty::Slice(ty).into() } else { ty }
        }
    }

    impl Func {
        #[syn]
        fn ty(self) -> Type<'_> {
            let [params, results] = [self.params(), self.results()].map(|groups| {
                groups
                    .iter()
                    .flat_map(|it| std::iter::repeat_n(it.each_type(), it.names().len().max(1)))
                    .collect()
            });
            Ty::Func(self, params, results).into()
        }
    }

    #[rules(operand)]
    impl Expr {
        /// The length is a constant that is an `int` and not negative.
        fn array_type(self: Expr::ArrayType, length: _, element: Expr) -> Operand<'_> {
            let element = element.denoted()?.clone();
            if let Some(length) = length {
                let value = length.value()?;
                let Some(length) = premise!(
                    value.as_size(),
                    error!(length, "{value} cannot be the length of an array")
                );
                Operand::of_type(Ty::Array(length, element))
            } else {
                let literal = self
                    .parent()?
                    .cast::<Expr::Composite>()
                    .filter(|it| it.ty() == Some(self.into()));
                let Some(literal) = premise!(
                    literal,
                    error!(self, "`[...]` can only be the type of a composite literal")
                );
                Operand::of_type(Ty::Array(literal.length(), element))
            }
        }

        fn slice_type(self: Expr::SliceType, element: Expr) -> Operand<'_> {
            Operand::of_type(Ty::Slice(element.denoted()?.clone()))
        }

        fn struct_type(self: Expr::StructType) -> Operand<'_> {
            let types = self.fields().iter().map(|field| field.group().ty().denoted_or_bottom());
            Operand::of_type(Ty::Struct(self, types.collect()))
        }

        /// It is a type name `T` or `*T`. `T` is no pointer or type parameter, and in `*T` no
        /// interface.
        fn embedded_field(self: Fields, is_embedded: bool, ty: Expr) {
            if is_embedded {
                let whole = ty.denoted()?;
                let base = if let Ty::Pointer(base) = whole.form() { base } else { whole };
                let is_pointer =
                    matches!(*base.under(), Ty::Pointer(_) | Ty::Basic(Basic::UnsafePointer));
                let is_illegal =
                    is_pointer || base.is_parameter() || base != whole && base.is_interface();
                premise!(!is_illegal, error!(ty, "`{whole}` cannot be embedded"));
            }
        }

        fn function_type(self: Expr::FuncType, func: Func) -> Operand<'_> {
            Operand::of_type(func.ty().clone())
        }

        /// The keys can be compared.
        fn map_type(self: Expr::MapType, key: Expr, element: Expr) -> Operand<'_> {
            let ty = key.denoted()?;
            premise!(
                ty.is_comparable(),
                error!(key, "`{ty}` cannot be compared, and so is no key")
            );
            Operand::of_type(Ty::Map(ty.clone(), element.denoted()?.clone()))
        }

        fn channel_type(self: Expr::ChanType, direction: Direction, element: Expr) -> Operand<'_> {
            Operand::of_type(Ty::Chan(direction, element.denoted()?.clone()))
        }
    }
}
