//! The isolated points of a family's instances, from those of one random member.
//!
//! Let the equations and the rank give exactly n conditions. Over k parameters, each component of the solutions then has
//! dimension at least k. So an isolated point of any instance moves with the parameters, and stays isolated. If the
//! generic member has N isolated points, an instance with N distinct regular ones has no other. It may still have curves.
//!
//! N is counted exactly, for values that are drawn from 2^52 each and keyed by the problem. If the special members lie on
//! a hypersurface of degree d, the draw is one of them with probability at most d / 2^52.
//!
//! An instance gets the cheapest of three proofs: all its ends at once in pairs of doubles, its ends one by one at any
//! precision, or none, and then it is solved as any other problem.
//!
//! Cost: one solve for the family, and then N paths and N certificates for most instances.

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::Isolated;
use crate::arith::float::complex::Double;
use crate::arith::float::real::{DOUBLE_BITS, Real};
use crate::numeric::{Arrival, Sweeper, typical_sizes};
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::system::System;
use crate::problem::template::{Generic, Template};
use crate::solution::Report;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::enclosure::{Enclosure, may_be_zero};
use crate::solution::points::RealPoints;
use crate::solution::precision::{FIRST_ACCURACY, first_accuracy};
use crate::solution::significance::Square;
use crate::solution::values::{Evaluator, sign, working_bits};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::options::{Completeness, Method, Options, Start};
use crate::support::random::Random;
use crate::support::wire::wire;

/// Members that are drawn, should the points of one be too ill-conditioned to carry.
const MEMBERS: usize = 2;
/// A member's values are at most 2 to this in size, and at least its reciprocal.
const RANGE_BITS: i64 = 500;
/// A disc must be so many bits narrower than its box.
const SPARE_BITS: i64 = 4;

/// A random member, and all its isolated points. They are simple.
#[derive(Clone, Debug)]
pub struct Member {
    pub values: Vec<f64>,
    /// The real and imaginary parts of x, rounded.
    pub points: Vec<Vec<[f64; 2]>>,
    /// As in the report of its solve.
    pub bound: u64,
    pub start: Start,
}

wire!(Member { values, points, bound, start });

pub struct Sweep {
    pub member: Member,
    generic: Generic,
    /// With the parameters as its last unknowns.
    square: Square,
    sweeper: Sweeper,
}

/// An instance, with the ends of its paths.
pub struct Carried<'a> {
    sweep: &'a Sweep,
    values: &'a [Rational],
    arrival: Arrival<'a>,
}

/// A square system for the family, and a generator that depends on the family alone.
fn posed<'a>(context: &Context, template: &'a Template) -> Result<Option<(&'a Generic, Square, Random)>> {
    let Some(generic) = template.generic.as_ref().filter(|_| !template.parameters.is_empty()) else { return Ok(None) };
    let mut random = Random::keyed(0, generic.fingerprint());
    let square = generic.square(context, &mut random)?;
    Ok(square.map(|(system, isolates)| (generic, Square { system, isolates }, random)))
}

impl Member {
    /// `None` if it has no isolated point, or a multiple one.
    fn draw(
        context: &Context,
        template: &Template,
        system: &System<Integer>,
        options: &Options,
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let draw = |size: i64| {
            let signed = (1 - 2 * random.below(2) as i64) * ((1 << 52) + random.below(1 << 52) as i64);
            signed as f64 * 2f64.powi(size.clamp(-RANGE_BITS, RANGE_BITS) as i32 - 53)
        };
        let values: Vec<f64> =
            typical_sizes(context, system, template.parameters.len())?.into_iter().map(draw).collect();
        let problem = template.instance(&Vec::from_iter(values.iter().map(|x| x.to_float().to_rational())))?;
        let mut isolated = Isolated::find(context, &problem, &options.clone().partial(false))?;
        let (report, points) = (isolated.report(), isolated.enclose(context, FIRST_ACCURACY, false)?);
        let rounded = |point: &Enclosure| {
            let x = point.discs.iter().map(|disc| Double::from_floats(disc.center(), DOUBLE_BITS));
            x.map(|z| [z.re, z.im]).collect()
        };
        let is_fit = report.is_complete() && !points.is_empty() && points.iter().all(|point| point.multiplicity == 1);
        let points = points.iter().map(rounded).collect();
        Ok(is_fit.then_some(Self { values, points, bound: report.bound, start: report.start }))
    }
}

impl Sweep {
    /// `None` if the family has no fast way. Requires the default method.
    pub fn prepare(context: &Context, template: &Template, options: &Options) -> Result<Option<Self>> {
        let Some((generic, square, _)) = posed(context, template)? else { return Ok(None) };
        let mut random = context.random(generic.fingerprint()).fork();
        for _ in 0..MEMBERS {
            let Some(member) = Member::draw(context, template, &square.system, options, &mut random)? else { break };
            if let Some(sweep) = Self::from_member(context, template, member)? {
                return Ok(Some(sweep));
            }
        }
        Ok(None)
    }

