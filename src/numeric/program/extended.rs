//! A homotopy's values in double-double, which let Newton's method converge on ill-conditioned paths.
//!
//! Cost: about 50 operations for each monomial and each term of the expanded equations.

use super::{Coefficient, Weight};
use crate::arith::float::vector::{Compensated, ComplexPack, Vector};
use crate::arith::simd::{LANES, Lanes, Pack};
use crate::problem::monomials::Monomials;
use crate::problem::sparse::Sparse;
use crate::support::sorting::Sorting;

/// The real and the imaginary part.
pub type Extended<L> = [Compensated<L>; 2];

#[inline(always)]
pub fn load_extended<L: Lanes>(l: L, high: &ComplexPack, low: &ComplexPack) -> Extended<L> {
    [
        Compensated { high: l.load(&high.re), low: l.load(&low.re) },
        Compensated { high: l.load(&high.im), low: l.load(&low.im) },
    ]
}

#[inline(always)]
pub fn plus_complex_product<L: Lanes>(l: L, sum: Extended<L>, a: Extended<L>, b: Extended<L>) -> Extended<L> {
    [
        sum[0].plus_product(l, a[0], b[0]).plus_product(l, a[1].negated(l), b[1]),
        sum[1].plus_product(l, a[0], b[1]).plus_product(l, a[1], b[0]),
    ]
}

#[derive(Clone, Debug)]
pub struct Values {
    unknowns: usize,
    products: Vec<[usize; 2]>,
    /// Each equation's terms, by their groups, with the positions of their monomials.
    equations: Vec<Vec<(Coefficient, usize)>>,
}

impl Values {
    /// Variables beyond the `unknowns` are 1.
    pub fn new(equations: &[Sparse<Coefficient>], unknowns: usize) -> Self {
        let equations: Vec<_> =
            equations.iter().map(|f| f.renamed(|exponents| exponents[..unknowns].to_vec())).collect();
        let mut monomials = Monomials::new(unknowns);
        monomials.extend(equations.iter().flat_map(Sparse::exponents));
        let placed = |f: &Sparse<Coefficient>| {
            let mut terms: Vec<_> = f.terms.iter().map(|(exponents, c)| (*c, monomials.position(exponents))).collect();
            terms.order_by_key(|(c, _)| c.group);
            terms
        };
        Self { unknowns, equations: equations.iter().map(placed).collect(), products: monomials.products().to_vec() }
    }

    /// Replaces the matrix's values. The `monomials` are a buffer of high and low parts.
    #[inline(always)]
    pub fn evaluate<L: Lanes>(
        &self,
        l: L,
        (point, weights): (&[ComplexPack], &[Weight]),
        monomials: &mut Vec<[ComplexPack; 2]>,
        matrix: &mut [ComplexPack],
    ) {
        let (m, zero) = (self.unknowns, [Compensated::of(l, l.splat(0.0)); 2]);
        monomials.resize(1 + m + self.products.len(), Default::default());
        monomials[0][0].re = Pack([1.0; LANES]);
        for ([high, _], x) in monomials[1..=m].iter_mut().zip(point) {
            *high = *x;
        }
        for (k, &[a, b]) in (1 + m..).zip(&self.products) {
            let ([a, a_low], [b, b_low]) = (&monomials[a], &monomials[b]);
            let [re, im] = plus_complex_product(l, zero, load_extended(l, a, a_low), load_extended(l, b, b_low));
            monomials[k] = [Vector::new(l, re.high, im.high).store(), Vector::new(l, re.low, im.low).store()];
        }
        for (terms, row) in self.equations.iter().zip(matrix.chunks_exact_mut(m + 2)) {
            let mut total = zero;
            for group in terms.chunk_by(|a, b| a.0.group == b.0.group) {
                let mut sum = zero;
                for (Coefficient { value, remainder, .. }, k) in group {
                    let monomial = load_extended(l, &monomials[*k][0], &monomials[*k][1]);
                    sum = plus_multiple(
                        l,
                        sum,
                        Compensated { high: l.splat(value.re), low: l.splat(*remainder) },
                        monomial,
                    );
                    if value.im != 0.0 {
                        let rotated = [monomial[1].negated(l), monomial[0]];
                        sum = plus_multiple(l, sum, Compensated::of(l, l.splat(value.im)), rotated);
                    }
                }
                total = plus_multiple(l, total, Compensated::of(l, l.load(&weights[group[0].0.group][0])), sum);
            }
            row[m] = Vector::new(l, l.add(total[0].high, total[0].low), l.add(total[1].high, total[1].low)).store();
        }
    }
}

#[inline(always)]
fn plus_multiple<L: Lanes>(l: L, sum: Extended<L>, factor: Compensated<L>, other: Extended<L>) -> Extended<L> {
    [sum[0].plus_product(l, factor, other[0]), sum[1].plus_product(l, factor, other[1])]
}
