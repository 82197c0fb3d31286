//! The numeric polyhedral homotopy (Huber and Sturmfels), for a square system whose coefficients have size 1.
//!
//! On a mixed cell, each term is weighted by exp(-slack · time). At a large time only the cell's two terms of each
//! equation are left, and their roots lie on the unit torus. At time 0 the system is whole.

use std::sync::Arc;

use super::binomial;
use super::foresight::{Fate, Foresight, Leg};
use super::program::{Coefficient, Program};
use super::tracker::{Care, Course, Path};
use super::work::Round;
use crate::arith::float::complex::Double;
use crate::plan::mixed_cells::Subdivision;
use crate::plan::tropical::Cell;
use crate::problem::sparse::Sparse;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;

/// A square system whose roots are being found, cell by cell.
pub struct Polyhedral {
    /// The terms of each equation are those of its support, in order.
    equations: Vec<Sparse<Double>>,
    subdivision: Arc<Subdivision>,
    program: Program,
    /// How many there are in all.
    pub roots: usize,
    opened_cells: usize,
    /// Paths are numbered in the order of their cells.
    opened_paths: usize,
    under_way: Vec<Path>,
    /// Paths that failed, and are followed again with more care once the others have ended.
    repeated: Vec<Path>,
}

/// Some of a system's roots, for a worker: so many, after the first few of these cells.
pub struct Slice {
    equations: Vec<Sparse<Double>>,
    subdivision: Subdivision,
    skipped: usize,
    count: usize,
}

wire!(Slice { equations, subdivision, skipped, count });

impl Polyhedral {
    pub fn new(equations: Vec<Sparse<Double>>, subdivision: Arc<Subdivision>) -> Self {
        let mut groups = 0..;
        let weighted = |f: &Sparse<Double>| {
            f.map(|&value| Coefficient { value, remainder: 0.0, group: groups.next().unwrap_or(0) })
        };
        let program =
            Program::new(&equations.iter().map(weighted).collect::<Vec<_>>(), equations.len(), equations.len());
        let roots = volume(&subdivision);
        let (under_way, repeated) = (Vec::new(), Vec::new());
        Self { equations, subdivision, program, roots, opened_cells: 0, opened_paths: 0, under_way, repeated }
    }

    /// Leaves only the path of this number, to be followed with more care.
    pub fn keep_only(&mut self, mut number: usize) -> Result<()> {
        for cell in &self.subdivision.cells {
            if number < cell.volume as usize {
                self.repeated.extend(paths_from(&self.equations, &self.subdivision, cell, number)?.next());
                break;
            }
            number -= cell.volume as usize;
        }
        (self.roots, self.opened_cells) = (1, self.subdivision.cells.len());
        Ok(())
    }

    pub fn setup_seconds(&self) -> f64 {
        self.program.setup_seconds()
    }

    pub fn is_done(&self) -> bool {
        self.opened_cells == self.subdivision.cells.len() && self.under_way.is_empty() && self.repeated.is_empty()
    }

    /// Works for `seconds` at most. Returns the paths that have reached a root, and the counted work.
    pub fn advance(
        &mut self,
        context: &Context,
        foresight: Option<&mut Foresight>,
        seconds: f64,
    ) -> Result<(Vec<Path>, f64)> {
        let round = Round::new(seconds, Care::POLYHEDRAL[0].step_seconds(&self.program));
        while self.under_way.len() < round.paths
            && let Some(cell) = self.subdivision.cells.get(self.opened_cells)
        {
            context.check()?;
            let paths = paths_from(&self.equations, &self.subdivision, cell, 0)?;
            self.under_way.extend(paths.zip(self.opened_paths..).map(|(path, number)| path.numbered(number)));
            self.opened_cells += 1;
            self.opened_paths += cell.volume as usize;
        }
        let is_first = !self.under_way.is_empty();
        let (paths, leg) =
            if is_first { (&mut self.under_way, Leg::Polyhedral(0)) } else { (&mut self.repeated, Leg::Polyhedral(1)) };
        let (count, turn) = Round::new(seconds, leg.care().step_seconds(&self.program)).among(paths.len());
        let spent = leg.track(context, foresight, &self.program, &mut paths[..count], turn)?;
        let (reached, failed): (Vec<_>, Vec<_>) =
            paths.extract_if(..count, |path| path.ending.is_some()).partition(|path| path.end().is_some());
        if is_first {
            self.repeated.extend(failed.into_iter().map(Path::restarted));
        }
        Ok((reached, spent))
    }

