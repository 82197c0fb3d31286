//! The file of a saved family, described in `docs/families.md`.
//!
//! It holds the problem as it was given and one member's points, and nothing that depends on how a release follows paths.
//! Loading certifies the points again. That none is missing cannot be checked short of a solve, so a digest ties them to
//! the problem.

use serde_json::{Value as Json, json};

use super::Family;
use crate::problem::ProblemBuilder;
use crate::problem::encoding::decode;
use crate::problem::json::explain;
use crate::solver::{Member, Sweep};
use crate::support::caps::require_room;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::floating_point;
use crate::support::options::Options;
use crate::support::random::digest;
use crate::support::sorting::Sorting;

const FORMAT: u64 = 1;
/// What a byte of the file may take once it is parsed.
const PARSED_BYTES: f64 = 32.0;

fn refusal(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, cause)
}

/// Words that tell a value from any other, however it is spaced and its keys are ordered.
fn push_words(value: &Json, words: &mut Vec<u64>) {
    match value {
        Json::Array(items) => {
            words.extend([1, items.len() as u64]);
            items.iter().for_each(|item| push_words(item, words));
        }
        Json::Object(members) => {
            let mut members: Vec<_> = members.iter().collect();
            members.order_by_key(|(key, _)| *key);
            words.extend([2, members.len() as u64]);
            for (key, member) in members {
                push_words(&json!(key), words);
                push_words(member, words);
            }
        }
        Json::String(text) => words.extend([3, text.len() as u64].into_iter().chain(text.bytes().map(u64::from))),
        other => words.extend(other.as_u64().map_or([4, 0], |number| [5, number])),
    }
}

fn digest_of(contents: &Json) -> String {
    let mut words = Vec::new();
    push_words(contents, &mut words);
    digest(words.into_iter()).map(|word| format!("{:016x}", word.swap_bytes())).concat()
}

/// Numbers are in quotes, so that no reader of JSON rounds them.
fn write_member(Member { values, points, bound, start }: &Member) -> Json {
    let numbers = |all: &[f64]| Json::from_iter(all.iter().map(|x| format!("{x:e}")));
    let points = Json::from_iter(points.iter().map(|x| numbers(x.as_flattened())));
    json!({"values": numbers(values), "points": points, "bound": bound.to_string(), "start": start.to_string()})
}

fn read_member(member: &Json) -> Option<Member> {
    let numbers = |all: &Json| all.as_array()?.iter().map(|x| x.as_str()?.parse().ok()).collect::<Option<Vec<f64>>>();
    let point = |x: &Json| Some(numbers(x)?.as_chunks().0.to_vec());
    Some(Member {
        values: numbers(&member["values"])?,
        points: member["points"].as_array()?.iter().map(point).collect::<Option<_>>()?,
        bound: member["bound"].as_str()?.parse().ok()?,
        start: member["start"].as_str()?.parse().ok()?,
    })
}

impl Family {
    /// The text of a file that [`from_json`](Self::from_json) reads, in this release and every later one.
    pub fn to_json(&self) -> String {
        floating_point::in_default(|| {
            let member = self.sweep.as_ref().map(|sweep| write_member(&sweep.member));
            let contents = json!({"problem": self.template.builder.to_saved(), "member": member});
            format!(r#"{{"format":{FORMAT},"sha256":"{}","family":{contents}}}"#, digest_of(&contents))
        })
    }

    /// Reads a saved family, and certifies its points again. That takes about as long as a few rows. If they cannot be
    /// certified, it is prepared anew.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] if it is not a saved family, has been changed, or comes from a later format. The time limit or
    /// a cancellation.
    pub fn from_json(contents: impl AsRef<[u8]>, options: &Options) -> Result<Self> {
        let contents = contents.as_ref();
        Context::run(options, |context| {
            let saved = checked_contents(contents)?;
            let problem = ProblemBuilder::from_saved(&saved["problem"]);
            let family = Self::unprepared(&problem.ok_or_else(|| refusal("it cannot be read").at("problem"))?)?;
            if saved["member"].is_null() {
                return Ok(family);
            }
            let sweep =
                read_member(&saved["member"]).map(|member| Sweep::from_member(context, &family.template, member));
            match sweep.transpose()?.flatten() {
                Some(sweep) => Ok(Self { sweep: Some(sweep.into()), ..family }),
                None => family.prepared(context, options),
            }
        })
    }
}

fn checked_contents(file: &[u8]) -> Result<Json> {
    require_room(PARSED_BYTES * file.len() as f64, "reading the family")?;
    let text = decode(file)?;
    let mut file: Json = serde_json::from_str(&text)
        .map_err(|error| refusal(format!("not a saved family: {}", explain(&text, &error))))?;
    let Some(contents) = file.get_mut("family").map(Json::take) else {
        return Err(refusal("not a saved family: the key `family` is missing"));
    };
    if file["format"] != FORMAT {
        let cause = format!("this release of rankdrop reads format {FORMAT}, not {}", file["format"]);
        return Err(refusal(cause).at("format"));
    }
    if file["sha256"] != digest_of(&contents) {
        return Err(refusal("the family has been changed or damaged since it was saved; prepare it again").at("sha256"));
    }
    Ok(contents)
}
