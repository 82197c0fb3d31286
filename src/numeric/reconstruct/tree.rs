//! The Kronecker form of a set of points, as polynomials with long real coefficients, by a product tree.
//!
//! Every leaf is quadratic: a conjugate pair, or a real point and a root at 0 that is divided out in the end. Leading
//! coefficients are left implicit, so a node of d points has d rows of W and d of each V_j, and a merge works in place.
//! It is a convolution in two dimensions. Along the digits, lanes hold eight rows. Along Y, they hold eight frequencies.
//!
//! Cost: per level and polynomial, two transforms along the digits and three along Y, of points · digits terms in all.

use crate::arith::float::complex::Double;
use crate::arith::float::fourier::Transforms;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::float::wide::product::REACH;
use crate::arith::float::wide::{Wide, top};
use crate::arith::simd::{LANES, Lanes, Pack, with_lanes};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};

/// Eight leaves. For W and then each V_j, the constant coefficients and those of Y, in the real parts.
pub type Leaves = Vec<[Wide; 2]>;

/// Rows of one polynomial in eight leaves.
const ROWS: usize = 2 * LANES;

/// The block, lane and part that hold a power of Y.
pub fn locate_row(power: usize) -> [usize; 3] {
    [power / ROWS, power % ROWS / 2, power % 2]
}

/// Eight rows of one polynomial, with room for their spectrum.
struct Group {
    digits: Wide,
    spectrum: Vec<ComplexPack>,
}

pub struct Tree<'a> {
    pub context: &'a Context,
    pub transforms: &'a Transforms,
    /// Digits kept after the point.
    pub fraction: i64,
}

impl Tree<'_> {
    /// The union of all leaves, in their layout.
    pub fn product(&self, leaves: Vec<Leaves>) -> Result<Vec<Leaves>> {
        let polynomials = leaves[0].len();
        let mut groups: Vec<Group> = leaves.into_iter().flatten().flatten().map(Group::of).collect();
        self.unite(&mut groups, polynomials)?;
        let block = |groups: &mut [Group]| {
            groups
                .as_chunks_mut()
                .0
                .iter_mut()
                .map(|pair| pair.each_mut().map(|g| std::mem::take(&mut g.digits)))
                .collect()
        };
        Ok(groups.chunks_mut(2 * polynomials).map(block).collect())
    }

    fn unite(&self, groups: &mut [Group], polynomials: usize) -> Result<()> {
        let half = (groups.len() / (2 * polynomials)).div_ceil(2);
        if groups.len() == 2 * polynomials {
            return [2, 4, 8].into_iter().try_for_each(|rows| self.merge(groups, polynomials, rows));
        }
        let (first, second) = groups.split_at_mut(2 * polynomials * half);
        let (first, second) = parallel::join(|| self.unite(first, polynomials), || self.unite(second, polynomials));
        first.and(second)?;
        self.merge(groups, polynomials, ROWS * half)
    }

    /// Merges each node of `half` rows with the next one, which is no larger.
    fn merge(&self, groups: &mut [Group], polynomials: usize, half: usize) -> Result<()> {
        let low = -self.fraction;
        let length = (top(groups.iter().map(|group| &group.digits)).unwrap_or(0).max(1) - low) as usize;
        let (transform, mut one) = (self.transforms.at_least(length), Group::of(Wide::constant(&[1.0])));
        let size = transform.length();
        groups.iter_mut().chain([&mut one]).try_par_map(|Group { digits, spectrum }| {
            let (offset, digits) = digits.above(low);
            spectrum.reserve_exact(size.saturating_sub(spectrum.len()));
            spectrum.resize(size, ComplexPack::default());
            transform.forward(digits, offset, spectrum);
            self.context.check()
        })?;

        let mut slices: Vec<Vec<&mut Square>> = (0..size / LANES).map(|_| Vec::with_capacity(groups.len())).collect();
        for group in groups.iter_mut() {
            slices.iter_mut().zip(group.spectrum.as_chunks_mut().0).for_each(|(slice, square)| slice.push(square));
        }
        slices.into_iter().zip(one.spectrum.as_chunks().0).try_par_map_with(
            Slice::default,
            |slice, (mut squares, one)| {
                slice.merge(self.transforms, &mut squares, one, polynomials, half);
                self.context.check()
            },
        )?;

        let skipped = (self.fraction - REACH).max(0) as usize;
        groups.iter_mut().try_par_map(|Group { digits, spectrum }| {
            transform.inverse(spectrum);
            let sum = |k: usize| ComplexPack {
                re: if k < size { spectrum[k].re } else { spectrum[k - size].im },
                im: Pack::default(),
            };
            *digits = Wide::from_sums(2 * low + skipped as i64, (skipped..2 * length).map(sum));
            self.context.check()
        })?;
        Ok(())
    }
}

