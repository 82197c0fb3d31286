//! A basis of finitely many solutions, learnt modulo one prime and replayed modulo others.
//!
//! The trace keeps the matrices of the steps that brought new vectors, with just the rows that did. No term is compared
//! or looked up again, and no row reduces to zero. The lanes of a register hold eight primes.
//!
//! What is replayed is a sequence of row operations that is valid over Q wherever no pivot vanishes. So a prime that is
//! not seen to be spoilt gives the reduction of the result over Q, if the prime that the trace was learnt at does.
//!
//! Cost of a replay, for D points: the entries that the steps meet, 2 D products with the matrix of u, and O(n D^2).

mod primes;
mod recurrence;
mod replay;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use self::primes::Primes;
use self::recurrence::Recurrence;
use self::replay::{Elimination, Replay};
use super::f4::{Basis, Step, degree_limit, generators, sorted_entries};
use super::matrix::{Matrix, Multiple};
use super::terms::{Term, Terms};
use super::{price, staircase};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::simd::{LANES, Pack};
use crate::problem::sparse::{Sparse, common_denominator};
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::wire::wire;

/// The element m combines the e_i with coefficients up to this.
const MIXING_BOUND: u64 = 1 << 30;

pub struct Trace {
    basis: Basis,
    pub script: Script,
}

/// What a replay needs of a trace.
pub struct Script {
    /// The coefficients of the first vectors.
    generators: Vec<Vec<Integer>>,
    steps: Vec<Elimination>,
    staircase: Vec<Term>,
}

wire!(Script { generators, steps, staircase });

/// The multiplication by one form u, and the coordinates that are wanted in terms of it.
pub struct Action {
    /// The coefficients of u, m and the x_j m, each over a denominator. They follow the basis's vectors.
    inputs: Vec<(Vec<Integer>, Integer)>,
    /// Its rows are u times each term of the staircase, then m and the x_j m.
    matrix: Matrix,
    /// The place on the staircase of each free column.
    places: Vec<u32>,
}

wire!(Action { inputs, matrix, places });

/// The points modulo one prime.
pub struct Image {
    /// The monic minimal polynomial μ of u.
    pub minimal: Poly,
    /// The x_j modulo μ, or in Kronecker's form the x_j μ'.
    pub coordinates: Vec<Poly>,
}

impl Trace {
    /// Runs the basis until its staircase has `size` terms. `None` if it never has: then a prime is bad.
    /// Requires a prime that divides no coefficient.
    pub fn learn(
        context: &Context,
        field: &Field,
        system: &System<Integer>,
        weights: &[u32],
        size: usize,
    ) -> Result<Option<Self>> {
        let (mut basis, mut steps) = (Basis::new(&system.reduce(field), weights)?, Vec::new());
        let coefficients = |entries: Vec<(Term, &Integer)>| entries.into_iter().map(|(_, c)| c.clone()).collect();
        let generators = generators(&mut basis.terms, system)?.into_iter().map(coefficients).collect();
        while !basis.is_finished() {
            let Step { matrix, results } = basis.advance_and_record(context, field)?;
            if results.is_empty() {
                continue;
            }
            let columns =
                |terms: &[Term]| basis.places(&matrix.free, terms).into_iter().map(|k| k as u32).collect::<Vec<_>>();
            let result = |(vector, lead): (usize, Term)| {
                let tail = &basis.vectors[vector];
                (columns(&[lead])[0], columns(&tail.terms[..tail.coefficients.len()]))
            };
            let results = results.into_iter().map(result).collect();
            steps.push(Elimination { matrix, results });
            if staircase::is_finite(&basis.terms, &basis.leads)
                && let Some(staircase) = staircase::list(context, &mut basis.terms, &mut basis.leads, u64::MAX, size)?
            {
                let is_whole = staircase.len() == size;
                return Ok(is_whole.then_some(Self { basis, script: Script { generators, steps, staircase } }));
            }
        }
        Ok(None)
    }

