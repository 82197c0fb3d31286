//! Decides whether the best candidate is the minimum, where no cheap proof says that there is one.
//!
//! If a minimum exists, a candidate has it. If not, the infimum is minus infinity or one of finitely many values at
//! infinity. Rational levels part those that are below the best candidate. Whether the set has a point below a level is
//! a question for sampling, and the lowest level with such a point selects the infimum. A best value that is rational
//! is itself a level, and then a minimum needs no value at infinity.
//!
//! Cost: one sampling of the open faces if there is a minimum, and otherwise a binary search.

use malachite_base::num::arithmetic::traits::Floor;
use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use super::search::pool::Member;
use super::search::site::{Site, VALUE};
use super::search::{Search, Survey};
use crate::support::context::Context;
use crate::support::error::Attempt;

/// What lies below the best candidate, or anywhere if there is none.
pub enum Below {
    Nothing,
    /// Values that tend to this root.
    Infimum(Member),
    Unbounded,
}

pub fn below(context: &Context, search: &Search, survey: &mut Survey, best: Option<Member>) -> Attempt<Below> {
    let Survey { pool, open, .. } = survey;
    if open.is_empty() {
        return Ok(Below::Nothing);
    }
    context.begin("looking towards infinity");
    let has_point_below = |level: Rational| search.has_point(&search.set.below(context, &level)?, open);
    let has_better = match best {
        Some(best) => pool.sites[best.site].rational_value(context, best.point)?.map(has_point_below).transpose()?,
        None => Some(search.has_point(search.set, open)?),
    };
    if has_better == Some(false) {
        return Ok(Below::Nothing);
    }

    let mut members = Vec::from_iter(best);
    for polynomial in search.values_at_infinity(open)? {
        members.extend(pool.add(Site::of_roots(context, &polynomial)?));
    }
    let values = pool.by_value(context, &members, VALUE)?;
    let lower = values.iter().take_while(|value| best.is_none_or(|best| !value.contains(&best))).count();
    // Level k lies between the values k - 1 and k.
    let level = |k: usize| {
        let [above, _] = pool.bounds(values[k][0], VALUE);
        match k.checked_sub(1) {
            Some(k) => Rational::simplest_rational_in_open_interval(&pool.bounds(values[k][0], VALUE)[1], &above),
            None => Rational::from(above.floor()) - Rational::from(1),
        }
    };
    if has_better.is_none() && !has_point_below(level(lower))? {
        return Ok(Below::Nothing);
    }
    let (mut first, mut last) = (0, lower);
    while first < last {
        let middle = first.midpoint(last);
        (first, last) = if has_point_below(level(middle))? { (first, middle) } else { (middle + 1, last) };
    }
    Ok(first.checked_sub(1).map_or(Below::Unbounded, |k| Below::Infimum(values[k][0])))
}
