//! An order of bases that the language computes, and overloads in ordered lists.

use rag_core::Handle;

use self::language::*;
use super::{ast, parse};

#[rag_core::aspect(ast)]
mod methods {
    /// A method's sign is its signature.
    #[binders(name: String, overloaded = |other| self.signature() == other.signature())]
    pub enum Decl {
        Class(Item::Holder),
        Method(Item::Field),
    }

    #[uses(Decl)]
    pub enum Use {
        Name(Item::Name),
        #[within(self.owner().cast::<Use>().and_then(|owner| owner.decl()))]
        Select(Item::Select),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        Program,
        #[binds(items in items)]
        #[inherits(self.order().iter().skip(1), rank = position)]
        Class(Item::Holder),
        #[binds(items)]
        #[in_order(items)]
        Block(Item::Block),
    }

    impl Decl {
        #[syn(uncached)]
        fn signature(self) -> Option<char> {
            Some(self.cast::<Item::Field>()?.sign())
        }
    }

    impl Item::Holder {
        /// Each class comes after all that extend it.
        #[syn(on_cycle = vec![self])]
        fn order(self) -> Vec<Item::Holder> {
            let bases = self
                .heads()
                .iter()
                .filter_map(|it| it.cast::<Use>()?.decl()?.cast::<Item::Holder>());
            let mut all = vec![self];
            for order in bases.map(|base| base.order()) {
                all.retain(|class| !order.contains(class));
                all.extend(order);
            }
            all
        }
    }
}

rag_core::language!(mod language = ast + methods);

fn overloads(text: &str) -> Vec<Vec<usize>> {
    let tree = Tree::new(parse(text));
    let uses = tree.root().descendants().filter_map(|node| node.cast::<Use>());
    let numbers = |it: Use<'_>| it.candidates().iter().map(|decl| decl.number()).collect();
    uses.filter(|it| it.name().starts_with(char::is_lowercase)).map(numbers).collect()
}

#[test]
fn the_first_class_in_the_order_wins_for_each_signature() {
    let found = overloads("A{+f1 -f2} B(A){} C(A){+f3} D(B C){^f4 f} D.f B.f");
    assert_eq!(found, [vec![2, 3, 4], vec![2, 3, 4], vec![1, 2]]);
}

#[test]
fn classes_on_a_cycle_have_only_their_own_methods() {
    let found = overloads("A(B C){+f1 g} B(C A){+g2 f} C(A B){+g3 g}");
    assert_eq!(found, [vec![], vec![], vec![3]]);
}

#[test]
fn overloads_in_an_ordered_list_are_seen_from_their_declarations_on() {
    assert_eq!(overloads("+f1 { f -f2 f +f3 f }"), [vec![1], vec![2], vec![2, 3]]);
}

#[test]
fn only_overloads_that_clash_are_duplicates() {
    let tree = Tree::new(parse("+f1 -f2 +f3 -f4 +f5"));
    let decls = tree.root().items().iter().filter_map(|item| item.cast::<Decl>());
    let firsts: Vec<_> = decls.map(|decl| decl.duplicate_of().map(|it| it.number())).collect();
    assert_eq!(firsts, [None, None, Some(1), Some(2), Some(1)]);
}
