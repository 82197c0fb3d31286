//! The isolated orbits of each type, and the types that have infinitely many.
//!
//! Each type's problem is solved, and then loses its points with coinciding values. A point that is isolated there may
//! still be the limit of orbits of a finer type. Then a solution of that type's problem lies over it, and is not
//! isolated.
//!
//! If the problem has a depth d below n, the types with d parts or more need no solving. Their families vanish or drop
//! rank for all T at once, which is a condition on E_1, ..., E_d alone: the flat locus. A type with l parts has a fiber
//! of dimension l - d over each point of that, so no point over it is isolated.
//!
//! Cost: one solve for each partition of n with fewer than d parts, or for all of them if d >= n.

use super::partition::Partition;
use super::stratum::Stratum;
use super::symmetric::Symmetric;
use crate::problem::algebra::Poly;
use crate::problem::sparse::weighted_degree;
use crate::solver::{Curves, Selection};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::Options;
use crate::support::parallel::Parallel;

/// Types are solved side by side while the degree to the power of their parts is at most this.
const SMALL: f64 = 4096.0;

pub struct Surveyed {
    pub stratum: Stratum,
    /// The isolated orbits, if there are any.
    pub orbits: Option<Selection>,
    /// Whether the type has finitely many orbits, if that is known.
    pub finite: Option<bool>,
}

struct Survey<'a> {
    symmetric: &'a Symmetric,
    options: &'a Options,
    wants_boxes: bool,
}

/// The types that have or may have orbits, in the order of [`Partition::all`].
pub fn survey(context: &Context, symmetric: &Symmetric, options: &Options, wants_boxes: bool) -> Result<Vec<Surveyed>> {
    let (n, depth, survey) = (symmetric.variables, symmetric.depth(), Survey { symmetric, options, wants_boxes });
    let (mut solved, mut listed) = (n, n);
    if let Some((_, flat)) = flat_locus(context, symmetric, options)? {
        solved = if flat.is_finite() { depth - 1 } else { depth };
        listed = if flat.is_finite() && flat.count() == 0 { solved } else { n };
    }
    let (few, many): (Vec<_>, _) = Partition::all(n, listed)?.into_iter().partition(|own| own.parts() <= solved);
    let mut types = survey.isolated(context, few.into_iter().map(Stratum::new).collect())?;
    let infinite = many.into_iter().filter(|partition| partition.parts() > depth);
    types.extend(infinite.map(|own| Surveyed { stratum: Stratum::new(own), orbits: None, finite: Some(false) }));
    types.retain(|own| own.orbits.is_some() || own.finite != Some(true));
    Ok(types)
}

/// The flat locus, if the depth d is below n. Its unknowns E_1, ..., E_d are those of d distinct values in d variables.
pub fn flat_locus(context: &Context, symmetric: &Symmetric, options: &Options) -> Result<Option<(Stratum, Selection)>> {
    if symmetric.depth() >= symmetric.variables {
        return Ok(None);
    }
    let stratum = Stratum::new(Partition(vec![1; symmetric.depth()]));
    let points = Selection::find(context, stratum.problem(context, symmetric)?, options, true)?;
    Ok(Some((stratum, points)))
}

/// All orbits with at most so many parts, isolated or not, for boxes. `None` if they are infinitely many.
pub fn finite_types(
    context: &Context,
    symmetric: &Symmetric,
    options: &Options,
    most_parts: usize,
) -> Result<Option<Vec<Surveyed>>> {
    let strata: Vec<_> = Partition::all(symmetric.variables, most_parts)?.into_iter().map(Stratum::new).collect();
    let solved = Survey { symmetric, options, wants_boxes: true }.solve_all(context, &strata)?;
    let finite = |(stratum, (orbits, curves)): (_, (Selection, Option<Curves>))| {
        curves.is_none().then(|| Surveyed {
            stratum,
            orbits: (orbits.count() > 0).then_some(orbits),
            finite: Some(true),
        })
    };
    Ok(strata.into_iter().zip(solved).map(finite).collect())
}

