//! Small programs, and what running them gives.

use spl::machine::{Fault, Program, RunError, Screen};

/// Ends on line 4, so that the text behind it starts on line 5.
pub const HEADER: &str = ".code\n.align 4\n.export main\nmain:\n";

/// Input to a program that echoes integers, its output, and the fault that ends it.
pub const READI_CASES: &[(&[u8], &str, &str)] = &[
    (b"", "", END),
    (b"12\r\n \t-5 \n+007\n-0", "12 -5 7 0 ", END),
    (b"2147483647\n-2147483648\n\n", "2147483647 -2147483648 ", END),
    (b"\n \r\n3 4\t-5  \n\n\t+6 ", "3 4 -5 6 ", END),
    (b"1 x\n", "1 ", "an integer, but found 'x'"),
    (b"-\n", "", "an integer, but found the end of the line"),
    (b"- 5\n", "", "an integer, but found ' '"),
    (b"%s\n", "", "an integer, but found '%'"),
    (b"\x1b[2J\n", "", "an integer, but found byte 27"),
    (b"\xff\n", "", "an integer, but found byte 255"),
    (b"1-2\n", "", "a blank or the end of the line after the integer, but found '-'"),
    (b"0x10\n", "", "a blank or the end of the line after the integer, but found 'x'"),
    (b"1\x7f\n", "", "a blank or the end of the line after the integer, but found byte 127"),
    (b"2147483648\n", "", OUT_OF_RANGE),
    (b"-2147483649\n", "", OUT_OF_RANGE),
    (b"99999999999999999999999\n", "", OUT_OF_RANGE),
];
const END: &str = "an integer, but found the end of the input";
const OUT_OF_RANGE: &str = "an integer from -2147483648 to 2147483647, but found one outside";

pub struct Outcome {
    pub output: Vec<u8>,
    pub fault: Option<Fault>,
    pub screen: Screen,
}

impl Outcome {
    pub fn text(&self) -> &str {
        str::from_utf8(&self.output).unwrap()
    }
}

/// `body` is all of `main`, with the whole library imported.
pub fn program(body: &str) -> Program {
    let imports: String =
        "printi printc readi readc exit time clearAll setPixel drawLine drawCircle _indexError"
            .split(' ')
            .map(|name| format!(".import {name}\n"))
            .collect();
    Program::assemble(&format!("{imports}{HEADER}{body}")).unwrap()
}

/// Gives `body` a frame of eight words, and exits behind it.
pub fn framed(body: &str) -> Program {
    program(&format!("sub $29,$29,32\n{body}\njal exit"))
}

pub fn run(program: &Program, input: &[u8]) -> Outcome {
    let mut output = Vec::new();
    let mut screen = Screen::new();
    let fault = match program.run(input, &mut output, &mut screen) {
        Ok(()) => None,
        Err(RunError::Fault(fault)) => Some(fault),
        Err(error) => panic!("{error}"),
    };
    Outcome { output, fault, screen }
}

pub fn call(procedure: &str, arguments: &[i32]) -> String {
    let stores: String = arguments
        .iter()
        .enumerate()
        .map(|(position, value)| format!("add $8,$0,{value}\nstw $8,$29,{}\n", 4 * position))
        .collect();
    format!("{stores}jal {procedure}\n")
}

/// Calls a procedure with one `ref` parameter, and prints what it gives and a space.
pub fn echo(procedure: &str) -> String {
    format!(
        "add $8,$29,4\nstw $8,$29,0\njal {procedure}\nldw $8,$29,4\nstw $8,$29,0\njal printi\n{}",
        call("printc", &[32])
    )
}

pub fn integer_echo() -> Program {
    framed(&format!("again: {}j again", echo("readi")))
}