    /// Opens cells for the next `count` roots, without following them. The first few of the next cell are `taken` already.
    pub fn cut(&mut self, taken: &mut usize, count: usize) -> Slice {
        let (Subdivision { lifting, cells: all }, skipped, mut cells) = (&*self.subdivision, *taken, Vec::new());
        *taken += count;
        while let Some(cell) = all.get(self.opened_cells).filter(|_| *taken > 0) {
            cells.push(cell.clone());
            let Some(rest) = taken.checked_sub(cell.volume as usize) else { break };
            (*taken, self.opened_cells) = (rest, self.opened_cells + 1);
        }
        let subdivision = Subdivision { lifting: lifting.clone(), cells };
        Slice { equations: self.equations.clone(), subdivision, skipped, count }
    }
}

impl Slice {
    /// The roots that are reached, and what becomes of each path.
    pub fn solve(self, context: &Context) -> Result<(Vec<Vec<Double>>, Vec<Fate>)> {
        let Polyhedral { equations, subdivision, program, .. } =
            Polyhedral::new(self.equations, self.subdivision.into());
        let (mut paths, mut roots, mut fates) = (Vec::new(), Vec::new(), Vec::new());
        for (k, cell) in subdivision.cells.iter().enumerate() {
            let own = paths_from(&equations, &subdivision, cell, if k == 0 { self.skipped } else { 0 })?;
            paths.extend(own.take(self.count - paths.len()));
        }
        for pass in 0..Care::POLYHEDRAL.len() {
            fates.extend(Leg::Polyhedral(pass).foresee(context, &program, &mut paths)?);
            roots.extend(paths.iter().filter_map(Path::end).map(<[Double]>::to_vec));
            paths = paths.into_iter().filter(|path| path.end().is_none()).map(Path::restarted).collect();
        }
        Ok((roots, fates))
    }
}

/// A cell's paths, without the first few.
fn paths_from(
    equations: &[Sparse<Double>],
    subdivision: &Subdivision,
    cell: &Cell,
    skipped: usize,
) -> Result<impl Iterator<Item = Path> + use<>> {
    let rates: Arc<[f64]> = rates(equations, subdivision, cell)?.into();
    let angle = |(f, &[a, b]): (&Sparse<Double>, &[usize; 2])| 0.5 + f.terms[a].1.turns() - f.terms[b].1.turns();
    let angles: Vec<f64> = equations.iter().zip(&cell.edges).map(angle).collect();
    let roots = binomial::roots(cell.volume, cell.duals(), &angles, skipped);
    Ok(roots.map(move |root| Path::new(root, Course::Polyhedral(rates.clone()))))
}

/// The number of roots.
pub fn volume(subdivision: &Subdivision) -> usize {
    subdivision.cells.iter().map(|cell| cell.volume as usize).sum()
}

/// Each term's slack, in units of the least positive one.
fn rates(equations: &[Sparse<Double>], subdivision: &Subdivision, cell: &Cell) -> Result<Vec<f64>> {
    let normal = cell.normal(|i, point| subdivision.lifting[i][point])?;
    let mut slacks = Vec::new();
    for ((f, heights), [end, _]) in equations.iter().zip(&subdivision.lifting).zip(&cell.edges) {
        let along =
            |term: usize| f.terms[term].0.iter().zip(&normal).map(|(&e, entry)| i128::from(e) * entry).sum::<i128>();
        let level = |term: usize| i128::from(cell.volume) * i128::from(heights[term]) + along(term);
        slacks.extend((0..heights.len()).map(|term| (level(term) - level(*end)) as f64));
    }
    let least = slacks.iter().copied().filter(|&slack| slack > 0.0).fold(f64::INFINITY, f64::min);
    Ok(slacks.into_iter().map(|slack| slack / least).collect())
}
