//! The decimal digits of many long integers, sixteen at a time: one in each part of each lane.
//!
//! Short blocks are converted through a table of powers of two. Halves are then joined as low + high · 2^k, by a
//! convolution in base 10^5. Up to the longest length taken, Percival's bound keeps its rounding errors below one half.
//!
//! Cost: two transforms of the whole length per halving.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_base::num::conversion::traits::Digits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::arith::float::fourier::Transforms;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::simd::{LANES, Lanes, ROUNDER, with_lanes};

/// How many numbers are converted together.
pub const GROUP: usize = 2 * LANES;

const PLACES: usize = 5;
const BASE: u32 = 100_000;
const INPUT_BITS: usize = 16;
/// Input digits in a block, at most.
const BLOCK: usize = 48;
/// Shorter numbers gain nothing, and longer ones could be rounded wrongly.
const BITS: std::ops::RangeInclusive<u64> = 1 << 10..=1 << 17;

pub struct Decimals {
    transforms: Transforms,
    /// For each input digit of a block, its weight. Empty if the numbers are converted one by one.
    weights: Vec<Vec<f64>>,
    /// The spectrum of 2^k for the k bits of one block, of two, of four, ...
    powers: Vec<Vec<ComplexPack>>,
}

/// Balanced digits that are enough for numbers up to 2^`bits`.
fn length(bits: usize) -> usize {
    ((bits as f64 + 1.1) / f64::from(BASE).log2()).ceil() as usize
}

fn balanced_power_of_two(bits: usize) -> Vec<f64> {
    let mut digits: Vec<f64> =
        Natural::power_of_2(bits as u64).to_digits_asc(&BASE).into_iter().map(f64::from).collect();
    digits.resize(length(bits), 0.0);
    for k in 1..digits.len() {
        if digits[k - 1] > f64::from(BASE / 2) {
            (digits[k - 1], digits[k]) = (digits[k - 1] - f64::from(BASE), digits[k] + 1.0);
        }
    }
    digits
}

impl Decimals {
    /// For numbers of up to `bits` bits.
    pub fn new(bits: u64) -> Self {
        let transforms = Transforms::new();
        let count = if BITS.contains(&bits) { (bits as usize).div_ceil(INPUT_BITS) } else { 0 };
        let blocks = count.div_ceil(BLOCK).next_power_of_two();
        let block = count.div_ceil(blocks);
        let power = |level: u32| {
            let digits = balanced_power_of_two((INPUT_BITS * block) << level);
            let real = |&digit: &f64| ComplexPack { re: bytemuck::cast([digit; LANES]), ..ComplexPack::default() };
            let transform = transforms.at_least(2 * digits.len());
            let mut spectrum = vec![ComplexPack::default(); transform.length()];
            transform.forward(&digits.iter().map(real).collect::<Vec<_>>(), 0, &mut spectrum);
            spectrum
        };
        let powers = (0..blocks.ilog2()).map(power).collect();
        Self { weights: (0..block).map(|k| balanced_power_of_two(INPUT_BITS * k)).collect(), powers, transforms }
    }

    /// Requires at most [`GROUP`] numbers.
    pub fn of(&self, numbers: &[Integer]) -> Vec<String> {
        if self.weights.is_empty() {
            return numbers.iter().map(Integer::to_string).collect();
        }
        let mut input = vec![ComplexPack::default(); self.weights.len() << self.powers.len()];
        for (k, number) in numbers.iter().enumerate() {
            let limbs = number.unsigned_abs_ref().as_limbs_asc();
            let digits = limbs.iter().flat_map(|limb| [0, 16, 32, 48].map(|shift| (limb >> shift) as u16));
            input.iter_mut().zip(digits).for_each(|(slot, digit)| parts_mut(slot)[k] = digit.into());
        }
        let longest = self.powers.last().map_or(0, Vec::len);
        let digits = self.convert(&input, &mut vec![ComplexPack::default(); 2 * longest]);
        numbers.iter().zip(spell(digits)).map(|(number, text)| trimmed(*number < 0, &text)).collect()
    }

