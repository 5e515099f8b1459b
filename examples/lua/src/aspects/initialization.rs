//! Which locals may have been given a value.

/// Reads before any value (321).
#[rag_core::aspect(
    crate::ast,
    super::shapes::shapes,
    super::names::names,
    super::flow::flow,
    super::slots::slots,
    super::values::values,
    super::liveness::liveness
)]
pub mod initialization {
    use rag_core::flow::Facts;

    use crate::Finding;
    use crate::aspects::liveness::liveness::Event;
    use crate::aspects::names::names::Role;
    use crate::aspects::values::values::Content;
    use crate::slot_set::SlotSet;

    impl Routine {
        /// The locals that may have met the event so far.
        #[syn]
        fn past(self, event: Event) -> Facts<Step, SlotSet> {
            self.graph().forwards(SlotSet::default(), SlotSet::include, |step, &before| {
                step.here(event) | (before - step.declared())
            })
        }

        /// The locals that may yet be assigned.
        #[syn]
        fn assigned_later(self) -> Facts<Step, SlotSet> {
            self.graph().backwards(SlotSet::default(), SlotSet::include, |step, &after| {
                (step.here(Event::Assignment) | after) - step.declared()
            })
        }
    }

    impl Use {
        /// A variable that is never assigned has a code of its own in luacheck.
        #[contributes(findings)]
        fn finds_a_value(self) -> Option<Finding<'_>> {
            let variable = self.decl().filter(|it| it.content() == Content::Nothing)?;
            if self.role() != Role::Read || self.text() == "_" || variable.assignments().is_empty()
            {
                return None;
            }
            let step = self.site()?;
            let slot = variable.slot()?;
            let routine = step.routine();
            let may_be_assigned = routine.past(Event::Assignment).before(step).contains(slot)
                || routine.past(Event::AssignmentInClosure).after(step).contains(slot)
                || (self.is_captured() && routine.assigned_later().before(step).contains(slot));
            let is_empty =
                !may_be_assigned && routine.past(Event::Declaration).after(step).contains(slot);
            is_empty.then(|| {
                Finding::new(321, self, format!("`{}` is read before it has a value", self.text()))
            })
        }
    }
}
