//! From residues back to fractions.
//!
//! The pairs (n, d) with n = d x modulo m form a lattice, and a fraction much smaller than m is its shortest
//! vector. Euclid's steps on leading halves shorten the basis recursively. Any unimodular change is valid, so
//! those steps need no repair; Lagrange's reduction finishes exactly.
//!
//! Cost: O(M(b) log b) for b-bit numbers. A list that shares most of its denominator then costs one product each.

use malachite_base::num::arithmetic::traits::{DivRound, Mod, Square, UnsignedAbs};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use crate::arith::modular::modulus::Modulus;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;

/// A fraction is believed when numerator and denominator together are this many bits shorter than the modulus.
const MARGIN_BITS: u64 = 16;
/// Leading bits kept beyond those that determine the steps.
const GUARD_BITS: u64 = 16;
/// Reductions by up to this many bits fit machine words.
const WORD_STEP_BITS: u64 = 52;
/// Limbs of a long number that are reduced together.
const BLOCK: usize = 16;

pub fn residue(modulus: &Modulus, value: &Integer) -> u64 {
    let magnitude = magnitude_residue(modulus, value.unsigned_abs_ref());
    if *value < 0 { modulus.neg(magnitude) } else { magnitude }
}

/// `None` if the prime divides the denominator.
pub fn residue_of_fraction(modulus: &Modulus, value: &Rational) -> Option<u64> {
    let [numerator, denominator] =
        [value.numerator_ref(), value.denominator_ref()].map(|x| magnitude_residue(modulus, x));
    let magnitude = match denominator {
        0 => return None,
        1 => numerator,
        _ => modulus.mul(numerator, modulus.inv(denominator)),
    };
    Some(if *value < 0 { modulus.neg(magnitude) } else { magnitude })
}

fn magnitude_residue(modulus: &Modulus, value: &Natural) -> u64 {
    let append = |high: u64, limb: u64| modulus.div_rem(u128::from(high) << 64 | u128::from(limb)).1;
    let limbs = value.as_limbs_asc();
    let (blocks, rest) = if limbs.len() < 4 * BLOCK { (&[][..], limbs) } else { limbs.as_chunks::<BLOCK>() };
    let mut residue = rest.iter().rev().fold(0, |high, &limb| append(high, limb));
    if blocks.is_empty() {
        return residue;
    }
    // Divisions wait for each other, and products do not. So a block is summed in three words, and divided once.
    let mut powers = [1; BLOCK + 1];
    (0..BLOCK).for_each(|k| powers[k + 1] = append(powers[k], 0));
    for block in blocks.iter().rev() {
        let (mut sum, mut carries) = (0u128, 0);
        for (&limb, &power) in block.iter().chain([&residue]).zip(&powers) {
            let has_carried;
            (sum, has_carried) = sum.overflowing_add(u128::from(limb) * u128::from(power));
            carries += u64::from(has_carried);
        }
        residue = append(append(carries, (sum >> 64) as u64), sum as u64);
    }
    residue
}

/// A unimodular matrix, applied to columns.
type Change = [[Integer; 2]; 2];

fn apply(change: &Change, x: &Integer, y: &Integer) -> [Integer; 2] {
    change.each_ref().map(|[u, v]| u * x + v * y)
}

/// A change that makes the pair a >= b >= 0 about `bits` shorter, or stops where b has become shorter than that.
fn shorten(context: &Context, a: &Integer, b: &Integer, bits: u64) -> Result<Change> {
    let dropped = a.significant_bits().saturating_sub(2 * bits + GUARD_BITS);
    let mut pair = [a >> dropped, b >> dropped];
    let goal = pair[0].significant_bits().saturating_sub(bits);
    if bits <= WORD_STEP_BITS {
        let ([mut x, mut y], mut rows) = (pair.each_ref().map(u128::wrapping_from), [[1i128, 0], [0, 1]]);
        while y >> goal > 0 {
            let quotient = (x / y) as i128;
            (x, y) = (y, x % y);
            rows = [rows[1], [rows[0][0] - quotient * rows[1][0], rows[0][1] - quotient * rows[1][1]]];
        }
        return Ok(rows.map(|row| row.map(Integer::from)));
    }
    context.check()?;
    let mut change = [[Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]];
    while pair[1].significant_bits() > goal {
        let size = pair[0].significant_bits();
        let part = (size - goal).min(bits.div_ceil(2));
        let mut step = shorten(context, &pair[0], &pair[1], part)?;
        let mut next = apply(&step, &pair[0], &pair[1]);
        if next.iter().any(|x| x.unsigned_abs_ref() >= pair[0].unsigned_abs_ref()) {
            // The leading bits said nothing: a long quotient comes next.
            step = [[Integer::ZERO, Integer::ONE], [Integer::ONE, -(&pair[0] / &pair[1])]];
            next = apply(&step, &pair[0], &pair[1]);
        }
        let [[p, r], [q, s]] = [0, 1].map(|j| apply(&step, &change[0][j], &change[1][j]));
        (pair, change) = (next, [[p, q], [r, s]]);
        for i in 0..2 {
            if pair[i] < 0 {
                pair[i] = -&pair[i];
                change[i] = change[i].each_ref().map(|entry| -entry);
            }
        }
        if pair[0] < pair[1] {
            pair.swap(0, 1);
            change.swap(0, 1);
        }
    }
    Ok(change)
}

