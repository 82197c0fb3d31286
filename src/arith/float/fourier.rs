//! The Fourier transform in complex doubles, on eight sequences at once, one in each lane.
//!
//! Products are modulo X^N - i. So one of up to N complex terms does not wrap, and one of up to 2 N real terms has its
//! upper half in the imaginary parts. N is 4, 5, 6 or 7 times a power of two. A first pass splits the modulus into that
//! many factors, and each X^2m - w^2 then splits into X^m - w and X^m + w. Spectra stay in the order of that tree.
//!
//! Cost: (N / 2) log2 N complex products. A result is off by about sqrt(log2 N) units in the last place of a typical one.

use std::sync::OnceLock;

use super::complex::Double;
use super::vector::{ComplexPack, Vector};
use crate::arith::simd::buffer::{SIZES, size_for};
use crate::arith::simd::{Lanes, with_lanes};

/// Three levels are done at a time, on this many terms.
const BLOCK: usize = 8;
const LEAST_LENGTH: usize = 4 * BLOCK;

/// Transforms of every length, each made when it is first needed.
#[derive(Debug)]
pub struct Transforms(Vec<OnceLock<Transform>>);

impl Transforms {
    pub fn new() -> Self {
        Self((0..SIZES).map(|_| OnceLock::new()).collect())
    }

    /// The shortest one of at least `length` terms.
    pub fn at_least(&self, length: usize) -> &Transform {
        let (size, length) = size_for(length.max(LEAST_LENGTH));
        let levels = length.ilog2() - 2;
        self.0[size].get_or_init(|| Transform::new(length >> levels, 1 << levels))
    }
}

#[derive(Debug)]
pub struct Transform {
    /// The degree of each factor after the first pass.
    part: usize,
    /// The powers of a root of unity whose order is the number of those factors.
    units: Vec<Double>,
    /// As many powers of a root of i of that order.
    weights: Vec<Double>,
    /// The w of the node of `size` terms from `start` on is at (N + start) / size.
    roots: Vec<Double>,
}

/// exp(2 π i · numerator / denominator), from an angle of at most an eighth of a turn, which rounds best.
fn root_of_unity(numerator: usize, denominator: usize) -> Double {
    let quarters = (4 * numerator + denominator / 2) / denominator;
    let rest = Double::cis(((4 * numerator) as f64 - (quarters * denominator) as f64) / (4 * denominator) as f64);
    (0..quarters % 4).fold(rest, |z, _| Double { re: -z.im, im: z.re })
}

/// Calls a method whose constant is the number of factors of the first pass.
macro_rules! with_radix {
    ($transform:ident . $method:ident($($argument:expr),+)) => {
        match $transform.units.len() {
            4 => with_lanes!(lanes => $transform.$method::<_, 4>(lanes, $($argument),+)),
            5 => with_lanes!(lanes => $transform.$method::<_, 5>(lanes, $($argument),+)),
            6 => with_lanes!(lanes => $transform.$method::<_, 6>(lanes, $($argument),+)),
            _ => with_lanes!(lanes => $transform.$method::<_, 7>(lanes, $($argument),+)),
        }
    };
}

/// A term of a sequence, as it is stored.
pub trait Term {
    fn load<L: Lanes>(&self, lanes: L) -> Vector<L>;
}

impl Term for ComplexPack {
    #[inline(always)]
    fn load<L: Lanes>(&self, lanes: L) -> Vector<L> {
        Vector::load(lanes, self)
    }
}

impl Transform {
    fn new(radix: usize, part: usize) -> Self {
        let length = radix * part;
        // A node's modulus is X^size - z, and this is the angle of z, in 4 N-ths of a turn.
        let mut angles = vec![0; length];
        for node in radix..length {
            angles[node] = if node < 2 * radix {
                (1 + 4 * (node - radix)) * part
            } else {
                angles[node / 2] / 2 + node % 2 * 2 * length
            };
        }
        Self {
            part,
            units: (0..radix).map(|k| root_of_unity(k, radix)).collect(),
            weights: (0..radix).map(|k| root_of_unity(k, 4 * radix)).collect(),
            roots: angles.into_iter().map(|angle| root_of_unity(angle / 2, 4 * length)).collect(),
        }
    }

    /// N.
    pub fn length(&self) -> usize {
        self.roots.len()
    }

    /// Writes the spectrum of X^`offset` times the terms into a buffer of N.
    pub fn forward(&self, terms: &[impl Term], offset: usize, buffer: &mut [ComplexPack]) {
        debug_assert!(offset + terms.len() <= self.length() && buffer.len() == self.length());
        with_radix!(self.split(terms, offset, buffer));
        self.descend(buffer);
    }

