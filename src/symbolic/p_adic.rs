//! Lifts simple points from F_P to Q, by P-adic Newton iteration on the kernel system.
//!
//! The precision doubles until the Kronecker form's coefficients come back as fractions, and those solve the problem
//! modulo a fresh prime. Cost: Newton's iteration on points · (twice the height) digits.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::newton::{Newton, Plan};
use crate::arith::integer::rational::reconstruct;
use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::arith::modular::radix::{Radix, Scalar};
use crate::arith::modular::series::SeriesPoly;
use crate::plan::cost::{Arithmetic, Shape};
use crate::problem::evaluation::Roles;
use crate::problem::system::System;
use crate::solution::exact::Exact;
use crate::solution::modular::Points;
use crate::solution::substitution::evaluate_matrix;
use crate::support::context::Context;
use crate::support::error::{Attempt, Unlucky, first_lucky};
use crate::support::random::Random;

/// Lifts `points`, which are simple and on which `form` is Y.
///
/// # Errors
/// `Prime` if no fractions of up to `most_bits` bits are found: then the points are no reduction of a set over Q.
pub fn lift(
    context: &Context,
    field: &Field,
    system: &System<Integer>,
    points: &Points,
    form: &[i64],
    most_bits: f64,
    random: &mut Random,
) -> Attempt<Exact> {
    let (n, count) = (system.variables(), points.count());
    let charts = system.charts(random.fork());
    let in_chart = |chart: Vec<i64>| {
        let changed = system.in_chart(&chart);
        with_kernel(context, field, &changed.reduce(field), points, random).map(|start| (changed, start))
    };
    let (system_in_chart, start) = first_lucky(charts.map(in_chart))?;
    let equations = system_in_chart.kernel_system();
    let roles = Roles::square(equations.len(), if start.are_units(field, n) { n } else { 0 }, n..equations.len());
    let plan = Plan::new(&equations, &roles, |c, k| Scalar::from_integer(field, &(c * Integer::from(k))));
    let scalars: Vec<Scalar> = form.iter().map(|&c| Scalar::from_integer(field, &c.into())).collect();
    let radix = Radix::p_adic(field);

    let mut newton = Newton::new(context, &plan, radix, &start, Some(&scalars), random)?;
    loop {
        let precision = newton.precision();
        let modulus = Natural::from(field.prime()).pow(precision as u64);
        let fractions = |polynomials: &[&SeriesPoly]| {
            reconstruct(context, &modulus, polynomials.len() * count, |index| {
                let (which, power) = Exact::locate(count, index);
                radix.to_natural(polynomials[which].row(power))
            })
        };
        if fractions(&[newton.modulus()])?.is_some() {
            let numerators = newton.numerators(context, n)?;
            if let Some(found) = fractions(&[newton.modulus()].into_iter().chain(&numerators).collect::<Vec<_>>())? {
                let candidate = Exact::from_fractions(count, found);
                if candidate.solves(context, system, form, random)? {
                    return Ok(candidate);
                }
            }
        }
        if precision as f64 * (field.prime() as f64).log2() > 2.0 * most_bits {
            return Err(Unlucky::Prime.into());
        }
        context.require_memory(
            Shape::of(&plan).lifting_bytes(Arithmetic::P_ADIC, count as f64, 2.0 * precision as f64),
            "lifting the result to Q",
        )?;
        context.begin("lifting to Q");
        newton.lift(context, 2 * precision, 1.0)?;
    }
}

/// Appends l_1, ..., l_(p-1) with l F = 0 and l_p = 1.
///
/// # Errors
/// `SingularPoint` if that chart misses the kernel at some point.
pub fn with_kernel(
    context: &Context,
    field: &Field,
    system: &System<u64>,
    points: &Points,
    random: &mut Random,
) -> Attempt<Points> {
    let (matrix, last) = (evaluate_matrix(context, field, system, points)?, system.rows() - 1);
    let mut columns: Vec<Vec<_>> =
        (0..system.columns()).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect();
    Algebra::new(field, &points.eliminant).eliminate(context, &mut columns, last, random)?;
    let mut extended = points.clone();
    extended.coordinates.extend(columns[..last].iter().map(|column| poly::sub(field, &[], &column[last])));
    Ok(extended)
}
