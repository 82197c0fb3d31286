//! Eight complex floats of any length and exponent, one in each lane, for paths that doubles cannot follow.
//!
//! A lane is the sum of d_k BASE^(e - k), with its own exponent e and balanced complex digits in base 2^22, of which
//! d_0 is not zero. Digits are doubles, so their products add up exactly and are carried once for a whole sum.
//!
//! A number is at least BASE^e / 2 in size. So with n digits, the columns that a product leaves out add up to less than
//! 3 n BASE^(1 - n) times the largest product, and cutting the result costs less than 2 BASE^(1 - n) times its size.
//!
//! Cost: 2 n^2 fused operations per product, and less for a short factor or a product that is small beside the others.

use malachite_base::num::conversion::traits::PowerOf2Digits;
use malachite_nz::integer::Integer;

use super::complex::{Complex, Double};
use super::magnitude::Magnitude;
use super::packed::Packed;
use super::real::Float;
use super::vector::{ComplexPack, Vector};
use crate::arith::simd::buffer::Buffer;
use crate::arith::simd::{LANES, Lanes, Pack, ROUNDER, with_lanes};

pub const DIGIT_BITS: usize = 22;
const BASE: f64 = (1u64 << DIGIT_BITS) as f64;
/// So many complex products of digits add up exactly, with room for a carry.
const EXACT_PRODUCTS: usize = 1000;
/// Sums stay exact for numbers of at most this many digits.
pub const MOST_DIGITS: usize = EXACT_PRODUCTS - 1;
/// A sum of products needs this many digits above those of its largest term.
const CARRY_DIGITS: usize = 2;
/// The digits that hold any double.
const DOUBLE_DIGITS: usize = 4;
/// The exponent of zero, which is far below every other.
const NOTHING: f64 = -1e15;
/// A lane whose exponent is past this has overflowed, and is not finite.
const LARGEST_EXPONENT: f64 = 1e12;

/// The exponents and then the digits, the leading one first. It is empty if it is known to be zero in every lane.
#[derive(Clone, Debug, Default)]
pub struct Long(Buffer);

impl Long {
    fn zeros(digits: usize) -> Self {
        let mut packs = Buffer::new(1 + 2 * digits, 1);
        packs[0] = Pack([NOTHING; LANES]);
        Self(packs)
    }

    pub fn one() -> Self {
        let mut one = Self::zeros(1);
        (one.0[0], one.0[1]) = (Pack::default(), Pack([1.0; LANES]));
        one
    }

    /// A sum of two products of numbers with at most so many digits errs by at most this times the products' sizes.
    pub fn unit(digits: usize) -> Magnitude {
        Magnitude::power_of_two(-((DIGIT_BITS * (digits - 1)) as i64)) * (8 * digits) as f64
    }

    /// The same number in every lane, with no more digits than it has.
    pub fn constant(value: &Complex<Float>, most_digits: usize) -> Self {
        let (exponent, digits) = digits_of(value, most_digits);
        let mut number = Self::zeros(digits.len());
        number.0[0] = Pack([exponent; LANES]);
        for (slot, digit) in number.digits_mut().iter_mut().zip(digits) {
            *slot = ComplexPack { re: Pack([digit.re; LANES]), im: Pack([digit.im; LANES]) };
        }
        number
    }

    /// `values` · BASE^`exponents`, for values below 2^50 in size.
    fn from_doubles(mut values: ComplexPack, exponents: Pack) -> Self {
        let mut sums = Self::zeros(CARRY_DIGITS + 1 + DOUBLE_DIGITS);
        for sum in &mut sums.digits_mut()[CARRY_DIGITS..] {
            for (whole, rest) in
                sum.re.0.iter_mut().zip(&mut values.re.0).chain(sum.im.0.iter_mut().zip(&mut values.im.0))
            {
                *whole = *rest + ROUNDER - ROUNDER;
                *rest = (*rest - *whole) * BASE;
            }
        }
        with_lanes!(l => normalized(l, sums.digits_mut(), &exponents, DOUBLE_DIGITS))
    }

