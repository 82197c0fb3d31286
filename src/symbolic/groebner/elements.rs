//! A list of elements of the quotient module in normal form, stored for evaluating functionals on them.
//!
//! Multiples of the staircase mostly stay on it. So each element has a few loose terms, and only some a dense part.

use super::basis::Basis;
use super::budget::{Budget, PRODUCT};
use super::matrix::Vector;
use super::terms::Term;
use crate::arith::modular::field::Field;
use crate::arith::modular::sums::Strips;
use crate::support::error::Result;

/// An element with more terms than this has no loose ones.
const LOOSE: usize = 32;
/// What a loose term costs, in products of a dense part.
const LOOSE_PRICE: usize = 10;

pub struct Elements<'a> {
    field: &'a Field,
    count: usize,
    /// The element, the term's place on the staircase, and its coefficient.
    loose: Vec<(usize, usize, u64)>,
    dense: Strips,
    /// The element of each dense part.
    owners: Vec<usize>,
}

impl<'a> Elements<'a> {
    /// Requires sums of distinct terms, whose normal forms lie on this much of the staircase.
    pub fn new(
        budget: &mut Budget,
        basis: &Basis<'a>,
        staircase: &[Term],
        sums: impl Iterator<Item = Vec<(Term, u64)>>,
    ) -> Result<Self> {
        let (mut count, mut loose, mut owners, mut remainders) = (0, Vec::new(), Vec::new(), Vec::new());
        for mut entries in sums {
            if entries.len() <= LOOSE {
                entries.retain(|&(term, c)| {
                    let place = basis.place(staircase, term);
                    loose.extend(place.map(|place| (count, place, c)));
                    place.is_none()
                });
            }
            if !entries.is_empty() {
                owners.push(count);
                remainders.push(Vector::new(basis.order, entries));
            }
            count += 1;
        }
        let dense = Strips::new(basis.field, &basis.normal_forms(budget, staircase, &remainders)?);
        Ok(Self { field: basis.field, count, loose, dense, owners })
    }

    /// Pays for so many calls of [`values`](Self::values).
    pub fn pay(&self, budget: &mut Budget, calls: usize) -> Result<()> {
        budget.spend(calls * (self.dense.entries() + LOOSE_PRICE * self.loose.len()), PRODUCT)
    }

    /// A functional is given by its values on the staircase. Those that are left out are zero.
    pub fn values(&self, functional: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.count];
        self.owners.iter().zip(self.dense.apply(functional)).for_each(|(&owner, value)| values[owner] = value);
        for &(owner, place, c) in self.loose.iter().filter(|(_, place, _)| *place < functional.len()) {
            values[owner] = self.field.mul_add(c, functional[place], values[owner]);
        }
        values
    }
}
