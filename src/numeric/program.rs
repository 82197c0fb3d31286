//! A homotopy compiled for eight paths at once: one call gives Newton's correction and the tangent.
//!
//! Each term belongs to a group, and each group has a real weight that depends on the lane and its time. The linear
//! homotopy has two groups, and the polyhedral one has a group per term. Where the multipliers are homogeneous, a last
//! row keeps every change of them orthogonal to them, so no chart can fail along a path.
//!
//! Cost: four fused operations per term, and an elimination with pivots chosen lane by lane.

use std::ops::Range;

use super::descent::{Homotopy, Linearization, Precision};
use super::work;
use crate::arith::float::complex::Double;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::float::vector::{Compensated, ComplexPack, Vector};
use crate::arith::simd::{LANES, Lanes, Pack, with_lanes};
use crate::problem::evaluation::{EvaluationPlan, Roles};
use crate::problem::sparse::Sparse;
use crate::support::sorting::Sorting;

#[derive(Clone, Copy, Debug)]
pub struct Coefficient {
    pub value: Double,
    /// What a real coefficient has beyond a double.
    pub remainder: f64,
    pub group: usize,
}

impl Coefficient {
    /// A real coefficient, to the precision of two doubles.
    pub fn exact(c: &Float, group: usize) -> Self {
        let value = f64::from_float(c, DOUBLE_BITS);
        let remainder = f64::from_float(&c.plus(&(-value).to_float(), 4 * DOUBLE_BITS), DOUBLE_BITS);
        Self { value: Double::real(value), remainder, group }
    }
}

#[derive(Clone, Copy, Debug)]
struct Term {
    value: Double,
    remainder: f64,
    monomial: usize,
}

/// Terms of one group that add up to one entry of the work matrix.
#[derive(Clone, Debug)]
struct Run {
    entry: usize,
    group: usize,
    terms: Range<usize>,
    is_real: bool,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub unknowns: usize,
    /// The first homogeneous multiplier, or `unknowns` if there is none.
    pub first_multiplier: usize,
    products: Vec<[usize; 2]>,
    terms: Vec<Term>,
    values: Vec<Run>,
    jacobian: Vec<Run>,
}

/// A group's weight and its derivative in time.
pub type Weight = [Pack; 2];

/// Buffers for one thread.
pub struct Workspace {
    small: f64,
    monomials: Vec<ComplexPack>,
    /// What each monomial has beyond a double.
    remainders: Vec<ComplexPack>,
    /// Rows of the Jacobian, each followed by the value and its derivative in time.
    matrix: Vec<ComplexPack>,
    /// The squares of the units in which the unknowns are measured.
    units: Vec<Pack>,
    row_scales: Vec<Pack>,
    /// J^-1 H: Newton's method subtracts it.
    pub correction: Vec<ComplexPack>,
    /// J^-1 ∂H/∂time: the path moves this way as time falls.
    pub tangent: Vec<ComplexPack>,
    /// The square of the correction's size.
    pub error_squared: Pack,
}

impl Program {
    /// There is one equation per unknown, or one less if there are homogeneous multipliers.
    pub fn new(equations: &[Sparse<Coefficient>], unknowns: usize, first_multiplier: usize) -> Self {
        let times = |c: &Coefficient, k: u32| Coefficient { value: c.value.scaled(k.into()), ..*c };
        let plan = EvaluationPlan::new(equations, &Roles::square(unknowns, 0, 0..0), times);
        let mut terms = Vec::new();
        let mut runs = |entry: usize, combination: &[(Coefficient, usize)]| -> Vec<Run> {
            let mut sorted = combination.to_vec();
            sorted.order_by_key(|(c, _)| c.group);
            let run = |same: &[(Coefficient, usize)]| {
                terms.extend(same.iter().map(|&(Coefficient { value, remainder, .. }, monomial)| Term {
                    value,
                    remainder,
                    monomial,
                }));
                Run {
                    entry,
                    group: same[0].0.group,
                    terms: terms.len() - same.len()..terms.len(),
                    is_real: same.iter().all(|(c, _)| c.value.im == 0.0),
                }
            };
            sorted.chunk_by(|a, b| a.0.group == b.0.group).map(run).collect()
        };
        let (mut values, mut jacobian) = (Vec::new(), Vec::new());
        for (i, (value, row)) in plan.values.iter().zip(&plan.jacobian).enumerate() {
            values.extend(runs(i * (unknowns + 2) + unknowns, &value.plain));
            row.iter().enumerate().for_each(|(j, entry)| jacobian.extend(runs(i * (unknowns + 2) + j, &entry.plain)));
        }
        Self { unknowns, first_multiplier, products: plan.monomials.products().to_vec(), terms, values, jacobian }
    }

