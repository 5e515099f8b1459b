//! What the attributes of [`terms`](super::terms) compute, as functions on the plain tree.

use rustc_hash::FxHashMap;

use super::terms::ast::{Sheet, Term};

/// The value if the unknown is 0. That of each subterm is kept in `totals`, in preorder.
pub fn total(term: &Term, totals: &mut Vec<i64>) -> i64 {
    let place = totals.len();
    totals.push(0);
    totals[place] = match term {
        Term::Number { value } => *value,
        Term::Unknown => 0,
        Term::Add { left, right } => total(left, totals) + total(right, totals),
    };
    totals[place]
}

pub type Memo = FxHashMap<(*const Term, i64), i64>;

/// The value for this `unknown`. That of each subterm is kept in `memo`.
pub fn total_at(term: &Term, unknown: i64, memo: &mut Memo) -> i64 {
    if let Some(&total) = memo.get(&(term, unknown)) {
        return total;
    }
    let total = match term {
        Term::Number { value } => *value,
        Term::Unknown => unknown,
        Term::Add { left, right } => total_at(left, unknown, memo) + total_at(right, unknown, memo),
    };
    memo.insert((term, unknown), total);
    total
}

/// The sum of all numbers, each times the scale that is handed down to it.
pub fn scaled_sum(sheet: &Sheet) -> i64 {
    fn scaled(mut term: &Term, unit: i64) -> i64 {
        let mut sum = 0;
        // The deep sheet leans to the right, so this side must not recurse.
        loop {
            match term {
                Term::Number { value } => return sum + value * unit,
                Term::Unknown => return sum,
                Term::Add { left, right } => (sum, term) = (sum + scaled(left, unit), right),
            }
        }
    }
    sheet.terms.iter().map(|term| scaled(term, sheet.scale)).sum()
}

pub fn odd_numbers(sheet: &Sheet) -> Vec<i64> {
    fn gather(term: &Term, found: &mut Vec<i64>) {
        match term {
            Term::Number { value } if value % 2 == 1 => found.push(*value),
            Term::Add { left, right } => {
                gather(left, found);
                gather(right, found);
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    sheet.terms.iter().for_each(|term| gather(term, &mut found));
    found
}

/// Replaces each sum of two numbers by a number, in place.
pub fn fold(term: &mut Term) {
    let Term::Add { left, right } = term else { return };
    fold(left);
    fold(right);
    if let (Term::Number { value: left }, Term::Number { value: right }) = (&**left, &**right) {
        *term = Term::Number { value: left + right };
    }
}

/// The sum of the squares of the numbers, which tells how far a term is folded.
pub fn squares(term: &Term) -> i64 {
    match term {
        Term::Number { value } => value * value,
        Term::Unknown => 0,
        Term::Add { left, right } => squares(left) + squares(right),
    }
}
