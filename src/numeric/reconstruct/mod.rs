//! From certified points to their exact Kronecker form over Q.
//!
//! The points are refined with doubling precision. After each step a few numbers are probed, until their common
//! denominator appears. One product tree, at little more than the result's height, then gives every coefficient by
//! rounding. The result counts only if it solves the problem modulo a fresh prime.
//!
//! Cost: points · (five quarters of the height) digits of Newton's method, and the tree on points · height.

mod points;
mod probe;
mod tree;

use malachite_base::num::arithmetic::traits::{ModPowerOf2, PowerOf2, ShrRound};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use rayon::prelude::*;

pub use self::points::Points;
use self::probe::probe;
use self::tree::{Leaves, Tree, locate_row};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Double;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::DOUBLE_BITS;
use crate::arith::float::wide::{DIGIT_BITS, Wide, digits_of};
use crate::arith::integer::rational::{Fractions, reconstruct};
use crate::arith::integer::simultaneous;
use crate::arith::simd::LANES;
use crate::plan::cost::PRECISION_PER_HEIGHT;
use crate::problem::system::System;
use crate::solution::exact::Exact;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// The probe's combination has coefficients below 2 to this power.
const PROBE_BITS: i64 = 17;
/// Bits after the point that are kept when the denominator is known, to show any factor that it lacks.
const SPARE_BITS: i64 = 128;
/// The upper half of the unit circle is sampled at this many steps.
const ARCS: usize = 64;

pub struct Reconstruction<'a> {
    pub context: &'a Context,
    pub system: &'a System<Integer>,
    pub points: Points<'a>,
}

