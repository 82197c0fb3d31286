//! Any of rankdrop's files, recognised by its contents. `docs/files.md` describes them.

use std::fmt;

use super::family::Family;
use super::{Optimum, Orbits, RealOrbits, Samples};
use crate::problem::ProblemBuilder;
use crate::problem::encoding::decode;
use crate::problem::json::{Members, explain};
use crate::solution::Solution;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::points::RealPoints;
use crate::solution::rational_points::RationalPoints;
use crate::solution::reading::Object;
use crate::support::caps::require_room;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::floating_point;
use crate::support::options::Options;

/// What a byte of a list of points may take once it is read.
const READ_BYTES: f64 = 16.0;

/// What a file can hold: a problem, or the result of a task. `Display` gives a result's summary, and a problem's file.
///
/// ```
/// use rankdrop::{Document, Options, Problem};
///
/// let options = Options::new();
/// let problem = Problem::from_json(r#"{"equations": ["x^2 = 2", "y = 3*x"]}"#)?;
/// let file = rankdrop::solve(&problem, &options)?.to_json(&options)?;
/// let Document::Solution(saved) = Document::from_file_contents(file, &options)? else { panic!() };
/// assert_eq!(saved.real_points(None, &options)?.points().len(), 2);
/// # Ok::<(), rankdrop::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is described by its type")]
pub enum Document {
    Problem(ProblemBuilder),
    Solution(Solution),
    Real(RealPoints),
    Complex(ComplexPoints),
    Rational(RationalPoints),
    Optimum(Optimum),
    Samples(Samples),
    Orbits(Orbits),
    RealOrbits(RealOrbits),
    Family(Family),
}

/// A result has one of these keys, and no problem has.
const OF_RESULTS: [&str; 9] =
    ["format", "eliminant", "real", "complex", "rational", "types", "family", "error", "completeness"];
const OF_PROBLEMS: [&str; 4] = ["equations", "matrix", "objective", "inequalities"];

fn refusal(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, cause)
}

impl Document {
    /// Reads a problem file, which may be in msolve's format, or any result file. A result is checked as far as it can be
    /// without its problem, so most damage shows. Of the options, only threads, limits and the monitor matter.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] names the place and the cause. Also a limit or a cancellation.
    pub fn from_file_contents(contents: impl AsRef<[u8]>, options: &Options) -> Result<Self> {
        floating_point::in_default(|| Self::read(contents.as_ref(), options))
    }

    fn read(contents: &[u8], options: &Options) -> Result<Self> {
        require_room(2.0 * contents.len() as f64, "reading the file")?;
        let text = decode(contents)?;
        let has = |members: &Members, keys: &[&str]| members.keys().any(|key| keys.contains(&key));
        let file = match serde_json::from_str(&text) {
            Ok(members) if has(&members, &OF_RESULTS) && !has(&members, &OF_PROBLEMS) => Object::new(members)?,
            Err(error) if text.contains("\"format\"") => {
                return Err(refusal(format!("not a whole result: {}", explain(&text, &error))));
            }
            _ => return ProblemBuilder::from_file_contents(contents).map(Self::Problem),
        };
        if let Some(message) = file.optional("error", |node| node.text())? {
            return Err(refusal(format!("it holds no result, but a failure: {}", crate::problem::shortened(&message))));
        }
        file.check_format()?;
        if file.has("family") {
            return Family::from_json(contents, options).map(Self::Family);
        }
        if file.has("eliminant") {
            let solution = Solution::from_json(contents)?;
            return Context::run(options, |context| solution.check_consistency(context))
                .map(|()| Self::Solution(solution));
        }
        if file.has("types") && !file.has("real") && !file.has("precision") {
            return Context::run(options, |context| Orbits::read(context, &file)).map(Self::Orbits);
        }
        require_room(READ_BYTES * contents.len() as f64, "reading the result")?;
        Ok(match () {
            () if file.has("types") => Self::RealOrbits(RealOrbits::read(&file)?),
            () if file.has("status") || file.has("all") => Self::Optimum(Optimum::read(&file)?),
            () if file.has("complete") => Self::Samples(Samples::read(&file)?),
            () if file.has("real") => Self::Real(RealPoints::read(&file)?),
            () if file.has("complex") => Self::Complex(ComplexPoints::read(&file)?),
            () if file.has("rational") => Self::Rational(RationalPoints::read(&file)?),
            () => {
                return Err(refusal(
                    "it is neither a problem nor a result with points: it has none of the keys `equations`, `matrix`, \
                     `objective`, `inequalities`, `eliminant`, `real`, `complex`, `rational`, `types` and `family`",
                ));
            }
        })
    }

    /// One of `problem`, `solution`, `real`, `complex`, `rational`, `optimum`, `samples`, `orbits`, `real_orbits` and
    /// `family`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Problem(_) => "problem",
            Self::Solution(_) => "solution",
            Self::Real(_) => "real",
            Self::Complex(_) => "complex",
            Self::Rational(_) => "rational",
            Self::Optimum(_) => "optimum",
            Self::Samples(_) => "samples",
            Self::Orbits(_) => "orbits",
            Self::RealOrbits(_) => "real_orbits",
            Self::Family(_) => "family",
        }
    }

    /// The text of its file. Of the options, only threads, the time limit and the monitor matter.
    ///
    /// # Errors
    /// The time limit, a cancellation, or a problem that is not valid.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        Ok(match self {
            Self::Problem(own) => own.to_json()?,
            Self::Solution(own) => own.to_json(options)?,
            Self::Real(own) => own.to_json(),
            Self::Complex(own) => own.to_json(),
            Self::Rational(own) => own.to_json(),
            Self::Optimum(own) => own.to_json(),
            Self::Samples(own) => own.to_json(),
            Self::Orbits(own) => own.to_json(options)?,
            Self::RealOrbits(own) => own.to_json(),
            Self::Family(own) => own.to_json(),
        })
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Problem(own) => f.write_str(&own.to_json().unwrap_or_else(|error| format!("Not valid: {error}"))),
            Self::Solution(own) => own.fmt(f),
            Self::Real(own) => own.fmt(f),
            Self::Complex(own) => own.fmt(f),
            Self::Rational(own) => own.fmt(f),
            Self::Optimum(own) => own.fmt(f),
            Self::Samples(own) => own.fmt(f),
            Self::Orbits(own) => own.fmt(f),
            Self::RealOrbits(own) => own.fmt(f),
            Self::Family(own) => own.fmt(f),
        }
    }
}
