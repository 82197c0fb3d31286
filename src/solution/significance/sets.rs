//! Decides which coordinates are zero in an exact set of points, by counting.
//!
//! x_j vanishes at deg gcd(w, V_j) of the points, which is found modulo a random prime. Once only that many discs hold 0,
//! they are those points'.
//!
//! Cost: if a disc holds 0, one modular gcd per such coordinate, and discs for the points that are not real too.

use crate::arith::integer::bigint::words;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::gcd;
use crate::arith::modular::poly;
use crate::solution::enclosure::{Disc, Enclosure, is_undecided, may_be_zero};
use crate::solution::exact::{Exact, reduce};
use crate::support::context::Context;
use crate::support::error::Result;

/// What `enclose(accuracy, real_only)` gives for the set, with each disc either exactly zero or clear of it.
pub fn with_zeros(
    context: &Context,
    set: &Exact,
    mut accuracy: i64,
    real_only: bool,
    mut enclose: impl FnMut(i64, bool) -> Result<Vec<Enclosure>>,
) -> Result<Vec<Enclosure>> {
    let mut points = enclose(accuracy, real_only)?;
    let is_open = |j: &usize| points.iter().any(|point| is_undecided(&point.discs[*j]));
    let open: Vec<usize> = (0..set.numerators.len()).filter(is_open).collect();
    if open.is_empty() {
        return Ok(points);
    }
    let polynomials = set.numerators.iter().chain([&set.eliminant]);
    let mut random =
        context.random(polynomials.flat_map(|f| [f.len() as u64].into_iter().chain(f.iter().flat_map(words))));
    // A prime that keeps the degree of w cannot lower that of the gcd, so the refinement ends.
    let (field, eliminant) = loop {
        let field = Field::random(&mut random);
        let eliminant = reduce(&field, &set.eliminant);
        if eliminant.len() == set.eliminant.len() {
            break (field, eliminant);
        }
    };
    let count = |&j: &usize| {
        context.check().map(|()| (j, poly::degree(&gcd(&field, &eliminant, &reduce(&field, &set.numerators[j])))))
    };
    let counts = open.iter().map(count).collect::<Result<Vec<_>>>()?;
    // Where there is no zero to count, the real points only need refining.
    let real_suffice = real_only && counts.iter().all(|&(_, zeros)| zeros == 0);
    if real_only && !real_suffice {
        points = enclose(accuracy, false)?;
    }
    let suspects = |points: &[Enclosure], j: usize| points.iter().filter(|point| may_be_zero(&point.discs[j])).count();
    while counts.iter().any(|&(j, zeros)| suspects(&points, j) > zeros) {
        accuracy *= 2;
        points = enclose(accuracy, real_suffice)?;
    }
    for (j, zeros) in counts {
        // Fewer show a bad prime, and the coordinate stays undecided.
        if suspects(&points, j) == zeros {
            let discs = points.iter_mut().map(|point| &mut point.discs[j]);
            discs.filter(|disc| may_be_zero(disc)).for_each(|disc| *disc = Disc::default());
        }
    }
    points.retain(|point| point.is_real || !real_only);
    Ok(points)
}
