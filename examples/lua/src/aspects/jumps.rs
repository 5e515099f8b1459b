//! `goto`, `break` and labels, after section 3.3.4 of Lua's manual.

/// Where each jump leads, and the errors of those that lead nowhere.
#[rag_core::aspect(crate::ast, super::shapes::shapes, super::names::names)]
#[allow(missing_docs, reason = "a group's members are named for what they are")]
pub mod jumps {
    use rag_core::scopes::NameSpace;
    use rag_core::starts_before;

    use crate::Finding;

    #[binders(name: String, prefix = label)]
    pub enum Label {
        #[named(self.item().text())]
        LabelStatement,
    }

    #[uses(Label)]
    #[undefined(findings, Finding::error(self, format!("no label `{}` is visible here", self.label_used_name())), item = Finding<'_>)]
    pub enum Goto {
        #[named(self.item().text())]
        GotoStatement,
    }

    #[scopes(Label)]
    pub enum LabelScope {
        #[binds(items)]
        Chunk,
        #[binds(items)]
        Block,
        #[barrier]
        FunctionDeclaration,
        #[barrier]
        FunctionDefinition,
    }

    #[group]
    pub enum Loop {
        ForStatement,
        RepeatStatement,
        WhileStatement,
    }

    impl BreakStatement {
        /// The loop that it leaves.
        #[inh]
        fn enclosing_loop(self) -> Option<Loop> {
            None
        }

        #[contributes(findings)]
        fn is_in_loop(self) -> Option<Finding<'_>> {
            self.enclosing_loop().is_none().then(|| Finding::error(self, "`break` is in no loop"))
        }
    }

    impl Loop {
        #[eq(body)]
        fn enclosing_loop(self) -> Option<Loop> {
            Some(self)
        }
    }

    impl Function {
        #[eq(body)]
        fn enclosing_loop(self) -> Option<Loop> {
            None
        }
    }

    impl Label {
        /// An outer block may use the name again, after the inner one has ended.
        #[contributes(findings)]
        fn is_unique(self) -> Option<Finding<'_>> {
            let is_repeated = starts_before(Label::shadowed(self)?, self);
            let message = format!("the label `{}` is defined already", self.label_declared_name());
            is_repeated.then(|| Finding::error(self, message))
        }
    }

    impl GotoStatement {
        /// A local's scope ends at the last statement of its block that does something, or else
        /// after `until`.
        #[contributes(findings)]
        fn enters_no_scope(self) -> Option<Finding<'_>> {
            use StatementLike::{EmptyStatement, LabelStatement};
            let label = self.label_decl()?;
            let body: Body = label.label_enclosing_scope()?.cast()?;
            let ahead = body.items().iter().filter(|it| starts_before(self, it.inner()));
            let (skipped, rest): (Vec<_>, Vec<_>) =
                ahead.partition(|it| starts_before(it.inner(), label));
            let local =
                skipped.iter().find_map(|statement| statement.binders().into_iter().next())?;
            let goes_on =
                rest.iter().any(|it| !matches!(it, EmptyStatement(_) | LabelStatement(_)))
                    || matches!(body.parent(), Some(Node::RepeatStatement(_)));
            let message = format!("this jumps into the scope of `{}`", local.declared_name());
            goes_on.then(|| Finding::error(self, message))
        }
    }
}
