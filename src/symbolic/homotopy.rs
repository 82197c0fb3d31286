//! One run of the paper's homotopy (1 - t)(M, r) + t (F, g) over F_P.
//!
//! The start points are regular for the kernel system, and as many as the family's bound. So each isolated point of
//! the target is the limit of as many paths as its multiplicity. The blocks are lifted independently, the curve is
//! reconstructed, and each limit's multiplicity is compared with the number of paths that arrive there.
//!
//! Every point returned is proved to be isolated, with its multiplicity. Cost: Newton's iteration on chi · tau digits.

use super::curve::{Curve, precisions};
use super::limit::finite_limits;
use super::paths::Paths;
use super::start;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::plan::recipe::Recipe;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::isolation::LocalConditions;
use crate::solution::modular::Sets;
use crate::solution::substitution::solves;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Setback, Unlucky};
use crate::support::random::{CONFIDENCE_BITS, Random};

/// Beyond so many random fibres, lifting on to a proof is cheaper.
const MOST_FIBRES: f64 = 12.0;

/// Where the paths end.
#[derive(Debug, Default)]
pub struct Limits {
    pub isolated: Sets,
    pub diverged: usize,
    pub not_isolated: usize,
    /// Whether several paths share a value of the form at a point that is not isolated. An isolated point with that
    /// same value would be hidden there.
    pub may_hide_points: bool,
}

pub fn follow(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    recipe: &Recipe,
    random: &mut Random,
) -> Attempt<Limits> {
    let form: Vec<u64> = (0..target.variables()).map(|_| random.nonzero_below(field.prime())).collect();
    follow_with_form(context, field, target, recipe, &form, random)
}

pub fn follow_with_form(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    recipe: &Recipe,
    form: &[u64],
    random: &mut Random,
) -> Attempt<Limits> {
    context.begin("solving the start system");
    let drawn = start::draw(context, field, recipe, form, random)?;
    let homotopy = drawn.system.zip(target).map(|f| f.map(|&[start, end]| [start, field.sub(end, start)]));
    let paths = Paths::new(field, &homotopy, &drawn, form);
    let mut lifts = paths.begin(context, random)?;

    let mut setback = Unlucky::Reconstruction;
    for precision in precisions(recipe.degree) {
        let curve = paths.branches(context, &mut lifts, precision)?.into_curve(context, field, recipe.degree, random);
        let settled = curve.and_then(|curve| {
            let limits = classify(context, field, target, &curve, form, recipe.paths)?;
            let is_full = limits.diverged + limits.not_isolated == 0;
            let is_sure =
                is_full || curve.is_proved || fibres_confirm(context, field, &homotopy, &curve, form, recipe, random)?;
            if is_sure { Ok(limits) } else { Err(Unlucky::Reconstruction.into()) }
        });
        match settled {
            Err(Setback::Unlucky(reason)) => setback = reason,
            done => return done,
        }
    }
    Err(setback.into())
}

fn classify(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    curve: &Curve,
    form: &[u64],
    paths: usize,
) -> Attempt<Limits> {
    let fibre = curve.fibre(field, 1);
    let conditions = LocalConditions::new(field, target);
    let mut limits = Limits { diverged: paths - fibre.count(), ..Limits::default() };
    for (arrivals, points) in finite_limits(field, &fibre)? {
        if !points.has_form(field, form) {
            return Err(Unlucky::LinearForm.into());
        }
        let mut isolated = vec![1];
        for (factor, multiplicity) in conditions.multiplicities(context, &points, arrivals)? {
            match multiplicity.cmp(&arrivals) {
                std::cmp::Ordering::Less => return Err(Unlucky::LinearForm.into()),
                std::cmp::Ordering::Equal => isolated = poly::mul(field, &isolated, &factor),
                std::cmp::Ordering::Greater => {
                    limits.not_isolated += arrivals * poly::degree(&factor);
                    limits.may_hide_points |= arrivals > 1;
                }
            }
        }
        if isolated.len() > 1 {
            limits.isolated.push((arrivals, points.restrict(field, &isolated)));
        }
    }
    Ok(limits)
}

/// Whether random fibres of the curve solve the homotopy, enough of them to be confident that all do. A wrong curve
/// meets the right one at fewer values of t than the system's degree times the curve's.
fn fibres_confirm(
    context: &Context,
    field: &Field,
    homotopy: &System<[u64; 2]>,
    curve: &Curve,
    form: &[u64],
    recipe: &Recipe,
    random: &mut Random,
) -> Result<bool> {
    let degree = homotopy.rows() as f64 * (1 + homotopy.polynomials().map(Sparse::degree).max().unwrap_or(0)) as f64;
    let bits_per_fibre =
        (field.prime() as f64 / (2.0 * degree * recipe.paths as f64 * (recipe.degree + 1) as f64)).log2();
    if bits_per_fibre * MOST_FIBRES < CONFIDENCE_BITS {
        return Ok(false);
    }
    for _ in 0..(CONFIDENCE_BITS / bits_per_fibre).ceil() as usize {
        let t = random.below(field.prime());
        let system = homotopy.map(|f| f.map(|&[start, slope]| field.mul_add(slope, t, start)));
        let points = curve.fibre(field, t).points(field).filter(|points| points.count() == recipe.paths);
        if !points.map_or(Ok(false), |points| solves(context, field, &system, &points, form))? {
            return Ok(false);
        }
    }
    Ok(true)
}
