//! The family that keeps each entry of the matrix on its own support, with the origin added.
//!
//! Its bound is the mixed volume of the kernel system in the chart l_p = 1, in n + p - 1 variables. Another row in the
//! chart is a monomial change of variables, so it changes neither the bound nor tau. `docs/starts.md` has the
//! argument that the bound holds for every member.

use super::support::{affine_hull, linear_support};
use super::tropical::overflow;
use super::volumes::Volumes;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits::Limit;
use crate::support::wire::wire;

#[derive(Clone, Debug)]
pub struct EntryFamily {
    /// The vertices of each polynomial's support.
    pub pattern: System<()>,
    pub volumes: Volumes,
    /// The kernel system's supports. Their points are in the order of its terms.
    pub kernel: Vec<usize>,
}

wire!(EntryFamily { pattern, volumes, kernel });

impl EntryFamily {
    pub fn of<C>(context: &Context, system: &System<C>) -> Result<Self> {
        let hull = |f: &Sparse<C>| {
            Ok(affine_hull(context, system.variables(), [f].into_iter())?
                .into_iter()
                .map(|point| (point, ()))
                .collect())
        };
        let row = |row: &Vec<Sparse<C>>| row.iter().map(hull).collect::<Result<Vec<_>>>();
        let pattern = System::square(row(&system.equations)?, system.matrix.iter().map(row).collect::<Result<_>>()?);
        let mut volumes = Volumes::default();
        let kernel = pattern.kernel_system().iter().map(|f| volumes.name(f.exponents().cloned().collect())).collect();
        Ok(Self { pattern, volumes, kernel })
    }

    /// Whether all rows are alike, so that this is the column family.
    pub fn is_column_family(&self) -> bool {
        self.pattern.matrix.iter().all(|row| *row == self.pattern.matrix[0])
    }

    pub fn paths(&mut self, context: &Context, limit: Option<Limit>) -> Result<u64> {
        Ok(self.volumes.of_all(context, vec![self.kernel.clone()], limit)?[0])
    }

    /// The sum of the counts with one equation replaced by a linear one in these variables. With all of x it is tau.
    pub fn degree_in_t(&mut self, context: &Context, variables: &[usize]) -> Result<u64> {
        let linear = self.volumes.name(linear_support(self.kernel.len(), variables));
        let replaced = |i: usize| [&self.kernel[..i], &[linear], &self.kernel[i + 1..]].concat();
        let counts = self.volumes.of_all(context, (0..self.kernel.len()).map(replaced).collect(), None)?;
        counts.into_iter().try_fold(0, u64::checked_add).ok_or_else(overflow)
    }
}
