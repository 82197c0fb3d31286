//! Says why a file is not JSON, with the likely fix for what people paste.

use serde_json::error::Category;

use super::text::names::shortened;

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
        (is_inside && rest.starts_with(is_bare), "keys, names and polynomials go in double quotes"),
        (!is_object, "the file must hold one JSON object, with no text before its `{`"),
    ];
    hints.into_iter().find_map(|(applies, hint)| applies.then_some(hint))
}
