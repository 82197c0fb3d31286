//! What follows for a root z of the kernel system f from knowing a polydisc B that holds it.
//!
//! For any c in B, f(c) = A (c - z), where A is a mean of Jacobians on B. Where elimination in discs shows that all those
//! are regular, this gives Newton's step z = c - A^-1 f(c), and z = c if f(c) = 0. It also proves zeros. Let c be z with
//! some coordinates set to 0, and take the equations that vanish whenever those do. If their part of A has full column
//! rank, the coordinates were 0.
//!
//! Cost: one Jacobian and O(m^3) operations in discs for each of these.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::float::real::Float;
use crate::problem::algebra::Poly;
use crate::problem::evaluation::{EvaluationPlan, Roles};
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::enclosure::{Disc, is_zero, keep_sharper, may_be_zero};
use crate::support::context::Context;
use crate::support::error::Result;

/// Monomials at a rational point are not evaluated if they may be longer than this.
const MOST_EXACT_BITS: u64 = 1 << 16;

/// The equations and l F, in x and all of l.
pub struct KernelSystem<'a> {
    system: &'a System<Integer>,
    equations: Vec<Sparse<Integer>>,
    plan: EvaluationPlan<Disc>,
}

/// Discs that hold x and l, where the coordinate `chart` is exactly 1.
pub struct Root<'a> {
    kernel: &'a KernelSystem<'a>,
    discs: Vec<Disc>,
    chart: usize,
}

impl<'a> KernelSystem<'a> {
    pub fn new(system: &'a System<Integer>) -> Self {
        let equations = system.homogeneous_kernel_system();
        let exact = |c: &Integer, k: u32| Ball::exact(Complex::real(Float::from(c * Integer::from(k))));
        let plan = EvaluationPlan::new(&equations, &Roles::square(equations.len() + 1, 0, 0..0), exact);
        Self { system, equations, plan }
    }

    /// About how many bits of a root Newton's method finds in this time.
    pub fn bits_within(&self, seconds: f64) -> f64 {
        let terms: usize = self.plan.jacobian.iter().flatten().chain(&self.plan.values).map(|e| e.plain.len()).sum();
        let products = terms + 2 * self.plan.monomials.count() + self.equations.len().pow(3) / 3;
        // A product of discs of k words takes about 250 + 4 k^1.6 ns, and the earlier steps half as long as the last.
        64.0 * ((seconds * 1e9 / (1.5 * products as f64) - 250.0).max(0.0) / 4.0).powf(1.0 / 1.6)
    }

    fn monomials(&self, context: &Context, discs: &[Disc], bits: u64) -> Result<Vec<Disc>> {
        let inputs = [&[Ball::exact(Complex::one())], discs].concat();
        self.plan.monomials.evaluate(inputs, |a, b| context.check().map(|()| a.times(b, bits)))
    }

    /// Some rows and columns of the Jacobian on the discs.
    fn jacobian(
        &self,
        context: &Context,
        discs: &[Disc],
        rows: impl Iterator<Item = usize>,
        columns: &[usize],
        bits: u64,
    ) -> Result<Vec<Vec<Disc>>> {
        let monomials = self.monomials(context, discs, bits)?;
        let row = |i: usize| columns.iter().map(|&j| self.plan.jacobian[i][j].ball(&monomials, bits)).collect();
        rows.map(|i| context.check().map(|()| row(i))).collect()
    }

    /// Adds the multipliers to discs that hold a solution x. `None` unless F is seen to have rank p - 1 there.
    pub fn root(&self, context: &Context, x: &[Disc], bits: u64) -> Result<Option<Root<'_>>> {
        let (n, p) = (x.len(), self.system.rows());
        let (rows, columns) = (self.system.equations.len()..self.equations.len(), Vec::from_iter(n..n + p));
        let transposed = self.jacobian(context, &[x, &vec![Disc::default(); p]].concat(), rows, &columns, bits)?;
        for chart in (0..p).rev() {
            let mut rows = transposed.clone();
            for row in &mut rows {
                let fixed = row.remove(chart);
                row.push(Disc::default().minus(&fixed, bits));
            }
            if let Some(mut l) = solve(context, rows, p - 1, bits)? {
                l.insert(chart, Ball::exact(Complex::one()));
                return Ok(Some(Root { kernel: self, discs: [x, &l].concat(), chart: n + chart }));
            }
        }
        Ok(None)
    }
}

