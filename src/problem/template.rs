//! A problem with open parameters.
//!
//! An instance is read from the problem's own text, with the values in the parameters' places. So it is what a user would
//! get by typing them in, errors included. The text is also expanded once with the parameters as further unknowns. Wherever
//! no denominator vanishes, putting values into that gives the instance's polynomials, up to factors that cannot be zero.

use std::sync::Arc;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::Poly;
use super::formulation::ordinary;
use super::sparse::{Exponents, Sparse, common_denominator};
use super::statement::{Condition, Quotient};
use super::system::System;
use super::text::names::listed;
use super::{Problem, ProblemBuilder, Value};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::random::Random;

#[derive(Debug)]
pub struct Template {
    pub builder: Arc<ProblemBuilder>,
    /// For each declared parameter, the value that it was set to.
    given: Vec<Option<Rational>>,
    /// The names of the others.
    pub parameters: Vec<String>,
    /// Missing if one of them is in an exponent, or the expansion is past a limit.
    pub generic: Option<Generic>,
}

/// A problem whose terms have exponents for the open parameters, after those for the variables.
#[derive(Clone, Debug)]
pub struct Generic(Problem);

impl Template {
    /// # Errors
    /// Those of the problem that no values would mend.
    pub fn new(builder: &ProblemBuilder) -> Result<Self> {
        let builder = Arc::new(builder.clone().with_variables()?);
        let names = builder.names()?;
        let given = builder.given_values(&names)?;
        let parameters = builder.open_parameters()?;
        let names = names.with_values(given.clone());
        let generic = match builder.expand(&names) {
            Err(error) if error.kind() == ErrorKind::Limit || names.has_open_exponent.get() => None,
            expanded => Some(Generic(expanded?)),
        };
        Ok(Self { builder, given, parameters, generic })
    }

    pub fn variables(&self) -> &[String] {
        &self.builder.variables
    }

    pub fn characteristic(&self) -> u64 {
        self.builder.characteristic
    }

    /// One number for each open parameter.
    pub fn read(&self, row: &[Value]) -> Result<Vec<Rational>> {
        if row.len() != self.parameters.len() {
            let (needed, names) = (self.parameters.len(), listed(&self.parameters));
            let cause = format!("a row needs a value for each of the {needed} parameters ({names}), not {}", row.len());
            return Err(Error::new(ErrorKind::Shape, cause));
        }
        row.iter().zip(&self.parameters).map(|(value, name)| value.exact(name)).collect()
    }

    /// Requires a value for each open parameter.
    pub fn instance(&self, values: &[Rational]) -> Result<Problem> {
        let mut values = values.iter();
        let all = self.given.iter().map(|given| given.as_ref().or_else(|| values.next()).cloned()).collect();
        self.builder.instance(all)
    }
}

impl Generic {
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// For its names and the numbers of its parts, which all instances share.
    pub fn shape(&self) -> &Problem {
        &self.0
    }

    pub fn fingerprint(&self) -> Vec<u64> {
        self.0.fingerprint()
    }

    pub fn nonzero(&self) -> &[Sparse<Integer>] {
        &self.0.nonzero
    }

    /// A square system whose regular solutions are the simple points, and whether it has no other solutions. `None` unless
    /// the problem is over Q and has exactly as many conditions as variables, apart from linear combinations of those.
    pub fn square(&self, context: &Context, random: &mut Random) -> Result<Option<(System<Integer>, bool)>> {
        let Problem { system, rank, characteristic, .. } = &self.0;
        let (n, p, q) = (system.variables(), system.rows(), system.columns());
        let conditions = system.equations.len() + (p - rank) * q.saturating_sub(*rank);
        let has_minors = (1..p).contains(rank);
        Ok(match *characteristic == 0 && conditions >= n {
            true if !has_minors => Some((ordinary(context, &self.0, random)?, true)).filter(|(all, _)| all.is_square()),
            true if conditions == n && rank + 1 == p => Some((system.clone(), true)),
            true if conditions == n => Some((system.stacked(*rank, random), false)),
            _ => None,
        })
    }

    /// Requires values at which no denominator is the zero polynomial.
    pub fn objective_at(&self, values: &[Rational]) -> Option<Quotient> {
        let Quotient { numerator, denominator } = self.0.objective.as_ref()?;
        let (numerator, denominator) = (at(numerator, values), at(denominator, values));
        Some(match &denominator.terms[..] {
            [(_, c)] if denominator.degree() == 0 && *c != 1 => {
                Quotient::polynomial(self.0.variables.len(), numerator.map(|d| d / c))
            }
            _ => Quotient { numerator, denominator },
        })
    }

    pub fn signs_at(&self, values: &[Rational]) -> Vec<Condition> {
        self.0.signs.iter().map(|h| Condition { polynomial: at(&h.polynomial, values), ..*h }).collect()
    }
}

/// The polynomial with values for its last unknowns.
pub fn at<C: Clone + Into<Rational>>(f: &Sparse<C>, values: &[Rational]) -> Poly {
    Poly::sum_of(f.terms.iter().map(|(exponents, c): &(Exponents, C)| {
        let (own, powers) = exponents.split_at(exponents.len() - values.len());
        let factors = values.iter().zip(powers).filter(|(_, power)| **power > 0);
        (
            own.to_vec(),
            factors.fold(c.clone().into(), |product: Rational, (value, &power)| product * value.pow(u64::from(power))),
        )
    }))
}

impl System<Integer> {
    /// The system with values for its last unknowns. Each equation and each column is scaled to integers.
    pub fn at(&self, values: &[Rational]) -> Self {
        let mut system = self.map(|f| at(f, values));
        for j in 0..system.columns() {
            let column: Poly = system.column(j).flat_map(|f| f.terms.iter().cloned()).collect();
            let scale = Rational::from(common_denominator(&column).1);
            system.matrix.iter_mut().for_each(|row| row[j] = row[j].scaled(&scale));
        }
        system.map(|f| common_denominator(f).0)
    }
}
