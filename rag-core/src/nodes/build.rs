//! Moves a plain AST value into the tables.

use super::grammar::Grammar;
use super::id::{Header, Id, LIST, Origin};
use super::slab::{Slab, defaults};
use super::table::{Data, Row};
use super::{Nodes, Vacancies};
use crate::error::{Error, ErrorKind};
use crate::sync::{Mutex, MutexGuard, lock, unlocked};
use crate::unchecked::tables::{typed, typed_mut};

/// A plain value that can be moved into a tree: a node, or boxes, options and lists of nodes.
pub trait Plant: Sized {
    fn plant(self, builder: &mut Builder<'_>) -> Id;
}

impl<T: Plant> Plant for Box<T> {
    #[inline]
    fn plant(self, builder: &mut Builder<'_>) -> Id {
        // Freed first, so that no frame of a deep recursion holds it.
        let value = { *{ self } };
        value.plant(builder)
    }
}

impl<T: Plant> Plant for Option<T> {
    #[inline]
    fn plant(self, builder: &mut Builder<'_>) -> Id {
        self.map_or(Id::NONE, |value| value.plant(builder))
    }
}

impl<T: Plant> Plant for Vec<T> {
    fn plant(self, builder: &mut Builder<'_>) -> Id {
        let (mut place, nested) = (builder.place, builder.in_list);
        let mut items = Vec::with_capacity(self.len());
        for (index, item) in self.into_iter().enumerate() {
            if !nested {
                place.index = index as u32;
            }
            (builder.place, builder.in_list) = (place, true);
            items.push(item.plant(builder));
        }
        builder.add_list(items)
    }
}

/// The state of one move.
pub struct Builder<'a> {
    target: Target<'a>,
    /// The header of the next node.
    place: Header,
    in_list: bool,
    /// The origin of all nodes but the top one.
    origin_below: Origin,
    kind_bits: u32,
    count: u32,
}

enum Target<'a> {
    NewTree(&'a mut Nodes),
    LiveTree(&'a Nodes, MutexGuard<'a, Box<[Vacancies]>>),
}

impl Nodes {
    pub(crate) fn new(grammar: &'static Grammar, root: impl Plant) -> Nodes {
        let kinds = grammar.kinds.len();
        let mut nodes = Nodes {
            grammar,
            root: Id::NONE,
            headers: defaults(kinds),
            tables: grammar.kinds.iter().map(|kind| (kind.new_table)()).collect(),
            lists: Slab::default(),
            vacancies: Mutex::new(defaults(kinds)),
            generations: defaults(kinds),
        };
        // The first row of the first kind would have the id zero.
        nodes.lists.first_mut().push(None);
        let root =
            root.plant(&mut Builder::new(Target::NewTree(&mut nodes), grammar, Header::ROOT));
        nodes.root = root;
        nodes.close_first_blocks();
        nodes
    }

    /// Adds a value to a tree that others may be reading. Its parent does not hold it yet.
    pub(crate) fn add(&self, value: impl Plant, place: Header) -> Id {
        let target = Target::LiveTree(self, lock(&self.vacancies));
        value.plant(&mut Builder::new(target, self.grammar, place))
    }

    /// How many rows have been handed out.
    pub(crate) fn size(&self) -> usize {
        lock(&self.vacancies).iter().map(|rows| rows.next as usize).sum()
    }

    fn close_first_blocks(&mut self) {
        let vacancies = unlocked(&mut self.vacancies);
        for (kind, headers) in self.headers.iter_mut().enumerate() {
            headers.first_mut().shrink_to_fit();
            self.tables[kind].shrink();
            vacancies[kind].next = headers.first().len() as u32;
        }
        self.lists.first_mut().shrink_to_fit();
        vacancies[LIST].next = self.lists.first().len() as u32;
    }
}

impl<'a> Builder<'a> {
    fn new(target: Target<'a>, grammar: &Grammar, place: Header) -> Self {
        let origin_below = match place.origin {
            Origin::Written => Origin::Written,
            Origin::Computed | Origin::Replacement => Origin::Computed,
        };
        Builder {
            target,
            place,
            in_list: false,
            origin_below,
            kind_bits: grammar.kind_bits,
            count: 0,
        }
    }

    /// Starts a node. Its children need its id before its row can be filled.
    #[inline(always)]
    pub fn open<const N: usize, D: Data>(&mut self, kind: usize) -> Id {
        let Target::NewTree(nodes) = &mut self.target else {
            return self.open_in_live_tree(kind);
        };
        let headers = nodes.headers[kind].first_mut();
        let row = headers.len();
        headers.push(Some(Header { order: self.count, ..self.place }));
        typed_mut::<N, D>(&mut *nodes.tables[kind]).first_mut().push(None);
        self.count += 1;
        new_id(kind, row, self.kind_bits)
    }

    #[inline]
    pub fn child(&mut self, parent: Id, edge: u16, value: impl Plant) -> Id {
        (self.place, self.in_list) = (Header::under(parent, edge, self.origin_below), false);
        value.plant(self)
    }

    #[inline]
    pub fn close<const N: usize, D: Data>(&mut self, kind: usize, id: Id, fields: Row<N, D>) -> Id {
        let row = id.row(self.kind_bits);
        match &mut self.target {
            Target::NewTree(nodes) => {
                typed_mut(&mut *nodes.tables[kind]).first_mut()[row] = Some(fields)
            }
            Target::LiveTree(nodes, _) => typed(&*nodes.tables[kind]).add(row, fields),
        }
        id
    }

    fn open_in_live_tree(&mut self, kind: usize) -> Id {
        let Target::LiveTree(nodes, vacancies) = &mut self.target else {
            unreachable!("the caller saw that the tree is live");
        };
        let row = vacancies[kind].take();
        let id = new_id(kind, row, self.kind_bits);
        nodes.headers[kind].add(row, self.place);
        id
    }

    fn add_list(&mut self, items: Vec<Id>) -> Id {
        let row = match &mut self.target {
            Target::NewTree(nodes) => {
                nodes.lists.first_mut().push(Some(items));
                nodes.lists.first().len() - 1
            }
            Target::LiveTree(nodes, vacancies) => {
                let row = vacancies[LIST].take();
                nodes.lists.add(row, items);
                row
            }
        };
        new_id(LIST, row, self.kind_bits)
    }
}

impl Vacancies {
    pub(super) fn take(&mut self) -> usize {
        let row = self.freed.pop().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        });
        row as usize
    }
}

#[inline]
pub(super) fn new_id(kind: usize, row: usize, kind_bits: u32) -> Id {
    Id::new(kind, row, kind_bits).unwrap_or_else(|| too_many(row))
}

#[cold]
fn too_many(rows: usize) -> ! {
    let message = format!("a tree of this grammar holds at most {rows} nodes of one kind");
    Error::new(ErrorKind::TooManyNodes, message).raise()
}
