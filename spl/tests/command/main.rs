//! The `spl` binary, as its users call it.

mod cases;
mod files;
mod generated;
mod inspection;
mod limits;
mod manual;
mod messages;
mod nothing_is_lost;
mod options;
#[path = "../../../benches/src/programs.rs"]
mod programs;
mod screen;
mod support;
mod warnings;
mod watch;
