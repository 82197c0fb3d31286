//! From one ramified branch of a mixed cell to the Kronecker form of all its V conjugates, as series in t.
//!
//! The branch is x_j = s^m X_j with X_j in A[[s]], m <= 0, t = τ s^e and V = e · dim A. A trace down to F_P((t))
//! keeps the powers of σ = s^e = t / τ. With o_k = ceil(k m / e), the trace of x_j L^k is t^(o_(k+1)) times a power
//! series, and Newton's identities keep that shape: the coefficient of Y^(V-k) in W is t^(o_k) times a power series.
//! The result is scaled by t^(-o_V), which clears all poles.
//!
//! Traces are taken by baby steps and giant steps. Cost at precision N in t: 2 sqrt(n V) products in A[[s]],
//! and O(n V^2 N) pointwise products.

use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::convolution::Spectrum;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::arith::modular::quotient::Quotient;
use crate::arith::modular::radix::Scalar;
use crate::arith::modular::series::SeriesPoly;
use crate::plan::cost::Arithmetic;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::symbolic::curve::Branches;
use crate::symbolic::evaluate::map;

pub struct Ramified<'a> {
    /// A[[s]] to precision e N.
    pub ring: &'a Quotient<'a>,
    pub algebra: &'a Algebra<'a>,
    /// The X_j.
    pub coordinates: Vec<SeriesPoly>,
    /// -m.
    pub pole: usize,
    /// e.
    pub ramification: usize,
    /// τ, a unit.
    pub unit: &'a [u64],
}

fn baby_steps(volume: usize, variables: usize) -> usize {
    (volume / variables).isqrt().max(1)
}

/// An estimate of the most bytes that [`Ramified::branches`] takes at once.
pub fn memory(field: &Field, degree: usize, ramification: usize, variables: usize, precision: usize) -> f64 {
    let (arithmetic, volume) = (Arithmetic::of_field(field), degree * ramification);
    let pieces = ((baby_steps(volume, variables) * variables + 2) * ramification) as f64
        * arithmetic.spectrum_bytes((2 * degree - 1) as f64, precision as f64);
    let identities = ((variables + 2) * volume) as f64 * arithmetic.spectrum_bytes(1.0, precision as f64);
    pieces.max(identities) + 8.0 * ((3 * variables + 2) * volume) as f64 * precision as f64
}

