//! Sums of products of sequences over F_P, through the transform.
//!
//! An FFT prime is transformed directly. For any other, the products are made over the integers modulo up to
//! four auxiliary primes and put together by Garner's mixed-radix method. Operands stay transformed across a sum.
//!
//! Cost: one transform per operand and one per sum, times the number of primes.

use std::ops::Range;

use super::field::{AUXILIARY_PRIMES, Field};
use super::modulus::Modulus;
use super::ntt::residues::{MODULUS_BOUND, Residues, balanced};
use super::ntt::{self, Layout, NttPrime};
use crate::arith::simd::buffer::Buffer;
use crate::arith::simd::{LANES, Lanes, Pack, with_lanes};
use crate::support::parallel::Parallel;

/// Packs per run of a pointwise sum, so that the accumulators stay in the first cache.
const RUN: usize = 128;
/// Products of spectra are at most 0.55 p in size, so this many add up exactly.
const LAZY_TERMS: usize = 16;

/// A way to make products of up to a given length.
#[derive(Clone, Copy, Debug)]
pub struct Convolver<'a> {
    field: &'a Field,
    primes: &'a [NttPrime],
    /// The length of a spectrum.
    packs: usize,
    layout: Layout,
}

/// A transformed sequence, for each prime.
#[derive(Clone, Debug)]
pub struct Spectrum(Vec<Buffer>);

/// The positions `i · stride + j` for i in `rows` and j in `columns`.
#[derive(Clone, Debug)]
pub struct Window {
    pub stride: usize,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Window {
    pub fn contiguous(positions: Range<usize>) -> Self {
        Self { stride: 0, rows: 0..1, columns: positions }
    }
}

impl<'a> Convolver<'a> {
    /// For products modulo P of up to `length` terms, each a sum of at most `summands` products of residues.
    pub fn modular(field: &'a Field, length: usize, summands: usize) -> Self {
        let packs = ntt::truncation(length.div_ceil(LANES));
        match field.transform(packs) {
            Some(own) => Self { field, primes: std::slice::from_ref(own), packs, layout: Layout::Single },
            None => Self::integral(field, length, summands),
        }
    }

    /// The same for products over the integers.
    pub fn integral(field: &'a Field, length: usize, summands: usize) -> Self {
        let bits = 2.0 * (field.prime() as f64).log2() + (summands.max(1) as f64).log2();
        let count = (bits / (AUXILIARY_PRIMES[3] as f64).log2()) as usize + 1;
        Self {
            field,
            primes: &field.auxiliary().primes[..count],
            packs: ntt::truncation(length.div_ceil(LANES)),
            layout: Layout::Single,
        }
    }

    /// For eight products at once, one in each lane. Operands and results are then eight rows each.
    pub fn separate(field: &'a Field, length: usize, summands: usize) -> Self {
        Self { layout: Layout::Separate, ..Self::modular(field, length * LANES, summands) }
    }

    pub fn spectrum(&self, sequence: &[u64]) -> Spectrum {
        self.spectrum_of_rows(std::iter::once(sequence), 0)
    }

    /// The spectrum of the sequence that has row i at position i · `stride`, and zeros elsewhere.
    pub fn spectrum_of_rows<'r>(&self, rows: impl Iterator<Item = &'r [u64]> + Clone, stride: usize) -> Spectrum {
        let is_small = self.field.prime() < MODULUS_BOUND;
        self.spectrum_with(|buffer, modulus| match (self.layout, is_small) {
            (Layout::Single, true) => with_lanes!(_lanes => scatter(buffer, rows.clone(), stride, |residue| residue)),
            (Layout::Single, false) => scatter(buffer, rows.clone(), stride, |residue| modulus.reduce(residue)),
            (Layout::Separate, true) => {
                with_lanes!(lanes => interleave(lanes, buffer, rows.clone(), |residue| residue))
            }
            (Layout::Separate, false) => {
                with_lanes!(lanes => interleave(lanes, buffer, rows.clone(), |residue| modulus.reduce(residue)))
            }
        })
    }

    /// The spectrum of what `fill` writes into a zeroed buffer, given each prime in turn: integers below 2^49 in size.
    fn spectrum_with(&self, fill: impl Fn(&mut [Pack], Modulus)) -> Spectrum {
        let transform = |prime: &NttPrime| {
            let mut buffer = Buffer::new(self.packs.next_power_of_two(), 0);
            fill(&mut buffer, prime.modulus());
            prime.forward(&mut buffer, self.packs, self.layout);
            buffer
        };
        Spectrum(self.primes.iter().map(transform).collect())
    }

