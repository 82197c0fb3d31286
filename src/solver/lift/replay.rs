//! The points modulo many primes, from the trace of their basis.
//!
//! The trace is learnt at a new prime, and believed once it has given the census's points at the census's prime.
//! The result's linear form serves as the form u of the replay, unless multiple points need a generic one.

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::Image;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::square_free_factors;
use crate::arith::modular::{algebra, poly};
use crate::arith::simd::LANES;
use crate::basis::{self, Action, Script, Trace};
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::solution::assembly::Groups;
use crate::solution::isolation::LocalConditions;
use crate::solution::modular::{Kronecker, Points, Sets};
use crate::solver::census::{Census, Shape, Way};
use crate::solver::primes::Pool;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;
use crate::support::sorting::Sorting;
use crate::support::units::{Stage, Work};
use crate::support::wire::{Put, wire};

/// A generic form has coefficients up to this.
const FORM_BOUND: u64 = 1 << 24;

pub static REPLAYS: Work = Work {
    kind: "replays",
    serve: |context, input, out| {
        let (player, draws): (Player, _) = input.read()?;
        player.play(context, draws)?.put(out);
        Ok(())
    },
};

/// A prime for each lane, and a generator.
type Draw = (Vec<u64>, Random);

pub struct Replayer {
    player: Player,
    primes: Box<dyn Iterator<Item = u64> + Send>,
    /// The counted seconds of one replay.
    pub seconds: f64,
}

struct Player {
    script: Script,
    action: Action,
    reader: Reader,
}

wire!(Player { script, action, reader });

/// Turns a replay's images into groups like those of the census.
struct Reader {
    system: System<Integer>,
    form: Vec<i64>,
    shape: Shape,
    /// For the roots of each order in the minimal polynomial, their points' multiplicity if they all have the same.
    multiplicities: Vec<(usize, Option<usize>)>,
}

wire!(Reader { system, form, shape, multiplicities });

impl Replayer {
    /// `first` is the image modulo the census's prime. `None` if the trace does not give that.
    pub fn learn(
        context: &Context,
        system: &System<Integer>,
        census: &Census,
        (prime, first): &Image,
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let (reduced, size) = (&census.source.reduced, census.count().with_multiplicity);
        let Way::Basis { weights, .. } = &census.source.way else { return Ok(None) };
        let field = Pool::Narrow.draw(reduced, &[*prime], random);
        let Some(mut trace) = Trace::learn(context, &field, &reduced.system, weights, size)? else { return Ok(None) };
        let mut reader = Reader {
            system: system.clone(),
            form: first.linear_form.clone(),
            shape: first.shape(),
            multiplicities: Vec::new(),
        };
        let generic: Vec<i64> = first.linear_form.iter().map(|_| random.nonzero_below(FORM_BOUND) as i64).collect();
        for form in [&first.linear_form, &generic].into_iter().take(if reader.are_simple() { 1 } else { 2 }) {
            let action =
                trace.action(context, &combination(form, &reduced.coordinates), &reduced.coordinates, random)?;
            context.require_memory(parallel::threads() as f64 * trace.bytes(&action), "replaying a Gröbner basis")?;
            let before = context.spent();
            // Each lane has a functional of its own.
            let images = trace.script.replay(context, &action, [*prime; LANES], reader.are_simple(), random)?;
            let Some(image) = images.into_iter().flatten().next() else { continue };
            let mut seconds = context.spent() - before;
            if !reader.are_simple() {
                reader.learn_multiplicities(context, census.field(), &image, first)?;
                seconds += (LANES * (30 + 4 * form.len())) as f64 * algebra::price(size);
            }
            if reader.read(context, *prime, image)?.as_ref() == Some(first) {
                return Ok(Some(Self {
                    player: Player { script: trace.script, action, reader },
                    primes: Box::new(Field::random_primes(random)),
                    seconds,
                }));
            }
        }
        Ok(None)
    }

