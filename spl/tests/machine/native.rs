use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Command, Stdio};

use spl::machine::Fault;
use spl::native::{Error, Executable, RUNTIME};

use crate::support::{self, READI_CASES};

/// Gives `body` a frame of eight words. `None` where the test cannot run.
fn build(body: &str) -> Option<Executable> {
    let main = format!("spl.main: subl $32, %r14d\n{body}\naddl $32, %r14d\nret\n");
    match Executable::build(&format!("{RUNTIME}{main}")) {
        Ok(executable) => Some(executable),
        Err(error @ (Error::CompilerMissing | Error::UnsupportedPlatform)) => {
            // Written to the stream itself, since the harness hides `eprintln!`.
            let test = std::thread::current();
            let note = format!("skipped {}: {error}\n", test.name().unwrap_or("a test"));
            io::stderr().write_all(note.as_bytes()).unwrap();
            None
        }
        Err(error) => panic!("{error}"),
    }
}

fn call(procedure: &str, argument: i32) -> String {
    format!("movl ${argument}, (%r15,%r14)\ncall rt.{procedure}\n")
}

fn echo(procedure: &str) -> String {
    format!(
        "leal 4(%r14), %eax\nmovl %eax, (%r15,%r14)\ncall rt.{procedure}
         movl 4(%r15,%r14), %eax\nmovl %eax, (%r15,%r14)\ncall rt.printi\n{}",
        call("printc", 32)
    )
}

/// The exit status, output and error output.
fn outcome(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn run(executable: &Executable, input: &[u8]) -> (i32, String, String) {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    outcome(Command::new(executable.path()).stdin(file))
}

#[test]
fn bytes_are_read_and_written_until_exit() {
    let body = call("printc", 0x141) + &echo("readc").repeat(4) + "call rt.exit\ncall rt.printi";
    let Some(executable) = build(&body) else {
        return;
    };
    assert_eq!(run(&executable, b"\xff\0"), (0, "A255 0 -1 -1 ".into(), String::new()));
}

#[test]
fn readi_and_printi_equal_the_machines() {
    let Some(executable) = build(&format!("again: {}jmp again", echo("readi"))) else {
        return;
    };
    let mut inputs: Vec<Vec<u8>> = READI_CASES.iter().map(|case| case.0.to_vec()).collect();
    let mut random = fastrand::Rng::with_seed(2);
    let many_lines = (0..20000).map(|_| format!("{}\n", random.i32(..) >> random.u32(..32)));
    inputs.push(many_lines.collect::<String>().into());
    let pieces = [
        "1",
        "0",
        "9",
        "214748364",
        "7",
        "8",
        "-",
        "+",
        " ",
        "\t",
        "\r",
        "\n",
        "\n",
        "/",
        ":",
        "~",
    ];
    for _ in 0..200 {
        let input: String = (0..random.u32(..8)).map(|_| random.choice(pieces).unwrap()).collect();
        inputs.push(input.into());
    }
    let program = support::integer_echo();
    for input in inputs {
        let expected = support::run(&program, &input);
        let message = format!("error: {}\n", expected.fault.unwrap());
        assert_eq!(run(&executable, &input), (3, expected.text().into(), message));
    }
}

#[test]
fn a_fault_comes_after_the_output_so_far() {
    for (label, fault) in [
        ("index_error", Fault::IndexOutOfBounds),
        ("division_error", Fault::DivisionByZero),
        ("stack_overflow", Fault::StackOverflow),
    ] {
        let Some(executable) = build(&format!("{}jmp rt.{label}", call("printi", 1))) else {
            return;
        };
        assert_eq!(run(&executable, b""), (3, "1".into(), format!("error: {fault}\n")));
    }
}

#[test]
fn the_deepest_recursion_fits_the_native_stack() {
    let body = "deeper: subl $8, %r14d\njb rt.stack_overflow\npushq %r13\nincl %ebx
                testl %r14d, %r14d\njnz 1f\nmovl %ebx, (%r15,%r14)\ncall rt.printi\n1: call deeper";
    let Some(executable) = build(&format!("xorl %ebx, %ebx\n{body}")) else {
        return;
    };
    let depth = ((64 << 20) - 32) / 8;
    assert_eq!(run(&executable, b""), (3, depth.to_string(), "error: stack overflow\n".into()));
}

#[test]
fn time_counts_from_the_start_and_keeps_the_frame_pointer() {
    let body = format!("movl $77, %r13d\n{}movl %r13d, (%r15,%r14)\ncall rt.printi", echo("time"));
    let Some(executable) = build(&body) else {
        return;
    };
    let (_, output, _) = run(&executable, b"");
    let (seconds, frame_pointer) = output.split_once(' ').unwrap();
    assert!((0..3600).contains(&seconds.parse::<i32>().unwrap()), "{seconds}");
    assert_eq!(frame_pointer, "77");
}

#[test]
fn a_prompt_shows_before_the_read_waits() {
    let Some(executable) = build(&(call("printc", 63) + &echo("readi"))) else {
        return;
    };
    let mut child = Command::new(executable.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut prompt = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"5\n").unwrap();
    assert_eq!((&prompt, child.wait_with_output().unwrap().stdout), (b"?", b"5 ".to_vec()));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let Some(executable) = build(&format!("again: {}jmp again", call("printc", 65))) else {
        return;
    };
    let (_, writer) = io::pipe().unwrap();
    let result = outcome(Command::new(executable.path()).stdout(writer));
    assert_eq!(result, (0, String::new(), String::new()));
}

#[test]
fn a_failing_stream_is_reported() {
    let Some(executable) = build(&echo("readc")) else {
        return;
    };
    let full = File::options().write(true).open("/dev/full").unwrap();
    let (status, _, message) = outcome(Command::new(executable.path()).stdout(full));
    let cause = io::Error::from_raw_os_error(28);
    assert_eq!((status, message), (2, format!("error: cannot write the output: {cause}\n")));

    let folder = File::open(executable.path().parent().unwrap()).unwrap();
    let (status, _, message) = outcome(Command::new(executable.path()).stdin(folder));
    let cause = io::Error::from_raw_os_error(21);
    assert_eq!((status, message), (2, format!("error: cannot read the input: {cause}\n")));
}

#[test]
fn run_gives_the_status_and_leaves_no_file() {
    let Some(executable) = build("movl $7, %edi\nmovl $231, %eax\nsyscall") else {
        return;
    };
    let folder = executable.path().parent().unwrap().to_owned();
    assert_eq!(executable.run().unwrap(), 7);
    assert!(!folder.exists());
    assert_eq!(build("").unwrap().run().unwrap(), 0);
    let error = Executable::build(RUNTIME).unwrap_err().to_string();
    assert!(error.starts_with("`cc` failed") && error.contains("spl.main"), "{error}");
}

#[test]
fn a_missing_compiler_is_named() {
    if build("").is_none() {
        return;
    }
    let empty = tempfile::tempdir().unwrap();
    let mut other_test = Command::new(std::env::current_exe().unwrap());
    other_test.args(["--exact", "native::a_closed_pipe_ends_quietly"]).env("PATH", empty.path());
    let (status, _, message) = outcome(&mut other_test);
    assert!(status == 0 && message.contains("needs `cc`, which is not on the PATH"), "{message}");
}
