//! The basis as an engine in the race: on the whole problem, and on the problem split by a chart of the kernel.
//!
//! Where the rows of F but one are independent, the solutions are those of the square system g = l F = 0 with that
//! row's multiplier at 1. The other solutions form the locus where those rows are dependent: for critical points, the
//! singular locus. If that locus has no isolated point, the square system has all of them. It is often finite where the
//! problem is not, and presolve may remove most of its variables.
//!
//! Minors are expanded only for a lower rank, or where an overdetermined matrix turns out to lose two ranks at a point.

use super::census::Census;
use super::count::{Count, Verdict, refusal};
use crate::basis::Hints;
use crate::plan::column::ColumnFamily;
use crate::plan::graded::Grading;
use crate::plan::planner::within_limits;
use crate::problem::formulation::{Formulation, Kind, Posed};
use crate::problem::presolve::Reduced;
use crate::problem::sparse::Sparse;
use crate::solution::substitution::factor_above_rank;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::random::Random;

/// In counted seconds: the whole problem has this long for each multiplier before the chart is presolved, and this long
/// before the split is tried for no other reason.
const LOOK_AFTER: f64 = 0.004;
const TRY_AFTER: f64 = 0.5;
/// The likelier of the two gets so many times the work of the other.
const PREFERENCE: f64 = 4.0;

pub struct Basis<'a> {
    formulation: &'a Formulation<'a>,
    pub posed: &'a Posed,
    /// Whether the next step is to expand the minors.
    pub awaits_minors: bool,
    characteristic: u64,
    random: Random,
    whole: Option<Count>,
    split: Split,
    /// The row whose multiplier is 1 in the chart.
    row: usize,
    spent: [f64; 2],
    /// Whether the solutions are finitely many.
    pub finite: Option<bool>,
    /// Why the whole problem was given up.
    pub refusal: Option<Error>,
}

enum Split {
    Unseen,
    /// With the chart's system, which waits for the locus.
    Locus(Box<Count>, Reduced),
    Chart {
        count: Box<Count>,
        is_locus_empty: bool,
    },
    Useless,
}

impl<'a> Basis<'a> {
    pub fn new(formulation: &'a Formulation<'a>, mut random: Random) -> Self {
        let (posed, characteristic) = (&formulation.first, formulation.problem.characteristic());
        let (system, awaits_minors) = (&posed.reduced.system, formulation.kind == Kind::LowRank);
        // The gradient of a distance is likely to be the simplest row.
        let degree = |&i: &usize| system.matrix[i].iter().map(Sparse::degree).max();
        let row = formulation.problem.objective_row.or((0..system.rows()).min_by_key(degree)).unwrap_or(0);
        let whole =
            (!awaits_minors).then(|| Count::new(posed.reduced.clone(), order(posed), characteristic, random.fork()));
        let split = if system.rows() > 1 && !awaits_minors { Split::Unseen } else { Split::Useless };
        let (spent, finite, refusal) = ([0.0; 2], None, None);
        Self { formulation, posed, awaits_minors, characteristic, random, whole, split, row, spent, finite, refusal }
    }

    pub fn spent(&self) -> f64 {
        self.spent.iter().sum()
    }

    pub fn is_exhausted(&self) -> bool {
        self.whole.is_none() && !self.awaits_minors && matches!(self.split, Split::Useless)
    }

    /// Starts the whole problem again, if these weights are others.
    pub fn use_weights(&mut self, weights: Vec<u32>) {
        if self.finite.is_none() && self.whole.as_ref().is_some_and(|whole| whole.weights != weights) {
            self.whole = Some(Count::new(self.posed.reduced.clone(), weights, self.characteristic, self.random.fork()));
        }
    }

    /// Works for about so many counted seconds, until there is a verdict on the problem.
    pub fn advance(&mut self, context: &Context, seconds: f64, hints: Hints) -> Result<Option<Verdict>> {
        if std::mem::take(&mut self.awaits_minors) {
            self.take_minors(context)?;
        }
        context.begin("counting the points exactly");
        let has_waited = self.spent[0] >= LOOK_AFTER * (self.posed.reduced.system.rows() - 1) as f64;
        if matches!(self.split, Split::Unseen) && (has_waited || self.finite == Some(false) || self.whole.is_none()) {
            self.split = self.begin_split(context)?;
        }
        let is_split_due =
            self.split_share().is_some_and(|share| self.whole.is_none() || self.spent[1] < share * self.spent[0]);
        let outcome = match is_split_due {
            true => self.advance_split(context, seconds, hints),
            false => self.advance_whole(context, seconds, hints),
        };
        match outcome {
            Ok(Some(Verdict::GaveUp(obstacle))) => self.give_up(is_split_due, refusal(obstacle)),
            Ok(Some(Verdict::Census(census))) if !self.has_true_multiplicities(context, &census)? => {
                self.awaits_minors = true
            }
            Err(error) if error.kind() == ErrorKind::Limit => self.give_up(is_split_due, error),
            other => return other,
        }
        Ok(None)
    }

