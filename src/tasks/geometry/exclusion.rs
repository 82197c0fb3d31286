//! Proves by subdivision that equations and inequalities have no common solution in a box.
//!
//! Each polynomial is written in coordinates that run from -1 to 1 on the box. Its constant term and the sizes of the
//! others then bound its range. A box in which no condition fails is halved. Halving does not raise the sum of the
//! coefficients' sizes, so one margin, a fixed part of that sum, covers all roundings in doubles.
//!
//! Cost: for each box, the terms times the degree. The caller limits the boxes.

use std::collections::{BTreeMap, BTreeSet};

use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;
use malachite_q::Rational;

use crate::problem::algebra::Poly;
use crate::problem::sparse::Exponents;
use crate::support::context::Context;
use crate::support::error::Result;

/// A polynomial with more terms in the box's coordinates, or of a higher degree, proves nothing here.
const MOST_TERMS: usize = 5000;
const MOST_DEGREE: u64 = 64;
/// With the limits above, a coefficient goes through fewer than 10^5 roundings.
const MOST_HALVINGS: usize = 120;
const HALVINGS_PER_VARIABLE: usize = 10;
const MARGIN: f64 = 1e-10;
/// No monomial may pass this size on the box. Then the least margin covers every underflow.
const LARGEST_MONOMIAL: f64 = 1e100;
const LEAST_MARGIN: f64 = 1e-180;

/// A variable, with the middle and half the length of its side.
pub struct Side {
    variable: usize,
    middle: f64,
    radius: f64,
}

impl Side {
    /// A side that holds the interval.
    pub fn around(variable: usize, [low, high]: &[Rational; 2]) -> Option<Self> {
        let middle = f64::rounding_from((low + high) >> 1u32, RoundingMode::Down).0;
        let exact = Rational::try_from(middle).ok()?;
        let radius = f64::rounding_from((high - &exact).max(exact - low), RoundingMode::Ceiling).0;
        Some(Self { variable, middle, radius })
    }
}

/// Whether the box is proved to have no point where the `zero` vanish and the `nonnegative` are so, within so many
/// boxes. The polynomials have the sides' variables alone.
pub fn excludes(context: &Context, sides: &[Side], zero: &[Poly], nonnegative: &[Poly], boxes: usize) -> Result<bool> {
    let conditions = zero.iter().map(|g| (g, true)).chain(nonnegative.iter().map(|h| (h, false)));
    let (forms, first): (Vec<Form>, Vec<Vec<f64>>) =
        conditions.filter_map(|(f, is_equation)| Form::new(f, is_equation, sides)).unzip();
    let deepest = MOST_HALVINGS.min(HALVINGS_PER_VARIABLE * sides.len());
    let mut pending = vec![(0, forms.iter().zip(first).collect::<Vec<_>>())];
    for _ in 0..boxes {
        context.check()?;
        let Some((depth, mut open)) = pending.pop() else { break };
        let mut fails = false;
        open.retain(|(form, coefficients)| {
            let [is_negative, is_positive] = form.signs(coefficients);
            fails |= is_negative || (is_positive && form.is_equation);
            !is_positive
        });
        if fails {
            continue;
        }
        if open.is_empty() || depth == deepest {
            return Ok(false);
        }
        for middle in [-0.5, 0.5] {
            let mut half = open.clone();
            half.iter_mut().for_each(|(form, coefficients)| form.shift(coefficients, depth % sides.len(), middle, 0.5));
            pending.push((depth + 1, half));
        }
    }
    Ok(pending.is_empty())
}

/// Where a polynomial's coefficients stand. It has every divisor of its monomials, and 1 comes first.
struct Form {
    is_equation: bool,
    /// Whether each monomial is a square.
    is_even: Vec<bool>,
    /// For each side, the places of m, m x, m x^2 and so on, for each monomial m without x.
    chains: Vec<Vec<Vec<usize>>>,
    margin: f64,
}

