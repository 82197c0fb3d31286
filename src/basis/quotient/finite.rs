//! The finite part H of the quotient module M: the elements that live at finitely many points.
//!
//! It is all of M if that is finite. If not, it holds the isolated points, and the points embedded in curves and
//! surfaces. Each leading term in H divides a corner of the staircase, so H lies within the degree of the corners.
//! There it is what no power of a generic linear form u takes beyond that degree.
//!
//! Cost: for T terms within that degree, T^2 for each dimension that H has less.

use super::elements::{Elements, Functional};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::simd::LANES;
use crate::basis::echelon::cleared;
use crate::basis::price;
use crate::basis::reduce::clear_block;
use crate::support::context::Context;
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
        context: &Context,
        field: &'a Field,
        images: &Elements,
        [inner, outer]: [usize; 2],
        random: &mut Random,
    ) -> Result<Self> {
        let mut conditions = Vec::<Poly>::new();
        // Functionals on the terms beyond are drawn, and each is composed with u for as long as that is new.
        let mut block: [Functional; LANES] = Default::default();
        let mut is_growing = inner < outer;
        while is_growing {
            let is_fresh = block.iter().all(Vec::is_empty);
            for functional in block.iter_mut().filter(|functional| functional.is_empty()) {
                *functional = [vec![0; inner], random.vector(outer - inner, field.prime())].concat();
            }
            images.pay(context, LANES)?;
            context.require_memory(8.0 * (inner * (outer + conditions.len())) as f64, "a Gröbner basis")?;
            let known = conditions.len();
            context.spend((LANES * inner * known) as f64 * price::product(field))?;
            let composed = clear_block(field, &images.values_of_block(&block), &conditions);
            for (functional, row) in block.iter_mut().zip(composed) {
                *functional = poly::monic(field, &cleared(field, row, &conditions[known..]).0);
                conditions.extend((!functional.is_empty()).then(|| functional.clone()));
            }
            is_growing = conditions.len() > known || !is_fresh;
        }
        conditions.sort_unstable_by_key(Vec::len);
        Ok(Self { field, terms: inner, conditions })
    }

    pub fn field(&self) -> &'a Field {
        self.field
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
