//! Collects a problem's parts, and checks them.

use std::sync::Arc;

use malachite_q::Rational;

use super::Problem;
use super::clearing::Reader;
use super::input::{Inequality, Polynomial};
use super::stated::Origin;
use super::statement::{Condition, Relation, Statement, in_field};
use super::text::discovery;
use super::text::names::{Names, listed, plain, shortened};
use super::value::Value;
use crate::arith::modular::field::is_prime;
use crate::support::aside::Aside;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::{floating_point, limits};

/// The parts of a problem, not yet checked. Each may be left out, and a matrix excludes an objective.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProblemBuilder {
    /// Empty if they are left out.
    pub(crate) variables: Vec<String>,
    pub(super) parameters: Vec<String>,
    pub(super) values: Vec<(String, Value)>,
    pub(crate) characteristic: u64,
    pub(super) matrix: Option<Vec<Vec<Polynomial>>>,
    pub(super) objective: Option<Polynomial>,
    pub(super) equations: Vec<Polynomial>,
    pub(super) inequalities: Vec<Inequality>,
    pub(super) rank: Option<usize>,
    pub(super) weights: Option<Vec<u32>>,
    /// The keys of a file that mean nothing here, with their JSON.
    pub(super) remarks: Vec<(&'static str, String)>,
}

fn shape(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Shape, cause)
}

pub(crate) fn bad_characteristic(value: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Characteristic, format!("{value} is neither 0 nor a prime below 2^63")).at("characteristic")
}

pub(crate) fn check_characteristic(characteristic: u64) -> Result<()> {
    let valid = characteristic == 0 || (characteristic < 1 << 63 && is_prime(characteristic));
    if valid { Ok(()) } else { Err(bad_characteristic(characteristic)) }
}

impl ProblemBuilder {
    pub(super) fn new(variables: Vec<String>) -> Self {
        Self { variables, ..Self::default() }
    }

