//! The paper's column-support family, and its bounds.
//!
//! The start system is M = [c_ij m_j] and r, with m_j on the hull B_j of column j's supports and r_i on the hull
//! A_i of g_i's, each with the origin. It drops rank where n - s of the m_j vanish, so it has
//!
//!   chi = sum over the (n - s)-subsets I of MV(A, B_I)
//!
//! points. The homotopy is linear in t, so its parametrization's degree in t is at most the degree of a resultant:
//! tau, the sum over the kernel system's equations of the count with that equation replaced by a linear one in x.
//!
//! Equal supports share their mixed volumes, and subsets are counted by how many of each kind they take.

use super::support::{Support, affine_hull, affine_support, linear_support, simplex, vertices};
use super::tropical::overflow;
use super::volumes::Volumes;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits::Limit;
use crate::support::subsets::{binomial, multisets};
use crate::support::wire::wire;

/// Supports are given by their names in `volumes`.
#[derive(Clone, Debug)]
pub struct ColumnFamily {
    pub volumes: Volumes,
    pub equations: Vec<usize>,
    pub columns: Vec<usize>,
    pub rows: usize,
    simplex: usize,
}

wire!(ColumnFamily { volumes, equations, columns, rows, simplex });

impl ColumnFamily {
    pub fn of<C>(context: &Context, system: &System<C>) -> Result<Self> {
        let n = system.variables();
        let equations =
            system.equations.iter().map(|g| affine_hull(context, n, [g].into_iter())).collect::<Result<_>>()?;
        let columns =
            (0..system.columns()).map(|j| affine_hull(context, n, system.column(j))).collect::<Result<_>>()?;
        Ok(Self::new(equations, columns, system.rows()))
    }

    /// With every point of the supports, which is quick, and as good for their degrees.
    pub fn unpruned<C>(system: &System<C>) -> Self {
        let n = system.variables();
        let equations = system.equations.iter().map(|g| affine_support(n, [g].into_iter())).collect();
        let columns = (0..system.columns()).map(|j| affine_support(n, system.column(j))).collect();
        Self::new(equations, columns, system.rows())
    }

    pub fn new(equations: Vec<Support>, columns: Vec<Support>, rows: usize) -> Self {
        let (n, mut volumes) = (columns[0][0].len(), Volumes::default());
        let [equations, columns] =
            [equations, columns].map(|supports| supports.into_iter().map(|support| volumes.name(support)).collect());
        Self { simplex: volumes.name(simplex(n, n, 1)), volumes, equations, columns, rows }
    }

    pub fn variables(&self) -> usize {
        self.equations.len() + self.vanishing()
    }

    /// n - s: how many columns vanish at a start point.
    pub fn vanishing(&self) -> usize {
        self.columns.len() - self.rows + 1
    }

    /// The number of subsets of n - s columns.
    pub fn subsets(&self) -> f64 {
        binomial(self.columns.len(), self.vanishing())
    }

    /// chi.
    pub fn paths(&mut self, context: &Context, limit: Option<Limit>) -> Result<u64> {
        self.sum_over_subsets(context, self.equations.clone(), self.vanishing(), limit)
    }

    /// The degree in t of a linear form in these variables. With all of them it is tau.
    pub fn degree_in_t(&mut self, context: &Context, variables: &[usize]) -> Result<u64> {
        let form = self.volumes.name(linear_support(self.variables(), variables));
        // Each subset of n - s - 1 columns arises once for each of the p other columns.
        let with_simplex = [&self.equations[..], &[form]].concat();
        let mut degree =
            u128::from(self.sum_over_subsets(context, with_simplex, self.vanishing() - 1, None)?) * self.rows as u128;
        for i in 0..self.equations.len() {
            let mut replaced = self.equations.clone();
            replaced[i] = form;
            degree += u128::from(self.sum_over_subsets(context, replaced, self.vanishing(), None)?);
        }
        u64::try_from(degree).map_err(|_| overflow())
    }

    /// The paper's rho: chi after a simplex has been added to every support.
    pub fn rho(&self, context: &Context) -> Result<u64> {
        let widen = |&name: &usize| {
            let corners = self.volumes.support(self.simplex);
            let sum = |point: &Vec<u32>, corner: &Vec<u32>| point.iter().zip(corner).map(|(a, b)| a + b).collect();
            vertices(
                context,
                self.volumes
                    .support(name)
                    .iter()
                    .flat_map(|point| corners.iter().map(|corner| sum(point, corner)))
                    .collect(),
            )
        };
        let [equations, columns] =
            [&self.equations, &self.columns].map(|names| names.iter().map(widen).collect::<Result<Vec<_>>>());
        Self::new(equations?, columns?, self.rows).paths(context, None)
    }

    /// The sum, over the subsets of `size` columns, of their mixed volume together with `fixed`.
    fn sum_over_subsets(
        &mut self,
        context: &Context,
        fixed: Vec<usize>,
        size: usize,
        limit: Option<Limit>,
    ) -> Result<u64> {
        let (tuples, counts): (Vec<_>, Vec<_>) = self
            .kinds_of_subsets(size)
            .into_iter()
            .map(|(names, count)| ([&fixed[..], &names].concat(), count))
            .unzip();
        let terms = self.volumes.of_all(context, tuples, limit)?.into_iter().zip(counts);
        terms
            .into_iter()
            .try_fold(0u64, |sum, (volume, count)| volume.checked_mul(count)?.checked_add(sum))
            .ok_or_else(overflow)
    }

    /// Each multiset of supports that `size` columns can have, with the number of subsets that have it.
    pub fn kinds_of_subsets(&self, size: usize) -> Vec<(Vec<usize>, u64)> {
        multisets(&self.columns, size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;
    use crate::testing;

    #[test]
    fn the_papers_example_has_three_paths_for_each_subset() {
        let (context, problem) =
            (testing::context(), Problem::from_json(include_str!("../../examples/paper.json")).unwrap());
        let mut family = ColumnFamily::of(&context, &problem.system).unwrap();
        let tuples =
            [[0, 1], [0, 2], [1, 2]].map(|[i, j]| vec![family.equations[0], family.columns[i], family.columns[j]]);
        assert_eq!(family.volumes.of_all(&context, tuples.to_vec(), None).unwrap(), [3, 3, 3]);
        assert_eq!(family.paths(&context, None).unwrap(), 9);
    }
}
