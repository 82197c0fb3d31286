//! [`Lanes`] for AVX2 with FMA (two registers) and AVX-512 (one). `pulp`'s tokens make the intrinsics safe.

use std::arch::x86_64::{__m256d, __m512d, _CMP_LT_OQ, _MM_HINT_T0};

use bytemuck::cast;
use pulp::x86::{V3, V4};

use super::{LANES, Lanes};

macro_rules! on_both_halves {
    ($($name:ident($($argument:ident),+) = $unit:ident . $intrinsic:ident;)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::Vector),+) -> Self::Vector {
            [self.$unit.$intrinsic($($argument[0]),+), self.$unit.$intrinsic($($argument[1]),+)]
        }
    )+};
}

impl Lanes for V3 {
    type Vector = [__m256d; 2];
    type Mask = [__m256d; 2];
    const FUSED: bool = true;

    on_both_halves! {
        add(a, b) = avx._mm256_add_pd;
        sub(a, b) = avx._mm256_sub_pd;
        mul(a, b) = avx._mm256_mul_pd;
        div(a, b) = avx._mm256_div_pd;
        mul_add(a, b, c) = fma._mm256_fmadd_pd;
        mul_sub(a, b, c) = fma._mm256_fmsub_pd;
        neg_mul_add(a, b, c) = fma._mm256_fnmadd_pd;
    }

    #[inline(always)]
    fn splat(self, x: f64) -> Self::Vector {
        [self.avx._mm256_set1_pd(x); 2]
    }

    #[inline(always)]
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask {
        [self.avx._mm256_cmp_pd::<_CMP_LT_OQ>(a[0], b[0]), self.avx._mm256_cmp_pd::<_CMP_LT_OQ>(a[1], b[1])]
    }

    #[inline(always)]
    fn any(self, mask: Self::Mask) -> bool {
        self.avx._mm256_movemask_pd(self.avx._mm256_or_pd(mask[0], mask[1])) != 0
    }

    #[inline(always)]
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.avx._mm256_blendv_pd(b[0], a[0], mask[0]), self.avx._mm256_blendv_pd(b[1], a[1], mask[1])]
    }

    #[inline(always)]
    fn prefetch(self, address: *const i8) {
        self.sse._mm_prefetch::<_MM_HINT_T0>(address);
    }

    #[inline(always)]
    fn load_half_words(self, halves: &[u32; LANES]) -> Self::Vector {
        let [low, high] = cast(*halves);
        cast([self.avx2._mm256_cvtepu32_epi64(low), self.avx2._mm256_cvtepu32_epi64(high)])
    }

    #[inline(always)]
    fn mul_add_words(self, a: Self::Vector, b: u64, mut sum: Self::Vector) -> Self::Vector {
        let b = self.avx._mm256_set1_epi64x(b as i64);
        for (sum, a) in sum.iter_mut().zip(a) {
            *sum = cast(self.avx2._mm256_add_epi64(cast(*sum), self.avx2._mm256_mul_epu32(cast(a), b)));
        }
        sum
    }

    #[inline(always)]
    fn wrap_words(self, mut sum: Self::Vector, wrap: u64) -> Self::Vector {
        for sum in &mut sum {
            let less = cast(self.avx2._mm256_sub_epi64(cast(*sum), self.avx._mm256_set1_epi64x(wrap as i64)));
            *sum = self.avx._mm256_blendv_pd(less, *sum, less);
        }
        sum
    }

    #[inline(always)]
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES] {
        let avx = self.avx;
        let mut columns = rows;
        for (from, to) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let quarter = &rows[4 * to..4 * to + 4];
            let low = avx._mm256_unpacklo_pd(quarter[0][from], quarter[1][from]);
            let high = avx._mm256_unpackhi_pd(quarter[0][from], quarter[1][from]);
            let next_low = avx._mm256_unpacklo_pd(quarter[2][from], quarter[3][from]);
            let next_high = avx._mm256_unpackhi_pd(quarter[2][from], quarter[3][from]);
            columns[4 * from][to] = avx._mm256_permute2f128_pd::<0x20>(low, next_low);
            columns[4 * from + 1][to] = avx._mm256_permute2f128_pd::<0x20>(high, next_high);
            columns[4 * from + 2][to] = avx._mm256_permute2f128_pd::<0x31>(low, next_low);
            columns[4 * from + 3][to] = avx._mm256_permute2f128_pd::<0x31>(high, next_high);
        }
        columns
    }
}

