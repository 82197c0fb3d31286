//! The algebra F_P[Y]/w for a monic square-free w: functions on a finite set of points.
//!
//! It is a product of fields. Rather than factor w, callers act as in a field, and an element that turns out
//! to be a zero divisor hands them a factor of w.
//! Cost: three products of degree deg w per product, and one gcd per inverse.

use super::field::Field;
use super::gcd::gcd_with_cofactor;
use super::poly::{self, Poly};
use crate::support::context::Context;
use crate::support::error::{Attempt, Unlucky};
use crate::support::random::Random;

/// Tries at a pivot that is a unit, before a matrix counts as singular.
const PIVOT_DRAWS: usize = 12;

#[derive(Clone, Debug)]
pub struct Algebra<'a> {
    pub field: &'a Field,
    modulus: Poly,
    /// 1 / reversed(w), to deg w terms.
    reciprocal: Vec<u64>,
}

/// The monic factor of w on whose roots an element vanishes.
#[derive(Debug)]
pub struct ZeroDivisor(pub Poly);

/// The counted seconds of one product in an algebra of this degree.
pub fn price(degree: usize) -> f64 {
    let degree = degree as f64;
    5e-8 + 1e-8 * degree * (degree + 1.0).log2()
}

impl<'a> Algebra<'a> {
    /// Requires a monic modulus of positive degree.
    pub fn new(field: &'a Field, modulus: &[u64]) -> Self {
        let reciprocal = poly::inverse_series(field, &poly::reversed(modulus), poly::degree(modulus));
        Self { field, modulus: modulus.to_vec(), reciprocal }
    }

    pub fn modulus(&self) -> &Poly {
        &self.modulus
    }

    pub fn degree(&self) -> usize {
        poly::degree(&self.modulus)
    }

    /// The counted seconds of one product.
    pub fn price(&self) -> f64 {
        price(self.degree())
    }

