//! The values that locals are given.

/// What each definition puts into which variable, and in which step each use counts.
#[rag_core::aspect(
    crate::ast,
    super::shapes::shapes,
    super::names::names,
    super::flow::flow,
    super::slots::slots
)]
pub mod values {
    use rustc_hash::FxHashMap;

    use crate::aspects::names::names::{Role, Sort};

    /// What a definition puts into its variable.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, rag_core::Value)]
    pub enum Content<'t> {
        /// As in `local x`.
        Nothing,
        /// A function that is written out there.
        Function(Function<'t>),
        /// Any other value.
        Other,
    }

    impl Definition {
        /// What it puts into its variable.
        #[syn]
        fn content(self) -> Content {
            if let Definition::Function(function) = self {
                return Content::Function(function.into());
            }
            match self.role() {
                Role::Assigned | Role::Declared(Sort::Variable) => self.given(),
                _ => Content::Other,
            }
        }

        /// What the statement gives to the name in this place.
        #[inh(uncached)]
        fn given(self) -> Content {
            Content::Other
        }

        /// The local that it defines.
        #[syn]
        fn variable(self) -> Option<Decl> {
            let declared = self.cast::<Decl>().filter(|decl| decl.is_variable());
            declared.or_else(|| self.cast::<Use>().filter(|it| it.role() == Role::Assigned)?.decl())
        }
    }

    impl FunctionDeclaration {
        #[eq(name)]
        fn given(self) -> Content {
            Content::Function(self.into())
        }
    }

    impl MethodIndexExpression {
        fn content(self) -> Content {
            Content::Other
        }
    }

    impl VariableList {
        #[eq(name[index])]
        fn given(self) -> Content {
            let statement =
                self.ancestors().nth(1).and_then(|node| node.cast::<AssignmentStatement>());
            let values = statement.and_then(|it| it.expressions()).map(|list| list.value());
            match values.map(|all| (all.get(index).map(|it| it.bare()), all.last())) {
                Some((Some(Expression::FunctionDefinition(it)), _)) => {
                    Content::Function(it.field0().into())
                }
                Some(
                    (Some(_), _)
                    | (_, Some(Expression::FunctionCall(_) | Expression::VarargExpression(_))),
                ) => Content::Other,
                _ if self.role() != Role::Assigned => Content::Nothing,
                _ => Content::Other,
            }
        }
    }

    impl Decl {
        /// The names that assign to it.
        #[syn]
        fn assignments(self) -> Vec<Use> {
            self.uses().iter().copied().filter(|it| it.role() == Role::Assigned).collect()
        }
    }

    impl Step {
        /// The definitions that it runs.
        #[syn(uncached)]
        fn definitions(self) -> Vec<Definition> {
            let names: Vec<Node> = match self {
                Step::Statement(StatementLike::AssignmentStatement(it)) => it
                    .field0()
                    .targets()
                    .iter()
                    .flat_map(|list| list.name())
                    .map(|it| it.inner())
                    .collect(),
                Step::Statement(StatementLike::FunctionDeclaration(it))
                    if !it.field0().is_local() =>
                {
                    it.name().inner().cast::<Identifier>().map(Node::from).into_iter().collect()
                }
                _ => self.locals().iter().copied().map(Node::from).collect(),
            };
            names.iter().filter_map(|name| name.cast()).collect()
        }

        /// The one that stays, for each variable that it defines.
        #[syn]
        fn last_definitions(self) -> FxHashMap<Decl, Definition> {
            self.definitions().into_iter().filter_map(|it| Some((it.variable()?, it))).collect()
        }

        /// The functions that it puts into locals, each with its definition.
        #[syn]
        fn holders(self) -> FxHashMap<Function, Definition> {
            let held = self.definitions().into_iter().filter_map(|it| match it.content() {
                Content::Function(function) => it.variable().map(|_| (function, it)),
                _ => None,
            });
            held.collect()
        }
    }

    impl Use {
        /// Whether it is in a closure, and its variable outside.
        #[syn]
        fn is_captured(self) -> bool {
            self.decl().is_some_and(|variable| variable.owner() != self.function())
        }

        /// The step in its variable's function that holds it.
        #[syn]
        fn site(self) -> Option<Step> {
            let owner = self.decl()?.owner();
            if !self.is_captured() {
                return self.host();
            }
            self.function()?.around(owner.map_or(0, |owner| owner.depth() + 1))?.host()
        }
    }

    impl Function {
        /// How many functions are around it.
        #[syn]
        fn depth(self) -> usize {
            self.function().map_or(0, |outer| outer.depth() + 1)
        }

        /// The function of that depth that this is or is in.
        #[syn(uncached)]
        fn around(self, depth: usize) -> Option<Function> {
            if self.depth() <= depth {
                return Some(self);
            }
            self.shortcut().filter(|far| far.depth() >= depth).or(self.function())?.around(depth)
        }

        /// The function around it whose depth is its own without the lowest bit. So `around` takes
        /// few steps at any depth.
        #[syn]
        fn shortcut(self) -> Option<Function> {
            self.function()?.around(self.depth() & (self.depth() - 1))
        }
    }
}
