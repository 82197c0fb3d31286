//! A growing basis of the module that the columns of F and the g_k e_i generate, by Faugère's F4.
//!
//! A step takes all pairs of the least degree. One that runs out of its allowance keeps its matrix, and the rows that
//! it has found.
//!
//! Cost of a step: building its matrix, and an echelon form of that. The number of steps has no useful bound.

use std::sync::Arc;

use super::echelon::{Echelon, prefers_rows};
use super::leads::Leads;
use super::matrix::{Matrix, Multiple, Sources, Vector};
use super::price;
use super::reduce::{one_in_each_lane, reduce};
use super::terms::{DEGREE_LIMIT, Term, Terms};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::simd::LANES;
use crate::problem::sparse::Exponents;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::parallel::Parallel;
use crate::support::random::Random;

/// A new vector gets a list of terms of its own if it has less than one in so many of the shared ones.
const SPARSE: usize = 3;

pub struct Basis {
    pub terms: Terms,
    pub leads: Leads,
    /// The generators come first. The others lack their leading term, whose coefficient is 1.
    pub vectors: Vec<Vector>,
    /// For each lead, the position of its vector.
    tails: Vec<usize>,
    /// The generators that have not been reduced yet, with their degrees.
    waiting: Vec<(u64, usize)>,
    /// Whether the terms of each generator have one degree.
    pub is_homogeneous: bool,
    /// The step that has been begun, with its degree.
    begun: Option<(u64, Matrix, Echelon)>,
    columns: Vec<u32>,
    bytes: usize,
}

/// The part of a step that brought new vectors.
pub struct Step {
    /// Each row brings one.
    pub matrix: Matrix,
    /// For each row, the new vector's position and leading term.
    pub results: Vec<(usize, Term)>,
}

pub fn degree_limit() -> Error {
    Error::new(ErrorKind::Limit, format!("a Gröbner basis would pass the limit of {DEGREE_LIMIT} on its degrees"))
}

/// The terms in increasing order with their coefficients. Without a row, a term is a monomial.
pub fn sorted_entries<'a, C: Copy>(
    terms: &mut Terms,
    entries: impl IntoIterator<Item = (Option<usize>, &'a Exponents, C)>,
) -> Result<Vec<(Term, C)>> {
    let entry = |(row, exponents, c): (_, &Exponents, C)| Some((terms.term(exponents, row)?, c));
    let mut entries: Vec<_> = entries.into_iter().map(entry).collect::<Option<_>>().ok_or_else(degree_limit)?;
    terms.sort_by(&mut entries, |(term, _)| term);
    Ok(entries)
}

/// The module's generators, each with its terms in increasing order.
pub fn generators<'a, C>(terms: &mut Terms, system: &'a System<C>) -> Result<Vec<Vec<(Term, &'a C)>>> {
    let sorted = |entries: Vec<(usize, &'a Exponents, &'a C)>| {
        sorted_entries(terms, entries.into_iter().map(|(row, exponents, c)| (Some(row), exponents, c)))
    };
    system.generators().map(sorted).collect()
}

impl Basis {
    /// The system may have any number of variables: one for each weight.
    pub fn new(system: &System<u64>, weights: &[u32]) -> Result<Self> {
        let mut basis = Self {
            terms: Terms::new(&system.matrix, weights),
            leads: Leads::new(system.rows()),
            vectors: Vec::new(),
            tails: Vec::new(),
            waiting: Vec::new(),
            is_homogeneous: true,
            begun: None,
            columns: Vec::new(),
            bytes: 0,
        };
        for entries in generators(&mut basis.terms, system)? {
            let ends = entries.first().zip(entries.last()).map(|(a, b)| [a.0, b.0].map(|end| basis.terms.degree(end)));
            let vector = basis.push(entries.into_iter().map(|(term, &c)| (term, c)));
            basis.waiting.extend(ends.map(|[_, highest]| (highest, vector)));
            basis.is_homogeneous &= ends.is_none_or(|[lowest, highest]| lowest == highest);
        }
        Ok(basis)
    }

