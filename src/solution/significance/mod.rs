//! Makes each coordinate and objective value exactly zero, or sharp relative to its own size.
//!
//! Discs come with an absolute accuracy, which is enough for ordinary values. A point with a tiny value is refined alone.
//! A disc that holds 0 becomes exactly 0 only by a proof: from the system's structure or a rational point (`kernel`), by
//! a count in an exact set (`sets`), or by being smaller than any non-zero value can be (`gap`). The last is tried only
//! where it is cheap, so a value may stay undecided, in a very small disc around 0.
//!
//! Cost: one evaluation of the objective per point, and about one Jacobian for a point with a zero or a tiny value.

mod gap;
mod kernel;
pub mod sets;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use self::kernel::{KernelSystem, exact_value};
use super::enclosure::{Disc, Enclosure, holding, is_undecided, is_zero, keep_sharper, may_be_zero};
use super::values::{Evaluator, working_bits};
use crate::problem::statement::Quotient;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::wire::wire;

/// A value that may be zero is refined to 2 to the minus this at least, in case it is only tiny.
const LEAST_DEPTH: f64 = 512.0;
/// The estimated time for which all such values together are refined further.
const SPARE_SECONDS: f64 = 0.02;
/// A point that cannot be refined alone takes all the others with it: to the gap if that is within the first number of
/// bits, and otherwise to the second.
const JOINT_DEPTHS: [f64; 2] = [2048.0, 256.0];
const NEWTON_STEPS: usize = 20;

/// A square system that the points solve.
#[derive(Clone, Debug)]
pub struct Square {
    pub system: System<Integer>,
    /// Whether they are all isolated in it.
    pub isolates: bool,
}

wire!(Square { system, isolates });

/// For each of the `points`, its coordinates and then the objective's value, if there is one. Each is exactly zero, has
/// a radius of at most 2^-`bits` times its size, or is undecided. No disc grows. `None` if the points, which have radii
/// of 2^-`accuracy`, must be enclosed more closely first.
pub fn settle(
    context: &Context,
    square: Option<&Square>,
    objective: Option<&Quotient>,
    points: &[Enclosure],
    bits: u32,
    accuracy: i64,
) -> Result<Option<Vec<Vec<Disc>>>> {
    let n = points.first().map_or(0, |point| point.discs.len());
    let evaluators = objective.filter(|_| n > 0).map(|f| [&f.numerator, &f.denominator].map(|f| Evaluator::new(n, f)));
    let mut settler = Settler { context, objective, evaluators, bits: bits.into(), accuracy, gaps: Vec::new() };
    let values = points.iter().try_par_map(|point| settler.values(&point.discs, 0))?;
    let values: Option<Vec<_>> = values.into_iter().collect();
    let Some(mut values) = values else { return Ok(None) };
    let is_open = |values: &Vec<Disc>| values.iter().any(|x| !is_zero(x) && missing_bits(x, bits.into()) > 0.0);
    if !values.iter().any(is_open) {
        return Ok(Some(values));
    }

    let polynomial = objective.filter(|f| f.is_polynomial()).map(|f| &f.numerator);
    settler.gaps =
        square.filter(|square| square.isolates).map_or(Vec::new(), |square| gap::of_values(&square.system, polynomial));
    settler.gaps.resize(n + 1, f64::INFINITY);
    let kernel = square.map(|square| KernelSystem::new(&square.system));
    for is_first in [true, false] {
        let open = values.iter().filter(|values| is_open(values)).count();
        let spare = kernel.as_ref().map_or(0.0, |kernel| kernel.bits_within(SPARE_SECONDS / open.max(1) as f64));
        // The proofs that need no refinement come first, so that the time is shared among the other points.
        let depth = |gap: f64| match gap {
            _ if is_first => 0.0,
            gap if gap <= spare.max(LEAST_DEPTH) => gap,
            _ => LEAST_DEPTH.max(spare / 4.0),
        };
        let refine = |(values, point): (&mut Vec<Disc>, &Enclosure)| {
            let is_done = !is_open(values) || settler.refine(kernel.as_ref(), point, values, depth)?;
            let joint = |gap| if gap <= JOINT_DEPTHS[0] { gap } else { JOINT_DEPTHS[1] };
            Ok(is_done || settler.shortfall(values, joint) <= 0.0)
        };
        if values.iter_mut().zip(points).try_par_map(refine)?.contains(&false) {
            return Ok(None);
        }
    }
    Ok(Some(values))
}

