//! Products of linear forms in general position.
//!
//! The form of a node a is x_1 + x_2 a + ... + x_n a^(n-1) + a^n. Those of n distinct nodes vanish where the x_j are
//! the coefficients of the product of Z - a, and no further one vanishes there. So every start point is rational and
//! regular, in any field with enough nodes. Cost: O(n^2) per point.

use super::lower_coefficients;
use crate::arith::modular::field::Field;
use crate::problem::sparse::Sparse;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::subsets::choices;

/// The product of the nodes' forms in `n` variables, expanded.
pub fn product(context: &Context, field: &Field, n: usize, nodes: &[u64]) -> Result<Sparse<u64>> {
    nodes.iter().try_fold(Sparse { terms: vec![(vec![0; n], 1)] }, |product, &node| {
        context.check()?;
        let form: Vec<u64> = field.powers(node).take(n + 1).collect();
        Ok(product.times_affine(&form, |a, b| field.mul(*a, *b), |sum, c| *sum = field.add(*sum, c)))
    })
}

/// The common roots of n products, given by their nodes.
pub fn roots(field: &Field, products: &[&Vec<u64>]) -> impl Iterator<Item = Vec<u64>> {
    let counts = products.iter().map(|nodes| nodes.len()).collect();
    choices(counts).map(move |choice| lower_coefficients(field, products.iter().zip(choice).map(|(nodes, i)| nodes[i])))
}
