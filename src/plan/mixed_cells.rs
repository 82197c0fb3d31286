//! The mixed cells of n supports in n variables, by tropical regeneration.
//!
//! Begin with n unit simplices, which have one cell. Stage k enlarges simplex k until it holds support k, and then
//! lowers that support's lifting from far above to far below. The cells that end with their k-th edge in the
//! support are those of the first k supports and the remaining simplices. The tree of cells is searched depth first.
//!
//! Cost: in proportion to the cells met on the way, and not to their volumes.

use super::support::{Support, simplex};
use super::tropical::{Cell, Configuration, Halt, overflow};
use crate::problem::sparse::total_degree;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits::Limit;
use crate::support::random::Random;
use crate::support::wire::wire;

/// Random heights are below this. A tie among them is rare, and only costs a new draw.
const HEIGHT_BOUND: u64 = 1 << 26;
const DRAWS: usize = 16;
/// The counted seconds of one exact operation on an entry of a cell.
const ENTRY: f64 = 4e-9;

/// A height for each point of each support.
pub type Lifting = Vec<Vec<i64>>;

/// The mixed cells that a lifting induces. Their volumes add up to the mixed volume.
#[derive(Clone, Debug)]
pub struct Subdivision {
    pub lifting: Lifting,
    pub cells: Vec<Cell>,
}

wire!(Subdivision { lifting, cells });

/// The mixed volume of the supports' convex hulls.
pub fn mixed_volume(context: &Context, supports: &[&Support], random: &mut Random) -> Result<u64> {
    MixedVolume::new(random.fork()).finish(context, supports, None)
}

/// A mixed volume that is being added up.
#[derive(Clone, Debug)]
pub struct MixedVolume {
    random: Random,
    search: Option<Regeneration>,
    draws: usize,
    volume: u64,
}

impl MixedVolume {
    pub fn new(random: Random) -> Self {
        Self { random, search: None, draws: 0, volume: 0 }
    }

    /// Goes on from where the last call ran out of its allowance. It stops with the limit's error once the volume is
    /// known to pass one.
    pub fn finish(&mut self, context: &Context, supports: &[&Support], limit: Option<Limit>) -> Result<u64> {
        let admit = |volume: f64| limit.map_or(Ok(()), |limit| limit.admit_at_least(volume));
        while self.draws < DRAWS {
            let search = match &mut self.search {
                Some(search) => search,
                None => {
                    context.spend(Regeneration::price(supports))?;
                    admit(lower_bound(supports))?;
                    self.search.insert(Regeneration::new(supports, &mut self.random)?)
                }
            };
            let add = |cell: Cell| {
                self.volume = self.volume.checked_add(cell.volume.unsigned_abs()).ok_or_else(overflow)?;
                admit(self.volume as f64)
            };
            match search.run(context, add) {
                Ok(()) => return Ok(self.volume),
                Err(Halt::Tie) => (self.search, self.volume, self.draws) = (None, 0, self.draws + 1),
                Err(Halt::Fatal(error)) => return Err(error),
            }
        }
        Err(no_generic_lifting())
    }
}

/// Somewhat less than the volume spanned by one segment of each support, each chosen farthest from the span so far.
fn lower_bound(supports: &[&Support]) -> f64 {
    let (mut basis, mut volume): (Vec<Vec<f64>>, _) = (Vec::new(), 0.99);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    for support in supports {
        let height = |point: &Vec<u32>| {
            let edge = point.iter().zip(&support[0]).map(|(&a, &b)| f64::from(a) - f64::from(b)).collect::<Vec<_>>();
            basis.iter().fold(edge, |rest, unit| {
                let along = dot(&rest, unit);
                rest.iter().zip(unit).map(|(x, u)| x - along * u).collect()
            })
        };
        let Some(highest) = support.iter().map(height).max_by(|a, b| dot(a, a).total_cmp(&dot(b, b))) else {
            return 0.0;
        };
        let length = dot(&highest, &highest).sqrt();
        // Rounding could pass for a height this small.
        if length < 1e-3 {
            return 0.0;
        }
        basis.push(highest.iter().map(|x| x / length).collect());
        volume *= length;
    }
    volume.floor()
}

