//! Exact changes to a system that keep every local ring, and leave it smaller.
//!
//! Equations are combined among themselves, and so are columns, where that lowers a degree. A variable that an equation
//! gives linearly is substituted, where that adds no terms and does not raise the product of the degrees. The kernel of
//! F stays as it is.
//!
//! Cost: a fixed allowance at most. What has been done by then is kept.

mod degrees;
mod scalars;
mod substitution;

use malachite_nz::integer::Integer;

use self::scalars::Scalars;
use super::algebra::Poly;
use super::sparse::{Exponents, Sparse, cancel_content, common_denominator};
use super::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;

/// In counted seconds.
const ALLOWANCE: f64 = 0.03;

/// A system that has the same solutions as another, with the same multiplicities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduced {
    pub system: System<Integer>,
    /// The other system's variables, as polynomials in this one's.
    pub coordinates: Vec<Poly>,
    /// For each variable, its place among those that presolve began with.
    pub kept: Vec<usize>,
}

wire!(Reduced { system, coordinates, kept });

/// A system while it is changed. A column stands as the polynomial l F, whose last variables are the l_i.
struct Work {
    scalars: Scalars,
    equations: Vec<Poly>,
    columns: Vec<Poly>,
    coordinates: Vec<Poly>,
    kept: Vec<usize>,
}

impl Reduced {
    pub fn unchanged(system: &System<Integer>) -> Self {
        let n = system.variables();
        let variable = |j: usize| Poly::variable(n, j);
        Self { system: system.clone(), coordinates: (0..n).map(variable).collect(), kept: (0..n).collect() }
    }

    /// The system as small as presolve makes it, over Q or modulo the characteristic.
    pub fn presolved(self, context: &Context, characteristic: u64) -> Result<Self> {
        let (n, rows) = (self.system.variables(), self.system.rows());
        let polynomials = if rows > 1 { self.system.homogeneous_kernel_system() } else { self.system.kernel_system() };
        let mut equations: Vec<Poly> = polynomials.iter().map(Poly::of_integers).collect();
        let width = if rows > 1 { n + rows } else { n };
        let mut work = Work {
            scalars: Scalars::new(characteristic),
            columns: equations.split_off(if rows > 1 { self.system.equations.len() } else { equations.len() }),
            equations,
            coordinates: self
                .coordinates
                .iter()
                .map(|f| f.renamed(|e| (0..width).map(|j| e.get(j).map_or(0, |&e| e)).collect()))
                .collect(),
            kept: (0..n).collect(),
        };
        let mut steps = 0;
        context.within(ALLOWANCE, |context| {
            while work.step(context, n)? {
                steps += 1;
            }
            Ok(())
        })?;
        Ok(if steps == 0 { self } else { work.finish(n, rows) })
    }

    /// The ordinary system g = l F = 0 with l_`row` = 1, in the other multipliers and then x. Away from where the other
    /// rows are dependent, it has the same solutions.
    pub fn chart(&self, row: usize) -> Self {
        let (mut system, multipliers) = (self.system.clone(), self.system.rows() - 1);
        system.matrix[row..].rotate_left(1);
        let rotated = |exponents: &Exponents| {
            let (x, l) = exponents.split_at(self.system.variables());
            [l, x].concat()
        };
        let equations: Vec<_> = system.kernel_system().iter().map(|f| f.renamed(rotated)).collect();
        let unknowns = self.system.variables() + multipliers;
        let widened = |f: &Poly| f.widened(multipliers, 0);
        Self {
            coordinates: self.coordinates.iter().map(widened).collect(),
            kept: (0..unknowns).collect(),
            system: System::ordinary(unknowns, equations),
        }
    }
}

impl Work {
    /// Makes one change, if there is one to make.
    fn step(&mut self, context: &Context, variables: usize) -> Result<bool> {
        Ok(degrees::lower_one(context, self.scalars, &mut self.equations)?
            || degrees::lower_one(context, self.scalars, &mut self.columns)?
            || substitution::substitute_one(context, self, variables)?)
    }

