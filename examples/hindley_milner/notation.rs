//! Types as text.

use rustc_hash::FxHashMap;

use crate::substitution::{Shape, Substitution, Type, deep};

/// Names variables in order of appearance: `a` to `z`, then `a1` to `z1`, and so on.
pub struct Notation {
    substitution: Substitution,
    numbers: FxHashMap<Type, usize>,
    longest: usize,
}

impl Notation {
    pub fn new(substitution: Substitution, longest: usize) -> Notation {
        Notation { substitution, numbers: FxHashMap::default(), longest }
    }

    /// The text of `ty`, or as an error its beginning, if it is too long.
    pub fn write(&mut self, ty: Type) -> Result<String, String> {
        let mut text = String::new();
        self.append(ty, false, &mut text);
        if text.len() <= self.longest {
            Ok(text)
        } else {
            Err(format!("{}...", &text[..self.longest]))
        }
    }

    fn append(&mut self, ty: Type, is_parameter: bool, text: &mut String) {
        let known = self.substitution.find(ty);
        let (open, left, between, right, close) = match known.shape {
            _ if text.len() > self.longest => return,
            Shape::Int => return text.push_str("int"),
            Shape::Bool => return text.push_str("bool"),
            Shape::Variable => return text.push_str(&self.name(known.ty)),
            Shape::Function(a, b) if is_parameter => ("(", a, " -> ", b, ")"),
            Shape::Function(a, b) => ("", a, " -> ", b, ""),
            Shape::Pair(a, b) => ("(", a, ", ", b, ")"),
        };
        text.push_str(open);
        deep(|| self.append(left, matches!(known.shape, Shape::Function(..)), text));
        text.push_str(between);
        deep(|| self.append(right, false, text));
        text.push_str(close);
    }

    fn name(&mut self, variable: Type) -> String {
        let next = self.numbers.len();
        let number = *self.numbers.entry(variable).or_insert(next);
        let letter = char::from(b'a' + (number % 26) as u8);
        if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
    }
}
