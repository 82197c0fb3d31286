//! A schedule that makes every wanted monomial as one product of two earlier ones.
//!
//! Dense supports cost one product per monomial, and a lone monomial of degree d about log d.

use rustc_hash::FxHashMap;

use super::sparse::{Exponents, total_degree};
use crate::support::sorting::Sorting;

/// How many of the latest monomials are tried as factors. It keeps scheduling linear in their number.
const SEARCHED: usize = 400;

/// Monomial 0 is 1, the next ones are the variables, and the rest are products.
#[derive(Clone, Debug)]
pub struct Monomials {
    exponents: Vec<Exponents>,
    positions: FxHashMap<Exponents, usize>,
    products: Vec<[usize; 2]>,
}

impl Monomials {
    pub fn new(variables: usize) -> Self {
        let exponents: Vec<Exponents> =
            (0..=variables).map(|i| (1..=variables).map(|j| u32::from(i == j)).collect()).collect();
        Self { positions: exponents.iter().cloned().zip(0..).collect(), exponents, products: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.exponents.len()
    }

    /// The position of the first product.
    pub fn inputs(&self) -> usize {
        self.count() - self.products.len()
    }

    /// The two factors of each product, in order.
    pub fn products(&self) -> &[[usize; 2]] {
        &self.products
    }

    /// Requires that the monomial has been added.
    pub fn position(&self, exponents: &[u32]) -> usize {
        self.positions[exponents]
    }

    pub fn extend<'a>(&mut self, wanted: impl IntoIterator<Item = &'a Exponents>) {
        let mut wanted: Vec<_> =
            wanted.into_iter().filter(|exponents| !self.positions.contains_key(*exponents)).collect();
        wanted.order_by_key(|&exponents| (total_degree(exponents), exponents));
        for exponents in wanted {
            self.insert(exponents);
        }
    }

    fn insert(&mut self, exponents: &[u32]) -> usize {
        if let Some(&position) = self.positions.get(exponents) {
            return position;
        }
        let factor = self.factor(exponents);
        let pair = [self.insert(&factor), self.insert(&quotient(exponents, &factor))];
        self.positions.insert(exponents.to_vec(), self.count());
        self.exponents.push(exponents.to_vec());
        self.products.push(pair);
        self.count() - 1
    }

    /// At best a known factor with a known cofactor, else a large known one, else half the monomial.
    fn factor(&self, exponents: &[u32]) -> Exponents {
        let latest = self.inputs().max(self.count().saturating_sub(SEARCHED))..self.count();
        let known = (1..self.inputs()).chain(latest).map(|i| &self.exponents[i]);
        let divisors = known.filter(|divisor| divisor.iter().zip(exponents).all(|(a, b)| a <= b));
        let largest = || divisors.clone().max_by_key(|divisor| total_degree(divisor));
        divisors
            .clone()
            .find(|divisor| self.positions.contains_key(&quotient(exponents, divisor)))
            .or_else(|| largest().filter(|divisor| 2 * total_degree(divisor) >= total_degree(exponents)))
            .cloned()
            .unwrap_or_else(|| half(exponents))
    }

    /// All the values, given those of 1 and the variables.
    pub fn evaluate<T, E>(&self, mut values: Vec<T>, mul: impl Fn(&T, &T) -> Result<T, E>) -> Result<Vec<T>, E> {
        debug_assert_eq!(values.len(), self.inputs());
        for &[a, b] in &self.products {
            values.push(mul(&values[a], &values[b])?);
        }
        Ok(values)
    }

    /// Makes the monomials from those in `values` up to position `end`, in a ring that multiplies through a transform.
    /// Each factor is transformed once, and its spectrum is dropped after its last use.
    ///
    /// `transform` gets the positions of some values. With `in_waves` it and `multiply` get all that do not depend on
    /// each other. Otherwise products come one by one, which holds fewer spectra at a time.
    pub fn extend_by_transforms<T: Default, S, E>(
        &self,
        values: &mut Vec<T>,
        end: usize,
        in_waves: bool,
        transform: impl Fn(&[usize], &[T]) -> Result<Vec<S>, E>,
        multiply: impl Fn(&[[&S; 2]]) -> Result<Vec<T>, E>,
    ) -> Result<(), E> {
        let factors = |position: usize| self.products[position - self.inputs()];
        let (mut depths, mut last_use, mut waves) = (vec![0; end], vec![0; end], Vec::<Vec<usize>>::new());
        for position in values.len()..end {
            let [a, b] = factors(position);
            let wave = if in_waves { depths[a].max(depths[b]) } else { waves.len() };
            depths[position] = wave + 1;
            (last_use[a], last_use[b]) = (wave.max(last_use[a]), wave.max(last_use[b]));
            waves.resize(waves.len().max(wave + 1), Vec::new());
            waves[wave].push(position);
        }
        values.resize_with(end.max(values.len()), T::default);
        let mut spectra: Vec<Option<S>> = (0..end).map(|_| None).collect();
        for (number, wave) in waves.iter().enumerate() {
            let mut needed: Vec<usize> = wave.iter().flat_map(|&position| factors(position)).collect();
            needed.sort_unstable();
            needed.dedup();
            let missing: Vec<usize> = needed.iter().copied().filter(|&factor| spectra[factor].is_none()).collect();
            missing.iter().zip(transform(&missing, values)?).for_each(|(&factor, made)| spectra[factor] = Some(made));
            let pair = |&position: &usize| factors(position).map(|k| spectra[k].as_ref().expect("transformed above"));
            let products = multiply(&wave.iter().map(pair).collect::<Vec<_>>())?;
            wave.iter().zip(products).for_each(|(&position, product)| values[position] = product);
            needed.into_iter().filter(|&factor| last_use[factor] == number).for_each(|factor| spectra[factor] = None);
        }
        Ok(())
    }
}

fn quotient(exponents: &[u32], divisor: &[u32]) -> Exponents {
    exponents.iter().zip(divisor).map(|(a, b)| a - b).collect()
}

/// Halves each exponent, rounding the odd ones down and up in turn.
fn half(exponents: &[u32]) -> Exponents {
    let mut odd = 0;
    let halve = |&e: &u32| {
        odd += e % 2;
        e / 2 + u32::from(e % 2 == 1 && odd % 2 == 0)
    };
    exponents.iter().map(halve).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn values_match_plain_powers() {
        let p = 1_000_003;
        for (seed, mut random) in testing::seeds(100) {
            let (n, bound) = (1 + random.below(5) as usize, [2, 5, 1_000_000][seed as usize % 3]);
            let wanted: Vec<Exponents> =
                (0..30).map(|_| (0..n).map(|_| random.below(bound) as u32).collect()).collect();
            let mut monomials = Monomials::new(n);
            monomials.extend(&wanted);
            let point = random.vector(n, p);
            let values =
                monomials.evaluate([&[1], &point[..]].concat(), |&a, &b| Ok::<_, ()>(naive::mul(p, a, b))).unwrap();
            for exponents in &wanted {
                let powers = point.iter().zip(exponents).map(|(&x, &e)| naive::pow(p, x, e.into()));
                assert_eq!(
                    values[monomials.position(exponents)],
                    powers.fold(1, |a, b| naive::mul(p, a, b)),
                    "seed {seed}"
                );
            }
        }
    }
}
