//! What a caller can choose about a solve.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use crate::support::error::{Error, ErrorKind};
use crate::support::monitor::Monitor;
use crate::support::units::{Executor, Unit};
use crate::support::wire::{Put, Reader, Take, wire};

/// Declares an enum whose variants have the names used in files, flags and bindings.
macro_rules! named_choices {
    ($(#[$meta:meta])* $name:ident, $what:literal { $($(#[$variant_meta:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        wire!(enum $name { $($variant),+ });

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $text,)+ })
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                match text {
                    $($text => Ok(Self::$variant),)+
                    _ => Err(Error::new(
                        ErrorKind::InvalidOption,
                        format!("unknown {} `{text}`; the choices are {}", $what, [$($text),+].join(", ")),
                    )),
                }
            }
        }
    };
}

named_choices! {
    /// How the paths are followed.
    Method, "method" {
        /// Let rankdrop choose. It may also count or find the points with a Gröbner basis.
        Auto = "auto",
        /// As power series modulo a prime, as in the paper.
        Symbolic = "symbolic",
        /// In floating point with certification, over Q only. It returns what was certified, even if that may not be all.
        Numeric = "numeric",
    }
}

named_choices! {
    /// The family that the start system is drawn from.
    Start, "start" {
        /// Let rankdrop choose.
        Auto = "auto",
        /// The paper's: each column on the union of its entries' supports.
        Column = "column",
        /// The paper's for weighted degrees: each column on all monomials up to its weighted degree.
        Weighted = "weighted",
        /// Products of linear forms, by total degrees.
        Dense = "dense",
        /// Each entry on its own support. Its bound is never above the others.
        Entry = "entry",
    }
}

named_choices! {
    /// How coordinates are written in terms of a root T of the eliminant w.
    Form, "form" {
        /// numerator(T) / (scale · w'(T)).
        Rational = "rational",
        /// numerator(T) / scale, as in the paper. Over Q its coefficients are about deg w times longer.
        Polynomial = "polynomial",
    }
}

named_choices! {
    /// Why no isolated point is missing from a result.
    Completeness, "completeness" {
        /// The multiplicities add up to the root bound.
        Bound = "bound",
        /// The points were counted exactly, by following every path or by a Gröbner basis. Over Q that is done modulo
        /// a random prime.
        Symbolic = "symbolic",
        /// The points are right, but some may be missing. Only [`Method::Numeric`] and [`Options::partial`] give this.
        Unknown = "unknown",
    }
}

named_choices! {
    /// A system that reads a [parametrization as source text](crate::Solution::to_source).
    Language, "language" {
        /// A table of polynomials, for `read`.
        Maple = "maple",
        /// A dictionary of polynomials, for `load` or for Python's `exec`.
        Sage = "sage",
        /// A named tuple of coefficient vectors, for `include`. It needs no package.
        Julia = "julia",
    }
}

impl Method {
    /// The method that is tried first.
    pub(crate) fn resolved(self, characteristic: u64) -> Result<Self, Error> {
        match (self, characteristic) {
            (Self::Auto | Self::Numeric, 0) => Ok(Self::Numeric),
            (Self::Numeric, _) => {
                Err(Error::new(ErrorKind::InvalidOption, "the numeric method needs a problem over Q").at("method"))
            }
            _ => Ok(Self::Symbolic),
        }
    }
}

/// Options of a solve. The default suits most problems.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) start: Start,
    pub(crate) form: Form,
    pub(crate) linear_form: Option<Vec<i64>>,
    pub(crate) precision: u32,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) partial: bool,
    pub(crate) exact: bool,
    pub(crate) kernel: bool,
    pub(crate) window: Option<[[f64; 2]; 2]>,
    pub(crate) monitor: Option<Monitor>,
    pub(crate) executor: Option<Executor>,
    pub(crate) checkpoint: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            start: Start::Auto,
            form: Form::Rational,
            linear_form: None,
            precision: 64,
            seed: 0,
            threads: 0,
            time_limit: None,
            memory_limit: None,
            partial: false,
            exact: false,
            kernel: false,
            window: None,
            monitor: None,
            executor: None,
            checkpoint: None,
        }
    }
}

impl Options {
    /// Whether the error leaves a partial result.
    pub(crate) fn keeps_partial_result(&self, error: &Error) -> bool {
        self.partial && matches!(error.kind(), ErrorKind::TimeLimit | ErrorKind::Cancelled)
    }

    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how the paths are followed.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the family of the start system.
    #[must_use]
    pub fn start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Sets the form of the result.
    #[must_use]
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Sets the linear form whose values are the eliminant's roots, one coefficient per variable.
    #[must_use]
    pub fn linear_form(self, coefficients: impl Into<Vec<i64>>) -> Self {
        Self { linear_form: Some(coefficients.into()), ..self }
    }

