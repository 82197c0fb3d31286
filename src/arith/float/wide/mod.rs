//! Eight long complex numbers at once, one in each lane, for Newton's method at thousands of digits.
//!
//! A number is a list of balanced digits in base 2^18, with one exponent for all lanes. Digits rest in single precision
//! and are worked on in doubles. Sums of millions of their products stay exact unless the digits conspire, so what is
//! built on these numbers is verified exactly.
//!
//! Cost: one fused operation per digit and term of a linear combination.

pub mod matrix;
pub mod product;

use std::ops::Range;

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_base::num::conversion::traits::PowerOf2Digits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::complex::Complex;
use super::fourier::Term;
use super::real::Float;
use super::vector::{ComplexPack, Vector};
use crate::arith::simd::buffer::Buffer;
use crate::arith::simd::{LANES, Lanes, ROUNDER, with_lanes};
use crate::support::wire::{Put, Reader, Take, put_bytes, take_bytes};

pub const DIGIT_BITS: i64 = 18;
const BASE: f64 = (1u64 << DIGIT_BITS) as f64;
/// Carries from a sum below 2^51 need this many more digits.
const CARRY_DIGITS: usize = 3;
/// A linear combination keeps this many digits in registers while it runs through its terms.
const STRIP: usize = 4;
/// It goes through so many strips of so many terms at a time, which the processor can fetch ahead.
const BLOCK: usize = 16;
const STREAMS: usize = 12;
/// The digits that a size is read from.
const LEADING_DIGITS: usize = 4;

/// The real parts, then the imaginary ones.
pub type Digit = [[f32; LANES]; 2];

impl Term for Digit {
    #[inline(always)]
    fn load<L: Lanes>(&self, l: L) -> Vector<L> {
        Vector::new(l, l.load_singles(&self[0]), l.load_singles(&self[1]))
    }
}

/// The sum of digits[k] · BASE^(low + k), without leading zeros.
#[derive(Clone, Debug, Default)]
pub struct Wide {
    low: i64,
    /// A pack has the bytes of a digit.
    digits: Buffer,
}

impl Put for Wide {
    fn put(&self, out: &mut Vec<u8>) {
        self.low.put(out);
        put_bytes(bytemuck::cast_slice(self.digits()), out);
    }
}

impl Take for Wide {
    fn take(input: &mut Reader) -> Option<Self> {
        let (low, digits) = (Take::take(input)?, take_bytes(input)?.chunks_exact(size_of::<Digit>()));
        Some(Self::from_digits(low, digits.map(bytemuck::pod_read_unaligned)))
    }
}

/// An integer as balanced digits, lowest first.
pub fn digits_of(value: &Integer) -> Vec<f64> {
    let (sign, mut carry) = (if *value < 0 { -1.0 } else { 1.0 }, 0.0);
    let plain: Vec<u32> = value.unsigned_abs_ref().to_power_of_2_digits_asc(DIGIT_BITS as u64);
    let balance = |digit: u32| {
        let sum = f64::from(digit) + carry;
        carry = f64::from(sum > BASE / 2.0);
        sign * (sum - carry * BASE)
    };
    let mut digits: Vec<f64> = plain.into_iter().map(balance).collect();
    digits.extend((carry != 0.0).then_some(sign));
    digits
}

