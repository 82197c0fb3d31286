//! Numbers with decimal commas and with separators of thousands.
//!
//! Most cells show which mark is which. One like `1,234` or `1.234` does not. It is read as a decimal if its mark is the
//! file's decimal mark, and is refused otherwise.

const MARKS: [char; 2] = ['.', ','];
/// These never stand for the decimal point.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The whole part, the decimal mark, and the rest.
fn parts(cell: &str) -> (&str, Option<char>, &str) {
    let last = cell.char_indices().rfind(|(_, c)| MARKS.contains(c));
    match last.filter(|&(_, mark)| cell.matches(mark).count() == 1) {
        Some((place, mark)) => (&cell[..place], Some(mark), &cell[place + 1..]),
        None => (cell, None, ""),
    }
}

fn are_digits(text: &str, count: std::ops::RangeInclusive<usize>) -> bool {
    count.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn can_lead_groups(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-', '−', '–']);
    are_digits(digits, 1..=3) && !digits.starts_with('0')
}

fn is_ambiguous(cell: &str) -> bool {
    matches!(parts(cell), (whole, Some(_), rest) if can_lead_groups(whole) && are_digits(rest, 3..=3))
}

/// The decimal mark, if the cell shows it.
pub fn evident_mark(cell: &str) -> Option<char> {
    parts(cell).1.filter(|_| !is_ambiguous(cell) && !cell.contains(|c: char| c.is_alphabetic() && !"eE".contains(c)))
}

/// The number with a decimal point, and without separators. Other text stays as it is.
pub fn plain(cell: &str, decimal_mark: Option<char>) -> Result<String, String> {
    let (whole, mark, rest) = parts(cell);
    if is_ambiguous(cell) && mark != decimal_mark {
        return Err(format!(
            "`{cell}` may be a decimal or have a separator of thousands; write `{cell}0` or `{whole}{rest}`"
        ));
    }
    let groups: Vec<&str> = match whole.chars().find(|c| MARKS.contains(c) || GROUPERS.contains(c)) {
        Some(separator) => whole.split(separator).collect(),
        None => vec![whole],
    };
    let is_grouped =
        groups.len() == 1 || can_lead_groups(groups[0]) && groups[1..].iter().all(|g| are_digits(g, 3..=3));
    Ok(match mark {
        _ if !is_grouped => cell.to_owned(),
        Some(_) => format!("{}.{rest}", groups.concat()),
        None => groups.concat(),
    })
}
