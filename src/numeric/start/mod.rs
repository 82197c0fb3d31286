//! Draws a start system with complex coefficients and solves it in floating point.

mod shares;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::shares::{Scout, Share};
use super::foresight::{Foresight, choice_key, point_key};
use super::polyhedral::{Polyhedral, volume};
use super::work;
use crate::arith::float::complex::{Double, invert};
use crate::arith::float::real::DOUBLE_BITS;
use crate::plan::column::ColumnFamily;
use crate::plan::family::{Family, Supports};
use crate::plan::mixed_cells::{Subdivision, generic_subdivision};
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::sorting::Sorting;
use crate::support::subsets::{choices, subsets};

type Point = Vec<Double>;
/// With the number of the polyhedral path that gave it, if one did.
type Numbered = (Point, Option<usize>);
/// Positions, made when they are needed.
type Selections = std::iter::Peekable<Box<dyn Iterator<Item = Vec<usize>> + Send + Sync>>;
/// The mixed cells of square systems, by the sorted names of their supports. They serve every start system.
pub type Cells = BTreeMap<Vec<usize>, Arc<Subdivision>>;

/// A start system, which gives its points little by little. Each has x and l_1, ..., l_p as coordinates.
pub struct Start {
    pub system: System<Double>,
    source: Source,
    /// The subsets of columns whose square systems have not been opened.
    subsets: Selections,
    /// The column c_j, in the system [c_ij m_j], r.
    mixing: Vec<Point>,
    open: Vec<Part>,
    /// Of the points that polyhedral paths have given, by [`point_key`].
    lineages: FxHashMap<u64, Lineage>,
    is_done: bool,
}

/// A subset of columns, and the number of a path to its square system.
type Lineage = (Arc<[usize]>, usize);

/// How the r_i and m_j are given.
enum Source {
    /// There are none: the kernel system is solved whole, as the empty subset's square system, by these cells.
    Whole(Arc<Subdivision>),
    /// Each with the name of its support.
    Polynomials(Vec<(usize, Sparse<Double>)>, Cells),
    /// Each by its affine factors.
    Products(Vec<Vec<Point>>),
}

/// A square system, whose roots become points by the coordinates that are appended.
struct Part {
    square: Square,
    appended: Point,
    /// Missing if it only retraces a path.
    subset: Option<Arc<[usize]>>,
}

enum Square {
    Polyhedral(Box<Polyhedral>),
    /// Each equation's factors, and the choices of one from each that are left.
    Products(Vec<Vec<Point>>, Selections),
}

fn selections(all: impl Iterator<Item = Vec<usize>> + Send + Sync + 'static) -> Selections {
    (Box::new(all) as Box<dyn Iterator<Item = _> + Send + Sync>).peekable()
}

