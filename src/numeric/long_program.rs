//! The homotopy target + time · start in long floats, for eight paths at once.
//!
//! Near a point of condition number k, Newton's method needs the Jacobian to about log k bits and the values to twice
//! as many. So values are summed at double length for a correction, and all else is done at single length.
//!
//! Cost: one long product per term, and a third of the unknowns' cube for Crout's elimination.

use super::descent::{Homotopy, Linearization, Precision};
use super::work;
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::long::{DIGIT_BITS, Long};
use crate::arith::float::packed::Packed;
use crate::arith::float::real::{Float, Real};
use crate::arith::simd::{LANES, Pack};
use crate::plan::cost::Shape;
use crate::problem::evaluation::{EvaluationPlan, Expression, Roles};
use crate::problem::sparse::Sparse;

/// Only a pivot that is better by this many bits is worth an exchange.
const PIVOT_GAIN: f64 = 6.0;
/// The bits of a point that rounding may spoil.
const SPOILT_BITS: usize = 8;

pub struct LongProgram {
    /// The target's equations, and then the start's.
    plan: EvaluationPlan<Long>,
    first_multiplier: usize,
    digits: usize,
}

impl LongProgram {
    /// The unknowns from `first_multiplier` on are homogeneous, and there is one equation less than unknowns.
    pub fn new(target: &[Sparse<Float>], start: &[Sparse<Double>], first_multiplier: usize, digits: usize) -> Self {
        let target = target.iter().map(|f| f.map(|c| Complex::real(c.clone())));
        let equations: Vec<_> = target.chain(start.iter().map(|f| f.map(Double::to_floats))).collect();
        let scalar = |c: &Complex<Float>, k: u32| {
            let multiple = c.times(&Complex::real(f64::from(k).to_float()), (DIGIT_BITS * (2 * digits + 2)) as u64);
            Long::constant(&multiple, 2 * digits)
        };
        let plan = EvaluationPlan::new(&equations, &Roles::square(start.len() + 1, 0, 0..0), scalar);
        Self { plan, first_multiplier, digits }
    }

    /// The counted work of one step of one path.
    pub fn step_seconds(&self) -> f64 {
        let Shape { unknowns, monomials, terms } = Shape::of(&self.plan);
        let (digits, products) = (self.digits as f64, 2.0 * monomials + unknowns.powi(2) * (unknowns / 3.0 + 8.0));
        (terms + 100.0 + products * (1.0 + digits / 8.0)) * (digits + 2.0) * work::LONG_STEP
    }

    pub fn setup_seconds(&self) -> f64 {
        4.0 * Shape::of(&self.plan).terms * work::COMPILATION
    }

    /// Rows of the Jacobian, each followed by the value and its derivative in time.
    fn evaluate(&self, point: &[Long], time: &Long, value_digits: usize) -> Vec<Vec<Long>> {
        let (plan, m) = (&self.plan, point.len());
        let mut monomials = [&[Long::one()], point].concat();
        for &[a, b] in plan.monomials.products() {
            let digits = if monomials.len() < plan.monomials_of_values { value_digits } else { self.digits };
            monomials.push(monomials[a].times(&monomials[b], digits));
        }
        let sum = |expression: &Expression<Long>, more: Option<[&Long; 2]>, digits: usize| {
            let terms = expression.plain.iter().map(|(c, position)| [c, &monomials[*position]]);
            Long::dot(&terms.chain(more).collect::<Vec<_>>(), digits)
        };
        let row = |i: usize| {
            let entry = |(target, start)| sum(target, Some([time, &sum(start, None, self.digits)]), self.digits);
            let start = sum(&plan.values[m - 1 + i], None, value_digits);
            let value = sum(&plan.values[i], Some([time, &start]), value_digits);
            plan.jacobian[i].iter().zip(&plan.jacobian[m - 1 + i]).map(entry).chain([value, start]).collect()
        };
        // Every change of the multipliers is orthogonal to them.
        let normal = |j: usize| match point.get(j) {
            Some(l) if j >= self.first_multiplier => l.clone().conjugate(),
            _ => Long::default(),
        };
        (0..m - 1).map(row).chain([(0..m + 2).map(normal).collect()]).collect()
    }
}

