//! The owner of the nodes and the caches.

pub(crate) mod erased;
pub(crate) mod outside;

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use self::erased::ErasedTree;
use crate::api::glue::convert::{FromRaw, Link};
use crate::api::handle::{AstHandle, Handle};
use crate::api::node_id::NodeId;
use crate::api::place::Place;
use crate::api::syntax::{MovableSpans, Syntax};
use crate::base::cancel::Canceller;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::options::Options;
use crate::deps::tracker::Tracker;
use crate::edit::admission::admit;
use crate::edit::edit;
#[cfg(feature = "inspect")]
use crate::inspect::{self, Profile};
use crate::nodes::Nodes;
use crate::nodes::grammar::Grammar;
use crate::nodes::moving::TextEdit;
use crate::runtime::cache::foreign;
use crate::runtime::node::Raw;
use crate::runtime::store::Store;
use crate::unchecked::owner::Owner;

/// An AST with a list of aspects. Only [`language!`](crate::language) implements this trait.
pub trait Language: Link {
    /// The plain type of the root.
    type Ast: Syntax;
    /// The root's handle.
    type Root<'t>: AstHandle<'t, Ast = Self::Ast>;
}

/// A syntax tree of the language `L`, with the values of its attributes.
///
/// Attributes are read through the [handles](Handle) that start at [`root`](Tree::root), from any
/// number of threads. Edits take `&mut self`, so no handle or borrowed value survives one; a
/// [`NodeId`] does.
///
/// # Panics
/// Building or editing panics with [`ErrorKind::TooManyNodes`] if one kind of node runs out of
/// numbers. Kinds and nodes share 32 bits: a grammar of 100 kinds has room for 33 million of each.
pub struct Tree<L> {
    owner: Owner<Store>,
    language: PhantomData<fn() -> L>,
}

impl<L: Language> Tree<L> {
    /// Takes a plain AST over. No attribute is evaluated yet.
    #[must_use]
    pub fn new(ast: L::Ast) -> Self {
        Tree::with_options(ast, Options::new())
    }

    /// Like [`new`](Tree::new), for instance with [tracking](Options::tracking).
    #[must_use]
    pub fn with_options(ast: L::Ast, options: Options) -> Self {
        Self::of_nodes(Nodes::new(L::linked().schema.grammar, ast, options.tracking), options)
    }

    fn of_nodes(mut nodes: Nodes, options: Options) -> Self {
        let language = L::linked();
        let observer = None;
        #[cfg(feature = "inspect")]
        let (language, observer) =
            inspect::profiled(language, &options).unwrap_or((language, observer));
        nodes.may_have_files = options.file_loader.is_some();
        let store = Store::new(language, Arc::new(nodes), options, observer);
        Tree { owner: Owner::new(store), language: PhantomData }
    }

