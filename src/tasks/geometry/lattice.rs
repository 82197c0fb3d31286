//! All faces of a set, from the lowest dimension up.
//!
//! A face is cut by each later inequality, and a cut that makes an earlier one vanish is left to that one. So each
//! point of the set lies on a face whose active inequalities are exactly its own, or on a face that has finitely many
//! points. A face that should be finite is cut only once it is found not to be.
//!
//! Cost: one substitution and one linear program for each face.

use std::collections::BTreeMap;

use malachite_nz::integer::Integer;

use super::face::{Face, admit_faces};
use super::factor::factors;
use super::set::{Set, variables_of};
use crate::problem::algebra::Poly;
use crate::problem::sparse::{Exponents, normalized, total_degree};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::parallel::Parallel;

/// So many faces are searched side by side, with what the earlier ones have shown.
pub const BATCH: usize = 32;

/// A face, and the later inequalities that may cut it.
pub struct Node {
    pub face: Face,
    walls: Vec<usize>,
}

#[derive(Default)]
pub struct Lattice {
    /// By dimension.
    waiting: BTreeMap<usize, Vec<Node>>,
    /// All that have been made.
    pub count: usize,
}

impl Lattice {
    pub fn new(context: &Context, set: &Set) -> Result<Self> {
        context.begin("listing the active sets");
        let root = |face| Node { face, walls: set.walls().map(|(k, _)| k).collect() };
        let (mut lattice, roots) = (Self::default(), Face::space().cut(context, set, &set.equations)?);
        lattice.add(context, set, roots.into_iter().map(root).collect())?;
        Ok(lattice)
    }

    /// That of a single point.
    pub fn of_point(face: Face) -> Self {
        Self { waiting: [(0, vec![Node { face, walls: Vec::new() }])].into(), count: 1 }
    }

    /// The next faces, which have one dimension.
    pub fn batch(&mut self) -> Option<Vec<Node>> {
        let mut lowest = self.waiting.first_entry()?;
        Some(match lowest.get().len().checked_sub(BATCH) {
            Some(rest @ 1..) => lowest.get_mut().split_off(rest),
            _ => lowest.remove(),
        })
    }

    /// Takes note that a face has infinitely many complex points.
    pub fn is_infinite(&mut self, context: &Context, set: &Set, node: &Node) -> Result<()> {
        if node.face.dimension(set) > 0 { Ok(()) } else { self.add(context, set, node.cuts(context, set)?) }
    }

    fn add(&mut self, context: &Context, set: &Set, mut nodes: Vec<Node>) -> Result<()> {
        while !nodes.is_empty() {
            self.count += nodes.len();
            admit_faces(context, set, self.count)?;
            let larger = nodes.iter().filter(|node| node.face.dimension(set) > 0);
            let cuts = larger.try_par_map(|node| node.cuts(context, set))?;
            for node in std::mem::replace(&mut nodes, cuts.into_iter().flatten().collect()) {
                self.waiting.entry(node.face.dimension(set)).or_default().push(node);
            }
        }
        Ok(())
    }
}

impl Node {
    fn cuts(&self, context: &Context, set: &Set) -> Result<Vec<Self>> {
        let (active, mut parts) = (&self.face.active, Vec::new());
        for &k in self.walls.iter().filter(|k| !active.contains(k)) {
            let with_wall = Face { active: [active, &[k][..]].concat(), ..self.face.clone() };
            let faces = with_wall.cut(context, set, std::slice::from_ref(&set.inequalities[k].polynomial))?;
            parts.extend(faces.into_iter().map(|face| (k, face)));
        }
        // A wall that misses this face misses its parts too.
        let mut met: Vec<usize> = parts.iter().map(|(k, _)| *k).collect();
        met.dedup();
        parts.retain(|(k, face)| face.active.iter().all(|i| i >= k || active.contains(i)));
        Ok(parts
            .into_iter()
            .map(|(k, face)| Self { face, walls: met[met.partition_point(|&i| i <= k)..].to_vec() })
            .collect())
    }
}

/// Refuses a set with too many active sets, before any linear program is solved.
pub fn admit(context: &Context, set: &Set) -> Result<()> {
    // Equations in different variables multiply their numbers of factors.
    let (mut is_used, mut pieces) = (vec![false; set.variables], 1.0);
    for g in &set.equations {
        let own = variables_of(set.variables, g);
        if !own.is_empty() && own.iter().all(|&j| !is_used[j]) {
            own.into_iter().for_each(|j| is_used[j] = true);
            pieces *= factors(context, g)?.iter().filter(|factor| !set.units.contains(factor)).count() as f64;
        }
    }
    limits::ACTIVE_SETS.admit_at_least(pieces)?;
    if set.walls().next().is_none() {
        return Ok(());
    }
    let roots = Face::space().cut(context, &set.without_inequalities(), &set.equations)?;
    limits::ACTIVE_SETS.admit(roots.iter().map(|root| active_sets(context, set, root)).sum::<Result<f64>>()?)
}

/// The sets of at most as many inequalities as the face has dimensions, without two that differ by a constant alone.
fn active_sets(context: &Context, set: &Set, face: &Face) -> Result<f64> {
    let mut parallel: BTreeMap<Vec<(Exponents, Integer)>, f64> = BTreeMap::new();
    for (_, wall) in set.walls() {
        let varying: Poly =
            face.restrict(context, wall)?.terms.into_iter().filter(|(e, _)| total_degree(e) > 0).collect();
        if !varying.terms.is_empty() {
            *parallel.entry(normalized(&varying).terms).or_default() += 1.0;
        }
    }
    let mut by_size = vec![0.0; face.dimension(set) + 1];
    by_size[0] = 1.0;
    for choices in parallel.into_values() {
        (1..by_size.len()).rev().for_each(|size| by_size[size] += choices * by_size[size - 1]);
    }
    Ok(by_size.iter().sum())
}
