//! Roots and irreducible factors over F_P, for every prime.
//!
//! T^(P^d) - T is the product of the irreducible polynomials whose degrees divide d. Factors of one degree are split by
//! a random element's trace to F_P, and by its quadratic character if P is odd (Cantor and Zassenhaus).
//!
//! Cost: for degree n, one gcd and log P products for each d up to n / 2. Roots need only d = 1.

use super::algebra::Algebra;
use super::field::Field;
use super::gcd::gcd;
use super::poly::{self, Poly};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// The distinct roots of a polynomial that is not zero, in increasing order.
pub fn roots(context: &Context, field: &Field, f: &[u64], random: &mut Random) -> Result<Vec<u64>> {
    let linear = up_to_degree(context, field, f, 1, random)?.into_iter().filter(|(factor, _)| factor.len() == 2);
    let mut roots: Vec<u64> = linear.map(|(factor, _)| field.neg(factor[0])).collect();
    roots.sort_unstable();
    Ok(roots)
}

/// The monic irreducible factors of a polynomial that is not zero, with their exponents.
pub fn factors(context: &Context, field: &Field, f: &[u64], random: &mut Random) -> Result<Vec<(Poly, usize)>> {
    up_to_degree(context, field, f, usize::MAX, random)
}

/// The same, but the factors above that degree stay one product.
fn up_to_degree(
    context: &Context,
    field: &Field,
    f: &[u64],
    most: usize,
    random: &mut Random,
) -> Result<Vec<(Poly, usize)>> {
    let (mut rest, mut found, mut power) = (poly::monic(field, f), Vec::new(), vec![0, 1]);
    let mut degree = 1;
    while degree <= most && 2 * degree <= poly::degree(&rest) {
        let algebra = Algebra::new(field, &rest);
        context.spend(f64::from(20 + 2 * field.prime().ilog2()) * algebra.price())?;
        power = algebra.pow(&algebra.reduce(power), field.prime());
        for factor in split(context, field, gcd(field, &rest, &poly::sub(field, &power, &[0, 1])), degree, random)? {
            let mut exponent = 0;
            while let Some(quotient) = poly::div_exact(field, &rest, &factor) {
                (rest, exponent) = (quotient, exponent + 1);
            }
            found.push((factor, exponent));
        }
        degree += 1;
    }
    found.extend((rest.len() > 1).then_some((rest, 1)));
    Ok(found)
}

/// The factors of a product of distinct irreducible polynomials of this degree.
fn split(context: &Context, field: &Field, product: Poly, degree: usize, random: &mut Random) -> Result<Vec<Poly>> {
    let (p, mut pending, mut found) = (field.prime(), vec![product], Vec::new());
    while let Some(f) = pending.pop() {
        if poly::degree(&f) <= degree {
            found.extend((f.len() > 1).then_some(f));
            continue;
        }
        let algebra = Algebra::new(field, &f);
        context.spend((20 + 2 * degree * p.ilog2() as usize) as f64 * algebra.price())?;
        let element = poly::trimmed(random.vector(algebra.degree(), p));
        let trace = (1..degree).fold(element.clone(), |sum, _| poly::add(field, &algebra.pow(&sum, p), &element));
        let character = poly::sub(field, &algebra.pow(&trace, p / 2), &[1]);
        let factor = gcd(field, &f, &character);
        pending.extend([poly::div_rem(field, &f, &factor).0, factor]);
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::subsets::choices;
    use crate::testing::{self, naive};

    #[test]
    fn factors_multiply_back_and_have_no_divisor() {
        let (context, mut repeated, mut of_one_degree) = (testing::context(), 0, 0);
        for (seed, mut random) in testing::seeds(60) {
            let p = [2, 3, 5, 7][random.below(4) as usize];
            let field = Field::new(p);
            let mut draw = || [random.vector(4, p), vec![1]].concat();
            let f = [draw(), draw(), draw(), draw()].iter().fold(vec![1], |f, g| poly::mul(&field, &f, g));
            let found = factors(&context, &field, &f, &mut random).unwrap();
            let powers = found.iter().flat_map(|(factor, exponent)| std::iter::repeat_n(factor, *exponent));
            assert_eq!(powers.fold(vec![1], |f, g| poly::mul(&field, &f, g)), f, "seed {seed}");
            for (k, (factor, exponent)) in found.iter().enumerate() {
                let smaller = (1..=poly::degree(factor) / 2).flat_map(|degree| choices(vec![p as usize; degree]));
                let mut smaller = smaller.map(|low| low.into_iter().map(|c| c as u64).chain([1]).collect::<Poly>());
                assert!(smaller.all(|g| poly::div_exact(&field, factor, &g).is_none()), "seed {seed}");
                assert!(found[..k].iter().all(|(other, _)| other != factor), "seed {seed}");
                repeated += usize::from(*exponent > 1);
                of_one_degree += usize::from(k > 0 && factor.len() > 2 && found[k - 1].0.len() == factor.len());
            }
            let expected: Vec<u64> = (0..p).filter(|&x| naive::value(p, &f, x) == 0).collect();
            assert_eq!(roots(&context, &field, &f, &mut random).unwrap(), expected, "seed {seed}");
        }
        assert!(repeated > 10 && of_one_degree > 10, "{repeated}, {of_one_degree}");
    }

    #[test]
    fn planted_roots_are_found_in_large_fields() {
        for (seed, mut random) in testing::seeds(5) {
            let field = Field::new((1 << 61) - 1);
            let mut planted = random.vector(9, field.prime());
            // The prime is 3 modulo 4, so T^2 + 1 has no root.
            let f = poly::mul(&field, &naive::with_roots(field.prime(), &planted), &[1, 0, 1]);
            planted.sort_unstable();
            assert_eq!(roots(&testing::context(), &field, &f, &mut random).unwrap(), planted, "seed {seed}");
        }
    }
}
