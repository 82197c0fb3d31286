//! Univariate polynomials over F_P.
//!
//! Layout: constant term first, no leading zeros, and the zero polynomial empty. Inputs may have leading zeros
//! unless they are divisors.
//! Cost: products, series inverses and divisions take O(M(n)), M(n) = n log n, by the transform and Newton's iteration.

use super::convolution::{Convolver, Window};
use super::field::Field;

pub type Poly = Vec<u64>;

/// Below this length of the shorter operand, row operations beat the transform.
const SCHOOLBOOK: usize = 24;

pub fn trimmed(mut f: Poly) -> Poly {
    f.truncate(f.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    f
}

/// The degree, taken as 0 for the zero polynomial.
pub fn degree(f: &[u64]) -> usize {
    f.len().saturating_sub(1)
}

/// f + factor · g.
pub fn add_scaled(field: &Field, f: &[u64], factor: u64, g: &[u64]) -> Poly {
    let mut sum = f.to_vec();
    sum.resize(f.len().max(g.len()), 0);
    field.add_scaled(&mut sum, factor, g);
    trimmed(sum)
}

pub fn add(field: &Field, f: &[u64], g: &[u64]) -> Poly {
    add_scaled(field, f, 1, g)
}

pub fn sub(field: &Field, f: &[u64], g: &[u64]) -> Poly {
    add_scaled(field, f, field.neg(1), g)
}

/// The sum of factor · f over the pairs.
pub fn combination<'a>(field: &Field, terms: impl IntoIterator<Item = (u64, &'a Poly)>) -> Poly {
    let mut sum = Vec::new();
    for (factor, f) in terms {
        sum.resize(sum.len().max(f.len()), 0);
        field.add_scaled(&mut sum, factor, f);
    }
    trimmed(sum)
}

pub fn mul(field: &Field, f: &[u64], g: &[u64]) -> Poly {
    let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
    if short.is_empty() {
        return Vec::new();
    }
    let length = f.len() + g.len() - 1;
    if short.len() < SCHOOLBOOK {
        let mut product = vec![0; length];
        for (i, &c) in short.iter().enumerate().filter(|(_, c)| **c != 0) {
            field.add_scaled(&mut product[i..], c, long);
        }
        return trimmed(product);
    }
    let convolver = Convolver::modular(field, length, short.len());
    trimmed(convolver.dot(&[(&convolver.spectrum(f), &convolver.spectrum(g))], &Window::contiguous(0..length)))
}

/// The first `length` coefficients of f g, leading zeros included.
pub fn mul_series(field: &Field, f: &[u64], g: &[u64], length: usize) -> Vec<u64> {
    let mut product = mul(field, &f[..f.len().min(length)], &g[..g.len().min(length)]);
    product.resize(length, 0);
    product
}

/// The first `length` coefficients of 1 / f, leading zeros included. Requires f(0) != 0.
pub fn inverse_series(field: &Field, f: &[u64], length: usize) -> Vec<u64> {
    if length <= 1 {
        return vec![field.inv(f[0]); length];
    }
    let mut inverse = inverse_series(field, f, length.div_ceil(2));
    let error = mul_series(field, f, &inverse, length).split_off(inverse.len());
    let correction = mul_series(field, &error, &inverse, error.len());
    inverse.extend(correction.into_iter().map(|c| field.neg(c)));
    inverse
}

pub fn reversed(f: &[u64]) -> Vec<u64> {
    f.iter().rev().copied().collect()
}

/// Quotient and remainder. Requires g != 0.
pub fn div_rem(field: &Field, f: &[u64], g: &[u64]) -> (Poly, Poly) {
    let length = (f.len() + 1).saturating_sub(g.len());
    if length.min(g.len()) >= 2 * SCHOOLBOOK {
        return div_rem_by_inverse(field, f, g, &inverse_series(field, &reversed(g), length));
    }
    let (mut quotient, mut remainder) = (vec![0; length], f.to_vec());
    let lead_inverse = field.inv(g[degree(g)]);
    for i in (0..length).rev() {
        quotient[i] = field.mul(remainder[i + degree(g)], lead_inverse);
        field.add_scaled(&mut remainder[i..], field.neg(quotient[i]), g);
    }
    (trimmed(quotient), trimmed(remainder))
}

