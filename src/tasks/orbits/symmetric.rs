//! A problem that permutations of its variables keep, written in their elementary symmetric functions.
//!
//! An equation or a column is symmetric itself, or belongs to a family F(x_1), ..., F(x_n) whose F(T) has symmetric
//! coefficients. The Jacobian of symmetric polynomials is one such family of columns. Inequalities and denominators
//! need only be symmetric as a set.

use super::classes::{Change, Class, Multiples, classes};
use super::rewriting::{coefficients_in_last, degree_in_last, equivariant, highest_function, invariant, product};
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::formulation::codimension;
use crate::problem::printing::written;
use crate::problem::statement::{Quotient, Relation, Statement, in_field};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};

pub struct Symmetric {
    pub variables: usize,
    pub characteristic: u64,
    pub conditions: Conditions,
    pub nonzero: Vec<Poly>,
    /// In x: the images of an inequality.
    pub signs: Vec<(Vec<Poly>, Relation)>,
    /// In x, with a symmetric numerator and denominator.
    pub objective: Option<Quotient>,
}

/// Where the equations vanish, and the columns have at most this rank.
pub struct Conditions {
    /// Each has one entry.
    pub equations: Vec<Column>,
    pub matrix: Vec<Column>,
    pub rank: usize,
}

pub struct Column {
    pub entries: Vec<Poly>,
    /// Whether it stands for one column for each variable, which T takes in turn.
    pub is_family: bool,
}

impl Symmetric {
    /// # Errors
    /// `Shape` names a polynomial and a swap that changes it, or says that the conditions are too few. `FieldTooSmall`
    /// for a prime up to n.
    pub fn new(context: &Context, problem: &Problem) -> Result<Self> {
        let Statement { variables: n, equations, matrix, objective, inequalities, .. } = problem.statement();
        let (characteristic, reader) = (problem.characteristic(), Reader { context, problem, n });
        let whole_objective = objective.as_ref().map(|f| reader.objective(f)).transpose()?;
        let equation_classes = reader.equations(&equations)?;
        let (mut units, mut signs) = (Vec::new(), Vec::new());
        for relation in [Relation::NonNegative, Relation::Positive, Relation::NonZero] {
            let own = inequalities.iter().filter(|h| h.relation == relation).map(|h| vec![h.polynomial.clone()]);
            for images in reader.inequalities(&own.collect::<Vec<_>>(), relation)? {
                match relation {
                    Relation::NonZero => {
                        units.push(images.iter().try_fold(Poly::constant(n, 1), |f, h| product(context, &f, h))?);
                    }
                    _ => signs.push((images, relation)),
                }
            }
        }
        let matrix = match &objective {
            _ if problem.rank >= problem.system.rows().min(problem.system.columns()) => Vec::new(),
            Some(objective) => vec![reader.jacobian(&equation_classes, objective, &units)?],
            None => reader.matrix(matrix)?,
        };
        let equations = reader.columns(&equation_classes)?.map_err(|change| {
            reader.unusable(change, "it", "equation").at(format_args!("equation {}", change.item + 1))
        })?;
        codimension(problem)?;
        if (1..=n as u64).contains(&characteristic) {
            let cause = format!("`orbits` needs a prime above the number of variables, {n}; `solve` takes any");
            return Err(Error::new(ErrorKind::FieldTooSmall, cause).at("characteristic"));
        }
        Ok(Self {
            variables: n,
            characteristic,
            conditions: Conditions { equations, rank: if matrix.is_empty() { 0 } else { problem.rank }, matrix },
            nonzero: units.iter().map(|h| reader.rewritten(h, false)).collect::<Result<_>>()?,
            signs,
            objective: whole_objective,
        })
    }

    /// That of the conditions and of what must not vanish.
    pub fn depth(&self) -> usize {
        self.nonzero.iter().map(highest_function).fold(self.conditions.depth(), usize::max)
    }
}

impl Conditions {
    /// The least d such that only E_1, ..., E_d occur, and each family has a degree below d in T.
    pub fn depth(&self) -> usize {
        let entries = self.equations.iter().chain(&self.matrix).flat_map(|column| &column.entries);
        entries.map(|f| highest_function(f).max(degree_in_last(f) + 1)).fold(1, usize::max)
    }

    /// The same conditions for every T at once, whether that is a coordinate or not.
    pub fn flat(&self) -> Self {
        let by_power = |column: &Column| {
            let count = column.entries.iter().map(degree_in_last).fold(0, usize::max) + 1;
            let rows: Vec<_> = column.entries.iter().map(|f| coefficients_in_last(f, count)).collect();
            let entries = move |k: usize| rows.iter().map(|row| row[k].widened(0, 1)).collect();
            (0..count).map(entries).map(|entries| Column { entries, is_family: false })
        };
        let [equations, matrix] = [&self.equations, &self.matrix].map(|list| list.iter().flat_map(by_power).collect());
        Self { equations, matrix, rank: self.rank }
    }
}

struct Reader<'a> {
    context: &'a Context,
    problem: &'a Problem,
    n: usize,
}

