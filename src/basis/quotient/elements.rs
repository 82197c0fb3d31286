//! A list of elements of the quotient module in normal form, stored for evaluating functionals on them.
//!
//! Multiples of the staircase mostly stay on it. So each element has a few loose terms, and only some a dense part.
//!
//! Cost of one functional: a product for each loose term, and for each entry of a dense part.

use crate::arith::modular::field::Field;
use crate::arith::modular::sums::Strips;
use crate::arith::simd::LANES;
use crate::basis::f4::Basis;
use crate::basis::price;
use crate::basis::reduce::sparse_product;
use crate::basis::terms::Term;
use crate::support::context::Context;
use crate::support::error::Result;

/// Only an element with at most so many terms is looked for on the staircase as it stands.
const LOOSE: usize = 32;
/// What a loose term costs, in products of a dense part.
const LOOSE_PRICE: usize = 25;

/// A linear functional, by its values on the staircase. Those that are left out are zero.
pub type Functional = Vec<u64>;

pub struct Elements<'a> {
    field: &'a Field,
    count: usize,
    /// The element, the term's place on the staircase, and its coefficient.
    loose: Vec<(u32, u32, u64)>,
    dense: Strips,
    /// The element of each dense part.
    owners: Vec<usize>,
}

impl<'a> Elements<'a> {
    /// Requires sums of distinct terms, whose normal forms lie on this much of the staircase.
    pub fn new(
        context: &Context,
        field: &'a Field,
        basis: &mut Basis,
        staircase: &[Term],
        sums: Vec<Vec<(Term, u64)>>,
    ) -> Result<Self> {
        let (count, mut loose, mut owners, mut remainders) = (sums.len(), Vec::new(), Vec::new(), Vec::new());
        for (owner, mut entries) in sums.into_iter().enumerate() {
            if entries.len() <= LOOSE && entries.iter().all(|&(term, _)| basis.place(staircase, term).is_some()) {
                let terms: Vec<Term> = entries.iter().map(|(term, _)| *term).collect();
                let places = basis.places(staircase, &terms).into_iter().zip(entries.drain(..));
                loose.extend(places.map(|(place, (_, c))| (owner as u32, place as u32, c)));
            } else {
                owners.push(owner);
                remainders.push(entries);
            }
        }
        let (mut dense, mut dense_owners) = (Vec::new(), Vec::new());
        for (owner, form) in owners.into_iter().zip(basis.normal_forms(context, field, staircase, remainders)?) {
            if LOOSE_PRICE * form.iter().filter(|&&c| c != 0).count() < form.len() {
                loose.extend((0..).zip(form).filter(|(_, c)| *c != 0).map(|(place, c)| (owner as u32, place, c)));
            } else {
                dense.push(form);
                dense_owners.push(owner);
            }
        }
        Ok(Self { field, count, loose, dense: Strips::new(field, &dense), owners: dense_owners })
    }

    /// The products that one functional takes.
    pub fn products(&self) -> usize {
        self.dense.entries() + LOOSE_PRICE * self.loose.len() + 10 * self.count
    }

    /// Pays for the values of so many functionals.
    pub fn pay(&self, context: &Context, functionals: usize) -> Result<()> {
        context.spend(functionals as f64 * self.products() as f64 * price::product(self.field))
    }

    pub fn values(&self, functional: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.count];
        for &(owner, place, c) in &self.loose {
            let (value, x) = (&mut values[owner as usize], functional.get(place as usize).copied().unwrap_or(0));
            *value = if c == 1 { self.field.add(*value, x) } else { self.field.mul_add(c, x, *value) };
        }
        self.enter(&mut values, self.dense.apply(functional));
        values
    }

    /// Eight functionals at once read the dense parts only once.
    pub fn values_of_block(&self, functionals: &[Functional; LANES]) -> [Vec<u64>; LANES] {
        let mut block = sparse_product(self.field, self.count, &self.loose, functionals);
        block
            .iter_mut()
            .zip(self.dense.apply_to_block(functionals))
            .for_each(|(values, dense)| self.enter(values, dense));
        block
    }

    /// An element with a dense part has no loose terms.
    fn enter(&self, values: &mut [u64], dense: Vec<u64>) {
        self.owners.iter().zip(dense).for_each(|(&owner, value)| values[owner] = value);
    }
}
