//! Which boxes meet. They are sorted along an axis, so only neighbours there are compared.

use malachite_q::Rational;

use super::entries::Interval;
use super::reading::require;
use crate::support::error::Result;
use crate::support::sorting::Sorting;

/// Splits boxes wherever a hyperplane of the first axis parts them, and then by each next axis. Boxes that meet stay
/// together. The clusters come in lexicographic order, as lists of positions.
pub fn clusters(boxes: &[Vec<[Rational; 2]>]) -> Vec<Vec<usize>> {
    let Some(first) = boxes.first() else { return Vec::new() };
    (0..first.len()).fold(vec![(0..boxes.len()).collect()], |coarse: Vec<Vec<usize>>, axis| {
        let mut finer: Vec<Vec<usize>> = Vec::new();
        for mut cluster in coarse {
            cluster.order_by_key(|&k| &boxes[k][axis][0]);
            let mut reach = None;
            for k in cluster {
                let [low, high] = &boxes[k][axis];
                match finer.last_mut().filter(|_| reach >= Some(low)) {
                    Some(last) => last.push(k),
                    None => finer.push(vec![k]),
                }
                reach = reach.max(Some(high));
            }
        }
        finer
    })
}

/// Requires boxes in lexicographic order.
pub fn any_meet(boxes: &[&[Interval]], check: &dyn Fn() -> Result<()>) -> Result<bool> {
    for (k, sides) in boxes.iter().enumerate() {
        check()?;
        let mut neighbours = boxes[k + 1..].iter().take_while(|other| other[0][0] <= sides[0][1]);
        if neighbours.any(|other| sides.iter().zip(*other).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Fails unless a file's boxes are disjoint, and all or none have an objective, by which they are sorted.
pub fn check_listing(points: Vec<(&[Interval], Option<&Interval>)>) -> Result<()> {
    let (mut boxes, objectives): (Vec<_>, Vec<_>) = points.into_iter().unzip();
    let is_ordered = objectives.is_sorted_by(|a, b| a.is_some() == b.is_some() && a.map(|a| &a[0]) <= b.map(|b| &b[0]));
    require(is_ordered, "real", "the points must come by increasing `objective`, if one has it")?;
    boxes.order_by(Ord::cmp);
    require(!any_meet(&boxes, &|| Ok(()))?, "real", "two of the boxes meet")
}
