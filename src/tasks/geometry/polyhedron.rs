//! Exact linear programming: whether linear inequalities have a solution, and how far each variable ranges.
//!
//! A dictionary writes some of the variables and slacks in the others. The variables, which have no sign, are written
//! in slacks first. Pivots then follow the least index (Bland), so they cannot cycle.
//!
//! Cost: a few pivots for each inequality in practice, each on the whole dictionary.

use malachite_base::num::basic::traits::{One, Zero};
use malachite_q::Rational;

use crate::problem::algebra::Poly;
use crate::support::context::Context;
use crate::support::error::Result;

/// Names below `variables` are the variables, and the others are the slacks.
#[derive(Clone, Debug)]
pub struct Polyhedron {
    variables: usize,
    /// The name of each column.
    columns: Vec<usize>,
    /// A name, with its coefficient for each column and then its constant.
    rows: Vec<(usize, Vec<Rational>)>,
}

impl Polyhedron {
    /// The points where polynomials of degree at most 1 are not negative, unless there is none.
    pub fn new(context: &Context, variables: usize, linear: &[Poly]) -> Result<Option<Self>> {
        let row = |h: &Poly| {
            let mut row = vec![Rational::ZERO; variables + 1];
            h.terms.iter().for_each(|(e, c)| row[e.iter().position(|&e| e > 0).unwrap_or(variables)] = c.clone());
            row
        };
        let rows = (variables..).zip(linear.iter().map(row)).collect();
        let mut dictionary = Self { variables, columns: (0..variables).collect(), rows };
        for j in 0..variables {
            let pivot = dictionary.slacks().find(|&i| dictionary.rows[i].1[j] != 0);
            pivot.map_or(Ok(()), |i| dictionary.pivot(context, i, j))?;
        }
        loop {
            let violated = dictionary.slacks().filter(|&i| dictionary.rows[i].1[variables] < 0);
            let Some(i) = violated.min_by_key(|&i| dictionary.rows[i].0) else { return Ok(Some(dictionary)) };
            let Some(j) = dictionary.first_column(|j| dictionary.rows[i].1[j] > 0) else { return Ok(None) };
            dictionary.pivot(context, i, j)?;
        }
    }

    /// The least and the greatest value of a variable, unless one is infinite. The vertex moves to the greatest.
    pub fn range(&mut self, context: &Context, variable: usize) -> Result<Option<[Rational; 2]>> {
        let Some(row) = self.rows.iter().position(|(name, _)| *name == variable) else { return Ok(None) };
        let (least, greatest) = (self.extreme(context, row, |c| *c < 0)?, self.extreme(context, row, |c| *c > 0)?);
        Ok(least.zip(greatest).map(Into::into))
    }

    /// A variable's value at the dictionary's own point.
    pub fn vertex(&self, variable: usize) -> Rational {
        let row = self.rows.iter().find(|(name, _)| *name == variable);
        row.map_or(Rational::ZERO, |(_, row)| row[self.variables].clone())
    }

    /// Raises the slacks whose coefficient in the row helps, for as long as there is one.
    fn extreme(&mut self, context: &Context, row: usize, helps: fn(&Rational) -> bool) -> Result<Option<Rational>> {
        let n = self.variables;
        if self.first_column(|j| self.columns[j] < n && self.rows[row].1[j] != 0).is_some() {
            return Ok(None);
        }
        while let Some(j) = self.first_column(|j| helps(&self.rows[row].1[j])) {
            let room = |&i: &usize| (-&self.rows[i].1[n] / &self.rows[i].1[j], self.rows[i].0);
            let Some(i) = self.slacks().filter(|&i| self.rows[i].1[j] < 0).min_by_key(room) else { return Ok(None) };
            self.pivot(context, i, j)?;
        }
        Ok(Some(self.rows[row].1[n].clone()))
    }

    fn slacks(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&i| self.rows[i].0 >= self.variables)
    }

    fn first_column(&self, is_fit: impl Fn(usize) -> bool) -> Option<usize> {
        (0..self.variables).filter(|&j| is_fit(j)).min_by_key(|&j| self.columns[j])
    }

    /// Exchanges the names of row i and column j.
    fn pivot(&mut self, context: &Context, i: usize, j: usize) -> Result<()> {
        context.check()?;
        let mut solved = std::mem::take(&mut self.rows[i].1);
        let scale = -Rational::ONE / std::mem::replace(&mut solved[j], -Rational::ONE);
        solved.iter_mut().for_each(|c| *c *= &scale);
        for (_, row) in self.rows.iter_mut().filter(|(_, row)| row.get(j).is_some_and(|c| *c != 0)) {
            let factor = std::mem::take(&mut row[j]);
            row.iter_mut().zip(&solved).filter(|(_, d)| **d != 0).for_each(|(c, d)| *c += &factor * d);
        }
        self.rows[i].1 = solved;
        std::mem::swap(&mut self.rows[i].0, &mut self.columns[j]);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn a_polygon_ranges_between_its_vertices() {
        let mut empty = 0;
        for (seed, mut random) in testing::seeds(300) {
            let mut lines = vec![[1, 0, 9], [-1, 0, 9], [0, 1, 9], [0, -1, 9]];
            lines.splice(..0, [0; 5].map(|_| [0; 3].map(|_| random.below(7) as i64 - 3)));
            let polynomial = |line: &[i64; 3]| {
                Poly::sum_of([vec![1, 0], vec![0, 1], vec![0, 0]].into_iter().zip(line.map(Rational::from)))
            };
            let linear: Vec<Poly> = lines.iter().map(polynomial).collect();
            let crossing = |([a, b, c], [d, e, f]): (&[i64; 3], &[i64; 3])| {
                (a * e != b * d)
                    .then(|| [b * f - c * e, c * d - a * f].map(|x| Rational::from_signeds(x, a * e - b * d)))
            };
            let crossings =
                lines.iter().flat_map(|first| lines.iter().map(move |second| (first, second))).filter_map(crossing);
            let ys: Vec<_> = crossings.filter(|x| linear.iter().all(|h| h.value_at(x) >= 0)).map(|[_, y]| y).collect();
            let expected = ys.iter().min().zip(ys.iter().max()).map(|(low, high)| [low.clone(), high.clone()]);
            let polygon = Polyhedron::new(&testing::context(), 2, &linear).unwrap();
            assert_eq!(
                polygon.map(|mut polygon| polygon.range(&testing::context(), 1).unwrap().unwrap()),
                expected,
                "seed {seed}"
            );
            empty += usize::from(ys.is_empty());
        }
        assert!(empty > 30);
    }
}
