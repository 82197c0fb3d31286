//! The value of a field, and its conversion to each type that a host can ask for.

use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::failure::Failure;
use super::numbers::Base;
use crate::support::caps::require_room;
use crate::support::context::Context;
use crate::support::parallel::Parallel;
use crate::{Document, Error, ErrorKind, Result};

/// Below this many words in all, starting threads costs more than writing the digits.
const PARALLEL_LIMBS: u64 = 1 << 14;

/// What a task gives.
pub trait Output: Any + Send + Sync {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure>;

    /// A copy, if a file can hold it.
    fn document(&self) -> Option<Document> {
        None
    }
}

/// Writes a long text, on the threads of a context.
pub type Writer<'a> = Box<dyn Fn(&Context) -> Result<String> + Send + 'a>;

pub enum Value<'a> {
    Integers(Cow<'a, [Integer]>),
    Fractions(Vec<&'a Rational>),
    Doubles(Vec<f64>),
    Text(String),
    Bytes(&'a [u8]),
    Document(Writer<'a>),
    /// One that has fields of its own.
    Result(Result<Arc<dyn Output>, Failure>),
}

fn limbs(numbers: &[Integer]) -> u64 {
    numbers.iter().map(|c| c.unsigned_abs_ref().limb_count()).sum()
}

impl<'a> Value<'a> {
    pub fn list<T: Into<Integer>>(numbers: impl IntoIterator<Item = T>) -> Self {
        Self::Integers(numbers.into_iter().map(Into::into).collect())
    }

    pub fn word(word: impl ToString) -> Self {
        Self::Text(word.to_string())
    }

    fn is_not(&self, field: &str, expected: &str) -> Failure {
        let found = match self {
            Self::Integers(_) => "integers",
            Self::Fractions(_) => "fractions",
            Self::Doubles(_) => "doubles",
            Self::Text(_) | Self::Document(_) => "text",
            Self::Bytes(_) => "bytes",
            Self::Result(_) => "a result",
        };
        Failure::misuse(format!("the field `{field}` holds {found}, not {expected}"))
    }

    pub fn integers(self, field: &str) -> Result<Vec<i64>, Failure> {
        let Self::Integers(numbers) = self else { return Err(self.is_not(field, "integers")) };
        let too_large = |_| Error::new(ErrorKind::Limit, "a number does not fit 64 bits; read it as text").at(field);
        Ok(numbers.iter().map(i64::try_from).collect::<Result<_, _>>().map_err(too_large)?)
    }

    pub fn doubles(self, field: &str) -> Result<Vec<f64>, Failure> {
        let Self::Doubles(numbers) = self else { return Err(self.is_not(field, "doubles")) };
        Ok(numbers)
    }

    pub fn bytes(self, field: &str) -> Result<&'a [u8], Failure> {
        let Self::Bytes(bytes) = self else { return Err(self.is_not(field, "bytes")) };
        Ok(bytes)
    }

    pub fn result(self, field: &str) -> Result<Arc<dyn Output>, Failure> {
        let Self::Result(result) = self else { return Err(self.is_not(field, "a result")) };
        result
    }

    /// Fails for a result or bytes, which have no text.
    pub fn writable(self, field: &str) -> Result<Self, Failure> {
        if matches!(self, Self::Result(_) | Self::Bytes(_)) { Err(self.is_not(field, "text")) } else { Ok(self) }
    }

    /// The text, unless it is long enough to be left to [`long_text`](Self::long_text).
    pub fn short_text(&self, base: Base) -> Option<String> {
        match self {
            Self::Integers(numbers) if limbs(numbers) < PARALLEL_LIMBS => {
                Some(numbers.iter().map(|c| base.write(c)).collect::<Vec<_>>().join(","))
            }
            Self::Fractions(numbers) => {
                Some(numbers.iter().map(|c| base.write_fraction(c)).collect::<Vec<_>>().join(","))
            }
            Self::Doubles(numbers) => Some(numbers.iter().map(|x| format!("{x:?}")).collect::<Vec<_>>().join(",")),
            Self::Text(text) => Some(text.clone()),
            Self::Integers(_) | Self::Document(_) | Self::Result(_) | Self::Bytes(_) => None,
        }
    }

    pub fn long_text(self, context: &Context, base: Base) -> Result<String> {
        match self {
            Self::Integers(numbers) => {
                // A word has up to twenty digits, which are held twice.
                require_room(40.0 * limbs(&numbers) as f64, "writing the numbers")?;
                Ok(numbers.iter().par_map(|c| base.write(c)).join(","))
            }
            Self::Document(write) => write(context),
            _ => Ok(self.short_text(base).unwrap_or_default()),
        }
    }
}
