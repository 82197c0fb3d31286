//! A family's equations along a curve in its parameters, for the tracker.
//!
//! Terms are grouped by a weight that is a polynomial in the parameters, and so in time. With one weight for each
//! coefficient, the program is as short as an instance. With one for each monomial in the parameters, a rounded weight
//! keeps what all members have in common, such as the zeros of a denominator, and points near those can be followed.

use std::collections::BTreeMap;

use super::terms::{Part, Terms};
use crate::arith::float::complex::Double;
use crate::arith::float::real::DOUBLE_BITS;
use crate::numeric::program::{Coefficient, Program};
use crate::numeric::tracker::{Course, Path};
use crate::problem::sparse::Sparse;

/// A sum of numbers times products of parameters.
type Weight = Vec<(f64, Vec<usize>)>;

pub struct Homotopy {
    pub program: Program,
    /// Weight k has the groups 2k + 1 and 2k + 2, for its real and its imaginary part.
    weights: Vec<Weight>,
}

/// A number times a weight, or alone.
fn grouped([high, low]: [f64; 2], weight: Option<usize>) -> Vec<Coefficient> {
    let real = |group| Coefficient { value: Double::real(high), remainder: low, group };
    let imaginary = |group| Coefficient { value: Double { re: 0.0, im: high }, remainder: 0.0, group };
    weight.map_or_else(|| vec![real(0)], |k| vec![real(2 * k + 1), imaginary(2 * k + 2)])
}

fn program(terms: &Terms, mut coefficient: impl FnMut(&[Part]) -> Vec<Coefficient>) -> Program {
    let mut equations = vec![Sparse::default(); terms.equations];
    for (equation, f) in equations.iter_mut().zip(&terms.polynomials) {
        for (exponents, place) in &f.terms {
            equation.terms.extend(coefficient(&terms.coefficients[*place]).into_iter().map(|c| (exponents.clone(), c)));
        }
    }
    Program::new(&equations, terms.shifts.len(), terms.variables)
}

impl Homotopy {
    pub fn by_coefficients(terms: &Terms) -> Self {
        let mut weights = Vec::new();
        let program = program(terms, |parts| match parts {
            [constant] if constant.factors.is_empty() => grouped(constant.rounded, None),
            _ => {
                weights.push(parts.iter().map(|part| (part.rounded[0], part.factors.clone())).collect());
                grouped([1.0, 0.0], Some(weights.len() - 1))
            }
        });
        Self { program, weights }
    }

    pub fn by_monomials(terms: &Terms) -> Self {
        let (mut weights, mut places) = (Vec::new(), BTreeMap::new());
        let mut coefficients = |Part { rounded, factors, .. }: &Part| {
            let new = || {
                weights.push(vec![(1.0, factors.clone())]);
                weights.len() - 1
            };
            grouped(*rounded, (!factors.is_empty()).then(|| *places.entry(factors.clone()).or_insert_with(new)))
        };
        let program = program(terms, |parts| parts.iter().flat_map(&mut coefficients).collect());
        Self { program, weights }
    }

    /// Paths from the `starts`, on which the parameters are `to` + t (`from` - `to`) as the time t falls from 1.
    pub fn paths<'a>(
        &self,
        starts: impl Iterator<Item = &'a Vec<Double>>,
        from: &[Double],
        to: &[Double],
    ) -> impl Iterator<Item = Path> {
        let length = 1 + self.weights.iter().flatten().map(|(_, factors)| factors.len()).fold(1, usize::max);
        let (mut in_time, mut product) = (vec![0.0; 2 * length * self.weights.len()], Vec::new());
        for (weight, in_time) in self.weights.iter().zip(in_time.chunks_exact_mut(2 * length)) {
            for (number, factors) in weight {
                product.clear();
                product.push(Double::real(*number));
                for &j in factors {
                    let (slope, mut lower) = (from[j].minus(&to[j], DOUBLE_BITS), Double::default());
                    product.push(Double::default());
                    for c in &mut product {
                        (*c, lower) = (c.product(&to[j]).plus(&lower.product(&slope), DOUBLE_BITS), *c);
                    }
                }
                for (power, c) in product.iter().enumerate() {
                    in_time[power] += c.re;
                    in_time[length + power] += c.im;
                }
            }
        }
        let course = Course::Polynomials(length, in_time.into());
        starts.map(move |start| Path::new(start.clone(), course.clone()))
    }
}
