//! Eight doubles as one value, on the widest instruction set that the machine has.
//!
//! A kernel is written once over [`Lanes`], marked `#[inline(always)]`, and entered through [`with_lanes`].
//! Every instruction set has eight lanes, so data has one layout. The environment variable
//! `RANKDROP_SIMD=portable|avx2` caps the choice.

pub mod buffer;

use std::sync::OnceLock;

use bytemuck::{Pod, Zeroable};

pub const LANES: usize = 8;

/// Adding and subtracting this rounds a double below 2^51 in size to an integer.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// Eight doubles in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Pack(pub [f64; LANES]);

pub trait Lanes: Copy {
    type Vector: Copy + Pod;
    type Mask: Copy;
    /// Whether `mul_add`, `mul_sub` and `neg_mul_add` round only once.
    const FUSED: bool;

    fn splat(self, x: f64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn div(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn any(self, mask: Self::Mask) -> bool;
    /// a where the mask is set, and b elsewhere.
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a b + c.
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// a b - c.
    fn mul_sub(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// c - a b.
    fn neg_mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES];

    #[inline(always)]
    fn load(self, pack: &Pack) -> Self::Vector {
        bytemuck::cast(*pack)
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> Pack {
        bytemuck::cast(vector)
    }

    #[inline(always)]
    fn load_singles(self, singles: &[f32; LANES]) -> Self::Vector {
        bytemuck::cast(lanewise(|i| singles[i].into()))
    }

    #[inline(always)]
    fn store_singles(self, vector: Self::Vector) -> [f32; LANES] {
        let mut singles = [0.0; LANES];
        for (single, double) in singles.iter_mut().zip(self.store(vector).0) {
            *single = double as f32;
        }
        singles
    }

    /// A hint that this address will soon be read. It need not be valid.
    #[inline(always)]
    fn prefetch(self, _address: *const i8) {}

    /// Widens them to words, in the lanes' bits.
    #[inline(always)]
    fn load_half_words(self, halves: &[u32; LANES]) -> Self::Vector {
        bytemuck::cast(halves.map(u64::from))
    }

    /// On the lanes' bits as words: sum + a b. Requires a and b below 2^32, and a result below 2^64.
    #[inline(always)]
    fn mul_add_words(self, a: Self::Vector, b: u64, sum: Self::Vector) -> Self::Vector {
        let mut sums: [u64; LANES] = bytemuck::cast(sum);
        for (sum, a) in sums.iter_mut().zip(bytemuck::cast::<_, [u64; LANES]>(a)) {
            *sum += a * b;
        }
        bytemuck::cast(sums)
    }

    /// Each word less `wrap`, if it reaches that. Requires words below twice `wrap`, which is at most 2^63.
    #[inline(always)]
    fn wrap_words(self, sum: Self::Vector, wrap: u64) -> Self::Vector {
        let mut sums: [u64; LANES] = bytemuck::cast(sum);
        for sum in &mut sums {
            *sum = (*sum).min(sum.wrapping_sub(wrap));
        }
        bytemuck::cast(sums)
    }

    /// Converts words below 2^52.
    #[inline(always)]
    fn load_words(self, words: &[u64; LANES]) -> Self::Vector {
        let mut bits = *words;
        for word in &mut bits {
            *word |= TWO_TO_52.to_bits();
        }
        self.sub(bytemuck::cast(bits), self.splat(TWO_TO_52))
    }

    /// Converts integers in [0, 2^52).
    #[inline(always)]
    fn store_words(self, vector: Self::Vector) -> [u64; LANES] {
        let mut bits: [u64; LANES] = bytemuck::cast(self.add(vector, self.splat(TWO_TO_52)));
        for word in &mut bits {
            *word ^= TWO_TO_52.to_bits();
        }
        bits
    }
}

/// The doubles in [2^52, 2^53) are the integers there, each with its offset as mantissa.
const TWO_TO_52: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy, Debug)]
pub enum InstructionSet {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

impl InstructionSet {
    #[inline]
    pub fn current() -> Self {
        static CURRENT: OnceLock<InstructionSet> = OnceLock::new();
        *CURRENT.get_or_init(|| Self::widest_up_to(&std::env::var("RANKDROP_SIMD").unwrap_or_default()))
    }

