//! Eight sums of products modulo P, one in each lane, and a matrix that is stored for them.
//!
//! How a sum is held depends on the size of P: as a lazily reduced word, as a double, or as a residue.
//! Cost of eight products: two to four vector operations below 2^31, ten below 2^49, and eight divisions of words above.

use bytemuck::Pod;

use super::modulus::Modulus;
use super::ntt::residues::Residues;
use crate::arith::simd::{LANES, Lanes, Pack, ROUNDER};
use crate::support::parallel::Parallel;

pub type Words = [u64; LANES];

/// Packs of a matrix that are worth a task.
const TASK: usize = 1 << 15;
/// A matrix is asked for so many bytes ahead of its use.
const READ_AHEAD: usize = 4096;

/// Zero bits are zero sums, and zero factors.
pub trait Sums: Copy {
    /// A factor as a matrix holds it. Products with a large one wait for memory, so it takes as little as it can.
    type Stored: Pod;

    fn factor(self, words: &Words) -> Pack;
    /// cell += factor · c.
    fn add_product(self, cell: &mut Pack, factor: &Pack, c: u64);
    fn residues(self, cell: &Pack) -> Words;

    #[inline(always)]
    fn stored(self, words: &Words) -> Self::Stored {
        bytemuck::cast(self.factor(words))
    }

    /// For reading a matrix in order.
    #[inline(always)]
    fn fetched(self, stored: &Self::Stored) -> Pack {
        bytemuck::cast(*stored)
    }

    /// How many products may be added hastily before the cell must be settled.
    #[inline(always)]
    fn headroom(self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    fn add_hastily(self, cell: &mut Pack, factor: &Pack, c: u64) {
        self.add_product(cell, factor, c);
    }

    #[inline(always)]
    fn settle(self, _cell: &mut Pack) {}
}

/// `with_sums!(modulus, sums => kernel(sums, ..))` runs the kernel with the quickest [`Sums`] for the modulus.
macro_rules! with_sums {
    ($modulus:expr, $sums:ident => $kernel:expr) => {{
        use $crate::arith::modular::ntt::residues::{MODULUS_BOUND, Residues};
        use $crate::arith::simd::with_lanes;
        use $crate::arith::modular::sums::{NARROW_BOUND, Narrow};
        let modulus: &$crate::arith::modular::modulus::Modulus = $modulus;
        match modulus.prime() {
            ..NARROW_BOUND => with_lanes!(lanes => { let $sums = Narrow::new(lanes, modulus); $kernel }),
            p @ ..MODULUS_BOUND => with_lanes!(lanes => { let $sums = Residues::new(lanes, p); $kernel }),
            _ => {
                let $sums = *modulus;
                $kernel
            }
        }
    }};
}
pub(crate) use with_sums;

/// Sums of residues below this bound stay below a multiple of P^2 as words, and are only reduced when they are read.
pub const NARROW_BOUND: u64 = 1 << 31;

/// It keeps the quotient of a sum by P below 2^37.
const MOST_HEADROOM: u64 = 64;

#[derive(Clone, Copy)]
pub struct Narrow<L> {
    lanes: L,
    prime: i64,
    reciprocal: f64,
    /// `headroom` P^2.
    wrap: u64,
    headroom: usize,
}

impl<L> Narrow<L> {
    pub fn new(lanes: L, modulus: &Modulus) -> Self {
        let p = modulus.prime();
        let headroom = ((1 << 63) / (p * p)).min(MOST_HEADROOM);
        Self { lanes, prime: p as i64, reciprocal: 1.0 / p as f64, wrap: headroom * p * p, headroom: headroom as usize }
    }
}

impl<L: Lanes> Sums for Narrow<L> {
    type Stored = [u32; LANES];

    #[inline(always)]
    fn stored(self, words: &Words) -> Self::Stored {
        words.map(|word| word as u32)
    }

    #[inline(always)]
    fn fetched(self, stored: &Self::Stored) -> Pack {
        self.lanes.prefetch(stored.as_ptr().cast::<i8>().wrapping_add(READ_AHEAD));
        self.lanes.store(self.lanes.load_half_words(stored))
    }

    #[inline(always)]
    fn factor(self, words: &Words) -> Pack {
        bytemuck::cast(*words)
    }

    #[inline(always)]
    fn add_product(self, cell: &mut Pack, factor: &Pack, c: u64) {
        self.add_hastily(cell, factor, c);
        self.settle(cell);
    }

