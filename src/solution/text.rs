//! Text with long lists of long integers, handed on piece by piece while the next pieces are converted.

use std::sync::Arc;

use malachite_nz::integer::Integer;

use crate::arith::integer::decimal::{Decimals, GROUP};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};

/// Numbers that a thread converts before they are handed on, so that their room can be used again.
const PART: usize = 8 * GROUP;

/// Takes the next piece of a text.
pub type Emit<'a> = dyn FnMut(&str) -> Result<()> + Send + 'a;

pub struct Text<'a, 'e> {
    pub context: &'a Context,
    pub decimals: Decimals,
    pub emit: &'a mut Emit<'e>,
    pub pending: Vec<Arc<String>>,
}

impl Text<'_, '_> {
    pub fn push(&mut self, piece: impl Into<String>) {
        self.pending.push(piece.into().into());
    }

    /// Adds a JSON list of decimal strings, whose pieces may also be `kept`.
    pub fn list(&mut self, numbers: &[Integer], mut kept: Option<&mut Vec<Arc<String>>>) -> Result<()> {
        let Self { context, decimals, emit, pending } = self;
        let mut add = |pending: &mut Vec<_>, piece: String| {
            let piece = Arc::new(piece);
            kept.iter_mut().for_each(|kept| kept.push(piece.clone()));
            pending.push(piece);
        };
        add(pending, "[".into());
        for (k, part) in numbers.chunks(PART * parallel::threads()).enumerate() {
            let convert = |(j, group)| context.check().map(|()| quoted(&decimals.of(group), k + j == 0));
            let (pieces, sent) =
                parallel::join(|| part.chunks(GROUP).enumerate().try_par_map(convert), || send(pending, emit));
            sent.and(pieces)?.into_iter().for_each(|piece| add(pending, piece));
        }
        add(pending, "]".into());
        Ok(())
    }

    pub fn flush(mut self) -> Result<()> {
        send(&mut self.pending, self.emit)
    }
}

fn send(pending: &mut Vec<Arc<String>>, emit: &mut Emit) -> Result<()> {
    pending.drain(..).try_for_each(|piece| emit(&piece))
}

fn quoted(numbers: &[String], are_first: bool) -> String {
    let mut text = String::with_capacity(numbers.iter().map(|number| number.len() + 3).sum());
    for (k, number) in numbers.iter().enumerate() {
        text.extend([if are_first && k == 0 { "\"" } else { ",\"" }, number, "\""]);
    }
    text
}
