//! A polynomial's values in a window, up to a positive factor, and always with the right sign.
//!
//! The window is first moved to the origin if it is far from that, and scaled to about the unit square, both exactly.
//! Doubles then give most values. Where their rounding errors could matter, the value is computed in integers.

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::window::{Axis, Window};
use crate::arith::integer::bigint::Fraction;
use crate::problem::algebra::Poly;
use crate::problem::sparse::common_denominator;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;

/// The grid has so many cells along each side.
pub const CELLS: usize = 400;
/// Coordinates are rounded to so many bits after the point.
const BITS: u64 = 44;
/// A value in doubles is used if it is at least this part of the sum of its terms' sizes.
const TRUSTED: f64 = 1e-11;

/// In cells from the window's low corner.
pub type Place = [f64; 2];

pub struct Field {
    /// The exponents, and the coefficient both exactly and over 2^`top`.
    terms: Vec<([usize; 2], Integer, f64)>,
    top: u64,
    degrees: [usize; 2],
    /// For each axis, the coordinate at its low end, and the size of a cell.
    axes: [[f64; 2]; 2],
}

/// The values at the corners of the cells, row by row.
pub struct Grid(pub Vec<Vec<f64>>);

/// x = origin + unit t, where t is at most 1 in size.
fn chart(Axis { low, width }: &Axis) -> [Rational; 2] {
    let origin = if low.abs() > width << 1u32 { low.clone() } else { Rational::default() };
    let reach = (low - &origin).abs().max((low + width - &origin).abs());
    [origin, Rational::from(2) << reach.floor_log_base_2_abs()]
}

fn in_chart(context: &Context, f: &Poly, j: usize, [origin, unit]: &[Rational; 2]) -> Result<Poly> {
    let line = Poly::variable(2, j).scaled(unit).plus(&Poly::constant(2, origin.clone()));
    let mut sum = Poly::default();
    for power in (0..=f.exponents().map(|exponents| exponents[j]).fold(0, u32::max)).rev() {
        context.check()?;
        let lowered = |exponents: &[u32]| (0..2).map(|i| if i == j { 0 } else { exponents[i] }).collect();
        let terms = f.terms.iter().filter(|(exponents, _)| exponents[j] == power);
        sum = sum.times(&line).plus(&terms.map(|(exponents, c)| (lowered(exponents), c.clone())).collect());
    }
    Ok(sum)
}

fn over_power_of_two(c: &Integer, exponent: u64) -> f64 {
    let dropped = c.significant_bits().saturating_sub(64);
    f64::rounding_from(&(c >> dropped), RoundingMode::Nearest).0 * (dropped as f64 - exponent as f64).exp2()
}

impl Field {
    pub fn new(context: &Context, f: &Poly, Window(window): &Window) -> Result<Self> {
        let charts = window.each_ref().map(chart);
        let (f, _) = common_denominator(&in_chart(context, &in_chart(context, f, 0, &charts[0])?, 1, &charts[1])?);
        let top = f.coefficients().map(SignificantBits::significant_bits).fold(0, u64::max);
        let term =
            |(e, c): &(Vec<u32>, Integer)| ([e[0] as usize, e[1] as usize], c.clone(), over_power_of_two(c, top));
        let terms: Vec<_> = f.terms.iter().map(term).collect();
        let axis = |j: usize| {
            let (Axis { low, width }, [origin, unit]) = (&window[j], &charts[j]);
            [low - origin, width / Rational::from(CELLS)].map(|x| Fraction(x / unit).to_f64())
        };
        Ok(Self {
            degrees: [0, 1].map(|j| terms.iter().map(|(exponents, ..)| exponents[j]).fold(0, usize::max)),
            axes: [0, 1].map(axis),
            terms,
            top,
        })
    }

    pub fn at(&self, place: Place) -> f64 {
        let unit = (BITS as f64).exp2();
        let whole = [0, 1].map(|j| ((self.axes[j][0] + self.axes[j][1] * place[j]) * unit).round());
        let powers = [0, 1].map(|j| {
            Vec::from_iter(
                std::iter::successors(Some(1.0), |power| Some(power * whole[j] / unit)).take(self.degrees[j] + 1),
            )
        });
        let terms = self.terms.iter().map(|([i, j], _, c)| c * powers[0][*i] * powers[1][*j]);
        let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term: f64| (sum + term, size + term.abs()));
        if f64::abs(sum) > TRUSTED * size + 1e-280 { sum } else { self.exactly(whole.map(|t| Integer::from(t as i64))) }
    }

    /// From the coordinates times 2^`BITS`.
    fn exactly(&self, [s, t]: [Integer; 2]) -> f64 {
        let degree = self.degrees[0] + self.degrees[1];
        let term = |([i, j], c, _): &([usize; 2], Integer, f64)| {
            (c * (&s).pow(*i as u64) * (&t).pow(*j as u64)) << (BITS * (degree - i - j) as u64)
        };
        let sum: Integer = self.terms.iter().map(term).sum();
        let size = over_power_of_two(&sum, self.top + BITS * degree as u64).abs().max(f64::MIN_POSITIVE);
        size * f64::from(sum.cmp(&Integer::default()) as i8)
    }

    pub fn grid(&self, context: &Context) -> Result<Grid> {
        let row = |j: usize| context.check().map(|()| (0..=CELLS).map(|i| self.at([i as f64, j as f64])).collect());
        (0..=CELLS).try_par_map(row).map(Grid)
    }
}
