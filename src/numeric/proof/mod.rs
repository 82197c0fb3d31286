//! Krawczyk's test on eight points at once, in doubles, with the values in pairs of doubles.
//!
//! The test is that of `krawczyk.rs`, with one more equation that fixes the largest multiplier at 1. Since f(z) has about
//! 100 bits, so has z - Y f(z): one test both proves a root and encloses it for the default precision.
//!
//! Cost: three evaluations in pairs, and about 6 m^3 complex products.

mod bounds;
mod inverse;

use self::inverse::Inverse;
use super::program::{Coefficient, load_extended, plus_complex_product};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float};
use crate::arith::float::vector::{Compensated, ComplexPack, Vector};
use crate::arith::simd::{LANES, Lanes, Pack, with_lanes};
use crate::problem::evaluation::{EvaluationPlan, Expression, Roles};
use crate::problem::sparse::Sparse;
use crate::support::wire::wire;

const NEWTON_STEPS: usize = 2;
/// Scaled coordinates below this size are measured absolutely.
const SMALL: f64 = 1e-4;
/// A point whose imaginary parts are relatively below this is tested as a real one.
const NEARLY_REAL: f64 = 1e-11;
/// Values are summed in blocks of so many terms, since the error of a sum grows as the square of its length.
const BLOCK: usize = 12;
/// Enough for the exact sum of any two doubles.
const WHOLE_RANGE_BITS: u64 = 2200;
/// Coefficients between 2 to the minus this and 2 to this keep the products of a proof in range.
pub const RANGE_BITS: f64 = 200.0;

/// A real number as a high and a low double, with a relative error below 2^-104.
pub type Pair = [f64; 2];

/// A coefficient's place, and a factor.
pub type Scalar = (usize, f64);

pub struct Prover {
    pub plan: EvaluationPlan<Scalar>,
    equations: usize,
    variables: usize,
    degree: f64,
}

/// A regular root, where no polynomial vanishes that must not.
pub struct Root {
    pub x: Vec<Coordinate>,
    pub multipliers: Vec<Coordinate>,
    /// The position, among all coordinates, of the multiplier that is exactly 1.
    pub chart: Option<usize>,
    /// Otherwise x is proved not to be real.
    pub is_real: bool,
}

/// It lies within `radius` of `center`, and within `error` of `center` - `step`.
#[derive(Clone, Copy, Debug)]
pub struct Coordinate {
    pub center: Double,
    pub radius: f64,
    pub step: Double,
    pub error: f64,
}

wire!(Root { x, multipliers, chart, is_real });
wire!(Coordinate { center, radius, step, error });

impl Coordinate {
    /// The smaller of its two discs.
    pub fn disc(&self, is_real: bool) -> Ball<Float> {
        let center = self.center.to_floats().minus(&self.step.to_floats(), WHOLE_RANGE_BITS);
        Ball::new(if is_real { Complex::real(center.re) } else { center }, Magnitude::of(self.error))
    }
}

pub fn rounded(c: &Float) -> Pair {
    let Coefficient { value, remainder, .. } = Coefficient::exact(c, 0);
    [value.re, remainder]
}

/// Eight points of one system.
struct Test<'a> {
    prover: &'a Prover,
    coefficients: &'a [Pair],
    /// The monomials. The point follows the first.
    high: Vec<ComplexPack>,
    low: Vec<ComplexPack>,
    /// M and V, as in `bounds.rs`.
    bounds: Vec<[Pack; 2]>,
    /// 1 for the multiplier that is fixed, and else 0.
    chart: Vec<Pack>,
    values: Vec<ComplexPack>,
    jacobian: Vec<ComplexPack>,
    inverse: Inverse,
    steps: Vec<ComplexPack>,
    radii: Vec<Pack>,
    /// For each equation, what rounding and the Jacobian's change may add to its value on the polydisc.
    doubts: Vec<Pack>,
    errors: Vec<Pack>,
}

impl Prover {
    /// The first `equations` of the polynomials vanish, and the others must not. A coefficient is given by its place.
    /// The unknowns beyond the `variables` are homogeneous multipliers.
    pub fn new(polynomials: &[Sparse<usize>], equations: usize, variables: usize, unknowns: usize) -> Self {
        let roles = Roles::square(unknowns, 0, 0..0);
        let plan = EvaluationPlan::new(polynomials, &roles, |&place, factor| (place, f64::from(factor)));
        let degree = polynomials.iter().map(Sparse::degree).max().unwrap_or(0) as f64;
        Self { plan, equations, variables, degree }
    }

    /// The root that is near each point, if that is proved. No verdict depends on another point.
    pub fn prove(&self, coefficients: &[Pair], points: &[&[Double]]) -> Vec<Option<Root>> {
        let (mut test, mut roots) = (Test::new(self, coefficients), Vec::with_capacity(points.len()));
        for points in points.chunks(LANES) {
            points.iter().cycle().take(LANES).enumerate().for_each(|(lane, point)| test.board(lane, point));
            for _ in 0..NEWTON_STEPS {
                test.newton();
                with_lanes!(l => test.advance(l));
            }
            let are_real: [bool; LANES] = std::array::from_fn(|lane| test.make_real(lane));
            test.newton();
            let verdicts = with_lanes!(l => test.bound(l));
            roots.extend(
                (0..points.len()).map(|lane| test.root(lane, are_real[lane]).filter(|_| verdicts.0[lane] > 0.0)),
            );
        }
        roots
    }
}

