//! A real semi-algebraic set, and the function to minimize on it.

use std::cmp::Ordering;

use malachite_base::num::basic::traits::One;
use malachite_q::Rational;

use super::factor::{factors, primitive};
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::statement::{Condition, Quotient, Relation};
use crate::support::context::Context;
use crate::support::error::Result;

#[derive(Clone, Debug)]
pub struct Set {
    pub variables: usize,
    pub equations: Vec<Poly>,
    /// Each is `>=` or `>`, in the problem's order.
    pub inequalities: Vec<Condition>,
    /// Polynomials that vanish nowhere on the set: the factors of what is `>` or `!=`, and of the denominator.
    pub units: Vec<Poly>,
    /// Zero, where there is none.
    pub objective: Quotient,
    /// The objective is its numerator over the product of the first units to these powers.
    pub poles: Vec<u32>,
}

impl Set {
    /// The problem's set, with the objective given here.
    pub fn new(context: &Context, problem: &Problem, objective: Option<Quotient>) -> Result<Self> {
        let statement = problem.statement();
        let (variables, sorted) = (statement.variables, |f: Poly| Poly::sum_of(f.terms));
        let equations = match statement.matrix.is_empty() {
            true => statement.equations,
            false => problem.equations_and_minors(context)?.iter().map(|g| g.map(|c| c.into())).collect(),
        };
        let mut set = Self {
            variables,
            equations: equations.into_iter().map(sorted).collect(),
            inequalities: Vec::new(),
            units: Vec::new(),
            objective: Quotient::polynomial(variables, Poly::default()),
            poles: Vec::new(),
        };
        for Condition { polynomial, relation } in statement.inequalities {
            set.require(context, Condition { polynomial: sorted(polynomial), relation })?;
        }
        if let Some(Quotient { numerator, denominator }) = objective {
            set.divide(sorted(numerator), sorted(denominator));
        }
        Ok(set)
    }

    /// The part where the objective is below a level. It has the same faces.
    pub fn below(&self, context: &Context, level: &Rational) -> Result<Self> {
        let mut part = self.clone();
        let gap = self.objective.denominator.scaled(level).minus(&self.objective.numerator);
        part.require(context, Condition { polynomial: gap, relation: Relation::NonZero })?;
        part.inequalities.push(Condition { polynomial: self.room_below(level), relation: Relation::Positive });
        Ok(part)
    }

    /// A polynomial with the sign of the level less the objective.
    pub fn room_below(&self, level: &Rational) -> Poly {
        let Quotient { numerator, denominator } = &self.objective;
        denominator.scaled(level).minus(numerator).times(denominator)
    }

    /// The inequalities that can be active, with their positions.
    pub fn walls(&self) -> impl Iterator<Item = (usize, &Poly)> + Clone {
        let closed = self.inequalities.iter().enumerate().filter(|(_, h)| h.relation.holds(Ordering::Equal));
        closed.map(|(k, h)| (k, &h.polynomial))
    }

    fn require(&mut self, context: &Context, condition: Condition) -> Result<()> {
        match condition.relation {
            Relation::NonNegative => {}
            _ if condition.polynomial.terms.is_empty() => self.equations.push(Poly::constant(self.variables, 1)),
            _ => {
                for factor in factors(context, &condition.polynomial)? {
                    self.units.extend((!self.units.contains(&factor)).then_some(factor));
                }
            }
        }
        self.inequalities.extend((condition.relation != Relation::NonZero).then_some(condition));
        Ok(())
    }

    /// Sets the objective, and writes its denominator in the units.
    fn divide(&mut self, numerator: Poly, denominator: Poly) {
        let mut rest = denominator.clone();
        for unit in &self.units {
            let mut power = 0;
            while let Some(quotient) = rest.over(unit).filter(|_| rest.degree() > 0) {
                (rest, power) = (quotient, power + 1);
            }
            self.poles.push(power);
        }
        let last = primitive(&rest);
        let scale = rest.terms.first().map_or(Rational::ONE, |(_, c)| &last.terms[0].1 / c);
        if last.degree() > 0 {
            self.units.push(last);
            self.poles.push(1);
        }
        self.objective = Quotient { numerator: numerator.scaled(&scale), denominator: denominator.scaled(&scale) };
    }
}

/// The value of a polynomial that is constant.
pub fn as_constant(f: &Poly) -> Option<Rational> {
    (f.degree() == 0).then(|| f.coefficients().sum())
}
