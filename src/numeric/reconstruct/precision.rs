//! How many bits a reconstruction works with. All are counted after the point.
//!
//! The points are refined to `bits + lost`. The tree magnifies errors by up to 2^`lost`, so the coefficients are right to
//! `bits`. Once their denominator is known, multiplying by it takes its length from those, and what is left is `spare`.

use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Double;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float};
use crate::arith::float::wide::DIGIT_BITS;
use crate::solution::enclosure::Enclosure;
use crate::support::parallel::Parallel;

/// The probe's combination has coefficients below 2 to this power.
pub const PROBE_BITS: i64 = 17;
/// Bits that are kept when the denominator is known, to show any factor that it lacks.
const SPARE_BITS: i64 = 128;
/// Each product of the tree is cut, which may spoil this many bits.
const CUT_BITS: i64 = 2 * DIGIT_BITS;
/// From one probe to the next. Guard digits keep a Newton step from quite doubling.
const GROWTH: f64 = 1.9;
/// Four numbers show their common denominator at this many times its length.
const PRECISION_PER_DENOMINATOR: f64 = 1.25;
/// The upper half of the unit circle is sampled at this many steps.
const ARCS: usize = 64;
/// A value above 2 to this power is as far from all of the circle as from its center.
const FAR_BITS: f64 = 60.0;

/// The bits in a coefficient of the result.
#[derive(Clone, Copy, Debug)]
pub struct Heights {
    /// A guess that is seldom low. It only shifts the ladder of precisions, so a bad one costs less than one more rung.
    pub expected: Option<f64>,
    pub most: f64,
}

/// One of each conjugate pair stands for both.
pub fn count_with_conjugates(points: &[Enclosure]) -> usize {
    points.iter().map(|point| if point.is_real { 1 } else { 2 }).sum()
}

/// The digits that hold more than `bits` bits.
pub fn digits_for(bits: i64) -> i64 {
    bits / DIGIT_BITS + 1
}

/// The `bits` at which to probe. With the `lost` ones they nearly double from each to the next, and one comes where the
/// expected height would show. The step after that one is shorter, in case of a near miss.
pub fn probes(heights: Heights, lost: i64) -> impl Iterator<Item = i64> {
    let (lost, spare) = (lost as f64, SPARE_BITS as f64);
    // The height is the denominator's and the points' own size together, and that size is most of what is lost.
    let height = heights.expected.unwrap_or(0.0);
    let aim = lost + PRECISION_PER_DENOMINATOR * (height - lost).max(height / 2.0) + spare;
    // A probe below this would be mostly lost.
    let least = 1.5 * lost + spare;
    let below_aim = (aim / least).log(GROWTH).floor().max(0.0) as i32;
    let total = move |rung: i32| aim * GROWTH.powf(f64::from(rung) - if rung > 0 { 0.5 } else { 0.0 });
    // Continued fractions are sure to show a denominator at twice its length.
    let is_needed = move |&rung: &i32| rung == -below_aim || total(rung - 1) - lost < 2.0 * heights.most;
    (-below_aim..).take_while(is_needed).map(move |rung| (total(rung) - lost) as i64)
}

/// The length of a factor that moves a fraction away from the integers, and leaves twice as many bits to find it by.
pub fn stirring_bits(bits: i64) -> u64 {
    bits as u64 / 3
}

/// The `spare` bits to try: few, which is cheaper, and then all that are left.
pub fn spares(bits: i64, denominator_bits: i64) -> impl Iterator<Item = i64> {
    let all = bits - denominator_bits;
    (SPARE_BITS < all).then_some(SPARE_BITS).into_iter().chain([all])
}

/// The bits by which the tree can magnify an error. One in a node is multiplied by the factors of all other points,
/// and no coefficient of theirs is above their largest value on the unit circle. `values` are the form's at the points.
pub fn lost_bits(points: &[Enclosure], form: &[i64], values: Vec<Ball<Float>>) -> i64 {
    let factor = |(value, point): (Ball<_>, &Enclosure)| Factor {
        root: Double::from_floats(value.center(), DOUBLE_BITS),
        log_size: value.upper().log2(),
        is_real: point.is_real,
    };
    let factors: Vec<Factor> = values.into_iter().zip(points).map(factor).collect();
    let on_arc = |arc: usize| largest_cofactor(&factors, Double::cis(arc as f64 / (2 * ARCS) as f64));
    let cofactor_bits = (0..=ARCS).par_map(on_arc).into_iter().fold(0.0, f64::max);

    let coordinates = points.iter().flat_map(|point| &point.discs);
    let largest_coordinate = coordinates.map(Ball::upper).fold(Magnitude::ONE, Magnitude::max);
    // The coordinates themselves are summed too, even if the form is zero.
    let form_size = form.iter().map(|c| c.unsigned_abs() as f64).sum::<f64>().max(1.0);
    // Each point's error enters each point's term of a numerator, and a factor that is left out may be as small as an arc.
    let terms = (count_with_conjugates(points) as f64).powi(2) * (form.len() * ARCS) as f64;
    (cofactor_bits + (largest_coordinate * (form_size * terms)).log2()) as i64 + PROBE_BITS + CUT_BITS
}

/// Y - root, with its conjugate unless the point is real.
struct Factor {
    root: Double,
    log_size: f64,
    is_real: bool,
}

impl Factor {
    /// log2 of a bound on the arc around `z`.
    fn bits_near(&self, z: Double) -> f64 {
        let half_arc = std::f64::consts::FRAC_PI_2 / ARCS as f64;
        let distance = |im: f64| ((z.re - self.root.re).powi(2) + (z.im - im).powi(2)).sqrt() + half_arc;
        let of_pair = match self.log_size {
            bits if bits > FAR_BITS => 2.0 * bits,
            _ => (distance(self.root.im) * distance(-self.root.im)).log2(),
        };
        if self.is_real { of_pair / 2.0 } else { of_pair }
    }
}

/// log2 of the largest product near `z` of all factors but those under one node, which are a run of neighbours.
fn largest_cofactor(factors: &[Factor], z: Double) -> f64 {
    let (mut all, mut run, mut least_run) = (0.0, 0f64, 0f64);
    for bits in factors.iter().map(|factor| factor.bits_near(z)) {
        (all, run) = (all + bits, bits + run.min(0.0));
        least_run = least_run.min(run);
    }
    all - least_run
}
