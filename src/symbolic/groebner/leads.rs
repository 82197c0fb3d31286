//! What the leading terms of a basis decide alone: the pairs still to be reduced, and the staircase.
//!
//! Pairs are pruned by the criteria of Gebauer and Möller. Cost of a new term: linear in the terms and pairs so far.

use super::terms::{Order, Term};

pub struct Pair {
    pub lcm: Term,
    pub members: [usize; 2],
}

pub struct Leads<'a> {
    order: &'a Order,
    all: Vec<Term>,
    /// For each row, the terms that no other divides, with their positions in `all`.
    minimal: Vec<Vec<(Term, usize)>>,
    pairs: Vec<Pair>,
}

impl<'a> Leads<'a> {
    pub fn new(order: &'a Order) -> Self {
        Self { order, all: Vec::new(), minimal: vec![Vec::new(); order.rows()], pairs: Vec::new() }
    }

    pub fn term(&self, position: usize) -> Term {
        self.all[position]
    }

    /// About how many comparisons a search or an insertion makes.
    pub fn comparisons(&self) -> [usize; 2] {
        let per_row = 1 + self.minimal.iter().map(Vec::len).sum::<usize>() / self.minimal.len();
        [per_row, 8 * per_row + self.pairs.len()]
    }

    /// Requires a term that no earlier one divides.
    pub fn insert(&mut self, lead: Term) {
        let (order, all, row) = (self.order, &self.all, self.order.row(lead));
        let is_implied = |pair: &Pair| {
            order.divides(lead, pair.lcm)
                && order.row(pair.lcm) == row
                && pair.members.iter().all(|&i| order.bare_lcm(all[i], lead) != order.bare(pair.lcm))
        };
        self.pairs.retain(|pair| !is_implied(pair));

        let mut least: Vec<(Term, usize)> = Vec::new();
        for &(term, position) in self.minimal[row].iter().rev() {
            let lcm = order.bare_lcm(term, lead);
            if !least.iter().any(|&(other, _)| order.divides(other, lcm)) {
                least.retain(|&(other, _)| !order.divides(lcm, other));
                least.push((lcm, position));
            }
        }
        // Coprime terms spare a pair in an ideal, but not in a module.
        least.retain(|&(lcm, position)| order.rows() > 1 || lcm != order.bare(all[position] + lead));
        let pair = |(lcm, position)| Pair { lcm: order.with_degree(lcm), members: [position, all.len()] };
        self.pairs.extend(least.into_iter().map(pair));
        self.minimal[row].retain(|&(term, _)| !order.divides(lead, term));
        self.minimal[row].push((lead, self.all.len()));
        self.all.push(lead);
    }

    pub fn least_pair_degree(&self) -> Option<u64> {
        self.pairs.iter().map(|pair| self.order.degree(pair.lcm)).min()
    }

    pub fn take_pairs(&mut self, degree: u64) -> Vec<Pair> {
        self.pairs.extract_if(.., |pair| self.order.degree(pair.lcm) == degree).collect()
    }

    /// The position of the oldest term that divides this one. Its vector is likely to be the shortest.
    pub fn divisor(&self, term: Term) -> Option<usize> {
        let mut candidates = self.minimal[self.order.row(term)].iter();
        candidates.find(|&&(lead, _)| self.order.divides(lead, term)).map(|&(_, position)| position)
    }

    /// Whether finitely many terms have no divisor here.
    pub fn is_finite(&self) -> bool {
        let (order, n) = (self.order, self.order.variables());
        let is_power_of = |j: usize, term: Term| (0..n).all(|k| k == j || order.exponent(term, k) == 0);
        self.minimal.iter().all(|leads| (0..n).all(|j| leads.iter().any(|&(lead, _)| is_power_of(j, lead))))
    }

    /// The terms that have no divisor here and are `wanted`, in increasing order, or `None` if they are more than
    /// `most`. The divisors of a wanted term must be wanted.
    pub fn staircase(&self, most: usize, wanted: impl Fn(Term) -> bool) -> Option<Vec<Term>> {
        let order = self.order;
        // Each term is reached once, by raising its variables in order.
        let mut pending: Vec<(Term, usize)> = (0..order.rows()).map(|row| (order.unit(row), 0)).collect();
        let mut found = Vec::new();
        while let Some((term, first)) = pending.pop() {
            if wanted(term) && self.divisor(term).is_none() {
                if found.len() == most || order.degree(term) + 1 >= order.degree_limit() {
                    return None;
                }
                found.push(term);
                pending.extend((first..order.variables()).map(|j| (term + order.variable(j), j)));
            }
        }
        found.sort_unstable_by_key(|&term| order.key(term));
        Some(found)
    }

    /// The terms of the staircase that every variable takes off it. `None` if more than `most` must be looked at.
    pub fn corners(&self, most: usize) -> Option<Vec<Term>> {
        let (order, variables) = (self.order, 0..self.order.variables());
        let lcm =
            |row: usize| self.minimal[row].iter().fold(order.unit(row), |lcm, &(lead, _)| order.bare_lcm(lcm, lead));
        let highest: Vec<Term> = (0..order.rows()).map(lcm).collect();
        let is_below = |term: Term| {
            variables.clone().all(|j| order.exponent(term, j) < order.exponent(highest[order.row(term)], j))
        };
        let mut terms = self.staircase(most, is_below)?;
        terms.retain(|&term| variables.clone().all(|j| self.divisor(term + order.variable(j)).is_some()));
        Some(terms)
    }
}