    #[inline(always)]
    fn digits(&self) -> &[ComplexPack] {
        bytemuck::cast_slice(self.0.get(1..).unwrap_or(&[]))
    }

    #[inline(always)]
    fn digits_mut(&mut self) -> &mut [ComplexPack] {
        bytemuck::cast_slice_mut(self.0.get_mut(1..).unwrap_or(&mut []))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn negated(mut self) -> Self {
        self.0.iter_mut().skip(1).flat_map(|pack| &mut pack.0).for_each(|x| *x = -*x);
        self
    }

    pub fn conjugate(mut self) -> Self {
        self.digits_mut().iter_mut().flat_map(|digit| &mut digit.im.0).for_each(|x| *x = -*x);
        self
    }

    /// log2 of each lane's size, to within two.
    pub fn log_sizes(&self) -> Pack {
        let Some(digit) = self.digits().first() else { return Pack([NOTHING; LANES]) };
        Pack(std::array::from_fn(|k| {
            let binade = ((digit.re.0[k].abs() + digit.im.0[k].abs()).to_bits() >> 52) as i32 - 1023;
            self.0[0].0[k] * DIGIT_BITS as f64 + f64::from(binade)
        }))
    }

    pub fn swap_lane(&mut self, other: &mut Self, lane: usize) {
        self.lengthen(other.digits().len());
        other.lengthen(self.digits().len());
        self.0.iter_mut().zip(other.0.iter_mut()).for_each(|(a, b)| std::mem::swap(&mut a.0[lane], &mut b.0[lane]));
    }

    fn lengthen(&mut self, digits: usize) {
        if self.digits().len() < digits {
            let mut longer = Self::zeros(digits);
            longer.0[..self.0.len()].copy_from_slice(&self.0);
            *self = longer;
        }
    }

    fn write_lane(&mut self, lane: usize, exponent: f64, digits: impl ExactSizeIterator<Item = Double>) {
        self.lengthen(digits.len().max(1));
        self.0[0].0[lane] = exponent;
        let padded = digits.chain(std::iter::repeat(Double::default()));
        self.digits_mut().iter_mut().zip(padded).for_each(|(slot, digit)| slot.set_lane(lane, digit));
    }

    fn exponent(&self, lane: usize) -> f64 {
        self.0.first().map_or(NOTHING, |exponents| exponents.0[lane])
    }
}

impl Packed for Long {
    fn real(values: Pack) -> Self {
        Self::from_doubles(ComplexPack::real(values), Pack::default())
    }

    fn dot(pairs: &[[&Self; 2]], digits: usize) -> Self {
        debug_assert!(digits <= MOST_DIGITS);
        if pairs.iter().all(|[a, b]| a.is_empty() || b.is_empty()) {
            return Self::default();
        }
        with_lanes!(l => sum_of_products(l, pairs, digits))
    }

    /// Newton's iteration r + r (1 - x r), from the reciprocal of a double.
    fn reciprocal(&self, digits: usize) -> Self {
        let mut leading = ComplexPack::default();
        (0..LANES).for_each(|lane| leading.set_lane(lane, self.leading(lane).0));
        let exponents = Pack(std::array::from_fn(|lane| -self.exponent(lane)));
        let mut inverse = Self::from_doubles(leading.reciprocal(digits), exponents);
        let (one, negated) = (Self::one(), self.clone().negated());
        let mut right_digits = 2;
        while right_digits + 1 < digits {
            right_digits *= 2;
            let length = digits.min(right_digits + 2);
            let error = Self::dot(&[[&one, &one], [&negated, &inverse]], length);
            inverse = Self::dot(&[[&one, &inverse], [&error, &inverse]], length);
        }
        inverse
    }

    fn leading(&self, lane: usize) -> (Double, i64) {
        let add = |rest: Double, digit: &ComplexPack| Double {
            re: digit.re.0[lane] + rest.re / BASE,
            im: digit.im.0[lane] + rest.im / BASE,
        };
        let value = self.digits().iter().take(DOUBLE_DIGITS).rev().fold(Double::default(), add);
        match self.exponent(lane) {
            _ if value == Double::default() => (value, 0),
            exponent if exponent.abs() < LARGEST_EXPONENT => (value, exponent as i64 * DIGIT_BITS as i64),
            _ => (Double::real(f64::NAN), 0),
        }
    }

