//! Modules whose imports pass nothing on, and whose names may be declared in parts.

use rag_core::Handle;
use rag_core::scopes::NameSpace;

use self::language::*;
use super::{ast, parse};

#[rag_core::aspect(ast)]
mod modules {
    /// Case does not matter.
    #[binders(name: String, merged)]
    pub enum Decl {
        #[named(self.name().to_lowercase())]
        Module(Item::Holder),
        #[named(if self.sign() == '^' { format!("{}s", self.name()) } else { self.name() })]
        Part(Item::Field),
    }

    #[uses(Decl)]
    pub enum Use {
        /// An import is resolved outside its module.
        #[named(self.name().to_lowercase())]
        #[within(outside = self.importer())]
        Name(Item::Name),
        #[within(self.owner().cast::<Use>().and_then(|owner| owner.decl()))]
        Select(Item::Select),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        Program,
        /// What has a `-` is not exported.
        #[binds(items)]
        #[inherits(self.imported(), private, only = |decl| !matches!(decl, Decl::Part(it) if it.sign() == '-'))]
        Module(Item::Holder),
        #[binds(items)]
        Block(Item::Block),
    }

    impl Item {
        #[inh(uncached)]
        fn importer(self) -> Option<Item::Holder> {
            None
        }
    }

    impl Item::Holder {
        #[eq(heads)]
        fn importer(self) -> Option<Item::Holder> {
            Some(self)
        }

        #[eq(items)]
        fn importer(self) -> Option<Item::Holder> {
            None
        }

        #[syn(uncached)]
        fn imported(self) -> Vec<Decl> {
            self.heads().iter().filter_map(|it| it.cast::<Use>()?.decl()).collect()
        }
    }
}

rag_core::language!(mod language = ast + modules);

fn uses(tree: &Tree) -> Vec<Use<'_>> {
    tree.root().descendants().filter_map(|node| node.cast()).collect()
}

fn numbers(decls: &[Decl<'_>]) -> Vec<usize> {
    decls.iter().map(|decl| decl.number()).collect()
}

fn found(text: &str) -> Vec<Vec<usize>> {
    uses(&Tree::new(parse(text))).iter().map(|it| numbers(it.candidates())).collect()
}

#[test]
fn an_import_does_not_find_what_it_brings() {
    assert_eq!(found("Log1{+log2} Main(log){log}"), [[1], [2]]);
}

#[test]
fn a_filter_leaves_names_out() {
    assert_eq!(found("-y1 A2{+x3 -y4} B(A){x y}"), [[2], [3], [1]]);
}

#[test]
fn a_private_import_is_not_passed_on() {
    let tree = Tree::new(parse("A1{+x2} B3(A){x B.x} C(B){x B.x}"));
    let of_x = uses(&tree).into_iter().filter(|it| it.name() == "x");
    let found: Vec<_> = of_x.map(|it| (it.decl().is_some(), it.inaccessible().is_some())).collect();
    assert_eq!(found, [(true, false), (true, false), (false, true), (false, true)]);
}

#[test]
fn parts_are_one_declaration() {
    let tree = Tree::new(parse("A1{+x2 +x3} B4{+x5} C(A B){x}"));
    let x = *uses(&tree).last().unwrap();
    assert_eq!(numbers(x.candidates()), [2, 3, 5]);
    assert_eq!(x.decl(), Some(x.candidates()[0]));
    assert_eq!(Some(Decl::namesake(x.candidates()[1])), x.decl());
}

#[test]
fn a_name_may_be_computed() {
    assert_eq!(found("^cat1 +cat2 CATS Cat"), [[1], [2]]);
}

#[test]
fn lists_of_names_hold_only_what_may_be_used() {
    let tree = Tree::new(parse("A1{+x2 -y3} B4(A){+z5 z} C6{B.z}"));
    let [_, inside, outside, _] = uses(&tree)[..] else { panic!("four uses") };
    let module = Decl::qualifiers(outside.into()).unwrap()[0];
    assert_eq!(numbers(&Decl::visible(inside.into())), [5, 2, 1, 4, 6]);
    let members = Decl::members(module);
    let access = |from| {
        Vec::from_iter(members.iter().map(|&it| Decl::is_accessible(it, module, Node::from(from))))
    };
    assert_eq!(numbers(&members), [5, 2]);
    assert_eq!([inside, outside].map(access), [[true, true], [true, false]]);
}

#[test]
fn deep_scopes_are_leapt_over() {
    const DEPTH: usize = 20_000;
    let text = format!("A1{{+x2 {}{}}}", "{+y3 x ".repeat(DEPTH), "}".repeat(DEPTH));
    assert_eq!(found(&text), vec![[2]; DEPTH]);
}