    #[inline(always)]
    fn headroom(self) -> usize {
        self.headroom
    }

    #[inline(always)]
    fn add_hastily(self, cell: &mut Pack, factor: &Pack, c: u64) {
        let lanes = self.lanes;
        *cell = lanes.store(lanes.mul_add_words(lanes.load(factor), c, lanes.load(cell)));
    }

    #[inline(always)]
    fn settle(self, cell: &mut Pack) {
        *cell = self.lanes.store(self.lanes.wrap_words(self.lanes.load(cell), self.wrap));
    }

    #[inline(always)]
    fn residues(self, cell: &Pack) -> Words {
        let mut words: Words = bytemuck::cast(*cell);
        for word in &mut words {
            // The quotient, rounded to nearest in doubles, leaves less than P on either side.
            let quotient = ((*word as i64 as f64 * self.reciprocal + ROUNDER).to_bits() - ROUNDER.to_bits()) as i64;
            let rest = (*word as i64).wrapping_sub(quotient.wrapping_mul(self.prime));
            *word = (rest + (rest >> 63 & self.prime)) as u64;
        }
        words
    }
}

impl<L: Lanes> Sums for Residues<L> {
    type Stored = Pack;

    #[inline(always)]
    fn factor(self, words: &Words) -> Pack {
        self.lanes.store(self.reduce(self.lanes.load_words(words)))
    }

    #[inline(always)]
    fn add_product(self, cell: &mut Pack, factor: &Pack, c: u64) {
        let lanes = self.lanes;
        let product = self.mul(lanes.splat(c as i64 as f64), lanes.load(factor));
        *cell = lanes.store(self.reduce(lanes.add(lanes.load(cell), product)));
    }

    #[inline(always)]
    fn residues(self, cell: &Pack) -> Words {
        self.lanes.store_words(self.canonical(self.lanes.load(cell)))
    }
}

impl Sums for Modulus {
    type Stored = Pack;

    fn factor(self, words: &Words) -> Pack {
        bytemuck::cast(*words)
    }

    fn add_product(self, cell: &mut Pack, factor: &Pack, c: u64) {
        let (sums, factor): (&mut Words, &Words) = (bytemuck::cast_mut(cell), bytemuck::cast_ref(factor));
        sums.iter_mut().zip(factor).for_each(|(sum, &x)| *sum = self.mul_add(x, c, *sum));
    }

    fn residues(self, cell: &Pack) -> Words {
        bytemuck::cast(*cell)
    }
}

/// A matrix in strips of eight rows.
pub struct Strips {
    modulus: Modulus,
    /// Each holds its columns as [`Sums::Stored`], and perhaps one more that is zero.
    strips: Vec<Vec<Pack>>,
    /// The columns of all strips.
    packs: usize,
}

/// Independent sums per strip, which hide the latency of one.
const CHAINS: usize = 3;

impl Strips {
    /// Rows may be shorter than the matrix is wide.
    pub fn new(modulus: &Modulus, rows: &[Vec<u64>]) -> Self {
        let (mut strips, mut packs) = (Vec::new(), 0);
        for columns in rows.chunks(LANES).map(transposed) {
            strips.push(with_sums!(modulus, sums => stored_strip(sums, &columns)));
            packs += columns.len();
        }
        Self { modulus: *modulus, strips, packs }
    }

    pub fn entries(&self) -> usize {
        LANES * self.packs
    }

    /// The product with a vector, which may be short. It is padded with zeros to a multiple of eight.
    pub fn apply(&self, vector: &[u64]) -> Vec<u64> {
        let product = |strip: &Vec<Pack>| with_sums!(&self.modulus, sums => dot(sums, &self.modulus, strip, vector));
        self.strips.iter().par_map_if(self.packs >= TASK, product).into_flattened()
    }

