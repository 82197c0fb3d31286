//! Root bounds and estimated costs, without solving.
//!
//! Each quantity has an allowance of counted work, so the answer comes soon whatever the problem.

use std::fmt;

use malachite_nz::integer::Integer;
use malachite_q::Rational;
use serde_json::{Map, Value, json};

use super::column::ColumnFamily;
use super::cost::{self, Arithmetic, Cost};
use super::family::{Family, STARTS, Survey};
use super::graded::Grading;
use super::planner::within_limits;
use super::porteous;
use super::recipe::Recipe;
use crate::arith::integer::bigint::Fraction;
use crate::problem::Problem;
use crate::problem::formulation::{Formulation, Kind, Posed};
use crate::problem::presolve::Reduced;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::options::{Method, Options, Start};
use crate::support::parallel;

/// What a process takes before it holds any data.
const BASE_BYTES: f64 = 6e6;
/// The counted seconds that one quantity may take.
const ALLOWANCE: f64 = 0.4;
const OTHER_SHAPE: &str = "the problem does not have the paper's shape";

/// The root bound of each start, the paper's quantities, and what a solve is likely to cost.
///
/// A value is `None` where computing it would pass a limit or take long. `Display` gives a table, and the
/// reasons. A problem without the paper's shape has only the dense bound, and its c, e and kappa are given as 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    starts: Vec<(Start, u64, Option<Estimate>)>,
    /// Where a Gröbner basis is likely to do the work.
    by_basis: Option<Estimate>,
    /// For each value that is missing, its key and the reason.
    reasons: Vec<(String, String)>,
    method: Method,
    threads: usize,
    rho: Option<u64>,
    weights: Vec<u32>,
    c: Fraction,
    e: Fraction,
    kappa: Fraction,
}

/// The likely cost of solving from one start, for generic coefficients. Times are rough, and for a recent x86 machine.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Wall-clock time, on the threads that the options name.
    pub seconds: f64,
    /// Peak memory, in units of 10^6 bytes.
    pub megabytes: f64,
}

/// Computes quantities within their allowance, and notes why the others are missing.
struct Attempts<'a> {
    context: &'a Context,
    reasons: Vec<(String, String)>,
}

impl Attempts<'_> {
    fn of<T>(&mut self, key: impl ToString, work: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
        let mut refusal = None;
        let value = within_limits(self.context.within(ALLOWANCE, work), &mut refusal)?.and_then(|work| work.value);
        if value.is_none() {
            let reason = refusal.map_or("it would take long to compute".into(), |error| error.to_string());
            self.reasons.push((key.to_string(), reason));
        }
        Ok(value)
    }
}

pub fn compute(context: &Context, problem: &Problem, options: &Options) -> Result<Bounds> {
    let (requested, formulation) = (options.method, Formulation::new(context, problem, false)?);
    let Posed { reduced: Reduced { system, .. }, weights, .. } = &formulation.first;
    let method = requested.resolved(problem.characteristic())?;
    if formulation.kind != Kind::Square {
        return formulation.kind.admit(options).map(|()| of_other_shape(&formulation));
    }
    let columns = context.within(ALLOWANCE, |context| ColumnFamily::of(context, system))?.value;
    let mut survey = Survey::of(system, weights.as_deref(), columns.unwrap_or_else(|| ColumnFamily::unpruned(system)));
    limits::COLUMN_SUBSETS.admit(survey.columns.subsets())?;
    let (mut attempts, mut families) = (Attempts { context, reasons: Vec::new() }, Vec::new());
    for start in STARTS {
        families.extend(attempts.of(start, |context| survey.family(context, start, None))?);
    }
    let tightest = families.iter_mut().min_by_key(|family| family.paths);
    let points = tightest.as_ref().map(|family| family.paths as f64);
    let degree = tightest.map_or(Ok(None), |family| family.degree_in_t_within(context, None, ALLOWANCE))?;

    let threads = parallel::threads();
    let mut starts = Vec::new();
    for family in families {
        let (start, paths, points) = (family.start, family.paths, points.unwrap_or(0.0));
        let height = cost::height(system, points, degree.map(|tau| tau as f64));
        let cost = attempts.of(format_args!("estimates.{start}"), |context| {
            limits::PATHS.admit(paths as f64)?;
            if paths == 0 {
                Ok(Cost::default())
            } else {
                price(context, (system, problem.characteristic()), family, method, [points, height])
            }
        })?;
        starts.push((start, paths, cost.map(estimate)));
    }
    let by_basis = points.filter(|_| requested == Method::Auto && problem.characteristic() != 0);
    let by_basis = by_basis.map(|points| estimate(cost::basis(system, points, problem.characteristic())));
    let grading = context.within(ALLOWANCE, |context| survey.grading(context))?.value;
    let grading = grading.unwrap_or_else(|| Grading::dense(&survey.columns));
    let rho = attempts.of("rho", |context| survey.columns.rho(context))?;
    let [c, e, kappa] = [grading.c(), grading.e(), Rational::from(grading.kappa())].map(Fraction);
    Ok(Bounds {
        starts,
        by_basis,
        reasons: attempts.reasons,
        method,
        threads,
        rho,
        c,
        e,
        kappa,
        weights: grading.weights,
    })
}

