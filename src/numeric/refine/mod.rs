//! Newton's method on eight certified points at once, with doubling precision.
//!
//! The step is that of the symbolic way in floating point: values at full precision, the Jacobian at half, and its
//! inverse at a fraction of that, applied in several rounds. Digits are fixed-point. What the points' sizes and
//! conditioning cost is covered by guard digits.
//!
//! Cost: the plan's products at the final precision, about twice over.

mod evaluate;

use std::collections::HashMap;

use malachite_nz::integer::Integer;

use self::evaluate::{Evaluator, Plan};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, invert};
use crate::arith::float::fourier::Transforms;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::float::wide::matrix::{Transformed, product};
use crate::arith::float::wide::{DIGIT_BITS, Wide, digits_of, top};
use crate::arith::simd::LANES;
use crate::problem::evaluation::{EvaluationPlan, Roles};
use crate::problem::sparse::Sparse;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;

/// Steps at the first precision, at most, before a batch counts as not converging.
const FIRST_STEPS: usize = 16;
/// In a step of fewer digits than this many guards, the guards of further rounds cost more than they save.
const SHORT_STEP_GUARDS: i64 = 16;
/// A product of matrices costs as much as one with a vector for each unknown, so large systems take more rounds.
const ROUNDS_PER_UNKNOWN: f64 = 0.4;

/// A square system with integer coefficients, compiled for refinement.
pub struct Refiner {
    plan: Plan,
    originals: Vec<usize>,
    floats: EvaluationPlan<Ball<Float>>,
    doubles: EvaluationPlan<Ball<f64>>,
    /// The digits of the longest coefficient.
    coefficient_digits: i64,
}

/// A point from which Newton's method converges, with what it needs to begin.
pub struct Seed {
    point: Vec<Complex<Float>>,
    inverse: Vec<Complex<Float>>,
    /// The digits that rounding errors can grow by.
    pub guard: i64,
}

/// Up to eight points. Spare lanes repeat them.
pub struct Batch {
    pub point: Vec<Wide>,
    /// The points are right to this many digits after the point.
    pub known: i64,
    inverse: Vec<Wide>,
    /// The digits that one application of the inverse gains.
    gain: i64,
    guard: i64,
}

wire!(Batch { point, known, inverse, gain, guard });

impl Batch {
    /// Keeps only so many digits after the point. Later steps make the others again.
    pub fn shorten(&mut self, digits: i64) {
        // The inverse is no better than the point at which it is taken.
        self.known = self.known.min(digits.max(self.gain + self.guard).max(3 * self.guard + 2));
        self.point.iter_mut().for_each(|x| *x = x.cut(-self.known - 1));
    }

    /// Keeps only this part of the inverse's digits. The next step makes them again.
    pub fn shorten_inverse(&mut self, by: i64) {
        self.gain = self.gain.min((self.gain / by).max(2 * self.guard + 2));
        let low = top(&self.inverse).unwrap_or(0) - self.gain - self.guard;
        self.inverse.iter_mut().for_each(|entry| *entry = entry.cut(low));
    }
}

impl Refiner {
    /// The variables from `first_multiplier` on occur linearly.
    pub fn new(equations: &[Sparse<Integer>], first_multiplier: usize) -> Self {
        let roles = Roles { horner: true, ..Roles::square(equations.len(), 0, first_multiplier..equations.len()) };
        let exact = EvaluationPlan::new(equations, &roles, |c, k| c * Integer::from(k));
        let coefficient_digits =
            equations.iter().flat_map(Sparse::coefficients).map(|c| digits_of(c).len() as i64).max().unwrap_or(0);
        let mut seen = HashMap::new();
        let originals = exact.jacobian.iter().flatten().enumerate().map(|(k, e)| *seen.entry(e).or_insert(k)).collect();
        Self {
            originals,
            plan: exact.map(digits_of),
            floats: exact.map(|c| Ball::exact(Complex::real(c.clone().into()))),
            doubles: exact.map(|c| Ball::around(&c.clone().into(), DOUBLE_BITS)),
            coefficient_digits,
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// `None` if the Jacobian is singular at this precision.
    pub fn seed(&self, point: Vec<Complex<Float>>, bits: u64) -> Option<Seed> {
        let in_doubles = (bits == DOUBLE_BITS).then(|| linearize(&self.doubles, &point, bits)).flatten();
        let (inverse, growth) = in_doubles.or_else(|| linearize(&self.floats, &point, 2 * bits))?;
        Some(Seed { point, inverse, guard: (growth.log2() / DIGIT_BITS as f64).ceil() as i64 + 1 })
    }

    fn evaluator<'a>(&'a self, context: &'a Context, transforms: &'a Transforms) -> Evaluator<'a> {
        Evaluator {
            context,
            transforms,
            plan: &self.plan,
            originals: &self.originals,
            coefficient_digits: self.coefficient_digits,
        }
    }

