//! The words of errors and warnings, for an editor.

/// As an attribute, a diagnostic is worded again only if an edit has changed what it says.
#[rag_core::aspect(crate::language, super::control_flow::graph, super::dataflow::flow)]
pub mod words {
    use crate::messages::{self, Words};
    use crate::{Code, Error};

    impl Node {
        /// What `code` says of this node. Advice that takes a search is given only if it `is_shown`.
        #[syn]
        fn advice(self, code: Code, is_shown: bool) -> Words<'_> {
            messages::worded(Error { code, node: self }, is_shown, |argument| argument.parameter())
        }
    }

    impl Expr {
        /// The parameter for which this is an argument, or a part of one.
        #[inh(uncached)]
        fn parameter(self) -> Option<Variable> {
            None
        }
    }

    impl Stmt::Call {
        #[eq(args[i])]
        fn parameter(self) -> Option<Variable> {
            self.passed_to(i)
        }
    }
}
