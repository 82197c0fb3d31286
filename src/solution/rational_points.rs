//! The isolated points whose coordinates lie in the coefficient field. They belong to the roots that an eliminant has there.

use std::fmt;

use malachite_base::num::basic::traits::Zero;
use malachite_q::Rational;
use serde_json::json;

use super::Report;
use super::display::{SHOWN, counted, field_name, unused_name, write_table};
use super::entries;
use super::exact::Exact;
use super::kernel::{self, Kernel};
use super::modular::Sets;
use super::reading::{FORMAT, Node, Object, require};
use crate::arith::integer::bigint::Fraction;
use crate::arith::modular::field::Field;
use crate::problem::Problem;
use crate::problem::stated::Conditions;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

/// The isolated points with coordinates in Q or F_P. `Display` gives a summary, and `{:#}` adds a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalPoints {
    variables: Vec<String>,
    characteristic: u64,
    points: Vec<RationalPoint>,
    report: Report,
}

wire!(RationalPoints { variables, characteristic, points, report });

/// An isolated point with coordinates in Q or F_P.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalPoint {
    coordinates: Vec<Fraction>,
    multiplicity: u64,
    kernel: Option<Box<Kernel<Fraction>>>,
}

wire!(RationalPoint { coordinates, multiplicity, kernel });

impl RationalPoint {
    /// In the variables' order. Over F_P they are integers in [0, P).
    pub fn coordinates(&self) -> &[Fraction] {
        &self.coordinates
    }

    /// With [`Options::kernel`](crate::Options::kernel). Its entries are exact.
    pub fn kernel(&self) -> Option<&Kernel<Fraction>> {
        self.kernel.as_deref()
    }

    /// As in [`Multiplicity`](crate::Multiplicity).
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }
}

impl RationalPoints {
    /// From sets over Q, each with its multiplicity.
    pub(crate) fn over_q(
        context: &Context,
        problem: &Problem,
        sets: Vec<(u64, Exact)>,
        conditions: Option<&Conditions>,
        report: Report,
    ) -> Result<Self> {
        context.begin("finding the rational points");
        let (mut points, mut random) = (Vec::new(), context.random(problem.fingerprint()));
        for (multiplicity, set) in sets {
            points.extend(set.rational(context, &mut random)?.into_iter().map(|x| (x, multiplicity)));
        }
        Self::new(context, problem, points, conditions, report)
    }

    pub(crate) fn over_prime_field(
        context: &Context,
        problem: &Problem,
        (field, sets): (&Field, Sets),
        conditions: Option<&Conditions>,
        report: Report,
    ) -> Result<Self> {
        context.begin("finding the rational points");
        let (mut points, mut random) = (Vec::new(), context.random(problem.fingerprint()));
        for (multiplicity, set) in sets {
            let point = |x: Vec<u64>| (x.into_iter().map(Rational::from).collect(), multiplicity as u64);
            points.extend(set.rational(context, field, &mut random)?.into_iter().map(point));
        }
        Self::new(context, problem, points, conditions, report)
    }

    /// Those of the points, each with its multiplicity, that satisfy the problem's inequalities.
    fn new(
        context: &Context,
        problem: &Problem,
        mut points: Vec<(Vec<Rational>, u64)>,
        conditions: Option<&Conditions>,
        report: Report,
    ) -> Result<Self> {
        let holds = |x: &[Rational]| {
            problem.signs.iter().all(|h| h.relation.holds(h.polynomial.value_at(x).cmp(&Rational::ZERO)))
        };
        points.retain(|(x, _)| holds(x));
        points.order_by(Ord::cmp);
        let (variables, characteristic) = (problem.variables().to_vec(), problem.characteristic());
        let point = |(x, multiplicity): (Vec<_>, _)| {
            let kernel =
                conditions.map(|own| Kernel::exact(context, own, characteristic, &x).map(Box::new)).transpose()?;
            Ok(RationalPoint { coordinates: x.into_iter().map(Fraction).collect(), multiplicity, kernel })
        };
        Ok(Self { variables, characteristic, points: points.into_iter().map(point).collect::<Result<_>>()?, report })
    }

    pub(crate) fn read(file: &Object) -> Result<Self> {
        let (variables, characteristic) = (file.variables()?, file.characteristic()?);
        let is_element = |x: &Fraction| characteristic == 0 || u64::try_from(&x.0).is_ok_and(|x| x < characteristic);
        let points = file.each("rational", "point", &|point| {
            let coordinates = point.per_variable("point", variables.len(), &Node::fraction)?;
            let (multiplicity, kernel) = (point.get("multiplicity", Node::positive)?, kernel::read(&point, 0)?);
            let vectors = kernel.iter().flat_map(|own| own.basis.iter().flatten().chain(&own.multipliers));
            require(vectors.chain([&coordinates]).flatten().all(is_element), "point", "a number is not a residue")?;
            Ok(RationalPoint { coordinates, multiplicity, kernel })
        })?;
        let is_ordered = points.is_sorted_by(|a, b| a.coordinates < b.coordinates);
        require(is_ordered, "rational", "the points are out of order, or one is repeated")?;
        kernel::check_alike(points.iter().map(RationalPoint::kernel))?;
        let report = file.report(&Vec::from_iter(points.iter().map(RationalPoint::multiplicity)), false)?;
        Ok(Self { variables, characteristic, points, report })
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// 0 for Q, else the prime.
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// In lexicographic order. Points on curves of solutions are not among them.
    pub fn points(&self) -> &[RationalPoint] {
        &self.points
    }

    /// How the isolated points were found, rational or not.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The output of `rankdrop rational --json`.
    pub fn to_json(&self) -> String {
        let point = |point: &RationalPoint| {
            let (coordinates, kernel) = (entries::list(&point.coordinates), kernel::json_members(point.kernel()));
            format!(r#"{{"point":{coordinates},"multiplicity":{}{kernel}}}"#, point.multiplicity)
        };
        let (variables, characteristic, report) =
            (json!(self.variables), self.characteristic, self.report.listing_members());
        let points = self.points.iter().map(point).collect::<Vec<_>>().join(",");
        format!(
            r#"{{"format":{FORMAT},"variables":{variables},"characteristic":{characteristic},"rational":[{points}],{report}}}"#
        )
    }
}

impl fmt::Display for RationalPoints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (field, all) = (field_name(self.characteristic), self.report.certified);
        let all = if self.report.is_counted { format!(", out of {all} in all") } else { String::new() };
        let count = counted(self.points.len(), "isolated point");
        write!(f, "{count} with coordinates in {field}{all}.\n{}", self.report)?;
        if self.report.finite == Some(false) {
            write!(f, "\nThe curves or surfaces may have such points too.")?;
        }
        if !f.alternate() || self.points.is_empty() {
            return Ok(());
        }
        let has_multiple = self.points.iter().any(|point| point.multiplicity > 1);
        let extra = has_multiple.then(|| unused_name(&["multiplicity"], &self.variables));
        let row = |point: &RationalPoint| {
            let cells = point.coordinates.iter().map(Fraction::to_string);
            cells.chain(has_multiple.then(|| point.multiplicity.to_string())).collect()
        };
        let heading = self.variables.iter().cloned().chain(extra).collect();
        write_table(f, heading, self.points.iter().take(SHOWN).map(row).collect(), self.points.len())?;
        kernel::write_tables(f, self.points.iter().map(RationalPoint::kernel), 0)
    }
}
