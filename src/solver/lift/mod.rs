//! From the points modulo primes to their parametrization over Q, one multiplicity at a time.
//!
//! Residues modulo further primes come from replaying the basis, or else from solving again. Each set takes only as
//! many primes as its own height needs. Simple points can also be lifted P-adically from one prime, which is the better
//! way where a prime is dear.

pub(super) mod fractions;
mod replay;

use malachite_nz::integer::Integer;

use self::fractions::rebuild;
pub use self::replay::REPLAYS;
use self::replay::Replayer;
use super::census::{Census, Shape, Source, Way, shape};
use super::primes::Pool;
use crate::arith::modular::field::Field;
use crate::arith::simd::LANES;
use crate::plan::cost;
use crate::plan::planner::within_limits;
use crate::problem::system::System;
use crate::solution::assembly::Groups;
use crate::solution::exact::Exact;
use crate::solution::modular::Kronecker;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky};
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::units::{Stage, Work};
use crate::support::wire::Put;
use crate::symbolic;

/// Learning a trace costs about as much as solving for so many primes.
const LEARNING: f64 = 6.0;
/// Until a replay has been counted, one is taken to cost as much as solving for so many primes.
const REPLAY: f64 = 3.0;
/// Multiple points get so many primes before a trace is learnt for them.
const MOST_WITHOUT_A_TRACE: usize = 4;
/// A basis modulo a prime of 49 bits costs as much as so many narrow ones.
const WIDE_PRIME: f64 = 2.0;
/// The bits of height that one replay makes up for.
const BITS_PER_REPLAY: f64 = 260.0;
/// Each round adds this part of the primes so far.
const GROWTH: f64 = 0.3;

/// The points modulo one prime.
type Image = (u64, Groups<Kronecker>);

pub static PRIMES: Work = Work {
    kind: "primes",
    serve: |context, input, out| {
        let (source, expected, form, draws): (Source, Shape, Vec<i64>, _) = input.read()?;
        solve_at(context, &source, &expected, &form, draws)?.put(out);
        Ok(())
    },
};

pub struct Lifter<'a> {
    context: &'a Context,
    system: &'a System<Integer>,
    census: &'a Census,
    requested: Option<&'a [i64]>,
    /// A guess at the simple points' height.
    height: f64,
    random: Random,
    images: Vec<Image>,
    /// Primes that gave other numbers of points.
    dissent: usize,
    replayer: Option<Replayer>,
    can_replay: bool,
    /// How many images there were when the simple points were last tried.
    tried: usize,
    /// Counted seconds, on the simple points and before them.
    pub spent: f64,
    spent_on_multiple_points: f64,
}

/// The counted seconds of lifting so many simple points by replays, if their basis is like that of a generic problem.
pub fn likely_price(system: &System<Integer>, points: usize, height: f64) -> f64 {
    (LEARNING + REPLAY * height / BITS_PER_REPLAY) * cost::basis(system, points as f64, 2).seconds
}

impl<'a> Lifter<'a> {
    pub fn new(
        context: &'a Context,
        system: &'a System<Integer>,
        census: &'a Census,
        requested: Option<&'a [i64]>,
        height: f64,
        random: Random,
    ) -> Self {
        let can_replay = matches!(census.source.way, Way::Basis { is_finite: true, .. });
        let (images, replayer) = (Vec::new(), None);
        Self {
            context,
            system,
            census,
            requested,
            height,
            random,
            images,
            dissent: 0,
            replayer,
            can_replay,
            tried: 0,
            spent: 0.0,
            spent_on_multiple_points: 0.0,
        }
    }

    /// The counted seconds that lifting the simple points is still likely to take.
    pub fn price_of_simple_points(&self) -> f64 {
        self.replay_price().min(self.p_adic_price())
    }

    /// What will have been spent after the next call of [`advance`](Self::advance), at most.
    pub fn after_next_step(&self) -> f64 {
        let one_prime = self.census.source.seconds;
        self.spent
            + match &self.replayer {
                _ if self.tried == 0 => one_prime / 2.0,
                _ if self.tried < self.images.len() => 0.0,
                _ if self.prefers_p_adic() => self.p_adic_price(),
                Some(replayer) => self.next_replays() as f64 * replayer.seconds,
                None => (LEARNING + REPLAY) * one_prime,
            }
    }

