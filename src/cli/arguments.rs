//! The command line's grammar.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use rankdrop::{Form, Language, Method, Options, Start};

use crate::Failure;

/// Solves determinantal polynomial systems exactly: finds the isolated points where equations vanish and a
/// polynomial matrix drops rank.
#[derive(Debug, Parser)]
#[command(version, after_help = "Exit status: 0 done, 1 failure, 2 bad input, 3 past a limit, 130 interrupted.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Find the isolated points, as an exact parametrization
    Solve {
        /// The problem file or a saved solution, or - for standard input
        file: PathBuf,
        /// How coordinates are written: rational or polynomial [default: rational]
        #[arg(long)]
        form: Option<Form>,
        /// Write the whole parametrization as source text for maple, sage or julia
        #[arg(long, value_parser = |name: &str| name.to_lowercase().parse::<Language>())]
        language: Option<Language>,
        /// The linear form whose values are the eliminant's roots, such as 0,0,1
        #[arg(long, value_name = "INTEGERS", value_delimiter = ',', allow_hyphen_values = true, action = clap::ArgAction::Set)]
        linear_form: Option<Vec<i64>>,
    },
    /// Find the real isolated points, in boxes with exact ends
    Real(Enclose),
    /// Find all isolated points, in boxes with exact ends
    Complex(Enclose),
    /// Find the isolated points with coordinates in Q, or in the prime field
    Rational(Points),
    /// Find the global minimum of the objective, or prove that there is none
    Minimize(Optimize),
    /// Find the global maximum of the objective, or prove that there is none
    Maximize(Optimize),
    /// Find a point on each connected component of the real set, or prove that it is empty
    Sample {
        /// The problem file, or - for standard input
        file: PathBuf,
        /// Each side of a box is at most 2^-BITS wide
        #[arg(long, value_name = "BITS", default_value_t = 64, value_parser = count::<u32>)]
        precision: u32,
        /// At the time limit or Ctrl-C, still print the points found so far
        #[arg(long)]
        partial: bool,
    },
    /// Find the isolated points of a symmetric problem, with one point for each orbit
    Orbits {
        /// The problem file, or - for standard input
        file: PathBuf,
        /// List the real orbits, each by its sorted point in a box
        #[arg(long)]
        real: bool,
        /// Each side of a box is at most 2^-BITS wide
        #[arg(long, value_name = "BITS", default_value_t = 64, value_parser = count::<u32>, requires = "real")]
        precision: u32,
        /// How coordinates are written: rational or polynomial
        #[arg(long, default_value_t = Form::Rational, conflicts_with = "real")]
        form: Form,
    },
    /// Prepare a problem with parameters, so that --values can take the result in its place
    Family {
        /// The problem file, or - for standard input
        file: PathBuf,
    },
    /// Show the root bounds and the likely cost, without solving
    Bounds {
        /// The problem file, or - for standard input
        file: PathBuf,
    },
    /// Substitute a saved result into its problem
    Verify {
        /// The problem file, or - for standard input
        file: PathBuf,
        /// The output of `solve --json`, or - for standard input
        result: PathBuf,
    },
    /// Check a problem or a saved result, and write it again: as a summary, a file or a plot
    Show {
        /// A problem file or any result file, or - for standard input
        file: PathBuf,
        /// After a problem file: its result, for --plot
        result: Option<PathBuf>,
    },
}

#[derive(Debug, Args)]
pub struct Points {
    /// The problem file or a saved solution, or - for standard input
    pub file: PathBuf,
    /// After a problem file: its saved solution, so that nothing is solved again
    pub solution: Option<PathBuf>,
    /// Also give the matrix's kernel vectors, or a critical point's multipliers
    #[arg(long)]
    pub kernel: bool,
}

#[derive(Debug, Args)]
pub struct Enclose {
    #[command(flatten)]
    pub points: Points,
    /// Each side of a box is at most 2^-BITS wide
    #[arg(long, value_name = "BITS", default_value_t = 64, value_parser = count::<u32>)]
    pub precision: u32,
    /// At the time limit or Ctrl-C, still print the points certified so far
    #[arg(long)]
    pub partial: bool,
}

