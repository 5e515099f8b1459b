//! Moves a plain AST value into the tables.

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::header::{Header, Origin};
use super::joint::Addition;
use super::lists::Lists;
use super::regions::Regions;
use super::spans::Spans;
use super::table::{Data, Tables};
use super::{Nodes, PAGE, Vacancies};
use crate::base::error::{Error, ErrorKind};
use crate::base::id::{Id, LIST};
use crate::base::sync::{Mutex, MutexGuard, lock, unlocked};
use crate::unchecked::records::Row;

/// A plain value that can be moved into a tree: a node, or boxes, options and lists of nodes.
pub trait Build: Sized {
    fn build(self, builder: &mut Builder<'_>, destination: Destination) -> Id;
}

/// Where a value is built. Unlike four fields, two are passed in registers.
#[derive(Clone, Copy)]
pub struct Destination {
    parent: Id,
    /// From the lowest bit: the index, the edge, and [`IN_LIST`].
    place: u64,
}

const IN_LIST: u64 = 1 << 48;

impl<T: Build> Build for Box<T> {
    #[inline]
    fn build(self, builder: &mut Builder<'_>, destination: Destination) -> Id {
        // Freed first, so that no frame of a deep recursion holds it.
        let value = { *{ self } };
        value.build(builder, destination)
    }
}

impl<T: Build> Build for Option<T> {
    #[inline]
    fn build(self, builder: &mut Builder<'_>, destination: Destination) -> Id {
        self.map_or(Id::NONE, |value| value.build(builder, destination))
    }
}

impl<T: Build> Build for Vec<T> {
    fn build(self, builder: &mut Builder<'_>, destination: Destination) -> Id {
        let at = |index: usize| destination.of_item(index as u32);
        let Target::NewTree(nodes) = &mut builder.target else {
            let mut items = Vec::with_capacity(self.len());
            items.extend(self.into_iter().enumerate().map(|(i, item)| item.build(builder, at(i))));
            return builder.add_later_list(items);
        };
        let list = new_id(LIST, nodes.lists.initial_len(), builder.kind_bits);
        let first = nodes.lists.push(self.len());
        for (index, item) in self.into_iter().enumerate() {
            let item = item.build(builder, at(index));
            if let Target::NewTree(nodes) = &mut builder.target {
                nodes.lists.set_item(first + index, item);
            }
        }
        list
    }
}

/// The state of one move.
pub struct Builder<'a> {
    target: Target<'a>,
    kind_bits: u32,
    /// The `order` of the next node's header: its preorder number, or its region.
    order: u32,
    cuts_regions: bool,
}

enum Target<'a> {
    NewTree(&'a mut Nodes),
    LiveTree(LiveTree<'a>),
}

struct LiveTree<'a> {
    nodes: &'a Nodes,
    vacancies: MutexGuard<'a, Vacancies>,
    /// The header of the value's top nodes, but for their indices.
    top: Header,
}

/// A node whose children are being built.
pub struct Open<D> {
    pub id: Id,
    /// In a live tree a row is written once, and so only after the children.
    waiting: Option<(Destination, D)>,
    /// The builder's `order` before.
    outer: u32,
}

impl Nodes {
    pub(crate) fn new(grammar: &'static Grammar, root: impl Build, is_tracked: bool) -> Nodes {
        let kinds = grammar.kinds.len();
        let mut nodes = Nodes {
            grammar,
            root: Id::NONE,
            tables: Tables::new(grammar.kinds),
            lists: Lists::default(),
            spans: Spans::new(),
            regions: (is_tracked && grammar.has_regions)
                .then(|| Regions::new(kinds, grammar.kind_bits)),
            initial_rows: vec![0; kinds].into(),
            pages: Vec::new(),
            rows_of_files: (!is_tracked).then(FxHashMap::default),
            is_edited: false,
            may_have_orphans: false,
            may_have_files: false,
            vacancies: Mutex::new(Vacancies { next: vec![0; kinds].into(), freed: Vec::new() }),
            generations: Vec::new(),
        };
        // The first row of the first kind would have the id zero.
        nodes.lists.push(0);
        let kind_bits = grammar.kind_bits;
        let cuts_regions = nodes.regions.is_some();
        let target = Target::NewTree(&mut nodes);
        let mut builder = Builder { target, kind_bits, order: 0, cuts_regions };
        let root = root.build(&mut builder, Destination::of(Header::ROOT));
        drop(builder);
        nodes.root = root;
        nodes.close_initial_blocks();
        nodes
    }

    /// Whether this list is empty, and items in it would be the last nodes of an unedited tree.
    pub(crate) fn can_build_on(&self, mut node: Id, mut field: usize) -> bool {
        let last_in = |slots: &[Id]| {
            let mut last = None;
            slots.iter().for_each(|&slot| self.each_in_slot(slot, &mut |child| last = Some(child)));
            last
        };
        let is_empty = self.list(self.slots(node)[field]).is_empty();
        let mut expected = None;
        let lists = self.initial_rows(LIST);
        while is_empty && last_in(&self.slots(node)[field..]) == expected {
            let header = self.header(node).expect("a live node");
            if header.parent == Id::NONE {
                return self.size() == self.initial_size() + lists;
            }
            expected = Some(node);
            node = header.parent;
            field = 0;
        }
        false
    }

