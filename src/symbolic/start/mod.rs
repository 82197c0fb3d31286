//! Draws a start system over F_P and solves it.
//!
//! The paper's matrix is M = [c_ij m_j]. Here c_ij = a_j^(i-1) for distinct random a_j, so that no minor of c
//! vanishes even in a small field. Where the m_j of a subset vanish, the left kernel of M is spanned by the
//! coefficients of the product of Z - a_j over the other p - 1 columns, and that product is monic, as the chart needs.
//! Only the vertices of each support need a term: that is generic enough to reach the mixed volume.

mod binomial;
mod linear;
mod norm;
mod polyhedral;
mod resolution;

use std::collections::HashSet;

use self::polyhedral::Polyhedral;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::plan::column::ColumnFamily;
use crate::plan::family::Supports;
use crate::plan::graded::Grading;
use crate::plan::recipe::{Recipe, Subsystem};
use crate::plan::support::simplex;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::modular::Points;
use crate::support::context::Context;
use crate::support::error::{Attempt, Unlucky};
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::sorting::Sorting;
use crate::support::subsets::subsets;

/// A start system and its points, each with x and l_1, ..., l_(p-1) as coordinates.
pub struct Drawn {
    pub system: System<u64>,
    /// Sets of conjugate points, on which the linear form is Y.
    pub blocks: Vec<Points>,
    pub rational: Vec<Vec<u64>>,
}

/// Requires P above the numbers of paths and of columns.
pub fn draw(context: &Context, field: &Field, recipe: &Recipe, form: &[u64], random: &mut Random) -> Attempt<Drawn> {
    let drawn = match &recipe.supports {
        Supports::Column(family) => by_subsets(context, field, recipe, family, form, random)?,
        Supports::Weighted(grading, family) => by_resolution(context, field, grading, family, form, random)?,
        Supports::Dense(grading, family) => by_linear_forms(context, field, grading, family, random)?,
        Supports::Entry(family) => {
            let system = family.pattern.map(|f| f.map(|()| random.nonzero_below(field.prime())));
            let (kernel, n) = (system.kernel_system(), form.len());
            let form = [form, &vec![0; kernel.len() - n]].concat();
            let deformation = &recipe.subsystems[&Vec::new()].deformation;
            let polyhedral = Polyhedral {
                field,
                equations: kernel.iter().collect(),
                deformation,
                multipliers: n..kernel.len(),
                form: &form,
            };
            Drawn { blocks: vec![polyhedral.solve(context, 1.0, random)?], rational: Vec::new(), system }
        }
    };
    let count = drawn.blocks.iter().map(Points::count).sum::<usize>() + drawn.rational.len();
    if count == recipe.paths { Ok(drawn) } else { Err(Unlucky::StartSystem.into()) }
}

/// The r_i, the m_j and the a_j.
struct ColumnSystem<'a> {
    field: &'a Field,
    equations: Vec<Sparse<u64>>,
    columns: Vec<Sparse<u64>>,
    nodes: Vec<u64>,
    rows: usize,
}

impl<'a> ColumnSystem<'a> {
    /// `polynomial(k, name, random)` makes the k-th of the equations and columns, which has that support.
    fn new(
        field: &'a Field,
        family: &ColumnFamily,
        random: &mut Random,
        mut polynomial: impl FnMut(usize, usize, &mut Random) -> Sparse<u64>,
    ) -> Attempt<Self> {
        let names = family.equations.iter().chain(&family.columns).enumerate();
        let mut equations: Vec<_> = names.map(|(k, &name)| polynomial(k, name, random)).collect();
        let columns = equations.split_off(family.equations.len());
        Ok(Self { field, equations, nodes: distinct_nodes(field, columns.len(), random)?, columns, rows: family.rows })
    }

    /// l_1, ..., l_(p-1) where the columns in `vanishing` vanish.
    fn kernel(&self, vanishing: &[usize]) -> Vec<u64> {
        lower_coefficients(
            self.field,
            self.nodes.iter().enumerate().filter(|(j, _)| !vanishing.contains(j)).map(|(_, &node)| node),
        )
    }

    fn with_kernel(&self, mut points: Points, vanishing: &[usize]) -> Points {
        points.coordinates.extend(self.kernel(vanishing).into_iter().map(|l| poly::trimmed(vec![l])));
        points
    }

    fn finish(self, blocks: Vec<Points>, rational: Vec<Vec<u64>>) -> Drawn {
        let field = self.field;
        let row = |i| {
            self.nodes
                .iter()
                .zip(&self.columns)
                .map(|(&node, m)| m.map(|&c| field.mul(c, field.pow(node, i))))
                .collect()
        };
        Drawn { system: System::square(self.equations, (0..self.rows as u64).map(row).collect()), blocks, rational }
    }
}

