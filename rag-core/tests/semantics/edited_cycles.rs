//! Edits that close and open cycles, whatever was read before them and is read first after them.

use rag_core::{ErrorKind, catch};

use self::language::*;
use crate::support::tracked;

#[rag_core::ast]
mod ast {
    pub struct Root {
        /// This flag, or any link, closes the cycle.
        pub linked: bool,
        pub links: Vec<Link>,
        pub via: Via,
        /// Whether closing the cycle changes the values on it.
        pub grows: bool,
        /// Whether the cycle goes past `head`, so that nothing on it is circular.
        pub skips_head: bool,
        pub relay: Relay,
        pub readers: Vec<Reader>,
    }

    pub struct Link;

    pub struct Reader;

    pub enum Relay {
        Pending,
        Done { value: u8 },
    }

    /// The kind of attribute that lies on the cycle beside `head`.
    #[data]
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Via {
        Plain,
        TwoPlain,
        Cheap,
        Argument,
        Inherited,
        Collection,
        Subtree,
        Rewrite,
        Circular,
    }
}

#[rag_core::aspect(ast)]
mod attributes {
    use super::ast::Via;

    impl Root {
        #[syn(circular = 0)]
        fn head(self) -> u8 {
            (self.middle() + u8::from(self.grows())).min(3)
        }

        /// Reads the cycle from inside another fixpoint.
        #[syn(circular = 0)]
        fn onlooker(self) -> u8 {
            self.middle()
        }

        #[syn(uncached)]
        fn middle(self) -> u8 {
            match self.via() {
                Via::Plain => self.plain(),
                Via::TwoPlain => self.before_plain(),
                Via::Cheap => self.cheap(),
                Via::Argument => self.with_argument(7),
                Via::Inherited => self.as_written().relay.inherited(),
                Via::Collection => self.collected().iter().sum(),
                Via::Subtree => self.made().number(),
                Via::Rewrite => self.relay().number(),
                Via::Circular => self.circular(),
            }
        }

        #[syn(uncached)]
        fn back(self) -> u8 {
            match (self.linked() || !self.links().is_empty(), self.skips_head()) {
                (false, _) => 0,
                (true, false) => self.head(),
                (true, true) => self.middle(),
            }
        }

        #[syn]
        fn plain(self) -> u8 {
            self.back()
        }

        #[syn]
        fn before_plain(self) -> u8 {
            self.plain()
        }

        #[syn(cheap)]
        fn cheap(self) -> u8 {
            self.back()
        }

        #[syn]
        fn with_argument(self, _key: u8) -> u8 {
            self.back()
        }

        #[eq(_)]
        fn inherited(self) -> u8 {
            self.back()
        }

        #[coll]
        fn collected(self) -> Vec<u8>;

        #[contributes(collected)]
        fn item(self) -> u8 {
            self.back()
        }

        #[subtree]
        fn made(self) -> ast::Relay {
            ast::Relay::Done { value: self.back() }
        }

        #[syn(circular = 0)]
        fn circular(self) -> u8 {
            self.back()
        }
    }

    impl Relay {
        #[inh]
        fn inherited(self) -> u8;

        #[syn(uncached)]
        fn number(self) -> u8 {
            match self {
                Relay::Pending(_) => 0,
                Relay::Done(done) => done.value(),
            }
        }
    }

    impl Relay::Pending {
        #[rewrite]
        fn finish(self) -> Option<ast::Relay> {
            let root = self.root();
            (root.via() == Via::Rewrite).then(|| ast::Relay::Done { value: root.back() })
        }
    }

    impl Reader {
        #[syn]
        fn seen(self) -> u8 {
            self.root().middle()
        }
    }
}

rag_core::language!(mod language = ast + attributes);

#[derive(Clone, Copy, Debug)]
struct Shape {
    via: ast::Via,
    linked: bool,
    grows: bool,
    skips_head: bool,
    readers: usize,
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    Set,
    Update,
    List,
}

#[derive(Clone, Copy, Debug)]
enum Read {
    Head,
    Onlooker,
    Middle,
}

const READS: [Read; 3] = [Read::Head, Read::Onlooker, Read::Middle];

impl Shape {
    fn open(via: ast::Via) -> Shape {
        Shape { via, linked: false, grows: false, skips_head: false, readers: 0 }
    }

    fn plain(self) -> ast::Root {
        let Shape { via, linked, grows, skips_head, readers } = self;
        let readers = (0..readers).map(|_| ast::Reader).collect();
        let relay = ast::Relay::Pending;
        ast::Root { linked, links: vec![], via, grows, skips_head, relay, readers }
    }

