//! Collects a problem's parts, checks them, and brings them to the form that the solvers take.

use malachite_base::num::arithmetic::traits::{DivExact, Gcd, Lcm};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::Problem;
use super::input::Polynomial;
use super::sparse::Sparse;
use super::system::System;
use super::text::expansion::Expansion;
use super::text::names::Names;
use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::field::is_prime;
use crate::arith::modular::modulus::Modulus;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::{floating_point, limits};

/// The parts of a problem, not yet checked. Give either a matrix or an objective.
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    variables: Vec<String>,
    characteristic: u64,
    matrix: Option<Vec<Vec<Polynomial>>>,
    objective: Option<Polynomial>,
    equations: Vec<Polynomial>,
    weights: Option<Vec<u32>>,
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
        Self { variables, characteristic: 0, matrix: None, objective: None, equations: Vec::new(), weights: None }
    }

    /// Sets the field: 0 for Q, which is the default, or a prime below 2^63.
    pub fn characteristic(self, characteristic: u64) -> Self {
        Self { characteristic, ..self }
    }

    /// Sets F, row by row. A matrix with more rows than columns is transposed. A square system is a matrix of one row.
    pub fn matrix(self, rows: impl IntoIterator<Item: IntoIterator<Item: Into<Polynomial>>>) -> Self {
        Self { matrix: Some(rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect()), ..self }
    }

    /// Asks for the critical points of `objective` on the equations: F is the Jacobian of the equations and the
    /// objective. Singular points of the equations' zero set are solutions too.
    pub fn objective(self, objective: impl Into<Polynomial>) -> Self {
        Self { objective: Some(objective.into()), ..self }
    }

    /// Sets the equations g. The default is none.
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
        floating_point::in_default(|| self.expand())
    }

    fn expand(&self) -> Result<Problem> {
        let names = Names::new(&self.variables)?;
        check_characteristic(self.characteristic)?;
        self.check_weights()?;
        self.check_shape()?;

        let mut expansion = Expansion::new(names.count());
        let mut expand = |f: &Polynomial, is_equation: bool, place: String| {
            f.expand(&names, &mut expansion, is_equation)
                .and_then(|f| self.in_field(f))
                .map_err(|error| error.at(place))
        };
        let equations = (1..)
            .zip(&self.equations)
            .map(|(i, g)| expand(g, true, format!("equation {i}")))
            .collect::<Result<Vec<_>>>()?;
        let objective = self.objective.as_ref().map(|f| expand(f, false, "objective".into())).transpose()?;
        let mut matrix = Vec::new();
        for (i, row) in (1..).zip(self.matrix.iter().flatten()) {
            let entries = (1..).zip(row).map(|(j, f)| expand(f, false, format!("matrix row {i}, column {j}")));
            matrix.push(entries.collect::<Result<Vec<_>>>()?);
        }
        for f in objective.iter().flat_map(|objective| equations.iter().chain([objective])) {
            let mut gradient = Vec::new();
            for j in 0..names.count() {
                gradient.push(self.in_field(f.derivative(j, |c, exponent| c * Rational::from(exponent)))?);
                expansion.keep(gradient[j].coefficients())?;
            }
            matrix.push(gradient);
        }

        let (rows, columns) = (matrix.len().min(matrix[0].len()), matrix.len().max(matrix[0].len()));
        let entry = |i: usize, j: usize| if matrix.len() == rows { &matrix[i][j] } else { &matrix[j][i] };
        let mut system = System { equations: Vec::new(), matrix: vec![Vec::new(); rows] };
        for g in &equations {
            system.equations.extend(primitive(&[g], &expansion)?);
        }
        for j in 0..columns {
            let column = primitive(&(0..rows).map(|i| entry(i, j)).collect::<Vec<_>>(), &expansion)?;
            system.matrix.iter_mut().zip(column).for_each(|(row, f)| row.push(f));
        }
        let heaviest = system.put_heaviest_row_last();
        let objective_row = objective.as_ref().map(|_| if heaviest == rows - 1 { heaviest } else { rows - 2 });
        let (variables, weights) = (self.variables.clone(), self.weights.clone());
        Ok(Problem { variables, characteristic: self.characteristic, system, objective, objective_row, weights })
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
        let (n, s) = (self.variables.len(), self.equations.len());
        let matrix = match (&self.matrix, &self.objective) {
            (Some(_), Some(_)) => return Err(shape("give a matrix or an objective, not both")),
            (None, None) => return Err(shape("give a matrix or an objective; a square system is a matrix of one row")),
            (None, Some(_)) if s < n => return Ok(()),
            (None, Some(_)) => {
                return Err(
                    shape(format!("an objective in {n} variables allows at most {}, not {s}", n - 1)).at("equations")
                );
            }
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
        if n != q - p + s + 1 {
            let cause = format!(
                "a {p} x {q} matrix and {s} equations need n = q - p + s + 1 = {} variables, not {n}",
                q - p + s + 1
            );
            return Err(shape(cause).at("matrix"));
        }
        limits::COLUMNS.admit(q as f64).map_err(|error| error.at("matrix"))
    }

    /// Over F_P, replaces coefficients by their residues.
    fn in_field(&self, f: Sparse<Rational>) -> Result<Sparse<Rational>> {
        if self.characteristic == 0 {
            return Ok(f);
        }
        let modulus = Modulus::new(self.characteristic);
        let mut reduced = Sparse::default();
        for (exponents, c) in f.terms {
            let Some(value) = residue_of_fraction(&modulus, &c) else {
                let cause = format!("a denominator is divisible by the characteristic {}", self.characteristic);
                return Err(Error::new(ErrorKind::Denominator, cause));
            };
            if value != 0 {
                reduced.terms.push((exponents, value.into()));
            }
        }
        Ok(reduced)
    }
}

/// Scales polynomials by one number, so that their coefficients are coprime integers. The zeros do not change.
fn primitive(polynomials: &[&Sparse<Rational>], expansion: &Expansion) -> Result<Vec<Sparse<Integer>>> {
    let terms: usize = polynomials.iter().map(|f| f.terms.len()).sum();
    let (mut content, mut denominator) = (Natural::ZERO, Natural::ONE);
    for c in polynomials.iter().flat_map(|f| f.coefficients()) {
        content = content.gcd(c.numerator_ref());
        if *c.denominator_ref() != 1 {
            denominator = denominator.lcm(c.denominator_ref());
            expansion.admit(terms as f64, denominator.significant_bits() as f64)?;
        }
    }
    let scale = |c: &Rational| {
        Integer::from_sign_and_abs(
            *c > 0,
            c.numerator_ref().div_exact(&content) * (&denominator).div_exact(c.denominator_ref()),
        )
    };
    Ok(polynomials.iter().map(|f| f.map(scale)).collect())
}
