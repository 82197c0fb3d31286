//! Makes all lanes' moves at once: a prediction, a jolt, and two corrections.

use super::{Batch, Descent, Homotopy, Move, Riders, VANISHING};
use crate::arith::float::exponential::Exponential;
use crate::arith::float::packed::Packed;
use crate::arith::simd::{LANES, Pack};
use crate::support::context::Context;
use crate::support::error::Result;

/// What a landing leaves of a coordinate that vanishes.
const REMNANT: f64 = 1e-9;

/// Where the lanes' moves have led.
pub struct Trial<N> {
    pub point: Vec<N>,
    pub time: N,
    pub tangent: Vec<N>,
    pub corrections: [Vec<N>; 2],
    /// Where each of them was made.
    pub pivots: [Vec<N>; 2],
}

impl<H: Homotopy> Batch<H> {
    pub fn try_moves(&mut self, context: &Context, riders: &Riders) -> Result<Trial<H::Number>> {
        let (mut point, mut time) = self.predict(context, riders)?;
        let [one, minus_one] = [1.0, -1.0].map(|x| H::Number::real(Pack([x; LANES])));
        for (x, jolt) in point.iter_mut().zip(&self.jolts) {
            *x = Packed::dot(&[[&one, x], [jolt, x]], self.precision.digits);
        }
        for (lane, path) in riders.iter().enumerate() {
            if let Some(path) = path.as_ref().filter(|path| path.next == Move::Land) {
                self.aim_at_the_end(lane, path, &mut point);
                time.copy_lane(&H::Number::default(), lane);
            }
        }
        let mut correct = || -> Result<_> {
            context.check()?;
            let linear = self.homotopy.linearize(&point, &time, true);
            point = combine(&[(&one, &point), (&minus_one, &linear.correction)], self.precision.digits);
            Ok(linear)
        };
        let (first, second) = (correct()?, correct()?);
        let (corrections, pivots) = ([first.correction, second.correction], [first.pivots, second.pivots]);
        Ok(Trial { point, time, tangent: second.tangent, corrections, pivots })
    }

    /// The point and the time after a step. Lanes that take none stay where they are.
    fn predict(&mut self, context: &Context, riders: &Riders) -> Result<(Vec<H::Number>, H::Number)> {
        let digits = self.precision.digits;
        // In single precision, so that its multiples are exact.
        let sixth = riders.each_ref().map(|path| {
            path.as_ref().filter(|path| path.is_stepping()).map_or(0.0, |path| f64::from((path.step / 6.0) as f32))
        });
        let sixths = |k: f64| H::Number::real(Pack(sixth.map(|h| k * h)));
        let [sixth, third, half, whole] = [1.0, 2.0, 3.0, 6.0].map(sixths);
        let [middle, end] = [-3.0, -6.0].map(|k| self.time.times(&self.exponential.of(&sixths(k)), digits));
        let is_logarithmic =
            riders.each_ref().map(|path| path.as_ref().is_some_and(|p| p.is_logarithmic != (p.next == Move::Switch)));
        let coordinates = Coordinates { is_logarithmic, exponential: &self.exponential, digits };

        let mut slopes = vec![coordinates.slopes(&self.point, &self.time, &self.tangent)];
        for (k, (reach, time)) in [(&half, &middle), (&half, &middle), (&whole, &end)].into_iter().enumerate() {
            context.check()?;
            let stage = coordinates.moved(&self.point, combine(&[(reach, &slopes[k])], digits));
            slopes.push(coordinates.slopes(&stage, time, &self.homotopy.linearize(&stage, time, false).tangent));
        }
        let terms = [(&sixth, &slopes[0]), (&third, &slopes[1]), (&third, &slopes[2]), (&sixth, &slopes[3])];
        Ok((coordinates.moved(&self.point, combine(&terms, digits)), end))
    }

    /// Follows the tangent to time 0, but for the coordinates that vanish.
    fn aim_at_the_end(&self, lane: usize, path: &Descent, point: &mut [H::Number]) {
        let [one, remnant] = [1.0, REMNANT].map(|x| H::Number::real(Pack([x; LANES])));
        for (j, x) in self.point.iter().enumerate() {
            let terms = [[&remnant, x], [&one, x], [&self.time, &self.tangent[j]]];
            let terms = if path.velocities[j] < VANISHING { &terms[..1] } else { &terms[1..] };
            point[j].copy_lane(&Packed::dot(terms, self.precision.digits), lane);
        }
    }
}

/// The coordinates in which each lane steps: the point's own, or their logarithms.
struct Coordinates<'a, N> {
    is_logarithmic: [bool; LANES],
    exponential: &'a Exponential<N>,
    digits: usize,
}

impl<N: Packed> Coordinates<'_, N> {
    /// Their derivatives in -ln(time).
    fn slopes(&self, point: &[N], time: &N, tangent: &[N]) -> Vec<N> {
        let slope = |(x, direction): (&N, &N)| {
            let plain = direction.times(time, self.digits);
            self.either(&plain, || plain.times(&x.reciprocal(self.digits), self.digits))
        };
        point.iter().zip(tangent).map(slope).collect()
    }

    /// The point after they have changed by so much.
    fn moved(&self, point: &[N], changes: Vec<N>) -> Vec<N> {
        let one = N::real(Pack([1.0; LANES]));
        let coordinate = |(x, change): (&N, N)| {
            let sum = N::dot(&[[&one, x], [&one, &change]], self.digits);
            // The other lanes' changes may be huge, which would cost the exponential many squarings.
            let logarithm = self.either(&N::default(), || change);
            self.either(&sum, || x.times(&self.exponential.of(&logarithm), self.digits))
        };
        point.iter().zip(changes).map(coordinate).collect()
    }

    fn either(&self, plain: &N, logarithmic: impl FnOnce() -> N) -> N {
        if !self.is_logarithmic.contains(&true) {
            return plain.clone();
        }
        let mut chosen = logarithmic();
        (0..LANES).filter(|&lane| !self.is_logarithmic[lane]).for_each(|lane| chosen.copy_lane(plain, lane));
        chosen
    }
}

/// A linear combination of vectors.
fn combine<N: Packed, const K: usize>(terms: &[(&N, &Vec<N>); K], digits: usize) -> Vec<N> {
    (0..terms[0].1.len()).map(|j| N::dot(&terms.map(|(factor, vector)| [factor, &vector[j]]), digits)).collect()
}
