//! The exact values of constants, and their arithmetic.

mod text;

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use self::text::Text;
use crate::syntax::Operator;
use crate::types::{Basic, Class};

/// An untyped integer may have so many bits.
const INTEGER_BITS: usize = 512;
/// So may the numerator and the denominator of any other number.
const FRACTION_BITS: usize = 1 << 16;
const STRING_BYTES: usize = 64 << 20;

/// A number has one form, whatever its type: 2.0 is the integer 2.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Constant {
    Bool(bool),
    /// An integer of 64 bits, with its sign.
    Small(i64),
    /// The real and the imaginary part of any other number.
    Complex(Arc<(RBig, RBig)>),
    String(Text),
}

impl From<u64> for Constant {
    fn from(value: u64) -> Constant {
        value.try_into().map_or_else(|_| Constant::integer(value.into()), Constant::Small)
    }
}

impl Constant {
    pub fn complex(real: RBig, imaginary: RBig) -> Constant {
        match real.numerator().try_into() {
            Ok(small) if real.is_int() && imaginary.is_zero() => Constant::Small(small),
            _ => Constant::Complex(Arc::new((real, imaginary))),
        }
    }

    fn integer(value: IBig) -> Constant {
        (&value)
            .try_into()
            .map_or_else(|_| Constant::complex(value.into(), RBig::ZERO), Constant::Small)
    }

    pub fn to_integer(&self) -> Option<IBig> {
        match self {
            Constant::Small(small) => Some((*small).into()),
            Constant::Complex(parts) if parts.0.is_int() && parts.1.is_zero() => {
                Some(parts.0.numerator().clone())
            }
            _ => None,
        }
    }

    /// The real and the imaginary part of a number.
    pub fn parts(&self) -> Option<(RBig, RBig)> {
        match self {
            Constant::Small(small) => Some(((*small).into(), RBig::ZERO)),
            Constant::Complex(parts) => Some((**parts).clone()),
            _ => None,
        }
    }

    /// Its value, if it is an integer from 0 to 2⁶⁴ − 1.
    pub fn to_u64(&self) -> Option<u64> {
        self.to_integer()?.try_into().ok()
    }

    /// The value of that type which stands for it, if there is one. A fraction is rounded.
    pub fn represented_as(&self, basic: Basic) -> Option<Constant> {
        let fits = match self {
            Constant::Bool(_) => basic.is(Class::BOOLEAN),
            Constant::String(text) => basic.is(Class::STRING) && text.length() <= STRING_BYTES,
            _ if basic.is(Class::INTEGER) => {
                let bits = basic.size() as u32 * 8;
                let least =
                    if basic.is(Class::UNSIGNED) || bits == 0 { 0 } else { -1_i128 << (bits - 1) };
                let range = least..least + (1 << bits);
                match self {
                    Constant::Small(small) => bits == 0 || range.contains(&i128::from(*small)),
                    _ if bits == 0 => self.to_integer()?.bit_len() <= INTEGER_BITS,
                    _ => range.contains(&self.to_integer()?.try_into().ok()?),
                }
            }
            _ if basic.is(Class::FLOAT | Class::COMPLEX) => {
                let (real, imaginary) = self.parts()?;
                let size = if basic.is(Class::COMPLEX) { basic.size() / 2 } else { basic.size() };
                let imaginary =
                    Some(imaginary).filter(|it| it.is_zero() || basic.is(Class::COMPLEX))?;
                return Some(Constant::complex(rounded(real, size)?, rounded(imaginary, size)?));
            }
            _ => false,
        };
        fits.then(|| self.clone())
    }

