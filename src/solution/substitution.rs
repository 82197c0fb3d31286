//! Substitutes a set of points over F_P into a system.
//!
//! The rank is found by elimination in F_P[Y]/w, splitting w wherever a pivot vanishes at some points only.
//! Cost: one product per monomial, and p^2 q for the elimination.

use malachite_nz::integer::Integer;

use super::modular::{MANY_POINTS, Points};
use crate::arith::integer::rational::residue;
use crate::arith::modular::algebra::{Algebra, ZeroDivisor};
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::gcd;
use crate::arith::modular::poly::{self, Poly};
use crate::problem::monomials::Monomials;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;

/// The values of the polynomials at the points, as elements of the points' algebra.
pub fn evaluate<'a>(
    context: &Context,
    field: &Field,
    polynomials: impl Iterator<Item = &'a Sparse<u64>> + Clone,
    points: &Points,
) -> Result<Vec<Poly>> {
    let algebra = Algebra::new(field, &points.eliminant);
    let mut monomials = Monomials::new(points.coordinates.len());
    monomials.extend(polynomials.clone().flat_map(Sparse::exponents));
    let (mut values, is_large) = ([&[vec![1]], &points.coordinates[..]].concat(), points.count() > MANY_POINTS);
    let copy = |factors: &[usize], values: &[Poly]| Ok(factors.iter().map(|&k| values[k].clone()).collect());
    let multiply = |pairs: &[[&Poly; 2]]| {
        pairs.iter().try_for_each(|_| context.spend(algebra.price()))?;
        pairs.iter().try_par_map_if(is_large, |[a, b]| context.check().map(|()| algebra.mul(a, b)))
    };
    monomials.extend_by_transforms(&mut values, monomials.count(), true, copy, multiply)?;
    let value =
        |f: &Sparse<u64>| poly::combination(field, f.terms.iter().map(|(e, c)| (*c, &values[monomials.position(e)])));
    Ok(polynomials.map(value).collect())
}

/// The values of the matrix's entries, row by row.
pub fn evaluate_matrix(
    context: &Context,
    field: &Field,
    system: &System<u64>,
    points: &Points,
) -> Result<Vec<Vec<Poly>>> {
    let entries = evaluate(context, field, system.matrix.iter().flatten(), points)?;
    Ok(entries.chunks(system.columns()).map(<[Poly]>::to_vec).collect())
}

/// Whether the points are solutions, on which `form` takes the eliminant's roots. Then they are distinct.
pub fn solves(context: &Context, field: &Field, system: &System<u64>, points: &Points, form: &[u64]) -> Result<bool> {
    Ok(violation(context, field, (system, system.rows() - 1), points, form)?.is_none())
}

/// What fails of that at some of the points, if anything does. The matrix may have at most this rank.
pub fn violation(
    context: &Context,
    field: &Field,
    (system, rank): (&System<u64>, usize),
    points: &Points,
    form: &[u64],
) -> Result<Option<String>> {
    if !points.has_form(field, form) {
        return Ok(Some("the linear form does not take the eliminant's roots as its values".into()));
    }
    let values = evaluate(context, field, system.equations.iter(), points)?;
    if let Some(i) = values.iter().position(|value| !value.is_empty()) {
        return Ok(Some(format!("equation {} does not vanish at every point", i + 1)));
    }
    if system.columns() == 0 || factor_above_rank(context, field, system, rank, points)?.len() == 1 {
        return Ok(None);
    }
    let excess = if rank + 1 == system.rows() { "full rank".into() } else { format!("a rank above {rank}") };
    Ok(Some(format!("the matrix has {excess} at some point")))
}

/// The monic factor of the eliminant at whose points all the values are zero.
pub fn common_zeros(field: &Field, points: &Points, values: Vec<Poly>) -> Poly {
    values.into_iter().fold(points.eliminant.clone(), |factor, x| gcd(field, &factor, &x))
}

/// The number of points at which the polynomial is zero.
pub fn count_zeros(context: &Context, field: &Field, f: &Sparse<Integer>, points: &Points) -> Result<usize> {
    let value = evaluate(context, field, [&f.map(|c| residue(field, c))].into_iter(), points)?.remove(0);
    Ok(poly::degree(&gcd(field, &points.eliminant, &value)))
}

/// The monic factor of the eliminant at whose points the matrix has full rank.
pub fn full_rank_factor(context: &Context, field: &Field, system: &System<u64>, points: &Points) -> Result<Poly> {
    factor_above_rank(context, field, system, system.rows() - 1, points)
}

/// The same for any rank above this one.
pub fn factor_above_rank(
    context: &Context,
    field: &Field,
    system: &System<u64>,
    rank: usize,
    points: &Points,
) -> Result<Poly> {
    let mut found = vec![1];
    // With the number of pivots that are still needed.
    let mut pending = vec![(points.eliminant.clone(), evaluate_matrix(context, field, system, points)?, rank + 1)];
    while let Some((modulus, mut rows, needed)) = pending.pop() {
        let algebra = Algebra::new(field, &modulus);
        rows.iter_mut().flatten().for_each(|entry| *entry = algebra.reduce(std::mem::take(entry)));
        if needed == 0 {
            found = poly::mul(field, &found, &modulus);
            continue;
        }
        let Some(last) = rows.pop().filter(|_| rows.len() + 1 >= needed) else { continue };
        let Some(column) = last.iter().position(|entry| !entry.is_empty()) else {
            pending.push((modulus, rows, needed));
            continue;
        };
        match algebra.inverse(&last[column]) {
            Ok(inverse) => {
                for row in &mut rows {
                    context.spend(last.len() as f64 * algebra.price())?;
                    let factor = algebra.mul(&row[column], &inverse);
                    algebra.subtract_multiple(row, &factor, &last);
                }
                pending.push((modulus, rows, needed - 1));
            }
            Err(ZeroDivisor(factor)) => {
                rows.push(last);
                pending.push((poly::div_rem(field, &modulus, &factor).0, rows.clone(), needed));
                pending.push((factor, rows, needed));
            }
        }
    }
    Ok(found)
}
