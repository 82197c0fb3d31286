//! What a pack of eight complex numbers can do, whether they are doubles or [longer](super::long).

use super::complex::{Complex, Double};
use super::magnitude::Magnitude;
use super::real::{DOUBLE_BITS, Float};
use super::vector::ComplexPack;
use crate::arith::simd::{LANES, Pack};

/// No lane's result depends on another lane. The default is zero, and doubles ignore `digits`.
pub trait Packed: Clone + Default + Send + Sync {
    /// Requires numbers below 2^50 in size. What they have below 2^-88 may be cut.
    fn real(values: Pack) -> Self;
    /// The sum of the products.
    fn dot(pairs: &[[&Self; 2]], digits: usize) -> Self;
    /// Not finite in a lane that is zero.
    fn reciprocal(&self, digits: usize) -> Self;
    /// A lane to about a double's precision, and the power of two that goes with it.
    fn leading(&self, lane: usize) -> (Double, i64);
    /// Exact. Requires a finite lane.
    fn get(&self, lane: usize) -> Complex<Float>;
    fn set(&mut self, lane: usize, value: &Complex<Float>, digits: usize);
    fn copy_lane(&mut self, other: &Self, lane: usize);

    /// Between the lane's size and √2 times that.
    #[inline]
    fn size(&self, lane: usize) -> Magnitude {
        let (z, exponent) = self.leading(lane);
        Magnitude::of(z.re.abs() + z.im.abs()) * Magnitude::power_of_two(exponent)
    }

    fn times(&self, other: &Self, digits: usize) -> Self {
        Self::dot(&[[self, other]], digits)
    }
}

impl Packed for ComplexPack {
    fn real(values: Pack) -> Self {
        Self { re: values, im: Pack::default() }
    }

    #[inline]
    fn dot(pairs: &[[&Self; 2]], _digits: usize) -> Self {
        let mut sum = Self::default();
        for [a, b] in pairs {
            for k in 0..LANES {
                sum.re.0[k] += a.re.0[k] * b.re.0[k] - a.im.0[k] * b.im.0[k];
                sum.im.0[k] += a.re.0[k] * b.im.0[k] + a.im.0[k] * b.re.0[k];
            }
        }
        sum
    }

    fn reciprocal(&self, _digits: usize) -> Self {
        let mut inverse = Self::default();
        for k in 0..LANES {
            let z = self.lane(k);
            inverse.set_lane(k, z.conjugate().scaled(1.0 / (z.re * z.re + z.im * z.im)));
        }
        inverse
    }

    #[inline]
    fn leading(&self, lane: usize) -> (Double, i64) {
        (self.lane(lane), 0)
    }

    fn get(&self, lane: usize) -> Complex<Float> {
        self.lane(lane).to_floats()
    }

    fn set(&mut self, lane: usize, value: &Complex<Float>, _digits: usize) {
        self.set_lane(lane, Double::from_floats(value, DOUBLE_BITS));
    }

    #[inline]
    fn copy_lane(&mut self, other: &Self, lane: usize) {
        self.set_lane(lane, other.lane(lane));
    }
}
