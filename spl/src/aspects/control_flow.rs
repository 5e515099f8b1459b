//! The control-flow graph. Its nodes are the statements themselves, and its edges are attributes.

/// Where control can go from each statement.
#[rag_core::aspect(crate::language)]
pub mod graph {
    use rag_core::flow::Graph;

    impl Global::Proc {
        /// Its statements and their successors, for dataflow.
        #[syn]
        fn flow_graph(self) -> Graph<Stmt> {
            let written = self.descendants().filter_map(|node| node.cast());
            let steps = [self.entry()].into_iter().chain(written).chain([self.end()]);
            Graph::new(steps, |stmt| stmt.successors().iter().copied())
        }

        /// Control enters a procedure at a statement that is not in the text.
        #[subtree]
        fn entry(self) -> ast::Stmt {
            ast::Stmt::Skip { span: crate::Span::default() }
        }

        /// Control returns to the caller from another such statement.
        #[subtree]
        fn end(self) -> ast::Stmt {
            ast::Stmt::Skip { span: crate::Span::default() }
        }

        /// The procedure speaks for its entry, so that the search for errors need not make one.
        #[contributes(Stmt::predecessors, to = self.entry().following())]
        fn is_entered(self) -> Stmt {
            self.entry()
        }

        #[eq(entry)]
        fn following(self) -> Option<Stmt> {
            self.body().first().or(Some(self.end()))
        }

        #[eq(body[i])]
        fn following(self) -> Option<Stmt> {
            self.body().get(i + 1).or(Some(self.end()))
        }

        #[eq(_)]
        fn procedure(self) -> Global::Proc {
            self
        }
    }

    /// What only a procedure can hold.
    #[group]
    pub enum Local {
        Stmt,
        Variable,
    }

    impl Local {
        /// The procedure that this is in.
        #[inh(uncached)]
        fn procedure(self) -> Global::Proc;
    }

    impl Stmt {
        /// Where control goes once all of this statement is done.
        #[inh]
        fn following(self) -> Option<Stmt> {
            None
        }

        /// Where control can go next: either way at a condition, and nowhere from `exit()`.
        #[syn]
        fn successors(self) -> Vec<Stmt> {
            let targets = match self {
                Stmt::Block(block) => [block.body().first().or(self.following()), None],
                Stmt::If(stmt) => [Some(stmt.then()), stmt.otherwise().or(self.following())],
                Stmt::While(stmt) => [Some(stmt.body()), self.following()],
                Stmt::Call(call) if &*call.name().spelling() == "exit" => [None, None],
                _ => [self.following(), None],
            };
            targets.into_iter().flatten().collect()
        }

        /// The statements that have this one as a successor.
        #[coll(root = Global::Proc)]
        fn predecessors(self) -> Vec<Stmt>;

        #[contributes(Stmt::predecessors, to = self.successors().iter().copied())]
        fn precedes(self) -> Stmt {
            self
        }

        /// How many loops are around this statement.
        #[inh]
        fn loop_depth(self) -> usize {
            0
        }
    }

    impl Stmt::Block {
        #[eq(body[i])]
        fn following(self) -> Option<Stmt> {
            self.body().get(i + 1).or_else(|| self.following())
        }
    }

    impl Stmt::While {
        #[eq(body)]
        fn following(self) -> Option<Stmt> {
            Some(self.into())
        }

        #[eq(body)]
        fn loop_depth(self) -> usize {
            self.loop_depth() + 1
        }
    }
}
