//! The search of a set's faces for candidates.
//!
//! Faces come in batches of a fixed size, the small ones first, and those of a batch run in parallel. Each knows the
//! best value of the earlier batches, and is skipped if subdivision shows that it has nothing as good. So the number of
//! threads changes nothing.

mod candidates;
pub mod pool;
pub mod regularity;
pub mod site;
mod strata;
pub mod symmetry;
mod units;

use std::collections::BTreeSet;
use std::sync::Arc;

use malachite_q::Rational;

use self::candidates::{Candidates, Findings, values_at_infinity};
use self::pool::{Member, Pool};
pub use self::units::FACES;
use super::geometry::chart::Chart;
use super::geometry::convex::inner_point;
use super::geometry::exclusion::excludes;
use super::geometry::extent::Extent;
use super::geometry::face::Face;
use super::geometry::lattice::{BATCH, Lattice};
use super::geometry::set::Set;
use crate::problem::algebra::Poly;
use crate::solution::exact::IntegerPoly;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result};
use crate::support::options::Options;
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::subsets::binomial;
use crate::support::wire::wire;

/// Subdivision gets so many boxes for each path that it may save: without a value to beat, and with one.
const BOXES_PER_PATH: [f64; 2] = [2.0, 12.0];
const MOST_BOXES: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// A point on each connected component.
    Sample,
    Minimum {
        /// Whether the infimum is known to be attained, if the set is not empty.
        is_attained: bool,
    },
}

wire!(enum Goal { Sample, Minimum { is_attained } });

pub struct Search<'a> {
    context: &'a Context,
    pub set: &'a Set,
    extent: Extent,
    /// For the solver.
    options: Options,
    random: Random,
}

/// What the faces have given so far.
#[derive(Default)]
pub struct Survey {
    pub pool: Pool,
    pub faces: usize,
    /// The numbers and active inequalities of the faces with infinitely many critical points.
    continua: Vec<(usize, Vec<usize>)>,
    /// The faces on which the objective may not attain its infimum.
    pub open: Vec<Face>,
}

impl<'a> Search<'a> {
    pub fn new(context: &'a Context, set: &'a Set, extent: Extent, options: &Options) -> Self {
        let options = Options { time_limit: options.time_limit, partial: options.partial, ..Options::new() };
        Self { context, set, extent, options, random: context.random(set.fingerprint.iter().copied()) }
    }

    /// Searches every face, and tells each bound on the minimum to `report`.
    pub fn run(
        &self,
        mut lattice: Lattice,
        goal: Goal,
        survey: &mut Survey,
        report: impl Fn(&Rational),
    ) -> Attempt<()> {
        let mut ceiling = None;
        self.context.begin("searching the active sets");
        // The solver's own progress tells more of a single face.
        let silent = self.context.silent();
        let context = if lattice.count > 1 { &silent } else { self.context };
        while let Some(nodes) = lattice.batch() {
            let share = 1.0 / lattice.count as f64;
            let faces: Vec<_> = (survey.faces..).zip(nodes.iter().map(|node| &node.face)).collect();
            let searched = self.on_faces(context, self.set, &faces, (goal, ceiling.as_ref()), share);
            let (found, outcomes): (Vec<_>, Vec<_>) = searched.into_iter().unzip();
            let infinite: Vec<_> = nodes
                .iter()
                .zip(found)
                .filter_map(|(node, found)| survey.add(&node.face, found).then_some(node))
                .collect();
            if goal != Goal::Sample {
                ceiling = survey.pool.keep_contenders();
                ceiling.iter().for_each(&report);
            }
            outcomes.into_iter().collect::<Attempt<()>>()?;
            infinite.into_iter().try_for_each(|node| lattice.is_infinite(self.context, self.set, node))?;
        }
        Ok(())
    }