    fn take_minors(&mut self, context: &Context) -> Result<()> {
        (self.whole, self.split, self.refusal) = (None, Split::Useless, None);
        if let Some(posed) = within_limits(self.formulation.with_minors(context), &mut self.refusal)? {
            self.whole = Some(Count::new(posed.reduced.clone(), order(posed), self.characteristic, self.random.fork()));
            self.posed = posed;
        }
        Ok(())
    }

    /// The cokernel has the length of the minors' ideal if the system is square, or where it has one generator.
    fn has_true_multiplicities(&self, context: &Context, census: &Census) -> Result<bool> {
        let (system, (field, sets)) = (&census.source.reduced.system, &census.residues[0]);
        if self.formulation.kind == Kind::Square || system.rows() == 1 {
            return Ok(true);
        }
        for (_, points) in sets.iter().filter(|(multiplicity, _)| *multiplicity > 1) {
            if factor_above_rank(context, field, &system.reduce(field), system.rows() - 2, points)? != points.eliminant
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn give_up(&mut self, is_split: bool, reason: Error) {
        match is_split {
            true => self.split = Split::Useless,
            false => (self.whole, self.refusal) = (None, Some(reason)),
        }
    }

    /// The split's work over that of the whole problem.
    fn split_share(&self) -> Option<f64> {
        let chart = match &self.split {
            Split::Unseen | Split::Useless => return None,
            Split::Locus(_, chart) => chart.system.variables(),
            Split::Chart { is_locus_empty: false, .. } => return Some(PREFERENCE),
            Split::Chart { count, .. } => count.weights.len(),
        };
        let is_likelier = self.finite == Some(false) || chart < self.posed.reduced.system.variables();
        let is_worth_trying = self.whole.is_none() || self.spent[0] > TRY_AFTER && self.finite.is_none();
        Some(if is_likelier { PREFERENCE } else { 1.0 / PREFERENCE }).filter(|_| is_likelier || is_worth_trying)
    }

    fn begin_split(&mut self, context: &Context) -> Result<Split> {
        let chart = self.posed.reduced.chart(self.row).presolved(context, self.characteristic)?;
        let mut locus = self.posed.reduced.clone();
        locus.system.matrix.remove(self.row);
        let weights = vec![1; self.posed.reduced.system.variables()];
        Ok(Split::Locus(Box::new(Count::new(locus, weights, self.characteristic, self.random.fork())), chart))
    }

    fn advance_whole(&mut self, context: &Context, seconds: f64, hints: Hints) -> Result<Option<Verdict>> {
        let Some(whole) = &mut self.whole else { return Ok(None) };
        let before = whole.spent;
        let verdict = whole.advance(context, seconds, hints);
        self.spent[0] += whole.spent - before;
        self.finite = self.finite.or(whole.is_finite());
        verdict
    }

    fn advance_split(&mut self, context: &Context, seconds: f64, hints: Hints) -> Result<Option<Verdict>> {
        let (count, hints) = match &mut self.split {
            // A finite locus is of use only if it is empty.
            Split::Locus(count, _) => (count, Hints::NONE),
            Split::Chart { count, .. } => (count, hints),
            Split::Unseen | Split::Useless => return Ok(None),
        };
        let before = count.spent;
        let (verdict, is_finite) = (count.advance(context, seconds, hints), count.is_finite());
        self.spent[1] += count.spent - before;
        match (&self.split, verdict?) {
            (Split::Chart { is_locus_empty, .. }, verdict) => {
                self.finite = self.finite.or(is_finite.filter(|_| *is_locus_empty));
                return Ok(verdict);
            }
            (Split::Locus(_, chart), Some(Verdict::Census(census))) if census.count().distinct == 0 => {
                let weights = vec![1; chart.system.variables()];
                let count = Box::new(Count::new(chart.clone(), weights, self.characteristic, self.random.fork()));
                self.split = Split::Chart { count, is_locus_empty: is_finite == Some(true) };
            }
            (_, Some(_)) => self.split = Split::Useless,
            (_, None) => {}
        }
        // The locus is part of the solutions.
        self.finite = self.finite.or(is_finite.filter(|is_finite| !is_finite));
        Ok(None)
    }
}

/// The weights of the order: the problem's, if they lower the root bound.
fn order(posed: &Posed) -> Vec<u32> {
    let system = &posed.reduced.system;
    let lower_the_bound = |weights: &Vec<u32>| {
        let columns = ColumnFamily::unpruned(system);
        Grading::new(&columns, weights.clone()).approximate_c() < Grading::dense(&columns).approximate_c()
    };
    let weights = posed.weights.clone().filter(|weights| system.is_square() && lower_the_bound(weights));
    weights.unwrap_or(vec![1; system.variables()])
}
