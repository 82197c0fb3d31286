//! The library's one public error type, and the internal outcome of a random attempt.

use std::any::Any;
use std::fmt;

/// What went wrong, for programs that react to errors. The message is for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text that is not a polynomial, or a file that is not in the documented format.
    Syntax,
    /// A name that is not among the problem's variables.
    UnknownVariable,
    /// A list of variables that is empty, repeats a name, or holds one that cannot be parsed.
    Variables,
    /// A ragged or empty matrix, arrays of unequal lengths, or a problem that does not fit the task, such as one with
    /// too few conditions for an isolated point.
    Shape,
    /// A characteristic that is neither 0 nor a prime below 2^63.
    Characteristic,
    /// A denominator that is zero in the coefficient field.
    Denominator,
    /// An option whose value is unknown or does not fit the problem.
    InvalidOption,
    /// The requested linear form takes the same value at two of the points.
    NotSeparating,
    /// No linear form over the prime field separates the points, or the field is too small for the method asked for.
    FieldTooSmall,
    /// The problem is past a size limit or the memory limit, or the system refuses memory or a thread.
    Limit,
    /// The time limit has passed.
    TimeLimit,
    /// The work was cancelled.
    Cancelled,
    /// A result does not solve the problem that it was checked against.
    WrongResult,
    /// A fault of rankdrop or of the system, never of the input.
    Internal,
}

impl ErrorKind {
    /// Whether the caller's input is at fault.
    pub fn is_bad_input(self) -> bool {
        !self.is_limit() && !matches!(self, Self::Cancelled | Self::WrongResult | Self::Internal)
    }

    /// Whether the input is valid, but past a limit of size, field size, memory or time.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::Limit | Self::TimeLimit | Self::FieldTooSmall)
    }
}

/// An error with its kind, its cause and, for bad input, its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    place: Option<String>,
    cause: String,
}

/// The result of a fallible call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self { kind, place: None, cause: cause.into() }
    }

    pub(crate) fn from_panic(payload: &(dyn Any + Send)) -> Self {
        if payload.is::<OutOfMemory>() {
            return OutOfMemory.into();
        }
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Self::new(ErrorKind::Internal, format!("internal error, please report it: {}", text.unwrap_or("a panic")))
    }

    /// Names the place, in front of any finer place already named.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.place = Some(match self.place {
            Some(finer) => format!("{place}, {finer}"),
            None => place.to_string(),
        });
        self
    }

    /// Adds a second cause.
    pub(crate) fn and(mut self, cause: impl fmt::Display) -> Self {
        self.cause = format!("{}; {cause}", self.cause);
        self
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where in the input the error lies, such as `matrix row 2, column 1, character 5`.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{place}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}

/// An allocation that the system refused.
pub(crate) struct OutOfMemory;

impl From<OutOfMemory> for Error {
    fn from(OutOfMemory: OutOfMemory) -> Self {
        Self::new(ErrorKind::Limit, "past the memory limit: the system refused an allocation")
    }
}

/// A random choice that was found to be bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unlucky {
    /// A start subsystem has fewer regular roots than its mixed volume.
    StartSystem,
    /// A Jacobian is singular where Newton's method starts.
    SingularPoint,
    /// The random linear form confuses two points, or misses a diverging path.
    LinearForm,
    /// Series did not turn into the rational functions that they stand for.
    Reconstruction,
    /// The problem modulo the prime is not like the problem over Q.
    Prime,
}

/// Why a randomised attempt ended without a result.
#[derive(Debug)]
pub(crate) enum Setback {
    /// Draw again.
    Unlucky(Unlucky),
    /// Give up.
    Fatal(Error),
}

impl Setback {
    /// The error to report once the last draw has ended so.
    pub(crate) fn into_error(self) -> Error {
        let cause = match self {
            Self::Fatal(error) => return error,
            Self::Unlucky(Unlucky::StartSystem) => "a start system with too few roots",
            Self::Unlucky(Unlucky::SingularPoint) => "a singular starting point",
            Self::Unlucky(Unlucky::LinearForm) => "a linear form that does not separate the paths",
            Self::Unlucky(Unlucky::Reconstruction) => "series that are not rational",
            Self::Unlucky(Unlucky::Prime) => "a prime from which the result does not lift",
        };
        let cause = format!("internal error, please report it: every draw failed, the last with {cause}");
        Error::new(ErrorKind::Internal, cause)
    }
}

pub(crate) type Attempt<T> = Result<T, Setback>;

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

impl From<Unlucky> for Setback {
    fn from(unlucky: Unlucky) -> Self {
        Self::Unlucky(unlucky)
    }
}

/// Runs `attempt` until it is not unlucky, at most `times` times.
pub(crate) fn redraw<T>(times: usize, attempt: impl FnMut() -> Attempt<T>) -> Attempt<T> {
    first_lucky(std::iter::repeat_with(attempt).take(times))
}

/// The first attempt that is not unlucky, or else the last. Requires at least one.
pub(crate) fn first_lucky<T>(attempts: impl Iterator<Item = Attempt<T>>) -> Attempt<T> {
    let mut last = None;
    for attempt in attempts {
        match attempt {
            Err(Setback::Unlucky(reason)) => last = Some(reason),
            outcome => return outcome,
        }
    }
    Err(last.expect("there is an attempt").into())
}
