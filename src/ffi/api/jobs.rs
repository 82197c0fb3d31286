//! The functions that start, await and cancel jobs.

use std::ffi::c_char;
use std::sync::Arc;
use std::time::Duration;

use super::guard;
use crate::ffi::failure::Failure;
use crate::ffi::job::{Job, Work};
use crate::ffi::pointers::text;
use crate::ffi::registry::{self, Object};
use crate::ffi::settings::Settings;
use crate::ffi::tasks;

/// Starts a task on threads of its own, and returns at once with a job for the caller to free.
///
/// - "solve" takes `problem`, and finds its isolated points.
/// - "convert" takes `result`, and gives the same points in the form that the option `form` names.
/// - "verify" takes both, substitutes the result into the problem, and gives the same result if it holds.
/// - "real" takes `problem`, over Q, and finds its real isolated points in disjoint boxes.
/// - "complex" takes `problem`, over Q, and finds all its isolated points approximately.
/// - "rational" takes `problem`, and finds its isolated points with coordinates in Q or its prime field.
/// - "minimize" and "maximize" take `problem`, over Q and with an objective, and find its global optimum over the real
///   points that satisfy the equations and inequalities.
/// - "sample" takes `problem`, over Q, and finds a point on each connected component of its real set.
/// - "orbits" takes `problem`, symmetric in its variables, and gives one parametrization for each type of orbit.
/// - "real_orbits" takes such a problem over Q, and finds a box around one point of each real orbit.
/// - "bounds" takes `problem`, and gives root bounds and estimated costs without solving it.
/// - "family" takes `problem`, with parameters, and prepares it for `rankdrop_rows_new`.
/// - "plot" takes `problem`, over Q in two variables, and a `result` with real points or 0. It draws them as SVG.
///
/// "real", "complex" and "rational" also take a solution as `result`, and then solve nothing. `problem` may be 0. If it
/// is given, the solution is verified against it, and it adds its objective, its inequalities and kernel vectors.
///
/// "solve", "real", "complex", "rational", "minimize" and "maximize" also take rows as `problem`. The job then succeeds
/// even if some rows fail, or are left at a cancellation or the time limit. `rankdrop_get_result` gives each outcome.
///
/// Pass 0 for a handle that the task does not take, and 0 as `options` for the defaults. The job keeps its own copy of
/// each, so they may be changed or freed straight away. Fails with `RANKDROP_MISUSE` on an unknown task, and then
/// lists the known ones. Failures of the task itself come from `rankdrop_wait`.
///
/// # Safety
/// `task` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_start(task: *const c_char, problem: i64, result: i64, options: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (work, settings) = prepare(unsafe { text(task, "task") }?, problem, result, options)?;
        start(work, settings)
    })
}

/// Runs a task as `rankdrop_start` does, and blocks until it ends. Returns a result for the caller to free.
///
/// After a failure there is nothing to free. The options `expiry` and `units` have no effect.
///
/// # Safety
/// `task` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_run(task: *const c_char, problem: i64, result: i64, options: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (work, settings) = prepare(unsafe { text(task, "task") }?, problem, result, options)?;
        run(work, settings)
    })
}

fn prepare(task: &str, problem: i64, result: i64, options: i64) -> Result<(Work, Settings), Failure> {
    let settings = settings_of(options)?;
    Ok((tasks::prepare(task, problem, result)?, settings))
}

pub(super) fn settings_of(options: i64) -> Result<Settings, Failure> {
    if options == 0 { Ok(Settings::default()) } else { registry::settings(options) }
}

/// `None` is for ever.
pub(super) fn timeout(seconds: f64) -> Result<Option<Duration>, Failure> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(Failure::misuse(format!("cannot wait for {seconds} seconds")));
    }
    Ok(Duration::try_from_secs_f64(seconds).ok())
}

pub(super) fn start(work: Work, settings: Settings) -> Result<i64, Failure> {
    Ok(registry::insert(Object::Job(Arc::new(Job::start(work, settings)?))))
}

pub(super) fn run(work: Work, settings: Settings) -> Result<i64, Failure> {
    let handle = start(work, Settings { expiry: None, hands_out_units: false, ..settings })?;
    registry::job(handle)?.wait(None).map(|_| handle).inspect_err(|_| drop(registry::remove(handle)))
}

/// Waits for a job for at most `seconds`, which may be 0 or infinite.
///
/// Returns 0 if it is still running, 1 if it has succeeded, and a failure code if it has failed. Once it has ended,
/// its threads and working memory are gone, and every further call gives the same outcome. The caller frees the job
/// whatever the outcome. Fails with `RANKDROP_MISUSE` if `seconds` is negative or NaN.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_wait(job: i64, seconds: f64) -> i64 {
    guard(|| {
        let timeout = timeout(seconds)?;
        Ok(registry::job(job)?.wait(timeout)?.into())
    })
}

/// Asks a job to end soon with `RANKDROP_CANCELLED`, and returns 0 without waiting. A job that has ended keeps its
/// outcome, and one with the option `partial` may succeed. The caller still frees the job. Fails only on a bad handle.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_cancel(job: i64) -> i64 {
    guard(|| registry::job(job).map(|job| job.cancel()).map(|_| 0))
}

/// Cancels every running job of the process, those inside `rankdrop_run` too, and returns how many there were.
/// It frees nothing and does not wait.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_cancel_all() -> i64 {
    guard(|| Ok(registry::jobs().iter().map(|job| i64::from(job.cancel())).sum()))
}
