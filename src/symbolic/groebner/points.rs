//! The isolated points of the quotient module M, from the action of one linear form u on its finite part H.
//!
//! For a random functional Λ and a random m in H, the series of the Λ(u^k m) is N / μ, for the minimal polynomial μ
//! of u. With x_j m in place of m it is N_j / μ, and a point has x_j = N_j / N at its root of μ (Bostan, Salvy and
//! Schost). Each point is then tested. It is isolated where H generates M: where p random elements of H make up the
//! rank that F lacks.
//!
//! Cost: (dim H)^2 times the number of terms that u takes off the staircase, which is small for the last variable.

use super::basis::Basis;
use super::budget::Budget;
use super::elements::Elements;
use super::finite::FinitePart;
use super::terms::Term;
use crate::arith::modular::gcd::square_free_factors;
use crate::arith::modular::pade::common_denominator;
use crate::arith::modular::poly::{self, Poly};
use crate::problem::system::System;
use crate::solution::isolation::LocalConditions;
use crate::solution::modular::{Points, divide};
use crate::solution::substitution::{full_rank_factor, violation};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// With so many series, μ shows after (1 + 1 / this) dim H terms.
const SERIES: usize = 3;

/// Sets of points, each with a multiplicity, in increasing order of that.
pub type Sets = Vec<(usize, Points)>;

pub struct Quotient<'a> {
    pub basis: &'a Basis<'a>,
    pub system: &'a System<u64>,
    /// The start of the staircase, which holds the inner terms' products with the variables.
    pub staircase: Vec<Term>,
    /// So many terms of it span H or more: all of them, if M is finite.
    pub inner: usize,
    pub is_finite: bool,
}

impl<'a> Quotient<'a> {
    /// `None` unless the staircase has at most `most` terms.
    pub fn finite(basis: &'a Basis<'a>, system: &'a System<u64>, most: usize) -> Option<Self> {
        let staircase = basis.leads.is_finite().then(|| basis.leads.staircase(most, |_| true))??;
        Some(Self { basis, system, inner: staircase.len(), staircase, is_finite: true })
    }

    /// Isolated points with their multiplicities, or `None` if the form is seen to be bad or H has more than `most`
    /// dimensions. If M is finite, they are proved to be all.
    pub fn points(&self, budget: &mut Budget, form: &[u64], most: usize, random: &mut Random) -> Result<Option<Sets>> {
        let (context, basis) = (budget.context, self.basis);
        let variables = (0..form.len()).map(|j| basis.order.variable(j));
        let in_form: Vec<_> = variables.zip(form.iter().copied()).filter(|(_, c)| *c != 0).collect();
        let images = self.staircase[..self.inner].iter().map(|&term| times(&in_form, term));
        let images = Elements::new(budget, basis, &self.staircase, images)?;
        let part = FinitePart::new(budget, basis.field, &images, [self.inner, self.staircase.len()], random)?;
        if part.dimension() > most {
            return Ok(None);
        }
        let series = self.series(budget, &images, &part, random)?;
        let Some(sets) = self.candidates(context, series, form, part.dimension())? else { return Ok(None) };
        match self.is_finite {
            true => self.with_multiplicities(context, sets),
            false => self.isolated(context, sets, &part, random),
        }
    }

    fn draw(&self, part: &FinitePart, random: &mut Random) -> Vec<(Term, u64)> {
        self.staircase.iter().copied().zip(part.draw(random)).filter(|(_, c)| *c != 0).collect()
    }

    /// The values Λ(u^k y) for each y: m, the x_j m, and some random elements.
    fn series(
        &self,
        budget: &mut Budget,
        images: &Elements,
        part: &FinitePart,
        random: &mut Random,
    ) -> Result<Vec<Poly>> {
        let (prime, order) = (self.basis.field.prime(), self.basis.order);
        // Where the e_i generate H, a combination of them will do, and is cheap to multiply.
        let m = match self.is_finite {
            true => (0..order.rows()).map(|row| (order.unit(row), random.nonzero_below(prime))).collect(),
            false => self.draw(part, random),
        };
        let monomials = [0].into_iter().chain((0..order.variables()).map(|j| order.variable(j)));
        let probes = monomials.map(|monomial| times(&m, monomial)).chain((0..SERIES).map(|_| self.draw(part, random)));
        let probes = Elements::new(budget, self.basis, &self.staircase, probes)?;

        let length = part.dimension() + part.dimension() / SERIES + 4;
        images.pay(budget, length)?;
        let mut functional = random.vector(self.inner, prime);
        let mut series = vec![Vec::new(); 1 + order.variables() + SERIES];
        for _ in 0..length {
            budget.context.check()?;
            series.iter_mut().zip(probes.values(&functional)).for_each(|(terms, value)| terms.push(value));
            functional = images.values(&functional);
        }
        Ok(series)
    }

