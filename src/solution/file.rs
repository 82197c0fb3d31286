//! The result file, described in `docs/files.md`. Readers ignore keys that they do not know.

use std::io;
use std::str::FromStr;

use malachite_base::num::conversion::traits::FromStringBase;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use serde::Deserialize;
use serde_json::json;

use super::exact::{IntegerPoly, trimmed};
use super::reading::{FORMAT, check_format, require};
use super::text::{Emit, Text};
use super::{Coordinate, Multiplicity, Report, Solution};
use crate::arith::integer::bigint::from_decimal;
use crate::arith::integer::decimal::Decimals;
use crate::problem::builder::check_characteristic;
use crate::problem::encoding::decode;
use crate::problem::json::explain;
use crate::support::caps::require_room;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, OutOfMemory, Result};
use crate::support::floating_point;
use crate::support::options::Options;

#[derive(Deserialize)]
struct Header {
    format: u64,
}

#[derive(Deserialize)]
struct ResultFile {
    variables: Vec<String>,
    characteristic: u64,
    points: usize,
    form: String,
    linear_form: Vec<String>,
    eliminant: Vec<String>,
    coordinates: Vec<CoordinateEntry>,
    multiplicities: Vec<MultiplicityEntry>,
    completeness: String,
    finite: Option<bool>,
    bound: u64,
    start: String,
    method: String,
    seed: u64,
    paths: PathsEntry,
}

#[derive(Deserialize)]
struct CoordinateEntry {
    numerator: Vec<String>,
    scale: String,
}

#[derive(Deserialize)]
struct MultiplicityEntry {
    multiplicity: u64,
    factor: Vec<String>,
}

#[derive(Deserialize)]
struct PathsEntry {
    followed: u64,
    diverged: u64,
    not_isolated: u64,
}

fn invalid(key: &str, cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, cause).at(key)
}

fn integer(key: &str, text: &str) -> Result<Integer> {
    let hexadecimal = || {
        let digits = text.strip_prefix('-').unwrap_or(text).strip_prefix("0x")?;
        let size =
            Natural::from_string_base(16, digits).filter(|_| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        Some(Integer::from_sign_and_abs(!text.starts_with('-'), size))
    };
    from_decimal(text).or_else(hexadecimal).ok_or_else(|| invalid(key, "numbers must be decimal integers in quotes"))
}

fn polynomial(key: &str, texts: &[String]) -> Result<IntegerPoly> {
    texts.iter().map(|text| integer(key, text)).collect::<Result<_>>().map(trimmed)
}

fn choice<T: FromStr<Err = Error>>(key: &str, text: &str) -> Result<T> {
    text.parse().map_err(|error: Error| invalid(key, error.to_string()))
}

/// What stopped a run, as files and the C ABI name it.
pub fn stop_name(kind: ErrorKind) -> &'static str {
    if kind == ErrorKind::TimeLimit { "time_limit" } else { "cancelled" }
}

