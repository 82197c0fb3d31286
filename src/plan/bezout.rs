//! Tells, without any mixed cell, when a mixed volume is the product of the degrees.
//!
//! Divided by its degree, each of the n supports lies in the unit simplex. Their mixed volume is the simplex's own exactly
//! when each face of k <= n corners is touched by at least k of them (Rojas; Bihan and Soprunov). Faces are searched by
//! adding corners, until so many supports touch one that no larger face can fail.
//!
//! Cost: up to 2^n faces. The search gives up once it is dear beside that many paths.

use super::support::Support;
use crate::problem::sparse::total_degree;
use crate::support::context::Context;

/// So many points may be looked at for each path, and in all.
const LOOKS_PER_PATH: f64 = 256.0;
const MOST_LOOKS: f64 = 3e7;
/// In counted seconds.
const LOOK: f64 = 4e-9;

#[derive(Debug, PartialEq, Eq)]
pub enum Bezout {
    /// The product of these degrees is the mixed volume.
    Sharp(Vec<u64>),
    /// It is not, or that is too dear to tell.
    NotShown,
    /// The search has used half of the context's allowance. A larger one may do.
    CutShort,
}

pub fn bezout(context: &Context, supports: &[&Support]) -> Bezout {
    let degree = |support: &&Support| support.iter().map(|point| total_degree(point)).max().unwrap_or(0);
    let (n, degrees): (_, Vec<u64>) = (supports.len(), supports.iter().map(degree).collect());
    let paths: f64 = degrees.iter().map(|&degree| degree as f64).product();
    let (worth, affordable) = ((LOOKS_PER_PATH * paths).min(MOST_LOOKS), context.left() / (2.0 * LOOK));
    let allowed = worth.min(affordable) as usize + 4 * (n + 1).pow(2);
    let touching = supports.iter().zip(&degrees).map(|(support, &degree)| least_faces(n, support, degree)).collect();
    let mut search = Search { touching, face: vec![false; n + 1], looks: 0, allowed };
    // Most sparse systems fail at a corner, so those come first.
    let is_touched = |corner: usize| search.touching.iter().any(|faces| faces[corner].iter().any(Vec::is_empty));
    let is_sharp = n == 0 || (0..=n).all(is_touched) && search.holds_above(0, 0, &Vec::from_iter(0..n));
    context.charge(search.looks as f64 * LOOK);
    match is_sharp {
        true => Bezout::Sharp(degrees),
        false if search.looks > allowed && affordable < worth => Bezout::CutShort,
        false => Bezout::NotShown,
    }
}

/// For each corner, the faces whose last corner it is, by their other corners.
type Faces = Vec<Vec<Vec<usize>>>;

/// The least face that holds each point. Corner 0 is the origin, and corner j + 1 is on axis j.
fn least_faces(n: usize, support: &Support, degree: u64) -> Faces {
    let mut faces = vec![Vec::new(); n + 1];
    for point in support {
        let is_needed = [total_degree(point) < degree].into_iter().chain(point.iter().map(|&e| e > 0));
        let mut corners: Vec<usize> =
            (0..).zip(is_needed).filter_map(|(k, is_needed)| is_needed.then_some(k)).collect();
        faces[corners.pop().unwrap_or(0)].push(corners);
    }
    faces
}

struct Search {
    touching: Vec<Faces>,
    /// Whether each corner is in the face at hand.
    face: Vec<bool>,
    looks: usize,
    allowed: usize,
}

impl Search {
    /// For all faces that add corners from `first` on to the one at hand, of this size, which these supports are `off`.
    fn holds_above(&mut self, first: usize, size: usize, off: &[usize]) -> bool {
        let n = self.touching.len();
        for corner in first..=n {
            if n - off.len() >= n.min(size + n + 1 - corner) {
                break;
            }
            let mut still_off = off.to_vec();
            still_off.retain(|&support| {
                let faces = &self.touching[support][corner];
                self.looks += 1 + faces.len();
                !faces.iter().any(|others| others.iter().all(|&other| self.face[other]))
            });
            self.face[corner] = true;
            let is_enough = n - still_off.len() > size && self.looks <= self.allowed;
            if !(is_enough && self.holds_above(corner + 1, size + 1, &still_off)) {
                return false;
            }
            self.face[corner] = false;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::mixed_cells::mixed_volume;
    use crate::support::random::Random;
    use crate::testing;

    /// Many of its points are on low faces.
    fn random_support(n: usize, random: &mut Random) -> Support {
        let degree = 1 + random.below(3);
        let point = |_| {
            let (mut point, mut corner) = (vec![0; n + 1], 0);
            for k in 0..degree {
                if k == 0 || random.below(3) == 0 {
                    corner = random.below(n as u64 + 1) as usize;
                }
                point[corner] += 1;
            }
            point.split_off(1)
        };
        let mut support: Support = (0..2 + n / 2).map(point).collect();
        support.sort();
        support.dedup();
        support
    }

    #[test]
    fn degrees_are_sharp_when_the_cells_add_up_to_their_product() {
        let (context, mut counts) = (testing::context(), [0; 2]);
        for (seed, mut random) in testing::seeds(1500) {
            let n = 1 + seed as usize % 6;
            let supports: Vec<Support> = (0..n).map(|_| random_support(n, &mut random)).collect();
            let supports = Vec::from_iter(&supports);
            let degree = |support: &&Support| support.iter().map(|point| total_degree(point)).max().unwrap();
            let product: u64 = supports.iter().map(degree).product();
            let is_sharp = mixed_volume(&context, &supports, &mut random).unwrap() == product;
            let shown = match bezout(&context, &supports) {
                Bezout::Sharp(degrees) => Some(degrees.into_iter().product()),
                _ => None,
            };
            assert!(shown == is_sharp.then_some(product) || product == 0 && shown.is_none(), "seed {seed}");
            counts[usize::from(is_sharp)] += usize::from(n > 3 && product > 0);
        }
        assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
    }
}
