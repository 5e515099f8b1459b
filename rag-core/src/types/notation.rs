//! Types as text. A type with shared parts may be too long to write out, so each text has a limit.

use std::cell::Cell;
use std::fmt::{self, Debug, Display, Write};

use super::ty::{Form, Type};
use crate::base::stack::deep;

/// How many bytes `Display` and `Debug` write of one type, unless a precision says otherwise.
const LONGEST: usize = 1_000;

thread_local! {
    /// Whether a type is being written, whose limit then holds for its parts too.
    static IS_LIMITED: Cell<bool> = const { Cell::new(false) };
}

type WriteShape<T> = fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result;

impl<T: Display> Type<T> {
    /// Its text, or if that has more than `limit` bytes, the start of it and `...`.
    #[must_use]
    pub fn text(&self, limit: usize) -> String {
        self.limited(limit, T::fmt)
    }
}

impl<T> Type<T> {
    fn write(&self, f: &mut fmt::Formatter<'_>, write_shape: WriteShape<T>) -> fmt::Result {
        match IS_LIMITED.get() {
            true => self.write_whole(f, write_shape),
            false => f.write_str(&self.limited(f.precision().unwrap_or(LONGEST), write_shape)),
        }
    }

    fn limited(&self, limit: usize, write_shape: WriteShape<T>) -> String {
        struct Restore(bool);
        impl Drop for Restore {
            fn drop(&mut self) {
                IS_LIMITED.set(self.0);
            }
        }
        let _outer = Restore(IS_LIMITED.replace(true));
        let mut text = Limited { text: String::new(), limit };
        let whole = fmt::from_fn(|f| self.write_whole(f, write_shape));
        if write!(text, "{whole}").is_err() {
            text.text.push_str("...");
        }
        text.text
    }

    fn write_whole(&self, f: &mut fmt::Formatter<'_>, write_shape: WriteShape<T>) -> fmt::Result {
        match (self.shape(), &self.0) {
            (Some(shape), _) => deep(|| write_shape(shape, f)),
            (_, &Form::Variable(number)) => {
                f.write_char(char::from(b'a' + (number % 26) as u8))?;
                if number < 26 { Ok(()) } else { write!(f, "{}", number / 26) }
            }
            (_, Form::Bottom) => f.write_char('?'),
            _ => f.write_char('_'),
        }
    }
}

/// Variables are `a` to `z`, then `a1` to `z1`, and so on, and the bottom type is `?`. The text is
/// cut after 1,000 bytes, or after as many as a precision says: `{:.80}`.
impl<T: Display> Display for Type<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, T::fmt)
    }
}

impl<T: Debug> Debug for Type<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, T::fmt)
    }
}

/// Fails once it is full, which ends the walk over the type.
struct Limited {
    text: String,
    limit: usize,
}

impl Write for Limited {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let fitting = piece.floor_char_boundary(self.limit - self.text.len());
        self.text.push_str(&piece[..fitting]);
        if fitting == piece.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