#[derive(Debug, Args)]
pub struct Optimize {
    /// The problem file, or - for standard input
    pub file: PathBuf,
    /// The value's interval and each side of a box are at most 2^-BITS wide
    #[arg(long, value_name = "BITS", default_value_t = 64, value_parser = count::<u32>)]
    pub precision: u32,
    /// Also give a polynomial that has the optimum as a root
    #[arg(long)]
    pub exact: bool,
    /// At the time limit or Ctrl-C, still print the best point so far
    #[arg(long)]
    pub partial: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Write JSON for programs instead of a summary for people
    #[arg(long, global = true)]
    pub json: bool,
    /// Write to this file, whole or not at all. A name that ends in .json implies --json
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// For two variables, also draw the curves, the feasible region and the real points
    #[arg(long, global = true, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// The ends of the plot's axes, such as -1,1,0,2 [default: around the points and curves]
    #[arg(long, global = true, value_name = "X0,X1,Y0,Y1", allow_hyphen_values = true, value_parser = window)]
    pub window: Option<[f64; 4]>,
    /// Give a parameter its value, such as r=1/2
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Give one result for each row of this CSV file, whose header names the parameters
    #[arg(long, global = true, value_name = "FILE")]
    pub values: Option<PathBuf>,
    /// How paths are followed: auto, symbolic or numeric
    #[arg(long, global = true, default_value_t = Method::Auto)]
    method: Method,
    /// The start system: auto, column, weighted, dense or entry
    #[arg(long, global = true, default_value_t = Start::Auto)]
    start: Start,
    /// Work over F_P, or over Q for 0, whatever the file says
    #[arg(long, global = true, value_name = "P")]
    pub characteristic: Option<u64>,
    /// The number of threads [default: all]
    #[arg(long, global = true, value_name = "N", value_parser = count::<usize>)]
    threads: Option<usize>,
    /// The seed of every random choice; the points do not depend on it
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give up after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Refuse work that needs more memory [default: what is available]
    #[arg(long, global = true, value_name = "MB", value_parser = megabytes)]
    memory_limit: Option<u64>,
    /// Save finished work in this folder, and go on from what is there
    #[arg(long, global = true, value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// Show no progress
    #[arg(long, global = true)]
    pub quiet: bool,
}

/// A whole number, also if it is written as `1e3` or `4.0`.
fn count<T: FromStr>(text: &str) -> Result<T, &'static str> {
    text.parse::<f64>()
        .ok()
        .and_then(|number| number.to_string().parse().ok())
        .ok_or("expected a whole number in range")
}

/// Rounded down. Infinity is the most that there can be.
fn megabytes(text: &str) -> Result<u64, &'static str> {
    match text.parse() {
        Ok(megabytes @ 0f64..) => Ok(megabytes as u64),
        _ => Err("expected a number of megabytes"),
    }
}

fn window(text: &str) -> Result<[f64; 4], &'static str> {
    let ends = text.split(',').map(|end| end.trim().parse().ok().filter(|end: &f64| end.is_finite()));
    match ends.collect::<Option<Vec<_>>>().as_deref() {
        Some(&[left, right, bottom, top]) if left < right && bottom < top => Ok([left, right, bottom, top]),
        _ => Err("expected the low and the high end of each axis"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

impl Command {
    /// The files that it reads.
    pub fn inputs(&self) -> Vec<&Path> {
        let (file, other) = match self {
            Self::Real(Enclose { points, .. }) | Self::Complex(Enclose { points, .. }) | Self::Rational(points) => {
                (&points.file, points.solution.as_ref())
            }
            Self::Minimize(own) | Self::Maximize(own) => (&own.file, None),
            Self::Solve { file, .. }
            | Self::Sample { file, .. }
            | Self::Orbits { file, .. }
            | Self::Bounds { file }
            | Self::Family { file } => (file, None),
            Self::Verify { file, result } => (file, Some(result)),
            Self::Show { file, result } => (file, result.as_ref()),
        };
        [file].into_iter().chain(other).map(PathBuf::as_path).collect()
    }
}

impl Common {
    /// That of the output file, in lower case.
    pub fn extension(&self) -> String {
        self.output.as_ref().and_then(|path| path.extension()).unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// The names and values of `--set`, which may each hold several, as in `u=1,v=2`.
    pub fn settings(&self) -> Result<Vec<(&str, &str)>, Failure> {
        let mut settings: Vec<(&str, &str)> = Vec::new();
        for flag in &self.set {
            let are_several = flag.split(',').all(|part| part.contains('='));
            for setting in flag.split(|c| c == ',' && are_several) {
                let Some((name, value)) = setting.split_once('=').map(|(name, value)| (name.trim(), value)) else {
                    return Err(Failure::bad_input(format!(
                        "--set needs a name and a value, as in r=1/2, not `{flag}`"
                    )));
                };
                if settings.iter().any(|(earlier, _)| *earlier == name) {
                    return Err(Failure::bad_input(format!("--set gives `{name}` two values")));
                }
                settings.push((name, value));
            }
        }
        Ok(settings)
    }

    pub fn options(&self) -> Options {
        let mut options =
            Options::new().method(self.method).start(self.start).seed(self.seed).threads(self.threads.unwrap_or(0));
        if let Some(limit) = self.time_limit {
            options = options.time_limit(limit);
        }
        if let Some(folder) = &self.checkpoint {
            options = options.checkpoint(folder);
        }
        if let Some(megabytes) = self.memory_limit {
            options = options.memory_limit(megabytes);
        }
        options
    }
}
