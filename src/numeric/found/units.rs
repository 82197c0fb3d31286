//! Units of certified points: smaller discs around them, and their certification in a wider system.

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::Found;
use crate::arith::float::double_double::DOUBLE_DOUBLE_BITS;
use crate::arith::float::real::DOUBLE_BITS;
use crate::numeric::certify::Certified;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::enclosure::Disc;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::units::{Stage, Work};
use crate::support::wire::{Put, Reader, Take};

pub static BOXES: Work = Work {
    kind: "boxes",
    serve: |context, input, out| {
        let (system, accuracy, roots): (System<Integer>, i64, Vec<Certified>) = input.read()?;
        Found::none(context, &system)?.sharpen(context, &Vec::from_iter(&roots), accuracy)?.put(out);
        Ok(())
    },
};

pub static EXTENSION: Work = Work {
    kind: "extension",
    serve: |context, input, out| {
        let ([own, wider], coordinates, roots): ([System<Integer>; 2], Vec<Sparse<Rational>>, Vec<Certified>) =
            input.read()?;
        Found::none(context, &own)?.extend(context, &Found::none(context, &wider)?, &coordinates, &roots)?.put(out);
        Ok(())
    },
};

impl Found {
    pub(super) fn sharpen_anywhere(
        &self,
        context: &Context,
        roots: &[&Certified],
        accuracy: i64,
    ) -> Result<Vec<Vec<Disc>>> {
        let (bits, shifts) = (DOUBLE_DOUBLE_BITS.max(accuracy.max(0) as u64), &self.certifier.scaled.shifts);
        // At the usual precision most discs are small enough already, and not worth the journey.
        let is_wide = |root: &Certified| {
            let mut discs = root.discs.iter().zip(shifts).take(self.system.variables());
            discs.any(|(x, shift)| x.radius().log2() + (shift + accuracy) as f64 > 0.0)
        };
        let wide: Vec<_> = roots.iter().copied().filter(|root| context.outlet().is_some() && is_wide(root)).collect();
        let Some(stage) = Stage::new(context, &BOXES, wide.len(), &|| self.certifier.seconds(bits)) else {
            return self.sharpen(context, roots, accuracy);
        };
        let meets = |k: usize, discs: &Vec<Disc>| {
            let mut known = wide[k].discs.iter().zip(shifts).zip(discs);
            Ok(!known.any(|((x, &shift), y)| x.clone().shifted(shift).is_apart_from(y, 2 * bits)))
        };
        let mut sharpened = stage.map(&(&self.system, accuracy), &mut wide.iter(), &meets)?.into_iter();
        let discs = |root: &&Certified| match is_wide(root) {
            true => Ok(sharpened.next().expect("a stage has a result for each item")),
            false => self.certifier.sharpen(context, root, accuracy),
        };
        roots.iter().map(discs).collect()
    }

    pub(super) fn extend_anywhere(
        &self,
        context: &Context,
        wider: &Self,
        coordinates: &[Sparse<Rational>],
    ) -> Result<Vec<Option<Certified>>> {
        let roots = &self.roster.entries;
        let Some(stage) = Stage::new(context, &EXTENSION, roots.len(), &|| wider.certifier.seconds(DOUBLE_BITS)) else {
            return self.extend(context, wider, coordinates, roots);
        };
        let check = |_, root: &Option<Certified>| wider.certifier.confirms(context, root.as_ref());
        stage.map(&([&self.system, &wider.system], coordinates), &mut roots.iter(), &check)
    }
}

impl Put for Found {
    fn put(&self, out: &mut Vec<u8>) {
        (&self.system, &self.roster.entries).put(out);
    }
}

/// The points are proved distinct again, and the first is certified again.
impl Take for Found {
    fn take(input: &mut Reader) -> Option<Self> {
        let (system, roots): (System<Integer>, Vec<Certified>) = Take::take(input)?;
        let (mut found, count) = (Self::none(input.context, &system).ok()?, roots.len());
        let is_confirmed = found.certifier.confirms(input.context, roots.first()).ok()?;
        roots.into_iter().for_each(|root| _ = found.roster.insert(root));
        (is_confirmed && found.roster.entries.len() == count).then_some(found)
    }
}
