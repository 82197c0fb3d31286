//! Proves that an approximate point is near a regular root of the exact kernel system (Krawczyk's test).
//!
//! The largest multiplier is fixed at 1. Let Y be near the inverse Jacobian at z, and B the polydisc of radii r around z.
//! If K = |Y f(z)| + |I - Y J(B)| r < r, then B holds exactly one root, it is regular, and it lies within K of z. When z
//! is real, B is its own conjugate, so the root is real. A regular root has corank 1, so it is a simple isolated point.
//!
//! Cost: two evaluations in ball arithmetic and O(m^3) operations, in doubles unless those fail.

use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, Double, invert_scaled};
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::problem::evaluation::EvaluationPlan;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;

const NEWTON_STEPS: usize = 10;
/// A Newton step that is less than this many times its own rounding error is the last.
const ROUNDING_LEVEL: f64 = 1e4;
/// Newton's method shrinks its steps by less than this near a singular point.
const SLOW_CONTRACTION: f64 = 1.0 / 8.0;
/// The inverse is kept while it shrinks the steps by this.
const FAST_CONTRACTION: f64 = 1e-6;
/// Radii are this many times what they must hold, and are widened so many times at most.
const INFLATION: f64 = 16.0;
const INFLATIONS: usize = 3;
/// Above this precision, one product takes long enough to look for a cancellation.
const SLOW_BITS: u64 = 1 << 12;

/// Why the test proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The Jacobian is singular at this precision.
    Singular,
    OutOfRange,
    /// Newton's method is slow, as near a singular point, and rounding is not to blame.
    NoConvergence,
    /// No polydisc was mapped into itself.
    NoContraction,
}

pub type Verdict = Result<Certified, Refusal>;

/// A regular root, in the scaled variables.
#[derive(Clone, Debug)]
pub struct Certified {
    /// Discs that hold x and l.
    pub discs: Vec<Ball<Float>>,
    /// Discs that hold no other root.
    pub unique: Vec<Ball<Float>>,
    /// The coordinate that is exactly 1.
    pub chart: usize,
    /// The precision that the test took, and the one that its discs are worth.
    pub bits: u64,
    pub disc_bits: u64,
    /// Otherwise x is proved not to be real.
    pub is_real: bool,
}

wire!(Certified { discs, unique, chart, bits, disc_bits, is_real });

impl Certified {
    pub fn in_doubles(&self) -> Vec<Double> {
        self.discs.iter().map(|disc| Double::from_floats(disc.center(), DOUBLE_BITS)).collect()
    }
}

/// The test at one precision.
pub struct Test<'a, R> {
    pub plan: &'a EvaluationPlan<Ball<R>>,
    pub n: usize,
    pub chart: usize,
    pub bits: u64,
    pub context: &'a Context,
}

type Matrix<R> = Vec<Vec<Ball<R>>>;

