//! The multiplicity of a point, up to a bound: the test that tells isolated points from the others.
//!
//! With R the local ring of g = 0 at the point, take the module R^p / (columns of F). It is supported where F drops
//! rank, and at an isolated point its length is that of R / (maximal minors), by a theorem of Buchsbaum and Rim. So
//! no minor is needed, whatever the corank.
//!
//! The length is the dimension of the dual space, which is grown as in Mourrain's method. A functional Λ is given by
//! its values on the unit vectors and by its derivatives σ_k Λ = Λ((x_k - ξ_k) ·), which are earlier functionals.
//! The conditions are linear: the derivatives commute, and Λ kills the columns and the g_i. Each new functional adds
//! n unknowns and changes no earlier condition, so one incremental elimination does it all.
//!
//! All points of a set are treated at once in F_P[Y]/w, and w is split when a pivot is a zero divisor.
//! Cost: O(n^4 m^3 + n m^2 p · monomials) operations in that algebra, for the bound m.

use std::collections::HashMap;

use crate::arith::modular::algebra::{Algebra, ZeroDivisor};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::problem::sparse::{Exponents, Sparse};
use crate::problem::system::System;
use crate::solution::modular::Points;
use crate::solution::substitution::factor_above_rank;
use crate::support::context::Context;
use crate::support::error::Result;

/// A system as linear conditions on the values Λ(monomial · e_i).
pub struct LocalConditions<'a> {
    field: &'a Field,
    rows: usize,
    /// Monomial k + 1 is an earlier monomial times a variable. Monomial 0 is 1.
    chain: Vec<(usize, usize)>,
    /// Coefficients with positions `monomial · p + i`.
    relations: Vec<Vec<(u64, usize)>>,
}

impl<'a> LocalConditions<'a> {
    pub fn new(field: &'a Field, system: &System<u64>) -> Self {
        let rows = system.rows();
        let mut chain = Vec::new();
        let mut children: HashMap<(usize, usize), usize> = HashMap::new();
        let mut position = |exponents: &Exponents| {
            let variables = exponents.iter().enumerate().flat_map(|(k, &e)| std::iter::repeat_n(k, e as usize));
            variables.fold(0, |parent, k| {
                *children.entry((parent, k)).or_insert_with(|| {
                    chain.push((parent, k));
                    chain.len()
                })
            })
        };
        let relation = |entries: Vec<(usize, &Exponents, &u64)>| {
            entries.into_iter().map(|(i, exponents, c)| (*c, position(exponents) * rows + i)).collect()
        };
        let relations = system.generators().map(relation).collect();
        Self { field, rows, chain, relations }
    }

    /// Splits the eliminant into monic factors, each with the multiplicity of its points: 0 if they are no solutions,
    /// and `bound + 1` if it is larger than `bound` or they are not isolated.
    pub fn multiplicities(&self, context: &Context, points: &Points, bound: usize) -> Result<Vec<(Poly, usize)>> {
        let (mut pending, mut found) = (vec![points.clone()], Vec::new());
        while let Some(points) = pending.pop() {
            let algebra = Algebra::new(self.field, &points.eliminant);
            let space = DualSpace {
                conditions: self,
                algebra,
                point: &points.coordinates,
                functionals: Vec::new(),
                echelon: Vec::new(),
            };
            match space.dimension(context, bound)? {
                Ok(dimension) => found.push((points.eliminant, dimension)),
                Err(ZeroDivisor(factor)) => {
                    let cofactor = poly::div_rem(self.field, &points.eliminant, &factor).0;
                    pending.extend([factor, cofactor].map(|part| points.restrict(self.field, &part)));
                }
            }
        }
        Ok(found)
    }
}

/// The monic factor of the eliminant whose points have multiplicity 1. Requires solutions.
pub fn simple_factor(context: &Context, field: &Field, system: &System<u64>, points: &Points) -> Result<Poly> {
    if system.rows() > 1 {
        let parts = LocalConditions::new(field, system).multiplicities(context, points, 1)?;
        let simple = parts.iter().filter(|(_, multiplicity)| *multiplicity == 1);
        return Ok(simple.fold(vec![1], |product, (factor, _)| poly::mul(field, &product, factor)));
    }
    // One row makes an ordinary system. Its Jacobian is evaluated only once, however often the points split.
    let times = |&c: &u64, exponent: u32| field.mul(c, field.reduce(exponent.into()));
    let gradient = |f: &Sparse<u64>| (0..points.coordinates.len()).map(|j| f.derivative(j, times)).collect();
    let jacobian = System::new(system.variables(), Vec::new(), system.polynomials().map(gradient).collect());
    factor_above_rank(context, field, &jacobian, system.variables() - 1, points)
}

