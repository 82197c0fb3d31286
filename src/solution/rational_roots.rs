//! The points of a set over Q that have rational coordinates.
//!
//! They belong to the rational roots of its eliminant w. Each of those is a root modulo a prime, and Newton's method
//! lifts that until it comes back as a fraction or is past the size of w's end coefficients.
//!
//! Cost: for each root modulo the best of a few primes, deg w products of twice the height. There is seldom a false one.

use malachite_base::num::arithmetic::traits::{Mod, ModInverse};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::exact::{Exact, derivative, reduce};
use crate::arith::integer::rational::reconstruct;
use crate::arith::modular::factor::roots;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::is_square_free;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::Random;

/// The roots modulo so many primes are compared, unless one has none.
const PRIMES: usize = 8;

/// What a reconstruction needs beyond the fraction's own bits.
const SPARE_BITS: u64 = 256;

impl Exact {
    /// The points with coordinates in Q.
    pub fn rational(&self, context: &Context, random: &mut Random) -> Result<Vec<Vec<Rational>>> {
        let mut fewest: Option<(u64, Vec<u64>)> = None;
        let mut tried = 0;
        while tried < PRIMES && fewest.as_ref().is_none_or(|(_, roots)| !roots.is_empty()) {
            let field = Field::random(random);
            let w = reduce(&field, &self.eliminant);
            if w.len() == self.eliminant.len() && is_square_free(&field, &w) {
                let found = (field.prime(), roots(context, &field, &w, random)?);
                fewest = fewest.into_iter().chain([found]).min_by_key(|(_, roots)| roots.len());
                tried += 1;
            }
        }
        let (prime, roots) = fewest.expect("a prime was tried");
        let slope = derivative(&self.eliminant);
        let point = |root: u64| {
            let Some(root) = self.lifted(context, &slope, prime, root)? else { return Ok(None) };
            let value = |f: &[Integer]| cleared_value(f, &root, self.count(), &|| context.check());
            let scale = value(&slope)?;
            self.numerators
                .iter()
                .map(|f| Ok(Rational::from_integers_ref(&value(f)?, &scale)))
                .collect::<Result<_>>()
                .map(Some)
        };
        Ok(roots.into_iter().try_par_map(point)?.into_iter().flatten().collect())
    }

    /// The rational root that is `root` modulo the prime, if there is one.
    fn lifted(&self, context: &Context, slope: &[Integer], prime: u64, root: u64) -> Result<Option<Rational>> {
        let w = &self.eliminant;
        let lowest = w.iter().find(|c| **c != 0).map_or(0, SignificantBits::significant_bits);
        let enough = 2 * lowest.max(w[self.count()].significant_bits()) + SPARE_BITS;
        let (mut modulus, mut root) = (Integer::from(prime), Integer::from(root));
        while modulus.significant_bits() <= enough {
            let (known, square) = (Natural::try_from(&modulus).expect("it is positive"), &modulus * &modulus);
            let at_root = |f: &[Integer], modulus: &Integer| {
                f.iter()
                    .rev()
                    .try_fold(Integer::ZERO, |sum, c| context.check().map(|()| (sum * &root + c).mod_op(modulus)))
            };
            let inverse = at_root(slope, &modulus)?.unsigned_abs_ref().mod_inverse(known).expect("the root is simple");
            root = (&root - at_root(w, &square)? * Integer::from(inverse)).mod_op(&square);
            modulus = square;
            let found = reconstruct(context, modulus.unsigned_abs_ref(), 1, |_| root.unsigned_abs_ref().clone())?;
            let guess = found.map(|found| Rational::from_integers_ref(&found.numerators[0], &found.denominator.into()));
            if let Some(guess) = guess
                && cleared_value(w, &guess, w.len(), &|| context.check())? == 0
            {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}

/// f(x) times the denominator of x to the power `length` - 1. Requires at most so many coefficients.
pub fn cleared_value(f: &[Integer], x: &Rational, length: usize, check: &dyn Fn() -> Result<()>) -> Result<Integer> {
    let [numerator, denominator] = integer_parts(x);
    let (mut sum, mut power) = (Integer::ZERO, Integer::ONE);
    for k in (0..length).rev() {
        check()?;
        sum = sum * &numerator + f.get(k).map_or(Integer::ZERO, |c| c * &power);
        power *= &denominator;
    }
    Ok(sum)
}

/// The numerator with its sign, and the denominator.
pub fn integer_parts(x: &Rational) -> [Integer; 2] {
    [Integer::from_sign_and_abs_ref(*x >= 0, x.numerator_ref()), x.denominator_ref().into()]
}
