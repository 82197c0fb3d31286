//! Looks through all linear forms over a small field for one that separates the points.
//!
//! Coefficients are chosen from the last to the first, up to a common factor. A choice is dropped once two points with
//! coordinates in F_P have the same value, and agree in all coordinates that are still to come. A coordinate that is an
//! affine function of later ones gets the coefficient 0. Other points are compared once a form is whole. Two that it confuses
//! are kept as linear conditions, which refute later forms quickly.
//!
//! Cost: exponential in the variables at worst, so the search has an allowance.

use std::collections::HashMap;

use super::modular::Points;
use crate::arith::modular::algebra::{self, Algebra};
use crate::arith::modular::factor::factors;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::span::Span;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// In counted seconds.
const ALLOWANCE: f64 = 10.0;
/// One rational point or one known difference, at one choice.
const STEP: f64 = 2e-8;

#[derive(PartialEq, Eq)]
enum Outcome {
    Found,
    /// The last level whose coefficient may be to blame.
    BackTo(usize),
}

struct Search<'a> {
    field: &'a Field,
    /// The other points, in sets of conjugates. The smallest come first.
    conjugates: Vec<Points>,
    /// Of pairs of those, coordinate by coordinate, at the last level where they differ. A form must vanish on none.
    differences: Vec<Vec<Vec<Poly>>>,
    rational: Vec<Vec<u64>>,
    /// The coordinates that matter, from the last. Each has the rational points in classes that agree on those after it.
    levels: Vec<(usize, Vec<Vec<usize>>)>,
    form: Vec<u64>,
}

/// Requires some points.
///
/// # Errors
/// `FieldTooSmall` if there is no such form, or none was found within the allowance.
pub fn separating_form(context: &Context, field: &Field, sets: &[&Points]) -> Result<Vec<i64>> {
    context.begin("looking for a linear form");
    let (p, count) = (field.prime(), sets.iter().map(|set| set.count()).sum::<usize>());
    let (mut closed, mut random) = (Vec::new(), Random::new(context.seed()));
    for set in sets {
        let factors = factors(context, field, &set.eliminant, &mut random)?;
        closed.extend(factors.iter().map(|(factor, _)| set.restrict(field, factor)));
    }
    closed.order_by_key(Points::count);
    let conjugates = closed.split_off(closed.partition_point(|set| set.count() == 1));
    let constants = |point: &Points| point.coordinates.iter().map(|x| x.first().copied().unwrap_or(0)).collect();
    let rational: Vec<Vec<u64>> = closed.iter().map(constants).collect();
    let free = free_coordinates(context, field, sets)?;
    let levels = (0..free.len()).map(|k| (free[k], classes(&rational, &free[k + 1..]))).collect();
    let mut search = Search {
        field,
        conjugates,
        differences: vec![Vec::new(); free.len()],
        rational,
        levels,
        form: vec![0; sets[0].coordinates.len()],
    };
    let values = vec![0; search.rational.len()];
    let outcome = context.within(ALLOWANCE, |context| {
        Ok(values.len() as u64 <= p && search.extend(context, 0, &values)? == Outcome::Found)
    })?;
    let cause = match outcome.value {
        Some(true) => return Ok(search.form.into_iter().map(|c| c as i64).collect()),
        Some(false) => format!("no linear form over F_{p} separates the {count} points"),
        None => {
            format!("no linear form over F_{p} that was tried separates the {count} points, and the forms are too many")
        }
    };
    let cause = format!("{cause}; `rational` lists those with coordinates in F_{p}");
    Err(Error::new(ErrorKind::FieldTooSmall, cause).at("characteristic"))
}

/// From the last to the first, those that are no affine functions of the later ones.
fn free_coordinates(context: &Context, field: &Field, sets: &[&Points]) -> Result<Vec<usize>> {
    let joined = |coordinate: Option<usize>| -> Vec<u64> {
        let padded = |set: &&Points| {
            let values = coordinate.map_or(vec![1], |j| set.coordinates[j].clone());
            values.into_iter().chain(std::iter::repeat(0)).take(set.count())
        };
        sets.iter().flat_map(padded).collect()
    };
    let (mut span, mut free) = (Span::new(field, joined(None).len()), Vec::new());
    for coordinate in [None].into_iter().chain((0..sets[0].coordinates.len()).rev().map(Some)) {
        if span.insert(context, joined(coordinate))?.is_none() {
            free.extend(coordinate);
        }
    }
    Ok(free)
}

