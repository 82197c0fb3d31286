//! Complex doubles, eight to a register pair, and their double-double extension.

use bytemuck::{Pod, Zeroable};

use super::complex::Double;
use crate::arith::simd::{Lanes, Pack};

/// Eight complex numbers in memory.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct ComplexPack {
    pub re: Pack,
    pub im: Pack,
}

impl ComplexPack {
    pub fn lane(&self, lane: usize) -> Double {
        Double { re: self.re.0[lane], im: self.im.0[lane] }
    }

    pub fn set_lane(&mut self, lane: usize, z: Double) {
        (self.re.0[lane], self.im.0[lane]) = (z.re, z.im);
    }
}

/// Eight complex numbers in registers.
#[derive(Clone, Copy)]
pub struct Vector<L: Lanes> {
    lanes: L,
    pub re: L::Vector,
    pub im: L::Vector,
}

impl<L: Lanes> Vector<L> {
    #[inline(always)]
    pub fn new(lanes: L, re: L::Vector, im: L::Vector) -> Self {
        Self { lanes, re, im }
    }

    #[inline(always)]
    pub fn splat(lanes: L, z: Double) -> Self {
        Self::new(lanes, lanes.splat(z.re), lanes.splat(z.im))
    }

    #[inline(always)]
    pub fn zero(lanes: L) -> Self {
        Self::splat(lanes, Double::default())
    }

    #[inline(always)]
    pub fn load(lanes: L, pack: &ComplexPack) -> Self {
        Self::new(lanes, lanes.load(&pack.re), lanes.load(&pack.im))
    }

    #[inline(always)]
    pub fn store(self) -> ComplexPack {
        ComplexPack { re: self.lanes.store(self.re), im: self.lanes.store(self.im) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self::new(self.lanes, self.lanes.add(self.re, other.re), self.lanes.add(self.im, other.im))
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self::new(self.lanes, self.lanes.sub(self.re, other.re), self.lanes.sub(self.im, other.im))
    }

    /// self + i · other and self - i · other.
    #[inline(always)]
    pub fn plus_minus_rotated(self, other: Self) -> (Self, Self) {
        let l = self.lanes;
        (
            Self::new(l, l.sub(self.re, other.im), l.add(self.im, other.re)),
            Self::new(l, l.add(self.re, other.im), l.sub(self.im, other.re)),
        )
    }

    /// (self - other) / i.
    #[inline(always)]
    pub fn minus_rotated_back(self, other: Self) -> Self {
        Self::new(self.lanes, self.lanes.sub(self.im, other.im), self.lanes.sub(other.re, self.re))
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let l = self.lanes;
        Self::new(
            l,
            l.neg_mul_add(self.im, other.im, l.mul(self.re, other.re)),
            l.mul_add(self.im, other.re, l.mul(self.re, other.im)),
        )
    }

    #[inline(always)]
    pub fn times_conjugate(self, other: Self) -> Self {
        let l = self.lanes;
        Self::new(
            l,
            l.mul_add(self.im, other.im, l.mul(self.re, other.re)),
            l.neg_mul_add(self.re, other.im, l.mul(self.im, other.re)),
        )
    }

    /// self + a b.
    #[inline(always)]
    pub fn plus_product(self, a: Self, b: Self) -> Self {
        let l = self.lanes;
        Self::new(
            l,
            l.neg_mul_add(a.im, b.im, l.mul_add(a.re, b.re, self.re)),
            l.mul_add(a.im, b.re, l.mul_add(a.re, b.im, self.im)),
        )
    }

    /// self - a b.
    #[inline(always)]
    pub fn minus_product(self, a: Self, b: Self) -> Self {
        let l = self.lanes;
        Self::new(
            l,
            l.mul_add(a.im, b.im, l.neg_mul_add(a.re, b.re, self.re)),
            l.neg_mul_add(a.im, b.re, l.neg_mul_add(a.re, b.im, self.im)),
        )
    }

    #[inline(always)]
    pub fn scaled(self, factor: L::Vector) -> Self {
        Self::new(self.lanes, self.lanes.mul(self.re, factor), self.lanes.mul(self.im, factor))
    }

    /// self + factor · other.
    #[inline(always)]
    pub fn plus_multiple(self, factor: L::Vector, other: Self) -> Self {
        let l = self.lanes;
        Self::new(l, l.mul_add(factor, other.re, self.re), l.mul_add(factor, other.im, self.im))
    }

    #[inline(always)]
    pub fn norm_squared(self) -> L::Vector {
        self.lanes.mul_add(self.re, self.re, self.lanes.mul(self.im, self.im))
    }

    /// |re| + |im|, which is at least the modulus.
    #[inline(always)]
    pub fn taxicab(self) -> L::Vector {
        let (l, zero) = (self.lanes, self.lanes.splat(0.0));
        let re = l.select(l.less(self.re, zero), l.sub(zero, self.re), self.re);
        l.select(l.less(self.im, zero), l.sub(re, self.im), l.add(re, self.im))
    }

    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let l = self.lanes;
        let scale = l.div(l.splat(1.0), self.norm_squared());
        Self::new(l, l.mul(self.re, scale), l.neg_mul_add(self.im, scale, l.splat(0.0)))
    }

