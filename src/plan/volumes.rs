//! A list of supports without repeats, and the mixed volumes found among them so far.

use std::collections::HashMap;

use rayon::prelude::*;

use super::mixed_cells::mixed_volume;
use super::support::{Support, simplex};
use super::tropical::overflow;
use crate::problem::sparse::total_degree;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits::Limit;

/// A support's name is its position in the list.
#[derive(Clone, Debug, Default)]
pub struct Volumes {
    supports: Vec<Support>,
    known: HashMap<Vec<usize>, u64>,
}

impl Volumes {
    pub fn name(&mut self, support: Support) -> usize {
        self.supports.iter().position(|known| *known == support).unwrap_or_else(|| {
            self.supports.push(support);
            self.supports.len() - 1
        })
    }

    pub fn names(&self) -> usize {
        self.supports.len()
    }

    pub fn support(&self, name: usize) -> &Support {
        &self.supports[name]
    }

    pub fn supports(&self, names: &[usize]) -> Vec<&Support> {
        names.iter().map(|&name| self.support(name)).collect()
    }

    /// The mixed volume of each tuple of names. The new ones are computed on all threads, and one that passes
    /// `limit` is refused rather than finished.
    pub fn of_all(&mut self, context: &Context, mut tuples: Vec<Vec<usize>>, limit: Option<Limit>) -> Result<Vec<u64>> {
        // Regeneration is quickest with the small supports first.
        tuples.iter_mut().for_each(|names| names.sort_unstable_by_key(|&name| (self.supports[name].len(), name)));
        let mut new: Vec<&Vec<usize>> = tuples.iter().filter(|&names| !self.known.contains_key(names)).collect();
        new.sort_unstable();
        new.dedup();
        let compute = |names: &Vec<usize>| Ok((names.clone(), self.compute(context, names, limit)?));
        let computed = new.into_par_iter().map(compute).collect::<Result<Vec<_>>>()?;
        self.known.extend(computed);
        Ok(tuples.iter().map(|names| self.known[names]).collect())
    }

    fn compute(&self, context: &Context, names: &[usize], limit: Option<Limit>) -> Result<u64> {
        let (n, supports) = (names.len(), self.supports(names));
        let degree = |support: &Support| support.last().map_or(0, |corner| total_degree(corner));
        if supports.iter().all(|support| **support == simplex(n, n, degree(support) as u32)) {
            let approximate = supports.iter().map(|support| degree(support) as f64).product();
            limit.map_or(Ok(()), |limit| limit.admit_at_least(approximate))?;
            return supports
                .iter()
                .try_fold(1u64, |product, support| product.checked_mul(degree(support)))
                .ok_or_else(overflow);
        }
        let mut random = context.random(names.iter().map(|&name| name as u64));
        mixed_volume(context, &supports, limit, &mut random)
    }
}