impl Ramified<'_> {
    fn volume(&self) -> usize {
        self.ramification * self.algebra.degree()
    }

    fn precision(&self) -> usize {
        self.ring.precision() / self.ramification
    }

    /// -o_k.
    fn pole_of_power(&self, k: usize) -> usize {
        k * self.pole / self.ramification
    }

    /// Requires P > V.
    pub fn branches(&self, context: &Context, form: &[u64]) -> Result<Branches> {
        let traces = self.traces(context, form)?;
        self.newton_identities(context, form, traces)
    }

    /// `traces[k][j]` is the trace of x_j L^k over t^(o_(k+1)).
    fn traces(&self, context: &Context, form: &[u64]) -> Result<Vec<Vec<Vec<u64>>>> {
        let (ring, e, precision) = (self.ring, self.ramification, self.precision());
        let (field, rows) = (self.algebra.field, 2 * self.algebra.degree() - 1);
        let packing = ring.radix().packing(precision, rows, e);
        // f is the sum of s^r f_r(σ). This is the spectrum of σ^delay f_r.
        let piece = |f: &SeriesPoly, r: usize, delay: usize| {
            let mut piece = SeriesPoly::zero(f.length(), precision);
            for (row, source) in piece.rows_mut().zip(f.rows()) {
                row[delay..].iter_mut().zip(source[r..].iter().step_by(e)).for_each(|(digit, &c)| *digit = c);
            }
            packing.spectrum(&piece)
        };
        let residues: Vec<usize> = (0..e).collect();
        let pieces = |f: &SeriesPoly, delay: usize| map(context, ring, &residues, |&r| piece(f, r, delay));

        let scalars: Vec<Scalar> = form.iter().map(|&c| Scalar::constant(c)).collect();
        let value = ring.spectrum(&ring.combine(&scalars.iter().zip(&self.coordinates).collect::<Vec<_>>()));
        let stride = baby_steps(self.volume(), self.coordinates.len());
        let (mut babies, mut current) = (Vec::new(), self.coordinates.clone());
        for step in 1..=stride {
            for x in &current {
                babies.push(pieces(x, 0)?);
            }
            if step < stride {
                current = map(context, ring, &current, |x| ring.mul(x, &value))?;
            }
        }
        // L^stride is the form at the last baby step.
        let leap = ring.spectrum(&ring.combine(&scalars.iter().zip(&current).collect::<Vec<_>>()));
        drop((value, current));

        let weights = self.trace_weights(context)?;
        let (mut traces, mut giant) = (Vec::new(), ring.one());
        while traces.len() < self.volume() {
            let (prompt, delayed) = (pieces(&giant, 0)?, pieces(&giant, 1)?);
            let count = stride.min(self.volume() - traces.len()) * form.len();
            let batch = map(context, ring, &(0..count).collect::<Vec<_>>(), |&index| {
                let power = traces.len() + index / form.len() + 1;
                let offset = power * self.pole % e;
                let partner = |r: usize| if r <= offset { &prompt[offset - r] } else { &delayed[offset + e - r] };
                let pairs: Vec<_> = babies[index].iter().enumerate().map(|(r, baby)| (baby, partner(r))).collect();
                let first = self.pole_of_power(self.volume()) - self.pole_of_power(power);
                let mut trace = vec![0; precision];
                for (row, weights) in packing.dot(&pairs, 0..rows, 0..precision).rows().zip(&weights) {
                    field.add_products(&mut trace, row, &weights[first..]);
                }
                trace
            })?;
            traces.extend(batch.chunks(form.len()).map(<[_]>::to_vec));
            if traces.len() < self.volume() {
                giant = ring.mul(&giant, &leap);
            }
        }
        Ok(traces)
    }

    /// `weights[a][i]` is the trace of Y^a σ^k over t^k, for k = o_V + i.
    fn trace_weights(&self, context: &Context) -> Result<Vec<Vec<u64>>> {
        let (algebra, field, degree) = (self.algebra, self.algebra.field, self.algebra.degree());
        let power_sums =
            field.scaled(self.ramification as u64, &poly::power_sums(field, algebra.modulus(), 3 * degree - 2));
        let (pole, inverse) =
            (self.pole_of_power(self.volume()), algebra.inverse(self.unit).expect("a monomial in units"));
        let mut weights = vec![Vec::new(); 2 * degree - 1];
        let mut power = algebra.pow(self.unit, pole as u64);
        for _ in 0..pole + self.precision() {
            context.check()?;
            weights.iter_mut().enumerate().for_each(|(a, row)| row.push(field.dot(&power, &power_sums[a..])));
            power = algebra.mul(&power, &inverse);
        }
        Ok(weights)
    }

    /// With W = sum of c_k Y^(V-k), the coefficient of Y^(V-1-k) in V_j is the sum of c_(k-i) trace(x_j L^i), and
    /// the form at those is -(k + 1) c_(k+1).
    fn newton_identities(&self, context: &Context, form: &[u64], traces: Vec<Vec<Vec<u64>>>) -> Result<Branches> {
        let (field, volume, precision) = (self.algebra.field, self.volume(), self.precision());
        let packing = self.ring.radix().packing(precision, 1, volume);
        let transform = |series: Vec<u64>| packing.spectrum(&SeriesPoly::new(series.len(), series));
        let transform_all =
            |series: Vec<Vec<u64>>| context.check().map(|()| series.into_iter().map(transform).collect());
        let is_large = traces.len() >= 32;
        let traces: Vec<Vec<Spectrum>> = traces.into_iter().try_par_map_if(is_large, transform_all)?;
        let store = |f: &mut SeriesPoly, row: usize, power: usize, series: &[u64]| {
            let shift = (self.pole_of_power(volume) - self.pole_of_power(power)).min(precision);
            f.row_mut(row)[shift..].iter_mut().zip(series).for_each(|(digit, &c)| *digit = c);
        };
        let mut result = Branches {
            eliminant: SeriesPoly::zero(volume + 1, precision),
            numerators: vec![SeriesPoly::zero(volume, precision); form.len()],
        };
        let variables: Vec<usize> = (0..form.len()).collect();
        // Each c_k, and t c_k.
        let (mut coefficients, mut latest) = (Vec::new(), vec![1]);
        for k in 0..volume {
            store(&mut result.eliminant, volume - k, k, &latest);
            coefficients.push([transform(latest.clone()), transform([&[0], &latest[..]].concat())]);
            let delay = |i: usize| self.pole_of_power(k + 1) - self.pole_of_power(k - i) - self.pole_of_power(i + 1);
            let numerators = map(context, self.ring, &variables, |&j| {
                let pairs: Vec<_> = (0..=k).map(|i| (&coefficients[k - i][delay(i)], &traces[i][j])).collect();
                packing.dot(&pairs, 0..1, 0..precision)
            })?;
            latest = vec![0; precision];
            let scale = field.neg(field.inv(k as u64 + 1));
            for ((numerator, series), &c) in result.numerators.iter_mut().zip(&numerators).zip(form) {
                store(numerator, volume - 1 - k, k + 1, series.flat());
                field.add_scaled(&mut latest, field.mul(scale, c), series.flat());
            }
        }
        store(&mut result.eliminant, 0, volume, &latest);
        Ok(result)
    }
}
