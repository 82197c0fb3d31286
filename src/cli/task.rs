//! The tasks that take one problem or rows of values, and how their results are written.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use rankdrop::{
    ComplexPoints, ErrorKind, Monitor, Optimum, Options, Problem, RationalPoints, RealPoints, Result, Rows, Solution,
};

use crate::arguments::Common;
use crate::progress::watch;
use crate::{Failure, print, read_problem, rows, written};

const PIECE_BYTES: usize = 4 << 20;

pub struct Task<T> {
    of_problem: fn(&Problem, &Options) -> Result<T>,
    pub of_rows: fn(&Rows, &Options) -> Vec<Result<T>>,
    /// Whether it gains from a prepared family.
    pub sweeps: bool,
}

pub const SOLVE: Task<Solution> =
    Task { of_problem: rankdrop::solve, of_rows: |rows, options| rows.solve(options), sweeps: true };
pub const REAL: Task<RealPoints> =
    Task { of_problem: rankdrop::real_points, of_rows: |rows, options| rows.real_points(options), sweeps: true };
pub const COMPLEX: Task<ComplexPoints> =
    Task { of_problem: rankdrop::complex_points, of_rows: |rows, options| rows.complex_points(options), sweeps: true };
pub const RATIONAL: Task<RationalPoints> = Task {
    of_problem: rankdrop::rational_points,
    of_rows: |rows, options| rows.rational_points(options),
    sweeps: true,
};
pub const MINIMIZE: Task<Optimum> =
    Task { of_problem: rankdrop::minimize, of_rows: |rows, options| rows.minimize(options), sweeps: false };
pub const MAXIMIZE: Task<Optimum> =
    Task { of_problem: rankdrop::maximize, of_rows: |rows, options| rows.maximize(options), sweeps: false };

pub trait Output: Display {
    fn json(&self, options: &Options) -> Result<String>;

    fn print_json(&self, options: &Options) -> Result<(), Failure> {
        print(&self.json(options)?)
    }

    /// What made it a partial result.
    fn stopped(&self) -> Option<ErrorKind> {
        None
    }

    fn text(&self, is_json: bool, options: &Options) -> Result<String> {
        if is_json { self.json(options) } else { Ok(format!("{self:#}")) }
    }
}

impl<T: Output> Task<T> {
    pub fn run(&self, file: &Path, common: &Common, options: &Options, monitor: &Monitor) -> Result<(), Failure> {
        if let Some(values) = &common.values {
            return rows::run(self, [file, values], common, options, monitor);
        }
        let problem = read_problem(file, common)?;
        let output = watch(monitor, common.quiet, || (self.of_problem)(&problem, options))?;
        if common.json { output.print_json(options) } else { print(&format!("{output:#}")) }?;
        output.stopped().map_or(Ok(()), |kind| Err(Failure::partial(kind)))
    }
}

impl Output for Solution {
    fn json(&self, options: &Options) -> Result<String> {
        self.to_json(options)
    }

    /// Piece by piece, since it may be huge. Nothing of a short one is written unless all is.
    fn print_json(&self, options: &Options) -> Result<(), Failure> {
        let mut buffer = io::BufWriter::with_capacity(PIECE_BYTES, io::stdout());
        let outcome =
            self.write_json(&mut buffer, options).and_then(|()| writeln!(buffer)).and_then(|()| buffer.flush());
        drop(buffer.into_parts());
        match outcome.map_err(io::Error::downcast::<rankdrop::Error>) {
            Err(Ok(error)) => Err(error.into()),
            Err(Err(error)) => written(Err(error)).map(drop),
            Ok(()) => Ok(()),
        }
    }
}

impl Output for RationalPoints {
    fn json(&self, _: &Options) -> Result<String> {
        Ok(self.to_json())
    }
}

impl Output for RealPoints {
    fn json(&self, _: &Options) -> Result<String> {
        Ok(self.to_json())
    }

    fn stopped(&self) -> Option<ErrorKind> {
        self.report().stopped
    }
}

impl Output for ComplexPoints {
    fn json(&self, _: &Options) -> Result<String> {
        Ok(self.to_json())
    }

    fn stopped(&self) -> Option<ErrorKind> {
        self.report().stopped
    }
}

impl Output for Optimum {
    fn json(&self, _: &Options) -> Result<String> {
        Ok(self.to_json())
    }

    fn stopped(&self) -> Option<ErrorKind> {
        self.stopped()
    }
}