    /// Fills such a list as though the tree had been built with the items.
    pub(crate) fn build_on<T: Build>(
        &mut self,
        node: Id,
        field: usize,
        items: &mut dyn Iterator<Item = T>,
    ) {
        /// Leaves a whole tree, after a panic too.
        struct Filling<'a>(&'a mut Nodes, Id, Vec<Id>);
        impl Drop for Filling<'_> {
            fn drop(&mut self) {
                let Filling(nodes, list, items) = self;
                nodes.lists.refill(nodes.row(*list), items);
                nodes.close_initial_blocks();
            }
        }
        let region = self.region(node);
        let size = self.initial_size() as u32;
        let order = self.regions.as_mut().map_or(size, |regions| {
            region.inspect(|&region| regions.forget(region)).map_or(0, Id::word)
        });
        let kind_bits = self.grammar.kind_bits;
        let cuts_regions = self.regions.is_some();
        let destination = Destination::under(node, self.kind_info(node).first_edge + field as u16);
        let list = self.slots(node)[field];
        let Filling(nodes, _, built) = &mut Filling(self, list, Vec::new());
        let mut builder =
            Builder { target: Target::NewTree(nodes), kind_bits, order, cuts_regions };
        for (item, index) in items.zip(0..) {
            built.push(item.build(&mut builder, destination.of_item(index)));
        }
    }

    /// Adds a file to a new tree, as initial rows, and gives its top.
    pub(crate) fn build_file(&mut self, file: impl Build, top: Header) -> Id {
        let kind_bits = self.grammar.kind_bits;
        let cuts_regions = self.regions.is_some();
        let before = self.table_lengths();
        let target = Target::NewTree(self);
        let top = file.build(
            &mut Builder { target, kind_bits, order: 0, cuts_regions },
            Destination::of(top),
        );
        self.note_rows_of_file(top, &before);
        top
    }

    /// Follows the last [`build_file`](Nodes::build_file).
    pub(crate) fn close_files(&mut self) {
        // The initial rows are no longer those below the root.
        self.is_edited = true;
        self.close_initial_blocks();
    }

    /// Adds a value to a tree that others may be reading. Its parent does not hold it yet.
    #[inline]
    pub(crate) fn add(&self, value: impl Build, top: Header) -> Id {
        let tree = LiveTree { nodes: self, vacancies: lock(&self.vacancies), top };
        let cuts_regions = self.regions.is_some() && top.origin == Origin::Written;
        let above = Some(top.parent_in_text()).filter(|_| cuts_regions);
        let order = above.and_then(|above| self.region(above)).map_or(0, Id::word);
        let target = Target::LiveTree(tree);
        let kind_bits = self.grammar.kind_bits;
        value.build(&mut Builder { target, kind_bits, order, cuts_regions }, Destination::of(top))
    }

    /// How many rows have been handed out.
    pub(crate) fn size(&self) -> usize {
        lock(&self.vacancies).next.iter().map(|&rows| rows as usize).sum()
    }

    #[cold]
    fn end_page(&mut self) {
        self.pages.extend(self.tables.initial_blocks().map(|block| block.len() as u32));
    }

    /// By kind: how many rows the tree has been built with so far.
    pub(super) fn table_lengths(&self) -> Box<[u32]> {
        self.tables.initial_blocks().map(|block| block.len() as u32).collect()
    }

    fn close_initial_blocks(&mut self) {
        self.tables.shrink();
        self.initial_rows = self.table_lengths();
        self.lists.shrink();
        self.initial_rows[LIST] = self.lists.initial_len() as u32;
        unlocked(&mut self.vacancies).next.clone_from(&self.initial_rows);
    }
}

impl Destination {
    #[inline]
    pub fn under(parent: Id, edge: u16) -> Destination {
        Destination { parent, place: u64::from(edge) << 32 }
    }

    fn of(header: Header) -> Destination {
        let Destination { parent, place } = Destination::under(header.parent, header.edge);
        Destination { parent, place: place | u64::from(header.index) }
    }

    /// An item of an inner list keeps its index in the outermost one.
    #[inline]
    fn of_item(self, index: u32) -> Destination {
        let place = self.place >> 32 << 32 | IN_LIST | u64::from(index);
        if self.place & IN_LIST == 0 { Destination { place, ..self } } else { self }
    }

    #[inline]
    fn header(self, like: Header) -> Header {
        let Destination { parent, place } = self;
        Header { parent, edge: (place >> 32) as u16, index: place as u32, ..like }
    }
}

