//! Programs that do not end by themselves.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};

use crate::screen::{DRAWS, first_two_pixels};
use crate::support::*;

/// `time` writes the `?`, which tells that the program runs. The 42 stays in its buffer.
const SPINS: &str = "proc main() { var t: int; printc('?'); time(t); printi(42); while (1 = 1) ; }";

/// Starts a program, and takes the first byte that it prints.
fn started(command: &mut Command) -> Child {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

/// The fields of the process's `stat` from its state on.
fn status_of(child: &Child) -> Vec<String> {
    let stat = fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
    stat.rsplit_once(") ").unwrap().1.split(' ').map(String::from).collect()
}

fn wait_until(mut holds: impl FnMut() -> bool) {
    while !holds() {
        sleep(Duration::from_millis(5));
    }
}

/// Waits until the program has had the processor for long enough to be in its loop.
fn let_it_spin(child: &Child) {
    let ticks = || status_of(child)[11].parse::<u64>().unwrap();
    let before = ticks();
    wait_until(|| ticks() > before + 1);
}

fn let_it_block(child: &Child) {
    wait_until(|| status_of(child)[0] == "S");
}

fn send(signal: Signal, child: &Child) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

/// Ends the program, and gives the rest of its output. That ends only when no writer is left.
#[track_caller]
fn ended_by(signal: Signal, mut child: Child) -> String {
    let _open_input = child.stdin.take();
    send(signal, &child);
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.signal(), Some(signal.as_raw()));
    String::from_utf8(ended.stdout).unwrap()
}

/// Whether this process passes `signal` on as ignored, as a shell's background job does.
fn is_ignored(signal: Signal) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    u64::from_str_radix(mask.trim(), 16).unwrap() >> (signal.as_raw() - 1) & 1 == 1
}

#[test]
fn a_signal_loses_no_output_and_leaves_no_process_or_file() {
    let folder = Folder::with("a.spl", SPINS);
    for target in targets() {
        for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::KILL] {
            if is_ignored(signal) {
                continue;
            }
            let mut command = folder.command(&["run", "--target", target, "a.spl"]);
            let child = started(command.env("TMPDIR", folder.path("")));
            let name = fs::read_to_string(format!("/proc/{}/comm", child.id())).unwrap();
            let_it_spin(&child);
            let rest = if signal == Signal::KILL { "" } else { "42" };
            assert_eq!((&*ended_by(signal, child), &*name), (rest, "spl\n"), "{target}");
            assert_eq!(folder.names(), ["a.spl"]);
        }
    }
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    let folder =
        Folder::with("a.spl", "proc main() { var c: int; printi(1); readc(c); printc(c); }");
    for target in targets() {
        let script = r#"trap "" HUP; exec "$0" run --target "$1" a.spl"#;
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_spl"), target]).current_dir(folder.path(""));
        let mut child = started(&mut shell);
        send(Signal::HUP, &child);
        child.stdin.as_mut().unwrap().write_all(b"x").unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &*ended.stdout), (Some(0), &b"x"[..]));
    }
}

#[test]
fn the_picture_is_saved_whatever_the_program_was_doing() {
    for endless in ["time(t); while (1 = 1) ;", "readi(t);", "while (1 = 1) printi(1);"] {
        let text = DRAWS.replace('{', "{ var t: int;").replace('}', &format!("{endless} }}"));
        let folder = Folder::with("a.spl", text);
        let mut child = started(&mut folder.command(&["run", "a.spl", "--screen", "a.png"]));
        let _open_input = child.stdin.take();
        send(Signal::TERM, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
        assert_eq!(first_two_pixels(&folder), [0x10, 0x20, 0x30, 0xff, 0x80, 0]);
    }
}

#[test]
fn a_signal_in_a_write_repeats_nothing_and_outwaits_no_reader() {
    let counts = "proc main() { var n: int; n := 0;
        while (1 = 1) { printc(' '); printi(n); n := n + 1; } }";
    let folder = Folder::with("a.spl", counts);
    for target in targets() {
        let [child, mut unread] =
            [(); 2].map(|()| started(&mut folder.command(&["run", "--target", target, "a.spl"])));
        let_it_block(&child);
        let printed = ended_by(Signal::TERM, child);
        assert!(printed.split_whitespace().zip(0..).all(|(word, n)| word.parse() == Ok(n)));

        let_it_block(&unread);
        send(Signal::TERM, &unread);
        assert_eq!(unread.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    }
}

#[test]
fn a_terminal_gets_output_at_once() {
    let folder = Folder::with("a.spl", "proc main() { printi(4); printc('2'); while (1 = 1) ; }");
    for target in targets() {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let screen = pty::openpt(flags).unwrap();
        pty::unlockpt(&screen).unwrap();
        let terminal = pty::ioctl_tiocgptpeer(&screen, flags).unwrap();
        let mut command = folder.command(&["run", "--target", target, "a.spl"]);
        let mut child = command.stdout(terminal).spawn().unwrap();
        let mut waits = [rustix::event::PollFd::new(&screen, rustix::event::PollFlags::IN)];
        let a_minute = rustix::event::Timespec { tv_sec: 60, tv_nsec: 0 };
        let mut shown = [0; 2];
        let is_ready = rustix::event::poll(&mut waits, Some(&a_minute));
        if is_ready == Ok(1) {
            File::from(screen).read_exact(&mut shown).unwrap();
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(&shown, b"42", "{target}");
    }
}
