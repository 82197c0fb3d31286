//! The isolated points modulo one or more primes that agree on their numbers, and the way to get them modulo others.

use super::primes::Pool;
use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::field::Field;
use crate::basis::{Hints, Run};
use crate::plan::recipe::Recipe;
use crate::problem::presolve::Reduced;
use crate::problem::sparse::Sparse;
use crate::solution::assembly::Groups;
use crate::solution::linear_form;
use crate::solution::modular::{Kronecker, Points, Sets, total};
use crate::solution::substitution::evaluate;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::{CONFIDENCE_BITS, Random};
use crate::support::wire::wire;
use crate::symbolic;

/// Each multiplicity, with its number of points.
pub type Shape = Vec<(u64, usize)>;

pub struct Census {
    pub source: Source,
    /// In the source's variables. There is at least one.
    pub residues: Vec<(Field, Sets)>,
}

/// How many isolated points there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Totals {
    pub distinct: usize,
    pub with_multiplicity: usize,
}

/// A way to the points that has worked.
pub struct Source {
    pub reduced: Reduced,
    pub way: Way,
    /// The counted seconds of one prime.
    pub seconds: f64,
}

wire!(Source { reduced, way, seconds });

pub enum Way {
    Basis { weights: Vec<u32>, is_finite: bool },
    Homotopy(Box<Recipe>),
}

wire!(enum Way { Basis { weights, is_finite }, Homotopy(a) });

pub fn shape(sets: &Sets) -> Shape {
    let of_one_multiplicity =
        |sets: &[(usize, Points)]| (sets[0].0 as u64, sets.iter().map(|(_, set)| set.count()).sum());
    sets.chunk_by(|a, b| a.0 == b.0).map(of_one_multiplicity).collect()
}

impl Census {
    pub fn field(&self) -> &Field {
        &self.residues[0].0
    }

    pub fn shape(&self) -> Shape {
        shape(&self.residues[0].1)
    }

    pub fn count(&self) -> Totals {
        let sets = &self.residues[0].1;
        Totals { distinct: sets.iter().map(|(_, set)| set.count()).sum(), with_multiplicity: total(sets) }
    }

    /// The number of simple points.
    pub fn simple(&self) -> usize {
        self.shape().first().filter(|(multiplicity, _)| *multiplicity == 1).map_or(0, |(_, count)| *count)
    }

    /// For each prime, the points in the problem's variables and in one linear form: the requested one, or the first of
    /// the default sequence that separates them. `None` if there is no such form, or the primes differ on it.
    ///
    /// # Errors
    /// `NotSeparating` if the requested form separates the points modulo none of the primes.
    pub fn separate(
        &self,
        context: &Context,
        variables: usize,
        requested: Option<&[i64]>,
    ) -> Result<Option<Vec<Groups<Kronecker>>>> {
        let forms = linear_form::candidates(variables, requested);
        let separate = |(field, sets): &(Field, Sets)| {
            Groups::separate(context, field, &self.source.in_problem(context, field, sets)?, &forms)
        };
        let found = self.residues.iter().try_par_map(separate)?;
        if let Some(form) = requested.filter(|_| found.iter().all(Option::is_none)) {
            return Err(linear_form::not_separating(form));
        }
        let found: Option<Vec<_>> = found.into_iter().collect();
        Ok(found.filter(|all| all.iter().all(|groups| groups.linear_form == all[0].linear_form)))
    }
}

impl Source {
    pub fn pool(&self) -> Pool {
        match self.way {
            Way::Basis { .. } => Pool::Narrow,
            Way::Homotopy(_) => Pool::for_series(&self.reduced.system),
        }
    }

    /// The points modulo another prime, unless the way fails there.
    pub fn solve(&self, context: &Context, field: &Field, mut random: Random) -> Result<Option<Sets>> {
        let target = self.reduced.system.reduce(field);
        match &self.way {
            Way::Homotopy(recipe) => Ok(Some(symbolic::solve(context, field, &target, recipe, &mut random)?.isolated)),
            Way::Basis { weights, .. } => {
                let hints = Hints { confidence_bits: CONFIDENCE_BITS / 2.0, ..Hints::NONE };
                Run::new(Field::new(field.prime()), target, weights, random)?.points(context, hints)
            }
        }
    }

    /// The same points in the problem's variables.
    pub fn in_problem(&self, context: &Context, field: &Field, sets: &Sets) -> Result<Sets> {
        let reduce = |f: &Sparse<_>| f.filter_map(|c| residue_of_fraction(field, c));
        let coordinates: Vec<Sparse<u64>> = self.reduced.coordinates.iter().map(reduce).collect();
        let extend = |(multiplicity, points): &(usize, Points)| {
            let coordinates = evaluate(context, field, coordinates.iter(), points)?;
            Ok((*multiplicity, Points { eliminant: points.eliminant.clone(), coordinates }))
        };
        sets.iter().map(extend).collect()
    }
}
