//! Carries the simple points of one member of a family to other members.
//!
//! Paths run along a line in the parameters, from a random complex member. The members where points meet or escape have
//! real codimension 2, so the line misses them except perhaps at its end. Paths of different members share the lanes.
//! Ends are proved against the member's exact coefficients, so nothing else here is trusted.
//!
//! Cost: one short path and one test for each point. The program and the plan are compiled once.

mod arrival;
mod homotopy;
mod terms;

use std::convert::Infallible;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

pub use self::arrival::Arrival;
use self::arrival::doubtful;
use self::homotopy::Homotopy;
use self::terms::Terms;
use super::proof::{Pair, Prover, Root};
use super::scaling::Scaled;
use super::start::unit;
use super::tracker::{Care, Ending, Path, track};
use super::work::USUAL_STEPS;
use crate::arith::float::complex::{Double, invert};
use crate::arith::float::real::{DOUBLE_BITS, Real};
use crate::problem::monomials::Monomials;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::enclosure::holding;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::parallel::Parallel;
use crate::support::random::Random;

/// Complex members that are tried.
const ORIGINS: usize = 4;
/// So many points are proved in one task.
const PROVED_TOGETHER: usize = 64;
/// A member is special if more than this part of its paths linger before their ends.
const MOST_LINGERING: f64 = 0.25;
/// Keeps a singular matrix from having a pivot of exactly zero.
const NUDGE: f64 = 1e-15;

pub struct Sweeper {
    terms: Terms,
    quick: Homotopy,
    close: Homotopy,
    prover: Prover,
    /// The complex member, and its points.
    origin: Vec<Double>,
    starts: Vec<Vec<Double>>,
}

/// For each of the system's last unknowns, the power of two at which it weighs as much as the other terms.
pub fn typical_sizes(context: &Context, system: &System<Integer>, parameters: usize) -> Result<Vec<i64>> {
    let (n, System { equations, matrix, .. }) = (system.variables(), system.clone());
    // The work is cubic in their number.
    if parameters as u64 > limits::VARIABLES.most {
        return Ok(vec![0; parameters]);
    }
    Ok(Scaled::new(context, &System::new(n + parameters, equations, matrix))?.shifts[n..n + parameters].to_vec())
}

fn rounded(values: &[Rational]) -> Vec<Double> {
    values.iter().map(|value| Double::from_floats(holding(value, 64).center(), DOUBLE_BITS)).collect()
}

impl Sweeper {
    pub fn seconds(&self) -> f64 {
        (self.starts.len() * USUAL_STEPS) as f64 * Care::SWEEP[0].step_seconds(&self.quick.program)
    }

    /// The square `system` has the parameters as its last unknowns, and the `points` solve it for the finite values of
    /// `member`. `None` unless they can be carried away and back, and are then certified as distinct.
    pub fn new(
        context: &Context,
        (system, nonzero): (&System<Integer>, &[Sparse<Integer>]),
        member: &[f64],
        points: &[Vec<Double>],
        mut random: Random,
    ) -> Result<Option<Self>> {
        let values = Vec::from_iter(member.iter().map(|x| x.to_float().to_rational()));
        let own = system.at(&values);
        let Some(terms) = Terms::new(system, nonzero, member, &Scaled::new(context, &own)?.shifts) else {
            return Ok(None);
        };
        let Some(coefficients) = terms.at(&values) else { return Ok(None) };
        let Some(points) = with_multipliers(context, &terms, &coefficients, points, &mut random)? else {
            return Ok(None);
        };
        let (quick, close, prover) =
            (Homotopy::by_coefficients(&terms), Homotopy::by_monomials(&terms), terms.prover());
        let mut sweeper = Self { terms, quick, close, prover, origin: Vec::new(), starts: Vec::new() };
        let real: Vec<Double> = member.iter().copied().map(Double::real).collect();
        for _ in 0..ORIGINS {
            sweeper.origin = member.iter().map(|&size| unit(&mut random).scaled(size)).collect();
            let paths = sweeper.follow_closely(context, points.iter(), &real, &sweeper.origin)?;
            sweeper.starts = paths.iter().filter_map(Path::end).map(<[Double]>::to_vec).collect();
            if sweeper.starts.len() == points.len()
                && let Some(back) = sweeper.follow(context, &[&values])?.pop()
                && (back.roots.is_some() || back.found(context, &own)?.count() == points.len())
            {
                return Ok(Some(sweeper));
            }
        }
        Ok(None)
    }