    /// `None` unless the member's points are certified anew. That they are all its points is taken on trust.
    pub fn from_member(context: &Context, template: &Template, member: Member) -> Result<Option<Self>> {
        let Some((generic, square, random)) = posed(context, template)? else { return Ok(None) };
        let is_point =
            |x: &Vec<[f64; 2]>| x.len() == generic.variables().len() && x.as_flattened().iter().all(|x| x.is_finite());
        let are_values =
            member.values.len() == template.parameters.len() && member.values.iter().all(|x| x.is_normal());
        if !are_values || member.points.is_empty() || !member.points.iter().all(is_point) {
            return Ok(None);
        }
        context.begin("preparing the family");
        let points: Vec<Vec<_>> =
            member.points.iter().map(|x| x.iter().map(|&[re, im]| Double { re, im }).collect()).collect();
        let sweeper = Sweeper::new(context, (&square.system, generic.nonzero()), &member.values, &points, random)?;
        Ok(sweeper.map(|sweeper| Self { member, generic: generic.clone(), square, sweeper }))
    }

    /// The counted work that the paths to one instance are likely to take.
    pub fn seconds(&self) -> f64 {
        self.sweeper.seconds()
    }

    /// Follows the paths to each of the instances.
    pub fn carry<'a>(&'a self, context: &Context, instances: &[&'a [Rational]]) -> Result<Vec<Carried<'a>>> {
        let arrivals = self.sweeper.follow(context, instances)?.into_iter();
        Ok(arrivals.zip(instances).map(|(arrival, values)| Carried { sweep: self, values, arrival }).collect())
    }

    fn report(&self, context: &Context) -> Report {
        let (count, Member { bound, start, .. }) = (self.member.points.len() as u64, &self.member);
        Report {
            completeness: if count == *bound { Completeness::Bound } else { Completeness::Symbolic },
            finite: None,
            stopped: None,
            certified: count,
            is_counted: true,
            bound: *bound,
            start: *start,
            method: Method::Numeric,
            seed: context.seed(),
            followed: count,
            diverged: 0,
            not_isolated: 0,
        }
    }
}

impl Carried<'_> {
    /// `None` unless pairs of doubles settle everything.
    pub fn real_points(&self, context: &Context, precision: u32) -> Result<Option<RealPoints>> {
        limits::PRECISION.admit(precision.into())?;
        let (Sweep { generic, .. }, accuracy) = (self.sweep, first_accuracy(precision));
        let Some(mut points) = self.arrival.enclosures(i64::from(precision) + SPARE_BITS, true) else {
            return Ok(None);
        };
        for h in generic.signs_at(self.values) {
            let evaluator = Evaluator::new(generic.variables().len(), &h.polynomial);
            for point in std::mem::take(&mut points) {
                let value = evaluator.on(context, &point.discs, working_bits(&point.discs, accuracy))?;
                let Some(sign) = sign(&value) else { return Ok(None) };
                points.extend(h.relation.holds(sign).then_some(point));
            }
        }
        let (objective, report) = (generic.objective_at(self.values), self.sweep.report(context));
        RealPoints::new(
            context,
            (generic.shape(), objective.as_ref()),
            None,
            (&points, Vec::new()),
            precision,
            accuracy,
            report,
        )
    }

    /// The same for all points.
    pub fn complex_points(&self, context: &Context, precision: u32) -> Result<Option<ComplexPoints>> {
        let (Sweep { generic, .. }, report) = (self.sweep, self.sweep.report(context));
        match self
            .arrival
            .enclosures(i64::from(precision) + SPARE_BITS, false)
            .filter(|_| generic.shape().signs.is_empty())
        {
            Some(points) => ComplexPoints::new(
                context,
                generic.variables(),
                None,
                (&points, Vec::new()),
                precision,
                first_accuracy(precision),
                report,
            ),
            None => Ok(None),
        }
    }

    /// The isolated points of the instance's `problem`, if the ends are certified one by one and none is missing.
    pub fn isolated(&self, context: &Context, problem: &Problem, options: &Options) -> Result<Option<Isolated>> {
        let Sweep { member, square, .. } = self.sweep;
        let square = Square { system: square.system.at(self.values), ..*square };
        let found = self.arrival.found(context, &square.system)?;
        if found.count() != member.points.len() {
            return Ok(None);
        }
        let points =
            if problem.nonzero.is_empty() { Vec::new() } else { found.enclose(context, FIRST_ACCURACY, false)? };
        for h in problem.nonzero.iter().map(Poly::of_integers) {
            let evaluator = Evaluator::new(problem.variables().len(), &h);
            for Enclosure { discs, .. } in &points {
                if may_be_zero(&evaluator.on(context, discs, working_bits(discs, FIRST_ACCURACY))?) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Isolated::carried(problem, options, (found, square), self.sweep.report(context))))
    }
}
