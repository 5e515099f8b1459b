//! More kinds, and more fields in a node, than the engine's bit sets have bits.

use self::language::*;
use crate::support::both_modes;

#[rag_core::ast]
#[rustfmt::skip]
mod wide {
    #[derive(Clone, Default)]
    pub struct Record {
        pub items: Vec<Item>,
        pub d0: u8, pub d1: u8, pub d2: u8, pub d3: u8, pub d4: u8, pub d5: u8, pub d6: u8,
        pub d7: u8, pub d8: u8, pub d9: u8, pub d10: u8, pub d11: u8, pub d12: u8, pub d13: u8,
        pub d14: u8, pub d15: u8, pub d16: u8, pub d17: u8, pub d18: u8, pub d19: u8, pub d20: u8,
        pub d21: u8, pub d22: u8, pub d23: u8, pub d24: u8, pub d25: u8, pub d26: u8, pub d27: u8,
        pub d28: u8, pub d29: u8, pub d30: u8,
    }

    #[derive(Clone)]
    pub enum Item {
        K0, K1, K2, K3, K4, K5, K6, K7, K8, K9, K10, K11, K12, K13, K14, K15, K16,
        K17, K18, K19, K20, K21, K22, K23, K24, K25, K26, K27, K28, K29, K30, K31, K32, K33,
        K34, K35, K36, K37, K38, K39, K40, K41, K42, K43, K44, K45, K46, K47, K48, K49, K50,
        K51, K52, K53, K54, K55, K56, K57, K58, K59, K60, K61, K62, K63, K64, K65, K66,
    }
}

#[rag_core::aspect(wide)]
mod attributes {
    impl Record {
        #[coll]
        fn kinds(self) -> Vec<&'static str>;
    }

    impl Item {
        #[contributes(kinds)]
        fn own_kind(self) -> &'static str {
            self.kind()
        }
    }

    impl Item::K0 {
        #[rewrite]
        fn rise(self) -> Option<wide::Item> {
            (self.root().d28() > 0).then_some(wide::Item::K65)
        }
    }

    impl Item::K65 {
        #[rewrite]
        fn fall(self) -> Option<wide::Item> {
            (self.root().d30() > 0).then_some(wide::Item::K1)
        }
    }
}

rag_core::language!(mod language = wide + attributes);

#[test]
fn kinds_and_fields_that_share_a_bit_are_kept_apart() {
    use wide::Item::{K0, K1, K64, K65};
    for options in both_modes() {
        let record = wide::Record { items: vec![K0, K1, K64, K65], ..Default::default() };
        let mut tree = Tree::with_options(record.clone(), options);
        let kinds = |tree: &Tree| tree.root().kinds().concat().replace("Item::", " ");
        assert_eq!(kinds(&tree), " K0 K1 K64 K65");
        tree.set(tree.root().places().d28, 1).unwrap();
        assert_eq!(kinds(&tree), " K65 K1 K64 K65");
        tree.set(tree.root().places().d30, 1).unwrap();
        assert_eq!(kinds(&tree), " K1 K1 K64 K1");
        tree.update(wide::Record { d30: 1, ..record });
        assert_eq!(kinds(&tree), " K0 K1 K64 K1");
    }
}
