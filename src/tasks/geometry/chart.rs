//! A face in coordinates of its own, and the systems of critical points on it.
//!
//! The coordinates are the free variables x, and z_k = 1 / h_k for each unit h_k. In them the face is a closed set, and
//! the objective a polynomial. Gradients are those in x, with each z_k as a function of x.
//!
//! The barrier |x - a|^2 / 2 - sum of log |h_k| goes to infinity wherever x leaves the compact parts of the face. So it
//! has a minimum on every closed part, and for a generic center a its critical points on a smooth variety are regular.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_q::Rational;

use super::face::Face;
use super::set::Set;
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::statement::Statement;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;

pub struct Chart {
    pub face: Face,
    /// The set's variables that are coordinates. A point has none, and gets a coordinate that is zero instead.
    free: Vec<usize>,
    units: Vec<Poly>,
    equations: Vec<Poly>,
    pub objective: Poly,
}

/// The gradient of a function that may have parameters, which come after the coordinates.
#[derive(Clone)]
pub struct Gradient {
    entries: Vec<Poly>,
    pub parameters: usize,
}

impl Chart {
    /// `None` if a unit vanishes on the whole face.
    pub fn new(context: &Context, set: &Set, face: &Face) -> Result<Option<Self>> {
        let (mut units, mut poles, mut scale) = (Vec::<Poly>::new(), Vec::new(), Rational::from(1));
        for (k, unit) in set.units.iter().enumerate() {
            let (unit, power) = (face.restrict(context, unit)?, set.poles.get(k).copied().unwrap_or(0));
            let Some((_, first)) = unit.terms.first() else { return Ok(None) };
            let normal = unit.primitive();
            scale *= (&normal.terms[0].1 / first).pow(u64::from(power));
            match units.iter().position(|known| *known == normal) {
                Some(known) => poles[known] += power,
                None if normal.degree() == 0 => {}
                None => {
                    units.push(normal);
                    poles.push(power);
                }
            }
        }
        let mut chart =
            Self { face: face.clone(), free: face.free(set), units, equations: Vec::new(), objective: Poly::default() };
        chart.units = chart.units.iter().map(|unit| chart.renamed(unit)).collect();
        chart.equations = match chart.free.is_empty() {
            true => vec![Poly::variable(1, 0)],
            false => face.equations.iter().map(|g| chart.renamed(g)).collect(),
        };
        let over_denominator = Poly::sum_of([([vec![0; chart.dimension()], poles].concat(), scale)]);
        chart.objective = chart.pull_back(context, &set.objective.numerator)?.times(&over_denominator);
        Ok(Some(chart))
    }

    /// The number of x.
    pub fn dimension(&self) -> usize {
        self.free.len().max(1)
    }

    /// The number of x and z.
    pub fn coordinates(&self) -> usize {
        self.dimension() + self.units.len()
    }

    /// Whether there are as many equations as x, or more.
    pub fn should_be_finite(&self) -> bool {
        self.equations.len() >= self.dimension()
    }

    pub fn has_constant_objective(&self) -> bool {
        self.objective.as_constant().is_some()
    }

    /// A polynomial in the set's variables, in the coordinates.
    pub fn pull_back(&self, context: &Context, f: &Poly) -> Result<Poly> {
        Ok(self.renamed(&self.face.restrict(context, f)?))
    }

    fn renamed(&self, restricted: &Poly) -> Poly {
        let padding = std::iter::repeat_n(0, self.coordinates() - self.free.len());
        restricted.renamed(|exponents| self.free.iter().map(|&j| exponents[j]).chain(padding.clone()).collect())
    }

    fn z(&self, k: usize) -> Poly {
        Poly::variable(self.coordinates(), self.dimension() + k)
    }

    /// The objective's gradient. The derivative of z_k is -z_k^2 times that of h_k.
    pub fn slope(&self) -> Gradient {
        let entry = |j: usize| {
            self.units.iter().enumerate().fold(self.objective.partial(j), |sum, (k, unit)| {
                let outer = self.objective.partial(self.dimension() + k);
                sum.minus(&outer.times(&self.z(k)).times(&self.z(k)).times(&unit.partial(j)))
            })
        };
        Gradient { entries: (0..self.dimension()).map(entry).collect(), parameters: 0 }
    }

