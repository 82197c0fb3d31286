//! The ends of one member's paths, and what is proved of them.

use malachite_nz::integer::Integer;

use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::double_double::DOUBLE_DOUBLE_BITS;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float};
use crate::numeric::Found;
use crate::numeric::proof::{Coordinate, Root};
use crate::numeric::tracker::Path;
use crate::problem::system::System;
use crate::solution::enclosure::Enclosure;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::scramble;
use crate::support::sorting::Sorting;

/// For ends that are certified one by one.
const PRECISIONS: [u64; 3] = [DOUBLE_BITS, DOUBLE_DOUBLE_BITS, 192];

pub struct Arrival<'a> {
    pub(super) paths: Vec<Path>,
    /// One for each path, if all are proved and distinct.
    pub(super) roots: Option<Vec<Root>>,
    pub(super) shifts: &'a [i64],
}

impl Arrival<'_> {
    /// `None` unless each path has come to a regular root of its own, and the discs have radii below 2^-`accuracy`.
    pub fn enclosures(&self, accuracy: i64, real_only: bool) -> Option<Vec<Enclosure>> {
        let enclose = |Root { x, is_real, .. }: &Root| {
            let disc = |(x, &shift): (&Coordinate, &i64)| {
                let disc = x.disc(*is_real).shifted(shift);
                disc.radius().is_below(Magnitude::power_of_two(-accuracy)).then_some(disc)
            };
            let discs = x.iter().zip(self.shifts).map(disc).collect::<Option<_>>()?;
            Some(Enclosure { discs, is_real: *is_real, multiplicity: 1 })
        };
        self.roots.as_ref()?.iter().filter(|root| root.is_real || !real_only).map(enclose).collect()
    }

    /// The ends that can be certified in the member's own `system`, and their conjugates.
    pub fn found(&self, context: &Context, system: &System<Integer>) -> Result<Found> {
        let mut found = Found::none(context, system)?;
        let own_shifts = &found.certifier.scaled.shifts;
        let rescaled = |end: &[Double]| -> Vec<Complex<Float>> {
            let point = end.iter().zip(self.shifts).map(|(z, &shift)| z.to_floats().shifted(shift));
            // The sweep leaves out a single multiplier.
            point.chain([Complex::one()]).zip(own_shifts).map(|(z, &shift)| z.shifted(-shift)).collect()
        };
        let is_finite = |end: &&[Double]| end.iter().all(|z| z.re.is_finite() && z.im.is_finite());
        let ends: Vec<_> = self.paths.iter().filter_map(Path::end).filter(is_finite).map(rescaled).collect();
        found.enrol_with(context, &ends, &PRECISIONS)?;
        Ok(found)
    }
}

/// The places of the roots that are missing, or that may have the same x as another.
pub fn doubtful(roots: &[Option<Root>]) -> Vec<usize> {
    let mut is_doubtful: Vec<bool> = roots.iter().map(Option::is_none).collect();
    let proved = roots.iter().enumerate().filter_map(|(k, root)| root.as_ref().map(|root| (span(root), k, root)));
    let mut spans: Vec<_> = proved.collect();
    spans.order_by(|(a, ..), (b, ..)| a[0].total_cmp(&b[0]));
    let are_apart = |(x, y): (&Coordinate, &Coordinate)| {
        (x.center.re - y.center.re).abs().max((x.center.im - y.center.im).abs()) > 2.0 * (x.radius + y.radius)
    };
    for (position, ([_, high], k, root)) in spans.iter().enumerate() {
        for (_, j, other) in spans[position + 1..].iter().take_while(|([low, _], ..)| low <= high) {
            if !root.x.iter().zip(&other.x).any(are_apart) {
                (is_doubtful[*k], is_doubtful[*j]) = (true, true);
            }
        }
    }
    (0..roots.len()).filter(|&k| is_doubtful[k]).collect()
}

/// Bounds on a fixed real linear form at the root. Only roots whose spans meet need be compared.
fn span(root: &Root) -> [f64; 2] {
    let (mut value, mut slack) = (0.0, 0.0);
    for (j, Coordinate { center, radius, .. }) in (0..).zip(&root.x) {
        let [a, b] = [2 * j, 2 * j + 1].map(|k| scramble(k) as f64 / u64::MAX as f64);
        value += a * center.re + b * center.im;
        slack += 3.0 * radius + 1e-12 * (center.re.abs() + center.im.abs());
    }
    [value - slack, value + slack]
}
