//! Real points in isolating boxes.

use std::fmt;

use malachite_q::Rational;
use serde_json::json;

use super::Report;
use super::boxes::{any_meet, check_listing};
use super::digits::{self, GUARD_BITS, decimal};
use super::display::{SHOWN, UNDECIDED, counted, unused_name, write_table};
use super::enclosure::{Disc, Enclosure, grid, interval};
use super::entries::{self, Entry, Interval};
use super::kernel::{self, Kernel};
use super::precision::{fine_grid, first_accuracy};
use super::reading::{FORMAT, Node, Object};
use super::significance::{Square, settle};
use crate::arith::integer::bigint::Fraction;
use crate::problem::Problem;
use crate::problem::statement::Quotient;
use crate::support::aside::Aside;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::floating_point;
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

/// The real isolated points of a problem over Q. `Display` gives a summary, and `{:#}` adds a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealPoints {
    pub(crate) variables: Vec<String>,
    pub(crate) precision: u32,
    pub(crate) points: Vec<RealPoint>,
    pub(crate) report: Report,
    has_signs: bool,
    /// Whether a minimizer of the objective must be among the problem's solutions.
    has_minimizers: Aside<bool>,
    /// The values of the points that are shown, which add digits to the boxes. A file has none.
    table: Aside<Vec<Vec<Disc>>>,
}

wire!(RealPoints { variables, precision, points, report, has_signs, has_minimizers, table });

/// A box that holds exactly one of the isolated points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealPoint {
    pub(crate) sides: Vec<[Fraction; 2]>,
    pub(crate) multiplicity: u64,
    pub(crate) objective: Option<[Fraction; 2]>,
    kernel: Option<Box<Kernel<Interval>>>,
}

wire!(RealPoint { sides, multiplicity, objective, kernel });

impl RealPoint {
    /// The low and high end of each side, in the variables' order.
    ///
    /// A side of a coordinate below 1 is narrow relative to that. Both ends are 0 if the coordinate is proved to be 0, as
    /// nearly every zero is. Any other side that holds 0 is undecided. The same goes for the objective.
    pub fn sides(&self) -> &[[Fraction; 2]] {
        &self.sides
    }

    /// The middles of the sides, rounded. A coordinate that cannot be told from zero is given as zero.
    pub fn coordinates(&self) -> Vec<f64> {
        self.sides.iter().map(entries::rounded).collect()
    }

    /// With [`Options::kernel`](crate::Options::kernel). Its entries are enclosed as narrowly as the coordinates.
    pub fn kernel(&self) -> Option<&Kernel<[Fraction; 2]>> {
        self.kernel.as_deref()
    }

    /// As in [`Multiplicity`](crate::Multiplicity).
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// Bounds on the objective's value at the point, if the problem has an objective.
    pub fn objective(&self) -> Option<&[Fraction; 2]> {
        self.objective.as_ref()
    }
}

