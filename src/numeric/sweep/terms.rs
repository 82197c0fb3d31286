//! A family's kernel system, with each coefficient as a polynomial in the parameters.
//!
//! Unknowns and equations are scaled by powers of two, so that one member has coefficients near 1.

use std::collections::BTreeMap;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::arith::float::complex::Double;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::numeric::program::{Coefficient, Program};
use crate::numeric::tracker::Course;
use crate::problem::sparse::{Exponents, Sparse, total_degree};
use crate::problem::system::System;
use crate::solution::enclosure::holding;

/// Past this degree in the parameters, a coefficient's powers of time would cancel too much.
const MOST_DEGREE: u64 = 40;
/// Coefficients between 2 to the minus this and 2 to this keep the products of a proof in range.
const RANGE_BITS: f64 = 200.0;
/// Enough to round to two doubles.
const PAIR_BITS: u64 = 124;

/// A real number as a high and a low double, with a relative error below 2^-104.
pub type Pair = [f64; 2];

/// A coefficient's term.
struct Part {
    exact: Rational,
    rounded: f64,
    /// Each parameter, as often as its power.
    factors: Vec<usize>,
}

pub struct Terms {
    /// The equations, and then the polynomials that must not vanish. A coefficient is given by its place.
    pub polynomials: Vec<Sparse<usize>>,
    pub equations: usize,
    /// The input's unknown is the scaled one times 2 to this power. A single multiplier is left out.
    pub shifts: Vec<i64>,
    coefficients: Vec<Vec<Part>>,
    /// For each coefficient, its value if that is constant.
    constants: Vec<Option<Pair>>,
    /// The places of the equations' coefficients that are not.
    moving: Vec<usize>,
    degree: usize,
}

fn pair(c: &Rational) -> Option<Pair> {
    if *c == 0 {
        return Some([0.0; 2]);
    }
    let disc = holding(c, PAIR_BITS);
    let Coefficient { value, remainder, .. } = Coefficient::exact(&disc.center().re, 0);
    (disc.upper().log2().abs() < RANGE_BITS).then_some([value.re, remainder])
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
            let by_monomial = gathered(&f, n, member, &shifts);
            polynomials.push(by_monomial.keys().cloned().zip(coefficients.len()..).collect::<Sparse<usize>>());
            coefficients.extend(by_monomial.into_values());
        }
        let degree = |parts: &Vec<Part>| parts.iter().map(|part| part.factors.len()).max().unwrap_or(0);
        let constant =
            |parts: &Vec<Part>| if degree(parts) == 0 { pair(&parts[0].exact).map(Some) } else { Some(None) };
        let constants: Vec<_> = coefficients.iter().map(constant).collect::<Option<_>>()?;
        let of_equations = polynomials[..equations].iter().flat_map(Sparse::coefficients).copied();
        let moving: Vec<usize> = of_equations.filter(|&place| constants[place].is_none()).collect();
        let degree = moving.iter().map(|&place| degree(&coefficients[place])).fold(1, usize::max);
        Some(Self { polynomials, equations, shifts, coefficients, constants, moving, degree })
    }

    /// A coefficient that moves has a group for its real part, and one for its imaginary part.
    pub fn program(&self, variables: usize) -> Program {
        let parts = |place: usize| match (self.constants[place], self.moving.binary_search(&place)) {
            (Some([value, remainder]), _) => vec![Coefficient { value: Double::real(value), remainder, group: 0 }],
            (None, Ok(k) | Err(k)) => (1 + 2 * k..)
                .zip([Double::ONE, Double { re: 0.0, im: 1.0 }])
                .map(|(group, value)| Coefficient { value, remainder: 0.0, group })
                .collect(),
        };
        let split = |f: &Sparse<usize>| {
            f.terms.iter().flat_map(|(e, place)| parts(*place).into_iter().map(move |c| (e.clone(), c))).collect()
        };
        let equations: Vec<_> = self.polynomials[..self.equations].iter().map(split).collect();
        Program::new(&equations, self.shifts.len(), variables)
    }

    /// The program's weights on the line from one member, at time 1, to another.
    pub fn course(&self, from: &[Double], to: &[Double]) -> Course {
        let length = self.degree + 1;
        let (mut weights, mut product) = (vec![0.0; 2 * length * self.moving.len()], Vec::new());
        for (&place, weights) in self.moving.iter().zip(weights.chunks_exact_mut(2 * length)) {
            for part in &self.coefficients[place] {
                product.clear();
                product.push(Double::real(part.rounded));
                for &j in &part.factors {
                    let (slope, mut lower) = (from[j].minus(&to[j], DOUBLE_BITS), Double::default());
                    product.push(Double::default());
                    for c in &mut product {
                        (*c, lower) = (c.product(&to[j]).plus(&lower.product(&slope), DOUBLE_BITS), *c);
                    }
                }
                for (power, c) in product.iter().enumerate() {
                    weights[power] += c.re;
                    weights[length + power] += c.im;
                }
            }
        }
        Course::Polynomials(length, weights.into())
    }

    /// All coefficients of one member. `None` if one is out of range.
    pub fn at(&self, values: &[Rational]) -> Option<Vec<Pair>> {
        let value = |part: &Part| part.factors.iter().fold(part.exact.clone(), |product, &j| product * &values[j]);
        let coefficient =
            |(parts, constant): (&Vec<Part>, &Option<Pair>)| constant.or_else(|| pair(&parts.iter().map(value).sum()));
        self.coefficients.iter().zip(&self.constants).map(coefficient).collect()
    }
}

/// The scaled terms by their monomials in x and l. The largest has about size 1 at the member.
fn gathered(f: &Sparse<Integer>, n: usize, member: &[f64], shifts: &[i64]) -> BTreeMap<Exponents, Vec<Part>> {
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
        let c = c.shifted(-top);
        let part = Part { exact: c.to_rational(), rounded: f64::from_float(&c, DOUBLE_BITS), factors };
        by_monomial.entry(own).or_default().push(part);
    }
    by_monomial
}
