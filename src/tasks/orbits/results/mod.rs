//! The orbits of a symmetric problem by type, as `docs/orbits.md` describes them.

mod file;
pub mod real;

use std::fmt;

use num_bigint::BigInt;
use serde_json::json;

use super::partition::Partition;
use super::survey::Surveyed;
use crate::problem::Problem;
use crate::solution::Solution;
use crate::solution::display::{SHOWN, counted, field_name, write_table};
use crate::solution::reading::FORMAT;
use crate::solver::Selection;
use crate::support::context::Context;
use crate::support::error::{OutOfMemory, Result};
use crate::support::options::Options;

/// A sentence names at most so many types.
const NAMED: usize = 8;

/// The isolated points of a symmetric problem, by orbits. `Display` gives a summary, and `{:#}` adds a table of the
/// types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbits {
    variables: Vec<String>,
    characteristic: u64,
    types: Vec<OrbitType>,
}

/// The orbits whose distinct values occur equally often.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrbitType {
    partition: Partition,
    orbits: usize,
    finite: Option<bool>,
    solution: Option<Solution>,
}

impl OrbitType {
    pub(super) fn new(Surveyed { stratum, orbits, finite }: &Surveyed) -> Self {
        let orbits = orbits.as_ref().map_or(0, Selection::count);
        Self { partition: stratum.partition.clone(), orbits, finite: *finite, solution: None }
    }

    /// Puts the solver's unknowns in their natural order.
    pub(super) fn set_solution(&mut self, mut solution: Solution) {
        solution.variables.reverse();
        solution.coordinates.reverse();
        solution.linear_form.reverse();
        solution.report.finite = self.finite;
        self.solution = Some(solution);
    }

    /// How often each distinct value occurs, in decreasing order: `[2, 1, 1]` for the points (a, a, b, c).
    pub fn parts(&self) -> &[usize] {
        &self.partition.0
    }

    /// The number of points in each orbit.
    pub fn size(&self) -> BigInt {
        self.partition.orbit_size()
    }

    /// The number of orbits of isolated points.
    pub fn orbits(&self) -> usize {
        self.orbits
    }

    /// Whether the type has finitely many orbits, isolated or not. It can be `None` only over a prime below 2^30, where
    /// a coarser type has infinitely many.
    pub fn finite(&self) -> Option<bool> {
        self.finite
    }

    /// One point for each orbit, or `None` if there is no orbit, and among [`RealOrbits`](crate::RealOrbits).
    ///
    /// The variable `e2_1` is the second elementary symmetric function of the values that occur once. They are ordered
    /// by decreasing number of occurrences, and then from `e1` up. A multiplicity is that among the points with the
    /// same equal coordinates, and may be less than [`solve`](crate::solve) gives.
    pub fn solution(&self) -> Option<&Solution> {
        self.solution.as_ref()
    }

    fn points(&self) -> BigInt {
        self.size() * self.orbits
    }
}

impl Orbits {
    pub(super) fn new(problem: &Problem, types: Vec<OrbitType>) -> Self {
        Self { variables: problem.variables().to_vec(), characteristic: problem.characteristic(), types }
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// 0 for Q, else the prime.
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// The number of orbits of isolated points.
    pub fn orbits(&self) -> usize {
        self.types.iter().map(OrbitType::orbits).sum()
    }

    /// The number of distinct isolated points.
    pub fn points(&self) -> BigInt {
        self.types.iter().filter(|own| own.orbits > 0).map(OrbitType::points).sum()
    }

    /// Whether the isolated points are the whole solution set, over the algebraic closure.
    pub fn is_finite(&self) -> bool {
        self.types.iter().all(|own| own.finite == Some(true))
    }

    /// The types that have an isolated orbit or are not known to be finite: by their number of parts, and then in
    /// decreasing lexicographic order.
    pub fn types(&self) -> &[OrbitType] {
        &self.types
    }

    /// The output of `rankdrop orbits --json`. Of the options, only threads, the time limit and the monitor matter.
    ///
    /// # Errors
    /// The time limit or a cancellation: large results take a while to write in decimal.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        Context::run(options, |context| self.write_json(context))
    }

