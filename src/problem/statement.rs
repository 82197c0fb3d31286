//! A problem as it is stated, with its denominators cleared, and its normal form.
//!
//! The normal form has integer coefficients and p <= q. An objective has become the Jacobian, and factors that cannot be
//! zero are divided out of the equations and the objective's gradient.

use malachite_base::num::arithmetic::traits::{DivExact, Gcd, Lcm};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::Problem;
use super::algebra::Poly;
use super::expansion::Expansion;
use super::sparse::{Sparse, normalized};
use super::system::System;
use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::modulus::Modulus;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statement {
    pub variables: usize,
    pub equations: Vec<Poly>,
    /// Empty if there is none, as beside an objective.
    pub matrix: Vec<Vec<Poly>>,
    /// The most rank of the matrix or the Jacobian. The default is one less than full.
    pub rank: Option<usize>,
    pub objective: Option<Quotient>,
    /// Among them is each factor of a denominator, as not zero.
    pub inequalities: Vec<Condition>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quotient {
    pub numerator: Poly,
    /// The constant 1 for a polynomial.
    pub denominator: Poly,
}

wire!(Quotient { numerator, denominator });

/// An inequality.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub polynomial: Poly,
    pub relation: Relation,
}

wire!(Condition { polynomial, relation });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    NonNegative,
    Positive,
    NonZero,
}

wire!(
    enum Relation {
        NonNegative,
        Positive,
        NonZero,
    }
);

impl Relation {
    /// For a value that compares so with zero.
    pub fn holds(self, sign: std::cmp::Ordering) -> bool {
        match self {
            Self::NonNegative => sign.is_ge(),
            Self::Positive => sign.is_gt(),
            Self::NonZero => sign.is_ne(),
        }
    }
}

impl Quotient {
    pub fn polynomial(variables: usize, numerator: Poly) -> Self {
        Self { numerator, denominator: Poly::constant(variables, 1) }
    }

    pub fn is_polynomial(&self) -> bool {
        self.denominator.degree() == 0
    }

    /// The gradient, times the square of the denominator.
    fn gradient(&self, variables: usize, expansion: &mut Expansion) -> Result<Vec<Poly>> {
        let Self { numerator, denominator } = self;
        let entry = |j: usize| match self.is_polynomial() {
            true => Ok(numerator.partial(j)),
            false => {
                let first = expansion.times(&numerator.partial(j), denominator)?;
                Ok(first.minus(&expansion.times(numerator, &denominator.partial(j))?))
            }
        };
        (0..variables).map(entry).collect()
    }
}

impl Statement {
    /// Requires a rectangular matrix, and over F_P residues for coefficients.
    pub(super) fn into_problem(
        self,
        (variables, characteristic, weights): (Vec<String>, u64, Option<Vec<u32>>),
        expansion: &mut Expansion,
    ) -> Result<Problem> {
        let Self { variables: n, equations, mut matrix, rank, objective, inequalities } = self;
        let (nonzero, signs): (Vec<_>, _) = inequalities.into_iter().partition(|h| h.relation == Relation::NonZero);
        let units = factors(nonzero.iter().map(|h| &h.polynomial));
        let mut without_units = |line: Vec<Poly>| -> Result<Vec<Poly>> {
            divided_out(line, &units, expansion)?.into_iter().map(|f| in_field(characteristic, f)).collect()
        };
        let equations = equations.into_iter().map(|g| without_units(vec![g])).collect::<Result<Vec<_>>>()?.concat();
        if let Some(objective) = &objective {
            matrix.extend(equations.iter().map(|g| (0..n).map(|j| g.partial(j)).collect()));
            matrix.push(divided_out(objective.gradient(n, expansion)?, &units, expansion)?);
            for entry in matrix.iter_mut().flatten() {
                *entry = in_field(characteristic, std::mem::take(entry))?;
                expansion.keep(entry.coefficients())?;
            }
        }

        let width = matrix.first().map_or(0, Vec::len);
        let is_transposed = matrix.len() > width;
        let (rows, columns) = (matrix.len().min(width), matrix.len().max(width));
        let entry = |i: usize, j: usize| if is_transposed { &matrix[j][i] } else { &matrix[i][j] };
        let mut system = System::new(n, Vec::new(), vec![Vec::new(); rows.max(1)]);
        for g in &equations {
            system.equations.extend(primitive(&[g], expansion)?);
        }
        for j in 0..columns {
            let column = primitive(&(0..rows).map(|i| entry(i, j)).collect::<Vec<_>>(), expansion)?;
            system.matrix.iter_mut().zip(column).for_each(|(row, f)| row.push(f));
        }
        let heaviest = system.put_heaviest_row_last();
        let last = system.rows() - 1;
        let objective_row = (objective.is_some() && !is_transposed).then(|| last - usize::from(heaviest != last));
        let (rank, nonzero) = (rank.map_or(last, |rank| rank.min(rows)), units.iter().map(normalized).collect());
        let origin = Default::default();
        Ok(Problem {
            variables,
            characteristic,
            system,
            rank,
            nonzero,
            signs,
            objective,
            objective_row,
            weights,
            origin,
        })
    }
}