impl Reconstruction<'_> {
    /// The Kronecker form for `form`, which separates the points. `None` if it does not appear within `most_bits`.
    /// `expected_bits` is a guess at its height.
    pub fn exact(
        &mut self,
        form: &[i64],
        [expected_bits, most_bits]: [f64; 2],
        random: &mut Random,
    ) -> Result<Option<Exact>> {
        let (context, lost) = (self.context, self.lost_bits(form));
        let probed = [form.to_vec(), form.iter().map(|_| random.below(1 << PROBE_BITS) as i64).collect()];
        for bits in precisions(expected_bits, most_bits, lost as f64) {
            self.points.refine(bits + lost)?;
            let probes = probe(&self.points, &probed, bits, lost)?;
            let (together, in_turn) = rayon::join(
                || simultaneous::denominator(context, &probes, bits as u64),
                || denominator(context, &probes, bits),
            );
            let Some(known) = together?.or(in_turn?) else { continue };

            context.begin("rebuilding the exact result");
            let most_spare = bits - known.significant_bits() as i64;
            for spare in (SPARE_BITS < most_spare).then_some(SPARE_BITS).into_iter().chain([most_spare]) {
                let scaled = self.scaled_coefficients(form, &known, spare, lost)?;
                if let Some(exact) = self.round(scaled, &known, spare)?
                    && exact.solves(context, self.system, form, random)?
                {
                    return Ok(Some(exact));
                }
            }
        }
        Ok(None)
    }

    /// The bits by which the tree can magnify an error. One in a node is multiplied by the factors of all other points,
    /// and no coefficient of theirs is above their largest value on the unit circle.
    fn lost_bits(&self, form: &[i64]) -> i64 {
        let enclosures = &self.points.enclosures;
        let values: Vec<(Double, f64)> = (self.points.values(form).iter())
            .map(|value| (Double::from_floats(value.center(), DOUBLE_BITS), value.upper().log2()))
            .collect();
        let at_arc = |arc: usize| {
            let (z, gap) = (Double::cis(arc as f64 / (2 * ARCS) as f64), std::f64::consts::FRAC_PI_2 / ARCS as f64);
            let (mut total, mut run, mut least_run) = (0.0, 0.0, 0f64);
            for (&(value, size), point) in values.iter().zip(enclosures) {
                let distance = |im: f64| ((z.re - value.re).powi(2) + (z.im - im).powi(2)).sqrt() + gap;
                let both = if size > 60.0 { 2.0 * size } else { (distance(value.im) * distance(-value.im)).log2() };
                let bits = if point.is_real { both / 2.0 } else { both };
                (total, run) = (total + bits, bits + f64::min(run, 0.0));
                least_run = least_run.min(run);
            }
            total - least_run
        };
        let product_bits = (0..=ARCS).into_par_iter().map(at_arc).reduce(|| 0.0, f64::max);
        let discs = enclosures.iter().flat_map(|point| &point.discs);
        let largest = discs.map(Ball::upper).fold(Magnitude::ONE, Magnitude::max);
        // The coordinates themselves are summed too, even if the form is zero.
        let form_size = form.iter().map(|c| c.unsigned_abs() as f64).sum::<f64>().max(1.0);
        let sum = largest * (form_size * (form.len() * ARCS) as f64 * (self.points.count() as f64).powi(2));
        (product_bits + sum.log2()) as i64 + PROBE_BITS + 2 * DIGIT_BITS
    }

    /// The coefficients times `known` · 2^`spare`, in the order of reconstruction.
    fn scaled_coefficients(&self, form: &[i64], known: &Natural, spare: i64, lost: i64) -> Result<Vec<Integer>> {
        let (context, points, n) = (self.context, &self.points, form.len());
        let fraction = (known.significant_bits() as i64 + spare + lost) / DIGIT_BITS + 1;
        let (bits, height) = (points.precision() as f64, (fraction * DIGIT_BITS + lost) as f64);
        context
            .require_memory(points.shape().tree_bytes(n, points.count() as f64, bits, height), "the exact result")?;
        let coordinates = (0..n).map(|j| (0..n).map(|i| i64::from(i == j)).collect());
        let forms: Vec<Vec<i64>> = [form.to_vec()].into_iter().chain(coordinates).collect();
        let leaves = (0..points.batches())
            .into_par_iter()
            .map(|batch| points.leaves(batch, &forms, -fraction))
            .collect::<Result<_>>()?;
        let blocks = Tree { context, transforms: &points.transforms, fraction }.product(leaves)?;

        let (factor, low) = (Wide::constant(&digits_of(&known.into())), -spare / DIGIT_BITS - 1);
        let scale = |block: Leaves| {
            let both_parts = |[even, odd]: [Wide; 2]| {
                let rows = Wide::combine(&[(&[1.0], &even), (&[1.0], &odd.map(|[re, im]| [im, re]))], -fraction);
                context.check().map(|()| points.transforms.dot(&[[&rows, &factor]], low))
            };
            block.into_iter().map(both_parts).collect::<Result<Vec<_>>>()
        };
        let blocks = blocks.into_par_iter().map(scale).collect::<Result<Vec<_>>>()?;
        let count = points.count();
        let coefficient = |index: usize| {
            let (which, power) = Exact::locate(count, index);
            // The roots at 0 that fill up the leaves are divided out.
            let [block, lane, part] = locate_row(power + 2 * LANES * blocks.len() - count);
            context.check().map(|()| blocks[block][which].fixed(lane, part, spare))
        };
        (0..(n + 1) * count).into_par_iter().map(coefficient).collect()
    }

    /// The fractions nearest to the coefficients, whose denominator is a small multiple of `known`.
    fn round(&self, scaled: Vec<Integer>, known: &Natural, spare: i64) -> Result<Option<Exact>> {
        let Some(extra) = denominator(self.context, &scaled, spare)? else { return Ok(None) };
        let extra_factor = Integer::from(&extra);
        let numerators =
            scaled.into_par_iter().map(|c| (c * &extra_factor).shr_round(spare, RoundingMode::Nearest).0).collect();
        Ok(Some(Exact::from_fractions(self.points.count(), Fractions { numerators, denominator: known * extra })))
    }
}

/// Bits after the point at which to probe. With the `lost` ones, they nearly double from one probe to the next, and one
/// probe comes where the expected height would show. The step after that one is shorter, in case of a near miss.
fn precisions(expected: f64, most: f64, lost: f64) -> impl Iterator<Item = i64> {
    // Guard digits keep a Newton step from quite doubling.
    const GROWTH: f64 = 1.9;
    let aim = PRECISION_PER_HEIGHT * expected + 2.0 * SPARE_BITS as f64 + lost;
    let first = aim / GROWTH.powf((aim / (1.5 * lost + SPARE_BITS as f64)).log(GROWTH).floor().max(0.0));
    let growth = move |total: f64| if (total / aim - 1.0).abs() < 0.1 { GROWTH.sqrt() } else { GROWTH };
    let grow = move |&total: &f64| (total - lost < 2.0 * most).then_some(growth(total) * total);
    std::iter::successors(Some(first), grow).map(move |total| (total - lost) as i64)
}

/// The least common denominator of fractions known to `bits` bits after the point, by continued fractions, if it is
/// short enough to show.
fn denominator(context: &Context, fixed: &[Integer], bits: i64) -> Result<Option<Natural>> {
    // d x is near an integer exactly when d · fixed is small modulo 2^bits.
    let found = reconstruct(context, &Natural::power_of_2(bits as u64), fixed.len(), |k| {
        (&fixed[k]).mod_power_of_2(bits as u64)
    })?;
    Ok(found.map(|fractions| fractions.denominator))
}
