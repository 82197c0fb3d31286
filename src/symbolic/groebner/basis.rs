//! A growing basis of the module that the columns of F and the g_k e_i generate, by Faugère's F4.
//!
//! A step takes all pairs of the least degree. Most would reduce to zero, so random combinations of them are reduced
//! instead, until some of those bring nothing new. Cost of a step: the matrix's entries times the new vectors.

use std::sync::Arc;

use rayon::prelude::*;

use super::budget::{Budget, COMPARISON, PRODUCT, given_up};
use super::leads::Leads;
use super::matrix::{Matrix, Multiple, Vector};
use super::reduce::reduce;
use super::terms::{Order, Term};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::sums::Words;
use crate::arith::simd::LANES;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::error::Result;
use crate::support::random::Random;

/// A step misses a vector about once in 2^this.
const LUCK_BITS: u32 = 44;

pub struct Basis<'a> {
    pub field: &'a Field,
    pub order: &'a Order,
    pub leads: Leads<'a>,
    /// Each vector without its leading term, whose coefficient is 1.
    tails: Vec<Vector>,
    /// The generators that have not been reduced yet, with their degrees.
    waiting: Vec<(u64, Vector)>,
}

impl<'a> Basis<'a> {
    pub fn new(field: &'a Field, order: &'a Order, system: &System<u64>) -> Result<Self> {
        let in_row = |(row, f): (usize, &Sparse<u64>)| -> Vec<_> {
            f.terms.iter().map(|(exponents, c)| Some((order.term(exponents, row)?, *c))).collect()
        };
        let equations = system.equations.iter().flat_map(|g| (0..system.rows()).map(move |row| in_row((row, g))));
        let columns = (0..system.columns()).map(|j| system.column(j).enumerate().flat_map(in_row).collect());
        let mut waiting = Vec::new();
        for entries in equations.chain(columns) {
            let vector = Vector::new(order, entries.into_iter().collect::<Option<_>>().ok_or_else(given_up)?);
            waiting.extend(vector.terms.last().map(|&lead| order.degree(lead)).map(|degree| (degree, vector)));
        }
        Ok(Self { field, order, leads: Leads::new(order), tails: Vec::new(), waiting })
    }

    /// Takes a step, or returns false if the basis is a Gröbner basis.
    pub fn advance(&mut self, budget: &mut Budget, random: &mut Random) -> Result<bool> {
        let degrees = self.waiting.iter().map(|(degree, _)| *degree).chain(self.leads.least_pair_degree());
        let Some(degree) = degrees.min() else { return Ok(false) };
        if degree >= self.order.degree_limit() {
            return Err(given_up());
        }
        let generators: Vec<_> = self.waiting.extract_if(.., |(own, _)| *own == degree).collect();
        let pairs = self.leads.take_pairs(degree);
        let mut halves: Vec<_> = pairs.iter().flat_map(|pair| pair.members.map(|i| (pair.lcm, i))).collect();
        halves.sort_unstable();
        halves.dedup();
        halves.retain(|&(lcm, i)| self.leads.divisor(lcm) != Some(i));
        let half = |&(lcm, i): &(Term, usize)| {
            let lead = self.leads.term(i);
            Multiple { monomial: lcm - lead, lead: Some(lead), tail: &self.tails[i] }
        };
        let whole = generators.iter().map(|(_, tail)| Multiple { monomial: 0, lead: None, tail });
        let matrix = Matrix::new(budget, self.order, (&self.leads, &self.tails), halves.iter().map(half).chain(whole))?;
        let (rows, terms) = (self.echelon(budget, &matrix, random)?, matrix.free_terms().collect::<Vec<_>>());
        self.append(budget, &terms, &rows)?;
        Ok(true)
    }

