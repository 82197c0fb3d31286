//! Certified points that a sweep has carried to a problem, and that are known to be all its isolated points.

use super::Isolated;
use crate::numeric::Found;
use crate::numeric::Heights;
use crate::plan::cost;
use crate::problem::Problem;
use crate::solution::assembly::Groups;
use crate::solution::exact::Exact;
use crate::solution::significance::Square;
use crate::solution::{Report, linear_form};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::Options;

impl Isolated {
    pub(in crate::solver) fn carried(
        problem: &Problem,
        options: &Options,
        (found, square): (Found, Square),
        report: Report,
    ) -> Self {
        Self {
            options: Options { linear_form: None, ..options.clone() },
            square: Some(square),
            certified: Some(found),
            ..Self::of_sets(problem.clone(), Vec::new(), report)
        }
    }

    /// Such points as a set over Q. `None` if there are none at hand, or they cannot be refined.
    pub fn parametrized(
        context: &Context,
        carried: Option<Self>,
        options: &Options,
    ) -> Result<Option<(Groups<Exact>, Report)>> {
        let Some(Self { certified: Some(found), square: Some(Square { system, .. }), problem, report, .. }) = carried
        else {
            return Ok(None);
        };
        let (n, count, requested) = (system.variables(), found.count() as f64, options.linear_form.as_deref());
        linear_form::check(n, requested)?;
        let likely = cost::ample_height(&problem.system, count, None);
        let most = cost::height_bound(&system, cost::degree_bound(&system), count);
        let (forms, mut random) = (linear_form::candidates(n, requested), context.random(problem.fingerprint()));
        let exact = found.exact(context, &forms, &mut |_| Ok(Heights { expected: Some(likely), most }), &mut random)?;
        Ok(exact.map(|(linear_form, set)| (Groups { linear_form, sets: vec![(1, set)] }, report)))
    }
}
