//! The `spl` binary, as its users call it.

mod assembly;
mod cases;
mod faults;
mod files;
mod generated;
mod inspection;
mod limits;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod messages;
mod nothing_is_lost;
mod options;
#[path = "../../../benches/src/programs.rs"]
mod programs;
mod screen;
#[cfg(target_os = "linux")]
mod signals;
mod support;
mod views;
mod warnings;
mod watch;
