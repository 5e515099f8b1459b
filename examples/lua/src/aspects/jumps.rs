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

    impl StatementLike {
        /// The last local that its block declares before it.
        #[inh]
        fn last_local(self) -> Option<Decl> {
            None
        }

        /// Whether its block does something after it. `until` counts as part of the block.
        #[inh]
        fn has_code_after(self) -> bool {
            false
        }
    }

    impl Body {
        #[eq(items[index])]
        fn last_local(self) -> Option<Decl> {
            let previous = self.items().get(index.checked_sub(1)?)?;
            previous.binders().first().copied().or_else(|| previous.last_local())
        }

        #[eq(items[index])]
        fn has_code_after(self) -> bool {
            use StatementLike::{EmptyStatement, LabelStatement};
            match self.items().get(index + 1) {
                Some(next @ (EmptyStatement(_) | LabelStatement(_))) => next.has_code_after(),
                Some(_) => true,
                None => matches!(self.parent(), Some(Node::RepeatStatement(_))),
            }
        }
    }

    impl GotoStatement {
        /// A local's scope ends at the last statement of its block that does something.
        #[contributes(findings)]
        fn enters_no_scope(self) -> Option<Finding<'_>> {
            let label: StatementLike = self.label_decl()?.parent()?.cast()?;
            let local = label.last_local().filter(|&local| starts_before(self, local))?;
            let message = format!("this jumps into the scope of `{}`", local.declared_name());
            label.has_code_after().then(|| Finding::error(self, message))
        }
    }
}
