//! The matrix of one reduction: some multiples of vectors, and a reducer for each term that turns up and has one.
//!
//! Vectors that were found together share their list of terms. So their multiples by one monomial share a list of
//! columns, and most entries of the matrix are never looked up or stored.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::budget::{Budget, COMPARISON, LOOKUP};
use super::leads::Leads;
use super::terms::{Order, Term};
use crate::support::error::Result;

/// An element of R^p. The terms increase, and those past the coefficients are absent.
pub struct Vector {
    pub terms: Arc<[Term]>,
    pub coefficients: Vec<u64>,
}

impl Vector {
    /// Requires distinct terms.
    pub fn new(order: &Order, mut entries: Vec<(Term, u64)>) -> Self {
        entries.sort_unstable_by_key(|&(term, _)| order.key(term));
        let (terms, coefficients): (Vec<_>, _) = entries.into_iter().unzip();
        Self { terms: terms.into(), coefficients }
    }
}

/// monomial · (lead + tail).
pub struct Multiple<'a> {
    pub monomial: Term,
    pub lead: Option<Term>,
    pub tail: &'a Vector,
}

pub struct Row<'a> {
    /// A column whose entry is 1.
    pub lead: Option<u32>,
    /// Which of the lists has the other entries' columns.
    pub list: usize,
    pub coefficients: &'a [u64],
}

#[derive(Default)]
pub struct Matrix<'a> {
    /// The term of each column.
    pub terms: Vec<Term>,
    pub lists: Vec<Vec<u32>>,
    pub rows: Vec<Row<'a>>,
    /// By decreasing lead.
    pub reducers: Vec<Row<'a>>,
    /// The columns that have no reducer, by increasing term.
    pub free: Vec<u32>,
}

#[derive(Default)]
struct Builder<'a> {
    matrix: Matrix<'a>,
    columns: FxHashMap<Term, u32>,
    /// By the address of the terms, and the monomial.
    lists: FxHashMap<(*const Term, Term), usize>,
    lookups: usize,
}

impl<'a> Builder<'a> {
    fn column(&mut self, term: Term) -> u32 {
        self.lookups += 1;
        *self.columns.entry(term).or_insert_with(|| {
            self.matrix.terms.push(term);
            self.matrix.terms.len() as u32 - 1
        })
    }

    fn row(&mut self, Multiple { monomial, lead, tail }: Multiple<'a>) -> Row<'a> {
        let list = *self.lists.entry((tail.terms.as_ptr(), monomial)).or_insert_with(|| {
            self.matrix.lists.push(Vec::new());
            self.matrix.lists.len() - 1
        });
        for k in self.matrix.lists[list].len()..tail.coefficients.len() {
            let column = self.column(tail.terms[k] + monomial);
            self.matrix.lists[list].push(column);
        }
        Row { lead: lead.map(|lead| self.column(lead + monomial)), list, coefficients: &tail.coefficients }
    }

    /// The tables, and each thread's eight dense rows.
    fn bytes(&self) -> usize {
        8 * self.lookups + self.matrix.terms.len() * (300 + 64 * rayon::current_num_threads())
    }
}

impl<'a> Matrix<'a> {
    /// The basis is given by its leading terms and their tails.
    pub fn new(
        budget: &mut Budget,
        order: &Order,
        (leads, tails): (&Leads, &'a [Vector]),
        multiples: impl Iterator<Item = Multiple<'a>>,
    ) -> Result<Self> {
        let mut builder = Builder::default();
        builder.matrix.rows = multiples.map(|multiple| builder.row(multiple)).collect();
        let ([comparisons, _], mut column, mut paid) = (leads.comparisons(), 0, 0);
        while let Some(&term) = builder.matrix.terms.get(column) {
            if let Some(position) = leads.divisor(term) {
                let lead = leads.term(position);
                let row = builder.row(Multiple { monomial: term - lead, lead: Some(lead), tail: &tails[position] });
                builder.matrix.reducers.push(row);
            } else {
                builder.matrix.free.push(column as u32);
            }
            column += 1;
            if column % 64 == 0 {
                budget.spend(64 * comparisons, COMPARISON)?;
                budget.spend(builder.lookups - std::mem::replace(&mut paid, builder.lookups), LOOKUP)?;
                budget.require(builder.bytes())?;
            }
        }
        let mut matrix = builder.matrix;
        let key = |column: u32| order.key(matrix.terms[column as usize]);
        matrix.reducers.sort_by_cached_key(|row| Reverse(row.lead.map(key)));
        matrix.free.sort_by_cached_key(|&column| key(column));
        Ok(matrix)
    }

    pub fn entries(&self) -> usize {
        self.rows.iter().chain(&self.reducers).map(|row| 1 + row.coefficients.len()).sum::<usize>() + self.terms.len()
    }

    pub fn free_terms(&self) -> impl Iterator<Item = Term> {
        self.free.iter().map(|&column| self.terms[column as usize])
    }
}
