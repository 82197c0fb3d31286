//! Arithmetic modulo eight primes at once, one in each lane.
//!
//! Residues are balanced doubles, as in [`Residues`]. Each operation takes whole slices, so that the choice of an
//! instruction set is paid once for many products.

use malachite_nz::integer::Integer;

use crate::arith::integer::rational::residue;
use crate::arith::modular::modulus::Modulus;
use crate::arith::modular::ntt::residues::{Residues, balanced};
use crate::arith::simd::{LANES, Lanes, Pack, with_lanes};

pub const ZERO: Pack = Pack([0.0; LANES]);
pub const ONE: Pack = Pack([1.0; LANES]);

/// So many products and one residue add up exactly.
const UNREDUCED: usize = 16;

/// Primes below 2^49, and whether a computation has gone wrong modulo each.
pub struct Primes {
    moduli: [Modulus; LANES],
    primes: Pack,
    /// The bits of each P - 2, from the lowest.
    exponent: Vec<Pack>,
    is_spoilt: [bool; LANES],
}

pub fn negated(x: Pack) -> Pack {
    Pack(x.0.map(|x| -x))
}

/// cells[columns[k]] += factor · coefficients[k].
#[inline(always)]
pub fn add_sparse<L: Lanes>(r: Residues<L>, cells: &mut [Pack], factor: Pack, columns: &[u32], coefficients: &[Pack]) {
    let (lanes, factor) = (r.lanes, r.lanes.load(&factor));
    for (&column, c) in columns.iter().zip(coefficients) {
        let cell = &mut cells[column as usize];
        *cell = lanes.store(r.reduce(lanes.add(lanes.load(cell), r.mul(factor, lanes.load(c)))));
    }
}

#[inline(always)]
fn dot<'a, L: Lanes>(r: Residues<L>, pairs: impl Iterator<Item = (&'a Pack, &'a Pack)>) -> Pack {
    let (lanes, mut sum) = (r.lanes, r.lanes.splat(0.0));
    for (k, (a, b)) in pairs.enumerate() {
        sum = lanes.add(sum, r.mul(lanes.load(a), lanes.load(b)));
        if k % UNREDUCED == UNREDUCED - 1 {
            sum = r.reduce(sum);
        }
    }
    lanes.store(r.reduce(sum))
}

impl Primes {
    pub fn new(primes: [u64; LANES]) -> Self {
        let bits = primes.iter().fold(0, |most, p| most.max(p.ilog2() + 1));
        let exponent = (0..bits).map(|bit| Pack(primes.map(|p| ((p - 2) >> bit & 1) as f64))).collect();
        Self {
            moduli: primes.map(Modulus::new),
            primes: Pack(primes.map(|p| p as f64)),
            exponent,
            is_spoilt: [false; LANES],
        }
    }

    #[inline(always)]
    pub fn residues<L: Lanes>(&self, lanes: L) -> Residues<L> {
        Residues::of_each_lane(lanes, &self.primes)
    }

    pub fn reduce(&self, value: &Integer) -> Pack {
        self.pack(|modulus| residue(modulus, value))
    }

    pub fn pack(&self, mut residue: impl FnMut(&Modulus) -> u64) -> Pack {
        Pack(self.moduli.each_ref().map(|modulus| balanced(residue(modulus), modulus.prime())))
    }

    /// One lane's residues in [0, P), unless it is spoilt.
    pub fn lane(&self, lane: usize, values: &[Pack]) -> Option<Vec<u64>> {
        let residue = |x: &Pack| x.0[lane] + if x.0[lane] < 0.0 { self.primes.0[lane] } else { 0.0 };
        (!self.is_spoilt[lane]).then(|| values.iter().map(|x| residue(x) as u64).collect())
    }

    /// Whether `x` is zero in every lane that is not spoilt.
    pub fn vanishes(&self, x: Pack) -> bool {
        (0..LANES).all(|lane| self.is_spoilt[lane] || x.0[lane] == 0.0)
    }

    /// Spoils the lanes where `x` is not zero.
    pub fn expect_zero(&mut self, x: Pack) {
        self.is_spoilt.iter_mut().zip(x.0).for_each(|(is_spoilt, x)| *is_spoilt |= x != 0.0);
    }

