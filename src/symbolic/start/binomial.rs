//! The leading terms of a mixed cell's branches.
//!
//! On a cell, equation i keeps two terms, and says (x, t)^(v_i) = r_i for v_i in Z^(n+1). Unimodular changes of
//! monomials and of equations turn this into z_k^(d_k) = r'_k for k <= n, with one monomial s left free. So
//! x_j = ξ_j s^(γ_j) and t = ξ_t s^e, with the ξ in the algebra A of the z_k. The cell's volume is e · dim A.
//!
//! A is put in the form F_P[Y]/w through the traces of powers of Y = sum of μ_k z_k, whose exponential generating
//! function is a product over k. Cost: O(n^3) integer operations and O(n^2) products in A.

use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::plan::tropical::overflow;
use crate::solution::modular::{Kronecker, Points};
use crate::support::error::{Attempt, Result, Unlucky, redraw};
use crate::support::random::Random;

const FORM_DRAWS: usize = 8;

/// The variables, with t last, as ξ s^γ.
pub struct LeadingTerms {
    /// The ξ.
    pub coefficients: Points,
    /// The γ. The last one, e, is positive.
    pub orders: Vec<i64>,
}

/// Solves (x, t)^(`exponents[i]`) = `ratios[i]`. Requires the exponents' parts in x to be independent, with a
/// determinant below P, and ratios that are not zero.
pub fn solve(
    field: &Field,
    mut exponents: Vec<Vec<i64>>,
    mut ratios: Vec<u64>,
    random: &mut Random,
) -> Attempt<LeadingTerms> {
    let n = exponents.len();
    let change = diagonalize(field, &mut exponents, &mut ratios)?;
    let sign = change[n][n].signum();
    let radicals: Vec<Radical> =
        (0..n).map(|k| Radical { degree: exponents[k][k] as usize, power: ratios[k] }).collect();
    let roots = redraw(FORM_DRAWS, || adjoin(field, &radicals, random))?;
    let algebra = Algebra::new(field, &roots.eliminant);
    let monomial = |powers: &Vec<i64>| {
        radicals.iter().zip(&roots.coordinates).zip(powers).fold(vec![1], |product, ((radical, z), &power)| {
            let degree = radical.degree as i64;
            let scalar = signed_pow(field, radical.power, power.div_euclid(degree));
            field.scaled(scalar, &algebra.mul(&product, &algebra.pow(z, power.rem_euclid(degree) as u64)))
        })
    };
    let coefficients =
        Points { coordinates: change.iter().map(monomial).collect(), eliminant: roots.eliminant.clone() };
    Ok(LeadingTerms { coefficients, orders: change.iter().map(|powers| sign * powers[n]).collect() })
}

fn signed_pow(field: &Field, base: u64, exponent: i64) -> u64 {
    field.pow(base, exponent.rem_euclid(field.prime() as i64 - 1) as u64)
}

/// Makes `rows` diagonal and positive, and returns for each old variable its exponents in the new ones.
fn diagonalize(field: &Field, rows: &mut [Vec<i64>], ratios: &mut [u64]) -> Result<Vec<Vec<i64>>> {
    let n = rows.len();
    let mut change: Vec<Vec<i64>> = (0..=n).map(|i| (0..=n).map(|j| i64::from(i == j)).collect()).collect();
    let subtract = |x: i64, multiple: i64, y: i64| {
        multiple.checked_mul(y).and_then(|product| x.checked_sub(product)).ok_or_else(overflow)
    };
    for k in 0..n {
        loop {
            let entries = (k..n).flat_map(|i| (k..=n).map(move |j| (i, j))).filter(|&(i, j)| rows[i][j] != 0);
            let (i, j) =
                entries.min_by_key(|&(i, j)| rows[i][j].unsigned_abs()).expect("the exponents are independent");
            rows.swap(k, i);
            ratios.swap(k, i);
            rows.iter_mut().chain(&mut change).for_each(|row| row.swap(k, j));
            let pivot_row = rows[k].clone();
            for i in k + 1..n {
                let multiple = rows[i][k] / pivot_row[k];
                for (x, &y) in rows[i].iter_mut().zip(&pivot_row) {
                    *x = subtract(*x, multiple, y)?;
                }
                ratios[i] = field.mul(ratios[i], signed_pow(field, ratios[k], -multiple));
            }
            for j in k + 1..=n {
                for row in rows.iter_mut().chain(&mut change) {
                    row[j] = subtract(row[j], pivot_row[j] / pivot_row[k], row[k])?;
                }
            }
            if rows[k][k + 1..].iter().chain(rows[k + 1..].iter().map(|row| &row[k])).all(|&entry| entry == 0) {
                break;
            }
        }
        if rows[k][k] < 0 {
            (rows[k][k], ratios[k]) = (-rows[k][k], field.inv(ratios[k]));
        }
    }
    Ok(change)
}

