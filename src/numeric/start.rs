//! Draws a start system with complex coefficients and solves it in floating point.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::polyhedral;
use crate::arith::float::complex::{Double, invert};
use crate::arith::float::real::DOUBLE_BITS;
use crate::plan::column::ColumnFamily;
use crate::plan::family::{Family, Supports};
use crate::plan::mixed_cells::generic_subdivision;
use crate::plan::subsets::{choices, subsets};
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// A start system and those of its points that were found, each with x and l_1, ..., l_p as coordinates.
pub struct Drawn {
    pub system: System<Double>,
    pub points: Vec<Vec<Double>>,
}

fn unit(random: &mut Random) -> Double {
    Double::cis(random.word() as f64 / u64::MAX as f64)
}

fn units(count: usize, random: &mut Random) -> Vec<Double> {
    (0..count).map(|_| unit(random)).collect()
}

/// The common zero of n affine forms in n variables, each with its constant last.
fn common_zero<'a>(forms: impl Iterator<Item = &'a Vec<Double>>) -> Option<Vec<Double>> {
    let (rows, constants): (Vec<_>, Vec<Double>) =
        forms.filter_map(|form| form.split_last()).map(|(constant, row)| (row.to_vec(), constant)).unzip();
    let coordinate = |row: Vec<Double>| {
        row.iter().zip(&constants).fold(Double::default(), |sum, (a, b)| sum.minus(&a.product(b), DOUBLE_BITS))
    };
    Some(invert(rows, DOUBLE_BITS)?.into_iter().map(coordinate).collect())
}

pub fn draw(context: &Context, family: &Family, random: &mut Random) -> Result<Drawn> {
    match &family.supports {
        Supports::Entry(entry) => {
            let system = entry.pattern.map(|f| f.map(|()| unit(random)));
            let subdivision = generic_subdivision(context, &entry.volumes.supports(&entry.kernel), random)?;
            let mut points =
                polyhedral::solve(context, &system.kernel_system().iter().collect::<Vec<_>>(), &subdivision, 1.0)?;
            points.iter_mut().for_each(|point| point.push(Double::ONE));
            Ok(Drawn { system, points })
        }
        Supports::Column(columns) | Supports::Weighted(_, columns) => {
            by_cells(context, columns, family.paths as f64, random)
        }
        Supports::Dense(grading, columns) => {
            by_linear_forms(context, columns, &[&grading.equations[..], &grading.columns].concat(), random)
        }
    }
}

/// The system [c_ij m_j], r for the r_i and m_j in `polynomials`. `solve` finds the roots of those at the given positions.
fn by_subsets(
    family: &ColumnFamily,
    polynomials: &[Sparse<Double>],
    random: &mut Random,
    solve: impl Fn(&[usize]) -> Result<Vec<Vec<Double>>> + Sync,
) -> Result<Drawn> {
    let (s, q) = (family.equations.len(), family.columns.len());
    let mixing: Vec<Vec<Double>> = (0..q).map(|_| units(family.rows, random)).collect();
    let points_of = |subset: Vec<usize>| {
        let roots = solve(&(0..s).chain(subset.iter().map(|j| s + j)).collect::<Vec<_>>())?;
        let kernel = common_zero((0..q).filter(|j| !subset.contains(j)).map(|j| &mixing[j]));
        Ok(kernel
            .iter()
            .flat_map(|kernel| roots.iter().map(move |x| [x, kernel, &[Double::ONE][..]].concat()))
            .collect())
    };
    let points = subsets(q, family.vanishing())
        .collect::<Vec<_>>()
        .into_par_iter()
        .map(points_of)
        .collect::<Result<Vec<Vec<_>>>>()?;
    let row =
        |i: usize| polynomials[s..].iter().zip(&mixing).map(|(m, column)| m.map(|c| c.product(&column[i]))).collect();
    Ok(Drawn {
        system: System { equations: polynomials[..s].to_vec(), matrix: (0..family.rows).map(row).collect() },
        points: points.into_iter().flatten().collect(),
    })
}

fn by_cells(context: &Context, family: &ColumnFamily, paths: f64, random: &mut Random) -> Result<Drawn> {
    let names = [&family.equations[..], &family.columns].concat();
    let polynomials: Vec<Sparse<Double>> = names
        .iter()
        .map(|&name| family.volumes.support(name).iter().map(|point| (point.clone(), unit(random))).collect())
        .collect();
    let mut subdivisions = BTreeMap::new();
    for (columns, _) in family.kinds_of_subsets(family.vanishing()) {
        let mut key = [&family.equations[..], &columns].concat();
        key.sort_unstable();
        let subdivision = generic_subdivision(context, &family.volumes.supports(&key), random)?;
        subdivisions.insert(key, subdivision);
    }
    by_subsets(family, &polynomials, random, |members| {
        let mut members = members.to_vec();
        members.sort_by_key(|&k| names[k]);
        let subdivision = &subdivisions[&members.iter().map(|&k| names[k]).collect::<Vec<_>>()];
        let volume: i64 = subdivision.cells.iter().map(|cell| cell.volume).sum();
        polyhedral::solve(
            context,
            &members.iter().map(|&k| &polynomials[k]).collect::<Vec<_>>(),
            subdivision,
            volume as f64 / paths,
        )
    })
}

fn by_linear_forms(context: &Context, family: &ColumnFamily, degrees: &[u64], random: &mut Random) -> Result<Drawn> {
    let n = family.variables();
    let forms: Vec<Vec<Vec<Double>>> =
        degrees.iter().map(|&degree| (0..degree).map(|_| units(n + 1, random)).collect()).collect();
    let times = |product: Sparse<Double>, form: &Vec<Double>| {
        context.check().map(|()| product.times_affine(form, Double::product, |sum, c| *sum = sum.plus(&c, DOUBLE_BITS)))
    };
    let expand =
        |factors: &Vec<Vec<Double>>| factors.iter().try_fold(Sparse { terms: vec![(vec![0; n], Double::ONE)] }, times);
    let polynomials = forms.iter().map(expand).collect::<Result<Vec<_>>>()?;
    by_subsets(family, &polynomials, random, |members| {
        let root = |choice: Vec<usize>| {
            context.check().map(|()| common_zero(members.iter().zip(choice).map(|(&k, i)| &forms[k][i]))).transpose()
        };
        choices(members.iter().map(|&k| forms[k].len()).collect()).filter_map(root).collect()
    })
}