impl Homotopy for &LongProgram {
    type Number = Long;

    fn precision(&self) -> Precision {
        let noise = -((DIGIT_BITS * (self.digits - 1) - SPOILT_BITS) as f64);
        Precision { digits: self.digits, noise, range: f64::INFINITY }
    }

    fn linearize(&mut self, point: &[Long], time: &Long, is_corrected: bool) -> Linearization<Long> {
        let mut rows = self.evaluate(point, time, if is_corrected { 2 * self.digits - 1 } else { self.digits });
        factor(&mut rows, &point.iter().map(Long::log_sizes).collect::<Vec<_>>(), self.digits);
        let solution = |column: usize| substitute(&rows, column, self.digits);
        let tangent = solution(point.len() + 1);
        if !is_corrected {
            return Linearization { correction: Vec::new(), tangent, pivots: Vec::new() };
        }
        let correction = solution(point.len());
        Linearization {
            correction,
            tangent,
            pivots: rows.into_iter().zip(0..).map(|(mut row, k)| row.swap_remove(k)).collect(),
        }
    }
}

/// Crout's elimination. It leaves right of the diagonal the negated rows of a triangular system with unit diagonal.
/// Pivots are large within their rows, with the unknowns measured in `log_units`.
fn factor(rows: &mut [Vec<Long>], log_units: &[Pack], digits: usize) {
    let (m, one) = (rows.len(), Long::one());
    let log_scale = |row: &Vec<Long>| {
        let sizes = row.iter().map(Long::log_sizes).zip(log_units);
        sizes.fold([f64::MIN; LANES], |most, (size, unit)| std::array::from_fn(|k| most[k].max(size.0[k] + unit.0[k])))
    };
    let mut log_scales: Vec<Pack> = rows.iter().map(log_scale).map(Pack).collect();
    let reduced = |rows: &[Vec<Long>], i: usize, j: usize| {
        let earlier = rows[i].iter().zip(rows).take(i.min(j)).map(|(factor, row)| [factor, &row[j]]);
        Long::dot(&earlier.chain([[&one, &rows[i][j]]]).collect::<Vec<_>>(), digits)
    };
    for k in 0..m {
        for i in k..m {
            rows[i][k] = reduced(rows, i, k);
        }
        let sizes: Vec<Pack> = rows.iter().map(|row| row[k].log_sizes()).collect();
        for lane in 0..LANES {
            let merit = |i: usize| sizes[i].0[lane] - log_scales[i].0[lane] + if i == k { PIVOT_GAIN } else { 0.0 };
            let best = (k + 1..m).fold(k, |best, i| if merit(i) > merit(best) { i } else { best });
            if let Ok([own, other]) = rows.get_disjoint_mut([k, best]) {
                own.iter_mut().zip(other).for_each(|(a, b)| a.swap_lane(b, lane));
                log_scales[best].0[lane] = log_scales[k].0[lane];
            }
        }
        let scale = rows[k][k].reciprocal(digits).negated();
        for j in k + 1..m + 2 {
            rows[k][j] = reduced(rows, k, j).times(&scale, digits);
        }
    }
}

/// The solution for the right-hand side in `column` of the factored rows.
fn substitute(rows: &[Vec<Long>], column: usize, digits: usize) -> Vec<Long> {
    let (mut solution, minus_one) = (vec![Long::default(); rows.len()], Long::one().negated());
    for (k, row) in rows.iter().enumerate().rev() {
        let known = row.iter().zip(&solution).skip(k + 1).map(<[&Long; 2]>::from);
        solution[k] = Long::dot(&known.chain([[&minus_one, &row[column]]]).collect::<Vec<_>>(), digits);
    }
    solution
}
