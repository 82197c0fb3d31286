//! Sums of products of [`Wide`] numbers, as convolutions of their digits.
//!
//! Where a sum is known to be small, it is enough to have it modulo a power of the base. Its highest terms may then wrap
//! around onto the lowest, which are cut off anyway, and the transform is shorter by a third.
//!
//! Cost: one transform per operand and one per sum.

use std::ops::Range;

use super::Wide;
use crate::arith::float::fourier::{Transform, Transforms, write_products};
use crate::arith::float::vector::ComplexPack;
use crate::arith::simd::buffer::Buffer;
use crate::support::context::Context;
use crate::support::error::Result;

/// Sums reach this many digits up, so those just below a cut still count.
pub const REACH: i64 = 2;
/// So many packs fit well into a second-level cache.
const CACHED_PACKS: usize = 3000;

impl Transforms {
    /// For products whose operands have up to `length` digits together.
    pub fn multiplier(&self, length: i64) -> Multiplier<'_> {
        Multiplier { transform: self.at_least(length.max(0) as usize), high: i64::MAX }
    }

    /// For the digits at these `places` of products, whose operands have digits at theirs.
    pub fn middle_multiplier(&self, operands: [Range<i64>; 2], places: Range<i64>) -> Multiplier<'_> {
        let (first, [a, b]) = (operands[0].start + operands[1].start, operands.map(|span| span.end - span.start));
        let unwrapped = places.end.saturating_sub(first).max(a + b - (places.start - REACH - first));
        Multiplier { high: places.end, ..self.multiplier(unwrapped.max(a).max(b).min(a + b)) }
    }

    /// The sum of products, cut below BASE^`low`, where no operand is worth keeping transformed.
    pub fn dot(&self, pairs: &[[&Wide; 2]], low: i64) -> Wide {
        let spans = [0, 1].map(|side| {
            let operands = pairs.iter().map(|pair| pair[side]).filter(|operand| operand.top().is_some());
            let first = operands.clone().map(Wide::low).min().unwrap_or(0);
            first..super::top(operands).unwrap_or(first)
        });
        let multiplier = self.multiplier(spans.iter().map(|span| span.end - span.start).sum());
        let spectra: Vec<_> =
            pairs.iter().map(|pair| [0, 1].map(|side| multiplier.spectrum(pair[side], spans[side].start))).collect();
        multiplier.dot(spectra.iter().map(<[Spectrum; 2]>::each_ref), low)
    }
}

#[derive(Clone, Copy)]
pub struct Multiplier<'a> {
    transform: &'a Transform,
    /// Sums are right modulo BASE to this power.
    high: i64,
}

/// A transformed number of `length` digits, the first of which stands for BASE^`low`.
pub struct Spectrum {
    low: i64,
    length: usize,
    packs: Buffer,
}

fn packs(buffer: &mut Buffer) -> &mut [ComplexPack] {
    bytemuck::cast_slice_mut(buffer)
}

impl Multiplier<'_> {
    /// Room for a transform, which holds anything.
    fn buffer(&self) -> Buffer {
        Buffer::scratch(2 * self.transform.length())
    }

    /// The digits from BASE^`low` up.
    pub fn spectrum(&self, value: &Wide, low: i64) -> Spectrum {
        let ((offset, digits), mut buffer) = (value.above(low), self.buffer());
        self.transform.forward(digits, offset, packs(&mut buffer));
        Spectrum { low, length: offset + digits.len(), packs: buffer }
    }

    /// The sum of products, cut below BASE^`low`. All pairs must have the same sum of their `low`s.
    pub fn dot<'s>(&self, pairs: impl Iterator<Item = [&'s Spectrum; 2]>, low: i64) -> Wide {
        let Some(sum) = self.sum(pairs, low) else { return Wide::default() };
        let mut buffer = self.buffer();
        self.transform.inverse_of_products(&sum.operands, packs(&mut buffer));
        sum.finish(buffer)
    }

    /// The same for many sums that share operands. They are made a few frequencies at a time, which stay in the cache.
    pub fn dots<'s>(
        &self,
        context: &Context,
        sums: impl Iterator<Item: Iterator<Item = [&'s Spectrum; 2]>>,
        low: i64,
    ) -> Result<Vec<Wide>> {
        let length = self.transform.length();
        let mut sums: Vec<_> = sums.map(|pairs| Some((self.sum(pairs, low)?, self.buffer()))).collect();
        let run = (CACHED_PACKS / (2 * sums.len())).max(1).next_multiple_of(8);
        for start in (0..length).step_by(run) {
            context.check()?;
            for (sum, buffer) in sums.iter_mut().flatten() {
                write_products(&sum.operands, start, &mut packs(buffer)[start..length.min(start + run)]);
            }
        }
        let finish = |(sum, mut buffer): (Sum, Buffer)| {
            self.transform.inverse(packs(&mut buffer));
            sum.finish(buffer)
        };
        sums.into_iter().map(|sum| context.check().map(|()| sum.map(finish).unwrap_or_default())).collect()
    }

    /// `None` if no digit is left.
    fn sum<'s>(&self, pairs: impl Iterator<Item = [&'s Spectrum; 2]>, low: i64) -> Option<Sum<'s>> {
        let (mut first, mut length, mut operands) = (0, 0, Vec::with_capacity(pairs.size_hint().1.unwrap_or(0)));
        for [a, b] in pairs {
            debug_assert!(operands.is_empty() || a.low + b.low == first);
            (first, length) = (a.low + b.low, length.max(a.length + b.length));
            operands.push([a, b].map(|x| bytemuck::cast_slice(&x.packs)));
        }
        let skipped = (low - REACH - first).max(0) as usize;
        debug_assert!(length <= self.transform.length() + if self.high < i64::MAX { skipped } else { 0 });
        let kept = skipped..self.high.saturating_sub(first).clamp(0, length as i64) as usize;
        (!kept.is_empty()).then(|| Sum { operands, kept, low: first + skipped as i64, high: self.high })
    }
}

