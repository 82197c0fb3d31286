//! The isolated points whose coordinates lie in the coefficient field.
//!
//! Over Q they belong to the rational roots of an eliminant w. Each of those is a root modulo a prime, and Newton's method
//! lifts that until it comes back as a fraction or is past the size of w's end coefficients.
//!
//! Cost: for each root modulo the best of a few primes, deg w products of twice the height. There is seldom a false one.

use std::fmt;

use malachite_base::num::arithmetic::traits::{Mod, ModInverse};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use serde_json::json;

use super::Report;
use super::display::{SHOWN, counted, field_name, unused_name, write_table};
use super::entries;
use super::exact::{Exact, derivative, reduce};
use super::file::FORMAT;
use super::kernel::{self, Kernel};
use super::reading::{Node, Object, require};
use crate::arith::integer::bigint::Fraction;
use crate::arith::integer::rational::reconstruct;
use crate::arith::modular::factor::roots;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::is_square_free;
use crate::problem::Problem;
use crate::problem::stated::Conditions;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

/// The roots modulo so many primes are compared, unless one has none.
const PRIMES: usize = 8;
/// What a reconstruction needs beyond the fraction's own bits.
const SPARE_BITS: u64 = 256;

/// The isolated points with coordinates in Q or F_P. `Display` gives a summary, and `{:#}` adds a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalPoints {
    variables: Vec<String>,
    characteristic: u64,
    points: Vec<RationalPoint>,
    report: Report,
}

wire!(RationalPoints { variables, characteristic, points, report });

/// An isolated point with coordinates in Q or F_P.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalPoint {
    coordinates: Vec<Fraction>,
    multiplicity: u64,
    kernel: Option<Box<Kernel<Fraction>>>,
}

wire!(RationalPoint { coordinates, multiplicity, kernel });

impl RationalPoint {
    /// In the variables' order. Over F_P they are integers in [0, P).
    pub fn coordinates(&self) -> &[Fraction] {
        &self.coordinates
    }

    /// With [`Options::kernel`](crate::Options::kernel). Its entries are exact.
    pub fn kernel(&self) -> Option<&Kernel<Fraction>> {
        self.kernel.as_deref()
    }

    /// As in [`Multiplicity`](crate::Multiplicity).
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }
}

impl RationalPoints {
    /// Those of the points, each with its multiplicity, that satisfy the problem's inequalities.
    pub(crate) fn new(
        context: &Context,
        problem: &Problem,
        mut points: Vec<(Vec<Rational>, u64)>,
        conditions: Option<&Conditions>,
        report: Report,
    ) -> Result<Self> {
        let holds = |x: &[Rational]| {
            problem.signs.iter().all(|h| h.relation.holds(h.polynomial.value_at(x).cmp(&Rational::ZERO)))
        };
        points.retain(|(x, _)| holds(x));
        points.order_by(Ord::cmp);
        let (variables, characteristic) = (problem.variables().to_vec(), problem.characteristic());
        let point = |(x, multiplicity): (Vec<_>, _)| {
            let kernel =
                conditions.map(|own| Kernel::exact(context, own, characteristic, &x).map(Box::new)).transpose()?;
            Ok(RationalPoint { coordinates: x.into_iter().map(Fraction).collect(), multiplicity, kernel })
        };
        Ok(Self { variables, characteristic, points: points.into_iter().map(point).collect::<Result<_>>()?, report })
    }

    pub(crate) fn read(file: &Object) -> Result<Self> {
        let (variables, characteristic) = (file.variables()?, file.characteristic()?);
        let is_element = |x: &Fraction| characteristic == 0 || u64::try_from(&x.0).is_ok_and(|x| x < characteristic);
        let points = file.each("rational", "point", &|point| {
            let coordinates = point.per_variable("point", variables.len(), &Node::fraction)?;
            let (multiplicity, kernel) = (point.get("multiplicity", Node::positive)?, kernel::read(&point, 0)?);
            let vectors = kernel.iter().flat_map(|own| own.basis.iter().flatten().chain(&own.multipliers));
            require(vectors.chain([&coordinates]).flatten().all(is_element), "point", "a number is not a residue")?;
            Ok(RationalPoint { coordinates, multiplicity, kernel })
        })?;
        let is_ordered = points.is_sorted_by(|a, b| a.coordinates < b.coordinates);
        require(is_ordered, "rational", "the points are out of order, or one is repeated")?;
        kernel::check_alike(points.iter().map(RationalPoint::kernel))?;
        let report = file.report(&Vec::from_iter(points.iter().map(RationalPoint::multiplicity)), false)?;
        Ok(Self { variables, characteristic, points, report })
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// 0 for Q, else the prime.
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// In lexicographic order. Points on curves of solutions are not among them.
    pub fn points(&self) -> &[RationalPoint] {
        &self.points
    }

    /// How the isolated points were found, rational or not.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The output of `rankdrop rational --json`.
    pub fn to_json(&self) -> String {
        let point = |point: &RationalPoint| {
            let (coordinates, kernel) = (entries::list(&point.coordinates), kernel::json_members(point.kernel()));
            format!(r#"{{"point":{coordinates},"multiplicity":{}{kernel}}}"#, point.multiplicity)
        };
        let (variables, characteristic, report) =
            (json!(self.variables), self.characteristic, self.report.listing_members());
        let points = self.points.iter().map(point).collect::<Vec<_>>().join(",");
        format!(
            r#"{{"format":{FORMAT},"variables":{variables},"characteristic":{characteristic},"rational":[{points}],{report}}}"#
        )
    }
}

impl fmt::Display for RationalPoints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (field, all) = (field_name(self.characteristic), self.report.certified);
        let all = if self.report.is_counted { format!(", out of {all} in all") } else { String::new() };
        let count = counted(self.points.len(), "isolated point");
        write!(f, "{count} with coordinates in {field}{all}.\n{}", self.report)?;
        if self.report.finite == Some(false) {
            write!(f, "\nThe curves or surfaces may have such points too.")?;
        }
        if !f.alternate() || self.points.is_empty() {
            return Ok(());
        }
        let has_multiple = self.points.iter().any(|point| point.multiplicity > 1);
        let extra = has_multiple.then(|| unused_name(&["multiplicity"], &self.variables));
        let row = |point: &RationalPoint| {
            let cells = point.coordinates.iter().map(Fraction::to_string);
            cells.chain(has_multiple.then(|| point.multiplicity.to_string())).collect()
        };
        let heading = self.variables.iter().cloned().chain(extra).collect();
        write_table(f, heading, self.points.iter().take(SHOWN).map(row), self.points.len())?;
        kernel::write_tables(f, self.points.iter().map(RationalPoint::kernel), 0)
    }
}

