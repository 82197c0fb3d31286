//! Units of loops. Each round's new paths depend on the points of the last, so only one round is under way at a time.

use malachite_nz::integer::Integer;

use super::Loops;
use crate::arith::float::complex::Double;
use crate::numeric::foresight::{Foresight, Leg};
use crate::numeric::found::Found;
use crate::numeric::scaling::Scaled;
use crate::numeric::tracker::{Care, Course, Path};
use crate::numeric::work::USUAL_STEPS;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::units::{Stage, Work};
use crate::support::wire::Put;

pub static LOOPS: Work = Work {
    kind: "loops",
    serve: |context, input, out| {
        let (system, (must_find_all, random)): (System<Integer>, _) = input.read()?;
        let loops = Loops::new(&Scaled::new(context, &system)?, must_find_all, random);
        let path =
            |(origin, cubics): (Vec<Double>, Vec<f64>)| Path::new(origin, Course::Cubic(cubics.as_chunks().0.into()));
        let mut paths: Vec<Path> = input.read::<Vec<_>>()?.into_iter().map(path).collect();
        Leg::Loop.foresee(context, &loops.program, &mut paths)?.put(out);
        Ok(())
    },
};

impl Loops {
    /// Has the new ones among the first `count` paths followed to their ends, if there are workers or a checkpoint.
    pub(super) fn look_ahead(&mut self, context: &Context, found: &Found, count: usize) -> Result<()> {
        if context.outlet().is_none() {
            return Ok(());
        }
        let mut new: Vec<Path> = self.under_way[..count].iter().filter(|path| path.steps() == 0).cloned().collect();
        let seconds = || USUAL_STEPS as f64 * Care::LOOP.step_seconds(&self.program);
        let fates = match Stage::new(context, &LOOPS, new.len(), &seconds) {
            // Their ends are certified here.
            Some(stage) => {
                let mut paths = new.iter().map(|path| (&path.origin, path.parameters()));
                stage.map(&(found.system(), &self.arguments), &mut paths, &|_, _| Ok(true))?
            }
            None => Leg::Loop.foresee(context, &self.program, &mut new)?,
        };
        self.foresight.get_or_insert_with(|| Foresight::new(Box::new(|_| Ok(None)))).learn(fates);
        Ok(())
    }
}
