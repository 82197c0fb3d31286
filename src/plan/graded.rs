//! Weighted degrees: the paper's section 5.2, and with unit weights the dense family.
//!
//! Each equation and each column gets all monomials up to its weighted degree. The number of paths is then a sum of
//! mixed volumes as in the column family. It equals the paper's c when the weights divide the degrees, and may be less.

use std::collections::{BTreeMap, BTreeSet};

use malachite_base::num::arithmetic::traits::Gcd;
use malachite_base::num::basic::traits::{One, Zero};
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::column::ColumnFamily;
use super::support::{Support, simplex, vertices};
use crate::problem::sparse::weighted_degree;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::subsets::multisets;
use crate::support::wire::wire;

/// The search for weights tries all small ones, up to this many tuples, and then improves the best.
const EXHAUSTIVE: f64 = 3000.0;
const LARGEST_SEARCHED_WEIGHT: u32 = 12;

#[derive(Clone, Debug)]
pub struct Grading {
    pub weights: Vec<u32>,
    pub equations: Vec<u64>,
    pub columns: Vec<u64>,
    rows: usize,
}

wire!(Grading { weights, equations, columns, rows });

/// The elementary symmetric function of the given degree.
fn elementary<T: Clone + Zero + One>(
    values: impl Iterator<Item = T>,
    degree: usize,
    mul_add: impl Fn(&T, &T, &T) -> T,
) -> T {
    let mut sums = vec![T::ZERO; degree + 1];
    sums[0] = T::ONE;
    for value in values {
        (1..=degree).rev().for_each(|k| sums[k] = mul_add(&sums[k - 1], &value, &sums[k]));
    }
    sums.swap_remove(degree)
}

impl Grading {
    pub fn new(family: &ColumnFamily, weights: Vec<u32>) -> Self {
        let weigh = |point: &Vec<u32>| weighted_degree(&weights, point);
        let by_name: Vec<u64> = (0..family.volumes.names())
            .map(|name| family.volumes.support(name).iter().map(weigh).max().unwrap_or(0))
            .collect();
        let [equations, columns] =
            [&family.equations, &family.columns].map(|names| names.iter().map(|&name| by_name[name]).collect());
        Self { weights, equations, columns, rows: family.rows }
    }

    pub fn dense(family: &ColumnFamily) -> Self {
        Self::new(family, vec![1; family.variables()])
    }

