//! Units of active sets. The small faces of a batch go to workers whole, and a large one stays, to hand out its paths.

use malachite_q::Rational;

use super::candidates::Findings;
use super::{Goal, Search, likely_paths};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::units::{Stage, Work};
use crate::support::wire::Put;
use crate::tasks::geometry::face::Face;
use crate::tasks::geometry::set::Set;

/// A guess in counted seconds, for a face and for each of its paths.
const FACE_SECONDS: [f64; 2] = [1e-3, 1e-4];
/// A face with more paths is large.
const MOST_PATHS: f64 = 2e4;

pub static FACES: Work = Work {
    kind: "sets",
    serve: |context, input, out| {
        let (set, (extent, options, random), goal, ceiling): (Set, _, _, Option<Rational>) = input.read()?;
        let search = Search { context, set: &set, extent, options, random };
        let on_face = |(number, face): (usize, Face)| {
            let (found, outcome) = search.on_face(context, &set, (number, &face), goal, ceiling.as_ref());
            outcome.is_ok().then_some(found)
        };
        input.read::<Vec<_>>()?.into_iter().par_map(on_face).put(out);
        Ok(())
    },
};

impl Search<'_> {
    /// What workers have found on each face, until an error. A face that has failed there is left to the caller.
    pub(super) fn by_units(
        &self,
        context: &Context,
        set: &Set,
        faces: &[(usize, &Face)],
        (goal, ceiling): (Goal, Option<&Rational>),
    ) -> (Vec<Option<Findings>>, Result<()>) {
        let mut known: Vec<_> = faces.iter().map(|_| None).collect();
        let paths = |k: usize| likely_paths(set, faces[k].1);
        let may_go = |&k: &usize| faces.len() > 1 && context.outlet().is_some() && paths(k) <= MOST_PATHS;
        let small: Vec<usize> = (0..faces.len()).filter(may_go).collect();
        let mean = || small.iter().map(|&k| paths(k)).sum::<f64>() / small.len() as f64;
        let Some(stage) = Stage::new(context, &FACES, small.len(), &|| FACE_SECONDS[0] + FACE_SECONDS[1] * mean())
        else {
            return (known, Ok(()));
        };
        let shared = (set, (&self.extent, &self.options, &self.random), goal, ceiling);
        // Certified points are checked as they are read.
        let (found, outcome) = stage.map_until_stopped(&shared, &mut small.iter().map(|&k| faces[k]), &|_, _| Ok(true));
        small.iter().zip(found).for_each(|(&k, found)| known[k] = found);
        (known, outcome)
    }
}
