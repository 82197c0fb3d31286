//! Splits a list of polynomials, or of columns of them, into the classes that permutations of the variables make.
//!
//! The swaps of the first variable with each other one generate all permutations. An image counts as listed if a
//! multiple of it is. Cost: n sorts of each polynomial's terms.

use malachite_base::num::arithmetic::traits::{Abs, Reciprocal};
use malachite_q::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::problem::algebra::Poly;
use crate::problem::sparse::Exponents;
use crate::problem::statement::in_field;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::sorting::Sorting;

type Key = Vec<Vec<(Exponents, Rational)>>;

/// Which multiples of an item say the same.
#[derive(Clone, Copy)]
pub enum Multiples {
    /// In the field of this characteristic.
    NonZero(u64),
    Positive,
}

/// An item of the list, and a variable whose swap with the first changes it.
#[derive(Clone, Copy)]
pub struct Change {
    pub item: usize,
    pub variable: usize,
}

pub struct Class {
    /// All images of one item.
    pub members: Vec<Vec<Poly>>,
    /// `None` if there is only one.
    pub change: Option<Change>,
}

impl Class {
    /// A member that only permutations which move the first variable can change.
    pub fn member_at_first(&self, n: usize) -> Option<&Vec<Poly>> {
        self.members.iter().find(|member| (2..n).all(|j| swapped(member, 1, j) == **member))
    }
}

/// The classes, or else a change that leads out of the list.
pub fn classes(
    context: &Context,
    n: usize,
    items: &[Vec<Poly>],
    multiples: Multiples,
) -> Result<Result<Vec<Class>, Change>> {
    let (mut found, mut moved) = (Vec::new(), Vec::new());
    for (item, column) in items.iter().enumerate() {
        let column = swapped(column, 0, 0);
        let changes = |&j: &usize| context.check().is_err() || swapped(&column, 0, j) != column;
        match (1..n).find(changes) {
            None => found.push(Class { members: vec![column], change: None }),
            Some(variable) => moved.push((key(&column, multiples)?, column, Change { item, variable })),
        }
        context.check()?;
    }
    let listed: FxHashMap<&Key, usize> = moved.iter().rev().map(|(key, _, change)| (key, change.item)).collect();
    let mut is_placed = vec![false; items.len()];
    for (own_key, column, change) in &moved {
        if is_placed[listed[own_key]] {
            continue;
        }
        let (mut members, mut pending) = (Vec::new(), vec![(column.clone(), change.item)]);
        let mut seen = FxHashSet::from_iter([terms(column.clone())]);
        while let Some((member, item)) = pending.pop() {
            for variable in 1..n {
                context.check()?;
                let image = swapped(&member, 0, variable);
                if seen.insert(terms(image.clone())) {
                    let Some(&other) = listed.get(&key(&image, multiples)?) else {
                        return Ok(Err(Change { item, variable }));
                    };
                    pending.push((image, other));
                }
            }
            is_placed[item] = true;
            members.push(member);
        }
        found.push(Class { members, change: Some(*change) });
    }
    Ok(Ok(found))
}

/// With sorted terms.
fn swapped(column: &[Poly], i: usize, j: usize) -> Vec<Poly> {
    let mut image = column.to_vec();
    for f in &mut image {
        f.terms.iter_mut().for_each(|(exponents, _)| exponents.swap(i, j));
        f.terms.order_by(|a, b| a.0.cmp(&b.0));
    }
    image
}

fn terms(column: Vec<Poly>) -> Key {
    column.into_iter().map(|f| f.terms).collect()
}

/// The same for all multiples.
fn key(column: &[Poly], multiples: Multiples) -> Result<Key> {
    let first = column.iter().flat_map(Poly::coefficients).next().map_or(Rational::from(1), Reciprocal::reciprocal);
    let (scale, characteristic) = match multiples {
        Multiples::NonZero(characteristic) => (first, characteristic),
        Multiples::Positive => (first.abs(), 0),
    };
    column.iter().map(|f| in_field(characteristic, f.scaled(&scale))).collect::<Result<_>>().map(terms)
}