    /// The barrier's gradient.
    pub fn barrier(&self, center: &[Rational]) -> Gradient {
        let entry = |(j, a): (usize, &Rational)| {
            let offset = Poly::variable(self.coordinates(), j).minus(&Poly::constant(self.coordinates(), a.clone()));
            self.units.iter().enumerate().fold(offset, |sum, (k, unit)| sum.minus(&self.z(k).times(&unit.partial(j))))
        };
        Gradient { entries: center.iter().enumerate().map(entry).collect(), parameters: 0 }
    }

    /// The gradient of the objective plus e times the barrier.
    pub fn tilted(&self, center: &[Rational]) -> Gradient {
        let e = Poly::variable(self.coordinates() + 1, self.coordinates());
        let entry = |(slope, barrier): (&Poly, &Poly)| slope.widened(0, 1).plus(&barrier.widened(0, 1).times(&e));
        let entries = self.slope().entries.iter().zip(&self.barrier(center).entries).map(entry).collect();
        Gradient { entries, parameters: 1 }
    }

    /// The face's points.
    pub fn variety(&self) -> Result<Problem> {
        self.system(0, self.equations.clone(), Vec::new())
    }

    /// The points where the Jacobian of the equations and the function drops rank, as Fritz John's condition asks.
    /// Every local minimizer is one of them, or an isolated point of the variety.
    pub fn critical(&self, gradient: &Gradient) -> Result<Problem> {
        let widened = |g: &Poly| g.widened(0, gradient.parameters);
        let row = |g: &Poly| (0..self.dimension()).map(|j| widened(&g.partial(j))).collect();
        let matrix = self.equations.iter().map(row).chain([gradient.entries.clone()]).collect();
        self.system(gradient.parameters, self.equations.iter().map(widened).collect(), matrix)
    }

    /// Lagrange's system, with multipliers before the parameters. It has every local minimizer at which the equations'
    /// gradients are independent.
    pub fn lagrange(&self, gradient: &Gradient) -> Result<Problem> {
        let (first, multipliers) = (self.coordinates(), self.equations.len());
        let added = multipliers + gradient.parameters;
        let entry = |(j, entry): (usize, &Poly)| {
            self.equations.iter().zip(first..).fold(self.with_unknowns(entry, multipliers), |sum, (g, multiplier)| {
                sum.plus(&g.partial(j).widened(0, added).times(&Poly::variable(first + added, multiplier)))
            })
        };
        let equations = self.equations.iter().map(|g| g.widened(0, added));
        self.system(added, equations.chain(gradient.entries.iter().enumerate().map(entry)).collect(), Vec::new())
    }

    /// The critical points of d times the function plus the sum of the equations' squares, with d before the other
    /// parameters. As d goes to zero, they approach each compact set of local minimizers on the variety, however
    /// singular.
    pub fn penalized(&self, gradient: &Gradient) -> Result<Problem> {
        let added = 1 + gradient.parameters;
        limits::EXPANSION_STEPS.admit(self.equations.iter().map(|g| (g.terms.len() as f64).powi(2)).sum())?;
        let d = Poly::variable(self.coordinates() + added, self.coordinates());
        let entry = |(j, entry): (usize, &Poly)| {
            let penalties = self.equations.iter().map(|g| g.times(&g.partial(j)).widened(0, added));
            penalties.fold(self.with_unknowns(entry, 1).times(&d), |sum, penalty| sum.plus(&penalty))
        };
        self.system(added, gradient.entries.iter().enumerate().map(entry).collect(), Vec::new())
    }

    /// The polynomial with so many new variables between the coordinates and the parameters.
    fn with_unknowns(&self, f: &Poly, count: usize) -> Poly {
        f.renamed(|e| [&e[..self.coordinates()], &vec![0; count], &e[self.coordinates()..]].concat())
    }

    /// With z_k h_k = 1, in the coordinates and so many more variables.
    fn system(&self, added: usize, mut equations: Vec<Poly>, matrix: Vec<Vec<Poly>>) -> Result<Problem> {
        let one = Poly::constant(self.coordinates(), 1);
        equations.extend(self.units.iter().enumerate().map(|(k, h)| self.z(k).times(h).minus(&one).widened(0, added)));
        Problem::derived(Statement { variables: self.coordinates() + added, equations, matrix, ..Statement::default() })
    }
}
