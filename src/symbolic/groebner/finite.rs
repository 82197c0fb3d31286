//! The finite part H of the quotient module M: the elements that live at finitely many points.
//!
//! It is all of M if that is finite. If not, it holds the isolated points, and the points embedded in curves and
//! surfaces. Each leading term in H divides a corner of the staircase, so H lies within the degree of the corners.
//! There it is what no power of a generic linear form u takes beyond that degree.
//!
//! Cost: for T terms within that degree, T^2 for each dimension that H has less.

use super::basis::cleared;
use super::budget::{Budget, PRODUCT};
use super::elements::Elements;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::support::error::Result;
use crate::support::random::Random;

pub struct FinitePart<'a> {
    field: &'a Field,
    terms: usize,
    /// Independent functionals that vanish on it, by increasing length. Each ends with a 1.
    conditions: Vec<Poly>,
}

impl<'a> FinitePart<'a> {
    /// `images` has u times each of the first `inner` terms of the staircase, and those lie on the first `outer`.
    pub fn new(
        budget: &mut Budget,
        field: &'a Field,
        images: &Elements,
        [inner, outer]: [usize; 2],
        random: &mut Random,
    ) -> Result<Self> {
        let (mut conditions, mut is_growing) = (Vec::<Poly>::new(), inner < outer);
        // Functionals on the terms beyond are drawn, and composed with u, until one brings nothing new.
        while std::mem::take(&mut is_growing) {
            let mut functional = [vec![0; inner], random.vector(outer - inner, field.prime())].concat();
            loop {
                images.pay(budget, 1)?;
                budget.spend(conditions.len() * inner, PRODUCT)?;
                budget.require(8 * inner * (outer + conditions.len()))?;
                functional = poly::monic(field, &cleared(field, images.values(&functional), &conditions));
                if functional.is_empty() {
                    break;
                }
                conditions.push(functional.clone());
                is_growing = true;
            }
        }
        conditions.sort_unstable_by_key(Vec::len);
        Ok(Self { field, terms: inner, conditions })
    }

    pub fn dimension(&self) -> usize {
        self.terms - self.conditions.len()
    }

    /// A random element, as its coefficients on the staircase.
    pub fn draw(&self, random: &mut Random) -> Vec<u64> {
        let mut element = random.vector(self.terms, self.field.prime());
        for condition in &self.conditions {
            let last = condition.len() - 1;
            element[last] = self.field.neg(self.field.dot(&condition[..last], &element));
        }
        element
    }
}
