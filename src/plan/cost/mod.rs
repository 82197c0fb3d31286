//! Estimates of time and memory, from counts of transforms and of terms.
//!
//! The constants are seconds on one thread of the machine named in `docs/performance.md`, fitted to the benchmark
//! problems under every start. The planner needs only their ratios.

mod thrift;

use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use rustc_hash::FxHashSet;

pub use self::thrift::{SHORTENING, Size};
use super::family::{Family, Supports};
use super::recipe::Recipe;
use crate::arith::modular::field::Field;
use crate::arith::modular::ntt::residues::MODULUS_BOUND;
use crate::arith::modular::sums::NARROW_BOUND;
use crate::arith::simd::buffer::SPARE_BYTES;
use crate::problem::evaluation::EvaluationPlan;
use crate::problem::sparse::{Exponents, Sparse, total_degree};
use crate::problem::system::System;
use crate::support::parallel;
use crate::support::subsets::binomial;

/// One term of one transform, with its share of packing and pointwise products.
const TRANSFORM: f64 = 3.1e-9;
/// One digit of one term of a linear combination.
const TERM: f64 = 0.45e-9;
/// One pointwise product of long spectra.
const POINTWISE: f64 = 0.5e-9;
/// The allocations and calls of one transform.
const CALL: f64 = 0.35e-6;

/// One term along one whole numeric path.
const TRACKING: f64 = 7e-8;
/// The terms that an affine factor of the dense start is worth, for each of its coefficients.
const FACTOR_TERMS: f64 = 3.3;
/// Products of many factors have close roots. At this degree their paths take twice the steps, and soon far more.
const CROWDED_DEGREE: f64 = 12.0;
/// The loops that find one point, in such paths.
const LOOPS_PER_POINT: f64 = 2.0;
/// One transform of one bit of one refined point.
const REFINEMENT: f64 = 1.2e-10;

/// A basis, for each variable and for the cube of its points.
const BASIS: f64 = 2.5e-11;
/// All sweeps of root isolation, for each pair of roots.
const ISOLATION: f64 = 3e-5;

/// Refinement reaches about this many times the likely height: the 5/4 that shows a denominator, and room for a low guess.
const PRECISION_PER_HEIGHT: f64 = 1.4;

/// What the coefficient field makes of a product.
#[derive(Clone, Copy, Debug)]
pub struct Arithmetic {
    /// How many primes it is transformed for.
    primes: f64,
}

impl Arithmetic {
    pub const DIRECT: Self = Self { primes: 1.0 };
    pub const P_ADIC: Self = Self { primes: 3.0 };

    /// Over Q, the work is modulo a prime with its own transforms.
    pub fn of(characteristic: u64) -> Self {
        if characteristic == 0 { Self::DIRECT } else { Self::of_field(&Field::new(characteristic)) }
    }

    pub fn of_field(field: &Field) -> Self {
        let primes = ((2.0 * (field.prime() as f64).log2() + 18.0) / 49.0).ceil();
        if field.transform(1 << 19).is_some() { Self::DIRECT } else { Self { primes } }
    }

    /// The bytes in one spectrum for products of `rows` rows.
    pub fn spectrum_bytes(self, rows: f64, precision: f64) -> f64 {
        8.0 * self.primes * (rows * (2.0 * precision - 1.0)).max(64.0).log2().ceil().exp2()
    }
}

/// The size of an evaluation plan.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub unknowns: f64,
    pub monomials: f64,
    /// In the values and the Jacobian together.
    pub terms: f64,
}

impl Shape {
    pub fn of<S>(plan: &EvaluationPlan<S>) -> Self {
        let expressions = plan.values.iter().chain(plan.jacobian.iter().flatten());
        let terms: usize =
            expressions.map(|e| e.plain.len() + e.factored.iter().map(|(_, terms)| terms.len()).sum::<usize>()).sum();
        Self { unknowns: plan.unknowns() as f64, monomials: plan.monomials.count() as f64, terms: terms as f64 }
    }