    /// `self op other`, for operands of the type `basic`. `None` if that is not defined.
    pub fn apply(&self, op: Operator, other: &Constant, basic: Basic) -> Option<Constant> {
        use Constant::Bool;
        use Operator::*;
        Some(match (self, op, other) {
            (Bool(x), LogicalAnd, Bool(y)) => Bool(*x && *y),
            (Bool(x), LogicalOr, Bool(y)) => Bool(*x || *y),
            (Constant::String(x), Add, Constant::String(y)) => Constant::String(x.followed_by(y)),
            (_, Equal, _) => Bool(self == other),
            (_, Unequal, _) => Bool(self != other),
            (_, Less, _) => Bool(self.order(other)?.is_lt()),
            (_, LessOrEqual, _) => Bool(self.order(other)?.is_le()),
            (_, Greater, _) => Bool(self.order(other)?.is_gt()),
            (_, GreaterOrEqual, _) => Bool(self.order(other)?.is_ge()),
            (_, Divide | Remainder, Constant::Small(0)) => return None,
            _ if basic.is(Class::INTEGER) => {
                let x = self.to_integer()?;
                let y = other.to_integer()?;
                Constant::integer(match op {
                    Add => x + y,
                    Subtract => x - y,
                    Multiply => x * y,
                    Divide => x / y,
                    Remainder => x % y,
                    And => x & y,
                    Or => x | y,
                    Xor => x ^ y,
                    AndNot => x & !y,
                    ShiftLeft => x << usize::try_from(y).ok()?,
                    ShiftRight => x >> usize::try_from(y).ok()?,
                    _ => return None,
                })
            }
            _ => {
                let (a, b) = &self.parts()?;
                let (c, d) = &other.parts()?;
                let norm = || c * c + d * d;
                match op {
                    Add => Constant::complex(a + c, b + d),
                    Subtract => Constant::complex(a - c, b - d),
                    Multiply => Constant::complex(a * c - b * d, a * d + b * c),
                    Divide => Constant::complex((a * c + b * d) / norm(), (b * c - a * d) / norm()),
                    _ => return None,
                }
            }
        })
    }

    /// `op self`, for an operand of the type `basic`.
    pub fn apply_unary(&self, op: Operator, basic: Basic) -> Option<Constant> {
        let ones = match basic.is(Class::UNSIGNED) {
            true => (IBig::ONE << (basic.size() as usize * 8)) - IBig::ONE,
            false => IBig::NEG_ONE,
        };
        match op {
            Operator::Not => self.apply(Operator::Equal, &Constant::Bool(false), basic),
            Operator::Xor => self.apply(op, &Constant::integer(ones), basic),
            _ => Constant::from(0).apply(op, self, basic),
        }
    }

    pub fn order(&self, other: &Constant) -> Option<Ordering> {
        Some(match (self, other) {
            (Constant::String(x), Constant::String(y)) => x.to_bytes().cmp(&y.to_bytes()),
            (Constant::Small(x), Constant::Small(y)) => x.cmp(y),
            _ => self.parts()?.0.cmp(&other.parts()?.0),
        })
    }

    /// The UTF-8 of an integer's code point.
    pub fn to_character(&self) -> Constant {
        let code = self.to_u64().and_then(|code| char::from_u32(code.try_into().ok()?));
        Constant::String(
            code.unwrap_or(char::REPLACEMENT_CHARACTER).to_string().into_bytes().into(),
        )
    }
}

/// To a floating-point number of so many bytes. With 0 it stays exact.
fn rounded(value: RBig, size: u64) -> Option<RBig> {
    match size {
        4 => value.to_f32().value().try_into().ok(),
        8 => value.to_f64().value().try_into().ok(),
        _ => (value.numerator().bit_len().max(value.denominator().bit_len()) <= FRACTION_BITS)
            .then_some(value),
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let float = |part: &RBig| part.to_f64().value();
        match self {
            Constant::Bool(value) => write!(f, "{value}"),
            Constant::Small(value) => write!(f, "{value}"),
            _ if let Some(value) = self.to_integer() => match value.bit_len() {
                ..=INTEGER_BITS => write!(f, "{value}"),
                bits => write!(f, "of {bits} bits"),
            },
            Constant::Complex(parts) if parts.1.is_zero() => write!(f, "{:?}", float(&parts.0)),
            Constant::Complex(parts) => write!(f, "{:?} + {:?}i", float(&parts.0), float(&parts.1)),
            Constant::String(text) if text.length() > 60 => write!(f, "of {} bytes", text.length()),
            Constant::String(text) => write!(f, "{:?}", String::from_utf8_lossy(&text.to_bytes())),
        }
    }
}

impl fmt::Debug for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
