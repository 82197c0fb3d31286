//! The symbolic polyhedral homotopy, for a square system with generic coefficients (Jeronimo, Matera, Solernó and
//! Waissbein, after Huber and Sturmfels).
//!
//! Each term c x^a becomes c t^ω(a) x^a. Near t = 0 the roots fall into one family per mixed cell, x = s^γ y(s).
//! One branch per cell is lifted, its conjugates come from traces, and the curve is then evaluated at t = 1.
//!
//! Cost: Newton's iteration on (mixed volume) · (degree in t) digits, plus the traces.

use std::ops::Range;

use super::binomial::{self, LeadingTerms};
use super::norm::{self, Ramified};
use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::radix::{Radix, Scalar};
use crate::plan::cost::{Arithmetic, Shape};
use crate::plan::lifting::Deformation;
use crate::plan::tropical::Cell;
use crate::problem::evaluation::Roles;
use crate::problem::sparse::Sparse;
use crate::solution::modular::Points;
use crate::solution::substitution::evaluate;
use crate::support::context::Context;
use crate::support::error::{Attempt, Setback, Unlucky};
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;
use crate::symbolic::curve::{Branches, precisions};
use crate::symbolic::newton::{Newton, Plan};

pub struct Polyhedral<'a> {
    pub field: &'a Field,
    /// The terms of each are those of its support, in order, and none is zero.
    pub equations: Vec<&'a Sparse<u64>>,
    pub deformation: &'a Deformation,
    /// Variables that occur linearly, as in [`Roles`].
    pub multipliers: Range<usize>,
    /// The linear form of the result.
    pub form: &'a [u64],
}

