//! Terms x^a e_i of R^p, each stored once in a table, and their order.
//!
//! A term's first word holds i and its degree: the weighted degree of x^a plus a shift for row i. Its other words hold
//! the exponents from x_n down to x_1. A product is then a sum of words, and the top bit of each exponent stays clear to
//! catch borrows. Exponents begin 8 bits wide, and the table is packed again when degrees outgrow that.
//! Terms are ordered by degree, then reverse lexicographically, then by row.

use std::cmp::Ordering;

use super::price::{CACHE_BYTES, LOOKUP};
use crate::problem::sparse::{Exponents, Sparse, weighted_degree};

/// A place in the table. A monomial is a term of row 0 without its shift.
pub type Term = u32;

/// A summary of a term's exponents. That of a divisor has no further bit, and that of a lcm is the union.
pub type Mask = u64;

/// Degrees must stay below this.
pub const DEGREE_LIMIT: u64 = 1 << 31;

const ROW_BITS: u32 = 16;
const VACANT: Term = Term::MAX;
const FIRST_SLOTS: usize = 256;

#[derive(Clone, Debug)]
pub struct Terms {
    weights: Vec<u32>,
    shifts: Vec<u64>,
    /// The bits in each exponent.
    width: u32,
    /// The words in each term.
    stride: usize,
    /// The top bit of each exponent in a word.
    guards: u64,
    words: Vec<u64>,
    /// An open hash table, at most half full.
    slots: Vec<Term>,
}

impl Terms {
    /// The monomial 1.
    pub const ONE: Term = 0;

    /// Each row is shifted up as far as it can go without raising the degree of a column.
    pub fn new<C>(matrix: &[Vec<Sparse<C>>], weights: &[u32]) -> Self {
        let degrees: Vec<Vec<Option<u64>>> = (matrix.iter())
            .map(|row| row.iter().map(|f| f.exponents().map(|e| weighted_degree(weights, e)).max()).collect())
            .collect();
        let of_column = |j: usize| degrees.iter().filter_map(|row| row[j]).max().unwrap_or(0);
        let room = |row: &Vec<Option<u64>>| (0..row.len()).filter_map(|j| Some(of_column(j) - row[j]?)).min();
        let mut terms = Self::empty(weights.to_vec(), degrees.iter().map(|row| room(row).unwrap_or(0)).collect(), 8);
        terms.insert(&[], 0);
        terms
    }

    fn empty(weights: Vec<u32>, shifts: Vec<u64>, width: u32) -> Self {
        let stride = 1 + weights.len().div_ceil((u64::BITS / width) as usize);
        let guards = (1..=u64::BITS / width).map(|k| 1 << (k * width - 1)).sum();
        Self { weights, shifts, width, stride, guards, words: Vec::new(), slots: vec![VACANT; FIRST_SLOTS] }
    }

    pub fn weights(&self) -> &[u32] {
        &self.weights
    }

    pub fn variables(&self) -> usize {
        self.weights.len()
    }

    pub fn rows(&self) -> usize {
        self.shifts.len()
    }

    pub fn count(&self) -> usize {
        self.words.len() / self.stride
    }

    /// The counted seconds of finding one term. Long terms cost more, and so does a table that no cache holds.
    pub fn lookup_price(&self) -> f64 {
        LOOKUP * self.stride as f64 / 2.0 * if self.bytes() > CACHE_BYTES { 3.0 } else { 1.0 }
    }

    pub fn bytes(&self) -> usize {
        8 * self.words.capacity() + 4 * self.slots.len()
    }

    /// Makes room for all terms up to this degree. Returns false past [`DEGREE_LIMIT`].
    pub fn reserve(&mut self, degree: u64) -> bool {
        let Some(width) = [8, 16, 32].into_iter().find(|&width| width >= self.width && degree < 1 << (width - 1))
        else {
            return false;
        };
        if width > self.width {
            let mut wider = Self::empty(self.weights.clone(), self.shifts.clone(), width);
            for term in 0..self.count() as Term {
                wider.insert(&self.exponents(term), self.at(term)[0]);
            }
            *self = wider;
        }
        true
    }

    /// The term x^`exponents` e_`row`, or the monomial if there is no row. `None` past [`DEGREE_LIMIT`].
    pub fn term(&mut self, exponents: &[u32], row: Option<usize>) -> Option<Term> {
        let degree = weighted_degree(&self.weights, exponents) + row.map_or(0, |row| self.shifts[row]);
        self.reserve(degree).then(|| self.insert(exponents, degree << ROW_BITS | row.unwrap_or(0) as u64))
    }

