//! The types, and their notation.

use std::collections::BTreeMap;
use std::fmt;

use rag_core::types::{Shape, Type};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Shape)]
pub enum Ty {
    Int,
    Bool,
    Function(Type<Ty>, Type<Ty>),
    Pair(Type<Ty>, Type<Ty>),
    List(Type<Ty>),
    Record(BTreeMap<String, Type<Ty>>),
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Int => write!(f, "int"),
            Ty::Bool => write!(f, "bool"),
            Ty::Function(parameter, result) => match parameter.shape() {
                Some(Ty::Function(..)) => write!(f, "({parameter}) -> {result}"),
                _ => write!(f, "{parameter} -> {result}"),
            },
            Ty::Pair(left, right) => write!(f, "({left}, {right})"),
            Ty::List(item) => write!(f, "[{item}]"),
            Ty::Record(fields) => {
                write!(f, "{{")?;
                for (index, (label, ty)) in fields.iter().enumerate() {
                    let comma = if index == 0 { "" } else { ", " };
                    write!(f, "{comma}{label}: {ty}")?;
                }
                write!(f, "}}")
            }
        }
    }
}

impl Ty {
    pub fn field(&self, label: &str) -> Option<&Type<Ty>> {
        let Ty::Record(fields) = self else { return None };
        fields.get(label)
    }
}
