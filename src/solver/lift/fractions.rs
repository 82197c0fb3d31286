//! A Kronecker form over Q from its monic images modulo many primes.
//!
//! A few random combinations of all coefficients stand for them, until their common denominator shows. One fraction
//! needs primes for twice the height, and four together for five quarters of it, at the price of a lattice reduction.
//! The coefficients times that denominator are then integers, and need primes for the height alone.
//!
//! Cost: Chinese remaindering on the result's size.

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::arith::integer::chinese::Remainders;
use crate::arith::integer::rational::{Fractions, reconstruct};
use crate::arith::integer::simultaneous::short_vector;
use crate::arith::modular::modulus::Modulus;
use crate::solution::exact::{Exact, cancel};
use crate::solution::modular::Kronecker;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;

/// With at most so many primes, the coefficients are tried as they are.
const FEW_PRIMES: usize = 16;
const PROBES: usize = 4;
const PROBE_BOUND: u64 = 1 << 16;
/// Bits beyond the probes' that are kept, to tell an integer from a number that only looks like one.
const SPARE_BITS: u64 = 128;
/// The probes' denominator lacks a prime factor l once in l^4 draws. It is all but sure to lack only factors of this.
const SMALL_FACTORS: u64 = 64 * 81 * 25 * 49 * 11 * 13;
/// The lattice reduction may cost this part of what the images have.
const LATTICE_SHARE: f64 = 0.15;

/// `None` if the primes are too few. The images have cost so many counted seconds. The caller checks the result.
pub fn rebuild(
    context: &Context,
    images: &[(u64, &Kronecker)],
    seconds: f64,
    random: &mut Random,
) -> Result<Option<Exact>> {
    let (count, primes): (_, Vec<u64>) = (images[0].1.count(), images.iter().map(|(prime, _)| *prime).collect());
    let coefficients = (images[0].1.numerators.len() + 1) * count;
    let coefficient = |image: &Kronecker, index: usize| {
        let (which, power) = Exact::locate(count, index);
        if which == 0 { &image.eliminant } else { &image.numerators[which - 1] }.get(power).copied().unwrap_or(0)
    };
    let (mut known, mut extra, mut needed) = (Natural::ONE, Natural::ONE, primes.len());
    if primes.len() > FEW_PRIMES {
        let weights = [(); PROBES].map(|()| random.vector(coefficients, PROBE_BOUND));
        let probe = |(prime, image): &(u64, &Kronecker)| {
            let all: Vec<u64> = (0..coefficients).map(|index| coefficient(image, index)).collect();
            weights.each_ref().map(|weights| Modulus::new(*prime).dot(weights, &all))
        };
        let (probes, remainders) = parallel::join(|| images.iter().par_map(probe), || Remainders::new(&primes));
        let probes: Vec<Natural> =
            (0..PROBES).map(|k| remainders.combine(probes.iter().map(|probe| probe[k]))).collect();
        let Some(Fractions { numerators, denominator }) = probed(context, &probes, remainders.modulus(), seconds)?
        else {
            return Ok(None);
        };
        let bits = numerators.iter().map(SignificantBits::significant_bits).fold(0, u64::max) + SPARE_BITS;
        let totals =
            primes.iter().scan(0, |total, prime| Some(std::mem::replace(total, *total + u64::from(prime.ilog2()))));
        needed = totals.take_while(|&total| total < bits).count();
        (known, extra) = (denominator, SMALL_FACTORS.into());
    }
    let mut remainders = Remainders::new(&primes[..needed]);
    remainders.scale(&(&known * &extra));
    let residue = |index: usize| remainders.combine(images.iter().map(|(_, image)| coefficient(image, index)));
    let Some(scaled) = reconstruct(context, remainders.modulus(), coefficients, residue)? else { return Ok(None) };
    let (numerators, extra) = cancel(context, scaled.numerators, &extra)?;
    Ok(Some(Exact::from_fractions(count, Fractions { numerators, denominator: scaled.denominator * known * extra })))
}

/// The fractions that the probes stand for, if they show.
fn probed(context: &Context, probes: &[Natural], modulus: &Natural, seconds: f64) -> Result<Option<Fractions>> {
    let bits = modulus.significant_bits();
    let together = || {
        if lattice_price(bits) > LATTICE_SHARE * seconds {
            return Ok(None);
        }
        let values: Vec<Integer> = probes.iter().map(Integer::from).collect();
        let is_short = |vector: &Vec<Integer>| vector.iter().all(|x| x.significant_bits() + SPARE_BITS < bits);
        Ok(short_vector(context, &values, &modulus.into())?.filter(is_short).map(|mut numerators| {
            let denominator = numerators.swap_remove(0).unsigned_abs();
            Fractions { numerators, denominator }
        }))
    };
    let (together, in_turn): (Result<_>, _) =
        parallel::join(together, || reconstruct(context, modulus, PROBES, |k| probes[k].clone()));
    Ok(in_turn?.or(together?))
}

/// In counted seconds.
fn lattice_price(bits: u64) -> f64 {
    2e-6 * bits as f64 * (1.0 + bits as f64 / 3e4).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::field::Field;
    use crate::arith::modular::poly;
    use crate::solution::exact::{primitive_part, reduce};
    use crate::testing;

    #[test]
    fn a_planted_form_comes_back_once_the_primes_are_enough() {
        for (seed, mut random) in testing::seeds(24) {
            let (context, words) = (testing::context(), [1, 20, 60][seed as usize % 3]);
            let mut number =
                |_| Integer::from(Natural::from_owned_limbs_asc((0..words).map(|_| random.word()).collect()));
            let eliminant = primitive_part(&context, &(0..4).map(&mut number).collect::<Vec<_>>()).unwrap();
            let planted = Exact { eliminant, numerators: vec![(0..3).map(|k| -number(k)).collect(), Vec::new()] };
            let image = |prime: u64| {
                let field = Field::new(prime);
                let eliminant = reduce(&field, &planted.eliminant);
                let scale = field.inv(eliminant[3]);
                let numerators = planted.numerators.iter().map(|f| field.scaled(scale, &reduce(&field, f))).collect();
                (prime, Kronecker { eliminant: poly::monic(&field, &eliminant), numerators })
            };
            let images: Vec<_> = Field::random_primes(&mut random).take(4 + 3 * words).map(image).collect();
            let images: Vec<_> = images.iter().map(|(prime, image)| (*prime, image)).collect();
            let mut from = |primes: usize, seconds| rebuild(&context, &images[..primes], seconds, &mut random).unwrap();
            assert_eq!(from(images.len(), 0.0), Some(planted.clone()), "seed {seed}");
            // One and a half times the height is enough for the lattice alone.
            assert_eq!(from(2 * words, 0.0), None, "seed {seed}");
            assert_eq!(from(2 * words, 1e3), (words > 1).then_some(planted), "seed {seed}");
        }
    }
}
