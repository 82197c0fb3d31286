//! A closed condition on points, decided modulo a prime or refuted on discs.
//!
//! Cost: one elimination in the points' algebra, or one on discs for each point.

use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::problem::algebra::Poly;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::enclosure::{Disc, Enclosure, may_be_zero};
use crate::solution::modular::Points;
use crate::solution::precision::FIRST_ACCURACY;
use crate::solution::rank::evident_rank;
use crate::solution::substitution::{common_zeros, evaluate, factor_above_rank};
use crate::solution::values::{Evaluator, working_bits};
use crate::solver::Isolated;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky};
use crate::support::parallel::Parallel;

/// The accuracies at which discs are tried.
const ACCURACIES: [i64; 2] = [FIRST_ACCURACY, 256];

/// Where the equations vanish and the matrix, which may be empty, has at most this rank.
pub struct Locus {
    pub equations: Vec<Poly>,
    pub matrix: Vec<Vec<Poly>>,
    pub rank: usize,
}

/// The polynomials modulo the prime.
pub fn reduced(field: &Field, polynomials: &[Poly]) -> Attempt<Vec<Sparse<u64>>> {
    let term = |(exponents, c): &(Vec<u32>, _)| Some((exponents.clone(), residue_of_fraction(field, c)?));
    let all: Option<_> =
        polynomials.iter().map(|f| f.terms.iter().map(term).collect::<Option<Sparse<u64>>>()).collect();
    Ok(all.ok_or(Unlucky::Prime)?)
}

impl Locus {
    /// The monic factor of the eliminant whose points are on it.
    pub(super) fn factor(&self, context: &Context, field: &Field, points: &Points) -> Attempt<poly::Poly> {
        let values = evaluate(context, field, reduced(field, &self.equations)?.iter(), points)?;
        let factor = common_zeros(field, points, values);
        if factor.len() == 1 || self.matrix.first().is_none_or(Vec::is_empty) {
            return Ok(factor);
        }
        let matrix = self.matrix.iter().map(|row| reduced(field, row)).collect::<Attempt<_>>()?;
        let system = System::new(points.coordinates.len(), Vec::new(), matrix);
        let above = factor_above_rank(context, field, &system, self.rank, &points.restrict(field, &factor))?;
        Ok(poly::div_rem(field, &factor, &above).0)
    }

    /// Whether discs show that none of the points is on it.
    pub(super) fn is_evidently_missed(&self, context: &Context, points: &mut Isolated) -> Result<bool> {
        let n = points.problem().variables().len();
        let lines = [&self.equations].into_iter().chain(&self.matrix);
        let evaluators: Vec<Vec<_>> = lines.map(|line| line.iter().map(|f| Evaluator::new(n, f)).collect()).collect();
        for accuracy in ACCURACIES {
            let is_off = |Enclosure { discs, .. }| {
                let bits = working_bits(&discs, accuracy);
                let values = |line: &Vec<Evaluator>| line.iter().map(|f| f.on(context, &discs, bits)).collect();
                let mut rows = evaluators.iter().map(values).collect::<Result<Vec<Vec<Disc>>>>()?;
                Ok(!rows.remove(0).iter().all(may_be_zero) || evident_rank(rows, bits) > self.rank)
            };
            let all = points.enclose(context, accuracy, false)?.into_iter().try_par_map(is_off)?;
            if !all.contains(&false) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