    pub fn reduce(&self, f: Poly) -> Poly {
        match f.len().saturating_sub(self.degree()) {
            0 => f,
            excess if excess <= self.degree() => {
                poly::div_rem_by_inverse(self.field, &f, &self.modulus, &self.reciprocal).1
            }
            _ => poly::div_rem(self.field, &f, &self.modulus).1,
        }
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Poly {
        self.reduce(poly::mul(self.field, a, b))
    }

    /// target -= factor · source, entry by entry.
    pub fn subtract_multiple(&self, target: &mut [Poly], factor: &[u64], source: &[Poly]) {
        for (x, y) in target.iter_mut().zip(source).filter(|(_, y)| !y.is_empty()) {
            match (&mut x[..], factor, &y[..]) {
                ([c], &[a], &[b]) => {
                    *c = self.field.sub(*c, self.field.mul(a, b));
                    x.retain(|&c| c != 0);
                }
                _ => *x = poly::sub(self.field, x, &self.mul(factor, y)),
            }
        }
    }

    pub fn pow(&self, base: &[u64], exponent: u64) -> Poly {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    pub fn inverse(&self, a: &[u64]) -> Result<Poly, ZeroDivisor> {
        if let &[c] = a {
            return Ok(vec![self.field.inv(c)]);
        }
        match gcd_with_cofactor(self.field, &self.modulus, a) {
            (gcd, inverse) if gcd.len() == 1 => Ok(inverse),
            (gcd, _) => Err(ZeroDivisor(gcd)),
        }
    }

    /// The functional b -> trace(a b) on the basis 1, Y, ..., given the traces of Y^k for k < 2 deg w - 1.
    pub fn trace_form(&self, a: &[u64], power_sums: &[u64]) -> Vec<u64> {
        let skipped = poly::degree(a);
        poly::mul_series(self.field, &poly::reversed(a), power_sums, skipped + self.degree()).split_off(skipped)
    }

    /// Turns the first `columns` columns into the first unit vectors by row operations.
    ///
    /// # Errors
    /// `SingularPoint` if those columns are dependent at some root of w, or, in a tiny field, by bad luck.
    pub fn eliminate(
        &self,
        context: &Context,
        rows: &mut [Vec<Poly>],
        columns: usize,
        random: &mut Random,
    ) -> Attempt<()> {
        for k in 0..columns {
            let mut pivot_row = std::mem::take(&mut rows[k]);
            let mut scale = self.inverse(&pivot_row[k]);
            // A random combination of the remaining rows is a unit wherever one of them is not zero.
            for _ in 0..PIVOT_DRAWS {
                if scale.is_ok() {
                    break;
                }
                context.check()?;
                for row in rows[k + 1..].iter().filter(|row| !row[k].is_empty()) {
                    self.subtract_multiple(&mut pivot_row, &poly::trimmed(random.vector(1, self.field.prime())), row);
                }
                scale = self.inverse(&pivot_row[k]);
            }
            let scale = scale.map_err(|_| Unlucky::SingularPoint)?;
            pivot_row.iter_mut().for_each(|entry| *entry = self.mul(entry, &scale));
            for row in rows.iter_mut().filter(|row| row.get(k).is_some_and(|entry| !entry.is_empty())) {
                context.check()?;
                let factor = row[k].clone();
                self.subtract_multiple(row, &factor, &pivot_row);
            }
            rows[k] = pivot_row;
        }
        Ok(())
    }

    /// The inverse of a square matrix. Fails like [`eliminate`](Self::eliminate).
    pub fn invert_matrix(
        &self,
        context: &Context,
        mut rows: Vec<Vec<Poly>>,
        random: &mut Random,
    ) -> Attempt<Vec<Vec<Poly>>> {
        let size = rows.len();
        for (i, row) in rows.iter_mut().enumerate() {
            row.resize(2 * size, Vec::new());
            row[size + i] = vec![1];
        }
        self.eliminate(context, &mut rows, size, random)?;
        Ok(rows.into_iter().map(|mut row| row.split_off(size)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn operations_act_pointwise_on_the_roots() {
        for (seed, mut random) in testing::seeds(60) {
            let field = Field::random(&mut random);
            let p = field.prime();
            let count = 1 + testing::length(&mut random, 90);
            let roots = random.vector(count, p);
            let algebra = Algebra::new(&field, &naive::with_roots(p, &roots));
            let [a, b] = [0; 2].map(|_| poly::trimmed(random.vector(count, p)));
            let (product, inverse) = (algebra.mul(&a, &b), algebra.inverse(&a).unwrap());
            let mut trace = 0;
            for &root in &roots {
                let at = |f: &[u64]| naive::value(p, f, root);
                assert_eq!(at(&product), naive::mul(p, at(&a), at(&b)), "seed {seed}");
                assert_eq!(naive::mul(p, at(&inverse), at(&a)), 1, "seed {seed}");
                trace = (trace + at(&product)) % p;
            }
            let sums = poly::power_sums(&field, algebra.modulus(), 2 * count - 1);
            assert_eq!(field.dot(&algebra.trace_form(&a, &sums), &b), trace, "seed {seed}");
        }
    }

    #[test]
    fn a_matrix_of_zero_divisors_is_inverted_unless_it_is_singular_somewhere() {
        let field = Field::new(101);
        let algebra = Algebra::new(&field, &naive::with_roots(101, &[0, 1]));
        let (y, one_minus_y) = (vec![0, 1], vec![1, 100]);
        let invert = |rows| algebra.invert_matrix(&testing::context(), rows, &mut Random::new(0));
        let swap_at_zero = vec![vec![y.clone(), one_minus_y.clone()], vec![one_minus_y, y.clone()]];
        assert_eq!(invert(swap_at_zero.clone()).unwrap(), swap_at_zero);
        assert!(invert(vec![vec![y, vec![]], vec![vec![], vec![1]]]).is_err());
    }
}
