//! Predicts a path's next point from its last three and their tangents, with no evaluation.
//!
//! The prediction is the rational function with one pole that meets those six values. In Newton's form, a pole turns
//! the last divided difference into a geometric series, whose ratio is that of the last two. All coordinates share the
//! ratio that fits them best, so the prediction keeps linear relations among them. The pole stands for the path's
//! nearest singularity, which is what limits a polynomial. A young path has fewer points, and no pole.
//!
//! Cost: about 100 operations for each coordinate.

use crate::arith::float::complex::Double;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::simd::{Lanes, Pack};

/// How many points a path remembers.
pub const NODES: usize = 3;

/// One coordinate at the last points, latest first, each with the way that it moves as time falls.
pub type Trail = [[ComplexPack; 2]; NODES];

/// Scales each point's homogeneous multipliers onto the plane through the latest that is orthogonal to them.
#[inline(always)]
pub fn share_chart<L: Lanes>(l: L, multipliers: &mut [Trail]) {
    let (zero, mut norm) = (Vector::zero(l), l.splat(0.0));
    for [[latest, _], ..] in multipliers.iter() {
        norm = l.add(norm, Vector::load(l, latest).norm_squared());
    }
    for node in (0..NODES).rev() {
        let (mut along, mut drift) = (zero, zero);
        for trail in multipliers.iter() {
            let latest = Vector::load(l, &trail[0][0]);
            along = along.plus(Vector::load(l, &trail[node][0]).times_conjugate(latest));
            drift = drift.plus(Vector::load(l, &trail[node][1]).times_conjugate(latest));
        }
        let inverse = along.reciprocal();
        let (scale, drift) = (inverse.scaled(norm), drift.times(inverse));
        for trail in multipliers.iter_mut() {
            let (x, tangent) = (Vector::load(l, &trail[node][0]), Vector::load(l, &trail[node][1]));
            trail[node] = [x.times(scale).store(), tangent.minus_product(x, drift).times(scale).store()];
        }
    }
}

/// The point after so much more time has passed. `gaps` are the two steps before, or zero where there was none.
/// Coordinates below `small` count less for the pole. `tails` is a buffer.
#[inline(always)]
pub fn predict<L: Lanes>(
    l: L,
    trails: &[Trail],
    [step, gaps @ ..]: &[Pack; NODES],
    small: f64,
    [point, tails]: [&mut [ComplexPack]; 2],
) {
    // The unit of time is the last step, which keeps the differences in range.
    let (one, none, zero) = (l.splat(1.0), l.splat(0.0), Vector::zero(l));
    let (has_second, has_third) = (l.less(none, l.load(&gaps[0])), l.less(none, l.load(&gaps[1])));
    let unit = l.select(has_second, l.load(&gaps[0]), one);
    let (reach, earlier) = (l.div(l.load(step), unit), l.div(l.load(&gaps[1]), unit));
    let over_earlier = l.select(has_third, l.div(one, earlier), none);
    let over_both = l.select(has_third, l.div(one, l.add(one, earlier)), none);
    let (from_second, from_third) = (l.add(reach, one), l.add(l.add(reach, one), earlier));
    let (second_factor, cubic_factor) = (l.select(has_second, reach, none), l.mul(from_second, from_second));
    let (mut fit, mut norm) = (zero, l.splat(f64::MIN_POSITIVE.sqrt()));
    for (j, [[x0, v0], [x1, v1], [x2, v2]]) in trails.iter().enumerate() {
        let (x0, x1, x2) = (Vector::load(l, x0), Vector::load(l, x1), Vector::load(l, x2));
        let (d00, d11) = (Vector::load(l, v0).scaled(unit), Vector::load(l, v1).scaled(unit));
        let (d01, d12, d22) = (x0.minus(x1), x1.minus(x2).scaled(over_earlier), Vector::load(l, v2).scaled(unit));
        let (d001, d011, d112) = (d00.minus(d01), d01.minus(d11), d11.minus(d12).scaled(over_earlier));
        let (d0011, d0112) = (d001.minus(d011), d011.minus(d112).scaled(over_both));
        let d1122 = d112.minus(d12.minus(d22).scaled(over_earlier)).scaled(over_earlier);
        let d00112 = d0011.minus(d0112).scaled(over_both);
        let last = d00112.minus(d0112.minus(d1122).scaled(over_both)).scaled(over_both);
        let curve = d001.plus_multiple(from_second, d0011).plus_multiple(cubic_factor, d00112);
        (point[j], tails[j]) = (x0.plus_multiple(reach, d00.plus_multiple(second_factor, curve)).store(), last.store());
        let weighted = d00112.scaled(l.div(one, l.add(x0.norm_squared(), l.splat(small * small))));
        (fit, norm) = (fit.plus(last.times_conjugate(weighted)), l.add(norm, d00112.times_conjugate(weighted).re));
    }
    let denominator = Vector::splat(l, Double::ONE).minus(fit.scaled(l.div(from_third, norm)));
    let factor = denominator.reciprocal().scaled(l.mul(l.mul(l.mul(reach, reach), cubic_factor), from_third));
    for (j, x) in point.iter_mut().enumerate() {
        *x = Vector::load(l, x).plus_product(factor, Vector::load(l, &tails[j])).store();
    }
}

