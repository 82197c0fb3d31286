//! The matrix as it was stated, for its kernel. The normal form has scaled, permuted and perhaps transposed it.

use std::sync::Arc;

use malachite_q::Rational;

use super::algebra::Poly;
use super::input::Polynomial;
use super::statement::in_field;
use super::text::ratio::Ratios;
use super::{Problem, ProblemBuilder};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::wire::wire;

/// A problem's parts, and a value for each parameter.
#[derive(Clone, Debug)]
pub struct Origin {
    pub parts: Arc<ProblemBuilder>,
    pub values: Vec<Option<Rational>>,
}

/// Linear conditions on a vector v: in each row, the sum of entry_j v_j / divisor_j is zero.
///
/// They are F v = 0 for a square or tall matrix, and v F = 0 for a wide one. With an objective f they are
/// v_1 grad g_1 + ... + v_s grad g_s = v_(s+1) grad f, wherever the equations g hold.
pub struct Conditions {
    pub rows: Vec<Vec<Poly>>,
    /// One for each column, which is zero at no solution.
    pub divisors: Vec<Poly>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Right,
    Left,
    Multipliers,
}

wire!(
    enum Kind {
        Right,
        Left,
        Multipliers,
    }
);

impl Problem {
    /// # Errors
    /// A problem without a matrix or an objective.
    pub(crate) fn kernel_conditions(&self) -> Result<Conditions> {
        let origin = self.origin.0.as_ref().filter(|own| own.parts.matrix.is_some() || own.parts.objective.is_some());
        let Some(Origin { parts, values }) = origin else {
            let cause = "only a problem with a matrix or an objective has kernel vectors";
            return Err(Error::new(ErrorKind::InvalidOption, cause).at("kernel"));
        };
        let (n, names) = (self.variables.len(), parts.names()?.with_values(values.clone()));
        let mut ratios = Ratios::new(n);
        let (mut rows, mut divisors) = (Vec::new(), Vec::new());
        let kind = if let Some(matrix) = &parts.matrix {
            let (p, q) = (matrix.len(), matrix[0].len());
            let entry = |i: usize, j: usize| if p < q { &matrix[j][i] } else { &matrix[i][j] };
            for i in 0..p.max(q) {
                let row =
                    (0..p.min(q)).map(|j| entry(i, j).expand(&names, &mut ratios, false)).collect::<Result<_>>()?;
                rows.push(ratios.cleared(row)?);
            }
            divisors.resize(p.min(q), Poly::constant(n, 1));
            if p < q { Kind::Left } else { Kind::Right }
        } else {
            rows.resize(n, Vec::new());
            let mut quotient = |f: &Polynomial, is_equation| {
                f.expand(&names, &mut ratios, is_equation).and_then(|f| ratios.numerator_and_denominator(f))
            };
            for g in &parts.equations {
                let [numerator, denominator] = quotient(g, true)?;
                rows.iter_mut().enumerate().for_each(|(j, row)| row.push(numerator.partial(j)));
                divisors.push(denominator);
            }
            if let Some(f) = &parts.objective {
                let [numerator, denominator] = quotient(f, false)?;
                let negated =
                    |j| numerator.times(&denominator.partial(j)).minus(&numerator.partial(j).times(&denominator));
                rows.iter_mut().enumerate().for_each(|(j, row)| row.push(negated(j)));
                divisors.push(denominator.times(&denominator));
            }
            Kind::Multipliers
        };
        for f in rows.iter_mut().flatten().chain(&mut divisors) {
            *f = in_field(self.characteristic, std::mem::take(f))?;
        }
        Ok(Conditions { rows, divisors, kind })
    }
}