impl Group {
    fn of(digits: Wide) -> Self {
        Self { digits, spectrum: Vec::new() }
    }
}

/// Eight frequencies of eight rows.
type Square = [ComplexPack; LANES];

#[inline(always)]
fn transposed<L: Lanes>(l: L, square: &Square) -> Square {
    let (mut re, mut im, mut result) = ([l.splat(0.0); LANES], [l.splat(0.0); LANES], *square);
    for k in 0..LANES {
        (re[k], im[k]) = (l.load(&square[k].re), l.load(&square[k].im));
    }
    let (re, im) = (l.transpose(re), l.transpose(im));
    for k in 0..LANES {
        result[k] = Vector::new(l, re[k], im[k]).store();
    }
    result
}

/// Buffers for the products along Y at eight frequencies.
#[derive(Default)]
struct Slice {
    /// The rows of each polynomial in turn.
    rows: Vec<ComplexPack>,
    /// The two nodes' W, with their leading coefficients.
    eliminants: [Vec<ComplexPack>; 2],
    /// Those of the two W, the two V_j, and a product.
    spectra: [Vec<ComplexPack>; 5],
}

impl Slice {
    fn merge(
        &mut self,
        transforms: &Transforms,
        squares: &mut [&mut Square],
        one: &Square,
        polynomials: usize,
        half: usize,
    ) {
        let count = squares.len() * LANES / polynomials;
        let first_row = |group: usize| group / 2 % polynomials * count + group / (2 * polynomials) * ROWS + group % 2;
        self.rows.resize(count * polynomials, ComplexPack::default());
        let one = with_lanes!(lanes => {
            for (group, square) in squares.iter().enumerate() {
                let rows = &mut self.rows[first_row(group)..][..ROWS - 1];
                for (lane, row) in transposed(lanes, square).into_iter().enumerate() {
                    rows[2 * lane] = row;
                }
            }
            transposed(lanes, one)[0]
        });
        for start in (0..count).step_by(2 * half) {
            let nodes = [start..start + half, start + half..count.min(start + 2 * half)];
            for (eliminant, node) in self.eliminants.iter_mut().zip(nodes.clone()) {
                eliminant.clear();
                eliminant.extend_from_slice(&self.rows[node]);
                eliminant.push(one);
            }
            if half < ROWS {
                for (k, rows) in self.rows.chunks_mut(count).enumerate() {
                    with_lanes!(lanes => schoolbook(lanes, &self.eliminants, &mut rows[start..nodes[1].end], k == 0));
                }
            } else {
                self.through_transforms(transforms, count, half, one);
            }
        }
        with_lanes!(lanes => for (group, square) in squares.iter_mut().enumerate() {
            let (rows, mut gathered) = (&self.rows[first_row(group)..][..ROWS - 1], [ComplexPack::default(); LANES]);
            for (lane, row) in gathered.iter_mut().enumerate() {
                *row = rows[2 * lane];
            }
            **square = transposed(lanes, &gathered);
        });
    }

