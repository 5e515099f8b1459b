//! Java's imports and members. The numbers are those of sections of its specification.

#[rag_core::aspect(super::syntax::ast)]
pub mod resolution {
    use crate::java::syntax::ast::Access;
    use crate::java::syntax::ast::Mistake::{self, *};

    #[binders(name: String, prefix = package)]
    pub enum PackageDecl {
        Package,
    }

    #[uses(PackageDecl)]
    #[undefined(errors, (self.line(), Undefined))]
    pub enum PackageUse {
        PackageName,
    }

    #[scopes(PackageDecl)]
    pub enum PackageScope {
        #[binds(packages)]
        Program,
    }

    #[binders(name: String, prefix = type, unique, access = |from| self.allows(from))]
    pub enum TypeDecl {
        Class,
        /// 7.5.1
        #[named(self.ty().name(), alias = self.ty())]
        Import(Import::Single),
    }

    #[uses(TypeDecl)]
    #[undefined(errors, (self.line(), Undefined), ambiguous = (self.line(), Ambiguous), private = (self.line(), Private))]
    pub enum TypeUse {
        Simple(Type::Simple),
        #[within(self.package().package_decl())]
        InPackage(Type::InPackage),
        #[within(self.owner().class())]
        Member(Type::Member),
        /// 6.5.2: a name before a dot is a variable if there is one, and else a type.
        #[when(self.is_qualifier() && self.variable_is_undefined())]
        Qualifier(Expr::Name),
    }

    #[scopes(TypeDecl)]
    pub enum TypeScope {
        #[binds(classes)]
        Package,
        /// 6.4.1: a single import shadows the package's other classes, and those shadow what is
        /// imported on demand.
        #[binds(classes, imports in classes)]
        #[inherits(self.parent())]
        #[inherits(self.imports())]
        Unit,
        /// 7.5.2
        #[inherits(self.package().package_decl(), qualified)]
        OnDemand(Import::OnDemand),
        /// 8.5
        #[binds(classes in classes, fields, methods)]
        #[inherits(self.supertypes())]
        Class,
    }

    #[binders(name: String, prefix = variable, unique, access = |from| self.allows(from))]
    pub enum VariableDecl {
        Field,
        Param,
    }

    #[uses(VariableDecl)]
    #[undefined(errors, (!self.may_be_a_type()).then_some((self.line(), Undefined))?, ambiguous = (self.line(), Ambiguous), private = (self.line(), Private))]
    pub enum VariableUse {
        Name(Expr::Name),
        #[within(self.target().class())]
        Field(Expr::Field),
    }

    #[scopes(VariableDecl)]
    pub enum VariableScope {
        /// 6.4.1: a single static import shadows those on demand.
        #[inherits(self.static_imports(true))]
        #[inherits(self.static_imports(false))]
        Unit,
        /// 7.5.3 and 7.5.4
        #[inherits(self.ty().class(), qualified, only = |field| self.takes(field.into()))]
        Static(Import::Static),
        /// 8.3: a field hides those of its name, and one that is inherited twice is one field.
        #[binds(fields)]
        #[inherits(self.supertypes())]
        Class,
        #[binds(params in result)]
        Method,
    }

    /// 8.4.8: a method overrides those of its signature, and overloads the others.
    #[binders(name: String, prefix = method, overloaded = |other| self.signature() == other.signature(), access = |from| self.allows(from))]
    #[duplicate(errors, (self.line(), Duplicate))]
    pub enum MethodDecl {
        Method,
    }

    #[uses(MethodDecl)]
    #[undefined(errors, (self.line(), Undefined), private = (self.line(), Private))]
    pub enum MethodUse {
        Call(Expr::Call),
        #[within(self.target().class())]
        Send(Expr::Send),
    }

    /// 15.12.1: only the innermost class with a method of that name is searched.
    #[scopes(MethodDecl)]
    pub enum MethodScope {
        #[inherits(self.static_imports(true))]
        #[inherits(self.static_imports(false))]
        Unit,
        #[inherits(self.ty().class(), qualified, only = |method| self.takes(method.into()))]
        Static(Import::Static),
        #[binds(methods)]
        #[inherits(self.supertypes())]
        Class,
    }

    #[group]
    pub enum Member {
        Class,
        Field,
        Method,
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<(u32, Mistake)>;
    }

    impl Package {
        #[syn]
        fn classes(self) -> Vec<Class> {
            self.units().iter().flat_map(|unit| unit.classes()).collect()
        }
    }

    impl Unit {
        #[syn(uncached)]
        fn static_imports(self, are_single: bool) -> Vec<Import::Static> {
            let all = self.imports().iter().filter_map(|import| import.cast::<Import::Static>());
            all.filter(|import| import.member().is_some() == are_single).collect()
        }
    }