/// The shortest (n, d), d >= 0, with n = d x modulo m, for 0 <= x < m.
fn shortest_fraction(context: &Context, x: &Integer, m: &Integer) -> Result<(Integer, Natural)> {
    let change = shorten(context, m, x, m.significant_bits() / 2)?;
    let [top, bottom] = apply(&change, m, x);
    let [[_, top_denominator], [_, bottom_denominator]] = change;
    let (mut long, mut short) = ([top, top_denominator], [bottom, bottom_denominator]);
    let norm = |v: &[Integer; 2]| (&v[0]).square() + (&v[1]).square();
    loop {
        context.check()?;
        let short_norm = norm(&short);
        let multiple = (&long[0] * &short[0] + &long[1] * &short[1]).div_round(&short_norm, RoundingMode::Nearest).0;
        long = [0, 1].map(|i| &long[i] - &multiple * &short[i]);
        if norm(&long) >= short_norm {
            let [n, d] = short;
            return Ok((if d < 0 { -n } else { n }, d.unsigned_abs()));
        }
        std::mem::swap(&mut long, &mut short);
    }
}

/// Numerators over one common denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fractions {
    pub numerators: Vec<Integer>,
    pub denominator: Natural,
}

/// Fractions that are congruent to `residue(0..count)` and clearly smaller than the modulus, or `None` if there are
/// none yet. It gives up at the first residue that fails, so put a simple one first. The caller checks the result.
pub fn reconstruct(
    context: &Context,
    modulus: &Natural,
    count: usize,
    residue: impl Fn(usize) -> Natural + Sync,
) -> Result<Option<Fractions>> {
    let room = modulus.significant_bits().saturating_sub(MARGIN_BITS);
    let (signed_modulus, half) = (Integer::from(modulus), modulus >> 1u32);
    let times = |i: usize, denominator: &Natural| (residue(i) * denominator).mod_op(modulus);
    let small = |x: Natural| {
        let balanced = if x > half { Integer::from(x) - &signed_modulus } else { x.into() };
        (balanced.significant_bits() <= room).then_some(balanced)
    };
    let mut denominator = Natural::ONE;
    let mut numerators: Vec<Integer> = Vec::with_capacity(count);
    let mut batch = 1;
    while numerators.len() < count {
        let next = numerators.len()..count.min(numerators.len() + batch);
        let scaled = next.clone().try_par_map(|i| context.check().map(|()| small(times(i, &denominator))))?;
        numerators.extend(scaled.into_iter().map_while(|numerator| numerator));
        batch *= 2;
        if numerators.len() == next.end {
            continue;
        }
        let (n, d) = shortest_fraction(context, &times(numerators.len(), &denominator).into(), &signed_modulus)?;
        denominator *= &d;
        if d == 0 || n.significant_bits() + d.significant_bits() > room || denominator.significant_bits() > room {
            return Ok(None);
        }
        let d = Integer::from(d);
        numerators.iter_mut().par_map(|numerator| *numerator *= &d);
        numerators.push(n);
        batch = 1;
    }
    Ok(Some(Fractions { numerators, denominator }))
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{ModInverse, Pow};
    use malachite_q::Rational;

    use super::*;
    use crate::support::random::Random;
    use crate::testing;

    #[test]
    fn residues_are_those_of_a_division() {
        for (seed, mut random) in testing::seeds(100) {
            let p = [2, 3, 65521, (1 << 63) - 25][seed as usize % 4];
            let length = testing::length(&mut random, 12 * BLOCK);
            let limbs = if seed % 3 == 0 { vec![u64::MAX; length] } else { random.vector(length, u64::MAX) };
            let value = Integer::from_sign_and_abs(seed % 5 > 1, Natural::from_owned_limbs_asc(limbs));
            assert_eq!(residue(&Modulus::new(p), &value), value.mod_op(Integer::from(p)), "seed {seed}");
        }
    }

    fn natural(random: &mut Random, limbs: usize) -> Natural {
        Natural::from_owned_limbs_asc(testing::residues(random, u64::MAX, limbs))
    }

    #[test]
    fn planted_fractions_come_back_and_random_residues_do_not() {
        let context = testing::context();
        let prime = (1u64 << 61) - 1;
        for (seed, mut random) in testing::seeds(150) {
            let limbs = 1 + testing::length(&mut random, 120);
            let modulus = Natural::from(prime).pow(5 * limbs as u64 / 2 + 4);
            let denominator = natural(&mut random, limbs) + Natural::ONE;
            let Some(inverse) = (&denominator).mod_inverse(&modulus) else { continue };
            let numerators: Vec<Integer> =
                (0..6).map(|i| Integer::from_sign_and_abs(i % 2 == 0, natural(&mut random, limbs))).collect();
            let reduce =
                |i: usize| (&numerators[i] * Integer::from(&inverse)).mod_op(Integer::from(&modulus)).unsigned_abs();
            let found = reconstruct(&context, &modulus, 6, reduce).unwrap().expect("enough precision");
            for (found_numerator, numerator) in found.numerators.iter().zip(&numerators) {
                let fraction = |n: &Integer, d: &Natural| Rational::from_integers(n.clone(), d.into());
                assert_eq!(
                    fraction(found_numerator, &found.denominator),
                    fraction(numerator, &denominator),
                    "seed {seed}"
                );
            }
            let noise: Vec<Natural> = (0..6)
                .map(|_| Natural::from_owned_limbs_asc(random.vector(3 * limbs + 6, u64::MAX)) % &modulus)
                .collect();
            assert_eq!(reconstruct(&context, &modulus, 6, |i| noise[i].clone()).unwrap(), None, "seed {seed}");
        }
    }
}