    /// Prepares for the form u and the coordinates x_j, which are polynomials in the system's variables.
    pub fn action(
        &mut self,
        context: &Context,
        form: &Sparse<Rational>,
        coordinates: &[Sparse<Rational>],
        random: &mut Random,
    ) -> Result<Action> {
        let (kept, basis) = (self.basis.vectors.len(), &mut self.basis);
        let mixing: Vec<(Option<usize>, Integer)> =
            (0..basis.terms.rows()).map(|row| (Some(row), random.nonzero_below(MIXING_BOUND).into())).collect();
        let one = Sparse { terms: vec![(vec![0; basis.terms.variables()], Rational::from(1))] };
        let (mut inputs, mut highest) = (Vec::new(), 0);
        let as_it_is = [(None, Integer::from(1))];
        let times_m = [&one].into_iter().chain(coordinates).map(|f| (f, &mixing[..]));
        for (f, factors) in [(form, &as_it_is[..])].into_iter().chain(times_m) {
            let (f, denominator) = common_denominator(f);
            let entries =
                factors.iter().flat_map(|(row, factor)| f.terms.iter().map(move |(e, c)| (*row, e, (c, factor))));
            let entries = sorted_entries(&mut basis.terms, entries)?;
            highest = entries.iter().map(|(term, _)| basis.terms.degree(*term)).fold(highest, u64::max);
            basis.push(entries.iter().map(|(term, _)| (*term, 1)));
            inputs.push((entries.into_iter().map(|(_, (c, factor))| c * factor).collect(), denominator));
        }
        let top = self.script.staircase.last().map_or(0, |&term| basis.terms.degree(term));
        let images = self.script.staircase.iter().map(|&monomial| Multiple { monomial, lead: None, vector: kept });
        let probes =
            (kept + 1..basis.vectors.len()).map(|vector| Multiple { monomial: Terms::ONE, lead: None, vector });
        let matrix = match basis.terms.reserve(top + highest) {
            true => basis.matrix(context, &images.chain(probes).collect::<Vec<_>>()),
            false => Err(degree_limit()),
        };
        basis.vectors.truncate(kept);
        let matrix = matrix?;
        let places = basis.places(&self.script.staircase, &matrix.free).into_iter().map(|place| place as u32).collect();
        Ok(Action { inputs, matrix, places })
    }

    /// The most memory that one replay takes.
    pub fn bytes(&self, action: &Action) -> f64 {
        let vectors: usize = self.basis.vectors.iter().map(|vector| vector.coefficients.len()).sum();
        let size = self.script.staircase.len();
        let images = (size * size).min(action.matrix.entries * size / 8 + action.matrix.entries);
        (size_of::<Pack>() + 4) as f64 * (2 * vectors + images + 4 * action.inputs.len() * size) as f64
    }
}

