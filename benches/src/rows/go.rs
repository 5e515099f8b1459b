//! The example `go` on the standard library, against go/types.

use std::io::Read;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Instant;

use rag_go::Toolchain;
use rag_go::command::{Run, Verb};

use super::go_server;
use crate::harness::{Meter, Row, Side, child};
use crate::workloads::go::{command, example, missing_go, oracle, standard_packages};

#[derive(Clone, Copy)]
enum Measure {
    ProcessorTime,
    Peak,
    /// On so many threads.
    Elapsed(u8),
}

pub(super) fn rows() -> Vec<Row> {
    let against_go = |name, measure| {
        Row::new(
            name,
            move || checking(example(), measure),
            "go/types",
            move || checking(oracle(), measure),
        )
    };
    let on = |threads| move || checking(example(), Measure::Elapsed(threads));
    let rows = [
        against_go("go/go-types", Measure::ProcessorTime),
        against_go("go/memory", Measure::Peak),
        Row::new("go/two-threads", on(2), "one thread", on(1)),
        Row::new("go/tracking", || analysing(true), "untracked", || analysing(false)),
    ];
    rows.into_iter()
        .map(|row| row.large(true).unless(missing_go))
        .chain(go_server::rows())
        .collect()
}

/// The whole command, which must find no error.
fn checking(program: PathBuf, measure: Measure) -> Side {
    let mut command = command(program);
    command.arg("check").args(standard_packages()).stdout(Stdio::piped());
    if let Measure::Elapsed(threads) = measure {
        command.env("RAYON_NUM_THREADS", threads.to_string());
    }
    Box::new(move |meter: &mut Meter| {
        let start = Instant::now();
        let mut process = command.spawn().expect("it has been built");
        let mut errors = String::new();
        process
            .stdout
            .take()
            .expect("it is piped")
            .read_to_string(&mut errors)
            .expect("it is text");
        let usage = child::usage(process);
        assert!(usage.has_succeeded && errors.is_empty(), "{errors}");
        match measure {
            Measure::ProcessorTime => meter.add_time(usage.processor_time),
            Measure::Peak => meter.add_bytes(usage.peak_bytes),
            Measure::Elapsed(_) => meter.add_time(start.elapsed()),
        }
    })
}

/// On one thread, with the files already in the tree.
fn analysing(is_tracked: bool) -> Side {
    let packages = standard_packages();
    let toolchain = Toolchain::from_environment();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
    Box::new(move |meter: &mut Meter| {
        let report = pool.install(|| {
            let run = Run::new(&packages, "/".as_ref(), &toolchain, is_tracked);
            meter.time(|| run.report(Verb::Check))
        });
        assert!(report.lines.is_empty() && report.complaints.is_empty(), "{report:?}");
    })
}
