//! A piece of the variety on which the equations and some inequalities vanish.
//!
//! Linear equations are solved, and a product is split into a face for each factor. Dependent equations are dropped. So
//! squares, products and redundant linear constraints leave no singular locus behind.
//!
//! Cost of a cut: for each face that it makes, a factoring, a substitution into each condition, and a linear program.

use std::collections::BTreeMap;

use malachite_base::num::basic::traits::One;
use malachite_q::Rational;

use super::factor::factors;
use super::polyhedron::Polyhedron;
use super::set::Set;
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::sparse::{Exponents, total_degree};
use crate::problem::statement::Statement;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

/// About what a face takes for each variable.
const FACE_BYTES: f64 = 400.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Face {
    /// The variables that linear equations have given, as affine functions of the others, which are free.
    pub solved: BTreeMap<usize, Poly>,
    /// In the free variables. None is linear.
    pub equations: Vec<Poly>,
    /// Inequalities that are known to vanish on it, in increasing order.
    pub active: Vec<usize>,
}

wire!(Face { solved, equations, active });

impl Face {
    pub fn space() -> Self {
        Self { solved: BTreeMap::new(), equations: Vec::new(), active: Vec::new() }
    }

    pub fn free(&self, set: &Set) -> Vec<usize> {
        (0..set.variables).filter(|j| !self.solved.contains_key(j)).collect()
    }

    /// That of a complete intersection. It may be larger.
    pub fn dimension(&self, set: &Set) -> usize {
        set.variables.saturating_sub(self.solved.len() + self.equations.len())
    }

    /// The polynomial in the free variables.
    pub fn restrict(&self, context: &Context, f: &Poly) -> Result<Poly> {
        if f.degree() == 1 {
            let image = |(exponents, c): &(Exponents, Rational)| {
                let value = exponents.iter().position(|&e| e > 0).and_then(|j| self.solved.get(&j));
                value.map_or_else(|| vec![(exponents.clone(), c.clone())], |value| value.scaled(c).terms)
            };
            return Ok(Poly::sum_of(f.terms.iter().flat_map(image)));
        }
        self.solved.iter().try_fold(f.clone(), |f, (&j, value)| substitute(context, f, j, value))
    }

    /// Faces that cover the set's points on this one where the polynomials vanish.
    pub fn cut(&self, context: &Context, set: &Set, polynomials: &[Poly]) -> Result<Vec<Self>> {
        let (mut pending, mut found) = (vec![(self.clone(), polynomials.to_vec())], Vec::new());
        while let Some((mut face, mut waiting)) = pending.pop() {
            admit_faces(context, set, pending.len() + found.len())?;
            waiting.order_by_key(|g| std::cmp::Reverse(g.degree()));
            let Some(g) = waiting.pop() else {
                found.extend(face.meets(context, set)?.then_some(face));
                continue;
            };
            let g = face.simplified(face.restrict(context, &g)?);
            if g.terms.is_empty() {
                pending.push((face, waiting));
                continue;
            }
            for factor in factors(context, &g)?.into_iter().filter(|factor| !set.units.contains(factor)) {
                let (mut part, mut waiting) = (face.clone(), waiting.clone());
                match factor.degree() {
                    1 => waiting.extend(part.solve(context, &factor)?),
                    _ => part.equations.push(factor),
                }
                pending.push((part, waiting));
            }
        }
        found.order_by_key(|face| {
            (face.solved.values().chain(&face.equations).map(|f| f.terms.clone())).collect::<Vec<_>>()
        });
        found.dedup();
        Ok(found)
    }

    /// Faces that cover the set's points on this one where the equations' gradients are dependent.
    pub fn singular_parts(&self, context: &Context, set: &Set) -> Result<Vec<Self>> {
        let gradient = |g: &Poly| self.free(set).into_iter().map(|j| g.partial(j)).collect();
        let matrix = self.equations.iter().map(gradient).collect();
        let jacobian = Problem::derived(Statement { variables: set.variables, matrix, ..Statement::default() })?;
        let minors: Vec<Poly> =
            jacobian.equations_and_minors(context)?.iter().map(|f| Poly::sum_of(Poly::of_integers(f).terms)).collect();
        self.cut(context, set, &minors)
    }

