//! Where evaluation reports to a tree's observer.

use std::any::Any;
use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};

use super::Kind;
use super::print::Printed;
use super::profile::{Activity, Profiler, Timer};
use super::record::{Equation, Record};
use super::recorder::{Muted, Opened, Recorder};
use super::reflection::{Written, reflection, unobserved};
use crate::attributes::attribute::{Attribute, Declared};
use crate::attributes::collection::Collection;
use crate::attributes::collection::sink::{Contribute, Contributors, Sink};
use crate::attributes::equations::Signature;
use crate::base::id::Id;
use crate::runtime::cache::Instance;
use crate::runtime::computed::rewrite::{Outcome, Site};
use crate::runtime::node::Raw;
use crate::runtime::observer::{Look, Observer, Show};
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::family::Family;

/// How many items of one contribution are shown.
const ITEMS_SHOWN: usize = 50;

/// One function that contributes to a collection.
pub(super) struct Contributor {
    pub(super) written: &'static Written,
    /// The collection's [`Contribute`].
    pub(super) contribute: Box<dyn Any + Send + Sync>,
}

/// What a spy holds while the real equation runs.
pub struct Call<'t> {
    node: Raw<'t>,
    opened: Option<Opened<'t>>,
    /// The attribute and the node, if they alone decide the value.
    repeatable: Option<(usize, Id)>,
    _muted: Option<Muted<'t>>,
    _timer: Option<Timer<'t>>,
}

impl Observer for Recorder {
    fn explains(&self) -> bool {
        true
    }

    fn unlisted(&self, read: &mut dyn FnMut()) {
        if !self.is_listening() {
            return read();
        }
        let (outcome, _) = self.apart(|| panic::catch_unwind(AssertUnwindSafe(read)));
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
    }

    fn asked(&self, node: Id) {
        if self.is_listening() {
            self.note_asked(node);
        }
    }

    fn field(&self, node: Raw<'_>, field: usize) {
        let nodes = &node.store().nodes;
        let info = nodes.kind_info(node.id);
        if let Some(field) = field.checked_sub(info.children.len()).filter(|_| self.is_listening())
        {
            let show = reflection(node).fields[node.kind()][field];
            self.open(Record::new(Kind::Field, info.data[field].name, node.id), None).close(
                |recorder| recorder.print(|look| show(nodes.current_data(node.id, field), look)),
            );
        }
    }

    fn read(&self, instance: Instance<'_>, read: &mut dyn FnMut() -> bool, show: Show<'_>) {
        let open = || self.open(Record::of(instance.declaration, instance.node), Some(instance));
        let is_noted = self.is_listening() && instance.declaration.role != Role::Sharing;
        let opened = is_noted.then(open);
        let is_stored = read();
        if let Some(opened) = opened {
            let is_on_cycle = instance.declaration.has_cycle_value
                && (!is_stored || instance.node.store().cycles.of(instance).is_some());
            if is_on_cycle {
                self.note_cycle();
            }
            opened.close_read(is_stored, |recorder| print_cell(recorder, instance, show));
        }
    }

    fn compute(&self, instance: Instance<'_>, compute: &mut dyn FnMut(), show: Show<'_>) {
        let is_noted = self.is_listening() && instance.declaration.role != Role::Sharing;
        let round = is_noted.then(|| self.begin_run(instance)).flatten();
        compute();
        if let Some(round) = round {
            round.close(|recorder| print_cell(recorder, instance, show));
        }
    }

    fn adopt(&self, instance: Instance<'_>, step: u32, new: Id) -> Id {
        self.shared_with_original(instance, step, new)
    }
}

impl<'t> Call<'t> {
    /// For an inherited attribute, `node` is the child that the equation is for.
    pub fn begin(
        declaration: &'static Declaration,
        node: Raw<'t>,
        is_cached: bool,
        arguments: &[Option<&dyn Debug>],
    ) -> Self {
        let timer = Profiler::of(node.store())
            .filter(|_| !is_cached)
            .map(|profiler| profiler.time(Activity::of(declaration, node), node));
        let repeatable =
            (!is_cached && arguments.is_empty()).then(|| (declaration.number(), node.id));
        let muted = repeatable.and_then(|(attribute, id)| recorder(node)?.repeat(attribute, id));
        let opened = recorder(node).and_then(|recorder| {
            let opened = (!is_cached).then(|| recorder.open(Record::of(declaration, node), None));
            let print = |&argument: &_| recorder.print(|look| look(argument));
            let arguments = Printed::joined(arguments.iter().filter_map(print));
            recorder.describe(arguments, written(declaration, node));
            opened
        });
        Call { node, opened, repeatable, _muted: muted, _timer: timer }
    }

    pub fn equation<F: Signature, S: Declared>(&self, attribute: &Attribute<F, S>) -> F {
        attribute.equation_in(unobserved(self.node), self.node)
    }

