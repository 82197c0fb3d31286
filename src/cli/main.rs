//! The `rankdrop` command: a thin shell over the library.

mod allocator;
mod arguments;
mod progress;
mod rows;
mod status;
mod table;
mod task;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use rankdrop::{Error, ErrorKind, Monitor, Options, Problem, ProblemBuilder, Solution};

use crate::arguments::{Arguments, Command, Common, Enclose, Optimize};
use crate::progress::watch;
use crate::status::{BAD_INPUT, FAILED, INTERRUPTED, PAST_LIMIT};

/// More of a problem file than the library accepts, so that endless input is refused too.
const MOST_PROBLEM_BYTES: u64 = 128 << 20;

struct Failure {
    kind: ErrorKind,
    message: String,
}

impl Failure {
    fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    fn bad_input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidOption, message.into())
    }

    fn status(&self) -> u8 {
        match self.kind {
            ErrorKind::Cancelled => INTERRUPTED,
            kind if kind.is_limit() => PAST_LIMIT,
            kind if kind.is_bad_input() => BAD_INPUT,
            _ => FAILED,
        }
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
        Err(failure) => {
            // There is nowhere left to report a failure to write this.
            let _ = writeln!(io::stderr(), "rankdrop: {}", failure.message);
            ExitCode::from(failure.status())
        }
    }
}

fn run(Arguments { command, common }: Arguments) -> Result<(), Failure> {
    let monitor = Monitor::new();
    let options = common.options().monitor(&monitor);
    let optimize = if matches!(command, Command::Maximize(_)) { task::MAXIMIZE } else { task::MINIMIZE };
    match command {
        Command::Solve { file, form, linear_form } => {
            let options = linear_form.into_iter().fold(options.form(form), Options::linear_form);
            task::SOLVE.run(&file, &common, &options, &monitor)
        }
        Command::Real(Enclose { file, precision, partial }) => {
            task::REAL.run(&file, &common, &options.precision(precision).partial(partial), &monitor)
        }
        Command::Complex(Enclose { file, precision, partial }) => {
            task::COMPLEX.run(&file, &common, &options.precision(precision).partial(partial), &monitor)
        }
        Command::Rational { file } => task::RATIONAL.run(&file, &common, &options, &monitor),
        Command::Minimize(Optimize { file, precision, exact, partial })
        | Command::Maximize(Optimize { file, precision, exact, partial }) => {
            optimize.run(&file, &common, &options.precision(precision).exact(exact).partial(partial), &monitor)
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
    if common.values.is_some() {
        return Err(Failure::bad_input("this task takes no --values; give each parameter a value with --set"));
    }
    read_parts(path, common, |parts| parts.build())
}

/// Reads a problem file, applies the flags that change it, and lets `check` make something of it.
fn read_parts<T>(
    path: &Path,
    common: &Common,
    check: impl FnOnce(ProblemBuilder) -> Result<T, Error>,
) -> Result<T, Failure> {
    let settings = common.settings()?;
    read(path, MOST_PROBLEM_BYTES, |contents| {
        let parts = ProblemBuilder::from_file_contents(contents)?;
        let parts = common.characteristic.into_iter().fold(parts, ProblemBuilder::characteristic);
        check(settings.into_iter().fold(parts, |parts, (name, value)| parts.set(name, value)))
    })
}

fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" { "standard input".into() } else { path.display().to_string() }
}

/// Reads and parses a file, or standard input for `-`. Errors name it.
fn read<T>(path: &Path, most_bytes: u64, parse: impl FnOnce(Vec<u8>) -> Result<T, Error>) -> Result<T, Failure> {
    let (name, mut contents) = (name_of(path), Vec::new());
    let outcome = if path.as_os_str() == "-" {
        io::stdin().take(most_bytes).read_to_end(&mut contents)
    } else {
        File::open(path).and_then(|file| file.take(most_bytes).read_to_end(&mut contents))
    };
    outcome.map_err(|error| Failure::bad_input(format!("cannot read {name}: {error}")))?;
    parse(contents)
        .map_err(Failure::from)
        .map_err(|failure| Failure { message: format!("{name}: {}", failure.message), ..failure })
}

fn print(output: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    written(writeln!(stdout, "{output}").and_then(|()| stdout.flush())).map(drop)
}

/// False once a reader such as `head` has seen all that it wants.
fn written(outcome: io::Result<()>) -> Result<bool, Failure> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(ErrorKind::Internal, format!("cannot write the result: {error}")))
        }
        outcome => Ok(outcome.is_ok()),
    }
}
