//! Points that are known to lie in small discs.

use malachite_q::Rational;

use crate::arith::float::ball::Ball;
use crate::arith::float::real::Float;

/// An isolated point, with one disc around each coordinate.
#[derive(Clone, Debug)]
pub struct Enclosure {
    pub discs: Vec<Ball<Float>>,
    pub is_real: bool,
    pub multiplicity: u64,
}

impl Enclosure {
    pub fn conjugate(&self) -> Self {
        Self { discs: self.discs.iter().map(Ball::conjugate).collect(), ..*self }
    }
}

/// An interval with ends on the grid 2^-`bits` that holds the real part of every number in the disc.
pub fn interval(disc: &Ball<Float>, bits: i64) -> [Rational; 2] {
    let (center, radius) = (disc.center().re.to_rational(), Float::from(disc.radius()).to_rational());
    let floor = |x: Rational| {
        Float::from(malachite_base::num::arithmetic::traits::Floor::floor(x << bits)).shifted(-bits).to_rational()
    };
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
