//! The search for a small generic lifting.
//!
//! The symbolic polyhedral homotopy costs in proportion to its degree in t, which grows with the lifting's values.
//! So liftings are drawn from ever wider ranges, the cells of a generic lifting are walked over to each, and the
//! heights of points that tie with a cell are drawn again. Of the first few that are generic, the cheapest wins.

use malachite_base::num::arithmetic::traits::Gcd;

use super::mixed_cells::{Lifting, Subdivision, generic_subdivision, mixed_volume};
use super::support::{Support, simplex};
use super::tropical::{Cell, Configuration, Halt};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::wire::wire;

/// Walks per range, at least and at most. In between, the number follows the cost that is at stake.
const WALKS: [u64; 2] = [4, 48];
/// Generic liftings compared, at most.
const CANDIDATES: usize = 6;

/// A subdivision for a polyhedral homotopy.
#[derive(Clone, Debug)]
pub struct Deformation {
    pub subdivision: Subdivision,
    /// A bound on the degree in t of the homotopy's parametrization.
    pub degree: u64,
    /// Each cell's volume, and the number of its branches that are not conjugate under t -> ζ t.
    pub cell_sizes: Vec<(f64, f64)>,
}

wire!(Deformation { subdivision, degree, cell_sizes });

pub fn small_deformation(context: &Context, supports: &[&Support], random: &mut Random) -> Result<Deformation> {
    let generic = generic_subdivision(context, supports, random)?;
    let mean_volume =
        generic.cells.iter().map(|cell| cell.volume.unsigned_abs()).sum::<u64>() / generic.cells.len().max(1) as u64;
    let walks = (4 * mean_volume).clamp(WALKS[0], WALKS[1]);
    let mut found: Vec<Deformation> = Vec::new();
    let mut range = 2;
    while found.is_empty() {
        let draw = |random: &mut Random| random.below(range) as i64;
        let fresh = |random: &mut Random| -> Lifting {
            supports.iter().map(|points| points.iter().map(|_| draw(random)).collect()).collect()
        };
        let mut lifting = fresh(random);
        for _ in 0..walks {
            match walk(context, supports, &generic, &lifting) {
                Ok((subdivision, ties)) if ties.is_empty() => {
                    found.push(Deformation::new(context, supports, subdivision, random)?);
                    lifting = fresh(random);
                }
                Ok((_, ties)) => ties.into_iter().for_each(|(support, point)| lifting[support][point] = draw(random)),
                Err(Halt::Tie) => lifting = fresh(random),
                Err(Halt::Fatal(error)) => return Err(error),
            }
            if found.len() == CANDIDATES {
                break;
            }
        }
        range += range.div_ceil(3);
    }
    Ok(found.into_iter().min_by_key(|deformation| deformation.degree).expect("the loop has found one"))
}

impl Deformation {
    fn new(context: &Context, supports: &[&Support], subdivision: Subdivision, random: &mut Random) -> Result<Self> {
        // The ramification is the denominator of the cell's normal.
        let size = |cell: &Cell| {
            let normal = cell.normal(|i, point| subdivision.lifting[i][point])?;
            let unramified = normal.iter().fold(cell.volume as u128, |common, entry| common.gcd(entry.unsigned_abs()));
            Ok((cell.volume as f64, unramified as f64))
        };
        let cell_sizes = subdivision.cells.iter().map(size).collect::<Result<_>>()?;
        Ok(Self { degree: degree_in_t(context, supports, &subdivision.lifting, random)?, cell_sizes, subdivision })
    }
}

/// The cells of `target` (perturbed towards the generic lifting), and the points that touch one without being in it.
fn walk(
    context: &Context,
    supports: &[&Support],
    generic: &Subdivision,
    target: &Lifting,
) -> Result<(Subdivision, Vec<(usize, usize)>), Halt> {
    let line = |i: usize| Configuration::new(supports[i], target[i].clone(), generic.lifting[i].clone());
    let configurations: Vec<Configuration> = (0..supports.len()).map(line).collect();
    let configurations: Vec<&Configuration> = configurations.iter().collect();
    let (mut pending, mut cells, mut ties) = (generic.cells.clone(), Vec::new(), Vec::new());
    while let Some(cell) = pending.pop() {
        context.check()?;
        if let Some(wall) = cell.first_wall(&configurations, true)? {
            cell.cross(&configurations, wall, |next| pending.push(next))?;
            continue;
        }
        cell.walls(&configurations, |wall| ties.extend((wall.base == 0).then_some((wall.support, wall.point))))?;
        cells.push(cell);
    }
    Ok((Subdivision { lifting: target.clone(), cells }, ties))
}

/// The number of points at which the homotopy's curve meets a generic hyperplane in x: the mixed volume of the
/// lifted supports and a simplex.
fn degree_in_t(context: &Context, supports: &[&Support], lifting: &Lifting, random: &mut Random) -> Result<u64> {
    let n = supports.len();
    let lift = |(support, heights): (&&Support, &Vec<i64>)| -> Support {
        support.iter().zip(heights).map(|(point, &height)| [&point[..], &[height as u32]].concat()).collect()
    };
    let lifted: Vec<Support> =
        [simplex(n + 1, n, 1)].into_iter().chain(supports.iter().zip(lifting).map(lift)).collect();
    mixed_volume(context, &lifted.iter().collect::<Vec<_>>(), random)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn a_degenerate_lifting_is_detected_and_a_generic_one_is_found() {
        let (context, square) = (testing::context(), vec![vec![0, 0], vec![0, 3], vec![2, 0], vec![2, 3]]);
        for (seed, mut random) in testing::seeds(20) {
            let generic = generic_subdivision(&context, &[&square; 2], &mut random).unwrap();
            for flat in [vec![vec![0; 4]; 2], vec![vec![0, 1, 1, 5]; 2]] {
                assert!(!walk(&context, &[&square; 2], &generic, &flat).unwrap().1.is_empty(), "seed {seed}");
            }
            let small = small_deformation(&context, &[&square; 2], &mut random).unwrap().subdivision;
            assert_eq!(small.cells.iter().map(|cell| cell.volume).sum::<i64>(), 12, "seed {seed}");
            assert!(small.lifting.iter().flatten().all(|&height| height < 10), "seed {seed}");
        }
    }
}
