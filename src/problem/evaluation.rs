//! A square system and its Jacobian, compiled once for evaluation in any ring.
//!
//! Each monomial is one product of earlier ones, and each value a linear combination of monomials. Where a
//! variable is a unit, x_j ∂f/∂x_j combines the same monomials as f, so its column costs no further product.
//! Kernel multipliers occur linearly, and are factored out of the sums when that saves products. So is one variable of
//! each highest monomial, as in Horner's rule, if the caller asks.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::monomials::Monomials;
use super::sparse::{Exponents, Sparse, total_degree};
use crate::arith::float::ball::Ball;
use crate::arith::float::real::Real;

/// The sum of coefficient · monomial, with monomials given by position.
pub type Combination<S> = Vec<(S, usize)>;

/// `plain` plus the sum of monomial · combination over `factored`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression<S> {
    pub plain: Combination<S>,
    pub factored: Vec<(usize, Combination<S>)>,
}

impl<R: Real> Expression<Ball<R>> {
    /// The value in ball arithmetic, given the monomials' values.
    pub fn ball(&self, monomials: &[Ball<R>], bits: u64) -> Ball<R> {
        let sum = |terms: &Combination<Ball<R>>| {
            Ball::dot(terms.iter().map(|(c, position)| (c, &monomials[*position])), bits)
        };
        self.factored.iter().fold(sum(&self.plain), |total, (position, terms)| {
            total.plus(&monomials[*position].times(&sum(terms), bits), bits)
        })
    }
}

/// The positions of the monomials that are factored out of any of the expressions, in increasing order.
pub fn factored_out<S>(expressions: &[&Expression<S>]) -> Vec<usize> {
    let positions = expressions.iter().flat_map(|expression| &expression.factored).map(|(position, _)| *position);
    positions.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The roles of a system's variables. The first ones are the unknowns, and any others are constants.
#[derive(Clone, Debug)]
pub struct Roles {
    pub variables: usize,
    pub unknowns: usize,
    /// The first this many unknowns are units, and their columns of the Jacobian are multiplied by them.
    pub units: usize,
    /// Unknowns of which each term has at most one, to the first power.
    pub multipliers: Range<usize>,
    /// Whether other unknowns may be factored out of the values too.
    pub horner: bool,
}

impl Roles {
    /// For a system without constants.
    pub fn square(unknowns: usize, units: usize, multipliers: Range<usize>) -> Self {
        Self { variables: unknowns, unknowns, units, multipliers, horner: false }
    }
}

#[derive(Clone, Debug)]
pub struct EvaluationPlan<S> {
    pub monomials: Monomials,
    /// The values need only this many of the monomials. The others serve the Jacobian.
    pub monomials_of_values: usize,
    pub units: usize,
    pub values: Vec<Expression<S>>,
    pub jacobian: Vec<Vec<Expression<S>>>,
}

/// A polynomial's terms, each a coefficient with an integer factor, by the multiplier taken out of them.
type Groups<'a, C> = BTreeMap<Option<usize>, Sparse<(&'a C, u32)>>;

impl<S> EvaluationPlan<S> {
    /// `scalar(c, k)` is the coefficient c times the integer k.
    pub fn new<C>(equations: &[Sparse<C>], roles: &Roles, scalar: impl Fn(&C, u32) -> S) -> Self {
        let factored = if factoring_pays(equations, roles) { roles.multipliers.clone() } else { 0..0 };
        let terms: Vec<Sparse<(&C, u32)>> = equations
            .iter()
            .map(|f| f.terms.iter().map(|(exponents, c)| (exponents.clone(), (c, 1))).collect())
            .collect();
        let partials = |f| (0..roles.unknowns).map(|j| group(partial(f, j, j < roles.units), &factored)).collect();
        let jacobian: Vec<Vec<Groups<C>>> = terms.iter().map(partials).collect();
        let mut values: Vec<Groups<C>> = terms.into_iter().map(|f| group(f, &factored)).collect();
        if roles.horner {
            factor_highest_monomials(&mut values);
        }

        let mut monomials = Monomials::new(roles.variables);
        monomials.extend(values.iter().flat_map(Groups::values).flat_map(Sparse::exponents));
        let monomials_of_values = monomials.count();
        monomials.extend(jacobian.iter().flatten().flat_map(Groups::values).flat_map(Sparse::exponents));

        let compile = |groups: &Groups<C>| {
            let mut expression = Expression { plain: Vec::new(), factored: Vec::new() };
            for (multiplier, f) in groups {
                let terms = f.terms.iter().map(|(exponents, (c, k))| (scalar(c, *k), monomials.position(exponents)));
                match multiplier {
                    None => expression.plain = terms.collect(),
                    Some(variable) => expression.factored.push((variable + 1, terms.collect())),
                }
            }
            expression
        };
        let values = values.iter().map(compile).collect();
        let jacobian = jacobian.iter().map(|row| row.iter().map(compile).collect()).collect();
        Self { monomials, monomials_of_values, units: roles.units, values, jacobian }
    }

