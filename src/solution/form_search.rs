//! Looks through all linear forms over a small field for one that separates the points.
//!
//! Coefficients are chosen from the last to the first, up to a common factor. A choice is dropped once two points with
//! coordinates in F_P have the same value, and agree in all coordinates that are still to come. A coordinate that is an
//! affine function of later ones gets the coefficient 0.
//!
//! Cost: exponential in the variables at worst, so the search has an allowance.

use std::collections::HashMap;

use super::modular::{Points, separates};
use crate::arith::modular::algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::span::Span;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::random::Random;

/// In counted seconds.
const ALLOWANCE: f64 = 20.0;
/// One rational point at one choice.
const STEP: f64 = 1e-8;

struct Search<'a> {
    field: &'a Field,
    sets: &'a [&'a Points],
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
    let mut rational = Vec::new();
    for set in sets {
        rational.extend(set.rational(context, field, &mut Random::new(context.seed()))?);
    }
    let free = free_coordinates(context, field, sets)?;
    let levels = (0..free.len()).map(|k| (free[k], classes(&rational, &free[k + 1..]))).collect();
    let mut search = Search { field, sets, rational, levels, form: vec![0; sets[0].coordinates.len()] };
    let values = vec![0; search.rational.len()];
    let outcome =
        context.within(ALLOWANCE, |context| Ok(values.len() as u64 <= p && search.extend(context, 0, &values)?))?;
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
    /// Whether the coefficients before this level can be completed. `values` has the form so far at each rational point.
    fn extend(&mut self, context: &Context, level: usize, values: &[u64]) -> Result<bool> {
        let Some(&(j, _)) = self.levels.get(level) else {
            let price = |set: &&Points| (20 + 3 * set.count().isqrt()) as f64 * algebra::price(set.count());
            context.spend(self.sets.iter().map(price).sum())?;
            return separates(context, self.field, self.sets, &self.form);
        };
        let is_first = self.levels[..level].iter().all(|&(earlier, _)| self.form[earlier] == 0);
        for c in (1..if is_first { 2 } else { self.field.prime() }).chain([0]) {
            context.spend(STEP * (10 + values.len()) as f64)?;
            let next: Vec<u64> =
                values.iter().zip(&self.rational).map(|(&v, x)| self.field.mul_add(c, x[j], v)).collect();
            let is_apart = |class: &Vec<usize>| {
                let mut own: Vec<u64> = class.iter().map(|&k| next[k]).collect();
                own.sort_unstable();
                own.windows(2).all(|pair| pair[0] != pair[1])
            };
            self.form[j] = c;
            if self.levels[level].1.iter().all(is_apart) && self.extend(context, level + 1, &next)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