    /// `self` where the mask is set, and `other` elsewhere.
    #[inline(always)]
    pub fn or_else(self, mask: L::Mask, other: Self) -> Self {
        Self::new(self.lanes, self.lanes.select(mask, self.re, other.re), self.lanes.select(mask, self.im, other.im))
    }
}

/// A real sum of products, kept as an unevaluated sum of two doubles: about 106 bits.
#[derive(Clone, Copy)]
pub struct Compensated<L: Lanes> {
    pub high: L::Vector,
    pub low: L::Vector,
}

impl<L: Lanes> Compensated<L> {
    #[inline(always)]
    pub fn of(lanes: L, high: L::Vector) -> Self {
        Self { high, low: lanes.splat(0.0) }
    }

    #[inline(always)]
    pub fn negated(self, l: L) -> Self {
        Self { high: l.sub(l.splat(0.0), self.high), low: l.sub(l.splat(0.0), self.low) }
    }

    /// The same sum, with a low part that is below the high one's rounding error.
    #[inline(always)]
    pub fn normalized(self, l: L) -> Self {
        let high = l.add(self.high, self.low);
        let taken = l.sub(high, self.high);
        Self { high, low: l.add(l.sub(self.high, l.sub(high, taken)), l.sub(self.low, taken)) }
    }

    /// self + a b, by Knuth's error-free sum.
    #[inline(always)]
    pub fn plus_product(self, l: L, a: Self, b: Self) -> Self {
        let product = l.mul(a.high, b.high);
        let tail = l.mul_add(a.high, b.low, l.mul_add(a.low, b.high, product_error(l, a.high, b.high, product)));
        let high = l.add(self.high, product);
        let taken = l.sub(high, self.high);
        let lost = l.add(l.sub(self.high, l.sub(high, taken)), l.sub(product, taken));
        Self { high, low: l.add(self.low, l.add(lost, tail)) }
    }
}

/// a b - `product` exactly, for `product` the rounded a b. Without fused operations this is Dekker's splitting.
#[inline(always)]
fn product_error<L: Lanes>(l: L, a: L::Vector, b: L::Vector, product: L::Vector) -> L::Vector {
    if L::FUSED {
        return l.mul_sub(a, b, product);
    }
    let split = |x| {
        let spread = l.mul(x, l.splat(134_217_729.0));
        let high = l.sub(spread, l.sub(spread, x));
        (high, l.sub(x, high))
    };
    let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
    l.mul_add(a_low, b_low, l.mul_add(a_low, b_high, l.mul_add(a_high, b_low, l.mul_sub(a_high, b_high, product))))
}
