//! Truncated number-theoretic transforms modulo primes below 2^49.
//!
//! The forward transform reduces a polynomial down the tree of factors of X^N - 1, and computes only the first
//! `length` values. The inverse recovers N times a polynomial of degree below `length` from those (van der
//! Hoeven, The truncated Fourier transform and applications). So cost follows the length, not the power of two above it.
//!
//! Cost: (length / 2) log2 N modular products, eight at a time. Nodes are visited depth first, for the cache,
//! and large ones on all threads.

mod butterflies;
pub mod residues;
mod roots;

use std::sync::OnceLock;

use self::residues::{MODULUS_BOUND, balanced};
pub use self::roots::Layout;
use self::roots::Roots;
use super::modulus::Modulus;
use crate::arith::simd::{LANES, Pack, with_lanes};
use crate::support::parallel::Parallel;

/// The shortest transform, in packs: one leaf.
const LEAF: usize = LANES;
/// Nodes of up to this many packs stay in the first cache.
const CACHED: usize = 256;
/// Nodes of this many packs are worth sharing among threads.
pub const PARALLEL: usize = 1 << 13;
const MOST_LEVELS: u32 = 32;

/// A prime with roots of unity of two-power order, and the tables made for it so far.
#[derive(Debug)]
pub struct NttPrime {
    modulus: Modulus,
    levels: u32,
    /// Of order 2^levels.
    root: u64,
    /// Forward and inverse roots, by log2 of the size and by layout.
    tables: Vec<[OnceLock<Box<[Roots; 2]>>; 2]>,
}

/// The least number of packs, at least `packs`, at which a transform can be truncated.
pub fn truncation(packs: usize) -> usize {
    packs.max(1).next_multiple_of((packs.next_power_of_two() / 32).max(LEAF))
}

impl NttPrime {
    /// `None` if the prime is too large, or has too few roots of unity for even one leaf.
    pub fn new(modulus: Modulus) -> Option<Self> {
        let p = modulus.prime();
        let levels = (p - 1).trailing_zeros().min(MOST_LEVELS);
        if p >= MODULUS_BOUND || 1 << levels < LEAF * LANES {
            return None;
        }
        let non_square = (2..p).find(|&g| modulus.pow(g, (p - 1) / 2) != 1)?;
        let root = modulus.pow(non_square, (p - 1) >> levels);
        Some(Self { modulus, levels, root, tables: (0..=levels).map(|_| Default::default()).collect() })
    }

    pub fn modulus(&self) -> Modulus {
        self.modulus
    }

    pub fn supports(&self, packs: usize) -> bool {
        (packs * LANES).next_power_of_two().ilog2() <= self.levels
    }

    /// 1 / N for a buffer of `packs` packs: what the inverse transform leaves out.
    pub fn normalizer(&self, packs: usize, layout: Layout) -> u64 {
        let p = self.modulus.prime();
        p - ((p - 1) >> if layout == Layout::Single { packs * LANES } else { packs }.ilog2())
    }

    fn tables(&self, packs: usize, layout: Layout) -> &[Roots; 2] {
        let log_size = (packs * LANES).ilog2();
        self.tables[log_size as usize][layout as usize].get_or_init(|| {
            let root = self.modulus.pow(self.root, 1 << (self.levels - log_size));
            Box::new([root, self.modulus.inv(root)].map(|root| Roots::new(self.modulus, root, log_size, layout)))
        })
    }

    /// Replaces coefficients (at most 3 p in size) by the first `length` packs of their spectrum (at most p / 2).
    /// The buffer's length is a power of two, and `length` comes from [`truncation`].
    pub fn forward(&self, buffer: &mut [Pack], length: usize, layout: Layout) {
        let roots = &self.tables(buffer.len(), layout)[0];
        let (mut rest, mut length, mut node) = (buffer, length, 0);
        while length < rest.len() {
            let (low, high) = rest.split_at_mut(rest.len() / 2);
            if length <= low.len() {
                blend(roots.p, low, 1.0, high, roots.nodes[node]);
                (rest, node) = (low, 2 * node);
            } else {
                with_lanes!(lanes => butterflies::pass2::<_, true>(lanes, roots, low, high, node));
                whole::<true>(roots, low, 2 * node);
                (rest, length, node) = (high, length - low.len(), 2 * node + 1);
            }
        }
        whole::<true>(roots, rest, node);
    }

    /// Replaces `length` packs of a spectrum (at most p in size), followed by zeros, by N times the coefficients
    /// (at most 2 p). Whatever follows them is scratch.
    pub fn inverse(&self, buffer: &mut [Pack], length: usize, layout: Layout) {
        truncated_inverse(self.modulus, self.tables(buffer.len(), layout), buffer, length, 0);
    }
}

fn blend(p: u64, target: &mut [Pack], a: f64, source: &[Pack], b: f64) {
    with_lanes!(lanes => butterflies::blend(lanes, p, target, a, source, b));
}

/// The node's first `known` packs hold values, and the others hold coefficients times the node's size.
fn truncated_inverse(modulus: Modulus, tables: &[Roots; 2], packs: &mut [Pack], known: usize, node: usize) {
    if known == packs.len() {
        return whole::<false>(&tables[1], packs, node);
    }
    let (p, w) = (modulus.prime(), tables[0].nodes[node]);
    let (low, high) = packs.split_at_mut(packs.len() / 2);
    if let Some(rest) = known.checked_sub(low.len()) {
        whole::<false>(&tables[1], low, 2 * node);
        with_lanes!(lanes => butterflies::cross(lanes, p, &mut low[rest..], &mut high[rest..], w));
        if rest > 0 {
            truncated_inverse(modulus, tables, high, rest, 2 * node + 1);
            let (low, high) = (&mut low[..rest], &mut high[..rest]);
            with_lanes!(lanes => butterflies::pass2::<_, false>(lanes, &tables[1], low, high, node));
        }
    } else {
        let half = p.div_ceil(2);
        let half_root = modulus.mul(half, modulus.reduce_signed(w as i64));
        blend(p, &mut low[known..], balanced(half, p), &high[known..], balanced(half_root, p));
        truncated_inverse(modulus, tables, low, known, 2 * node);
        blend(p, &mut low[..known], 2.0, &high[..known], -w);
    }
}

/// Every level of one node.
fn whole<const FORWARD: bool>(roots: &Roots, packs: &mut [Pack], node: usize) {
    if packs.len() <= CACHED {
        return with_lanes!(lanes => butterflies::block::<_, FORWARD>(lanes, roots, packs, node));
    }
    if FORWARD {
        top_levels::<FORWARD>(roots, packs, node);
    }
    let quarter = packs.len() / 4;
    let descend = |(i, child): (usize, &mut [Pack])| whole::<FORWARD>(roots, child, 4 * node + i);
    let is_large = packs.len() >= PARALLEL;
    packs.chunks_mut(quarter).enumerate().par_map_if(is_large, descend);
    if !FORWARD {
        top_levels::<FORWARD>(roots, packs, node);
    }
}

fn top_levels<const FORWARD: bool>(roots: &Roots, packs: &mut [Pack], node: usize) {
    let pass =
        |parts: [&mut [Pack]; 4]| with_lanes!(lanes => butterflies::pass4::<_, FORWARD>(lanes, roots, parts, node));
    if packs.len() <= PARALLEL {
        return pass(butterflies::quarters(packs));
    }
    let [a, b, c, d] = butterflies::quarters(packs).map(|quarter| quarter.chunks_mut(PARALLEL / 4));
    a.zip(b).zip(c.zip(d)).par_map(|((a, b), (c, d))| pass([a, b, c, d]));
}
