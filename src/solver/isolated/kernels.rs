//! The kernel of the matrix at each isolated point, in discs.
//!
//! Elimination in discs proves that a rank is at least so much. That settles it where it reaches the most that the problem
//! allows, as it nearly always does. Otherwise the ranks at all complex points are added up modulo a random prime, and the
//! discs shrink until the proved ranks have that sum. Zeros are counted in the same way: entry j of every kernel vector is
//! zero exactly where leaving out column j lowers the rank.
//!
//! Cost: one elimination for each point. A count needs the parametrization, and an elimination in its algebra.

use malachite_nz::integer::Integer;

use super::{Isolated, modulo_a_prime};
use crate::arith::modular::poly;
use crate::problem::algebra::Poly;
use crate::problem::sparse::{Sparse, common_denominator};
use crate::problem::stated::{Conditions, Kind};
use crate::problem::system::System;
use crate::solution::enclosure::{Disc, Enclosure, is_undecided, may_be_zero};
use crate::solution::kernel::Kernel;
use crate::solution::kernel::elimination::{self, Discs, Numbers};
use crate::solution::precision::{first_accuracy, is_sharp_or_small};
use crate::solution::substitution::factor_above_rank;
use crate::solution::values::{Evaluator, working_bits};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;

/// Where points may be missing nothing can be counted, and a doubt is given up after so many further bits.
const PATIENCE_BITS: i64 = 512;

/// An entry is known to so many more bits, since its grid is finer by those.
const GRID_BITS: u32 = 2;
/// Zeros that decide nothing else are counted among at most so many points, and for at most so many products in all.
const FEW_POINTS: u64 = 100;
const FEW_PRODUCTS: f64 = 3e7;

type Basis = Vec<Vec<Disc>>;

/// What is asked at each accuracy, and the counts that earlier ones have made.
pub struct Kernels<'a> {
    conditions: &'a Conditions,
    precision: u32,
    real_only: bool,
    /// The sum of the ranks without each column, and last with all.
    sums: Vec<Option<usize>>,
    primes: u64,
}

impl<'a> Kernels<'a> {
    pub fn new(conditions: &'a Conditions, precision: u32, real_only: bool) -> Self {
        Self { sums: vec![None; conditions.divisors.len() + 1], conditions, precision, real_only, primes: 0 }
    }

    /// For each point of [`Isolated::enclose`]. `None` if this accuracy is too coarse.
    pub fn at(
        &mut self,
        context: &Context,
        isolated: &mut Isolated,
        accuracy: i64,
    ) -> Result<Option<Vec<Kernel<Disc>>>> {
        let (columns, report) = (self.conditions.divisors.len(), isolated.report);
        let most_rank = isolated.problem.rank.min(columns).min(self.conditions.rows.len());
        let mut points = isolated.enclose(context, accuracy, self.real_only)?;
        let Some(mut bases) = self.bases(context, &points, accuracy, most_rank)? else { return Ok(None) };
        let is_settled = |basis: &Basis| basis.len() + most_rank == columns;
        let open =
            |bases: &[Basis], j: usize| bases.iter().any(|basis| matches!(&basis[..], [v] if is_undecided(&v[j])));
        let is_cheap =
            report.certified <= FEW_POINTS && report.certified as f64 * (columns as f64).powi(4) <= FEW_PRODUCTS;
        let is_needed = |j: usize| self.conditions.kind == Kind::Multipliers && j + 1 == columns;
        let doubtful: Vec<usize> = (0..columns).filter(|&j| (is_cheap || is_needed(j)) && open(&bases, j)).collect();

        if !report.is_complete() {
            let is_in_doubt = !bases.iter().all(is_settled) || doubtful.iter().any(|&j| is_needed(j));
            if is_in_doubt && accuracy < first_accuracy(self.precision) + PATIENCE_BITS {
                return Ok(None);
            }
        } else if !bases.iter().all(is_settled) || !doubtful.is_empty() {
            points = isolated.enclose(context, accuracy, false)?;
            let Some(all) = self.bases(context, &points, accuracy, most_rank)? else { return Ok(None) };
            bases = all;
            let ranks: Vec<usize> = bases.iter().map(|basis| columns - basis.len()).collect();
            if !bases.iter().all(is_settled) && !self.are_exact(context, isolated, columns, &ranks, most_rank)? {
                return Ok(None);
            }
            for j in doubtful {
                let may_vanish = |basis: &Basis| basis.iter().all(|vector| may_be_zero(&vector[j]));
                let lower: Vec<usize> =
                    bases.iter().zip(&ranks).map(|(basis, rank)| rank - usize::from(may_vanish(basis))).collect();
                if !self.are_exact(context, isolated, j, &lower, most_rank)? {
                    return Ok(None);
                }
                bases.iter_mut().filter(|basis| may_vanish(basis)).flatten().for_each(|v| v[j] = Disc::default());
            }
        }

        let mut kernels = Vec::new();
        for (point, mut basis) in points.iter().zip(bases).filter(|(point, _)| point.is_real || !self.real_only) {
            let (numbers, kind) = (Discs(working_bits(&point.discs, accuracy)), self.conditions.kind);
            elimination::normalize(&numbers, &mut basis);
            let is_undetermined = kind == Kind::Multipliers && open(std::slice::from_ref(&basis), columns - 1);
            let basis = (report.is_complete() || (is_settled(&basis) && !is_undetermined)).then_some(basis);
            let multipliers = basis.as_ref().filter(|_| kind == Kind::Multipliers);
            let multipliers = multipliers.and_then(|basis| elimination::multipliers(&numbers, basis));
            let mut entries = basis.iter().flatten().chain(&multipliers).flatten();
            if !entries.all(|x| is_sharp_or_small(x, self.precision + GRID_BITS)) {
                return Ok(None);
            }
            kernels.push(Kernel { kind, basis, multipliers });
        }
        Ok(Some(kernels))
    }

