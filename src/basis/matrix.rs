//! The matrix of one reduction: some multiples of vectors, and a reducer for each term that turns up and has one.
//!
//! Dense vectors that were found together share their list of terms. So their multiples by one monomial share a list
//! of columns, and most entries of the matrix are never looked up or stored. A matrix holds no coefficient, so it
//! serves for every prime.
//!
//! Cost: a look-up for each entry of each distinct list, and a search among the leading terms for each column.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::leads::Leads;
use super::price::{COLUMN_LOOKUPS, COMPARISON};
use super::terms::{Term, Terms};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel;
use crate::support::wire::wire;

/// Columns between two payments.
const STRIDE: usize = 64;
const ABSENT: u32 = u32::MAX;

/// An element of R^p. The terms increase, and those past the coefficients are absent.
pub struct Vector {
    pub terms: Arc<[Term]>,
    pub coefficients: Vec<u64>,
}

/// monomial · (lead + the vector at this position).
#[derive(Clone, Copy, Debug)]
pub struct Multiple {
    pub monomial: Term,
    pub lead: Option<Term>,
    pub vector: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// A column whose entry is 1.
    pub lead: Option<u32>,
    /// Which of the lists has the other entries' columns.
    pub list: u32,
    /// Which vector has their coefficients.
    pub vector: u32,
}

wire!(Row { lead, list, vector });

/// The columns are in increasing order of their terms, and those without a reducer come first.
#[derive(Default)]
pub struct Matrix {
    /// The terms of the columns without a reducer.
    pub free: Vec<Term>,
    pub lists: Vec<Vec<u32>>,
    pub rows: Vec<Row>,
    /// One for each of the other columns, in their order.
    pub reducers: Vec<Row>,
    pub entries: usize,
}

wire!(Matrix { free, lists, rows, reducers, entries });

/// What a matrix is made from.
pub struct Sources<'a> {
    pub terms: &'a mut Terms,
    pub leads: &'a mut Leads,
    pub vectors: &'a [Vector],
    /// For each lead, the position of the rest of its vector.
    pub tails: &'a [usize],
    /// Room for the column of each term of the table. It is left as it was found.
    pub columns: &'a mut Vec<u32>,
    /// The memory that is taken already.
    pub bytes: usize,
}

struct Builder<'a> {
    sources: Sources<'a>,
    matrix: Matrix,
    /// The term of each column, in the order in which they turned up.
    found: Vec<Term>,
    /// By the address of the terms, and the monomial.
    lists: FxHashMap<(*const Term, Term), u32>,
    lookups: usize,
    paid_lookups: usize,
}

impl Matrix {
    /// Requires room in the table for the degree of every multiple.
    pub fn new(context: &Context, sources: Sources, multiples: &[Multiple]) -> Result<Self> {
        let (matrix, lists) = Default::default();
        let mut builder = Builder { sources, matrix, found: Vec::new(), lists, lookups: 0, paid_lookups: 0 };
        for multiples in multiples.chunks(STRIDE) {
            let rows: Vec<Row> = multiples.iter().map(|&multiple| builder.row(multiple)).collect();
            builder.matrix.rows.extend(rows);
            builder.pay(context, 0)?;
        }
        let mut reducers = Vec::new();
        while let Some(&term) = builder.found.get(reducers.len()) {
            reducers.push(builder.reducer(term));
            if reducers.len() % STRIDE == 0 {
                builder.pay(context, STRIDE)?;
            }
        }
        builder.pay(context, reducers.len() % STRIDE)?;
        Ok(builder.sorted(&reducers))
    }

    pub fn columns(&self) -> usize {
        self.free.len() + self.reducers.len()
    }

    pub fn bytes(&self) -> usize {
        32 * (self.columns() + self.rows.len()) + self.lists.iter().map(|list| 24 + 4 * list.len()).sum::<usize>()
    }
}

impl Builder<'_> {
    #[inline]
    fn column(&mut self, monomial: Term, term: Term) -> u32 {
        let Sources { terms, columns, .. } = &mut self.sources;
        let product = if monomial == Terms::ONE { term } else { terms.product(monomial, term) };
        if columns.len() <= product as usize {
            columns.resize(2 * terms.count(), ABSENT);
        }
        let column = &mut columns[product as usize];
        if *column == ABSENT {
            *column = self.found.len() as u32;
            self.found.push(product);
        }
        *column
    }

    fn row(&mut self, Multiple { monomial, lead, vector }: Multiple) -> Row {
        let Vector { terms, coefficients } = &self.sources.vectors[vector];
        let lists = &mut self.matrix.lists;
        let list = *self.lists.entry((terms.as_ptr(), monomial)).or_insert_with(|| {
            lists.push(Vec::new());
            lists.len() as u32 - 1
        });
        let mut columns = std::mem::take(&mut lists[list as usize]);
        let missing = terms.get(columns.len()..coefficients.len()).unwrap_or_default();
        columns.extend(missing.iter().map(|&term| self.column(monomial, term)));
        self.matrix.lists[list as usize] = columns;
        self.matrix.entries += 1 + coefficients.len();
        self.lookups += 4 + missing.len();
        Row { lead: lead.map(|lead| self.column(monomial, lead)), list, vector: vector as u32 }
    }

    fn reducer(&mut self, term: Term) -> Option<Row> {
        let Sources { terms, leads, tails, .. } = &mut self.sources;
        let position = leads.divisor(terms, term)?;
        let (lead, vector) = (leads.term(position), tails[position]);
        let monomial = terms.quotient(term, lead);
        Some(self.row(Multiple { monomial, lead: Some(lead), vector }))
    }

    fn pay(&mut self, context: &Context, columns: usize) -> Result<()> {
        let lookups = self.lookups - std::mem::replace(&mut self.paid_lookups, self.lookups);
        let comparisons = std::mem::take(&mut self.sources.leads.comparisons);
        let lookups = (lookups + COLUMN_LOOKUPS * columns) as f64 * self.sources.terms.lookup_price();
        context.spend(lookups + comparisons as f64 * COMPARISON)?;
        // Each thread holds eight dense rows.
        let own = 5 * self.lookups + self.found.len() * (200 + 64 * parallel::threads());
        context.require_memory((self.sources.bytes + 2 * self.sources.terms.bytes() + own) as f64, "a Gröbner basis")
    }

    /// Renumbers the columns, which have these reducers.
    fn sorted(mut self, reducers: &[Option<Row>]) -> Matrix {
        let mut order: Vec<u32> = (0..self.found.len() as u32).collect();
        self.sources.terms.sort_by(&mut order, |column| self.found[column as usize]);
        let (free, reduced): (Vec<u32>, Vec<u32>) = order.iter().partition(|&&old| reducers[old as usize].is_none());
        let mut numbers = order;
        free.iter().chain(&reduced).zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);

        let mut matrix = std::mem::take(&mut self.matrix);
        matrix.free = free.iter().map(|&old| self.found[old as usize]).collect();
        matrix.reducers = reduced.iter().filter_map(|&old| reducers[old as usize]).collect();
        let leads = matrix.rows.iter_mut().chain(&mut matrix.reducers).filter_map(|row| row.lead.as_mut());
        leads.chain(matrix.lists.iter_mut().flatten()).for_each(|column| *column = numbers[*column as usize]);
        matrix
    }
}

impl Drop for Builder<'_> {
    fn drop(&mut self) {
        self.found.iter().for_each(|&term| self.sources.columns[term as usize] = ABSENT);
    }
}
