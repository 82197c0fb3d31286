//! The fields that every result of a file has, and those of a problem and of a plot.

use super::Field::{self, Indexed, One};
use super::{Failure, Lookup, Output, Value};
use crate::{ProblemBuilder, Result};

/// What a result is about.
pub struct Subject<'a> {
    pub kind: &'static str,
    pub variables: &'a [String],
    pub characteristic: u64,
}

impl<'a> Lookup<'a, '_> {
    fn offer(&mut self, name: &'static str, value: &dyn Fn() -> Value<'a>) {
        self.offer_indexed(name, &|| 1, &|_| value());
    }

    fn subject(mut self, Subject { kind, variables, characteristic }: Subject<'a>) -> Self {
        self.offer("kind", &|| Value::word(kind));
        self.offer("characteristic", &|| Value::list([characteristic]));
        self.offer("variable_count", &|| Value::list([variables.len()]));
        self.offer_indexed("variable", &|| variables.len(), &|i| Value::word(&variables[i]));
        self
    }

    pub(super) fn common(self, subject: Subject<'a>, result: &dyn std::fmt::Display) -> Result<Value<'a>, Failure> {
        let mut lookup = self.subject(subject);
        lookup.offer("summary", &|| Value::word(result));
        lookup.offer("table", &|| Value::Text(format!("{result:#}")));
        lookup.finish()
    }
}

/// A problem whose names have been checked.
pub struct NamedParts {
    builder: ProblemBuilder,
    parameters: Vec<String>,
}

impl NamedParts {
    pub fn new(builder: ProblemBuilder) -> Result<Self> {
        let builder = builder.with_variables()?;
        Ok(Self { parameters: builder.open_parameters()?, builder })
    }
}

const PROBLEM: &[(&str, Field<NamedParts>)] = &[
    ("parameter_count", One(|p| Value::list([p.parameters.len()]))),
    ("parameter", Indexed(|p| p.parameters.len(), |p, i| Value::word(&p.parameters[i]))),
    ("json", One(|p| Value::Document(Box::new(|_| p.builder.to_json())))),
];

impl Output for NamedParts {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let ProblemBuilder { variables, characteristic, .. } = &self.builder;
        let subject = Subject { kind: "problem", variables, characteristic: *characteristic };
        Lookup::new(name, index).within(PROBLEM, self).subject(subject).finish()
    }
}

pub struct Plot(pub String);

const PLOT: &[(&str, Field<Plot>)] =
    &[("kind", One(|_| Value::word("plot"))), ("svg", One(|plot| Value::word(&plot.0)))];

impl Output for Plot {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        Lookup::new(name, index).within(PLOT, self).finish()
    }
}