    /// The root, after its rewrites.
    #[must_use]
    pub fn root(&self) -> L::Root<'_> {
        Self::give(self.written_root().rewritten())
    }

    /// The handle for a node that was named earlier.
    ///
    /// # Errors
    /// If the node has been removed, or is of another tree. A computed node counts as removed once
    /// its equation would no longer make it, so that equation may run here.
    pub fn get<H: Handle<'static>>(&self, id: NodeId<H>) -> Result<H::At<'_>, Error> {
        let node = id.name.find(self.written_root())?;
        node.check_is_in_use().map(|()| Self::give(node))
    }

    /// How many cached values have been computed since the tree was made, if it is tracked.
    #[must_use]
    pub fn evaluations(&self) -> Option<u64> {
        self.owner.get().tracker.as_ref().map(Tracker::evaluations)
    }

    /// What stops this tree's reads from another thread.
    #[must_use]
    pub fn canceller(&self) -> Canceller {
        self.owner.get().canceller.clone()
    }

    /// The counts and times since the tree was made, if it has [`Options::profile`].
    #[cfg(feature = "inspect")]
    #[must_use]
    pub fn profile(&self) -> Option<Profile> {
        Profile::of(self.written_root())
    }

    /// Puts a new subtree in the place of a node.
    ///
    /// # Errors
    /// If the node has been removed, is of another tree, or is computed. Or if `ast` holds a
    /// shared node, or one of an extension that the language lacks. The tree is unchanged.
    pub fn replace<H: AstHandle<'static>>(
        &mut self,
        node: NodeId<H>,
        ast: H::Ast,
    ) -> Result<(), Error> {
        let node = node.name.find_editable(self.written_root())?;
        admit(self.grammar(), &ast)?;
        edit(&mut self.owner, |editor| editor.replace(node, ast));
        Ok(())
    }

    /// Sets a field: data, a child, an optional child or a whole list.
    ///
    /// # Errors
    /// As for [`replace`](Tree::replace).
    pub fn set<T>(&mut self, place: Place<T>, value: T) -> Result<(), Error> {
        let node = place.node.find_editable(self.written_root())?;
        (place.admit)(self.grammar(), &value)?;
        edit(&mut self.owner, |editor| (place.write)(editor, node, place.field, value));
        Ok(())
    }

    /// Inserts into a list of children, before the item at `index`.
    ///
    /// # Errors
    /// As for [`replace`](Tree::replace), and if `index` is greater than the list's length.
    pub fn insert<T: Syntax>(
        &mut self,
        list: Place<Vec<T>>,
        index: usize,
        item: T,
    ) -> Result<(), Error> {
        let node =
            list_owner(&self.owner, list, format_args!("index {index}"), |len| index <= len)?;
        if !list.is_data {
            admit(self.grammar(), &item)?;
        }
        edit(&mut self.owner, |editor| {
            if list.is_data {
                editor.changed_data::<Vec<T>>(node, list.field).insert(index, item);
            } else {
                editor.insert(node, list.field, index, item);
            }
        });
        Ok(())
    }

    /// Appends to a list of children, taking each item over as soon as it is made.
    ///
    /// This is the fastest way to build a large tree, as the whole plain AST never exists: make a
    /// tree that ends in an empty list, and extend that once, before any attribute or rewrite runs.
    /// If `items` panics, the list keeps those that came before.
    ///
    /// # Errors
    /// As for [`replace`](Tree::replace).
    pub fn extend<T: Syntax>(
        &mut self,
        list: Place<Vec<T>>,
        items: impl IntoIterator<Item = T>,
    ) -> Result<(), Error> {
        let node = list.node.find_editable(self.written_root())?;
        if list.is_data {
            edit(&mut self.owner, |editor| {
                let data = editor.changed_data::<Vec<T>>(node, list.field);
                items.into_iter().for_each(|item| data.push(item));
            });
            return Ok(());
        }
        let grammar = self.grammar();
        let former_len = children_in(&self.owner, node, list.field);
        let mut outcome = Ok(());
        let mut admitted = items.into_iter().map_while(|item| match admit(grammar, &item) {
            Ok(()) => Some(item),
            Err(error) => {
                outcome = Err(error);
                None
            }
        });
        edit(&mut self.owner, |editor| editor.extend(node, list.field, &mut admitted));
        drop(admitted);
        if outcome.is_err() {
            self.update_items(
                list,
                former_len..children_in(&self.owner, node, list.field),
                Vec::new(),
            )?;
        }
        outcome
    }

    /// Removes the item at `index` from a list of children.
    ///
    /// # Errors
    /// As for [`replace`](Tree::replace), and if there is no such item.
    pub fn remove<T: Syntax>(&mut self, list: Place<Vec<T>>, index: usize) -> Result<(), Error> {
        let node = list_owner(&self.owner, list, format_args!("index {index}"), |len| index < len)?;
        edit(&mut self.owner, |editor| {
            if list.is_data {
                editor.changed_data::<Vec<T>>(node, list.field).remove(index);
            } else {
                editor.remove_at(node, list.field, index);
            }
        });
        Ok(())
    }

    /// Makes the tree equal to a freshly parsed AST.
    ///
    /// A node that is still there under the same parent keeps its identity, even if it has moved
    /// in its list or its `#[span]` fields differ. In a tracked tree it keeps its values too. Data
    /// is compared with `PartialEq`; a field without it counts as changed.
    pub fn update(&mut self, ast: L::Ast) {
        admit(self.grammar(), &ast).unwrap_or_else(|error| error.raise());
        let root = self.owner.get().root;
        edit(&mut self.owner, |editor| editor.update(root, ast));
    }

    /// Like [`update`](Tree::update), for one node that has been parsed anew: a file, say.
    ///
    /// # Errors
    /// As for [`replace`](Tree::replace).
    pub fn update_node<H: AstHandle<'static>>(
        &mut self,
        node: NodeId<H>,
        ast: H::Ast,
    ) -> Result<(), Error> {
        let node = node.name.find_editable(self.written_root())?;
        admit(self.grammar(), &ast)?;
        edit(&mut self.owner, |editor| editor.update(node, ast));
        Ok(())
    }

    /// Like [`update`](Tree::update), for some items of a list. `new` may have more or fewer.
    ///
    /// # Errors
    /// As for [`replace`](Tree::replace), and if the list has no such items.
    pub fn update_items<T: Syntax>(
        &mut self,
        list: Place<Vec<T>>,
        items: Range<usize>,
        new: Vec<T>,
    ) -> Result<(), Error> {
        ErasedTree::of(self).update_items(list, items, new)
    }

    /// Moves the spans at and below `top` after an edit to its text, in which the bytes `removed`
    /// have given way to `inserted` others.
    ///
    /// A span behind the edit moves, and one around it grows or shrinks. Text that is inserted at
    /// either end of a span stays outside it, unless the span is `top`'s own.
    ///
    /// In a list of [regions](crate::ast) only the items next to the edit are visited. Its items must stand
    /// in the order of the text, and must not overlap.
    ///
    /// # Errors
    /// As for [`replace`](Tree::replace), and if `removed` ends before it starts.
    pub fn move_spans<H: Handle<'static>>(
        &mut self,
        top: NodeId<H>,
        removed: Range<usize>,
        inserted: usize,
    ) -> Result<(), Error>
    where
        L::Ast: MovableSpans,
    {
        let top = top.name.find_editable(self.written_root())?;
        let Some(change) = TextEdit::new(removed.clone(), inserted) else {
            let message =
                format!("no text has the bytes {removed:?} replaced by {inserted} others");
            return Err(Error::new(ErrorKind::IndexOutOfRange, message));
        };
        edit(&mut self.owner, |editor| editor.move_spans(top, &change));
        Ok(())
    }

    /// The only way by which a handle leaves a `Tree`.
    fn give<'t, H: FromRaw<'t>>(node: Raw<'t>) -> H {
        foreign::note_handle_given();
        H::from_raw(node)
    }

    fn grammar(&self) -> &'static Grammar {
        self.owner.get().language.schema.grammar
    }

    fn written_root(&self) -> Raw<'_> {
        Raw::new(&self.owner, self.owner.get().root)
    }
}

