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
use malachite_q::Rational;
use rayon::prelude::*;

use self::kernel::{Kernel, exact_value};
use super::enclosure::{Disc, Enclosure, holding, is_undecided, is_zero, keep_sharper, may_be_zero};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::problem::monomials::Monomials;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;

/// A value that may be zero is refined to 2 to the minus this at least, in case it is only tiny.
const LEAST_DEPTH: f64 = 512.0;
/// The estimated time for which all such values together are refined further.
const SPARE_SECONDS: f64 = 0.02;
/// A point that cannot be refined alone takes all the others with it: to the gap if that is within the first number of
/// bits, and otherwise to the second.
const JOINT_DEPTHS: [f64; 2] = [2048.0, 256.0];
const NEWTON_STEPS: usize = 20;

/// For each of the `points`, its coordinates and then the objective's value, if there is one. Each is exactly zero, has
/// a radius of at most 2^-`bits` times its size, or is undecided. No disc grows. `None` if the points, which have radii
/// of 2^-`accuracy`, must be enclosed more closely first.
pub fn settle(
    context: &Context,
    system: &System<Integer>,
    objective: Option<&Sparse<Rational>>,
    points: &[Enclosure],
    bits: u32,
    accuracy: i64,
) -> Result<Option<Vec<Vec<Disc>>>> {
    let mut monomials = Monomials::new(system.variables());
    monomials.extend(objective.iter().flat_map(|f| f.exponents()));
    let mut settler = Settler { context, objective, monomials, bits: bits.into(), accuracy, gaps: Vec::new() };
    let mut values = points.par_iter().map(|point| settler.values(&point.discs, 0)).collect::<Result<Vec<_>>>()?;
    let is_open = |values: &Vec<Disc>| values.iter().any(|x| !is_zero(x) && missing_bits(x, bits.into()) > 0.0);
    if !values.iter().any(is_open) {
        return Ok(Some(values));
    }

    settler.gaps = gap::of_values(system, objective);
    let kernel = Kernel::new(system);
    for is_first in [true, false] {
        let open = values.iter().filter(|values| is_open(values)).count();
        let spare = kernel.bits_within(SPARE_SECONDS / open.max(1) as f64);
        // The proofs that need no refinement come first, so that the time is shared among the other points.
        let depth = |gap: f64| match gap {
            _ if is_first => 0.0,
            gap if gap <= spare.max(LEAST_DEPTH) => gap,
            _ => LEAST_DEPTH.max(spare / 4.0),
        };
        let refine = |(values, point): (&mut Vec<Disc>, &Enclosure)| {
            let is_done = !is_open(values) || settler.refine(&kernel, point, values, depth)?;
            let joint = |gap| if gap <= JOINT_DEPTHS[0] { gap } else { JOINT_DEPTHS[1] };
            Ok(is_done || settler.shortfall(values, joint) <= 0.0)
        };
        if values.par_iter_mut().zip(points).map(refine).collect::<Result<Vec<_>>>()?.contains(&false) {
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
    objective: Option<&'a Sparse<Rational>>,
    /// The objective's.
    monomials: Monomials,
    bits: f64,
    accuracy: i64,
    /// For each value, a g such that it is zero or above 2^-g in size.
    gaps: Vec<f64>,
}

impl Settler<'_> {
    /// The discs and the objective on them, which is evaluated with at least `bits` bits.
    fn values(&self, discs: &[Disc], bits: u64) -> Result<Vec<Disc>> {
        self.context.check()?;
        let Some(objective) = self.objective else { return Ok(discs.to_vec()) };
        let size = discs.iter().map(|disc| disc.upper().log2()).fold(0.0, f64::max) as u64;
        let bits = bits.max(self.accuracy as u64 + size + 64);
        let powers = self.monomials.evaluate([&[Ball::exact(Complex::one())], discs].concat(), |a, b| {
            self.context.check().map(|()| a.times(b, bits))
        })?;
        let coefficients: Vec<Disc> = objective.coefficients().map(|c| holding(c, bits)).collect();
        let powers = objective.exponents().map(|exponents| &powers[self.monomials.position(exponents)]);
        Ok([discs, &[Ball::dot(coefficients.iter().zip(powers), bits)]].concat())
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
        kernel: &Kernel,
        point: &Enclosure,
        values: &mut [Disc],
        depth: impl Fn(f64) -> f64,
    ) -> Result<bool> {
        let (context, n) = (self.context, point.discs.len());
        let length = |x: &Disc| x.center().re.mantissa.significant_bits();
        let mut bits = values[..n].iter().map(length).fold(self.accuracy as u64 + 32, u64::max);
        let root = if point.multiplicity == 1 { kernel.root(context, &values[..n], bits)? } else { None };
        let Some(mut root) = root else { return Ok(false) };
        for _ in 0..NEWTON_STEPS {
            if root.x().iter().any(is_undecided) {
                root.prove_zeros(context, bits)?;
            }
            keep_sharper(values, self.values(root.x(), bits)?);
            if point.is_real
                && values.iter().any(is_undecided)
                && let Some(x) = root.rational(context, bits)?
            {
                let objective = self.objective.and_then(|f| exact_value(f, &x, Rational::clone));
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
