//! Takes a parametrization apart again, into the sets of points of each multiplicity.
//!
//! Cost: a check is a few products modulo a prime. Over Q, the rational form of points with one multiplicity is its own
//! set. Any other takes a change of form for each set.

use malachite_base::num::arithmetic::traits::{DivExact, Lcm};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::exact::{Exact, reduce};
use super::modular::Points;
use super::reading::require;
use super::{Coordinate, Multiplicity, Solution, forms, verify};
use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::problem::Problem;
use crate::problem::check_variables;
use crate::problem::statement::Statement;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Form;

impl Solution {
    /// The problem in its variables that asks nothing.
    pub(crate) fn empty_problem(&self) -> Result<Problem> {
        let statement = Statement { variables: self.variables.len(), ..Statement::default() };
        Problem::derived_over(statement, (self.variables.clone(), self.characteristic, None))
    }

    /// All that can be checked of a result from a file without its problem. What follows requires it.
    pub(crate) fn check_consistency(&self, context: &Context) -> Result<()> {
        check_variables(&self.variables)?;
        let (prime, parts) = (self.characteristic, &self.multiplicities);
        let is_normal = |f: &[Integer]| f.last().is_some_and(|lead| *lead == 1 || (prime == 0 && *lead > 0));
        let are_normal = is_normal(&self.eliminant) && parts.iter().all(|part| is_normal(&part.factor));
        require(are_normal, "eliminant", "it and its factors must be monic over F_P, and begin positive over Q")?;
        let is_scale = |x: &Coordinate| is_normal(std::slice::from_ref(&x.scale));
        require(self.coordinates.iter().all(is_scale), "coordinates", "a scale must be positive, and 1 over F_P")?;
        require(parts.is_sorted_by(|a, b| a.multiplicity < b.multiplicity), "multiplicities", "they must increase")?;
        verify::verify(context, &self.empty_problem()?, self).map_err(|error| match error.kind() {
            ErrorKind::WrongResult => Error::new(ErrorKind::Syntax, format!("the result has been damaged: {error}")),
            _ => error,
        })?;
        let total = |part: &Multiplicity| u128::from(part.multiplicity) * (part.factor.len() as u128 - 1);
        self.report.check_total(parts.iter().map(total).sum(), true)
    }

    /// The points of one multiplicity modulo a prime, unless that loses or merges some of all.
    pub(crate) fn part_modulo(&self, field: &Field, part: &Multiplicity) -> Option<Points> {
        Some(forms::points(field, self)?.restrict(field, &poly::monic(field, &reduce(field, &part.factor))))
    }

    /// Requires a result over Q.
    pub(crate) fn sets(&self, context: &Context) -> Result<Vec<(u64, Exact)>> {
        let set = |part: &Multiplicity| {
            if self.form == Form::Rational && self.multiplicities.len() == 1 {
                return Ok((part.multiplicity, with_one_scale(&self.eliminant, &self.coordinates)));
            }
            let numerators = |field: &Field| {
                let Points { eliminant, coordinates } = self.part_modulo(field, part)?;
                let (algebra, slope) =
                    (Algebra::new(field, &eliminant), poly::derivative(field, &reduce(field, &part.factor)));
                Some(coordinates.iter().map(|x| algebra.mul(x, &slope)).collect())
            };
            let coordinates = forms::from_images(context, part.factor.len() - 1, self.variables.len(), &numerators)?;
            Ok((part.multiplicity, with_one_scale(&part.factor, &coordinates)))
        };
        self.multiplicities.iter().map(set).collect()
    }
}

/// From coordinates in rational form.
fn with_one_scale(eliminant: &[Integer], coordinates: &[Coordinate]) -> Exact {
    let common =
        Integer::from(coordinates.iter().fold(Natural::from(1u8), |lcm, x| lcm.lcm(x.scale.unsigned_abs_ref())));
    let times = |f: &[Integer], factor: &Integer| f.iter().map(|c| c * factor).collect();
    let numerators = coordinates.iter().map(|x| times(&x.numerator, &(&common).div_exact(&x.scale))).collect();
    Exact { eliminant: times(eliminant, &common), numerators }
}
