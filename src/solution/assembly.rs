//! Joins the sets of points of each multiplicity into one normalised result, in rational form.

use super::exact::{self, Exact, cancel, primitive_part};
use super::form_search::separating_form;
use super::modular::{Kronecker, Points, Sets, first_separating};
use super::{Coordinate, Multiplicity, Report, Solution, linear_form};
use crate::arith::modular::field::Field;
use crate::problem::Problem;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::Form;
use crate::support::parallel::Parallel;
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

/// Non-empty sets of points with one linear form, each with its multiplicity, by increasing multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups<T> {
    pub linear_form: Vec<i64>,
    pub sets: Vec<(u64, T)>,
}

wire!(Groups<T> { linear_form, sets });

impl Groups<Kronecker> {
    /// The sets in the first of the forms that separates their points, if one does.
    pub fn separate(context: &Context, field: &Field, sets: &Sets, forms: &[Vec<i64>]) -> Result<Option<Self>> {
        let form = first_separating(context, field, &smallest_first(sets), forms)?;
        form.map(|form| Self::in_form(context, field, sets, form)).transpose()
    }

    /// The sets over the problem's own prime field, in the requested form or else in any that separates their points.
    ///
    /// # Errors
    /// `NotSeparating` or `FieldTooSmall` if there is none.
    pub fn in_any_form(
        context: &Context,
        field: &Field,
        sets: &Sets,
        variables: usize,
        requested: Option<&[i64]>,
    ) -> Result<Self> {
        if let Some(groups) = Self::separate(context, field, sets, &linear_form::candidates(variables, requested))? {
            return Ok(groups);
        }
        match requested {
            Some(form) => Err(linear_form::not_separating(form)),
            None => Self::in_form(context, field, sets, &separating_form(context, field, &smallest_first(sets))?),
        }
    }

    /// The sets in a given form, joined by multiplicity.
    pub fn in_form(context: &Context, field: &Field, sets: &Sets, form: &[i64]) -> Result<Self> {
        let mut joined: Vec<(u64, Kronecker)> = Vec::new();
        for (multiplicity, points) in sets {
            let set = points.with_form(context, field, &field.reduce_all(form))?;
            match joined.last_mut().filter(|(last, _)| *last == *multiplicity as u64) {
                Some((_, earlier)) => *earlier = earlier.union(field, &set),
                None => joined.push((*multiplicity as u64, set)),
            }
        }
        Ok(Self { linear_form: form.to_vec(), sets: joined })
    }

    /// Each multiplicity, with its number of points.
    pub fn shape(&self) -> Vec<(u64, usize)> {
        self.sets.iter().map(|(multiplicity, set)| (*multiplicity, set.count())).collect()
    }
}

fn smallest_first(sets: &Sets) -> Vec<&Points> {
    let mut sets: Vec<_> = sets.iter().map(|(_, set)| set).collect();
    sets.order_by_key(|set| set.count());
    sets
}

/// Requires monic eliminants.
pub fn over_prime_field(problem: &Problem, field: &Field, groups: &Groups<Kronecker>, report: Report) -> Solution {
    let empty = Kronecker::empty(problem.variables().len());
    let all = groups.sets.iter().fold(empty, |all, (_, set)| all.union(field, set));
    let part = |(multiplicity, set): &(u64, Kronecker)| Multiplicity {
        multiplicity: *multiplicity,
        factor: exact::from_residues(&set.eliminant),
    };
    Solution {
        variables: problem.variables().to_vec(),
        characteristic: field.prime(),
        form: Form::Rational,
        linear_form: groups.linear_form.iter().map(|&c| field.reduce_signed(c) as i64).collect(),
        eliminant: exact::from_residues(&all.eliminant),
        coordinates: all.numerators.iter().map(|numerator| Coordinate::of_residues(numerator)).collect(),
        multiplicities: groups.sets.iter().map(part).collect(),
        report,
    }
}

pub fn over_q(context: &Context, problem: &Problem, groups: Groups<Exact>, report: Report) -> Result<Solution> {
    let (mut all, mut multiplicities) = (Exact::empty(problem.variables().len()), Vec::new());
    for (multiplicity, set) in groups.sets {
        multiplicities.push(Multiplicity { multiplicity, factor: primitive_part(context, &set.eliminant)? });
        all = all.union(context, set)?;
    }
    let eliminant = match &multiplicities[..] {
        [only] => only.factor.clone(),
        _ => primitive_part(context, &all.eliminant)?,
    };
    let content = all.eliminant[all.count()].unsigned_abs_ref() / eliminant[all.count()].unsigned_abs_ref();
    let coordinate = |numerator: Vec<_>| {
        cancel(context, numerator, &content).map(|(numerator, scale)| Coordinate { numerator, scale: scale.into() })
    };
    Ok(Solution {
        variables: problem.variables().to_vec(),
        characteristic: 0,
        form: Form::Rational,
        linear_form: groups.linear_form,
        eliminant,
        coordinates: all.numerators.into_iter().try_par_map(coordinate)?,
        multiplicities,
        report,
    })
}