    /// The same plan with other coefficients.
    pub fn map<T>(&self, map: impl Fn(&S) -> T) -> EvaluationPlan<T> {
        let combination = |terms: &Combination<S>| terms.iter().map(|(c, position)| (map(c), *position)).collect();
        let expression = |e: &Expression<S>| Expression {
            plain: combination(&e.plain),
            factored: e.factored.iter().map(|(position, terms)| (*position, combination(terms))).collect(),
        };
        let row = |row: &Vec<Expression<S>>| row.iter().map(expression).collect();
        let (values, jacobian) = (row(&self.values), self.jacobian.iter().map(row).collect());
        EvaluationPlan {
            monomials: self.monomials.clone(),
            monomials_of_values: self.monomials_of_values,
            units: self.units,
            values,
            jacobian,
        }
    }

    pub fn unknowns(&self) -> usize {
        self.jacobian.first().map_or(0, Vec::len)
    }
}

fn partial<'a, C>(f: &Sparse<(&'a C, u32)>, variable: usize, times_variable: bool) -> Sparse<(&'a C, u32)> {
    let mut derivative = f.derivative(variable, |&(c, _), exponent| (c, exponent));
    if times_variable {
        derivative.terms.iter_mut().for_each(|(exponents, _)| exponents[variable] += 1);
    }
    derivative
}

fn group<'a, C>(f: Sparse<(&'a C, u32)>, multipliers: &Range<usize>) -> Groups<'a, C> {
    let mut groups = Groups::new();
    for (mut exponents, coefficient) in f.terms {
        // A multiplier on its own is already a monomial.
        let multiplier =
            multipliers.clone().find(|&j| exponents[j] == 1 && exponents[..multipliers.start].iter().any(|&e| e > 0));
        if let Some(j) = multiplier {
            exponents[j] = 0;
        }
        groups.entry(multiplier).or_default().terms.push((exponents, coefficient));
    }
    groups
}

/// A monomial that is a variable times another, and that nothing else is made of, need not be made at all.
/// That spares it a product, and costs each polynomial half a product per variable taken out.
fn factor_highest_monomials<C>(values: &mut [Groups<C>]) {
    let lowered = |exponents: &Exponents, j: usize| {
        let mut lower = exponents.clone();
        lower[j] = lower[j].checked_sub(1)?;
        Some(lower)
    };
    let all: BTreeSet<&Exponents> = values.iter().flat_map(Groups::values).flat_map(Sparse::exponents).collect();
    let mut needed: BTreeSet<Exponents> = all.iter().flat_map(|e| (0..e.len()).filter_map(|j| lowered(e, j))).collect();
    needed.extend(values.iter().flat_map(|groups| groups.range(Some(0)..)).flat_map(|(_, f)| f.exponents().cloned()));
    let split = |exponents: &Exponents| {
        let mut lower = (0..exponents.len()).filter_map(|j| Some((j, lowered(exponents, j)?)));
        Some((exponents.clone(), lower.find(|(_, lower)| total_degree(lower) > 1 && all.contains(lower))?))
    };
    let splits: BTreeMap<_, _> = all.iter().filter(|&&e| !needed.contains(e)).filter_map(|e| split(e)).collect();
    let variables = |groups: &Groups<C>| {
        let terms = groups.values().flat_map(Sparse::exponents);
        terms.filter_map(|e| Some(splits.get(e)?.0)).collect::<BTreeSet<_>>().len()
    };
    if 3 * values.iter().map(variables).sum::<usize>() >= 2 * splits.len() {
        return;
    }
    for groups in values {
        for (exponents, coefficient) in groups.remove(&None).unwrap_or_default().terms {
            let (variable, rest) =
                splits.get(&exponents).map_or((None, exponents), |(j, lower)| (Some(*j), lower.clone()));
            groups.entry(variable).or_default().terms.push((rest, coefficient));
        }
    }
}

/// Unfactored, each monomial with a multiplier is a product. Factored, each value and (at half the precision) each
/// derivative by x is one, with a quarter more for every multiplier in its sum.
fn factoring_pays<C>(equations: &[Sparse<C>], roles: &Roles) -> bool {
    let has_multiplier = |exponents: &&Vec<u32>| exponents[roles.multipliers.clone()].contains(&1);
    let monomials: BTreeSet<_> = equations.iter().flat_map(Sparse::exponents).filter(has_multiplier).collect();
    let sums = equations.iter().filter(|f| f.exponents().any(|exponents| has_multiplier(&exponents))).count();
    sums * (2 + roles.multipliers.start) * (4 + roles.multipliers.len()) < 8 * monomials.len()
}