    /// A guess from the supports alone, for `unknowns` of which `rows - 1` are multipliers.
    fn guess<'a>(unknowns: usize, rows: usize, exponents: impl Iterator<Item = &'a Exponents>) -> Self {
        let (mut known, mut distinct, mut terms) = (FxHashSet::default(), Vec::new(), 0.0);
        for point in exponents {
            terms += (1 + point.iter().filter(|&&e| e > 0).count()) as f64;
            distinct.extend(known.insert(&point[..]).then_some(point));
        }
        let mut lower = Vec::new();
        let mut is_known = |point: &Exponents, j: usize| {
            lower.clone_from(point);
            lower[j] -= 1;
            known.contains(&lower[..])
        };
        // A monomial that is no variable times another needs a chain of its own.
        let chain = |point: &&Exponents| match total_degree(point) {
            0..=2 => 1.0,
            _ if (0..point.len()).any(|j| point[j] > 0 && is_known(point, j)) => 1.0,
            degree => 0.8 * (degree as f64).log2(),
        };
        let in_x: f64 = distinct.iter().map(chain).sum();
        let with_multipliers = (in_x * (rows - 1) as f64).min((unknowns * (unknowns + 2) * (3 + rows)) as f64 / 8.0);
        Self { unknowns: unknowns as f64, monomials: in_x + with_multipliers, terms }
    }

    /// Of the square system that Newton's method takes.
    pub fn of_target(system: &System<Integer>) -> Self {
        let unknowns = system.variables() + system.rows() - 1;
        let stride = ((system.equations.len() + system.columns()) / unknowns).max(1);
        Self::guess(unknowns, system.rows(), system.polynomials().step_by(stride).flat_map(Sparse::exponents))
    }

    /// The homotopy from a member of the family.
    pub fn of_homotopy(system: &System<Integer>, supports: &Supports) -> Self {
        let (n, rows, target) = (system.variables(), system.rows(), Self::of_target(system));
        match supports {
            Supports::Dense(grading, _) => {
                let count = |&degree: &u64| binomial(n + degree as usize, n);
                let all = grading.equations.iter().chain(&grading.columns).map(count).fold(0.0, f64::max);
                let terms = grading.equations.iter().map(count).sum::<f64>()
                    + rows as f64 * grading.columns.iter().map(count).sum::<f64>();
                let monomials = all
                    + (all * (rows - 1) as f64)
                        .min(target.unknowns * (target.unknowns + 2.0) * (3 + rows) as f64 / 8.0);
                Self { monomials, terms: target.terms.max(terms * (1.0 + 0.5 * n as f64)), ..target }
            }
            Supports::Column(family) | Supports::Weighted(_, family) => {
                let corners =
                    family.equations.iter().chain(&family.columns).flat_map(|&name| family.volumes.support(name));
                Self::guess(n + rows - 1, rows, system.polynomials().flat_map(Sparse::exponents).chain(corners))
            }
            Supports::Entry(_) => target,
        }
    }

    /// The terms that one numeric evaluation and elimination are worth.
    fn linearization(self) -> f64 {
        self.terms + 3.0 * self.monomials + (self.unknowns + 1.0).powi(3)
    }

    /// Newton's iteration on `points` points in blocks of `degree`, or in vector lanes if that is `None`.
    pub fn lifting_seconds(self, arithmetic: Arithmetic, points: f64, degree: Option<f64>, precision: f64) -> f64 {
        let m = self.unknowns;
        // All steps together cost twice the last.
        let (transforms, length, blocks) = match degree {
            Some(degree) if degree > 1.0 => {
                (2.0 * (5.5 * self.monomials + 3.0 * m * m + 20.0 * m + 12.0), 4.0 - 2.0 / degree, points / degree)
            }
            _ => (
                2.0 * (1.6 * self.monomials + 1.5 * m * m + 6.0 * m),
                2.0,
                if degree.is_some() { points } else { points / 8.0 },
            ),
        };
        let per_digit = arithmetic.primes * length * (transforms * TRANSFORM + 0.75 * m * m * m * POINTWISE)
            + 2.4 * self.terms * TERM;
        points * precision * per_digit
            + blocks * (precision.log2() + 1.0) * (arithmetic.primes * transforms + self.terms / 8.0) * CALL
    }

    /// The most bytes that lifting one block takes at once.
    pub fn lifting_bytes(self, arithmetic: Arithmetic, degree: f64, precision: f64) -> f64 {
        let m = self.unknowns;
        let factors = (0.5 * self.monomials).min(m + 3.0 * self.monomials.sqrt());
        let spectra = (factors + 6.0).max(0.5 * m * m + 6.0);
        (self.monomials + 2.0 * m + m * m + 8.0) * 8.0 * degree * precision
            + spectra * arithmetic.spectrum_bytes(2.0 * degree - 1.0, precision)
    }

    /// The most bytes that lifting all blocks takes: at rest, and either the largest being lifted or the top of the product tree.
    pub fn homotopy_bytes(
        self,
        arithmetic: Arithmetic,
        variables: usize,
        paths: f64,
        largest: f64,
        precision: f64,
    ) -> f64 {
        let (m, n, element) = (self.unknowns, variables as f64, 8.0 * paths * precision);
        // Threads seldom peak together.
        let at_once = (1.0 + (parallel::threads() as f64).min((paths / largest).ceil())) / 2.0;
        let tree = 10.5 * arithmetic.spectrum_bytes(paths + 1.0, precision) + 2.0 * (n + 1.0) * element;
        with_spare_buffers(
            (m + m * m / 4.0 + n + 2.0) * element
                + tree.max(at_once * self.lifting_bytes(arithmetic, largest, precision)),
        )
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cost {
    /// On one thread.
    pub seconds: f64,
    pub bytes: f64,
}

impl Cost {
    /// One stage after another.
    pub fn then(self, later: Self) -> Self {
        Self { seconds: self.seconds + later.seconds, bytes: self.bytes.max(later.bytes) }
    }
}

/// Adds what the threads keep for reuse.
fn with_spare_buffers(bytes: f64) -> f64 {
    bytes + bytes.min((parallel::threads() * SPARE_BYTES) as f64)
}

/// The usual precision for a degree in t.
fn precision(degree: f64) -> f64 {
    if degree < 16.0 { 2.0 * degree + 1.0 } else { 1.125 * degree + 5.0 }
}

fn tree_seconds(arithmetic: Arithmetic, variables: f64, points: f64, blocks: f64, precision: f64) -> f64 {
    arithmetic.primes
        * 3.0
        * (variables + 1.0)
        * (2.0 * (points * blocks.log2().max(0.0) + blocks) * precision * TRANSFORM + blocks * CALL)
        + 6e-6 * precision
}

/// The symbolic homotopy modulo one prime, without solving the start system.
pub fn homotopy(system: &System<Integer>, family: &Family, degree: u64, arithmetic: Arithmetic) -> Cost {
    let (shape, paths, precision) =
        (Shape::of_homotopy(system, &family.supports), family.paths.max(1) as f64, precision(degree as f64));
    let block = match &family.supports {
        Supports::Dense(..) => None,
        Supports::Column(columns) | Supports::Weighted(_, columns) => Some((paths / columns.subsets()).max(1.0)),
        Supports::Entry(_) => Some(paths),
    };
    let tree = tree_seconds(arithmetic, system.variables() as f64, paths, paths / block.unwrap_or(1.0), precision);
    Cost {
        seconds: shape.lifting_seconds(arithmetic, paths, block, precision) + tree,
        bytes: shape.homotopy_bytes(arithmetic, system.variables(), paths, block.unwrap_or(4.0), precision),
    }
}

/// Solving the start system modulo one prime.
pub fn start_seconds(recipe: &Recipe, arithmetic: Arithmetic) -> f64 {
    let mut seconds = 0.0;
    for subsystem in recipe.subsystems.values() {
        let subdivision = &subsystem.deformation.subdivision;
        let (n, terms) =
            (subdivision.lifting.len() as f64, subdivision.lifting.iter().map(Vec::len).sum::<usize>() as f64);
        let (shape, precision) = (
            Shape { unknowns: n, monomials: 1.5 * terms, terms: 3.0 * terms },
            precision(subsystem.deformation.degree as f64),
        );
        let cell_seconds = |&(volume, conjugates): &(f64, f64)| {
            let lifting =
                shape.lifting_seconds(arithmetic, conjugates, Some(conjugates), precision * volume / conjugates);
            let (products, length) = (2.0 * (n * volume).sqrt(), if conjugates > 1.0 { 4.0 } else { 2.0 });
            let transforms = products * if conjugates > 1.0 { 8.0 } else { 4.0 } + n * (conjugates + 2.0);
            let calls = (products * volume / conjugates + 3.0 * n * volume) * CALL;
            lifting
                + arithmetic.primes
                    * (volume * precision * length * (transforms * TRANSFORM + 1.4 * n * volume * POINTWISE) + calls)
        };
        let tree = tree_seconds(arithmetic, n, subsystem.volume as f64, subdivision.cells.len() as f64, precision);
        seconds +=
            subsystem.copies as f64 * (subsystem.deformation.cell_sizes.iter().map(cell_seconds).sum::<f64>() + tree);
    }
    if let Supports::Weighted(grading, family) = &recipe.supports {
        let mut weights = grading.weights.clone();
        weights.sort_unstable();
        let corners = family.columns.iter().map(|&name| family.volumes.support(name).len()).max().unwrap_or(0) as f64;
        for (degrees, copies) in grading.degrees_of_subsets() {
            let mut counts = degrees.iter().zip(&weights).map(|(&degree, &weight)| degree as f64 / f64::from(weight));
            let (points, n) = (counts.clone().product::<f64>(), weights.len() as f64);
            let before = (points / counts.next_back().unwrap_or(1.0).max(1.0)).max(1.0);
            let shape = Shape { unknowns: n - 1.0, monomials: 3.0 * corners, terms: n * n * corners };
            seconds +=
                copies as f64 * (shape.lifting_seconds(arithmetic, before, Some(before), points + 2.0) + 1e-4 * n);
        }
    }
    seconds
}

/// A guess at tau for so many points, from the degrees alone. It is right for dense square systems.
pub fn likely_degree(system: &System<Integer>, points: f64) -> u64 {
    let of_columns = (0..system.columns()).map(|j| system.column(j).map(Sparse::degree).max().unwrap_or(0));
    let share = |degree: u64| 1.0 / degree.max(1) as f64;
    // A point of the column family makes only so many of the columns vanish.
    let vanishing = system.variables().saturating_sub(system.equations.len()) as f64 / system.columns() as f64;
    let equations: f64 = system.equations.iter().map(Sparse::degree).map(share).sum();
    (points * (equations + vanishing * of_columns.map(share).sum::<f64>())).ceil() as u64
}

/// A bound on tau, from the degrees alone.
pub fn degree_bound(system: &System<Integer>) -> f64 {
    let equations = (system.variables() + system.rows()) as f64;
    if !system.is_square() {
        return equations * system.highest_degrees().iter().map(|&degree| 1.0 + degree as f64).product::<f64>();
    }
    let degrees = system.equations.iter().map(Sparse::degree);
    let columns = (0..system.columns()).map(|j| system.column(j).map(Sparse::degree).max().unwrap_or(0));
    equations * degrees.chain(columns).map(|degree| 1.0 + degree as f64).product::<f64>()
}

/// A Gröbner basis modulo a prime, and its points, for a generic problem with so many.
pub fn basis(system: &System<Integer>, points: f64, prime: u64) -> Cost {
    let width = if prime < NARROW_BOUND {
        1.0
    } else if prime < MODULUS_BOUND {
        2.0
    } else {
        15.0
    };
    let n = system.variables() as f64;
    Cost {
        seconds: points * (Shape::of_target(system).monomials + 100.0) * 1e-7 + width * n * points.powi(3) * BASIS,
        bytes: (8.0 * n * points + 3000.0) * points,
    }
}

/// Isolating all roots of an eliminant of this degree.
pub fn isolation_seconds(points: f64) -> f64 {
    ISOLATION * points * points * (1.0 + points / 100.0)
}

/// The likely bits in a coefficient of the result over Q: each equation's bits, times the degree in its coefficients.
/// That is tau if it is known, and is else guessed from the number of points.
pub fn height(system: &System<Integer>, points: f64, tau: Option<f64>) -> f64 {
    let degree = tau.unwrap_or_else(|| likely_degree(system, points) as f64);
    let bits = |f: &Sparse<Integer>| f.coefficients().map(SignificantBits::significant_bits).max().unwrap_or(0) as f64;
    degree * system.polynomials().map(bits).sum::<f64>().max(1.0) / system.polynomials().count() as f64
}

/// A closer guess for generic coefficients, which is seldom low: the root mean square of each polynomial's, and what a
/// resultant gains in size for each degree.
pub fn ample_height(system: &System<Integer>, points: f64, tau: Option<f64>) -> f64 {
    const GAIN: f64 = 2.5;
    let bits = |f: &Sparse<Integer>| {
        let shift = f.coefficients().map(SignificantBits::significant_bits).max().unwrap_or(0).saturating_sub(64);
        let square = |c: &Integer| f64::rounding_from(&(c >> shift), RoundingMode::Nearest).0.powi(2);
        shift as f64 + (f.coefficients().map(square).sum::<f64>() / f.terms.len() as f64).max(1.0).log2() / 2.0
    };
    let mean = system.polynomials().map(bits).sum::<f64>() / system.polynomials().count() as f64;
    tau.unwrap_or_else(|| likely_degree(system, points) as f64) * (mean + GAIN)
}

/// A generous bound on the same, after the arithmetic Bézout inequality. It only ends a lifting that cannot succeed.
pub fn height_bound(system: &System<Integer>, degree: f64, points: f64) -> f64 {
    let polynomials = system.polynomials();
    let bits =
        polynomials.clone().flat_map(Sparse::coefficients).map(SignificantBits::significant_bits).max().unwrap_or(0);
    let total_degree = polynomials.map(Sparse::degree).max().unwrap_or(0);
    2.0 * (degree * (bits + 4 * (total_degree + system.rows() as u64)) as f64 + 64.0 * points) + 1000.0
}

/// Following and certifying the family's paths in floating point.
pub fn tracking(system: &System<Integer>, family: &Family) -> Cost {
    let (shape, paths) = (Shape::of_homotopy(system, &family.supports), family.paths as f64);
    let (each, cube) = (paths * shape.linearization(), shape.unknowns.powi(3));
    let terms = match &family.supports {
        Supports::Dense(grading, _) => {
            let degrees = grading.equations.iter().chain(&grading.columns).map(|&degree| degree as f64);
            let factors = FACTOR_TERMS * (system.variables() + 1) as f64 * degrees.clone().sum::<f64>();
            let crowding = 1.0 + (degrees.fold(0.0, f64::max) / CROWDED_DEGREE).powi(3);
            // The products are also expanded, once.
            paths * (Shape::of_target(system).linearization() + factors) * crowding + 2.0 * shape.terms
        }
        Supports::Column(columns) | Supports::Weighted(_, columns) => {
            each + (paths + 8.0 * columns.subsets()) * 1.2 * cube
        }
        Supports::Entry(_) => each + paths * 2.0 * cube,
    };
    Cost { seconds: terms * TRACKING, bytes: paths * 700.0 * (shape.unknowns + 1.0) + shape.terms * 2000.0 }
}

/// Finding so many points by loops.
pub fn loops(system: &System<Integer>, points: f64) -> Cost {
    let shape = Shape::of_target(system);
    Cost {
        seconds: LOOPS_PER_POINT * points * shape.linearization() * TRACKING,
        bytes: points * 700.0 * (shape.unknowns + 1.0) + shape.terms * 2000.0,
    }
}

/// Refining `points` certified points and rebuilding the exact result.
pub fn reconstruction(system: &System<Integer>, points: f64, height: f64) -> Cost {
    let (shape, n) = (Shape::of_target(system), system.variables() as f64);
    let per_bit = 8.0 * shape.monomials
        + 6.0 * shape.unknowns.powi(2)
        + 0.4 * shape.terms
        + 6.0 * (n + 1.0) * points.max(2.0).log2();
    let size = Size {
        shape,
        variables: system.variables(),
        points,
        bits: PRECISION_PER_HEIGHT * height,
        limit: f64::INFINITY,
    };
    Cost { seconds: points * height * per_bit * REFINEMENT, bytes: size.refinement().max(size.tree(height).1) }
}

/// Lifting `points` simple points from F_P to Q.
pub fn p_adic(system: &System<Integer>, points: f64, height: f64) -> Cost {
    let (shape, precision) = (Shape::of_target(system), (2.0 * height / 48.0).max(1.0).log2().ceil().exp2());
    let points = points.max(1.0);
    Cost {
        seconds: shape.lifting_seconds(Arithmetic::P_ADIC, points, Some(points), precision),
        bytes: shape.lifting_bytes(Arithmetic::P_ADIC, points, precision),
    }
}