    /// The window of the sum of products, row by row, modulo P.
    pub fn dot(&self, pairs: &[(&Spectrum, &Spectrum)], window: &Window) -> Vec<u64> {
        let field = self.field;
        let mut digits = self.mixed_radix_dot(pairs, window);
        if self.primes[0].modulus() != **field && field.prime() < MODULUS_BOUND {
            digits.iter_mut().for_each(|digit| with_lanes!(lanes => reduce_words(lanes, field.prime(), digit)));
        }
        let (mut result, mut weight) = (std::mem::take(&mut digits[0]), 1);
        for (digit, prime) in digits[1..].iter().zip(AUXILIARY_PRIMES) {
            weight = field.mul(weight, field.reduce(prime));
            field.add_scaled(&mut result, weight, digit);
        }
        result
    }

    /// The window of the sum of products as v_0 + p_0 v_1 + p_0 p_1 v_2 + ..., one vector v_i < p_i per prime.
    pub fn mixed_radix_dot(&self, pairs: &[(&Spectrum, &Spectrum)], window: &Window) -> Vec<Vec<u64>> {
        let count = window.rows.len() * window.columns.len();
        let mut digits: Vec<Vec<u64>> = Vec::with_capacity(self.primes.len());
        for (index, prime) in self.primes.iter().enumerate() {
            let (buffer, normalizer) = self.unscaled_dot(index, pairs);
            let mut digit = Vec::with_capacity(count.next_multiple_of(LANES));
            if self.layout == Layout::Separate {
                with_lanes!(lanes => deinterleave(lanes, &buffer[window.columns.clone()], &mut digit));
            } else {
                let points: &[u64] = bytemuck::cast_slice(&buffer[..self.packs]);
                for start in window.rows.clone().map(|row| row * window.stride) {
                    digit.extend_from_slice(&points[start + window.columns.start..start + window.columns.end]);
                }
            }
            digit.resize(count.next_multiple_of(LANES), 0);
            let p = prime.modulus().prime();
            let normalizer = balanced(normalizer, p);
            let inverses = if index == 0 { &[][..] } else { &self.field.auxiliary().inverses[index] };
            with_lanes!(lanes => garner(lanes, p, &mut digit, normalizer, &digits, inverses));
            digits.push(digit);
        }
        digits.iter_mut().for_each(|digit| digit.truncate(count));
        digits
    }

    /// The sum of products modulo one of the primes, at most 2 p in size, and the factor that it still lacks.
    fn unscaled_dot(&self, index: usize, pairs: &[(&Spectrum, &Spectrum)]) -> (Buffer, u64) {
        let (prime, mut buffer) = (&self.primes[index], self.pointwise(index, pairs));
        prime.inverse(&mut buffer, self.packs, self.layout);
        let normalizer = prime.normalizer(buffer.len(), self.layout);
        (buffer, normalizer)
    }

    fn pointwise(&self, index: usize, pairs: &[(&Spectrum, &Spectrum)]) -> Buffer {
        let p = self.primes[index].modulus().prime();
        let mut buffer = Buffer::new(self.packs.next_power_of_two(), if pairs.is_empty() { 0 } else { self.packs });
        let fill = |(run, sums): (usize, &mut [Pack])| with_lanes!(lanes => sum_products(lanes, p, sums, pairs, index, run * RUN));
        buffer[..self.packs].chunks_mut(RUN).enumerate().par_map_if(self.packs >= ntt::PARALLEL, fill);
        buffer
    }
}

#[inline(always)]
fn scatter<'r>(buffer: &mut [Pack], rows: impl Iterator<Item = &'r [u64]>, stride: usize, shrink: impl Fn(u64) -> u64) {
    let points: &mut [f64] = bytemuck::cast_slice_mut(buffer);
    for (i, row) in rows.enumerate() {
        for (point, &residue) in points[i * stride..][..row.len()].iter_mut().zip(row) {
            *point = shrink(residue) as i64 as f64;
        }
    }
}

/// Puts each of eight rows of equal length into a lane.
#[inline(always)]
fn interleave<'r, L: Lanes>(
    lanes: L,
    buffer: &mut [Pack],
    mut rows: impl Iterator<Item = &'r [u64]>,
    shrink: impl Fn(u64) -> u64,
) {
    let rows: [_; LANES] = std::array::from_fn(|_| rows.next().unwrap_or_default().as_chunks::<LANES>());
    let (squares, rest) = buffer.split_at_mut(rows[0].0.len() * LANES);
    for (i, packs) in squares.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let mut square = [lanes.splat(0.0); LANES];
        for (vector, (chunks, _)) in square.iter_mut().zip(rows) {
            let mut words = chunks[i];
            for word in &mut words {
                *word = shrink(*word);
            }
            *vector = lanes.load_words(&words);
        }
        *packs = bytemuck::cast(lanes.transpose(square));
    }
    for (lane, (_, tail)) in rows.into_iter().enumerate() {
        rest.iter_mut().zip(tail).for_each(|(pack, &residue)| pack.0[lane] = shrink(residue) as i64 as f64);
    }
}