    impl Import::Static {
        #[syn(uncached)]
        fn takes(self, node: Node) -> bool {
            let is_named =
                |member: Member| self.member().as_ref().is_none_or(|it| it == member.name());
            node.cast().is_some_and(|member: Member| member.is_static() && is_named(member))
        }
    }

    impl Class {
        /// 8.1.4: a class depends on each that its bases mention, and not on itself. One that
        /// does inherits nothing.
        #[syn(on_cycle = Vec::new(), cycle = cycle)]
        fn supertypes(self) -> Vec<Class> {
            let qualifiers = self.bases().iter().flat_map(|base| base.descendants());
            let mentioned = qualifiers.filter_map(|it| it.cast::<Type>()).chain(self.bases());
            mentioned.filter_map(|ty| ty.class()).for_each(|class| _ = class.supertypes());
            self.bases().iter().filter_map(|base| base.class()).collect()
        }

        #[contributes(errors)]
        fn is_acyclic(self) -> Option<(u32, Mistake)> {
            (self.cycle().next()? == self).then(|| (self.line(), Cyclic))
        }

        #[syn]
        fn extends(self, other: Class) -> bool {
            self == other || self.supertypes().iter().any(|base| base.extends(other))
        }
    }

    impl Node {
        /// The classes around this node or that it is, the outermost last.
        #[syn(uncached)]
        fn classes_around(self) -> Vec<Class> {
            std::iter::once(self).chain(self.ancestors()).filter_map(|it| it.cast()).collect()
        }

        /// 6.6.1. `from` is a use, or a class or an import that would take this member over.
        #[syn(uncached)]
        fn allows(self, from: Node) -> bool {
            let Some(member) = self.cast::<Member>() else { return true };
            let [home, away] =
                [self, from].map(|it| it.ancestors().find_map(|it| it.cast::<Package>()));
            match member.access() {
                Access::Public => true,
                Access::Protected => home == away || member.allows_subclass(from),
                Access::Package => home == away,
                // 8.2: it is not inherited.
                Access::Private if from.cast::<Class>().is_some() => false,
                Access::Private => self.classes_around().last() == from.classes_around().last(),
            }
        }
    }

    impl Member {
        /// 6.6.2: a subclass may use it, but only on its own instances.
        #[syn(uncached)]
        fn allows_subclass(self, from: Node) -> bool {
            let target =
                from.cast::<Expr>().and_then(|it| it.qualifier()).filter(|_| !self.is_static());
            let is_own =
                |class| target.and_then(|it| it.class()).is_none_or(|it| it.extends(class));
            let owner = self.parent().and_then(|it| it.cast());
            let is_subclass = |class: Class| owner.is_some_and(|owner| class.extends(owner));
            from.classes_around().into_iter().any(|class| is_subclass(class) && is_own(class))
        }
    }

    impl MethodDecl {
        #[syn]
        fn signature(self) -> Vec<String> {
            self.params().iter().map(|param| param.ty().name().clone()).collect()
        }
    }

    impl MethodUse {
        /// 15.12.2, for arguments that are literals.
        #[syn]
        fn applicable(self) -> Vec<MethodDecl> {
            let all = self.method_candidates().iter().copied();
            all.filter(|method| method.signature() == self.arguments()).collect()
        }

        #[refine]
        fn method_decl(self) -> Option<MethodDecl> {
            self.applicable().first().copied().filter(|_| self.applicable().len() == 1)
        }

        #[contributes(errors)]
        fn has_one_method(self) -> Option<(u32, Mistake)> {
            match self.applicable().len() {
                0 if !self.method_candidates().is_empty() => Some((self.line(), Inapplicable)),
                0 | 1 => None,
                _ => Some((self.line(), Ambiguous)),
            }
        }
    }

    impl Type {
        #[syn(uncached)]
        fn class(self) -> Option<Class> {
            self.cast::<TypeUse>()?.type_decl()?.cast()
        }
    }

    impl VariableUse {
        #[syn(uncached)]
        fn may_be_a_type(self) -> bool {
            matches!(self, VariableUse::Name(name) if name.is_qualifier())
        }
    }

    impl Expr {
        #[syn(uncached)]
        fn qualifier(self) -> Option<Expr> {
            self.children().next()?.cast()
        }

        #[syn(uncached)]
        fn is_qualifier(self) -> bool {
            self.parent().is_some_and(|it| it.cast::<Expr>().is_some())
        }

        /// The class that this names, or of which it is an instance.
        #[syn]
        fn class(self) -> Option<Class> {
            match self.cast::<VariableUse>()?.variable_decl() {
                Some(variable) => variable.ty().class(),
                None => self.cast::<TypeUse>()?.type_decl()?.cast(),
            }
        }
    }
}

rag_core::language!(pub mod language = super::syntax::ast + resolution);