impl<R: Real> Test<'_, R> {
    pub fn run(&self, point: &[Complex<Float>]) -> Result<Verdict> {
        let bits = self.bits;
        let Some(scale) = Complex::<R>::from_floats(&point[self.chart], bits).reciprocal(bits) else {
            return Ok(Err(Refusal::OutOfRange));
        };
        let mut z: Vec<Complex<R>> = point.iter().map(|x| Complex::from_floats(x, bits)).collect();
        z[self.n..].iter_mut().for_each(|l| *l = l.times(&scale, bits));
        z[self.chart] = Complex::one();

        let is_not_real = |root: &Certified| {
            root.discs[..self.n].iter().any(|x| x.radius().inflated().is_below(x.center().im.size()))
        };
        if z.iter().any(|x| Magnitude::ZERO.is_below(x.im.size())) {
            match self.prove(z, false)? {
                // Its discs meet the real axis, so it may be real.
                Ok(root) if !is_not_real(&root) => {
                    z = root.discs.iter().map(|x| Complex::from_floats(x.center(), bits)).collect()
                }
                settled => return Ok(settled),
            }
        }
        self.prove(z.into_iter().map(|x| Complex::real(x.re)).collect(), true)
    }

    fn unknowns(&self) -> impl Iterator<Item = usize> + use<R> {
        (0..self.chart).chain(self.chart + 1..self.plan.unknowns())
    }

    fn monomials(&self, point: impl Iterator<Item = Ball<R>>) -> Result<Vec<Ball<R>>> {
        let inputs = [Ball::exact(Complex::one())].into_iter().chain(point).collect();
        self.plan.monomials.evaluate(inputs, |a, b| {
            if self.bits > SLOW_BITS { self.context.check() } else { Ok(()) }.map(|()| a.times(b, self.bits))
        })
    }

    fn jacobian(&self, monomials: &[Ball<R>]) -> Matrix<R> {
        self.plan
            .jacobian
            .iter()
            .map(|row| self.unknowns().map(|j| row[j].ball(monomials, self.bits)).collect())
            .collect()
    }

    /// Polishes `z` by Newton's method and applies the test.
    fn prove(&self, z: Vec<Complex<R>>, is_real: bool) -> Result<Verdict> {
        let newton = match self.polish(z)? {
            Ok(newton) => newton,
            Err(refusal) => return Ok(Err(refusal)),
        };
        let mut radii = self.first_radii(&newton);
        for _ in 0..INFLATIONS {
            let spreads = self.spreads(&newton.z, &newton.inverse, [&radii, &radii])?;
            let reach = |(step, &spread): (&Ball<R>, &Magnitude)| (step.upper() + spread).inflated();
            let reaches: Vec<Magnitude> = newton.steps.iter().zip(&spreads).map(reach).collect();
            if reaches.iter().zip(&radii).all(|(reach, &radius)| reach.is_below(radius)) {
                return Ok(Ok(self.certified(&newton, [&radii, &spreads], is_real)));
            }
            radii.iter_mut().zip(reaches).for_each(|(radius, reach)| *radius = radius.max(reach * INFLATION));
        }
        Ok(Err(if newton.is_slow { Refusal::NoConvergence } else { Refusal::NoContraction }))
    }

    /// The root is a fixed point of x - Y f(x), so it lies within the spreads of z - Y f(z).
    fn certified(
        &self,
        Newton { z, steps, .. }: &Newton<R>,
        [radii, spreads]: [&[Magnitude]; 2],
        is_real: bool,
    ) -> Certified {
        let around = |radii: &[Magnitude]| -> Vec<_> {
            z.iter().zip(self.with_chart(radii)).map(|(x, radius)| Ball::new(x.clone(), radius)).collect()
        };
        let mut discs = around(spreads);
        self.unknowns().zip(steps).for_each(|(j, step)| discs[j] = discs[j].minus(step, self.bits));
        let [discs, unique] = [discs, around(radii)]
            .map(|balls| balls.iter().map(|x| Ball::new(x.center().to_floats(), x.radius())).collect());
        Certified { discs, unique, chart: self.chart, bits: self.bits, disc_bits: self.bits, is_real }
    }

    /// Newton's method, until its steps are lost in rounding or stop shrinking.
    fn polish(&self, z: Vec<Complex<R>>) -> Result<Result<Newton<R>, Refusal>> {
        let mut newton = Newton { z, inverse: Vec::new(), steps: Vec::new(), is_slow: false };
        let (mut previous, mut is_inverse_good) = (None, false);
        for _ in 0..NEWTON_STEPS {
            self.context.check()?;
            let Newton { z, inverse, steps, is_slow } = &mut newton;
            self.unknowns().zip(&*steps).for_each(|(j, step)| z[j] = z[j].minus(step.center(), self.bits));
            let monomials = self.monomials(z.iter().cloned().map(Ball::exact))?;
            if !is_inverse_good {
                let Some(rows) = self.inverse(z, &monomials) else { return Ok(Err(Refusal::Singular)) };
                *inverse = rows;
            }
            let values: Vec<Ball<R>> = self.plan.values.iter().map(|value| value.ball(&monomials, self.bits)).collect();
            *steps = inverse.iter().map(|row| Ball::dot(row.iter().zip(&values), self.bits)).collect();
            if !steps.iter().all(|step| step.upper().is_finite()) {
                return Ok(Err(Refusal::OutOfRange));
            }
            let telling = steps.iter().filter(|step| (step.radius() * ROUNDING_LEVEL).is_below(step.upper()));
            let Some(size) = telling.map(Ball::upper).reduce(Magnitude::max) else { break };
            let shrinks_by = |factor: f64| previous.is_none_or(|previous: Magnitude| size.is_below(previous * factor));
            (*is_slow, is_inverse_good) = (!shrinks_by(SLOW_CONTRACTION), shrinks_by(FAST_CONTRACTION));
            if *is_slow {
                break;
            }
            previous = Some(size);
        }
        Ok(Ok(newton))
    }

    /// Y. Pivots are large within their rows, with each unknown measured by its own size.
    fn inverse(&self, z: &[Complex<R>], monomials: &[Ball<R>]) -> Option<Matrix<R>> {
        let jacobian = self.jacobian(monomials);
        let least = self.least_radius(z);
        let units: Vec<Magnitude> = self.unknowns().map(|j| z[j].size() + least).collect();
        let scale = |row: &Vec<Ball<R>>| {
            row.iter().zip(&units).fold(Magnitude::ZERO, |most, (x, &unit)| most.max(x.upper() * unit))
        };
        let centers = jacobian.iter().map(|row| row.iter().map(|entry| entry.center().clone()).collect()).collect();
        let rows = invert_scaled(centers, jacobian.iter().map(scale).collect(), self.bits)?;
        Some(rows.into_iter().map(|row| row.into_iter().map(Ball::exact).collect()).collect())
    }

    /// For a coordinate that is exactly zero. It is far below all others.
    fn least_radius(&self, z: &[Complex<R>]) -> Magnitude {
        let sizes = z.iter().map(Complex::size).filter(|&size| Magnitude::ZERO.is_below(size));
        sizes.fold(Magnitude::ONE, |least, size| if size.is_below(least) { size } else { least }) * R::unit(self.bits)
    }

    fn first_radii(&self, Newton { z, steps, .. }: &Newton<R>) -> Vec<Magnitude> {
        let (unit, least) = (R::unit(self.bits), self.least_radius(z));
        let radius = |(step, j): (&Ball<R>, usize)| step.upper() * INFLATION + (z[j].size() + least) * unit;
        steps.iter().zip(self.unknowns()).map(radius).collect()
    }

    /// |I - Y J(B)| times the `radii`, for the polydisc of the `outer` ones around z.
    fn spreads(
        &self,
        z: &[Complex<R>],
        inverse: &Matrix<R>,
        [outer, radii]: [&[Magnitude]; 2],
    ) -> Result<Vec<Magnitude>> {
        let polydisc = z.iter().zip(self.with_chart(outer)).map(|(x, radius)| Ball::new(x.clone(), radius));
        let (jacobian, one) = (self.jacobian(&self.monomials(polydisc)?), Ball::exact(Complex::one()));
        let is_zero = |i: usize, j: usize| {
            self.plan.jacobian[i][j].plain.is_empty() && self.plan.jacobian[i][j].factored.is_empty()
        };
        let column = |(k, j): (usize, usize)| {
            (0..jacobian.len()).filter(|&i| !is_zero(i, j)).map(|i| (i, &jacobian[i][k])).collect()
        };
        let columns: Vec<Vec<(usize, &Ball<R>)>> = self.unknowns().enumerate().map(column).collect();
        let spread = |(i, row): (usize, &Vec<Ball<R>>)| {
            if self.bits > DOUBLE_BITS {
                self.context.check()?;
            }
            let entry = |j: usize| {
                let product = Ball::dot(columns[j].iter().map(|&(k, entry)| (&row[k], entry)), self.bits);
                if i == j { product.minus(&one, self.bits).upper() } else { product.upper() }
            };
            Ok(radii.iter().enumerate().fold(Magnitude::ZERO, |sum, (j, &radius)| sum + entry(j) * radius).inflated())
        };
        inverse.iter().enumerate().map(spread).collect()
    }

    /// The unknowns' radii, with a zero for the coordinate that is fixed.
    fn with_chart(&self, radii: &[Magnitude]) -> Vec<Magnitude> {
        [&radii[..self.chart], &[Magnitude::ZERO], &radii[self.chart..]].concat()
    }
}

