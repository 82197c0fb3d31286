//! msolve's input format: a line of variables, a line with the characteristic, and polynomials between commas.

use super::builder::{ProblemBuilder, bad_characteristic};
use super::text::names::shortened;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;

/// Whether the text is meant to be in this format: JSON begins with a bracket or a quote.
pub fn is_meant(text: &str) -> bool {
    let mut lines = lines(text);
    lines.next().is_some_and(|line| !line.contains(['{', '"', ':']) && !line.starts_with('['))
        && lines.next().is_some_and(|line| line.starts_with(|c: char| c.is_ascii_digit()))
}

/// Those that are not blank, with any line ends, and without the mark that ends a file of DOS.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end_matches('\u{1a}')
        .split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

/// Splits at commas outside brackets, so that a name may be `x[1,2]`. A last comma is allowed.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0i64;
    let separates = |c: char| {
        depth += i64::from(matches!(c, '(' | '[' | '{')) - i64::from(matches!(c, ')' | ']' | '}'));
        c == ',' && depth <= 0
    };
    let mut items: Vec<&str> = text.split(separates).map(str::trim).collect();
    items.pop_if(|last| last.is_empty());
    items
}

/// Requires a text that [`is_meant`].
pub fn read(text: &str) -> Result<ProblemBuilder> {
    let mut lines = lines(text);
    let (names, characteristic) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let characteristic = characteristic.parse().map_err(|_| bad_characteristic(shortened(characteristic)))?;
    let mut body = String::new();
    for line in lines {
        // Without the comma, two polynomials could be read as their product.
        if !body.is_empty()
            && !body.ends_with(|c| ",+-*/^(".contains(c))
            && !line.starts_with(|c| ",+-*/^)".contains(c))
        {
            let cause = format!("a comma or an operator is missing before the line `{}`", shortened(line));
            return Err(Error::new(ErrorKind::Syntax, cause));
        }
        body += line;
    }
    let equations = items(&body);
    limits::EQUATIONS.admit(equations.len() as f64)?;
    let builder = ProblemBuilder::new(items(names).into_iter().map(String::from).collect());
    Ok(builder.characteristic(characteristic).equations(equations))
}