fn estimate(cost: Cost) -> Estimate {
    Estimate {
        seconds: cost.seconds / (parallel::threads() as f64).powf(0.9),
        megabytes: ((cost.bytes + BASE_BYTES) / 1e6).ceil(),
    }
}

/// The degrees give the only bound. Only a lower rank is likely to reach it, so nothing else has an estimate.
fn of_other_shape(formulation: &Formulation) -> Bounds {
    let (system, bound, guide) =
        (&formulation.first.system, porteous::degree_bound(formulation), formulation.for_heights());
    let (points, is_low_rank) = (bound as f64, formulation.kind == Kind::LowRank);
    let height = cost::height(guide, points, None);
    let cost = is_low_rank.then(|| cost::loops(system, points).then(cost::reconstruction(system, points, height)));
    let keys = ["column", "weighted", "entry", "rho", "c", "e", "kappa"]
        .into_iter()
        .chain((!is_low_rank).then_some("estimates.dense"));
    let [c, e, kappa] = [0; 3].map(|zero| Fraction(zero.into()));
    Bounds {
        starts: vec![(Start::Dense, bound, cost.map(estimate))],
        by_basis: None,
        reasons: keys.map(|key| (key.to_owned(), OTHER_SHAPE.to_owned())).collect(),
        method: if is_low_rank { Method::Numeric } else { Method::Symbolic },
        threads: parallel::threads(),
        rho: None,
        weights: vec![1; system.variables()],
        c,
        e,
        kappa,
    }
}

fn price(
    context: &Context,
    (system, characteristic): (&System<Integer>, u64),
    mut family: Family,
    method: Method,
    [points, height]: [f64; 2],
) -> Result<Cost> {
    if method == Method::Numeric {
        return Ok(cost::tracking(system, &family).then(cost::reconstruction(system, points, height)));
    }
    let (arithmetic, lifting) = match characteristic {
        0 => (Arithmetic::DIRECT, cost::p_adic(system, points, height)),
        prime => (Arithmetic::of(prime), Cost::default()),
    };
    let degree = family.degree_in_t(context)?;
    let homotopy = cost::homotopy(system, &family, degree, arithmetic);
    let start = Cost { seconds: cost::start_seconds(&Recipe::new(context, family)?, arithmetic), bytes: 0.0 };
    Ok(start.then(homotopy).then(lifting))
}

/// The order in which starts are shown.
const SHOWN: [Start; 4] = [Start::Column, Start::Weighted, Start::Dense, Start::Entry];

impl Bounds {
    /// The number of paths from `start`: a bound on the isolated points, counted with multiplicity.
    /// `Start::Auto` gives the least.
    pub fn paths(&self, start: Start) -> Option<u64> {
        self.matching(start).map(|(_, paths, _)| *paths).min()
    }

