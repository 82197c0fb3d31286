//! Arithmetic on digit expansions: power series in t over F_P, and P-adic integers.
//!
//! A P-adic integer is a power series in t = P whose digits carry. So the two share their storage, their
//! products and everything built on them, and lifting to Q never divides big integers.
//!
//! A product of polynomials with such coefficients is one convolution: rows are laid 2 · precision - 1 apart
//! (Kronecker's substitution). Cost: M(4 · rows · precision), three times that with carries.

use std::ops::Range;

use malachite_base::num::conversion::traits::Digits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::convolution::{Convolver, Spectrum, Window};
use super::field::{AUXILIARY_PRIMES, Field};
use super::series::SeriesPoly;

/// Scalars with more digits than this are multiplied through the transform.
const SHORT_SCALAR: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Radix<'a> {
    pub field: &'a Field,
    carries: bool,
}

/// The constant ±t^shift (digits[0] + digits[1] t + ...).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scalar {
    negative: bool,
    shift: usize,
    digits: Vec<u64>,
}

impl Scalar {
    pub fn new(shift: usize, digits: Vec<u64>) -> Self {
        Self { negative: false, shift, digits }
    }

    pub fn constant(digit: u64) -> Self {
        Self::new(0, vec![digit])
    }

    /// The expansion of an integer in base P.
    pub fn from_integer(field: &Field, value: &Integer) -> Self {
        Self { negative: *value < 0, shift: 0, digits: value.unsigned_abs_ref().to_digits_asc(&field.prime()) }
    }
}

impl<'a> Radix<'a> {
    pub fn series(field: &'a Field) -> Self {
        Self { field, carries: false }
    }

    /// Requires a field from [`Field::random`].
    pub fn p_adic(field: &'a Field) -> Self {
        assert_eq!(field.prime().ilog2(), 48, "carries are sized for 49-bit primes");
        Self { field, carries: true }
    }

    /// target += t^shift · source, row by row, to the target's precision.
    pub fn add(&self, target: &mut SeriesPoly, shift: usize, source: &SeriesPoly) {
        self.add_signed(target, false, shift, source);
    }

    /// target -= t^shift · source, row by row, to the target's precision.
    pub fn sub(&self, target: &mut SeriesPoly, shift: usize, source: &SeriesPoly) {
        self.add_signed(target, true, shift, source);
    }

    fn add_signed(&self, target: &mut SeriesPoly, negative: bool, shift: usize, source: &SeriesPoly) {
        if !self.carries && shift == 0 && target.precision() == source.precision() {
            return self.field.add_signed(target.flat_mut(), negative, source.flat());
        }
        let (p, shift) = (self.field.prime() as i64, shift.min(target.precision()));
        for (row, other) in target.rows_mut().zip(source.rows()) {
            if !self.carries {
                self.field.add_signed(&mut row[shift..], negative, other);
                continue;
            }
            let mut carry = 0;
            for (digit, &addend) in row[shift..].iter_mut().zip(other.iter().chain(std::iter::repeat(&0))) {
                let sum = *digit as i64 + carry + if negative { -(addend as i64) } else { addend as i64 };
                carry = i64::from(sum >= p) - i64::from(sum < 0);
                *digit = (sum - carry * p) as u64;
            }
        }
    }

    /// The sum of scalar · value over the terms, with the given shape.
    pub fn combine(&self, terms: &[(&Scalar, &SeriesPoly)], length: usize, precision: usize) -> SeriesPoly {
        let is_long = |scalar: &Scalar| scalar.digits.len().min(precision) > SHORT_SCALAR;
        let live = || terms.iter().copied().filter(|(scalar, _)| scalar.shift < precision);
        let mut sum = SeriesPoly::zero(length, precision);
        let short = live().filter(|(scalar, _)| !is_long(scalar));
        if self.carries {
            self.combine_with_carries(&mut sum, short);
        } else {
            short.for_each(|(scalar, value)| self.add_multiple(&mut sum, scalar, value));
        }
        for (scalar, value) in live().filter(|(scalar, _)| is_long(scalar)) {
            let factor = SeriesPoly::new(scalar.digits.len(), scalar.digits.clone());
            let product = self.mul(&factor, value, precision, 0..length.min(value.length()));
            self.add_signed(&mut sum, scalar.negative, scalar.shift, &product);
        }
        sum
    }

