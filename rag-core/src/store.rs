//! Everything that one tree owns.

use std::sync::Arc;

use crate::api::options::Options;
use crate::attributes::computed::Computed;
use crate::attributes::declaration::Declaration;
use crate::attributes::linking::{Linked, LinkedAttribute};
use crate::error::{Error, ErrorKind};
use crate::eval::cache::AnyCache;
use crate::eval::columns::Columns;
use crate::nodes::Nodes;
use crate::nodes::slab::defaults;
use crate::sync::{AtomicBool, Mutex, OnceLock};
use crate::tracking::Tracker;
use crate::unchecked::cell::WordCell;
use crate::unchecked::slots::Slot;
use crate::unchecked::tables::Block;

pub(crate) struct Store {
    pub(crate) blocks: Box<[Block]>,
    pub(crate) slots: Box<[Slot]>,
    /// A bit for each kind that has rewrite rules, modulo 64.
    pub(crate) rewritable: u64,
    /// The marks of the attributes that must not call their default equations themselves.
    pub(crate) dispatched: u64,
    pub(crate) kind_bits: u32,
    pub(crate) tracker: Option<Tracker>,
    pub(crate) language: &'static Linked,
    pub(crate) nodes: Arc<Nodes>,
    /// By attribute, made on first use.
    pub(crate) caches: Box<[OnceLock<Box<dyn AnyCache>>]>,
    /// By attribute: where long climbs towards the root have ended.
    pub(crate) shortcuts: Box<[OnceLock<Columns<WordCell>>]>,
    pub(crate) computed: Mutex<Computed>,
    /// Whether any computed node may stand in the place of a rewritten one.
    pub(crate) has_stand_ins: AtomicBool,
    pub(crate) options: Options,
    /// Tells this tree from every other of the process.
    pub(crate) serial: u64,
    /// Whether the first blocks still hold exactly the written nodes, with their preorder numbers.
    pub(crate) as_built: bool,
    #[cfg(feature = "inspect")]
    pub(crate) observer: Option<Box<crate::inspect::hooks::Observer>>,
}

impl Store {
    pub(crate) fn new(
        language: &'static Linked,
        nodes: impl Into<Arc<Nodes>>,
        options: Options,
    ) -> Store {
        static TREES: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
        let nodes = nodes.into();
        #[cfg(feature = "inspect")]
        let observer = crate::inspect::hooks::Observer::wanted_by(&options);
        #[cfg(feature = "inspect")]
        let language = if observer.is_some() { language.observed() } else { language };
        Store {
            blocks: Block::all(&nodes, options.tracking),
            slots: language.new_slots(options.tracking),
            rewritable: language.rewritable_mask(),
            dispatched: language.dispatched_marks(options.tracking),
            kind_bits: nodes.grammar.kind_bits,
            tracker: options.tracking.then(|| Tracker::new(language)),
            language,
            nodes,
            caches: defaults(language.attributes.len()),
            shortcuts: defaults(language.attributes.len()),
            computed: Mutex::default(),
            has_stand_ins: AtomicBool::new(false),
            options,
            serial: TREES.fetch_add(1, std::sync::atomic::Ordering::Relaxed),
            as_built: true,
            #[cfg(feature = "inspect")]
            observer,
        }
    }

    /// How this tree's language defines an attribute.
    #[inline]
    pub(crate) fn attribute(&self, declaration: &Declaration) -> &'static LinkedAttribute {
        match self.language.attributes.get(declaration.number()) {
            Some(Some(attribute)) => attribute,
            _ => not_in_language(declaration),
        }
    }

    #[inline]
    pub(crate) fn cache(&self, declaration: &Declaration) -> &dyn AnyCache {
        match self.caches.get(declaration.number()).and_then(OnceLock::get) {
            Some(cache) => &**cache,
            None => self.new_cache(declaration),
        }
    }

    #[cold]
    fn new_cache(&self, declaration: &Declaration) -> &dyn AnyCache {
        let new_cache = self.attribute(declaration).new_cache.as_ref().expect("a cached attribute");
        &**self.caches[declaration.number()].get_or_init(new_cache)
    }

    pub(crate) fn nodes_mut(&mut self) -> &mut Nodes {
        Arc::get_mut(&mut self.nodes).expect("nothing shares the nodes during an edit")
    }

    /// Forgets every value, and leaves it to the caller to drop them.
    pub(crate) fn take_caches(&mut self) -> Vec<Box<dyn AnyCache>> {
        let caches: Vec<_> = self.caches.iter_mut().filter_map(OnceLock::take).collect();
        if !caches.is_empty() {
            self.slots = self.language.new_slots(self.options.tracking);
            if let Some(tracker) = &mut self.tracker {
                *tracker = Tracker::new(self.language);
            }
        }
        caches
    }
}

#[cold]
fn not_in_language(declaration: &Declaration) -> ! {
    let Declaration { name, aspect, .. } = declaration;
    let message = format!(
        "`{name}` is not in this tree's language: add the aspect `{aspect}` to its `language!`"
    );
    Error::new(ErrorKind::NoEquation, message).raise()
}
