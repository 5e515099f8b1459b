//! Which values of a local some use may see.

/// A closure may be called at any time after the step that makes it, so what it does counts from
/// there on.
///
/// Which closures are needed depends on these sets, and they depend on that. So they are circular
/// attributes: dataflow would solve a whole function again for each closure that turns out needed.
#[rag_core::aspect(
    crate::ast,
    super::shapes::shapes,
    super::names::names,
    super::flow::flow,
    super::slots::slots,
    super::values::values
)]
pub mod liveness {
    use crate::aspects::names::names::Role;
    use crate::slot_set::SlotSet;

    /// Which uses of a value count.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Demand {
        /// Those that read it.
        Read,
        /// Those that read it, or change one of its fields.
        Any,
        /// Any in the chunk or in a function that is needed.
        Needed,
    }

    /// What a step may do to a local.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Event {
        /// It declares the local.
        Declaration,
        /// It assigns to the local, or makes a closure that does.
        Assignment,
        /// It makes a closure that assigns to the local.
        AssignmentInClosure,
        /// It uses the value, or makes a closure that does.
        Use(Demand),
        /// It makes a closure that uses the value.
        UseInClosure(Demand),
    }

    impl Use {
        #[contributes(Step::mentions, to = self.site_in_flow())]
        fn mention(self) -> Use {
            self
        }

        #[syn(uncached)]
        fn site_in_flow(self) -> Option<Step> {
            self.decl()?.needs_flow().then(|| self.site())?
        }

        /// Whether it is such an event for its variable.
        #[syn(uncached)]
        fn causes(self, event: Event) -> bool {
            match event {
                Event::Declaration => false,
                Event::Assignment => self.role() == Role::Assigned,
                Event::AssignmentInClosure => self.is_captured() && self.causes(Event::Assignment),
                Event::Use(Demand::Read) => self.role() == Role::Read,
                Event::Use(Demand::Any) => self.role() != Role::Assigned,
                Event::Use(Demand::Needed) => self.role() != Role::Assigned && self.may_run(),
                Event::UseInClosure(demand) => {
                    self.is_captured() && self.causes(Event::Use(demand))
                }
            }
        }
    }

    impl Step {
        /// The uses, in it and in the closures that it makes, of those of its function's locals that
        /// need the dataflow.
        #[coll]
        fn mentions(self) -> Vec<Use>;

        /// The locals for which it is such an event.
        #[syn(uncached)]
        fn here(self, event: Event) -> SlotSet {
            if event == Event::Declaration {
                return self.declared();
            }
            let causes = self.mentions().iter().filter(|it| it.causes(event));
            causes.filter_map(|it| it.decl()?.slot()).collect()
        }

        /// The slots that pass to a new variable here, so that nothing flows through them.
        #[syn]
        fn declared(self) -> SlotSet {
            self.locals().iter().filter_map(|local| local.slot()).collect()
        }

        /// The locals that it gives another value.
        #[syn(uncached)]
        fn overwritten(self) -> SlotSet {
            let own = self.mentions().iter().filter(|it| !it.is_captured());
            own.filter(|it| it.causes(Event::Assignment))
                .filter_map(|it| it.decl()?.slot())
                .collect()
        }

        /// The locals that may have met the event by the end of this step.
        #[syn(circular = SlotSet::default())]
        fn so_far(self, event: Event) -> SlotSet {
            let all: SlotSet = self.predecessors().iter().map(|step| step.so_far(event)).collect();
            self.here(event) | (all - self.declared())
        }

        /// The locals that may meet the event in this step or after it.
        #[syn(circular = SlotSet::default())]
        fn to_come(self, event: Event) -> SlotSet {
            let next = self.successors().into_iter().flatten();
            self.here(event) | next.map(|step| step.to_come(event) - step.declared()).collect()
        }

        /// The locals whose values at the start of this step may be used.
        #[syn(circular = SlotSet::default())]
        fn live_in(self, demand: Demand) -> SlotSet {
            let kept = self.live_out(demand) - self.overwritten();
            (self.here(Event::Use(demand)) | kept) - self.declared()
        }

        /// The locals whose values at the end of this step may be used.
        #[syn(uncached)]
        fn live_out(self, demand: Demand) -> SlotSet {
            self.successors().into_iter().flatten().map(|step| step.live_in(demand)).collect()
        }

        /// The locals whose value from this step may be used, if it declares them.
        #[syn]
        fn first_values_seen(self, demand: Demand) -> SlotSet {
            self.here(Event::Use(demand)) | self.live_out(demand)
        }
    }

    impl Decl {
        /// Most locals are never assigned. If such a one is declared in code that can be reached,
        /// all such code sees its value.
        #[syn]
        fn needs_flow(self) -> bool {
            !self.assignments().is_empty()
                || self.declaring_step().is_some_and(|step| !step.is_reachable())
        }

        /// Whether any use meets the demand, whichever value it sees.
        #[syn(circular = false)]
        fn is_used(self, demand: Demand) -> bool {
            self.uses().iter().any(|it| it.causes(Event::Use(demand)))
        }
    }

    impl Definition {
        /// Whether a use that meets the demand may find its value.
        #[syn(uncached)]
        fn is_seen(self, demand: Demand) -> bool {
            let Some(variable) = self.variable() else { return false };
            if !variable.needs_flow() {
                let mut users = variable.uses().iter().filter(|it| it.causes(Event::Use(demand)));
                return users.any(|user| user.site().is_some_and(|it| it.is_reachable()));
            }
            let Some(slot) = variable.slot().filter(|_| variable.is_used(demand)) else {
                return variable.is_used(demand);
            };
            let Some(assignment) = self.cast::<Use>().filter(|_| self != variable) else {
                let entry = || first_step(variable.owner()?);
                return match variable.declaring_step() {
                    Some(step) => step.first_values_seen(demand).contains(slot),
                    None => entry().is_some_and(|step| step.live_in(demand).contains(slot)),
                };
            };
            let Some(step) = assignment.site() else { return false };
            let is_seen_later = match assignment.is_captured() {
                true => step.to_come(Event::Use(demand)).contains(slot),
                false => {
                    step.last_definitions().get(&variable) == Some(&self)
                        && step.live_out(demand).contains(slot)
                }
            };
            is_seen_later || step.so_far(Event::UseInClosure(demand)).contains(slot)
        }
    }

    fn first_step(function: Function<'_>) -> Option<Step<'_>> {
        function.body()?.items().first().map(Step::from)
    }

    impl Node {
        /// Whether it stands in the chunk or in a function that is needed.
        #[syn(uncached)]
        fn may_run(self) -> bool {
            self.function().is_none_or(|function| function.is_needed())
        }
    }

    impl Function {
        /// Whether the chunk may come to call it. One that is reported as never read counts too,
        /// so that those which it calls are not reported as well.
        #[syn(circular = false)]
        fn is_needed(self) -> bool {
            match self.host().and_then(|step| step.holders().get(&self)) {
                Some(holder) => !holder.is_read() || holder.is_seen(Demand::Needed),
                None => self.may_run(),
            }
        }
    }

    impl Definition {
        /// Whether some use may read its value.
        #[syn]
        fn is_read(self) -> bool {
            self.is_seen(Demand::Read)
        }
    }
}
