//! Units of a family's rows. A worker gets the family as a saved one, and certifies its member's points again.

use std::sync::Arc;

use malachite_q::Rational;

use super::{COMPLEX, Call, MAXIMIZE, MINIMIZE, RATIONAL, REAL, Rows, SOLVE};
use crate::arith::integer::bigint::Fraction;
use crate::problem::{ProblemBuilder, Value};
use crate::solver::{Member, Sweep};
use crate::support::context::Context;
use crate::support::error::{ErrorKind, Result};
use crate::support::options::Options;
use crate::support::units::{Stage, USUAL_SECONDS, Work};
use crate::support::wire::{Put, Reader, Take};
use crate::tasks::family::Family;

/// Where a row's cost is not known, so many rows get a unit each. Beyond that, the units and their size grow alike.
const SINGLE_ROWS: f64 = 64.0;

pub static ROWS: Work = Work { kind: "rows", serve };

fn serve(context: &Context, input: &mut Reader, out: &mut Vec<u8>) -> Result<()> {
    let (name, problem, member, options): (String, String, Option<Member>, Options) = input.read()?;
    let problem = serde_json::from_str(&problem).ok().and_then(|saved| ProblemBuilder::from_saved(&saved));
    let mut family = Family::unprepared(&problem.ok_or_else(|| input.failure())?)?;
    if let Some(member) = member {
        let sweep = Sweep::from_member(context, &family.template, member)?;
        family.sweep = Some(Arc::new(sweep.ok_or_else(|| input.failure())?));
    }
    let values = |row: Vec<Fraction>| row.into_iter().map(Value::from).collect();
    let rows = Rows::new(&family, input.read::<Vec<_>>()?.into_iter().map(values).collect());
    match name {
        name if name == REAL.name => rows.answer(context, &options, &REAL, out),
        name if name == COMPLEX.name => rows.answer(context, &options, &COMPLEX, out),
        name if name == SOLVE.name => rows.answer(context, &options, &SOLVE, out),
        name if name == RATIONAL.name => rows.answer(context, &options, &RATIONAL, out),
        name if name == MINIMIZE.name => rows.answer(context, &options, &MINIMIZE, out),
        name if name == MAXIMIZE.name => rows.answer(context, &options, &MAXIMIZE, out),
        _ => Err(input.failure()),
    }
}

impl Rows<'_> {
    fn answer<T: Send + Put>(
        &self,
        context: &Context,
        options: &Options,
        call: &Call<T>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let mut results: Vec<_> = self.rows.iter().map(|_| None).collect();
        self.in_place(context, options, call, &mut results)?;
        results.len().put(out);
        results.iter().flatten().for_each(|result| result.as_ref().ok().put(out));
        Ok(())
    }

    /// Enters what workers find. A single row stays, to hand out its own work, and so does one that fails there.
    pub(super) fn by_units<T: Take>(
        &self,
        context: &Context,
        options: &Options,
        call: &Call<T>,
        results: &mut [Option<Result<T>>],
    ) -> Result<()> {
        if context.outlet().is_none() || self.rows.len() < 2 {
            return Ok(());
        }
        let (template, sweep) = (&self.family.template, self.sweep(options, call));
        let valid = |(k, row): (usize, &Vec<Value>)| Some((k, template.read(row).ok()?));
        let rows: Vec<(usize, Vec<Rational>)> = self.rows.iter().enumerate().filter_map(valid).collect();
        let seconds = || match sweep.filter(|_| call.quick.is_some() && !options.kernel) {
            Some(sweep) => sweep.seconds(),
            None => USUAL_SECONDS / (rows.len() as f64 / SINGLE_ROWS).sqrt().max(1.0),
        };
        let Some(stage) = Stage::new(context, &ROWS, rows.len(), &seconds) else { return Ok(()) };
        let (problem, member) = (template.builder.to_saved().to_string(), sweep.map(|sweep| &sweep.member));
        let passes = |k: usize, result: &Option<T>| {
            let Some((result, check)) = result.as_ref().zip(call.check) else { return Ok(true) };
            match check(&context.silent(), &template.instance(&rows[k].1)?, result) {
                Err(error) if error.kind() == ErrorKind::WrongResult => Ok(false),
                outcome => outcome.map(|()| true),
            }
        };
        let shared = (call.name.to_owned(), problem, member, options);
        let (found, outcome) = stage.map_until_stopped(&shared, &mut rows.iter().map(|(_, row)| row), &passes);
        rows.iter().zip(found).for_each(|((k, _), result)| results[*k] = result.map(Ok));
        outcome
    }
}
