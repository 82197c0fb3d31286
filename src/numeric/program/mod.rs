//! A homotopy compiled for eight paths at once: one call gives Newton's correction and the tangent.
//!
//! Each term belongs to a group, and each group has a real weight that depends on the lane and its time. The linear
//! homotopy has two groups, and the polyhedral one has a group per term. Where the multipliers are homogeneous, a last
//! row keeps every change of them orthogonal to them, so no chart can fail along a path. They are factored out of their
//! terms, and a single one is left out.
//!
//! Cost: one pass over the circuit, and an elimination.

mod circuit;
mod elimination;
mod extended;
mod graph;

use std::sync::OnceLock;

use self::circuit::Circuit;
use self::elimination::eliminate;
use self::extended::Values;
pub use self::extended::{load_extended, plus_complex_product};
use self::graph::{Graph, Jet};
use super::work;
use crate::arith::float::complex::Double;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::float::vector::ComplexPack;
use crate::arith::simd::{Pack, with_lanes};
use crate::problem::sparse::Sparse;
use crate::support::sorting::Sorting;

/// The tolerance for pivots where paths may be ill-conditioned.
pub const STRICT_PIVOT: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Coefficient {
    pub value: Double,
    /// What a real coefficient has beyond a double.
    pub remainder: f64,
    pub group: usize,
}

impl Coefficient {
    /// A real coefficient, to the precision of two doubles.
    pub fn exact(c: &Float, group: usize) -> Self {
        let value = f64::from_float(c, DOUBLE_BITS);
        let remainder = f64::from_float(&c.plus(&(-value).to_float(), 4 * DOUBLE_BITS), DOUBLE_BITS);
        Self { value: Double::real(value), remainder, group }
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    pub unknowns: usize,
    /// The first homogeneous multiplier, or `unknowns` if there is none.
    pub first_multiplier: usize,
    /// The unknowns that move, and the matrix's rows.
    pub size: usize,
    circuit: Circuit,
    equations: Vec<Sparse<Coefficient>>,
    extended: OnceLock<Values>,
    terms: usize,
}

/// A group's weight and its derivative in time.
pub type Weight = [Pack; 2];

#[derive(Clone, Copy, Debug)]
pub struct Tolerances {
    /// Coordinates below this size are measured absolutely, and larger ones relatively.
    pub small: f64,
    /// Rows are exchanged for a pivot that is so many times larger.
    pub pivot: f64,
}

/// Buffers for one thread.
pub struct Workspace {
    tolerances: Tolerances,
    /// They begin with the rows of the Jacobian, each followed by the value and its derivative in time.
    registers: Vec<ComplexPack>,
    extended: Vec<[ComplexPack; 2]>,
    /// The squares of the units in which the unknowns are measured.
    units: Vec<Pack>,
    row_scales: Vec<Pack>,
    /// J^-1 H: Newton's method subtracts it.
    pub correction: Vec<ComplexPack>,
    /// J^-1 ∂H/∂time: the path moves this way as time falls.
    pub tangent: Vec<ComplexPack>,
    /// The square of the correction's size.
    pub error_squared: Pack,
}

impl Workspace {
    /// Those of the last elimination.
    pub fn pivots(&self) -> Vec<ComplexPack> {
        let m = self.units.len();
        (0..m).map(|k| self.registers[k * (m + 2) + k]).collect()
    }
}

impl Program {
    /// There is one equation per unknown, or one less if there are homogeneous multipliers.
    pub fn new(equations: &[Sparse<Coefficient>], unknowns: usize, first_multiplier: usize) -> Self {
        Self::with_factors(equations.to_vec(), &[], unknowns, first_multiplier)
    }

