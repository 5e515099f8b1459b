//! `0.0 == -0.0`, yet a reader can tell them apart. So `==` alone must not cut an edit short.

use crate::support::{both_modes, runs, tracked};

/// Each follows the one before. All of them survive a round trip through `f32`.
const FLOATS: [f64; 9] = [0.0, -0.0, 0.0, f64::NAN, -f64::NAN, f64::NAN, 1.5, -0.0, 0.0];

/// All that a reader can see of a float, short of a NaN's payload.
fn seen(float: f64) -> String {
    format!("{}{}", if float.is_sign_negative() { '-' } else { '+' }, float.abs())
}

trait HoldsFloat {
    fn of(float: f64) -> Self;
    fn float(&self) -> f64;

    fn seen(&self) -> String {
        seen(self.float())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    name: String,
    x: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    Real(f64),
}

/// The same tests for each type that holds a float, given how it is put in and taken out.
macro_rules! tests_for {
    ($module:ident, [$($holder:tt)*], |$float:ident| $of:expr, |$held:ident| $get:expr) => {
        impl HoldsFloat for $($holder)* {
            fn of($float: f64) -> Self {
                $of
            }

            fn float(&self) -> f64 {
                let $held = self;
                $get
            }
        }

        mod $module {
            use self::language::*;
            use super::*;

            #[rag_core::ast]
            mod ast {
                pub struct Root {
                    pub data: $($holder)*,
                    /// Gives equations a float by a field that is surely seen to change.
                    pub bits: u64,
                    pub leaves: Vec<Leaf>,
                    pub item: Item,
                }

                pub struct Leaf {
                    pub data: $($holder)*,
                }

                pub enum Item {
                    Sugar,
                    Literal { leaf: Leaf },
                }
            }

            #[rag_core::aspect(ast)]
            mod attributes {
                use crate::floats::HoldsFloat;
                use crate::support::ran;

                impl Root {
                    #[syn(uncached)]
                    fn source(self) -> $($holder)* {
                        HoldsFloat::of(f64::from_bits(self.bits()))
                    }

                    #[syn]
                    fn cached(self) -> $($holder)* {
                        self.source()
                    }

                    #[syn]
                    fn keyed(self, _key: u8) -> $($holder)* {
                        self.source()
                    }

                    #[syn]
                    fn beside_a_handle(self) -> (Root, $($holder)*) {
                        (self, self.source())
                    }

                    #[syn(circular = HoldsFloat::of(1.0))]
                    fn circular(self) -> $($holder)* {
                        self.source()
                    }

                    #[coll]
                    fn collected(self) -> Vec<$($holder)*>;

                    #[subtree]
                    fn made(self) -> ast::Leaf {
                        ast::Leaf { data: self.source() }
                    }

                    #[syn(circular = false)]
                    fn has_started(self) -> bool {
                        !self.made_in_rounds().seen().is_empty()
                    }

                    #[subtree]
                    fn made_in_rounds(self) -> ast::Leaf {
                        ast::Leaf { data: HoldsFloat::of(if self.has_started() { -0.0 } else { 0.0 }) }
                    }

                    /// A cached reader, which runs again only if it is told of a change.
                    #[syn]
                    fn seen_in(self, place: &str) -> String {
                        ran("seen_in");
                        match place {
                            "data" => self.data().seen(),
                            "leaf" => self.leaves().last().unwrap().seen().clone(),
                            "cached" => self.cached().seen(),
                            "keyed" => self.keyed(1).seen(),
                            "beside a handle" => self.beside_a_handle().1.seen(),
                            "circular" => self.circular().seen(),
                            "collected" => self.collected()[0].seen(),
                            "made" => self.made().seen().clone(),
                            _ => match self.item() {
                                Item::Literal(literal) => literal.leaf().seen().clone(),
                                Item::Sugar(_) => unreachable!("it is always rewritten"),
                            },
                        }
                    }
                }

                impl Leaf {
                    #[syn]
                    fn seen(self) -> String {
                        self.data().seen()
                    }

                    #[contributes(collected)]
                    fn source(self) -> Option<$($holder)*> {
                        Some(self.root().source())
                    }
                }

                impl Item::Sugar {
                    #[rewrite]
                    fn expand(self) -> Option<ast::Item> {
                        Some(ast::Item::Literal { leaf: ast::Leaf { data: self.root().source() } })
                    }
                }
            }

            rag_core::language!(mod language = ast + attributes);

            fn plain(float: f64) -> ast::Root {
                let leaves = [2.0, float].map(|float| ast::Leaf { data: HoldsFloat::of(float) });
                let data = HoldsFloat::of(float);
                let bits = float.to_bits();
                ast::Root { data, bits, leaves: leaves.into(), item: ast::Item::Sugar }
            }

            fn follow(places: &[&str], edit: fn(&mut Tree, f64)) {
                let mut tree = Tree::with_options(plain(7.0), tracked());
                for float in FLOATS {
                    edit(&mut tree, float);
                    for place in places {
                        assert_eq!(*tree.root().seen_in(place), seen(float), "in {place}");
                    }
                }
            }

            fn set_bits(tree: &mut Tree, float: f64) {
                tree.set(tree.root().places().bits, float.to_bits()).unwrap();
            }

            #[test]
            fn set() {
                follow(&["data"], |tree, float| {
                    tree.set(tree.root().places().data, HoldsFloat::of(float)).unwrap();
                });
            }

            #[test]
            fn update() {
                follow(&["data", "leaf"], |tree, float| tree.update(plain(float)));
            }

            #[test]
            fn cached_values() {
                follow(&["cached", "keyed", "beside a handle", "circular"], set_bits);
            }

            #[test]
            fn collection_items() {
                follow(&["collected"], set_bits);
            }

            #[test]
            fn subtrees_remade_after_an_edit() {
                follow(&["made", "rewritten"], set_bits);
            }

            #[test]
            fn subtrees_remade_in_a_fixpoint() {
                for options in both_modes() {
                    let tree = Tree::with_options(plain(7.0), options);
                    assert!(tree.root().has_started());
                    assert_eq!(tree.root().made_in_rounds().seen(), "-0");
                }
            }

            #[test]
            fn the_very_same_float_still_cuts_an_edit_short() {
                for float in [0.0, -0.0, 1.5] {
                    let mut tree = Tree::with_options(plain(float), tracked());
                    let read = |tree: &Tree| {
                        for place in ["data", "leaf"] {
                            assert_eq!(*tree.root().seen_in(place), seen(float));
                        }
                        tree.root().seen_in("cached");
                        runs("seen_in")
                    };
                    assert_eq!(read(&tree), 3);
                    tree.set(tree.root().places().data, HoldsFloat::of(float)).unwrap();
                    // There and back, so that `cached` runs again and gives what it gave.
                    set_bits(&mut tree, 7.0);
                    tree.update(plain(float));
                    assert_eq!(read(&tree), 0);
                }
            }
        }
    };
}

tests_for!(double, [f64], |float| float, |held| *held);
tests_for!(single, [f32], |float| float as f32, |held| f64::from(*held));
tests_for!(in_an_option, [Option<f64>], |float| Some(float), |held| held.unwrap());
tests_for!(in_a_vec, [Vec<f64>], |float| vec![1.0, float], |held| held[1]);
tests_for!(in_a_tuple, [(u8, f64)], |float| (1, float), |held| held.1);
tests_for!(in_a_struct, [crate::floats::Point], |x| Point { name: "p".into(), x }, |held| held.x);
tests_for!(
    in_a_nest,
    [Box<[Option<crate::floats::Constant>; 1]>],
    |float| Box::new([Some(Constant::Real(float))]),
    |held| held[0].map(|Constant::Real(float)| float).unwrap()
);
