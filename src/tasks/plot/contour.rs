//! Where a function on the grid is zero.
//!
//! Marching squares follow the changes of sign. Those miss a squared factor, a solitary point, and an oval or a strip that
//! is thinner than a cell. Each of them makes a dip in the function's size, so a search runs down each dip.
//!
//! Cost: linear in the cells, and some tens of values for each dip.

use rustc_hash::FxHashMap;

use super::field::{CELLS, Field, Grid, Place};
use crate::support::context::Context;
use crate::support::error::Result;

/// A dip is followed to so many halvings of a cell, in at most so many steps.
const HALVINGS: i32 = 24;
const STEPS: usize = 200;
/// It has reached zero if the value is below this part of that at its rim.
const DEPTH: f64 = 1e-9;

/// A side of a cell, by the sum of its two corners.
type Side = [i32; 2];

impl Grid {
    /// The curves between positive values and the others. If they are `closed`, the outside counts as negative, and they
    /// bound the positive region.
    pub fn contours(&self, closed: bool) -> Vec<Vec<Place>> {
        let value =
            |[i, j]: [i32; 2]| *self.0.get(j as usize).and_then(|row| row.get(i as usize)).unwrap_or(&-f64::MAX);
        // Each piece has the positive side on its left, so one at most leaves each side of a cell.
        let (mut pieces, mut starts): (FxHashMap<Side, Side>, Vec<Side>) = Default::default();
        let cells = -i32::from(closed)..CELLS as i32 + i32::from(closed);
        for (i, j) in cells.clone().flat_map(|j| cells.clone().map(move |i| (i, j))) {
            let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
            let values = corners.map(value);
            if values.iter().any(|value| value.is_nan()) {
                continue;
            }
            let is_positive = |k: usize| values[k % 4] > 0.0;
            let side = |k: usize| [0, 1].map(|axis| corners[k % 4][axis] + corners[(k + 1) % 4][axis]);
            // At a saddle, the middle says which corners are joined.
            let turns = if values.iter().sum::<f64>() > 0.0 { [1, 2, 3] } else { [3, 2, 1] };
            for k in (0..4).filter(|&k| is_positive(k) && !is_positive(k + 1)) {
                let entry = turns.into_iter().map(|turn| k + turn).find(|&k| !is_positive(k) && is_positive(k + 1));
                pieces.extend(entry.map(|entry| (side(k), side(entry))));
                starts.push(side(k));
            }
        }
        let crossing = |side: Side| {
            let [first, second] = [side.map(|sum| sum.div_euclid(2)), side.map(|sum| (sum + 1).div_euclid(2))];
            let part = value(first) / (value(first) - value(second));
            [0, 1].map(|axis| f64::from(first[axis]) + part * f64::from(second[axis] - first[axis]))
        };
        // Curves that come in from the rim go first, so that they stay in one piece.
        let on_rim = starts.iter().filter(|side| side.iter().any(|&sum| sum == 0 || sum == 2 * CELLS as i32));
        let mut curves = Vec::new();
        for &start in on_rim.chain(&starts) {
            let sides: Vec<Side> = std::iter::successors(Some(start), |side| pieces.remove(side)).collect();
            curves.extend((sides.len() > 1).then(|| sides.into_iter().map(crossing).collect()));
        }
        curves
    }

    /// Zeros in dips that are at most a cell wide: across a row, across a column, or in all directions.
    pub fn dots(&self, context: &Context, field: &Field) -> Result<Vec<Place>> {
        const DIRECTIONS: [[i32; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]];
        let mut dots = Vec::new();
        for (i, j) in (1..CELLS).flat_map(|j| (1..CELLS).map(move |i| (i, j))) {
            let value = |[a, b]: &[i32; 2]| self.0[(j as i32 + b) as usize][(i as i32 + a) as usize];
            let sign = DIRECTIONS.iter().map(value).sum::<f64>().signum();
            let (center, beside) = (sign * self.0[j][i], |direction: &[i32; 2]| sign * value(direction));
            // Beside a change of sign, a dip is only where a curve touches a line of the grid.
            if DIRECTIONS.iter().any(|direction| beside(direction) < 0.0) {
                continue;
            }
            for directions in [&DIRECTIONS[..2], &DIRECTIONS[2..4], &DIRECTIONS] {
                let rim = directions.iter().map(beside).fold(0.0, f64::max);
                // A parabola that touches zero is nine times higher at one neighbour.
                if directions.iter().all(|direction| beside(direction) >= center) && rim > 2.0 * center {
                    context.check()?;
                    let found = descend(&|place| sign * field.at(place), [i as f64, j as f64], directions, DEPTH * rim);
                    if let Some(dot) = found {
                        dots.push(dot);
                        break;
                    }
                }
            }
        }
        Ok(dots)
    }
}

/// A place where the function is at most `goal`, if steps in these directions find one.
fn descend(f: &dyn Fn(Place) -> f64, mut place: Place, directions: &[[i32; 2]], goal: f64) -> Option<Place> {
    let (mut value, mut halvings) = (f(place), 1);
    for _ in 0..STEPS {
        if value <= goal || halvings > HALVINGS {
            break;
        }
        let moved = |direction: &[i32; 2]| [0, 1].map(|j| place[j] + f64::from(direction[j]) * 0.5f64.powi(halvings));
        match directions.iter().map(moved).map(|next| (f(next), next)).find(|(lower, _)| *lower < value) {
            Some(lower) => (value, place) = lower,
            None => halvings += 1,
        }
    }
    (value <= goal).then_some(place)
}

/// The curve without the points that are within `tolerance` of a straight line between others.
pub fn simplified(curve: &[Place], tolerance: f64) -> Vec<Place> {
    let (mut kept, mut start) = (vec![curve[0]], 0);
    for end in 2..curve.len() {
        let ([x, y], [dx, dy]) = (curve[start], [0, 1].map(|j| curve[end][j] - curve[start][j]));
        let is_off = |[a, b]: &Place| {
            let along = (((a - x) * dx + (b - y) * dy) / (dx * dx + dy * dy + 1e-12)).clamp(0.0, 1.0);
            (a - x - along * dx).hypot(b - y - along * dy) > tolerance
        };
        if curve[start + 1..end].iter().any(is_off) {
            start = end - 1;
            kept.push(curve[start]);
        }
    }
    kept.extend(curve.last());
    kept
}
