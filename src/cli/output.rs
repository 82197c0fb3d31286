//! Writes a result as the flags ask: for a person, as JSON or as source text, and as a plot.

use std::io::{self, Write};

use rankdrop::{Document, ErrorKind, Language, Options, Problem, Solution};

use crate::Failure;
use crate::arguments::Common;
use crate::sink::Sink;

const PIECE_BYTES: usize = 4 << 20;

/// What made it a partial result.
pub fn stopped(result: &Document) -> Option<ErrorKind> {
    match result {
        Document::Real(points) => points.report().stopped,
        Document::Complex(points) => points.report().stopped,
        Document::Optimum(optimum) => optimum.stopped(),
        Document::Samples(samples) => samples.stopped(),
        _ => None,
    }
}

pub fn text(result: &Document, is_json: bool, options: &Options) -> rankdrop::Result<String> {
    if is_json || matches!(result, Document::Problem(_)) { result.to_json(options) } else { Ok(format!("{result:#}")) }
}

pub fn write(result: &Document, common: &Common, language: Option<Language>, options: &Options) -> Result<(), Failure> {
    let path = common.output.as_deref();
    match (result, language) {
        (Document::Solution(solution), Some(language)) => Sink::put(path, &solution.to_source(language, options)?),
        (Document::Solution(solution), None) if common.json => write_pieces(solution, Sink::open(path)?, options),
        _ => Sink::put(path, &text(result, common.json, options)?),
    }
}

/// A solution may be huge. Nothing of a short one is written unless all is.
fn write_pieces(solution: &Solution, sink: Sink, options: &Options) -> Result<(), Failure> {
    let mut buffer = io::BufWriter::with_capacity(PIECE_BYTES, sink);
    let outcome =
        solution.write_json(&mut buffer, options).and_then(|()| writeln!(buffer)).and_then(|()| buffer.flush());
    let (sink, _) = buffer.into_parts();
    match outcome.map_err(io::Error::downcast::<rankdrop::Error>) {
        Err(Ok(error)) => Err(error.into()),
        Err(Err(error)) => sink.written(Err(error)).map(drop),
        Ok(()) => sink.finish(),
    }
}

/// Fails before any work is done if there can be no plot.
pub fn check_plot(common: &Common, problem: Option<&Problem>) -> Result<(), Failure> {
    match problem {
        _ if common.plot.is_none() => Ok(()),
        None => Err(Failure::bad_input("--plot needs the problem file too, before the result")),
        Some(problem) if (problem.variables().len(), problem.characteristic()) == (2, 0) => Ok(()),
        // The library says why not.
        Some(problem) => Ok(rankdrop::plot(problem, None, &Options::new()).map(drop)?),
    }
}
