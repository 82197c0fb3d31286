//! The common denominator of k fractions, from (1 + 1 / k) times its length in bits where one fraction needs twice.
//!
//! The vectors (q, q a_1 - p_1, ..., q a_k - p_k) form a lattice, in which the denominator gives a very short one. The
//! weight of q is lowered a little at a time, and each time the basis is reduced again by the method of Lenstra, Lenstra
//! and Lovász, in doubles. As in Euclid's algorithm, halves of that work are done recursively on leading bits. Vectors
//! beyond a large gap cannot be part of a short one and are dropped, until one is left.
//!
//! It is a heuristic: numbers that are very close to simpler fractions mislead it, and then it finds nothing.
//! Cost: O(k^3 M(b) log b) for b bits.

use malachite_base::num::arithmetic::traits::{AddMulAssign, DivRound, PowerOf2, UnsignedAbs};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;

/// A change of weight by up to this many bits is followed in doubles.
const STEP_BITS: u64 = 24;
/// Leading bits kept beyond those that the change of weight uses up.
const GUARD_BITS: u64 = 80;
/// A ratio of squared lengths that does not come about by chance.
const GAP: f64 = (1u64 << 48) as f64;
const LOVASZ: f64 = 0.75;
/// Rounding could keep a reduction from ending.
const MOST_EXCHANGES: usize = 10_000;
/// The last bits of the numbers that may be wrong.
const NOISE_BITS: u64 = 48;
/// Products of matrices with entries this long are shared among threads.
const PARALLEL_BITS: u64 = 2000;

type Matrix = Vec<Vec<Integer>>;

/// The search for the common denominator of some numbers, which goes on as more of their bits are known.
#[derive(Default)]
pub struct Search {
    /// The vectors (q, -p_1, ..., -p_k) that are left, reduced for so many `bits`.
    rows: Matrix,
    bits: u64,
}

impl Search {
    /// The least d for which every d · `fixed` / 2^`bits` is an integer, up to rounding, if it shows. Requires more bits
    /// than the last time.
    pub fn denominator(&mut self, context: &Context, fixed: &[Integer], bits: u64) -> Result<Option<Natural>> {
        let (modulus, mut weight) = (Integer::power_of_2(bits), bits - self.bits);
        if self.rows.is_empty() {
            let nearest = |x: &Integer| -x.div_round(&modulus, RoundingMode::Nearest).0;
            self.rows = basis(fixed.iter().map(nearest).collect(), &Integer::ONE);
            weight = bits;
        }
        let vectors = product(&self.rows, &basis(fixed.to_vec(), &modulus));
        let change = reducing_change(context, &vectors, weight)?;
        (self.rows, self.bits) = (product(&change, &self.rows), bits);
        let [short] = &product(&change, &vectors)[..] else { return Ok(None) };
        let is_exact = short.iter().all(|x| x.significant_bits() <= short[0].significant_bits() + NOISE_BITS);
        Ok((is_exact && short[0] != 0).then(|| (&short[0]).unsigned_abs()))
    }

    /// Whether the numbers are close to a simple fraction or relation. Otherwise no short denominator has been missed.
    pub fn may_be_misled(&self) -> bool {
        self.rows.first().is_some_and(|row| self.rows.len() < row.len())
    }
}

/// The vector (1, values), and the modulus at each other place.
fn basis(mut values: Vec<Integer>, modulus: &Integer) -> Matrix {
    values.insert(0, Integer::ONE);
    let mut basis = vec![vec![Integer::ZERO; values.len()]; values.len()];
    (1..values.len()).for_each(|j| basis[j][j] = modulus.clone());
    basis[0] = values;
    basis
}

/// The vector (d, d a_1, ..., d a_k) modulo `modulus`, with d != 0, that is far shorter than all others, if one shows.
pub fn short_vector(context: &Context, values: &[Integer], modulus: &Integer) -> Result<Option<Vec<Integer>>> {
    let balanced = |x: &Integer| x - x.div_round(modulus, RoundingMode::Nearest).0 * modulus;
    let basis = basis(values.iter().map(balanced).collect(), modulus);
    let mut short = product(&reducing_change(context, &basis, modulus.significant_bits() - 1)?, &basis);
    Ok(short.pop().filter(|vector| short.is_empty() && vector[0] != 0))
}

fn product(change: &Matrix, basis: &Matrix) -> Matrix {
    let row = |factors: &Vec<Integer>| {
        let mut sums = vec![Integer::ZERO; basis[0].len()];
        for (factor, row) in factors.iter().zip(basis) {
            sums.iter_mut().zip(row).for_each(|(sum, x)| sum.add_mul_assign(factor, x));
        }
        sums
    };
    change.iter().par_map_if(longest(change) >= PARALLEL_BITS, row)
}

fn longest(matrix: &Matrix) -> u64 {
    matrix.iter().flatten().map(SignificantBits::significant_bits).max().unwrap_or(0)
}