fn distinct_nodes(field: &Field, count: usize, random: &mut Random) -> Attempt<Vec<u64>> {
    if count as u64 >= field.prime() {
        return Err(Unlucky::StartSystem.into());
    }
    let mut seen = HashSet::new();
    Ok(std::iter::repeat_with(|| random.nonzero_below(field.prime()))
        .filter(|&node| seen.insert(node))
        .take(count)
        .collect())
}

/// All but the leading coefficient of the monic polynomial with these roots.
fn lower_coefficients(field: &Field, roots: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut product = roots.fold(vec![1], |product, root| poly::mul(field, &product, &[field.neg(root), 1]));
    product.pop();
    product
}

fn by_subsets(
    context: &Context,
    field: &Field,
    recipe: &Recipe,
    family: &ColumnFamily,
    form: &[u64],
    random: &mut Random,
) -> Attempt<Drawn> {
    let generic = |_, name, random: &mut Random| {
        family.volumes.support(name).iter().map(|point| (point.clone(), random.nonzero_below(field.prime()))).collect()
    };
    let start = ColumnSystem::new(field, family, random, generic)?;
    let mut tasks = Vec::new();
    for mut subset in subsets(family.columns.len(), family.vanishing()) {
        subset.order_by_key(|&j| family.columns[j]);
        if let Some(subsystem) = recipe.subsystems.get(&subset.iter().map(|&j| family.columns[j]).collect::<Vec<_>>()) {
            tasks.push((subset, subsystem, random.word()));
        }
    }
    let solve = |(subset, subsystem, seed): (Vec<usize>, &Subsystem, u64)| {
        let equations = start.equations.iter().chain(subset.iter().map(|&j| &start.columns[j])).collect();
        let polyhedral = Polyhedral {
            field,
            equations,
            deformation: &subsystem.deformation,
            multipliers: form.len()..form.len(),
            form,
        };
        let points =
            polyhedral.solve(context, subsystem.volume as f64 / recipe.paths as f64, &mut Random::new(seed))?;
        Ok(start.with_kernel(points, &subset))
    };
    let blocks: Attempt<_> = tasks.into_iter().par_attempt(solve);
    Ok(start.finish(blocks?, Vec::new()))
}

fn by_resolution(
    context: &Context,
    field: &Field,
    grading: &Grading,
    family: &ColumnFamily,
    form: &[u64],
    random: &mut Random,
) -> Attempt<Drawn> {
    let (n, degrees) = (form.len(), [&grading.equations[..], &grading.columns].concat());
    // Linear terms make each variable separate the points that it is solved for.
    let generic = |k: usize, name, random: &mut Random| {
        let linear = simplex(n, n, 1)
            .into_iter()
            .filter(|corner| corner.iter().zip(&grading.weights).all(|(e, w)| u64::from(e * w) <= degrees[k]));
        let terms = family
            .volumes
            .support(name)
            .iter()
            .cloned()
            .chain(linear)
            .map(|point| (point, random.nonzero_below(field.prime())));
        Sparse::collect_with(terms, |_, _| {})
    };
    let start = ColumnSystem::new(field, family, random, generic)?;
    let solved = resolution::solve(context, field, grading, [&start.equations, &start.columns], form, random)?;
    let blocks = solved.into_iter().map(|(subset, points)| start.with_kernel(points, &subset)).collect();
    Ok(start.finish(blocks, Vec::new()))
}

fn by_linear_forms(
    context: &Context,
    field: &Field,
    grading: &Grading,
    family: &ColumnFamily,
    random: &mut Random,
) -> Attempt<Drawn> {
    let (n, s) = (family.variables(), family.equations.len());
    let degrees = [&grading.equations[..], &grading.columns].concat();
    let mut supply = distinct_nodes(field, degrees.iter().sum::<u64>() as usize, random)?.into_iter();
    let factors: Vec<Vec<u64>> =
        degrees.iter().map(|&degree| supply.by_ref().take(degree as usize).collect()).collect();
    let mut products =
        factors.iter().map(|nodes| linear::product(context, field, n, nodes)).collect::<Result<Vec<_>, _>>()?;
    let start = ColumnSystem::new(field, family, random, |k, _, _| std::mem::take(&mut products[k]))?;
    let mut rational = Vec::new();
    for subset in subsets(family.columns.len(), family.vanishing()) {
        context.check()?;
        let chosen: Vec<&Vec<u64>> = factors[..s].iter().chain(subset.iter().map(|&j| &factors[s + j])).collect();
        let kernel = start.kernel(&subset);
        rational.extend(linear::roots(field, &chosen).map(|x| [x, kernel.clone()].concat()));
    }
    Ok(start.finish(Vec::new(), rational))
}
