//! The words of a warning, for an editor.

/// As an attribute, a warning is worded again only if an edit has changed what it says.
#[rag_core::aspect(crate::language)]
pub mod words {
    use crate::{Code, Error, messages};

    impl Node {
        /// What the warning `code` says of this node. It reads no position.
        #[syn]
        fn advice(self, code: Code) -> String {
            messages::in_one_text(&messages::without_places(Error { code, node: self }))
        }
    }
}