    /// Distinct solutions, by the increasing order of their roots in μ.
    fn candidates(
        &self,
        context: &Context,
        mut series: Vec<Poly>,
        form: &[u64],
        dimension: usize,
    ) -> Result<Option<Vec<Points>>> {
        let field = self.basis.field;
        // The shift makes the numerators' degrees count like that of μ.
        let shifted: Vec<Poly> = series.drain(1 + form.len()..).map(|terms| [&[0], &terms[..]].concat()).collect();
        let (denominator, degree) = common_denominator(context, field, &shifted, shifted[0].len())?;
        if denominator[0] == 0 || degree > dimension {
            return Ok(None);
        }
        let times_denominator = |f: &[u64], length| poly::reversed(&poly::mul_series(field, &denominator, f, length));
        let numerators: Vec<Poly> = series.iter().map(|f| poly::trimmed(times_denominator(f, degree))).collect();
        let mut sets = Vec::new();
        for (_, factor) in square_free_factors(field, &times_denominator(&[1], degree + 1)) {
            let points = divide(field, factor, &numerators[1..], numerators[0].clone());
            match points.filter(|points| points.has_form(field, form)) {
                Some(points) if violation(context, field, self.system, &points)?.is_none() => sets.push(points),
                _ => return Ok(None),
            }
        }
        Ok(Some(sets))
    }

    /// For a finite M. `None` unless the multiplicities add up to its dimension.
    fn with_multiplicities(&self, context: &Context, sets: Vec<Points>) -> Result<Option<Sets>> {
        let field = self.basis.field;
        // Each point counts at least once. The rest is likeliest to be at the roots of the highest order.
        let mut unexplained = self.inner - sets.iter().map(Points::count).sum::<usize>();
        let (conditions, mut found) = (LocalConditions::new(field, self.system), Vec::new());
        for points in sets.into_iter().rev() {
            if unexplained == 0 {
                found.push((1, points));
                continue;
            }
            for (factor, multiplicity) in conditions.multiplicities(context, &points, unexplained + 1)? {
                unexplained -= (multiplicity - 1) * poly::degree(&factor);
                found.push((multiplicity, points.restrict(field, &factor)));
            }
        }
        found.sort_by_key(|(multiplicity, _)| *multiplicity);
        Ok((unexplained == 0).then_some(found))
    }

    /// For an infinite M: those of the points that are isolated.
    fn isolated(
        &self,
        context: &Context,
        sets: Vec<Points>,
        part: &FinitePart,
        random: &mut Random,
    ) -> Result<Option<Sets>> {
        let (field, order, mut widened) = (self.basis.field, self.basis.order, self.system.clone());
        for _ in 0..order.rows() {
            let element = self.draw(part, random);
            for (i, row) in widened.matrix.iter_mut().enumerate() {
                let in_row = element.iter().filter(|(term, _)| order.row(*term) == i);
                row.push(in_row.map(|&(term, c)| (order.exponents(term), c)).collect());
            }
        }
        let (conditions, mut found) = (LocalConditions::new(field, self.system), Vec::new());
        for points in sets {
            let isolated = full_rank_factor(context, field, &widened, &points)?;
            if isolated.len() > 1 {
                let parts = conditions.multiplicities(context, &points.restrict(field, &isolated), part.dimension())?;
                found
                    .extend(parts.iter().map(|(factor, multiplicity)| (*multiplicity, points.restrict(field, factor))));
            }
        }
        found.sort_by_key(|(multiplicity, _)| *multiplicity);
        Ok(found.iter().all(|(multiplicity, _)| *multiplicity <= part.dimension()).then_some(found))
    }
}

fn times(entries: &[(Term, u64)], factor: Term) -> Vec<(Term, u64)> {
    entries.iter().map(|&(term, c)| (term + factor, c)).collect()
}
