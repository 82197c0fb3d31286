//! A determinantal system over any coefficients, and its square kernel system.
//!
//! F has rank below p where some l != 0 has l F = 0. In the chart l_p = 1, the equations g = 0 and l F = 0 are
//! n + p - 1 in as many unknowns, and no minor is ever expanded.

use malachite_nz::integer::Integer;

use super::sparse::{Exponents, Sparse};
use crate::arith::integer::bigint::words;
use crate::arith::integer::rational::residue;
use crate::arith::modular::modulus::Modulus;
use crate::support::random::Random;
use crate::support::wire::wire;

/// Equations g and a p x q matrix F, in n variables. The system is square, as in the paper, if n = q - p + s + 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System<C> {
    variables: usize,
    pub equations: Vec<Sparse<C>>,
    /// It has a row, which may be empty.
    pub matrix: Vec<Vec<Sparse<C>>>,
}

wire!(System<C> { variables, equations, matrix });

impl<C> System<C> {
    pub fn new(variables: usize, equations: Vec<Sparse<C>>, matrix: Vec<Vec<Sparse<C>>>) -> Self {
        Self { variables, equations, matrix }
    }

    /// In as many variables as make it square.
    pub fn square(equations: Vec<Sparse<C>>, matrix: Vec<Vec<Sparse<C>>>) -> Self {
        Self::new(matrix[0].len() + equations.len() + 1 - matrix.len(), equations, matrix)
    }

    /// The polynomials as one row.
    pub fn ordinary(variables: usize, polynomials: Vec<Sparse<C>>) -> Self {
        Self::new(variables, Vec::new(), vec![polynomials])
    }

    pub fn is_square(&self) -> bool {
        self.variables + self.rows() == self.columns() + self.equations.len() + 1
    }

    pub fn rows(&self) -> usize {
        self.matrix.len()
    }

