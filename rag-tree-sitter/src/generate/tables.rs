//! Emits what `node-types.json` says of each kind, for the parser to place children by.

use super::model::{Count, Kinds, Model};
use crate::numbers::{EXTRAS, ITEMS};

/// The tables of an `impl Grammar`.
pub fn constants(model: &Model) -> String {
    let kinds: String = (0..model.kinds.len()).map(|number| kind(model, number)).collect();
    let fragments = slot(ITEMS, Count::Many, &model.named_kinds());
    let root = model.root;
    format!(
        "        const ROOT: u16 = {root};
        const FRAGMENTS: &'static [Slot] = &[{fragments}];
        const KINDS: &'static [Kind] = &[
{kinds}        ];
"
    )
}

fn kind(model: &Model, kind: usize) -> String {
    let name = &model.kinds[kind].name;
    let is_named = model.kinds[kind].named;
    let has_parent = model.children.contains(&kind);
    let is_kept_extra = model.extras.contains(&kind);
    let is_opaque = model.leaves.contains(&kind);
    let fields = model.structs.get(&kind).into_iter().flat_map(|it| &it.fields);
    let slots =
        fields.filter(|it| it.number != EXTRAS).map(|it| slot(it.number, it.count, &it.kinds));
    let slots = Vec::from_iter(slots).join(", ");
    format!(
        "            Kind {{ name: {name:?}, is_named: {is_named}, has_parent: {has_parent}, \
        is_kept_extra: {is_kept_extra}, is_opaque: {is_opaque}, slots: &[{slots}] }},\n"
    )
}

fn slot(field: u16, count: Count, kinds: &Kinds) -> String {
    let mut words = vec![0_u64; kinds.last().map_or(0, |last| last / 64 + 1)];
    kinds.iter().for_each(|kind| words[kind / 64] |= 1 << (kind % 64));
    let is_list = count == Count::Many;
    format!("Slot {{ field: {field}, is_list: {is_list}, kinds: &{words:?} }}")
}
