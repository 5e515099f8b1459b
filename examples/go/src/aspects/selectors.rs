//! Selectors, method sets, method values and method expressions.

use std::borrow::Cow;
use std::fmt;

use crate::prelude::*;

/// Names that are not exported differ from package to package.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identifier {
    name: Name,
    folder: Option<Name>,
}

impl fmt::Display for Identifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}

/// A field or a method of a type.
pub struct Selection<'t> {
    pub member: Member<'t>,
    pub ty: Type<'t>,
    /// Whether a pointer is followed on the way to it.
    pub is_indirect: bool,
}

impl Selection<'_> {
    /// A method with a pointer receiver is only in the method set of a pointer.
    pub fn is_in_method_set(&self) -> bool {
        let Member::Function(method) = self.member else { return true };
        self.is_indirect
            || method.receiver().and_then(|it| it.owner()).is_none_or(|(_, is_pointer)| !is_pointer)
    }
}

#[easy_ext::ext(Selections)]
pub impl<'t> Type<'t> {
    /// The type that it points to, or else itself.
    fn dereferenced(&self) -> (Cow<'_, Type<'t>>, bool) {
        match self.under() {
            Cow::Borrowed(Ty::Pointer(base)) => (Cow::Borrowed(base), true),
            Cow::Owned(Ty::Pointer(base)) => (Cow::Owned(base), true),
            _ => (Cow::Borrowed(self), false),
        }
    }

    /// A defined pointer type has the fields of its base type, but no methods.
    fn offers(&self, member: Member<'t>) -> bool {
        matches!(member, Member::Field(_))
            || !matches!(self.form(), Ty::Defined(..))
            || !self.dereferenced().1
    }

    /// The scope of its fields and methods. A pointer to an interface or a type parameter has none.
    fn holder(&self) -> Option<Holder<'t>> {
        let (base, is_pointer) = self.dereferenced();
        match base.form() {
            _ if is_pointer && (base.is_interface() || base.is_parameter()) => None,
            Ty::Defined(decl, _) => Some((*decl).into()),
            Ty::Struct(node, _) => Some((*node).into()),
            Ty::Interface(node, ..) => Some((*node).into()),
            Ty::Parameter(param) => Some((*param).into()),
            _ => None,
        }
    }

    fn field_type(&self, field: Field<'t>) -> Option<Type<'t>> {
        let Ty::Struct(_, types) = &*self.under() else { return None };
        types.get(field.index()).cloned()
    }

    /// Follows the embedded fields to a member, and gives it the type arguments that it meets
    /// there.
    fn select(&self, member: Member<'t>) -> Option<Selection<'t>> {
        let (mut owner, mut is_indirect) = self.dereferenced();
        for &field in self.holder()?.route(member) {
            let embedded = owner.field_type(field)?;
            let (next, is_pointer) = embedded.dereferenced();
            owner = Cow::Owned(next.into_owned());
            is_indirect |= is_pointer;
        }
        let ty = match (member, owner.form()) {
            (Member::Field(field), _) => owner.field_type(field)?,
            (Member::Method(method), _) => owner.type_set().method(method.identifier())?.clone(),
            (Member::Function(it), Ty::Defined(_, arguments)) => {
                it.signature().substituted(&it.all_type_params(), arguments)
            }
            _ => return None,
        };
        Some(Selection { member, ty, is_indirect })
    }

    fn method(&self, identifier: Identifier) -> Option<Selection<'t>> {
        let member = self.holder()?.member_lookup_member(identifier);
        self.select(member.filter(|it| !matches!(it, Member::Field(_)) && self.offers(*it))?)
    }

    /// Whether an error may have taken members from it.
    fn has_invalid_part(&self) -> bool {
        let (base, _) = self.dereferenced();
        match &*base.under() {
            Ty::Struct(node, types) => node
                .fields()
                .iter()
                .zip(types)
                .any(|(it, ty)| it.group().is_embedded() && ty.is_invalid()),
            Ty::Interface(..) | Ty::Parameter(_) => base.type_set().has_error,
            under => *under == Ty::Invalid,
        }
    }
}

#[rag_core::aspect(super::ast, super::package_rules, super::scope_rules, super::operand_rules)]
pub mod selector_rules {
    use super::super::roles::Role;
    use super::{Identifier, Selections};
    use crate::prelude::*;

