//! Where the solutions of a system go as its parameters go to zero, one after the other.
//!
//! Modulo a prime, a basis gives the solutions at random values of the parameters, and shows that they are finitely
//! many. Interpolation takes them to the limit. All finite limits are kept, whether or not they are isolated at zero.
//! The limits over Q come from as many primes as their height needs.
//!
//! Cost: for each prime, about as many bases as the product of the degrees in the parameters.

use malachite_nz::integer::Integer;

use super::Isolated;
use super::images::{from_images, square_free_part, values_of};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::basis::{Hints, Run};
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::exact::IntegerPoly;
use crate::solution::isolation::LocalConditions;
use crate::solution::linear_form;
use crate::solution::modular::{Kronecker, Points, Sets, first_separating, total};
use crate::solution::substitution::{common_zeros, evaluate};
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky};
use crate::support::random::Random;
use crate::symbolic::{Enough, Fibres, finite_limits};

/// A system whose last variables are parameters. The very last goes to zero last.
pub struct Deformation {
    system: System<Integer>,
    parameters: usize,
    /// Limits are taken of so many first unknowns. The others may diverge.
    coordinates: usize,
    /// Only limits where these vanish are kept.
    equations: System<Integer>,
    /// For the limit in each parameter, and then for that of the values.
    enough: Vec<Enough>,
}

impl Deformation {
    /// The problem has maximal minors and no inequality. Limits are sought on `variety`, which has equations alone.
    pub fn new(problem: &Problem, parameters: usize, variety: &Problem) -> Self {
        let mut system = problem.system.clone();
        if system.columns() == 0 {
            system = System::ordinary(system.variables(), system.equations);
        }
        let coordinates = variety.system.variables();
        let equations = System::ordinary(coordinates, variety.system.equations.clone());
        Self {
            system,
            parameters,
            coordinates,
            equations,
            enough: (0..=parameters).map(|_| Enough::default()).collect(),
        }
    }

    /// Whether the solutions are finitely many for generic parameters. The other calls require that.
    pub fn is_finite(&self, context: &Context, random: &mut Random) -> Result<bool> {
        let field = Field::random(random);
        let fix = |system, _| specialized(&field, &system, random.nonzero_below(field.prime()));
        let mut run = begin(&field, (0..self.parameters).fold(self.system.reduce(&field), fix), random.fork())?;
        loop {
            match run.is_finite() {
                Some(is_finite) => return Ok(is_finite),
                None => drop(run.step(context, Hints::NONE)?),
            }
        }
    }

    /// The finite limits that solve `problem`, but for its simple points.
    pub fn limits(&self, context: &Context, problem: &Problem, random: &mut Random) -> Attempt<Isolated> {
        let mut forms = linear_form::candidates(self.coordinates, None);
        let set = from_images(context, random, |field, random| {
            let conditions = LocalConditions::new(field, &problem.system.reduce(field));
            let mut sets = Vec::new();
            for (_, points) in self.fibre(context, field, &self.system.reduce(field), self.parameters, random)? {
                let others =
                    conditions.multiplicities(context, &points, 1)?.into_iter().filter(|(_, found)| *found > 1);
                sets.extend(others.map(|(factor, _)| (1, points.restrict(field, &factor))));
            }
            let all: Vec<&Points> = sets.iter().map(|(_, points)| points).collect();
            forms = vec![first_separating(context, field, &all, &forms)?.ok_or(Unlucky::LinearForm)?.clone()];
            Ok(in_form(context, field, &sets, &field.reduce_all(&forms[0]))?)
        })?;
        Ok(Isolated::of_set(context, problem.clone(), set))
    }

    /// A square-free polynomial. Its roots are the finite limits of `value` on the paths that diverge as the last
    /// parameter goes to zero.
    pub fn values_at_infinity(&self, context: &Context, value: &Poly, random: &mut Random) -> Attempt<IntegerPoly> {
        let values = from_images(context, random, |field, mut random| {
            let system = self.system.reduce(field);
            let solve =
                |e, random| self.fibre(context, field, &specialized(field, &system, e), self.parameters - 1, random);
            let mut fibres = Fibres::new(context, field, &solve, random.fork());
            let mut eliminant = vec![1];
            if self.may_diverge(context, field, &system, &mut fibres, random.fork())? {
                let of_points = |sets: &Sets| {
                    sets.iter().try_fold(vec![1], |product, (_, points)| {
                        values_of(context, field, value, points).map(|values| poly::mul(field, &product, &values))
                    })
                };
                let describe = |sets: &Sets| Ok(Kronecker { eliminant: of_points(sets)?, numerators: Vec::new() });
                eliminant = fibres.at_zero(&self.enough[self.parameters], describe)?.eliminant;
                for (arrivals, points) in self.limit(context, field, &mut fibres, self.parameters, random)? {
                    let finite = values_of(context, field, value, &points)?;
                    for _ in 0..arrivals {
                        eliminant = poly::div_exact(field, &eliminant, &finite).ok_or(Unlucky::LinearForm)?;
                    }
                }
            }
            Ok(Kronecker { eliminant: square_free_part(field, &eliminant), numerators: Vec::new() })
        })?;
        Ok(values.eliminant)
    }

