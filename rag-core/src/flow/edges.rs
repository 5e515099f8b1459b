//! The edges of a graph, in two arrays.

/// For each step, the numbers of some others.
#[derive(PartialEq, Eq)]
pub(super) struct Edges {
    /// Where each step's targets start, and where the last ones end.
    pub(super) starts: Vec<u32>,
    pub(super) targets: Vec<u32>,
}

impl Edges {
    #[inline]
    pub(super) fn of(&self, step: usize) -> &[u32] {
        let ends = &self.starts[step..step + 2];
        &self.targets[ends[0] as usize..ends[1] as usize]
    }

    pub(super) fn reversed(&self) -> Edges {
        // Each entry first counts a step's edges, then marks their end, and at last their start.
        let mut starts = vec![0; self.starts.len()];
        for &target in &self.targets {
            starts[target as usize] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut targets = vec![0; self.targets.len()];
        for (source, ends) in self.starts.windows(2).enumerate().rev() {
            for &target in &self.targets[ends[0] as usize..ends[1] as usize] {
                let start = &mut starts[target as usize];
                *start -= 1;
                targets[*start as usize] = source as u32;
            }
        }
        Edges { starts, targets }
    }
}