    /// The monomial x_j.
    pub fn variable(&mut self, j: usize) -> Term {
        let exponents: Exponents = (0..=j).map(|k| u32::from(k == j)).collect();
        self.insert(&exponents, u64::from(self.weights[j]) << ROW_BITS)
    }

    /// e_i.
    pub fn unit(&mut self, row: usize) -> Term {
        self.insert(&[], self.shifts[row] << ROW_BITS | row as u64)
    }

    /// The word of a variable's exponent, and its offset there.
    fn field(&self, variable: usize) -> (usize, u32) {
        let bit = (self.variables() - 1 - variable) as u32 * self.width;
        (1 + (bit / u64::BITS) as usize, u64::BITS - self.width - bit % u64::BITS)
    }

    fn insert(&mut self, exponents: &[u32], first_word: u64) -> Term {
        let start = self.words.len();
        self.words.resize(start + self.stride, 0);
        self.words[start] = first_word;
        for (j, &e) in exponents.iter().enumerate().filter(|(_, e)| **e != 0) {
            let (word, offset) = self.field(j);
            self.words[start + word] |= u64::from(e) << offset;
        }
        self.settle(self.stride)
    }

    #[inline(always)]
    fn first_slot(&self, words: &[u64]) -> usize {
        let mix = |hash: u64, word: &u64| (hash ^ hash >> 32 ^ word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (words.iter().fold(0, mix) >> (self.slots.len().leading_zeros() + 1 + u64::BITS - usize::BITS)) as usize
    }

    /// The term of the last words, which are dropped if it is known.
    #[inline(always)]
    fn settle(&mut self, stride: usize) -> Term {
        let start = self.words.len() - stride;
        let new = &self.words[start..];
        let mut slot = self.first_slot(new);
        while self.slots[slot] != VACANT {
            let known = self.slots[slot];
            if self.words[known as usize * stride..][..stride].iter().zip(new).all(|(a, b)| a == b) {
                self.words.truncate(start);
                return known;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        let term = (start / stride) as Term;
        self.slots[slot] = term;
        if 2 * term as usize > self.slots.len() {
            self.grow();
        }
        term
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![VACANT; 4 * self.slots.len()];
        for term in 0..self.count() as Term {
            let mut slot = self.first_slot(self.at(term));
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = term;
        }
    }

    #[inline]
    fn at(&self, term: Term) -> &[u64] {
        &self.words[term as usize * self.stride..][..self.stride]
    }

    #[inline(always)]
    fn combine(&mut self, [a, b]: [Term; 2], stride: usize, operation: impl Fn(u64, u64) -> u64) -> Term {
        for k in 0..stride {
            self.words.push(operation(self.words[a as usize * stride + k], self.words[b as usize * stride + k]));
        }
        self.settle(stride)
    }

    /// Requires a monomial and a term, and room for the degree of their product.
    #[inline]
    pub fn product(&mut self, a: Term, b: Term) -> Term {
        // Up to eight variables, the loops unroll.
        match self.stride {
            2 => self.combine([a, b], 2, |x, y| x + y),
            stride => self.combine([a, b], stride, |x, y| x + y),
        }
    }

    /// The monomial `term` / `divisor`.
    pub fn quotient(&mut self, term: Term, divisor: Term) -> Term {
        self.combine([term, divisor], self.stride, |x, y| x - y)
    }

    pub fn row(&self, term: Term) -> usize {
        (self.at(term)[0] & ((1 << ROW_BITS) - 1)) as usize
    }

    pub fn degree(&self, term: Term) -> u64 {
        self.at(term)[0] >> ROW_BITS
    }

    fn exponent_in(&self, words: &[u64], variable: usize) -> u32 {
        let (word, offset) = self.field(variable);
        (words[word] >> offset & ((1 << self.width) - 1)) as u32
    }

    pub fn exponents(&self, term: Term) -> Exponents {
        (0..self.variables()).map(|j| self.exponent_in(self.at(term), j)).collect()
    }

    /// Each variable has a few bits, which are set as its exponent passes 0, 1, 2 and so on.
    pub fn mask(&self, term: Term) -> Mask {
        let (words, bits) = (self.at(term), (Mask::BITS / self.variables() as u32).clamp(1, Mask::BITS / 2));
        let of_variable =
            |j: usize| ((1 << self.exponent_in(words, j).min(bits)) - 1) << (j as u32 * bits % Mask::BITS);
        (0..self.variables()).map(of_variable).fold(0, |mask, part: Mask| mask | part)
    }

    pub fn compare(&self, a: Term, b: Term) -> Ordering {
        let (a, b) = (self.at(a), self.at(b));
        (a[0] >> ROW_BITS).cmp(&(b[0] >> ROW_BITS)).then_with(|| b[1..].cmp(&a[1..])).then(a[0].cmp(&b[0]))
    }

    /// Sorts by increasing term.
    pub fn sort_by<T: Copy>(&self, items: &mut [T], term: impl Fn(T) -> Term) {
        let key = |item: T| {
            let words = self.at(term(item));
            (words[0] >> ROW_BITS, !words[1])
        };
        let mut keyed: Vec<_> = items.iter().map(|&item| (key(item), item)).collect();
        keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| self.compare(term(a.1), term(b.1))));
        items.iter_mut().zip(keyed).for_each(|(item, (_, sorted))| *item = sorted);
    }

    /// The packed exponents.
    #[inline]
    pub fn packed(&self, term: Term) -> &[u64] {
        &self.at(term)[1..]
    }

    /// Whether the packed exponents `a` are at most `b`.
    #[inline]
    pub fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).all(|(&a, &b)| (b | self.guards).wrapping_sub(a) & self.guards == self.guards)
    }

    /// The packed exponents of the least common multiple.
    #[inline]
    pub fn packed_lcm(&self, a: Term, b: Term) -> impl Iterator<Item = u64> {
        self.packed(a).iter().zip(self.packed(b)).map(|(&a, &b)| {
            let a_is_larger = (a | self.guards).wrapping_sub(b) & self.guards;
            let from_a = a_is_larger - (a_is_larger >> (self.width - 1));
            a & from_a | b & !from_a
        })
    }

    /// Requires terms of one row. The result's degree may pass the room that has been reserved.
    pub fn lcm(&mut self, a: Term, b: Term) -> Term {
        let mut words: Vec<u64> = [0].into_iter().chain(self.packed_lcm(a, b)).collect();
        let weighted = |(j, &weight): (usize, &u32)| u64::from(weight) * u64::from(self.exponent_in(&words, j));
        let (row, degree) = (self.row(a), self.weights.iter().enumerate().map(weighted).sum::<u64>());
        words[0] = (degree + self.shifts[row]) << ROW_BITS | row as u64;
        self.words.extend(words);
        self.settle(self.stride)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn packed_terms_behave_like_their_exponents() {
        for (seed, mut random) in testing::seeds(300) {
            let [n, rows] = [[9, 100][seed as usize % 2], 5].map(|most| 1 + random.below(most) as usize);
            let weights: Vec<u32> = (0..n).map(|_| 1 + random.below(3) as u32).collect();
            let mut terms = Terms::new(&vec![vec![Sparse::<u64>::default(); rows]; rows], &weights);
            let row = Some(random.below(rows as u64) as usize);
            // The second term may need wider exponents, and the first must survive that.
            let [a, b] = [2, [2, 40, 1_000_000][seed as usize % 3]]
                .map(|most| random.vector(n, most).into_iter().map(|e| e as u32).collect::<Vec<_>>());
            let each = |f: fn(u32, u32) -> u32| a.iter().zip(&b).map(|(&x, &y)| f(x, y)).collect::<Vec<_>>();
            let (larger, sum) = (each(u32::max), each(|x, y| x + y));
            let [x, y, lcm, product] = [&a, &b, &larger, &sum].map(|e| terms.term(e, row).unwrap());
            let monomial = terms.term(&a, None).unwrap();
            let rank = |e: &[u32]| (weighted_degree(&weights, e), e.iter().rev().map(|e| !e).collect::<Vec<_>>());

            assert_eq!((terms.exponents(x), Some(terms.row(x))), (a.clone(), row), "seed {seed}");
            assert_eq!((terms.lcm(x, y), terms.product(monomial, y)), (lcm, product), "seed {seed}");
            assert_eq!(terms.quotient(product, y), monomial, "seed {seed}");
            assert_eq!(terms.mask(x) | terms.mask(y), terms.mask(lcm), "seed {seed}");
            assert_eq!(terms.divides(terms.packed(x), terms.packed(y)), larger == b, "seed {seed}");
            assert_eq!(terms.compare(x, y), rank(&a).cmp(&rank(&b)), "seed {seed}");
        }
    }
}
