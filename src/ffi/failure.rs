//! Why a call failed: an error of the library, or a fault of the calling code.

use crate::{Error, ErrorKind};

#[derive(Clone, Debug)]
pub struct Failure {
    /// `None` if the calling code is at fault.
    pub kind: Option<ErrorKind>,
    pub message: String,
}

impl Failure {
    pub fn misuse(message: impl Into<String>) -> Self {
        Self { kind: None, message: message.into() }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { kind: Some(error.kind()), message: error.to_string() }
    }
}

/// The entry of `table` called `name`, or a message that lists the names.
pub fn named<'a, T>(table: &'a [(&str, T)], what: &str, name: &str) -> Result<&'a T, String> {
    table.iter().find(|(known, _)| *known == name).map(|(_, entry)| entry).ok_or_else(|| unknown(table, what, name))
}

pub fn unknown<T>(table: &[(&str, T)], what: &str, name: &str) -> String {
    let known: Vec<&str> = table.iter().map(|(known, _)| *known).collect();
    format!("unknown {what} `{name:.80}`; the known ones are {}", known.join(", "))
}
