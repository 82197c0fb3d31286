//! Products of matrices of [`Wide`] numbers, which are lists of entries, row by row.
//!
//! Cost: one transform per entry of each factor and of the result.

use super::product::{Multiplier, Spectrum};
use super::{Wide, top};
use crate::arith::float::fourier::Transforms;
use crate::support::context::Context;
use crate::support::error::Result;

/// A matrix with all entries cut at one place and transformed. Zero entries are left out.
pub struct Transformed<'a> {
    multiplier: Multiplier<'a>,
    pub entries: Vec<Option<Spectrum>>,
    top: i64,
}

impl<'a> Transformed<'a> {
    /// Keeps `length` digits of the largest entry.
    pub fn new(context: &Context, multiplier: Multiplier<'a>, entries: &[Wide], length: i64) -> Result<Self> {
        let top = top(entries).unwrap_or(0);
        let transform = |entry: &Wide| {
            context
                .check()
                .map(|()| (entry.top() > Some(top - length)).then(|| multiplier.spectrum(entry, top - length)))
        };
        Ok(Self { multiplier, entries: entries.iter().map(transform).collect::<Result<_>>()?, top })
    }

    /// This square matrix times one of `width` columns, to `length` digits below the product of the tops.
    pub fn times(&self, context: &Context, other: &Self, width: usize, length: i64) -> Result<Vec<Wide>> {
        let size = other.entries.len() / width;
        let entry = |index: usize| {
            let (row, column) =
                (&self.entries[index / width * size..][..size], other.entries[index % width..].iter().step_by(width));
            row.iter().zip(column).filter_map(|(a, b)| Some([a.as_ref()?, b.as_ref()?]))
        };
        let (sums, low) = ((0..size * width).map(entry), self.top + other.top - length);
        match width {
            1 => sums.map(|pairs| context.check().map(|()| self.multiplier.dot(pairs, low))).collect(),
            _ => self.multiplier.dots(context, sums, low),
        }
    }
}

/// A square matrix times one of `width` columns, each cut to `length` leading digits, modulo BASE^`high`.
pub fn product(
    context: &Context,
    transforms: &Transforms,
    [a, b]: [&[Wide]; 2],
    width: usize,
    length: i64,
    high: Option<i64>,
) -> Result<Vec<Wide>> {
    // Places below an operand's last digit need no room.
    let spans = [a, b].map(|entries| {
        let lowest = entries.iter().filter(|entry| entry.top().is_some()).map(Wide::low).min();
        top(entries).zip(lowest).map_or(0..0, |(top, lowest)| lowest.max(top - length)..top)
    });
    let (lengths, low) = (spans.clone().map(|span| span.end - span.start), spans[0].end + spans[1].end - length - 2);
    let multiplier = transforms.middle_multiplier(spans, low..high.unwrap_or(i64::MAX));
    let right = Transformed::new(context, multiplier, b, lengths[1])?;
    Transformed::new(context, multiplier, a, lengths[0])?.times(context, &right, width, length + 2)
}