    fn add_multiple(&self, sum: &mut SeriesPoly, scalar: &Scalar, value: &SeriesPoly) {
        let field = self.field;
        for (shift, &digit) in (scalar.shift..sum.precision()).zip(&scalar.digits).filter(|(_, digit)| **digit != 0) {
            let factor = if scalar.negative { field.neg(digit) } else { digit };
            if shift == 0 && sum.precision() == value.precision() {
                field.add_scaled(sum.flat_mut(), factor, value.flat());
            } else {
                sum.rows_mut()
                    .zip(value.rows())
                    .for_each(|(row, other)| field.add_scaled(&mut row[shift..], factor, other));
            }
        }
    }

    /// Products of digits have 98 bits, so 2^29 of them add up in 128.
    fn combine_with_carries<'t>(
        &self,
        sum: &mut SeriesPoly,
        terms: impl Iterator<Item = (&'t Scalar, &'t SeriesPoly)> + Clone,
    ) {
        let mut totals = vec![0i128; sum.precision()];
        for (i, row) in sum.rows_mut().enumerate() {
            totals.fill(0);
            for (scalar, value) in terms.clone().filter(|(_, value)| i < value.length()) {
                for (shift, &digit) in (scalar.shift..totals.len()).zip(&scalar.digits) {
                    let factor = i128::from(if scalar.negative { -(digit as i64) } else { digit as i64 });
                    for (total, &other) in totals[shift..].iter_mut().zip(value.row(i)) {
                        *total += factor * i128::from(other as i64);
                    }
                }
            }
            let mut carry = 0;
            for (digit, &total) in row.iter_mut().zip(&totals) {
                (carry, *digit) = self.split_signed(total + carry);
            }
        }
    }

    /// Floor division by P.
    #[inline]
    fn split_signed(&self, x: i128) -> (i128, u64) {
        let p = i128::from(self.field.prime());
        // Adding P 2^63 makes the usual small totals positive, and leaves the quotient within a word.
        if x.unsigned_abs() < (p as u128) << 63 {
            let (quotient, remainder) = self.field.div_rem((x + (p << 63)) as u128);
            return (i128::from(quotient) - (1 << 63), remainder);
        }
        (x.div_euclid(p), x.rem_euclid(p) as u64)
    }

    /// The derivative with respect to Y, with one row less than `f`.
    pub fn derivative(&self, f: &SeriesPoly) -> SeriesPoly {
        let mut result = SeriesPoly::zero(f.length() - 1, f.precision());
        for ((row, other), factor) in result.rows_mut().zip(f.rows().skip(1)).zip(1u64..) {
            if self.carries {
                let mut carry = 0;
                for (digit, &x) in row.iter_mut().zip(other) {
                    (carry, *digit) = self.field.div_rem(u128::from(x) * u128::from(factor) + u128::from(carry));
                }
            } else {
                self.field.add_scaled(row, self.field.reduce(factor), other);
            }
        }
        result
    }

    /// The given rows of f g.
    pub fn mul(&self, f: &SeriesPoly, g: &SeriesPoly, precision: usize, rows: Range<usize>) -> SeriesPoly {
        let packing = self.packing(precision, rows.end.max(f.length() + g.length() - 1), 1);
        packing.dot(&[(&packing.spectrum(f), &packing.spectrum(g))], rows, 0..precision)
    }

    /// The first `length` rows of 1 / f as a series in Y, by Newton's iteration. Requires f's first row to be 1.
    pub fn inverse_series(&self, f: &SeriesPoly, length: usize) -> SeriesPoly {
        let precision = f.precision();
        if length == 1 {
            return f.part(0..1, 0..precision);
        }
        let known = length.div_ceil(2);
        let mut inverse = self.inverse_series(f, known);
        let error = self.mul(&f.part(0..length, 0..precision), &inverse, precision, known..length);
        let mut correction = SeriesPoly::zero(length - known, precision);
        self.sub(&mut correction, 0, &self.mul(&error, &inverse, precision, 0..length - known));
        inverse.extend(&correction);
        inverse
    }

    /// For sums of up to `terms` products that have up to `length` rows.
    pub fn packing(&self, precision: usize, length: usize, terms: usize) -> Packing<'a> {
        let (points, summands) = (length * (2 * precision - 1), terms * length.div_ceil(2) * precision);
        let convolver =
            if self.carries { Convolver::integral } else { Convolver::modular }(self.field, points, summands);
        Packing { radix: *self, precision, convolver }
    }

    /// For sums of up to `terms` row-by-row products of eight rows. Requires power series.
    pub fn separate_packing(&self, precision: usize, terms: usize) -> Packing<'a> {
        debug_assert!(!self.carries);
        Packing {
            radix: *self,
            precision,
            convolver: Convolver::separate(self.field, 2 * precision - 1, terms * precision),
        }
    }

    /// The integer with the given P-adic digits.
    pub fn to_natural(self, digits: &[u64]) -> Natural {
        Natural::from_digits_asc(&self.field.prime(), digits.iter().copied()).expect("digits are below the prime")
    }
}

