//! Blocks, declarations and scope, and the predeclared identifiers.

#[rag_core::aspect(super::ast, super::package_rules)]
pub mod scope_rules {
    use rustc_hash::FxHashSet;

    use super::super::roles::Role;
    use crate::prelude::*;
    use crate::syntax::{Bodies, parse};

    /// The blank identifier declares nothing. Nor does `init`, or a method.
    #[binders(name: Name)]
    pub enum Object {
        #[when(self.name() != "_")]
        Ident,
        #[when(self.name() != "_")]
        TypeParam,
        #[when(self.name() != "_")]
        #[recursive]
        Type(Decl::Type),
        #[when(self.name() != "_" && self.name() != "init" && self.receiver().is_none())]
        Function(Decl::Function),
        #[when(self.name() != "_" && self.name() != ".")]
        Import,
        Predeclared,
    }

    #[uses(Object)]
    pub enum Use {
        #[when(self.name() != "_")]
        #[undefined(errors, self.why_undefined()?, item = Error<'_>)]
        Name(Expr::Name),
        #[when(self.name() != "_" && self.role() != Role::Field)]
        #[undefined(errors, self.why_undefined()?, item = Error<'_>)]
        Key(Expr::Key),
        #[when(self.qualifier().is_some())]
        #[within(self.qualifier().and_then(|import| import.target()).map(|it| it.exports()))]
        #[undefined(errors, self.why_not_exported()?, item = Error<'_>)]
        Qualified(Expr::Selector),
        #[when(self.is_redeclaration())]
        Redeclared(Ident),
    }

    #[scopes(Object)]
    pub enum Scope {
        #[binds(predeclared, predeclared_types)]
        Universe(Project),
        #[binds(globals)]
        Package,
        #[binds(exported)]
        Exports,
        #[binds(imports)]
        #[inherits(self.surroundings())]
        File,
        #[binds(type_params)]
        Type(Decl::Type),
        #[binds(all_type_params in params, func)]
        Function(Decl::Function),
        #[binds(outer_names, params, results, body in body)]
        #[in_order(body)]
        Func,
        #[binds(body)]
        #[in_order(body)]
        Block(Stmt::Block),
        #[binds(symbol, communication, body in body)]
        #[in_order(body)]
        Clause,
        #[binds(init in condition, then, otherwise)]
        If(Stmt::If),
        #[binds(init in tag, clauses)]
        Switch(Stmt::Switch),
        #[binds(init in subject, clauses)]
        TypeSwitch(Stmt::TypeSwitch),
        #[binds(init in condition, post, block)]
        For(Stmt::For),
        #[binds(names in block)]
        Range(Stmt::Range),
    }

    impl Stmt::Decl {
        fn binders(self) -> Vec<Object> {
            self.decl().binders()
        }
    }

    impl Stmt::Labeled {
        fn binders(self) -> Vec<Object> {
            self.inner().binders()
        }
    }

    #[group]
    pub enum Names {
        Values(Decl::Values),
        Params,
    }

    impl Names {
        fn binders(self) -> Vec<Object> {
            self.names().iter().flat_map(|name| name.binders()).collect()
        }
    }

    impl Project {
        #[subtree]
        fn predeclared(self) -> Vec<ast::Predeclared> {
            let unqualified = Entity::all().filter(|(name, _)| !name.contains('.'));
            unqualified
                .map(|(name, entity)| ast::Predeclared { name: name.into(), entity })
                .collect()
        }

        /// `comparable` gets its meaning where type sets are computed.
        #[subtree]
        fn predeclared_types(self) -> Vec<ast::Decl> {
            let text = "package p
                type any = interface{}
                type error interface{ Error() string }
                type comparable interface{}";
            parse(text, Bodies::Skip).0.items.into_iter().map(|item| item.decl).collect()
        }

