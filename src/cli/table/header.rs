//! Cuts a line into cells, and finds the line that names the parameters.

/// In the order in which they are tried. A space stands for any run of white space.
const DELIMITERS: [char; 5] = [',', ';', '\t', '|', ' '];

pub struct Header {
    /// Missing if there is only one column.
    pub delimiter: Option<char>,
    pub names: Vec<String>,
    /// For each parameter.
    pub columns: Vec<usize>,
}

/// The cells, without quotes and padding. `None` if the line ends within quotes.
pub fn cells(line: &str, delimiter: Option<char>) -> Option<Vec<String>> {
    if delimiter == Some(' ') {
        return Some(line.split_whitespace().map(|cell| cell.trim_matches('"').to_owned()).collect());
    }
    let (mut cells, mut cell, mut is_quoted) = (Vec::new(), String::new(), false);
    let mut characters = line.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '"' if is_quoted && characters.next_if_eq(&'"').is_some() => cell.push(c),
            '"' if is_quoted || cell.trim().is_empty() => is_quoted = !is_quoted,
            _ if !is_quoted && Some(c) == delimiter => cells.push(std::mem::take(&mut cell).trim().to_owned()),
            _ => cell.push(c),
        }
    }
    cells.push(cell.trim().to_owned());
    (!is_quoted).then_some(cells)
}

/// A heading or a name without case, the marks of an index, a unit in brackets, or the `#` that NumPy puts first.
fn loose(heading: &str) -> String {
    let heading = heading.trim_start_matches(['#', ' ']);
    let name = [" (", " ["].into_iter().fold(heading, |name, opening| name.split(opening).next().unwrap_or(name));
    name.to_lowercase().replace(['_', '[', ']', '(', ')', '{', '}', '\''], "").replace('µ', "μ")
}

/// The columns with exactly this name, or else those that resemble it and none of the `others`.
fn columns_of(name: &str, others: &[&str], headings: &[String]) -> Vec<usize> {
    let matching = |is: &dyn Fn(&str) -> bool| Vec::from_iter((0..headings.len()).filter(|&j| is(&headings[j])));
    let (exact, key) = (matching(&|heading| heading.trim_start_matches(['#', ' ']) == name.trim()), loose(name));
    if !exact.is_empty() || others.iter().any(|other| *other != name && loose(other) == key) {
        return exact;
    }
    matching(&|heading| loose(heading) == key)
}

/// What a line has of a header.
pub enum Finding {
    Header(Header),
    /// The parameters that it does not name.
    Missing(Vec<String>),
}

/// `set` has the parameters that have their values already.
pub fn find(line: &str, parameters: &[String], set: &[&str]) -> Result<Finding, String> {
    let all: Vec<&str> = parameters.iter().map(String::as_str).chain(set.iter().copied()).collect();
    let mut fewest = parameters.to_vec();
    for delimiter in DELIMITERS {
        let line = if delimiter == ' ' { line.trim_start_matches('#') } else { line };
        let Some(names) = cells(line, Some(delimiter)) else { continue };
        let columns: Vec<Vec<usize>> = parameters.iter().map(|name| columns_of(name, &all, &names)).collect();
        let missing: Vec<String> = parameters
            .iter()
            .zip(&columns)
            .filter(|(_, found)| found.is_empty())
            .map(|(name, _)| name.clone())
            .collect();
        // A title may mention the parameters among other words.
        if delimiter == ' ' && names.len() > parameters.len() {
            continue;
        }
        if !missing.is_empty() {
            fewest = if missing.len() < fewest.len() { missing } else { fewest };
            continue;
        }
        if let Some((name, _)) = parameters.iter().zip(&columns).find(|(_, found)| found.len() > 1) {
            return Err(format!("two columns are named `{name}`"));
        }
        if let Some(name) = set.iter().find(|name| !columns_of(name, &all, &names).is_empty()) {
            return Err(format!("`{name}` has a column, and a value from --set too"));
        }
        let delimiter = (names.len() > 1).then_some(delimiter);
        return Ok(Finding::Header(Header { delimiter, names, columns: columns.concat() }));
    }
    Ok(Finding::Missing(fewest))
}
