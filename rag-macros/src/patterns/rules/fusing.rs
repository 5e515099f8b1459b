//! Puts each premise inside the steps that it builds on. Fused neighbours share those steps.

use super::model::{Nesting, Slice, Step};
use super::slices::{Slicer, meets, supply};
use super::variables::Variables;

/// What a step adds to the errors, if anything.
pub(super) type Report<'a> = dyn Fn(&Step) -> Option<Slice> + 'a;

/// A slice, and the steps that stand around it.
struct Placement<'s> {
    /// From the innermost to the outermost.
    enclosing: Vec<Enclosing<'s>>,
    end: Slice,
    /// The variables that all of this needs of earlier steps.
    needs: Variables,
}

/// A step that binds variables, or one branch of a nested step.
#[derive(Clone, Copy)]
struct Enclosing<'s> {
    step: &'s Step,
    branch: usize,
}

impl<'s> Placement<'s> {
    /// The step that has `depth` others around it.
    fn at(&self, depth: usize) -> Option<Enclosing<'s>> {
        self.enclosing.iter().rev().nth(depth).copied()
    }

    /// Loops are not shared, as errors come in the order of the premises.
    fn shares_step(&self, other: &Self, depth: usize) -> bool {
        self.at(depth).zip(other.at(depth)).is_some_and(|(own, other)| {
            std::ptr::eq(own.step, other.step)
                && !matches!(own.step, Step::Nested(Nesting::For(..), _))
        })
    }
}

impl Slicer<'_> {
    /// For each step that has a `report`, the statements that add its errors to `__errors`. If they
    /// are `fused`, all of those in one slice.
    pub(super) fn slices(
        &self,
        steps: &[Step],
        report: &Report<'_>,
        are_fused: bool,
    ) -> Vec<Slice> {
        // These cannot fail, so neighbours need not agree on them.
        let is_parameter = |step: &&Step| matches!(step, Step::Let(it) if it.is_parameter);
        let (parameters, body) = steps.split_at(steps.iter().take_while(is_parameter).count());
        let placements = self.placements(body, report);
        let functions = placements.chunk_by(|_, _| are_fused);
        functions.map(|placements| supply(parameters, self.follow(placements, 0))).collect()
    }

    fn placements<'s>(&self, steps: &'s [Step], report: &Report<'_>) -> Vec<Placement<'s>> {
        let mut all = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let start =
                |end: Slice| Placement { enclosing: Vec::new(), needs: end.needs.clone(), end };
            let mut placements = Vec::from_iter(report(step).map(start));
            if let Step::Nested(nesting, branches) = step {
                for (branch, steps) in branches.iter().enumerate() {
                    for mut placement in self.placements(steps, report) {
                        let mut bodies = vec![Slice::default(); branches.len()];
                        bodies[branch].needs = placement.needs;
                        placement.needs = self.nest(nesting, bodies, branch).needs;
                        placement.enclosing.push(Enclosing { step, branch });
                        placements.push(placement);
                    }
                }
            }
            for mut placement in placements {
                for step in steps[..index].iter().rev() {
                    if meets(step, &mut placement.needs) {
                        placement.enclosing.push(Enclosing { step, branch: 0 });
                    }
                }
                all.push(placement);
            }
        }
        all
    }

    /// The code of some placements, inside the `depth` steps that they share.
    fn follow(&self, placements: &[Placement<'_>], depth: usize) -> Slice {
        let neighbours = placements.chunk_by(|one, other| one.shares_step(other, depth));
        let mut slices =
            Vec::from_iter(neighbours.map(|placements| self.enclose(placements, depth)));
        if slices.len() == 1 {
            return slices.remove(0);
        }
        Slice {
            code: slices.iter().map(|slice| self.attempt(&slice.code)).collect(),
            needs: slices.into_iter().flat_map(|slice| slice.needs).collect(),
        }
    }

    /// The code of some placements that have the same step at `depth`, or of one that ends there.
    fn enclose(&self, placements: &[Placement<'_>], depth: usize) -> Slice {
        let last = &placements[placements.len() - 1];
        let Some(Enclosing { step, branch: last_branch }) = last.at(depth) else {
            return last.end.clone();
        };
        let Step::Nested(nesting, branches) = step else {
            return supply(std::slice::from_ref(step), self.follow(placements, depth + 1));
        };
        let branch = |placement: &Placement<'_>| placement.at(depth).map_or(0, |it| it.branch);
        let mut bodies = vec![Slice::default(); branches.len()];
        for placements in placements.chunk_by(|one, other| branch(one) == branch(other)) {
            bodies[branch(&placements[0])] = self.follow(placements, depth + 1);
        }
        self.nest(nesting, bodies, last_branch)
    }
}
