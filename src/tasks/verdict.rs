//! Decides the infimum of an objective on a set, and which points attain it.
//!
//! The faces give candidates, and each connected component of the minimizers holds one. They are compared exactly. A
//! cheap proof that the infimum is attained ends the work, and `infimum.rs` decides it otherwise.
//!
//! Each strict inequality adds a variable to every system. So the set with `>=` in their place is tried first, where
//! they are many or it plainly has a minimum. That settles the matter if a minimizer lies in the set, or is a limit of
//! the set's points.

use malachite_q::Rational;

use super::geometry::arcs::falls_along_an_arc;
use super::geometry::extent::{Attained, Extent};
use super::geometry::lattice::{self, Lattice};
use super::geometry::set::Set;
use super::infimum::{Below, below};
use super::results::reason::Reason;
use super::search::pool::Member;
use super::search::regularity::is_regular;
use super::search::site::VALUE;
use super::search::symmetry::are_all_minimizers;
use super::search::{Goal, Search, Survey};
use crate::support::context::Context;
use crate::support::error::{Attempt, Result};
use crate::support::options::Options;

/// From so many strict inequalities on, they are always relaxed first.
const MANY_STRICT: usize = 3;

/// The members are those of the survey's pool.
pub enum Verdict {
    Minimum {
        points: Vec<Member>,
        has_all: bool,
    },
    /// A member with that value.
    Infimum(Member),
    Unbounded,
    Infeasible,
}

pub struct Judge<'a> {
    pub context: &'a Context,
    pub options: &'a Options,
    /// Is told the best value so far.
    pub report: &'a (dyn Fn(&Rational) + Sync),
}

impl Judge<'_> {
    /// If the work is stopped, the survey has the points so far. Some may have a strict inequality active.
    pub fn decide(&self, set: &Set, survey: &mut Survey) -> Attempt<(Verdict, Reason)> {
        lattice::admit(self.context, &set.relaxed())?;
        if self.should_relax(set)? {
            if let Some(settled) = self.by_relaxing(set, survey)? {
                return Ok(settled);
            }
            *survey = Survey::default();
        }
        self.directly(set, survey)
    }

    fn should_relax(&self, set: &Set) -> Result<bool> {
        let (context, relaxed) = (self.context, set.relaxed());
        Ok(match set.inequalities.len() - set.walls().count() {
            0 => false,
            MANY_STRICT.. => !falls_along_an_arc(context, set)?,
            _ => Extent::new(context, &relaxed)?.attained(context, &relaxed)?.is_some(),
        })
    }

    fn by_relaxing(&self, set: &Set, survey: &mut Survey) -> Attempt<Option<(Verdict, Reason)>> {
        let silent = Self { report: &|_| (), ..*self };
        let (points, has_all) = match silent.directly(&set.relaxed(), survey)? {
            (Verdict::Minimum { points, has_all }, _) => (points, has_all),
            (Verdict::Infeasible, reason) => return Ok(Some((Verdict::Infeasible, reason))),
            _ => return Ok(None),
        };
        let (inside, outside): (Vec<_>, Vec<_>) =
            points.into_iter().partition(|&member| set.admits(&survey.pool.point(member).active));
        if !inside.is_empty() {
            return Ok(Some((Verdict::Minimum { points: inside, has_all }, Reason::Relaxed)));
        }
        for member in outside.into_iter().filter(|_| has_all) {
            if is_regular(self.context, set, survey.pool.point(member))? {
                return Ok(Some((Verdict::Infimum(member), Reason::AtInfinity)));
            }
        }
        Ok(None)
    }

    fn directly(&self, set: &Set, survey: &mut Survey) -> Attempt<(Verdict, Reason)> {
        let context = self.context;
        let extent = Extent::new(context, set)?;
        let attained = extent.attained(context, set)?;
        if attained.is_none() && falls_along_an_arc(context, set)? {
            return Ok((Verdict::Unbounded, Reason::Arc));
        }
        let search = Search::new(context, set, extent, self.options);
        search.run(
            Lattice::new(context, set)?,
            Goal::Minimum { is_attained: attained.is_some() },
            survey,
            self.report,
        )?;

        context.begin("comparing the candidates");
        let (least, sets) = (least(context, set, survey)?, survey.faces);
        let points: Vec<Member> = least.iter().map(|copies| copies[0]).collect();
        Ok(match below(context, &search, survey, points.first().copied())? {
            Below::Unbounded => (Verdict::Unbounded, Reason::Unbounded),
            Below::Infimum(root) => (Verdict::Infimum(root), Reason::AtInfinity),
            Below::Nothing if points.is_empty() => (Verdict::Infeasible, Reason::Empty { sets }),
            Below::Nothing => {
                let reason = match attained {
                    Some(Attained::Compact) => Reason::Compact { sets },
                    Some(Attained::Coercive) => Reason::Coercive { sets },
                    None => Reason::NothingBeyond { sets },
                };
                (Verdict::Minimum { points, has_all: least.iter().all(|copies| survey.is_isolated(copies)) }, reason)
            }
        })
    }
}

/// The points with the least value, each by all its copies. If no minimum exists, some may have a larger one.
fn least(context: &Context, set: &Set, survey: &mut Survey) -> Result<Vec<Vec<Member>>> {
    let (has_every_minimizer, pool) = (survey.has_every_minimizer(), &mut survey.pool);
    let mut points = pool.by_point(context, &pool.members())?;
    let firsts: Vec<Member> = points.iter().map(|copies| copies[0]).collect();
    let boxes: Vec<_> = firsts.iter().map(|&member| pool.sides(member)).collect();
    if points.len() > 1 && !(has_every_minimizer && are_all_minimizers(set, &boxes)) {
        let least = pool.by_value(context, &firsts, VALUE)?.swap_remove(0);
        points.retain(|copies| least.contains(&copies[0]));
    }
    Ok(points)
}