impl Polyhedral<'_> {
    /// All the roots, as many as the mixed volume, which must be positive and below P. They count as `share` of the
    /// current stage.
    ///
    /// # Errors
    /// `StartSystem` if there are fewer, or the form does not separate them.
    pub fn solve(&self, context: &Context, share: f64, random: &mut Random) -> Attempt<Points> {
        let (field, cells, degree) =
            (self.field, &self.deformation.subdivision.cells, self.deformation.degree as usize);
        let volume: i64 = cells.iter().map(|cell| cell.volume).sum();
        for precision in precisions(degree) {
            let tasks: Vec<_> = cells.iter().map(|cell| (cell, random.fork())).collect();
            let lift = |(cell, mut random): (&Cell, Random)| {
                self.branches(context, cell, precision, share * cell.volume as f64 / volume as f64, &mut random)
            };
            let blocks = tasks.into_iter().par_attempt(lift)?;
            let curve = match Branches::union(context, field, blocks)?.into_curve(context, field, degree, random) {
                Err(Setback::Unlucky(_)) => continue,
                curve => curve?,
            };
            if let Some(points) = curve.fibre(field, 1).points(field)
                && points.count() as i64 == volume
                && points.has_form(field, self.form)
                && evaluate(context, field, self.equations.iter().copied(), &points)?.iter().all(Vec::is_empty)
            {
                return Ok(points);
            }
        }
        Err(Unlucky::StartSystem.into())
    }

    /// The cell's part of the curve, to `precision` in t.
    fn branches(
        &self,
        context: &Context,
        cell: &Cell,
        precision: usize,
        share: f64,
        random: &mut Random,
    ) -> Attempt<Branches> {
        let (field, n) = (self.field, self.equations.len());
        let LeadingTerms { coefficients, orders } = self.leading_terms(cell, random)?;
        let (radix, ramification) = (Radix::series(field), orders[n] as usize);
        let (plan, start) = self.local_system(&coefficients, &orders);
        let lifting_bytes = Shape::of(&plan).lifting_bytes(
            Arithmetic::of_field(field),
            start.count() as f64,
            (ramification * precision) as f64,
        );
        let norm_bytes = norm::memory(field, start.count(), ramification, n, precision);
        context
            .require_memory(lifting_bytes.max(norm_bytes) * parallel::threads() as f64, "solving the start system")?;

        let mut newton = Newton::new(context, &plan, radix, &start, None, random)?;
        newton.lift(context, ramification * precision, share / 2.0)?;
        let (ring, pole) = (newton.ring(), orders[..n].iter().map(|order| -order).fold(0, i64::max));
        let shifted = |(y, order): (_, &i64)| ring.combine(&[(&Scalar::new((order + pole) as usize, vec![1]), y)]);
        let coordinates = newton.point().iter().zip(&orders[..n]).map(shifted).collect();
        drop(newton);
        let (algebra, unit) = (Algebra::new(field, &start.eliminant), &coefficients.coordinates[n]);
        let branches =
            Ramified { ring: &ring, algebra: &algebra, coordinates, pole: pole as usize, ramification, unit }
                .branches(context, self.form)?;
        context.advance(share / 2.0);
        Ok(branches)
    }

    /// The exponents of a term in x and t.
    fn lifted(&self, equation: usize, term: usize) -> impl Iterator<Item = i64> {
        let in_x = self.equations[equation].terms[term].0.iter().map(|&e| i64::from(e));
        in_x.chain([self.deformation.subdivision.lifting[equation][term]])
    }

    fn leading_terms(&self, cell: &Cell, random: &mut Random) -> Attempt<LeadingTerms> {
        let field = self.field;
        let binomials = cell.edges.iter().enumerate().map(|(i, &[a, b])| {
            let terms = &self.equations[i].terms;
            let edge: Vec<i64> = self.lifted(i, b).zip(self.lifted(i, a)).map(|(b, a)| b - a).collect();
            (edge, field.neg(field.mul(terms[a].1, field.inv(terms[b].1))))
        });
        let (exponents, ratios) = binomials.unzip();
        binomial::solve(field, exponents, ratios, random)
    }

    /// The system in y over F_P[[s]], each equation divided by its lowest power of s, and its roots at s = 0.
    /// The leading coefficient of t is one more variable, unless it lies in F_P.
    fn local_system(&self, leading: &Points, orders: &[i64]) -> (Plan, Points) {
        let (field, n) = (self.field, self.equations.len());
        let constant = match leading.coordinates[n][..] {
            [constant] => Some(constant),
            _ => None,
        };
        let variables = n + usize::from(constant.is_none());
        let localize = |(i, f): (usize, &&Sparse<u64>)| -> Sparse<(usize, u64)> {
            let order = |term: usize| {
                self.lifted(i, term).zip(orders).map(|(e, &order)| i128::from(e) * i128::from(order)).sum::<i128>()
            };
            let lowest = (0..f.terms.len()).map(order).min().unwrap_or(0);
            let local_term = |(term, (_, c)): (usize, &(_, u64))| {
                let scale = constant
                    .map_or(1, |constant| field.pow(constant, self.deformation.subdivision.lifting[i][term] as u64));
                let shift = usize::try_from(order(term) - lowest).unwrap_or(usize::MAX);
                (self.lifted(i, term).take(variables).map(|e| e as u32).collect(), (shift, field.mul(*c, scale)))
            };
            f.terms.iter().enumerate().map(local_term).collect()
        };
        let equations: Vec<_> = self.equations.iter().enumerate().map(localize).collect();
        let roles = Roles { variables, ..Roles::square(n, self.multipliers.start, self.multipliers.clone()) };
        let plan = Plan::new(&equations, &roles, |&(shift, c), k| {
            Scalar::new(shift, vec![field.mul(c, field.reduce(k.into()))])
        });
        (plan, Points { eliminant: leading.eliminant.clone(), coordinates: leading.coordinates[..variables].to_vec() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::poly;
    use crate::plan::lifting::small_deformation;
    use crate::plan::support::Support;
    use crate::problem::Problem;
    use crate::testing;

    /// The roots of a square system in x1, x2, x3, with x3 as the form.
    fn roots(field: &Field, equations: [&str; 3], random: &mut Random) -> Points {
        let context = testing::context();
        let problem = Problem::builder(["x1", "x2", "x3"]).matrix([equations]).build().unwrap();
        let equations = problem.system.reduce(field).matrix.remove(0);
        let supports: Vec<Support> = equations.iter().map(|f| f.exponents().cloned().collect()).collect();
        let deformation = small_deformation(&context, &supports.iter().collect::<Vec<_>>(), random).unwrap();
        let polyhedral = Polyhedral {
            field,
            equations: equations.iter().collect(),
            deformation: &deformation,
            multipliers: 3..3,
            form: &[0, 0, 1],
        };
        polyhedral.solve(&context, 1.0, random).unwrap()
    }

    /// Section 6 of the paper: R_(0,1), R_(0,2) and R_(0,3), as w, x1 and x2 with y = x3.
    #[test]
    fn the_papers_start_subsystems_have_the_papers_parametrizations() {
        let r = "88x1^3 - 82x1^2 - 70x1*x2 + 41x1 + 91x2 + 29x3 + 70";
        let m = ["-78x1^2 - 4x1 + 5x2 - 91x3 - 44", "63x1^2 + 10x1 - 61x2 - 26x3 - 20", "88x1 + 95x3 + 9"];
        let d = 205_138_445_880_446_701;
        let line = [(-9, 88), (-95, 88), (0, 1)];
        let expected: [([usize; 2], [i64; 4], _); 3] = [
            (
                [0, 1],
                [393_540_496_795_784, 541_980_679_674_061, 164_650_405_712_264, 10_671_923_044_484],
                [
                    [(3_859_258_707_817_950, d), (197_994_419_338_092_137, d), (23_707_677_043_321_206, d)],
                    [(-199_554_818_581_221_524, d), (-334_804_957_251_324_375, d), (2_817_387_683_743_776, d)],
                ],
            ),
            (
                [0, 2],
                [797_867_887, 2_278_375_403, 2_749_690_925, 1_076_005_625],
                [line, [(171_943, 19360), (201_161, 9680), (70395, 3872)]],
            ),
            (
                [1, 2],
                [-666_910_765, 2_045_246_267, 773_879_025, 410_682_625],
                [line, [(-157_697, 472_384), (-88607, 236_192), (568_575, 472_384)]],
            ),
        ];
        for (seed, mut random) in testing::seeds(5) {
            let field = if seed == 0 { Field::new(65521) } else { Field::random(&mut random) };
            let fraction = |(a, b): (i64, i64)| field.mul(field.reduce_signed(a), field.inv(field.reduce_signed(b)));
            for ([i, j], eliminant, coordinates) in expected {
                let points = roots(&field, [r, m[i], m[j]], &mut random);
                assert_eq!(points.eliminant, eliminant.map(|c| fraction((c, eliminant[3]))), "seed {seed}");
                assert_eq!(
                    points.coordinates[..2],
                    coordinates.map(|x| poly::trimmed(x.map(fraction).to_vec())),
                    "seed {seed}"
                );
            }
        }
    }
}