    fn get(&self, lane: usize) -> Complex<Float> {
        let length = self.digits().iter().rposition(|digit| digit.lane(lane) != Double::default()).map_or(0, |k| k + 1);
        let exponent =
            if length == 0 { 0 } else { (self.exponent(lane) as i64 + 1 - length as i64) * DIGIT_BITS as i64 };
        let part = |read: fn(Double) -> f64| {
            let digits = self.digits()[..length].iter().map(|digit| Integer::from(read(digit.lane(lane)) as i64));
            Float { mantissa: digits.fold(Integer::from(0), |high, digit| (high << DIGIT_BITS) + digit), exponent }
        };
        Complex { re: part(|z| z.re), im: part(|z| z.im) }
    }

    fn set(&mut self, lane: usize, value: &Complex<Float>, digits: usize) {
        let (exponent, digits) = digits_of(value, digits);
        self.write_lane(lane, exponent, digits.into_iter());
    }

    fn copy_lane(&mut self, other: &Self, lane: usize) {
        self.write_lane(lane, other.exponent(lane), other.digits().iter().map(|digit| digit.lane(lane)));
    }
}

/// The exponent and at most `most` digits, of which the last is not zero unless it is the only one.
fn digits_of(value: &Complex<Float>, most: usize) -> (f64, Vec<Double>) {
    if !Magnitude::ZERO.is_below(value.size()) {
        return (NOTHING, vec![Double::default()]);
    }
    let top = (value.size().log2() / DIGIT_BITS as f64).floor() as i64 + 2;
    let length = most + 4;
    let part = |x: &Float| {
        let whole = x.fixed((length as i64 - 1 - top) * DIGIT_BITS as i64);
        let mut plain: Vec<u32> = whole.unsigned_abs_ref().to_power_of_2_digits_asc(DIGIT_BITS as u64);
        plain.resize(length, 0);
        let (sign, mut carry) = (if whole < 0 { -1.0 } else { 1.0 }, 0.0);
        plain.into_iter().map(move |digit| {
            let sum = f64::from(digit) + carry;
            carry = f64::from(sum > BASE / 2.0);
            sign * (sum - carry * BASE)
        })
    };
    let mut digits: Vec<Double> = part(&value.re).zip(part(&value.im)).map(|(re, im)| Double { re, im }).collect();
    digits.reverse();
    let zeros = digits.iter().take_while(|digit| **digit == Double::default()).count();
    digits.drain(..zeros);
    digits.truncate(most);
    while digits.pop_if(|digit| *digit == Double::default()).is_some() {}
    ((top - zeros as i64) as f64, digits)
}

#[inline(always)]
fn sum_of_products<L: Lanes>(l: L, pairs: &[[&Long; 2]], digits: usize) -> Long {
    let mut top = l.splat(NOTHING);
    for [a, b] in pairs {
        if let (Some(a), Some(b)) = (a.0.first(), b.0.first()) {
            let exponent = l.add(l.load(a), l.load(b));
            top = l.select(l.less(top, exponent), exponent, top);
        }
    }
    // One more column than digits, since a product of leading digits may be as small as 1.
    let columns = digits + 1;
    let mut room = Buffer::new(2 * (2 * columns + CARRY_DIGITS), 2 * columns);
    let (product, sums) = bytemuck::cast_slice_mut::<Pack, ComplexPack>(&mut room).split_at_mut(columns);
    let mut headroom = EXACT_PRODUCTS;
    for [a, b] in pairs {
        if headroom < columns {
            carry(l, sums);
            headroom = EXACT_PRODUCTS;
        }
        headroom -= columns;
        let (Some(a_exponent), Some(b_exponent)) = (a.0.first(), b.0.first()) else { continue };
        let mut shifts = Shifts::new(l.sub(top, l.add(l.load(a_exponent), l.load(b_exponent))), columns);
        let mut length = 0;
        while let Some((shift, lanes)) = shifts.next(l) {
            if length == 0 {
                length = (columns - shift).min(a.digits().len() + b.digits().len() - 1);
                multiply(l, a.digits(), b.digits(), &mut product[..length]);
            }
            for (sum, column) in sums[CARRY_DIGITS + shift..].iter_mut().zip(&product[..length]) {
                let before = Vector::load(l, sum);
                *sum = before.plus(Vector::load(l, column)).or_else(lanes, before).store();
            }
        }
    }
    normalized(l, sums, &l.store(top), digits)
}

/// The leading columns of a product, without carries.
#[inline(always)]
fn multiply<L: Lanes>(l: L, a: &[ComplexPack], b: &[ComplexPack], columns: &mut [ComplexPack]) {
    for (k, column) in columns.iter_mut().enumerate() {
        let (first, last) = ((k + 1).saturating_sub(b.len()), k.min(a.len() - 1));
        let (mut by_real, mut by_imaginary) = (Vector::zero(l), Vector::zero(l));
        for (x, y) in a[first..=last].iter().zip(b[k - last..=k - first].iter().rev()) {
            let (x, y) = (Vector::load(l, x), Vector::load(l, y));
            (by_real, by_imaginary) = (by_real.plus_multiple(x.re, y), by_imaginary.plus_multiple(x.im, y));
        }
        *column = by_real.plus_minus_rotated(by_imaginary).0.store();
    }
}

/// Makes all sums but the leading one balanced digits.
#[inline(always)]
fn carry<L: Lanes>(l: L, sums: &mut [ComplexPack]) {
    let rounder = Vector::splat(l, Double { re: ROUNDER, im: ROUNDER });
    let mut carried = Vector::zero(l);
    for sum in sums[1..].iter_mut().rev() {
        let total = Vector::load(l, sum).plus(carried);
        carried = rounder.plus_multiple(l.splat(1.0 / BASE), total).minus(rounder);
        *sum = total.plus_multiple(l.splat(-BASE), carried).store();
    }
    sums[0] = Vector::load(l, &sums[0]).plus(carried).store();
}

/// The number whose uncarried digits are `sums`. That at position `CARRY_DIGITS` has the exponent `top`.
#[inline(always)]
fn normalized<L: Lanes>(l: L, sums: &mut [ComplexPack], top: &Pack, digits: usize) -> Long {
    carry(l, sums);
    let (mut zeros, mut is_leading) = (l.splat(0.0), l.splat(1.0));
    for sum in sums.iter() {
        is_leading = l.select(l.less(Vector::load(l, sum).norm_squared(), l.splat(0.5)), is_leading, l.splat(0.0));
        zeros = l.add(zeros, is_leading);
    }
    let mut number = Long::zeros(digits);
    let exponent = l.sub(l.add(l.load(top), l.splat(CARRY_DIGITS as f64)), zeros);
    number.0[0] = l.store(l.select(l.less(is_leading, l.splat(0.5)), exponent, l.splat(NOTHING)));
    let mut shifts = Shifts::new(zeros, sums.len());
    while let Some((shift, lanes)) = shifts.next(l) {
        for (digit, sum) in number.digits_mut().iter_mut().zip(&sums[shift..]) {
            *digit = Vector::load(l, sum).or_else(lanes, Vector::load(l, digit)).store();
        }
    }
    number
}

/// Goes through the distinct whole numbers in the lanes that are below a bound, in rising order.
struct Shifts<L: Lanes> {
    left: L::Vector,
    next: usize,
    bound: f64,
}

impl<L: Lanes> Shifts<L> {
    #[inline(always)]
    fn new(shifts: L::Vector, bound: usize) -> Self {
        Self { left: shifts, next: 0, bound: bound as i32 as f64 }
    }