/// The subdivision of a random lifting with large values.
pub fn generic_subdivision(context: &Context, supports: &[&Support], random: &mut Random) -> Result<Subdivision> {
    for _ in 0..DRAWS {
        let (mut search, mut cells) = (Regeneration::new(supports, random)?, Vec::new());
        let keep = |cell| {
            cells.push(cell);
            Ok(())
        };
        match search.run(context, keep) {
            Ok(()) => return Ok(Subdivision { lifting: search.lifting, cells }),
            Err(Halt::Tie) => {}
            Err(Halt::Fatal(error)) => return Err(error),
        }
    }
    Err(no_generic_lifting())
}

fn no_generic_lifting() -> Error {
    Error::new(ErrorKind::Internal, "no generic lifting was found")
}

fn heights(count: usize, random: &mut Random) -> Vec<i64> {
    (0..count).map(|_| random.below(HEIGHT_BOUND) as i64).collect()
}

/// What stands in place k before, during and after stage k.
#[derive(Clone, Debug)]
struct Place {
    before: Configuration,
    during: Configuration,
    after: Configuration,
    degree: i64,
}

impl Place {
    fn new(k: usize, support: &Support, lifting: &[i64], random: &mut Random) -> Result<Self> {
        let n = support[0].len();
        let least: Vec<u32> = (0..n).map(|j| support.iter().map(|point| point[j]).min().unwrap_or(0)).collect();
        let moved: Support =
            support.iter().map(|point| point.iter().zip(&least).map(|(e, l)| e - l).collect()).collect();
        let degree = moved.iter().map(|point| total_degree(point)).max().unwrap_or(1);
        if degree > HEIGHT_BOUND {
            return Err(overflow());
        }
        let corners = |scale: u32| {
            let mut corners = simplex(n, n, scale);
            corners[1..].reverse();
            corners
        };
        // All corners but those of the unit cell are raised, so that it is the simplices' only cell.
        let raise = |(corner, height): (usize, i64)| {
            height + if corner == 0 || corner == k + 1 { 0 } else { 2 * HEIGHT_BOUND as i64 }
        };
        let corner_heights: Vec<i64> = heights(n + 1, random).into_iter().enumerate().map(raise).collect();
        let both_heights =
            corner_heights.iter().map(|height| height * degree as i64).chain(lifting.iter().copied()).collect();
        let slope = [vec![0; n + 1], vec![1; moved.len()]].concat();
        Ok(Self {
            before: Configuration::new(&corners(1), corner_heights, vec![0; n + 1]),
            after: Configuration::new(&moved, lifting.to_vec(), vec![0; moved.len()]),
            during: Configuration::new(&[corners(degree as u32), moved].concat(), both_heights, slope),
            degree: degree as i64,
        })
    }
}

/// The search for the cells of one random lifting.
#[derive(Clone, Debug)]
struct Regeneration {
    lifting: Lifting,
    places: Vec<Place>,
    /// Cells that are still to be followed, with their stages.
    pending: Vec<(usize, Cell)>,
}

impl Regeneration {
    /// The counted seconds of setting out.
    fn price(supports: &[&Support]) -> f64 {
        let (n, points) = (supports.len(), supports.iter().map(|support| support.len()).sum::<usize>());
        (n * (n + points) * (n + 10)) as f64 * ENTRY
    }

    fn new(supports: &[&Support], random: &mut Random) -> Result<Self> {
        let lifting: Lifting = supports.iter().map(|support| heights(support.len(), random)).collect();
        if supports.iter().any(|support| support.len() < 2) {
            return Ok(Self { lifting, places: Vec::new(), pending: Vec::new() });
        }
        let place = |k: usize| Place::new(k, supports[k], &lifting[k], random);
        let places = (0..supports.len()).map(place).collect::<Result<Vec<_>>>()?;
        let mut first = Cell::unit(supports.len());
        first.stretch(0, places[0].degree)?;
        Ok(Self { lifting, places, pending: vec![(0, first)] })
    }

