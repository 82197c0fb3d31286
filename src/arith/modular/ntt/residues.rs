//! Residues modulo p < 2^49, held in doubles as small signed integers, eight at a time.
//!
//! With h = fl(a b) and q = round(h / p), two fused operations give a b - q p exactly. Sizes below are
//! multiples of p. Doubles hold integers up to 16 p, and the rounding needs |a b| <= 4 p^2. For |w| <= 0.55 and
//! |a| = A <= 7, `mul(a, w)` is at most 0.5 + A / 9 in size, and `reduce` gives at most 0.5 (and a hair).

use crate::arith::simd::{LANES, Lanes, Pack, ROUNDER};

/// Moduli must be below this.
pub const MODULUS_BOUND: u64 = 1 << 49;

#[derive(Clone, Copy)]
pub struct Residues<L: Lanes> {
    pub lanes: L,
    p: L::Vector,
    reciprocal: L::Vector,
}

impl<L: Lanes> Residues<L> {
    #[inline(always)]
    pub fn new(lanes: L, p: u64) -> Self {
        let p = p as i64 as f64;
        Self { lanes, p: lanes.splat(p), reciprocal: lanes.splat(1.0 / p) }
    }

    /// Each lane has its own modulus.
    #[inline(always)]
    pub fn of_each_lane(lanes: L, moduli: &Pack) -> Self {
        let p = lanes.load(moduli);
        Self { lanes, p, reciprocal: lanes.div(lanes.splat(1.0), p) }
    }

    #[inline(always)]
    fn quotient(self, x: L::Vector) -> L::Vector {
        let rounder = self.lanes.splat(ROUNDER);
        self.lanes.sub(self.lanes.mul_add(x, self.reciprocal, rounder), rounder)
    }

    #[inline(always)]
    pub fn reduce(self, x: L::Vector) -> L::Vector {
        // The product of quotient and p is below 2^53, so exact even when it is not fused.
        self.lanes.neg_mul_add(self.quotient(x), self.p, x)
    }

    #[inline(always)]
    pub fn mul(self, a: L::Vector, b: L::Vector) -> L::Vector {
        let lanes = self.lanes;
        let rounded = lanes.mul(a, b);
        let quotient = self.quotient(rounded);
        if L::FUSED {
            return lanes.add(lanes.neg_mul_add(quotient, self.p, rounded), lanes.mul_sub(a, b, rounded));
        }
        // The result is small, so its low 64 bits determine it.
        let [a, b, quotient, p] = [a, b, quotient, self.p].map(|vector| lanes.store(vector).0.map(|x| x as i64));
        bytemuck::cast(std::array::from_fn::<_, LANES, _>(|i| {
            a[i].wrapping_mul(b[i]).wrapping_sub(quotient[i].wrapping_mul(p[i])) as f64
        }))
    }

    /// The representative in [0, p) of `x`, which is below p in size.
    #[inline(always)]
    pub fn canonical(self, x: L::Vector) -> L::Vector {
        self.lanes.select(self.lanes.less(x, self.lanes.splat(0.0)), self.lanes.add(x, self.p), x)
    }
}

/// The representative of `x` in [-p/2, p/2].
#[inline]
pub fn balanced(x: u64, p: u64) -> f64 {
    (x as i64 - if x > p / 2 { p as i64 } else { 0 }) as f64
}
