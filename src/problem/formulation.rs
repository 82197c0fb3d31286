//! What the engines work on, for a problem of any shape.
//!
//! | the problem | its system |
//! |---|---|
//! | the paper's shape | as it stands |
//! | more conditions on the maximal minors | as it stands. The cokernel has the right length where the rank drops by one |
//! | a lower rank, in the expected codimension, over Q | the stacked kernel system, for the paths |
//! | any other | the equations and minors, as one row. It is square if only n of them are independent |
//!
//! The second and third fall back on the minors, which are expanded only then. A polynomial h that must not vanish adds
//! a variable z and the equation z h = 1. That keeps the other points' multiplicities, and the sparse root bounds.

use std::sync::OnceLock;

use malachite_nz::integer::Integer;
use rustc_hash::FxHashMap;

use super::Problem;
use super::algebra::Poly;
use super::presolve::Reduced;
use super::sparse::{Sparse, normalized};
use super::system::System;
use crate::arith::integer::rational::residue;
use crate::arith::modular::field::Field;
use crate::arith::modular::span::Span;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::{Method, Options, Start};
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// So many variables that must not vanish share one z.
const SHARING: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Square,
    Overdetermined,
    LowRank,
}

pub struct Formulation<'a> {
    pub problem: &'a Problem,
    pub kind: Kind,
    pub first: Posed,
    minors: OnceLock<Posed>,
}

pub struct Posed {
    /// In the problem's variables.
    pub system: System<Integer>,
    /// The same without the excluded zeros, and presolved where that is allowed.
    pub reduced: Reduced,
    /// The problem's weights, for the reduced system.
    pub weights: Option<Vec<u32>>,
}

impl<'a> Formulation<'a> {
    /// # Errors
    /// Too few conditions for an isolated point, or a limit.
    pub fn new(context: &Context, problem: &'a Problem, may_presolve: bool) -> Result<Self> {
        let Problem { system, rank, characteristic, .. } = problem;
        let (n, p, q) = (system.variables(), system.rows(), system.columns());
        let codimension = codimension(problem)?;
        let mut random = context.random(problem.fingerprint());
        let is_maximal = q > 0 && rank + 1 == p;
        let (kind, system) = match codimension == n {
            true if is_maximal => (Kind::Square, system.clone()),
            true if q == 0 => (Kind::Square, System::ordinary(n, system.equations.clone())),
            true if (1..p).contains(rank) && *characteristic == 0 => {
                (Kind::LowRank, system.stacked(*rank, &mut random))
            }
            false if is_maximal && p > 1 => (Kind::Overdetermined, system.clone()),
            _ => {
                let system = ordinary(context, problem, &mut random)?;
                (if system.is_square() { Kind::Square } else { Kind::Overdetermined }, system)
            }
        };
        let first = Posed::new(context, problem, system, may_presolve && kind != Kind::LowRank)?;
        Ok(Self { problem, kind, first, minors: OnceLock::new() })
    }

    /// The system whose coefficients tell most about the size of the result's.
    pub fn for_heights(&self) -> &System<Integer> {
        if self.kind == Kind::LowRank { &self.problem.system } else { &self.first.reduced.system }
    }

    /// The equations and minors, as one row.
    pub fn with_minors(&self, context: &Context) -> Result<&Posed> {
        if let Some(known) = self.minors.get() {
            return Ok(known);
        }
        context.begin("expanding the minors");
        let system = ordinary(context, self.problem, &mut context.random(self.problem.fingerprint()))?;
        let posed = Posed::new(context, self.problem, system, true)?;
        Ok(self.minors.get_or_init(|| posed))
    }
}

/// The number of conditions, unless they are too few for an isolated point.
pub fn codimension(Problem { system, rank, .. }: &Problem) -> Result<usize> {
    let codimension = system.equations.len() + (system.rows() - rank) * system.columns().saturating_sub(*rank);
    if codimension < system.variables() {
        Err(too_few_conditions(codimension, system.variables()))
    } else {
        Ok(codimension)
    }
}

