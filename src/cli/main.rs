//! The `rankdrop` command: a thin shell over the library.

mod allocator;
mod arguments;
mod input;
mod output;
mod progress;
mod rows;
mod run;
mod sink;
mod status;
mod table;
mod task;
#[path = "../support/whole_file.rs"]
mod whole_file;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use rankdrop::{Error, ErrorKind, Language, Monitor};

use crate::arguments::{Arguments, Command, Common, Enclose, Optimize};
use crate::run::Run;
use crate::status::{BAD_INPUT, FAILED, INTERRUPTED, PAST_LIMIT};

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

fn run(Arguments { command, mut common }: Arguments) -> Result<(), Failure> {
    let language = match (&command, common.extension().as_str()) {
        (Command::Solve { language: Some(language), .. }, _) => Some(*language),
        (Command::Solve { .. }, "mpl") if !common.json => Some(Language::Maple),
        (Command::Solve { .. }, "sage") if !common.json => Some(Language::Sage),
        (Command::Solve { .. }, "jl") if !common.json => Some(Language::Julia),
        _ => None,
    };
    common.json |= language.is_none() && matches!(common.extension().as_str(), "json" | "jsonl");
    let (inputs, monitor) = (command.inputs(), Monitor::new());
    check_flags(&command, &common, &inputs, language)?;
    let options = common.options().monitor(&monitor);
    let run = Run { common: &common, inputs: &inputs, monitor: &monitor, options, language, keeps_partial: false };
    match &command {
        Command::Solve { form, linear_form, .. } => run.solve(*form, linear_form.as_deref()),
        Command::Real(Enclose { points, precision, partial })
        | Command::Complex(Enclose { points, precision, partial }) => {
            let task = if matches!(command, Command::Real(_)) { task::REAL } else { task::COMPLEX };
            run.with(*partial, |options| options.precision(*precision).kernel(points.kernel)).task(&task)
        }
        Command::Rational(points) => run.with(false, |options| options.kernel(points.kernel)).task(&task::RATIONAL),
        Command::Minimize(Optimize { precision, exact, partial, .. })
        | Command::Maximize(Optimize { precision, exact, partial, .. }) => {
            let task = if matches!(command, Command::Minimize(_)) { task::MINIMIZE } else { task::MAXIMIZE };
            run.with(*partial, |options| options.precision(*precision).exact(*exact)).task(&task)
        }
        Command::Sample { precision, partial, .. } => {
            run.with(*partial, |options| options.precision(*precision)).task(&task::SAMPLE)
        }
        Command::Orbits { real, precision, form, .. } => {
            let task = if *real { task::REAL_ORBITS } else { task::ORBITS };
            run.with(false, |options| options.precision(*precision).form(*form)).task(&task)
        }
        Command::Family { .. } => run.family(),
        Command::Bounds { .. } => run.bounds(),
        Command::Verify { result, .. } => run.verify(result),
        Command::Show { .. } => run.show(),
    }
}

/// Refuses flags that do not go together, and files that cannot be written, before any work is done.
fn check_flags(
    command: &Command,
    common: &Common,
    inputs: &[&Path],
    language: Option<Language>,
) -> Result<(), Failure> {
    let read: Vec<&Path> = inputs.iter().copied().chain(common.values.as_deref()).collect();
    let (has_rows, has_plot) = (common.values.is_some(), common.plot.is_some());
    let is_plain = matches!(
        command,
        Command::Family { .. } | Command::Bounds { .. } | Command::Verify { .. } | Command::Orbits { real: false, .. }
    );
    let is_single =
        is_plain || matches!(command, Command::Sample { .. } | Command::Orbits { .. } | Command::Show { .. });
    let is_svg = |path: &Path| path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
    let (ending, is_summary) = (common.extension(), !common.json && language.is_none());
    let conflicts = [
        (
            read.iter().filter(|path| path.as_os_str() == "-").count() > 1,
            "two files cannot both come from standard input",
        ),
        (has_rows && is_single, "this task takes no --values; give each parameter a value with --set"),
        (has_rows && inputs.len() > 1, "--values needs a problem, and no saved solution"),
        (has_rows && has_plot, "--plot draws one problem; give each parameter a value with --set"),
        (has_rows && language.is_some(), "--language writes one result; give each parameter a value with --set"),
        (common.json && language.is_some(), "give --json or --language, not both"),
        (has_plot && is_plain, "this task has no real points for --plot"),
        (
            matches!(command, Command::Show { .. }) && inputs.len() > 1 && !has_plot,
            "`show` takes two files only for --plot",
        ),
        (is_summary && ending == "svg", "-o writes the result; a picture comes from --plot FILE.svg"),
        (
            is_summary && ending == "csv",
            "-o writes no CSV; name a .json or .jsonl file, or a .txt file for the summary",
        ),
        (
            is_summary && ["mpl", "sage", "jl"].contains(&ending.as_str()),
            "only `solve` writes source text; the hosts load a .json file",
        ),
        (common.window.is_some() && !has_plot, "--window needs --plot"),
        (!common.plot.as_deref().is_none_or(is_svg), "--plot writes SVG; give the file a name that ends in .svg"),
    ];
    if let Some((_, cause)) = conflicts.into_iter().find(|(applies, _)| *applies) {
        return Err(Failure::bad_input(cause));
    }
    sink::check(common.output.as_deref(), &read)?;
    sink::check(common.plot.as_deref(), &[&read[..], common.output.as_deref().as_slice()].concat())
}
