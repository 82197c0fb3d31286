//! Complex numbers over any [`Real`], and matrices of them.

use super::magnitude::Magnitude;
use super::real::{DOUBLE_BITS, Float, Real};
use crate::support::wire::wire;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex<R> {
    pub re: R,
    pub im: R,
}

wire!(Complex<R> { re, im });

pub type Double = Complex<f64>;

impl Double {
    pub const ONE: Self = Self { re: 1.0, im: 0.0 };

    /// exp(2 π i · turns).
    pub fn cis(turns: f64) -> Self {
        let (im, re) = (std::f64::consts::TAU * turns).sin_cos();
        Self { re, im }
    }

    pub fn turns(self) -> f64 {
        self.im.atan2(self.re) / std::f64::consts::TAU
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    pub fn product(&self, other: &Self) -> Self {
        self.times(other, DOUBLE_BITS)
    }
}

impl<R: Real> Complex<R> {
    pub fn real(re: R) -> Self {
        Self { re, im: R::default() }
    }

    pub fn one() -> Self {
        Self::real(R::from_float(&1f64.to_float(), DOUBLE_BITS))
    }

    pub fn from_floats(z: &Complex<Float>, bits: u64) -> Self {
        Self { re: R::from_float(&z.re, bits), im: R::from_float(&z.im, bits) }
    }

    pub fn to_floats(&self) -> Complex<Float> {
        Complex { re: self.re.to_float(), im: self.im.to_float() }
    }

    #[inline]
    pub fn size(&self) -> Magnitude {
        self.re.size().hypot(self.im.size())
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }

    #[inline]
    pub fn negated(&self) -> Self {
        Self { re: self.re.negated(), im: self.im.negated() }
    }

    #[inline]
    pub fn plus(&self, other: &Self, bits: u64) -> Self {
        Self { re: self.re.plus(&other.re, bits), im: self.im.plus(&other.im, bits) }
    }

    #[inline]
    pub fn minus(&self, other: &Self, bits: u64) -> Self {
        self.plus(&other.negated(), bits)
    }

    #[inline]
    pub fn times(&self, other: &Self, bits: u64) -> Self {
        Self {
            re: self.re.times(&other.re, bits).plus(&self.im.times(&other.im, bits).negated(), bits),
            im: self.re.times(&other.im, bits).plus(&self.im.times(&other.re, bits), bits),
        }
    }

    /// `None` for zero.
    pub fn reciprocal(&self, bits: u64) -> Option<Self> {
        let norm = self.re.times(&self.re, bits).plus(&self.im.times(&self.im, bits), bits);
        Magnitude::ZERO
            .is_below(norm.size())
            .then(|| Self { re: self.re.over(&norm, bits), im: self.im.over(&norm, bits).negated() })
    }
}

impl Complex<Float> {
    /// Times 2^`exponent`.
    pub fn shifted(self, exponent: i64) -> Self {
        Self { re: self.re.shifted(exponent), im: self.im.shifted(exponent) }
    }
}

/// The inverse of a square matrix by Gauss-Jordan elimination in place, or `None` if a pivot vanishes.
/// Pivots are the largest relative to their rows.
pub fn invert<R: Real>(rows: Vec<Vec<Complex<R>>>, bits: u64) -> Option<Vec<Vec<Complex<R>>>> {
    let scales = rows.iter().map(|row| row.iter().map(Complex::size).fold(Magnitude::ZERO, Magnitude::max)).collect();
    invert_scaled(rows, scales, bits)
}

/// The same, with pivots that are the largest relative to their rows' `scales`.
pub fn invert_scaled<R: Real>(
    mut rows: Vec<Vec<Complex<R>>>,
    mut scales: Vec<Magnitude>,
    bits: u64,
) -> Option<Vec<Vec<Complex<R>>>> {
    let mut exchanges = Vec::with_capacity(rows.len());
    for k in 0..rows.len() {
        let merits = (k..rows.len()).map(|i| (i, rows[i][k].size() / scales[i]));
        let (best, _) = merits.reduce(|best, next| if best.1.is_below(next.1) { next } else { best })?;
        rows.swap(k, best);
        scales.swap(k, best);
        exchanges.push(best);
        let mut pivot_row = std::mem::take(&mut rows[k]);
        let scale = std::mem::replace(&mut pivot_row[k], Complex::one()).reciprocal(bits)?;
        pivot_row.iter_mut().for_each(|entry| *entry = entry.times(&scale, bits));
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = std::mem::take(&mut row[k]).negated();
            if !Magnitude::ZERO.is_below(factor.size()) && factor.size().is_finite() {
                continue;
            }
            row.iter_mut()
                .zip(&pivot_row)
                .for_each(|(entry, other)| *entry = entry.plus(&factor.times(other, bits), bits));
        }
        rows[k] = pivot_row;
    }
    for (k, &best) in exchanges.iter().enumerate().rev() {
        rows.iter_mut().for_each(|row| row.swap(k, best));
    }
    Some(rows)
}