    /// The reduced echelon form of the rows' normal forms. Each ends with its leading 1.
    fn echelon(&self, budget: &mut Budget, matrix: &Matrix, random: &mut Random) -> Result<Vec<Poly>> {
        let (context, field, count) = (budget.context, self.field, matrix.rows.len());
        let (entries, width) = (matrix.entries(), matrix.free.len());
        // The same draws follow, however many threads draw here.
        let mut random = random.fork();
        let mut draw = || -> Vec<(usize, Words)> {
            (0..count).map(|position| (position, std::array::from_fn(|_| random.below(field.prime())))).collect()
        };
        let (mut found, mut misses) = (Vec::new(), 0);
        budget.spend(LANES * entries, PRODUCT)?;
        while found.len() < count.min(width) && misses * field.prime().ilog2() < LUCK_BITS {
            let batches = rayon::current_num_threads().min((count.min(width) - found.len()).div_ceil(LANES));
            budget.require(24 * width * (found.len() + batches * LANES))?;
            let batch =
                |factors: Vec<_>| Ok(reduce(context, field, matrix, &factors)?.map(|row| cleared(field, row, &found)));
            let factors: Vec<_> = (0..batches).map(|_| draw()).collect();
            let (rows, known) = (factors.into_par_iter().map(batch).collect::<Result<Vec<_>>>()?, found.len());
            for row in rows.into_iter().flatten() {
                let row = cleared(field, row, &found[known..]);
                if row.is_empty() {
                    misses += 1;
                } else {
                    budget.spend(entries + 2 * found.len() * width, PRODUCT)?;
                    found.push(poly::monic(field, &row));
                }
            }
        }
        let finish = |i: usize| context.check().map(|()| cleared(field, found[i].clone(), &found[i + 1..]));
        let mut rows = (0..found.len()).into_par_iter().map(finish).collect::<Result<Vec<_>>>()?;
        rows.sort_unstable_by_key(Vec::len);
        Ok(rows)
    }

    /// Adds the rows of an echelon form, whose columns have these terms.
    fn append(&mut self, budget: &mut Budget, terms: &[Term], rows: &[Poly]) -> Result<()> {
        let is_used = |k: usize| rows.iter().rev().take_while(|row| k + 1 < row.len()).any(|row| row[k] != 0);
        let used: Vec<usize> = (0..terms.len()).filter(|&k| is_used(k)).collect();
        let shared: Arc<[Term]> = used.iter().map(|&k| terms[k]).collect();
        budget.keep(8 * used.len() * (rows.len() + 2));
        // One lead may divide another, and must then come after it.
        for row in rows.iter().rev() {
            budget.spend(self.leads.comparisons()[1], COMPARISON)?;
            let coefficients = used.iter().take_while(|&&k| k + 1 < row.len()).map(|&k| row[k]).collect();
            self.leads.insert(terms[row.len() - 1]);
            self.tails.push(Vector { terms: shared.clone(), coefficients: poly::trimmed(coefficients) });
        }
        Ok(())
    }

    /// The vectors' coefficients on the staircase.
    pub fn normal_forms(&self, budget: &mut Budget, staircase: &[Term], vectors: &[Vector]) -> Result<Vec<Vec<u64>>> {
        let mut terms = vectors.iter().flat_map(|vector| vector.terms.iter());
        if terms.any(|&term| self.order.degree(term) >= self.order.degree_limit()) {
            return Err(given_up());
        }
        let multiples = vectors.iter().map(|tail| Multiple { monomial: 0, lead: None, tail });
        let matrix = Matrix::new(budget, self.order, (&self.leads, &self.tails), multiples)?;
        budget.spend(vectors.len() * matrix.entries(), PRODUCT)?;
        budget.require(16 * vectors.len() * staircase.len())?;
        let place = |term| self.place(staircase, term).expect("a term without a reducer is on the staircase");
        let places: Vec<usize> = matrix.free_terms().map(place).collect();
        let spread = |row: Vec<u64>| {
            let mut dense = vec![0; staircase.len()];
            places.iter().zip(row).for_each(|(&place, c)| dense[place] = c);
            poly::trimmed(dense)
        };
        let context = budget.context;
        let batch = |first: usize| {
            let unit = |position: usize| (position, std::array::from_fn(|lane| u64::from(first + lane == position)));
            let factors: Vec<_> = (first..vectors.len()).take(LANES).map(unit).collect();
            Ok(reduce(context, self.field, &matrix, &factors)?.map(spread))
        };
        let batches = (0..vectors.len()).into_par_iter().step_by(LANES).map(batch).collect::<Result<Vec<_>>>()?;
        Ok(batches.into_iter().flatten().take(vectors.len()).collect())
    }

    /// The position of a term on the staircase.
    pub fn place(&self, staircase: &[Term], term: Term) -> Option<usize> {
        staircase.binary_search_by_key(&self.order.key(term), |&other| self.order.key(other)).ok()
    }
}

/// The row with a zero at the end of each pivot row. Each of those must have zeros at the ends of the earlier ones.
pub fn cleared(field: &Field, mut row: Vec<u64>, pivots: &[Poly]) -> Poly {
    for pivot in pivots {
        if let Some(&factor) = row.get(pivot.len() - 1).filter(|&&factor| factor != 0) {
            field.add_scaled(&mut row, field.neg(factor), pivot);
        }
    }
    poly::trimmed(row)
}
