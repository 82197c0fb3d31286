//! The homotopy's paths as power series in t.
//!
//! Each block of conjugate start points is lifted on its own, and rational ones eight at a time, on all threads.
//!
//! Cost: Newton's iteration on paths · precision digits.

use super::curve::Branches;
use super::newton::{Newton, Plan};
use super::start::Drawn;
use crate::arith::modular::field::Field;
use crate::arith::modular::radix::{Radix, Scalar};
use crate::arith::modular::series::SeriesPoly;
use crate::arith::simd::LANES;
use crate::plan::cost::{Arithmetic, Shape};
use crate::problem::evaluation::Roles;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result};
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;
use crate::support::sorting::Sorting;

pub struct Paths<'a> {
    field: &'a Field,
    drawn: &'a Drawn,
    /// The kernel system, with coefficients c_0 + c_1 t.
    plan: Plan,
    form: Vec<Scalar>,
}

/// Some of the paths, as far as they have been lifted.
pub struct Lift<'a> {
    newton: Newton<'a>,
    count: usize,
    is_rational: bool,
}

impl<'a> Paths<'a> {
    pub fn new(field: &'a Field, homotopy: &System<[u64; 2]>, drawn: &'a Drawn, form: &[u64]) -> Self {
        let (n, equations) = (homotopy.variables(), homotopy.kernel_system());
        let is_in_torus = drawn.blocks.iter().all(|block| block.are_units(field, n))
            && drawn.rational.iter().all(|point| !point[..n].contains(&0));
        let roles = Roles::square(equations.len(), if is_in_torus { n } else { 0 }, n..equations.len());
        let plan = Plan::new(&equations, &roles, |c, k| {
            Scalar::new(0, c.map(|c| field.mul(c, field.reduce(k.into()))).to_vec())
        });
        Self { field, drawn, plan, form: form.iter().map(|&c| Scalar::constant(c)).collect() }
    }

    /// # Errors
    /// `SingularPoint` if a start point is not regular.
    pub fn begin(&self, context: &Context, random: &mut Random) -> Attempt<Vec<Lift<'_>>> {
        let (radix, seed) = (Radix::series(self.field), random.word());
        let (blocks, rational) = parallel::join(
            || {
                self.drawn.blocks.iter().par_attempt(|block| -> Attempt<Lift> {
                    let newton =
                        Newton::new(context, &self.plan, radix, block, Some(&self.form), &mut Random::new(seed))?;
                    Ok(Lift { newton, count: block.count(), is_rational: false })
                })
            },
            || {
                self.drawn.rational.chunks(LANES).par_attempt(|points| -> Attempt<Lift> {
                    let newton = Newton::rational(context, &self.plan, radix, points, &mut Random::new(seed))?;
                    Ok(Lift { newton, count: points.len(), is_rational: true })
                })
            },
        );
        let mut lifts = blocks?;
        lifts.extend(rational?);
        lifts.order_by_key(|lift| std::cmp::Reverse(lift.count));
        Ok(lifts)
    }

    /// Lifts on to `precision`, and returns all the paths in Kronecker form.
    pub fn branches(&self, context: &Context, lifts: &mut [Lift], precision: usize) -> Result<Branches> {
        let paths = lifts.iter().map(|lift| lift.count).sum::<usize>() as f64;
        let bytes = Shape::of(&self.plan).homotopy_bytes(
            Arithmetic::of_field(self.field),
            self.form.len(),
            paths,
            lifts[0].count as f64,
            precision as f64,
        );
        context.require_memory(bytes, "following the paths symbolically")?;
        context.begin("following the paths");
        let advance = |lift: &mut Lift| {
            lift.newton.lift(context, precision, lift.count as f64 / paths)?;
            if lift.is_rational {
                return Branches::union(
                    context,
                    self.field,
                    (0..lift.count).map(|lane| self.single(&lift.newton, lane)).collect(),
                );
            }
            Ok(Branches {
                eliminant: lift.newton.modulus().clone(),
                numerators: lift.newton.numerators(context, self.form.len())?,
            })
        };
        let blocks = lifts.iter_mut().try_par_map(advance)?;
        context.begin("taking the limits");
        Branches::union(context, self.field, blocks)
    }

    /// Y - L(x) and x, for the path in one lane.
    fn single(&self, newton: &Newton, lane: usize) -> Branches {
        let (radix, precision) = (Radix::series(self.field), newton.precision());
        let numerators: Vec<SeriesPoly> =
            newton.point()[..self.form.len()].iter().map(|x| x.part(lane..lane + 1, 0..precision)).collect();
        let mut eliminant = SeriesPoly::zero(2, precision);
        eliminant.row_mut(1)[0] = 1;
        radix.sub(
            &mut eliminant,
            0,
            &radix.combine(&self.form.iter().zip(&numerators).collect::<Vec<_>>(), 1, precision),
        );
        Branches { eliminant, numerators }
    }
}