    /// The size of one linearization, in products.
    pub fn operations(&self) -> f64 {
        let (m, runs) = (self.unknowns, self.values.len() + self.jacobian.len());
        (self.terms.len() + 2 * (runs + self.products.len()) + m * m * (m + 12) / 2 + 160) as f64
    }

    /// The counted work of compiling.
    pub fn setup_seconds(&self) -> f64 {
        (self.terms.len() + self.unknowns.pow(2)) as f64 * work::COMPILATION
    }

    /// Coordinates below `small` in size are measured absolutely, and larger ones relatively.
    pub fn workspace(&self, small: f64) -> Workspace {
        let (m, zeros) = (self.unknowns, |count: usize| vec![ComplexPack::default(); count]);
        let mut monomials = zeros(1 + m + self.products.len());
        monomials[0].re = Pack([1.0; LANES]);
        Workspace {
            small,
            remainders: zeros(monomials.len()),
            monomials,
            matrix: zeros(m * (m + 2)),
            units: vec![Pack::default(); m],
            row_scales: vec![Pack::default(); m],
            correction: zeros(m),
            tangent: zeros(m),
            error_squared: Pack::default(),
        }
    }

    /// Fills the workspace's correction, tangent and error. With `extended`, values are summed in double-double.
    pub fn linearize(&self, point: &[ComplexPack], weights: &[Weight], extended: bool, work: &mut Workspace) {
        with_lanes!(lanes => self.evaluate(lanes, point, weights, work));
        if extended {
            with_lanes!(lanes => self.evaluate_extended(lanes, weights, work));
        }
        with_lanes!(lanes => eliminate(lanes, self.unknowns, work));
    }

    #[inline(always)]
    fn sum<L: Lanes>(&self, l: L, run: &Run, monomials: &[ComplexPack]) -> Vector<L> {
        let zero = Vector::zero(l);
        let (mut by_real, mut by_imaginary) = (zero, zero);
        let terms = &self.terms[run.terms.clone()];
        if run.is_real {
            // Two sums, so that neither waits for its last addition.
            let ((pairs, rest), mut other) = (terms.as_chunks(), zero);
            for [a, b] in pairs {
                by_real = by_real.plus_multiple(l.splat(a.value.re), Vector::load(l, &monomials[a.monomial]));
                other = other.plus_multiple(l.splat(b.value.re), Vector::load(l, &monomials[b.monomial]));
            }
            if let [last] = rest {
                other = other.plus_multiple(l.splat(last.value.re), Vector::load(l, &monomials[last.monomial]));
            }
            return by_real.plus(other);
        }
        for term in terms {
            let monomial = Vector::load(l, &monomials[term.monomial]);
            by_real = by_real.plus_multiple(l.splat(term.value.re), monomial);
            by_imaginary = by_imaginary.plus_multiple(l.splat(term.value.im), monomial);
        }
        Vector::new(l, l.sub(by_real.re, by_imaginary.im), l.add(by_real.im, by_imaginary.re))
    }

