//! The points of a quotient module M of dimension D, from the action of one linear form u on it.
//!
//! For a random functional Λ and a random m in M, the series of the Λ(u^k m) is N / μ, for the minimal polynomial μ
//! of u. With x_j m in place of m it is N_j / μ, and a point has x_j = N_j / N at its root of μ (Bostan, Salvy and
//! Schost). The points are then tested, and nothing is returned unless their multiplicities add up to D.
//!
//! Cost: D^2 times the number of terms that u takes off the staircase. That number is small for the last variable.

use super::basis::Basis;
use super::budget::{Budget, PRODUCT};
use super::matrix::Vector;
use super::terms::Term;
use crate::arith::gcd::square_free_factors;
use crate::arith::pade::common_denominator;
use crate::arith::poly::{self, Poly};
use crate::arith::sums::Strips;
use crate::context::Context;
use crate::error::Result;
use crate::problem::system::System;
use crate::random::Random;
use crate::solution::modular::{Points, divide};
use crate::solution::substitution::violation;
use crate::symbolic::isolation::LocalConditions;

/// With so many series, μ shows after D (1 + 1 / this) terms.
const SERIES: usize = 3;

/// Elements of M on the staircase. Each has a few terms there, and perhaps a dense part.
#[derive(Default)]
struct Elements {
    /// The element, the term's place and its coefficient.
    sparse: Vec<(usize, usize, u64)>,
    /// The element of each dense part.
    owners: Vec<usize>,
    dense: Vec<Vec<u64>>,
}

pub struct Quotient<'a> {
    pub basis: &'a Basis<'a>,
    pub staircase: &'a [Term],
    pub system: &'a System<u64>,
}

impl Quotient<'_> {
    /// The points by increasing multiplicity, or `None` if this form does not show them all.
    pub fn points(
        &self,
        budget: &mut Budget,
        form: &[u64],
        random: &mut Random,
    ) -> Result<Option<Vec<(usize, Points)>>> {
        let (context, field) = (budget.context, self.basis.field);
        let mut series = self.series(budget, form, random)?;
        let shifted: Vec<Poly> = series.drain(1 + form.len()..).map(|terms| [&[0], &terms[..]].concat()).collect();
        let (denominator, degree) = common_denominator(context, field, &shifted, shifted[0].len())?;
        if denominator[0] == 0 || degree > self.staircase.len() {
            return Ok(None);
        }
        let times_denominator = |f: &[u64], length| poly::reversed(&poly::mul_series(field, &denominator, f, length));
        let numerators: Vec<Poly> = series.iter().map(|f| poly::trimmed(times_denominator(f, degree))).collect();
        let factors = square_free_factors(field, &times_denominator(&[1], degree + 1));
        let set = |(order, factor): (usize, Poly)| {
            let points = divide(field, factor, &numerators[1..], numerators[0].clone())?;
            points.has_form(field, form).then_some((order, points))
        };
        let sets: Option<Vec<_>> = factors.into_iter().map(set).collect();
        sets.map_or(Ok(None), |sets| self.with_multiplicities(context, &sets))
    }

    /// The values Λ(u^k y) for each y: m, the x_j m, and some random elements.
    fn series(&self, budget: &mut Budget, form: &[u64], random: &mut Random) -> Result<Vec<Vec<u64>>> {
        let (field, order, dimension) = (self.basis.field, self.basis.order, self.staircase.len());
        let variables = (0..form.len()).map(|j| order.variable(j));
        let in_form: Vec<_> = variables.clone().zip(form.iter().copied()).filter(|(_, c)| *c != 0).collect();
        let m: Vec<_> = (0..order.rows()).map(|row| (order.unit(row), random.nonzero_below(field.prime()))).collect();
        let times = |entries: &[(Term, u64)], factor| entries.iter().map(|&(term, c)| (term + factor, c)).collect();
        let images = self.staircase.iter().map(|&term| times(&in_form, term));
        let probes = [0].into_iter().chain(variables).map(|monomial| times(&m, monomial));
        let Elements { sparse, mut owners, mut dense } = self.elements(budget, images.chain(probes))?;
        let count = dimension + 1 + form.len() + SERIES;
        owners.extend(count - SERIES..count);
        dense.extend((0..SERIES).map(|_| random.vector(dimension, field.prime())));
        let dense = Strips::new(field, &{ dense });

        let length = dimension + dimension / SERIES + 4;
        budget.spend(length * (dense.entries() + 10 * sparse.len()), PRODUCT)?;
        let (mut functional, mut series) =
            (random.vector(dimension, field.prime()), vec![Vec::new(); count - dimension]);
        for _ in 0..length {
            budget.context.check()?;
            let mut values = vec![0; count];
            owners.iter().zip(dense.apply(&functional)).for_each(|(&owner, value)| values[owner] = value);
            for &(owner, place, c) in &sparse {
                values[owner] = field.mul_add(c, functional[place], values[owner]);
            }
            series.iter_mut().zip(values.drain(dimension..)).for_each(|(terms, value)| terms.push(value));
            functional = values;
        }
        Ok(series)
    }

    fn elements(&self, budget: &mut Budget, sums: impl Iterator<Item = Vec<(Term, u64)>>) -> Result<Elements> {
        let (mut elements, mut remainders) = (Elements::default(), Vec::new());
        for (owner, mut entries) in sums.enumerate() {
            entries.retain(|&(term, c)| {
                let place = self.basis.place(self.staircase, term);
                elements.sparse.extend(place.map(|place| (owner, place, c)));
                place.is_none()
            });
            if !entries.is_empty() {
                elements.owners.push(owner);
                remainders.push(Vector::new(self.basis.order, entries));
            }
        }
        Ok(Elements { dense: self.basis.normal_forms(budget, self.staircase, &remainders)?, ..elements })
    }

    /// `sets` has distinct points, by the order of their roots in μ.
    fn with_multiplicities(&self, context: &Context, sets: &[(usize, Points)]) -> Result<Option<Vec<(usize, Points)>>> {
        let field = self.basis.field;
        for (_, points) in sets {
            if violation(context, field, self.system, points)?.is_some() {
                return Ok(None);
            }
        }
        // Each point counts at least once. The rest of D is likeliest to be at the roots of the highest order.
        let mut unexplained = self.staircase.len() - sets.iter().map(|(_, points)| points.count()).sum::<usize>();
        let (conditions, mut found) = (LocalConditions::new(field, self.system), Vec::new());
        for (_, points) in sets.iter().rev() {
            if unexplained == 0 {
                found.push((1, points.clone()));
                continue;
            }
            for (factor, multiplicity) in conditions.multiplicities(context, points, unexplained + 1)? {
                unexplained -= (multiplicity - 1) * poly::degree(&factor);
                found.push((multiplicity, points.restrict(field, &factor)));
            }
        }
        found.sort_by_key(|(multiplicity, _)| *multiplicity);
        Ok((unexplained == 0).then_some(found))
    }
}