    /// The same for eight vectors, reading the matrix once, and only from where one of them is not zero.
    pub fn apply_to_block(&self, vectors: &[Vec<u64>; LANES]) -> [Vec<u64>; LANES] {
        let block = transposed(vectors);
        let first = block.iter().take_while(|&words| *words == [0; LANES]).count();
        let product = |strip: &Vec<Pack>| with_sums!(&self.modulus, sums => block_dot(sums, strip, &block, first));
        let products: Vec<[Words; LANES]> = self.strips.iter().par_map_if(LANES * self.packs >= 2 * TASK, product);
        std::array::from_fn(|k| products.iter().flat_map(|strip| strip[k]).collect())
    }
}

/// The columns of up to eight rows, of which the shorter ones go on with zeros.
pub fn transposed(rows: &[Vec<u64>]) -> Vec<Words> {
    let mut columns = vec![[0; LANES]; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (lane, row) in rows.iter().enumerate() {
        columns.iter_mut().zip(row).for_each(|(column, &entry)| column[lane] = entry);
    }
    columns
}

#[inline(always)]
fn stored_strip<A: Sums>(sums: A, columns: &[Words]) -> Vec<Pack> {
    let mut strip = vec![Pack::default(); (columns.len() * size_of::<A::Stored>()).div_ceil(size_of::<Pack>())];
    for (stored, words) in bytemuck::cast_slice_mut(&mut strip).iter_mut().zip(columns) {
        *stored = sums.stored(words);
    }
    strip
}

#[inline(always)]
fn dot<A: Sums>(sums: A, modulus: &Modulus, strip: &[Pack], vector: &[u64]) -> Words {
    let (mut cells, strip) = ([Pack::default(); CHAINS], bytemuck::cast_slice::<_, A::Stored>(strip));
    let (groups, rest) = strip[..strip.len().min(vector.len())].as_chunks::<CHAINS>();
    for (factors, words) in groups.iter().zip(vector.as_chunks::<CHAINS>().0) {
        for k in 0..CHAINS {
            sums.add_product(&mut cells[k], &sums.fetched(&factors[k]), words[k]);
        }
    }
    for (factor, &c) in rest.iter().zip(&vector[CHAINS * groups.len()..]) {
        sums.add_product(&mut cells[0], &sums.fetched(factor), c);
    }
    let mut total = [0; LANES];
    for cell in &cells {
        total.iter_mut().zip(sums.residues(cell)).for_each(|(sum, x)| *sum = modulus.add(*sum, x));
    }
    total
}

#[inline(always)]
fn block_dot<A: Sums>(sums: A, strip: &[Pack], block: &[Words], first: usize) -> [Words; LANES] {
    let strip = bytemuck::cast_slice::<_, A::Stored>(strip).get(first..).unwrap_or_default();
    let (mut cells, block) = ([Pack::default(); LANES], &block[first..]);
    for (strip, block) in strip.chunks(sums.headroom()).zip(block.chunks(sums.headroom())) {
        for (stored, words) in strip.iter().zip(block) {
            let factor = &sums.fetched(stored);
            for k in 0..LANES {
                sums.add_hastily(&mut cells[k], factor, words[k]);
            }
        }
        for cell in &mut cells {
            sums.settle(cell);
        }
    }
    let mut totals = [[0; LANES]; LANES];
    for (total, cell) in totals.iter_mut().zip(&cells) {
        *total = sums.residues(cell);
    }
    totals
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn a_product_with_a_vector_matches_the_plain_sums() {
        for (seed, mut random) in testing::seeds(200) {
            let p = if seed % 5 == 0 { (1 << 31) - 1 } else { testing::field(&mut random).prime() };
            let [height, width] = if seed < 3 { [400, 900] } else { [0; 2].map(|_| testing::length(&mut random, 50)) };
            let rows: Vec<_> =
                (0..height).map(|i| testing::residues(&mut random, p, width - i % 3 * width / 4)).collect();
            let mut vector = testing::residues(&mut random, p, width - seed as usize % 2 * width / 3);
            let zeros = seed as usize % 3 * vector.len() / 2;
            vector[..zeros].fill(0);
            let plain =
                |row: &Vec<u64>| row.iter().zip(&vector).fold(0, |sum, (&a, &b)| (sum + naive::mul(p, a, b)) % p);
            let strips = Strips::new(&Modulus::new(p), &rows);
            let (found, lane) = (strips.apply(&vector), seed as usize % LANES);
            let block = std::array::from_fn(|k| {
                if k == lane { vector.clone() } else { [vec![0; zeros], random.vector(k, p)].concat() }
            });
            assert_eq!(strips.apply_to_block(&block)[lane], found, "seed {seed}");
            assert_eq!(found[..height], rows.iter().map(plain).collect::<Vec<_>>(), "seed {seed}");
        }
    }
}
