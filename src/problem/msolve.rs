//! msolve's input format: a line of variables, a line with the characteristic, and polynomials between commas.

use super::builder::{ProblemBuilder, bad_characteristic};
use super::text::names::shortened;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;

/// Whether the text is meant to be in this format: it begins with a list of names and a number.
pub fn is_meant(text: &str) -> bool {
    let mut lines = lines(text);
    lines.next().is_some_and(|line| !line.contains(['{', '"', ':', '=', '+', '*', '^']) && !line.starts_with('['))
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

/// Refuses what may be a decimal comma, as in `1,5*x`. Where all polynomials share a line, that needs one of them to be a
/// bare number: `x-1,2*y` is two.
fn check_commas(line: &str, is_alone: bool) -> Result<()> {
    let is_digit = |c: char| c.is_ascii_digit();
    let is_number = |item: &str| item.trim_start_matches(['+', '-']).chars().all(is_digit);
    for pair in items(line).windows(2) {
        let (before, after) = (pair[0], pair[1]);
        // The digits of an exponent or a name have no decimals.
        let stem = before.trim_end_matches(is_digit);
        let ends_in_number =
            stem.len() < before.len() && !stem.ends_with(|c: char| c.is_alphabetic() || "_^".contains(c));
        if ends_in_number
            && after.starts_with(is_digit)
            && (!is_alone || is_number(before) || is_number(after))
            && line.contains(&format!("{before},{after}"))
        {
            let cause = format!(
                "a comma between digits is ambiguous in the line `{}`; write decimals as `1.5`, and start a new line for \
                 each polynomial",
                shortened(line)
            );
            return Err(Error::new(ErrorKind::Syntax, cause));
        }
    }
    Ok(())
}

/// Requires a text that [`is_meant`].
pub fn read(text: &str) -> Result<ProblemBuilder> {
    let (mut lines, is_alone) = (lines(text), lines(text).nth(3).is_none());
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
        body.extend([" ", line]);
        limits::EQUATIONS.admit_at_least(items(line).len() as f64)?;
        check_commas(line, is_alone)?;
    }
    let equations = items(&body);
    limits::EQUATIONS.admit(equations.len() as f64)?;
    let builder = ProblemBuilder::new(items(names).into_iter().map(String::from).collect());
    Ok(builder.characteristic(characteristic).equations(equations))
}