impl Wide {
    /// Up to eight numbers, cut below BASE^`low`.
    pub fn from_lanes<'a>(values: impl Iterator<Item = &'a Complex<Float>>, low: i64) -> Self {
        let mut sums: Vec<ComplexPack> = Vec::new();
        for (lane, value) in values.enumerate() {
            for (part, x) in [&value.re, &value.im].into_iter().enumerate() {
                x.for_each_digit(DIGIT_BITS, low, |place, digit| {
                    sums.resize(sums.len().max(place + 1), ComplexPack::default());
                    (if part == 0 { &mut sums[place].re } else { &mut sums[place].im }).0[lane] = digit;
                });
            }
        }
        Self::from_sums(low, sums.into_iter())
    }

    fn from_digits(low: i64, source: impl ExactSizeIterator<Item = Digit>) -> Self {
        let mut digits = Buffer::new(source.len(), source.len());
        digits.iter_mut().zip(source).for_each(|(slot, digit)| *slot = bytemuck::cast(digit));
        Self { low, digits }.trimmed()
    }

    fn digits(&self) -> &[Digit] {
        bytemuck::cast_slice(&self.digits)
    }

    /// The same real integer in every lane.
    pub fn constant(digits: &[f64]) -> Self {
        Self::from_digits(0, digits.iter().map(|&digit| [[digit as f32; LANES], [0.0; LANES]]))
    }

    /// From the nearest integers to `sums`, as digits of any size from BASE^`low` up.
    pub fn from_sums(low: i64, sums: impl ExactSizeIterator<Item = ComplexPack>) -> Self {
        with_lanes!(lanes => {
            let mut carrier = Carrier::new(lanes, sums.len());
            for sum in sums {
                carrier.push(Vector::load(lanes, &sum));
            }
            carrier.finish(low)
        })
    }

    /// One lane's real part (0) or imaginary part (1), times 2^`bits` and rounded down.
    pub fn fixed(&self, lane: usize, part: usize, bits: i64) -> Integer {
        let mut limbs = Vec::with_capacity(self.digits.len() * DIGIT_BITS as usize / 64 + 1);
        let (mut pending, mut place) = (0i128, 0);
        for digit in self.digits() {
            pending += i128::from(digit[part][lane] as i32) << place;
            place += DIGIT_BITS;
            if place >= 64 {
                limbs.push(pending as u64);
                (pending, place) = (pending >> 64, place - 64);
            }
        }
        let top = Integer::from(pending) * Integer::power_of_2(64 * limbs.len() as u64);
        (top + Integer::from(Natural::from_owned_limbs_asc(limbs))) << (bits + DIGIT_BITS * self.low)
    }

    pub fn low(&self) -> i64 {
        self.low
    }

    /// Every lane is below BASE^top in size. `None` for zero.
    pub fn top(&self) -> Option<i64> {
        (!self.digits.is_empty()).then(|| self.low + self.digits.len() as i64)
    }

    /// At least log2 of every lane's size, and hardly more.
    pub fn log_size(&self) -> f64 {
        let leading = &self.digits()[self.digits.len().saturating_sub(LEADING_DIGITS)..];
        let part = |lane: usize, part: usize| {
            leading.iter().fold(0.0, |rest, digit| rest / BASE + f64::from(digit[part][lane]))
        };
        let square = (0..LANES).map(|lane| part(lane, 0).powi(2) + part(lane, 1).powi(2)).fold(0.0, f64::max);
        let rest = BASE.powi(2 - LEADING_DIGITS as i32);
        self.top().map_or(f64::NEG_INFINITY, |top| (square.sqrt() + rest).log2() + ((top - 1) * DIGIT_BITS) as f64)
    }

    /// Applies to each digit a map that is linear over the integers, and enlarges it by a small factor at most.
    pub fn map(&self, map: impl Fn(Digit) -> Digit) -> Self {
        Self::from_digits(self.low, self.digits().iter().copied().map(map))
    }

    pub fn conjugate(&self) -> Self {
        self.map(|[re, im]| [re, im.map(|x| -x)])
    }

    /// Without the digits below BASE^`low`.
    pub fn cut(&self, low: i64) -> Self {
        let (offset, digits) = self.above(low);
        let mut kept = Buffer::new(digits.len(), digits.len());
        kept.copy_from_slice(bytemuck::cast_slice(digits));
        Self { low: low + offset as i64, digits: kept }
    }

    /// The digits from BASE^`low` up, and how many zeros come before them.
    pub fn above(&self, low: i64) -> (usize, &[Digit]) {
        match self.digits().get((low - self.low).max(0) as usize..).unwrap_or_default() {
            [] => (0, &self.digits()[..0]),
            digits => ((self.low - low).max(0) as usize, digits),
        }
    }

    /// The least number that equals it modulo BASE^`high`, or nearly the least.
    fn modulo(mut self, high: i64) -> Self {
        if self.top() <= Some(high) {
            return self;
        }
        self.digits.truncate((high - self.low).max(0) as usize);
        self.trimmed()
    }

    fn trimmed(mut self) -> Self {
        let top =
            self.digits().iter().rposition(|digit| digit.as_flattened().iter().fold(false, |any, &x| any | (x != 0.0)));
        self.digits.truncate(top.map_or(0, |top| top + 1));
        self
    }

    /// The sum of integer · value, to within a few units of BASE^`low` per term. Integers are given by their digits.
    pub fn combine(terms: &[(&[f64], &Self)], low: i64) -> Self {
        Self::combine_at(terms, low..i64::MAX)
    }

    /// The same modulo BASE^`high`.
    pub fn combine_at(terms: &[(&[f64], &Self)], Range { start: low, end: high }: Range<i64>) -> Self {
        let live = terms.iter().filter(|(_, value)| !value.digits.is_empty());
        let low = live.clone().map(|(_, value)| value.low).min().map_or(low, |least| low.max(least));
        let mut rows = Vec::with_capacity(terms.len());
        for (integer, value) in live {
            rows.extend((0..).zip(*integer).map(|(shift, &digit)| (digit, value.above(low - shift))));
        }
        let length = rows.iter().map(|(_, (offset, digits))| offset + digits.len()).max().unwrap_or(0);
        let length = high.saturating_sub(low).clamp(0, length as i64) as usize;
        with_lanes!(lanes => {
            let mut carrier = Carrier::new(lanes, length + STRIP);
            if rows.len() <= STREAMS {
                for start in (0..length).step_by(STRIP) {
                    carrier.push_strip(sum_strip(lanes, &rows, start, [Vector::zero(lanes); STRIP]));
                }
            } else {
                for start in (0..length).step_by(BLOCK * STRIP) {
                    let (mut strips, count) = ([[Vector::zero(lanes); STRIP]; BLOCK], (length - start).div_ceil(STRIP).min(BLOCK));
                    for rows in rows.chunks(STREAMS) {
                        for (k, strip) in strips[..count].iter_mut().enumerate() {
                            *strip = sum_strip(lanes, rows, start + k * STRIP, *strip);
                        }
                    }
                    for &strip in &strips[..count] {
                        carrier.push_strip(strip);
                    }
                }
            }
            carrier.finish(low)
        })
        .modulo(high)
    }

    pub fn minus(&self, other: &Self, low: i64) -> Self {
        Self::combine(&[(&[1.0], self), (&[-1.0], other)], low)
    }
}