        #[syn]
        fn basic_types(self) -> Vec<Type<'_>> {
            Basic::ALL.iter().map(|&basic| basic.into()).collect()
        }
    }

    impl Package {
        /// The package block holds what the files declare at their top level.
        #[syn]
        fn globals(self) -> Vec<Decl> {
            self.sources().iter().flat_map(|file| file.items()).map(|item| item.decl()).collect()
        }

        #[syn]
        fn import_names(self) -> FxHashSet<Name> {
            self.sources().iter().flat_map(|file| file.imports()).map(|it| it.name()).collect()
        }

        #[subtree]
        fn exports(self) -> ast::Exports {
            ast::Exports {}
        }

        /// What the package `unsafe` declares.
        #[subtree]
        fn intrinsics(self) -> Vec<ast::Predeclared> {
            let own =
                Entity::all().filter_map(|(name, it)| Some((name.strip_prefix("unsafe.")?, it)));
            own.filter(|_| self.is_unsafe())
                .map(|(name, entity)| ast::Predeclared { name: name.into(), entity })
                .collect()
        }
    }

    impl Exports {
        #[syn(uncached)]
        fn exported(self) -> Vec<Object> {
            let Some(package) = self.parent().and_then(|it| it.cast::<Package>()) else {
                return Vec::new();
            };
            let declared = package.globals().iter().flat_map(|decl| decl.binders());
            declared
                .filter(|it| is_exported(it.declared_name()))
                .chain(package.intrinsics().iter().map(Object::from))
                .collect()
        }
    }

    impl File {
        /// Its package, and what it imports with a `.`.
        #[syn]
        fn surroundings(self) -> Vec<Scope> {
            let opened =
                self.imports().iter().filter(|import| import.alias().is_some_and(|it| it == "."));
            [self.home().into()]
                .into_iter()
                .chain(opened.filter_map(|it| Some(it.target()?.exports().into())))
                .collect()
        }
    }

    impl Decl::Function {
        /// Its own, or those that its receiver declares.
        #[syn(uncached)]
        fn all_type_params(self) -> Vec<TypeParam> {
            self.receiver()
                .into_iter()
                .flat_map(|it| it.params())
                .chain(self.type_params().iter().copied())
                .collect()
        }
    }

    impl Func {
        /// The receiver and the type parameters are in the same block as the parameters.
        #[syn(uncached)]
        fn outer_names(self) -> Vec<Object> {
            let Some(function) = self.parent().and_then(|it| it.cast::<Decl::Function>()) else {
                return Vec::new();
            };
            let receiver = function.receiver().and_then(|it| it.variable()).map(Object::from);
            function.all_type_params().into_iter().map(Object::from).chain(receiver).collect()
        }
    }

    impl Clause {
        /// Each clause of a type switch declares the switch's variable.
        #[syn(uncached)]
        fn symbol(self) -> Option<Ident> {
            self.parent()?.cast::<Stmt::TypeSwitch>()?.symbol()
        }
    }

    #[group]
    pub enum Bare {
        Name(Expr::Name),
        Key(Expr::Key),
    }

    impl Bare {
        /// Nothing is reported if the name may come from something that is in error.
        #[syn(uncached)]
        fn why_undefined(self) -> Option<Error<'_>> {
            let may_bring_it = |it: Import| it.name() == "." && it.target().is_none();
            let is_excused =
                self.role() == Role::Unknown || self.file()?.imports().iter().any(may_bring_it);
            (!is_excused).then(|| error!(self, "`{}` is not declared", self.name()))
        }
    }

    impl Expr::Selector {
        /// The import that names its package, if it is a qualified identifier.
        #[syn(uncached)]
        fn qualifier(self) -> Option<Import> {
            self.base().cast::<Expr::Name>()?.decl()?.cast()
        }

        #[syn(uncached)]
        fn why_not_exported(self) -> Option<Error<'_>> {
            let package = self.qualifier()?.name();
            Some(error!(self, "`{package}` exports no `{}`", self.name()).at_end())
        }
    }

    impl Ident {
        #[syn(uncached)]
        fn keyword(self) -> Option<Keyword> {
            Some(self.parent()?.cast::<Decl::Values>()?.keyword())
        }

        /// `:=` only assigns to a name that its block has declared before.
        #[syn(uncached)]
        fn is_redeclaration(self) -> bool {
            self.keyword() == Some(Keyword::Short) && self.duplicate_of().is_some()
        }
    }

    impl Use {
        #[refine]
        fn decl(self) -> Option<Object> {
            match previous()? {
                Object::Ident(it) if it.keyword() == Some(Keyword::Short) => {
                    it.duplicate_of().or(Some(it.into()))
                }
                object => Some(object),
            }
        }
    }

    impl Object {
        #[syn]
        fn is_global(self) -> bool {
            let decl = if let Object::Ident(_) = self { self.parent() } else { Some(self.into()) };
            decl.and_then(|it| it.parent()?.cast::<Item>()).is_some()
        }
    }

    #[rules(errors = errors, item = Error<'_>, fused)]
    impl Object {
        /// No name is declared twice in one block, or in both the package's block and a file's.
        fn uniqueness(self) {
            let name = self.declared_name();
            if self.is_global() {
                let first = self.package()?.lookup_in_scope(name);
                let is_second = !self.binders().is_empty() && first.is_some_and(|it| it != self);
                premise!(!is_second, error!(self, "`{name}` is already declared in this package"));
                let is_imported =
                    self.package()?.import_names().contains(&name) && first == Some(self);
                premise!(!is_imported, error!(self, "`{name}` is also the name of an import"));
                if !matches!(self, Object::Function(_)) {
                    let is_reserved =
                        name == "init" || name == "main" && self.file()?.clause().name() == "main";
                    premise!(!is_reserved, error!(self, "only a function can be named `{name}`"));
                }
            } else if self.cast::<Ident>().is_none_or(|it| it.keyword() != Some(Keyword::Short)) {
                premise!(
                    self.duplicate_of().is_none(),
                    error!(self, "`{name}` is already declared in this block")
                );
            }
        }

        /// A `.` declares all that the package exports.
        fn dot_import(self: Import, name: Name) {
            for object in self.target().filter(|_| name == ".")?.exports().declarations() {
                let name = object.declared_name();
                let first = self.file()?.lookup_member(name);
                premise!(
                    first == Some(object),
                    error!(self, "this imports `{name}`, which is already declared")
                );
            }
        }
    }
}
