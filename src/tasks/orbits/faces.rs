//! The faces of a symmetric set, up to permutations.
//!
//! Each wall must be symmetric, or a bound on one variable. A face is then given by its active symmetric walls and by
//! how many coordinates lie at each bound, and is symmetric in the other coordinates. A box has about n^2 / 2 of them,
//! not 3^n.
//!
//! Cost: with b distinct bounds and w symmetric walls, at most (n + 1)^b 2^w faces.

use std::cmp::Reverse;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_q::Rational;

use super::classes::{Multiples, classes};
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::sparse::total_degree;
use crate::problem::statement::{Condition, Quotient, Relation, Statement};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::sorting::Sorting;
use crate::support::subsets::choices;
use crate::tasks::geometry::set::Set;

pub struct Walls<'a> {
    pub set: &'a Set,
    /// By their positions among the inequalities.
    symmetric: Vec<usize>,
    on_variables: Vec<Bound>,
}

struct Bound {
    position: usize,
    variable: usize,
    value: Rational,
}

pub struct Face {
    /// Bounds, each with the number of coordinates that are fixed at it.
    pub fixed: Vec<(Rational, usize)>,
    /// At a vertex, the bound at which equations hold the other coordinates.
    pinned: Option<Rational>,
    /// The symmetric walls that vanish.
    active: Vec<usize>,
}

impl<'a> Walls<'a> {
    /// `None` if a wall is of another kind. Requires a symmetric set.
    pub fn new(context: &Context, set: &'a Set) -> Result<Option<Self>> {
        let mut walls = Self { set, symmetric: Vec::new(), on_variables: Vec::new() };
        for (position, h) in set.walls() {
            let (constant, varying): (Vec<_>, Vec<_>) = h.terms.iter().partition(|(e, _)| total_degree(e) == 0);
            if let ([(exponents, slope)], 1) = (&varying[..], h.degree()) {
                let variable = exponents.iter().take_while(|&&e| e == 0).count();
                let value = -constant.iter().map(|(_, c)| c).sum::<Rational>() / slope;
                walls.on_variables.push(Bound { position, variable, value });
            } else if classes(context, set.variables, &[vec![h.clone()]], Multiples::Positive)?.is_ok() {
                walls.symmetric.push(position);
            } else {
                return Ok(None);
            }
        }
        Ok(Some(walls))
    }

    /// Those with the most fixed coordinates come first.
    ///
    /// # Errors
    /// The limit on active sets.
    pub fn faces(&self) -> Result<Vec<Face>> {
        let mut values: Vec<Rational> = self.on_variables.iter().map(|bound| bound.value.clone()).collect();
        values.order_by(Ord::cmp);
        values.dedup();
        let n = self.set.variables;
        let options = [vec![n + 1; values.len()], vec![2; self.symmetric.len()]].concat();
        limits::ACTIVE_SETS.admit(options.iter().map(|&count| count as f64).product())?;
        let face = |choice: Vec<usize>| {
            let (counts, flags) = choice.split_at(values.len());
            let mut fixed: Vec<_> =
                values.iter().cloned().zip(counts.iter().copied()).filter(|(_, k)| *k > 0).collect();
            let free = n.checked_sub(counts.iter().sum())?;
            let pinned = fixed.pop_if(|_| free == 0).map(|(value, _)| value);
            let active = self.symmetric.iter().zip(flags).filter(|(_, flag)| **flag == 1).map(|(&k, _)| k).collect();
            Some(Face { fixed, pinned, active })
        };
        let mut faces: Vec<Face> = choices(options).filter_map(face).collect();
        faces.order_by_key(|face| Reverse(face.fixed.iter().map(|(_, count)| count).sum::<usize>()));
        Ok(faces)
    }

    /// The objective's critical points on the face, in the coordinates that are not fixed. No other wall vanishes at
    /// the real ones, nor at the complex ones if they are `localized`.
    pub fn critical(&self, face: &Face, localized: bool) -> Result<Problem> {
        let tail: Vec<&Rational> = face.fixed.iter().flat_map(|(value, k)| std::iter::repeat_n(value, *k)).collect();
        let (set, m) = (self.set, self.set.variables - tail.len());
        let restricted = |f: &Poly| {
            let term = |(exponents, c): &(Vec<u32>, Rational)| {
                let powers = tail.iter().zip(&exponents[m..]).map(|(&value, &e)| value.pow(u64::from(e)));
                (exponents[..m].to_vec(), powers.fold(c.clone(), |c, power| c * power))
            };
            Poly::sum_of(f.terms.iter().map(term))
        };
        let active = self
            .active(face, |j, value| j.checked_sub(m).map_or(face.pinned.as_ref(), |k| Some(tail[k])) == Some(value));
        let vanishing = set.equations.iter().chain(active.iter().map(|&k| &set.inequalities[k].polynomial));
        let equations: Vec<Poly> = vanishing.map(restricted).filter(|g| !g.terms.is_empty()).collect();
        let mut inequalities = Vec::new();
        for (_, h) in set.inequalities.iter().enumerate().filter(|(k, _)| !active.contains(k)) {
            let relations = [Relation::Positive].into_iter().chain(localized.then_some(Relation::NonZero));
            inequalities
                .extend(relations.map(|relation| Condition { polynomial: restricted(&h.polynomial), relation }));
        }
        Problem::derived(Statement {
            variables: m,
            rank: Some(equations.len()),
            equations,
            matrix: Vec::new(),
            objective: Some(Quotient::polynomial(m, restricted(&set.objective.numerator))),
            inequalities,
        })
    }

    /// The walls that vanish at a point of the face, in increasing order. `is_at` tells whether a variable is at a
    /// bound.
    pub fn active(&self, face: &Face, is_at: impl Fn(usize, &Rational) -> bool) -> Vec<usize> {
        let has = |value| face.fixed.iter().map(|(own, _)| own).chain(&face.pinned).any(|own| own == value);
        let bounds = self.on_variables.iter().filter(|bound| has(&bound.value) && is_at(bound.variable, &bound.value));
        let mut active: Vec<usize> = bounds.map(|bound| bound.position).chain(face.active.iter().copied()).collect();
        active.sort_unstable();
        active
    }
}