/// The member that says so, after a comma.
pub fn stop_member(stopped: Option<ErrorKind>) -> String {
    stopped.map_or(String::new(), |kind| format!(r#","stopped":"{}""#, stop_name(kind)))
}

impl Report {
    /// The members that end a list of points, which may be only some of those that were found.
    pub(crate) fn listing_members(&self) -> String {
        let certified = if self.is_counted { format!(r#","certified":{}"#, self.certified) } else { String::new() };
        format!("{}{}{certified}", self.json_members(), stop_member(self.stopped))
    }

    /// The members that end a result file.
    pub(crate) fn json_members(&self) -> String {
        let Self { completeness, finite, bound, start, method, seed, followed, diverged, not_isolated, .. } = self;
        [
            format!(r#""completeness":"{completeness}","finite":{},"#, json!(finite)),
            format!(r#""bound":{bound},"start":"{start}","method":"{method}","seed":{seed},"#),
            format!(r#""paths":{{"followed":{followed},"diverged":{diverged},"not_isolated":{not_isolated}}}"#),
        ]
        .concat()
    }
}

impl Solution {
    /// The result file's text. Of the options, only threads, the time limit and the monitor matter.
    ///
    /// # Errors
    /// The time limit or a cancellation: large results take a while to write in decimal.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        Context::run(options, |context| self.json_text(context))
    }

    /// Writes the same text piece by piece, so that it is never in memory as a whole.
    ///
    /// # Errors
    /// The writer's, or one that wraps an [`Error`] of [`to_json`](Self::to_json). Part of the text may have been written.
    pub fn write_json(&self, mut writer: impl io::Write + Send, options: &Options) -> io::Result<()> {
        let mut written = Ok(());
        let mut emit = |text: &str| {
            written = writer.write_all(text.as_bytes());
            written.as_ref().map_err(|error| Error::new(ErrorKind::Internal, error.to_string())).copied()
        };
        let outcome = Context::run(options, |context| self.emit_json(context, &mut emit));
        written.and(outcome.map_err(io::Error::other))
    }

    pub(super) fn sizes(&self) -> impl Iterator<Item = u64> {
        let numerators = self.coordinates.iter().map(|x| &x.numerator);
        let factors = self.multiplicities.iter().map(|part| &part.factor);
        numerators.chain(factors).chain([&self.eliminant]).flatten().map(SignificantBits::significant_bits)
    }

    pub(crate) fn json_text(&self, context: &Context) -> Result<String> {
        let scales = self.coordinates.iter().map(|x| x.scale.significant_bits());
        let digits: usize = self.sizes().chain(scales).map(|bits| bits as usize * 31 / 100 + 5).sum();
        let names: usize = self.variables.iter().map(|name| name.len() + 64).sum();
        let mut text = String::new();
        text.try_reserve_exact(digits + names + 64 * self.multiplicities.len() + 1000).map_err(|_| OutOfMemory)?;
        let mut emit = |piece: &str| {
            text += piece;
            Ok(())
        };
        self.emit_json(context, &mut emit).map(|()| text)
    }

    fn emit_json(&self, context: &Context, emit: &mut Emit) -> Result<()> {
        let mut text =
            Text { context, decimals: Decimals::new(self.sizes().max().unwrap_or(0)), emit, pending: Vec::new() };
        let Self { variables, characteristic, form, .. } = self;
        let linear_form: Vec<String> = self.linear_form.iter().map(i64::to_string).collect();
        text.push(format!(
            r#"{{"format":{FORMAT},"variables":{},"characteristic":{characteristic},"#,
            json!(variables)
        ));
        text.push(format!(
            r#""points":{},"form":"{form}","linear_form":{},"eliminant":"#,
            self.len(),
            json!(linear_form)
        ));
        // The eliminant is mostly a factor too.
        let mut eliminant = Vec::new();
        text.list(&self.eliminant, Some(&mut eliminant))?;
        let separator = |k: usize| if k == 0 { "" } else { "," };
        text.push(r#","coordinates":["#);
        for (k, x) in self.coordinates.iter().enumerate() {
            text.push(format!(r#"{}{{"numerator":"#, separator(k)));
            text.list(&x.numerator, None)?;
            text.push(format!(r#","scale":"{}"}}"#, x.scale));
        }
        text.push(r#"],"multiplicities":["#);
        for (k, part) in self.multiplicities.iter().enumerate() {
            text.push(format!(r#"{}{{"multiplicity":{},"factor":"#, separator(k), part.multiplicity));
            if part.factor == self.eliminant {
                text.pending.extend_from_slice(&eliminant);
            } else {
                text.list(&part.factor, None)?;
            }
            text.push("}");
        }
        text.push(format!("],{}}}", self.report.json_members()));
        text.flush()
    }

    /// Reads a result file. Only its structure is checked: [`verify`](crate::verify) checks its points.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`], naming the key, if it is not a result file or comes from a later format.
    pub fn from_json(contents: impl AsRef<[u8]>) -> Result<Self> {
        floating_point::in_default(|| Self::read(contents.as_ref()))
    }

    fn read(contents: &[u8]) -> Result<Self> {
        let numbers = contents.iter().filter(|&&byte| byte == b',').count();
        require_room((2 * contents.len() + 128 * numbers) as f64, "reading the result")?;
        let text = decode(contents)?;
        let unreadable =
            |error| Error::new(ErrorKind::Syntax, format!("not a result of `solve`: {}", explain(&text, &error)));
        let Header { format } = serde_json::from_str(&text).map_err(unreadable)?;
        check_format(format)?;
        let file: ResultFile = serde_json::from_str(&text).map_err(unreadable)?;
        check_characteristic(file.characteristic)?;

        let coordinate = |x: &CoordinateEntry| {
            Ok(Coordinate {
                numerator: polynomial("coordinates", &x.numerator)?,
                scale: integer("coordinates", &x.scale)?,
            })
        };
        let part = |part: &MultiplicityEntry| {
            Ok(Multiplicity { multiplicity: part.multiplicity, factor: polynomial("multiplicities", &part.factor)? })
        };
        let form_coefficient =
            |text: &String| text.parse().map_err(|_| invalid("linear_form", "coefficients must be 64-bit integers"));
        let PathsEntry { followed, diverged, not_isolated } = file.paths;
        let solution = Self {
            form: choice("form", &file.form)?,
            linear_form: file.linear_form.iter().map(form_coefficient).collect::<Result<_>>()?,
            eliminant: polynomial("eliminant", &file.eliminant)?,
            coordinates: file.coordinates.iter().map(coordinate).collect::<Result<_>>()?,
            multiplicities: file.multiplicities.iter().map(part).collect::<Result<_>>()?,
            report: Report {
                completeness: choice("completeness", &file.completeness)?,
                finite: file.finite,
                stopped: None,
                certified: file.points as u64,
                is_counted: true,
                bound: file.bound,
                start: choice("start", &file.start)?,
                method: choice("method", &file.method)?,
                seed: file.seed,
                followed,
                diverged,
                not_isolated,
            },
            variables: file.variables,
            characteristic: file.characteristic,
        };
        solution.check_structure(file.points).map(|()| solution)
    }

    fn check_structure(&self, points: usize) -> Result<()> {
        let n = self.variables.len();
        require(n > 0, "variables", "there must be at least one")?;
        require(
            self.eliminant.len().checked_sub(1) == Some(points),
            "eliminant",
            "its degree is not the number of points",
        )?;
        require(self.linear_form.len() == n, "linear_form", "there must be one coefficient per variable")?;
        require(self.coordinates.len() == n, "coordinates", "there must be one per variable")?;
        let fits = |x: &Coordinate| x.numerator.len() <= points && x.scale != 0;
        require(self.coordinates.iter().all(fits), "coordinates", "a numerator is too long, or a scale is zero")?;
        let is_proper = |part: &Multiplicity| part.multiplicity > 0 && part.factor.len() > 1;
        require(
            self.multiplicities.iter().all(is_proper),
            "multiplicities",
            "a multiplicity is zero, or a factor is constant",
        )
    }
}