    /// For two nodes that have all `count` rows between them.
    fn through_transforms(&mut self, transforms: &Transforms, count: usize, half: usize, one: ComplexPack) {
        let transform = transforms.at_least(count);
        self.spectra.iter_mut().for_each(|spectrum| spectrum.resize(transform.length(), ComplexPack::default()));
        let [first, second, first_numerator, second_numerator, product] = &mut self.spectra;
        transform.forward(&self.eliminants[0], 0, first);
        transform.forward(&self.eliminants[1], 0, second);
        for (k, rows) in self.rows.chunks_mut(count).enumerate() {
            if k == 0 {
                transform.inverse_of_products(&[[first, second]], product);
            } else {
                transform.forward(&rows[..half], 0, first_numerator);
                transform.forward(&rows[half..], 0, second_numerator);
                transform.inverse_of_products(&[[first_numerator, second], [second_numerator, first]], product);
            }
            rows.copy_from_slice(&product[..count]);
        }
        // The leading coefficient has wrapped around to i times the constant one.
        if transform.length() == count {
            with_lanes!(l => {
                let (one, i) = (Vector::load(l, &one), Vector::splat(l, Double { re: 0.0, im: 1.0 }));
                self.rows[0] = Vector::load(l, &self.rows[0]).minus_product(one.times(i), one).store();
            });
        }
    }
}

/// Replaces the rows of two nodes of equal size by those of their union: W_1 W_2, or else V_1 W_2 + V_2 W_1.
#[inline(always)]
fn schoolbook<L: Lanes>(l: L, eliminants: &[Vec<ComplexPack>; 2], rows: &mut [ComplexPack], is_eliminant: bool) {
    let (first, second) = rows.split_at(rows.len() / 2);
    let terms = if is_eliminant { [&eliminants[0][..], &[]] } else { [first, second] };
    let mut sums = [Vector::zero(l); ROWS + 1];
    for (factor, other) in terms.into_iter().zip(eliminants.iter().rev()) {
        for (i, a) in factor.iter().enumerate() {
            for (sum, b) in sums[i..].iter_mut().zip(other) {
                *sum = sum.plus_product(Vector::load(l, a), Vector::load(l, b));
            }
        }
    }
    for (row, sum) in rows.iter_mut().zip(sums) {
        *row = sum.store();
    }
}

#[cfg(test)]
mod tests {
    use malachite_nz::integer::Integer;

    use super::*;
    use crate::arith::float::complex::Complex;
    use crate::arith::float::real::Float;
    use crate::arith::float::wide::DIGIT_BITS;
    use crate::testing;

    fn plus_product(mut sum: Vec<Integer>, f: &[Integer], g: &[Integer]) -> Vec<Integer> {
        sum.resize(sum.len().max(f.len() + g.len() - 1), 0.into());
        f.iter().enumerate().for_each(|(i, a)| sum[i..].iter_mut().zip(g).for_each(|(sum, b)| *sum += a * b));
        sum
    }

    #[test]
    fn integer_leaves_multiply_as_by_schoolbook() {
        let (context, transforms) = (testing::context(), Transforms::new());
        for (seed, mut random) in testing::seeds(12) {
            let count = LANES * (1 + seed as usize % 12);
            let mut pair = || [0; 2].map(|_| Integer::from(random.word() as i32));
            let leaves: Vec<[[Integer; 2]; 2]> = (0..count).map(|_| [pair(), pair()]).collect();
            let (mut eliminant, mut numerator) = (vec![Integer::from(1)], vec![Integer::from(0)]);
            for [w, v] in &leaves {
                let monic = [&w[..], &[1.into()]].concat();
                numerator = plus_product(plus_product(Vec::new(), &numerator, &monic), &eliminant, v);
                eliminant = plus_product(Vec::new(), &eliminant, &monic);
            }
            let wide = |chunk: &[[[Integer; 2]; 2]], which: usize, k: usize| {
                let lanes: Vec<_> =
                    chunk.iter().map(|leaf| Complex::real(Float::from(leaf[which][k].clone()))).collect();
                Wide::from_lanes(lanes.iter(), 0)
            };
            let blocks = leaves.chunks(LANES).map(|chunk| (0..2).map(|j| [0, 1].map(|k| wide(chunk, j, k))).collect());
            let tree = Tree { context: &context, transforms: &transforms, fraction: 3 + seed as i64 };
            let blocks = tree.product(blocks.collect()).unwrap();
            for (which, expected) in [eliminant, numerator].iter().enumerate() {
                for (power, c) in expected[..2 * count].iter().enumerate() {
                    let [block, lane, part] = locate_row(power);
                    let found = blocks[block][which][part].fixed(lane, 0, DIGIT_BITS);
                    assert_eq!(found, c << DIGIT_BITS, "seed {seed}, power {power}");
                }
            }
        }
    }
}
