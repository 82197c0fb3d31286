//! Tables of roots of unity for the transforms.
//!
//! Node j of the transform tree splits X^2m - w_j^2 into X^m - w_j (node 2j) and X^m + w_j (node 2j + 1).
//! So w_0 = 1, w_2j^2 = w_j, and w_(a+b) = w_a w_b when a and b share no bit. The last rule lets the three
//! lowest levels make their roots on the fly, which keeps the tables at under 2 bytes per point.

use super::residues::balanced;
use crate::arith::modular::modulus::Modulus;
use crate::arith::simd::{LANES, Pack};

/// What a buffer of packs holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One sequence, eight terms to a pack.
    Single,
    /// Eight sequences, one in each lane.
    Separate,
}

/// The w_j, or their inverses, that a transform of one size needs.
#[derive(Debug)]
pub struct Roots {
    pub p: u64,
    pub layout: Layout,
    /// w_j for the nodes of two packs or more.
    pub nodes: Vec<f64>,
    /// w_8b, w_16b and w_32b for each leaf b of 64 points.
    pub leaves: Vec<[f64; 3]>,
    /// In lane r: w_r, then w_2r and w_(2r+1), then w_4r to w_(4r+3).
    pub within_leaf: [Pack; 7],
}

impl Roots {
    /// `root` has order 2^`log_size`, which is at least 64.
    pub fn new(modulus: Modulus, root: u64, log_size: u32, layout: Layout) -> Self {
        let p = modulus.prime();
        // w_(2^i) has order 2^(i+2).
        let of_bit = |bit: u32| modulus.pow(root, 1 << (log_size - bit - 2));
        // w_(j << shift) for j < 2^log_count.
        let table = |shift: u32, log_count: u32| -> Vec<f64> {
            let mut roots = Vec::with_capacity(1 << log_count);
            roots.push(1);
            for factor in (0..log_count).map(|bit| of_bit(bit + shift)) {
                for j in 0..roots.len() {
                    roots.push(modulus.mul(roots[j], factor));
                }
            }
            roots.into_iter().map(|root| balanced(root, p)).collect()
        };
        let nodes = table(0, log_size - 4);
        let [eighths, sixteenths, thirty_seconds] = [3, 4, 5].map(|shift| table(shift, log_size - 6));
        let leaves = (0..eighths.len()).map(|b| [eighths[b], sixteenths[b], thirty_seconds[b]]).collect();
        let first = table(0, 5);
        let within_leaf = [(1, 0), (2, 0), (2, 1), (4, 0), (4, 1), (4, 2), (4, 3)]
            .map(|(step, offset)| Pack(std::array::from_fn::<_, LANES, _>(|r| first[step * r + offset])));
        Self { p, layout, nodes, leaves, within_leaf }
    }
}