impl RealPoints {
    /// From real points in discs of radius at most 2^-`accuracy`. `None` if that is too coarse to make the boxes
    /// disjoint, the objective's bounds as narrow as the boxes, or a small value sharp. Of the problem, only the
    /// names and the shape matter. There is a kernel for each point, or none.
    pub(crate) fn new(
        context: &Context,
        (problem, objective): (&Problem, Option<&Quotient>),
        square: Option<&Square>,
        (enclosures, kernels): (&[Enclosure], Vec<Kernel<Disc>>),
        precision: u32,
        accuracy: i64,
        report: Report,
    ) -> Result<Option<Self>> {
        let n = problem.variables().len();
        // The boxes, and two copies of their ends in decimal.
        context.require_memory(3.0 * (enclosures.len() * (n + 1)) as f64 * accuracy as f64, "the boxes")?;
        let Some(values) = settle(context, square, objective, enclosures, precision + GUARD_BITS, accuracy)? else {
            return Ok(None);
        };
        // The grid is as coarse as the precision allows, until close points need a finer one.
        let coarsest = i64::from(precision) + 2 + (accuracy - first_accuracy(precision));
        let widest = Rational::from(1) >> precision;
        let (mut points, mut kernels) = (Vec::new(), kernels.iter());
        for (values, &Enclosure { multiplicity, .. }) in values.into_iter().zip(enclosures) {
            context.check()?;
            let objective = values.get(n).map(|value| interval(value, grid(value, precision)));
            if objective.as_ref().is_some_and(|[low, high]| high - low > widest) {
                return Ok(None);
            }
            let sides =
                values[..n].iter().map(|x| interval(x, grid(x, precision).max(coarsest)).map(Fraction)).collect();
            let objective = objective.map(|bounds| bounds.map(Fraction));
            let kernel =
                kernels.next().map(|own| own.map(&|x| interval(x, fine_grid(x, precision)).map(Fraction)).into());
            points.push((RealPoint { sides, multiplicity, objective, kernel }, values));
        }
        points.order_by(|(a, _), (b, _)| a.sides.cmp(&b.sides));
        if any_meet(&Vec::from_iter(points.iter().map(|(point, _)| &point.sides[..])), &|| context.check())? {
            return Ok(None);
        }
        points.order_by(|(a, _), (b, _)| a.objective.cmp(&b.objective));
        let (points, mut values): (_, Vec<_>) = points.into_iter().unzip();
        values.truncate(SHOWN);
        let (variables, has_signs) = (problem.variables().to_vec(), !problem.signs.is_empty());
        let has_minimizers = Aside(!has_signs && problem.rank >= problem.system.equations.len().min(n));
        Ok(Some(Self { variables, precision, points, report, has_signs, has_minimizers, table: Aside(values) }))
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Each side of each box, and each objective's interval, is at most 2^-precision wide.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Disjoint boxes, by increasing objective if there is one, and otherwise in lexicographic order.
    ///
    /// The first critical value is the minimum only if one is attained, as on a compact set, which is not checked, and if
    /// the [report](Self::report) says that the solutions are finite and none is missing. Inequalities only select among
    /// the critical points, so a minimum on their boundary is not listed.
    pub fn points(&self) -> &[RealPoint] {
        &self.points
    }

    /// How the points were found.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The output of `rankdrop real --json`.
    pub fn to_json(&self) -> String {
        let point = |RealPoint { sides, multiplicity, objective, kernel }: &RealPoint| {
            let objective = objective.as_ref().map_or(String::new(), |ends| format!(r#","objective":{}"#, ends.json()));
            let (sides, kernel) = (entries::list(sides), kernel::json_members(kernel.as_deref()));
            format!(r#"{{"box":{sides},"multiplicity":{multiplicity}{objective}{kernel}}}"#)
        };
        let (variables, real) = (json!(self.variables), self.points.iter().map(point).collect::<Vec<_>>().join(","));
        let (precision, report) = (self.precision, self.report.listing_members());
        let selected = if self.has_signs { r#","selected":true"# } else { "" };
        format!(
            r#"{{"format":{FORMAT},"variables":{variables},"precision":{precision},"real":[{real}]{selected},{report}}}"#
        )
    }

    pub(crate) fn read(file: &Object) -> Result<Self> {
        let (variables, precision) = (file.variables()?, file.precision()?);
        let points = file.each("real", "point", &|point| {
            Ok(RealPoint {
                sides: point.per_variable("box", variables.len(), &|side| side.interval(precision))?,
                multiplicity: point.get("multiplicity", Node::positive)?,
                objective: point.optional("objective", |ends| ends.interval(precision))?,
                kernel: kernel::read(&point, precision)?,
            })
        })?;
        check_listing(points.iter().map(|point| (point.sides(), point.objective())).collect())?;
        kernel::check_alike(points.iter().map(RealPoint::kernel))?;
        let report = file.report(&Vec::from_iter(points.iter().map(RealPoint::multiplicity)), false)?;
        let has_signs = file.optional("selected", Node::truth)?.unwrap_or(false);
        Ok(Self {
            variables,
            precision,
            points,
            report,
            has_signs,
            has_minimizers: Aside(false),
            table: Aside::default(),
        })
    }
}

impl fmt::Display for RealPoints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let selection = if self.has_signs { " where the inequalities hold" } else { "" };
        write!(f, "{}{selection}.\n{}", counted(self.points.len(), "real isolated point"), self.report)?;
        if self.report.finite == Some(false) {
            write!(f, "\nThe curves or surfaces are complex, and may have real points too.")?;
        }
        let Some(first) = self.points.first().filter(|_| f.alternate()) else { return Ok(()) };
        if first.objective.is_some() {
            f.write_str(match self.report.is_whole() && self.has_minimizers.0 {
                true => "\nThe first row is the minimum only if a minimum is attained, which `minimize` decides.",
                false => "\nThe first row need not be the minimum, even on a compact set: that may lie at a point not listed. `minimize` finds it.",
            })?;
        }
        floating_point::in_default(|| self.write_table(f, first.objective.is_some()))
    }
}

impl RealPoints {
    fn write_table(&self, f: &mut fmt::Formatter<'_>, has_objective: bool) -> fmt::Result {
        let has_multiple = self.points.iter().any(|point| point.multiplicity > 1);
        let heading = |name| unused_name(&[name], &self.variables);
        let extra = has_objective.then_some("objective").into_iter().chain(has_multiple.then_some("multiplicity"));
        let row = |(k, point): (usize, &RealPoint)| {
            let mut cells: Vec<String> = match self.table.0.get(k) {
                Some(values) => values.iter().map(|x| decimal(x, digits::count(self.precision))).collect(),
                None => point.sides.iter().chain(&point.objective).map(|ends| ends.shown(self.precision)).collect(),
            };
            cells.extend(has_multiple.then(|| point.multiplicity.to_string()));
            cells
        };
        let rows: Vec<_> = self.points.iter().take(SHOWN).enumerate().map(row).collect();
        let is_undecided = rows.iter().flatten().any(|cell| cell.starts_with('<'));
        let heading = self.variables.iter().cloned().chain(extra.map(heading)).collect();
        write_table(f, heading, rows, self.points.len())?;
        if is_undecided {
            write!(f, "\n\n{UNDECIDED}")?;
        }
        kernel::write_tables(f, self.points.iter().map(RealPoint::kernel), self.precision)
    }
}
