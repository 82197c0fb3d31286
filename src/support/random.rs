//! The source of every random choice: a portable generator, keyed by the seed.
//!
//! Parallel tasks each get a generator forked beforehand, so the thread count never changes a draw.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

#[derive(Debug)]
pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A generator that depends on the seed and on every word of `data`.
    pub fn keyed(seed: u64, data: impl IntoIterator<Item = u64>) -> Self {
        let mut random = Self::new(seed);
        let digest = data.into_iter().fold(random.word(), |state, word| scramble(state ^ word));
        random.0.set_stream(digest);
        random
    }

    pub fn fork(&mut self) -> Self {
        Self(ChaCha8Rng::from_rng(&mut self.0))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform in [0, bound), for a positive bound.
    pub fn below(&mut self, bound: u64) -> u64 {
        let mask = u64::MAX.checked_shr((bound - 1).leading_zeros()).unwrap_or(0);
        loop {
            let candidate = self.word() & mask;
            if candidate < bound {
                return candidate;
            }
        }
    }

    /// Uniform in [1, bound), for a bound of at least 2.
    pub fn nonzero_below(&mut self, bound: u64) -> u64 {
        1 + self.below(bound - 1)
    }

    pub fn vector(&mut self, length: usize, bound: u64) -> Vec<u64> {
        (0..length).map(|_| self.below(bound)).collect()
    }
}

/// A fixed bijection of words that spreads every bit: one step of SplitMix64.
/// The default linear forms are made from it, so results change if it does.
pub fn scramble(word: u64) -> u64 {
    let mut z = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
