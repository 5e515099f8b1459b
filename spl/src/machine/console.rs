//! A program's buffered input and output. `native/runtime.s` mirrors it.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};

use super::{Fault, RunError};

const BUFFER_SIZE: usize = 8192;

pub struct Console<'streams> {
    input: BufReader<&'streams mut dyn Read>,
    output: &'streams mut dyn Write,
    /// Not a `BufWriter`, which would write again when dropped after a failure.
    pending: Vec<u8>,
    /// How much may be pending before it is written.
    limit: usize,
}

impl<'streams> Console<'streams> {
    pub fn new(
        input: &'streams mut dyn Read,
        output: &'streams mut dyn Write,
        is_unbuffered: bool,
    ) -> Self {
        let limit = if is_unbuffered { 1 } else { BUFFER_SIZE };
        let input = BufReader::with_capacity(BUFFER_SIZE, input);
        Self { input, output, pending: Vec::new(), limit }
    }

    pub fn write_byte(&mut self, byte: u8) -> Result<(), RunError> {
        self.pending.push(byte);
        self.flush_if_full()
    }

    pub fn write_integer(&mut self, integer: i32) -> Result<(), RunError> {
        write!(self.pending, "{integer}").map_err(RunError::Output)?;
        self.flush_if_full()
    }

    pub fn flush(&mut self) -> Result<(), RunError> {
        if !self.pending.is_empty() {
            self.output.write_all(&self.pending).map_err(RunError::Output)?;
            self.pending.clear();
            self.output.flush().map_err(RunError::Output)?;
        }
        Ok(())
    }

    pub fn read_byte(&mut self) -> Result<Option<u8>, RunError> {
        let byte = self.peek()?;
        self.input.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// Goes byte by byte, so that an endless line takes no memory.
    pub fn read_integer(&mut self) -> Result<i32, RunError> {
        let mut byte = self.read_byte()?;
        while byte.is_some_and(|byte| is_blank(byte) || byte == b'\n') {
            byte = self.read_byte()?;
        }
        let sign = if byte == Some(b'-') { -1 } else { 1 };
        if matches!(byte, Some(b'-' | b'+')) {
            byte = self.read_byte()?;
        }
        if !matches!(byte, Some(b'0'..=b'9')) {
            return Err(Fault::IntegerMissing(byte).into());
        }
        let mut value: i32 = 0;
        while let Some(digit @ b'0'..=b'9') = byte {
            value = value
                .checked_mul(10)
                .and_then(|tens| tens.checked_add(sign * i32::from(digit - b'0')))
                .ok_or(Fault::IntegerOutOfRange)?;
            byte = self.read_byte()?;
        }
        match byte {
            None | Some(b'\n') => {}
            Some(blank) if is_blank(blank) => self.finish_line_if_blank()?,
            Some(other) => return Err(Fault::TextAfterInteger(other).into()),
        }
        Ok(value)
    }

    /// Takes blanks, and the line's end if it comes next. Anything else is left for the next read.
    fn finish_line_if_blank(&mut self) -> Result<(), RunError> {
        loop {
            let next = self.peek()?;
            let goes_on = next.is_some_and(is_blank);
            self.input.consume(usize::from(goes_on || next == Some(b'\n')));
            if !goes_on {
                return Ok(());
            }
        }
    }

    fn peek(&mut self) -> Result<Option<u8>, RunError> {
        if self.input.buffer().is_empty() {
            self.flush()?;
        }
        loop {
            match self.input.fill_buf() {
                Ok(bytes) => return Ok(bytes.first().copied()),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(RunError::Input(error)),
            }
        }
    }

    fn flush_if_full(&mut self) -> Result<(), RunError> {
        if self.pending.len() >= self.limit { self.flush() } else { Ok(()) }
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}