impl Builder<'_> {
    /// Starts a node of `N` child fields, whose children need its id.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open<const N: usize, D: Data>(
        &mut self,
        (kind, is_region): (usize, bool),
        destination: Destination,
        data: D,
    ) -> Open<D> {
        let outer = self.order;
        let starts_region = is_region && self.cuts_regions;
        let nodes = match &mut self.target {
            Target::NewTree(nodes) => nodes,
            Target::LiveTree(tree) => {
                let id = tree.reserve(kind);
                self.order = if starts_region { id.word() } else { outer };
                return Open { id, waiting: Some((destination, data)), outer };
            }
        };
        let rows = &mut nodes.tables.rows_mut::<N, D>(kind).initial;
        let id = new_id(kind, rows.len(), self.kind_bits);
        let order = if starts_region { id.word() } else { outer };
        let header = destination.header(Header { order, ..Header::ROOT });
        rows.push(header, Row { slots: [Id::NONE; N], data });
        self.order = order;
        match &mut nodes.regions {
            None => {
                self.order = order.saturating_add(1);
                if (self.order as usize).is_multiple_of(PAGE) {
                    nodes.end_page();
                }
            }
            Some(regions) => {
                if is_region {
                    regions.open();
                }
                regions.add(id);
            }
        }
        Open { id, waiting: None, outer }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close<const N: usize, D: Data>(
        &mut self,
        (kind, is_region): (usize, bool),
        Open { id, waiting, outer }: Open<D>,
        slots: [Id; N],
    ) -> Id {
        match (&mut self.target, waiting) {
            (Target::LiveTree(tree), Some((destination, data))) => {
                tree.fill(id, destination, self.order, Row { slots, data })
            }
            (Target::NewTree(nodes), None) if N > 0 => {
                let rows = &mut nodes.tables.rows_mut::<N, D>(kind).initial;
                rows.get_mut(id.row(self.kind_bits)).expect("an open node").1.slots = slots;
            }
            _ => {}
        }
        if is_region && self.cuts_regions {
            self.order = outer;
            if let Target::NewTree(Nodes { regions: Some(regions), .. }) = &mut self.target {
                regions.close(id);
            }
        }
        id
    }

    /// Builds a variant that only wraps a struct. A generated grammar has hundreds, which share
    /// this code.
    #[inline]
    pub fn wrapper(
        &mut self,
        kind: (usize, bool),
        edge: u16,
        destination: Destination,
        inner: impl Build,
    ) -> Id {
        let open = self.open_wrapper(kind, destination);
        let inner = inner.build(self, Destination::under(open.id, edge));
        self.close_wrapper(kind, open, inner)
    }

    fn open_wrapper(&mut self, kind: (usize, bool), destination: Destination) -> Open<()> {
        self.open::<1, ()>(kind, destination, ())
    }

    fn close_wrapper(&mut self, kind: (usize, bool), open: Open<()>, inner: Id) -> Id {
        self.close(kind, open, [inner])
    }

    /// This tree's number for an extension's kind, and that kind's first edge.
    pub fn added_kind(&self, addition: &Addition, number: usize) -> (usize, u16) {
        let grammar = match &self.target {
            Target::NewTree(nodes) => nodes.grammar,
            Target::LiveTree(tree) => tree.nodes.grammar,
        };
        let kind = grammar.kind_of(addition, number);
        (kind, grammar.kinds[kind].first_edge)
    }

    /// The tree, if it is an equation or a rewrite that adds to it.
    pub(super) fn computing(&self) -> Option<&Nodes> {
        match &self.target {
            Target::LiveTree(tree) if tree.top.origin != Origin::Written => Some(tree.nodes),
            _ => None,
        }
    }

    fn add_later_list(&mut self, items: Vec<Id>) -> Id {
        let Target::LiveTree(tree) = &mut self.target else {
            unreachable!("the caller saw that the tree is live");
        };
        let list = tree.reserve(LIST);
        tree.nodes.lists.add(tree.nodes.row(list), items);
        list
    }
}

impl LiveTree<'_> {
    #[inline]
    fn reserve(&mut self, kind: usize) -> Id {
        self.vacancies.take(kind, self.nodes.grammar.kind_bits)
    }

    #[inline(never)]
    fn fill<const N: usize, D: Data>(
        &self,
        id: Id,
        destination: Destination,
        order: u32,
        row: Row<N, D>,
    ) {
        let like = match self.top.origin {
            Origin::Replacement if destination.parent != self.top.parent => {
                Header { origin: Origin::Computed, order: 0, ..self.top }
            }
            Origin::Replacement => self.top,
            Origin::Written | Origin::Computed => Header { order, ..self.top },
        };
        let rows = self.nodes.tables.rows(self.nodes.kind(id));
        rows.add(self.nodes.row(id), destination.header(like), row);
    }
}

impl Vacancies {
    #[inline]
    fn take(&mut self, kind: usize, kind_bits: u32) -> Id {
        let freed = self.freed.get_mut(kind).and_then(Vec::pop);
        let id = new_id(kind, freed.unwrap_or(self.next[kind]) as usize, kind_bits);
        self.next[kind] += u32::from(freed.is_none());
        id
    }
}

#[inline]
fn new_id(kind: usize, row: usize, kind_bits: u32) -> Id {
    Id::new(kind, row, kind_bits).unwrap_or_else(|| too_many(row))
}

#[cold]
fn too_many(rows: usize) -> ! {
    let message = format!("a tree of this grammar holds at most {rows} nodes of one kind");
    Error::new(ErrorKind::TooManyNodes, message).raise()
}
