//! The minimizers of a symmetric polynomial on a symmetric set, where they are known to be a compact set.
//!
//! Each is a critical point on the face of just its active walls. So the real orbits of the faces are the candidates,
//! and only the best ones are expanded into points.
//!
//! Over the flat locus of a depth d, the critical points fill fibers of E_1, ..., E_d, on which the objective is
//! constant. Take a minimizer there with as many active walls as can be. Its component of the fiber is compact, and
//! where the next power sum is largest on it, at most d values are distinct. So the types with at most d parts still
//! give the minimum (Timofte's degree principle). They give every minimizer, unless the flat locus has the same value.
//!
//! Cost: the real orbits of each face, and n coordinates for each minimizer.

use malachite_q::Rational;
use num_bigint::BigInt;

use super::boxes::boxes;
use super::faces::{Face, Walls};
use super::representatives::{Representatives, representatives};
use super::results::real::RealOrbit;
use super::rewriting::{highest_function, invariant};
use super::survey::{finite_types, flat_locus};
use super::symmetric::Symmetric;
use crate::arith::integer::bigint::Fraction;
use crate::problem::Problem;
use crate::solution::display::SHOWN;
use crate::solution::enclosure::interval;
use crate::solution::precision::FIRST_ACCURACY;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Options;
use crate::support::parallel::Parallel;
use crate::support::sorting::Sorting;
use crate::tasks::geometry::extent::{Attained, Extent};
use crate::tasks::geometry::lattice::BATCH;
use crate::tasks::geometry::set::Set;
use crate::tasks::results::points::{FeasiblePoint, Table};
use crate::tasks::results::reason::Reason;
use crate::tasks::search::pool::{Member, Pool};
use crate::tasks::search::site::{Site, VALUE};

/// With fewer variables an orbit is too small to pay for its types.
const LEAST_VARIABLES: usize = 4;
/// If the minimizers have more coordinates in all, only one of each orbit is listed.
const MOST_COORDINATES: usize = 1_000_000;

pub struct Minimizers {
    /// The minimum, in the pool. `None` if the set is empty.
    pub best: Option<Member>,
    pub reason: Reason,
    pub points: Vec<FeasiblePoint>,
    pub table: Table,
    pub has_all: bool,
}

struct Candidates {
    types: Vec<Representatives>,
    /// Bounds on the objective at each real point of the flat locus.
    flat_values: Vec<[Rational; 2]>,
}

/// `None` if the symmetry is missing or does not pay, if no cheap proof shows that there is a minimum, or if a face has
/// too many critical points. Strict inequalities are relaxed, so it is also `None` if each minimizer then breaks one.
/// Requires the problem's own set.
pub fn minimizers(
    context: &Context,
    problem: &Problem,
    set: &Set,
    options: &Options,
    pool: &mut Pool,
) -> Result<Option<Minimizers>> {
    if set.variables < LEAST_VARIABLES || !set.objective.is_polynomial() {
        return Ok(None);
    }
    let mut search = || {
        let relaxed = Symmetric::new(context, problem).map(|_| set.relaxed())?;
        let Some(walls) = Walls::new(context, &relaxed)? else { return Ok(None) };
        let Some(attained) = Extent::new(context, &relaxed)?.attained(context, &relaxed)? else { return Ok(None) };
        let Some(found) = on_faces(context, &walls, options)? else { return Ok(None) };
        let (sets, mut own) = (found.len(), Pool::default());
        let reason = match attained {
            _ if set.walls().count() < set.inequalities.len() => Reason::Relaxed,
            Attained::Compact => Reason::Compact { sets },
            Attained::Coercive => Reason::Coercive { sets },
        };
        let least = best_of(context, (problem, set, &walls), (found, reason), options.precision, &mut own)?;
        if least.best.is_some() && least.points.is_empty() {
            return Ok(None);
        }
        *pool = own;
        Ok::<_, Error>(Some(least))
    };
    search().or_else(
        |error| if matches!(error.kind(), ErrorKind::Shape | ErrorKind::Limit) { Ok(None) } else { Err(error) },
    )
}

/// Lists only the points that keep the set's strict inequalities.
fn best_of(
    context: &Context,
    (problem, set, walls): (&Problem, &Set, &Walls),
    (found, reason): (Vec<(Face, Candidates)>, Reason),
    precision: u32,
    pool: &mut Pool,
) -> Result<Minimizers> {
    context.begin("comparing the candidates");
    let (faces, found): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    let ceiling = found.iter().flat_map(|own| &own.types).filter_map(Representatives::ceiling).min();
    // The orbits that may be the best have their faces and their values in the same order.
    let (mut types, mut owners, mut flat_values) = (Vec::new(), Vec::new(), Vec::new());
    for (face, candidates) in faces.iter().zip(found) {
        flat_values.extend(candidates.flat_values);
        for mut own in candidates.types {
            own.keep_below(ceiling.as_ref());
            own.add_values(context, &face.fixed)?;
            owners.extend(std::iter::repeat_n(face, own.orbits.len()));
            types.extend((!own.orbits.is_empty()).then_some(own));
        }
    }
    let (orbits, mut values) = (boxes(context, &mut types, precision)?, Vec::new());
    for Representatives { solutions, objective, orbits, .. } in types {
        let positions: Vec<usize> = orbits.iter().map(|orbit| orbit.position).collect();
        let objective = objective.map(|f| f.numerator).unwrap_or_default();
        values.extend(pool.add(Site::of_values(context, solutions, objective, &positions)?));
    }
    let least = pool.by_value(context, &values, VALUE)?.into_iter().next().unwrap_or_default();
    let winners = orbits.iter().zip(owners).zip(&values).filter(|(_, value)| least.contains(value));
    let winners: Vec<(&RealOrbit, &Face)> = winners
        .map(|(winner, _)| winner)
        .filter(|(orbit, face)| set.admits(&active(walls, face, &orbit.sides)))
        .collect();

    let best = least.first().copied();
    let may_be_flat = best
        .map(|best| pool.bounds(best, VALUE))
        .is_some_and(|[low, high]| flat_values.iter().any(|flat| flat[0] <= high && low <= flat[1]));
    let coordinates = winners.iter().map(|(orbit, _)| orbit.size()).sum::<BigInt>() * set.variables;
    let expands = coordinates <= MOST_COORDINATES.into();
    let (points, rows) = listed(context, walls, &winners, expands)?;
    let table = Table::new(problem.variables(), rows, &points, &set.inequalities);
    let reason = if best.is_some() { reason } else { Reason::Empty { sets: faces.len() } };
    Ok(Minimizers { best, reason, points, table, has_all: expands && !may_be_flat })
}