    #[inline(always)]
    fn evaluate<L: Lanes>(&self, l: L, point: &[ComplexPack], weights: &[Weight], work: &mut Workspace) {
        let (m, Workspace { small, monomials, matrix, units, .. }) = (self.unknowns, work);
        for (j, x) in point.iter().enumerate() {
            monomials[j + 1] = *x;
            units[j] = l.store(l.add(Vector::load(l, x).norm_squared(), l.splat(*small * *small)));
        }
        for (k, &[a, b]) in self.products.iter().enumerate() {
            monomials[1 + m + k] = Vector::load(l, &monomials[a]).times(Vector::load(l, &monomials[b])).store();
        }
        matrix.fill(ComplexPack::default());
        for run in &self.values {
            let sum = self.sum(l, run, monomials);
            for (entry, weight) in matrix[run.entry..].iter_mut().zip(&weights[run.group]) {
                *entry = Vector::load(l, entry).plus_multiple(l.load(weight), sum).store();
            }
        }
        for run in &self.jacobian {
            let sum = self.sum(l, run, monomials);
            matrix[run.entry] =
                Vector::load(l, &matrix[run.entry]).plus_multiple(l.load(&weights[run.group][0]), sum).store();
        }
        for j in self.first_multiplier..m {
            matrix[(m - 1) * (m + 2) + j] =
                ComplexPack { re: point[j].re, im: l.store(l.sub(l.splat(0.0), l.load(&point[j].im))) };
        }
    }

    /// Replaces the values by more accurate ones, which lets Newton's method converge on ill-conditioned paths.
    #[inline(always)]
    fn evaluate_extended<L: Lanes>(&self, l: L, weights: &[Weight], work: &mut Workspace) {
        let Workspace { monomials, remainders, matrix, .. } = work;
        let zero = [Compensated::of(l, l.splat(0.0)); 2];
        for (k, &[a, b]) in (1 + self.unknowns..).zip(&self.products) {
            let [re, im] = plus_complex_product(
                l,
                zero,
                load_extended(l, &monomials[a], &remainders[a]),
                load_extended(l, &monomials[b], &remainders[b]),
            );
            (monomials[k], remainders[k]) =
                (Vector::new(l, re.high, im.high).store(), Vector::new(l, re.low, im.low).store());
        }
        for runs in self.values.chunk_by(|a, b| a.entry == b.entry) {
            let mut total = zero;
            for run in runs {
                let mut sum = zero;
                for term in &self.terms[run.terms.clone()] {
                    let c = [
                        Compensated { high: l.splat(term.value.re), low: l.splat(term.remainder) },
                        Compensated::of(l, l.splat(term.value.im)),
                    ];
                    sum = plus_complex_product(
                        l,
                        sum,
                        c,
                        load_extended(l, &monomials[term.monomial], &remainders[term.monomial]),
                    );
                }
                total =
                    plus_complex_product(l, total, [Compensated::of(l, l.load(&weights[run.group][0])), zero[0]], sum);
            }
            matrix[runs[0].entry] =
                Vector::new(l, l.add(total[0].high, total[0].low), l.add(total[1].high, total[1].low)).store();
        }
    }
}

/// A program whose groups are the start and the target, for a descent in doubles with values in double-double.
pub struct InDoubles<'a> {
    program: &'a Program,
    work: Workspace,
}

impl<'a> InDoubles<'a> {
    /// The digits of a long float that is as precise. Squares of squares of numbers in the range do not overflow.
    const PRECISION: Precision = Precision { digits: 3, noise: -47.0, range: 240.0 };

    pub fn new(program: &'a Program) -> Self {
        Self { program, work: program.workspace((-2.0 * Self::PRECISION.range).exp2()) }
    }
}

impl Homotopy for InDoubles<'_> {
    type Number = ComplexPack;

    fn precision(&self) -> Precision {
        Self::PRECISION
    }

    fn linearize(
        &mut self,
        point: &[ComplexPack],
        time: &ComplexPack,
        is_corrected: bool,
    ) -> Linearization<ComplexPack> {
        let one = Pack([1.0; LANES]);
        self.program.linearize(point, &[[time.re, one], [one, Pack::default()]], is_corrected, &mut self.work);
        let (Workspace { matrix, correction, tangent, .. }, m) = (&self.work, self.program.unknowns);
        let given = if is_corrected { m } else { 0 };
        let pivots = (0..given).map(|k| matrix[k * (m + 2) + k]).collect();
        Linearization { correction: correction[..given].to_vec(), tangent: tangent.clone(), pivots }
    }
}