impl Script {
    /// The points modulo each of the primes, unless it is spoilt. With `are_simple`, they come in Kronecker's form.
    pub fn replay(
        &self,
        context: &Context,
        action: &Action,
        primes: [u64; LANES],
        are_simple: bool,
        random: &mut Random,
    ) -> Result<[Option<Image>; LANES]> {
        let primes = Primes::new(primes);
        let vectors = self.generators.iter().map(|all| all.iter().map(|c| primes.reduce(c)).collect()).collect();
        let mut replay = Replay { context, primes, vectors, products: 0 };
        self.steps.iter().try_for_each(|step| replay.eliminate(step))?;
        for (numerators, denominator) in &action.inputs {
            let scale = replay.primes.inverse(replay.primes.reduce(denominator));
            let residues: Vec<Pack> = numerators.iter().map(|c| replay.primes.reduce(c)).collect();
            replay.vectors.push(replay.primes.scaled(scale, &residues));
        }
        let (mut images, size) = (replay.normal_forms(&action.matrix, &action.places)?, self.staircase.len());
        let (probes, Replay { mut primes, mut products, .. }) = (images.split_off(size), replay);

        let mut functional: Vec<Pack> =
            (0..size).map(|_| primes.pack(|modulus| random.below(modulus.prime()))).collect();
        let mut sequences = vec![Vec::new(); probes.len()];
        for k in 0..2 * size {
            context.check()?;
            let wanted = if k < size { &probes[..] } else { &probes[..1] };
            sequences.iter_mut().zip(primes.apply(wanted, &functional)).for_each(|(terms, value)| terms.push(value));
            functional = primes.apply(&images, &functional);
        }
        let recurrence = Recurrence::new(context, &mut primes, &sequences[0])?;
        let factor = match are_simple {
            true => recurrence.mul(&primes, &recurrence.reciprocal, &recurrence.derivative(&primes)),
            false => recurrence.reciprocal.clone(),
        };
        let coordinate = |sequence: &Vec<Pack>| {
            context.check().map(|()| recurrence.mul(&primes, &recurrence.numerator(&primes, sequence), &factor))
        };
        let coordinates = sequences[1..].iter().map(coordinate).collect::<Result<Vec<_>>>()?;

        products += 2 * size * images.iter().chain(&probes).map(|(columns, _)| 3 + columns.len()).sum::<usize>();
        context.spend((products + (4 + 3 * probes.len()) * size * (size + 10)) as f64 * price::LANE_PRODUCT)?;
        Ok(std::array::from_fn(|lane| {
            let coordinates = coordinates.iter().map(|x| primes.lane(lane, x).map(poly::trimmed));
            Some(Image {
                minimal: primes.lane(lane, &recurrence.minimal)?,
                coordinates: coordinates.collect::<Option<_>>()?,
            })
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;
    use crate::problem::presolve::Reduced;
    use crate::testing::{self, naive};

    #[test]
    fn a_replay_gives_the_planted_points() {
        for (seed, mut random) in testing::seeds(20) {
            // The points are (a^2 + 1, a) for each of the roots.
            let roots: Vec<u64> = (0..3 + random.below(12)).map(|k| 10 * k + random.below(10)).collect();
            let product = roots.iter().map(|a| format!("(y - {a})")).collect::<String>();
            let system = [format!("{product} + x y (x - y^2 - 1)"), "x - y^2 - 1".to_owned()];
            let problem = Problem::builder(["x", "y"]).matrix([system]).build().unwrap();
            let (context, field) = (testing::context(), Field::random(&mut random));
            let mut trace = Trace::learn(&context, &field, &problem.system, &[1, 1], roots.len()).unwrap().unwrap();
            let coordinates = Reduced::unchanged(&problem.system).coordinates;
            let action = trace.action(&context, &coordinates[1], &coordinates, &mut random).unwrap();
            let primes = [0; LANES].map(|_| Field::random(&mut random).prime());
            let images = trace.script.replay(&context, &action, primes, false, &mut random).unwrap();
            for (p, image) in primes.into_iter().zip(images) {
                let Image { minimal, coordinates } = image.unwrap();
                assert_eq!(minimal, naive::with_roots(p, &roots), "seed {seed}");
                assert_eq!(coordinates, [vec![1, 0, 1], vec![0, 1]], "seed {seed}");
            }
        }
    }

    #[test]
    fn a_prime_that_kills_a_pivot_or_revives_an_entry_is_spoilt() {
        let spoilt = |system: [&str; 2], learnt_at: u64| {
            let problem = Problem::builder(["x", "y"]).matrix([system]).build().unwrap();
            let (context, mut random) = (testing::context(), Random::new(0));
            let mut trace =
                Trace::learn(&context, &Field::new(learnt_at), &problem.system, &[1, 1], 1).unwrap().unwrap();
            let coordinates = Reduced::unchanged(&problem.system).coordinates;
            let action = trace.action(&context, &coordinates[1], &coordinates, &mut random).unwrap();
            let primes = [65521, 65537, 65539, 65543, 65551, 65557, 65563, 65579];
            let images = trace.script.replay(&context, &action, primes, true, &mut random).unwrap();
            primes.into_iter().zip(images).filter(|(_, image)| image.is_none()).map(|(p, _)| p).collect::<Vec<_>>()
        };
        // The determinant is 65537.
        assert_eq!(spoilt(["x + y - 1", "x + 65538 y - 3"], 32003), [65537]);
        // Modulo 65521 alone, y = 0.
        assert_eq!(spoilt(["x + y - 1", "x + 2 y - 65522"], 65521).len(), LANES - 1);
    }
}
