//! A homotopy's curve in Kronecker form: from power series in t to its fibre at any t.
//!
//! The coefficients of W and of the V_j are rational functions of t with one denominator D, and D W, D V_j have
//! degree at most tau. One random combination to 2 tau + 1 terms determines D, and the product with all the series
//! then proves it. Several combinations usually give it from little more than tau terms, but without proof.
//!
//! Cost: a product tree over the blocks, O(n M(points · precision) log blocks).

use crate::arith::modular::field::Field;
use crate::arith::modular::pade::common_denominator;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::radix::Radix;
use crate::arith::modular::series::SeriesPoly;
use crate::solution::modular::Kronecker;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky, redraw};
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;

/// Random combinations whose common denominator is sought.
const COMBINATIONS: usize = 8;
/// Terms beyond those that the count of unknowns calls for.
const SPARE_TERMS: usize = 4;
/// Below this degree, the precision that gives a proof costs too little to be worth avoiding.
const SMALL_DEGREE: usize = 16;
const COMBINATION_DRAWS: usize = 6;

/// The precisions to try for a degree bound tau. The last is 2 tau + 1.
pub fn precisions(degree: usize) -> Vec<usize> {
    let short = (degree >= SMALL_DEGREE).then_some(degree + degree / COMBINATIONS + 1 + SPARE_TERMS);
    short.into_iter().chain([2 * degree + 1]).collect()
}

/// Kronecker's form with power series as coefficients. The numerators have one row less than the eliminant.
#[derive(Clone, Debug)]
pub struct Branches {
    pub eliminant: SeriesPoly,
    pub numerators: Vec<SeriesPoly>,
}

impl Branches {
    /// The union of at least one block, all at the same precision.
    pub fn union(context: &Context, field: &Field, mut blocks: Vec<Self>) -> Result<Self> {
        if blocks.len() == 1 {
            return Ok(blocks.swap_remove(0));
        }
        let rest = blocks.split_off(blocks.len() / 2);
        let (a, b) = parallel::join(|| Self::union(context, field, blocks), || Self::union(context, field, rest));
        let (a, b) = (a?, b?);
        let (length, precision) = (a.eliminant.length() + b.eliminant.length() - 1, a.eliminant.precision());
        let packing = Radix::series(field).packing(precision, length, 2);
        let (first, second) = (packing.spectrum(&a.eliminant), packing.spectrum(&b.eliminant));
        let cross = |(u, v)| {
            context.check()?;
            Ok(packing.dot(
                &[(&packing.spectrum(u), &second), (&packing.spectrum(v), &first)],
                0..length - 1,
                0..precision,
            ))
        };
        let numerators = a.numerators.iter().zip(&b.numerators).map(cross).collect::<Result<_>>()?;
        Ok(Self { eliminant: packing.dot(&[(&first, &second)], 0..length, 0..precision), numerators })
    }

    fn series(&self) -> impl Iterator<Item = &[u64]> + Clone {
        self.numerators.iter().chain([&self.eliminant]).flat_map(SeriesPoly::rows)
    }

    /// Finds the denominator, given the bound tau.
    ///
    /// # Errors
    /// `Reconstruction` if the series have no common denominator within the bound, or are too short to show it.
    pub fn into_curve(self, context: &Context, field: &Field, bound: usize, random: &mut Random) -> Attempt<Curve> {
        let precision = self.eliminant.precision();
        let is_proved = precision > 2 * bound;
        let (denominator, degree) = redraw(if is_proved { COMBINATION_DRAWS } else { 1 }, || {
            let mut combinations = vec![vec![0; precision]; if is_proved { 2 } else { COMBINATIONS }];
            for series in self.series() {
                combinations.iter_mut().for_each(|sum| field.add_scaled(sum, random.below(field.prime()), series));
            }
            let (denominator, degree) = common_denominator(context, field, &combinations, precision)?;
            let clears = |series: &&[u64]| {
                poly::mul_series(field, &denominator, series, precision)[bound + 1..].iter().all(|&c| c == 0)
            };
            let checked: Vec<&[u64]> = if is_proved { self.series().collect() } else { Vec::new() };
            let holds = degree <= bound
                && denominator[0] != 0
                && checked
                    .iter()
                    .par_attempt(|series| (context.check().is_ok() && clears(series)).then_some(()).ok_or(()))
                    .is_ok();
            context.check()?;
            if holds {
                Ok((denominator, if is_proved { bound } else { degree }))
            } else {
                Err(Unlucky::Reconstruction.into())
            }
        })?;
        Ok(Curve { branches: self, denominator, degree, is_proved })
    }
}

/// D W and D V_j, cut after `degree`.
pub struct Curve {
    branches: Branches,
    denominator: Poly,
    degree: usize,
    /// Whether the series were long enough to leave no other possibility.
    pub is_proved: bool,
}

impl Curve {
    /// D W and D V_j at `t`. The eliminant need be neither monic nor square-free.
    pub fn fibre(&self, field: &Field, t: u64) -> Kronecker {
        // Term k of a series is multiplied by t^k and by the first degree - k + 1 terms of D(t).
        let mut partial_sums = Vec::with_capacity(self.degree + 1);
        let mut sum = 0;
        for (power, &c) in
            field.powers(t).zip(self.denominator.iter().chain(std::iter::repeat(&0))).take(self.degree + 1)
        {
            sum = field.mul_add(power, c, sum);
            partial_sums.push(sum);
        }
        let weights: Vec<u64> =
            field.powers(t).zip(partial_sums.into_iter().rev()).map(|(power, sum)| field.mul(power, sum)).collect();
        let value = |f: &SeriesPoly| poly::trimmed(f.rows().map(|series| field.dot(series, &weights)).collect());
        Kronecker {
            eliminant: value(&self.branches.eliminant),
            numerators: self.branches.numerators.iter().map(value).collect(),
        }
    }
}
