//! The numeric way, over Q: paths are followed in floating point, and their ends are certified against the exact input.
//!
//! It finds simple points only, and never decides that none is missing. That follows when their number is the root
//! bound, or the number that the symbolic way counts.

mod certify;
mod polyhedral;
mod program;
mod reconstruct;
mod refine;
mod roster;
mod scaling;
mod search;
mod start;
mod tracker;

use malachite_nz::integer::Integer;
use rayon::prelude::*;

use self::certify::{Certified, Certifier};
use self::reconstruct::{Points, Reconstruction};
use self::scaling::Scaled;
use self::search::Search;
use crate::arith::modular::field::Field;
use crate::plan::cost;
use crate::plan::family::Family;
use crate::problem::system::System;
use crate::solution::enclosure::Enclosure;
use crate::solution::exact::Exact;
use crate::solution::linear_form;
use crate::solution::modular::first_separating;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// Distinct simple isolated points, each proved to be one.
pub struct Found<'a> {
    system: &'a System<Integer>,
    search: Search,
}

/// Follows the family's paths once, for `bound` points at most.
pub fn search<'a>(
    context: &Context,
    system: &'a System<Integer>,
    family: &Family,
    bound: usize,
    random: &mut Random,
) -> Result<Found<'a>> {
    context.require_memory(cost::tracking(system, family).bytes, "following the paths numerically")?;
    let mut search = Search::new(Certifier::new(Scaled::new(context, system)?), family.clone());
    search.draw(context, bound, random, &mut |_| {})?;
    Ok(Found { system, search })
}

impl Found<'_> {
    pub fn count(&self) -> usize {
        self.search.roster.count()
    }

    /// The paths of the last start system that grew beyond all bounds.
    pub fn diverged(&self) -> usize {
        self.search.diverged
    }

    /// Goes on from new start systems, until `goal` points are certified or no more turn up.
    pub fn persist(&mut self, context: &Context, goal: usize, random: &mut Random) -> Result<()> {
        self.search.persist(context, goal, random, &mut |_| {})
    }

    /// The points in discs of radius at most 2^-`accuracy`.
    pub fn enclose(&self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        let enclose = |root: &Certified| {
            Ok(Enclosure {
                discs: self.search.certifier.sharpen(context, root, accuracy)?,
                is_real: root.is_real,
                multiplicity: 1,
            })
        };
        let mut enclosures = self
            .search
            .roster
            .entries
            .par_iter()
            .filter(|root| root.is_real || !real_only)
            .map(enclose)
            .collect::<Result<Vec<_>>>()?;
        enclosures
            .extend(enclosures.iter().filter(|point| !point.is_real).map(Enclosure::conjugate).collect::<Vec<_>>());
        Ok(enclosures)
    }

    /// The points' Kronecker form for the first of `forms` that separates them, with that form. `None` if they are not
    /// all the conjugates of each other over Q, or cannot be refined. `degree` is tau.
    ///
    /// # Errors
    /// `NotSeparating` if none of the forms does.
    pub fn exact(
        &self,
        context: &Context,
        forms: &[Vec<i64>],
        degree: u64,
        random: &mut Random,
    ) -> Result<Option<(Vec<i64>, Exact)>> {
        let n = self.system.variables();
        if self.count() == 0 {
            return Ok(Some((forms[0].clone(), Exact::empty(n))));
        }
        let Some(points) =
            Points::new(context, self.system, &self.search.certifier, &self.search.roster.entries, random)?
        else {
            return Ok(None);
        };
        let mut work = Reconstruction { context, system: self.system, points };
        let heights =
            [cost::height(self.system, degree), cost::height_bound(self.system, degree as f64, self.count() as f64)];
        let fallbacks = linear_form::candidates(n, None);
        let Some(working) = forms.iter().chain(&fallbacks).find(|form| work.points.is_separated_by(form)) else {
            return Ok(None);
        };
        let Some(exact) = work.exact(working, heights, random)? else { return Ok(None) };
        // Discs that meet do not show that values are equal: the exact result decides for the forms before this one.
        let earlier = &forms[..forms.iter().position(|form| form == working).unwrap_or(forms.len())];
        if !earlier.is_empty() {
            let field = Field::random(random);
            let Some(points) = exact.points(&field) else { return Ok(None) };
            if let Some(form) = first_separating(context, &field, &[&points], earlier)? {
                return Ok(work.exact(form, heights, random)?.map(|exact| (form.clone(), exact)));
            }
        }
        if earlier == forms { Err(linear_form::not_separating(&forms[0])) } else { Ok(Some((working.clone(), exact))) }
    }
}

#[cfg(test)]
mod tests {
    use super::tracker::{End, Ending};
    use super::*;
    use crate::arith::float::complex::Double;
    use crate::plan::family::Survey;
    use crate::problem::Problem;
    use crate::solution::exact::primitive_part;
    use crate::support::options::Start;
    use crate::testing;

    /// The roots are (±1, 2), (±1, 3) and (±1, -5): all real, so no conjugate makes up for a lost one.
    fn recovers_from(damage: impl Fn(&mut Vec<End>)) {
        let problem = Problem::builder(["x", "y"]).matrix([["x^2 - 1", "(y - 2) (y - 3) (y + 5)"]]).build().unwrap();
        let (context, mut random) = (testing::context(), Random::new(0));
        let family = Survey::new(&context, &problem).unwrap().family(&context, Start::Column, None).unwrap();
        let certifier = Certifier::new(Scaled::new(&context, &problem.system).unwrap());
        let mut batches = 0;
        let mut inspect = |ends: &mut Vec<End>| {
            batches += usize::from(!ends.is_empty());
            if batches == 1 && !ends.is_empty() {
                damage(ends);
            }
        };
        let mut search = Search::new(certifier, family);
        search.persist(&context, 6, &mut random, &mut inspect).unwrap();
        assert!(batches > 1, "the damage went unnoticed");
        let found = Found { system: &problem.system, search };
        let (_, exact) = found.exact(&context, &[vec![10, 1]], 5, &mut random).unwrap().unwrap();
        let product = [12, 13, 5, -8, -7, -15].iter().fold(vec![1i64], |f, root| {
            (0..=f.len()).map(|k| f.get(k.wrapping_sub(1)).unwrap_or(&0) - root * f.get(k).unwrap_or(&0)).collect()
        });
        assert_eq!(primitive_part(&context, &exact.eliminant).unwrap(), product);
    }

    #[test]
    fn a_dropped_path_is_recovered() {
        recovers_from(|ends| ends[2].ending = Ending::Stalled);
        recovers_from(|ends| drop(ends.pop()));
    }

    #[test]
    fn a_duplicated_path_is_recovered() {
        recovers_from(|ends| ends[1] = ends[4].clone());
    }

    #[test]
    fn a_spoilt_endpoint_is_recovered() {
        recovers_from(|ends| ends[0].point[0] = Double::default());
        recovers_from(|ends| ends[3].point[1].re = f64::NAN);
    }
}
