//! The kernel system with all p multipliers, scaled by powers of two so that its coefficients are near 1.
//!
//! The variables' scales make the logarithms of each equation's coefficients as equal as least squares can.
//! Terms that stay far off are weighted down in further rounds, so that one tiny coefficient does not set a scale.
//! Scaling by powers of two is exact, so what is proved of the scaled system holds for the input.

use malachite_nz::integer::Integer;

use crate::arith::float::complex::{Double, invert};
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;

/// Pulls scales that the equations leave free towards 1.
const RIDGE: f64 = 1e-3;
/// A term that is more bits than this from its equation's mean counts less.
const USUAL_SPREAD: f64 = 6.0;
const ROUNDS: usize = 8;

#[derive(Clone, Debug)]
pub struct Scaled {
    /// In x_1, ..., x_n, l_1, ..., l_p.
    pub equations: Vec<Sparse<Float>>,
    /// The input's variable is the scaled one times 2 to this power.
    pub shifts: Vec<i64>,
    /// n.
    pub variables: usize,
    /// s: the g_i come first.
    pub constraints: usize,
}

impl Scaled {
    pub fn new(context: &Context, system: &System<Integer>) -> Result<Self> {
        let equations: Vec<Sparse<Float>> =
            system.homogeneous_kernel_system().iter().map(|f| f.map(|c| c.clone().into())).collect();
        let shifts = variable_shifts(context, &equations, system.variables() + system.rows())?;
        let scale = |f: Sparse<Float>| {
            let shift =
                |exponents: &[u32]| exponents.iter().zip(&shifts).map(|(&e, shift)| i64::from(e) * shift).sum::<i64>();
            let terms: Vec<_> =
                f.terms.into_iter().map(|(exponents, c)| (c.shifted(shift(&exponents)), exponents)).collect();
            let top = terms.iter().map(|(c, _)| c.size().log2().round() as i64).max().unwrap_or(0);
            terms.into_iter().map(|(c, exponents)| (exponents, c.shifted(-top))).collect()
        };
        Ok(Self {
            equations: equations.into_iter().map(scale).collect(),
            shifts,
            variables: system.variables(),
            constraints: system.equations.len(),
        })
    }
}

fn variable_shifts(context: &Context, equations: &[Sparse<Float>], count: usize) -> Result<Vec<i64>> {
    let mut weights: Vec<Vec<f64>> = equations.iter().map(|f| vec![1.0; f.terms.len()]).collect();
    let mut shifts = vec![0.0; count];
    for _ in 0..ROUNDS {
        // The normal equations, with the right-hand side last.
        let mut normal = vec![vec![0.0; count + 1]; count];
        for (f, weights) in equations.iter().zip(&weights) {
            for (row, weight) in centered_rows(f, weights).zip(weights) {
                context.check()?;
                for (sums, x) in normal.iter_mut().zip(&row) {
                    sums.iter_mut().zip(&row).for_each(|(sum, y)| *sum += weight * x * y);
                }
            }
        }
        let entry = |i: usize, j: usize| Double::real(normal[i][j] + if i == j { RIDGE } else { 0.0 });
        let Some(inverse) =
            invert((0..count).map(|i| (0..count).map(|j| entry(i, j)).collect()).collect(), DOUBLE_BITS)
        else {
            break;
        };
        shifts = inverse
            .iter()
            .map(|row| row.iter().zip(&normal).map(|(entry, sums)| entry.re * sums[count]).sum())
            .collect();

        let offset = |row: Vec<f64>| row.iter().zip(&shifts).map(|(e, shift)| e * shift).sum::<f64>() - row[count];
        // Small terms bear less on the roots' sizes than large ones.
        let weight = |offset: f64| (USUAL_SPREAD / offset.abs()).min(1.0).powi(if offset < 0.0 { 2 } else { 1 });
        let reweigh = |(f, weights): (_, &Vec<f64>)| centered_rows(f, weights).map(offset).map(weight).collect();
        let next: Vec<Vec<f64>> = equations.iter().zip(&weights).map(reweigh).collect();
        if std::mem::replace(&mut weights, next) == weights {
            break;
        }
    }
    Ok(shifts.into_iter().map(|shift| shift.round() as i64).collect())
}

/// Each term's exponents and minus log2 of its coefficient, less their weighted means.
fn centered_rows<'a>(f: &'a Sparse<Float>, weights: &[f64]) -> impl Iterator<Item = Vec<f64>> + use<'a> {
    let row = |(exponents, c): &'a (Vec<u32>, Float)| exponents.iter().map(|&e| f64::from(e)).chain([-c.size().log2()]);
    let (total, mut means) =
        (weights.iter().sum::<f64>(), vec![0.0; f.terms.first().map_or(0, |term| term.0.len() + 1)]);
    for (term, weight) in f.terms.iter().zip(weights) {
        means.iter_mut().zip(row(term)).for_each(|(mean, x)| *mean += weight * x / total);
    }
    f.terms.iter().map(move |term| row(term).zip(&means).map(|(x, mean)| x - mean).collect())
}
