//! Writes a problem's parts as a problem file. Text stays as it was typed, and terms become text.

use serde_json::json;

use super::ProblemBuilder;
use super::input::{Coefficient, Comparison, Inequality, Polynomial, Source};
use super::printing::push_sign;
use super::saved::sign_of;
use super::template::Template;
use super::text::names::{Meaning, Names, plain};
use super::text::with_values;
use crate::support::error::Result;
use crate::support::floating_point;

struct Writer<'a> {
    names: Names<'a>,
    /// Of the variables, and then of all parameters.
    spellings: Vec<String>,
}

impl ProblemBuilder {
    /// The text of a problem file. Parameters that have been [set](Self::set) are replaced by their values.
    ///
    /// # Errors
    /// Those of [`build`](Self::build) that no values of the other parameters would mend.
    pub fn to_json(&self) -> Result<String> {
        floating_point::in_default(|| Template::new(self)?.builder.file_text())
    }

    /// Requires parts that have been checked.
    fn file_text(&self) -> Result<String> {
        let names = self.names()?;
        let values = self.given_values(&names)?;
        let spellings = self.variables.iter().chain(&self.parameters).map(|name| plain(name)).collect();
        let writer = Writer { names: names.with_values(values), spellings };
        let quoted = |text: &str| with_values(text, &writer.names).map(|text| json!(text).to_string());
        let list = |items: Vec<String>, separator: &str| format!("[{}]", items.join(separator));
        let polynomials = |all: &[Polynomial]| all.iter().map(|f| quoted(&writer.polynomial(f))).collect::<Result<_>>();

        let mut members = vec![("variables", json!(self.variables).to_string())];
        let open = self.open_parameters()?;
        members.extend((!open.is_empty()).then(|| ("parameters", json!(open).to_string())));
        members.push(("characteristic", self.characteristic.to_string()));
        if let Some(rows) = &self.matrix {
            let rows = rows.iter().map(|row| Ok(list(polynomials(row)?, ", "))).collect::<Result<_>>()?;
            members.push(("matrix", list(rows, ",\n  ")));
        }
        if let Some(f) = &self.objective {
            members.push(("objective", quoted(&writer.polynomial(f))?));
        }
        if !self.equations.is_empty() {
            members.push(("equations", list(polynomials(&self.equations)?, ",\n  ")));
        }
        if !self.inequalities.is_empty() {
            let texts = self.inequalities.iter().map(|h| quoted(&writer.inequality(h))).collect::<Result<_>>()?;
            members.push(("inequalities", list(texts, ",\n  ")));
        }
        members.extend(self.rank.map(|rank| ("rank", rank.to_string())));
        members.extend(self.weights.as_ref().map(|weights| ("weights", json!(weights).to_string())));
        members.extend(self.remarks.iter().cloned());
        let members: Vec<String> = members.into_iter().map(|(key, value)| format!(r#""{key}": {value}"#)).collect();
        Ok(format!("{{{}}}", members.join(",\n ")))
    }

    /// Those that have not been set.
    pub(crate) fn open_parameters(&self) -> Result<Vec<String>> {
        let values = self.given_values(&self.names()?)?;
        Ok(self
            .parameters
            .iter()
            .zip(values)
            .filter(|(_, value)| value.is_none())
            .map(|(name, _)| name.clone())
            .collect())
    }
}

impl Writer<'_> {
    fn polynomial(&self, f: &Polynomial) -> String {
        match &f.0 {
            Source::Text(text) => text.clone(),
            Source::Terms(coefficients, exponents) => self.sum(coefficients, exponents),
            Source::Quotient(parts) => format!("({})/({})", self.operand(&parts[0]), self.operand(&parts[1])),
        }
    }

    /// Without the mark that may end a whole text.
    fn operand(&self, f: &Polynomial) -> String {
        self.polynomial(f).replace([';', ':'], "")
    }

    fn inequality(&self, h: &Inequality) -> String {
        match &h.0 {
            Comparison::Text(text) => text.clone(),
            Comparison::WithZero(f, relation) => format!("{} {} 0", self.operand(f), sign_of(*relation)),
        }
    }

    fn sum(&self, coefficients: &[Coefficient], exponents: &[u32]) -> String {
        let mut text = String::new();
        for (c, exponents) in coefficients.iter().zip(exponents.chunks(self.spellings.len())) {
            let powers = self.spellings.iter().zip(&self.names.meanings).zip(exponents).filter(|(_, e)| **e > 0);
            let power = |((name, meaning), &e): ((&String, &Meaning), &u32)| {
                let base = if let Meaning::Number(value) = meaning { format!("({value})") } else { name.clone() };
                if e == 1 { base } else { format!("{base}^{e}") }
            };
            let mut factors: Vec<String> = powers.map(power).collect();
            match [&c.numerator, &c.denominator].map(|part| part.unsigned_abs_ref()) {
                [numerator, denominator] if *denominator != 1 => {
                    factors.insert(0, format!("{numerator}/{denominator}"))
                }
                [numerator, _] if *numerator != 1 || factors.is_empty() => factors.insert(0, numerator.to_string()),
                _ => {}
            }
            let is_negative = (c.numerator < 0) != (c.denominator < 0);
            push_sign(&mut text, is_negative);
            text += &factors.join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }
}