    /// The solutions of a system without parameters, or else the limits of one with so many.
    fn fibre(
        &self,
        context: &Context,
        field: &Field,
        system: &System<u64>,
        parameters: usize,
        mut random: Random,
    ) -> Attempt<Sets> {
        if parameters == 0 {
            let (sets, is_finite) = self.solve(context, field, system.clone(), random)?;
            return if is_finite { Ok(sets) } else { Err(Unlucky::SingularPoint.into()) };
        }
        let solve = |e, random| self.fibre(context, field, &specialized(field, system, e), parameters - 1, random);
        let mut fibres = Fibres::new(context, field, &solve, random.fork());
        let equations = self.equations.reduce(field);
        let mut kept = Vec::new();
        for (arrivals, points) in self.limit(context, field, &mut fibres, parameters, random)? {
            let values = evaluate(context, field, equations.polynomials(), &points)?;
            let factor = common_zeros(field, &points, values);
            kept.extend((factor.len() > 1).then(|| (arrivals, points.restrict(field, &factor))));
        }
        Ok(kept)
    }

    /// The finite limits, by how many of the fibres' points arrive at each.
    fn limit(
        &self,
        context: &Context,
        field: &Field,
        fibres: &mut Fibres<Sets>,
        parameters: usize,
        mut random: Random,
    ) -> Attempt<Sets> {
        let form = random.vector(self.coordinates, field.prime());
        let fibre = fibres.at_zero(&self.enough[parameters - 1], |sets| in_form(context, field, sets, &form))?;
        if fibre.eliminant.len() == 1 {
            return Ok(Vec::new());
        }
        let limits = finite_limits(field, &fibre)?;
        let is_sound = limits.iter().all(|(_, points)| points.has_form(field, &form));
        if is_sound { Ok(limits) } else { Err(Unlucky::LinearForm.into()) }
    }

    /// In a square system, as many paths arrive at an isolated point as its multiplicity. So no path diverges if those
    /// points at zero are as many as in a generic fibre.
    fn may_diverge(
        &self,
        context: &Context,
        field: &Field,
        system: &System<u64>,
        fibres: &mut Fibres<Sets>,
        random: Random,
    ) -> Attempt<bool> {
        let at_zero = specialized(field, system, 0);
        if self.parameters > 1 || !at_zero.is_square() {
            return Ok(true);
        }
        let (sets, _) = self.solve(context, field, at_zero, random)?;
        Ok(total(&sets) != total(fibres.generic()?))
    }

    /// The isolated points, and whether they are all.
    fn solve(&self, context: &Context, field: &Field, system: System<u64>, random: Random) -> Attempt<(Sets, bool)> {
        let mut run = begin(field, system, random)?;
        let mut sets = run.points(context, Hints::NONE)?.ok_or(Unlucky::LinearForm)?;
        sets.iter_mut().for_each(|(_, points)| points.coordinates.truncate(self.coordinates));
        Ok((sets, run.is_finite() == Some(true)))
    }
}

fn begin(field: &Field, system: System<u64>, random: Random) -> Result<Run> {
    let weights = vec![1; system.variables()];
    Run::new(Field::new(field.prime()), system, &weights, random)
}

/// The system with a value for its last variable.
fn specialized(field: &Field, system: &System<u64>, value: u64) -> System<u64> {
    let n = system.variables() - 1;
    let System { equations, matrix, .. } = system.map(|f| {
        let terms = f.terms.iter().map(|(e, c)| (e[..n].to_vec(), field.mul(*c, field.pow(value, e[n].into()))));
        Sparse::collect_with(terms, |sum, c| *sum = field.add(*sum, c)).filter_map(|&c| (c != 0).then_some(c))
    });
    System::new(n, equations, matrix)
}

/// The monic Kronecker form of the distinct points.
fn in_form(context: &Context, field: &Field, sets: &Sets, form: &[u64]) -> Result<Kronecker> {
    let empty = Kronecker::empty(form.len());
    sets.iter().try_fold(empty, |all, (_, points)| Ok(all.union(field, &points.with_form(context, field, form)?)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solution::exact::Exact;
    use crate::testing;

    fn ordinary(variables: &[&str], equations: &[&str]) -> Problem {
        Problem::builder(variables.iter().copied()).equations(equations.iter().copied()).build().unwrap()
    }

    #[test]
    fn limits_on_a_curve_and_values_at_infinity_are_found() {
        // Either x = e and y^2 = 2 + e, or x = 3 + e and e y^2 = 1.
        let equations = ["(x - e) (x - 3 - e)", "(x - 3 - e) (y^2 - 2 - e) + (x - e) (e y^2 - 1)"];
        let (context, mut random) = (testing::context(), Random::new(0));
        let line = ordinary(&["x", "y"], &["x"]);
        let deformation = Deformation::new(&ordinary(&["x", "y", "e"], &equations), 1, &line);
        assert!(deformation.is_finite(&context, &mut random).unwrap());

        let whole_line = Problem::builder(["x", "y"]).matrix([["x", "x y"]]).build().unwrap();
        let sets = deformation.limits(&context, &whole_line, &mut random).unwrap().exact(&context).unwrap();
        let integers = |f: &[i64]| f.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
        assert_eq!(
            *sets[0].1,
            Exact { eliminant: integers(&[-2, 0, 1]), numerators: vec![Vec::new(), integers(&[4])] }
        );

        let [x, y] =
            [0, 1].map(|j| deformation.values_at_infinity(&context, &Poly::variable(2, j), &mut random).unwrap());
        assert_eq!([x, y], [integers(&[-3, 1]), integers(&[1])]);

        let curve = Deformation::new(&ordinary(&["x", "y", "e"], &["x - e", "y (x - e)"]), 1, &line);
        assert!(!curve.is_finite(&context, &mut random).unwrap());
    }
}
