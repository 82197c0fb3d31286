//! A problem's parts as they were given, in the JSON of a saved family.
//!
//! The keys are those of a problem file, and `set`. A polynomial is its text, an object with `coefficients` and
//! `exponents`, or one with a `numerator` and a `denominator`. An inequality is its text, or a `polynomial` with a
//! `relation` to zero.

use serde_json::{Value as Json, json};

use super::ProblemBuilder;
use super::input::{Coefficient, Comparison, Inequality, Polynomial, Source};
use super::statement::Relation;
use crate::arith::integer::bigint::from_decimal;

const RELATIONS: [(Relation, &str); 3] =
    [(Relation::NonNegative, ">="), (Relation::Positive, ">"), (Relation::NonZero, "!=")];

pub fn sign_of(relation: Relation) -> &'static str {
    RELATIONS.iter().find(|(known, _)| *known == relation).map_or("", |(_, sign)| sign)
}

fn write_polynomial(f: &Polynomial) -> Json {
    match &f.0 {
        Source::Text(text) => json!(text),
        Source::Terms(coefficients, exponents) => {
            let fractions = coefficients.iter().map(|c| format!("{}/{}", c.numerator, c.denominator));
            json!({"coefficients": Json::from_iter(fractions), "exponents": exponents})
        }
        Source::Quotient(parts) => {
            json!({"numerator": write_polynomial(&parts[0]), "denominator": write_polynomial(&parts[1])})
        }
    }
}

fn read_polynomial(f: &Json) -> Option<Polynomial> {
    let fraction = |c: &Json| {
        let (numerator, denominator) = c.as_str()?.split_once('/')?;
        Some(Coefficient { numerator: from_decimal(numerator)?, denominator: from_decimal(denominator)? })
    };
    Some(match (f.as_str(), f.get("numerator")) {
        (Some(text), _) => text.into(),
        (_, Some(numerator)) => Polynomial::quotient(read_polynomial(numerator)?, read_polynomial(&f["denominator"])?),
        _ => Polynomial::from_terms(list(&f["coefficients"], fraction)?, list(&f["exponents"], number)?),
    })
}

fn write_inequality(h: &Inequality) -> Json {
    match &h.0 {
        Comparison::Text(text) => json!(text),
        Comparison::WithZero(f, relation) => {
            json!({"polynomial": write_polynomial(f), "relation": sign_of(*relation)})
        }
    }
}

fn read_inequality(h: &Json) -> Option<Inequality> {
    h.as_str().map(Inequality::from).or_else(|| {
        let (relation, _) = RELATIONS.into_iter().find(|(_, sign)| h["relation"] == *sign)?;
        Some(Inequality(Comparison::WithZero(read_polynomial(&h["polynomial"])?, relation)))
    })
}

fn list<T>(items: &Json, read: impl Fn(&Json) -> Option<T>) -> Option<Vec<T>> {
    items.as_array()?.iter().map(read).collect()
}

fn number<T: TryFrom<u64>>(number: &Json) -> Option<T> {
    number.as_u64()?.try_into().ok()
}

fn text(text: &Json) -> Option<String> {
    text.as_str().map(String::from)
}

/// `None` if the part is there, and cannot be read.
fn optional<T>(part: &Json, read: impl Fn(&Json) -> Option<T>) -> Option<Option<T>> {
    if part.is_null() { Some(None) } else { read(part).map(Some) }
}

impl ProblemBuilder {
    /// Requires values that have been checked.
    pub(crate) fn to_saved(&self) -> Json {
        let polynomials = |all: &Vec<Polynomial>| Json::from_iter(all.iter().map(write_polynomial));
        let values =
            self.values.iter().flat_map(|(name, value)| value.exact(name).map(|x| json!([name, x.to_string()])));
        json!({
            "variables": self.variables,
            "parameters": self.parameters,
            "set": Json::from_iter(values),
            "characteristic": self.characteristic.to_string(),
            "matrix": self.matrix.as_ref().map(|rows| Json::from_iter(rows.iter().map(polynomials))),
            "objective": self.objective.as_ref().map(write_polynomial),
            "equations": polynomials(&self.equations),
            "inequalities": Json::from_iter(self.inequalities.iter().map(write_inequality)),
            "rank": self.rank,
            "weights": self.weights,
        })
    }

    pub(crate) fn from_saved(saved: &Json) -> Option<Self> {
        Some(Self {
            variables: list(&saved["variables"], text)?,
            parameters: list(&saved["parameters"], text)?,
            values: list(&saved["set"], |pair| Some((text(&pair[0])?, text(&pair[1])?.into())))?,
            characteristic: saved["characteristic"].as_str()?.parse().ok()?,
            matrix: optional(&saved["matrix"], |rows| list(rows, |row| list(row, read_polynomial)))?,
            objective: optional(&saved["objective"], read_polynomial)?,
            equations: list(&saved["equations"], read_polynomial)?,
            inequalities: list(&saved["inequalities"], read_inequality)?,
            rank: optional(&saved["rank"], number)?,
            weights: optional(&saved["weights"], |weights| list(weights, number))?,
            remarks: Vec::new(),
        })
    }
}
