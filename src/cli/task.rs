//! The tasks that take one problem or rows of values, and how their results are written.

use std::fmt::Display;
use std::path::Path;

use rankdrop::{
    ComplexPoints, ErrorKind, Monitor, Optimum, Options, Problem, RationalPoints, RealPoints, Result, Rows, Solution,
};

use crate::arguments::Common;
use crate::progress::watch;
use crate::{Failure, print, read_problem, rows};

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
        let (text, stopped) = watch(monitor, common.quiet, || {
            let output = (self.of_problem)(&problem, options)?;
            output.text(common.json, options).map(|text| (text, output.stopped()))
        })?;
        print(&text)?;
        stopped.map_or(Ok(()), |kind| Err(Failure::partial(kind)))
    }
}

impl Output for Solution {
    fn json(&self, options: &Options) -> Result<String> {
        self.to_json(options)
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
