//! A problem that a host is putting together. It is checked and expanded by each job that uses it.

use std::collections::BTreeMap;

use super::failure::{Failure, named};
use super::settings::{count, invalid, list, mismatch, number};
use crate::problem::builder::check_characteristic;
use crate::support::caps::require_arena;
use crate::support::limits;
use crate::{Inequality, Polynomial, Problem, ProblemBuilder, Result};

#[derive(Clone)]
pub struct Draft {
    base: ProblemBuilder,
    /// Whether `base` already has its polynomials.
    from_file: bool,
    properties: Properties,
    parts: Parts,
}

#[derive(Clone, Default)]
struct Properties {
    characteristic: Option<u64>,
    weights: Option<Vec<u32>>,
    rank: Option<usize>,
    parameters: Option<Vec<String>>,
    values: BTreeMap<String, String>,
}

#[derive(Clone, Default)]
struct Parts {
    matrix: Vec<Vec<Polynomial>>,
    equations: Vec<Polynomial>,
    objective: Option<Polynomial>,
    inequalities: Vec<Condition>,
    /// The part and the row that were added to last.
    last: Option<(Part, usize)>,
}

type Sign = fn(Polynomial) -> Inequality;

#[derive(Clone)]
enum Condition {
    Whole(Inequality),
    WithZero(Sign, Polynomial),
}

/// What a host adds to a part.
pub enum Given<'a> {
    Text(&'a str),
    Terms(Result<Polynomial>),
}

#[derive(Clone, Copy)]
enum Part {
    Matrix,
    Equations,
    Objective,
    Inequalities,
    WithZero(Sign),
    Denominator,
}

const PARTS: &[(&str, Part)] = &[
    ("matrix", Part::Matrix),
    ("equations", Part::Equations),
    ("objective", Part::Objective),
    ("inequalities", Part::Inequalities),
    ("non_negative", Part::WithZero(Inequality::non_negative)),
    ("positive", Part::WithZero(Inequality::positive)),
    ("non_zero", Part::WithZero(Inequality::non_zero)),
    ("denominator", Part::Denominator),
];

type Setter = fn(&mut Properties, &str) -> Result<()>;

const PROPERTIES: &[(&str, Setter)] = &[
    ("characteristic", |p, text| {
        let value = number(text, "0 or a prime below 2^63").map_err(|error| error.at("characteristic"))?;
        check_characteristic(value).map(|()| p.characteristic = Some(value))
    }),
    ("weights", |p, text| {
        list(text, "a positive integer").map(|value| p.weights = Some(value)).map_err(|error| error.at("weights"))
    }),
    ("rank", |p, text| {
        count(text, "a whole number").map(|value| p.rank = Some(value)).map_err(|error| error.at("rank"))
    }),
    ("parameters", |p, text| {
        limits::EQUATIONS.admit(names(text).count() as f64).map_err(|error| error.at("parameters"))?;
        p.parameters = Some(names(text).map(String::from).collect());
        Ok(())
    }),
    ("value", |p, text| {
        let (name, value) = text.split_once('=').ok_or_else(|| mismatch("a pair such as `r=1/2`", text).at("value"))?;
        p.values.insert(name.trim().into(), value.into());
        Ok(())
    }),
];

/// Splits at the commas that are outside brackets.
fn names(text: &str) -> impl Iterator<Item = &str> {
    let mut in_brackets = false;
    let separates = move |c: char| {
        in_brackets = "[{(".contains(c) || (in_brackets && !"]})".contains(c));
        c == ',' && !in_brackets
    };
    text.split(separates).map(str::trim).filter(|_| !text.is_empty())
}

impl Given<'_> {
    fn at(self, place: impl std::fmt::Display) -> Result<Polynomial> {
        match self {
            Self::Text(text) => Ok(text.into()),
            Self::Terms(polynomial) => polynomial.map_err(|error| error.at(place)),
        }
    }
}