/// z^degree = power.
struct Radical {
    degree: usize,
    power: u64,
}

/// All the common roots, with a random linear form.
fn adjoin(field: &Field, radicals: &[Radical], random: &mut Random) -> Attempt<Points> {
    let count: usize = radicals.iter().map(|radical| radical.degree).product();
    if count == 1 {
        return Ok(Points {
            eliminant: vec![0, 1],
            coordinates: radicals.iter().map(|radical| vec![radical.power]).collect(),
        });
    }
    let form: Vec<u64> = radicals.iter().map(|_| random.nonzero_below(field.prime())).collect();
    let mut factorials = vec![1];
    (1..count).for_each(|m| factorials.push(field.mul(factorials[m - 1], m as u64)));
    // The sum over m of trace(z^(m + extra)) μ^m u^m / m!.
    let generating = |k: usize, extra: usize| -> Poly {
        let Radical { degree, power } = radicals[k];
        let term = |(m, scale): (usize, u64)| match (m + extra) % degree {
            0 => field.mul(
                field.mul(degree as u64, field.pow(power, ((m + extra) / degree) as u64)),
                field.mul(scale, field.inv(factorials[m])),
            ),
            _ => 0,
        };
        field.powers(form[k]).take(count).enumerate().map(term).collect()
    };
    let plain: Vec<Poly> = (0..radicals.len()).map(|k| generating(k, 0)).collect();
    let traces_of = |j: usize| {
        let others = plain.iter().enumerate().filter(|(k, _)| *k != j);
        let product =
            others.fold(generating(j, 1), |product, (_, factor)| poly::mul_series(field, &product, factor, count));
        product.into_iter().zip(&factorials).map(|(c, &factorial)| field.mul(c, factorial)).collect()
    };
    let traces: Vec<Vec<u64>> = (0..radicals.len()).map(traces_of).collect();
    Kronecker::from_traces(field, &form, &traces).points(field).ok_or(Unlucky::LinearForm.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn leading_terms_solve_the_binomials_and_account_for_the_determinant() {
        for (seed, mut random) in testing::seeds(100) {
            let field = Field::random(&mut random);
            let scale = 1 + random.below(3) as i64;
            let rows: Vec<Vec<i64>> =
                (0..2).map(|_| (0..3).map(|_| scale * (random.below(9) as i64 - 4)).collect()).collect();
            let determinant = rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0];
            if determinant == 0 {
                continue;
            }
            let ratios = vec![random.nonzero_below(field.prime()), random.nonzero_below(field.prime())];
            let LeadingTerms { coefficients, orders } =
                solve(&field, rows.clone(), ratios.clone(), &mut random).unwrap();
            assert_eq!(orders[2] * coefficients.count() as i64, determinant.abs(), "seed {seed}");
            let algebra = Algebra::new(&field, &coefficients.eliminant);
            for (row, ratio) in rows.iter().zip(ratios) {
                assert_eq!(row.iter().zip(&orders).map(|(v, order)| v * order).sum::<i64>(), 0, "seed {seed}");
                let side = |start: u64, sign: i64| {
                    let powers = row
                        .iter()
                        .zip(&coefficients.coordinates)
                        .map(|(v, x)| algebra.pow(x, (sign * v).max(0) as u64));
                    powers.fold(vec![start], |product, power| algebra.mul(&product, &power))
                };
                assert_eq!(side(1, 1), side(ratio, -1), "seed {seed}");
            }
        }
    }
}