impl Root<'_> {
    pub fn x(&self) -> &[Disc] {
        &self.discs[..self.kernel.system.variables()]
    }

    /// Discs that hold A^-1 `values` for every Jacobian A, with a zero for the chart. `None` if one may be singular.
    fn divide(&self, context: &Context, values: Vec<Disc>, bits: u64) -> Result<Option<Vec<Disc>>> {
        let unknowns: Vec<usize> = (0..self.discs.len()).filter(|&j| j != self.chart).collect();
        let mut rows = self.kernel.jacobian(context, &self.discs, 0..unknowns.len(), &unknowns, bits)?;
        rows.iter_mut().zip(values).for_each(|(row, value)| row.push(value));
        let mut quotients = solve(context, rows, unknowns.len(), bits)?;
        quotients.iter_mut().for_each(|quotients| quotients.insert(self.chart, Disc::default()));
        Ok(quotients)
    }

    /// Shrinks the discs by Newton's method. `false` if a Jacobian on them may be singular.
    pub fn step(&mut self, context: &Context, bits: u64) -> Result<bool> {
        let center: Vec<Disc> = self.discs.iter().map(|disc| Ball::exact(disc.center().clone())).collect();
        let monomials = self.kernel.monomials(context, &center, bits)?;
        let values = self.kernel.plan.values.iter().map(|f| f.ball(&monomials, bits)).collect();
        let Some(steps) = self.divide(context, values, bits)? else { return Ok(false) };
        keep_sharper(&mut self.discs, center.iter().zip(&steps).map(|(c, step)| c.minus(step, bits)));
        Ok(true)
    }

    /// Makes the coordinates that may be zero exactly so, if the equations that vanish with them prove it.
    pub fn prove_zeros(&mut self, context: &Context, bits: u64) -> Result<()> {
        let is_small: Vec<bool> = self.discs.iter().map(may_be_zero).collect();
        let open: Vec<usize> = (0..is_small.len()).filter(|&j| is_small[j] && !is_zero(&self.discs[j])).collect();
        let vanishes = |f: &Sparse<Integer>| {
            f.exponents().all(|exponents| exponents.iter().zip(&is_small).any(|(&e, &is_small)| e > 0 && is_small))
        };
        let equations = &self.kernel.equations;
        let rows: Vec<usize> = (0..equations.len()).filter(|&i| vanishes(&equations[i])).collect();
        if rows.len() < open.len() {
            return Ok(());
        }
        let mut discs = self.discs.clone();
        open.iter().for_each(|&j| discs[j] = Ball::new(Complex::default(), discs[j].upper()));
        let mut rows = self.kernel.jacobian(context, &discs, rows.into_iter(), &open, bits)?;
        rows.iter_mut().for_each(|row| row.push(Disc::default()));
        if solve(context, rows, open.len(), bits)?.is_some() {
            open.iter().for_each(|&j| self.discs[j] = Disc::default());
        }
        Ok(())
    }

    /// x, if the root is proved to be the simplest rational point in the discs.
    pub fn rational(&self, context: &Context, bits: u64) -> Result<Option<Vec<Rational>>> {
        let simplest = |disc: &Disc| {
            let (center, radius) = (disc.center().re.to_rational(), Float::from(disc.radius()).to_rational());
            let guess = Rational::simplest_rational_in_closed_interval(&(&center - &radius), &(&center + &radius));
            // Any disc holds a fraction with a longer denominator.
            let is_short = 2.0 * guess.denominator_ref().significant_bits() as f64 + 16.0 < -disc.radius().log2();
            (is_short && disc.center().im.is_zero()).then_some(guess)
        };
        let Some(mut point) = self.discs.iter().map(simplest).collect::<Option<Vec<_>>>() else { return Ok(None) };
        for f in &self.kernel.equations {
            context.check()?;
            if exact_value(&Poly::of_integers(f), &point).is_none_or(|value| value != 0) {
                return Ok(None);
            }
        }
        let is_regular = self.divide(context, vec![Disc::default(); point.len() - 1], bits)?.is_some();
        point.truncate(self.x().len());
        Ok(is_regular.then_some(point))
    }
}

/// `None` if it would take long.
pub fn exact_value(f: &Poly, point: &[Rational]) -> Option<Rational> {
    let longest = point.iter().map(SignificantBits::significant_bits).max()?;
    (longest * f.degree() <= MOST_EXACT_BITS).then(|| f.value_at(point))
}

/// Discs that hold the solution of any solvable linear system in the discs. Each row has its right side after the
/// `unknowns` coefficients. `None` unless all those systems are seen to have full column rank.
fn solve(context: &Context, mut rows: Vec<Vec<Disc>>, unknowns: usize, bits: u64) -> Result<Option<Vec<Disc>>> {
    for k in 0..unknowns {
        context.check()?;
        let larger = |i: usize, j: usize| if rows[i][k].lower().is_below(rows[j][k].lower()) { j } else { i };
        let pivot = (k..rows.len()).reduce(larger).and_then(|i| Some((i, rows[i][k].reciprocal(bits)?)));
        let Some((i, scale)) = pivot else { return Ok(None) };
        rows.swap(k, i);
        let (above, below) = rows.split_at_mut(k + 1);
        let pivot = &mut above[k][k + 1..];
        pivot.iter_mut().for_each(|entry| *entry = entry.times(&scale, bits));
        for row in below.iter_mut().filter(|row| !is_zero(&row[k])) {
            let (factor, entries) = row.split_at_mut(k + 1);
            entries
                .iter_mut()
                .zip(&*pivot)
                .for_each(|(entry, x)| *entry = entry.minus(&x.times(&factor[k], bits), bits));
        }
    }
    let mut solution = vec![Disc::default(); unknowns];
    for k in (0..unknowns).rev() {
        solution[k] = rows[k][unknowns].minus(&Ball::dot(rows[k].iter().zip(&solution).skip(k + 1), bits), bits);
    }
    Ok(Some(solution))
}
