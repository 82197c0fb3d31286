//! Points that are known exactly, for the same questions as those that the solver finds.

use malachite_nz::integer::Integer;

use super::Isolated;
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::statement::Statement;
use crate::solution::Report;
use crate::solution::exact::{Exact, IntegerPoly, trimmed};
use crate::solution::roots::Roots;
use crate::solver::ledger::Ledger;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::Options;

impl Isolated {
    /// Some solutions of the problem, which then count as all. They need not be isolated.
    pub(in crate::solver) fn of_set(context: &Context, problem: Problem, set: Exact) -> Self {
        let mut ledger = Ledger::new(set.count() as u64);
        ledger.certified = set.count();
        ledger.close();
        Self::of_sets(
            problem,
            (set.count() > 0).then_some((1, set)).into_iter().collect(),
            ledger.report(context.seed()),
        )
    }

    /// Sets with their multiplicities, none of them empty.
    pub fn of_sets(problem: Problem, sets: Vec<(u64, Exact)>, report: Report) -> Self {
        Self {
            problem,
            options: Options::new(),
            report,
            square: None,
            certified: None,
            lifted: sets.into_iter().map(|(multiplicity, set)| Roots::new(set, multiplicity)).collect(),
            spare: None,
            exact: None,
            feasible: None,
            latest: None,
        }
    }

    /// The roots of a square-free polynomial w. The variable itself has the numerator T w' - d w.
    pub fn roots_of(context: &Context, w: &IntegerPoly) -> Result<Self> {
        let degree = w.len() as i64 - 1;
        let numerator = trimmed(w.iter().zip(0..).map(|(c, k)| c * Integer::from(k - degree)).collect());
        let equation = Poly::sum_of(w.iter().zip(0..).map(|(c, k)| (vec![k], c.into())));
        let problem = Problem::derived(Statement { variables: 1, equations: vec![equation], ..Statement::default() })?;
        Ok(Self::of_set(context, problem, Exact { eliminant: w.clone(), numerators: vec![numerator] }))
    }

    pub(in crate::solver) fn problem(&self) -> &Problem {
        &self.problem
    }
}
