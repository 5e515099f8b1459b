//! What is predeclared: the basic types and the built-in functions.

/// A set of the classes into which the specification sorts the basic types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Class(u8);

impl Class {
    pub const BOOLEAN: Class = Class(1);
    pub const SIGNED: Class = Class(2);
    pub const UNSIGNED: Class = Class(4);
    pub const FLOAT: Class = Class(8);
    pub const COMPLEX: Class = Class(16);
    pub const STRING: Class = Class(32);
    pub const NIL: Class = Class(64);
    pub const INTEGER: Class = Class::SIGNED.or(Class::UNSIGNED);
    pub const REAL: Class = Class::INTEGER.or(Class::FLOAT);
    pub const NUMERIC: Class = Class::REAL.or(Class::COMPLEX);
    pub const ORDERED: Class = Class::REAL.or(Class::STRING);
    pub const CONSTANT: Class = Class::NUMERIC.or(Class::STRING).or(Class::BOOLEAN);

    const fn or(self, other: Class) -> Class {
        Class(self.0 | other.0)
    }
}

impl std::ops::BitOr for Class {
    type Output = Class;

    fn bitor(self, other: Class) -> Class {
        self.or(other)
    }
}

/// Defines an enum, and a table with a row for each variant.
macro_rules! table {
    ($(#[$doc:meta])* $name:ident: $row:ty { $($variant:ident => $value:expr,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, rag_core::Value)]
        pub enum $name { $($variant),* }

        impl $name {
            pub const ALL: &[$name] = &[$($name::$variant),*];
            const ROWS: &[$row] = &[$($value),*];
        }
    };
}

table! {
    /// Each has a name, a class, and a size in bytes, which is 0 if it is untyped.
    Basic: (&str, Class, u64) {
        Bool => ("bool", Class::BOOLEAN, 1),
        Int => ("int", Class::SIGNED, 8),
        Int8 => ("int8", Class::SIGNED, 1),
        Int16 => ("int16", Class::SIGNED, 2),
        Int32 => ("int32", Class::SIGNED, 4),
        Rune => ("rune", Class::SIGNED, 4),
        Int64 => ("int64", Class::SIGNED, 8),
        Uint => ("uint", Class::UNSIGNED, 8),
        Uint8 => ("uint8", Class::UNSIGNED, 1),
        Byte => ("byte", Class::UNSIGNED, 1),
        Uint16 => ("uint16", Class::UNSIGNED, 2),
        Uint32 => ("uint32", Class::UNSIGNED, 4),
        Uint64 => ("uint64", Class::UNSIGNED, 8),
        Uintptr => ("uintptr", Class::UNSIGNED, 8),
        Float32 => ("float32", Class::FLOAT, 4),
        Float64 => ("float64", Class::FLOAT, 8),
        Complex64 => ("complex64", Class::COMPLEX, 8),
        Complex128 => ("complex128", Class::COMPLEX, 16),
        String => ("string", Class::STRING, 16),
        UnsafePointer => ("unsafe.Pointer", Class::NIL, 8),
        UntypedBool => ("untyped bool", Class::BOOLEAN, 0),
        UntypedInt => ("untyped int", Class::SIGNED, 0),
        UntypedRune => ("untyped rune", Class::SIGNED, 0),
        UntypedFloat => ("untyped float", Class::FLOAT, 0),
        UntypedComplex => ("untyped complex", Class::COMPLEX, 0),
        UntypedString => ("untyped string", Class::STRING, 0),
        UntypedNil => ("untyped nil", Class::NIL, 0),
    }
}

impl Basic {
    pub fn name(self) -> &'static str {
        Basic::ROWS[self as usize].0
    }

    pub fn is(self, class: Class) -> bool {
        Basic::ROWS[self as usize].1.0 & class.0 != 0
    }

    pub fn size(self) -> u64 {
        Basic::ROWS[self as usize].2
    }

    pub fn is_untyped(self) -> bool {
        self.size() == 0
    }

    /// `byte` and `rune` are aliases.
    pub fn unaliased(self) -> Basic {
        match self {
            Basic::Byte => Basic::Uint8,
            Basic::Rune => Basic::Int32,
            other => other,
        }
    }

    /// The type that an untyped value takes where nothing asks for another.
    pub fn default(self) -> Basic {
        match self {
            Basic::UntypedBool => Basic::Bool,
            Basic::UntypedInt => Basic::Int,
            Basic::UntypedRune => Basic::Rune,
            Basic::UntypedFloat => Basic::Float64,
            Basic::UntypedComplex => Basic::Complex128,
            Basic::UntypedString => Basic::String,
            other => other,
        }
    }

    /// Of two untyped numbers, the later of integer, rune, floating-point and complex.
    pub fn joined(self, other: Basic) -> Option<Basic> {
        (self == other || self.is(Class::NUMERIC) && other.is(Class::NUMERIC))
            .then(|| self.max(other))
    }
}

table! {
    /// Each has a name, and the least and the greatest number of arguments.
    Builtin: (&str, usize, usize) {
        Append => ("append", 1, usize::MAX),
        Cap => ("cap", 1, 1),
        Clear => ("clear", 1, 1),
        Close => ("close", 1, 1),
        Complex => ("complex", 2, 2),
        Copy => ("copy", 2, 2),
        Delete => ("delete", 2, 2),
        Imag => ("imag", 1, 1),
        Len => ("len", 1, 1),
        Make => ("make", 1, 3),
        Max => ("max", 1, usize::MAX),
        Min => ("min", 1, usize::MAX),
        New => ("new", 1, 1),
        Panic => ("panic", 1, 1),
        Print => ("print", 0, usize::MAX),
        Println => ("println", 0, usize::MAX),
        Real => ("real", 1, 1),
        Recover => ("recover", 0, 0),
        Add => ("unsafe.Add", 2, 2),
        Alignof => ("unsafe.Alignof", 1, 1),
        Offsetof => ("unsafe.Offsetof", 1, 1),
        Sizeof => ("unsafe.Sizeof", 1, 1),
        Slice => ("unsafe.Slice", 2, 2),
        SliceData => ("unsafe.SliceData", 1, 1),
        String => ("unsafe.String", 2, 2),
        StringData => ("unsafe.StringData", 1, 1),
    }
}

impl Builtin {
    pub fn name(self) -> &'static str {
        Builtin::ROWS[self as usize].0
    }

    pub fn arity(self) -> std::ops::RangeInclusive<usize> {
        let (_, least, most) = Builtin::ROWS[self as usize];
        least..=most
    }

    /// Whether a call of it may stand as a statement.
    pub fn has_effect(self) -> bool {
        use Builtin::*;
        matches!(self, Clear | Close | Copy | Delete | Panic | Print | Println | Recover)
    }
}

/// What a predeclared name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    Type(Basic),
    Function(Builtin),
    Truth(bool),
    Iota,
    Nil,
}

impl Entity {
    /// Each after its name. Those of the package `unsafe` have qualified names.
    pub fn all() -> impl Iterator<Item = (&'static str, Entity)> {
        let typed = Basic::ALL.iter().filter(|basic| !basic.is_untyped());
        let types = typed.map(|&basic| (basic.name(), Entity::Type(basic)));
        let functions =
            Builtin::ALL.iter().map(|&builtin| (builtin.name(), Entity::Function(builtin)));
        let truths = [("true", Entity::Truth(true)), ("false", Entity::Truth(false))];
        types.chain(functions).chain(truths).chain([("iota", Entity::Iota), ("nil", Entity::Nil)])
    }
}
