//! From certified points to their exact Kronecker form over Q.
//!
//! The points are refined with doubling precision. After each step a few numbers are probed, until their common
//! denominator appears. Product trees, at little more than the result's height, then give every coefficient by
//! rounding, but for one numerator, which the linear form implies. The result counts only if it solves the problem modulo a fresh prime.
//!
//! Cost: points · (five quarters of the height) digits of Newton's method, and the tree on points · height.

mod points;
mod precision;
mod probe;
mod tree;

use malachite_base::num::arithmetic::traits::{ModPowerOf2, Pow, PowerOf2, ShrRoundAssign};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

pub use self::points::{Points, REFINEMENT};
pub use self::precision::Heights;
use self::precision::{PROBE_BITS, digits_for};
use self::probe::probe;
use self::tree::{Leaves, Tree, locate_row};
use crate::arith::float::wide::{DIGIT_BITS, Wide, digits_of, top};
use crate::arith::integer::rational::{Fractions, reconstruct};
use crate::arith::integer::simultaneous::Search;
use crate::arith::modular::field::Field;
use crate::arith::simd::LANES;
use crate::problem::system::System;
use crate::solution::exact::Exact;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::Random;

pub struct Reconstruction<'a> {
    pub context: &'a Context,
    pub system: &'a System<Integer>,
    pub points: Points<'a>,
}

