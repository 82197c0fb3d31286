//! The unknowns of one type of orbit, and the problem in them.
//!
//! The c values that occur k times each are a block. Its unknowns are their elementary symmetric functions, of weights
//! 1 to c, so a point in the unknowns is an orbit. With P the monic polynomial whose roots are all l values, a family
//! F(T) takes l values, and they span what the l coefficients of F modulo P do. Those coefficients are the columns.
//! With s equations and l > s, an objective so gives the paper's shape.
//!
//! Where values coincide, the coefficients also span derivatives of F. So such a solution still solves the problem, but
//! belongs to a coarser type.

use super::partition::Partition;
use super::rewriting::{coefficients_in_last, composed, degree_in_last, highest_function, product};
use super::symmetric::{Column, Conditions, Symmetric};
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::statement::{Condition, Relation, Statement};
use crate::solver::Locus;
use crate::support::context::Context;
use crate::support::error::Result;

pub struct Stratum {
    pub partition: Partition,
    /// By decreasing multiplicity.
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub multiplicity: usize,
    /// The positions of e_1, e_2 and so on. All blocks' together run from the last position to the first, since the
    /// solver eliminates down to the last variable, and a low weight makes short coefficients.
    pub unknowns: Vec<usize>,
}

impl Stratum {
    pub fn new(partition: Partition) -> Self {
        let mut positions = (0..partition.parts()).rev();
        let block =
            |run: &[usize]| Block { multiplicity: run[0], unknowns: positions.by_ref().take(run.len()).collect() };
        Self { blocks: partition.0.chunk_by(usize::eq).map(block).collect(), partition }
    }

    fn unknowns(&self) -> usize {
        self.partition.parts()
    }

    pub fn problem(&self, context: &Context, symmetric: &Symmetric) -> Result<Problem> {
        let (l, Locus { mut equations, mut matrix, rank }) =
            (self.unknowns(), self.locus(context, &symmetric.conditions)?);
        let codimension = matrix.len().saturating_sub(rank) * matrix.first().map_or(0, Vec::len).saturating_sub(rank);
        if codimension == 0 {
            matrix.clear();
        }
        // The solver wants as many conditions as unknowns.
        equations.resize(equations.len().max(l.saturating_sub(codimension)), Poly::default());
        let nonzero = self.invariants(context, &symmetric.nonzero)?.into_iter();
        let inequalities = nonzero.map(|polynomial| Condition { polynomial, relation: Relation::NonZero }).collect();
        let rank = (codimension > 0).then_some(rank);
        let statement = Statement { variables: l, equations, matrix, rank, objective: None, inequalities };
        let functions =
            self.blocks.iter().flat_map(|block| (1..=block.unknowns.len()).map(|i| (i, block.multiplicity)));
        let (names, weights) = functions.rev().map(|(i, k)| (format!("e{i}_{k}"), i as u32)).unzip();
        Problem::derived_over(statement, (names, symmetric.characteristic, Some(weights)))
    }

    pub fn locus(&self, context: &Context, conditions: &Conditions) -> Result<Locus> {
        let values = self.with_roots(|_| true);
        let rows = |columns: &[Column]| {
            let mut rows = vec![Vec::new(); columns.first().map_or(0, |column| column.entries.len())];
            for Column { entries, is_family } in columns {
                for (row, f) in rows.iter_mut().zip(self.remainders(context, entries, &values)?) {
                    row.extend(coefficients_in_last(&f, if *is_family { self.unknowns() } else { 1 }));
                }
            }
            Ok(rows) as Result<Vec<Vec<Poly>>>
        };
        Ok(Locus {
            equations: rows(&conditions.equations)?.concat(),
            matrix: rows(&conditions.matrix)?,
            rank: conditions.rank,
        })
    }

    /// Where two values coincide: Sylvester's matrix of P and P' is singular.
    pub fn coincidences(&self) -> Locus {
        let (l, values) = (self.unknowns(), self.with_roots(|_| true));
        let shifts = |f: Poly, count: usize| {
            let coefficients = coefficients_in_last(&f, 2 * l - 1);
            (0..count)
                .map(move |shift| [&vec![Poly::default(); shift][..], &coefficients[..2 * l - 1 - shift]].concat())
        };
        let matrix = shifts(values.partial(l), l).chain(shifts(values, l - 1)).collect();
        Locus { equations: Vec::new(), matrix, rank: 2 * l - 2 }
    }

