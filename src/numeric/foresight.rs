//! Paths that have been followed elsewhere, and the replay of their rounds.
//!
//! A path's course depends neither on its lane nor on where it was interrupted. So a worker can follow it to its end at
//! once, and its number of steps tells in which round it ends here and what each round costs. The search then takes the
//! same turns as it would have alone, however far the workers are ahead.
//!
//! Cost: a look-up for each path and round.

use rustc_hash::FxHashMap;

use super::certify::Proof;
use super::program::Program;
use super::tracker::{Care, Ending, Path, track};
use super::work;
use crate::arith::float::complex::Double;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::scramble;
use crate::support::wire::wire;

/// The homotopy that a path belongs to.
#[derive(Clone, Copy, Debug)]
pub enum Leg {
    /// With the position of its care.
    Polyhedral(usize),
    Line,
    Loop,
}

/// What becomes of a path.
pub struct Fate {
    key: u64,
    steps: usize,
    ending: Ending,
    /// Its last time and point, unless nothing will go on from there.
    stop: Option<(f64, Vec<Double>)>,
    /// Of its end.
    pub test: Option<Proof>,
}

wire!(Fate { key, steps, ending, stop, test });

/// What a worker has found.
#[derive(Default)]
pub struct Harvest {
    /// Common zeros of affine forms, by [`choice_key`].
    pub roots: Vec<(u64, Option<Vec<Double>>)>,
    pub fates: Vec<Fate>,
}

wire!(Harvest { roots, fates });

/// Gives the next harvest, roughly in the order of the paths, until there is none.
pub type Supply = Box<dyn FnMut(&Context) -> Result<Option<Harvest>> + Send + Sync>;

pub struct Foresight {
    supply: Supply,
    roots: FxHashMap<u64, Option<Vec<Double>>>,
    fates: FxHashMap<u64, Fate>,
    /// Of the ends that the last round has reached, by [`point_key`].
    pub tests: FxHashMap<u64, Proof>,
}

fn key_of(first: u64, point: &[Double], bits: fn(f64) -> u64) -> u64 {
    point.iter().fold(first, |key, x| scramble(scramble(key ^ bits(x.re)) ^ bits(x.im)))
}

/// For numbers that both sides compute, perhaps with different libraries for sines.
fn rough_bits(x: f64) -> u64 {
    (x as f32).to_bits().into()
}

pub fn point_key(point: &[Double]) -> u64 {
    key_of(0, point, f64::to_bits)
}

/// For one factor of each equation, in the square system whose roots get these further coordinates.
pub fn choice_key(appended: &[Double], choice: &[usize]) -> u64 {
    choice.iter().fold(key_of(0, appended, rough_bits), |key, &factor| scramble(key ^ factor as u64))
}

impl Leg {
    pub fn care(self) -> Care {
        match self {
            Self::Polyhedral(pass) => Care::POLYHEDRAL[pass],
            Self::Line => Care::USUAL,
            Self::Loop => Care::LOOP,
        }
    }

    fn key(self, path: &Path) -> u64 {
        match self {
            Self::Polyhedral(pass) => key_of(1 + pass as u64, &path.origin, rough_bits),
            Self::Line => point_key(&path.origin),
            Self::Loop => path.parameters().iter().fold(point_key(&path.origin), |key, x| scramble(key ^ x.to_bits())),
        }
    }

    /// Follows new paths to their ends.
    pub fn foresee(self, context: &Context, program: &Program, paths: &mut [Path]) -> Result<Vec<Fate>> {
        track(context, program, paths, self.care(), usize::MAX)?;
        let fate = |path: &Path| Fate {
            key: self.key(path),
            steps: path.steps(),
            ending: path.ending.clone().expect("its turn had no limit"),
            stop: matches!(self, Self::Line).then(|| (path.time(), path.point.clone())),
            test: None,
        };
        Ok(paths.iter().map(fate).collect())
    }

    /// [`track`], or its replay.
    pub fn track(
        self,
        context: &Context,
        foresight: Option<&mut Foresight>,
        program: &Program,
        paths: &mut [Path],
        turn: usize,
    ) -> Result<f64> {
        let Some(foresight) = foresight else { return track(context, program, paths, self.care(), turn) };
        foresight.tests.clear();
        let mut taken = Vec::with_capacity(paths.len());
        for path in paths {
            taken.push(foresight.replay(context, self, program, path, turn)?);
        }
        Ok(work::busy_steps(taken.into_iter()) as f64 * self.care().step_seconds(program))
    }
}

impl Fate {
    pub fn enter(&mut self, test: Proof) {
        self.stop.take_if(|_| test.has_root());
        self.test = Some(test);
    }
}

impl Foresight {
    pub fn new(supply: Supply) -> Self {
        Self { supply, roots: FxHashMap::default(), fates: FxHashMap::default(), tests: FxHashMap::default() }
    }

    /// False if there is no more.
    fn gather(&mut self, context: &Context) -> Result<bool> {
        let Some(Harvest { roots, fates }) = (self.supply)(context)? else { return Ok(false) };
        self.roots.extend(roots);
        self.learn(fates);
        Ok(true)
    }

    pub fn learn(&mut self, fates: Vec<Fate>) {
        self.fates.extend(fates.into_iter().map(|fate| (fate.key, fate)));
    }

    /// `None` if no worker has had this choice.
    pub fn root(&mut self, context: &Context, key: u64) -> Result<Option<Option<Vec<Double>>>> {
        while !self.roots.contains_key(&key) && self.gather(context)? {}
        Ok(self.roots.remove(&key))
    }

    /// One turn of a path. Returns its steps.
    fn replay(
        &mut self,
        context: &Context,
        leg: Leg,
        program: &Program,
        path: &mut Path,
        turn: usize,
    ) -> Result<usize> {
        let key = leg.key(path);
        while !self.fates.contains_key(&key) && self.gather(context)? {}
        let fate = match self.fates.remove(&key) {
            Some(fate) => fate,
            None => leg.foresee(context, program, &mut [path.clone().restarted()])?.swap_remove(0),
        };
        let left = fate.steps.saturating_sub(path.steps());
        if left > turn {
            path.skip(turn, None);
            self.fates.insert(key, fate);
            return Ok(turn);
        }
        path.skip(left, fate.stop);
        path.ending = Some(fate.ending);
        self.tests.extend(path.end().map(point_key).zip(fate.test));
        Ok(left)
    }
}