    /// Small weights that make the paper's c least. They are all 1 unless others do better.
    pub fn search(context: &Context, family: &ColumnFamily) -> Result<Self> {
        let n = family.variables();
        let points: usize = (0..family.volumes.names()).map(|name| family.volumes.support(name).len()).sum();
        let price = 2e-7 + 1e-9 * (n * (points + family.columns.len())) as f64;
        let mut best = Self::dense(family);
        let mut least = best.approximate_c();
        let mut consider = |weights: Vec<u32>, best: &mut Self| {
            let candidate = Self::new(family, weights);
            let is_better = candidate.approximate_c() < least * (1.0 - 1e-9);
            if is_better {
                (least, *best) = (candidate.approximate_c(), candidate);
            }
            context.spend(price).map(|()| is_better)
        };
        let range = (EXHAUSTIVE.powf(1.0 / n as f64) as u32).min(LARGEST_SEARCHED_WEIGHT);
        for code in 1..range.pow(n as u32) {
            consider((0..n as u32).map(|j| 1 + code / range.pow(j) % range).collect(), &mut best)?;
        }
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for (j, weight) in (0..n).flat_map(|j| (1..=LARGEST_SEARCHED_WEIGHT).map(move |weight| (j, weight))) {
                let mut weights = best.weights.clone();
                weights[j] = weight;
                improved |= consider(weights, &mut best)?;
            }
        }
        Ok(best)
    }

    fn vanishing(&self) -> usize {
        self.columns.len() - self.rows + 1
    }

    pub fn approximate_c(&self) -> f64 {
        let columns =
            elementary(self.columns.iter().map(|&degree| degree as f64), self.vanishing(), |a, b, c| a * b + c);
        self.equations.iter().map(|&degree| degree as f64).product::<f64>() * columns
            / self.weights.iter().copied().map(f64::from).product::<f64>()
    }

    /// The product of the equations' degrees and the elementary symmetric function of the columns', each raised by `extra`.
    fn degree_product(&self, extra: u64) -> Natural {
        let raised = |degree: &u64| Natural::from(degree + extra);
        self.equations.iter().map(raised).product::<Natural>()
            * elementary(self.columns.iter().map(raised), self.vanishing(), |a, b, c| a * b + c)
    }

    fn sorted_weights(&self) -> Vec<Natural> {
        let mut weights: Vec<Natural> = self.weights.iter().copied().map(Natural::from).collect();
        weights.sort();
        weights
    }

    /// The paper's bound on the number of points.
    pub fn c(&self) -> Rational {
        Rational::from_naturals(self.degree_product(0), self.sorted_weights().iter().product())
    }

    /// The paper's bound on the degree of the homotopy's curve.
    pub fn e(&self) -> Rational {
        Rational::from_naturals(
            self.degree_product(1),
            self.sorted_weights()[..self.weights.len() - 1].iter().product(),
        )
    }

    /// The paper's measure of the cost of geometric resolution.
    pub fn kappa(&self) -> Natural {
        let (weights, mut kappa) = (self.sorted_weights(), Natural::ZERO);
        for (degrees, count) in self.degrees_of_subsets() {
            let term = |k: usize| {
                degrees[..k].iter().copied().map(Natural::from).product::<Natural>()
                    * weights[k..].iter().product::<Natural>()
            };
            kappa += (1..=degrees.len()).map(term).max().unwrap_or_default() * Natural::from(count);
        }
        kappa
    }

    /// Each sorted list of degrees that a square subsystem can have, with the number of subsets that have it.
    pub fn degrees_of_subsets(&self) -> Vec<(Vec<u64>, u64)> {
        let mut kinds = multisets(&self.columns, self.vanishing());
        for (degrees, _) in &mut kinds {
            degrees.extend(&self.equations);
            degrees.sort_unstable();
        }
        kinds
    }

    /// The column family on all monomials up to each degree.
    pub fn family(&self, context: &Context) -> Result<ColumnFamily> {
        let degrees: BTreeSet<u64> = self.equations.iter().chain(&self.columns).copied().collect();
        let hulls = degrees
            .into_iter()
            .map(|degree| Ok((degree, self.hull(context, degree)?)))
            .collect::<Result<BTreeMap<_, _>>>()?;
        let [equations, columns] = [&self.equations, &self.columns]
            .map(|degrees| degrees.iter().map(|degree| hulls[degree].clone()).collect());
        Ok(ColumnFamily::new(equations, columns, self.rows))
    }

    /// The vertices of the hull of the monomials of weighted degree up to `degree`.
    fn hull(&self, context: &Context, degree: u64) -> Result<Support> {
        let n = self.weights.len();
        self.weights.iter().try_for_each(|&weight| limits::EXPONENT.admit((degree / u64::from(weight)) as f64))?;
        if self.weights.iter().all(|&weight| degree.is_multiple_of(weight.into())) {
            let scale = |corner: Vec<u32>| {
                corner.iter().zip(&self.weights).map(|(&e, &w)| e * (degree / u64::from(w)) as u32).collect()
            };
            return vertices(context, simplex(n, n, 1).into_iter().map(scale).collect());
        }
        // Candidates grow variable by variable. Two positive exponents that can be traded both ways mark a midpoint,
        // and so does an exponent that can move both ways alone: it is small, zero, or close to the most it can be.
        let mut candidates = vec![(Vec::new(), degree)];
        for (j, &weight) in self.weights.iter().enumerate() {
            let trades: Vec<[u32; 2]> =
                self.weights.iter().map(|&other| [weight, other].map(|w| w / weight.gcd(other))).collect();
            let small = trades.iter().map(|trade| trade[1]).max().unwrap_or(1);
            let spare: u64 = self.weights[j + 1..].iter().map(|&other| u64::from(other)).sum::<u64>() + 1;
            let mut longer = Vec::new();
            for (point, left) in candidates {
                context.spend(1e-7)?;
                let most = (left / u64::from(weight)) as u32;
                let large = u64::from(most).saturating_sub(spare) as u32;
                for e in (0..small.min(large)).chain(large..=most) {
                    if !point
                        .iter()
                        .zip(&trades)
                        .any(|(&earlier, trade): (&u32, _)| earlier >= trade[0] && e >= trade[1])
                    {
                        longer.push(([&point[..], &[e]].concat(), left - u64::from(e) * u64::from(weight)));
                        limits::WEIGHTED_CORNERS.admit(longer.len() as f64)?;
                    }
                }
            }
            candidates = longer;
        }
        vertices(context, candidates.into_iter().map(|(point, _)| point).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn hulls_match_those_of_all_monomials() {
        let context = testing::context();
        for (seed, mut random) in testing::seeds(150) {
            let weights: Vec<u32> = (0..3).map(|_| 1 + random.below(7) as u32).collect();
            let degree = random.below(45) as u32;
            let cube =
                (0..=degree).flat_map(|a| (0..=degree).flat_map(move |b| (0..=degree).map(move |c| vec![a, b, c])));
            let all =
                cube.filter(|point| point.iter().zip(&weights).map(|(e, w)| e * w).sum::<u32>() <= degree).collect();
            let grading = Grading { weights, equations: Vec::new(), columns: Vec::new(), rows: 1 };
            assert_eq!(grading.hull(&context, degree.into()).unwrap(), vertices(&context, all).unwrap(), "seed {seed}");
        }
    }
}