/// Products of [`SeriesPoly`] at one precision.
#[derive(Clone, Copy, Debug)]
pub struct Packing<'a> {
    radix: Radix<'a>,
    precision: usize,
    convolver: Convolver<'a>,
}

impl Packing<'_> {
    fn stride(&self) -> usize {
        2 * self.precision - 1
    }

    /// The spectrum of `f`, cut to the precision.
    pub fn spectrum(&self, f: &SeriesPoly) -> Spectrum {
        self.spectrum_of_rows(f, 0..f.length())
    }

    /// The same for some of its rows, moved down to Y^0.
    pub fn spectrum_of_rows(&self, f: &SeriesPoly, rows: Range<usize>) -> Spectrum {
        let kept = self.precision.min(f.precision());
        self.convolver.spectrum_of_rows(rows.map(|i| &f.row(i)[..kept]), self.stride())
    }

    /// The given rows and digits of a sum of products.
    pub fn dot(&self, pairs: &[(&Spectrum, &Spectrum)], rows: Range<usize>, digits: Range<usize>) -> SeriesPoly {
        if !self.radix.carries {
            let window = Window { stride: self.stride(), rows, columns: digits.clone() };
            return SeriesPoly::new(digits.len(), self.convolver.dot(pairs, &window));
        }
        let window = Window { stride: self.stride(), rows, columns: 0..digits.end };
        let sum = carry(self.radix.field, self.convolver.mixed_radix_dot(pairs, &window), digits.end);
        if digits.start == 0 { sum } else { sum.digits(digits) }
    }
}

/// Turns rows of integers v_0 + p_0 v_1 + p_0 p_1 v_2 into digits, writing p_0 and p_0 p_1 in base P.
fn carry(field: &Field, mut mixed: Vec<Vec<u64>>, precision: usize) -> SeriesPoly {
    let p = u128::from(field.prime());
    let [p0, p1] = [0, 1].map(|i| u128::from(AUXILIARY_PRIMES[i]));
    let [a0, a1, b0, b1, b2] =
        [p0 % p, p0 / p, p0 * p1 % p, p0 * p1 / p % p, p0 * p1 / p / p].map(|digit| digit as u64);
    let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
    mixed.resize(3, vec![0; if mixed.len() < 3 { mixed[0].len() } else { 0 }]);
    let mut sum = SeriesPoly::new(precision, std::mem::take(&mut mixed[0]));
    for ((row, middle), top) in sum.rows_mut().zip(mixed[1].chunks(precision)).zip(mixed[2].chunks(precision)) {
        let (mut next, mut after_next) = (0, 0);
        for ((digit, &v1), &v2) in row.iter_mut().zip(middle).zip(top) {
            let carry;
            (carry, *digit) = field.div_rem(next + u128::from(*digit) + wide(v1, a0) + wide(v2, b0));
            next = u128::from(carry + after_next + v1 * a1) + wide(v2, b1);
            after_next = v2 * b2;
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn products_and_combinations_match_schoolbook() {
        for (seed, mut random) in testing::seeds(200) {
            let carries = seed % 2 == 0;
            let field = if carries { Field::random(&mut random) } else { testing::field(&mut random) };
            let (radix, p) = (Radix { field: &field, carries }, field.prime());
            let ring = naive::Expansions { p, carries, precision: 1 + testing::length(&mut random, 40) };
            let length = 1 + testing::length(&mut random, 12);
            let [f, g] = [0; 2].map(|_| testing::series_poly(&mut random, p, length, ring.precision));
            assert_eq!(radix.mul(&f, &g, ring.precision, 0..2 * length - 1), ring.product(&f, &g), "seed {seed}");

            let shift = random.below(3) as usize;
            let digits = testing::residues(&mut random, p, ring.precision);
            let factor = SeriesPoly::new(shift + digits.len(), [vec![0; shift], digits.clone()].concat());
            let scalar = Scalar { negative: true, shift, digits };
            let mut sum = radix.combine(&[(&scalar, &f), (&Scalar::constant(1), &g)], length, ring.precision);
            radix.add(&mut sum, 0, &ring.product(&factor.digits(0..ring.precision), &f));
            assert_eq!(sum, g, "seed {seed}");
            radix.sub(&mut sum, 0, &g);
            assert!(sum.is_zero(), "seed {seed}");
        }
    }
}