    fn prefers_p_adic(&self) -> bool {
        // A trace is worth learning for its true price alone, unless that is dear.
        let learning = (LEARNING + REPLAY) * self.census.source.seconds;
        let is_worth_learning = self.can_replay && self.replayer.is_none() && 4.0 * learning < self.p_adic_price();
        !is_worth_learning && self.p_adic_price() <= self.replay_price()
    }

    fn next_replays(&self) -> usize {
        ((GROWTH * self.images.len() as f64).ceil() as usize).div_ceil(LANES).next_multiple_of(2)
    }

    fn replay_price(&self) -> f64 {
        let (one_prime, done) = (self.census.source.seconds, (self.images.len() / LANES) as f64);
        let replays = (self.height / BITS_PER_REPLAY - done).max(done / 2.0).max(1.0);
        match &self.replayer {
            Some(replayer) => replays * replayer.seconds,
            None if self.can_replay => (LEARNING + replays * REPLAY) * one_prime,
            None => f64::INFINITY,
        }
    }

    fn p_adic_price(&self) -> f64 {
        let height = self.height.max(BITS_PER_REPLAY * (self.images.len() / LANES) as f64 * 1.5);
        let first_prime =
            if self.census.source.pool() == Pool::Narrow { WIDE_PRIME * self.census.source.seconds } else { 0.0 };
        first_prime + cost::p_adic(self.system, self.census.simple() as f64, height).seconds
    }

    /// Takes a step on the simple points, and returns them once they are lifted. Requires some.
    pub fn advance(&mut self) -> Attempt<Option<Groups<Exact>>> {
        self.begin()?;
        let simple = if self.tried < self.images.len() {
            self.tried = self.images.len();
            self.rebuild(0)?
        } else if self.prefers_p_adic() {
            Some(self.lift_p_adically()?)
        } else {
            self.add_images(true).map(|()| None)?
        };
        Ok(simple.map(|simple| Groups { linear_form: self.form().to_vec(), sets: vec![(1, simple)] }))
    }

    /// The points of multiplicity 2 and more, if there are any.
    pub fn multiple_points(&mut self) -> Attempt<Option<Groups<Exact>>> {
        let mut sets = Vec::new();
        for (index, (multiplicity, _)) in self.census.shape().into_iter().enumerate().filter(|(_, (m, _))| *m > 1) {
            self.begin()?;
            let set = loop {
                match self.rebuild(index)? {
                    Some(set) => break set,
                    // Multiple points are often short, and then a trace does not pay.
                    None => self.add_images(self.images.len() >= MOST_WITHOUT_A_TRACE)?,
                }
            };
            sets.push((multiplicity, set));
        }
        self.spent_on_multiple_points = std::mem::take(&mut self.spent);
        Ok((!sets.is_empty()).then(|| Groups { linear_form: self.form().to_vec(), sets }))
    }

    /// Chooses the linear form, and takes the census for the first images.
    fn begin(&mut self) -> Attempt<()> {
        self.context.begin("lifting to Q");
        if self.images.is_empty() {
            let groups =
                self.census.separate(self.context, self.system.variables(), self.requested)?.ok_or(Unlucky::Prime)?;
            self.images = self.census.residues.iter().map(|(field, _)| field.prime()).zip(groups).collect();
        }
        Ok(())
    }

    fn form(&self) -> &[i64] {
        &self.images[0].1.linear_form
    }

    /// The set at this position, if the images so far are enough to show it.
    fn rebuild(&mut self, index: usize) -> Attempt<Option<Exact>> {
        // One prime may have merged some points.
        if self.images.len() < 2 {
            return Ok(None);
        }
        let images: Vec<_> = self.images.iter().map(|(prime, groups)| (*prime, &groups.sets[index].1)).collect();
        let (context, form) = (self.context, &self.images[0].1.linear_form);
        Ok(match rebuild(context, &images, self.spent + self.spent_on_multiple_points, &mut self.random)? {
            Some(set) if set.solves(context, self.system, form, &mut self.random)? => Some(set),
            _ => None,
        })
    }