    /// The same, where each equation's group 0 is the product of its `factors`, if it has any.
    pub fn with_factors(
        equations: Vec<Sparse<Coefficient>>,
        factors: &[Vec<Sparse<Double>>],
        unknowns: usize,
        first_multiplier: usize,
    ) -> Self {
        let size = if first_multiplier + 1 == unknowns { first_multiplier } else { unknowns };
        let mut graph = Graph::new(size);
        for (row, f) in equations.iter().enumerate() {
            let factors = factors.get(row).filter(|factors| !factors.is_empty());
            if let Some(factors) = factors {
                let jet = |f: &Sparse<Double>| {
                    graph.polynomial(&Vec::from_iter(f.terms.iter().map(|(exponents, c)| (&exponents[..], *c))))
                };
                let jets = factors.iter().map(jet).collect();
                graph.add(row, 0, &[jets]);
            }
            let mut terms: Vec<_> = f.terms.iter().filter(|(_, c)| factors.is_none() || c.group > 0).collect();
            terms.order_by(|(a, c), (b, d)| (c.group, &a[first_multiplier..]).cmp(&(d.group, &b[first_multiplier..])));
            for group in terms.chunk_by(|(_, c), (_, d)| c.group == d.group) {
                let parts = group.chunk_by(|(a, _), (b, _)| a[first_multiplier..] == b[first_multiplier..]);
                let products: Vec<_> = parts.map(|part| factored(&mut graph, part, first_multiplier)).collect();
                graph.add(row, group[0].1.group, &products);
            }
        }
        Self {
            unknowns,
            first_multiplier,
            size,
            circuit: Circuit::new(&graph.nodes, size),
            terms: equations.iter().map(|f| f.terms.len()).sum(),
            equations,
            extended: OnceLock::new(),
        }
    }

    /// The counted work of one path's share of a linearization.
    pub fn seconds(&self, extended: bool) -> f64 {
        let (m, values) = (self.size, if extended { work::EXTENDED * self.terms as f64 } else { 0.0 });
        ((self.circuit.operations() + m * m * (m + 12) / 2 + 40 * m + 160) as f64 + values) * work::LINEARIZATION
    }

    /// The counted work of compiling.
    pub fn setup_seconds(&self) -> f64 {
        (self.terms + self.size.pow(2)) as f64 * work::COMPILATION
    }

    pub fn workspace(&self, tolerances: Tolerances) -> Workspace {
        let zeros = |count: usize| vec![ComplexPack::default(); count];
        Workspace {
            tolerances,
            registers: zeros(self.circuit.registers),
            extended: Vec::new(),
            units: vec![Pack::default(); self.size],
            row_scales: vec![Pack::default(); self.size],
            correction: zeros(self.unknowns),
            tangent: zeros(self.unknowns),
            error_squared: Pack::default(),
        }
    }

    /// Fills the workspace's correction, tangent and error. With `extended`, values are summed in double-double.
    pub fn linearize(&self, point: &[ComplexPack], weights: &[Weight], extended: bool, work: &mut Workspace) {
        let m = self.size;
        with_lanes!(l => self.circuit.evaluate(l, point, weights, &mut work.registers));
        for (j, multiplier) in point.iter().enumerate().take(m).skip(self.first_multiplier) {
            let entry = &mut work.registers[(m - 1) * (m + 2) + j];
            *entry = *multiplier;
            for x in &mut entry.im.0 {
                *x = -*x;
            }
        }
        if extended {
            let values = self.extended.get_or_init(|| Values::new(&self.equations, m));
            with_lanes!(l => values.evaluate(l, (point, weights), &mut work.extended, &mut work.registers));
        }
        with_lanes!(l => eliminate(l, m, point, work));
    }
}

/// Terms that share their multiplier, as that times a polynomial in the first n unknowns.
fn factored(graph: &mut Graph, terms: &[&(Vec<u32>, Coefficient)], n: usize) -> Vec<Jet> {
    let multiplier = [&vec![0; n], &terms[0].0[n..]].concat();
    let rest: Vec<_> = terms.iter().map(|(exponents, c)| (&exponents[..n], c.value)).collect();
    vec![graph.polynomial(&[(&multiplier, Double::ONE)]), graph.polynomial(&rest)]
}

#[cfg(test)]
mod tests;
