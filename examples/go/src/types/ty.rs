//! The forms of types.

use rag_core::types::{Shape, Type};

use super::Basic;
use crate::language::{Func, TypeParam, variant};
use crate::syntax::Direction;

pub type FunctionDecl<'t> = variant::Decl::Function<'t>;

/// A type as it was written, so `==` tells `byte` from `uint8`. Go's relation is `is_identical_to`.
///
/// A defined type holds its declaration and not its structure, so no type is infinite. A literal
/// holds its node, which has the names and the tags.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Shape, rag_core::Value)]
pub enum Ty<'t> {
    /// The form of the bottom type.
    Invalid,
    Basic(Basic),
    /// With its type arguments, and the type that it stands for.
    Alias(variant::Decl::Type<'t>, Vec<Type<Ty<'t>>>, Type<Ty<'t>>),
    Defined(variant::Decl::Type<'t>, Vec<Type<Ty<'t>>>),
    Parameter(TypeParam<'t>),
    Pointer(Type<Ty<'t>>),
    Slice(Type<Ty<'t>>),
    Array(u64, Type<Ty<'t>>),
    Map(Type<Ty<'t>>, Type<Ty<'t>>),
    Chan(Direction, Type<Ty<'t>>),
    Struct(variant::Expr::StructType<'t>, Vec<Type<Ty<'t>>>),
    /// With its parameters and its results. A variadic parameter is a slice.
    Func(Func<'t>, Vec<Type<Ty<'t>>>, Vec<Type<Ty<'t>>>),
    /// With the signatures of its own methods, and what it embeds.
    Interface(variant::Expr::InterfaceType<'t>, Vec<Type<Ty<'t>>>, Vec<Type<Ty<'t>>>),
    /// Each term, after whether it has a `~`.
    Union(Vec<(bool, Type<Ty<'t>>)>),
    /// A type argument that is being inferred.
    Unknown(usize),
}

impl From<Basic> for Type<Ty<'_>> {
    fn from(basic: Basic) -> Self {
        Ty::Basic(basic).into()
    }
}
