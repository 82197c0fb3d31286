//! Decodes a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.

use std::borrow::Cow;

use crate::support::error::{Error, ErrorKind, Result};

/// JSON starts with an ASCII character, so a zero among the first two bytes also marks UTF-16.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let refuse = |cause: String| Error::new(ErrorKind::Syntax, format!("{cause}; save the file as UTF-8"));
    let (body, unit): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err(refuse("the file is in UTF-32, or is not text".into()));
        }
        [0xff, 0xfe, body @ ..] | body @ [_, 0, ..] => (body, u16::from_le_bytes),
        [0xfe, 0xff, body @ ..] | body @ [0, _, ..] => (body, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, body @ ..] | body => {
            return str::from_utf8(body).map(Cow::Borrowed).map_err(|error| {
                let line = 1 + body[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                refuse(format!("line {line} has the byte {:#04x}, which is not UTF-8", body[error.valid_up_to()]))
            });
        }
    };
    let (pairs, odd) = body.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    text.ok().filter(|_| odd.is_empty()).map(Cow::Owned).ok_or_else(|| refuse("the file is damaged UTF-16".into()))
}
