//! Newton's iteration on a parametrization, t-adic or P-adic (Giusti, Lecerf and Salvy).
//!
//! The points are elements x of R[Y]/W. A step from precision k to k + h, h <= k, solves J δ = f(x) / t^k
//! modulo t^h. The inverse of J is kept to only h / 2, and applied twice. If a linear form L is to stay equal to Y,
//! then with u = (Y - L(x)) / t^k the modulus becomes W + t^k u W', and each x becomes x + t^k u x'.
//!
//! Cost: the plan's products at full precision, and about m^2 at a quarter of it, for m unknowns. The steps before
//! the last cost as much again.

use super::evaluate::{expressions, extend_monomials, map};
use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::convolution::Spectrum;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::quotient::Quotient;
use crate::arith::modular::radix::{Radix, Scalar};
use crate::arith::modular::series::SeriesPoly;
use crate::arith::simd::LANES;
use crate::problem::evaluation::{EvaluationPlan, Expression};
use crate::solution::modular::Points;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result};
use crate::support::random::Random;

pub type Plan = EvaluationPlan<Scalar>;

/// Points known to some precision, with what is needed to go on.
pub struct Newton<'a> {
    plan: &'a Plan,
    radix: Radix<'a>,
    /// The coefficients of the form that equals Y. Without one, the modulus stays as it is.
    form: Option<&'a [Scalar]>,
    /// `None` for eight rational points, one in each row.
    modulus: Option<SeriesPoly>,
    /// Every variable of the plan.
    point: Vec<SeriesPoly>,
    /// The Jacobian's inverse, row by row.
    inverse: Vec<SeriesPoly>,
}

/// A square matrix, transformed, row by row. Zero entries are left out.
struct Transformed(Vec<Option<Spectrum>>);

impl Transformed {
    fn new(context: &Context, ring: &Quotient, entries: &[SeriesPoly]) -> Result<Self> {
        map(context, ring, entries, |entry| (!entry.is_zero()).then(|| ring.spectrum(entry))).map(Self)
    }

    /// The product with a matrix of `width` columns, row by row.
    fn times(&self, context: &Context, ring: &Quotient, other: &[SeriesPoly], width: usize) -> Result<Vec<SeriesPoly>> {
        let (size, other) = (other.len() / width, Self::new(context, ring, other)?);
        map(context, ring, &(0..size * width).collect::<Vec<_>>(), |index| {
            let (row, column) =
                (&self.0[index / width * size..][..size], other.0[index % width..].iter().step_by(width));
            ring.dot(&row.iter().zip(column).filter_map(|(a, b)| a.as_ref().zip(b.as_ref())).collect::<Vec<_>>())
        })
    }
}

impl<'a> Newton<'a> {
    /// Starts from roots of the plan's system modulo t.
    ///
    /// # Errors
    /// `SingularPoint` if the Jacobian is singular at one of them.
    pub fn new(
        context: &Context,
        plan: &'a Plan,
        radix: Radix<'a>,
        points: &Points,
        form: Option<&'a [Scalar]>,
        random: &mut Random,
    ) -> Attempt<Self> {
        let degree = points.count();
        let point = points.coordinates.iter().map(|x| SeriesPoly::from_poly(x, degree)).collect();
        let modulus = Some(SeriesPoly::from_poly(&points.eliminant, degree + 1));
        let mut newton = Self { plan, radix, form, modulus, point, inverse: Vec::new() };
        let algebra = Algebra::new(radix.field, &points.eliminant);
        let inverse =
            newton.invert(context, &algebra, &newton.first_jacobian(context)?, SeriesPoly::residue, random)?;
        newton.inverse = inverse.iter().map(|entry| SeriesPoly::from_poly(entry, degree)).collect();
        Ok(newton)
    }

    /// The same for one to eight rational roots. Spare lanes repeat them.
    pub fn rational(
        context: &Context,
        plan: &'a Plan,
        radix: Radix<'a>,
        roots: &[Vec<u64>],
        random: &mut Random,
    ) -> Attempt<Self> {
        let across = |lanes: &[Vec<u64>], k: usize| {
            SeriesPoly::new(1, lanes.iter().cycle().take(LANES).map(|lane| lane[k]).collect())
        };
        let point = (0..roots[0].len()).map(|j| across(roots, j)).collect();
        let mut newton = Self { plan, radix, form: None, modulus: None, point, inverse: Vec::new() };
        let (algebra, jacobian) = (Algebra::new(radix.field, &[0, 1]), newton.first_jacobian(context)?);
        let mut inverses = Vec::new();
        for lane in 0..roots.len() {
            let inverse =
                newton.invert(context, &algebra, &jacobian, |entry| poly::trimmed(entry.row(lane).to_vec()), random)?;
            inverses.push(inverse.iter().map(|entry| entry.first().copied().unwrap_or(0)).collect());
        }
        newton.inverse = (0..jacobian.len()).map(|k| across(&inverses, k)).collect();
        Ok(newton)
    }