/// Unknown i < p is Λ(e_i), and unknown p + n j + k is the coefficient of functional j in σ_k Λ.
struct Functional {
    unknowns: Vec<Poly>,
    /// Λ(monomial · e_i).
    moments: Vec<Poly>,
}

/// A combination of unknowns, with the conditions' values at it. The value at `pivot` is 1.
struct Reduced {
    pivot: usize,
    values: Vec<Poly>,
    unknowns: Vec<Poly>,
}

struct DualSpace<'a> {
    conditions: &'a LocalConditions<'a>,
    algebra: Algebra<'a>,
    point: &'a [Poly],
    functionals: Vec<Functional>,
    echelon: Vec<Reduced>,
}

impl DualSpace<'_> {
    fn dimension(mut self, context: &Context, bound: usize) -> Result<Result<usize, ZeroDivisor>> {
        let (rows, n) = (self.conditions.rows, self.point.len());
        let mut next = 0;
        while next < rows + n * self.functionals.len() && self.functionals.len() <= bound {
            let mut unknowns = vec![Poly::new(); next + 1];
            unknowns[next] = vec![1];
            let mut values = self.condition_values(context, &unknowns)?;
            for reduced in &self.echelon {
                let factor = values[reduced.pivot].clone();
                if !factor.is_empty() {
                    context.spend((reduced.unknowns.len() + 4) as f64 * self.algebra.price())?;
                    self.algebra.subtract_multiple(&mut values, &factor, &reduced.values);
                    self.algebra.subtract_multiple(&mut unknowns, &factor, &reduced.unknowns);
                }
            }
            if let Some(pivot) = values.iter().position(|value| !value.is_empty()) {
                let scale = match self.algebra.inverse(&values[pivot]) {
                    Ok(scale) => scale,
                    Err(divisor) => return Ok(Err(divisor)),
                };
                values.iter_mut().chain(&mut unknowns).for_each(|entry| *entry = self.algebra.mul(entry, &scale));
                self.echelon.push(Reduced { pivot, values, unknowns });
            } else {
                self.functionals.push(Functional { moments: self.moments(context, &unknowns)?, unknowns });
            }
            next += 1;
        }
        Ok(Ok(self.functionals.len()))
    }

    /// The pairs (j, c) with σ_k Λ = sum of c · functional j.
    fn derivative<'u>(&self, unknowns: &'u [Poly], k: usize) -> impl Iterator<Item = (usize, &'u Poly)> + use<'u> {
        unknowns
            .iter()
            .skip(self.conditions.rows + k)
            .step_by(self.point.len())
            .enumerate()
            .filter(|(_, c)| !c.is_empty())
    }

    /// Λ(x_k f) = ξ_k Λ(f) + (σ_k Λ)(f).
    fn moments(&self, context: &Context, unknowns: &[Poly]) -> Result<Vec<Poly>> {
        let (field, rows) = (self.conditions.field, self.conditions.rows);
        let negated = |c: &Poly| field.scaled(field.neg(1), c);
        let point: Vec<Poly> = self.point.iter().map(negated).collect();
        let derivatives: Vec<Vec<_>> =
            (0..point.len()).map(|k| self.derivative(unknowns, k).map(|(j, c)| (j, negated(c))).collect()).collect();
        let mut moments: Vec<Poly> = (0..rows).map(|i| unknowns.get(i).cloned().unwrap_or_default()).collect();
        for &(parent, k) in &self.conditions.chain {
            context.spend((rows * (1 + derivatives[k].len())) as f64 * self.algebra.price())?;
            let mut next = vec![Poly::new(); rows];
            self.algebra.subtract_multiple(&mut next, &point[k], &moments[parent * rows..]);
            for (j, c) in &derivatives[k] {
                self.algebra.subtract_multiple(&mut next, c, &self.functionals[*j].moments[parent * rows..]);
            }
            moments.extend(next);
        }
        Ok(moments)
    }

    /// The relations' values, then for each functional its coefficients in the commutators σ_l σ_k Λ - σ_k σ_l Λ, l < k.
    fn condition_values(&self, context: &Context, unknowns: &[Poly]) -> Result<Vec<Poly>> {
        let (field, n) = (self.conditions.field, self.point.len());
        let moments = self.moments(context, unknowns)?;
        let value = |relation: &Vec<(u64, usize)>| {
            poly::combination(field, relation.iter().map(|&(c, position)| (c, &moments[position])))
        };
        let mut values: Vec<Poly> = self.conditions.relations.iter().map(value).collect();
        let (first, pairs) = (values.len(), n * (n - 1) / 2);
        values.resize(first + pairs * self.functionals.len(), Poly::new());
        for (k, l) in (0..n).flat_map(|k| (0..n).map(move |l| (k, l))).filter(|(k, l)| k != l) {
            let pair = k.max(l) * (k.max(l) - 1) / 2 + k.min(l);
            for (j, c) in self.derivative(unknowns, k) {
                for (earlier, d) in self.derivative(&self.functionals[j].unknowns, l) {
                    let entry = &mut values[first + pairs * earlier + pair];
                    *entry =
                        poly::add_scaled(field, entry, if l < k { 1 } else { field.neg(1) }, &self.algebra.mul(c, d));
                }
            }
        }
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;
    use crate::testing::{self, naive};

    /// The multiplicities, capped at 101, of the points (T, 0, ...) for the given T.
    fn multiplicities(variables: &[&str], matrix: &[&[&str]], roots: &[u64]) -> Vec<usize> {
        let field = Field::new(32003);
        let problem =
            Problem::builder(variables.to_vec()).matrix(matrix.iter().map(|row| row.to_vec())).build().unwrap();
        let mut coordinates = vec![Poly::new(); variables.len()];
        coordinates[0] = vec![0, 1];
        let points = Points { eliminant: vec![], coordinates }.restrict(&field, &naive::with_roots(32003, roots));
        let found = LocalConditions::new(&field, &problem.system.reduce(&field))
            .multiplicities(&testing::context(), &points, 100)
            .unwrap();
        roots
            .iter()
            .map(|&root| found.iter().find(|(factor, _)| naive::value(32003, factor, root) == 0).unwrap().1)
            .collect()
    }

    #[test]
    fn complete_intersections_have_the_product_of_their_orders() {
        assert_eq!(multiplicities(&["x", "y", "z"], &[&["(x + y)^4", "(y - z)^4 + x^9", "(z + 2x)^4"]], &[0]), [64]);
        assert_eq!(multiplicities(&["x", "y"], &[&["y - x^2 (x - 1)", "y^20 (x - 2)"]], &[0, 1, 3]), [40, 20, 0]);
    }

    #[test]
    fn a_vanishing_linear_matrix_has_a_binomial_coefficient() {
        let matrix: [&[&str]; 3] = [&["x", "y", "z", "0", "0"], &["0", "x", "y", "z", "0"], &["0", "0", "x", "y", "z"]];
        assert_eq!(multiplicities(&["x", "y", "z"], &matrix, &[0]), [10]);
    }

    #[test]
    fn the_simple_points_are_told_from_multiple_ones_and_from_curves() {
        // On y = 0: simple points at 1 and 4, a double one at 2, and the line x = 3.
        let (f, g) = ("(x - 1) (x - 2)^2 (x - 3) (x - 4) + y (x - 3)", "y (x - 3)");
        let (field, eliminant) = (Field::new(32003), naive::with_roots(32003, &[1, 2, 3, 4]));
        let points = Points { eliminant, coordinates: vec![vec![0, 1], Vec::new()] };
        for matrix in [vec![vec![f, g]], vec![vec![f, g, "0"], vec!["x", "y", "1"]]] {
            let system = Problem::builder(["x", "y"]).matrix(matrix).build().unwrap().system.reduce(&field);
            let simple = simple_factor(&testing::context(), &field, &system, &points).unwrap();
            assert_eq!(simple, naive::with_roots(32003, &[1, 4]));
        }
    }

    #[test]
    fn points_on_a_curve_pass_every_bound() {
        assert_eq!(multiplicities(&["x", "y"], &[&["(y^2 - x^3) (x - 2)", "(y^2 - x^3) y"]], &[0, 2]), [101, 1]);
    }
}
