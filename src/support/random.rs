//! The source of every random choice: a portable generator, keyed by the seed.
//!
//! The key is a SHA-256 digest of the seed and the input. So an input that is bad for its own primes can only be found
//! by trying inputs at random.
//!
//! Parallel tasks each get a generator forked beforehand, so the thread count never changes a draw.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use crate::support::wire::{Put, Reader, Take};

/// An answer that rests on random choices is wrong with probability at most about 2 to the minus this.
pub const CONFIDENCE_BITS: f64 = 32.0;

#[derive(Clone, Debug)]
pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A generator that depends on the seed and on every word of `data`. Different inputs must give different words.
    pub fn keyed(seed: u64, data: impl IntoIterator<Item = u64>) -> Self {
        Self(ChaCha8Rng::from_seed(sha256([seed].into_iter().chain(data))))
    }

    pub fn fork(&mut self) -> Self {
        Self(ChaCha8Rng::from_rng(&mut self.0))
    }

    /// One of many independent generators, which depends on this one's key and the index alone.
    pub fn stream(&self, index: u64) -> Self {
        let mut generator = self.0.clone();
        generator.set_stream(index);
        Self(generator)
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

impl Put for Random {
    fn put(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.0.get_seed());
        (self.0.get_stream(), self.0.get_word_pos() as u64).put(out);
    }
}

impl Take for Random {
    fn take(input: &mut Reader) -> Option<Self> {
        let mut generator = ChaCha8Rng::from_seed(*input.bytes(32)?.first_chunk()?);
        generator.set_stream(Take::take(input)?);
        generator.set_word_pos(u64::take(input)?.into());
        Some(Self(generator))
    }
}

fn sha256(words: impl Iterator<Item = u64>) -> [u8; 32] {
    let mut hash = Sha256::new();
    let (mut buffer, mut count) = ([[0; 8]; 64], 0);
    words.for_each(|word| {
        buffer[count] = word.to_le_bytes();
        count = (count + 1) % buffer.len();
        if count == 0 {
            hash.update(buffer.as_flattened());
        }
    });
    hash.update(buffer[..count].as_flattened());
    hash.finalize().into()
}

/// Stands for `words` in the data of [`Random::keyed`], so that the parts of a long input can be hashed in parallel.
pub fn digest(words: impl Iterator<Item = u64>) -> [u64; 4] {
    bytemuck::cast::<_, [u64; 4]>(sha256(words)).map(u64::from_le)
}

/// A fixed bijection of words that spreads every bit: one step of SplitMix64.
/// The default linear forms are made from it, so results change if it does.
pub fn scramble(word: u64) -> u64 {
    let mut z = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_digest_is_sha_256_of_the_little_endian_bytes() {
        // From `printf abcdefgh | sha256sum`.
        let expected = [0x9c56_cc51_b374_c3ba, 0x1892_10d5_b6d4_bf57, 0x790d_351c_96c4_7c02, 0x190e_cf1e_4306_35ab];
        assert_eq!(digest([u64::from_le_bytes(*b"abcdefgh")].into_iter()).map(u64::swap_bytes), expected);
    }
}
