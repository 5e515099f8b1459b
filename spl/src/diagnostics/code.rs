//! The numbered kinds of error and warning.

use std::fmt;

/// A kind of error or warning. It displays as its number: `E101` or `W201`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Code {
    /// The input is past a stated limit.
    LimitExceeded = 97,
    /// A number does not fit in 32 bits.
    NumberTooLarge = 98,
    /// A character or character literal is illegal.
    IllegalCharacter = 99,
    /// The text does not follow the grammar.
    Syntax = 100,
    /// A name is not declared.
    UndefinedName = 101,
    /// A name is used as a type, but is none.
    NotAType = 102,
    /// A name is declared twice in one scope.
    DuplicateDeclaration = 103,
    /// An array parameter lacks `ref`.
    ArrayByValue = 104,
    /// A type is defined by itself.
    CyclicType = 105,
    /// A type or a frame is larger than 1 GiB.
    TooLarge = 106,
    /// A side of an assignment is no `int`.
    AssignmentType = 108,
    /// The condition of an `if` is no comparison.
    IfCondition = 110,
    /// The condition of a `while` is no comparison.
    WhileCondition = 111,
    /// A name is called, but is no procedure.
    NotAProcedure = 113,
    /// An argument has the wrong type.
    ArgumentType = 114,
    /// The argument for a `ref` parameter is no variable.
    ArgumentNotAVariable = 115,
    /// A call has too few or too many arguments.
    ArgumentCount = 116,
    /// An operand of a binary operator is no `int`.
    OperandType = 118,
    /// The operand of a minus sign is no `int`.
    NegationType = 119,
    /// A name is used as a variable, but is none.
    NotAVariable = 122,
    /// What is indexed is no array.
    NotAnArray = 123,
    /// An index is no `int`.
    IndexType = 124,
    /// There is no `main`.
    MainMissing = 125,
    /// `main` is no procedure.
    MainNotAProcedure = 126,
    /// `main` has parameters.
    MainHasParameters = 127,
    /// The target lacks the procedure that is called.
    Unsupported = 128,
    /// The built-in machine cannot assemble a line.
    Assembly = 129,
    /// A warning: a procedure is too intricate to follow its variables' values.
    NotAnalysed = 200,
    /// A warning: a variable may be read before it is set.
    UnsetVariable = 201,
    /// A warning: the value of an assignment is never read.
    UnreadAssignment = 202,
    /// A warning: a declaration is never used.
    Unused = 203,
}

impl Code {
    /// Whether a program compiles in spite of it.
    pub fn is_warning(self) -> bool {
        self >= Self::NotAnalysed
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{:03}", if self.is_warning() { 'W' } else { 'E' }, *self as u16)
    }
}