    /// Declares names that stand for numbers. They may appear wherever a number may. Each gets its value from
    /// [`set`](Self::set), or from the rows of a [`Family`](crate::Family).
    pub fn parameters(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { parameters: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives a parameter its value, as if that were typed in its place in parentheses. It replaces an earlier one.
    pub fn set(mut self, parameter: impl Into<String>, value: impl Into<Value>) -> Self {
        self.values.push((parameter.into(), value.into()));
        self
    }

    /// Sets the field: 0 for Q, which is the default, or a prime below 2^63.
    pub fn characteristic(self, characteristic: u64) -> Self {
        Self { characteristic, ..self }
    }

    /// Sets F, row by row. A matrix with more rows than columns is transposed.
    pub fn matrix(self, rows: impl IntoIterator<Item: IntoIterator<Item: Into<Polynomial>>>) -> Self {
        Self { matrix: Some(rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect()), ..self }
    }

    /// Asks for the critical points of `objective` on the equations: F is the Jacobian of the equations and the
    /// objective. Singular points of the equations' zero set are solutions too.
    pub fn objective(self, objective: impl Into<Polynomial>) -> Self {
        Self { objective: Some(objective.into()), ..self }
    }

    /// Asks for the points where F has at most this rank. The default is one less than full. With an objective, it is
    /// the codimension of the equations' zero set, which must be given if they are redundant.
    pub fn rank(self, rank: usize) -> Self {
        Self { rank: Some(rank), ..self }
    }

    /// Sets the inequalities. Those with `!=` remove points and components over every field. The others select among
    /// real points.
    pub fn inequalities(self, inequalities: impl IntoIterator<Item: Into<Inequality>>) -> Self {
        Self { inequalities: inequalities.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the equations g. The default is none. Alone they are an ordinary system, which may be overdetermined.
    pub fn equations(self, equations: impl IntoIterator<Item: Into<Polynomial>>) -> Self {
        Self { equations: equations.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets one positive weight per variable. Weights never change the answer.
    pub fn weights(self, weights: impl Into<Vec<u32>>) -> Self {
        Self { weights: Some(weights.into()), ..self }
    }

    /// Checks the parts and expands the polynomials.
    ///
    /// # Errors
    /// Each names the place and the cause. See [`ErrorKind`].
    pub fn build(&self) -> Result<Problem> {
        floating_point::in_default(|| {
            let parts = Arc::new(self.clone().with_variables()?);
            let values = parts.given_values(&parts.names()?)?;
            if let Some(open) = values.iter().position(Option::is_none) {
                let cause = format!("`{}` has no value; set it, or give rows of values", self.parameters[open]);
                return Err(Error::new(ErrorKind::InvalidOption, cause).at("parameters"));
            }
            parts.instance(values)
        })
    }

    /// Finds the variables, if they are left out.
    pub(crate) fn with_variables(mut self) -> Result<Self> {
        if self.variables.is_empty() {
            let polynomials = self.matrix.iter().flatten().flatten().chain(&self.objective).chain(&self.equations);
            let mut texts = Vec::new();
            polynomials.into_iter().try_for_each(|f| f.list_texts(&mut texts))?;
            self.inequalities.iter().try_for_each(|h| h.list_texts(&mut texts))?;
            self.variables = discovery::variables(&texts, &self.parameters)?;
        }
        Ok(self)
    }

    /// Requires a value for each parameter.
    pub(super) fn instance(self: &Arc<Self>, values: Vec<Option<Rational>>) -> Result<Problem> {
        let problem = self.expand(&self.names()?.with_values(values.clone()))?;
        Ok(Problem { origin: Aside(Some(Origin { parts: self.clone(), values })), ..problem })
    }

    pub(super) fn names(&self) -> Result<Names<'_>> {
        Names::new(&self.variables, &self.parameters)
    }

    /// For each parameter, the value that it was set to.
    pub(super) fn given_values(&self, names: &Names) -> Result<Vec<Option<Rational>>> {
        let mut values = vec![None; self.parameters.len()];
        for (name, value) in &self.values {
            let Some(place) = names.find(&plain(name)).and_then(|place| place.checked_sub(self.variables.len())) else {
                let known = if values.is_empty() { "none".into() } else { listed(&self.parameters) };
                let cause = format!("`{}` is not a parameter; the problem has {known}", shortened(name));
                return Err(Error::new(ErrorKind::InvalidOption, cause));
            };
            values[place] = Some(value.exact(name)?);
        }
        Ok(values)
    }

    /// Parameters without a value stay in the polynomials, after the variables.
    pub(super) fn expand(&self, names: &Names) -> Result<Problem> {
        check_characteristic(self.characteristic)?;
        self.check_weights()?;
        self.check_shape()?;

        let mut reader = Reader::new(names, self.characteristic);
        let equations = (1..)
            .zip(&self.equations)
            .map(|(i, g)| reader.equation(g).map_err(|error| error.at(format_args!("equation {i}"))))
            .collect::<Result<_>>()?;
        let objective = self.objective.as_ref().map(|f| reader.objective(f).map_err(|error| error.at("objective")));
        let (objective, matrix) = (objective.transpose()?, reader.matrix(self.matrix.as_deref().unwrap_or_default())?);
        let mut inequalities = Vec::new();
        for (i, h) in (1..).zip(&self.inequalities) {
            inequalities.extend(reader.inequality(h).map_err(|error| error.at(format_args!("inequality {i}")))?);
        }
        for divisor in reader.ratios.divisors {
            let polynomial = in_field(self.characteristic, divisor)?;
            inequalities.push(Condition { polynomial, relation: Relation::NonZero });
        }
        let statement =
            Statement { variables: self.variables.len(), equations, matrix, rank: self.rank, objective, inequalities };
        let naming = (self.variables.clone(), self.characteristic, self.weights.clone());
        statement.into_problem(naming, &mut reader.ratios.expansion)
    }

    fn check_weights(&self) -> Result<()> {
        let (Some(weights), n) = (&self.weights, self.variables.len()) else { return Ok(()) };
        if weights.len() != n {
            return Err(shape(format!("there are {} for {n} variables", weights.len())).at("weights"));
        }
        if weights.contains(&0) {
            return Err(shape("each must be positive").at("weights"));
        }
        weights
            .iter()
            .try_for_each(|&weight| limits::EXPONENT.admit(weight.into()))
            .map_err(|error| error.at("weights"))
    }

    fn check_shape(&self) -> Result<()> {
        limits::EQUATIONS.admit(self.equations.len() as f64).map_err(|error| error.at("equations"))?;
        limits::EQUATIONS.admit(self.inequalities.len() as f64).map_err(|error| error.at("inequalities"))?;
        let matrix = match (&self.matrix, &self.objective) {
            (Some(_), Some(_)) => return Err(shape("give a matrix or an objective, not both")),
            (None, None) if self.rank.is_some() => return Err(shape("it needs a matrix or an objective").at("rank")),
            (None, None) if self.equations.is_empty() && self.inequalities.is_empty() => {
                return Err(shape("give equations, a matrix, an objective or inequalities"));
            }
            (None, _) => return Ok(()),
            (Some(matrix), None) => matrix,
        };
        let width = matrix.first().map_or(0, Vec::len);
        if let Some((i, row)) = (1..).zip(matrix).find(|(_, row)| row.len() != width) {
            return Err(shape(format!("it has {} entries, and row 1 has {width}", row.len()))
                .at(format_args!("matrix row {i}")));
        }
        let (p, q) = (width.min(matrix.len()), width.max(matrix.len()));
        if p == 0 {
            return Err(shape("it has no entries").at("matrix"));
        }
        let limit = if p == 1 { limits::EQUATIONS } else { limits::COLUMNS };
        limit.admit(q as f64).map_err(|error| error.at("matrix"))
    }
}