pub fn unit(random: &mut Random) -> Double {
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

/// That of one factor of each equation.
fn chosen_zero(context: &Context, factors: &[Vec<Point>], choice: &[usize]) -> Result<Option<Point>> {
    context.check().map(|()| common_zero(factors.iter().zip(choice).map(|(f, &i)| &f[i])))
}

/// The mixed cells that the family's start systems need, and the counted work.
pub fn cells(context: &Context, family: &Family, random: &mut Random) -> Result<(Cells, f64)> {
    let (volumes, keys) = match &family.supports {
        Supports::Entry(entry) => (&entry.volumes, vec![entry.kernel.clone()]),
        Supports::Column(columns) | Supports::Weighted(_, columns) => {
            let key = |(names, _): (Vec<usize>, u64)| {
                let mut key = [&columns.equations[..], &names].concat();
                key.sort_unstable();
                key
            };
            (&columns.volumes, columns.kinds_of_subsets(columns.vanishing()).into_iter().map(key).collect())
        }
        Supports::Dense(..) => return Ok((Cells::new(), 0.0)),
    };
    let (mut cells, mut spent) = (Cells::new(), 0.0);
    for key in keys {
        let subdivision = generic_subdivision(context, &volumes.supports(&key), random)?;
        let points: usize = subdivision.lifting.iter().map(Vec::len).sum();
        spent += ((subdivision.cells.len() + 1) * points * key.len().pow(2)) as f64 * work::CELL;
        cells.insert(key, Arc::new(subdivision));
    }
    Ok((cells, spent))
}

impl Start {
    pub fn draw(context: &Context, family: &Family, cells: &Cells, random: &mut Random) -> Result<Self> {
        match &family.supports {
            Supports::Entry(entry) => {
                let system = entry.pattern.map(|f| f.map(|()| unit(random)));
                Ok(Self::new(
                    system,
                    Source::Whole(cells[&entry.kernel].clone()),
                    selections(subsets(0, 0)),
                    Vec::new(),
                ))
            }
            Supports::Column(columns) | Supports::Weighted(_, columns) => {
                let names = [&columns.equations[..], &columns.columns].concat();
                let on_support = |&name: &usize| {
                    columns.volumes.support(name).iter().map(|point| (point.clone(), unit(random))).collect()
                };
                let polynomials: Vec<Sparse<Double>> = names.iter().map(on_support).collect();
                let source = Source::Polynomials(names.into_iter().zip(polynomials.clone()).collect(), cells.clone());
                Ok(Self::by_subsets(columns, &polynomials, source, random))
            }
            Supports::Dense(grading, columns) => {
                let n = columns.variables();
                let degrees = grading.equations.iter().chain(&grading.columns);
                let forms: Vec<Vec<Point>> =
                    degrees.map(|&degree| (0..degree).map(|_| units(n + 1, random)).collect()).collect();
                let times = |product: Sparse<Double>, form: &Point| {
                    context.check()?;
                    Ok(product.times_affine(form, Double::product, |sum, c| *sum = sum.plus(&c, DOUBLE_BITS)))
                };
                let one = || Sparse { terms: vec![(vec![0; n], Double::ONE)] };
                let expand = |factors: &Vec<Point>| factors.iter().try_fold(one(), times);
                let polynomials = forms.iter().map(expand).collect::<Result<Vec<_>>>()?;
                Ok(Self::by_subsets(columns, &polynomials, Source::Products(forms), random))
            }
        }
    }

    /// The system [c_ij m_j], r for the r_i and m_j in `polynomials`.
    fn by_subsets(family: &ColumnFamily, polynomials: &[Sparse<Double>], source: Source, random: &mut Random) -> Self {
        let (s, q) = (family.equations.len(), family.columns.len());
        let mixing: Vec<Point> = (0..q).map(|_| units(family.rows, random)).collect();
        let row = |i: usize| {
            polynomials[s..].iter().zip(&mixing).map(|(m, column)| m.map(|c| c.product(&column[i]))).collect()
        };
        let system = System::square(polynomials[..s].to_vec(), (0..family.rows).map(row).collect());
        Self::new(system, source, selections(subsets(q, family.vanishing())), mixing)
    }

    fn new(system: System<Double>, source: Source, subsets: Selections, mixing: Vec<Point>) -> Self {
        Self { system, source, subsets, mixing, open: Vec::new(), lineages: FxHashMap::default(), is_done: false }
    }

    /// The factors of each equation of the homogeneous kernel system. The entry family has none.
    pub fn factors(&self) -> Vec<Vec<Sparse<Double>>> {
        let (n, p, s) = (self.system.variables(), self.system.rows(), self.system.equations.len());
        // The unknowns from `first` to `end`, and then a constant.
        let affine = |form: &Point, first: usize, end: usize| -> Sparse<Double> {
            (first..).zip(form).map(|(j, &c)| ((0..end).map(|i| u32::from(i == j)).collect(), c)).collect()
        };
        let mut factors: Vec<Vec<_>> = match &self.source {
            Source::Whole(_) => Vec::new(),
            Source::Polynomials(named, _) => named.iter().map(|(_, f)| vec![f.clone()]).collect(),
            Source::Products(forms) => {
                forms.iter().map(|forms| forms.iter().map(|form| affine(form, 0, n)).collect()).collect()
            }
        };
        factors
            .iter_mut()
            .skip(s)
            .zip(&self.mixing)
            .for_each(|(factors, column)| factors.push(affine(column, n, n + p)));
        factors
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Works for about `seconds` at most, on about `wanted` points. Returns new points, and the counted work.
    pub fn advance(
        &mut self,
        context: &Context,
        foresight: Option<&mut Foresight>,
        seconds: f64,
        wanted: usize,
    ) -> Result<(Vec<Point>, f64)> {
        let mut promised: usize = self.open.iter().map(Part::size).sum();
        let mut subsets = Vec::new();
        while promised < wanted
            && let Some(subset) = self.subsets.next()
        {
            let size = self.size_of(&subset);
            promised += size;
            subsets.extend((size > 0).then_some(subset));
        }
        let opened: Vec<Part> = subsets.iter().par_map(|subset| self.part(subset)).into_iter().flatten().collect();
        let mut spent = opened.iter().map(Part::setup_seconds).sum();
        self.open.extend(opened);
        let advance = |part: &mut Part, foresight: Option<&mut Foresight>| {
            let share = part.size() as f64 / promised as f64;
            part.advance(context, foresight, share * seconds, (share * wanted as f64).ceil() as usize)
        };
        let advanced = match foresight {
            Some(foresight) => self.open.iter_mut().map(|part| advance(part, Some(foresight))).collect(),
            None => self.open.iter_mut().try_par_map(|part| advance(part, None)),
        };
        let mut points = Vec::new();
        for (part, (found, seconds)) in self.open.iter().zip(advanced?) {
            for (point, number) in found {
                self.lineages.extend(part.subset.clone().zip(number).map(|lineage| (point_key(&point), lineage)));
                points.push(point);
            }
            spent += seconds;
        }
        self.open.retain_mut(|part| !part.is_done());
        self.is_done = self.open.is_empty() && self.subsets.peek().is_none();
        Ok((points, spent))
    }

    /// Follows once more, and closely, the polyhedral path that gave this point. False if there is none to retrace.
    pub fn retrace(&mut self, point: &[Double]) -> Result<bool> {
        let Some((subset, number)) = self.lineages.remove(&point_key(point)) else { return Ok(false) };
        let Some(Part { square: Square::Polyhedral(mut polyhedral), appended, .. }) = self.part(&subset) else {
            return Ok(false);
        };
        polyhedral.keep_only(number)?;
        self.open.push(Part { square: Square::Polyhedral(polyhedral), appended, subset: None });
        self.is_done = false;
        Ok(true)
    }

    /// Pretends that the path to one point has come to another.
    #[cfg(test)]
    pub fn misplace(&mut self, point: &[Double], other: &[Double]) {
        let lineage = self.lineages.remove(&point_key(point)).unwrap();
        self.lineages.insert(point_key(other), lineage);
    }

    /// The positions of the r_i, and of the m_j that vanish on this subset.
    fn members(&self, subset: &[usize]) -> Vec<usize> {
        let s = self.system.equations.len();
        let mut members: Vec<usize> = (0..s).chain(subset.iter().map(|j| s + j)).collect();
        if let Source::Polynomials(named, _) = &self.source {
            members.order_by_key(|&k| named[k].0);
        }
        members
    }

    /// The number of points on a subset.
    fn size_of(&self, subset: &[usize]) -> usize {
        let members = self.members(subset).into_iter();
        match &self.source {
            Source::Whole(subdivision) => volume(subdivision),
            Source::Polynomials(named, cells) => volume(&cells[&members.map(|k| named[k].0).collect::<Vec<_>>()]),
            Source::Products(forms) => members.map(|k| forms[k].len()).product(),
        }
    }

    fn part(&self, subset: &[usize]) -> Option<Part> {
        let others = self.mixing.iter().enumerate().filter(|(j, _)| !subset.contains(j));
        let mut appended = common_zero(others.map(|(_, column)| column))?;
        appended.push(Double::ONE);
        let members = self.members(subset).into_iter();
        let square = match &self.source {
            Source::Whole(subdivision) => {
                Square::Polyhedral(Box::new(Polyhedral::new(self.system.kernel_system(), subdivision.clone())))
            }
            Source::Polynomials(named, cells) => {
                let (names, equations): (Vec<_>, _) = members.map(|k| named[k].clone()).unzip();
                Square::Polyhedral(Box::new(Polyhedral::new(equations, cells[&names].clone())))
            }
            Source::Products(forms) => {
                let factors: Vec<_> = members.map(|k| forms[k].clone()).collect();
                let left = selections(choices(factors.iter().map(Vec::len).collect()));
                Square::Products(factors, left)
            }
        };
        Some(Part { square, appended, subset: Some(subset.into()) })
    }
}

impl Part {
    /// The number of its roots, found or not.
    fn size(&self) -> usize {
        match &self.square {
            Square::Polyhedral(polyhedral) => polyhedral.roots,
            Square::Products(factors, _) => factors.iter().map(Vec::len).product(),
        }
    }

    fn is_done(&mut self) -> bool {
        match &mut self.square {
            Square::Polyhedral(polyhedral) => polyhedral.is_done(),
            Square::Products(_, left) => left.peek().is_none(),
        }
    }

    fn setup_seconds(&self) -> f64 {
        let compiling =
            if let Square::Polyhedral(polyhedral) = &self.square { polyhedral.setup_seconds() } else { 0.0 };
        compiling + work::inversion(self.appended.len())
    }

    fn advance(
        &mut self,
        context: &Context,
        foresight: Option<&mut Foresight>,
        seconds: f64,
        wanted: usize,
    ) -> Result<(Vec<Numbered>, f64)> {
        let (mut points, spent): (Vec<Numbered>, _) = match &mut self.square {
            Square::Polyhedral(polyhedral) => {
                let (paths, spent) = polyhedral.advance(context, foresight, seconds)?;
                (paths.iter().filter_map(|path| Some((path.end()?.to_vec(), Some(path.number)))).collect(), spent)
            }
            Square::Products(factors, left) => {
                let chosen: Vec<_> = left.take(wanted.max(1)).collect();
                let root = |choice: &Vec<usize>| chosen_zero(context, factors, choice);
                let roots = match foresight {
                    Some(foresight) => {
                        let known = |choice: &Vec<usize>| {
                            foresight
                                .root(context, choice_key(&self.appended, choice))?
                                .map_or_else(|| root(choice), Ok)
                        };
                        chosen.iter().map(known).collect()
                    }
                    None => chosen.iter().try_par_map(root),
                };
                let points = roots?.into_iter().flatten().map(|root| (root, None));
                (points.collect(), chosen.len() as f64 * work::inversion(factors.len()))
            }
        };
        points.iter_mut().for_each(|(point, _)| point.extend(&self.appended));
        Ok((points, spent))
    }
}