/// The length of a list of children.
fn children_in(owner: &Owner<Store>, node: Id, field: usize) -> usize {
    let nodes = &owner.get().nodes;
    nodes.list(nodes.slots(node)[field]).len()
}

fn list_owner<T: Syntax>(
    owner: &Owner<Store>,
    list: Place<Vec<T>>,
    wanted: fmt::Arguments<'_>,
    fits: impl FnOnce(usize) -> bool,
) -> Result<Id, Error> {
    let root = Raw::new(owner, owner.get().root);
    let node = list.node.find_editable(root)?;
    let len = if list.is_data {
        let items = root.store().nodes.data(node, list.field).downcast_ref::<Vec<T>>();
        items.expect("a place has its field's type").len()
    } else {
        children_in(owner, node, list.field)
    };
    match fits(len) {
        true => Ok(node),
        false => Err(out_of_range(root.to(node), list.field, list.is_data, wanted, len)),
    }
}

fn out_of_range(
    node: Raw<'_>,
    field: usize,
    is_data: bool,
    wanted: fmt::Arguments<'_>,
    len: usize,
) -> Error {
    let info = node.store().nodes.kind_info(node.id);
    let name = if is_data { info.data[field].name } else { info.children[field].name };
    let message = format!("{wanted} is out of range: `{name}` of {node:?} has {len} items");
    Error::new(ErrorKind::IndexOutOfRange, message)
}

/// Panics unless the dependency graph of a tracked tree is as it must be between reads.
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub fn check_invariants<L>(tree: &mut Tree<L>) {
    let store = tree.owner.get();
    let exists = |id| store.nodes.is_list(id) || store.nodes.header(id).is_some();
    store.tracker.iter().for_each(|tracker| tracker.check_invariants(store, &exists));
}

impl<L> fmt::Debug for Tree<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let store = self.owner.get();
        f.debug_struct("Tree")
            .field("root", &Raw::new(&self.owner, store.root))
            .field("options", &store.options)
            .finish()
    }
}