    /// Requires a power of two of blocks.
    fn convert(&self, input: &[ComplexPack], scratch: &mut [ComplexPack]) -> Vec<ComplexPack> {
        let count = length(INPUT_BITS * input.len());
        let Some(level) = (input.len() / self.weights.len()).ilog2().checked_sub(1) else {
            let mut sums = vec![ComplexPack::default(); count];
            with_lanes!(l => {
                for (digit, weight) in input.iter().zip(&self.weights) {
                    for (sum, &w) in sums.iter_mut().zip(weight) {
                        *sum = Vector::load(l, sum).plus_multiple(l.splat(w), Vector::load(l, digit)).store();
                    }
                }
                carry(l, &mut sums, &[]);
            });
            return sums;
        };
        let (low, high) = input.split_at(input.len() / 2);
        let [mut low, high] = [low, high].map(|half| self.convert(half, scratch));
        let power = &self.powers[level as usize];
        let (spectrum, product) = scratch[..2 * power.len()].split_at_mut(power.len());
        let transform = self.transforms.at_least(power.len());
        transform.forward(&high, 0, spectrum);
        transform.inverse_of_products(&[[spectrum, power]], product);
        low.resize(count, ComplexPack::default());
        with_lanes!(l => carry(l, &mut low, product));
        low
    }
}

fn parts_mut(pack: &mut ComplexPack) -> &mut [f64; GROUP] {
    bytemuck::cast_mut(pack)
}

/// Adds the nearest integers to `addends`, and balances the digits. The last carry is dropped.
#[inline(always)]
fn carry<L: Lanes>(l: L, digits: &mut [ComplexPack], addends: &[ComplexPack]) {
    let (rounder, base, mut carries) = (l.splat(ROUNDER), f64::from(BASE), [l.splat(0.0); 2]);
    for (k, digit) in digits.iter_mut().enumerate() {
        let addend = addends.get(k).copied().unwrap_or_default();
        for ((part, addend), carry) in
            [&mut digit.re, &mut digit.im].into_iter().zip([addend.re, addend.im]).zip(&mut carries)
        {
            let total = l.add(l.add(l.sub(l.add(l.load(&addend), rounder), rounder), l.load(part)), *carry);
            *carry = l.sub(l.mul_add(total, l.splat(1.0 / base), rounder), rounder);
            *part = l.store(l.neg_mul_add(*carry, l.splat(base), total));
        }
    }
}

/// Each lane's text, with leading zeros.
fn spell(mut digits: Vec<ComplexPack>) -> [Vec<u8>; GROUP] {
    let (mut texts, mut borrows) = ([(); GROUP].map(|()| vec![0; PLACES * digits.len()]), [0; GROUP]);
    for (digit, place) in digits.iter_mut().zip((0..texts[0].len() / PLACES).rev()) {
        for ((text, borrow), &part) in texts.iter_mut().zip(&mut borrows).zip(&*parts_mut(digit)) {
            let signed = part as i32 - *borrow;
            *borrow = i32::from(signed < 0);
            let value = (signed + *borrow * BASE as i32) as u32;
            // The four lower places are split in the bytes of one word: in two, and each half in two.
            let (top, rest) = (value / 10_000, value % 10_000);
            let pairs = (rest / 100) | (rest % 100) << 16;
            let tens = (pairs * 103) >> 10 & 0x000f_000f;
            let slot = &mut text[PLACES * place..][..PLACES];
            slot[0] = b'0' + top as u8;
            slot[1..].copy_from_slice(&(tens | (pairs - 10 * tens) << 8 | 0x3030_3030).to_le_bytes());
        }
    }
    texts
}

fn trimmed(is_negative: bool, text: &[u8]) -> String {
    let first = text.iter().position(|&byte| byte != b'0').unwrap_or(text.len() - 1);
    [if is_negative { "-" } else { "" }, str::from_utf8(&text[first..]).expect("digits are ASCII")].concat()
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{ModPowerOf2, Pow};

    use super::*;
    use crate::testing;

    #[test]
    fn digits_match_the_plain_conversion() {
        for (seed, mut random) in testing::seeds(40) {
            let bits = if seed == 0 { *BITS.end() } else { 900 + random.below(100 << (seed % 9)) };
            let power = |places: u64| Integer::from(10).pow(places);
            let (places, one) = (bits * 3 / 10, Integer::from(1));
            // Their digits carry all the way, or are all as large as balanced ones can be.
            let halves = power(places / 10 * 5) / Integer::from(BASE - 1) * Integer::from(BASE / 2 - 1);
            let mut numbers = vec![Integer::from(0), power(places), &one - power(places), (&one << bits) - &one];
            numbers.extend([&halves << (bits / 2), -halves]);
            while numbers.len() < GROUP - seed as usize % 3 {
                let limbs =
                    Natural::from_owned_limbs_asc(testing::residues(&mut random, u64::MAX, bits as usize / 64 + 1));
                let size = limbs.mod_power_of_2(bits - random.below(2) * random.below(bits));
                numbers.push(Integer::from_sign_and_abs(random.below(2) == 0, size));
            }
            let expected: Vec<String> = numbers.iter().map(Integer::to_string).collect();
            assert!(Decimals::new(bits).of(&numbers) == expected, "seed {seed}");
        }
    }
}
