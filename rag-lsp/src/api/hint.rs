//! A label that the editor shows within the text.

/// An inlay hint: a label that the editor shows before the byte at an offset.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Hint {
    pub(crate) offset: usize,
    pub(crate) label: String,
    pub(crate) is_parameter: bool,
}

impl Hint {
    /// A type after a name, such as `: int`.
    pub fn of_type(offset: usize, label: impl Into<String>) -> Hint {
        Hint { offset, label: label.into(), is_parameter: false }
    }

    /// A parameter's name before an argument, such as `width:`.
    pub fn of_parameter(offset: usize, label: impl Into<String>) -> Hint {
        Hint { offset, label: label.into(), is_parameter: true }
    }
}
