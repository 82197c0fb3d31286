//! Greatest common divisors over F_P by the half-gcd method, and square-free factorization.
//!
//! The first quotients of Euclid's algorithm depend only on leading coefficients, so two recursive calls on
//! half-length inputs halve the degrees. Cost: O(M(n) log n).

use super::field::Field;
use super::poly::{self, Poly, degree};

/// Up to this length, plain Euclid on vector rows is faster.
const EUCLID: usize = 160;

/// Takes a pair of polynomials to a later pair of their remainder sequence.
struct Steps([[Poly; 2]; 2]);

impl Steps {
    fn none() -> Self {
        Self([[vec![1], vec![]], [vec![], vec![1]]])
    }

    fn apply(&self, field: &Field, f: &[u64], g: &[u64]) -> [Poly; 2] {
        self.0.each_ref().map(|[u, v]| poly::add(field, &poly::mul(field, u, f), &poly::mul(field, v, g)))
    }

    fn then(&self, field: &Field, later: &Self) -> Self {
        let [[a, c], [b, d]] = [0, 1].map(|j| later.apply(field, &self.0[0][j], &self.0[1][j]));
        Self([[a, b], [c, d]])
    }

    /// One more division, applied to `pair` too.
    fn divide(&mut self, field: &Field, pair: &mut [Poly; 2]) {
        let quotient;
        (quotient, pair[0]) = poly::div_rem(field, &pair[0], &pair[1]);
        pair.swap(0, 1);
        for j in 0..2 {
            self.0[0][j] = poly::sub(field, &self.0[0][j], &poly::mul(field, &quotient, &self.0[1][j]));
        }
        self.0.swap(0, 1);
    }
}

/// The steps that bring deg f > deg g to the first pair whose second degree is below half of deg f.
fn half_gcd(field: &Field, f: &[u64], g: &[u64]) -> Steps {
    let half = f.len() / 2;
    if f.len() <= EUCLID || g.len() <= half {
        let (mut steps, mut pair) = (Steps::none(), [f.to_vec(), g.to_vec()]);
        while pair[1].len() > half {
            steps.divide(field, &mut pair);
        }
        return steps;
    }
    let mut steps = half_gcd(field, &f[half..], &g[half..]);
    let mut pair = steps.apply(field, f, g);
    if pair[1].len() > half {
        steps.divide(field, &mut pair);
    }
    if pair[1].len() <= half {
        return steps;
    }
    let dropped = 2 * half - degree(&pair[0]);
    steps.then(field, &half_gcd(field, &pair[0][dropped..], &pair[1][dropped..]))
}

/// The monic gcd of f and g, not both zero, and v with v g = gcd modulo f.
pub fn gcd_with_cofactor(field: &Field, f: &[u64], g: &[u64]) -> (Poly, Poly) {
    let (mut steps, mut pair) = (Steps::none(), [f.to_vec(), g.to_vec()]);
    // Only the cofactor of g is wanted.
    steps.0[0][0].clear();
    while !pair[1].is_empty() {
        steps.divide(field, &mut pair);
        if pair[1].len() > EUCLID {
            let half = half_gcd(field, &pair[0], &pair[1]);
            pair = half.apply(field, &pair[0], &pair[1]);
            steps = steps.then(field, &half);
        }
    }
    let scale = field.inv(pair[0][degree(&pair[0])]);
    (field.scaled(scale, &pair[0]), field.scaled(scale, &steps.0[0][1]))
}

pub fn gcd(field: &Field, f: &[u64], g: &[u64]) -> Poly {
    gcd_with_cofactor(field, f, g).0
}

pub fn is_square_free(field: &Field, f: &[u64]) -> bool {
    gcd(field, f, &poly::derivative(field, f)).len() == 1
}

/// The pairs (m, f_m), by increasing m, with f = c · product of f_m^m and the f_m monic, square-free, coprime
/// and not constant. Requires f != 0, and P > deg f unless f is square-free. This is Yun's algorithm.
pub fn square_free_factors(field: &Field, f: &[u64]) -> Vec<(usize, Poly)> {
    let (mut rest, mut weighted) = (f.to_vec(), poly::derivative(field, f));
    let mut factors = Vec::new();
    for multiplicity in 0.. {
        if rest.len() == 1 {
            break;
        }
        let common = gcd(field, &rest, &weighted);
        rest = poly::div_rem(field, &rest, &common).0;
        weighted = poly::sub(field, &poly::div_rem(field, &weighted, &common).0, &poly::derivative(field, &rest));
        if multiplicity > 0 && common.len() > 1 {
            factors.push((multiplicity, common));
        }
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn gcd_and_cofactor_match_plain_euclid() {
        for (seed, mut random) in testing::seeds(120) {
            let field = testing::field(&mut random);
            let p = field.prime();
            let common = testing::poly(&mut random, p, 200);
            let [f, g] = [0; 2].map(|_| poly::trimmed(naive::product(p, &common, &testing::poly(&mut random, p, 800))));
            if f.is_empty() {
                continue;
            }
            let (mut a, mut b) = (f.clone(), g.clone());
            while !b.is_empty() {
                (b, a) = (naive::div_rem(p, &a, &b).1, b);
            }
            let (gcd, cofactor) = gcd_with_cofactor(&field, &f, &g);
            assert_eq!(gcd, poly::monic(&field, &a), "seed {seed}");
            let modulo_f = |h: &[u64]| naive::div_rem(p, h, &f).1;
            assert_eq!(modulo_f(&naive::product(p, &cofactor, &g)), modulo_f(&gcd), "seed {seed}");
        }
    }

    #[test]
    fn square_free_factors_group_roots_by_multiplicity() {
        let field = Field::new(101);
        let f = naive::with_roots(101, &[1, 2, 3, 3, 3, 4, 4, 4, 0, 0, 0, 0, 0]);
        let expected = [(1, &[1, 2][..]), (3, &[3, 4]), (5, &[0])].map(|(m, roots)| (m, naive::with_roots(101, roots)));
        assert_eq!(square_free_factors(&field, &field.scaled(7, &f)), expected);
    }
}
