//! All faces of a set, from the lowest dimension up.
//!
//! A face is cut by each later inequality, and a cut that makes an earlier one vanish is left to that one. So each point of
//! the set lies on a face whose active inequalities are exactly its own, or on a face that has finitely many points. A face
//! that should be finite is cut only once it is found not to be.
//!
//! Cost: one substitution and one linear program for each face.

use std::collections::BTreeMap;

use malachite_nz::integer::Integer;
use rayon::prelude::*;

use super::face::Face;
use super::set::Set;
use crate::problem::algebra::Poly;
use crate::problem::sparse::{Exponents, normalized, total_degree};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;

/// So many faces are searched side by side, with what the earlier ones have shown.
pub const BATCH: usize = 32;
/// About what a face takes for each variable.
const FACE_BYTES: f64 = 400.0;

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
    /// # Errors
    /// The limit on active sets, or a cancellation.
    pub fn new(context: &Context, set: &Set) -> Result<Self> {
        let roots = Face::space().cut(context, set, &set.equations)?;
        let sets = roots.iter().map(|root| active_sets(context, set, root)).sum::<Result<f64>>()?;
        limits::ACTIVE_SETS.admit(sets)?;
        let mut lattice = Self::default();
        lattice.add(
            context,
            set,
            roots.into_iter().map(|face| Node { face, walls: set.walls().map(|(k, _)| k).collect() }).collect(),
        )?;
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
            limits::ACTIVE_SETS.admit_at_least(self.count as f64)?;
            context.require_memory(FACE_BYTES * (self.count * set.variables) as f64, "listing the active sets")?;
            let larger = nodes.par_iter().filter(|node| node.face.dimension(set) > 0);
            let cuts = larger.map(|node| node.cuts(context, set)).collect::<Result<Vec<_>>>()?;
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
