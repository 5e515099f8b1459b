//! Where evaluation reports to a tree's observer.

use std::any::Any;
use std::fmt::Debug;

use super::Kind;
use super::print::{Held, Printed};
use super::profile::{Activity, Profiler, Timer};
use super::record::{Equation, Record};
use super::recorder::{Muted, Opened, Recorder};
use super::reflection::Written;
use crate::attributes::contribution::{Contribute, Sink};
use crate::attributes::declaration::{Declaration, Role};
use crate::attributes::linking::LinkedAttribute;
use crate::attributes::rewrite::{Outcome, Site};
use crate::eval::cache::Instance;
use crate::nodes::id::Id;
use crate::unchecked::raw::Raw;
use crate::unchecked::slots::ErasedFn;

/// How many items of one contribution are shown.
const ITEMS_SHOWN: usize = 50;

/// A store that has one opens no slots, so that each read of a cell comes by here.
pub(crate) enum Observer {
    Profiler(Profiler),
    Recorder(Box<Recorder>),
}

/// One function that contributes to a collection.
pub(super) struct Contributor {
    pub(super) written: &'static Written,
    pub(super) contribute: ErasedFn,
}

/// One read of a cached attribute.
pub(crate) struct Reading {
    instance: Instance,
    opened: Option<Opened>,
}

/// One run of a cached attribute's equation.
pub(crate) struct Computing {
    instance: Instance,
    round: Option<Opened>,
    _timer: Option<Timer>,
}

/// What a spy holds while the real equation runs.
pub struct Call {
    equation: ErasedFn,
    opened: Option<Opened>,
    /// The attribute and the node, if they alone decide the value.
    repeatable: Option<(usize, Id)>,
    _muted: Option<Muted>,
    _timer: Option<Timer>,
}

impl Reading {
    pub(crate) fn begin(instance: Instance) -> Reading {
        if let Some(profiler) = profiler(instance.node) {
            profiler.begin_read();
        }
        let opened = recorder(instance.node).map(|recorder| {
            recorder.open(Record::of(instance.declaration, instance.node), Some(instance))
        });
        Reading { instance, opened }
    }

    /// `is_stored` is false while a fixpoint may still change the value.
    pub(crate) fn end(self, value: &dyn Any, is_stored: &dyn Fn() -> bool) {
        let Reading { instance, opened } = self;
        if let Some(profiler) = profiler(instance.node) {
            profiler.end_read(instance);
        }
        if let Some(opened) = opened {
            opened.close_read(is_stored(), |recorder| print_cell(recorder, instance, value));
        }
    }
}

impl Computing {
    pub(crate) fn begin(instance: Instance) -> Computing {
        let timer = profiler(instance.node).map(|profiler| profiler.compute(instance));
        let round = recorder(instance.node).and_then(|recorder| recorder.compute(instance));
        Computing { instance, round, _timer: timer }
    }

    pub(crate) fn end(self, value: &dyn Any) {
        if let Some(round) = self.round {
            round.close(|recorder| print_cell(recorder, self.instance, value));
        }
    }
}

impl Call {
    /// For an inherited attribute, `node` is the child that the equation is for.
    pub fn begin(
        declaration: &'static Declaration,
        node: Raw<'_>,
        is_cached: bool,
        arguments: &[Option<&dyn Debug>],
    ) -> Call {
        let node = node.forever();
        let real = node.store().language.unobserved().attributes[declaration.number()].as_ref();
        let real = real.expect("the twin has the same attributes");
        let timer = profiler(node)
            .filter(|_| !is_cached)
            .map(|profiler| profiler.time(Activity::of(declaration, node), node));
        let repeatable =
            (!is_cached && arguments.is_empty()).then(|| (declaration.number(), node.id));
        let muted = repeatable.and_then(|(attribute, id)| recorder(node)?.repeat(attribute, id));
        let opened = recorder(node).and_then(|recorder| {
            let opened = (!is_cached).then(|| recorder.open(Record::of(declaration, node), None));
            let print = |&argument: &_| recorder.print(|look| look(argument));
            recorder.describe(Printed::joined(arguments.iter().map(print)), written(real, node));
            opened
        });
        Call { equation: real.equation(node), opened, repeatable, _muted: muted, _timer: timer }
    }

    pub fn equation<F: Copy>(&self) -> F {
        self.equation.typed()
    }

    pub fn end(self, value: Option<&dyn Debug>) {
        let Some(opened) = self.opened else { return };
        let print = |recorder: &Recorder| Some(recorder.print(|look| look(value)));
        match self.repeatable {
            Some(call) => opened.close_call(call, print),
            None => _ = opened.close(print),
        }
    }
}

/// The spy for the rewrite rule with this number.
pub fn apply_rule(site: Site, rule: usize) -> Option<Outcome> {
    let node = site.node();
    let (written, apply) = node.store().language.reflection().rules[rule];
    let (_timer, opened) = begin_function(Kind::Rule, written, node, None);
    let outcome = apply(site);
    if let Some(opened) = opened {
        opened.close(|recorder| {
            Some(match outcome {
                Some(Outcome::Fresh(id) | Outcome::Existing(id)) => {
                    recorder.print(|look| look(Some(&node.to(id))))
                }
                None => Printed::plain("does not apply"),
            })
        });
    }
    outcome
}