impl Reconstruction<'_> {
    /// The Kronecker form for `form`, which separates the points. `None` if it does not appear within the heights.
    pub fn exact(&mut self, form: &[i64], heights: Heights, random: &mut Random) -> Result<Option<Exact>> {
        let (context, lost) =
            (self.context, precision::lost_bits(&self.points.enclosures, form, self.points.values(form)));
        let probed = [form.to_vec(), form.iter().map(|_| random.below(1 << PROBE_BITS) as i64).collect()];
        let mut search = Search::default();
        for bits in precision::probes(heights, lost) {
            self.points.refine(bits + lost)?;
            let probes = probe(&self.points, &probed, bits, lost)?;
            let Some(known) = common_denominator(context, &mut search, &probes, bits)? else { continue };
            if let Some(exact) = self.rebuild(form, &known, [bits, lost], random)? {
                return Ok(Some(exact));
            }
            // Numbers that are extremely close to simple fractions pass for those. Their large multiples do not.
            let prime = Integer::from(Field::random(random).prime());
            let factor = (&prime).pow(precision::stirring_bits(bits) / prime.significant_bits());
            let shift = factor.significant_bits();
            let stirred: Vec<Integer> = probes.iter().map(|x| (x * &factor) >> shift).collect();
            if let Some(other) = common_denominator(context, &mut Search::default(), &stirred, bits - shift as i64)?
                .filter(|other| *other != known)
                && let Some(exact) = self.rebuild(form, &other, [bits, lost], random)?
            {
                return Ok(Some(exact));
            }
        }
        Ok(None)
    }

    /// The Kronecker form, if its denominator is a small multiple of `known`.
    fn rebuild(
        &mut self,
        form: &[i64],
        known: &Natural,
        [bits, lost]: [i64; 2],
        random: &mut Random,
    ) -> Result<Option<Exact>> {
        let (n, implied) = (form.len(), form.iter().position(|c| c.unsigned_abs() == 1));
        let coordinates: Vec<Vec<i64>> =
            (0..n).filter(|&j| Some(j) != implied).map(|j| (0..n).map(|i| i64::from(i == j)).collect()).collect();
        for spare in precision::spares(bits, known.significant_bits() as i64) {
            // Multiplying by `known` and the tree's errors both take bits from after the point.
            let needed = known.significant_bits() as i64 + spare + lost;
            self.points.fit(needed)?;
            self.context.begin("rebuilding the exact result");
            let scaled = self.scaled_coefficients((form, &coordinates), known, [digits_for(needed), spare], lost)?;
            let Some(mut exact) = self.round(scaled, known, spare)? else { continue };
            implied.inspect(|&j| exact.insert_implied(j, form));
            if exact.solves(self.context, self.system, form, random)? {
                return Ok(Some(exact));
            }
        }
        Ok(None)
    }

    /// The coefficients times `known` · 2^`spare`, in the order of reconstruction, from `fraction` digits of the points.
    fn scaled_coefficients(
        &self,
        (form, coordinates): (&[i64], &[Vec<i64>]),
        known: &Natural,
        [fraction, spare]: [i64; 2],
        lost: i64,
    ) -> Result<Vec<Integer>> {
        let (context, points) = (self.context, &self.points);
        let (at_once, bytes) = points.size(points.precision()).tree((fraction * DIGIT_BITS + lost) as f64);
        context.require_memory(bytes, "the exact result")?;
        let (mut coefficients, trees) = (Vec::new(), coordinates.len().div_ceil(at_once).max(1));
        for k in 0..trees {
            let own = &coordinates[k * coordinates.len() / trees..(k + 1) * coordinates.len() / trees];
            // Each tree makes the eliminant again.
            let (forms, skipped) = ([&[form.to_vec()], own].concat(), usize::from(k > 0));
            coefficients.extend(self.by_one_tree(&forms, skipped, known, [fraction, spare])?);
            context.advance(1.0 / trees as f64);
        }
        Ok(coefficients)
    }

    /// The same for the eliminant of the first form and the numerators of the others, but for the `skipped` first.
    fn by_one_tree(
        &self,
        forms: &[Vec<i64>],
        skipped: usize,
        known: &Natural,
        [fraction, spare]: [i64; 2],
    ) -> Result<Vec<Integer>> {
        let (context, points) = (self.context, &self.points);
        let leaves = (0..points.batches()).try_par_map(|batch| points.leaves(batch, forms, -fraction))?;
        let blocks = Tree { context, transforms: &points.transforms, fraction }.product(leaves)?;

        let (factor, low) = (Wide::constant(&digits_of(&known.into())), -digits_for(spare));
        let rows_top = top(blocks.iter().flatten().flatten()).unwrap_or(0).max(-fraction) + 1;
        let multiplier = points.transforms.multiplier(factor.top().unwrap_or(0) + rows_top + fraction);
        let factor = multiplier.spectrum(&factor, 0);
        let scale = |block: Leaves| {
            let both_parts = |[even, odd]: [Wide; 2]| {
                let rows = Wide::combine(&[(&[1.0], &even), (&[1.0], &odd.map(|[re, im]| [im, re]))], -fraction);
                let rows = multiplier.spectrum(&rows, -fraction);
                context.check().map(|()| multiplier.dot([[&rows, &factor]].into_iter(), low))
            };
            block.into_iter().skip(skipped).map(both_parts).collect::<Result<Vec<_>>>()
        };
        let blocks = blocks.into_iter().try_par_map(scale)?;
        let count = points.count();
        let coefficient = |index: usize| {
            let (which, power) = Exact::locate(count, index);
            // The roots at 0 that fill up the leaves are divided out.
            let [block, lane, part] = locate_row(power + 2 * LANES * blocks.len() - count);
            context.check().map(|()| blocks[block][which].fixed(lane, part, spare))
        };
        (0..(forms.len() - skipped) * count).try_par_map(coefficient)
    }

    /// The fractions nearest to the coefficients, whose denominator is a small multiple of `known`.
    fn round(&self, scaled: Vec<Integer>, known: &Natural, spare: i64) -> Result<Option<Exact>> {
        let Some(extra) = denominator(self.context, &scaled, spare)? else { return Ok(None) };
        let extra_factor = Integer::from(&extra);
        let mut numerators = scaled;
        numerators.iter_mut().par_map(|c| {
            *c *= &extra_factor;
            c.shr_round_assign(spare, RoundingMode::Nearest);
        });
        Ok(Some(Exact::from_fractions(self.points.count(), Fractions { numerators, denominator: known * extra })))
    }
}

/// That of the probes, by whichever of two methods shows it.
fn common_denominator(
    context: &Context,
    search: &mut Search,
    probes: &[Integer],
    bits: i64,
) -> Result<Option<Natural>> {
    match search.denominator(context, probes, bits as u64)? {
        None if search.may_be_misled() => denominator(context, probes, bits),
        found => Ok(found),
    }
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
