//! Type identity.

use rustc_hash::FxHashSet;

use crate::prelude::*;

/// Only types that expand without end have more pairs of parts, and those are reported.
const MOST_PAIRS: usize = 100_000;

/// Conversions ignore the tags of fields.
#[derive(Clone, Copy, PartialEq)]
pub enum Tags {
    Count,
    Ignore,
}

impl<'t> Ty<'t> {
    /// The pairs of types that must be identical for these two to be, or `None` if they differ
    /// already.
    pub fn paired_with(&self, other: &Ty<'t>, tags: Tags) -> Option<Vec<(Type<'t>, Type<'t>)>> {
        let pairs = |one: &[Type<'t>], other: &[Type<'t>]| {
            (one.len() == other.len())
                .then(|| Vec::from_iter(one.iter().cloned().zip(other.iter().cloned())))
        };
        let pair = |one: &Type<'t>, other: &Type<'t>| Some(vec![(one.clone(), other.clone())]);
        match (self, other) {
            (Ty::Invalid, _) | (_, Ty::Invalid) => Some(Vec::new()),
            (Ty::Basic(basic), _) => other.is_basic(*basic).then(Vec::new),
            (Ty::Defined(x, xs), Ty::Defined(y, ys)) if x == y => pairs(xs, ys),
            (Ty::Pointer(x), Ty::Pointer(y)) | (Ty::Slice(x), Ty::Slice(y)) => pair(x, y),
            (Ty::Array(m, x), Ty::Array(n, y)) if m == n => pair(x, y),
            (Ty::Chan(m, x), Ty::Chan(n, y)) if m == n => pair(x, y),
            (Ty::Map(k, x), Ty::Map(l, y)) => Some([pair(k, l)?, pair(x, y)?].concat()),
            (Ty::Func(f, ps, rs), Ty::Func(g, qs, ss)) if f.is_variadic() == g.is_variadic() => {
                Some([pairs(ps, qs)?, pairs(rs, ss)?].concat())
            }
            (Ty::Struct(x, xs), Ty::Struct(y, ys)) => {
                let are_alike = |(&x, &y): (&Field<'t>, &Field<'t>)| {
                    x.identifier() == y.identifier()
                        && x.group().is_embedded() == y.group().is_embedded()
                        && (tags == Tags::Ignore || x.group().tag() == y.group().tag())
                };
                x.fields().iter().zip(y.fields()).all(are_alike).then(|| pairs(xs, ys))?
            }
            (Ty::Interface(..), Ty::Interface(..)) => {
                let [x, y] = [self, other].map(Ty::type_set);
                let are_alike = x.methods.len() == y.methods.len()
                    && x.needs_comparable == y.needs_comparable
                    && x.has_terms_within(&y)
                    && y.has_terms_within(&x);
                let methods = x
                    .methods
                    .iter()
                    .map(|(it, ty)| Some((ty.clone(), y.method(it.identifier())?.clone())));
                are_alike.then(|| methods.collect())?
            }
            _ => (self == other).then(Vec::new),
        }
    }

    /// Each pair of parts is compared once, since aliases can make a type exponentially large.
    pub fn is_identical_to(&self, other: &Ty<'t>, tags: Tags) -> bool {
        if self == other {
            return true;
        }
        let Some(mut waiting) = self.paired_with(other, tags) else { return false };
        let mut seen = FxHashSet::default();
        while let Some((one, other)) = waiting.pop() {
            if seen.len() > MOST_PAIRS {
                return false;
            }
            if one != other && seen.insert((one.clone(), other.clone())) {
                let Some(pairs) = one.form().paired_with(other.form(), tags) else { return false };
                waiting.extend(pairs);
            }
        }
        true
    }
}

#[easy_ext::ext(Identity)]
pub impl<'t> Type<'t> {
    fn is_identical_to(&self, other: &Type<'t>) -> bool {
        self == other || self.form().is_identical_to(other.form(), Tags::Count)
    }
}