    /// Makes the boxes of real and complex points at most 2^-`bits` wide. The default is 64.
    #[must_use]
    pub fn precision(self, bits: u32) -> Self {
        Self { precision: bits, ..self }
    }

    /// Sets the seed of every random choice. The parametrization does not depend on it.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads. The default, 0, means all, or as many as fit the process's limit on address space.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Ends the work with [`ErrorKind::TimeLimit`] once it has run this long.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Refuses with [`ErrorKind::Limit`] a stage that is estimated to need more than this many megabytes (10^6 bytes).
    /// The default is what the machine or its control group has available. The process's own limits on address space and
    /// data always apply too.
    #[must_use]
    pub fn memory_limit(self, megabytes: u64) -> Self {
        Self { memory_limit: Some(megabytes), ..self }
    }

    /// Makes [`real_points`](crate::real_points) and [`complex_points`](crate::complex_points) return the points that are
    /// certified so far, instead of an error, at the time limit or a cancellation.
    /// [`Report::stopped`](crate::Report::stopped) then says so. [`minimize`](crate::minimize) and
    /// [`maximize`](crate::maximize) then give the best point so far, and [`sample`](crate::sample) its points so far. Other
    /// calls ignore it.
    #[must_use]
    pub fn partial(self, partial: bool) -> Self {
        Self { partial, ..self }
    }

    /// Makes [`minimize`](crate::minimize) and [`maximize`](crate::maximize) also give the optimum as a
    /// [root of a polynomial](crate::Optimum::polynomial). That takes the parametrization of some critical points.
    #[must_use]
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Gives each real, complex or rational point its [`Kernel`](crate::Kernel): the eigenvectors of a pencil, or the
    /// multipliers of a critical point. The problem must have a matrix or an objective. Other calls ignore it.
    #[must_use]
    pub fn kernel(self, kernel: bool) -> Self {
        Self { kernel, ..self }
    }

    /// Sets the low and high end of each axis of a [`plot`](crate::plot). By default they are chosen.
    #[must_use]
    pub fn window(self, horizontal: [f64; 2], vertical: [f64; 2]) -> Self {
        Self { window: Some([horizontal, vertical]), ..self }
    }

    /// Reports progress to `monitor`, and lets it cancel the work.
    #[must_use]
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { monitor: Some(monitor.clone()), ..self }
    }

    /// Hands the long stages to `submit` as [units](Unit), for other threads, processes or machines. The result is the same.
    ///
    /// It is called on the work's threads, and should return at once. Very short stages stay in place.
    ///
    /// ```
    /// use rankdrop::{Options, Problem, Unit, run_unit};
    ///
    /// let options = Options::new().executor(|unit: Unit| {
    ///     // In place of this thread, a connection to a worker would carry the bytes there and the answer back.
    ///     std::thread::spawn(move || unit.finish(&run_unit(unit.bytes(), &Options::new().threads(1))?));
    /// });
    /// let problem = Problem::builder(["x", "y"]).equations(["x^30 + y = 2", "y^30 + x = 3"]).build()?;
    /// assert_eq!(rankdrop::complex_points(&problem, &options)?.points().len(), 900);
    /// # Ok::<(), rankdrop::Error>(())
    /// ```
    #[must_use]
    pub fn executor(self, submit: impl Fn(Unit) + Send + Sync + 'static) -> Self {
        Self { executor: Some(Executor(Arc::new(AssertUnwindSafe(Box::new(submit))))), ..self }
    }

    /// Saves each finished [unit](Unit) in this folder, and reads those that are there instead of running them. So a call that
    /// was stopped or killed goes on when it is made again, with any threads or executor.
    ///
    /// The folder is made if need be, and may be shared by several problems. One that another version of rankdrop has
    /// written is refused. Nothing in it is removed at the end.
    #[must_use]
    pub fn checkpoint(self, folder: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(folder.into()), ..self }
    }
}

/// A unit carries the options that bear on a result, and not those that say where and how long it is worked on.
macro_rules! carried {
    ($($field:ident),+; $($local:ident),+) => {
        impl Put for Options {
            fn put(&self, out: &mut Vec<u8>) {
                let Self { $($field,)+ $($local: _,)+ } = self;
                $($field.put(out);)+
            }
        }

        impl Take for Options {
            fn take(input: &mut Reader) -> Option<Self> {
                Some(Self { $($field: Take::take(input)?,)+ time_limit: input.context.time_left(), ..Self::new() })
            }
        }
    };
}

carried!(method, start, form, linear_form, precision, seed, partial, exact, kernel; window, threads, time_limit, memory_limit, monitor, executor, checkpoint);