/// The same, given the series 1 / reversed(g) to at least the quotient's length.
pub fn div_rem_by_inverse(field: &Field, f: &[u64], g: &[u64], inverse: &[u64]) -> (Poly, Poly) {
    let length = (f.len() + 1).saturating_sub(g.len());
    let quotient = trimmed(reversed(&mul_series(field, &reversed(&f[f.len() - length..]), inverse, length)));
    let remainder = sub(field, &f[..f.len().min(degree(g))], &mul_series(field, &quotient, g, degree(g)));
    (quotient, remainder)
}

/// f / g, or `None` if g does not divide f.
pub fn div_exact(field: &Field, f: &[u64], g: &[u64]) -> Option<Poly> {
    let (quotient, remainder) = div_rem(field, f, g);
    remainder.is_empty().then_some(quotient)
}

pub fn derivative(field: &Field, f: &[u64]) -> Poly {
    trimmed(f.iter().zip(0..).skip(1).map(|(&c, i)| field.mul(c, field.reduce(i))).collect())
}

/// f over its leading coefficient. Zero stays zero.
pub fn monic(field: &Field, f: &[u64]) -> Poly {
    f.last().map_or_else(Vec::new, |&lead| field.scaled(field.inv(lead), f))
}

/// The first `count` power sums of the roots of the monic f.
pub fn power_sums(field: &Field, f: &[u64], count: usize) -> Vec<u64> {
    let mut numerator = derivative(field, f);
    numerator.resize(degree(f), 0);
    mul_series(field, &reversed(&numerator), &inverse_series(field, &reversed(f), count), count)
}

/// The monic polynomial of degree d whose roots have the power sums `sums[0..=d]`. Requires P > d.
/// Its reversal is exp(-sum of s_k T^k / k), and Newton's iteration doubles the number of known terms.
pub fn from_power_sums(field: &Field, sums: &[u64]) -> Poly {
    let mut known = vec![1];
    while known.len() < sums.len() {
        let length = (2 * known.len()).min(sums.len());
        let inverse = inverse_series(field, &known, length - 1);
        let logarithmic_derivative = mul_series(field, &derivative(field, &known), &inverse, length - 1);
        let gap: Vec<u64> = (known.len()..length)
            .map(|k| field.mul(field.neg(field.add(sums[k], logarithmic_derivative[k - 1])), field.inv(k as u64)))
            .collect();
        known.extend(mul_series(field, &known, &gap, gap.len()));
    }
    reversed(&known)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn products_and_divisions_match_schoolbook() {
        for (seed, mut random) in testing::seeds(300) {
            let field = testing::field(&mut random);
            let p = field.prime();
            let (f, g) = (testing::poly(&mut random, p, 400), testing::poly(&mut random, p, 200));
            assert_eq!(mul(&field, &f, &g), trimmed(naive::product(p, &f, &g)), "seed {seed}");
            if !g.is_empty() {
                assert_eq!(div_rem(&field, &f, &g), naive::div_rem(p, &f, &g), "seed {seed}");
            }
        }
    }

    #[test]
    fn power_sums_match_explicit_roots() {
        for (seed, mut random) in testing::seeds(100) {
            let field = testing::field(&mut random);
            let p = field.prime();
            let count = testing::length(&mut random, 120).min(p as usize - 1);
            let roots = testing::residues(&mut random, p, count);
            let f = naive::with_roots(p, &roots);
            let sums: Vec<u64> =
                (0..=count as u64).map(|k| roots.iter().fold(0, |s, &r| (s + field.pow(r, k)) % p)).collect();
            assert_eq!(power_sums(&field, &f, count + 1), sums, "seed {seed}");
            assert_eq!(from_power_sums(&field, &sums), f, "seed {seed}");
        }
    }
}
