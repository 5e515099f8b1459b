//! The values of literals.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::constants::Constant;
use crate::types::Basic;

type Decoded<T> = Result<T, &'static str>;

const MOST_DIGITS: usize = 10_000;
const LARGEST_EXPONENT: u64 = 100_000;
const MALFORMED: &str = "this number is malformed";
const BAD_ESCAPE: &str = "this literal has an invalid escape";

pub fn number(text: &str) -> Decoded<(Basic, Constant)> {
    if let Some(small) = small_integer(text) {
        return Ok((Basic::UntypedInt, Constant::from(small)));
    }
    if text.len() > MOST_DIGITS {
        return Err("a number may have at most 10,000 characters");
    }
    let text = text.to_ascii_lowercase();
    let real = text.strip_suffix('i').unwrap_or(&text);
    let is_imaginary = real.len() < text.len();
    let radix = match real.as_bytes() {
        [b'0', b'x', ..] => 16,
        [b'0', b'o', ..] => 8,
        [b'0', b'b', ..] => 2,
        _ => 10,
    };
    let real = without_separators(real, radix)?;
    let real = if radix == 10 { &real[..] } else { &real[2..] };
    let (mantissa, exponent) = split(real, if radix == 16 { 'p' } else { 'e' });
    let (whole, fraction) = split(mantissa, '.');
    let is_float = fraction.is_some() || exponent.is_some();
    if is_float && radix != 10 && (radix != 16 || exponent.is_none()) {
        return Err(MALFORMED);
    }
    let is_octal = radix == 10 && whole.starts_with('0') && !is_float && !is_imaginary;
    let fraction = fraction.unwrap_or_default();
    let digits =
        UBig::from_str_radix(&[whole, fraction].concat(), if is_octal { 8 } else { radix });
    let exponent: i64 = exponent.unwrap_or("0").parse().map_err(|_| MALFORMED)?;
    if exponent.unsigned_abs() > LARGEST_EXPONENT {
        return Err("an exponent may be at most 100,000");
    }
    let (base, places) =
        if radix == 16 { (2_u8, 4 * fraction.len()) } else { (10, fraction.len()) };
    let exponent = exponent - places as i64;
    let scale = RBig::from(UBig::from(base).pow(exponent.unsigned_abs() as usize));
    let digits = RBig::from(IBig::from(digits.map_err(|_| MALFORMED)?));
    let value = if exponent < 0 { digits / scale } else { digits * scale };
    let (kind, constant) = match (is_imaginary, is_float) {
        (true, _) => (Basic::UntypedComplex, Constant::complex(RBig::ZERO, value)),
        (_, true) => (Basic::UntypedFloat, Constant::complex(value, RBig::ZERO)),
        _ => (Basic::UntypedInt, Constant::complex(value, RBig::ZERO)),
    };
    Ok((kind, constant.represented_as(kind).ok_or("this number is too large or too precise")?))
}

fn small_integer(text: &str) -> Option<u64> {
    match text.as_bytes() {
        [b'0', b'x', ..] => u64::from_str_radix(&text[2..], 16).ok(),
        [b'0', _, ..] => None,
        _ => text.parse().ok(),
    }
}

fn split(text: &str, at: char) -> (&str, Option<&str>) {
    text.split_once(at).map_or((text, None), |(before, after)| (before, Some(after)))
}

/// A `_` stands between two digits, or between the prefix and a digit.
fn without_separators(text: &str, radix: u32) -> Decoded<String> {
    let is_digit = |letter: char| letter.is_digit(radix.max(10));
    let separates = |at: usize| {
        (text[..at].ends_with(is_digit) || at == 2 && radix != 10)
            && text[at + 1..].starts_with(is_digit)
    };
    match text.match_indices('_').all(|(at, _)| separates(at)) {
        true => Ok(text.replace('_', "")),
        false => Err("`_` must stand between digits"),
    }
}

/// The text has its quotes.
pub fn rune(text: &str) -> Decoded<u32> {
    let mut letters = text[1..text.len() - 1].chars();
    let value = match letters.next() {
        Some('\\') => Some(escape(&mut letters, '\'')?.map_or_else(u32::from, u32::from)),
        letter => letter.map(u32::from),
    };
    value.filter(|_| letters.next().is_none()).ok_or("a rune literal holds one character")
}

/// The text has its quotes.
pub fn string(text: &str) -> Decoded<Vec<u8>> {
    let inner = &text[1..text.len() - 1];
    if text.starts_with('`') {
        return Ok(inner.replace('\r', "").into_bytes());
    }
    let mut bytes = Vec::with_capacity(inner.len());
    let mut rest = inner;
    while let Some(backslash) = rest.bytes().position(|byte| byte == b'\\') {
        bytes.extend(&rest.as_bytes()[..backslash]);
        let mut letters = rest[backslash + 1..].chars();
        match escape(&mut letters, '"')? {
            Ok(letter) => bytes.extend(letter.encode_utf8(&mut [0; 4]).as_bytes()),
            Err(byte) => bytes.push(byte),
        }
        rest = letters.as_str();
    }
    bytes.extend(rest.as_bytes());
    Ok(bytes)
}

/// What follows a backslash: a character, or else a single byte.
fn escape(letters: &mut std::str::Chars<'_>, quote: char) -> Decoded<Result<char, u8>> {
    let first = letters.next().ok_or(BAD_ESCAPE)?;
    let mut number = |start: u32, digits: usize, radix: u32| {
        (0..digits)
            .try_fold(start, |value, _| Some(value * radix + letters.next()?.to_digit(radix)?))
    };
    let byte = |value: u32| u8::try_from(value).ok().map(Err);
    let value = match first {
        '0'..='7' => number(u32::from(first) - u32::from('0'), 2, 8).and_then(byte),
        'x' => number(0, 2, 16).and_then(byte),
        'u' => number(0, 4, 16).and_then(char::from_u32).map(Ok),
        'U' => number(0, 8, 16).and_then(char::from_u32).map(Ok),
        _ if first == quote || first == '\\' => Some(Ok(first)),
        _ => "abtnvfr".find(first).map(|index| Err(7 + index as u8)),
    };
    value.ok_or(BAD_ESCAPE)
}