impl Exact {
    /// The points with coordinates in Q.
    pub fn rational(&self, context: &Context, random: &mut Random) -> Result<Vec<Vec<Rational>>> {
        let mut fewest: Option<(u64, Vec<u64>)> = None;
        let mut tried = 0;
        while tried < PRIMES && fewest.as_ref().is_none_or(|(_, roots)| !roots.is_empty()) {
            let field = Field::random(random);
            let w = reduce(&field, &self.eliminant);
            if w.len() == self.eliminant.len() && is_square_free(&field, &w) {
                let found = (field.prime(), roots(context, &field, &w, random)?);
                fewest = fewest.into_iter().chain([found]).min_by_key(|(_, roots)| roots.len());
                tried += 1;
            }
        }
        let (prime, roots) = fewest.expect("a prime was tried");
        let slope = derivative(&self.eliminant);
        let point = |root: u64| {
            let Some(root) = self.lifted(context, &slope, prime, root)? else { return Ok(None) };
            let value = |f: &[Integer]| value(context, f, &root, self.count());
            let scale = value(&slope)?;
            self.numerators
                .iter()
                .map(|f| Ok(Rational::from_integers_ref(&value(f)?, &scale)))
                .collect::<Result<_>>()
                .map(Some)
        };
        Ok(roots.into_iter().try_par_map(point)?.into_iter().flatten().collect())
    }

    /// The rational root that is `root` modulo the prime, if there is one.
    fn lifted(&self, context: &Context, slope: &[Integer], prime: u64, root: u64) -> Result<Option<Rational>> {
        let w = &self.eliminant;
        let lowest = w.iter().find(|c| **c != 0).map_or(0, SignificantBits::significant_bits);
        let enough = 2 * lowest.max(w[self.count()].significant_bits()) + SPARE_BITS;
        let (mut modulus, mut root) = (Integer::from(prime), Integer::from(root));
        while modulus.significant_bits() <= enough {
            let (known, square) = (Natural::try_from(&modulus).expect("it is positive"), &modulus * &modulus);
            let at_root = |f: &[Integer], modulus: &Integer| {
                f.iter()
                    .rev()
                    .try_fold(Integer::ZERO, |sum, c| context.check().map(|()| (sum * &root + c).mod_op(modulus)))
            };
            let inverse = at_root(slope, &modulus)?.unsigned_abs_ref().mod_inverse(known).expect("the root is simple");
            root = (&root - at_root(w, &square)? * Integer::from(inverse)).mod_op(&square);
            modulus = square;
            let found = reconstruct(context, modulus.unsigned_abs_ref(), 1, |_| root.unsigned_abs_ref().clone())?;
            let guess = found.map(|found| Rational::from_integers_ref(&found.numerators[0], &found.denominator.into()));
            if let Some(guess) = guess
                && value(context, w, &guess, w.len())? == 0
            {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}

/// f(x) times the denominator of x to the power `length` - 1. Requires at most so many coefficients.
fn value(context: &Context, f: &[Integer], x: &Rational, length: usize) -> Result<Integer> {
    let (numerator, denominator) =
        (Integer::from_sign_and_abs_ref(*x >= 0, x.numerator_ref()), Integer::from(x.denominator_ref()));
    let (mut sum, mut power) = (Integer::ZERO, Integer::ONE);
    for k in (0..length).rev() {
        context.check()?;
        sum = sum * &numerator + f.get(k).map_or(Integer::ZERO, |c| c * &power);
        power *= &denominator;
    }
    Ok(sum)
}
