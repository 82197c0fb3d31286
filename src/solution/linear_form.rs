//! The linear form of a result: the requested one, or the first of a fixed sequence that separates the points.
//!
//! The sequence is part of the interface, since it makes results independent of seed, method and start: each variable
//! alone, from the last to the first, and then pseudo-random forms that end in 1 and slowly grow.

use crate::support::error::{Error, ErrorKind, Result};
use crate::support::random::scramble;

/// How many forms follow the single variables. The last ones have 50-bit coefficients.
const MIXED_FORMS: u64 = 200;

/// The forms to try, in order.
pub fn candidates(variables: usize, requested: Option<&[i64]>) -> Vec<Vec<i64>> {
    if let Some(form) = requested {
        return vec![form.to_vec()];
    }
    let singles = (0..variables).rev().map(|j| (0..variables).map(|i| i64::from(i == j)).collect());
    let mixed = (0..MIXED_FORMS).map(|k| {
        let radius = 1 << (k / 4 + 1);
        // Never zero: from 1 to the radius, with a sign.
        let coefficient = |word: u64| (1 + (word >> 1) % radius) as i64 * if word & 1 == 0 { 1 } else { -1 };
        (1..variables as u64).map(|j| coefficient(scramble(k << 32 | j))).chain([1]).collect()
    });
    singles.chain(mixed).collect()
}

pub fn check(variables: usize, requested: Option<&[i64]>) -> Result<()> {
    match requested {
        Some(form) if form.len() != variables => {
            let cause = format!("it has {} coefficients for {variables} variables", form.len());
            Err(Error::new(ErrorKind::InvalidOption, cause).at("linear form"))
        }
        _ => Ok(()),
    }
}

pub fn not_separating(form: &[i64]) -> Error {
    let cause = format!("{form:?} does not separate the points; choose another, or leave the choice to rankdrop");
    Error::new(ErrorKind::NotSeparating, cause).at("linear form")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Saved results rely on these staying as they are. The words are SplitMix64's.
    #[test]
    fn the_sequence_is_fixed() {
        assert_eq!(
            [scramble(0), scramble(1), scramble(2)],
            [0xe220_a839_7b1d_cdaf, 0x910a_2dec_8902_5cc1, 0x9758_35de_1c97_56ce]
        );
        assert_eq!(candidates(3, None)[..4], [[0, 0, 1], [0, 1, 0], [1, 0, 0], [-1, 2, 1]]);
    }
}