/// The basis with its first column times 2^`weight`, cut to `kept` leading bits.
fn leading(basis: &Matrix, weight: u64, kept: u64) -> Matrix {
    let shift = |j: usize| if j == 0 { weight as i64 } else { 0 };
    let sizes =
        basis.iter().flat_map(|row| row.iter().enumerate().map(|(j, x)| x.significant_bits() as i64 + shift(j)));
    let dropped = sizes.max().unwrap_or(0) - kept as i64;
    basis.iter().map(|row| row.iter().enumerate().map(|(j, x)| x << (shift(j) - dropped)).collect()).collect()
}

/// The change that reduces a basis, given that it would be reduced with its first column times 2^`bits`.
fn reducing_change(context: &Context, basis: &Matrix, bits: u64) -> Result<Matrix> {
    if bits <= STEP_BITS {
        return Ok(reduce_in_doubles(&leading(basis, 0, bits + GUARD_BITS)));
    }
    context.check()?;
    let (first_bits, second_bits) =
        (bits.div_ceil(2 * STEP_BITS) * STEP_BITS, bits - bits.div_ceil(2 * STEP_BITS) * STEP_BITS);
    let first = reducing_change(context, &leading(basis, second_bits, first_bits + GUARD_BITS), first_bits)?;
    if first.len() == 1 {
        return Ok(first);
    }
    let second = reducing_change(context, &leading(&product(&first, basis), 0, second_bits + GUARD_BITS), second_bits)?;
    Ok(product(&second, &first))
}

fn reduce_in_doubles(basis: &Matrix) -> Matrix {
    let (count, width) = (basis.len(), basis[0].len());
    // Each vector is followed by its row of the change.
    let with_change = |(i, row): (usize, &Vec<Integer>)| -> Vec<f64> {
        let doubles = row.iter().map(|x| f64::rounding_from(x, RoundingMode::Nearest).0);
        doubles.chain((0..count).map(|j| f64::from(i == j))).collect()
    };
    let mut rows: Vec<Vec<f64>> = basis.iter().enumerate().map(with_change).collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let subtract = |a: &mut [f64], factor: f64, b: &[f64]| a.iter_mut().zip(b).for_each(|(x, y)| *x -= factor * y);
    let (mut orthogonal, mut squares) = (vec![vec![0.0; width]; count], vec![0.0; count]);
    let (mut i, mut exchanges) = (0, 0);
    while i < count && exchanges < MOST_EXCHANGES {
        let ((earlier, row), (done, own)) = (rows.split_at_mut(i), orthogonal.split_at_mut(i));
        let (row, own) = (&mut row[0], &mut own[0]);
        for j in (0..i).rev() {
            let factor = (dot(row, &done[j]) / squares[j]).round();
            if factor != 0.0 {
                subtract(row, factor, &earlier[j]);
            }
        }
        own.copy_from_slice(&row[..width]);
        let mut last = 0.0;
        for (other, square) in done.iter().zip(&squares) {
            last = dot(own, other) / square;
            subtract(own, last, other);
        }
        squares[i] = dot(own, own);
        if i > 0 && squares[i] < (LOVASZ - last * last) * squares[i - 1] {
            rows.swap(i - 1, i);
            (i, exchanges) = (i - 1, exchanges + 1);
        } else {
            i += 1;
        }
    }
    let is_gap = |&k: &usize| squares[k..].iter().all(|far| squares[..k].iter().all(|near| *far > GAP * near));
    rows.truncate((1..count).find(is_gap).unwrap_or(count));
    rows.iter().map(|row| row[width..].iter().map(|&c| Integer::from(c as i64)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn a_planted_denominator_shows_from_five_quarters_of_its_length_and_not_before() {
        let context = testing::context();
        for (seed, mut random) in testing::seeds(40) {
            let limbs = 8 + testing::length(&mut random, 60);
            let mut integer = || Integer::from(Natural::from_owned_limbs_asc(random.vector(limbs, u64::MAX)));
            let planted = integer();
            let mut numerators = vec![integer(), -integer(), integer() << 100u32, integer()];
            // A zero and a relation add nothing, and must do no harm.
            numerators.extend([Integer::ZERO, &numerators[0] + &numerators[1]].into_iter().take(seed as usize % 3));
            let mut search = Search::default();
            let mut attempt = |bits: u64| {
                let fixed: Vec<Integer> = numerators.iter().map(|n| (n << bits) / &planted).collect();
                search.denominator(&context, &fixed, bits).unwrap().map(Integer::from)
            };
            for bits in [20 * limbs as u64, 80 * limbs as u64 - 20].into_iter().skip(seed as usize % 4) {
                assert_eq!(attempt(bits), None, "seed {seed}");
            }
            let found = attempt(80 * limbs as u64 + 50).expect("enough bits");
            assert!(numerators.iter().all(|n| n * &found % &planted == 0) && &planted % found == 0, "seed {seed}");
        }
    }
}
