//! Cheap proofs that a set is bounded, or that an objective grows in every direction. Either makes a minimum exist on a
//! closed set that is not empty.
//!
//! A concave quadric bounds its variables exactly, and linear programming spreads those bounds. Any polynomial whose
//! terms of the highest degree are a negative definite form bounds its variables too.
//!
//! Cost: n^3 for each quadric, two linear programs for each variable, and a fixed number of boxes for each sign.

use malachite_base::num::arithmetic::traits::{Ceiling, CeilingSqrt, FloorLogBase2};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_q::Rational;

use super::exclusion::{Side, excludes};
use super::face::Face;
use super::polyhedron::Polyhedron;
use super::set::{Set, variables_of};
use crate::problem::algebra::Poly;
use crate::problem::sparse::total_degree;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;

/// The boxes that a proof of a sign may take.
const BOXES: usize = 4000;
/// The bits of a square root.
const ROOT_BITS: i64 = 8;

/// Why the objective attains its infimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attained {
    Compact,
    Coercive,
}

pub struct Extent {
    /// Bounds on each variable, where they are known.
    ranges: Vec<Option<[Rational; 2]>>,
    is_bounded: bool,
}

wire!(Extent { ranges, is_bounded });

impl Extent {
    pub fn new(context: &Context, set: &Set) -> Result<Self> {
        let (n, mut linear, mut others) = (set.variables, Vec::new(), Vec::new());
        let both_ways = set.equations.iter().flat_map(|g| [g.clone(), g.negated()]);
        for h in both_ways.chain(set.inequalities.iter().map(|h| h.polynomial.clone())) {
            match h.degree() {
                0 | 1 => linear.push(h),
                2 => linear.extend(around_ellipsoid(context, n, &h)?),
                _ => others.push(h),
            }
        }
        let Some(mut polyhedron) = Polyhedron::new(context, n, &linear)? else {
            return Ok(Self { is_bounded: true, ..Self::unknown(set) });
        };
        let ranges = (0..n).map(|j| polyhedron.range(context, j)).collect::<Result<Vec<_>>>()?;
        let mut open: Vec<usize> = (0..n).filter(|&j| ranges[j].is_none()).collect();
        for h in others {
            let own = variables_of(n, &h);
            if own.iter().any(|j| open.contains(j)) && grows(context, n, &h.negated(), &own)? {
                open.retain(|j| !own.contains(j));
            }
        }
        Ok(Self { ranges, is_bounded: open.is_empty() })
    }

    /// Nothing is known.
    pub fn unknown(set: &Set) -> Self {
        Self { ranges: vec![None; set.variables], is_bounded: false }
    }

    /// A box around the set in these variables, if one is known.
    pub fn sides(&self, variables: &[usize]) -> Option<Vec<Side>> {
        variables.iter().map(|&j| Side::around(j, self.ranges[j].as_ref()?)).collect()
    }

    pub fn attained(&self, context: &Context, set: &Set) -> Result<Option<Attained>> {
        let (all, objective): (Vec<usize>, _) = ((0..set.variables).collect(), &set.objective);
        for unit in &set.units {
            if !self.misses(context, set, unit)? {
                return Ok(None);
            }
        }
        if self.is_bounded {
            return Ok(Some(Attained::Compact));
        }
        let is_coercive = objective.is_polynomial() && grows(context, set.variables, &objective.numerator, &all)?;
        Ok(is_coercive.then_some(Attained::Coercive))
    }

    /// Whether the polynomial is seen to have no zero on the set, even with every `>` taken as `>=`.
    fn misses(&self, context: &Context, set: &Set, unit: &Poly) -> Result<bool> {
        let has_constant = unit.exponents().any(|exponents| total_degree(exponents) == 0);
        if has_constant && unit.terms.iter().all(|(exponents, c)| *c > 0 && exponents.iter().all(|e| e % 2 == 0)) {
            return Ok(true);
        }
        let Some(sides) = self.sides(&(0..set.variables).collect::<Vec<_>>()) else { return Ok(false) };
        let inequalities: Vec<Poly> = set.inequalities.iter().map(|h| h.polynomial.clone()).collect();
        excludes(context, &sides, &[&set.equations[..], std::slice::from_ref(unit)].concat(), &inequalities, BOXES)
    }
}

/// Whether f's form of the highest degree is seen to be positive on the surface of a cube. f has no other variables.
fn grows(context: &Context, n: usize, f: &Poly, variables: &[usize]) -> Result<bool> {
    let degree = f.degree();
    if degree == 0 || degree % 2 == 1 {
        return Ok(false);
    }
    let negated: Poly =
        f.terms.iter().filter(|(e, _)| total_degree(e) == degree).map(|(e, c)| (e.clone(), -c)).collect();
    if degree == 2 {
        return Ok(variables_of(n, &negated) == variables && !around_ellipsoid(context, n, &negated)?.is_empty());
    }
    for &j in variables {
        let facet = Face { solved: [(j, Poly::constant(n, 1))].into(), ..Face::space() };
        let others = variables.iter().filter(|&&i| i != j);
        let sides: Vec<Side> = others.filter_map(|&i| Side::around(i, &[-Rational::ONE, Rational::ONE])).collect();
        if !excludes(context, &sides, &[], &[facet.restrict(context, &negated)?], BOXES)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Linear inequalities that bound each variable of a quadric h where h >= 0. There are none unless h is strictly
/// concave.
///
/// For h = c + 2 b x - x Q x, the center is Q^-1 b, and x_j strays from it by the root of h(center) (Q^-1)_jj.
fn around_ellipsoid(context: &Context, n: usize, h: &Poly) -> Result<Vec<Poly>> {
    let (own, mut center) = (variables_of(n, h), vec![Rational::ZERO; n]);
    let size = own.len();
    let row = |(k, &i): (usize, &usize)| -> Vec<Rational> {
        let slope = h.partial(i);
        let curvatures = own.iter().map(|&j| -slope.partial(j).value_at(&center) >> 1u32);
        let identity = (0..size).map(|l| Rational::from(u8::from(l == k)));
        curvatures.chain(identity).chain([slope.value_at(&center) >> 1u32]).collect()
    };
    let mut rows: Vec<Vec<Rational>> = own.iter().enumerate().map(row).collect();
    for k in 0..size {
        context.check()?;
        if rows[k][k] <= 0 {
            return Ok(Vec::new());
        }
        let pivot: Vec<Rational> = rows[k].iter().map(|c| c / &rows[k][k]).collect();
        for row in rows.iter_mut().filter(|row| row[k] != 0) {
            let factor = row[k].clone();
            row.iter_mut().zip(&pivot).for_each(|(c, d)| *c -= &factor * d);
        }
        rows[k] = pivot;
    }
    own.iter().zip(&rows).for_each(|(&j, row)| center[j] = row[2 * size].clone());
    let height = h.value_at(&center);
    let bounds = |(k, &j): (usize, &usize)| {
        let radius = Poly::constant(n, root_above(&height * &rows[k][size + k]));
        let offset = Poly::variable(n, j).minus(&Poly::constant(n, center[j].clone()));
        [radius.minus(&offset), radius.plus(&offset)]
    };
    Ok(own.iter().enumerate().flat_map(bounds).collect())
}

/// At least the square root, and 0 for a negative number.
fn root_above(x: Rational) -> Rational {
    if x <= 0 {
        return Rational::ZERO;
    }
    let shift = ROOT_BITS - (&x).floor_log_base_2() / 2;
    Rational::from((x << (2 * shift)).ceiling().ceiling_sqrt()) >> shift
}