    /// What the pivots at each point leave. `None` if a divisor is not seen to miss zero.
    fn bases(
        &self,
        context: &Context,
        points: &[Enclosure],
        accuracy: i64,
        most_rank: usize,
    ) -> Result<Option<Vec<Basis>>> {
        let Conditions { rows, divisors, .. } = &self.conditions;
        let n = points.first().map_or(0, |point| point.discs.len());
        if points.is_empty() {
            return Ok(Some(Vec::new()));
        }
        // The bases, their intervals and their text.
        context.require_memory(3.0 * (points.len() * divisors.len()) as f64 * accuracy as f64, "the kernel vectors")?;
        let evaluators: Vec<_> = divisors.iter().chain(rows.iter().flatten()).map(|f| Evaluator::new(n, f)).collect();
        let basis = |Enclosure { discs, .. }: &Enclosure| {
            let numbers = Discs(working_bits(discs, accuracy));
            let values = evaluators.iter().map(|f| f.on(context, discs, numbers.0)).collect::<Result<Vec<_>>>()?;
            let (divisors, entries) = values.split_at(divisors.len());
            let Some(scales) = divisors.iter().map(|x| x.reciprocal(numbers.0)).collect::<Option<Vec<_>>>() else {
                return Ok(None);
            };
            let row = |row: &[Disc]| row.iter().zip(&scales).map(|(x, scale)| numbers.times(x, scale)).collect();
            elimination::basis(context, &numbers, entries.chunks(scales.len()).map(row).collect(), most_rank).map(Some)
        };
        Ok(points.iter().try_par_map(basis)?.into_iter().collect())
    }

    /// Whether lower bounds on the ranks at all points are those ranks, for the matrix without a column if there is such.
    fn are_exact(
        &mut self,
        context: &Context,
        isolated: &mut Isolated,
        without: usize,
        ranks: &[usize],
        most_rank: usize,
    ) -> Result<bool> {
        let (proved, least) = (ranks.iter().sum(), ranks.iter().copied().min().unwrap_or(0));
        // A prime can only lower a rank, so a sum that is too small shows a bad one.
        while self.sums[without].is_none_or(|sum| sum < proved) {
            let system = self.transposed(isolated.problem.variables().len(), without);
            let mut random = context.random(isolated.problem.fingerprint()).stream(self.primes);
            let mut sum = least * ranks.len();
            for (_, set) in isolated.exact(context)? {
                let (points, field) = modulo_a_prime(&set, &mut random);
                let system = system.reduce(&field);
                for rank in least..most_rank.min(system.rows()) {
                    sum += poly::degree(&factor_above_rank(context, &field, &system, rank, &points)?);
                }
            }
            (self.sums[without], self.primes) = (Some(sum), self.primes + 1);
        }
        Ok(self.sums[without] == Some(proved))
    }

    /// With a row for each column but one, scaled to integers.
    fn transposed(&self, variables: usize, without: usize) -> System<Integer> {
        let Conditions { rows, divisors, .. } = &self.conditions;
        let row = |j: usize| {
            let all: Poly = rows.iter().flat_map(|row| row[j].terms.iter().cloned()).collect();
            let scale = common_denominator(&all).1.into();
            rows.iter().map(|row| common_denominator(&row[j].scaled(&scale)).0).collect::<Vec<Sparse<_>>>()
        };
        System::new(variables, Vec::new(), (0..divisors.len()).filter(|&j| j != without).map(row).collect())
    }
}
