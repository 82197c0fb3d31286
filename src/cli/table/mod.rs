//! A table of values, as spreadsheets and scripts save it. It is read a row at a time.
//!
//! The header is the first line that names all parameters, and it shows the delimiter. The first rows show the decimal mark.

mod header;
mod lines;
mod numbers;

use std::collections::{BTreeSet, VecDeque};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rankdrop::{Fraction, Value};

use self::header::{Finding, Header, cells};
use self::lines::{LONGEST_LINE, Lines};

/// The header is among so many first lines, and the decimal mark is looked for in so many first rows.
const FIRST_LINES: usize = 200;

pub struct Table {
    /// The file's size, if it has one.
    pub bytes: Option<u64>,
    lines: Lines,
    /// The rows so far, blank ones included.
    count: usize,
    parameters: Vec<String>,
    header: Header,
    decimal_mark: Option<char>,
    ahead: VecDeque<Row<Vec<String>>>,
}

pub struct Row<T = Vec<Fraction>> {
    /// From 1, as a spreadsheet counts.
    pub number: usize,
    /// The bytes up to its end.
    pub end: u64,
    /// One for each parameter, or what is wrong with them.
    pub values: Result<T, String>,
}

impl Table {
    /// Reads standard input for `-`. `set` has the parameters that must have no column.
    pub fn open(path: &Path, parameters: &[String], set: &[&str]) -> Result<Self, String> {
        let (input, bytes): (Box<dyn Read>, _) = if path.as_os_str() == "-" {
            (Box::new(io::stdin()), None)
        } else {
            let file = File::open(path).map_err(|error| format!("cannot read it: {error}"))?;
            let bytes = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
            (Box::new(file), bytes)
        };
        let mut lines = Lines::new(input)?;
        let (count, header) = find_header(&mut lines, parameters, set)?;
        let parameters = parameters.to_vec();
        let mut table = Self { bytes, lines, count, parameters, header, decimal_mark: None, ahead: VecDeque::new() };
        while table.ahead.len() < FIRST_LINES
            && let Some(row) = table.next_cells()?
        {
            table.ahead.push_back(row);
        }
        let cells = table.ahead.iter().flat_map(|row| row.values.iter().flatten());
        let marks: BTreeSet<char> = cells.filter_map(|cell| numbers::evident_mark(cell)).collect();
        table.decimal_mark = match Vec::from_iter(marks)[..] {
            [] if table.header.delimiter == Some(';') => Some(','),
            [] => Some('.'),
            [only] => Some(only),
            _ => None,
        };
        Ok(table)
    }

    /// The parameters' cells in the next row that is not blank, a comment, or a header again.
    fn next_cells(&mut self) -> Result<Option<Row<Vec<String>>>, String> {
        while let Some(mut line) = self.lines.next_line()? {
            self.count += 1;
            let (Header { delimiter, names, columns }, mut all) = (&self.header, cells(&line, self.header.delimiter));
            while all.is_none() {
                let more = self.lines.next_line()?.filter(|_| line.len() < LONGEST_LINE);
                let more = more.ok_or_else(|| format!("row {}: a quote is not closed", self.count))?;
                line.extend(["\n", &more]);
                all = more.contains('"').then(|| cells(&line, *delimiter)).flatten();
            }
            let all = all.unwrap_or_default();
            let filled = all.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            let is_fence = line.starts_with("```");
            if filled == 0
                || is_fence
                || all == *names
                || (line.starts_with("# ") && (filled == 1 || all.len() != names.len()))
            {
                continue;
            }
            // Tables that were joined may have their columns in other orders.
            let is_word = |&j: &usize| all.get(j).is_none_or(|cell| cell.starts_with(char::is_alphabetic));
            if columns.iter().any(is_word)
                && let Ok(Finding::Header(header)) = header::find(&line, &self.parameters, &[])
                && header.delimiter == *delimiter
            {
                self.header = header;
                continue;
            }
            let values = match filled > names.len() {
                true if *delimiter == Some(',') => Err(format!(
                    "it has {filled} cells, and the header {}; a decimal comma needs quotes, or semicolons between cells",
                    names.len()
                )),
                true => Err(format!("it has {filled} cells, and the header {}", names.len())),
                false if is_total(&all[0]) => Err("it holds totals, and no instance; remove it, or rename it".into()),
                false => Ok(columns.iter().map(|&j| all.get(j).cloned().unwrap_or_default()).collect()),
            };
            return Ok(Some(Row { number: self.count, end: self.lines.position, values }));
        }
        Ok(None)
    }

    fn value(&self, cell: &str, column: usize) -> Result<Fraction, String> {
        let exact = |text: &str| Value::from(text).to_fraction().map_err(|error| error.to_string());
        // A message quotes the cell as it was written.
        let value = numbers::plain(cell, self.decimal_mark).and_then(|text| exact(&text).or_else(|_| exact(cell)));
        value.map_err(|cause| format!("the value of `{}`: {cause}", self.header.names[column]))
    }
}

/// An error is one of the whole file, and ends it.
impl Iterator for Table {
    type Item = Result<Row, String>;

    fn next(&mut self) -> Option<Self::Item> {
        let row = self.ahead.pop_front().map(Ok).or_else(|| self.next_cells().transpose())?;
        let read =
            |cells: Vec<String>| cells.iter().zip(&self.header.columns).map(|(c, &j)| self.value(c, j)).collect();
        Some(row.map(|Row { number, end, values }| Row { number, end, values: values.and_then(read) }))
    }
}

/// Whether a row's first cell is the label that a spreadsheet puts before the sums of its columns.
fn is_total(label: &str) -> bool {
    ["total", "totals", "grand total", "subtotal", "sum"].contains(&label.trim_end_matches(':').to_lowercase().as_str())
}

/// With its row's number.
fn find_header(lines: &mut Lines, parameters: &[String], set: &[&str]) -> Result<(usize, Header), String> {
    let mut nearest = (0, parameters.to_vec());
    for number in 1..=FIRST_LINES {
        let Some(line) = lines.next_line()? else { break };
        match header::find(&line, parameters, set).map_err(|cause| format!("row {number}: {cause}"))? {
            Finding::Header(header) => return Ok((number, header)),
            Finding::Missing(names) if names.len() < nearest.1.len() => nearest = (number, names),
            Finding::Missing(_) => {}
        }
    }
    Err(match nearest {
        (0, names) => format!("no header row names the parameters; the first row should be `{}`", names.join(",")),
        (number, names) => format!("row {number}: the header has no column for `{}`", names.join("`, `")),
    })
}