    fn first_jacobian(&self, context: &Context) -> Result<Vec<SeriesPoly>> {
        let ring = self.ring();
        self.jacobian(context, &ring, self.monomials(context, &ring)?)
    }

    /// The inverse of the matrix whose entries are read from `jacobian`.
    fn invert(
        &self,
        context: &Context,
        algebra: &Algebra,
        jacobian: &[SeriesPoly],
        read: impl Fn(&SeriesPoly) -> Poly,
        random: &mut Random,
    ) -> Attempt<Vec<Poly>> {
        let rows = jacobian.chunks(self.plan.unknowns()).map(|row| row.iter().map(&read).collect()).collect();
        Ok(algebra.invert_matrix(context, rows, random)?.into_iter().flatten().collect())
    }

    pub fn precision(&self) -> usize {
        self.point[0].precision()
    }

    pub fn point(&self) -> &[SeriesPoly] {
        &self.point
    }

    pub fn ring(&self) -> Quotient<'a> {
        match &self.modulus {
            Some(modulus) => Quotient::new(self.radix, modulus, self.precision(), self.plan.unknowns()),
            None => Quotient::split(self.radix, self.precision(), self.plan.unknowns()),
        }
    }

    /// W. Requires points that were not given as rational ones.
    pub fn modulus(&self) -> &SeriesPoly {
        self.modulus.as_ref().expect("the points have a modulus")
    }

    /// The numerators x_j W' of the first `count` coordinates.
    pub fn numerators(&self, context: &Context, count: usize) -> Result<Vec<SeriesPoly>> {
        let ring = self.ring();
        let derivative = ring.spectrum(&self.radix.derivative(self.modulus()));
        map(context, &ring, &self.point[..count], |x| ring.mul(x, &derivative))
    }

    /// Lifts to at least `precision`, and reports `share` of the current stage as progress on the way.
    pub fn lift(&mut self, context: &Context, precision: usize, share: f64) -> Result<()> {
        let first = self.precision();
        let steps: Vec<usize> =
            std::iter::successors(Some(precision), |k| Some(k.div_ceil(2))).take_while(|&k| k > first).collect();
        for &next in steps.iter().rev() {
            let gained = next - self.precision();
            self.step(context, next)?;
            context.advance(share * gained as f64 / (precision - first) as f64);
        }
        Ok(())
    }

    /// The monomials that the values need.
    fn monomials(&self, context: &Context, ring: &Quotient) -> Result<Vec<SeriesPoly>> {
        let mut values = [&[ring.one()], &self.point[..]].concat();
        extend_monomials(context, ring, &self.plan.monomials, &mut values, self.plan.monomials_of_values)?;
        Ok(values)
    }

    fn jacobian(&self, context: &Context, ring: &Quotient, mut values: Vec<SeriesPoly>) -> Result<Vec<SeriesPoly>> {
        values.iter_mut().for_each(|value| *value = value.digits(0..ring.precision()));
        let monomials = &self.plan.monomials;
        extend_monomials(context, ring, monomials, &mut values, monomials.count())?;
        let entries: Vec<&Expression<Scalar>> = self.plan.jacobian.iter().flatten().collect();
        expressions(context, ring, &entries, &values, |entry| entry)
    }

    fn step(&mut self, context: &Context, next: usize) -> Result<()> {
        let known = self.precision();
        for element in self.point.iter_mut().chain(&mut self.modulus) {
            *element = element.digits(0..next);
        }
        let full = self.ring();
        let values = self.monomials(context, &full)?;
        let equations: Vec<&Expression<Scalar>> = self.plan.values.iter().collect();
        let residuals = expressions(context, &full, &equations, &values, |value| value.digits(known..next))?;
        let ring = full.truncated(next - known);
        drop(full);

        let jacobian = self.jacobian(context, &ring, values)?;
        self.refine_inverse(context, &ring, &jacobian)?;
        let mut corrections = self.solve(context, &ring, jacobian, residuals)?;
        let units: Vec<_> = self.point.iter().zip(&corrections).take(self.plan.units).collect();
        let scaled = map(context, &ring, &units, |(x, correction)| ring.mul(x, &ring.spectrum(correction)))?;
        corrections.splice(..scaled.len(), scaled);
        for (x, correction) in self.point.iter_mut().zip(&corrections) {
            self.radix.sub(x, known, correction);
        }
        self.form.map_or(Ok(()), |form| self.restore_form(context, &ring, form))
    }

    /// Brings the inverse to half the ring's precision: B becomes B - B (J B - I).
    fn refine_inverse(&mut self, context: &Context, ring: &Quotient, jacobian: &[SeriesPoly]) -> Result<()> {
        let (size, goal) = (self.plan.unknowns(), ring.precision().div_ceil(2));
        while self.inverse[0].precision() < goal {
            let known = self.inverse[0].precision();
            let next = goal.min(2 * known);
            let (high, low) = (ring.truncated(next), ring.truncated(next - known));
            let product = Transformed::new(context, &high, jacobian)?.times(context, &high, &self.inverse, size)?;
            let error: Vec<SeriesPoly> = product.into_iter().map(|entry| entry.digits(known..next)).collect();
            let corrections = Transformed::new(context, &low, &self.inverse)?.times(context, &low, &error, size)?;
            for (entry, correction) in self.inverse.iter_mut().zip(&corrections) {
                *entry = entry.digits(0..next);
                self.radix.sub(entry, known, correction);
            }
        }
        Ok(())
    }

    /// Solves J δ = residuals in the ring, one half of the digits after the other.
    fn solve(
        &self,
        context: &Context,
        ring: &Quotient,
        jacobian: Vec<SeriesPoly>,
        mut residuals: Vec<SeriesPoly>,
    ) -> Result<Vec<SeriesPoly>> {
        let (precision, half) = (ring.precision(), ring.precision().div_ceil(2));
        let low = ring.truncated(half);
        let inverse = Transformed::new(context, &low, &self.inverse)?;
        let mut solution = inverse.times(context, &low, &residuals, 1)?;
        if half == precision {
            return Ok(solution);
        }
        // Each entry of J is used once, so it is transformed only when its row is due.
        let first = Transformed::new(context, ring, &solution)?;
        let reached = map(context, ring, &jacobian.chunks(solution.len()).collect::<Vec<_>>(), |row| {
            let terms = row.iter().zip(&first.0).filter(|(entry, _)| !entry.is_zero());
            let terms: Vec<_> = terms.filter_map(|(entry, x)| x.as_ref().map(|x| (ring.spectrum(entry), x))).collect();
            ring.dot(&terms.iter().map(|(entry, x)| (entry, *x)).collect::<Vec<_>>())
        })?;
        drop((jacobian, first));
        for (residual, reached) in residuals.iter_mut().zip(reached) {
            self.radix.sub(residual, 0, &reached);
            *residual = residual.digits(half..precision);
        }
        for (x, second) in solution.iter_mut().zip(inverse.times(context, &low, &residuals, 1)?) {
            *x = x.digits(0..precision);
            self.radix.add(x, half, &second);
        }
        Ok(solution)
    }

    /// Changes the modulus so that `form` is Y again. The ring has the precision that was just gained.
    fn restore_form(&mut self, context: &Context, ring: &Quotient, form: &[Scalar]) -> Result<()> {
        let (next, known) = (self.precision(), self.precision() - ring.precision());
        let mut generator = SeriesPoly::zero(ring.degree(), next);
        match ring.degree() {
            1 => self.radix.sub(&mut generator, 0, self.modulus()),
            _ => generator.row_mut(1)[0] = 1,
        }
        let value = self.radix.combine(&form.iter().zip(&self.point).collect::<Vec<_>>(), ring.degree(), next);
        self.radix.sub(&mut generator, 0, &value);
        let gap = ring.spectrum(&generator.digits(known..next));
        let moved: Vec<&SeriesPoly> = self.point.iter().chain(&self.modulus).collect();
        let changes =
            map(context, ring, &moved, |f| ring.mul(&self.radix.derivative(&f.digits(0..ring.precision())), &gap))?;
        for (f, change) in self.point.iter_mut().chain(&mut self.modulus).zip(&changes) {
            self.radix.add(f, known, change);
        }
        Ok(())
    }
}
