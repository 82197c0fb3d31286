//! Reads the parts of a result file. Each error names its place, and keys that are not asked for are ignored.

use std::str::FromStr;

use malachite_q::Rational;
use serde_json::value::RawValue;

use super::Report;
use crate::arith::integer::bigint::{Fraction, from_decimal};
use crate::problem::builder::check_characteristic;
use crate::problem::check_variables;
use crate::problem::json::{Members, mismatch};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::Completeness;

/// Of every result file.
pub const FORMAT: u64 = 1;

#[derive(Clone, Copy)]
pub struct Node<'a>(&'a RawValue);

pub struct Object<'a>(Members<'a>);

pub fn require(condition: bool, place: &str, cause: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::new(ErrorKind::Syntax, cause).at(place)) }
}

pub fn check_format(format: u64) -> Result<()> {
    require(format == FORMAT, "format", &format!("this release of rankdrop reads format {FORMAT}, not {format}"))
}

impl<'a> Node<'a> {
    pub fn raw(self) -> &'a str {
        self.0.get()
    }

    pub fn is_not(self, expected: &str) -> Error {
        mismatch(expected, self.0)
    }

    pub fn object(self) -> Result<Object<'a>> {
        Object::new(serde_json::from_str(self.raw()).map_err(|_| self.is_not("an object"))?)
    }

    pub fn items(self) -> Result<Vec<Self>> {
        let items: Vec<&RawValue> = serde_json::from_str(self.raw()).map_err(|_| self.is_not("a list"))?;
        Ok(items.into_iter().map(Node).collect())
    }

    /// An error names the `item` and its number.
    pub fn list<T>(self, item: &str, read: &dyn Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        let mut list = Vec::new();
        for node in self.items()? {
            list.push(read(node).map_err(|error| error.at(format_args!("{item} {}", list.len() + 1)))?);
        }
        Ok(list)
    }

    pub fn pair(self, expected: &str) -> Result<[Self; 2]> {
        self.items().ok().and_then(|items| items.try_into().ok()).ok_or_else(|| self.is_not(expected))
    }

    pub fn text(self) -> Result<String> {
        serde_json::from_str(self.raw()).map_err(|_| self.is_not("text in quotes"))
    }

    pub fn choice<T: FromStr<Err = Error>>(self) -> Result<T> {
        let text = crate::problem::shortened(&self.text()?);
        text.parse().map_err(|error: Error| Error::new(ErrorKind::Syntax, error.to_string()))
    }

    pub fn truth(self) -> Result<bool> {
        self.raw().parse().map_err(|_| self.is_not("true or false"))
    }

    pub fn count(self) -> Result<u64> {
        self.raw().parse().map_err(|_| self.is_not("a whole number"))
    }

    pub fn positive(self) -> Result<u64> {
        self.count().ok().filter(|&count| count > 0).ok_or_else(|| self.is_not("a positive integer"))
    }

    /// A decimal is refused, since a program that wrote one has rounded.
    pub fn fraction(self) -> Result<Fraction> {
        let text = self.text().unwrap_or_default();
        let (numerator, denominator) = text.split_once('/').unwrap_or((&text, "1"));
        match (from_decimal(numerator), from_decimal(denominator)) {
            (Some(numerator), Some(denominator)) if denominator > 0 => {
                Ok(Fraction(Rational::from_integers(numerator, denominator)))
            }
            _ => Err(self.is_not("an integer or a fraction in quotes")),
        }
    }

    /// A low and a high end, at most 2^-`precision` apart.
    pub fn interval(self, precision: u32) -> Result<[Fraction; 2]> {
        let [low, high] = self.pair("a low and a high end")?;
        let (low, high) = (low.fraction()?, high.fraction()?);
        match low <= high && (&high.0 - &low.0) << precision <= 1 {
            true => Ok([low, high]),
            false => Err(self.is_not(&format!("a low and a high end at most 2^-{precision} apart"))),
        }
    }

    /// What stopped a run.
    pub fn stop(self) -> Result<ErrorKind> {
        match self.text()?.as_str() {
            "time_limit" => Ok(ErrorKind::TimeLimit),
            "cancelled" => Ok(ErrorKind::Cancelled),
            _ => Err(self.is_not("time_limit or cancelled")),
        }
    }
}