/// The real and the imaginary part.
pub type Extended<L> = [Compensated<L>; 2];

#[inline(always)]
pub fn load_extended<L: Lanes>(l: L, high: &ComplexPack, low: &ComplexPack) -> Extended<L> {
    [
        Compensated { high: l.load(&high.re), low: l.load(&low.re) },
        Compensated { high: l.load(&high.im), low: l.load(&low.im) },
    ]
}

#[inline(always)]
pub fn plus_complex_product<L: Lanes>(l: L, sum: Extended<L>, a: Extended<L>, b: Extended<L>) -> Extended<L> {
    [
        sum[0].plus_product(l, a[0], b[0]).plus_product(l, a[1].negated(l), b[1]),
        sum[1].plus_product(l, a[0], b[1]).plus_product(l, a[1], b[0]),
    ]
}

/// Solves for both right-hand sides. A singular lane gets values that are not finite.
#[inline(always)]
fn eliminate<L: Lanes>(l: L, m: usize, work: &mut Workspace) {
    let Workspace { matrix, units, row_scales, correction, tangent, error_squared, .. } = work;
    let width = m + 2;
    for (row, scale) in matrix.chunks_exact(width).zip(row_scales.iter_mut()) {
        let mut sum = l.splat(0.0);
        for (entry, unit) in row.iter().zip(units.iter()) {
            sum = l.mul_add(Vector::load(l, entry).norm_squared(), l.load(unit), sum);
        }
        *scale = l.store(l.div(l.splat(1.0), sum));
    }
    for k in 0..m {
        let (pivot_row, below) = matrix[k * width..].split_at_mut(width);
        let mut best = l.mul(Vector::load(l, &pivot_row[k]).norm_squared(), l.load(&row_scales[k]));
        for (row, i) in below.chunks_exact_mut(width).zip(k + 1..) {
            let (own, other) = (l.load(&row_scales[i]), l.load(&row_scales[k]));
            let merit = l.mul(Vector::load(l, &row[k]).norm_squared(), own);
            // Only a much better pivot is worth the exchange.
            let better = l.less(l.mul(best, l.splat(16.0)), merit);
            if l.any(better) {
                best = l.select(better, merit, best);
                (row_scales[k], row_scales[i]) =
                    (l.store(l.select(better, own, other)), l.store(l.select(better, other, own)));
                for (a, b) in pivot_row[k..].iter_mut().zip(&mut row[k..]) {
                    let (x, y) = (Vector::load(l, a), Vector::load(l, b));
                    (*a, *b) = (y.or_else(better, x).store(), x.or_else(better, y).store());
                }
            }
        }
        let scale = Vector::load(l, &pivot_row[k]).reciprocal();
        for entry in &mut pivot_row[k + 1..] {
            *entry = Vector::load(l, entry).times(scale).store();
        }
        for row in below.chunks_exact_mut(width) {
            let factor = Vector::load(l, &row[k]);
            for (entry, other) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                *entry = Vector::load(l, entry).minus_product(factor, Vector::load(l, other)).store();
            }
        }
    }
    let mut error = l.splat(0.0);
    for (k, row) in matrix.chunks_exact(width).enumerate().rev() {
        let (mut first, mut second) = (Vector::load(l, &row[m]), Vector::load(l, &row[m + 1]));
        for j in k + 1..m {
            let entry = Vector::load(l, &row[j]);
            first = first.minus_product(entry, Vector::load(l, &correction[j]));
            second = second.minus_product(entry, Vector::load(l, &tangent[j]));
        }
        (correction[k], tangent[k]) = (first.store(), second.store());
        error = l.add(error, l.div(first.norm_squared(), l.load(&units[k])));
    }
    *error_squared = l.store(error);
}