    /// `None` if Newton's method does not converge from the seeds.
    pub fn begin(&self, context: &Context, transforms: &Transforms, seeds: &[Seed]) -> Result<Option<Batch>> {
        let guard = seeds.iter().map(|seed| seed.guard).max().unwrap_or(1);
        let (known, size) = (3 * guard + 2, self.plan.unknowns());
        let across = |read: &dyn Fn(&Seed) -> &Complex<Float>, low| {
            Wide::from_lanes(seeds.iter().cycle().take(LANES).map(read), low)
        };
        let point = (0..size).map(|j| across(&|seed| &seed.point[j], -known - guard)).collect();
        let inverse = (0..size * size)
            .map(|k| across(&|seed| &seed.inverse[k], -known - guard - self.coefficient_digits))
            .collect();
        let mut batch = Batch { point, known, inverse, gain: known - guard, guard };
        let reach = top(&batch.point).unwrap_or(0).max(0);
        for _ in 0..FIRST_STEPS {
            let (residuals, jacobian) = self.evaluator(context, transforms).evaluate(
                &batch.point,
                None,
                -known - 2 * guard,
                -known - 2 * guard,
            )?;
            let is_settled = self
                .improve_inverse(context, transforms, &mut batch.inverse, &jacobian, [known + guard; 2], None)?
                .is_none_or(|top| top <= -known / 2);
            let steps = product(context, transforms, [&batch.inverse, &residuals], 1, known + guard, None)?;
            // A point that flies off would grow many times longer with each step.
            if top(&steps) > Some(reach) {
                break;
            }
            batch.point.iter_mut().zip(&steps).for_each(|(x, step)| *x = x.minus(step, -known - guard));
            if is_settled && top(&steps).is_none_or(|top| top <= -(known + guard + 1) / 2) {
                return Ok(Some(batch));
            }
        }
        Ok(None)
    }

    /// Makes the batch right to `goal` digits after the point.
    pub fn refine(&self, context: &Context, transforms: &Transforms, batch: &mut Batch, goal: i64) -> Result<()> {
        let guard = batch.guard;
        let ladder = std::iter::successors(Some(goal), |&digits| Some((digits + guard + 1) / 2));
        let rungs: Vec<i64> = ladder.take_while(|&digits| digits > batch.known).collect();
        rungs.into_iter().rev().try_for_each(|next| self.step(context, transforms, batch, next))
    }

    fn step(&self, context: &Context, transforms: &Transforms, batch: &mut Batch, next: i64) -> Result<()> {
        let (guard, wanted) = (batch.guard, next - batch.known + batch.guard);
        let (mut residuals, jacobian) = self.evaluator(context, transforms).evaluate(
            &batch.point,
            Some(batch.known - guard),
            -next - guard,
            -wanted - guard,
        )?;
        // More rounds cost more products with vectors, and spare products of matrices.
        let few = if wanted < SHORT_STEP_GUARDS * guard { 2 } else { 4 };
        let rounds = few.max((ROUNDS_PER_UNKNOWN * residuals.len() as f64) as i64);
        while batch.gain * rounds < wanted {
            let gain = (2 * batch.gain - guard).min((wanted + rounds - 1) / rounds);
            self.improve_inverse(
                context,
                transforms,
                &mut batch.inverse,
                &jacobian,
                [gain + guard, gain - batch.gain + 2 * guard],
                Some(2 * guard + 2 - batch.gain).filter(|&high| high <= 0),
            )?;
            batch.gain = gain;
        }
        let (short, size) = (batch.gain.min(wanted) + guard, residuals.len());
        let (by_inverse, by_jacobian) =
            (transforms.multiplier(2 * short), transforms.multiplier(wanted + guard + short));
        let inverse = Transformed::new(context, by_inverse, &batch.inverse, short)?;
        let rounds = (wanted + batch.gain - 1) / batch.gain;
        let jacobian =
            Transformed::new(context, by_jacobian, if rounds > 1 { &jacobian } else { &[] }, wanted + guard)?;
        for round in 1..=rounds {
            let steps = inverse.times(context, &Transformed::new(context, by_inverse, &residuals, short)?, 1, short)?;
            // The residuals lose exactly what the point does, so both use the step as it is cut here.
            let low = top(&steps).map_or(0, |top| top - short).max(-next - 1);
            let steps: Vec<Wide> = steps.iter().map(|step| step.cut(low)).collect();
            batch.point.iter_mut().zip(&steps).for_each(|(x, step)| *x = x.minus(step, -next - 1));
            if round < rounds {
                let reached = jacobian.times(
                    context,
                    &Transformed::new(context, by_jacobian, &steps, short)?,
                    1,
                    wanted + 2 * guard,
                )?;
                (0..size).for_each(|i| residuals[i] = residuals[i].minus(&reached[i], -next - guard));
            }
        }
        batch.known = next;
        Ok(())
    }