impl<'a> Test<'a> {
    fn new(prover: &'a Prover, coefficients: &'a [Pair]) -> Self {
        let (m, count) = (prover.plan.unknowns(), prover.plan.monomials.count());
        let (complex, real) = (|count| vec![ComplexPack::default(); count], |count| vec![Pack::default(); count]);
        let mut high = complex(count);
        high[0].re = Pack([1.0; LANES]);
        Self {
            prover,
            coefficients,
            high,
            low: complex(count),
            bounds: vec![[Pack([1.0; LANES]), Pack::default()]; count],
            chart: real(m),
            values: complex(m),
            jacobian: complex(m * m),
            inverse: Inverse::new(m),
            steps: complex(m),
            radii: real(m),
            doubts: real(m),
            errors: real(m),
        }
    }

    fn board(&mut self, lane: usize, point: &[Double]) {
        let (n, size) = (self.prover.variables, |j: &usize| point[*j].re.abs() + point[*j].im.abs());
        let chart = (n..point.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(point.len());
        let scale = point.get(chart).and_then(|z| z.reciprocal(DOUBLE_BITS)).unwrap_or(Double::ONE);
        for (j, z) in point.iter().enumerate() {
            self.high[1 + j].set_lane(lane, if j < n { *z } else { z.product(&scale) });
            self.chart[j].0[lane] = f64::from(j == chart);
        }
    }

    /// Drops the imaginary parts if they are tiny, and says whether it has.
    fn make_real(&mut self, lane: usize) -> bool {
        let point = &mut self.high[1..=self.steps.len()];
        let is_real = point.iter().all(|z| z.im.0[lane].abs() < NEARLY_REAL * (z.re.0[lane].abs() + SMALL));
        point.iter_mut().filter(|_| is_real).for_each(|z| z.im.0[lane] = 0.0);
        is_real
    }

    fn root(&self, lane: usize, is_real: bool) -> Option<Root> {
        let coordinate = |j: usize| Coordinate {
            center: self.high[1 + j].lane(lane),
            radius: self.radii[j].0[lane],
            step: self.steps[j].lane(lane),
            error: self.errors[j].0[lane],
        };
        let x: Vec<_> = (0..self.prover.variables).map(coordinate).collect();
        let multipliers = (x.len()..self.steps.len()).map(coordinate).collect();
        let chart = self.chart.iter().position(|chart| chart.0[lane] > 0.0);
        (is_real || x.iter().any(|x| x.radius < x.center.im.abs())).then_some(Root { x, multipliers, chart, is_real })
    }

    /// Finds f(z), the Jacobian, Y and Y f(z).
    fn newton(&mut self) {
        with_lanes!(l => self.evaluate(l));
        let Self { high, jacobian, inverse, values, steps, .. } = self;
        inverse.invert(jacobian, &high[1..=steps.len()], SMALL);
        with_lanes!(l => for (i, step) in steps.iter_mut().enumerate() {
            let mut sum = Vector::zero(l);
            for (y, value) in inverse.row(i).iter().zip(values.iter()) {
                sum = sum.plus_product(Vector::load(l, y), Vector::load(l, value));
            }
            *step = sum.store();
        });
    }

    #[inline(always)]
    fn advance<L: Lanes>(&mut self, l: L) {
        for (z, step) in self.high[1..].iter_mut().zip(&self.steps) {
            *z = Vector::load(l, z).minus(Vector::load(l, step)).store();
        }
    }

    #[inline(always)]
    fn evaluate<L: Lanes>(&mut self, l: L) {
        let (Prover { plan, equations, .. }, m) = (self.prover, self.steps.len());
        let zero = [Compensated::of(l, l.splat(0.0)); 2];
        for (k, &[a, b]) in (1 + m..).zip(plan.monomials.products()) {
            let (a, b) = (load_extended(l, &self.high[a], &self.low[a]), load_extended(l, &self.high[b], &self.low[b]));
            let [re, im] = plus_complex_product(l, zero, a, b);
            let (re, im) = (re.normalized(l), im.normalized(l));
            (self.high[k], self.low[k]) =
                (Vector::new(l, re.high, im.high).store(), Vector::new(l, re.low, im.low).store());
        }
        for i in 0..*equations {
            let ([mut re, mut im], one) = (zero, Compensated::of(l, l.splat(1.0)));
            for block in plan.values[i].plain.chunks(BLOCK) {
                let mut sum = zero;
                for &((place, _), k) in block {
                    let ([high, low], [x, y]) =
                        (self.coefficients[place], load_extended(l, &self.high[k], &self.low[k]));
                    let c = Compensated { high: l.splat(high), low: l.splat(low) };
                    sum = [sum[0].plus_product(l, c, x), sum[1].plus_product(l, c, y)];
                }
                (re, im) =
                    (re.plus_product(l, one, sum[0].normalized(l)), im.plus_product(l, one, sum[1].normalized(l)));
            }
            self.values[i] = Vector::new(l, l.add(re.high, re.low), l.add(im.high, im.low)).store();
            for (j, entry) in plan.jacobian[i].iter().enumerate() {
                self.jacobian[i * m + j] = self.center(l, entry).store();
            }
        }
        for i in *equations..m {
            let mut fixed = Vector::zero(l);
            for (j, chart) in self.chart.iter().enumerate() {
                fixed = fixed.plus_multiple(l.load(chart), Vector::load(l, &self.high[1 + j]));
                self.jacobian[i * m + j] = ComplexPack { re: *chart, im: Pack::default() };
            }
            self.values[i] = fixed.minus(Vector::splat(l, Double::ONE)).store();
        }
    }

    /// The expression at the center, in doubles.
    #[inline(always)]
    fn center<L: Lanes>(&self, l: L, expression: &Expression<Scalar>) -> Vector<L> {
        let mut sum = Vector::zero(l);
        for &((place, factor), k) in &expression.plain {
            sum = sum.plus_multiple(l.splat(factor * self.coefficients[place][0]), Vector::load(l, &self.high[k]));
        }
        sum
    }
}