/// The spy for all contributions of one node to one collection.
pub(super) fn contribute<I: 'static>(node: Raw<'static>, sink: &mut Sink<I>) {
    let mirror = node.store().language.reflection().mirror(sink.collection());
    let show = mirror.show_item.expect("a collection has items");
    let collection = Some(mirror.declaration.name);
    for Contributor { written, contribute } in &mirror.contributors[node.kind()] {
        let (_timer, opened) = begin_function(Kind::Contribution, written, node, collection);
        let earlier = sink.sent(0).len();
        contribute.typed::<Contribute<I>>()(node, sink);
        let Some(opened) = opened else { continue };
        let sent = || sink.sent(earlier);
        let mut targets: Vec<Id> = sent().map(|(target, _)| target).collect();
        targets.dedup();
        // Each target gets the same items.
        let items = sent().take_while(|(target, _)| *target == targets[0]);
        opened.close_contribution(&targets, |recorder| {
            let print = |(index, (_, item)): (usize, (Id, &I))| match index {
                ITEMS_SHOWN => Printed::plain("…"),
                _ => recorder.print(|look| show(item, node, look)),
            };
            let items = Printed::joined(items.take(ITEMS_SHOWN + 1).enumerate().map(print));
            Some(if targets.is_empty() { Printed::plain("nothing") } else { items })
        });
    }
}

impl Raw<'_> {
    /// The next attribute that is read is inherited, and was asked of this node.
    #[inline]
    pub(crate) fn note_asked(self) {
        #[cold]
        fn note(node: Raw<'static>) {
            if let Some(recorder) = recorder(node) {
                recorder.asked(node.id);
            }
        }
        if self.store().observer.is_some() {
            note(self.forever());
        }
    }

    /// Child fields count first, then data.
    #[cold]
    pub(crate) fn note_field(self, field: usize) {
        let (node, nodes) = (self.forever(), &self.store().nodes);
        let info = nodes.kind_info(node.id);
        let (Some(recorder), Some(field)) =
            (recorder(node), field.checked_sub(info.children.len()))
        else {
            return;
        };
        let show = node.store().language.reflection().fields[node.kind()][field];
        recorder.open(Record::new(Kind::Field, info.data[field].name, node.id), None).close(
            |recorder| Some(recorder.print(|look| show(nodes.data(node.id, field), node, look))),
        );
    }
}

fn begin_function(
    kind: Kind,
    written: &'static Written,
    node: Raw<'static>,
    serves: Option<&'static str>,
) -> (Option<Timer>, Option<Opened>) {
    let activity = Activity { kind, written: Some(written) };
    let timer = profiler(node).map(|profiler| profiler.time(activity, node));
    let opened = recorder(node).map(|recorder| {
        let equation = Equation { chain: std::slice::from_ref(written), node: node.id, serves };
        let record = Record::new(kind, written.name, node.id);
        recorder.open(Record { equation: Some(equation), ..record }, None)
    });
    (timer, opened)
}

fn written(attribute: &LinkedAttribute, node: Raw<'static>) -> Equation {
    let reflection = node.store().language.reflection();
    let mirror = reflection.mirror(attribute.declaration);
    if attribute.declaration.role != Role::Inherited {
        return Equation { chain: mirror.equations[node.kind()], node: node.id, serves: None };
    }
    let edge = usize::from(node.header().edge);
    match attribute.at(edge) {
        Some(_) => Equation {
            chain: mirror.equations[edge],
            node: node.header().parent,
            serves: Some(reflection.edges[edge]),
        },
        None => {
            Equation { chain: std::slice::from_ref(mirror.written), node: node.id, serves: None }
        }
    }
}

fn print_cell(recorder: &Recorder, instance: Instance, value: &dyn Any) -> Option<Printed> {
    let Instance { declaration, node, .. } = instance;
    match declaration.role {
        Role::Survey | Role::SurveyPart => None,
        Role::Subtree | Role::Rewrite => {
            let slot = node.to(*value.downcast_ref()?);
            Some(recorder.print(|look| look(Some(&Held { slot, rewrite: false }))))
        }
        Role::Synthesized | Role::Inherited | Role::Collection => {
            let mirror = node.store().language.reflection().mirror(declaration);
            let show = mirror.show?;
            Some(recorder.print(|look| show((mirror.unwrap)(value), node, look)))
        }
    }
}

fn profiler(node: Raw<'static>) -> Option<&'static Profiler> {
    match node.store().observer.as_deref()? {
        Observer::Profiler(profiler) => Some(profiler),
        Observer::Recorder(_) => None,
    }
}

fn recorder(node: Raw<'static>) -> Option<&'static Recorder> {
    match node.store().observer.as_deref()? {
        Observer::Recorder(recorder) => recorder.is_listening().then_some(recorder),
        Observer::Profiler(_) => None,
    }
}
