//! Sizes and alignments on amd64.

use rustc_hash::FxHashMap;

use crate::prelude::*;

/// Each layout is found once. A size that overflows stays at the largest number.
#[derive(Default)]
pub struct Layouts<'t>(FxHashMap<Type<'t>, (u64, u64)>);

impl<'t> Layouts<'t> {
    /// The size and the alignment, unless they depend on a type parameter.
    pub fn of(&mut self, ty: &Type<'t>) -> Option<(u64, u64)> {
        if let Some(&known) = self.0.get(ty) {
            return Some(known);
        }
        let layout = match &*ty.under() {
            Ty::Parameter(_) => return None,
            Ty::Basic(basic) if basic.is(Class::COMPLEX) => (basic.size(), basic.size() / 2),
            Ty::Basic(basic) => (basic.size(), basic.size().clamp(1, 8)),
            Ty::Slice(_) => (24, 8),
            Ty::Interface(..) => (16, 8),
            Ty::Array(length, element) => deep(|| self.of(element))
                .map(|(size, align)| (size.saturating_mul(*length), align))?,
            Ty::Struct(_, fields) => {
                let (end, align) = self.of_fields(fields)?;
                // A pointer to an empty last field must not lead past the struct.
                let is_padded = end > 0 && self.of(fields.last()?)?.0 == 0;
                (aligned(end.saturating_add(is_padded.into()), align), align)
            }
            _ => (8, 8),
        };
        self.0.insert(ty.clone(), layout);
        Some(layout)
    }

    pub fn offset(&mut self, owner: &Type<'t>, field: Field<'t>) -> Option<u64> {
        let Ty::Struct(_, fields) = &*owner.under() else { return None };
        self.of(owner)?;
        Some(aligned(
            self.of_fields(&fields[..field.index()])?.0,
            self.of(&fields[field.index()])?.1,
        ))
    }

    /// Where the last one ends, and their greatest alignment.
    fn of_fields(&mut self, fields: &[Type<'t>]) -> Option<(u64, u64)> {
        fields.iter().try_fold((0, 1), |(end, greatest), field| {
            let (size, align) = deep(|| self.of(field))?;
            Some((aligned(end, align).saturating_add(size), align.max(greatest)))
        })
    }
}

fn aligned(offset: u64, align: u64) -> u64 {
    offset.checked_next_multiple_of(align).unwrap_or(u64::MAX)
}
