//! What the symbolic way needs before any coefficient is drawn. It serves every attempt and every prime.

use std::collections::BTreeMap;

use super::family::{Family, Supports};
use super::lifting::{Deformation, small_deformation};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::Start;
use crate::support::parallel::Parallel;
use crate::support::wire::wire;

#[derive(Clone, Debug)]
pub struct Recipe {
    pub start: Start,
    pub paths: usize,
    /// The bound tau on the degree in t.
    pub degree: usize,
    pub supports: Supports,
    /// The square systems that the polyhedral homotopy solves, by the sorted names of their columns' supports.
    /// Those of mixed volume zero are left out.
    pub subsystems: BTreeMap<Vec<usize>, Subsystem>,
}

wire!(Recipe { start, paths, degree, supports, subsystems });

#[derive(Clone, Debug)]
pub struct Subsystem {
    pub volume: u64,
    /// How many subsets of columns have these supports.
    pub copies: u64,
    pub deformation: Deformation,
}

wire!(Subsystem { volume, copies, deformation });

impl Recipe {
    pub fn new(context: &Context, mut family: Family) -> Result<Self> {
        let degree = family.degree_in_t(context)?;
        let (volumes, kinds) = match &mut family.supports {
            Supports::Column(columns) => {
                let with_equations =
                    |(names, copies): (Vec<usize>, u64)| ([&columns.equations[..], &names].concat(), (names, copies));
                let kinds: Vec<_> =
                    columns.kinds_of_subsets(columns.vanishing()).into_iter().map(with_equations).collect();
                (&mut columns.volumes, kinds)
            }
            Supports::Entry(entry) => (&mut entry.volumes, vec![(entry.kernel.clone(), (Vec::new(), 1))]),
            Supports::Weighted(_, columns) | Supports::Dense(_, columns) => (&mut columns.volumes, Vec::new()),
        };
        let counts = volumes.of_all(context, kinds.iter().map(|(names, _)| names.clone()).collect(), None)?;
        let deform = |((names, (key, copies)), volume): ((Vec<usize>, _), u64)| {
            let mut random = context.random(names.iter().map(|&name| name as u64));
            Ok((
                key,
                Subsystem {
                    volume,
                    copies,
                    deformation: small_deformation(context, &volumes.supports(&names), &mut random)?,
                },
            ))
        };
        let subsystems =
            kinds.into_iter().zip(counts).filter(|(_, volume)| *volume > 0).try_par_map(deform)?.into_iter().collect();
        Ok(Self {
            start: family.start,
            paths: family.paths as usize,
            degree: degree as usize,
            supports: family.supports,
            subsystems,
        })
    }
}
