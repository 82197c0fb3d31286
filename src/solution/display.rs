//! A result as a person reads it.

use std::fmt::{self, Write};

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::{Report, Solution};
use crate::problem::plain;
use crate::problem::printing::push_sign;
use crate::support::error::ErrorKind;
use crate::support::floating_point;
use crate::support::options::{Completeness, Form};

/// Polynomials are shown if they take at most about this many characters.
const SCREEN: u64 = 2400;

/// A person is shown at most this many points.
pub const SHOWN: usize = 50;

pub const UNDECIDED: &str = "An entry with < bounds the size of a number that may or may not be zero.";

pub fn field_name(characteristic: u64) -> String {
    if characteristic == 0 { "Q".into() } else { format!("F_{characteristic}") }
}

/// After an empty line, in columns that are flush right. Requires a row.
pub fn write_rows(f: &mut fmt::Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    let widths: Vec<usize> =
        (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].chars().count() + 2).max().unwrap_or(0)).collect();
    // A width in the format itself could not pass 65535.
    let padded = |(cell, width): (&String, &usize)| " ".repeat(width - cell.chars().count()) + cell;
    writeln!(f)?;
    rows.iter()
        .try_for_each(|row| write!(f, "\n{}", row.iter().zip(&widths).map(padded).collect::<String>().trim_end()))
}

/// The first rows of a table of `total` points.
pub fn write_table(
    f: &mut fmt::Formatter<'_>,
    heading: Vec<String>,
    rows: Vec<Vec<String>>,
    total: usize,
) -> fmt::Result {
    let rows = [vec![heading], rows].concat();
    write_rows(f, &rows)?;
    match total + 1 - rows.len() {
        0 => Ok(()),
        more => write!(f, "\n  and {more} more. The JSON result has them all."),
    }
}

/// "1 point", "2 points".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first of `names`, with as few underscores after it as will do, that cannot be taken for one of the `variables`,
/// even with a prime.
pub fn unused_name(names: &[&str], variables: &[String]) -> String {
    let is_used = |name: &String| variables.iter().any(|variable| plain(variable).trim_end_matches('\'') == name);
    let mut candidates =
        (0..=variables.len()).flat_map(|k| names.iter().map(move |name| name.to_string() + &"_".repeat(k)));
    candidates.find(|name| !is_used(name)).unwrap_or_default()
}

