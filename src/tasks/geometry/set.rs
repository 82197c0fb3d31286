//! A real semi-algebraic set, and the function to minimize on it.

use std::cmp::Ordering;

use malachite_base::num::basic::traits::One;
use malachite_q::Rational;

use super::factor::factors;
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::statement::{Condition, Quotient, Relation};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;

#[derive(Clone, Debug)]
pub struct Set {
    pub variables: usize,
    pub equations: Vec<Poly>,
    /// Each is `>=` or `>`, in the problem's order.
    pub inequalities: Vec<Condition>,
    /// Polynomials that vanish nowhere on the set: the factors of what is `>` or `!=`, and of the denominator.
    pub units: Vec<Poly>,
    /// So many first units come from `!=` and the denominator.
    lasting_units: usize,
    /// Zero, where there is none.
    pub objective: Quotient,
    /// The objective is its numerator over the product of the first units to these powers.
    pub poles: Vec<u32>,
    /// Tells the problem from others, for the random choices.
    pub fingerprint: Vec<u64>,
}

wire!(Set { variables, equations, inequalities, units, lasting_units, objective, poles, fingerprint });

impl Set {
    /// The problem's set, with the objective given here.
    pub fn new(context: &Context, problem: &Problem, objective: Option<Quotient>) -> Result<Self> {
        let statement = problem.statement();
        let (variables, sorted) = (statement.variables, |f: Poly| Poly::sum_of(f.terms));
        let equations = match statement.matrix.is_empty() {
            true => statement.equations,
            false => problem.equations_and_minors(context)?.iter().map(Poly::of_integers).collect(),
        };
        let equations = equations.into_iter().map(sorted).collect();
        let mut set = Self { equations, fingerprint: problem.fingerprint(), ..Self::space(variables) };
        let (excluded, signs): (Vec<_>, _) =
            statement.inequalities.into_iter().partition(|h| h.relation == Relation::NonZero);
        excluded.into_iter().try_for_each(|h| set.exclude(context, &sorted(h.polynomial)))?;
        if let Some(Quotient { numerator, denominator }) = objective {
            set.divide(sorted(numerator), sorted(denominator));
        }
        set.lasting_units = set.units.len();
        for Condition { polynomial, relation } in signs {
            let polynomial = sorted(polynomial);
            if relation == Relation::Positive {
                set.exclude(context, &polynomial)?;
            }
            set.inequalities.push(Condition { polynomial, relation });
        }
        Ok(set)
    }

    fn space(variables: usize) -> Self {
        Self {
            variables,
            equations: Vec::new(),
            inequalities: Vec::new(),
            units: Vec::new(),
            lasting_units: 0,
            objective: Quotient::polynomial(variables, Poly::default()),
            poles: Vec::new(),
            fingerprint: Vec::new(),
        }
    }

    /// The points where g is not zero.
    pub fn complement(variables: usize, g: &Poly) -> Self {
        Self { units: vec![g.clone()], lasting_units: 1, ..Self::space(variables) }
    }

    /// The set with `>=` for each `>`.
    pub fn relaxed(&self) -> Self {
        let mut relaxed = self.clone();
        relaxed.units.truncate(self.lasting_units);
        relaxed.inequalities.iter_mut().for_each(|h| h.relation = Relation::NonNegative);
        relaxed
    }

    pub fn without_inequalities(&self) -> Self {
        Self { inequalities: Vec::new(), ..self.clone() }
    }

    /// Whether `!=` or a denominator takes out points.
    pub fn has_exclusions(&self) -> bool {
        self.lasting_units > 0
    }

    /// Whether the inequalities at these positions may vanish.
    pub fn admits(&self, active: &[usize]) -> bool {
        active.iter().all(|&k| self.inequalities[k].relation.holds(Ordering::Equal))
    }

    /// The part where the objective is below a level. It has the same faces.
    pub fn below(&self, context: &Context, level: &Rational) -> Result<Self> {
        let mut part = self.clone();
        let gap = self.objective.denominator.scaled(level).minus(&self.objective.numerator);
        part.exclude(context, &gap)?;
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
        let closed = self.inequalities.iter().enumerate().filter(|(k, _)| self.admits(&[*k]));
        closed.map(|(k, h)| (k, &h.polynomial))
    }

    /// Takes out the zeros of a polynomial.
    fn exclude(&mut self, context: &Context, h: &Poly) -> Result<()> {
        if h.terms.is_empty() {
            self.equations.push(Poly::constant(self.variables, 1));
            return Ok(());
        }
        for factor in factors(context, h)? {
            self.units.extend((!self.units.contains(&factor)).then_some(factor));
        }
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
        let last = rest.primitive();
        let scale = rest.terms.first().map_or(Rational::ONE, |(_, c)| &last.terms[0].1 / c);
        if last.degree() > 0 {
            self.units.push(last);
            self.poles.push(1);
        }
        self.objective = Quotient { numerator: numerator.scaled(&scale), denominator: denominator.scaled(&scale) };
    }
}

/// Those of the n variables that the polynomial has.
pub fn variables_of(n: usize, f: &Poly) -> Vec<usize> {
    (0..n).filter(|&j| f.exponents().any(|exponents| exponents[j] > 0)).collect()
}
