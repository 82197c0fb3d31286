//! The finite part H of the quotient module M: the elements that live at finitely many points.
//!
//! It is all of M if that is finite. If not, it holds the isolated points, and the points embedded in curves and
//! surfaces. Each leading term in H divides a corner of the staircase, so H lies within the degree of the corners.
//! There it is what no power of a generic linear form u takes beyond that degree.
//!
//! So H is where the coefficients beyond that degree vanish, and their compositions with the powers of u. These are made
//! in the order of the powers, since u^k reaches only k degrees down.
//!
//! Cost: for each dimension that H has less, the square of the number of terms that its power reaches.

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
use crate::support::sorting::Sorting;

pub struct FinitePart<'a> {
    field: &'a Field,
    terms: usize,
    /// Independent functionals that vanish on it, by increasing length. Each runs from the highest term down to a 1.
    conditions: Vec<Poly>,
}

impl<'a> FinitePart<'a> {
    /// `images` has u times each of the first `inner` terms of the staircase, and those lie on the first `outer`.
    pub fn new(context: &Context, field: &'a Field, images: &Elements, [inner, outer]: [usize; 2]) -> Result<Self> {
        let (mut conditions, beyond) = (Vec::<Poly>::new(), outer - inner);
        // How many functionals have been composed with u, and how many inner terms that has reached.
        let (mut taken, mut reach) = (0, 0);
        while taken < beyond + conditions.len() {
            let known = conditions.len();
            let block: [Functional; LANES] = std::array::from_fn(|lane| match taken + lane {
                k if k < beyond => [vec![0; inner + k], vec![1]].concat(),
                k => conditions.get(k - beyond).map_or(Vec::new(), |condition| upwards(condition, inner)),
            });
            taken = (taken + LANES).min(beyond + known);
            context.require_memory(8.0 * (inner * (outer + known)) as f64, "a Gröbner basis")?;
            let products = images.products() * (beyond + reach) / outer + reach * known + 10 * outer;
            context.spend((LANES * products / 2) as f64 * price::product(field))?;
            let mut composed = images.values_of_block(&block).map(|values| poly::trimmed(poly::reversed(&values)));
            reach = composed.iter().map(Vec::len).fold(reach, usize::max);
            composed.iter_mut().for_each(|row| row.resize(reach, 0));
            for row in clear_block(field, &composed, &conditions) {
                let condition = cleared(field, row, &conditions[known..]);
                conditions.extend((!condition.is_empty()).then(|| poly::monic(field, &condition)));
            }
        }
        conditions.order_by_key(Vec::len);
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
        element.reverse();
        element
    }
}

/// A condition's values on so many terms, from the lowest.
fn upwards(condition: &[u64], terms: usize) -> Functional {
    [vec![0; terms - condition.len()], poly::reversed(condition)].concat()
}
