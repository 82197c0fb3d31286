//! The sequences Λ(u^k y), for a random functional Λ and some elements y of a module of dimension D.
//!
//! One functional takes a product with the matrix of u for each term, and a large matrix is then read from memory each
//! time. Eight functionals share that reading. Their values at eight random elements show, after D / 4 terms, a
//! recurrence with 8 x 8 coefficients that holds for every y, and the sequences are continued by it (Coppersmith).
//!
//! Cost: 4 D / 3 products with the matrix; or 2 D in blocks, and 8 D^2 for each y.

use super::SERIES;
use super::elements::{Elements, Functional};
use crate::arith::modular::field::Field;
use crate::arith::modular::pade::common_denominators;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::sums::Strips;
use crate::arith::simd::LANES;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::Random;

/// Blocks pay where the matrix has this many products for each dimension, and this many in all.
const BLOCKS_FROM: [usize; 2] = [400, 500_000];
/// Terms beyond the least that can show a recurrence.
const SPARE_TERMS: usize = 4;

pub struct Krylov<'a> {
    pub field: &'a Field,
    /// u times each term.
    pub images: &'a Elements<'a>,
    pub terms: usize,
    /// The y.
    pub probes: &'a Elements<'a>,
}

pub fn blocks_pay(images: &Elements, dimension: usize) -> bool {
    images.products() > BLOCKS_FROM[1].max(BLOCKS_FROM[0] * dimension)
}

impl Krylov<'_> {
    /// `length` terms for each probe.
    pub fn one_by_one(&self, context: &Context, length: usize, random: &mut Random) -> Result<Vec<Poly>> {
        self.images.pay(context, length)?;
        self.probes.pay(context, length)?;
        let (mut functional, mut series) = (random.vector(self.terms, self.field.prime()), Vec::new());
        for _ in 0..length {
            context.check()?;
            let values = self.probes.values(&functional);
            series.resize(values.len(), Vec::new());
            series.iter_mut().zip(values).for_each(|(terms, value)| terms.push(value));
            functional = self.images.values(&functional);
        }
        Ok(series)
    }

    /// The same, where the last eight probes are random, and only [`SERIES`] of those are continued. `None` if no
    /// recurrence shows. If those probes and u do not generate the module, the other sequences may be wrong.
    pub fn in_blocks(
        &self,
        context: &Context,
        [dimension, length]: [usize; 2],
        random: &mut Random,
    ) -> Result<Option<Vec<Poly>>> {
        let steps = 2 * dimension.div_ceil(LANES) + SPARE_TERMS;
        self.images.pay(context, steps * LANES / 2)?;
        let mut block: [Functional; LANES] = std::array::from_fn(|_| random.vector(self.terms, self.field.prime()));
        // For each probe, the eight values of each step in turn.
        let mut histories: Vec<Vec<u64>> = Vec::new();
        for _ in 0..steps {
            context.check()?;
            let values = self.probes.values_of_block(&block);
            histories.resize(values[0].len(), Vec::new());
            histories.iter_mut().enumerate().for_each(|(y, history)| history.extend(values.iter().map(|v| v[y])));
            block = self.images.values_of_block(&block);
        }
        let Some(recurrence) = self.recurrence(context, &histories[histories.len() - LANES..], dimension)? else {
            return Ok(None);
        };
        histories.truncate(histories.len() - LANES + SERIES);
        let window = recurrence.entries() / LANES;
        let continued = |mut history: Vec<u64>| {
            while history.len() < LANES * length {
                context.check()?;
                history.extend(recurrence.apply(&history[history.len() - window..]));
            }
            Ok(history.into_iter().step_by(LANES).take(length).collect())
        };
        histories.into_iter().try_par_map(continued).map(Some)
    }

    /// The matrix that takes the end of a history to its next eight values.
    fn recurrence(&self, context: &Context, histories: &[Vec<u64>], dimension: usize) -> Result<Option<Strips>> {
        let field = self.field;
        // The shift makes the numerators' degrees count like those of the denominators.
        let shifted = |lane: usize, history: &Vec<u64>| -> Poly {
            [0].into_iter().chain(history[lane..].iter().copied().step_by(LANES)).collect()
        };
        let series: Vec<Vec<Poly>> =
            (0..LANES).map(|lane| histories.iter().map(|history| shifted(lane, history)).collect()).collect();
        let order = series[0][0].len();
        let denominators = common_denominators(context, field, &series, order)?;
        let highest = denominators.iter().map(|(_, degree)| *degree).fold(1, usize::max);
        if denominators.iter().map(|(_, degree)| degree).sum::<usize>() > dimension || highest + 1 >= order {
            return Ok(None);
        }
        // A row holds the coefficients of the oldest step first, and those of the next step last.
        let flat = |(row, _): &(Vec<Poly>, usize)| -> Vec<u64> {
            (0..=highest).rev().flat_map(|age| row.iter().map(move |f| f.get(age).copied().unwrap_or(0))).collect()
        };
        let (mut rows, next): (Vec<_>, _) = (denominators.iter().map(flat).collect(), LANES * highest);
        for k in 0..LANES {
            let Some(pivot) = (k..LANES).find(|&i| rows[i][next + k] != 0) else { return Ok(None) };
            rows.swap(k, pivot);
            let pivot_row = field.scaled(field.neg(field.inv(rows[k][next + k])), &rows[k]);
            for row in &mut rows {
                let factor = row[next + k];
                field.add_scaled(row, factor, &pivot_row);
            }
            rows[k] = pivot_row;
        }
        rows.iter_mut().for_each(|row| row.truncate(next));
        Ok(Some(Strips::new(field, &rows)))
    }
}

/// The polynomial N with N / μ = sum of series_k / T^(k+1), for the μ of this degree whose reversal is given.
pub fn numerator(field: &Field, reversal: &[u64], degree: usize, series: &[u64]) -> Poly {
    poly::trimmed(poly::reversed(&poly::mul_series(field, reversal, series, degree)))
}