impl Form {
    /// With the coefficients on the whole box.
    fn new(f: &Poly, is_equation: bool, sides: &[Side]) -> Option<(Self, Vec<f64>)> {
        let reach = sides.iter().map(|side| side.middle.abs() + side.radius).fold(1.0, f64::max);
        if f.degree() > MOST_DEGREE || reach.powi(f.degree() as i32) > LARGEST_MONOMIAL {
            return None;
        }
        let on_sides = |exponents: &Exponents| sides.iter().map(|side| exponents[side.variable]).collect::<Exponents>();
        let places: BTreeMap<Exponents, usize> = divisors(f.exponents().map(on_sides))?.into_iter().zip(0..).collect();
        let (mut coefficients, mut size) = (vec![0.0; places.len()], 0.0);
        for (exponents, c) in &f.terms {
            let (exponents, c) = (on_sides(exponents), f64::rounding_from(c, RoundingMode::Up).0);
            let powers =
                sides.iter().zip(&exponents).map(|(side, &e)| (side.middle.abs() + side.radius).powi(e as i32));
            size += c.abs() * powers.product::<f64>();
            coefficients[places[&exponents]] = c;
        }
        let chains = |j: usize| {
            let mut chains: BTreeMap<Exponents, Vec<usize>> = BTreeMap::new();
            for (exponents, &place) in &places {
                chains.entry([&exponents[..j], &exponents[j + 1..]].concat()).or_default().push(place);
            }
            chains.into_values().filter(|chain| chain.len() > 1).collect()
        };
        let form = Self {
            is_equation,
            is_even: places.keys().map(|exponents| exponents.iter().all(|e| e % 2 == 0)).collect(),
            chains: (0..sides.len()).map(chains).collect(),
            margin: MARGIN * size + LEAST_MARGIN * coefficients.iter().fold(1.0, |most, c| c.abs().max(most)),
        };
        sides.iter().enumerate().for_each(|(j, side)| form.shift(&mut coefficients, j, side.middle, side.radius));
        (!coefficients.is_empty() && coefficients.iter().all(|c| c.is_finite())).then_some((form, coefficients))
    }

    /// Puts middle + radius · x for the side's x.
    fn shift(&self, coefficients: &mut [f64], side: usize, middle: f64, radius: f64) {
        for chain in &self.chains[side] {
            let mut scale = 1.0;
            for first in 0..chain.len() {
                for pair in chain[first..].windows(2).rev() {
                    coefficients[pair[0]] += middle * coefficients[pair[1]];
                }
                coefficients[chain[first]] *= scale;
                scale *= radius;
            }
        }
    }

    /// Whether it is sure to be negative on the box, and whether positive.
    fn signs(&self, coefficients: &[f64]) -> [bool; 2] {
        let (mut low, mut high) = (coefficients[0], coefficients[0]);
        for (&c, &is_even) in coefficients.iter().zip(&self.is_even).skip(1) {
            low -= if is_even && c > 0.0 { 0.0 } else { c.abs() };
            high += if is_even && c < 0.0 { 0.0 } else { c.abs() };
        }
        [high < -self.margin, low > self.margin]
    }
}

/// All divisors of the monomials, unless they are too many.
fn divisors(monomials: impl Iterator<Item = Exponents>) -> Option<BTreeSet<Exponents>> {
    let (mut pending, mut all): (Vec<Exponents>, _) = (monomials.collect(), BTreeSet::new());
    while let Some(exponents) = pending.pop().filter(|_| all.len() <= MOST_TERMS) {
        if !all.contains(&exponents) {
            for j in (0..exponents.len()).filter(|&j| exponents[j] > 0) {
                pending.push(exponents.iter().enumerate().map(|(i, e)| e - u32::from(i == j)).collect());
            }
            all.insert(exponents);
        }
    }
    (all.len() <= MOST_TERMS).then_some(all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn a_planted_solution_is_never_excluded_and_a_shifted_square_is() {
        for (seed, mut random) in testing::seeds(200) {
            let mut small = || Rational::from_signeds(random.below(41) as i64 - 20, 1 + random.below(7) as i64);
            let (point, lengths, coefficients) = ([small(), small()], [small(), small()], [0; 6].map(|_| small()));
            let f = Poly::sum_of(coefficients.map(|c| (random.vector(2, 3).iter().map(|&e| e as u32).collect(), c)));
            let g = f.minus(&Poly::constant(2, f.value_at(&point)));
            // The point is a corner, where roundings matter most.
            let side = |j: usize| {
                let mut ends = [point[j].clone(), &point[j] + (&lengths[j] >> 6u32)];
                ends.sort();
                Side::around(j, &ends).unwrap()
            };
            let excluded = |zero: &[Poly], nonnegative: &[Poly]| {
                excludes(&testing::context(), &[side(0), side(1)], zero, nonnegative, 20_000).unwrap()
            };
            let square = g.times(&g);
            assert!(!excluded(std::slice::from_ref(&g), &[square.map(|c| -c)]), "seed {seed}");
            let size = square.value_at(&[0, 1].map(|j| &point[j] + (&lengths[j] >> 6u32)));
            let is_tame = point.iter().all(|x| -2 < *x && *x < 2);
            assert!(
                !is_tame || excluded(&[square.plus(&Poly::constant(2, size + Rational::from(100)))], &[]),
                "seed {seed}"
            );
        }
    }
}
