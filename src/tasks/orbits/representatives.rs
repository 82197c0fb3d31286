//! The real orbits of one type that satisfy the inequalities, each by its sorted point in discs of any size.
//!
//! Real unknowns are not enough: each block's polynomial must have real roots. Those are distinct, so small enough
//! discs tell. Zeros are decided in the unknowns, where the solver has exact signs. Real numbers are all positive, or
//! all at least zero, just if their elementary symmetric functions are. That decides the images of an inequality where
//! discs do not.
//!
//! Cost: for each real solution, the roots of polynomials whose degrees add up to the number of parts.

use std::cmp::Ordering;

use malachite_q::Rational;

use super::rewriting::{invariant, product};
use super::stratum::Stratum;
use super::survey::Surveyed;
use super::symmetric::Symmetric;
use crate::problem::algebra::Poly;
use crate::problem::statement::{Quotient, Relation};
use crate::solution::enclosure::{Disc, holding, interval, is_undecided};
use crate::solution::precision::FIRST_ACCURACY;
use crate::solution::values::{Evaluator, sign, working_bits};
use crate::solver::{DiscRoots, Isolated, disc_roots};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::sorting::Sorting;

pub struct Representatives {
    pub stratum: Stratum,
    pub solutions: Isolated,
    /// In the unknowns.
    pub objective: Option<Quotient>,
    pub orbits: Vec<Orbit>,
    /// Values that every orbit has besides its own, with how often each occurs.
    added: Vec<(Rational, usize)>,
}

pub struct Orbit {
    /// Among the real solutions.
    pub position: usize,
    /// An unknown that is proved to be zero, if a value is.
    zero: Option<usize>,
    has_zero_objective: bool,
    /// The distinct values in increasing order, with how often each occurs.
    pub values: Vec<(Disc, usize)>,
    pub objective: Option<Disc>,
}

/// Those of each type that has orbits. Requires a problem over Q.
pub fn representatives(context: &Context, symmetric: &Symmetric, types: Vec<Surveyed>) -> Result<Vec<Representatives>> {
    let with_orbits = types.into_iter().filter_map(|own| Some((own.stratum, own.orbits?)));
    with_orbits
        .map(|(stratum, orbits)| Representatives::new(context, symmetric, stratum, orbits.into_isolated(context)?))
        .collect()
}

impl Representatives {
    /// Requires solutions with distinct values.
    fn new(context: &Context, symmetric: &Symmetric, stratum: Stratum, mut solutions: Isolated) -> Result<Self> {
        let orbit =
            |position| Orbit { position, zero: None, has_zero_objective: false, values: Vec::new(), objective: None };
        let orbits = (0..solutions.enclose(context, FIRST_ACCURACY, true)?.len()).map(orbit).collect();
        let mut found = Self { stratum, solutions, objective: None, orbits, added: Vec::new() };
        let accuracy = found.refine(context, FIRST_ACCURACY)?;
        found.find_zero_values(context, accuracy)?;
        found.keep_feasible(context, symmetric, accuracy)?;
        if let Some(Quotient { numerator, denominator }) =
            symmetric.objective.as_ref().filter(|_| !found.orbits.is_empty())
        {
            let mut both = found.in_unknowns(context, symmetric, [numerator, denominator])?;
            let (denominator, numerator) = (both.remove(1), both.remove(0));
            found.objective = Some(Quotient { numerator: numerator.clone(), denominator });
            found.refine(context, accuracy)?;
            if found.orbits.iter().filter_map(|orbit| orbit.objective.as_ref()).any(is_undecided) {
                let signs = found.solutions.signs(context, &numerator)?;
                found.orbits.iter_mut().for_each(|orbit| orbit.has_zero_objective = signs[orbit.position].is_eq());
            }
        }
        Ok(found)
    }

    /// Encloses the values from unknowns that are known to 2^-`accuracy` at least, and drops the orbits that are not
    /// real. Returns the accuracy that this took.
    pub fn refine(&mut self, context: &Context, mut accuracy: i64) -> Result<i64> {
        let (l, objective) = (self.stratum.partition.parts(), self.objective.as_ref());
        let evaluators = objective.map(|f| [&f.numerator, &f.denominator].map(|f| Evaluator::new(l, f)));
        while !self.orbits.is_empty() {
            context.require_memory((self.orbits.len() * (l + 1)) as f64 * accuracy as f64, "the boxes")?;
            let real = self.solutions.enclose(context, accuracy, true)?;
            let refine = |orbit: &mut Orbit| {
                let mut unknowns = real[orbit.position].discs.clone();
                orbit.zero.iter().for_each(|&zero| unknowns[zero] = Disc::default());
                orbit.values =
                    self.added.iter().map(|(value, count)| (holding(value, accuracy as u64), *count)).collect();
                let is_real = orbit.enclose_values(context, &self.stratum, &unknowns, accuracy)?;
                let Some([numerator, denominator]) = &evaluators else { return Ok(is_real) };
                let bits = working_bits(&unknowns, accuracy);
                let value =
                    if orbit.has_zero_objective { Disc::default() } else { numerator.on(context, &unknowns, bits)? };
                orbit.objective =
                    denominator.on(context, &unknowns, bits)?.reciprocal(bits).map(|x| value.times(&x, bits));
                Ok(is_real.filter(|_| orbit.objective.is_some()))
            };
            let verdicts = self.orbits.iter_mut().try_par_map(refine)?;
            let mut is_kept = verdicts.iter().map(|is_real| *is_real != Some(false));
            self.orbits.retain(|_| is_kept.next() == Some(true));
            if !verdicts.contains(&None) {
                break;
            }
            accuracy *= 2;
        }
        Ok(accuracy)
    }

