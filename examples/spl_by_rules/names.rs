//! SPL's scopes, as the figures for `binders` and `fv` state them.

#[rag_core::aspect(spl::ast)]
pub mod name_rules {
    use spl::{Code::*, Error, Name};

    /// binders(type x = τ) = binders(proc x(…) {…}) = binders(var x: τ) = {x}
    #[binders(name: Name)]
    #[duplicate(name_errors, Error::new(DuplicateDeclaration, self))]
    pub enum Binder {
        Type(Global::Type),
        Proc(Global::Proc),
        Variable,
    }

    /// fv(x) = {x}
    #[uses(Binder)]
    #[undefined(name_errors, Error::new(UndefinedName, self))]
    pub enum Use {
        Type(Type::Named),
        Call(Stmt::Call),
        Var(Expr::Var),
    }

    #[scopes(Binder)]
    pub enum Scope {
        /// fv(program D) = fv(D) − binders(D)
        #[binds(predefined, globals)]
        Program,
        /// fv(proc x(ρ) {V S}) = fv(ρ) ∪ fv(V) ∪ (fv(S) − (binders(ρ) ∪ binders(V)))
        #[binds(params, locals in body)]
        Proc(Global::Proc),
    }

    impl Program {
        #[subtree]
        fn predefined(self) -> Vec<ast::Global> {
            spl::predefined::declarations()
        }

        #[coll]
        fn name_errors(self) -> Vec<Error<'_>>;
    }
}