    /// Notes the inequalities that vanish on the face. Returns false if it is plain that the face misses the set.
    fn meets(&mut self, context: &Context, set: &Set) -> Result<bool> {
        let mut linear = Vec::new();
        for (k, h) in set.inequalities.iter().enumerate() {
            if self.active.contains(&k) {
                continue;
            }
            let restricted = self.restrict(context, &h.polynomial)?;
            if self.divides(&restricted) {
                self.active.push(k);
            } else if restricted.degree() <= 1 {
                linear.push(restricted);
            }
        }
        self.active.sort_unstable();
        for unit in &set.units {
            if self.divides(&self.restrict(context, unit)?) {
                return Ok(false);
            }
        }
        Ok(Polyhedron::new(context, set.variables, &linear)?.is_some())
    }

    /// Whether a polynomial in the free variables is seen to vanish on the face.
    pub fn implies(&self, f: &Poly) -> bool {
        self.simplified(f.clone()).terms.is_empty()
    }

    fn divides(&self, f: &Poly) -> bool {
        f.terms.is_empty() || self.equations.iter().any(|g| g.degree() <= f.degree() && f.over(g).is_some())
    }

    /// An equation to add instead of g: zero if g is implied, and of lower degree if a linear combination has that.
    fn simplified(&self, g: Poly) -> Poly {
        if self.divides(&g) {
            return Poly::default();
        }
        let mut echelon: Vec<Poly> = Vec::new();
        for f in self.equations.iter().chain([&g]) {
            echelon.push(echelon.iter().fold(f.clone(), cleared));
        }
        echelon.pop().filter(|rest| rest.terms.is_empty() || rest.degree() < g.degree()).unwrap_or(g)
    }

    /// Solves a linear equation for a variable. Returns the other equations that this changes, which must be added
    /// again.
    fn solve(&mut self, context: &Context, linear: &Poly) -> Result<Vec<Poly>> {
        let Some((exponents, c)) = leading(linear) else { return Ok(Vec::new()) };
        let j = exponents.iter().position(|&e| e > 0).unwrap_or(0);
        let value = Poly::variable(exponents.len(), j).minus(&linear.scaled(&(Rational::ONE / c)));
        for other in self.solved.values_mut() {
            *other = substitute(context, std::mem::take(other), j, &value)?;
        }
        self.solved.insert(j, value);
        Ok(self.equations.extract_if(.., |g| g.exponents().any(|exponents| exponents[j] > 0)).collect())
    }
}

/// Fails if so many faces are past a limit, or the work is stopped.
pub fn admit_faces(context: &Context, set: &Set, count: usize) -> Result<()> {
    limits::ACTIVE_SETS.admit_at_least(count as f64)?;
    context.require_memory(FACE_BYTES * (count * set.variables) as f64, "listing the active sets")?;
    context.check()
}

/// A term of the highest degree.
fn leading(f: &Poly) -> Option<&(Exponents, Rational)> {
    f.terms.iter().max_by_key(|(exponents, _)| total_degree(exponents))
}

/// f, less the multiple of the pivot that takes away the pivot's leading term.
fn cleared(f: Poly, pivot: &Poly) -> Poly {
    let factor = leading(pivot).and_then(|(lead, scale)| Some(&f.terms.iter().find(|(e, _)| e == lead)?.1 / scale));
    match factor {
        Some(factor) => f.minus(&pivot.scaled(&factor)),
        None => f,
    }
}

/// f with a value for variable j, by Horner's rule.
fn substitute(context: &Context, f: Poly, j: usize, value: &Poly) -> Result<Poly> {
    if f.exponents().all(|exponents| exponents[j] == 0) {
        return Ok(f);
    }
    let constant = value.as_constant();
    let mut slices: BTreeMap<u32, Poly> = BTreeMap::from([(0, Poly::default())]);
    for (mut exponents, c) in f.terms {
        slices.entry(std::mem::take(&mut exponents[j])).or_default().terms.push((exponents, c));
    }
    let (mut sum, mut above) = (Poly::default(), None);
    for (power, slice) in slices.into_iter().rev() {
        for _ in power..above.replace(power).unwrap_or(power) {
            context.check()?;
            limits::EXPANSION_STEPS.admit_at_least((sum.terms.len() * value.terms.len()) as f64)?;
            sum = constant.as_ref().map_or_else(|| sum.times(value), |c| sum.scaled(c));
        }
        sum = Poly::sum_of(sum.terms.into_iter().chain(slice.terms));
    }
    Ok(sum)
}