    /// Whether a part of the set is not empty. Requires that it has points on one of these faces alone, if any.
    pub fn has_point(&self, part: &Set, faces: &[Face]) -> Attempt<bool> {
        if inner_point(self.context, part)?.is_some() {
            return Ok(true);
        }
        let silent = self.context.silent();
        for (batch, faces) in faces.chunks(BATCH).enumerate() {
            let (faces, mut has_point): (Vec<_>, _) = ((batch * BATCH..).zip(faces).collect(), false);
            for (found, outcome) in self.on_faces(&silent, part, &faces, (Goal::Sample, None), 0.0) {
                has_point |= outcome.map(|()| !found.sites.is_empty())?;
            }
            if has_point {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Square-free polynomials. If the infimum is finite and not attained, and these are the open faces, it is a root.
    pub fn values_at_infinity(&self, faces: &[Face]) -> Attempt<BTreeSet<IntegerPoly>> {
        let silent = self.context.silent();
        let of_face = |(k, face)| values_at_infinity(&silent, self.set, face, self.random.stream(k as u64));
        let all = faces.iter().enumerate().par_attempt(of_face)?;
        Ok(all.into_iter().flatten().filter(|f| f.len() > 1).collect())
    }

    /// Each of the numbered faces is this `share` of the stage.
    fn on_faces(
        &self,
        context: &Context,
        set: &Set,
        faces: &[(usize, &Face)],
        (goal, ceiling): (Goal, Option<&Rational>),
        share: f64,
    ) -> Vec<(Findings, Attempt<()>)> {
        let (known, outcome) = self.by_units(context, set, faces, (goal, ceiling));
        faces.iter().zip(known).par_map(|(&face, known)| {
            let found = match (known, &outcome) {
                (Some(found), _) => (found, Ok(())),
                (None, Err(error)) => (Findings::default(), Err(error.clone().into())),
                (None, Ok(())) => self.on_face(context, set, face, goal, ceiling),
            };
            self.context.advance(share);
            found
        })
    }

    fn on_face(
        &self,
        context: &Context,
        set: &Set,
        (number, face): (usize, &Face),
        goal: Goal,
        ceiling: Option<&Rational>,
    ) -> (Findings, Attempt<()>) {
        let (options, random) = (&self.options, self.random.stream(number as u64));
        let mut candidates = Candidates { context, options, set, ceiling, number, random, found: Findings::default() };
        let mut search = || {
            if self.is_excluded(set, face, goal, ceiling)? {
                return Ok(());
            }
            match (Chart::new(context, set, face)?.map(Arc::new), goal) {
                (None, _) => Ok(()),
                (Some(chart), Goal::Sample) => candidates.sample(&chart),
                (Some(chart), Goal::Minimum { is_attained }) => candidates.minimize(&chart, is_attained),
            }
        };
        let outcome = search();
        (candidates.found, outcome)
    }

    /// Whether subdivision shows that the face has no candidate of interest.
    fn is_excluded(&self, set: &Set, face: &Face, goal: Goal, ceiling: Option<&Rational>) -> Result<bool> {
        let (context, free) = (self.context, face.free(set));
        let Some(sides) = self.extent.sides(&free) else { return Ok(false) };
        let mut zero = face.equations.clone();
        if zero.is_empty() && goal == (Goal::Minimum { is_attained: true }) && set.objective.is_polynomial() {
            let objective = face.restrict(context, &set.objective.numerator)?;
            zero.extend(free.iter().map(|&j| objective.partial(j)));
        }
        if zero.iter().any(|g| g.as_constant().is_some_and(|c| c != 0)) {
            return Ok(true);
        }
        let room = ceiling.map(|ceiling| set.room_below(ceiling));
        let inactive = set.inequalities.iter().enumerate().filter(|(k, _)| !face.active.contains(k));
        let nonnegative = inactive.map(|(_, h)| &h.polynomial).chain(&room).map(|h| face.restrict(context, h));
        let nonnegative = nonnegative.collect::<Result<Vec<Poly>>>()?;
        let paths = likely_paths(set, face);
        excludes(
            context,
            &sides,
            &zero,
            &nonnegative,
            (BOXES_PER_PATH[usize::from(ceiling.is_some())] * paths).min(MOST_BOXES) as usize,
        )
    }
}

/// Those of a generic face of its degrees.
fn likely_paths(set: &Set, face: &Face) -> f64 {
    let (free, degrees) = (face.free(set).len(), face.equations.iter().map(|g| g.degree() as f64));
    let highest = degrees.clone().fold(set.objective.numerator.degree().max(2) as f64, f64::max);
    degrees.product::<f64>()
        * binomial(free, free - face.dimension(set))
        * (highest - 1.0).powi(face.dimension(set) as i32)
}

impl Survey {
    /// Returns whether the face is infinite.
    fn add(&mut self, face: &Face, found: Findings) -> bool {
        self.pool.sites.extend(found.sites);
        self.continua.extend(found.has_continuum.then(|| (self.faces, face.active.clone())));
        self.faces += 1;
        self.open.extend(found.is_open.then(|| face.clone()));
        found.is_infinite
    }

    /// Whether the candidates hold every minimizer, as far as that shows before they are compared.
    pub fn has_every_minimizer(&self) -> bool {
        self.continua.is_empty()
    }

    /// Whether a point, given by all its copies, is proved to be an isolated critical point on each face that it lies
    /// on.
    pub fn is_isolated(&self, copies: &[Member]) -> bool {
        let active = &self.pool.point(copies[0]).active;
        let mut faces = self.continua.iter().filter(|(_, own)| own.iter().all(|k| active.contains(k)));
        faces.all(|(number, _)| copies.iter().any(|copy| self.pool.sites[copy.site].isolated_on == Some(*number)))
    }
}
