//! Guesses which name a misspelt one was meant to be.

use crate::Name;

/// The candidate that is fewest edits from `misspelt`, if any is close; the first of equals.
///
/// A difference in case alone is closest. The time is linear in the candidates' total length, so
/// call this only for the errors that are shown.
pub(crate) fn nearest_name(
    misspelt: Name,
    candidates: impl IntoIterator<Item = Name>,
) -> Option<Name> {
    let wanted = &*misspelt.spelling();
    // One edit turns any one-letter name into any other, which says nothing.
    let mut allowed = if wanted.len() < 2 { 0 } else { (wanted.len() / 3).clamp(1, MOST_EDITS) };
    let mut nearest = None;
    for candidate in candidates.into_iter().filter(|&candidate| candidate != misspelt) {
        match edits_within(allowed, wanted, &candidate.spelling()) {
            Some(0) => return Some(candidate),
            Some(edits) => (nearest, allowed) = (Some(candidate), edits - 1),
            None => {}
        }
    }
    nearest
}

const MOST_EDITS: usize = 3;
/// Edit distance takes quadratic time, so names that differ over a longer stretch count as unlike.
const LONGEST_DIFFERENCE: usize = 32;

fn edits_within(allowed: usize, left: &str, right: &str) -> Option<usize> {
    if left.len().abs_diff(right.len()) > allowed {
        return None;
    }
    let (left, right) = differing_parts(left.as_bytes(), right.as_bytes());
    // An edit brings in at most one new letter, which rules out most candidates cheaply.
    let left_letters = letters(left);
    let right_letters = letters(right);
    let foreign = (left_letters & !right_letters)
        .count_ones()
        .max((right_letters & !left_letters).count_ones());
    if foreign as usize > allowed || left.len() > LONGEST_DIFFERENCE {
        return None;
    }
    let lower_case = |bytes: &[u8]| String::from_utf8_lossy(bytes).to_ascii_lowercase();
    Some(strsim::osa_distance(&lower_case(left), &lower_case(right)))
        .filter(|&edits| edits <= allowed)
}

fn differing_parts<'a>(left: &'a [u8], right: &'a [u8]) -> (&'a [u8], &'a [u8]) {
    let is_same = |(left, right): &(&u8, &u8)| left.eq_ignore_ascii_case(right);
    let prefix = left.iter().zip(right).take_while(is_same).count();
    let left = &left[prefix..];
    let right = &right[prefix..];
    let suffix = left.iter().rev().zip(right.iter().rev()).take_while(is_same).count();
    (&left[..left.len() - suffix], &right[..right.len() - suffix])
}

/// The characters of a name as a set of bits, ignoring case.
fn letters(name: &[u8]) -> u128 {
    name.iter().fold(0, |set, byte| set | 1 << (byte.to_ascii_lowercase() & 0x7f))
}
