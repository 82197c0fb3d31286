//! The `rankdrop` command: a thin shell over the library.

mod allocator;
mod arguments;
mod progress;
mod status;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use rankdrop::{Error, ErrorKind, Monitor, Problem, ProblemBuilder, Solution};

use crate::arguments::{Arguments, Command, Common};
use crate::progress::watch;
use crate::status::{BAD_INPUT, FAILED, INTERRUPTED, PAST_LIMIT};

/// More of a problem file than the library accepts, so that endless input is refused too.
const MOST_PROBLEM_BYTES: u64 = 128 << 20;

struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    fn new(kind: ErrorKind, message: String) -> Self {
        let status = match kind {
            ErrorKind::Cancelled => INTERRUPTED,
            kind if kind.is_limit() => PAST_LIMIT,
            kind if kind.is_bad_input() => BAD_INPUT,
            _ => FAILED,
        };
        Self { status, message }
    }

    fn partial(kind: ErrorKind) -> Self {
        let cause = if kind == ErrorKind::Cancelled { "interrupted" } else { "the time limit has passed" };
        Self::new(kind, format!("{cause}; the result is partial"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let kind = error.kind();
        Self::new(kind, if kind == ErrorKind::Cancelled { "interrupted".into() } else { error.to_string() })
    }
}

fn main() -> ExitCode {
    allocator::tune();
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure { status, message }) => {
            // There is nowhere left to report a failure to write this.
            let _ = writeln!(io::stderr(), "rankdrop: {message}");
            ExitCode::from(status)
        }
    }
}

fn run(Arguments { command, common }: Arguments) -> Result<(), Failure> {
    let monitor = Monitor::new();
    let mut options = common.options().monitor(&monitor);
    let optimize = if matches!(command, Command::Maximize(_)) { rankdrop::maximize } else { rankdrop::minimize };
    match command {
        Command::Solve { file, form, linear_form } => {
            let problem = read_problem(&file, &common)?;
            options = options.form(form);
            if let Some(coefficients) = linear_form {
                options = options.linear_form(coefficients);
            }
            print(&watch(&monitor, common.quiet, || {
                let solution = rankdrop::solve(&problem, &options)?;
                if common.json { solution.to_json(&options) } else { Ok(format!("{solution:#}")) }
            })?)
        }
        Command::Real { file, precision, partial } => {
            let problem = read_problem(&file, &common)?;
            let options = options.precision(precision).partial(partial);
            let points = watch(&monitor, common.quiet, || rankdrop::real_points(&problem, &options))?;
            print(&if common.json { points.to_json() } else { format!("{points:#}") })?;
            points.report().stopped.map_or(Ok(()), |kind| Err(Failure::partial(kind)))
        }
        Command::Rational { file } => {
            let problem = read_problem(&file, &common)?;
            let points = watch(&monitor, common.quiet, || rankdrop::rational_points(&problem, &options))?;
            print(&if common.json { points.to_json() } else { format!("{points:#}") })
        }
        Command::Minimize(task) | Command::Maximize(task) => {
            let problem = read_problem(&task.file, &common)?;
            let options = options.precision(task.precision).exact(task.exact).partial(task.partial);
            let optimum = watch(&monitor, common.quiet, || optimize(&problem, &options))?;
            print(&if common.json { optimum.to_json() } else { format!("{optimum:#}") })?;
            optimum.stopped().map_or(Ok(()), |kind| Err(Failure::partial(kind)))
        }
        Command::Sample { file, precision, partial } => {
            let problem = read_problem(&file, &common)?;
            let options = options.precision(precision).partial(partial);
            let samples = watch(&monitor, common.quiet, || rankdrop::sample(&problem, &options))?;
            print(&if common.json { samples.to_json() } else { format!("{samples:#}") })?;
            samples.stopped().map_or(Ok(()), |kind| Err(Failure::partial(kind)))
        }
        Command::Orbits { file, real, precision, form } => {
            let (problem, options) = (read_problem(&file, &common)?, options.precision(precision).form(form));
            print(&watch(&monitor, common.quiet, || {
                if real {
                    let orbits = rankdrop::real_orbits(&problem, &options)?;
                    return Ok(if common.json { orbits.to_json() } else { format!("{orbits:#}") });
                }
                let orbits = rankdrop::orbits(&problem, &options)?;
                if common.json { orbits.to_json(&options) } else { Ok(format!("{orbits:#}")) }
            })?)
        }
        Command::Bounds { file } => {
            let problem = read_problem(&file, &common)?;
            let bounds = watch(&monitor, common.quiet, || rankdrop::bounds(&problem, &options))?;
            print(&if common.json { bounds.to_json() } else { bounds.to_string() })
        }
        Command::Verify { file, result } => {
            let problem = read_problem(&file, &common)?;
            let solution = read(&result, u64::MAX, Solution::from_json)?;
            watch(&monitor, common.quiet, || rankdrop::verify(&problem, &solution, &options))?;
            print(&match (common.json, solution.len()) {
                (true, points) => format!(r#"{{"format":1,"verified":true,"points":{points}}}"#),
                (false, 1) => "Verified: the point solves the problem.".into(),
                (false, points) => format!("Verified: all {points} points solve the problem."),
            })
        }
    }
}

fn read_problem(path: &Path, common: &Common) -> Result<Problem, Failure> {
    read(path, MOST_PROBLEM_BYTES, |contents| {
        match (ProblemBuilder::from_file_contents(contents)?, common.characteristic) {
            (builder, Some(characteristic)) => builder.characteristic(characteristic).build(),
            (builder, None) => builder.build(),
        }
    })
}

/// Reads and parses a file, or standard input for `-`. Errors name it.
fn read<T>(path: &Path, most_bytes: u64, parse: impl FnOnce(Vec<u8>) -> Result<T, Error>) -> Result<T, Failure> {
    let mut contents = Vec::new();
    let (name, outcome) = if path.as_os_str() == "-" {
        ("standard input".into(), io::stdin().take(most_bytes).read_to_end(&mut contents))
    } else {
        (path.display().to_string(), File::open(path).and_then(|file| file.take(most_bytes).read_to_end(&mut contents)))
    };
    outcome.map_err(|error| Failure { status: BAD_INPUT, message: format!("cannot read {name}: {error}") })?;
    parse(contents)
        .map_err(Failure::from)
        .map_err(|failure| Failure { message: format!("{name}: {}", failure.message), ..failure })
}

fn print(output: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{output}").and_then(|()| stdout.flush()) {
        // A reader such as `head` has seen all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure { status: FAILED, message: format!("cannot write the result: {error}") })
        }
        _ => Ok(()),
    }
}
