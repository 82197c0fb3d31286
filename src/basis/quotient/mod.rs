//! The isolated points of the quotient module M, from the action of one linear form u on its finite part H.
//!
//! For a random functional Λ and a random m in H, the series of the Λ(u^k m) is N / μ, for the minimal polynomial μ
//! of u. With x_j m in place of m it is N_j / μ, and a point has x_j = N_j / N at its root of μ (Bostan, Salvy and
//! Schost). Each point is then tested. It is isolated where H generates M: where p random elements of H make up the
//! rank that F lacks.
//!
//! Cost: (dim H)^2 times the number of terms that u takes off the staircase, which is small for the last variable.

mod elements;
mod finite;
mod krylov;
mod splitting;

use self::elements::Elements;
use self::finite::FinitePart;
use self::krylov::{Krylov, blocks_pay, numerator};
use super::f4::Basis;
use super::price;
use super::terms::{Term, Terms};
use crate::arith::modular::algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::{is_square_free, square_free_factors};
use crate::arith::modular::pade::common_denominator;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::simd::LANES;
use crate::problem::system::System;
use crate::solution::isolation::{LocalConditions, simple_factor};
use crate::solution::modular::{Points, Sets, divide, total};
use crate::solution::substitution::{full_rank_factor, solves};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// With so many series, μ shows after (1 + 1 / this) dim H terms.
const SERIES: usize = 3;

/// A sum of distinct terms.
type Sum = Vec<(Term, u64)>;

pub struct Quotient<'a> {
    pub field: &'a Field,
    pub basis: &'a mut Basis,
    pub system: &'a System<u64>,
    /// The start of the staircase, which holds the inner terms' products with the variables.
    pub staircase: Vec<Term>,
    /// So many terms of it span H or more: all of them, if M is finite.
    pub inner: usize,
    pub is_finite: bool,
}

/// What one linear form has shown.
pub struct Shown {
    /// Isolated points with their multiplicities. If M is finite, they are all.
    pub sets: Sets,
    /// The dimension of H.
    pub dimension: usize,
}

