//! The three ways in which a result gives a number: exactly, in an interval, or in a rectangle of the complex plane.

use malachite_q::Rational;
use serde_json::{Value as Json, json};

use super::digits::of_interval;
use super::enclosure::{Disc, interval};
use super::reading::Node;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::integer::bigint::Fraction;
use crate::support::error::Result;

pub type Interval = [Fraction; 2];
/// The real part, and the imaginary part.
pub type Rectangle = [Interval; 2];

pub trait Entry: Sized {
    fn json(&self) -> Json;

    fn read(node: Node, precision: u32) -> Result<Self>;

    /// For a person, with at most the digits of this precision.
    fn shown(&self, precision: u32) -> String;
}

pub fn list<T: Entry>(entries: &[T]) -> Json {
    entries.iter().map(T::json).collect()
}

pub fn middle([low, high]: &Interval) -> Rational {
    (&low.0 + &high.0) >> 1u32
}

/// The double nearest to the middle, or zero if the interval holds that.
pub fn rounded(ends: &Interval) -> f64 {
    if ends[0].0 <= 0 && ends[1].0 >= 0 { 0.0 } else { Fraction(middle(ends)).to_f64() }
}

/// With ends on the grid 2^-`bits`.
pub fn rectangle(disc: &Disc, is_real: bool, bits: i64) -> Rectangle {
    let imaginary =
        if is_real { Ball::default() } else { Ball::new(Complex::real(disc.center().im.clone()), disc.radius()) };
    [disc, &imaginary].map(|part| interval(part, bits).map(Fraction))
}

impl Entry for Fraction {
    fn json(&self) -> Json {
        json!(self.to_string())
    }

    fn read(node: Node, _: u32) -> Result<Self> {
        node.fraction()
    }

    fn shown(&self, _: u32) -> String {
        self.to_string()
    }
}

impl Entry for Interval {
    fn json(&self) -> Json {
        list(self)
    }

    fn read(node: Node, precision: u32) -> Result<Self> {
        node.interval(precision)
    }

    fn shown(&self, precision: u32) -> String {
        of_interval(self, precision)
    }
}

impl Entry for Rectangle {
    fn json(&self) -> Json {
        list(self)
    }

    fn read(node: Node, precision: u32) -> Result<Self> {
        let [re, im] = node.pair("a real and an imaginary part")?;
        Ok([re.interval(precision)?, im.interval(precision)?])
    }

    fn shown(&self, precision: u32) -> String {
        let [re, im] = self.each_ref().map(|part| part.shown(precision));
        match im.strip_prefix('-') {
            _ if im == "0" => re,
            Some(size) => format!("{re} - {size}i"),
            None => format!("{re} + {im}i"),
        }
    }
}
