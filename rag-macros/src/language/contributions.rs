//! Which contributions are left after the withdrawals, and which refinements each of them has.

use super::model::Item;
use crate::aspect::model::Role;

/// Each contribution that is left, followed by its refinements. `rules` are all that cover one kind.
pub fn remaining(rules: Vec<Item<'_>>) -> Vec<Item<'_>> {
    let mut chains: Vec<Vec<Item<'_>>> = Vec::new();
    for rule in rules {
        let is_meant =
            |chain: &Vec<Item<'_>>| chain[0].function.check_name() == rule.function.label();
        match rule.function.role {
            Role::Contribution(_) => chains.push(vec![rule]),
            Role::Withdrawal => chains.retain(|chain| !is_meant(chain)),
            _ => chains.iter_mut().filter(|it| is_meant(it)).for_each(|chain| chain.push(rule)),
        }
    }
    chains.concat()
}

/// Cuts what [`remaining`] gives into one chain for each contribution.
pub fn chains<'s, 'a>(remaining: &'s [Item<'a>]) -> impl Iterator<Item = &'s [Item<'a>]> {
    remaining.chunk_by(|_, next| next.function.refines())
}
