//! Reads the files that a command names.

use std::fs::File;
use std::io;
use std::path::Path;

use rankdrop::{Document, Error, Options, Problem, ProblemBuilder};

use crate::Failure;
use crate::arguments::Common;
use crate::whole_file::read_whole;

pub fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" { "standard input".into() } else { path.display().to_string() }
}

/// Names the file in an error.
pub fn in_file<T>(path: &Path, outcome: Result<T, Error>) -> Result<T, Failure> {
    outcome
        .map_err(Failure::from)
        .map_err(|failure| Failure { message: format!("{}: {}", name_of(path), failure.message), ..failure })
}

/// Standard input for `-`.
pub fn contents(path: &Path) -> Result<Vec<u8>, Failure> {
    let outcome = match path.as_os_str() == "-" {
        true => read_whole(&mut io::stdin()),
        false => File::open(path).and_then(|mut file| read_whole(&mut file)),
    };
    outcome.map_err(|error| Failure::bad_input(format!("cannot read {}: {error}", name_of(path))))
}

/// A problem, with the flags that change it, or a result.
pub fn document(path: &Path, common: &Common, options: &Options) -> Result<Document, Failure> {
    let settings = common.settings()?;
    match in_file(path, Document::from_file_contents(contents(path)?, options))? {
        Document::Problem(parts) => {
            let parts = common.characteristic.into_iter().fold(parts, ProblemBuilder::characteristic);
            Ok(Document::Problem(settings.into_iter().fold(parts, |parts, (name, value)| parts.set(name, value))))
        }
        _ if common.characteristic.is_some() || !settings.is_empty() => {
            let cause = "is a result, and --characteristic and --set change a problem";
            Err(Failure::bad_input(format!("{} {cause}", name_of(path))))
        }
        result => Ok(result),
    }
}

pub fn is_not(path: &Path, found: &Document, expected: &str) -> Failure {
    let found = match found {
        Document::Problem(_) => "a problem".into(),
        result => format!("a result of the kind `{}`", result.kind()),
    };
    Failure::bad_input(format!("{} is {found}, and {expected} is needed here", name_of(path)))
}

pub fn parts(path: &Path, common: &Common, options: &Options) -> Result<ProblemBuilder, Failure> {
    match document(path, common, options)? {
        Document::Problem(parts) => Ok(parts),
        other => Err(is_not(path, &other, "a problem file")),
    }
}

pub fn problem(path: &Path, common: &Common, options: &Options) -> Result<Problem, Failure> {
    in_file(path, parts(path, common, options)?.build())
}

/// One that goes with a problem, so that flags do not concern it.
pub fn result(path: &Path, options: &Options) -> Result<Document, Failure> {
    match in_file(path, Document::from_file_contents(contents(path)?, options))? {
        problem @ Document::Problem(_) => Err(is_not(path, &problem, "a result")),
        result => Ok(result),
    }
}