    /// B becomes B - B (J B - I), with `lengths` digits in the first product and in the second. Returns the top of J B - I,
    /// which may be known to be below BASE^`high`, and that at most 1.
    fn improve_inverse(
        &self,
        context: &Context,
        transforms: &Transforms,
        inverse: &mut [Wide],
        jacobian: &[Wide],
        lengths: [i64; 2],
        high: Option<i64>,
    ) -> Result<Option<i64>> {
        let size = self.plan.unknowns();
        let mut errors = product(context, transforms, [jacobian, inverse], size, lengths[0], high)?;
        if high.is_none() {
            errors
                .iter_mut()
                .step_by(size + 1)
                .for_each(|error| *error = error.minus(&Wide::constant(&[1.0]), -2 * lengths[0]));
        }
        let corrections = product(context, transforms, [inverse, &errors], size, lengths[1], None)?;
        let low = top(&*inverse).unwrap_or(0) - lengths[0];
        inverse.iter_mut().zip(corrections).for_each(|(entry, correction)| *entry = entry.minus(&correction, low));
        Ok(top(&errors))
    }
}

/// The inverse Jacobian, and a bound on how much the evaluation and the inverse can magnify an error.
fn linearize<R: Real>(
    plan: &EvaluationPlan<Ball<R>>,
    point: &[Complex<Float>],
    bits: u64,
) -> Option<(Vec<Complex<Float>>, Magnitude)> {
    let inputs = [Complex::one()]
        .into_iter()
        .chain(point.iter().map(|x| Complex::from_floats(x, bits)))
        .map(Ball::exact)
        .collect();
    let monomials = plan.monomials.evaluate(inputs, |a, b| Ok::<_, ()>(a.times(b, bits))).ok()?;
    let jacobian = plan
        .jacobian
        .iter()
        .map(|row| row.iter().map(|entry| entry.ball(&monomials, bits).center().clone()).collect())
        .collect();
    let inverse: Vec<Complex<R>> = invert(jacobian, bits)?.into_iter().flatten().collect();
    let largest = |sizes: &mut dyn Iterator<Item = Magnitude>| sizes.fold(Magnitude::ZERO, Magnitude::max);
    let coefficients = plan
        .jacobian
        .iter()
        .flatten()
        .flat_map(|entry| entry.plain.iter().chain(entry.factored.iter().flat_map(|(_, terms)| terms)));
    let scale = largest(&mut coefficients.map(|(c, _)| c.upper()))
        * largest(&mut monomials.iter().map(Ball::upper))
        * largest(&mut monomials[..=point.len()].iter().map(Ball::upper));
    let growth =
        scale * largest(&mut inverse.iter().map(Complex::size)).max(Magnitude::ONE / scale) * monomials.len() as f64;
    let growth = growth.max(
        scale
            / largest(&mut plan.jacobian.iter().flatten().flat_map(|entry| &entry.plain).map(|(c, _)| c.upper()))
                .max(Magnitude::ONE),
    );
    growth.is_finite().then(|| (inverse.iter().map(Complex::to_floats).collect(), growth))
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{Abs, FloorSqrt};

    use super::*;
    use crate::problem::Problem;
    use crate::testing;

    /// The system x^2 = a, y^2 = x, against integer square roots.
    #[test]
    fn points_keep_their_accuracy_through_shortening() {
        let (context, transforms, mut cuts) = (testing::context(), Transforms::new(), 0);
        for (seed, mut random) in testing::seeds(12) {
            let a = 2 + random.below(1 << 20);
            let equations = [format!("x^2 - {a}"), "y^2 - x".into()];
            let system = Problem::builder(["x", "y"]).matrix([equations]).build().unwrap().system;
            let refiner = Refiner::new(&system.kernel_system(), 2);
            let roots = |bits: i64| {
                let x = (Integer::from(a) << (2 * bits)).floor_sqrt();
                [x.clone(), (x << bits).floor_sqrt()]
            };
            let near = roots(50).map(|root| Complex::real(Float::from(root)).shifted(-50));
            let seeds = [refiner.seed(near.into(), DOUBLE_BITS).unwrap()];
            let mut batch = refiner.begin(&context, &transforms, &seeds).unwrap().unwrap();
            let check = |batch: &Batch| {
                let bits = batch.known * DIGIT_BITS;
                for (x, root) in batch.point.iter().zip(roots(bits)) {
                    assert!((x.fixed(0, 0, bits) - root).abs() <= 4, "seed {seed}, {bits} bits");
                }
            };
            for _ in 0..3 {
                let goal = batch.known + 1 + random.below(500) as i64;
                refiner.refine(&context, &transforms, &mut batch, goal).unwrap();
                check(&batch);
                batch.shorten_inverse(1 + random.below(8) as i64);
                batch.shorten(random.below(goal as u64) as i64);
                check(&batch);
                cuts += usize::from(batch.known < goal);
            }
        }
        assert!(cuts >= 30, "{cuts}");
    }
}