impl Parts {
    /// Requires a row that exists or is the next.
    fn add(&mut self, part: Part, row: usize, given: Given) -> Result<(), Failure> {
        match part {
            Part::Matrix => {
                let column = self.matrix.get(row).map_or(0, Vec::len) + 1;
                let entry = given.at(format_args!("matrix row {}, column {column}", row + 1))?;
                self.matrix.resize_with(self.matrix.len().max(row + 1), Vec::new);
                self.matrix[row].push(entry);
            }
            Part::Equations => self.equations.push(given.at(format_args!("equation {}", self.equations.len() + 1))?),
            Part::Objective if self.objective.is_none() => self.objective = Some(given.at("objective")?),
            Part::Objective => return Err(Failure::misuse("the problem already has an objective")),
            Part::Inequalities => match given {
                Given::Text(text) => self.inequalities.push(Condition::Whole(text.into())),
                Given::Terms(_) => {
                    return Err(Failure::misuse(
                        "terms have no relation; add them to non_negative, positive or non_zero",
                    ));
                }
            },
            Part::WithZero(sign) => {
                let f = given.at(format_args!("inequality {}", self.inequalities.len() + 1))?;
                self.inequalities.push(Condition::WithZero(sign, f));
            }
            Part::Denominator => {
                let f = self.last_added().ok_or_else(|| Failure::misuse("a denominator must follow its numerator"))?;
                let denominator = given.at("denominator")?;
                *f = Polynomial::quotient(std::mem::replace(f, "".into()), denominator);
            }
        }
        self.last = Some((part, row));
        Ok(())
    }

    /// The last polynomial, unless it has its denominator.
    fn last_added(&mut self) -> Option<&mut Polynomial> {
        match (self.last?, self.inequalities.last_mut()) {
            ((Part::Matrix, row), _) => self.matrix[row].last_mut(),
            ((Part::Equations, _), _) => self.equations.last_mut(),
            ((Part::Objective, _), _) => self.objective.as_mut(),
            ((Part::WithZero(_), _), Some(Condition::WithZero(_, f))) => Some(f),
            _ => None,
        }
    }

    fn onto(self, mut builder: ProblemBuilder) -> ProblemBuilder {
        if !self.matrix.is_empty() {
            builder = builder.matrix(self.matrix);
        }
        if let Some(objective) = self.objective {
            builder = builder.objective(objective);
        }
        builder.equations(self.equations).inequalities(self.inequalities.into_iter().map(|h| match h {
            Condition::Whole(h) => h,
            Condition::WithZero(sign, f) => sign(f),
        }))
    }
}

impl Draft {
    pub fn new(variables: &str) -> Result<Self> {
        limits::VARIABLES.admit(names(variables).count() as f64)?;
        Ok(Self::on(Problem::builder(names(variables)), false))
    }

    pub fn from_file(parts: ProblemBuilder) -> Self {
        Self::on(parts, true)
    }

    fn on(base: ProblemBuilder, from_file: bool) -> Self {
        Self { base, from_file, properties: Properties::default(), parts: Parts::default() }
    }

    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        named(PROPERTIES, "property of a problem", name).map_err(invalid)?(&mut self.properties, text)
    }

    /// Adds what is given, or names the place in its error.
    pub fn add(&mut self, name: &str, row: i64, given: Given) -> Result<(), Failure> {
        if self.from_file {
            return Err(Failure::misuse("a problem read from JSON or msolve's format takes no further polynomial"));
        }
        let rows = self.parts.matrix.len();
        match (*named(PARTS, "part", name).map_err(Failure::misuse)?, usize::try_from(row)) {
            (Part::Matrix, Ok(i)) if i <= rows => self.parts.add(Part::Matrix, i, given),
            (Part::Matrix, _) => Err(Failure::misuse(format!("`row` is {row}, and must be from 0 to {rows}"))),
            (part, Ok(0)) => self.parts.add(part, 0, given),
            _ => Err(Failure::misuse(format!("`row` is {row}, and must be 0 for the part `{name}`"))),
        }
    }

    pub fn builder(&self) -> Result<ProblemBuilder> {
        require_arena()?;
        let Self { base, from_file, properties, parts } = self.clone();
        let mut builder = if from_file { base } else { parts.onto(base) };
        if let Some(characteristic) = properties.characteristic {
            builder = builder.characteristic(characteristic);
        }
        if let Some(weights) = properties.weights {
            builder = builder.weights(weights);
        }
        if let Some(rank) = properties.rank {
            builder = builder.rank(rank);
        }
        if let Some(parameters) = properties.parameters {
            builder = builder.parameters(parameters);
        }
        Ok(properties.values.into_iter().fold(builder, |builder, (name, value)| builder.set(name, value)))
    }

    pub fn build(&self) -> Result<Problem> {
        self.builder()?.build()
    }
}