impl Survey<'_> {
    fn isolated(&self, context: &Context, strata: Vec<Stratum>) -> Result<Vec<Surveyed>> {
        let (selections, curves): (Vec<_>, Vec<_>) = self.solve_all(context, &strata)?.into_iter().unzip();
        context.begin("looking for orbits on curves");
        let silent = context.silent();
        let infinite: Vec<_> =
            strata.iter().zip(&curves).filter_map(|(own, curves)| Some((own, curves.as_ref()?))).collect();
        let mut finite = Vec::new();
        for (stratum, curves) in strata.iter().zip(&curves) {
            // Curves on which values coincide are those of a coarser type.
            let has_coarser = || infinite.iter().any(|(other, _)| stratum.partition.refines(&other.partition));
            finite.push(match curves {
                Some(curves) if has_coarser() => curves.leave(&silent, &stratum.coincidences())?.map(|leaves| !leaves),
                curves => Some(curves.is_none()),
            });
        }
        let mut kept = Vec::new();
        for (stratum, mut selection) in strata.iter().zip(selections) {
            self.remove_limits(&silent, stratum, &mut selection, &infinite)?;
            context.advance(1.0 / strata.len() as f64);
            kept.push((selection.count() > 0).then_some(selection));
        }
        let types = strata.into_iter().zip(kept).zip(finite);
        Ok(types.map(|((stratum, orbits), finite)| Surveyed { stratum, orbits, finite }).collect())
    }

    /// The small types run side by side, and each large one then has all threads and all memory.
    fn solve_all(&self, context: &Context, strata: &[Stratum]) -> Result<Vec<(Selection, Option<Curves>)>> {
        let conditions = &self.symmetric.conditions;
        let weights: Vec<u32> = (1..=self.symmetric.variables as u32).chain([1]).collect();
        let entries = conditions.equations.iter().chain(&conditions.matrix).flat_map(|column| &column.entries);
        let degree = entries.flat_map(Poly::exponents).map(|e| weighted_degree(&weights, e)).fold(1, u64::max) as f64;
        let (small, large) =
            strata.split_at(strata.partition_point(|own| degree.powi(own.partition.parts() as i32) <= SMALL));
        context.begin("solving each type of orbit");
        let silent = context.silent();
        let solve = |stratum| self.solve(&silent, stratum).inspect(|_| context.advance(1.0 / small.len() as f64));
        let mut solved = small.iter().rev().try_par_map(solve)?;
        solved.reverse();
        for stratum in large {
            solved.push(self.solve(context, stratum)?);
        }
        Ok(solved)
    }

    /// The type's isolated points with distinct values, and its problem's curves.
    fn solve(&self, context: &Context, stratum: &Stratum) -> Result<(Selection, Option<Curves>)> {
        let mut selection =
            Selection::find(context, stratum.problem(context, self.symmetric)?, self.options, self.wants_boxes)?;
        let curves = selection.curves(context)?;
        selection.remove(context, &stratum.coincidences())?;
        Ok((selection, curves))
    }

    /// Removes the points that lie on curves of finer types.
    fn remove_limits(
        &self,
        context: &Context,
        stratum: &Stratum,
        selection: &mut Selection,
        infinite: &[(&Stratum, &Curves)],
    ) -> Result<()> {
        let (n, conditions) = (self.symmetric.variables, &self.symmetric.conditions);
        let depth = conditions.depth();
        if selection.count() > 0 && depth < n {
            selection.remove(context, &stratum.locus(context, &conditions.flat())?)?;
        }
        let is_flat = |other: &Stratum| depth < n && other.partition.parts() >= depth;
        let finer: Vec<_> = infinite
            .iter()
            .filter(|(other, _)| !is_flat(other) && other.partition.refines(&stratum.partition))
            .collect();
        if selection.count() == 0 || finer.is_empty() {
            return Ok(());
        }
        let maps = finer.iter().map(|(other, _)| other.orbit_map(context)).collect::<Result<Vec<_>>>()?;
        let curves: Vec<_> = finer.iter().zip(&maps).map(|((_, curves), map)| (*curves, &map[..])).collect();
        selection.remove_from_curves(
            context,
            &stratum.splittings(context, conditions)?,
            &stratum.orbit_map(context)?,
            &curves,
        )
    }
}
