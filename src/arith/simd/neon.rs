//! [`Lanes`] for NEON (four registers). `pulp`'s token makes the intrinsics safe.

use std::arch::aarch64::{float32x2_t, float64x2_t, uint32x2_t, uint64x2_t};

use bytemuck::cast;
use pulp::aarch64::Neon;

use super::{LANES, Lanes};

/// The expression for each register's index.
macro_rules! quarters {
    ($k:ident => $quarter:expr) => {
        [
            {
                let $k = 0;
                $quarter
            },
            {
                let $k = 1;
                $quarter
            },
            {
                let $k = 2;
                $quarter
            },
            {
                let $k = 3;
                $quarter
            },
        ]
    };
}

/// The fused intrinsics take their addend first.
macro_rules! on_all_quarters {
    ($($name:ident($($argument:ident),+) = $intrinsic:ident($($operand:ident),+);)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::Vector),+) -> Self::Vector {
            quarters!(k => self.neon.$intrinsic($($operand[k]),+))
        }
    )+};
}

impl Lanes for Neon {
    type Vector = [float64x2_t; 4];
    type Mask = [uint64x2_t; 4];
    const FUSED: bool = true;

    on_all_quarters! {
        add(a, b) = vaddq_f64(a, b);
        sub(a, b) = vsubq_f64(a, b);
        mul(a, b) = vmulq_f64(a, b);
        div(a, b) = vdivq_f64(a, b);
        mul_add(a, b, c) = vfmaq_f64(c, a, b);
        neg_mul_add(a, b, c) = vfmsq_f64(c, a, b);
    }

    #[inline(always)]
    fn splat(self, x: f64) -> Self::Vector {
        [self.neon.vdupq_n_f64(x); 4]
    }

    #[inline(always)]
    fn mul_sub(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.mul_add(a, b, quarters!(k => self.neon.vnegq_f64(c[k])))
    }

    #[inline(always)]
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask {
        quarters!(k => self.neon.vcltq_f64(a[k], b[k]))
    }

    #[inline(always)]
    fn any(self, [a, b, c, d]: Self::Mask) -> bool {
        let neon = self.neon;
        neon.vmaxvq_u32(cast(neon.vorrq_u64(neon.vorrq_u64(a, b), neon.vorrq_u64(c, d)))) != 0
    }

    #[inline(always)]
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        quarters!(k => self.neon.vbslq_f64(mask[k], a[k], b[k]))
    }

    #[inline(always)]
    fn load_singles(self, singles: &[f32; LANES]) -> Self::Vector {
        let pairs: [float32x2_t; 4] = cast(*singles);
        quarters!(k => self.neon.vcvt_f64_f32(pairs[k]))
    }

    #[inline(always)]
    fn store_singles(self, vector: Self::Vector) -> [f32; LANES] {
        cast(quarters!(k => self.neon.vcvt_f32_f64(vector[k])))
    }

    #[inline(always)]
    fn load_half_words(self, halves: &[u32; LANES]) -> Self::Vector {
        let pairs: [uint32x2_t; 4] = cast(*halves);
        cast(quarters!(k => self.neon.vmovl_u32(pairs[k])))
    }

    #[inline(always)]
    fn mul_add_words(self, a: Self::Vector, b: u64, sum: Self::Vector) -> Self::Vector {
        cast(quarters!(k => self.neon.vmlal_n_u32(cast(sum[k]), self.neon.vmovn_u64(cast(a[k])), b as u32)))
    }

    #[inline(always)]
    fn wrap_words(self, sum: Self::Vector, wrap: u64) -> Self::Vector {
        let (neon, sum): (_, [uint64x2_t; 4]) = (self.neon, cast(sum));
        let wrap = neon.vdupq_n_u64(wrap);
        cast(quarters!(k => neon.vsubq_u64(sum[k], neon.vandq_u64(neon.vcgeq_u64(sum[k], wrap), wrap))))
    }

    #[inline(always)]
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES] {
        let mut columns = rows;
        for j in 0..LANES / 2 {
            columns[2 * j] = quarters!(k => self.neon.vzip1q_f64(rows[2 * k][j], rows[2 * k + 1][j]));
            columns[2 * j + 1] = quarters!(k => self.neon.vzip2q_f64(rows[2 * k][j], rows[2 * k + 1][j]));
        }
        columns
    }
}