/// By how many bits the radius is above 2^-`bits` times the size. Infinite for a disc around 0.
fn missing_bits(x: &Disc, bits: f64) -> f64 {
    x.radius().log2() - x.lower().log2() + bits
}

struct Settler<'a> {
    context: &'a Context,
    objective: Option<&'a Quotient>,
    /// Of its numerator and denominator.
    evaluators: Option<[Evaluator<'a>; 2]>,
    bits: f64,
    accuracy: i64,
    /// For each value, a g such that it is zero or above 2^-g in size.
    gaps: Vec<f64>,
}

impl Settler<'_> {
    /// The discs and the objective on them, which is evaluated with at least `bits` bits. `None` if its denominator is
    /// not seen to miss zero.
    fn values(&self, discs: &[Disc], bits: u64) -> Result<Option<Vec<Disc>>> {
        self.context.check()?;
        let Some([numerator, denominator]) = &self.evaluators else { return Ok(Some(discs.to_vec())) };
        let bits = bits.max(working_bits(discs, self.accuracy));
        let mut value = Some(numerator.on(self.context, discs, bits)?);
        if self.objective.is_some_and(|f| !f.is_polynomial()) {
            let scale = denominator.on(self.context, discs, bits)?.reciprocal(bits);
            value = value.zip(scale).map(|(value, scale)| value.times(&scale, bits));
        }
        Ok(value.map(|value| [discs, &[value]].concat()))
    }

    /// Makes the values that are within their gaps exactly zero. Returns the bits by which the others fall short of being
    /// sharp, or of being as small as `depth` asks for their gap.
    fn shortfall(&self, values: &mut [Disc], depth: impl Fn(f64) -> f64) -> f64 {
        let of_value = |(x, &gap): (&mut Disc, &f64)| {
            if is_zero(x) || x.upper().log2() < -gap {
                *x = Disc::default();
                return 0.0;
            }
            if may_be_zero(x) { x.upper().log2() + depth(gap) + 1.0 } else { missing_bits(x, self.bits) }
        };
        values.iter_mut().zip(&self.gaps).map(of_value).fold(0.0, f64::max)
    }

    /// Proves zeros and refines, until nothing falls short. `false` if the point is not seen to be a regular root.
    fn refine(
        &self,
        kernel: Option<&KernelSystem>,
        point: &Enclosure,
        values: &mut [Disc],
        depth: impl Fn(f64) -> f64,
    ) -> Result<bool> {
        let (context, n) = (self.context, point.discs.len());
        let length = |x: &Disc| x.center().re.mantissa.significant_bits();
        let mut bits = values[..n].iter().map(length).fold(self.accuracy as u64 + 32, u64::max);
        let root = kernel.filter(|_| point.multiplicity == 1).map(|kernel| kernel.root(context, &values[..n], bits));
        let Some(mut root) = root.transpose()?.flatten() else { return Ok(false) };
        for _ in 0..NEWTON_STEPS {
            if root.x().iter().any(is_undecided) {
                root.prove_zeros(context, bits)?;
            }
            keep_sharper(values, self.values(root.x(), bits)?.unwrap_or_default());
            if point.is_real
                && values.iter().any(is_undecided)
                && let Some(x) = root.rational(context, bits)?
            {
                let objective = self
                    .objective
                    .and_then(|f| Some(exact_value(&f.numerator, &x)? / exact_value(&f.denominator, &x)?));
                keep_sharper(values, x.iter().chain(&objective).map(|x| holding(x, bits)));
            }
            let shortfall = self.shortfall(values, &depth);
            if shortfall <= 0.0 {
                return Ok(true);
            }
            bits += bits.min(shortfall as u64 + 64);
            if !root.step(context, bits)? {
                break;
            }
        }
        Ok(false)
    }
}
