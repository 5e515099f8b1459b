//! The place of each local among those of its function.

/// Lua keeps a function's locals on a stack of at most 200 slots. So a set of locals has a fixed
/// size, however long the function is.
#[rag_core::aspect(crate::ast, super::shapes::shapes, super::names::names, super::flow::flow)]
pub mod slots {
    use crate::aspects::names::names::Sort;
    use crate::finding::{ERROR, Finding};
    use crate::slot_set::MOST_LOCALS;

    impl Node {
        /// How many slots are taken where the statement starts that this is or is in.
        #[inh]
        fn slots_taken(self) -> usize {
            0
        }
    }

    impl Body {
        #[eq(items[index])]
        fn slots_taken(self) -> usize {
            match index.checked_sub(1).and_then(|index| self.items().get(index)) {
                Some(previous) => previous.slots_taken() + previous.binders().len(),
                None => self.slots_taken(),
            }
        }
    }

    impl Function {
        /// Its named parameters, after `self` if it is a method.
        #[syn]
        fn arguments(self) -> Vec<Decl> {
            let name = self.cast::<FunctionDeclaration>().map(|it| it.name().inner());
            let receiver = name.and_then(|name| name.cast::<MethodIndexExpression>());
            let named = self.parameters().name().iter().map(Decl::from);
            receiver.map(Decl::from).into_iter().chain(named).collect()
        }

        #[eq(body)]
        fn slots_taken(self) -> usize {
            self.arguments().len()
        }
    }

    impl ForStatement {
        /// How many slots hold the state of the loop, below its variables.
        #[syn(uncached)]
        fn hidden_slots(self) -> usize {
            if let ForStatementClause::ForNumericClause(_) = self.clause() { 3 } else { 4 }
        }

        #[eq(body)]
        fn slots_taken(self) -> usize {
            self.slots_taken() + self.hidden_slots() + Step::Round(self).locals().len()
        }
    }

    impl Step {
        /// The variables that it declares.
        #[syn]
        fn locals(self) -> Vec<Decl> {
            if let Step::Round(it) = self { it.clause().binders() } else { self.binders() }
        }

        /// The slot of the first of them.
        #[syn(uncached)]
        fn first_slot(self) -> usize {
            self.slots_taken() + if let Step::Round(it) = self { it.hidden_slots() } else { 0 }
        }

        #[contributes(findings)]
        fn has_room(self) -> Option<Finding<'_>> {
            let is_first_excess = !self.locals().is_empty() && self.slots_taken() <= MOST_LOCALS;
            let room = is_first_excess.then(|| MOST_LOCALS.saturating_sub(self.first_slot()))?;
            self.locals().get(room).map(|&local| excess(local))
        }
    }

    impl Function {
        #[contributes(findings)]
        fn has_room_for_arguments(self) -> Option<Finding<'_>> {
            self.arguments().get(MOST_LOCALS).map(|&argument| excess(argument))
        }
    }

    fn excess(local: Decl<'_>) -> Finding<'_> {
        let message = format!("a function has at most {MOST_LOCALS} locals in scope");
        Finding::new(ERROR, local.place(), message)
    }

    impl Decl {
        /// The step that declares it. An argument has none.
        #[syn(uncached)]
        fn declaring_step(self) -> Option<Step> {
            match self.sort() {
                Sort::Variable => self.host(),
                Sort::LoopVariable => self.enclosing_scope()?.cast().map(Step::Round),
                Sort::Argument => None,
            }
        }

        /// Its slot, unless it is `...` or past the limit.
        #[syn]
        fn slot(self) -> Option<usize> {
            let (first, siblings) = match self.declaring_step() {
                Some(step) => (step.first_slot(), step.locals()),
                None => (0, self.owner()?.arguments()),
            };
            (first..MOST_LOCALS).zip(siblings).find(|&(_, &it)| it == self).map(|(slot, _)| slot)
        }
    }
}
