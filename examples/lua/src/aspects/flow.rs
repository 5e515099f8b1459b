//! The control-flow graph of each function.

/// Which step may follow which, and unreachable code (511).
#[rag_core::aspect(crate::ast, super::shapes::shapes, super::jumps::jumps)]
pub mod flow {
    use rag_core::flow::{Facts, Graph};
    use rag_core::starts_before;

    use crate::Finding;

    /// A node of the graph.
    #[group]
    pub enum Step {
        /// A simple statement, or the head of another, with its condition or its bounds.
        Statement(StatementLike),
        /// The condition after `elseif`.
        Elseif(ElseifStatement),
        /// The start of each round of a `for`.
        Round(ForStatement),
        /// The condition after `until`.
        Until(RepeatStatement),
    }

    /// What has a graph of its own.
    #[group]
    pub enum Routine {
        /// The whole file.
        Chunk,
        /// `function f() … end`
        Declared(FunctionDeclaration),
        /// `function() … end`
        Anonymous(FunctionDefinition),
    }

    impl Routine {
        /// Its steps, without those of the functions inside it.
        #[coll(root = Chunk)]
        fn steps(self) -> Vec<Step>;

        /// The steps with their successors.
        #[syn]
        fn graph(self) -> Graph<Step> {
            Graph::new(self.steps().iter().copied(), |step| step.successors().into_iter().flatten())
        }

        /// Control reaches the entry, and whatever follows a step that it reaches.
        #[syn]
        fn reached(self) -> Facts<Step, bool> {
            let join = |one: &mut bool, other: &bool| *one |= other;
            self.graph().forwards(false, join, |step, &is_reached| is_reached || step.is_entry())
        }
    }

    impl Node {
        /// The step that evaluates this node.
        #[inh(uncached)]
        fn host(self) -> Option<Step> {
            None
        }

        /// The step after the statement or the block that this is or is in.
        #[inh]
        fn sequel(self) -> Option<Step> {
            None
        }
    }

    impl Body {
        #[eq(items[index])]
        fn host(self) -> Option<Step> {
            self.items().get(index).map(Step::from)
        }

        #[eq(items[index])]
        fn sequel(self) -> Option<Step> {
            self.items().get(index + 1).map(Step::from).or_else(|| self.sequel())
        }
    }

    impl Function {
        #[eq(body)]
        fn sequel(self) -> Option<Step> {
            None
        }
    }

    impl Loop {
        #[eq(body)]
        fn sequel(self) -> Option<Step> {
            self.cast().or_else(|| self.host())
        }
    }

    impl RepeatStatement {
        #[eq(condition)]
        fn host(self) -> Option<Step> {
            Some(self.into())
        }
    }

    impl ElseifStatement {
        #[eq(condition)]
        fn host(self) -> Option<Step> {
            Some(self.into())
        }

        /// Where control goes if the condition is false.
        #[inh(uncached)]
        fn otherwise(self) -> Option<Step> {
            None
        }
    }

    impl IfStatement {
        /// The first step of an `elseif` or `else`, or past the last the one after the statement.
        #[syn(uncached)]
        fn branch(self, index: usize) -> Option<Step> {
            match self.alternative().get(index) {
                Some(IfStatementAlternative::ElseifStatement(it)) => Some(it.field0().into()),
                Some(IfStatementAlternative::ElseStatement(it)) => {
                    first(it.body()).or(self.sequel())
                }
                None => self.sequel(),
            }
        }

        #[eq(alternative[index])]
        fn otherwise(self) -> Option<Step> {
            self.branch(index + 1)
        }
    }

    /// An empty block has no node.
    fn first(block: Option<Block<'_>>) -> Option<Step<'_>> {
        block?.items().first().map(Step::from)
    }

    /// A literal condition leaves only one way.
    fn choice<'t>(
        test: Expression<'t>,
        yes: Option<Step<'t>>,
        no: Option<Step<'t>>,
    ) -> [Option<Step<'t>>; 2] {
        let truth = test.truth();
        [yes.filter(|_| truth != Some(false)), no.filter(|_| truth != Some(true))]
    }

    impl Step {
        /// The steps that may run next.
        #[syn(uncached)]
        fn successors(self) -> [Option<Step>; 2] {
            let this = Some(self);
            let next = self.sequel();
            let statement = match self {
                Step::Elseif(it) => {
                    return choice(
                        it.condition(),
                        first(it.consequence()).or(next),
                        it.otherwise(),
                    );
                }
                Step::Round(it) => return [first(it.body()).or(this), next],
                Step::Until(it) => return choice(it.condition(), next, first(it.body()).or(this)),
                Step::Statement(statement) => statement.inner(),
            };
            match statement {
                Node::IfStatement(it) => {
                    choice(it.condition(), first(it.consequence()).or(next), it.branch(0))
                }
                Node::WhileStatement(it) => choice(it.condition(), first(it.body()).or(this), next),
                Node::RepeatStatement(it) => [first(it.body()).or(Some(it.into())), None],
                Node::ForStatement(it) => [Some(it.into()), None],
                Node::DoStatement(it) => [first(it.body()).or(next), None],
                // A jump that is in error goes on, so that it causes no further finding.
                Node::GotoStatement(it) => {
                    [it.label_decl().map_or(next, |label| label.host()), None]
                }
                Node::BreakStatement(it) => {
                    [it.enclosing_loop().map_or(next, |it| it.sequel()), None]
                }
                Node::ReturnStatement(_) => [None, None],
                _ => [next, None],
            }
        }

        #[contributes(steps)]
        fn is_step(self) -> Step {
            self
        }

        /// The function or the chunk that it is a step of.
        #[syn(uncached)]
        fn routine(self) -> Routine {
            self.function().and_then(|function| function.cast()).unwrap_or(self.root().into())
        }

        /// The steps that may have run last.
        #[coll]
        fn predecessors(self) -> Vec<Step>;

        #[contributes(Step::predecessors, to = self.successors().into_iter().flatten())]
        fn precedes(self) -> Step {
            self
        }

        /// Whether its function starts here.
        #[syn(uncached)]
        fn is_entry(self) -> bool {
            match self.function() {
                Some(function) => first(function.body()) == Some(self),
                None => self.root().items().first().is_some_and(|first| first == self),
            }
        }

        /// Whether any path leads here.
        #[syn]
        fn is_reachable(self) -> bool {
            *self.routine().reached().after(self)
        }

        /// The code that it stands for, unless it only leads on.
        #[syn(uncached)]
        fn code(self) -> Option<Node> {
            use StatementLike::{BreakStatement, EmptyStatement, LabelStatement};
            match self {
                Step::Statement(BreakStatement(_) | EmptyStatement(_) | LabelStatement(_))
                | Step::Round(_) => None,
                Step::Statement(statement) => Some(statement.inner()),
                Step::Elseif(it) => Some(it.condition().inner()),
                Step::Until(it) => Some(it.condition().inner()),
            }
        }

        /// Whether code that starts before `limit` leads here with none in between.
        #[syn(circular = false)]
        fn has_code_before(self, limit: Node) -> bool {
            self.predecessors().iter().any(|step| match step.code() {
                Some(code) => starts_before(code, limit),
                None => step.has_code_before(limit),
            })
        }

        /// Only the start of a dead stretch is reported.
        #[contributes(findings)]
        fn is_alive(self) -> Option<Finding<'_>> {
            let code = (!self.is_reachable()).then(|| self.code())??;
            let is_start = !self.has_code_before(code);
            is_start.then(|| Finding::new(511, code, "this code cannot be reached"))
        }
    }
}
