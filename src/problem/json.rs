//! What the readers of JSON share: an object's members, and why a file is not JSON, with the likely fix for what people paste.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};
use serde_json::error::Category;
use serde_json::value::RawValue;

use super::text::names::shortened;
use crate::support::error::{Error, ErrorKind, Result};

const MOST_KEYS: usize = 1000;

/// An object's members, repeated keys included. Values stay raw text.
pub struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object with keys such as `variables` and `equations`")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            if self.0.len() == MOST_KEYS {
                return Err(de::Error::custom(format_args!("an object has over {MOST_KEYS} keys")));
            }
            self.0.push(member);
        }
        Ok(self)
    }
}

impl<'a> Members<'a> {
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(key, _)| key.as_str())
    }

    pub fn check_repeats(&self) -> Result<()> {
        match self.keys().enumerate().find(|&(i, key)| self.keys().take(i).any(|earlier| earlier == key)) {
            Some((_, key)) => Err(Error::new(ErrorKind::Syntax, format!("the key `{}` occurs twice", shortened(key)))),
            None => Ok(()),
        }
    }

    /// `null` counts as absent.
    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|(name, value)| name == key && value.get() != "null").map(|(_, value)| *value)
    }
}

pub fn mismatch(expected: &str, found: &RawValue) -> Error {
    Error::new(ErrorKind::Syntax, format!("expected {expected}, found `{}`", shortened(found.get())))
}

/// The parser's message with its position, cut short if it quotes a long value, and a hint if there is one.
pub fn explain(text: &str, error: &serde_json::Error) -> String {
    let (message, position) = (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
    let message = if message.len() <= 240 { message } else { shortened(&message) + &position };
    match hint(text, error) {
        Some(hint) => format!("{message}: {hint}"),
        None => message,
    }
}

fn hint(text: &str, error: &serde_json::Error) -> Option<&'static str> {
    if text.trim().is_empty() {
        return Some("the file is empty");
    }
    if error.classify() == Category::Eof {
        return Some("the file is cut short, or a bracket or a quote is not closed");
    }
    if error.classify() != Category::Syntax {
        return None;
    }
    let line = text.split('\n').nth(error.line().checked_sub(1)?)?;
    // Columns count bytes from 1.
    let rest = &line[(0..error.column()).rfind(|&k| line.is_char_boundary(k))?..];
    let starts =
        |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark) || line.trim_start().starts_with(mark));
    let is_object = text.trim_start().starts_with('{');
    let is_inside = is_object && !["trailing", "invalid escape"].iter().any(|s| error.to_string().starts_with(s));
    let is_bare = |c: char| c.is_alphabetic() || "^*/(".contains(c);
    let hints = [
        (starts(&["```", "~~~"]), "this line is a Markdown fence; remove it and its partner"),
        (starts(&["//", "/*", "#", "%"]), "JSON has no comments; remove this one, or put it under the key `comment`"),
        (rest.starts_with(['\'', '‘', '’', '“', '”', '„']), "JSON needs straight double quotes"),
        (
            rest.starts_with(|c: char| c.is_whitespace() && !c.is_ascii()),
            "JSON allows only plain spaces between values, and this is another kind",
        ),
        (starts(&["NaN", "Infinity", "-Infinity"]), "numbers must be finite"),
        (
            !is_inside && rest.starts_with('{'),
            "a second object begins here, as in the output of --values; take one line",
        ),
        (is_inside && rest.starts_with(is_bare), "keys, names and polynomials go in double quotes"),
        (!is_object, "the file must hold one JSON object, with no text before its `{`"),
    ];
    hints.into_iter().find_map(|(applies, hint)| applies.then_some(hint))
}