    fn add_images(&mut self, may_learn: bool) -> Attempt<()> {
        if may_learn && self.can_replay && self.replayer.is_none() {
            let work = self.context.within(f64::INFINITY, |context| {
                Replayer::learn(context, self.system, self.census, &self.images[0], &mut self.random)
            });
            let work = within_limits(work, &mut None)?;
            self.spent += work.as_ref().map_or(0.0, |work| work.seconds);
            self.replayer = work.and_then(|work| work.value.flatten());
            self.can_replay = self.replayer.is_some();
            return Ok(());
        }
        let wanted = (GROWTH * self.images.len() as f64).ceil() as usize;
        let bytes = 8 * (self.images.len() + wanted) * (self.system.variables() + 1) * self.census.count().distinct;
        self.context.require_memory(3.0 * bytes as f64, "lifting the result to Q")?;
        let replays = self.next_replays();
        let images = match &mut self.replayer {
            Some(replayer) => {
                self.spent += replays as f64 * replayer.seconds;
                replayer.images(self.context, replays, &mut self.random)?
            }
            None => self.solve_again(self.census.source.pool(), wanted.next_multiple_of(2))?,
        };
        self.dissent += images.iter().filter(|image| image.is_none()).count();
        self.images.extend(images.into_iter().flatten());
        let is_hopeless = self.dissent > self.images.len() || 29.0 * self.images.len() as f64 > 3.0 * self.most_bits();
        if is_hopeless { Err(Unlucky::Prime.into()) } else { Ok(()) }
    }

    fn solve_again(&mut self, pool: Pool, count: usize) -> Attempt<Vec<Option<Image>>> {
        let (context, source, expected) = (self.context, &self.census.source, self.census.shape());
        let (mut taken, mut draws): (Vec<u64>, _) = (self.images.iter().map(|(prime, _)| *prime).collect(), Vec::new());
        for _ in 0..count {
            let prime = pool.draw(&source.reduced, &taken, &mut self.random).prime();
            taken.push(prime);
            draws.push((prime, self.random.fork()));
        }
        self.spent += count as f64 * source.seconds;
        Ok(match Stage::new(context, &PRIMES, count, &|| source.seconds) {
            // What is lifted from the images is verified.
            Some(stage) => stage.map(&(source, expected, self.form()), &mut draws.iter(), &|_, _| Ok(true))?,
            None => solve_at(context, source, &expected, self.form(), draws)?,
        })
    }

    /// From a prime of 49 bits, which the census may not have.
    fn lift_p_adically(&mut self) -> Attempt<Exact> {
        let (prime, groups) = match self.census.source.pool() {
            Pool::Narrow => self.solve_again(Pool::Wide, 1)?.swap_remove(0).ok_or(Unlucky::Prime)?,
            Pool::Fourier | Pool::Wide => self.images[0].clone(),
        };
        let (field, most_bits) = (Field::new(prime), self.most_bits());
        let points = groups.sets[0].1.points(&field).ok_or(Unlucky::Prime)?;
        let square = self.system.squared(&mut self.random);
        symbolic::lift(self.context, &field, &square, &points, &groups.linear_form, most_bits, &mut self.random)
    }

    /// A bound on the height. It only ends a lifting that cannot succeed.
    fn most_bits(&self) -> f64 {
        let (degree, points) = match &self.census.source.way {
            Way::Homotopy(recipe) if self.census.source.reduced.system == *self.system => {
                (recipe.degree as f64, recipe.paths)
            }
            _ => (cost::degree_bound(self.system), self.census.count().with_multiplicity),
        };
        cost::height_bound(self.system, degree, points as f64)
    }
}

/// The image modulo each prime, unless its points have other numbers.
fn solve_at(
    context: &Context,
    source: &Source,
    expected: &Shape,
    form: &[i64],
    draws: Vec<(u64, Random)>,
) -> Result<Vec<Option<Image>>> {
    draws.into_iter().try_par_map(|(prime, random)| {
        let field = Field::new(prime);
        let Some(sets) = source.solve(context, &field, random)?.filter(|sets| shape(sets) == *expected) else {
            return Ok(None);
        };
        Ok(Some((prime, Groups::in_form(context, &field, &source.in_problem(context, &field, &sets)?, form)?)))
    })
}
