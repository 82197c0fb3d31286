//! The real, complex and rational points of a parametrization that is at hand. Nothing is solved again.
//!
//! Cost: that of isolating the eliminant's roots, or of finding its rational ones.

use crate::arith::modular::field::Field;
use crate::problem::Problem;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::points::RealPoints;
use crate::solution::rational_points::RationalPoints;
use crate::solution::{Multiplicity, Solution, verify};
use crate::solve::{complex_points_in, real_points_in};
use crate::solver::Isolated;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Options;

impl Solution {
    /// [`real_points`](crate::real_points) without solving again. The result keeps this one's report.
    ///
    /// A solution does not hold its problem. Give that to get its objective's values, its inequalities and
    /// [kernels](Options::kernel). The points are then [verified](crate::verify) first, but not that they are all of it.
    ///
    /// # Errors
    /// A limit, a cancellation, a prime field, a result from a damaged file, or one that does not solve the problem.
    pub fn real_points(&self, problem: Option<&Problem>, options: &Options) -> Result<RealPoints> {
        Context::run(options, |context| self.real_points_in(context, problem, options))
    }

    pub(super) fn real_points_in(
        &self,
        context: &Context,
        problem: Option<&Problem>,
        options: &Options,
    ) -> Result<RealPoints> {
        let problem = self.checked(context, problem, options)?;
        real_points_in(context, &problem, &options.clone().partial(false), Some(self.isolated(context, &problem)?))
    }

    /// The same for [`complex_points`](crate::complex_points).
    ///
    /// # Errors
    /// Those of [`real_points`](Self::real_points), or an inequality other than `!=`.
    pub fn complex_points(&self, problem: Option<&Problem>, options: &Options) -> Result<ComplexPoints> {
        Context::run(options, |context| {
            let problem = self.checked(context, problem, options)?;
            complex_points_in(
                context,
                &problem,
                &options.clone().partial(false),
                Some(self.isolated(context, &problem)?),
            )
        })
    }

    /// The same for [`rational_points`](crate::rational_points).
    ///
    /// # Errors
    /// Those of [`real_points`](Self::real_points), except that any field will do.
    pub fn rational_points(&self, problem: Option<&Problem>, options: &Options) -> Result<RationalPoints> {
        Context::run(options, |context| {
            let problem = self.checked(context, problem, options)?;
            let conditions = options.kernel.then(|| problem.kernel_conditions()).transpose()?;
            if self.characteristic == 0 {
                return RationalPoints::over_q(
                    context,
                    &problem,
                    self.sets(context)?,
                    conditions.as_ref(),
                    self.report,
                );
            }
            let field = Field::new(self.characteristic);
            let set = |part: &Multiplicity| {
                (part.multiplicity as usize, self.part_modulo(&field, part).expect("the result has been checked"))
            };
            let sets = self.multiplicities.iter().map(set).collect();
            RationalPoints::over_prime_field(context, &problem, (&field, sets), conditions.as_ref(), self.report)
        })
    }

    /// The problem, or one that asks nothing.
    fn checked(&self, context: &Context, problem: Option<&Problem>, options: &Options) -> Result<Problem> {
        context.begin("checking the result");
        self.check_consistency(context)?;
        match problem {
            Some(problem) => verify::verify(context, problem, self).map(|()| problem.clone()),
            None if options.kernel => {
                let cause = "a saved result does not hold its matrix; give its problem too";
                Err(Error::new(ErrorKind::InvalidOption, cause).at("kernel"))
            }
            None => self.empty_problem(),
        }
    }

    /// Over a prime field it has no points, and its users refuse the problem.
    fn isolated(&self, context: &Context, problem: &Problem) -> Result<Isolated> {
        let sets = if self.characteristic == 0 { self.sets(context)? } else { Vec::new() };
        Ok(Isolated::of_sets(problem.clone(), sets, self.report))
    }
}