    fn check(self, tree: &Tree, read: Read, history: &str) {
        let expected = match (self.linked, read) {
            (true, _) if self.skips_head => Err(ErrorKind::Cycle),
            (true, _) => Ok(3 * u8::from(self.grows)),
            (false, Read::Head) => Ok(u8::from(self.grows)),
            (false, _) => Ok(0),
        };
        let root = tree.root();
        let found = catch(|| match read {
            Read::Head => root.head(),
            Read::Onlooker => root.onlooker(),
            Read::Middle => {
                root.readers().iter().map(|reader| reader.seen()).fold(root.middle(), u8::max)
            }
        });
        assert_eq!(found.map_err(|error| error.kind()), expected, "{read:?} {history}: {self:?}");
    }

    /// Closes the cycle, opens it and closes it again.
    fn toggle(self, edit: Edit) {
        for (before, after) in READS.into_iter().flat_map(|one| READS.map(|other| (one, other))) {
            let history = format!("with {before:?} before each {edit:?} and {after:?} after it");
            let mut shape = self;
            let mut tree = Tree::with_options(self.plain(), tracked());
            if self.readers > 0 {
                shape.check(&tree, Read::Middle, &history);
            }
            for linked in [true, false, true] {
                shape.check(&tree, before, &history);
                shape.linked = linked;
                let places = tree.root().places();
                match edit {
                    Edit::Set => tree.set(places.linked, linked).unwrap(),
                    Edit::Update => tree.update(shape.plain()),
                    Edit::List if linked => tree.insert(places.links, 0, ast::Link).unwrap(),
                    Edit::List => tree.remove(places.links, 0).unwrap(),
                }
                shape.check(&tree, after, &history);
            }
            READS.into_iter().for_each(|read| shape.check(&tree, read, &history));
        }
    }
}

fn toggle_through(via: ast::Via) {
    Shape::open(via).toggle(Edit::Set);
    Shape { grows: true, ..Shape::open(via) }.toggle(Edit::Set);
}

#[test]
fn edit_closes_a_cycle() {
    let mut tree = Tree::with_options(Shape::open(ast::Via::Plain).plain(), tracked());
    tree.root().head();
    tree.set(tree.root().places().linked, true).unwrap();
    assert_eq!(catch(|| tree.root().onlooker()), Ok(0));
}

#[test]
fn through_plain_attributes() {
    toggle_through(ast::Via::Plain);
    toggle_through(ast::Via::TwoPlain);
}

#[test]
fn through_a_cheap_attribute() {
    toggle_through(ast::Via::Cheap);
}

#[test]
fn through_an_attribute_with_an_argument() {
    toggle_through(ast::Via::Argument);
}

#[test]
fn through_an_inherited_attribute() {
    toggle_through(ast::Via::Inherited);
}

#[test]
fn through_a_collection() {
    toggle_through(ast::Via::Collection);
}

#[test]
fn through_a_subtree() {
    toggle_through(ast::Via::Subtree);
}

#[test]
fn through_a_rewrite() {
    toggle_through(ast::Via::Rewrite);
}

#[test]
fn through_a_second_circular_attribute() {
    toggle_through(ast::Via::Circular);
}

#[test]
fn through_a_value_with_many_readers() {
    for grows in [false, true] {
        Shape { grows, readers: 70, ..Shape::open(ast::Via::Plain) }.toggle(Edit::Set);
    }
}

#[test]
fn by_an_update() {
    Shape { grows: true, ..Shape::open(ast::Via::Plain) }.toggle(Edit::Update);
}

#[test]
fn by_inserting_and_removing() {
    Shape { grows: true, ..Shape::open(ast::Via::Plain) }.toggle(Edit::List);
}

#[test]
fn with_nothing_circular_is_an_error_until_it_is_opened() {
    for via in [ast::Via::Plain, ast::Via::TwoPlain, ast::Via::Collection, ast::Via::Subtree] {
        Shape { skips_head: true, ..Shape::open(via) }.toggle(Edit::Set);
    }
}

#[test]
fn edit_takes_the_circular_attribute_off_the_cycle_and_puts_it_back() {
    for first in READS {
        let mut shape = Shape { linked: true, grows: true, ..Shape::open(ast::Via::TwoPlain) };
        let mut tree = Tree::with_options(shape.plain(), tracked());
        for skips_head in [false, true, false, true] {
            shape.skips_head = skips_head;
            tree.set(tree.root().places().skips_head, skips_head).unwrap();
            for read in [first].into_iter().chain(READS) {
                shape.check(&tree, read, &format!("with {first:?} first"));
            }
        }
    }
}