    #[cfg(target_arch = "x86_64")]
    fn widest_up_to(cap: &str) -> Self {
        let avx512 = pulp::x86::V4::try_new().filter(|_| cap != "portable" && cap != "avx2").map(Self::Avx512);
        let avx2 = pulp::x86::V3::try_new().filter(|_| cap != "portable").map(Self::Avx2);
        avx512.or(avx2).unwrap_or(Self::Portable(Portable))
    }

    #[cfg(target_arch = "aarch64")]
    fn widest_up_to(cap: &str) -> Self {
        pulp::aarch64::Neon::try_new().filter(|_| cap != "portable").map_or(Self::Portable(Portable), Self::Neon)
    }

    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    fn widest_up_to(_cap: &str) -> Self {
        Self::Portable(Portable)
    }
}

/// Makes a closure natively `FnOnce`. Any other is called through a shim that may not be inlined, and then its
/// kernel is compiled without the instruction set and runs twenty times slower.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn once<T, F: FnOnce() -> T>(kernel: F) -> F {
    kernel
}

/// `with_lanes!(lanes => kernel(lanes, ..))` compiles the call for each instruction set and runs the current one.
macro_rules! with_lanes {
    ($lanes:ident => $kernel:expr) => {
        match $crate::arith::simd::InstructionSet::current() {
            $crate::arith::simd::InstructionSet::Portable($lanes) => $kernel,
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::InstructionSet::Avx2($lanes) => $lanes.vectorize($crate::arith::simd::once(
                #[inline(always)]
                || $kernel,
            )),
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::InstructionSet::Avx512($lanes) => $lanes.vectorize($crate::arith::simd::once(
                #[inline(always)]
                || $kernel,
            )),
            // NEON is part of the baseline.
            #[cfg(target_arch = "aarch64")]
            $crate::arith::simd::InstructionSet::Neon($lanes) => $kernel,
        }
    };
}
pub(crate) use with_lanes;

/// Plain loops, which the compiler vectorises for the build's baseline.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

#[inline(always)]
fn lanewise(mut lane: impl FnMut(usize) -> f64) -> [f64; LANES] {
    let mut result = [0.0; LANES];
    for (i, slot) in result.iter_mut().enumerate() {
        *slot = lane(i);
    }
    result
}

#[inline(always)]
fn portable_mul_add(a: f64, b: f64, c: f64) -> f64 {
    if Portable::FUSED { a.mul_add(b, c) } else { a * b + c }
}

impl Lanes for Portable {
    type Vector = [f64; LANES];
    type Mask = [bool; LANES];
    const FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

    #[inline(always)]
    fn splat(self, x: f64) -> Self::Vector {
        [x; LANES]
    }
    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        lanewise(|i| a[i] + b[i])
    }
    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        lanewise(|i| a[i] - b[i])
    }
    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        lanewise(|i| a[i] * b[i])
    }
    #[inline(always)]
    fn div(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        lanewise(|i| a[i] / b[i])
    }
    #[inline(always)]
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask {
        std::array::from_fn(|i| a[i] < b[i])
    }
    #[inline(always)]
    fn any(self, mask: Self::Mask) -> bool {
        mask.contains(&true)
    }
    #[inline(always)]
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        lanewise(|i| if mask[i] { a[i] } else { b[i] })
    }
    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        lanewise(|i| portable_mul_add(a[i], b[i], c[i]))
    }
    #[inline(always)]
    fn mul_sub(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        lanewise(|i| portable_mul_add(a[i], b[i], -c[i]))
    }
    #[inline(always)]
    fn neg_mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        lanewise(|i| portable_mul_add(-a[i], b[i], c[i]))
    }
    #[inline(always)]
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES] {
        std::array::from_fn(|j| lanewise(|i| rows[i][j]))
    }
}

#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;
