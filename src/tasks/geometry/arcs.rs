//! A cheap proof that an objective is unbounded below: a polynomial curve that ends in the set, and on which it falls.
//!
//! The curves have x_j = b_j + d_j t^w_j in the free variables of a linear face, for small integers. Leading
//! coefficients in t give the signs for all large t.
//!
//! Cost: for each of a few curves, one substitution into each inequality and the objective.

use std::cmp::Ordering;

use super::face::Face;
use super::set::Set;
use crate::problem::algebra::Poly;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

const ARCS: u64 = 48;
const MOST_DEGREE: u64 = 32;

/// Whether one of a fixed list of curves shows that the objective is unbounded below.
pub fn falls_along_an_arc(context: &Context, set: &Set) -> Result<bool> {
    let objective = [&set.objective.numerator, &set.objective.denominator];
    let mut all = set.inequalities.iter().map(|h| &h.polynomial).chain(&set.units).chain(objective);
    if all.any(|f| f.degree() > MOST_DEGREE) {
        return Ok(false);
    }
    let (mut flats, mut random) = (Face::space().cut(context, set, &set.equations)?, Random::new(0));
    flats.retain(|face| face.equations.is_empty());
    for (k, flat) in (0..ARCS).zip(flats.iter().cycle()) {
        let arc = arc(set, flat, k, &mut random);
        let ending = |f: &Poly| {
            let along = arc.restrict(context, &flat.restrict(context, f)?.widened(0, 1))?;
            Ok((along.degree(), along.terms.last().and_then(|(_, c)| c.partial_cmp(&0)).unwrap_or(Ordering::Equal)))
        };
        if falls_within(set, ending)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The free variables as polynomials in one more. Every other arc keeps to the positive orthant, and every third bends.
fn arc(set: &Set, flat: &Face, number: u64, random: &mut Random) -> Face {
    let n = set.variables;
    let coordinate = |j: usize| {
        let [base, slope] =
            [0; 2].map(|_| if number.is_multiple_of(2) { random.below(3) as i64 } else { random.below(7) as i64 - 3 });
        let power = if number % 3 == 2 { random.below(3) as u32 } else { 1 };
        (j, Poly::sum_of([(vec![0; n + 1], base.into()), ([vec![0; n], vec![power]].concat(), slope.into())]))
    };
    Face { solved: flat.free(set).into_iter().map(coordinate).collect(), ..Face::space() }
}

/// `ending` gives a polynomial's degree on the arc, and its sign far out.
fn falls_within(set: &Set, ending: impl Fn(&Poly) -> Result<(u64, Ordering)>) -> Result<bool> {
    for h in &set.inequalities {
        if !h.relation.holds(ending(&h.polynomial)?.1) {
            return Ok(false);
        }
    }
    for unit in &set.units {
        if ending(unit)?.1.is_eq() {
            return Ok(false);
        }
    }
    let (above, below) = (ending(&set.objective.numerator)?, ending(&set.objective.denominator)?);
    Ok(above.0 > below.0 && above.1 == below.1.reverse())
}