/// The bits of each lane in turn.
#[inline(always)]
fn deinterleave<L: Lanes>(lanes: L, packs: &[Pack], rows: &mut Vec<u64>) {
    rows.resize(LANES * packs.len(), 0);
    let (squares, rest) = packs.as_chunks::<LANES>();
    for (i, square) in squares.iter().enumerate() {
        let square: [[u64; LANES]; LANES] = bytemuck::cast(lanes.transpose(bytemuck::cast(*square)));
        for (lane, words) in square.iter().enumerate() {
            rows[lane * packs.len() + i * LANES..][..LANES].copy_from_slice(words);
        }
    }
    for (k, pack) in (squares.len() * LANES..).zip(rest) {
        (0..LANES).for_each(|lane| rows[lane * packs.len() + k] = pack.0[lane].to_bits());
    }
}

#[inline(always)]
fn sum_products<L: Lanes>(
    lanes: L,
    p: u64,
    sums: &mut [Pack],
    pairs: &[(&Spectrum, &Spectrum)],
    index: usize,
    from: usize,
) {
    let r = Residues::new(lanes, p);
    for (term, (a, b)) in pairs.iter().enumerate() {
        let (is_first, is_due) = (term == 0, term > 0 && (term % LAZY_TERMS == 0 || term + 1 == pairs.len()));
        for ((sum, a), b) in sums.iter_mut().zip(&a.0[index][from..]).zip(&b.0[index][from..]) {
            let product = r.mul(lanes.load(a), lanes.load(b));
            let total = if is_first { product } else { lanes.add(lanes.load(sum), product) };
            *sum = lanes.store(if is_due { r.reduce(total) } else { total });
        }
    }
}

/// Turns the bits of unnormalised residues into the next mixed-radix digits. Lengths are whole packs.
#[inline(always)]
fn garner<L: Lanes>(lanes: L, p: u64, words: &mut [u64], normalizer: f64, earlier: &[Vec<u64>], inverses: &[f64]) {
    let r = Residues::new(lanes, p);
    for (i, chunk) in words.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let mut x = r.mul(bytemuck::cast(*chunk), lanes.splat(normalizer));
        for (digit, &inverse) in earlier.iter().zip(inverses) {
            x = r.mul(lanes.sub(x, lanes.load_words(&digit.as_chunks().0[i])), lanes.splat(inverse));
        }
        *chunk = lanes.store_words(r.canonical(x));
    }
}

/// Reduces words below 2^49.
#[inline(always)]
fn reduce_words<L: Lanes>(lanes: L, p: u64, words: &mut [u64]) {
    let r = Residues::new(lanes, p);
    let (chunks, tail) = words.as_chunks_mut();
    for chunk in chunks {
        *chunk = lanes.store_words(r.canonical(r.reduce(lanes.load_words(chunk))));
    }
    for word in tail {
        *word %= p;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn sums_of_products_match_schoolbook() {
        for (seed, mut random) in testing::seeds(300) {
            let field = testing::field(&mut random);
            let p = field.prime();
            let (m, n) = (1 + testing::length(&mut random, 1200), 1 + testing::length(&mut random, 1200));
            let terms = if m * n < 20_000 { 1 + random.below(40) as usize } else { 1 };
            let convolver = Convolver::modular(&field, m + n - 1, terms * m.min(n));
            let mut expected = vec![0; m + n - 1];
            let mut spectra = Vec::new();
            for _ in 0..terms {
                let (a, b) = (testing::residues(&mut random, p, m), testing::residues(&mut random, p, n));
                expected.iter_mut().zip(naive::product(p, &a, &b)).for_each(|(x, y)| *x = (*x + y) % p);
                spectra.push((convolver.spectrum(&a), convolver.spectrum(&b)));
            }
            let pairs: Vec<_> = spectra.iter().map(|(a, b)| (a, b)).collect();
            assert_eq!(convolver.dot(&pairs, &Window::contiguous(0..m + n - 1)), expected, "seed {seed}, p = {p}");
        }
    }

    #[test]
    fn long_products_agree_with_values_at_a_point() {
        for (seed, mut random) in testing::seeds(24) {
            let field = testing::field(&mut random);
            let p = field.prime();
            let (m, n) = (1 + random.below(150_000) as usize, 1 + random.below(150_000) as usize);
            let (a, b) = (testing::residues(&mut random, p, m), testing::residues(&mut random, p, n));
            let convolver = Convolver::modular(&field, m + n - 1, m.min(n));
            let pair = (&convolver.spectrum(&a), &convolver.spectrum(&b));
            let product = convolver.dot(&[pair], &Window::contiguous(0..m + n - 1));
            let x = random.below(p);
            let expected = naive::mul(p, naive::value(p, &a, x), naive::value(p, &b, x));
            assert_eq!(naive::value(p, &product, x), expected, "seed {seed}, p = {p}");
        }
    }
}