    /// Stores a vector that is no member of the basis, and returns its position. Requires increasing terms.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (Term, u64)>) -> usize {
        let (terms, coefficients): (Vec<Term>, _) = entries.into_iter().unzip();
        self.vectors.push(Vector { terms: terms.into(), coefficients });
        self.vectors.len() - 1
    }

    fn next_degree(&self) -> Option<u64> {
        self.waiting.iter().map(|(degree, _)| *degree).chain(self.leads.pairs().iter().map(|pair| pair.degree)).min()
    }

    /// Whether this is a Gröbner basis.
    pub fn is_finished(&self) -> bool {
        self.waiting.is_empty() && self.leads.pairs().is_empty()
    }

    /// Takes a step. Returns whether it brought new vectors.
    pub fn advance(&mut self, context: &Context, field: &Field, random: &mut Random) -> Result<bool> {
        let (degree, matrix, mut echelon) = match self.begun.take() {
            Some(begun) => begun,
            None => {
                let (degree, multiples) = self.next_multiples()?;
                let matrix = self.matrix(context, &multiples)?;
                let echelon = Echelon::new((!prefers_rows(&matrix)).then(|| random.fork()));
                (degree, matrix, echelon)
            }
        };
        if let Err(error) = echelon.finish(context, field, &matrix, &self.vectors, self.bytes + matrix.bytes()) {
            self.begun = Some((degree, matrix, echelon));
            return Err(error);
        }
        Ok(!self.append(degree, &matrix.free, &echelon.rows).is_empty())
    }

    /// Takes a step without random combinations, and returns what another prime would have to do for it.
    pub fn advance_and_record(&mut self, context: &Context, field: &Field) -> Result<Step> {
        let (degree, multiples) = self.next_multiples()?;
        let whole = self.matrix(context, &multiples)?;
        let mut echelon = Echelon::new(None);
        echelon.finish(context, field, &whole, &self.vectors, self.bytes)?;
        let Echelon { rows, origins, .. } = echelon;
        let matrix = self.matrix(context, &origins.iter().map(|&row| multiples[row]).collect::<Vec<_>>())?;
        self.bytes += matrix.bytes();
        Ok(Step { matrix, results: self.append(degree, &whole.free, &rows) })
    }

    /// The least degree of a generator or pair that is left, and the multiples to reduce for it, shortest first.
    fn next_multiples(&mut self) -> Result<(u64, Vec<Multiple>)> {
        let degree = self.next_degree().unwrap_or(0);
        if !self.terms.reserve(degree) {
            return Err(degree_limit());
        }
        let pairs = self.leads.pairs().iter().filter(|pair| pair.degree == degree);
        let mut halves: Vec<_> = pairs.flat_map(|pair| pair.members.map(|i| (pair.lcm, i))).collect();
        halves.sort_unstable();
        halves.dedup();
        halves.retain(|&(lcm, i)| self.leads.divisor(&self.terms, lcm) != Some(i));
        self.terms.sort_by(&mut halves, |(lcm, _)| lcm);
        let generators = self.waiting.iter().filter(|(own, _)| *own == degree);
        let whole = generators.map(|&(_, vector)| Multiple { monomial: Terms::ONE, lead: None, vector });
        let half = |(lcm, i): (Term, usize)| {
            let lead = self.leads.term(i);
            Multiple { monomial: self.terms.quotient(lcm, lead), lead: Some(lead), vector: self.tails[i] }
        };
        Ok((degree, whole.chain(halves.into_iter().map(half)).collect()))
    }

    /// Requires room in the table for the degree of every multiple.
    pub fn matrix(&mut self, context: &Context, multiples: &[Multiple]) -> Result<Matrix> {
        let Self { terms, leads, vectors, tails, columns, bytes, .. } = self;
        Matrix::new(context, Sources { terms, leads, vectors, tails, columns, bytes: *bytes }, multiples)
    }

    /// Ends the step of this degree with the rows of an echelon form, whose columns have these terms. Returns the
    /// position and the leading term of each row's vector.
    fn append(&mut self, degree: u64, terms: &[Term], rows: &[Poly]) -> Vec<(usize, Term)> {
        self.waiting.retain(|(own, _)| *own != degree);
        self.leads.drop_pairs(degree);
        let mut is_used = vec![false; terms.len()];
        for row in rows {
            is_used.iter_mut().zip(&row[..row.len() - 1]).for_each(|(is_used, &c)| *is_used |= c != 0);
        }
        let used: Vec<usize> = (0..terms.len()).filter(|&k| is_used[k]).collect();
        let shared: Arc<[Term]> = used.iter().map(|&k| terms[k]).collect();
        let mut results = Vec::new();
        for row in rows {
            let coefficients =
                poly::trimmed(used.iter().take_while(|&&k| k + 1 < row.len()).map(|&k| row[k]).collect());
            if SPARSE * coefficients.iter().filter(|&&c| c != 0).count() < coefficients.len() {
                self.push(shared.iter().copied().zip(coefficients).filter(|(_, c)| *c != 0));
            } else {
                self.vectors.push(Vector { terms: shared.clone(), coefficients });
            }
            let vector = self.vectors.len() - 1;
            self.bytes += 100 + 10 * self.vectors[vector].coefficients.len();
            results.push((vector, terms[row.len() - 1]));
        }
        // One lead may divide another, and must then come after it.
        let mut ordered = results.clone();
        self.terms.sort_by(&mut ordered, |(_, lead)| lead);
        for &(vector, lead) in ordered.iter().rev() {
            self.leads.insert(&mut self.terms, lead);
            self.tails.push(vector);
        }
        results
    }

    /// The coefficients on the staircase of sums of distinct terms.
    pub fn normal_forms(
        &mut self,
        context: &Context,
        field: &Field,
        staircase: &[Term],
        sums: Vec<Vec<(Term, u64)>>,
    ) -> Result<Vec<Vec<u64>>> {
        let (kept, count) = (self.vectors.len(), sums.len());
        context.require_memory((self.bytes + 16 * count * staircase.len()) as f64, "a Gröbner basis")?;
        let multiple = |entries| Multiple { monomial: Terms::ONE, lead: None, vector: self.push(entries) };
        let multiples: Vec<Multiple> = sums.into_iter().map(multiple).collect();
        let forms = self.matrix(context, &multiples).and_then(|matrix| {
            let places = self.places(staircase, &matrix.free);
            let spread = |row: Vec<u64>| {
                let mut dense = vec![0; staircase.len()];
                places.iter().zip(row).for_each(|(&place, c)| dense[place] = c);
                poly::trimmed(dense)
            };
            let batch = |first: usize| {
                let reduced = reduce(context, field, &matrix, &self.vectors, &one_in_each_lane(first..count))?;
                context.spend(reduced.products as f64 * price::product(field)).map(|()| reduced.rows.map(spread))
            };
            (0..count).step_by(LANES).try_par_map(batch)
        });
        self.vectors.truncate(kept);
        Ok(forms?.into_iter().flatten().take(count).collect())
    }

    /// The position of a term in an increasing list.
    pub fn place(&self, list: &[Term], term: Term) -> Option<usize> {
        list.binary_search_by(|&other| self.terms.compare(other, term)).ok()
    }

    /// The positions of terms that are known to be in an increasing list.
    pub fn places(&self, list: &[Term], terms: &[Term]) -> Vec<usize> {
        terms.iter().map(|&term| self.place(list, term).expect("the term is in the list")).collect()
    }
}
