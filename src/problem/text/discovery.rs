//! Finds the variables of a problem that does not list them.
//!
//! Without a list, a slip can look like one more variable. So a name is refused if it may as well be a product, a
//! function or a constant.

use rustc_hash::FxHashMap;

use super::characters::{Character, normalize};
use super::names::{index_length, key, plain, shortened, spelling, starts_name, stem_length};
use super::recipes;
use crate::support::caps::require_room;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::sorting::Sorting;

const NOT_NUMBERS: [&str; 5] = ["nan", "inf", "infinity", "none", "null"];

struct Found {
    /// The first.
    spelling: String,
    /// Whether a parenthesis follows it everywhere.
    is_called: bool,
}

/// The names in the texts that are not parameters, in natural order: x2 comes before x10.
pub fn variables(texts: &[&str], parameters: &[String]) -> Result<Vec<String>> {
    let mut found = FxHashMap::default();
    for text in texts {
        limits::FILE_BYTES.admit(text.len() as f64)?;
        require_room((size_of::<Character>() * text.len()) as f64, "reading a polynomial")?;
        scan(&normalize(text), &mut found);
        limits::VARIABLES.admit_at_least(found.len().saturating_sub(parameters.len()) as f64)?;
    }
    let parameters: Vec<String> = parameters.iter().map(|name| plain(name)).collect();
    for name in &parameters {
        found.remove(&key(name));
    }
    let mut names: Vec<(String, Found)> = found.into_iter().collect();
    names.order_by_key(|(key, _)| (natural_order(key), key.clone()));
    let all: Vec<&str> = names.iter().map(|(_, name)| &name.spelling).chain(&parameters).map(String::as_str).collect();
    for (_, name) in &names {
        if let Some(doubt) = doubt(name, &all) {
            let cause =
                format!("`{}` may be a variable or {doubt}; if it is one, list them all", shortened(&name.spelling));
            return Err(Error::new(ErrorKind::Variables, cause).at("variables"));
        }
    }
    Ok(names.into_iter().map(|(_, name)| name.spelling).collect())
}

/// Adds the names under their keys. Known functions are left to the parser, which says what to type.
fn scan(mut rest: &[Character], found: &mut FxHashMap<String, Found>) {
    while let Some(first) = rest.first() {
        if !starts_name(first.value) {
            rest = &rest[if first.value.is_ascii_digit() { number_length(rest) } else { 1 }..];
            continue;
        }
        let stem = stem_length(rest);
        if recipes::function(&spelling(&rest[..stem]), None).is_some() {
            rest = &rest[stem..];
            continue;
        }
        let (name, after) = rest.split_at(stem + index_length(&rest[stem..]).unwrap_or(0));
        let (spelling, is_called) = (spelling(name), after.first().is_some_and(|c| matches!(c.value, '(' | '[')));
        found.entry(key(&spelling)).or_insert(Found { spelling, is_called }).is_called &= is_called;
        rest = after;
    }
}

/// With its power of ten.
fn number_length(text: &[Character]) -> usize {
    let length = text.iter().take_while(|c| c.value.is_ascii_digit() || c.value == '.').count();
    let at = |k: usize| text.get(length + k).map_or(' ', |c| c.value);
    let sign = usize::from(matches!(at(1), '+' | '-'));
    length + usize::from(matches!(at(0), 'e' | 'E') && at(1 + sign).is_ascii_digit())
}

/// What else the name may be, beside `all` the names.
fn doubt(Found { spelling, is_called }: &Found, all: &[&str]) -> Option<String> {
    let is_in_alphabet = spelling == "i" && (all.contains(&"h") || all.contains(&"j"));
    if let Some(recipe) = recipes::constant(spelling).filter(|_| !is_in_alphabet) {
        return Some(format!("a constant ({recipe})"));
    }
    if NOT_NUMBERS.contains(&spelling.to_lowercase().as_str()) {
        return Some("a missing number".into());
    }
    if *is_called {
        return Some("a function (a product needs `*` here)".into());
    }
    if let Some((stem, index)) = spelling.split_once('(').filter(|(stem, _)| all.contains(stem)) {
        return Some(format!("the product `{stem}*({index}`"));
    }
    // For each place in the name, factors that make up all before it.
    let mut factors: Vec<Option<Vec<&str>>> = vec![None; spelling.len().min(40) + 1];
    factors[0] = Some(Vec::new());
    for start in 0..factors.len() {
        let Some(before) = factors[start].clone() else { continue };
        for name in all.iter().filter(|name| *name != spelling && spelling[start..].starts_with(**name)) {
            if let Some(next) = factors.get_mut(start + name.len()) {
                next.get_or_insert_with(|| [&before[..], &[name]].concat());
            }
        }
    }
    Some(format!("the product `{}`", factors.get(spelling.len())?.as_ref()?.join("*")))
}

/// Each run of other characters, with the number that follows it.
fn natural_order(mut name: &str) -> Vec<(String, usize, String)> {
    let mut runs = Vec::new();
    while !name.is_empty() {
        let (letters, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
        let (digits, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        let number = digits.trim_start_matches('0');
        runs.push((letters.into(), number.len(), number.into()));
        name = rest;
    }
    runs
}