    /// The images of so many replays, with `None` for each bad prime.
    pub fn images(&mut self, context: &Context, replays: usize, random: &mut Random) -> Result<Vec<Option<Image>>> {
        let draws: Vec<Draw> =
            (0..replays).map(|_| (self.primes.by_ref().take(LANES).collect(), random.fork())).collect();
        let images = match Stage::new(context, &REPLAYS, replays, &|| self.seconds) {
            // What is lifted from the images is verified.
            Some(stage) => stage.map(&self.player, &mut draws.iter(), &|_, _| Ok(true))?,
            None => self.player.play(context, draws)?,
        };
        Ok(images.into_iter().flatten().collect())
    }
}

impl Player {
    fn play(&self, context: &Context, draws: Vec<Draw>) -> Result<Vec<Vec<Option<Image>>>> {
        let Self { script, action, reader } = self;
        let replay = |(primes, mut random): Draw| {
            let primes: [u64; LANES] = std::array::from_fn(|lane| primes[lane]);
            let images = script.replay(context, action, primes, reader.are_simple(), &mut random)?;
            let read = |(prime, image): (u64, Option<basis::Image>)| {
                Ok(image.map_or(Ok(None), |image| reader.read(context, prime, image))?.map(|groups| (prime, groups)))
            };
            primes.into_iter().zip(images).map(read).collect::<Result<Vec<_>>>()
        };
        draws.into_iter().try_par_map(replay)
    }
}

impl Reader {
    fn are_simple(&self) -> bool {
        matches!(self.shape[..], [(1, _)])
    }

    /// `groups` are the image's points.
    fn learn_multiplicities(
        &mut self,
        context: &Context,
        field: &Field,
        image: &basis::Image,
        groups: &Groups<Kronecker>,
    ) -> Result<()> {
        let multiplicity = |(order, points): (usize, Points)| {
            let eliminant = points.eliminant_of(context, field, &field.reduce_all(&self.form))?;
            let holder =
                groups.sets.iter().find(|(_, set)| poly::div_exact(field, &set.eliminant, &eliminant).is_some());
            Ok((order, holder.map(|(multiplicity, _)| *multiplicity as usize)))
        };
        self.multiplicities = by_order(field, image).into_iter().map(multiplicity).collect::<Result<_>>()?;
        Ok(())
    }

    /// `None` if the points are not as many of each multiplicity.
    fn read(&self, context: &Context, prime: u64, image: basis::Image) -> Result<Option<Groups<Kronecker>>> {
        let groups = if self.are_simple() {
            let set = Kronecker { eliminant: image.minimal, numerators: image.coordinates };
            Groups { linear_form: self.form.clone(), sets: vec![(1, set)] }
        } else {
            let field = Field::new(prime);
            Groups::in_form(context, &field, &self.with_multiplicities(context, &field, &image)?, &self.form)?
        };
        Ok((groups.shape() == self.shape).then_some(groups))
    }

    fn with_multiplicities(&self, context: &Context, field: &Field, image: &basis::Image) -> Result<Sets> {
        let (mut sets, highest) = (Vec::new(), self.shape.last().map_or(0, |(multiplicity, _)| *multiplicity as usize));
        for (order, points) in by_order(field, image) {
            match self.multiplicities.iter().find(|(own, _)| *own == order) {
                Some((_, Some(multiplicity))) => sets.push((*multiplicity, points)),
                _ => {
                    let parts = LocalConditions::new(field, &self.system.reduce(field))
                        .multiplicities(context, &points, highest)?;
                    sets.extend(
                        parts.iter().map(|(factor, multiplicity)| (*multiplicity, points.restrict(field, factor))),
                    );
                }
            }
        }
        sets.order_by_key(|(multiplicity, _)| *multiplicity);
        Ok(sets)
    }
}

/// The points at the roots of each order in the minimal polynomial.
fn by_order(field: &Field, image: &basis::Image) -> Vec<(usize, Points)> {
    let all = Points { eliminant: image.minimal.clone(), coordinates: image.coordinates.clone() };
    square_free_factors(field, &image.minimal)
        .into_iter()
        .map(|(order, factor)| (order, all.restrict(field, &factor)))
        .collect()
}

fn combination(form: &[i64], polynomials: &[Sparse<Rational>]) -> Sparse<Rational> {
    let terms = form.iter().zip(polynomials).flat_map(|(&factor, f)| f.map(|c| c * Rational::from(factor)).terms);
    Sparse::sum_of(terms)
}
