//! Turns a problem's parts into polynomials, by clearing their denominators.
//!
//! An equation keeps its numerator, a column is multiplied by its common denominator, and an inequality by even powers of
//! its divisors. Wherever no divisor is zero, that keeps the zeros, the rank and the signs.

use super::algebra::Poly;
use super::input::{Inequality, Polynomial};
use super::statement::{Condition, Quotient, Relation, in_field};
use super::text::names::Names;
use super::text::ratio::{Ratio, Ratios};
use crate::support::error::{Error, ErrorKind, Result};

/// Expands a problem's parts, within one budget and with one list of divisors.
pub struct Reader<'a> {
    names: &'a Names<'a>,
    pub ratios: Ratios,
    characteristic: u64,
}

impl<'a> Reader<'a> {
    pub fn new(names: &'a Names<'a>, characteristic: u64) -> Self {
        Self { names, ratios: Ratios::new(names.count()), characteristic }
    }

    pub fn equation(&mut self, g: &Polynomial) -> Result<Poly> {
        let ratio = g.expand(self.names, &mut self.ratios, true)?;
        in_field(self.characteristic, self.ratios.numerator(ratio)?)
    }

    pub fn objective(&mut self, f: &Polynomial) -> Result<Quotient> {
        let ratio = f.expand(self.names, &mut self.ratios, false)?;
        let [numerator, denominator] =
            self.ratios.numerator_and_denominator(ratio)?.map(|f| in_field(self.characteristic, f));
        Ok(Quotient { numerator: numerator?, denominator: denominator? })
    }

    pub fn inequality(&mut self, h: &Inequality) -> Result<Vec<Condition>> {
        let links = h.expand(self.names, &mut self.ratios)?;
        let condition = |(ratio, relation)| {
            let polynomial = match (relation, self.characteristic) {
                (Relation::NonZero, _) => in_field(self.characteristic, self.ratios.numerator(ratio)?)?,
                (_, 0) => self.ratios.with_sign_of(ratio)?,
                (_, p) => return Err(Error::new(ErrorKind::Characteristic, format!("F_{p} has no order, only `!=`"))),
            };
            Ok(Condition { polynomial, relation })
        };
        links.into_iter().map(condition).collect()
    }

    /// With no more rows than columns, and each column times its common denominator.
    pub fn matrix(&mut self, given: &[Vec<Polynomial>]) -> Result<Vec<Vec<Poly>>> {
        let place =
            |i: usize, j: usize| move |error: Error| error.at(format_args!("matrix row {}, column {}", i + 1, j + 1));
        let width = given.first().map_or(0, Vec::len);
        let mut columns: Vec<(Vec<_>, Vec<Ratio>)> = vec![Default::default(); width.max(given.len())];
        for (i, j) in (0..given.len()).flat_map(|i| (0..width).map(move |j| (i, j))) {
            let entry = given[i][j].expand(self.names, &mut self.ratios, false).map_err(place(i, j))?;
            self.ratios.expansion.keep(entry.cofactor.values()).map_err(place(i, j))?;
            let (places, entries) = &mut columns[if given.len() > width { i } else { j }];
            places.push(place(i, j));
            entries.push(entry);
        }
        let mut matrix = vec![Vec::new(); width.min(given.len())];
        for (places, entries) in columns {
            entries.iter().for_each(|entry| self.ratios.expansion.release(entry.cofactor.values()));
            let cleared = self.ratios.cleared(entries).map_err(places[0])?;
            for ((row, entry), place) in matrix.iter_mut().zip(cleared).zip(places) {
                row.push(in_field(self.characteristic, entry).map_err(place)?);
            }
        }
        Ok(matrix)
    }
}
