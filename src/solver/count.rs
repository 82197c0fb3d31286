//! One system's Gröbner basis, in slices: modulo its own prime, or over Q modulo several that must agree.
//!
//! Cost: one basis for each prime. `primes.rs` says how many there are.

use super::census::{Census, Source, Way, shape};
use super::primes::Pool;
use crate::arith::modular::field::Field;
use crate::basis::{Hints, MOST_TERMS, Obstacle, Outcome, Run};
use crate::problem::presolve::Reduced;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result, Setback, Unlucky};
use crate::support::parallel::Parallel;
use crate::support::random::Random;

/// A step that has begun may take the slice to so many times its length.
const OVERDRAFT: f64 = 3.0;
/// A run in slices counts about so many times its true price, since it waits for what it cannot resume.
const WAITING: f64 = 1.5;
/// How often the primes may disagree.
const DRAWS: usize = 6;

pub struct Count {
    reduced: Reduced,
    pub weights: Vec<u32>,
    characteristic: u64,
    random: Random,
    runs: Vec<Attempt>,
    draws: usize,
    pub spent: f64,
}

struct Attempt {
    run: Run,
    /// With the number of points that were certified by then.
    outcome: Option<(Outcome, usize)>,
    /// Counted.
    seconds: f64,
}

pub enum Verdict {
    /// The certified points are all the solutions.
    AsCertified,
    Census(Box<Census>),
    GaveUp(Obstacle),
}

impl Count {
    pub fn new(reduced: Reduced, weights: Vec<u32>, characteristic: u64, random: Random) -> Self {
        Self { reduced, weights, characteristic, random, runs: Vec::new(), draws: 0, spent: 0.0 }
    }

    /// Whether the solutions are finitely many, once all primes show the same.
    pub fn is_finite(&self) -> Option<bool> {
        let first = self.runs.first()?.run.is_finite();
        first.filter(|_| self.runs[1..].iter().all(|attempt| attempt.run.is_finite() == first))
    }

    /// Works for about so many counted seconds.
    pub fn advance(&mut self, context: &Context, seconds: f64, hints: Hints) -> Result<Option<Verdict>> {
        if self.runs.is_empty() {
            self.draw_primes()?;
        }
        let primes = self.runs.len() as f64;
        let hints = Hints { confidence_bits: hints.confidence_bits / primes, ..hints };
        for attempt in &mut self.runs {
            // The caller may want the points after all.
            attempt.outcome.take_if(|(outcome, own)| matches!(outcome, Outcome::AsCertified) && *own > hints.certified);
        }
        let work = |attempt: &mut Attempt| attempt.advance(context, seconds / primes, hints);
        self.spent += self.runs.iter_mut().try_par_map(work)?.iter().sum::<f64>();
        Ok(if self.runs.iter().all(|attempt| attempt.outcome.is_some()) { self.verdict() } else { None })
    }

    fn draw_primes(&mut self) -> Result<()> {
        if self.draws == DRAWS {
            return Err(Setback::from(Unlucky::Prime).into_error());
        }
        self.draws += 1;
        let mut taken = Vec::new();
        for _ in 0..if self.characteristic == 0 { Pool::Narrow.agreeing(&self.reduced.system) } else { 1 } {
            let field = match self.characteristic {
                0 => Pool::Narrow.draw(&self.reduced, &taken, &mut self.random),
                prime => Field::new(prime),
            };
            taken.push(field.prime());
            let system = self.reduced.system.reduce(&field);
            let run = Run::new(field, system, &self.weights, self.random.fork())?;
            self.runs.push(Attempt { run, outcome: None, seconds: 0.0 });
        }
        Ok(())
    }

    /// Requires that all runs have ended. If they disagree, there is none, and new primes are due.
    fn verdict(&mut self) -> Option<Verdict> {
        let summary = |attempt: &Attempt| {
            let shape = match attempt.outcome.as_ref()? {
                (Outcome::AsCertified, certified) => Ok(vec![(1, *certified)]),
                (Outcome::Points(sets), _) => Ok(shape(sets)),
                (Outcome::GaveUp(obstacle), _) => Err(*obstacle),
            };
            Some((attempt.run.is_finite(), shape))
        };
        if self.runs.iter().any(|attempt| summary(attempt) != summary(&self.runs[0])) {
            self.runs.clear();
            return None;
        }
        let (is_finite, seconds, mut residues) =
            (self.is_finite() == Some(true), self.runs[0].seconds / WAITING, Vec::new());
        for attempt in &self.runs {
            match &attempt.outcome.as_ref()?.0 {
                Outcome::AsCertified => return Some(Verdict::AsCertified),
                Outcome::GaveUp(obstacle) => return Some(Verdict::GaveUp(*obstacle)),
                Outcome::Points(sets) => residues.push((Field::new(attempt.run.field().prime()), sets.clone())),
            }
        }
        let way = Way::Basis { weights: self.weights.clone(), is_finite };
        Some(Verdict::Census(Box::new(Census {
            source: Source { reduced: self.reduced.clone(), way, seconds },
            residues,
        })))
    }
}

impl Attempt {
    /// Returns what it has spent.
    fn advance(&mut self, context: &Context, seconds: f64, hints: Hints) -> Result<f64> {
        let steps = |context: &Context| {
            while self.outcome.is_none() && context.spent() < seconds {
                self.outcome = self.run.step(context, hints)?.map(|outcome| (outcome, hints.certified));
            }
            Ok(())
        };
        let spent = context.within(OVERDRAFT * seconds, steps)?.seconds;
        self.seconds += spent;
        Ok(spent)
    }
}

/// What to tell a user whom no other engine can serve.
pub fn refusal(obstacle: Obstacle) -> Error {
    match obstacle {
        Obstacle::BadLuck => Setback::from(Unlucky::LinearForm).into_error(),
        Obstacle::LargeStaircase => {
            Error::new(ErrorKind::Limit, format!("the staircase of a Gröbner basis has over {MOST_TERMS} terms"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;
    use crate::testing;

    #[test]
    fn a_bad_prime_is_outvoted() {
        let count = |f: &str| {
            let problem = Problem::builder(["x"]).matrix([[f]]).build().unwrap();
            Count::new(Reduced::unchanged(&problem.system), vec![1], 0, Random::new(0))
        };
        let mut first = count("x - 1");
        first.draw_primes().unwrap();
        let p = first.runs[0].run.field().prime();
        // Modulo p the two points merge, though it divides no coefficient.
        let mut count = count(&format!("(x - 1) (x - 1 - {p})"));
        let verdicts = std::iter::repeat_with(|| count.advance(&testing::context(), 1.0, Hints::NONE).unwrap());
        let Some(Verdict::Census(census)) = verdicts.flatten().next() else { panic!("there is no census") };
        assert_eq!((census.shape(), count.draws), (vec![(1, 2)], 2));
    }
}
