//! Without a policy: variables of a whole function, as JavaScript's `var`, beside those of a block.

use rag_core::Handle;

use self::language::*;
use super::{ast, parse};

#[rag_core::aspect(ast)]
mod variables {
    #[binders(name: String)]
    pub enum Decl {
        Function(Item::Holder),
        /// One with `^` belongs to its function.
        #[within(self.function().filter(|_| self.sign() == '^'))]
        Variable(Item::Field),
    }

    #[uses(Decl)]
    pub enum Use {
        Name(Item::Name),
        /// `any.name` skips the function.
        #[within(outside = self.function())]
        Outer(Item::Select),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items..)]
        Program,
        /// Its heads are evaluated outside it, and only it sees the name `own`.
        #[binds(items.. in items, nested = |name| name != "own")]
        Function(Item::Holder),
        #[binds(items)]
        Block(Item::Block),
    }

    impl Item {
        #[syn(uncached)]
        fn function(self) -> Option<Item::Holder> {
            self.ancestors().find_map(|it| it.cast())
        }
    }
}

rag_core::language!(mod language = ast + variables);

fn found(text: &str) -> Vec<Option<usize>> {
    let tree = Tree::new(parse(text));
    let uses = tree.root().descendants().filter_map(|node| node.cast::<Use>());
    uses.map(|it| it.decl().map(|decl| decl.number())).collect()
}

#[test]
fn a_binder_may_skip_scopes() {
    assert_eq!(found("F{ x y { { ^x1 +y2 y } } } x"), [Some(1), None, Some(2), None]);
}

#[test]
fn what_a_scope_does_not_bind_goes_to_the_next() {
    assert_eq!(found("F{ G1(+x2){+y3} G x y } G"), [Some(1), Some(2), None, None]);
}

#[test]
fn a_use_may_skip_scopes() {
    assert_eq!(found("+x1 F{ +x2 { x.x } }"), [Some(1), Some(2)]);
}

#[test]
fn a_scope_may_hide_from_inner_ones() {
    let found = found("+own1 F{ +own2 +x3 own G(own){ own x } }");
    assert_eq!(found, [Some(2), Some(2), Some(1), Some(3)]);
}

#[test]
fn a_duplicate_is_one_of_the_scope_that_binds_it() {
    let tree = Tree::new(parse("F{ +x1 { +x2 ^x3 } }"));
    let fields = tree.root().descendants().filter_map(|node| node.cast::<variant::Item::Field>());
    let firsts: Vec<_> = fields.map(|it| it.duplicate_of().map(|it| it.number())).collect();
    assert_eq!(firsts, [None, None, Some(1)]);
}
