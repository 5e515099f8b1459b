use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};

use spl::machine::{RunError, Screen};

use crate::support::{READI_CASES, call, echo, framed, integer_echo, run};

#[test]
fn printc_writes_the_low_byte_and_exit_ends() {
    let body = call("printc", &[0x1E4]) + &call("printi", &[i32::MIN]) + "jal exit\njal printi";
    let outcome = run(&framed(&body), b"");
    assert_eq!((outcome.output.as_slice(), outcome.fault), (&b"\xE4-2147483648"[..], None));
}

#[test]
fn readc_gives_bytes_and_then_minus_one() {
    let body = echo("readi") + &echo("readc").repeat(4);
    assert_eq!(run(&framed(&body), b"7\r\n\xff\0").text(), "7 255 0 -1 -1 ");
}

#[test]
fn readi_reads_numbers_and_says_what_is_wrong() {
    for &(input, output, fault) in READI_CASES {
        let outcome = run(&integer_echo(), input);
        assert_eq!(outcome.text(), output);
        assert_eq!(outcome.fault.unwrap().to_string(), format!("readi expected {fault}"));
    }
}

#[test]
fn time_counts_from_the_start() {
    let seconds: i32 = run(&framed(&echo("time")), b"").text().trim().parse().unwrap();
    assert!((0..3600).contains(&seconds), "{seconds}");
}

struct Logged<'log>(&'log RefCell<String>);

impl Read for Logged<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut log = self.0.borrow_mut();
        if log.is_empty() {
            log.push_str("<signal>");
            return Err(ErrorKind::Interrupted.into());
        }
        log.push_str("<read>");
        (&b"ab"[..]).read(buffer)
    }
}

impl Write for Logged<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().push_str(str::from_utf8(bytes).unwrap());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().push_str("<flush>");
        Ok(())
    }
}

#[test]
fn output_is_flushed_only_before_a_read_that_may_wait() {
    let log = RefCell::default();
    framed(&echo("readc").repeat(3)).run(Logged(&log), Logged(&log), &mut Screen::new()).unwrap();
    assert_eq!(log.into_inner(), "<signal><read>97 98 <flush><read>97 <flush>");
}

struct Failing;

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(ErrorKind::IsADirectory.into())
    }
}

#[test]
fn a_failing_stream_is_no_fault() {
    let error = integer_echo().run(Failing, io::sink(), &mut Screen::new());
    assert!(matches!(error, Err(RunError::Input(_))), "{error:?}");
    for ending in ["", "j again", "j _indexError"] {
        let program = framed(&format!("again: {}{ending}", call("printc", &[65])));
        let error = program.run(io::empty(), &mut [0u8; 0][..], &mut Screen::new());
        assert!(matches!(error, Err(RunError::Output(_))), "{error:?}");
    }
}
