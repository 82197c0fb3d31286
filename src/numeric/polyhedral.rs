//! The numeric polyhedral homotopy (Huber and Sturmfels), for a square system whose coefficients have size 1.
//!
//! On a mixed cell, each term is weighted by exp(-slack · time). At a large time only the cell's two terms of each
//! equation are left, and their roots lie on the unit torus. At time 0 the system is whole.

use super::program::{Coefficient, Program};
use super::tracker::{Care, Departure, Ending, track};
use crate::arith::float::complex::Double;
use crate::plan::mixed_cells::Subdivision;
use crate::plan::subsets::choices;
use crate::plan::tropical::{Cell, overflow};
use crate::problem::sparse::Sparse;
use crate::support::context::Context;
use crate::support::error::Result;

/// The roots that could be reached. The terms of each equation are those of its support, in order.
pub fn solve(
    context: &Context,
    equations: &[&Sparse<Double>],
    subdivision: &Subdivision,
    share: f64,
) -> Result<Vec<Vec<Double>>> {
    let mut groups = 0..;
    let mut weighted =
        |f: &&Sparse<Double>| f.map(|&value| Coefficient { value, remainder: 0.0, group: groups.next().unwrap_or(0) });
    let program =
        Program::new(&equations.iter().map(&mut weighted).collect::<Vec<_>>(), equations.len(), equations.len());
    let rates = subdivision.cells.iter().map(|cell| rates(equations, subdivision, cell)).collect::<Result<Vec<_>>>()?;
    let mut departures = Vec::new();
    for (cell, rates) in subdivision.cells.iter().zip(&rates) {
        context.check()?;
        departures.extend(binomial_roots(equations, cell)?.map(|point| Departure { point, rates }));
    }
    let mut roots = Vec::new();
    for (care, share) in [(Care::USUAL, share), (Care::GREAT, 0.0)] {
        let mut ends = track(context, &program, &departures, care, share)?.into_iter();
        departures.retain(|_| {
            ends.next().filter(|end| end.ending == Ending::Reached).map(|end| roots.push(end.point)).is_none()
        });
    }
    Ok(roots)
}

/// Each term's slack, in units of the least positive one.
fn rates(equations: &[&Sparse<Double>], subdivision: &Subdivision, cell: &Cell) -> Result<Vec<f64>> {
    let normal = cell.normal(|i, point| subdivision.lifting[i][point])?;
    let mut slacks = Vec::new();
    for ((f, heights), [end, _]) in equations.iter().zip(&subdivision.lifting).zip(&cell.edges) {
        let along =
            |term: usize| f.terms[term].0.iter().zip(&normal).map(|(&e, entry)| i128::from(e) * entry).sum::<i128>();
        let level = |term: usize| i128::from(cell.volume) * i128::from(heights[term]) + along(term);
        slacks.extend((0..heights.len()).map(|term| (level(term) - level(*end)) as f64));
    }
    let least = slacks.iter().copied().filter(|&slack| slack > 0.0).fold(f64::INFINITY, f64::min);
    Ok(slacks.into_iter().map(|slack| slack / least).collect())
}

/// The roots of the cell's binomials. In turns of the circle they are linear congruences, which are made triangular.
fn binomial_roots(equations: &[&Sparse<Double>], cell: &Cell) -> Result<impl Iterator<Item = Vec<Double>> + use<>> {
    let congruence = |(f, &[a, b]): (&&Sparse<Double>, &[usize; 2])| {
        let edge: Vec<i64> =
            f.terms[b].0.iter().zip(&f.terms[a].0).map(|(&b, &a)| i64::from(b) - i64::from(a)).collect();
        (edge, 0.5 + f.terms[a].1.turns() - f.terms[b].1.turns())
    };
    let mut rows: Vec<(Vec<i64>, f64)> = equations.iter().zip(&cell.edges).map(congruence).collect();
    let n = rows.len();
    for k in 0..n {
        for i in k + 1..n {
            while rows[i].0[k] != 0 {
                let (other, turns) = rows[i].clone();
                let multiple = rows[k].0[k] / other[k];
                for (x, y) in rows[k].0.iter_mut().zip(other) {
                    *x = multiple.checked_mul(y).and_then(|product| x.checked_sub(product)).ok_or_else(overflow)?;
                }
                rows[k].1 = (rows[k].1 - multiple as f64 * turns).fract();
                rows.swap(k, i);
            }
        }
    }
    Ok(choices((0..n).map(|k| rows[k].0[k].unsigned_abs() as usize).collect()).map(move |windings| {
        let mut turns = vec![0.0; n];
        for (k, (edge, angle)) in rows.iter().enumerate().rev() {
            let known: f64 = (k + 1..n).map(|j| edge[j] as f64 * turns[j]).sum();
            turns[k] = ((angle - known).fract() + windings[k] as f64) / edge[k] as f64;
        }
        turns.into_iter().map(Double::cis).collect()
    }))
}
