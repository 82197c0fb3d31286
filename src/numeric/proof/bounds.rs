//! The polydisc of the test, and the bounds that decide it.
//!
//! Rounding is bounded beforehand, with u = 2^-53. Let M bound a monomial on the polydisc, and V its change from the center.
//!
//! | computed | error at most |
//! |---|---|
//! | a monomial of degree D, in pairs | 64 D u^2 M |
//! | a value with b blocks of t terms, in pairs | (2 (t + 4)^2 + 2 (b + 4)^2 + 64 D + 8) u^2 sum of c M |
//! | an entry of the Jacobian with t terms, anywhere on the polydisc | sum of c (V + (2 t + 12) u M) |
//! | a complex sum of m products | (3 m + 4) u times the sum of their sizes |
//!
//! A floor under each M covers underflow. An overflow leaves a bound that is not finite, and the test fails.

use super::{BLOCK, Prover, SMALL, Scalar, Test};
use crate::arith::float::complex::Double;
use crate::arith::float::vector::Vector;
use crate::arith::simd::{Lanes, Pack};
use crate::problem::evaluation::Expression;

const UNIT: f64 = f64::EPSILON / 2.0;
const FLOOR: f64 = 1e-240;
/// Makes up for the roundings of the bounds themselves.
const INFLATION: f64 = 1.0 + 1e-6;
/// A radius is twice Newton's step, and this much of the coordinate's size.
const LEAST_RADIUS: f64 = UNIT / 8.0;

impl Test<'_> {
    /// The sums of c M and of c V over the expression's terms.
    #[inline(always)]
    fn majorants<L: Lanes>(&self, l: L, expression: &Expression<Scalar>) -> [L::Vector; 2] {
        let [mut size, mut change] = [l.splat(FLOOR), l.splat(0.0)];
        for &((place, factor), k) in &expression.plain {
            let c = l.splat(factor * self.coefficients[place][0].abs());
            (size, change) =
                (l.mul_add(c, l.load(&self.bounds[k][0]), size), l.mul_add(c, l.load(&self.bounds[k][1]), change));
        }
        [size, change]
    }

    /// How far the expression may be from [`Self::center`] on the polydisc, with `more` roundings of its size.
    #[inline(always)]
    fn spread<L: Lanes>(&self, l: L, expression: &Expression<Scalar>, more: f64) -> L::Vector {
        let [size, change] = self.majorants(l, expression);
        l.mul_add(size, l.splat((2.0 * expression.plain.len() as f64 + 12.0 + more) * UNIT), change)
    }

    /// Chooses the radii, and bounds the monomials and the equations' doubts on that polydisc.
    #[inline(always)]
    fn choose_polydisc<L: Lanes>(&mut self, l: L, roundings: f64) {
        let (Prover { plan, equations, degree, .. }, m) = (self.prover, self.steps.len());
        for j in 0..m {
            let squares = l.store(Vector::load(l, &self.high[1 + j]).norm_squared());
            let modulus = l.load(&Pack(squares.0.map(f64::sqrt)));
            let least = l.mul(l.add(modulus, l.splat(SMALL)), l.splat(LEAST_RADIUS));
            let radius = l.mul_add(Vector::load(l, &self.steps[j]).taxicab(), l.splat(2.0), least);
            self.radii[j] = l.store(radius);
            self.bounds[1 + j] = [l.store(l.add(modulus, radius)), l.store(radius)];
        }
        for (k, &[a, b]) in (1 + m..).zip(plan.monomials.products()) {
            let ([size, change], [other_size, other_change]) = (&self.bounds[a], &self.bounds[b]);
            let change = l.mul_add(l.load(change), l.load(other_size), l.mul(l.load(size), l.load(other_change)));
            self.bounds[k] = [l.store(l.mul_add(l.load(size), l.load(other_size), l.splat(FLOOR))), l.store(change)];
        }
        for i in 0..m {
            let mut doubt = l.mul(Vector::load(l, &self.values[i]).taxicab(), l.splat(roundings * UNIT));
            for (j, radius) in self.radii.iter().enumerate() {
                let spread = match i < *equations {
                    true => self.spread(l, &plan.jacobian[i][j], roundings),
                    false => l.mul(l.load(&self.chart[j]), l.splat(roundings * UNIT)),
                };
                doubt = l.mul_add(spread, l.load(radius), doubt);
            }
            if i < *equations {
                let terms = plan.values[i].plain.len();
                let sums = (terms.min(BLOCK) + 4).pow(2) + (terms.div_ceil(BLOCK) + 4).pow(2);
                let units = 2.0 * sums as f64 + 64.0 * degree + 8.0;
                doubt = l.mul_add(self.majorants(l, &plan.values[i])[0], l.splat(units * UNIT * UNIT), doubt);
            }
            self.doubts[i] = l.store(doubt);
        }
    }

    /// Bounds the errors of z - Y f(z). Returns 1 in the lanes where the test holds and nothing vanishes that must not.
    #[inline(always)]
    pub(super) fn bound<L: Lanes>(&mut self, l: L) -> Pack {
        let (m, zero, mut verdict) = (self.steps.len(), l.splat(0.0), l.splat(1.0));
        let roundings = 3.0 * m as f64 + 4.0;
        self.choose_polydisc(l, roundings);
        for i in 0..m {
            let row = self.inverse.row(i);
            let mut error = l.mul_add(l.load(&self.radii[i]), l.splat(roundings * UNIT), l.splat(FLOOR));
            for j in 0..m {
                let mut entry = Vector::splat(l, Double::real(f64::from(i == j)));
                for (k, y) in row.iter().enumerate() {
                    entry = entry.minus_product(Vector::load(l, y), Vector::load(l, &self.jacobian[k * m + j]));
                }
                error = l.mul_add(entry.taxicab(), l.load(&self.radii[j]), error);
                error = l.mul_add(Vector::load(l, &row[j]).taxicab(), l.load(&self.doubts[j]), error);
            }
            error = l.mul(error, l.splat(INFLATION));
            let reach = l.mul(l.add(error, Vector::load(l, &self.steps[i]).taxicab()), l.splat(INFLATION));
            verdict = l.select(l.less(reach, l.load(&self.radii[i])), verdict, zero);
            self.errors[i] = l.store(error);
        }
        for h in &self.prover.plan.values[self.prover.equations..] {
            // The taxicab norm is below twice the modulus.
            let (size, spread) = (self.center(l, h).taxicab(), l.mul(self.spread(l, h, 0.0), l.splat(2.0)));
            verdict = l.select(l.less(spread, size), verdict, zero);
        }
        l.store(verdict)
    }
}
