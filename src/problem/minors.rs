//! Turns a condition on the rank into equations.
//!
//! The minors on some rows come from those on all but the last of them, by Laplace's rule. Minors that are zero never
//! appear, and monomials are numbered, so that a product of terms is a table look-up.
//!
//! Cost: for each minor of each smaller size k, k products of a minor and an entry.

use std::collections::{BTreeMap, BTreeSet};

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Problem;
use super::sparse::{Exponents, Sparse, normalized_integers};
use super::system::System;
use crate::arith::integer::rational::residue;
use crate::arith::modular::modulus::Modulus;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::sorting::Sorting;
use crate::support::subsets::binomial;

/// The counted seconds of one product of terms.
const PRODUCT: f64 = 3e-8;
/// What a term takes besides its exponents and digits.
const TERM_BYTES: f64 = 64.0;

/// Coefficients, with the numbers of their monomials.
type Numbered = Vec<(usize, Integer)>;
/// The minors on some rows that are not zero, by their columns.
type Level = BTreeMap<Vec<usize>, Numbered>;

struct Laplace<'a> {
    context: &'a Context,
    matrix: Vec<Vec<Numbered>>,
    monomials: Vec<Exponents>,
    numbers: FxHashMap<Exponents, usize>,
    /// For a monomial of an entry, its products with others, as far as they are known.
    products: Vec<Vec<Option<usize>>>,
    /// By monomial. All are zero between minors.
    sums: Vec<Integer>,
    found: Vec<Numbered>,
    bytes: f64,
}

impl Problem {
    /// The equations, and the minors that vanish where the rank is low enough. None is zero, or a multiple of another.
    ///
    /// # Errors
    /// The limit on minors or on their size, or a cancellation.
    pub(crate) fn equations_and_minors(&self, context: &Context) -> Result<Vec<Sparse<Integer>>> {
        let mut all = self.system.equations.clone();
        all.extend(minors(context, &self.system, self.rank + 1).map_err(|error| error.at("rank"))?);
        if self.characteristic != 0 {
            let modulus = Modulus::new(self.characteristic);
            let reduce = |c: &Integer| Some(residue(&modulus, c)).filter(|&c| c != 0).map(Integer::from);
            all = all.iter().map(|f| f.filter_map(reduce)).collect();
        }
        // Over F_P a content is cancelled only now, since it may have been a multiple of P.
        let (mut seen, mut all) = (FxHashSet::default(), all.into_iter().map(normalized_integers).collect::<Vec<_>>());
        all.retain(|f| !f.terms.is_empty() && seen.insert(f.terms.clone()));
        Ok(all)
    }
}

fn minors(context: &Context, system: &System<Integer>, size: usize) -> Result<Vec<Sparse<Integer>>> {
    let (p, q) = (system.rows(), system.columns());
    if size > p.min(q) {
        return Ok(Vec::new());
    }
    if size == 1 {
        return Ok(system.matrix.concat());
    }
    limits::MINORS.admit((binomial(p, size) * binomial(q, size)).max(binomial(q, size.min(q / 2))))?;
    limits::EXPONENT
        .admit((size as u64 * system.matrix.iter().flatten().map(Sparse::degree).fold(0, u64::max)) as f64)?;
    let mut laplace = Laplace {
        context,
        matrix: Vec::new(),
        monomials: Vec::new(),
        numbers: FxHashMap::default(),
        products: Vec::new(),
        sums: Vec::new(),
        found: Vec::new(),
        bytes: 0.0,
    };
    let one = laplace.number(vec![0; system.variables()]);
    let mut numbered =
        |f: &Sparse<Integer>| f.terms.iter().map(|(e, c)| (laplace.number(e.clone()), c.clone())).collect();
    let matrix = system.matrix.iter().map(|row| row.iter().map(&mut numbered).collect()).collect();
    (laplace.matrix, laplace.products) = (matrix, vec![Vec::new(); laplace.monomials.len()]);
    laplace.extend(&Level::from([(Vec::new(), vec![(one, 1.into())])]), 0, size)?;
    let sparse = |minor: Numbered| {
        let mut terms: Vec<_> = minor.into_iter().map(|(k, c)| (laplace.monomials[k].clone(), c)).collect();
        terms.order_by(|a, b| a.0.cmp(&b.0));
        Sparse { terms }
    };
    Ok(laplace.found.into_iter().map(sparse).collect())
}

