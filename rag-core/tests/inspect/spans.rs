use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use rag_core::{Options, inspect};
use tracing::field::Field;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Level, Metadata, Subscriber};

use crate::sound::*;
use crate::syntax::{at, parse};

/// Writes a line for each span, indented by how many are entered.
#[derive(Clone, Default)]
struct Log(Arc<Mutex<(Vec<String>, usize)>>);

impl Subscriber for Log {
    fn enabled(&self, about: &Metadata<'_>) -> bool {
        (about.target(), about.name(), *about.level()) == ("rag_core", "evaluate", Level::TRACE)
    }

    fn new_span(&self, span: &Attributes<'_>) -> Id {
        let (lines, depth) = &mut *self.0.lock().unwrap();
        let mut fields = Vec::new();
        span.record(&mut |name: &Field, value: &dyn Debug| {
            fields.push(format!("{name}={value:?}"))
        });
        lines.push("  ".repeat(*depth) + &fields.join(" "));
        Id::from_u64(lines.len() as u64)
    }

    fn enter(&self, _: &Id) {
        self.0.lock().unwrap().1 += 1;
    }

    fn exit(&self, _: &Id) {
        self.0.lock().unwrap().1 -= 1;
    }

    fn record(&self, _: &Id, _: &Record<'_>) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn event(&self, _: &Event<'_>) {}
}

#[test]
fn each_equation_of_a_traced_tree_runs_in_a_span() {
    let spans = |options| {
        let text = "let x 1 x";
        let log = Log::default();
        let tree = Tree::with_options(parse(text), options);
        let read = || inspect::value(at(tree.root(), text, "x"), "total").unwrap();
        tracing::subscriber::with_default(log.clone(), || [read(), read()]);
        log.0.lock().unwrap().0.clone()
    };
    let expected = [
        r#"attribute="total" kind="synthesized" node=Term::Use#0"#,
        r#"  attribute="decl" kind="synthesized" node=Term::Use#0"#,
        r#"    attribute="lookup" kind="inherited" node=Term::Use#0"#,
        r#"  attribute="total" kind="synthesized" node=Term::Int#0"#,
    ];
    assert_eq!(spans(Options::new().trace(true)), expected);
    assert!(spans(Options::new().profile(true)).is_empty());
}
