//! Which values a use of a local may see.

/// Reaching definitions, and reads before any value (321).
///
/// A closure may be called at any time after the step that makes it, so its uses count from there on.
#[rag_core::aspect(crate::ast, super::shapes::shapes, super::names::names, super::flow::flow)]
pub mod values {
    use rustc_hash::FxHashSet;

    use crate::Finding;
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

        /// The steps of its own function that make a closure which uses it.
        #[syn]
        fn captures(self) -> FxHashSet<Step> {
            self.uses().iter().filter(|it| it.is_captured()).filter_map(|it| it.site()).collect()
        }
    }

    impl Step {
        /// The definitions that it runs.
        #[syn]
        fn definitions(self) -> Vec<Definition> {
            let names: Vec<Node> = match self {
                Step::Round(it) => it.clause().binders().into_iter().map(Node::from).collect(),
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
                _ => self.binders().into_iter().map(Node::from).collect(),
            };
            names.iter().filter_map(|name| name.cast()).collect()
        }

        /// The definitions of `variable` in this function that may be the latest before this step.
        #[syn(circular = FxHashSet::default())]
        fn latest(self, variable: Decl) -> FxHashSet<Definition> {
            let is_passed_in = variable.sort() == Sort::Argument && self.is_entry();
            let mut all = FxHashSet::from_iter(is_passed_in.then(|| variable.into()));
            for step in self.predecessors() {
                match step.definitions().iter().rfind(|it| it.variable() == Some(variable)) {
                    Some(&definition) => drop(all.insert(definition)),
                    None => all.extend(step.latest(variable)),
                }
            }
            all
        }

        /// Those `captures` of `variable` that may have run by the end of this step.
        #[syn(circular = FxHashSet::default())]
        fn closures(self, variable: Decl) -> FxHashSet<Step> {
            let is_start = self.definitions().contains(&variable.into());
            let earlier = self.predecessors().iter().filter(|_| !is_start);
            let own = variable.captures().contains(&self).then_some(self);
            earlier.flat_map(|step| step.closures(variable)).copied().chain(own).collect()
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
            let (owner, mut node) = (self.decl()?.owner(), Node::from(self));
            while node.function() != owner {
                node = node.function()?.into();
            }
            node.host()
        }

        /// Whether this use may find the value of a definition of its variable.
        #[syn(uncached)]
        fn sees(self, definition: Definition) -> bool {
            let (Some(variable), Some(here)) = (self.decl(), self.site()) else { return false };
            let assignment = definition.cast::<Use>().filter(|_| definition != variable);
            let Some((assignment, there)) = assignment.and_then(|it| Some((it, it.site()?))) else {
                // With one value, which is the usual case, only dead code does not see it.
                return match variable.assignments()[..] {
                    [] if here.is_reachable() => true,
                    _ => {
                        here.latest(variable).contains(&definition)
                            || here.definitions().contains(&definition)
                    }
                };
            };
            let comes_first = match assignment.is_captured() {
                true => here.closures(variable).contains(&there),
                false => here.latest(variable).contains(&definition),
            };
            comes_first || (self.is_captured() && there.closures(variable).contains(&here))
        }

        /// A variable that is never assigned has a code of its own in luacheck.
        #[contributes(findings)]
        fn finds_a_value(self) -> Option<Finding<'_>> {
            let variable = self.decl().filter(|it| it.content() == Content::Nothing)?;
            let is_empty = self.role() == Role::Read
                && self.text() != "_"
                && !variable.assignments().is_empty()
                && self.sees(variable.into())
                && !variable.assignments().iter().any(|&it| self.sees(it.into()));
            is_empty.then(|| {
                Finding::new(321, self, format!("`{}` is read before it has a value", self.text()))
            })
        }
    }
}