    /// Follows the paths to each of the members. No arrival depends on another member.
    pub fn follow(&self, context: &Context, members: &[&[Rational]]) -> Result<Vec<Arrival<'_>>> {
        let mut paths = Vec::with_capacity(members.len() * self.starts.len());
        for values in members {
            paths.extend(self.quick.paths(self.starts.iter(), &self.origin, &rounded(values)));
        }
        track(context, &self.quick.program, &mut paths, Care::SWEEP[0], usize::MAX)?;
        let mut paths = paths.into_iter();
        let arrive = |values| self.arrive(context, values, paths.by_ref().take(self.starts.len()).collect());
        members.iter().copied().map(arrive).collect()
    }

    fn follow_closely<'a>(
        &self,
        context: &Context,
        starts: impl Iterator<Item = &'a Vec<Double>>,
        from: &[Double],
        to: &[Double],
    ) -> Result<Vec<Path>> {
        let mut paths: Vec<Path> = self.close.paths(starts, from, to).collect();
        track(context, &self.close.program, &mut paths, Care::SWEEP[1], usize::MAX).map(|_| paths)
    }

    /// Proves the ends. Paths that got lost on the way, or share an end, are followed once more, closely.
    fn arrive(&self, context: &Context, values: &[Rational], mut paths: Vec<Path>) -> Result<Arrival<'_>> {
        let shifts = &self.terms.shifts[..];
        let lingering = paths.iter().filter(|path| path.ending == Some(Ending::Lingering)).count();
        let is_special = lingering as f64 > MOST_LINGERING * paths.len() as f64;
        let Some(coefficients) = self.terms.at(values).filter(|_| !is_special) else {
            return Ok(Arrival { paths, roots: None, shifts });
        };
        let mut roots = self.prove(context, &coefficients, &paths)?;
        let mut open = doubtful(&roots);
        if !open.is_empty() {
            let starts = open.iter().map(|&k| &self.starts[k]);
            let again = self.follow_closely(context, starts, &self.origin, &rounded(values))?;
            for ((k, root), path) in open.into_iter().zip(self.prove(context, &coefficients, &again)?).zip(again) {
                (roots[k], paths[k]) = (root, path);
            }
            open = doubtful(&roots);
        }
        Ok(Arrival { paths, roots: open.is_empty().then(|| roots.into_iter().flatten().collect()), shifts })
    }

    fn prove(&self, context: &Context, coefficients: &[Pair], paths: &[Path]) -> Result<Vec<Option<Root>>> {
        let ends: Vec<&[Double]> = paths.iter().filter_map(Path::end).collect();
        let prove = |ends| context.check().map(|()| self.prover.prove(coefficients, ends));
        let mut roots = ends.chunks(PROVED_TOGETHER).try_par_map(prove)?.into_iter().flatten();
        Ok(paths.iter().map(|path| path.end().and_then(|_| roots.next()?)).collect())
    }
}

/// Each x, scaled, with its multipliers. Random combinations of F's columns make a singular square matrix, and each column
/// of its inverse is then nearly a multiple of them.
fn with_multipliers(
    context: &Context,
    terms: &Terms,
    coefficients: &[Pair],
    points: &[Vec<Double>],
    random: &mut Random,
) -> Result<Option<Vec<Vec<Double>>>> {
    let (m, equations) = (terms.shifts.len(), &terms.polynomials[..terms.equations]);
    let mut monomials = Monomials::new(m);
    monomials.extend(equations.iter().flat_map(Sparse::exponents));
    let size = |z: &Double| z.re.hypot(z.im);
    let mut complete = |x: &Vec<Double>| {
        let scaled = |(z, &shift): (&Double, &i64)| Double::from_floats(&z.to_floats().shifted(-shift), DOUBLE_BITS);
        let (n, p, x) = (x.len(), m - x.len(), Vec::from_iter(x.iter().zip(&terms.shifts).map(scaled)));
        let inputs = [&[Double::ONE], &x[..], &vec![Double::ONE; p]].concat();
        let Ok(powers) = monomials.evaluate(inputs, |a, b| Ok::<_, Infallible>(a.product(b)));
        let mut mixed: Vec<Vec<Double>> =
            (0..p).map(|_| (0..p).map(|_| unit(random).scaled(NUDGE)).collect()).collect();
        for f in equations {
            let values = f.terms.iter().map(|(e, place)| powers[monomials.position(e)].scaled(coefficients[*place][0]));
            let scale = 1.0 / values.clone().map(|z| size(&z)).fold(NUDGE, f64::max);
            let factors: Vec<Double> = (0..p).map(|_| unit(random).scaled(scale)).collect();
            for (exponents, value) in f.exponents().zip(values) {
                let Some(i) = exponents[n..].iter().position(|&e| e > 0) else { continue };
                for (row, factor) in mixed.iter_mut().zip(&factors) {
                    row[i] = row[i].plus(&factor.product(&value), DOUBLE_BITS);
                }
            }
        }
        let column: Vec<Double> = invert(mixed, DOUBLE_BITS)?.iter().map(|row| row[0]).collect();
        let largest = column.iter().map(size).fold(0.0, f64::max);
        Some(x.into_iter().chain(column.iter().map(|l| l.scaled(1.0 / largest))).collect())
    };
    points.iter().map(|x| context.check().map(|()| complete(x))).collect()
}

#[cfg(test)]
mod tests;