impl Test<'_, f64> {
    /// Smaller discs for the root in `discs`, by about as many bits as doubles have beyond its condition. The root is
    /// within |I - Y J(B)| r of c - Y f(c), for any Y, so only the `values` f(c) need more precision.
    pub fn narrow(&self, discs: &[Ball<Float>], values: &[Ball<Float>], bits: u64) -> Result<Option<Vec<Ball<Float>>>> {
        let z: Vec<Double> = discs.iter().map(|disc| Double::from_floats(disc.center(), DOUBLE_BITS)).collect();
        let is_finite = |y: &Ball<f64>| y.upper().is_finite();
        let inverse = self.inverse(&z, &self.monomials(z.iter().copied().map(Ball::exact))?);
        let Some(inverse) = inverse.filter(|rows| rows.iter().flatten().all(is_finite)) else { return Ok(None) };
        let rounding = |j: usize| discs[j].upper() * f64::unit(DOUBLE_BITS) * 4.0 + Magnitude::of(4.0 * f64::UNDERFLOW);
        let (outer, radii): (Vec<_>, Vec<_>) =
            self.unknowns().map(|j| ((discs[j].radius() + rounding(j)).inflated(), discs[j].radius())).unzip();
        let mut narrow = discs.to_vec();
        for ((j, row), spread) in self.unknowns().zip(&inverse).zip(self.spreads(&z, &inverse, [&outer, &radii])?) {
            let row: Vec<_> = row.iter().map(|y| Ball::exact(y.center().to_floats())).collect();
            narrow[j] =
                Ball::new(discs[j].center().clone(), spread).minus(&Ball::dot(row.iter().zip(values), bits), bits);
        }
        Ok(self.unknowns().all(|j| narrow[j].radius().is_below(discs[j].radius())).then_some(narrow))
    }
}

/// Where Newton's method has stopped.
struct Newton<R> {
    z: Vec<Complex<R>>,
    /// Y.
    inverse: Matrix<R>,
    /// Y f(z).
    steps: Vec<Ball<R>>,
    is_slow: bool,
}
