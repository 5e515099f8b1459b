//! The command line.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, ValueEnum};

use super::meter::Meter;
use super::outcome::Amount;
use super::row::Row;
use super::{allocator, chart, process, table};

/// Runs the rows that the command line selects. A wrong answer is a failure.
pub fn main(rows: Vec<Row>) -> ExitCode {
    match Arguments::parse().run(rows) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

/// Measures rag-core against its rivals, and prints a table of ratios.
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Arguments {
    /// Run only the rows whose names contain one of these
    filters: Vec<String>,
    /// Print the names of the rows
    #[arg(long)]
    list: bool,
    /// Run one round of each row, and leave out the largest inputs
    #[arg(long)]
    quick: bool,
    /// How long to spend on a row, if five rounds take less
    #[arg(long, default_value = "1.5", value_parser = seconds, conflicts_with = "quick")]
    seconds: Duration,
    /// Also write the table as a bar chart; cargo starts a relative path at benches/
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Run one side of one row, for a profiler: try callgrind's --toggle-collect='*on_the_clock*'
    #[arg(long, conflicts_with_all = ["svg", "quick", "seconds"])]
    side: Option<Which>,
    /// How many rounds that side runs
    #[arg(long, default_value_t = 1, requires = "side", value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Measure this row alone, for the process that makes the table.
    #[arg(long, hide = true)]
    row: Option<String>,
    /// Given by `cargo bench`, and not by `cargo test`.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Which {
    Ours,
    Rival,
}

impl Arguments {
    fn run(self, mut rows: Vec<Row>) -> Result<(), String> {
        rows.retain(|row| self.selects(row));
        if self.list {
            rows.iter().for_each(|row| println!("{}", row.name));
            Ok(())
        } else if cfg!(debug_assertions) && !self.bench {
            println!("This build is not optimised: measure with `cargo bench`.");
            Ok(())
        } else if rows.is_empty() {
            Err("no row is selected: `cargo bench -- --list` prints their names".to_owned())
        } else if let Some(which) = self.side {
            self.profile(rows, which)
        } else if self.row.is_some() {
            rows.into_iter().for_each(|row| process::report(self.measure(row)));
            Ok(())
        } else {
            self.compare(rows)
        }
    }

    fn selects(&self, row: &Row) -> bool {
        if let Some(name) = &self.row {
            return row.name == *name;
        }
        let matches = self.filters.iter().any(|filter| row.name.contains(filter));
        (matches || self.filters.is_empty()) && !(self.quick && row.is_large) && can_run(row)
    }

    fn measure(&self, row: Row) -> [Amount; 2] {
        match (self.quick, row.is_large) {
            (true, _) => row.measure(1, Duration::ZERO),
            (false, true) => row.measure(3, self.seconds),
            (false, false) => row.measure(5, self.seconds),
        }
    }

    fn compare(&self, rows: Vec<Row>) -> Result<(), String> {
        let count = rows.len();
        let measure = |(index, row): (usize, Row)| {
            eprintln!("[{}/{count}] {}", index + 1, row.name);
            process::measure(&row.name).map(|amounts| row.outcome(amounts))
        };
        let outcomes: Vec<_> =
            rows.into_iter().enumerate().map(measure).collect::<Result<_, _>>()?;
        println!("\n{}", table::render(&outcomes));
        let Some(path) = &self.svg else { return Ok(()) };
        std::fs::write(path, chart::render(&outcomes))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))
    }

    fn profile(&self, mut rows: Vec<Row>, which: Which) -> Result<(), String> {
        if rows.iter().any(|row| self.filters.contains(&row.name)) {
            rows.retain(|row| self.filters.contains(&row.name));
        }
        let [row] = <[Row; 1]>::try_from(rows).map_err(|rows| {
            let names: Vec<_> = rows.into_iter().map(|row| row.name).collect();
            format!("--side needs one row, and these are selected: {}", names.join(", "))
        })?;
        let mut side = match which {
            Which::Ours => (row.ours)(),
            Which::Rival => (row.rival)(),
        };
        let mut meter = Meter::default();
        for _ in 0..self.rounds {
            allocator::settle();
            side(&mut meter);
        }
        println!("{}: {}", row.name, meter.median());
        Ok(())
    }
}

fn can_run(row: &Row) -> bool {
    (row.obstacle)().inspect(|reason| eprintln!("skipped {}: {reason}", row.name)).is_none()
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().map_err(|_| "not a number".to_owned())?;
    Duration::try_from_secs_f64(seconds).map_err(|error| error.to_string())
}