impl Reader<'_> {
    fn classes(&self, items: &[Vec<Poly>]) -> Result<Result<Vec<Class>, Change>> {
        classes(self.context, self.n, items, Multiples::NonZero(self.problem.characteristic()))
    }

    fn objective(&self, Quotient { numerator, denominator }: &Quotient) -> Result<Quotient> {
        let found = self.classes(&[vec![denominator.clone(), numerator.clone()]])?;
        let found = found.map_err(|change| self.not_symmetric(change, "it").at("objective"))?;
        // A swap may negate both.
        let even =
            |f: &Poly| if found[0].change.is_some() { product(self.context, f, denominator) } else { Ok(f.clone()) };
        Ok(Quotient { numerator: even(numerator)?, denominator: even(denominator)? })
    }

    fn equations(&self, equations: &[Poly]) -> Result<Vec<Class>> {
        let found = self.classes(&equations.iter().map(|g| vec![g.clone()]).collect::<Vec<_>>())?;
        found.map_err(|change| self.not_symmetric(change, "it").at(format_args!("equation {}", change.item + 1)))
    }

    fn inequalities(&self, items: &[Vec<Poly>], relation: Relation) -> Result<Vec<Vec<Poly>>> {
        let (multiples, sign) = match relation {
            Relation::NonZero => (Multiples::NonZero(self.problem.characteristic()), "!="),
            Relation::NonNegative => (Multiples::Positive, ">="),
            Relation::Positive => (Multiples::Positive, ">"),
        };
        let found = classes(self.context, self.n, items, multiples)?.map_err(|change| {
            let what = format!("{} {sign} 0", written(&items[change.item][0], self.problem.variables()));
            self.not_symmetric(change, &what).at(if sign == "!=" { "denominators and `!=`" } else { "inequalities" })
        })?;
        Ok(found.into_iter().map(|class| class.members.concat()).collect())
    }

    /// The derivatives in x_1. That of a quotient is without its denominator, and without the units that divide it.
    fn jacobian(&self, equations: &[Class], objective: &Quotient, units: &[Poly]) -> Result<Column> {
        if let Some(change) = equations.iter().find_map(|class| class.change) {
            let cause =
                format!("{} changes it; beside an objective, each equation must be symmetric", self.swap(change));
            return Err(Error::new(ErrorKind::Shape, cause).at(format_args!("equation {}", change.item + 1)));
        }
        let (context, Quotient { numerator, denominator }) = (self.context, objective);
        let mut slope = product(context, &numerator.partial(0), denominator)?;
        slope = slope.minus(&product(context, numerator, &denominator.partial(0))?);
        for unit in units.iter().filter(|unit| unit.degree() > 0) {
            while let Some(quotient) = slope.over(unit).filter(|quotient| !quotient.terms.is_empty()) {
                slope = context.check().map(|()| quotient)?;
            }
        }
        let derivatives = equations.iter().map(|class| class.members[0][0].partial(0)).chain([slope]);
        let entries = derivatives.map(|f| self.rewritten(&f, true)).collect::<Result<_>>()?;
        Ok(Column { entries, is_family: true })
    }

    /// By its columns, or else by its rows.
    fn matrix(&self, rows: Vec<Vec<Poly>>) -> Result<Vec<Column>> {
        let columns: Vec<Vec<Poly>> =
            (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect();
        let read = |lines: &[Vec<Poly>]| {
            self.classes(lines)?.map_or_else(|change| Ok(Err(change)), |found| self.columns(&found))
        };
        let change = match read(&columns)? {
            Ok(found) => return Ok(found),
            Err(change) => change,
        };
        read(&rows)?.map_err(|_| {
            let entries: Vec<_> = columns[change.item].iter().map(|f| written(f, self.problem.variables())).collect();
            self.unusable(change, &format!("the entries {}", entries.join(", ")), "column, or each row,").at("matrix")
        })
    }

    /// The classes as symmetric columns and families, or else a change in one that is neither.
    fn columns(&self, found: &[Class]) -> Result<Result<Vec<Column>, Change>> {
        let mut columns = Vec::new();
        for class in found {
            let (member, is_family) = match (class.change, class.member_at_first(self.n)) {
                (None, _) => (&class.members[0], false),
                (Some(_), Some(member)) => (member, true),
                (Some(change), None) => return Ok(Err(change)),
            };
            let entries = member.iter().map(|f| self.rewritten(f, is_family)).collect::<Result<_>>()?;
            columns.push(Column { entries, is_family });
        }
        Ok(Ok(columns))
    }

    fn rewritten(&self, f: &Poly, is_family: bool) -> Result<Poly> {
        let rewrite = if is_family { equivariant } else { invariant };
        in_field(self.problem.characteristic(), rewrite(self.context, self.n, f)?)
    }

    fn swap(&self, change: Change) -> String {
        let names = self.problem.variables();
        format!("swapping {} and {}", names[0], names[change.variable])
    }

    fn not_symmetric(&self, change: Change, what: &str) -> Error {
        Error::new(ErrorKind::Shape, format!("the problem is not symmetric: {} changes {what}", self.swap(change)))
    }

    fn unusable(&self, change: Change, what: &str, noun: &str) -> Error {
        let rule = "must be symmetric, or one of a family that swaps exchange as they do the variables";
        Error::new(ErrorKind::Shape, format!("{} changes {what}; each {noun} {rule}", self.swap(change)))
    }
}