    fn descend(&self, buffer: &mut [ComplexPack]) {
        with_lanes!(lanes => for start in (0..buffer.len()).step_by(BLOCK) {
            let mut size = self.part;
            while size > 1 {
                let width = widest_pass(size);
                if start & (size - 1) == 0 {
                    self.pass::<_, true>(lanes, buffer, start, size, width);
                }
                size /= width;
            }
        });
    }

    /// Replaces a spectrum by its sequence.
    pub fn inverse(&self, buffer: &mut [ComplexPack]) {
        self.inverse_of_products(&[], buffer);
    }

    /// Writes the sequence whose spectrum is the sum of the pairs' products. With no pairs, it is the buffer's.
    pub fn inverse_of_products(&self, pairs: &[[&[ComplexPack]; 2]], buffer: &mut [ComplexPack]) {
        debug_assert!(buffer.len() == self.length());
        with_lanes!(lanes => for start in (0..buffer.len()).step_by(BLOCK) {
            if !pairs.is_empty() {
                sum_products(lanes, pairs, start, &mut buffer[start..start + BLOCK]);
            }
            let (end, mut size) = (start + BLOCK, 1);
            while size < self.part {
                let width = (self.part / size).min(BLOCK);
                size *= width;
                if end & (size - 1) != 0 {
                    break;
                }
                self.pass::<_, false>(lanes, buffer, end - size, size, width);
            }
        });
        with_radix!(self.join(buffer));
    }

    #[inline(always)]
    fn split<L: Lanes, const R: usize>(&self, l: L, terms: &[impl Term], offset: usize, buffer: &mut [ComplexPack]) {
        let (units, weights) = (&self.units[..R], &self.weights[..R]);
        for k in 0..self.part {
            let mut x = [Vector::zero(l); R];
            for t in 0..R {
                if let Some(term) = terms.get((t * self.part + k).wrapping_sub(offset)) {
                    x[t] = if t == 0 { term.load(l) } else { term.load(l).times(Vector::splat(l, weights[t])) };
                }
            }
            for (t, y) in small_transform(l, x, units).into_iter().enumerate() {
                buffer[t * self.part + k] = y.store();
            }
        }
    }

    #[inline(always)]
    fn join<L: Lanes, const R: usize>(&self, l: L, buffer: &mut [ComplexPack]) {
        let mut weights = [Double::default(); R];
        for (scaled, weight) in weights.iter_mut().zip(&self.weights) {
            *scaled = weight.conjugate().scaled(1.0 / buffer.len() as f64);
        }
        for k in 0..self.part {
            let mut x = [Vector::zero(l); R];
            for t in 0..R {
                x[(R - t) % R] = Vector::load(l, &buffer[t * self.part + k]);
            }
            for (t, y) in small_transform(l, x, &self.units[..R]).into_iter().enumerate() {
                buffer[t * self.part + k] = y.times(Vector::splat(l, weights[t])).store();
            }
        }
    }

    /// The levels that split a node into `width` nodes, or join them.
    #[inline(always)]
    fn pass<L: Lanes, const FORWARD: bool>(
        &self,
        l: L,
        buffer: &mut [ComplexPack],
        start: usize,
        size: usize,
        width: usize,
    ) {
        let (node, terms) = ((buffer.len() + start) >> size.trailing_zeros(), &mut buffer[start..start + size]);
        match width {
            2 => butterflies::<L, FORWARD, 2>(l, &self.roots, node, terms),
            4 => butterflies::<L, FORWARD, 4>(l, &self.roots, node, terms),
            _ => butterflies::<L, FORWARD, 8>(l, &self.roots, node, terms),
        }
    }
}

/// Levels beyond a multiple of three go first.
#[inline(always)]
fn widest_pass(size: usize) -> usize {
    [8, 2, 4][size.trailing_zeros() as usize % 3]
}

/// The values at the powers of a root of unity. Terms t and R - t share their cosines and sines.
#[inline(always)]
fn small_transform<L: Lanes, const R: usize>(l: L, mut x: [Vector<L>; R], units: &[Double]) -> [Vector<L>; R] {
    for t in 1..R.div_ceil(2) {
        (x[t], x[R - t]) = (x[t].plus(x[R - t]), x[t].minus(x[R - t]));
    }
    let mut y = x;
    for j in 0..R / 2 + 1 {
        let (mut even, mut odd) = (x[0], Vector::zero(l));
        for t in 1..R / 2 + 1 {
            let unit = units[j * t % R];
            even = even.plus_multiple(l.splat(unit.re), x[t]);
            if 2 * t < R && 2 * j % R != 0 {
                odd = odd.plus_multiple(l.splat(unit.im), x[R - t]);
            }
        }
        (y[j], y[(R - j) % R]) = if 2 * j % R == 0 { (even, even) } else { even.plus_minus_rotated(odd) };
    }
    y
}

