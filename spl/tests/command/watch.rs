use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use crate::support::*;

struct Watcher {
    folder: Folder,
    child: Child,
    lines: Receiver<String>,
}

impl Watcher {
    fn start(text: &str) -> Self {
        let folder = Folder::with("a.spl", text);
        let mut command = folder.command(&["check", "--watch", "a.spl"]);
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let stream = BufReader::new(child.stderr.take().unwrap());
        let (sender, lines) = channel();
        thread::spawn(move || stream.lines().try_for_each(|line| sender.send(line.unwrap())));
        Self { folder, child, lines }
    }

    /// What the next check prints: its diagnostics, and its summary.
    fn next(&self) -> (String, String) {
        let mut shown = String::new();
        loop {
            // Only so that a broken watcher fails the test and does not hang it.
            let line = self.lines.recv_timeout(Duration::from_secs(120)).unwrap();
            match line.strip_prefix("watching a.spl: ") {
                Some(summary) => return (shown, summary.to_owned()),
                None => shown += &(line + "\n"),
            }
        }
    }

    fn save_by_rename(&self, contents: impl AsRef<[u8]>) -> (String, String) {
        self.folder.write("a.spl~", contents);
        fs::rename(self.folder.path("a.spl~"), self.folder.path("a.spl")).unwrap();
        self.next()
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

fn computed(summary: &str) -> u64 {
    summary.rsplit_once("attribute values computed: ").unwrap().1.parse().unwrap()
}

#[test]
fn a_change_runs_little_again_and_a_moved_line_nothing() {
    let procedures: String =
        (0..200).map(|n| format!("proc p{n}(a: int) {{ printi(a + {n}); }}\n")).collect();
    let text = format!("proc main() {{ p0(1); }}\n{procedures}");
    let watcher = Watcher::start(&text);
    let (shown, first) = watcher.next();
    assert_eq!((&*shown, first.starts_with("no errors;")), ("", true));

    let faulty = text.replace("a + 100", "b + 100");
    let (shown, summary) = watcher.save_by_rename(&faulty);
    assert!(shown.contains("a.spl:102:28\n") && summary.starts_with("1 error;"), "{shown}");
    assert!((1..computed(&first) / 20).contains(&computed(&summary)), "{first}, {summary}");

    let (shown, summary) = watcher.save_by_rename(format!("// moved\n{faulty}"));
    assert!(shown.contains("a.spl:103:28\n"), "{shown}");
    assert_eq!(computed(&summary), 0);
}

#[test]
fn watching_outlasts_bad_and_missing_files() {
    let watcher = Watcher::start("proc main( {}");
    assert_eq!(watcher.next().1, "1 error; the file does not parse");
    assert!(computed(&watcher.save_by_rename(PRINTS_42).1) > 0);
    assert!(watcher.save_by_rename("proc main() {").0.starts_with("error[E100]"));
    assert!(watcher.save_by_rename([0, 1, 2, 0, 0, 0, 255]).0.contains("binary data"));
    fs::remove_file(watcher.folder.path("a.spl")).unwrap();
    assert!(watcher.next().0.starts_with("error: cannot read a.spl: "));
    assert_eq!(watcher.save_by_rename(PRINTS_42).1, "no errors; attribute values computed: 0");
}

#[test]
fn a_write_in_place_is_seen() {
    use std::io::Write;

    let watcher = Watcher::start("proc main() {}");
    watcher.next();
    let mut file = fs::File::options().write(true).open(watcher.folder.path("a.spl")).unwrap();
    file.write_all(b"proc mein").unwrap();
    assert!(watcher.next().0.starts_with("error[E125]"));
}