/// The highest top among the values.
pub fn top<'a>(values: impl IntoIterator<Item = &'a Wide>) -> Option<i64> {
    values.into_iter().filter_map(Wide::top).max()
}

/// A factor, and digits after so many zeros.
type Row<'a> = (f64, (usize, &'a [Digit]));

#[inline(always)]
fn sum_strip<L: Lanes>(l: L, rows: &[Row], start: usize, mut sums: [Vector<L>; STRIP]) -> [Vector<L>; STRIP] {
    for &(factor, (offset, digits)) in rows {
        let first = start.wrapping_sub(offset);
        if let Some(strip) = digits.get(first..).and_then(<[Digit]>::first_chunk::<STRIP>) {
            for (sum, digit) in sums.iter_mut().zip(strip) {
                *sum = sum.plus_multiple(l.splat(factor), digit.load(l));
            }
            continue;
        }
        for (k, sum) in sums.iter_mut().enumerate() {
            if let Some(digit) = digits.get(first.wrapping_add(k)) {
                *sum = sum.plus_multiple(l.splat(factor), digit.load(l));
            }
        }
    }
    sums
}

/// Rounds sums to integers, lowest first, and carries so that each digit is at most half the base in size.
struct Carrier<L: Lanes> {
    lanes: L,
    /// Each with the rounder added.
    carries: [L::Vector; 2],
    digits: Buffer,
    count: usize,
}

impl<L: Lanes> Carrier<L> {
    #[inline(always)]
    fn new(lanes: L, count: usize) -> Self {
        let digits = Buffer::new(count + CARRY_DIGITS, count + CARRY_DIGITS);
        Self { lanes, carries: [lanes.splat(ROUNDER); 2], digits, count: 0 }
    }

    #[inline(always)]
    fn push(&mut self, sum: Vector<L>) {
        let (l, mut digit) = (self.lanes, Digit::default());
        for (part, sum) in [(0, sum.re), (1, sum.im)] {
            let total = l.add(l.sub(sum, l.splat(ROUNDER)), self.carries[part]);
            let carry = l.mul_add(total, l.splat(1.0 / BASE), l.splat(ROUNDER));
            digit[part] = l.store_singles(l.neg_mul_add(l.sub(carry, l.splat(ROUNDER)), l.splat(BASE), total));
            self.carries[part] = carry;
        }
        self.digits[self.count] = bytemuck::cast(digit);
        self.count += 1;
    }

    #[inline(always)]
    fn push_strip(&mut self, strip: [Vector<L>; STRIP]) {
        for &sum in &strip {
            self.push(sum);
        }
    }

    #[inline(always)]
    fn finish(mut self, low: i64) -> Wide {
        for _ in 0..CARRY_DIGITS {
            self.push(Vector::zero(self.lanes));
        }
        self.digits.truncate(self.count);
        Wide { low, digits: self.digits }.trimmed()
    }
}
