//! Scopes and type rules, through small languages.

mod scopes;
