//! The vector kernels of the transform.
//!
//! A leaf is 8 packs. Its last three levels run after a transposition, which is not undone: the order of a
//! spectrum is of no concern to pointwise products.
//!
//! Sizes, in multiples of p: forward passes take and give at most 3.5, and leaves give 0.5. Inverse passes
//! take and give at most 1.8. Each reduces just enough operands to stay there.

use super::residues::Residues;
use super::roots::{Layout, Roots};
use crate::arith::simd::{LANES, Lanes, Pack};

/// A node, its children and its grandchildren, by level and place.
const SUBTREE: [(usize, usize); 7] = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (2, 3)];

/// (x + w y, x - w y).
#[inline(always)]
fn split<L: Lanes>(r: Residues<L>, x: L::Vector, y: L::Vector, w: L::Vector) -> (L::Vector, L::Vector) {
    let product = r.mul(y, w);
    (r.lanes.add(x, product), r.lanes.sub(x, product))
}

/// (x + y, w (x - y)): twice the inverse of `split` when w is the inverse root.
#[inline(always)]
fn join<L: Lanes>(r: Residues<L>, x: L::Vector, y: L::Vector, w: L::Vector) -> (L::Vector, L::Vector) {
    (r.lanes.add(x, y), r.mul(r.lanes.sub(x, y), w))
}

/// Two levels, with a node's root and its children's.
#[inline(always)]
fn radix4<L: Lanes, const FORWARD: bool>(r: Residues<L>, x: [L::Vector; 4], w: [L::Vector; 3]) -> [L::Vector; 4] {
    if FORWARD {
        let (a, c) = split(r, r.reduce(x[0]), x[2], w[0]);
        let (b, d) = split(r, x[1], x[3], w[0]);
        let ((a, b), (c, d)) = (split(r, a, b, w[1]), split(r, c, d, w[2]));
        [a, b, c, d]
    } else {
        let ((a, b), (c, d)) = (join(r, x[0], x[1], w[1]), join(r, x[2], x[3], w[2]));
        let ((a, c), (b, d)) = (join(r, a, c, w[0]), join(r, b, d, w[0]));
        [r.reduce(a), b, c, d]
    }
}

/// Three levels, with the roots of a node, its children and its grandchildren.
#[inline(always)]
fn radix8<L: Lanes, const FORWARD: bool>(r: Residues<L>, mut x: [L::Vector; 8], w: [L::Vector; 7]) -> [L::Vector; 8] {
    if FORWARD {
        for i in 0..4 {
            (x[i], x[i + 4]) = split(r, x[i], x[i + 4], w[0]);
        }
    }
    let low = radix4::<L, FORWARD>(r, [x[0], x[1], x[2], x[3]], [w[1], w[3], w[4]]);
    let high = radix4::<L, FORWARD>(r, [x[4], x[5], x[6], x[7]], [w[2], w[5], w[6]]);
    for i in 0..4 {
        (x[i], x[i + 4]) = if FORWARD { (low[i], high[i]) } else { join(r, low[i], high[i], w[0]) };
        if !FORWARD && i > 0 {
            x[i] = r.reduce(x[i]);
        }
    }
    x
}

#[inline(always)]
fn leaf<L: Lanes, const FORWARD: bool>(r: Residues<L>, roots: &Roots, packs: &mut [Pack; LANES], node: usize) {
    let lanes = r.lanes;
    let mut across = [lanes.splat(0.0); 7];
    let mut within = across;
    for (i, (level, offset)) in SUBTREE.into_iter().enumerate() {
        across[i] = lanes.splat(roots.nodes[(node << level) + offset]);
        within[i] = r.mul(lanes.load(&roots.within_leaf[i]), lanes.splat(roots.leaves[node][level]));
    }
    let (first, second) = if FORWARD { (across, within) } else { (within, across) };
    let x = radix8::<L, FORWARD>(r, bytemuck::cast(*packs), first);
    let x = radix8::<L, FORWARD>(r, lanes.transpose(x), second);
    for i in 0..LANES {
        packs[i] = lanes.store(if FORWARD { r.reduce(x[i]) } else { x[i] });
    }
}

/// A leaf whose lanes are separate sequences: its three levels are all there is.
#[inline(always)]
fn separate_leaf<L: Lanes, const FORWARD: bool>(r: Residues<L>, roots: &Roots, packs: &mut [Pack; LANES], node: usize) {
    let mut w = [r.lanes.splat(0.0); 7];
    for (i, (level, offset)) in SUBTREE.into_iter().enumerate() {
        w[i] = r.lanes.splat(roots.nodes[(node << level) + offset]);
    }
    let x = radix8::<L, FORWARD>(r, bytemuck::cast(*packs), w);
    for i in 0..LANES {
        packs[i] = r.lanes.store(if FORWARD { r.reduce(x[i]) } else { x[i] });
    }
}