    /// Makes the points longer. Requires values that no orbit has.
    pub fn add_values(&mut self, context: &Context, values: &[(Rational, usize)]) -> Result<()> {
        self.added = values.to_vec();
        self.refine(context, FIRST_ACCURACY).map(drop)
    }

    /// An upper bound on the least value of the objective.
    pub fn ceiling(&self) -> Option<Rational> {
        self.orbits.iter().filter_map(Orbit::value).map(|[_, high]| high).min()
    }

    /// Drops the orbits whose value is seen to be above the ceiling.
    pub fn keep_below(&mut self, ceiling: Option<&Rational>) {
        self.orbits.retain(|orbit| orbit.value().zip(ceiling).is_none_or(|([low, _], ceiling)| low <= *ceiling));
    }

    /// A value is zero just if the last unknown of its block is.
    fn find_zero_values(&mut self, context: &Context, accuracy: i64) -> Result<()> {
        let mut has_changed = false;
        for block in &self.stratum.blocks {
            let is_open = |(value, count): &(Disc, usize)| *count == block.multiplicity && is_undecided(value);
            if self.orbits.iter().any(|orbit| orbit.values.iter().any(is_open)) {
                let last = block.unknowns[block.unknowns.len() - 1];
                let signs = self.solutions.signs(context, &Poly::variable(self.stratum.partition.parts(), last))?;
                let zeros = self.orbits.iter_mut().filter(|orbit| signs[orbit.position].is_eq());
                zeros.for_each(|orbit| orbit.zero = Some(last));
                has_changed = true;
            }
        }
        if has_changed { self.refine(context, accuracy).map(drop) } else { Ok(()) }
    }

    fn keep_feasible(&mut self, context: &Context, symmetric: &Symmetric, accuracy: i64) -> Result<()> {
        // For each orbit, the inequalities that its discs leave open.
        let mut doubts = Vec::new();
        for (k, (images, relation)) in symmetric.signs.iter().enumerate() {
            let evaluators: Vec<_> = images.iter().map(|h| Evaluator::new(symmetric.variables, h)).collect();
            for orbit in std::mem::take(&mut self.orbits) {
                let x = orbit.coordinates();
                let value = |h: &Evaluator| h.on(context, &x, working_bits(&x, accuracy)).map(|value| sign(&value));
                let signs = evaluators.iter().map(value).collect::<Result<Vec<Option<Ordering>>>>()?;
                doubts.extend(signs.contains(&None).then_some((k, orbit.position)));
                self.orbits.extend(signs.iter().flatten().all(|&sign| relation.holds(sign)).then_some(orbit));
            }
        }
        for (k, (images, relation)) in symmetric.signs.iter().enumerate() {
            if self.orbits.iter().any(|orbit| doubts.contains(&(k, orbit.position))) {
                self.keep_exactly(context, symmetric, images, *relation)?;
            }
        }
        Ok(())
    }

    fn keep_exactly(
        &mut self,
        context: &Context,
        symmetric: &Symmetric,
        images: &[Poly],
        relation: Relation,
    ) -> Result<()> {
        let mut functions = vec![Poly::constant(symmetric.variables, 1)];
        for h in images {
            functions.push(Poly::default());
            for k in (1..functions.len()).rev() {
                functions[k] = functions[k].plus(&product(context, &functions[k - 1], h)?);
            }
        }
        for function in self.in_unknowns(context, symmetric, &functions[1..])? {
            let signs = self.solutions.signs(context, &function)?;
            self.orbits.retain(|orbit| relation.holds(signs[orbit.position]));
        }
        Ok(())
    }

    fn in_unknowns<'a>(
        &self,
        context: &Context,
        symmetric: &Symmetric,
        polynomials: impl IntoIterator<Item = &'a Poly>,
    ) -> Result<Vec<Poly>> {
        let rewritten = polynomials.into_iter().map(|f| invariant(context, symmetric.variables, f));
        self.stratum.invariants(context, &rewritten.collect::<Result<Vec<_>>>()?)
    }
}

impl Orbit {
    pub fn coordinates(&self) -> Vec<Disc> {
        self.values.iter().flat_map(|(value, count)| std::iter::repeat_n(value.clone(), *count)).collect()
    }

    fn value(&self) -> Option<[Rational; 2]> {
        self.objective.as_ref().map(|value| interval(value, FIRST_ACCURACY))
    }

    /// Adds the values. Returns whether they are real, if the discs tell.
    fn enclose_values(
        &mut self,
        context: &Context,
        stratum: &Stratum,
        unknowns: &[Disc],
        accuracy: i64,
    ) -> Result<Option<bool>> {
        for block in &stratum.blocks {
            let elementary: Vec<Disc> = block.unknowns.iter().map(|&j| unknowns[j].clone()).collect();
            match disc_roots(context, &elementary, accuracy)? {
                DiscRoots::Real(roots) => self.values.extend(roots.into_iter().map(|root| (root, block.multiplicity))),
                DiscRoots::NotAllReal => return Ok(Some(false)),
                DiscRoots::Unclear => return Ok(None),
            }
        }
        self.values.order_by_key(|(value, _)| value.center().re.to_rational());
        Ok(Some(true))
    }
}
