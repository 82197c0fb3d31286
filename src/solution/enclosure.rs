//! Points that are known to lie in small discs.

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::arith::float::ball::Ball;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{Float, Real};
use crate::support::wire::wire;

pub type Disc = Ball<Float>;

/// An isolated point, with one disc around each coordinate.
#[derive(Clone, Debug)]
pub struct Enclosure {
    pub discs: Vec<Ball<Float>>,
    pub is_real: bool,
    pub multiplicity: u64,
}

wire!(Enclosure { discs, is_real, multiplicity });

impl Enclosure {
    pub fn conjugate(&self) -> Self {
        Self { discs: self.discs.iter().map(Ball::conjugate).collect(), ..*self }
    }
}

/// A disc around `x`, of about 2^-`bits` times its size.
pub fn holding(x: &Rational, bits: u64) -> Disc {
    let numerator = Float::from(Integer::from_sign_and_abs_ref(*x >= 0, x.numerator_ref()));
    Ball::around(&numerator.over(&Integer::from(x.denominator_ref()).into(), bits + 4), bits)
}

/// Whether the disc is the point 0.
pub fn is_zero(x: &Disc) -> bool {
    x.upper().is_finite() && !Magnitude::ZERO.is_below(x.upper())
}

pub fn may_be_zero(x: &Disc) -> bool {
    !Magnitude::ZERO.is_below(x.lower())
}

/// Whether the disc holds 0 and other numbers.
pub fn is_undecided(x: &Disc) -> bool {
    may_be_zero(x) && !is_zero(x)
}

/// Requires that both lists hold the same numbers.
pub fn keep_sharper(discs: &mut [Disc], others: impl IntoIterator<Item = Disc>) {
    for (disc, other) in discs.iter_mut().zip(others).filter(|(disc, other)| other.radius().is_below(disc.radius())) {
        *disc = other;
    }
}

/// The grid on which a sharp disc's interval is at most 2^-`precision` wide, and for a size below 1, that times its size.
/// An undecided one gets a grid as fine as its radius.
pub fn grid(x: &Disc, precision: u32) -> i64 {
    let coarsest = i64::from(precision) + 2;
    match x.lower().log2() {
        _ if is_zero(x) => coarsest,
        // In steps, so that the grid hardly depends on how the point was found.
        _ if may_be_zero(x) => coarsest.max(1 << (-x.upper().log2()).max(1.0).log2() as u32),
        size => coarsest - (size.ceil() as i64).min(0),
    }
}

/// An interval with ends on the grid 2^-`bits` that holds the real part of every number in the disc.
pub fn interval(disc: &Ball<Float>, bits: i64) -> [Rational; 2] {
    let (center, radius) = (&disc.center().re, Float::from(disc.radius()));
    let finest = bits.max(-center.exponent).max(-radius.exponent);
    let (center, radius) = (center.fixed(finest), radius.fixed(finest));
    let floor = |x: Integer| Rational::from(x >> (finest - bits)) >> bits;
    [floor(&center - &radius), -floor(-center - radius)]
}

/// Two discs that may meet, if there are any. Only discs whose real parts overlap are compared.
pub fn first_overlap(discs: &[Ball<Float>]) -> Option<[usize; 2]> {
    let finest = discs
        .iter()
        .map(|disc| -disc.center().re.exponent.min(disc.center().im.exponent))
        .fold(64, i64::max)
        .min(1 << 24);
    let bits = finest as u64 + discs.iter().map(|disc| disc.upper().log2()).fold(0.0, f64::max) as u64 + 64;
    let mut spans: Vec<([Rational; 2], usize)> = discs.iter().map(|disc| interval(disc, 64)).zip(0..).collect();
    spans.sort_unstable();
    spans.iter().enumerate().find_map(|(k, ([_, high], i))| {
        let neighbours = spans[k + 1..].iter().take_while(|([low, _], _)| low <= high);
        neighbours.map(|(_, j)| [*i, *j]).find(|&[i, j]| !discs[i].is_apart_from(&discs[j], bits))
    })
}
