//! Lua's constructs, in the terms of its manual.

/// Names for the parts that have no field, and the findings of all other aspects.
#[rag_core::aspect(crate::ast)]
pub mod shapes {
    use crate::Finding;
    use crate::ast::Token;

    /// The chunk is not among them.
    #[group]
    pub enum Function {
        /// `function f() … end`
        Declared(FunctionDeclaration),
        /// `function() … end`
        Anonymous(FunctionDefinition),
    }

    /// A list of statements.
    #[group]
    pub enum Body {
        /// The whole file.
        Chunk,
        /// Any other.
        Block,
    }

    impl Chunk {
        /// All warnings and errors.
        #[coll]
        fn findings(self) -> Vec<Finding<'_>>;

        /// What to tell the user: the fatal errors, or all findings if there is none.
        #[syn]
        fn report(self) -> Vec<Finding<'_>> {
            let is_broken = self.findings().iter().any(|it| it.is_fatal);
            self.findings().iter().filter(|it| it.is_fatal == is_broken).cloned().collect()
        }
    }

    impl Node {
        /// The function that runs this node, or `None` for the chunk.
        #[inh(uncached)]
        fn function(self) -> Option<Function> {
            None
        }
    }

    impl Function {
        #[eq(parameters, body)]
        fn function(self) -> Option<Function> {
            Some(self)
        }
    }

    impl FunctionDeclaration {
        /// Whether it is a `local function`.
        #[syn(uncached)]
        fn is_local(self) -> bool {
            self.tokens().contains(Token::Local)
        }
    }

    impl AssignmentStatement {
        /// What stands left of the `=`.
        #[syn(uncached)]
        fn targets(self) -> Option<VariableList> {
            self.items().first()?.inner().cast()
        }

        /// What stands right of it.
        #[syn(uncached)]
        fn expressions(self) -> Option<ExpressionList> {
            self.items().last()?.inner().cast()
        }
    }

    impl VariableDeclaration {
        /// The names after `local`.
        #[syn(uncached)]
        fn variables(self) -> Option<VariableList> {
            match self.item() {
                VariableDeclarationItem::VariableList(list) => Some(list.field0()),
                VariableDeclarationItem::AssignmentStatement(it) => it.field0().targets(),
            }
        }
    }

    impl Expression {
        /// The expression inside all its parentheses.
        #[syn(uncached)]
        fn bare(self) -> Expression {
            if let Expression::ParenthesizedExpression(it) = self { it.item().bare() } else { self }
        }

        /// Whether it counts as true, if it is a literal.
        #[syn(uncached)]
        fn truth(self) -> Option<bool> {
            use Expression::*;
            match self.bare() {
                Nil(_) | False(_) => Some(false),
                True(_)
                | Number(_)
                | StringNode(_)
                | TableConstructor(_)
                | FunctionDefinition(_) => Some(true),
                _ => None,
            }
        }
    }
}