    /// A locus with every solution that a finer type has too. Requires a repeated value, and is for distinct values.
    ///
    /// In a finer type some repeated value v is a double root of P. So the derivatives at v of the families of
    /// equations vanish, and those of the families of columns do not raise the rank above r. With a sum a of the first
    /// and a sum b of the second, [M b; 0 a] then has rank at most r at v, and otherwise at most r + 1. The ranks at
    /// all m repeated values add up to that of the same matrix with each entry as its multiplication modulo their
    /// polynomial.
    pub fn splittings(&self, context: &Context, conditions: &Conditions) -> Result<Locus> {
        let Locus { mut matrix, rank, .. } = self.locus(context, conditions)?;
        let (n, repeated) = (self.partition.0.iter().sum::<usize>(), self.with_roots(|block| block.multiplicity > 1));
        let (m, t) = (degree_in_last(&repeated), Poly::variable(n + 1, n));
        let slope = |columns: &[Column], row: usize| {
            let terms = columns.iter().zip(1u64..).map(|(column, c)| column.entries[row].partial(n).scaled(&c.into()));
            terms.fold(Poly::default(), |sum, term| sum.plus(&term))
        };
        let mut slopes: Vec<Poly> = (0..matrix.len()).map(|row| slope(&conditions.matrix, row)).collect();
        slopes.push(slope(&conditions.equations, 0));
        matrix.push(vec![Poly::default(); matrix.first().map_or(0, Vec::len)]);

        let mut rows = Vec::new();
        for (row, slope) in matrix.iter().zip(slopes) {
            let multiples: Vec<Poly> = std::iter::successors(Some(slope), |f| Some(f.times(&t))).take(m).collect();
            for (k, multiple) in self.remainders(context, &multiples, &repeated)?.iter().enumerate() {
                let diagonal =
                    |entry: &Poly| Vec::from_iter((0..m).map(|j| if j == k { entry.clone() } else { Poly::default() }));
                rows.push(row.iter().flat_map(diagonal).chain(coefficients_in_last(multiple, m)).collect());
            }
        }
        Ok(Locus { equations: Vec::new(), matrix: rows, rank: m * (rank + 1) - 1 })
    }

    /// E_1, ..., E_n, which tell an orbit whatever its type.
    pub fn orbit_map(&self, context: &Context) -> Result<Vec<Poly>> {
        self.elementary(context, self.partition.0.iter().sum())
    }

    /// Polynomials in E, in the unknowns.
    pub fn invariants(&self, context: &Context, polynomials: &[Poly]) -> Result<Vec<Poly>> {
        let remainders = self.remainders(context, polynomials, &self.with_roots(|_| true))?;
        Ok(remainders.iter().flat_map(|f| coefficients_in_last(f, 1)).collect())
    }

    /// Polynomials in E and T, in the unknowns and T modulo a monic polynomial.
    fn remainders(&self, context: &Context, polynomials: &[Poly], modulus: &Poly) -> Result<Vec<Poly>> {
        let Some(functions) = polynomials.iter().flat_map(Poly::exponents).next().map(|exponents| exponents.len() - 1)
        else {
            return Ok(polynomials.to_vec());
        };
        let (l, degree) = (self.unknowns(), degree_in_last(modulus));
        let reduced = |mut f: Poly| {
            while degree_in_last(&f) >= degree {
                let mut quotient: Poly = f.terms.iter().filter(|(e, _)| e[l] as usize >= degree).cloned().collect();
                quotient.terms.iter_mut().for_each(|(exponents, _)| exponents[l] -= degree as u32);
                f = f.minus(&product(context, &quotient, modulus)?);
            }
            Ok(f)
        };
        let mut inputs = vec![Poly::constant(l + 1, 1)];
        let highest = polynomials.iter().map(highest_function).fold(0, usize::max);
        inputs.extend(self.elementary(context, highest)?.iter().map(|f| f.widened(0, 1)));
        inputs.resize(functions + 1, Poly::default());
        inputs.push(reduced(Poly::variable(l + 1, l))?);
        composed(polynomials, inputs, |f, g| reduced(product(context, f, g)?))
    }

    /// The first so many of E_1, E_2, ...: the coefficients of the product of 1 + x_j T.
    fn elementary(&self, context: &Context, count: usize) -> Result<Vec<Poly>> {
        let (l, mut series) = (self.unknowns(), Poly::constant(self.unknowns() + 1, 1));
        for block in &self.blocks {
            let factor = self.in_powers(block, |i| (i, 1));
            for _ in 0..block.multiplicity {
                series = product(context, &series, &factor)?;
                series.terms.retain(|(exponents, _)| exponents[l] as usize <= count);
            }
        }
        Ok(coefficients_in_last(&series, count + 1).split_off(1))
    }

    /// The monic polynomial in T whose roots are the values of some blocks.
    fn with_roots(&self, is_taken: impl Fn(&Block) -> bool) -> Poly {
        let monic =
            |block: &Block| self.in_powers(block, |i| (block.unknowns.len() - i, if i % 2 == 0 { 1 } else { -1 }));
        let one = Poly::constant(self.unknowns() + 1, 1);
        self.blocks.iter().filter(|block| is_taken(block)).fold(one, |f, block| f.times(&monic(block)))
    }

    /// The sum of a block's e_0 = 1, e_1, ..., each with the power of T and the sign that `place` gives it.
    fn in_powers(&self, block: &Block, place: impl Fn(usize) -> (usize, i32)) -> Poly {
        let term = |i: usize| {
            let ((power, sign), unknown) = (place(i), i.checked_sub(1).map(|i| block.unknowns[i]));
            let exponents = (0..self.unknowns()).map(|j| u32::from(Some(j) == unknown));
            (exponents.chain([power as u32]).collect(), sign.into())
        };
        Poly::sum_of((0..=block.unknowns.len()).map(term))
    }
}