    fn finish(self, variables: usize, rows: usize) -> Reduced {
        let narrowed = |exponents: &Exponents| self.kept.iter().map(|&j| exponents[j]).collect();
        let integral = |f: &Poly| cancel_content(common_denominator(f).0);
        let equations: Vec<_> = self.equations.iter().map(|g| integral(g).renamed(narrowed)).collect();
        let columns: Vec<_> = self.columns.iter().map(integral).collect();
        let entry = |column: &Sparse<Integer>, i: usize| {
            let terms = column.terms.iter().filter(|(exponents, _)| exponents[variables + i] == 1);
            terms.map(|(exponents, c)| (narrowed(exponents), c.clone())).collect()
        };
        let system = match rows {
            1 => System::ordinary(self.kept.len(), equations),
            _ => {
                let matrix = (0..rows).map(|i| columns.iter().map(|c| entry(c, i)).collect()).collect();
                System::new(self.kept.len(), equations, matrix)
            }
        };
        Reduced { system, coordinates: self.coordinates.iter().map(|f| f.renamed(narrowed)).collect(), kept: self.kept }
    }
}

#[cfg(test)]
mod tests {
    use malachite_q::Rational;

    use super::*;
    use crate::problem::Problem;
    use crate::testing;

    fn system(variables: &[&str], matrix: &[&[&str]], equations: &[&str], characteristic: u64) -> System<Integer> {
        let builder = Problem::builder(variables.to_vec()).matrix(matrix.iter().map(|row| row.to_vec()));
        builder.equations(equations.to_vec()).characteristic(characteristic).build().unwrap().system
    }

    fn presolved(system: &System<Integer>, characteristic: u64) -> Reduced {
        Reduced::unchanged(system).presolved(&testing::context(), characteristic).unwrap()
    }

    fn degrees(system: &System<Integer>) -> Vec<u64> {
        system.polynomials().map(Sparse::degree).collect()
    }

    #[test]
    fn shared_highest_terms_cancel_in_the_field_at_hand() {
        let equations = ["x^5 + y^5 + x^2 y^2 - 1", "3x^5 + 10y^5 + x^2 - y^3 + x y + y - 2"];
        for (characteristic, expected) in [(0, [5, 5]), (7, [5, 4])] {
            let reduced = presolved(&system(&["x", "y"], &[&equations], &[], characteristic), characteristic);
            assert_eq!(degrees(&reduced.system), expected);
        }
        let columns = system(&["x", "y"], &[&["x^3 + 1", "2x^3 + y", "x"], &["y^3", "2y^3 - x", "y + 1"]], &[], 0);
        assert_eq!(degrees(&presolved(&columns, 0).system), [3, 1, 1, 3, 1, 1]);
    }

    #[test]
    fn a_variable_is_substituted_unless_that_swells_the_rest() {
        let reduced = presolved(&system(&["x", "y", "z"], &[&["2x - 3", "y - x z", "y^2 z - 9"]], &[], 0), 0);
        // 9/4 z^3 = 9.
        assert_eq!((&reduced.system, &reduced.kept[..]), (&system(&["z"], &[&["z^3 - 4"]], &[], 0), &[2][..]));
        let half = |exponent: u32| Sparse { terms: vec![(vec![exponent], Rational::from_signeds(3, 2))] };
        assert_eq!(reduced.coordinates[..2], [half(0), half(1)]);

        let swelling = system(&["x", "y", "z"], &[&["x - y - z - 1", "x^9 - y^2", "y^3 z^3 - x^7 + 1"]], &[], 0);
        assert_eq!(presolved(&swelling, 0), Reduced::unchanged(&swelling));
    }

    #[test]
    fn a_distance_problem_shrinks_in_its_chart() {
        let problem = Problem::builder(["a", "b", "c", "t"]).objective("(a - 1)^2 + (b - 2)^2 + (c - 3)^2");
        let whole = Reduced::unchanged(&problem.equations(["t^3 + a t^2 + b t + c"]).build().unwrap().system);
        let row = whole.system.matrix.iter().position(|row| row[3].terms.is_empty()).unwrap();
        assert_eq!(whole.chart(row).presolved(&testing::context(), 0).unwrap().system.variables(), 2);
    }
}