impl Quotient<'_> {
    /// `None` if the form is seen to be bad. Blocks are quicker for large matrices, but may fail on any form.
    ///
    /// This cannot be resumed. So it is begun only if the context's allowance covers its likely price, and is then
    /// not cut short.
    pub fn points(
        &mut self,
        context: &Context,
        form: &[u64],
        may_use_blocks: bool,
        random: &mut Random,
    ) -> Result<Option<Shown>> {
        let terms = &mut self.basis.terms;
        let in_form: Sum = (0..form.len()).filter(|&j| form[j] != 0).map(|j| (terms.variable(j), form[j])).collect();
        let images: Vec<Sum> = self.staircase[..self.inner].iter().map(|&term| times(terms, &in_form, term)).collect();
        let leaves = |image: &&Sum| image.iter().any(|&(term, _)| self.basis.place(&self.staircase, term).is_none());
        let products = images.iter().filter(leaves).count() * self.inner * self.staircase.len();
        let likely = products as f64 * price::product(self.field);
        context.spend(likely)?;
        let work = context.within(f64::INFINITY, |context| self.act(context, form, images, may_use_blocks, random))?;
        context.charge((work.seconds - likely).max(0.0));
        Ok(work.value.flatten())
    }

    /// `images` has the form times each inner term.
    fn act(
        &mut self,
        context: &Context,
        form: &[u64],
        images: Vec<Sum>,
        may_use_blocks: bool,
        random: &mut Random,
    ) -> Result<Option<Shown>> {
        let field = self.field;
        let images = Elements::new(context, field, self.basis, &self.staircase, images)?;
        let part = FinitePart::new(context, field, &images, [self.inner, self.staircase.len()])?;
        let dimension = part.dimension();
        if dimension == 0 {
            return Ok(Some(Shown { sets: Vec::new(), dimension }));
        }
        let in_blocks = may_use_blocks && blocks_pay(&images, dimension);
        let probes = self.probes(context, &part, if in_blocks { LANES } else { SERIES }, random)?;
        let krylov = Krylov { field, images: &images, terms: self.inner, probes: &probes };
        let length = dimension + dimension / SERIES + 4;
        let series = match in_blocks {
            true => krylov.in_blocks(context, [dimension, length], random)?,
            false => Some(krylov.one_by_one(context, length, random)?),
        };
        let Some(series) = series else { return Ok(None) };
        let Some(sets) = self.candidates(context, series, form, dimension)? else { return Ok(None) };
        let sets = match self.is_finite {
            true => self.with_multiplicities(context, sets)?,
            false => self.isolated(context, sets, &part, random)?,
        };
        Ok(sets.map(|sets| Shown { sets, dimension }))
    }

    fn draw(&self, part: &FinitePart, random: &mut Random) -> Sum {
        self.staircase.iter().copied().zip(part.draw(random)).filter(|(_, c)| *c != 0).collect()
    }

    /// m, the x_j m, and so many random elements.
    fn probes<'f>(
        &mut self,
        context: &Context,
        part: &FinitePart<'f>,
        drawn: usize,
        random: &mut Random,
    ) -> Result<Elements<'f>> {
        let (field, rows) = (part.field(), self.basis.terms.rows());
        // Where the e_i generate H, a combination of them will do, and is cheap to multiply.
        let m = match self.is_finite {
            true => (0..rows).map(|row| (self.basis.terms.unit(row), random.nonzero_below(field.prime()))).collect(),
            false => self.draw(part, random),
        };
        let terms = &mut self.basis.terms;
        let variables: Vec<Term> = (0..terms.variables()).map(|j| terms.variable(j)).collect();
        let mut sums: Vec<Sum> =
            [Terms::ONE].iter().chain(&variables).map(|&factor| times(terms, &m, factor)).collect();
        sums.extend((0..drawn).map(|_| self.draw(part, random)));
        Elements::new(context, field, self.basis, &self.staircase, sums)
    }

    /// Distinct solutions, each set with the order of its roots in μ.
    fn candidates(
        &self,
        context: &Context,
        mut series: Vec<Poly>,
        form: &[u64],
        dimension: usize,
    ) -> Result<Option<Sets>> {
        let field = self.field;
        context.spend((100 + 2 * form.len()) as f64 * algebra::price(dimension))?;
        // The shift makes the numerators' degrees count like that of μ.
        let shifted: Vec<Poly> =
            series.drain(1 + form.len()..).take(SERIES).map(|terms| [&[0], &terms[..]].concat()).collect();
        let (reversal, degree) = common_denominator(context, field, &shifted, shifted[0].len())?;
        if reversal[0] == 0 || degree > dimension {
            return Ok(None);
        }
        let numerators: Vec<Poly> = series.iter().map(|f| numerator(field, &reversal, degree, f)).collect();
        // Where u generates the whole of a true quotient, nothing can have gone wrong.
        let is_sure = self.is_finite && self.basis.is_finished() && degree == dimension;
        let mut sets = Vec::new();
        let minimal = numerator(field, &reversal, degree + 1, &[1]);
        if degree as u64 >= field.prime() && !is_square_free(field, &minimal) {
            return Ok(None);
        }
        for (order, factor) in square_free_factors(field, &minimal) {
            let points = divide(field, factor, &numerators[1..], numerators[0].clone());
            match points {
                Some(points) if is_sure && points.has_form(field, form) => sets.push((order, points)),
                Some(points) if solves(context, field, self.system, &points, form)? => sets.push((order, points)),
                _ => return Ok(None),
            }
        }
        Ok(Some(sets))
    }

    /// For a finite M. `None` unless the multiplicities add up to its dimension.
    fn with_multiplicities(&self, context: &Context, sets: Sets) -> Result<Option<Sets>> {
        // A root's order in μ is at most its point's multiplicity, so orders that fill the dimension are those.
        if self.basis.is_finished() && total(&sets) == self.inner {
            return Ok(Some(sets));
        }
        // Each point counts at least once. The rest is likeliest to be at the roots of the highest order.
        let mut unexplained = self.inner - sets.iter().map(|(_, points)| points.count()).sum::<usize>();
        let (conditions, mut found) = (LocalConditions::new(self.field, self.system), Vec::new());
        for (_, points) in sets.into_iter().rev() {
            if unexplained == 0 {
                found.push((1, points));
                continue;
            }
            for (factor, multiplicity) in conditions.multiplicities(context, &points, unexplained + 1)? {
                unexplained -= (multiplicity - 1) * poly::degree(&factor);
                found.push((multiplicity, points.restrict(self.field, &factor)));
            }
        }
        found.order_by_key(|(multiplicity, _)| *multiplicity);
        Ok((unexplained == 0).then_some(found))
    }

    /// For an infinite M: those of the points that are isolated.
    fn isolated(&self, context: &Context, sets: Sets, part: &FinitePart, random: &mut Random) -> Result<Option<Sets>> {
        let (field, terms) = (self.field, &self.basis.terms);
        let (conditions, mut found) = (LocalConditions::new(field, self.system), Vec::new());
        let mut widened = None;
        for (order, points) in sets {
            // A regular point is isolated, and that is the quicker test.
            let simple = if order == 1 { simple_factor(context, field, self.system, &points)? } else { vec![1] };
            let others = poly::div_rem(field, &points.eliminant, &simple).0;
            found.extend((simple.len() > 1).then(|| (1, points.restrict(field, &simple))));
            if others.len() > 1 {
                let points = points.restrict(field, &others);
                let widened = widened.get_or_insert_with(|| {
                    let elements: Vec<Sum> = (0..terms.rows()).map(|_| self.draw(part, random)).collect();
                    with_columns(self.system, terms, &elements)
                });
                found.extend(self.where_generated(context, &conditions, widened, &points, part.dimension())?);
            }
        }
        found.order_by_key(|(multiplicity, _)| *multiplicity);
        Ok(found.iter().all(|(multiplicity, _)| *multiplicity <= part.dimension()).then_some(found))
    }

    /// Those of the points at which `widened` has full rank, with their multiplicities up to `bound`.
    fn where_generated(
        &self,
        context: &Context,
        conditions: &LocalConditions,
        widened: &System<u64>,
        points: &Points,
        bound: usize,
    ) -> Result<Sets> {
        let isolated = full_rank_factor(context, self.field, widened, points)?;
        if isolated.len() == 1 {
            return Ok(Vec::new());
        }
        let parts = conditions.multiplicities(context, &points.restrict(self.field, &isolated), bound)?;
        Ok(parts.iter().map(|(factor, multiplicity)| (*multiplicity, points.restrict(self.field, factor))).collect())
    }
}

/// The system with these elements as further columns.
fn with_columns(system: &System<u64>, terms: &Terms, elements: &[Sum]) -> System<u64> {
    let mut widened = system.clone();
    for (i, row) in widened.matrix.iter_mut().enumerate() {
        let entry = |element: &Sum| {
            let in_row = element.iter().filter(|(term, _)| terms.row(*term) == i);
            in_row.map(|&(term, c)| (terms.exponents(term), c)).collect()
        };
        row.extend(elements.iter().map(entry));
    }
    widened
}

fn times(terms: &mut Terms, sum: &Sum, factor: Term) -> Sum {
    sum.iter().map(|&(term, c)| (terms.product(term, factor), c)).collect()
}