impl Laplace<'_> {
    fn number(&mut self, monomial: Exponents) -> usize {
        *self.numbers.entry(monomial).or_insert_with_key(|monomial| {
            self.monomials.push(monomial.clone());
            self.sums.push(0.into());
            self.monomials.len() - 1
        })
    }

    /// `factor` is a monomial of an entry.
    fn product(&mut self, factor: usize, other: usize) -> usize {
        if let Some(&Some(known)) = self.products[factor].get(other) {
            return known;
        }
        let product =
            self.number(self.monomials[factor].iter().zip(&self.monomials[other]).map(|(a, b)| a + b).collect());
        let known = &mut self.products[factor];
        self.bytes += 16.0 * (other + 1).saturating_sub(known.len()) as f64;
        known.resize(known.len().max(other + 1), None);
        known[other] = Some(product);
        product
    }

    /// Adds so many more rows, from the row `first` on, in every way.
    fn extend(&mut self, level: &Level, first: usize, more: usize) -> Result<()> {
        for row in first..=self.matrix.len() - more {
            let entries = std::mem::take(&mut self.matrix[row]);
            let (next, bytes) = self.with_row(level, &entries)?;
            self.matrix[row] = entries;
            if more == 1 {
                self.found.extend(next.into_values());
            } else {
                self.extend(&next, row + 1, more - 1)?;
                self.bytes -= bytes;
            }
        }
        Ok(())
    }

    /// The next level, and the bytes that it takes.
    fn with_row(&mut self, level: &Level, entries: &[Numbered]) -> Result<(Level, f64)> {
        let wider = |(columns, j): (&Vec<usize>, usize)| {
            let place = columns.binary_search(&j).err().filter(|_| !entries[j].is_empty())?;
            Some([&columns[..place], &[j], &columns[place..]].concat())
        };
        let pairs = level.keys().flat_map(|columns| (0..entries.len()).map(move |j| (columns, j)));
        let (mut next, mut bytes) = (Level::new(), 0.0);
        for columns in pairs.filter_map(wider).collect::<BTreeSet<_>>() {
            let minor = self.minor(level, entries, &columns)?;
            let digits = minor.iter().map(|(_, c)| c.significant_bits() / 8).sum::<u64>() as f64;
            let size = digits + minor.len() as f64 * (TERM_BYTES + 4.0 * self.monomials[0].len() as f64);
            (bytes, self.bytes) = (bytes + size, self.bytes + size);
            self.admit()?;
            next.extend((!minor.is_empty()).then_some((columns, minor)));
        }
        Ok((next, bytes))
    }

    fn admit(&self) -> Result<()> {
        let bytes = self.bytes + 3.0 * TERM_BYTES * self.monomials.len() as f64;
        limits::EXPANSION_BYTES.admit_at_least(bytes)?;
        self.context.require_memory(3.0 * bytes, "expanding the minors")
    }

    /// Up to a sign that is the same for a whole level.
    fn minor(&mut self, level: &Level, entries: &[Numbered], columns: &[usize]) -> Result<Numbered> {
        let mut touched = Vec::new();
        for (place, &j) in columns.iter().enumerate() {
            let Some(smaller) = level.get(&[&columns[..place], &columns[place + 1..]].concat()) else { continue };
            for (factor, c) in &entries[j] {
                self.context.spend(PRODUCT * smaller.len() as f64)?;
                let c = if place % 2 == 0 { c.clone() } else { -c };
                for (other, d) in smaller {
                    let k = self.product(*factor, *other);
                    touched.extend((self.sums[k] == 0).then_some(k));
                    self.sums[k] += &c * d;
                }
                self.admit()?;
            }
        }
        let term = |k: usize| Some((k, std::mem::take(&mut self.sums[k]))).filter(|(_, c)| *c != 0);
        Ok(touched.into_iter().filter_map(term).collect())
    }
}

#[cfg(test)]
mod tests {
    use malachite_q::Rational;

    use super::*;
    use crate::problem::algebra::Poly;
    use crate::problem::sparse::normalized;
    use crate::support::subsets::subsets;
    use crate::testing;

    /// By the first row, recursively.
    fn determinant(matrix: &[Vec<Poly>], rows: &[usize], columns: &[usize]) -> Poly {
        let Some((&first, others)) = rows.split_first() else { return Poly::constant(2, 1) };
        (0..columns.len()).fold(Poly::default(), |sum, k| {
            let cofactor = determinant(matrix, others, &[&columns[..k], &columns[k + 1..]].concat());
            sum.plus(&cofactor.times(&matrix[first][columns[k]]).scaled(&Rational::from(1 - 2 * (k as i64 % 2))))
        })
    }

    #[test]
    fn minors_are_the_naive_determinants() {
        for (seed, mut random) in testing::seeds(20) {
            let (p, q) = (2 + random.below(3) as usize, 4 + random.below(2) as usize);
            let mut term =
                || (vec![random.below(2) as u32, random.below(3) as u32], (random.below(5) as i64 - 2).into());
            let matrix: Vec<Vec<Poly>> =
                (0..p).map(|_| (0..q).map(|_| Poly::sum_of([term(), term()])).collect()).collect();
            let system = System::new(2, Vec::new(), matrix.clone()).map(|f| f.map(|c| c.try_into().unwrap()));
            for size in 2..=p {
                let all =
                    subsets(p, size).flat_map(|rows| subsets(q, size).map(move |columns| (rows.clone(), columns)));
                let naive = all.map(|(rows, columns)| normalized(&determinant(&matrix, &rows, &columns)));
                let expected: Vec<_> = naive.filter(|f| !f.terms.is_empty()).collect();
                assert_eq!(
                    Vec::from_iter(
                        minors(&testing::context(), &system, size).unwrap().into_iter().map(normalized_integers)
                    ),
                    expected,
                    "seed {seed}, size {size}"
                );
            }
        }
    }
}
