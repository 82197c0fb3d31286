//! A problem that a host is putting together. It is checked and expanded by each job that uses it.

use super::failure::{Failure, named};
use super::settings::{invalid, list, number};
use crate::problem::builder::check_characteristic;
use crate::support::caps::require_arena;
use crate::support::limits;
use crate::{Polynomial, Problem, ProblemBuilder, Result};

#[derive(Clone)]
pub struct Draft {
    base: ProblemBuilder,
    /// Whether `base` already has its polynomials.
    from_json: bool,
    characteristic: Option<u64>,
    weights: Option<Vec<u32>>,
    matrix: Vec<Vec<Polynomial>>,
    equations: Vec<Polynomial>,
    objective: Option<Polynomial>,
}

#[derive(Clone, Copy)]
enum Part {
    Matrix,
    Equations,
    Objective,
}

const PARTS: &[(&str, Part)] =
    &[("matrix", Part::Matrix), ("equations", Part::Equations), ("objective", Part::Objective)];

type Setter = fn(&mut Draft, &str) -> Result<()>;

const PROPERTIES: &[(&str, Setter)] = &[
    ("characteristic", |draft, text| {
        let value = number(text, "0 or a prime below 2^63").map_err(|error| error.at("characteristic"))?;
        check_characteristic(value).map(|()| draft.characteristic = Some(value))
    }),
    ("weights", |draft, text| {
        list(text, "a positive integer").map(|value| draft.weights = Some(value)).map_err(|error| error.at("weights"))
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

impl Draft {
    pub fn new(variables: &str) -> Result<Self> {
        limits::VARIABLES.admit(names(variables).count() as f64)?;
        Ok(Self::on(Problem::builder(names(variables)), false))
    }

    pub fn from_json(json: &str) -> Result<Self> {
        Ok(Self::on(ProblemBuilder::from_json(json)?, true))
    }

    fn on(base: ProblemBuilder, from_json: bool) -> Self {
        let (matrix, equations) = (Vec::new(), Vec::new());
        Self { base, from_json, characteristic: None, weights: None, matrix, equations, objective: None }
    }

    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        named(PROPERTIES, "property of a problem", name).map_err(invalid)?(self, text)
    }

    /// Adds `polynomial`, or names the place in its error.
    pub fn add(&mut self, part: &str, row: i64, polynomial: Result<Polynomial>) -> Result<(), Failure> {
        if self.from_json {
            return Err(Failure::misuse("a problem read from JSON takes no further polynomial"));
        }
        let at = |place: String| polynomial.map_err(|error| error.at(place));
        match (named(PARTS, "part", part).map_err(Failure::misuse)?, usize::try_from(row)) {
            (Part::Matrix, Ok(i)) if i <= self.matrix.len() => {
                let entry = at(format!("matrix row {}, column {}", i + 1, self.matrix.get(i).map_or(0, Vec::len) + 1))?;
                match self.matrix.get_mut(i) {
                    Some(entries) => entries.push(entry),
                    None => self.matrix.push(vec![entry]),
                }
            }
            (Part::Matrix, _) => {
                return Err(Failure::misuse(format!("`row` is {row}, and must be from 0 to {}", self.matrix.len())));
            }
            (Part::Equations, Ok(0)) => self.equations.push(at(format!("equation {}", self.equations.len() + 1))?),
            (Part::Objective, Ok(0)) if self.objective.is_none() => self.objective = Some(at("objective".into())?),
            (Part::Objective, Ok(0)) => return Err(Failure::misuse("the problem already has an objective")),
            _ => return Err(Failure::misuse(format!("`row` is {row}, and must be 0 for the {part}"))),
        }
        Ok(())
    }

    pub fn build(&self) -> Result<Problem> {
        require_arena()?;
        let Self { base: mut builder, characteristic, weights, matrix, equations, objective, .. } = self.clone();
        if let Some(characteristic) = characteristic {
            builder = builder.characteristic(characteristic);
        }
        if let Some(weights) = weights {
            builder = builder.weights(weights);
        }
        if !matrix.is_empty() {
            builder = builder.matrix(matrix);
        }
        if !equations.is_empty() {
            builder = builder.equations(equations);
        }
        if let Some(objective) = objective {
            builder = builder.objective(objective);
        }
        builder.build()
    }
}
