//! Variable names, and the ways in which other systems write them.
//!
//! `x1`, `x_1`, `x_{1}`, `x[1]`, `x(1)` and `x₁` share the key `x1`. A name in a polynomial means the variable
//! that is spelt exactly so, or else the only one with its key.

use std::cell::Cell;
use std::collections::HashMap;

use malachite_q::Rational;

use super::characters::{Character, normalize};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;

#[derive(Debug)]
pub struct Names<'a> {
    variables: &'a [String],
    parameters: &'a [String],
    /// Of the variables, and then of the parameters.
    pub meanings: Vec<Meaning>,
    spellings: HashMap<String, usize>,
    keys: HashMap<String, Vec<usize>>,
    /// Whether a parameter without a value has stood in an exponent.
    pub has_open_exponent: Cell<bool>,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    /// With its place among a term's exponents.
    Unknown(usize),
    Number(Rational),
}

fn subscript_digit(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub(u32::from('₀'))?, 10)
}

pub fn starts_name(c: char) -> bool {
    // Superscript letters count as alphabetic, but are exponents.
    (c.is_alphabetic() && !matches!(c, 'ʰ'..='˿' | 'ᴬ'..='ᵪ' | 'ⁱ' | 'ⁿ')) || c == '_'
}

/// The length of the run of name characters that `text` starts with.
pub fn stem_length(text: &[Character]) -> usize {
    let continues = |c: char| starts_name(c) || c.is_ascii_digit() || subscript_digit(c).is_some() || c == '\'';
    text.iter().take_while(|c| continues(c.value)).count()
}

/// The length of the index, such as `[1]`, `{1,2}` or `(3)`, that `text` starts with.
pub fn index_length(text: &[Character]) -> Option<usize> {
    let closing = match text.first()?.value {
        '[' => ']',
        '{' => '}',
        '(' => ')',
        _ => return None,
    };
    let inside = &text[1..];
    let inside =
        &inside[..inside.iter().take_while(|c| c.value.is_ascii_digit() || matches!(c.value, ',' | ' ')).count()];
    (inside.iter().any(|c| c.value.is_ascii_digit()) && text.get(inside.len() + 1)?.value == closing)
        .then_some(inside.len() + 2)
}

pub fn spelling(text: &[Character]) -> String {
    text.iter().map(|c| c.value).filter(|&c| c != ' ').collect()
}

/// A declared name without its typesetting.
pub fn plain(name: &str) -> String {
    spelling(&normalize(name.trim()))
}

pub fn key(spelling: &str) -> String {
    let plain: String = spelling.chars().map(|c| subscript_digit(c).unwrap_or(c)).collect();
    let stem = plain.trim_end_matches(|c: char| c.is_ascii_digit() || "_,[]{}()".contains(c));
    let indices: Vec<&str> =
        plain[stem.len()..].split(|c: char| !c.is_ascii_digit()).filter(|index| !index.is_empty()).collect();
    if indices.is_empty() { plain } else { format!("{stem}{}", indices.join(",")) }
}

impl<'a> Names<'a> {
    /// The parameters are unknowns until they get values.
    pub fn new(variables: &'a [String], parameters: &'a [String]) -> Result<Self> {
        if variables.is_empty() {
            return Err(Error::new(ErrorKind::Variables, "there must be at least one").at("variables"));
        }
        limits::VARIABLES.admit(variables.len() as f64)?;
        limits::PARAMETERS.admit(parameters.len() as f64)?;
        let meanings = (0..variables.len() + parameters.len()).map(Meaning::Unknown).collect();
        let (spellings, keys, has_open_exponent) = Default::default();
        let mut names = Self { variables, parameters, meanings, spellings, keys, has_open_exponent };
        for (variable, name) in variables.iter().chain(parameters).enumerate() {
            let list = if variable < variables.len() { "variables" } else { "parameters" };
            let refuse = |cause: String| Err(Error::new(ErrorKind::Variables, cause).at(list));
            let text = normalize(name.trim());
            let stem = stem_length(&text);
            let length = stem + index_length(&text[stem..]).unwrap_or(0);
            if length != text.len() || !text.first().is_some_and(|c| starts_name(c.value)) {
                return refuse(format!(
                    "`{}` is not a name; use a letter, then letters, digits or `_`, and perhaps an index such as `[1]`",
                    shortened(name)
                ));
            }
            if let Some(earlier) = names.spellings.insert(spelling(&text), variable) {
                let is_both = (earlier + 1..=variable).contains(&variables.len());
                let fault = if is_both { "a variable too" } else { "listed twice" };
                return refuse(format!("`{}` is {fault}", shortened(name)));
            }
            names.keys.entry(key(&spelling(&text))).or_default().push(variable);
        }
        Ok(names)
    }

    /// Gives values to some of the parameters. The others follow the variables among a term's exponents.
    pub fn with_values(mut self, values: Vec<Option<Rational>>) -> Self {
        let mut places = self.variables.len()..;
        let meaning = |value: Option<Rational>| {
            value.map_or_else(|| Meaning::Unknown(places.next().unwrap_or_default()), Meaning::Number)
        };
        self.meanings.splice(self.variables.len().., values.into_iter().map(meaning));
        self
    }

    /// The number of unknowns.
    pub fn count(&self) -> usize {
        self.meanings.iter().filter(|meaning| matches!(meaning, Meaning::Unknown(_))).count()
    }

    /// Whether a term with these exponents has parameters, and no variable.
    pub fn is_of_parameters(&self, exponents: &[u32]) -> bool {
        exponents.len() > self.variables.len() && exponents[..self.variables.len()].iter().all(|&e| e == 0)
    }

    pub fn find(&self, spelling: &str) -> Option<usize> {
        self.spellings.get(spelling).copied().or_else(|| match self.keys.get(&key(spelling))?[..] {
            [only] => Some(only),
            _ => None,
        })
    }

    /// The error for a name that `find` does not know.
    pub fn unknown(&self, spelling: &str) -> Error {
        let advice = match self.as_product(spelling) {
            Some(product) => format!("did you mean `{product}`?"),
            None if self.parameters.is_empty() => format!("the variables are {}", listed(self.variables)),
            None => {
                format!("the variables are {}, and the parameters {}", listed(self.variables), listed(self.parameters))
            }
        };
        Error::new(ErrorKind::UnknownVariable, format!("`{}` is not a variable; {advice}", shortened(spelling)))
    }

    /// Reads `xy2` as `x*y^2`, taking the longest variable each time.
    fn as_product(&self, spelling: &str) -> Option<String> {
        let (mut rest, mut factors) = (Some(spelling).filter(|spelling| spelling.len() <= 40)?, Vec::new());
        while !rest.is_empty() {
            let name = self.spellings.keys().filter(|name| rest.starts_with(*name)).max_by_key(|name| name.len())?;
            let after = &rest[name.len()..];
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            let power = &after[..after.len() - rest.len()];
            factors.push(if power.is_empty() { name.clone() } else { format!("{name}^{power}") });
        }
        Some(factors.join("*"))
    }
}

/// Fails unless they could be the variables of a problem.
pub fn check_variables(variables: &[String]) -> Result<()> {
    Names::new(variables, &[]).map(drop)
}

pub fn listed(names: &[String]) -> String {
    shortened(&names.join(", "))
}

/// At most a line's worth of `text`, for a message.
pub fn shortened(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(80).collect();
    if characters.next().is_some() { start + "..." } else { start }
}