/// (x + w y, x - w y), or twice its inverse. A second child's root is i times the first's, which is `w`.
#[inline(always)]
fn butterfly<L: Lanes, const FORWARD: bool>(
    x: Vector<L>,
    y: Vector<L>,
    w: Vector<L>,
    is_second: bool,
) -> (Vector<L>, Vector<L>) {
    match (FORWARD, is_second) {
        (true, false) => (x.plus(y.times(w)), x.minus(y.times(w))),
        (true, true) => x.plus_minus_rotated(y.times(w)),
        (false, false) => (x.plus(y), x.minus(y).times_conjugate(w)),
        (false, true) => (x.plus(y), x.minus_rotated_back(y).times_conjugate(w)),
    }
}

#[inline(always)]
fn butterflies<L: Lanes, const FORWARD: bool, const WIDTH: usize>(
    l: L,
    roots: &[Double],
    node: usize,
    terms: &mut [ComplexPack],
) {
    let (stride, levels) = (terms.len() / WIDTH, WIDTH.ilog2() as usize);
    let mut w = [Vector::zero(l); 4];
    for (k, place) in [node, 2 * node, 4 * node, 4 * node + 2].into_iter().enumerate().take(WIDTH / 2) {
        w[k] = Vector::splat(l, roots[place]);
    }
    for k in 0..stride {
        let mut x = [Vector::zero(l); WIDTH];
        for t in 0..WIDTH {
            x[t] = Vector::load(l, &terms[t * stride + k]);
        }
        for turn in 0..levels {
            let level = if FORWARD { turn } else { levels - 1 - turn };
            let half = WIDTH >> (level + 1);
            for pair in 0..WIDTH / 2 {
                let (child, t) = (pair / half, pair + pair / half * half);
                (x[t], x[t + half]) = butterfly::<L, FORWARD>(x[t], x[t + half], w[level + child / 2], child % 2 == 1);
            }
        }
        for t in 0..WIDTH {
            terms[t * stride + k] = x[t].store();
        }
    }
}

/// Writes the sum of the pairs' products from `start` on, into a `run` of a multiple of eight terms.
pub fn write_products(pairs: &[[&[ComplexPack]; 2]], start: usize, run: &mut [ComplexPack]) {
    with_lanes!(lanes => for (k, block) in run.chunks_exact_mut(BLOCK).enumerate() {
        sum_products(lanes, pairs, start + k * BLOCK, block);
    });
}

#[inline(always)]
fn sum_products<L: Lanes>(l: L, pairs: &[[&[ComplexPack]; 2]], start: usize, block: &mut [ComplexPack]) {
    let mut sums = [Vector::zero(l); BLOCK];
    for [a, b] in pairs {
        let (a, b) = (&a[start..start + BLOCK], &b[start..start + BLOCK]);
        for k in 0..BLOCK {
            sums[k] = sums[k].plus_product(Vector::load(l, &a[k]), Vector::load(l, &b[k]));
        }
    }
    for k in 0..BLOCK {
        block[k] = sums[k].store();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::float::real::DOUBLE_BITS;
    use crate::arith::simd::{LANES, Pack};
    use crate::testing;

    #[test]
    fn products_match_schoolbook_and_wrap_to_i() {
        let transforms = Transforms::new();
        for (seed, mut random) in testing::seeds(60) {
            let transform = transforms.at_least(1 + random.below(16 << (seed % 7)) as usize);
            let (length, lane) = (transform.length(), seed as usize % LANES);
            let mut pack = || Pack(std::array::from_fn(|_| random.below(1 << 18) as f64 - 131_072.0));
            let [a, b]: [Vec<_>; 2] =
                [0; 2].map(|_| (0..length).map(|_| ComplexPack { re: pack(), im: pack() }).collect());
            let mut expected = vec![Double::default(); length];
            for (i, j) in (0..length).flat_map(|i| (0..length).map(move |j| (i, j))) {
                let wrap = if i + j < length { Double::ONE } else { Double { re: 0.0, im: 1.0 } };
                let sum = &mut expected[(i + j) % length];
                *sum = sum.plus(&a[i].lane(lane).product(&b[j].lane(lane)).product(&wrap), DOUBLE_BITS);
            }
            let [mut first, mut second, mut product] = [0; 3].map(|_| vec![ComplexPack::default(); length]);
            transform.forward(&a, 0, &mut first);
            transform.forward(&b, 0, &mut second);
            transform.inverse_of_products(&[[&first, &second]], &mut product);
            for (found, expected) in product.iter().map(|term| term.lane(lane)).zip(expected) {
                assert!((found.re - expected.re).hypot(found.im - expected.im) < 0.01, "seed {seed}, N = {length}");
            }
        }
    }
}