macro_rules! on_one_register {
    ($($name:ident($($argument:ident),+) = $intrinsic:ident;)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::Vector),+) -> Self::Vector {
            self.avx512f.$intrinsic($($argument),+)
        }
    )+};
}

impl Lanes for V4 {
    type Vector = __m512d;
    type Mask = u8;
    const FUSED: bool = true;

    on_one_register! {
        add(a, b) = _mm512_add_pd;
        sub(a, b) = _mm512_sub_pd;
        mul(a, b) = _mm512_mul_pd;
        div(a, b) = _mm512_div_pd;
        mul_add(a, b, c) = _mm512_fmadd_pd;
        mul_sub(a, b, c) = _mm512_fmsub_pd;
        neg_mul_add(a, b, c) = _mm512_fnmadd_pd;
    }

    #[inline(always)]
    fn splat(self, x: f64) -> Self::Vector {
        self.avx512f._mm512_set1_pd(x)
    }

    #[inline(always)]
    fn load_singles(self, singles: &[f32; LANES]) -> Self::Vector {
        self.avx512f._mm512_cvtps_pd(bytemuck::cast(*singles))
    }

    #[inline(always)]
    fn store_singles(self, vector: Self::Vector) -> [f32; LANES] {
        bytemuck::cast(self.avx512f._mm512_cvtpd_ps(vector))
    }

    #[inline(always)]
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask {
        self.avx512f._mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b)
    }

    #[inline(always)]
    fn any(self, mask: Self::Mask) -> bool {
        mask != 0
    }

    #[inline(always)]
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.avx512f._mm512_mask_blend_pd(mask, b, a)
    }

    #[inline(always)]
    fn prefetch(self, address: *const i8) {
        self.sse._mm_prefetch::<_MM_HINT_T0>(address);
    }

    #[inline(always)]
    fn load_half_words(self, halves: &[u32; LANES]) -> Self::Vector {
        cast(self.avx512f._mm512_cvtepu32_epi64(cast(*halves)))
    }

    #[inline(always)]
    fn mul_add_words(self, a: Self::Vector, b: u64, sum: Self::Vector) -> Self::Vector {
        let f = self.avx512f;
        cast(f._mm512_add_epi64(cast(sum), f._mm512_mul_epu32(cast(a), f._mm512_set1_epi64(b as i64))))
    }

    #[inline(always)]
    fn wrap_words(self, sum: Self::Vector, wrap: u64) -> Self::Vector {
        let f = self.avx512f;
        cast(f._mm512_min_epu64(cast(sum), f._mm512_sub_epi64(cast(sum), f._mm512_set1_epi64(wrap as i64))))
    }

    #[inline(always)]
    fn transpose(self, mut rows: [Self::Vector; LANES]) -> [Self::Vector; LANES] {
        let avx = self.avx512f;
        for i in [0, 2, 4, 6] {
            let (a, b) = (rows[i], rows[i + 1]);
            (rows[i], rows[i + 1]) = (avx._mm512_unpacklo_pd(a, b), avx._mm512_unpackhi_pd(a, b));
        }
        // Each round deals the even and the odd 128-bit quarters of two registers apart.
        for (distance, firsts) in [(2, [0, 1, 4, 5]), (4, [0, 1, 2, 3])] {
            for i in firsts {
                let (a, b) = (rows[i], rows[i + distance]);
                rows[i] = avx._mm512_shuffle_f64x2::<0x88>(a, b);
                rows[i + distance] = avx._mm512_shuffle_f64x2::<0xdd>(a, b);
            }
        }
        rows
    }
}
