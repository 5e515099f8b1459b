//! The values that a tree has been given from outside.
//!
//! Unlike cached values, they outlast an edit that forgets everything, and a shadow shares them.

use std::any::{Any, type_name};

use super::boundary::step_aside;
use super::cache::Discarded;
use super::cache::arguments::{ArgumentTable, Entry};
use super::files::{self, Files};
use super::node::Raw;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::input::{Input, Load, Loader};
use crate::base::options::Options;
use crate::base::sync::{AtomicBool, OnceLock, Ordering, set_once};
use crate::deps::tag::MemoTag;
use crate::deps::tracker::Tracker;

pub(crate) struct Inputs {
    /// For each loader, the inputs of its type.
    tables: Vec<(Loader, OnceLock<Box<dyn AnyTable>>)>,
    files: Option<Box<Files>>,
}

type Table<I> = ArgumentTable<I, InputCell<I>>;

type Known<'a, I> = (u32, Option<&'a <I as Input>::Value>);

pub(crate) struct InputCell<I: Input> {
    value: OnceLock<I::Value>,
    /// Whether an edit has set the value, which the loader then could not give again.
    is_set: AtomicBool,
}

trait AnyTable: Any + Send + Sync {
    fn forget_memos(&self);
    fn drop_unread(&mut self, tracker: &Tracker, discarded: &mut Discarded);
}

impl Inputs {
    pub(crate) fn new(options: &Options) -> Inputs {
        let tables = options.loaders.iter().map(|loader| (loader.clone(), OnceLock::new()));
        let files = options.file_loader.clone().map(|loader| Box::new(Files::new(loader)));
        Inputs { tables: tables.collect(), files }
    }

    pub(crate) fn files(&self) -> Result<&Files, Error> {
        self.files.as_deref().ok_or_else(files::no_loader)
    }

    pub(crate) fn files_mut(&mut self) -> &mut Files {
        self.files.as_deref_mut().expect("the caller has found a loader")
    }

    /// The number of an input. It gets one if it has none, but is not loaded.
    pub(crate) fn number<I: Input>(&self, key: I) -> Result<u32, Error> {
        Ok(self.table::<I>()?.1.number(Id::NONE, key, 0))
    }

    /// The number of an input that has been read or set, with its value unless loading has panicked.
    pub(crate) fn find<I: Input>(&self, key: &I) -> Result<Option<Known<'_, I>>, Error> {
        let (_, table) = self.table::<I>()?;
        Ok(table
            .find(Id::NONE, key, 0)
            .map(|number| (number, table.entry(number).cell.value.get())))
    }

    /// Gives an input a value, unless it has one, and keeps that from being dropped.
    pub(crate) fn set<I: Input>(&self, number: u32, value: I::Value) {
        let cell = &self.entry::<I>(number).cell;
        cell.is_set.store(true, Ordering::Relaxed);
        if cell.value.get().is_none() {
            set_once(&cell.value, value);
        }
    }

    /// Takes an input out, with its key, and tells its readers.
    pub(crate) fn remove<I: Input>(
        &mut self,
        number: u32,
        tracker: Option<&Tracker>,
    ) -> Entry<I, InputCell<I>> {
        let mut tables = self.tables.iter_mut().filter_map(|(_, table)| table.get_mut());
        let table =
            tables.find_map(|table| (&mut **table as &mut dyn Any).downcast_mut::<Table<I>>());
        let entry = table.and_then(|table| table.remove(number)).expect("it has been numbered");
        tracker.inspect(|tracker| tracker.input_changed(MemoTag(&entry.tag)));
        entry
    }

    /// For when the tracker has forgotten all memos.
    pub(crate) fn forget_memos(&self) {
        self.tables
            .iter()
            .filter_map(|(_, table)| table.get())
            .for_each(|table| table.forget_memos());
        self.files.iter().for_each(|files| files.forget_memos());
    }

    /// For right after a sweep. Drops the loaded inputs on which no value rests any more.
    pub(crate) fn drop_unread(&mut self, tracker: &Tracker, discarded: &mut Discarded) {
        for table in self.tables.iter_mut().filter_map(|(_, table)| table.get_mut()) {
            table.drop_unread(tracker, discarded);
        }
        self.files.iter_mut().for_each(|files| files.drop_unread(tracker));
    }

    fn entry<I: Input>(&self, number: u32) -> &Entry<I, InputCell<I>> {
        self.table::<I>().expect("it has been numbered").1.entry(number)
    }

    fn table<I: Input>(&self) -> Result<(&Load<I>, &Table<I>), Error> {
        let mut all = self.tables.iter();
        let found = all.find_map(|(loader, table)| Some((loader.of::<I>()?, table)));
        let (load, table) = found.ok_or_else(|| no_loader(type_name::<I>()))?;
        let table: &dyn Any = &**table.get_or_init(|| Box::new(Table::<I>::new()));
        Ok((load, table.downcast_ref().expect("a table keeps its type")))
    }
}

impl<'t> Raw<'t> {
    pub(crate) fn input<I: Input>(self, key: I) -> &'t I::Value {
        let store = self.store();
        let (load, table) = store.inputs.table::<I>().unwrap_or_else(|error| error.raise());
        let entry = table.entry(table.number(Id::NONE, key, 0));
        // This comes first, as an equation may catch the loader's panic.
        if let Some(tracker) = &store.tracker {
            tracker.note_input(MemoTag(&entry.tag));
        }
        entry.cell.value.get().unwrap_or_else(|| {
            store.canceller.check();
            entry.cell.value.get_or_init(|| step_aside(|| load(&entry.key().1)))
        })
    }
}

impl<I: Input> Default for InputCell<I> {
    fn default() -> Self {
        InputCell { value: OnceLock::new(), is_set: AtomicBool::new(false) }
    }
}

impl<I: Input> AnyTable for Table<I> {
    fn forget_memos(&self) {
        let entries = (0..self.bound() as u32).filter_map(|number| self.issued(number));
        entries.for_each(|entry| MemoTag(&entry.tag).clear());
    }

    fn drop_unread(&mut self, tracker: &Tracker, discarded: &mut Discarded) {
        for number in 0..self.bound() as u32 {
            let entry = self.issued(number).filter(|entry| tracker.has_freed(MemoTag(&entry.tag)));
            match entry {
                Some(entry) if entry.cell.is_set.load(Ordering::Relaxed) => {
                    MemoTag(&entry.tag).clear()
                }
                Some(_) => discarded.push(Box::new(self.remove(number))),
                None => {}
            }
        }
    }
}

#[cold]
fn no_loader(name: &str) -> Error {
    let message = format!("the tree has no loader for `{name}`: give it one by `Options::loader`");
    Error::new(ErrorKind::NoLoader, message)
}