    /// The next number, and the lanes that have it.
    #[inline(always)]
    fn next(&mut self, l: L) -> Option<(usize, L::Mask)> {
        if !l.any(l.less(self.left, l.splat(self.bound))) {
            return None;
        }
        loop {
            self.next += 1;
            let lanes = l.less(self.left, l.splat(self.next as i32 as f64));
            if l.any(lanes) {
                self.left = l.select(lanes, l.splat(self.bound), self.left);
                return Some((self.next - 1, lanes));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::float::real::Real;
    use crate::support::random::Random;
    use crate::testing;

    /// Enough for the reference to be exact wherever that shows.
    const REFERENCE_BITS: u64 = 3000;

    /// Lanes of unlike sizes. Some are zero, and some have digits that are all as large as they can be.
    fn sample(random: &mut Random, digits: usize, spread: u64) -> Long {
        let (mut number, length) = (Long::default(), 1 + random.below(digits as u64) as usize);
        for lane in 0..LANES {
            let (kind, exponent) = (random.below(8), random.below(2 * spread + 1) as i64 - spread as i64);
            let mut part = || {
                let mut digit = || if kind == 1 { (1 << 21) - 1 } else { random.word() as i64 >> 42 };
                let mantissa =
                    (0..length).fold(Integer::from(0), |high, _| (high << DIGIT_BITS) + Integer::from(digit()));
                Float { mantissa, exponent: if kind == 1 { 0 } else { exponent } }
            };
            let value = if kind == 0 { Complex::default() } else { Complex { re: part(), im: part() } };
            number.set(lane, &value, length + 1);
            assert!(!Magnitude::ZERO.is_below(number.get(lane).minus(&value, REFERENCE_BITS).size()));
        }
        number
    }

    #[test]
    fn sums_of_products_match_scalar_floats() {
        for (seed, mut random) in testing::seeds(60) {
            let (digits, spread) = (3 + random.below(20) as usize, [0, 30, 300, 1 << 30][seed as usize % 4]);
            let count = if seed % 20 == 0 { 400 } else { 1 + random.below(5) };
            let mut factors: Vec<[Long; 2]> =
                (0..count).map(|_| [0; 2].map(|_| sample(&mut random, digits, spread))).collect();
            factors.extend((seed % 3 == 0).then(|| [factors[0][0].clone().negated(), factors[0][1].clone()]));
            let sum = Long::dot(&factors.iter().map(<[Long; 2]>::each_ref).collect::<Vec<_>>(), digits);
            for lane in 0..LANES {
                let products = factors.iter().map(|[a, b]| a.get(lane).times(&b.get(lane), REFERENCE_BITS));
                let (error, sizes) = products.fold((sum.get(lane), Magnitude::ZERO), |(error, sizes), product| {
                    (error.minus(&product, REFERENCE_BITS), sizes + product.size())
                });
                let allowed = sizes * Long::unit(digits) * (factors.len() as f64 / 2.0);
                assert!(!allowed.is_below(error.size()), "seed {seed}, lane {lane}");
            }
        }
    }

    #[test]
    fn reciprocals_match_scalar_floats() {
        for (seed, mut random) in testing::seeds(60) {
            let digits = 4 + random.below(40) as usize;
            let x = sample(&mut random, digits, 5000);
            let inverse = x.reciprocal(digits);
            for lane in 0..LANES {
                let Some(expected) = x.get(lane).reciprocal(REFERENCE_BITS) else {
                    assert!(!inverse.size(lane).is_finite(), "seed {seed}, lane {lane}");
                    continue;
                };
                let error = inverse.get(lane).minus(&expected, REFERENCE_BITS).size();
                assert!(error.is_below(expected.size() * Long::unit(digits) * 4.0), "seed {seed}, lane {lane}");
            }
        }
    }

    #[test]
    fn repeated_squares_overflow_in_their_own_lanes() {
        let start = Long::real(Pack([1.0, 3.0, 0.0, -1.0, 3.0, 3.0, 3.0, 3.0]));
        let power = (0..80).fold(start, |x, _| x.times(&x, 5));
        assert_eq!([0, 1, 2, 3].map(|lane| power.size(lane).is_finite()), [true, false, true, true]);
    }

    #[test]
    fn doubles_are_taken_exactly() {
        let values = [0.0, 1.0, -0.5, 1.0 / 3.0, 1.0 + f64::EPSILON, -4e14 / 7.0, 2097152.5, 1e-9];
        let number = Long::real(Pack(values));
        for (lane, value) in values.into_iter().enumerate() {
            assert_eq!(number.get(lane).re.to_rational(), value.to_float().to_rational());
        }
    }
}