/// The sets of two or more points that agree on these coordinates.
fn classes(points: &[Vec<u64>], coordinates: &[usize]) -> Vec<Vec<usize>> {
    let mut classes: HashMap<Vec<u64>, Vec<usize>> = HashMap::new();
    for (k, point) in points.iter().enumerate() {
        classes.entry(coordinates.iter().map(|&j| point[j]).collect()).or_default().push(k);
    }
    classes.into_values().filter(|class| class.len() > 1).collect()
}

impl Search<'_> {
    /// Tries to complete the coefficients before this level. `values` has the form so far at each rational point.
    fn extend(&mut self, context: &Context, level: usize, values: &[u64]) -> Result<Outcome> {
        let Some(&(j, _)) = self.levels.get(level) else {
            let Some(difference) = self.first_confusion(context)? else { return Ok(Outcome::Found) };
            let blamed = self.levels.iter().rposition(|(j, _)| !difference[*j].is_empty()).unwrap_or(0);
            self.differences[blamed].push(difference);
            return Ok(Outcome::BackTo(blamed));
        };
        let is_first = self.levels[..level].iter().all(|&(earlier, _)| self.form[earlier] == 0);
        for c in (1..if is_first { 2 } else { self.field.prime() }).chain([0]) {
            context.spend(STEP * (10 + values.len() + self.differences[level].len() / 4) as f64)?;
            let next: Vec<u64> =
                values.iter().zip(&self.rational).map(|(&v, x)| self.field.mul_add(c, x[j], v)).collect();
            let is_apart = |class: &Vec<usize>| {
                let mut own: Vec<u64> = class.iter().map(|&k| next[k]).collect();
                own.sort_unstable();
                own.windows(2).all(|pair| pair[0] != pair[1])
            };
            self.form[j] = c;
            if self.levels[level].1.iter().all(is_apart) && !self.differences[level].iter().any(|x| self.vanishes_on(x))
            {
                match self.extend(context, level + 1, &next)? {
                    Outcome::BackTo(blamed) if blamed >= level => {}
                    settled => return Ok(settled),
                }
            }
        }
        Ok(Outcome::BackTo(level.saturating_sub(1)))
    }

    fn vanishes_on(&self, difference: &[Poly]) -> bool {
        let length = difference.iter().map(Vec::len).fold(0, usize::max);
        let terms = |k: usize| difference.iter().zip(&self.form).filter_map(move |(x, &c)| Some((c, *x.get(k)?)));
        (0..length).all(|k| terms(k).fold(0, |sum, (c, x)| self.field.mul_add(c, x, sum)) == 0)
    }

    /// The difference of two points that are not rational, at which the whole form has one value. If there are none,
    /// it tells them from the rational points too.
    fn first_confusion(&self, context: &Context) -> Result<Option<Vec<Poly>>> {
        let (field, mut seen) = (self.field, HashMap::<Poly, Vec<Poly>>::new());
        let minus = |a: &[Poly], b: &[Poly]| Vec::from_iter(a.iter().zip(b).map(|(x, y)| poly::sub(field, x, y)));
        for set in &self.conjugates {
            context.spend((20 * self.form.len() * set.count().isqrt()) as f64 * algebra::price(set.count()))?;
            let Some(Points { eliminant, coordinates }) = set.with_form(context, field, &self.form)?.points(field)
            else {
                // The form's value lies in a subfield, so a power of Frobenius keeps it.
                let algebra = Algebra::new(field, &set.eliminant);
                let next = |point: &Vec<Poly>| Some(point.iter().map(|x| algebra.pow(x, field.prime())).collect());
                let conjugates = std::iter::successors(Some(set.coordinates.clone()), next).skip(1);
                return Ok(conjugates.map(|other| minus(&other, &set.coordinates)).find(|x| self.vanishes_on(x)));
            };
            if let Some(other) = seen.insert(eliminant, coordinates.clone()) {
                return Ok(Some(minus(&other, &coordinates)));
            }
        }
        Ok(None)
    }
}
