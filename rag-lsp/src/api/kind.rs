//! What a declaration declares, and the protocol's three names for each such thing.

/// What a declaration declares. It chooses the icon and the colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum Kind {
    Module,
    Type,
    Class,
    Function,
    Method,
    Field,
    Variable,
    Parameter,
    Constant,
    Label,
}

impl Kind {
    /// The legend of semantic tokens.
    pub(crate) const TOKEN_TYPES: [&str; 9] = [
        "namespace",
        "type",
        "class",
        "function",
        "method",
        "property",
        "variable",
        "parameter",
        "label",
    ];

    /// An index in [`Self::TOKEN_TYPES`].
    pub(crate) fn token_type(self) -> usize {
        match self {
            Kind::Module => 0,
            Kind::Type => 1,
            Kind::Class => 2,
            Kind::Function => 3,
            Kind::Method => 4,
            Kind::Field => 5,
            Kind::Variable | Kind::Constant => 6,
            Kind::Parameter => 7,
            Kind::Label => 8,
        }
    }

    /// A `SymbolKind` that every client knows.
    pub(crate) fn symbol_kind(self) -> u8 {
        match self {
            Kind::Module => 2,
            Kind::Type | Kind::Class => 5,
            Kind::Method => 6,
            Kind::Field => 8,
            Kind::Function => 12,
            Kind::Variable | Kind::Parameter => 13,
            Kind::Constant | Kind::Label => 14,
        }
    }

    /// A `CompletionItemKind` that every client knows.
    pub(crate) fn completion_kind(self) -> u8 {
        match self {
            Kind::Method => 2,
            Kind::Function => 3,
            Kind::Field => 5,
            Kind::Variable | Kind::Parameter => 6,
            Kind::Type | Kind::Class => 7,
            Kind::Module => 9,
            Kind::Constant => 12,
            Kind::Label => 18,
        }
    }
}