impl<'a> Object<'a> {
    pub fn new(members: Members<'a>) -> Result<Self> {
        members.check_repeats().map(|()| Self(members))
    }

    /// Even if its value is `null`.
    pub fn has(&self, key: &str) -> bool {
        self.0.keys().any(|own| own == key)
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.0.get(key).map(|value| read(Node(value)).map_err(|error| error.at(key))).transpose()
    }

    pub fn get<T>(&self, key: &str, read: impl FnOnce(Node<'a>) -> Result<T>) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| Error::new(ErrorKind::Syntax, format!("the key `{key}` is missing")))
    }

    /// The objects in a list.
    pub fn each<T>(&self, key: &str, item: &str, read: &dyn Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        self.get(key, |list| list.list(item, &|node| read(node.object()?)))
    }

    /// A list with one entry for each of so many variables.
    pub fn per_variable<T>(&self, key: &str, count: usize, read: &dyn Fn(Node<'a>) -> Result<T>) -> Result<Vec<T>> {
        let entries = self.get(key, |list| list.list("coordinate", read))?;
        require(entries.len() == count, key, "there must be one entry per variable").map(|()| entries)
    }

    pub fn check_format(&self) -> Result<()> {
        check_format(self.get("format", Node::count)?)
    }

    pub fn variables(&self) -> Result<Vec<String>> {
        let variables = self.get("variables", |list| list.list("variable", &Node::text))?;
        check_variables(&variables).map(|()| variables)
    }

    pub fn characteristic(&self) -> Result<u64> {
        let characteristic = self.get("characteristic", Node::count)?;
        check_characteristic(characteristic).map(|()| characteristic)
    }

    pub fn precision(&self) -> Result<u32> {
        let within = |bits: u64| bits <= limits::PRECISION.most;
        let read =
            |node: Node| node.count().ok().filter(|&bits| within(bits)).ok_or_else(|| node.is_not("a number of bits"));
        self.get("precision", read).map(|bits| bits as u32)
    }

    /// For a file that lists points with these multiplicities, which are `all` the isolated ones or a selection.
    pub fn report(&self, multiplicities: &[u64], all: bool) -> Result<Report> {
        let (paths, listed) = (self.get("paths", Node::object)?, multiplicities.len() as u64);
        let paths = |key| paths.get(key, Node::count).map_err(|error| error.at("paths"));
        let certified = self.optional("certified", Node::count)?;
        let report = Report {
            completeness: self.get("completeness", Node::choice)?,
            finite: self.optional("finite", Node::truth)?,
            stopped: self.optional("stopped", Node::stop)?,
            certified: certified.unwrap_or(listed),
            is_counted: all || certified.is_some(),
            bound: self.get("bound", Node::count)?,
            start: self.get("start", Node::choice)?,
            method: self.get("method", Node::choice)?,
            seed: self.get("seed", Node::count)?,
            followed: paths("followed")?,
            diverged: paths("diverged")?,
            not_isolated: paths("not_isolated")?,
        };
        let fits = report.certified == listed || (report.certified > listed && !all);
        require(fits, "certified", &format!("it does not fit the {listed} points that are listed"))?;
        let is_honest = report.stopped.is_none() || !report.is_complete();
        require(is_honest, "completeness", "it must be `unknown` in a result that was stopped")?;
        report.check_total(multiplicities.iter().copied().map(u128::from).sum(), all).map(|()| report)
    }
}

impl Report {
    /// Compares the bound with the sum of the multiplicities of `all` points, or of some.
    pub(crate) fn check_total(&self, total: u128, all: bool) -> Result<()> {
        let is_short = all && self.completeness == Completeness::Bound && total < u128::from(self.bound);
        let cause = format!("it is {}, and the multiplicities add up to {total}", self.bound);
        require(total <= u128::from(self.bound) && !is_short, "bound", &cause)
    }
}