    /// Visits the cells that are left. If the context's allowance runs out, another call goes on.
    fn run(&mut self, context: &Context, mut visit: impl FnMut(Cell) -> Result<()>) -> Result<(), Halt> {
        let Self { lifting, places, pending } = self;
        let n = places.len();
        let configurations_at = |stage: usize| -> Vec<&Configuration> {
            let (done, rest) = places.split_at(stage);
            let rest = rest.iter().enumerate().map(|(i, place)| if i == 0 { &place.during } else { &place.before });
            done.iter().map(|place| &place.after).chain(rest).collect()
        };
        let stages: Vec<_> = (0..n).map(configurations_at).collect();
        let step = (30 + n * n + 2 * lifting.iter().map(Vec::len).sum::<usize>()) as f64 * ENTRY;
        loop {
            context.spend(step)?;
            let Some((stage, mut cell)) = pending.pop() else { return Ok(()) };
            if cell.edges[stage].iter().any(|&end| end <= n) {
                if let Some(wall) = cell.first_wall(&stages[stage], false)? {
                    cell.cross(&stages[stage], wall, |next| pending.push((stage, next)))?;
                }
                continue;
            }
            cell.edges[stage] = cell.edges[stage].map(|end| end - (n + 1));
            match places.get(stage + 1) {
                Some(place) => {
                    cell.stretch(stage + 1, place.degree)?;
                    pending.push((stage + 1, cell));
                }
                None => visit(cell)?,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::support::vertices;
    use crate::testing;

    fn volume(supports: &[Support]) -> Result<u64> {
        mixed_volume(&testing::context(), &supports.iter().collect::<Vec<_>>(), &mut Random::new(0))
    }

    /// Twice the area of the convex hull, by the shoelace formula on its lower and upper chains.
    fn double_area(points: &[Vec<u32>]) -> i64 {
        let mut points: Vec<(i64, i64)> = points.iter().map(|point| (point[0].into(), point[1].into())).collect();
        points.sort_unstable();
        let mut area = 0;
        for _ in 0..2 {
            let mut chain: Vec<(i64, i64)> = Vec::new();
            for &c in &points {
                while matches!(chain[..], [.., a, b] if (b.0 - a.0) * (c.1 - a.1) <= (b.1 - a.1) * (c.0 - a.0)) {
                    chain.pop();
                }
                chain.push(c);
            }
            area += chain.windows(2).map(|edge| edge[0].0 * edge[1].1 - edge[0].1 * edge[1].0).sum::<i64>();
            points.reverse();
        }
        area
    }

    #[test]
    fn plane_mixed_volumes_match_areas_of_sums() {
        for (seed, mut random) in testing::seeds(400) {
            let bound = [2, 4, 12, 1_000_000][seed as usize % 4];
            let [a, b] = [0; 2].map(|_| {
                let mut points: Support = (0..=random.below(7))
                    .map(|_| vec![random.below(bound) as u32, random.below(bound) as u32])
                    .collect();
                points.sort();
                points.dedup();
                points
            });
            let sum: Support = a.iter().flat_map(|x| b.iter().map(|y| vec![x[0] + y[0], x[1] + y[1]])).collect();
            let expected = (double_area(&sum) - double_area(&a) - double_area(&b)) / 2;
            assert_eq!(volume(&[a, b]).unwrap(), expected as u64, "seed {seed}");
        }
    }

    #[test]
    fn mixed_volumes_match_phcpack() {
        let tuples: Vec<(u64, Vec<Support>)> = include_str!("../../tests/data/mixed-volumes.jsonl")
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        assert_eq!(tuples.len(), 50);
        for (expected, supports) in tuples {
            let hulls: Vec<Support> =
                supports.iter().map(|points| vertices(&testing::context(), points.clone()).unwrap()).collect();
            assert!(lower_bound(&supports.iter().collect::<Vec<_>>()) <= expected as f64, "{supports:?}");
            assert_eq!([volume(&supports).unwrap(), volume(&hulls).unwrap()], [expected; 2], "{supports:?}");
        }
    }

    fn cyclic(n: usize) -> Vec<Support> {
        let run = |length: usize, first: usize| (0..n).map(|j| u32::from((j + n - first) % n < length)).collect();
        (1..n)
            .map(|length| (0..n).map(|first| run(length, first)).collect())
            .chain([vec![vec![0; n], vec![1; n]]])
            .collect()
    }

    #[test]
    fn cyclic_systems_have_their_known_mixed_volumes() {
        assert_eq!([5, 7, 10].map(|n| volume(&cyclic(n)).unwrap()), [70, 924, 35940]);
    }

    #[test]
    fn huge_exponents_are_right_or_refused() {
        let degree = 999_983;
        assert_eq!(volume(&vec![simplex(3, 3, degree); 3]).unwrap(), u64::from(degree).pow(3));
        assert_eq!(volume(&vec![simplex(4, 4, degree); 4]).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(volume(&vec![simplex(4, 3, 7); 4]).unwrap(), 0);
    }
}
