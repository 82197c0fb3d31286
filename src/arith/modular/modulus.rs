//! Arithmetic modulo one word below 2^63.
//!
//! Double words are divided through a precomputed reciprocal (Möller and Granlund, Improved division by
//! invariant integers). Every operation but `pow` and `inv` costs a few multiplications.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    p: u64,
    shift: u32,
    /// floor((2^128 - 1) / (p << shift)) - 2^64.
    reciprocal: u64,
}

impl Modulus {
    /// Requires 2 <= p < 2^63.
    pub fn new(p: u64) -> Self {
        assert!((2..1 << 63).contains(&p), "modulus out of range");
        let shift = p.leading_zeros();
        Self { p, shift, reciprocal: (u128::MAX / u128::from(p << shift)) as u64 }
    }

    #[inline]
    pub fn prime(&self) -> u64 {
        self.p
    }

    /// Quotient and remainder of `x` < p 2^64.
    #[inline]
    pub fn div_rem(&self, x: u128) -> (u64, u64) {
        debug_assert!((x >> 64) < u128::from(self.p));
        // The mask tells the compiler that the shift stays within a word.
        let (x, divisor) = (x << (self.shift & 63), self.p << self.shift);
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let overshot = u64::from(remainder > estimate as u64);
        quotient = quotient.wrapping_sub(overshot);
        remainder = remainder.wrapping_add(divisor & overshot.wrapping_neg());
        if remainder >= divisor {
            quotient += 1;
            remainder -= divisor;
        }
        (quotient, remainder >> self.shift)
    }

    #[inline]
    pub fn reduce(&self, x: u64) -> u64 {
        self.div_rem(x.into()).1
    }

    #[inline]
    pub fn reduce_wide(&self, x: u128) -> u64 {
        let high = (x >> 64) as u64;
        let high = if high < self.p { high } else { self.reduce(high) };
        self.div_rem(u128::from(high) << 64 | u128::from(x as u64)).1
    }

    pub fn reduce_signed(&self, x: i64) -> u64 {
        let residue = self.reduce(x.unsigned_abs());
        if x < 0 { self.neg(residue) } else { residue }
    }

    pub fn reduce_all(&self, values: &[i64]) -> Vec<u64> {
        values.iter().map(|&x| self.reduce_signed(x)).collect()
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(self.p))
    }

    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.div_rem(u128::from(a) * u128::from(b)).1
    }

    /// a b + c.
    #[inline]
    pub fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        self.div_rem(u128::from(a) * u128::from(b) + u128::from(c)).1
    }

    /// The sum of products over the common length, reduced once.
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, mut overflows) = (0u128, 0u64);
        for (&x, &y) in a.iter().zip(b) {
            let (next, overflowed) = sum.overflowing_add(u128::from(x) * u128::from(y));
            (sum, overflows) = (next, overflows + u64::from(overflowed));
        }
        let high = self.reduce_wide(u128::from(overflows) << 64 | sum >> 64);
        self.div_rem(u128::from(high) << 64 | u128::from(sum as u64)).1
    }

    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// 1, base, base^2, ...
    pub fn powers(&self, base: u64) -> impl Iterator<Item = u64> + use<> {
        let modulus = *self;
        std::iter::successors(Some(1), move |&power| Some(modulus.mul(power, base)))
    }

    /// Requires `a` coprime to the modulus.
    pub fn inv(&self, a: u64) -> u64 {
        let (mut remainders, mut cofactors) = ((self.p, a), (0i64, 1i64));
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            cofactors = (cofactors.1, cofactors.0 - quotient as i64 * cofactors.1);
        }
        assert!(remainders.1 == 1, "inverse of a non-unit");
        self.reduce_signed(cofactors.1)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{self, naive};

    #[test]
    fn operations_match_wide_integers() {
        for (seed, mut random) in testing::seeds(300) {
            let field = testing::field(&mut random);
            let p = field.prime();
            let (a, b) = (testing::residues(&mut random, p, 40), testing::residues(&mut random, p, 40));
            let mut sum = 0;
            for (&x, &y) in a.iter().zip(&b) {
                assert_eq!(field.add(x, y), (x + y) % p, "seed {seed}");
                assert_eq!(field.sub(x, y), (x + (p - y)) % p, "seed {seed}");
                assert_eq!(field.mul(x, y), naive::mul(p, x, y), "seed {seed}");
                assert!(x == 0 || naive::mul(p, x, field.inv(x)) == 1, "seed {seed}");
                assert_eq!(field.pow(x, p), x, "seed {seed}");
                let wide = u128::from(random.word()) << 64 | u128::from(random.word());
                assert_eq!(u128::from(field.reduce_wide(wide)), wide % u128::from(p), "seed {seed}");
                sum = (sum + naive::mul(p, x, y)) % p;
            }
            assert_eq!(field.dot(&a, &b), sum, "seed {seed}");
        }
    }
}
