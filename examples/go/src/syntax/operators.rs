//! The small words that nodes hold as data.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    AndNot,
    ShiftLeft,
    ShiftRight,
    LogicalAnd,
    LogicalOr,
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Not,
    Arrow,
    Tilde,
}

impl Operator {
    /// It is 0 for an operator that is only unary.
    pub fn precedence(self) -> u8 {
        use Operator::*;
        match self {
            Multiply | Divide | Remainder | ShiftLeft | ShiftRight | And | AndNot => 5,
            Add | Subtract | Or | Xor => 4,
            Equal | Unequal | Less | LessOrEqual | Greater | GreaterOrEqual => 3,
            LogicalAnd => 2,
            LogicalOr => 1,
            Not | Arrow | Tilde => 0,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == 3
    }

    pub fn is_shift(self) -> bool {
        matches!(self, Operator::ShiftLeft | Operator::ShiftRight)
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const TEXTS: &str = "+ - * / % & | ^ &^ << >> && || == != < <= > >= ! <- ~";
        f.write_str(TEXTS.split(' ').nth(*self as usize).unwrap_or_default())
    }
}

/// How constants or variables are declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keyword {
    Const,
    Var,
    /// `:=`
    Short,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Jump {
    Break,
    Continue,
    Goto,
    Fallthrough,
}

/// What a channel is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Both,
    Send,
    Receive,
}
