//! `--values`: one result for each row of a table. Rows are read, solved and written a batch at a time.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use rankdrop::{Document, ErrorKind, Family, Fraction, Options, ProblemBuilder, Value};
use serde_json::json;

use crate::arguments::Common;
use crate::input::{self, in_file, name_of};
use crate::progress::rows_bar;
use crate::run::Run;
use crate::sink::Sink;
use crate::table::{Row, Table};
use crate::task::Task;
use crate::{Failure, output};

/// Batches double from the first size up to the second, for as long as they are quick and their output is short.
const ROWS_PER_CORE: [usize; 2] = [4, 64];
/// With a checkpoint they have this size on any machine, so that the next run meets the same units.
const ROWS_WITH_CHECKPOINT: usize = 512;
const QUICK: Duration = Duration::from_secs(1);
const SHORT_BYTES_PER_CORE: usize = 256 << 10;

pub fn unprepared(file: &Path, parts: &ProblemBuilder) -> Result<Family, Failure> {
    let family = in_file(file, Family::unprepared(parts))?;
    if family.parameters().is_empty() {
        return Err(Failure::bad_input(format!("{}: no `parameters` are left for --values", name_of(file))));
    }
    Ok(family)
}

/// Requires a task that takes rows, and a file of them.
pub fn run(task: &Task, run: &Run) -> Result<(), Failure> {
    let (Run { common, options, .. }, file) = (run, run.inputs[0]);
    let (of_rows, values) = task.of_rows.zip(common.values.as_deref()).expect("the flags have been checked");
    let began = Instant::now();
    let in_time_left = || match common.time_limit {
        Some(limit) => options.clone().time_limit(limit.saturating_sub(began.elapsed())),
        None => options.clone(),
    };
    let (parts, family) = match input::document(file, common, options)? {
        Document::Problem(parts) => unprepared(file, &parts).map(|family| (Some(parts), family))?,
        Document::Family(family) => (None, family),
        other => return Err(input::is_not(file, &other, "a problem file or a family")),
    };
    let set: Vec<(&str, Value)> = common.settings()?.into_iter().map(|(name, value)| (name, value.into())).collect();
    let set_names: Vec<&str> = set.iter().map(|(name, _)| *name).collect();
    let in_values = |cause| Failure::bad_input(format!("{}: {cause}", name_of(values)));
    let mut table = Table::open(values, family.parameters(), &set_names).map_err(in_values)?;
    let family = run.watch(|| match parts.filter(|_| task.sweeps) {
        Some(parts) => Family::new(&parts, options),
        None => Ok(family),
    })?;

    let set = set.into_iter().map(|(name, value)| Ok((name, value.to_fraction()?))).collect::<Result<_, Failure>>()?;
    let mut writer = Writer { family: &family, set, common, rows: 0, failed: 0, first_failure: None, is_over: false };
    let (bar, cores) =
        (rows_bar(table.bytes, common.quiet), std::thread::available_parallelism().map_or(1, usize::from));
    let (mut sink, mut is_read) = (Sink::open(common.output.as_deref())?, true);
    let [mut size, most] =
        if common.checkpoint.is_some() { [ROWS_WITH_CHECKPOINT; 2] } else { ROWS_PER_CORE.map(|rows| rows * cores) };
    while is_read && !writer.is_over {
        let (started, mut text) = (Instant::now(), String::new());
        let batch = table.by_ref().take(size).collect::<Result<Vec<Row>, _>>().map_err(in_values)?;
        let Some(last) = batch.last() else { break };
        let mut results = of_rows(&family.rows(batch.iter().flat_map(|row| &row.values)), &in_time_left()).into_iter();
        for row in &batch {
            let result = match &row.values {
                Ok(_) => results.next().expect("each row with values has a result").map_err(Failure::from),
                Err(cause) => Err(Failure::bad_input(cause)),
            };
            writer.add(&mut text, row, result);
        }
        let outcome = bar.suspend(|| sink.write_all(text.as_bytes()).and_then(|()| sink.flush()));
        is_read = sink.written(outcome)?;
        bar.set_position(last.end);
        bar.set_message(format!("{} rows", writer.rows));
        if started.elapsed() < QUICK && text.len() < SHORT_BYTES_PER_CORE * cores {
            size = (2 * size).min(most);
        }
    }
    if writer.is_over && sink.is_file() && !run.keeps_partial {
        let unwritten = |failure: Failure| Failure { message: failure.message + "; no file was written", ..failure };
        return writer.finish(&name_of(values)).map_err(unwritten);
    }
    writer.is_over |= !is_read;
    sink.finish().and(writer.finish(&name_of(values)))
}

struct Writer<'a> {
    family: &'a Family,
    set: Vec<(&'a str, Fraction)>,
    common: &'a Common,
    rows: usize,
    failed: usize,
    first_failure: Option<Failure>,
    /// Whether time has run out, the work was interrupted, or nobody reads on.
    is_over: bool,
}

impl Writer<'_> {
    /// The rows after the first that was stopped are left out.
    fn add(&mut self, text: &mut String, row: &Row, result: Result<Document, Failure>) {
        if self.is_over {
            return;
        }
        let own = self.family.parameters().iter().map(String::as_str).zip(row.values.iter().flatten());
        let named = own.chain(self.set.iter().map(|(name, value)| (*name, value)));
        let stopped = result.as_ref().ok().and_then(output::stopped).map(Failure::partial);
        // A result that is finished is written, however late it is.
        let output = result.and_then(|result| Ok(output::text(&result, self.common.json, &Options::new())?));
        let output = output.map_err(|failure| self.in_row(row, failure));
        *text += &if self.common.json {
            let members = named.map(|(name, value)| format!(r#"{}:"{value}""#, json!(name))).collect::<Vec<_>>();
            let object = match &output {
                Ok(object) => object,
                Err(failure) => &json!({"error": failure.message}).to_string(),
            };
            format!("{},\"parameters\":{{{}}}}}\n", object.strip_suffix('}').unwrap_or(object), members.join(","))
        } else {
            let values: String = named.map(|(name, value)| format!(", {name} = {value}")).collect();
            let summary = output.as_ref().unwrap_or_else(|failure| &failure.message);
            format!("{}Row {}{values}:\n{summary}\n", if self.rows == 0 { "" } else { "\n" }, row.number)
        };
        self.rows += 1;
        if let Some(failure) = output.err().or(stopped.map(|failure| self.in_row(row, failure))) {
            self.is_over = matches!(failure.kind, ErrorKind::TimeLimit | ErrorKind::Cancelled);
            self.failed += 1;
            self.first_failure.get_or_insert(failure);
        }
    }

    fn in_row(&self, row: &Row, failure: Failure) -> Failure {
        let cause = match (failure.kind, self.common.time_limit) {
            (ErrorKind::TimeLimit, Some(limit)) => {
                format!("the time limit of {} s has passed", limit.as_secs_f64())
            }
            _ => failure.message,
        };
        Failure { message: format!("row {}: {cause}", row.number), ..failure }
    }

    fn finish(self, name: &str) -> Result<(), Failure> {
        let Some(first) = self.first_failure else { return Ok(()) };
        let rest = if self.is_over { ", and any later ones were not solved" } else { "" };
        let message = format!("{name}, {}\n{} of {} rows failed{rest}", first.message, self.failed, self.rows);
        Err(Failure { message, ..first })
    }
}