/// Remembers a new point and its tangent in the lanes where `is_taken` is positive.
#[inline(always)]
pub fn extend<L: Lanes>(l: L, trails: &mut [Trail], is_taken: &Pack, latest: [&[ComplexPack]; 2]) {
    let is_taken = l.less(l.splat(0.0), l.load(is_taken));
    for (j, trail) in trails.iter_mut().enumerate() {
        for order in 0..2 {
            let mut newer = Vector::load(l, &latest[order][j]);
            for node in &mut *trail {
                let own = Vector::load(l, &node[order]);
                (node[order], newer) = (newer.or_else(is_taken, own).store(), own);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::float::real::DOUBLE_BITS;
    use crate::arith::simd::{LANES, with_lanes};
    use crate::numeric::start::unit;
    use crate::testing;

    /// With one, two and three points: a line, a cubic, and a cubic plus a simple fraction.
    #[test]
    fn paths_of_the_predictors_own_form_are_met() {
        for (seed, mut random) in testing::seeds(90) {
            let (nodes, pole) = (1 + seed as usize % NODES, unit(&mut random).scaled(3.0));
            let gaps = [0, 1, 2].map(|k| if k < nodes { 0.1 + 0.5 * unit(&mut random).re.abs() } else { 0.0 });
            let curves = [0; 3].map(|_| [0, 1, 2, 3, 4].map(|k| unit(&mut random).scaled(f64::from(k < 2 * nodes))));
            let at = |[a, b, c, d, residue]: [Double; 5], s: f64| {
                let inverse = Double::real(s).minus(&pole, DOUBLE_BITS).reciprocal(DOUBLE_BITS).unwrap();
                let fraction = residue.product(&inverse);
                let value = [a, b.scaled(s), c.scaled(s * s), d.scaled(s * s * s), fraction];
                let slope = [b, c.scaled(2.0 * s), d.scaled(3.0 * s * s), fraction.product(&inverse).negated()];
                [&value[..], &slope]
                    .map(|terms| terms.iter().fold(Double::default(), |sum, z| sum.plus(z, DOUBLE_BITS)))
            };
            let pack = |z: Double| ComplexPack { re: Pack([z.re; LANES]), im: Pack([z.im; LANES]) };
            let trails = curves.map(|curve| [0.0, -gaps[1], -gaps[1] - gaps[2]].map(|s| at(curve, s).map(pack)));
            let [mut point, mut tails] = [[ComplexPack::default(); 3]; 2];
            with_lanes!(l => predict(l, &trails, &gaps.map(|gap| Pack([gap; LANES])), 1e-4, [&mut point, &mut tails]));
            for (x, curve) in point.iter().zip(curves) {
                let error = x.lane(seed as usize % LANES).minus(&at(curve, gaps[0])[0], DOUBLE_BITS);
                assert!(error.re.hypot(error.im) < 1e-8, "seed {seed}, {error:?}");
            }
        }
    }
}
