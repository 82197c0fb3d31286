//! Units of paths: a worker solves its share of a start system, follows those points to the problem, and certifies the ends.
//!
//! The search may end long before the paths do, when another engine has the count. So the first units are short, and the
//! number under way grows with the number that have been used.
//!
//! Cost: a worker cannot know whether an end's conjugate is certified elsewhere, so both of a pair are.

use malachite_nz::integer::Integer;

use super::certify::Certifier;
use super::draw::Draw;
use super::foresight::{Foresight, Harvest, Leg};
use super::found::{Found, is_finite};
use super::start::{Scout, Share, Start};
use super::tracker::{Course, Path};
use crate::arith::simd::LANES;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::units::{Outlet, Queue, Work, unit_seconds};
use crate::support::wire::{Put, Reader};

pub static PATHS: Work = Work { kind: "paths", serve };

/// In counted seconds.
const FIRST_UNIT: f64 = 0.025;
/// So many units are under way at first, and so many more for each that has been used.
const LEAD: [usize; 2] = [4, 3];
/// The last units are down to this part of the others, so that the workers end together.
const TAPER: f64 = 0.25;

struct Lookout {
    queue: Queue,
    scout: Scout,
    /// For the check of what comes back.
    certifier: Certifier,
    /// The counted seconds of one path, of all, and of those that have been sent.
    each: f64,
    total: f64,
    sent: f64,
}

/// For the paths of a start system that `twin` is a copy of, which are likely to take so many counted `seconds`.
pub fn foresight(outlet: &Outlet, found: &Found, twin: Start, paths: u64, seconds: f64) -> Foresight {
    let mut lookout = Lookout {
        queue: Queue::new(outlet, &PATHS, &(found.system(), &twin)),
        scout: Scout::new(twin),
        certifier: Certifier::new(found.certifier.scaled.clone()),
        each: seconds / paths as f64,
        total: seconds,
        sent: 0.0,
    };
    Foresight::new(Box::new(move |context| lookout.next(context)))
}

impl Lookout {
    fn next(&mut self, context: &Context) -> Result<Option<Harvest>> {
        while self.may_send(context) {
            let (usual, left) = (unit_seconds(self.total), self.total - self.sent);
            let seconds = usual.min(FIRST_UNIT + self.sent).min(TAPER * left.max(usual));
            let paths = ((seconds / self.each) as usize).next_multiple_of(LANES).max(LANES);
            let shares = self.scout.next(paths);
            if shares.is_empty() {
                break;
            }
            self.sent += paths as f64 * self.each;
            self.queue.send(context, &mut |out| shares.put(out))?;
        }
        if let [_, 0] = self.queue.counts() {
            return Ok(None);
        }
        let mut harvest = Harvest::default();
        self.queue.receive(context, &mut |input| {
            harvest = input.read()?;
            let first = harvest.fates.iter().find_map(|fate| self.certifier.outcome(fate.test.as_ref()?).0);
            if self.certifier.confirms(context, first.as_ref())? { Ok(()) } else { Err(input.failure()) }
        })?;
        Ok(Some(harvest))
    }

    fn may_send(&self, context: &Context) -> bool {
        let [used, under_way] = self.queue.counts();
        under_way < LEAD[0] + LEAD[1] * used && self.queue.has_room(context)
    }
}

fn serve(context: &Context, input: &mut Reader, out: &mut Vec<u8>) -> Result<()> {
    let (system, start, shares): (System<Integer>, Start, Vec<Share>) = input.read()?;
    let (mut all, mut paths) = (Harvest::default(), Vec::new());
    for (points, Harvest { roots, fates }) in shares.into_iter().try_par_map(|share| share.solve(context))? {
        paths.extend(points.into_iter().map(|point| Path::new(point, Course::Line)));
        all.roots.extend(roots);
        all.fates.extend(fates);
    }
    let found = Found::none(context, &system)?;
    let mut fates = Leg::Line.foresee(context, Draw::new(start, &found.certifier.scaled).program(), &mut paths)?;
    let (ended, ends): (Vec<_>, Vec<_>) = fates
        .iter_mut()
        .zip(&paths)
        .filter_map(|(fate, path)| Some((fate, path.end().filter(|end| is_finite(end))?)))
        .unzip();
    ended.into_iter().zip(found.test_ends(context, &ends)?).for_each(|(fate, test)| fate.enter(test));
    all.fates.extend(fates);
    all.put(out);
    Ok(())
}
