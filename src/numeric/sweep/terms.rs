//! A family's kernel system, with each coefficient as a polynomial in the parameters.
//!
//! Unknowns and equations are scaled by powers of two, so that one member has coefficients near 1.

use std::collections::BTreeMap;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::arith::float::real::{Float, Real};
use crate::numeric::proof::{Pair, Prover, RANGE_BITS, rounded};
use crate::problem::sparse::{Exponents, Sparse, total_degree};
use crate::problem::system::System;
use crate::solution::enclosure::holding;

/// Past this degree in the parameters, a coefficient's powers of time would cancel too much.
const MOST_DEGREE: u64 = 40;
/// Enough to round to two doubles.
const PAIR_BITS: u64 = 124;

/// A coefficient's term.
pub struct Part {
    exact: Rational,
    pub rounded: Pair,
    /// Each parameter, as often as its power.
    pub factors: Vec<usize>,
}

pub struct Terms {
    /// The equations, and then the polynomials that must not vanish. A coefficient is given by its place.
    pub polynomials: Vec<Sparse<usize>>,
    pub equations: usize,
    pub variables: usize,
    /// The input's unknown is the scaled one times 2 to this power. A single multiplier is left out.
    pub shifts: Vec<i64>,
    pub coefficients: Vec<Vec<Part>>,
    /// For each coefficient, its value if that is constant.
    constants: Vec<Option<Pair>>,
}

/// `None` if it is out of range.
fn pair(c: &Rational) -> Option<Pair> {
    if *c == 0 {
        return Some([0.0; 2]);
    }
    let disc = holding(c, PAIR_BITS);
    (disc.upper().log2().abs() < RANGE_BITS).then(|| rounded(&disc.center().re))
}

impl Terms {
    /// `shifts` are those of the member's x and l. `None` if a degree or a coefficient is out of range.
    pub fn new(system: &System<Integer>, nonzero: &[Sparse<Integer>], member: &[f64], shifts: &[i64]) -> Option<Self> {
        let (n, k) = (system.variables(), member.len());
        let (kernel, multipliers) = match system.rows() {
            1 => (system.kernel_system(), 0),
            p => (system.homogeneous_kernel_system(), p),
        };
        let (shifts, equations) = (shifts[..n + multipliers].to_vec(), kernel.len());
        let (mut polynomials, mut coefficients) = (Vec::new(), Vec::<Vec<Part>>::new());
        for f in kernel.into_iter().chain(nonzero.iter().map(|h| h.widened(0, multipliers))) {
            if f.exponents().any(|exponents| total_degree(&exponents[n..n + k]) > MOST_DEGREE) {
                return None;
            }
            let by_monomial = gathered(&f, n, member, &shifts)?;
            polynomials.push(by_monomial.keys().cloned().zip(coefficients.len()..).collect::<Sparse<usize>>());
            coefficients.extend(by_monomial.into_values());
        }
        let constant = |parts: &Vec<Part>| match &parts[..] {
            [constant] if constant.factors.is_empty() => pair(&constant.exact).map(Some),
            _ => Some(None),
        };
        let constants = coefficients.iter().map(constant).collect::<Option<_>>()?;
        Some(Self { polynomials, equations, variables: n, shifts, coefficients, constants })
    }

    pub fn prover(&self) -> Prover {
        Prover::new(&self.polynomials, self.equations, self.variables, self.shifts.len())
    }

    /// All coefficients of one member. `None` if one is out of range.
    pub fn at(&self, values: &[Rational]) -> Option<Vec<Pair>> {
        let value = |part: &Part| part.factors.iter().fold(part.exact.clone(), |product, &j| product * &values[j]);
        let coefficient =
            |(parts, constant): (&Vec<Part>, &Option<Pair>)| constant.or_else(|| pair(&parts.iter().map(value).sum()));
        self.coefficients.iter().zip(&self.constants).map(coefficient).collect()
    }
}

/// The scaled terms by their monomials in x and l. The largest has about size 1 at the member. `None` if one is past
/// the range of doubles.
fn gathered(f: &Sparse<Integer>, n: usize, member: &[f64], shifts: &[i64]) -> Option<BTreeMap<Exponents, Vec<Part>>> {
    let split = |(exponents, c): &(Exponents, Integer)| {
        let own = [&exponents[..n], &exponents[n + member.len()..]].concat();
        let powers = exponents[n..n + member.len()].iter().enumerate();
        let factors: Vec<usize> = powers.flat_map(|(j, &power)| std::iter::repeat_n(j, power as usize)).collect();
        let shift = own.iter().zip(shifts).map(|(&e, shift)| i64::from(e) * shift).sum();
        (own, factors, Float::from(c.clone()).shifted(shift))
    };
    let terms: Vec<_> = f.terms.iter().map(split).collect();
    let log_size = |(_, factors, c): &(_, Vec<usize>, Float)| {
        (c.size().log2() + factors.iter().map(|&j| member[j].abs().log2()).sum::<f64>()) as i64
    };
    let top = terms.iter().map(log_size).max().unwrap_or(0);
    let mut by_monomial: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (own, factors, c) in terms {
        let c = Some(c.shifted(-top)).filter(|c| c.size().log2() < f64::from(f64::MAX_EXP - 1))?;
        let part = Part { exact: c.to_rational(), rounded: rounded(&c), factors };
        by_monomial.entry(own).or_default().push(part);
    }
    Some(by_monomial)
}