impl Problem {
    /// A problem over Q that a task has made. Its variables are x1, x2 and so on.
    pub(crate) fn derived(statement: Statement) -> Result<Self> {
        let names = (1..=statement.variables).map(|j| format!("x{j}")).collect();
        Self::derived_over(statement, (names, 0, None))
    }

    /// The same with given names, characteristic and weights. Over F_P it may have no objective.
    pub(crate) fn derived_over(mut statement: Statement, naming: (Vec<String>, u64, Option<Vec<u32>>)) -> Result<Self> {
        let Statement { equations, matrix, inequalities, .. } = &mut statement;
        for f in matrix.iter_mut().flatten().chain(equations).chain(inequalities.iter_mut().map(|h| &mut h.polynomial))
        {
            *f = in_field(naming.1, std::mem::take(f))?;
        }
        let mut expansion = Expansion::new(statement.variables);
        statement.into_problem(naming, &mut expansion)
    }

    /// The same set and objective as were stated. The polynomials may differ by factors that cannot be zero.
    pub(crate) fn statement(&self) -> Statement {
        let has_matrix = self.objective.is_none() && self.system.columns() > 0;
        let system = self.system.map(Poly::of_integers);
        let nonzero =
            self.nonzero.iter().map(|h| Condition { polynomial: Poly::of_integers(h), relation: Relation::NonZero });
        Statement {
            variables: self.variables.len(),
            equations: system.equations,
            matrix: if has_matrix { system.matrix } else { Vec::new() },
            rank: Some(self.rank),
            objective: self.objective.clone(),
            inequalities: self.signs.iter().cloned().chain(nonzero).collect(),
        }
    }
}

/// Distinct polynomials with the same zeros in all. Variables that divide one stand alone, and constants are left out.
fn factors<'a>(polynomials: impl Iterator<Item = &'a Poly>) -> Vec<Poly> {
    let mut found = Vec::new();
    for h in polynomials {
        if h.terms.is_empty() {
            return vec![Poly::default()];
        }
        let (monomial, rest) = h.split_monomial();
        found.extend((0..monomial.len()).filter(|&j| monomial[j] > 0).map(|j| Poly::variable(monomial.len(), j)));
        found.extend((rest.degree() > 0).then(|| rest.primitive()));
    }
    found.order_by(|f, g| f.terms.cmp(&g.terms));
    found.dedup();
    found
}

/// The polynomials over the highest power of each unit that divides them all.
fn divided_out(mut line: Vec<Poly>, units: &[Poly], expansion: &mut Expansion) -> Result<Vec<Poly>> {
    for unit in units {
        if let [(variable, _)] = &unit.terms[..] {
            let j = variable.iter().position(|&e| e > 0).unwrap_or(0);
            let power = line.iter().flat_map(Sparse::exponents).map(|exponents| exponents[j]).min().unwrap_or(0);
            line.iter_mut().flat_map(|f| &mut f.terms).for_each(|(exponents, _)| exponents[j] -= power);
            continue;
        }
        // This only simplifies, so it ends with the budget.
        while line.iter().any(|f| f.degree() >= unit.degree().max(1))
            && expansion.can_spend(line.iter().map(|f| f.terms.len()).sum::<usize>() * unit.terms.len())
            && let Some(quotients) = line.iter().map(|f| f.over(unit)).collect()
        {
            line = quotients;
        }
    }
    Ok(line)
}

/// Over F_P, replaces coefficients by their residues.
pub fn in_field(characteristic: u64, f: Poly) -> Result<Poly> {
    if characteristic == 0 {
        return Ok(f);
    }
    let modulus = Modulus::new(characteristic);
    let mut reduced = Sparse::default();
    for (exponents, c) in f.terms {
        let Some(value) = residue_of_fraction(&modulus, &c) else {
            let cause = format!("a denominator is divisible by the characteristic {characteristic}");
            return Err(Error::new(ErrorKind::Denominator, cause));
        };
        if value != 0 {
            reduced.terms.push((exponents, value.into()));
        }
    }
    Ok(reduced)
}

/// Scales polynomials by one number, so that their coefficients are coprime integers. The zeros do not change.
fn primitive(polynomials: &[&Poly], expansion: &Expansion) -> Result<Vec<Sparse<Integer>>> {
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