    pub fn columns(&self) -> usize {
        self.matrix[0].len()
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn column(&self, j: usize) -> impl Iterator<Item = &Sparse<C>> + Clone {
        self.matrix.iter().map(move |row| &row[j])
    }

    pub fn polynomials(&self) -> impl Iterator<Item = &Sparse<C>> + Clone {
        self.equations.iter().chain(self.matrix.iter().flatten())
    }

    /// The g_k e_i and the columns of F, each as its terms' rows, exponents and coefficients. They generate a submodule
    /// of R^p, and the quotient by that lives at the solutions.
    pub fn generators(&self) -> impl Iterator<Item = Vec<(usize, &Exponents, &C)>> {
        fn in_row<C>((row, f): (usize, &Sparse<C>)) -> impl Iterator<Item = (usize, &Exponents, &C)> {
            f.terms.iter().map(move |(exponents, c)| (row, exponents, c))
        }
        let equations = self.equations.iter().flat_map(|g| (0..self.rows()).map(move |row| in_row((row, g)).collect()));
        equations.chain((0..self.columns()).map(|j| self.column(j).enumerate().flat_map(in_row).collect()))
    }

    pub fn map<D>(&self, mut map: impl FnMut(&Sparse<C>) -> Sparse<D>) -> System<D> {
        let equations = self.equations.iter().map(&mut map).collect();
        let matrix = self.matrix.iter().map(|row| row.iter().map(&mut map).collect()).collect();
        System::new(self.variables, equations, matrix)
    }

    /// Moves the row with the most terms to the end, where the kernel's chart spares it a multiplier. Returns where
    /// it was.
    pub fn put_heaviest_row_last(&mut self) -> usize {
        let terms = |row: &Vec<Sparse<C>>| row.iter().map(|f| f.terms.len()).sum::<usize>();
        let heaviest = (0..self.rows()).max_by_key(|&i| terms(&self.matrix[i])).unwrap_or(0);
        self.matrix[heaviest..].rotate_left(1);
        heaviest
    }

    /// Pairs each coefficient with that of a system of the same shape. A missing one is the default.
    pub fn zip(&self, other: &Self) -> System<[C; 2]>
    where
        C: Clone + Default,
    {
        let pair = |(f, g): (&Sparse<C>, &Sparse<C>)| {
            let (firsts, seconds) = (f.map(|c| [c.clone(), C::default()]), g.map(|c| [C::default(), c.clone()]));
            Sparse::collect_with(firsts.terms.into_iter().chain(seconds.terms), |both, [_, second]| both[1] = second)
        };
        let row = |(a, b): (&Vec<Sparse<C>>, &Vec<Sparse<C>>)| a.iter().zip(b).map(pair).collect();
        System {
            variables: self.variables,
            equations: row((&self.equations, &other.equations)),
            matrix: self.matrix.iter().zip(&other.matrix).map(row).collect(),
        }
    }

    /// g and the entries of l F, in the variables x_1, ..., x_n, l_1, ..., l_(p-1).
    pub fn kernel_system(&self) -> Vec<Sparse<C>>
    where
        C: Clone,
    {
        self.with_multipliers(self.rows() - 1)
    }

    /// The same with l_p as a variable too, and so with one equation less than variables.
    pub fn homogeneous_kernel_system(&self) -> Vec<Sparse<C>>
    where
        C: Clone,
    {
        self.with_multipliers(self.rows())
    }

    fn with_multipliers(&self, multipliers: usize) -> Vec<Sparse<C>>
    where
        C: Clone,
    {
        let times_multiplier = |row: usize, f: &Sparse<C>| -> Vec<_> {
            let widen = |exponents: &Vec<u32>| {
                exponents.iter().copied().chain((0..multipliers).map(|i| u32::from(i == row))).collect()
            };
            f.terms.iter().map(|(exponents, c)| (widen(exponents), c.clone())).collect()
        };
        let equations = self.equations.iter().map(|g| Sparse { terms: times_multiplier(multipliers, g) });
        let column = |j| self.column(j).enumerate().flat_map(|(row, f)| times_multiplier(row, f)).collect();
        equations.chain((0..self.columns()).map(column)).collect()
    }
}

impl System<Integer> {
    pub fn reduce(&self, modulus: &Modulus) -> System<u64> {
        self.map(|f| f.filter_map(|c| Some(residue(modulus, c)).filter(|&c| c != 0)))
    }

    /// Charts to try in turn: l_p = 1, then random ones with ever larger coefficients. The last misses the kernel at a
    /// given point once in 2^30 draws.
    pub fn charts(&self, mut random: Random) -> impl Iterator<Item = Vec<i64>> {
        let drawn = move |bits: u32| (1..self.rows()).map(|_| random.nonzero_below(1 << bits) as i64).collect();
        [vec![0; self.rows() - 1]].into_iter().chain([4, 6, 8, 12, 16, 22, 30].into_iter().map(drawn))
    }

    /// The system whose kernel chart is l_p + sum of chart_i l_i = 1: row i loses chart_i times the last row.
    pub fn in_chart(&self, chart: &[i64]) -> Self {
        let mut changed = self.clone();
        let last = &self.matrix[self.rows() - 1];
        for (row, &factor) in changed.matrix.iter_mut().zip(chart).filter(|(_, factor)| **factor != 0) {
            for (entry, f) in row.iter_mut().zip(last) {
                let multiple = f.map(|c| c * Integer::from(-factor));
                *entry = Sparse::collect_with(entry.terms.drain(..).chain(multiple.terms), |sum, c| *sum += c);
                entry.terms.retain(|(_, c)| *c != 0);
            }
        }
        changed
    }

    /// Words that tell this system from any other, whatever follows them: each list comes after its length.
    pub fn fingerprint(&self) -> impl Iterator<Item = u64> {
        let shape = [self.equations.len(), self.rows(), self.columns()].map(|size| size as u64);
        shape.into_iter().chain(self.polynomials().flat_map(|f| {
            let terms = f.terms.iter().flat_map(|(exponents, c)| exponents.iter().map(|&e| e.into()).chain(words(c)));
            [f.terms.len() as u64].into_iter().chain(terms)
        }))
    }
}