    /// By Fermat's theorem. It spoils the lanes where `x` is zero.
    pub fn inverse(&mut self, x: Pack) -> Pack {
        self.is_spoilt.iter_mut().zip(x.0).for_each(|(is_spoilt, x)| *is_spoilt |= x == 0.0);
        with_lanes!(lanes => {
            let (r, mut square, mut power) = (self.residues(lanes), lanes.load(&x), lanes.splat(1.0));
            for bit in &self.exponent {
                power = lanes.select(lanes.less(lanes.splat(0.0), lanes.load(bit)), r.mul(power, square), power);
                square = r.mul(square, square);
            }
            lanes.store(r.reduce(power))
        })
    }

    pub fn mul(&self, a: Pack, b: Pack) -> Pack {
        self.dot(&[a], &[b])
    }

    /// Over the common length.
    pub fn dot(&self, a: &[Pack], b: &[Pack]) -> Pack {
        with_lanes!(lanes => dot(self.residues(lanes), a.iter().zip(b)))
    }

    /// The product of a matrix, given by the columns and entries of each row, and a vector.
    pub fn apply(&self, rows: &[(Vec<u32>, Vec<Pack>)], vector: &[Pack]) -> Vec<Pack> {
        let mut products = vec![ZERO; rows.len()];
        with_lanes!(lanes => {
            let r = self.residues(lanes);
            for (product, (columns, entries)) in products.iter_mut().zip(rows) {
                *product = dot(r, entries.iter().zip(columns.iter().map(|&column| &vector[column as usize])));
            }
        });
        products
    }

    /// target += factor · source, over their common length.
    pub fn add_scaled(&self, target: &mut [Pack], factor: Pack, source: &[Pack]) {
        with_lanes!(lanes => {
            let (r, factor) = (self.residues(lanes), lanes.load(&factor));
            for (x, y) in target.iter_mut().zip(source) {
                *x = lanes.store(r.reduce(lanes.add(lanes.load(x), r.mul(factor, lanes.load(y)))));
            }
        });
    }

    pub fn scaled(&self, factor: Pack, source: &[Pack]) -> Vec<Pack> {
        let mut result = vec![ZERO; source.len()];
        self.add_scaled(&mut result, factor, source);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::field::Field;
    use crate::testing::{self, naive};

    #[test]
    fn each_lane_computes_modulo_its_own_prime() {
        for (seed, mut random) in testing::seeds(60) {
            let mut moduli = [0; LANES].map(|_| Field::random(&mut random).prime());
            moduli[..3].copy_from_slice(&[(1 << 49) - 81, (1 << 31) - 1, 193]);
            let (mut primes, length) = (Primes::new(moduli), 1 + testing::length(&mut random, 100));
            let [a, b] = [0; 2].map(|_| {
                // Half the modulus is the largest balanced residue.
                moduli.map(
                    |p| if seed % 4 == 0 { vec![p / 2; length] } else { testing::residues(&mut random, p, length) },
                )
            });
            let [x, y] = [&a, &b].map(|lanes| -> Vec<Pack> {
                (0..length).map(|k| Pack(std::array::from_fn(|i| balanced(lanes[i][k], moduli[i])))).collect()
            });
            let (dot, scaled) = (primes.dot(&x, &y), primes.scaled(x[0], &y));
            let applied = primes.apply(&[((0..length as u32).collect(), x.clone())], &y);
            for (i, p) in moduli.into_iter().enumerate() {
                let sum = a[i].iter().zip(&b[i]).fold(0, |sum, (&a, &b)| (sum + naive::mul(p, a, b)) % p);
                assert_eq!(primes.lane(i, &[dot, applied[0]]), Some(vec![sum; 2]), "seed {seed}");
                assert_eq!(primes.lane(i, &scaled), Some(naive::product(p, &a[i][..1], &b[i])), "seed {seed}");
            }
            let inverse = primes.inverse(x[0]);
            for (i, p) in moduli.into_iter().enumerate() {
                let expected = (a[i][0] != 0).then(|| vec![naive::pow(p, a[i][0], p - 2)]);
                assert_eq!(primes.lane(i, &[inverse]), expected, "seed {seed}");
            }
        }
    }
}