/// A sum of products, of whose terms the first that is kept stands for BASE^`low`.
struct Sum<'s> {
    operands: Vec<[&'s [ComplexPack]; 2]>,
    kept: Range<usize>,
    low: i64,
    high: i64,
}

impl Sum<'_> {
    fn finish(self, mut terms: Buffer) -> Wide {
        Wide::from_sums(self.low, packs(&mut terms)[self.kept].iter().copied()).modulo(self.high)
    }
}

#[cfg(test)]
mod tests {
    use malachite_nz::integer::Integer;
    use malachite_nz::natural::Natural;

    use super::*;
    use crate::arith::float::complex::Complex;
    use crate::arith::float::real::Float;
    use crate::arith::float::wide::{DIGIT_BITS, digits_of};
    use crate::arith::simd::LANES;
    use crate::testing;

    #[test]
    fn products_and_combinations_match_big_integers() {
        let transforms = Transforms::new();
        for (seed, mut random) in testing::seeds(60) {
            let limbs = 1 + testing::length(&mut random, 400);
            let mut integer = || {
                Integer::from_sign_and_abs(
                    random.below(2) == 0,
                    Natural::from_owned_limbs_asc(testing::residues(&mut random, u64::MAX, limbs)),
                )
            };
            let factor = integer();
            let [a, b]: [Vec<Complex<Float>>; 2] =
                [0; 2].map(|_| (0..LANES).map(|_| Complex { re: integer().into(), im: integer().into() }).collect());
            let [x, y] = [&a, &b].map(|values| Wide::from_lanes(values.iter(), 0));
            let product = transforms.dot(&[[&x, &y.conjugate()]], 0);
            let multiplier = transforms.multiplier(2 * limbs as i64 * 64 / DIGIT_BITS + 4);
            let spectra = [&x, &y.conjugate()].map(|factor| multiplier.spectrum(factor, 0));
            let sums = (0..1 + seed).map(|_| [spectra.each_ref()].into_iter());
            let many = multiplier.dots(&testing::context(), sums, 0).unwrap();
            assert!(many.iter().all(|other| other.minus(&product, 0).top().is_none()), "seed {seed}");
            let spans = [&x, &y].map(|factor| 0..factor.top().unwrap_or(0));
            let places = spans[0].end * 2 / 3..spans[0].end * 4 / 3 + 1;
            let wrapping = transforms.middle_multiplier(spans, places.clone());
            let spectra = [&x, &y.conjugate()].map(|factor| wrapping.spectrum(factor, 0));
            let middle = wrapping.dot([spectra.each_ref()].into_iter(), places.start);
            let error = Wide::combine_at(&[(&[1.0], &middle), (&[-1.0], &product)], 0..places.end);
            assert!(error.top() <= Some(places.start + 1) && middle.top() <= Some(places.end), "seed {seed}");
            let sum = Wide::combine(&[(&digits_of(&factor), &x), (&[1.0], &product)], 0);
            for (lane, (a, b)) in a.iter().zip(&b).enumerate() {
                let [a_re, a_im, b_re, b_im] = [&a.re, &a.im, &b.re, &b.im].map(|x| &x.mantissa);
                assert_eq!(sum.fixed(lane, 0, 0), a_re * (&factor + b_re) + a_im * b_im, "seed {seed}");
                assert_eq!(sum.fixed(lane, 1, 0), a_im * (&factor + b_re) - a_re * b_im, "seed {seed}");
            }
        }
    }
}