    #[binders(
        name: Identifier,
        prefix = member,
        unique,
        access = |from| is_exported(self.name()) || self.package() == from.package(),
    )]
    pub enum Member {
        #[named(identifier)]
        #[when(self.name() != "_")]
        Field,
        #[named(identifier)]
        Method,
        #[named(identifier)]
        #[when(self.name() != "_" && self.receiver().is_some())]
        Function(Decl::Function),
    }

    #[uses(Member)]
    pub enum MemberUse {
        #[named(self.qualify(self.name()))]
        #[when(self.qualifier().is_none())]
        #[within(self.base().operand().ty().and_then(|ty| ty.holder()))]
        Selector(Expr::Selector),
        #[named(self.qualify(self.name()))]
        #[when(self.role() == Role::Field)]
        #[within(self.enclosing_literal().and_then(|it| it.structure().holder()))]
        Key(Expr::Key),
    }

    /// `x.f` means the `f` at the shallowest depth, and there must be just one.
    #[scopes(Member)]
    pub enum Holder {
        #[binds(declared_members)]
        #[inherits(self.embedded_holders().iter().map(|it| it.1), rank = depth, qualified)]
        Type(Decl::Type),
        #[binds(declared_members)]
        #[inherits(self.embedded_holders().iter().map(|it| it.1), rank = depth, qualified)]
        Struct(Expr::StructType),
        #[binds(declared_members)]
        Interface(Expr::InterfaceType),
        #[binds(declared_members)]
        TypeParam,
    }

    impl Holder {
        /// The members at depth 0: the fields or methods of the underlying type, and the declared
        /// methods.
        #[syn]
        fn declared_members(self) -> Vec<Member> {
            match self {
                Holder::Struct(it) => it.fields().iter().map(|&field| field.into()).collect(),
                Holder::Interface(it) => {
                    it.type_set().methods.iter().map(|it| it.0.into()).collect()
                }
                Holder::TypeParam(it) => {
                    it.type_set().methods.iter().map(|it| it.0.into()).collect()
                }
                Holder::Type(it) => {
                    let methods = it.package().and_then(|package| package.methods().get(&it));
                    let inner =
                        it.structure().into_iter().flat_map(|it| it.declared_members()).copied();
                    inner
                        .chain(methods.into_iter().flatten().map(|&method| method.into()))
                        .collect()
                }
            }
        }

        #[syn]
        fn embedded_holders(self) -> Vec<(Field, Holder)> {
            let fields = self.declared_members().iter().filter_map(|member| member.cast::<Field>());
            let embedded = fields.filter(|field| field.group().is_embedded());
            embedded.filter_map(|it| Some((it, it.group().ty().denoted()?.holder()?))).collect()
        }

        /// The fewest embedded fields that lead to a member.
        #[syn(circular = None)]
        fn shortest_route(self, member: Member) -> Option<Vec<Field>> {
            if self.declares(member) {
                return Some(Vec::new());
            }
            let routes = self.embedded_holders().iter().filter_map(|&(field, holder)| {
                Some([&[field], holder.shortest_route(member).as_deref()?].concat())
            });
            routes.min_by_key(Vec::len)
        }

        #[syn(uncached)]
        fn declares(self, member: Member) -> bool {
            self.member_lookup_in_scope(member.identifier()) == Some(member)
        }

        #[syn(uncached)]
        fn route(self, member: Member) -> &[Field] {
            if self.embedded_holders().is_empty() || self.declares(member) {
                return &[];
            }
            self.shortest_route(member).as_deref().unwrap_or_default()
        }
    }

    impl Decl::Type {
        /// The struct or the interface that is its underlying type.
        #[syn(uncached)]
        fn structure(self) -> Option<Holder> {
            let underlying = self.underlying();
            underlying.holder().filter(|_| !matches!(underlying.form(), Ty::Pointer(_)))
        }
    }

    impl Node {
        #[syn(uncached)]
        fn qualify(self, name: Name) -> Identifier {
            let folder = (!is_exported(name)).then(|| self.package()).flatten().map(|it| it.key());
            Identifier { name, folder }
        }
    }

    impl Package {
        #[syn]
        fn key(self) -> Name {
            Name::from(&self.folder().to_string_lossy())
        }
    }

    impl Member {
        #[syn]
        fn identifier(self) -> Identifier {
            self.qualify(self.name())
        }
    }

    impl Expr::Selector {
        #[syn(uncached)]
        fn why_missing(self) -> Option<Error<'_>> {
            let name = self.name();
            let ty = self
                .base()
                .operand()
                .ty()
                .filter(|ty| !ty.has_invalid_part() && !name.is_empty())?;
            let error = match self.member_is_ambiguous() {
                true => error!(self, "`{ty}` has several `{name}` at the same depth"),
                false => {
                    error!(self, "`{ty}` has no field or method `{name}` that this package can use")
                }
            };
            Some(error.at_end())
        }
    }

    #[rules(operand, fused)]
    impl Expr {
        fn selector(self: Expr::Selector, base: Expr, name: Name) -> Operand<'_> {
            match type_of!(base) {
                Operand::Package => self.decl()?.meaning().clone(),
                // A method expression takes the receiver as its first argument.
                Operand::Type(ty) => {
                    let Some(member) = premise!(
                        self.member_decl().filter(|&it| ty.offers(it)),
                        self.why_missing()?
                    );
                    let method = ty.method(member.identifier()).filter(|it| it.is_in_method_set());
                    let Some(method) = premise!(
                        method,
                        error!(self, "`{name}` is not in the method set of `{ty}`").at_end()
                    );
                    Operand::plain(method.ty.with_receiver(ty))
                }
                _ => {
                    let x = base.value()?;
                    let Some(member) = premise!(
                        self.member_decl().filter(|&it| x.ty.offers(it)),
                        self.why_missing()?
                    );
                    // `x.m` may stand for `(&x).m`.
                    if x.mode != Mode::Variable && matches!(member, Member::Function(_)) {
                        premise!(
                            x.ty.select(member)?.is_in_method_set(),
                            error!(self, "`{name}` needs a pointer, and {x} has no address")
                        );
                    }
                    let it = x.ty.select(member)?;
                    let is_variable = matches!(member, Member::Field(_))
                        && (x.mode == Mode::Variable || it.is_indirect);
                    Operand::new(it.ty, if is_variable { Mode::Variable } else { Mode::Plain })
                }
            }
        }

        /// The fields and methods of one type have different names.
        fn unique_member(self: Member, name: Name) {
            let holder: Holder = match self {
                Member::Function(method) => method.receiver()?.owner()?.0.into(),
                _ => self.ancestors().find_map(|node| node.cast())?,
            };
            let first = holder.member_lookup_in_scope(self.identifier())?;
            premise!(
                first == self,
                error!(self, "this type already has a field or method `{name}`")
            );
        }
    }
}