    pub(crate) fn write_json(&self, context: &Context) -> Result<String> {
        let mut text = self.json_start();
        for (k, own) in self.types.iter().enumerate() {
            context.check()?;
            text += &own.json_start(k);
            if let Some(solution) = &own.solution {
                let file = solution.json_text(context)?;
                text.try_reserve(file.len() + 1000).map_err(|_| OutOfMemory)?;
                text.extend([r#","solution":"#, &file]);
            }
            text.push('}');
        }
        Ok(text + "]}")
    }

    /// Up to the first of the types.
    fn json_start(&self) -> String {
        let (variables, characteristic) = (json!(self.variables), self.characteristic);
        let totals = format!(r#""points":{},"orbits":{},"finite":{}"#, self.points(), self.orbits(), self.is_finite());
        format!(r#"{{"format":{FORMAT},"variables":{variables},"characteristic":{characteristic},{totals},"types":["#)
    }

    /// The line that says what the orbits are of the solution set.
    fn write_extent(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_finite() {
            return write!(f, "Complete: the solutions are finitely many, and they were counted exactly.");
        }
        write!(f, "Not finite: there are infinitely many orbits of {}", self.named(Some(false)))?;
        if self.types.iter().any(|own| own.finite.is_none()) {
            write!(f, ", and perhaps of {}", self.named(None))?;
        }
        write!(f, ". Only the orbits of isolated points are listed.")
    }

    fn named(&self, finite: Option<bool>) -> String {
        let types: Vec<_> = self.types.iter().filter(|own| own.finite == finite).collect();
        let mut names: Vec<String> = types.iter().take(NAMED).map(|own| name(&own.partition)).collect();
        names.extend((types.len() > NAMED).then(|| format!("{} more", types.len() - NAMED)));
        match names.split_last() {
            Some((last, others @ [_, ..])) => format!("the types {} and {last}", others.join(", ")),
            _ => format!("type {}", names.concat()),
        }
    }
}

impl OrbitType {
    /// Entry k of the types, without its closing brace.
    fn json_start(&self, k: usize) -> String {
        let (separator, parts, finite) = (if k == 0 { "" } else { "," }, json!(self.parts()), json!(self.finite));
        let counts = format!(r#""orbits":{},"size":{},"points":{}"#, self.orbits, self.size(), self.points());
        format!(r#"{separator}{{"parts":{parts},{counts},"finite":{finite}"#)
    }
}

fn name(partition: &Partition) -> String {
    format!("{:?}", partition.0)
}

/// "79 orbits of 856 points".
fn totals(orbits: usize, adjective: &str, points: &BigInt) -> String {
    let plural = if *points == BigInt::from(1) { "" } else { "s" };
    format!("{} of {points} {adjective}point{plural}", counted(orbits, "orbit"))
}

impl fmt::Display for Orbits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} over {}.",
            totals(self.orbits(), "isolated ", &self.points()),
            field_name(self.characteristic)
        )?;
        self.write_extent(f)?;
        let listed: Vec<_> = self.types.iter().filter(|own| own.orbits > 0).collect();
        if !f.alternate() || listed.is_empty() {
            return Ok(());
        }
        let row = |own: &&OrbitType| {
            vec![name(&own.partition), own.orbits.to_string(), own.size().to_string(), own.points().to_string()]
        };
        let heading = ["type", "orbits", "size", "points"].map(String::from).into();
        write_table(f, heading, listed.iter().take(SHOWN).map(row).collect(), listed.len())?;
        match listed[0].solution {
            Some(_) => write!(f, "\n\nThe JSON result has each type's parametrization."),
            None => Ok(()),
        }
    }
}
