//! The whole parametrization as source text that Maple, Sage or Julia reads.
//!
//! Each defines one name, `solution`. Sage and Julia get their coefficients in strings, since their parsers are slow on
//! long sums, and Python refuses a long integer.

use malachite_nz::integer::Integer;
use serde_json::json;

use super::Solution;
use super::display::{polynomial, unused_name};
use super::exact::{derivative, from_residues, reduce};
use crate::arith::modular::field::Field;
use crate::problem::check_variables;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::{Form, Language, Options};

impl Solution {
    /// Text that defines `solution` in that system, with the entries `variables`, `characteristic`, `linear_form`,
    /// `eliminant`, `denominator`, `coordinates`, `multiplicities`, `completeness` and `finite`. At each root T of the
    /// eliminant, coordinate i of the point is `coordinates[i]` over `denominator`. Of the options, only threads, limits
    /// and the monitor matter.
    ///
    /// # Errors
    /// A limit, a cancellation, or a result from a file whose variables are not names.
    pub fn to_source(&self, language: Language, options: &Options) -> Result<String> {
        Context::run(options, |context| self.source_text(context, language))
    }

    pub(crate) fn source_text(&self, context: &Context, language: Language) -> Result<String> {
        check_variables(&self.variables)?;
        // A third of a byte for each bit, in the parts and in the whole.
        context.require_memory(self.sizes().sum::<u64>() as f64, "writing the result")?;
        let (prime, root) = (self.characteristic, unused_name(&["T", "U", "Z"], &self.variables));
        let written = |f: &[Integer], scale: &Integer| {
            if language == Language::Maple {
                let sum = polynomial(f, &root);
                return context.check().map(|()| if *scale == 1 { sum } else { format!("({sum})/{scale}") });
            }
            let numbers = f.iter().map(|c| context.check().map(|()| c.to_string())).collect::<Result<Vec<_>>>()?;
            let numbers = if f.is_empty() { "0".into() } else { numbers.join(" ") };
            Ok(match language {
                _ if *scale == 1 => format!(r#"polynomial("{numbers}")"#),
                Language::Julia => format!(r#"polynomial("{numbers}") .// big"{scale}""#),
                _ => format!(r#"polynomial("{numbers}") / QQ("{scale}")"#),
            })
        };
        let (one, slope) = (Integer::from(1), derivative(&self.eliminant));
        let denominator = match prime {
            _ if self.form == Form::Polynomial || self.is_empty() => vec![one.clone()],
            0 => slope,
            _ => from_residues(&reduce(&Field::new(prime), &slope)),
        };
        let (mut coordinates, mut factors) = (Vec::new(), Vec::new());
        for x in &self.coordinates {
            coordinates.push(written(&x.numerator, &x.scale)?);
        }
        let (syntax, list) = (Syntax::of(language), |items: Vec<String>| items.join(",\n        "));
        for part in &self.multiplicities {
            factors.push(format!("{}{}{}", part.multiplicity, syntax.maps_to, written(&part.factor, &one)?));
        }
        let entries = [
            ("variables", json!(self.variables).to_string()),
            ("characteristic", prime.to_string()),
            ("linear_form", json!(self.linear_form).to_string()),
            ("eliminant", written(&self.eliminant, &one)?),
            ("denominator", written(&denominator, &one)?),
            ("coordinates", format!("[\n        {}]", list(coordinates))),
            ("multiplicities", format!("{}\n        {}{}", syntax.map[0], list(factors), syntax.map[1])),
            ("completeness", format!("\"{}\"", self.report.completeness)),
            ("finite", syntax.truths[self.report.finite.map_or(2, usize::from)].into()),
        ];

        let meaning = format!(
            "There is one point for each root {root} of the eliminant. Its coordinates are coordinates({root}) / denominator({root})."
        );
        let mut text: String = self.to_string().lines().chain([&*meaning]).map(|line| format!("# {line}\n")).collect();
        let field = if prime == 0 { "QQ".into() } else { format!("GF({prime})") };
        text += syntax.opening;
        for (k, (key, value)) in entries.into_iter().enumerate() {
            text.extend([if k == 0 { "\n    " } else { ",\n    " }, syntax.key[0], key, syntax.key[1], &value]);
        }
        Ok(text + &syntax.closing.replace("FIELD", &field).replace("ROOT", &root))
    }
}

struct Syntax {
    opening: &'static str,
    closing: &'static str,
    /// Before and after the name of an entry.
    key: [&'static str; 2],
    map: [&'static str; 2],
    maps_to: &'static str,
    /// False, true and unknown.
    truths: [&'static str; 3],
}

impl Syntax {
    fn of(language: Language) -> Self {
        match language {
            Language::Maple => Self {
                opening: "solution := table([",
                closing: "\n]):",
                key: ["\"", "\" = "],
                map: ["table([", "])"],
                maps_to: " = ",
                truths: ["false", "true", "FAIL"],
            },
            Language::Sage => Self {
                opening: "from sage.rings.finite_rings.finite_field_constructor import GF\n\
                          from sage.rings.rational_field import QQ\n\
                          solution = (lambda polynomial: {",
                closing: "\n})(lambda text: FIELD[\"ROOT\"]([QQ(c) for c in text.split()]))",
                key: ["\"", "\": "],
                map: ["{", "}"],
                maps_to: ": ",
                truths: ["False", "True", "None"],
            },
            Language::Julia => Self {
                opening: "# Polynomials are vectors that start at the constant term, as `evalpoly` takes them.\n\
                          solution = let polynomial = text -> parse.(BigInt, split(text)); (",
                closing: "\n) end",
                key: ["", " = "],
                map: ["Dict(", ")"],
                maps_to: " => ",
                truths: ["false", "true", "nothing"],
            },
        }
    }
}