    /// The cost of a solve from `start`, by the method that the options name. `Start::Auto` gives the quickest,
    /// which under [`Method::Auto`] over a prime field may be a Gröbner basis.
    pub fn estimate(&self, start: Start) -> Option<Estimate> {
        let by_basis = self.by_basis.filter(|_| start == Start::Auto);
        self.matching(start)
            .filter_map(|(.., estimate)| *estimate)
            .chain(by_basis)
            .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    fn has_other_shape(&self) -> bool {
        self.reasons.iter().any(|(_, reason)| reason == OTHER_SHAPE)
    }

    fn matching(&self, start: Start) -> impl Iterator<Item = &(Start, u64, Option<Estimate>)> {
        self.starts.iter().filter(move |(known, ..)| start == Start::Auto || *known == start)
    }

    /// The paper's bound on the degree of the column homotopy's curve.
    pub fn rho(&self) -> Option<u64> {
        self.rho
    }

    /// The weights of the weighted start: the problem's, or else small ones that make c least.
    pub fn weights(&self) -> &[u32] {
        &self.weights
    }

    /// The paper's weighted bound on the number of points. It need not be an integer.
    pub fn c(&self) -> &Fraction {
        &self.c
    }

    /// The paper's weighted bound on the degree of the homotopy's curve.
    pub fn e(&self) -> &Fraction {
        &self.e
    }

    /// The paper's measure of the cost of solving the weighted start system.
    pub fn kappa(&self) -> &Fraction {
        &self.kappa
    }

    /// The output of `rankdrop bounds --json`.
    pub fn to_json(&self) -> String {
        let estimate = |start: Start| {
            let value = |estimate: Estimate| json!({"seconds": two_digits(estimate.seconds), "megabytes": estimate.megabytes as u64});
            (start.to_string(), self.estimate(start).map_or(Value::Null, value))
        };
        let mut object = json!({
            "format": 1, "rho": self.rho, "weights": self.weights,
            "c": self.c.to_string(), "e": self.e.to_string(), "kappa": self.kappa.to_string(),
            "method": self.method.to_string(), "threads": self.threads,
            "estimates": Map::from_iter(SHOWN.into_iter().chain([Start::Auto]).map(estimate)),
            "reasons": Map::from_iter(self.reasons.iter().map(|(key, reason)| (key.clone(), json!(reason)))),
        });
        SHOWN.into_iter().for_each(|start| object[start.to_string()] = json!(self.paths(start)));
        if self.has_other_shape() {
            ["c", "e", "kappa"].into_iter().for_each(|key| object[key] = Value::Null);
        }
        object.to_string()
    }
}

fn two_digits(x: f64) -> f64 {
    format!("{x:.1e}").parse().unwrap_or(x)
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..0.01 => "under 0.01 s".into(),
        ..120.0 => format!("{} s", two_digits(seconds)),
        ..7200.0 => format!("{} min", two_digits(seconds / 60.0)),
        ..172_800.0 => format!("{} h", two_digits(seconds / 3600.0)),
        _ => format!("{} days", two_digits(seconds / 86_400.0)),
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::support::floating_point::in_default(|| self.write(f))
    }
}

impl Bounds {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |value: Option<u64>| value.map_or("unknown".into(), |value| value.to_string());
        match self.paths(Start::Auto) {
            Some(bound) => writeln!(f, "At most {bound} isolated points, counted with multiplicity.\n")?,
            None => writeln!(f, "No root bound is within reach.\n")?,
        }
        writeln!(f, "{:10}{:>12}{:>15}{:>14}", "start", "paths", "time", "memory")?;
        for start in SHOWN {
            let [time, memory] = self
                .estimate(start)
                .map_or(["unknown".into(), String::new()], |e| [duration(e.seconds), format!("{} MB", e.megabytes)]);
            writeln!(f, "{start:10}{:>12}{time:>15}{memory:>14}", shown(self.paths(start)))?;
        }
        writeln!(
            f,
            "\nEstimates are for the {} method on {} thread{}.",
            self.method,
            self.threads,
            if self.threads == 1 { "" } else { "s" }
        )?;
        if let Some(Estimate { seconds, megabytes }) = self.by_basis {
            writeln!(
                f,
                "With no start named, a Gröbner basis is likely to take {} and {megabytes} MB.",
                duration(seconds)
            )?;
        }
        if self.has_other_shape() {
            return write!(f, "The bound comes from the degrees alone, since {OTHER_SHAPE}.");
        }
        for (key, reason) in &self.reasons {
            writeln!(f, "Unknown: {key}, since {reason}.")?;
        }
        let Self { weights, c, e, kappa, .. } = self;
        write!(
            f,
            "In the paper's terms: rho = {}, and for the weights {weights:?}, c = {c}, e = {e} and kappa = {kappa}.",
            shown(self.rho)
        )
    }
}