    pub fn end(self, value: Option<&dyn Debug>) {
        let Some(opened) = self.opened else { return };
        let print = |recorder: &Recorder| recorder.print(|look| look(value));
        match self.repeatable {
            Some(call) => opened.close_call(call, print),
            None => _ = opened.close(print),
        }
    }
}

/// The spy for the rewrite rule with this number.
pub fn apply_rule(site: Site<'_>, rule: usize) -> Option<Outcome> {
    let node = site.node();
    let (written, apply) = reflection(node).rules[rule];
    let (_timer, opened) = begin_function(Kind::Rule, written, node, None);
    let outcome = apply(site);
    if let Some(opened) = opened {
        opened.close(|recorder| match outcome {
            Some(Outcome::Fresh(id) | Outcome::Existing(id)) => {
                recorder.print(|look| look(Some(&node.to(id))))
            }
            None => Some(Printed::plain("does not apply")),
        });
    }
    outcome
}

/// The spy for all contributions to one collection.
pub(super) fn contribute<'t, I: Family, C: Family>(
    nodes: Contributors<'t>,
    sink: &mut Sink<'t, I>,
) {
    for node in nodes.each(sink.kind_bits(), None) {
        let mirror = reflection(node).mirror(sink.collection());
        let collection = mirror.collection.and_then(|any| (any as &dyn Any).downcast_ref());
        let show = Collection::<I, C>::show_item(collection.expect("its own type"));
        let show = show.expect("trees can be inspected");
        let name = mirror.declaration.name;
        for Contributor { written, contribute } in &mirror.contributors[node.kind()] {
            let contribute = contribute.downcast_ref::<Contribute<I>>().expect("its own type");
            let begin = || begin_function(Kind::Contribution, written, node, Some(name));
            let (_timer, opened) = if sink.wants_pairs() { (None, None) } else { begin() };
            let earlier = sink.sent(0).len();
            contribute(Contributors::only(node), sink);
            if let Some(opened) = opened {
                close_contribution(opened, sink.sent(earlier).collect(), |item, look| {
                    show(item, node, look)
                });
            }
        }
    }
}

fn close_contribution<T>(opened: Opened<'_>, sent: Vec<(Id, &T)>, show: impl Fn(&T, Look<'_>)) {
    let mut targets: Vec<Id> = sent.iter().map(|&(target, _)| target).collect();
    targets.dedup();
    // Each target gets the same items.
    let items = sent.iter().take_while(|(target, _)| *target == targets[0]);
    opened.close_contribution(&targets, |recorder| {
        let print = |(index, (_, item)): (usize, &(Id, &T))| match index {
            ITEMS_SHOWN => Some(Printed::plain("…")),
            _ => recorder.print(|look| show(item, look)),
        };
        let items = Printed::joined(items.take(ITEMS_SHOWN + 1).enumerate().filter_map(print));
        Some(if targets.is_empty() { Printed::plain("nothing") } else { items })
    });
}

fn begin_function<'t>(
    kind: Kind,
    written: &'static Written,
    node: Raw<'t>,
    serves: Option<&'static str>,
) -> (Option<Timer<'t>>, Option<Opened<'t>>) {
    let activity = Activity { kind, written: Some(written) };
    let timer = Profiler::of(node.store()).map(|profiler| profiler.time(activity, node));
    let opened = recorder(node).map(|recorder| {
        let equation = Equation { chain: std::slice::from_ref(written), node: node.id, serves };
        let record = Record::new(kind, written.name, node.id);
        recorder.open(Record { equation: Some(equation), ..record }, None)
    });
    (timer, opened)
}

fn written(declaration: &Declaration, node: Raw<'_>) -> Equation {
    let reflection = reflection(node);
    let mirror = reflection.mirror(declaration);
    if declaration.role != Role::Inherited {
        return Equation { chain: mirror.equations[node.kind()], node: node.id, serves: None };
    }
    let edge = usize::from(node.header().edge);
    match node.store().language.schema.definition(declaration).is_at(edge) {
        true => Equation {
            chain: mirror.equations[edge],
            node: node.header().parent,
            serves: Some(reflection.edges[edge]),
        },
        false => {
            Equation { chain: std::slice::from_ref(mirror.written), node: node.id, serves: None }
        }
    }
}

fn print_cell(recorder: &Recorder, instance: Instance<'_>, show: Show<'_>) -> Option<Printed> {
    let is_hidden = matches!(instance.declaration.role, Role::Survey | Role::SurveyPart);
    if is_hidden { None } else { recorder.print(show) }
}

fn recorder(node: Raw<'_>) -> Option<&Recorder> {
    Recorder::of(node.store()).filter(|recorder| recorder.is_listening())
}