/// The sum of coefficient · name, where an empty name stands for 1.
fn sum(terms: impl Iterator<Item = (Integer, String)>) -> String {
    let mut text = String::new();
    for (c, name) in terms.filter(|(c, _)| *c != 0) {
        push_sign(&mut text, c < 0);
        // Writing to a string cannot fail.
        let _ = match c.unsigned_abs_ref() {
            size if name.is_empty() => write!(text, "{size}"),
            size if *size == 1 => write!(text, "{name}"),
            size => write!(text, "{size}*{name}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

pub fn polynomial(f: &[Integer], root: &str) -> String {
    let power = |k: usize| match k {
        0 => String::new(),
        1 => root.to_owned(),
        _ => format!("{root}^{k}"),
    };
    sum(f.iter().enumerate().rev().map(|(k, c)| (c.clone(), power(k))))
}

impl Report {
    /// Whether no isolated point is missing.
    pub(crate) fn is_complete(&self) -> bool {
        self.completeness != Completeness::Unknown
    }

    /// Whether the points are proved to be the whole solution set.
    pub(super) fn is_whole(&self) -> bool {
        self.finite == Some(true) && self.is_complete()
    }

    fn write_ledger(&self, f: &mut fmt::Formatter<'_>, cause: ErrorKind) -> fmt::Result {
        let cause = if cause == ErrorKind::TimeLimit { "at the time limit" } else { "on request" };
        writeln!(
            f,
            "Partial: the run was stopped {cause}. Points may be missing, and there may be curves of solutions."
        )?;
        write!(f, "Certified so far: {}, complex ones included. ", counted(self.certified, "isolated point"))?;
        match self.bound {
            u64::MAX => write!(f, "No upper bound is known yet.")?,
            bound => write!(f, "The upper bound is {bound}.")?,
        }
        write!(f, " Seed {}.", self.seed)
    }

    /// What the points are of the solution set. Only the whole of it is called complete.
    fn write_extent(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = match self.completeness {
            Completeness::Bound => format!("the multiplicities add up to the root bound, {}", self.bound),
            Completeness::Symbolic => "they were counted exactly".into(),
            Completeness::Unknown => format!("fewer were certified than the root bound, {}", self.bound),
        };
        if self.is_whole() {
            return writeln!(f, "Complete: the solutions are finitely many, and {count}.");
        }
        f.write_str(match self.finite {
            Some(true) => "The solutions are finitely many.\n",
            Some(false) => "Not finite: there are curves or surfaces of solutions. Only the isolated points are listed.\n",
            None => "Perhaps not finite: there may be curves or surfaces of solutions. Only the isolated points are listed.\n",
        })?;
        match self.completeness {
            Completeness::Unknown => writeln!(f, "Isolated points may be missing: {count}."),
            _ => writeln!(f, "No isolated point is missing: {count}."),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, method, seed, followed, diverged, .. } = *self;
        if let Some(cause) = self.stopped {
            return self.write_ledger(f, cause);
        }
        self.write_extent(f)?;
        if followed == 0 && self.bound > 0 {
            return write!(f, "Found by a Gröbner basis, seed {seed}.");
        }
        write!(f, "Followed {} from the {start} start by the {method} method", counted(followed, "path"))?;
        // Only then is it known where the other paths went.
        if self.is_whole() && diverged > 0 {
            write!(f, ", and {diverged} diverged")?;
        }
        write!(f, ", seed {seed}.")
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} over {}", counted(self.len(), "isolated point"), field_name(self.characteristic))?;
        if self.multiplicities.iter().any(|part| part.multiplicity > 1) {
            let parts = self
                .multiplicities
                .iter()
                .map(|part| format!("{} of multiplicity {}", part.factor.len() - 1, part.multiplicity));
            write!(f, ": {}", parts.collect::<Vec<_>>().join(", "))?;
        }
        write!(f, ".\n{}", self.report)?;
        if f.alternate() && !self.is_empty() {
            floating_point::in_default(|| self.write_polynomials(f))
        } else {
            Ok(())
        }
    }
}

impl Solution {
    fn write_polynomials(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [root, w] = [["T", "U", "Z"], ["w", "h", "q"]].map(|names| unused_name(&names, &self.variables));
        let form = sum(self.linear_form.iter().map(|&c| c.into()).zip(self.variables.iter().cloned()));
        writeln!(f, "\n\nOne point for each root {root} of {w}, where {root} = {form}:")?;
        let numerators = self.coordinates.iter().flat_map(|x| x.numerator.iter().chain([&x.scale]));
        let digits = self
            .eliminant
            .iter()
            .chain(numerators)
            .filter(|c| **c != 0)
            .map(|c| c.significant_bits() * 30103 / 100_000 + 1);
        if digits.clone().map(|digits| digits + 8).sum::<u64>() > SCREEN {
            let longest = digits.max().unwrap_or(1);
            return write!(
                f,
                "  {w} has degree {}, and coefficients have up to about {longest} digits. The JSON result has them all.",
                self.len()
            );
        }
        write!(f, "  {w} = {}", polynomial(&self.eliminant, &root))?;
        for (name, x) in self.variables.iter().zip(&self.coordinates) {
            let numerator = polynomial(&x.numerator, &root);
            match (self.form, x.scale == 1) {
                (Form::Polynomial, true) => write!(f, "\n  {name} = {numerator}"),
                (Form::Polynomial, false) => write!(f, "\n  {name} = ({numerator}) / {}", x.scale),
                (Form::Rational, true) => write!(f, "\n  {name} = ({numerator}) / {w}'"),
                (Form::Rational, false) => write!(f, "\n  {name} = ({numerator}) / ({} {w}')", x.scale),
            }?;
        }
        for part in self.multiplicities.iter().filter(|part| part.multiplicity > 1) {
            write!(f, "\n  multiplicity {} at the roots of {}", part.multiplicity, polynomial(&part.factor, &root))?;
        }
        Ok(())
    }
}