fn too_few_conditions(codimension: usize, variables: usize) -> Error {
    let cause = format!(
        "no solution can be isolated: the equations and the rank give {codimension} of the {variables} conditions that \
         would take; `minimize` finds an optimum on such a set, and `sample` a real point on each component"
    );
    Error::new(ErrorKind::Shape, cause)
}

impl Kind {
    /// Refuses a method or a start that does not fit.
    pub fn admit(self, options: &Options) -> Result<()> {
        let has = match self {
            Self::Square => return Ok(()),
            Self::Overdetermined => "more conditions than variables",
            Self::LowRank => "a rank that is lower by 2 or more",
        };
        let is_fit = options.method == Method::Auto || (self, options.method) == (Self::LowRank, Method::Numeric);
        if is_fit && options.start == Start::Auto {
            return Ok(());
        }
        let cause =
            format!("it needs n = q - p + s + 1 and maximal minors, and this problem has {has}; leave it at `auto`");
        Err(Error::new(ErrorKind::InvalidOption, cause).at(if is_fit { "start" } else { "method" }))
    }
}

impl Posed {
    fn new(context: &Context, problem: &Problem, system: System<Integer>, may_presolve: bool) -> Result<Self> {
        let mut reduced = localized(&system, &problem.nonzero)?;
        let added = reduced.system.variables() - system.variables();
        if may_presolve {
            reduced = reduced.presolved(context, problem.characteristic)?;
        }
        let weight = |given: &[u32], j: usize| j.checked_sub(added).map_or(1, |j| given[j]);
        let weights = problem.weights.as_ref().map(|given| reduced.kept.iter().map(|&j| weight(given, j)).collect());
        Ok(Self { system, reduced, weights })
    }
}

/// The system with z h = 1 for each h. The z come first, so the last variable stays the last.
fn localized(system: &System<Integer>, nonzero: &[Sparse<Integer>]) -> Result<Reduced> {
    let n = system.variables();
    let (variables, mut excluded): (Vec<Poly>, Vec<_>) =
        nonzero.iter().map(Poly::of_integers).partition(|h| h.terms.len() == 1);
    excluded.extend(variables.chunks(SHARING).map(|chunk| chunk.iter().fold(Poly::constant(n, 1), |f, x| f.times(x))));
    let added = excluded.len();
    limits::EXCLUSIONS.admit(added as f64)?;
    let System { mut equations, matrix, .. } = system.map(|f| f.widened(added, 0));
    for (k, h) in excluded.iter().enumerate() {
        let product = Poly::variable(added + n, k).times(&h.widened(added, 0));
        equations.push(normalized(&product.minus(&Poly::constant(added + n, 1))));
    }
    let mut reduced = Reduced::unchanged(&System::new(added + n, equations, matrix));
    reduced.coordinates.drain(..added);
    Ok(reduced)
}

/// The equations and minors. If n of them span the others, just those: steady states with conservation laws are so.
pub(super) fn ordinary(context: &Context, problem: &Problem, random: &mut Random) -> Result<System<Integer>> {
    let (n, mut all) = (problem.variables.len(), problem.equations_and_minors(context)?);
    let field = if problem.characteristic == 0 { Field::random(random) } else { Field::new(problem.characteristic) };
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.order_by_key(|&k| (all[k].degree(), all[k].terms.len()));
    let mut columns = FxHashMap::default();
    for exponents in all.iter().flat_map(Sparse::exponents) {
        let next = columns.len();
        columns.entry(exponents).or_insert(next);
    }
    let (mut span, mut spanning) = (Span::new(&field, columns.len()), Vec::new());
    for k in order {
        let mut row = vec![0; columns.len()];
        all[k].terms.iter().for_each(|(exponents, c)| row[columns[exponents]] = residue(&field, c));
        spanning.extend(span.insert(context, row)?.is_none().then_some(k));
        if spanning.len() > n {
            return Ok(System::ordinary(n, all));
        }
    }
    spanning.sort_unstable();
    let mut kept: Vec<_> = spanning.into_iter().map(|k| std::mem::take(&mut all[k])).collect();
    kept.resize(n, Sparse::default());
    Ok(System::ordinary(n, kept))
}
