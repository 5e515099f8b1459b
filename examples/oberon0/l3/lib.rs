//! Level 3 of Oberon-0: nested procedures. Only its `language!` knows of levels 1 and 2.

/// The syntax.
#[rag_core::ast(extends(oberon_l0::ast), regions(Proc))]
#[allow(missing_docs, reason = "it reads as the grammar does")]
pub mod ast {
    #[extends(Decl)]
    pub struct Proc {
        pub def: Def,
        pub body: Body,
        pub end: Use,
    }

    pub struct Body {
        pub params: Vec<Decl>,
        pub decls: Vec<Decl>,
        pub stmts: Vec<Stmt>,
    }

    #[extends(Decl)]
    pub struct Param {
        pub by_reference: bool,
        pub defs: Vec<Def>,
        pub of: Type,
        #[span]
        pub span: Span,
    }

    #[extends(Stmt)]
    pub struct Call {
        pub callee: Use,
        pub args: Vec<Expr>,
    }
}

/// The names and types of procedures.
#[rag_core::aspect(ast, oberon_l0::language)]
pub mod procedures {
    #[scopes(Binder)]
    pub enum LocalScope {
        #[binds(params, decls)]
        #[in_order(params, decls)]
        Body,
    }

    fn procedure(name: &str, by_reference: Option<bool>) -> ast::Decl {
        let mention = |name: &str| ast::Use { name: name.into(), span: 0..0 };
        let defs = vec!["x".into()];
        let of = ast::Type::Named { id: mention("INTEGER"), span: 0..0 };
        let param =
            by_reference.map(|by_reference| ast::Param { by_reference, defs, of, span: 0..0 });
        let params = param.into_iter().map(Into::into).collect();
        let body = ast::Body { params, decls: Vec::new(), stmts: Vec::new() };
        ast::Proc { def: name.into(), body, end: mention(name) }.into()
    }

    impl Program {
        #[refine]
        fn predefined(self) -> Vec<ast::Decl> {
            let new = [("Read", Some(true)), ("Write", Some(false)), ("WriteLn", None)];
            previous().into_iter().chain(new.map(|(name, param)| procedure(name, param))).collect()
        }
    }

    impl Node {
        /// How many procedures are around this node.
        #[inh]
        fn depth(self) -> usize {
            0
        }
    }

    impl Param {
        fn is_variable(self) -> bool {
            true
        }
    }

    impl Proc {
        #[eq(_)]
        fn depth(self) -> usize {
            self.depth() + 1
        }

        /// A procedure sees itself.
        #[eq(body, end)]
        fn lookup(self, name: &str) -> Option<Binder> {
            if name == self.def().name() { Some(self.def().into()) } else { self.lookup(name) }
        }

        /// One entry for each parameter.
        #[syn]
        fn params(self) -> Vec<Param> {
            let sections = self.body().params().iter().filter_map(|it| it.cast::<Param>());
            sections.flat_map(|it| std::iter::repeat_n(it, it.defs().len())).collect()
        }
    }

    #[rules(ty)]
    impl Call {
        fn closing(self: Proc, def: Def, end: Use) {
            let name = def.name();
            premise!(end.name() == name, end.error(&format!("expected `{name}`, the procedure")));
        }

        fn locality(self: Use) {
            let decl = self.meaning()?.cast::<Decl>()?;
            if decl.is_variable() {
                let is_near = decl.depth() == 0 || decl.depth() == self.depth();
                premise!(is_near, self.error("this variable belongs to an outer procedure"));
            } else if decl.cast::<Proc>().is_some() && decl.parent()? != self.root() {
                premise!(
                    self.depth() <= decl.depth() + 1,
                    self.error("this is declared too far out")
                );
            }
        }

        fn call(self, callee: Use, args: _) {
            let Some(proc) =
                premise!(callee.meaning()?.cast::<Proc>(), callee.error("expected a procedure"));
            let wanted = proc.params().len();
            let given = args.len();
            premise!(
                wanted == given,
                callee
                    .error(&format!("wrong number of arguments: expected {wanted}, found {given}"))
            );
            for (arg, param) in args.iter().zip(proc.params()) {
                premise!(
                    !param.by_reference() || arg.is_assignable(),
                    arg.error("expected a variable")
                );
                has_type!(arg, param.of().resolved(), arg.is_no(param.of().resolved()));
            }
        }
    }
}

rag_core::language! {
    /// Levels 0 to 3.
    pub mod language = oberon_l2::language + ast + procedures;
}