/// The two levels at `node`, on matching parts of its four quarters.
#[inline(always)]
pub fn pass4<L: Lanes, const FORWARD: bool>(lanes: L, roots: &Roots, quarters: [&mut [Pack]; 4], node: usize) {
    let r = Residues::new(lanes, roots.p);
    let w = &roots.nodes;
    let w = [lanes.splat(w[node]), lanes.splat(w[2 * node]), lanes.splat(w[2 * node + 1])];
    let [a, b, c, d] = quarters;
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let x = radix4::<L, FORWARD>(r, [lanes.load(a), lanes.load(b), lanes.load(c), lanes.load(d)], w);
        (*a, *b, *c, *d) = (lanes.store(x[0]), lanes.store(x[1]), lanes.store(x[2]), lanes.store(x[3]));
    }
}

/// The one level at `node`, on matching parts of its two halves.
#[inline(always)]
pub fn pass2<L: Lanes, const FORWARD: bool>(lanes: L, roots: &Roots, low: &mut [Pack], high: &mut [Pack], node: usize) {
    let (r, w) = (Residues::new(lanes, roots.p), lanes.splat(roots.nodes[node]));
    for (a, b) in low.iter_mut().zip(high) {
        let (x, y) = (lanes.load(a), lanes.load(b));
        let (x, y) = if FORWARD { split(r, r.reduce(x), y, w) } else { join(r, x, y, w) };
        (*a, *b) = (lanes.store(if FORWARD { x } else { r.reduce(x) }), lanes.store(y));
    }
}

#[inline(always)]
pub fn quarters(packs: &mut [Pack]) -> [&mut [Pack]; 4] {
    let quarter = packs.len() / 4;
    let (low, high) = packs.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    [a, b, c, d]
}

/// Every level of a node that fits the first cache.
#[inline(always)]
pub fn block<L: Lanes, const FORWARD: bool>(lanes: L, roots: &Roots, packs: &mut [Pack], node: usize) {
    let levels = (packs.len() / LANES).ilog2();
    // Step 0 is the leaves, step k has nodes of 4^k leaves, and an odd level is left for the top.
    let steps = levels.div_ceil(2);
    for turn in 0..=steps {
        let step = if FORWARD { steps - turn } else { turn };
        if step == 0 {
            let r = Residues::new(lanes, roots.p);
            for (i, packs) in packs.as_chunks_mut().0.iter_mut().enumerate() {
                match roots.layout {
                    Layout::Single => leaf::<L, FORWARD>(r, roots, packs, (node << levels) + i),
                    Layout::Separate => separate_leaf::<L, FORWARD>(r, roots, packs, (node << levels) + i),
                }
            }
        } else if 2 * step > levels {
            let (low, high) = packs.split_at_mut(packs.len() / 2);
            pass2::<L, FORWARD>(lanes, roots, low, high, node);
        } else {
            for (i, packs) in packs.chunks_exact_mut(LANES << (2 * step)).enumerate() {
                pass4::<L, FORWARD>(lanes, roots, quarters(packs), (node << (levels - 2 * step)) + i);
            }
        }
    }
}

/// Replaces each x in `target` by a x + b y, with y from `source`.
#[inline(always)]
pub fn blend<L: Lanes>(lanes: L, p: u64, target: &mut [Pack], a: f64, source: &[Pack], b: f64) {
    let (r, a, b) = (Residues::new(lanes, p), lanes.splat(a), lanes.splat(b));
    for (x, y) in target.iter_mut().zip(source) {
        *x = lanes.store(lanes.add(r.mul(lanes.load(x), a), r.mul(lanes.load(y), b)));
    }
}

/// From u = x + w y in `low` and 2y in `high`, makes 2x in `low` and x - w y in `high`.
#[inline(always)]
pub fn cross<L: Lanes>(lanes: L, p: u64, low: &mut [Pack], high: &mut [Pack], w: f64) {
    let (r, w) = (Residues::new(lanes, p), lanes.splat(w));
    for (a, b) in low.iter_mut().zip(high) {
        let u = lanes.load(a);
        let v = r.reduce(lanes.sub(u, r.mul(lanes.load(b), w)));
        (*a, *b) = (lanes.store(r.reduce(lanes.add(u, v))), lanes.store(v));
    }
}