/// `None` as soon as one face has infinitely many candidates.
fn on_faces(context: &Context, walls: &Walls, options: &Options) -> Result<Option<Vec<(Face, Candidates)>>> {
    context.begin("searching the active sets");
    let (faces, silent, mut found) = (walls.faces()?, context.silent(), Vec::new());
    let search = |face: &Face| {
        let own = if faces.len() > 1 { &silent } else { context };
        let mut found = candidates(own, &walls.critical(face, false)?, options)?;
        // The curves may all lie on other walls, as those of a product of the coordinates do.
        if found.is_none() && !walls.set.inequalities.is_empty() {
            found = candidates(own, &walls.critical(face, true)?, options)?;
        }
        context.advance(1.0 / faces.len() as f64);
        Ok(found)
    };
    for batch in faces.chunks(BATCH) {
        let batch = batch.iter().try_par_map(search)?;
        let Some(batch) = batch.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        found.extend(batch);
    }
    Ok(Some(faces.into_iter().zip(found).collect()))
}

fn candidates(context: &Context, critical: &Problem, options: &Options) -> Result<Option<Candidates>> {
    let (symmetric, mut flat_values) = (Symmetric::new(context, critical)?, Vec::new());
    let mut most_parts = symmetric.variables;
    if let Some((stratum, flat)) = flat_locus(context, &symmetric, options)? {
        most_parts = symmetric.depth() - 1;
        if flat.count() > 0 || !flat.is_finite() {
            let objective = symmetric.objective.as_ref().map(|f| invariant(context, symmetric.variables, &f.numerator));
            let objective = objective.transpose()?.unwrap_or_default();
            most_parts += 1;
            if !flat.is_finite() || highest_function(&objective) > most_parts {
                return Ok(None);
            }
            let value = stratum.invariants(context, &[objective])?.remove(0);
            let values = flat.into_isolated(context)?.values(context, &value, FIRST_ACCURACY, true)?;
            flat_values.extend(values.iter().map(|(value, _)| interval(value, FIRST_ACCURACY)));
        }
    }
    let Some(types) = finite_types(context, &symmetric, options, most_parts)? else { return Ok(None) };
    let mut types = representatives(context, &symmetric, types)?;
    types.retain(|own| !own.orbits.is_empty());
    Ok(Some(Candidates { types, flat_values }))
}

/// The orbits' points or just the sorted ones, in lexicographic order, and the first ones' coordinates for a person.
fn listed(
    context: &Context,
    walls: &Walls,
    orbits: &[(&RealOrbit, &Face)],
    expands: bool,
) -> Result<(Vec<FeasiblePoint>, Vec<Vec<String>>)> {
    let mut points = Vec::new();
    for &(orbit, face) in orbits {
        // Each coordinate is named by the first one that is equal to it.
        let mut order: Vec<usize> =
            orbit.sides.iter().map(|side| orbit.sides.partition_point(|other| other < side)).collect();
        loop {
            context.check()?;
            let sides: Vec<_> = order.iter().map(|&j| orbit.sides[j].clone()).collect();
            let active = active(walls, face, &sides);
            points.push((FeasiblePoint { sides, active }, orbit, order.clone()));
            if !(expands && permute(&mut order)) {
                break;
            }
        }
    }
    points.order_by(|a, b| a.0.sides.cmp(&b.0.sides));
    let rows =
        points.iter().take(SHOWN).map(|(_, orbit, order)| order.iter().map(|&j| orbit.decimals.0[j].clone()).collect());
    let rows = rows.collect();
    Ok((points.into_iter().map(|(point, ..)| point).collect(), rows))
}

/// A side holds a bound of the face only if its coordinate is at that bound.
fn active(walls: &Walls, face: &Face, sides: &[[Fraction; 2]]) -> Vec<usize> {
    walls.active(face, |j, bound| (&sides[j][0].0..=&sides[j][1].0).contains(&bound))
}

/// Steps to the next arrangement in lexicographic order, if there is one.
fn permute(order: &mut [usize]) -> bool {
    let Some(rise) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    order[rise + 1..].reverse();
    order.swap(rise, rise + 1 + order[rise + 1..].partition_point(|&other| other <= order[rise]));
    true
}
