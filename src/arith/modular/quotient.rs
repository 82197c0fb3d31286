//! Rings of functions on a finite set of points, with values in R: power series or P-adic integers at some precision.
//!
//! In general the ring is R[Y]/W, for W monic of degree d, and a product is reduced through the precomputed quotient
//! floor(Y^(2d-2) / W) (Barrett's method). Eight rational points need no W: the ring is R^8, one point per lane.
//!
//! Cost: one transform per operand and five per sum of products, each of 4 · precision terms per point. Rational
//! points take one per operand and one per sum, each of half that length.

use super::convolution::Spectrum;
use super::radix::{Packing, Radix, Scalar};
use super::series::SeriesPoly;
use crate::arith::simd::LANES;

/// Elements have one row per point. Operands may have any precision: they are cut or padded.
#[derive(Debug)]
pub struct Quotient<'a> {
    radix: Radix<'a>,
    packing: Packing<'a>,
    precision: usize,
    terms: usize,
    /// `None` for R^8.
    modulus: Option<SeriesPoly>,
    /// `None` where products need no reduction.
    reducer: Option<Reducer>,
}

#[derive(Debug)]
struct Reducer {
    reciprocal: SeriesPoly,
    reciprocal_spectrum: Spectrum,
    /// Of W - Y^d.
    modulus_spectrum: Spectrum,
}

impl<'a> Quotient<'a> {
    /// R[Y]/W at `precision`, for sums of up to `terms` products.
    pub fn new(radix: Radix<'a>, modulus: &SeriesPoly, precision: usize, terms: usize) -> Self {
        let modulus = modulus.digits(0..precision);
        let degree = modulus.length() - 1;
        let reciprocal = (degree > 1).then(|| radix.inverse_series(&modulus.reversed(), degree - 1).reversed());
        Self::with_reciprocal(radix, modulus, reciprocal, terms)
    }

    /// R^8 for power series.
    pub fn split(radix: Radix<'a>, precision: usize, terms: usize) -> Self {
        Self {
            radix,
            packing: radix.separate_packing(precision, terms),
            precision,
            terms,
            modulus: None,
            reducer: None,
        }
    }

    fn with_reciprocal(radix: Radix<'a>, modulus: SeriesPoly, reciprocal: Option<SeriesPoly>, terms: usize) -> Self {
        let (degree, precision) = (modulus.length() - 1, modulus.precision());
        let packing = radix.packing(precision, 2 * degree - 1, terms);
        let reducer = reciprocal.map(|reciprocal| Reducer {
            reciprocal_spectrum: packing.spectrum(&reciprocal),
            modulus_spectrum: packing.spectrum_of_rows(&modulus, 0..degree),
            reciprocal,
        });
        Self { radix, packing, precision, terms, modulus: Some(modulus), reducer }
    }

    /// The same ring at a precision that is no higher.
    pub fn truncated(&self, precision: usize) -> Self {
        let Some(modulus) = &self.modulus else { return Self::split(self.radix, precision, self.terms) };
        let reciprocal = self.reducer.as_ref().map(|reducer| reducer.reciprocal.digits(0..precision));
        Self::with_reciprocal(self.radix, modulus.digits(0..precision), reciprocal, self.terms)
    }

    pub fn radix(&self) -> Radix<'a> {
        self.radix
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.modulus.as_ref().map_or(LANES, |modulus| modulus.length() - 1)
    }

    pub fn precision(&self) -> usize {
        self.precision
    }

    /// Whether operations are long enough to be worth a task each.
    pub fn is_large(&self) -> bool {
        self.modulus.is_some() && self.degree() * self.precision >= 1024
    }

    pub fn zero(&self) -> SeriesPoly {
        SeriesPoly::zero(self.degree(), self.precision)
    }

    pub fn one(&self) -> SeriesPoly {
        let mut one = self.zero();
        one.rows_mut().take(if self.modulus.is_some() { 1 } else { LANES }).for_each(|row| row[0] = 1);
        one
    }

    pub fn combine(&self, terms: &[(&Scalar, &SeriesPoly)]) -> SeriesPoly {
        self.radix.combine(terms, self.degree(), self.precision())
    }

    pub fn spectrum(&self, element: &SeriesPoly) -> Spectrum {
        self.packing.spectrum(element)
    }

    pub fn dot(&self, pairs: &[(&Spectrum, &Spectrum)]) -> SeriesPoly {
        debug_assert!(pairs.len() <= self.terms);
        let (d, digits) = (self.degree(), 0..self.precision());
        if pairs.is_empty() {
            return self.zero();
        }
        let Some(reducer) = &self.reducer else { return self.packing.dot(pairs, 0..d, digits) };
        let product = self.packing.dot(pairs, 0..2 * d - 1, digits.clone());
        let high = self.packing.spectrum_of_rows(&product, d..2 * d - 1);
        let quotient = self.packing.dot(&[(&high, &reducer.reciprocal_spectrum)], d - 2..2 * d - 3, digits.clone());
        drop(high);
        let multiple =
            self.packing.dot(&[(&self.spectrum(&quotient), &reducer.modulus_spectrum)], 0..d, digits.clone());
        let mut remainder = product.part(0..d, digits);
        self.radix.sub(&mut remainder, 0, &multiple);
        remainder
    }

    /// The product with an operand that is already transformed.
    pub fn mul(&self, a: &SeriesPoly, b: &Spectrum) -> SeriesPoly {
        self.dot(&[(&self.spectrum(a), b)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::field::Field;
    use crate::testing::{self, naive};

    #[test]
    fn rational_points_multiply_row_by_row() {
        for (seed, mut random) in testing::seeds(100) {
            let field = testing::field(&mut random);
            let (p, precision) = (field.prime(), 1 + testing::length(&mut random, 300));
            let [a, b] = [0; 2].map(|_| testing::series_poly(&mut random, p, LANES, precision));
            let ring = Quotient::split(Radix::series(&field), precision, 1);
            let product = ring.mul(&a, &ring.spectrum(&b));
            for ((row, x), y) in product.rows().zip(a.rows()).zip(b.rows()) {
                assert_eq!(row, &naive::product(p, x, y)[..precision], "seed {seed}");
            }
        }
    }

    #[test]
    fn a_known_remainder_is_recovered() {
        for (seed, mut random) in testing::seeds(200) {
            let carries = seed % 2 == 0;
            let field = if carries { Field::random(&mut random) } else { testing::field(&mut random) };
            let (radix, p) = (if carries { Radix::p_adic(&field) } else { Radix::series(&field) }, field.prime());
            let (d, precision) = (1 + testing::length(&mut random, 14), 1 + testing::length(&mut random, 20));
            let reference = naive::Expansions { p, carries, precision };
            let mut modulus = testing::series_poly(&mut random, p, d, precision + 2);
            modulus.extend(&SeriesPoly::from_poly(&[1], 1).digits(0..precision + 2));
            let [a, b] = [0; 2].map(|_| testing::series_poly(&mut random, p, d, precision));

            let mut expected = reference.product(&a, &b);
            for top in (d..2 * d - 1).rev() {
                let mut monomial = SeriesPoly::zero(top - d, precision);
                monomial.extend(&expected.part(top..top + 1, 0..precision));
                radix.sub(&mut expected, 0, &reference.product(&monomial, &modulus.digits(0..precision)));
            }
            let ring = Quotient::new(radix, &modulus, precision + 2, 1).truncated(precision);
            assert_eq!(ring.mul(&a, &ring.spectrum(&b)), expected.part(0..d, 0..precision), "seed {seed}");
        }
    }
}
