//! The limits at e = 0 of finitely many points that move with e, from their places at random values of e.
//!
//! The coefficients c of the points' Kronecker form are rational functions of e. Let D clear them, to polynomials of
//! degree at most tau. For N nodes e_k with barycentric weights w_k, the sum of w_k P(e_k) is zero if P has degree
//! below N - 1. So D is a recurrence of the moments of the w_k c(e_k), and Padé approximation finds it. One more node
//! checks it. The same sum then gives D c at 0, which is the fibre that `limit.rs` reads.
//!
//! Cost: little more than tau fibres, and O(tau^2) besides.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::arith::modular::field::Field;
use crate::arith::modular::pade::common_denominator;
use crate::arith::modular::poly::{self, Poly};
use crate::solution::modular::Kronecker;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky};
use crate::support::parallel::Parallel;
use crate::support::random::Random;

/// Random combinations of the coefficients that stand for them all.
const COMBINATIONS: usize = 8;
const FIRST_NODES: usize = 4;

/// Fibres at random nodes, as many as have been needed.
pub struct Fibres<'a, T> {
    context: &'a Context,
    field: &'a Field,
    solve: &'a (dyn Fn(u64, Random) -> Attempt<T> + Sync),
    random: Random,
    nodes: Vec<u64>,
    fibres: Vec<T>,
}

/// How many nodes were enough for a like curve. It saves attempts, and changes no result.
#[derive(Default)]
pub struct Enough(AtomicUsize);

impl<'a, T: Send + Sync> Fibres<'a, T> {
    /// `solve` gives the fibre at a value of e. Requires a prime so large that random nodes are generic.
    pub fn new(
        context: &'a Context,
        field: &'a Field,
        solve: &'a (dyn Fn(u64, Random) -> Attempt<T> + Sync),
        random: Random,
    ) -> Self {
        Self { context, field, solve, random, nodes: Vec::new(), fibres: Vec::new() }
    }

    /// The fibre at one node.
    pub fn generic(&mut self) -> Attempt<&T> {
        self.extend(1)?;
        Ok(&self.fibres[0])
    }

    /// D W and D V_j at e = 0, for the monic Kronecker form that `describe` makes of a fibre.
    pub fn at_zero(
        &mut self,
        enough: &Enough,
        describe: impl Fn(&T) -> Result<Kronecker> + Sync,
    ) -> Attempt<Kronecker> {
        let (field, mut count) = (self.field, enough.0.load(Ordering::Relaxed).max(FIRST_NODES));
        let (mut forms, mut combined) = (Vec::<Kronecker>::new(), Vec::<Vec<u64>>::new());
        loop {
            self.extend(count)?;
            forms.extend(self.fibres[forms.len()..count].iter().try_par_map(&describe)?);
            let (points, polynomials) = (forms[0].count(), forms[0].numerators.len() + 1);
            if forms.iter().any(|form| form.count() != points) {
                return Err(Unlucky::SingularPoint.into());
            }
            self.context.require_memory((32 * count * points * polynomials) as f64, "following a deformation")?;
            let mut random = self.random.stream(u64::MAX);
            let factors = [(); COMBINATIONS].map(|()| random.vector(polynomials * (points + 1), field.prime()));
            combined.extend(forms[combined.len()..].iter().map(|form| combinations(field, form, &factors)));
            if let Some(denominator) = self.denominator(&combined)? {
                enough.0.store(count, Ordering::Relaxed);
                return Ok(self.cleared_at_zero(&denominator, &forms));
            }
            count += count / 4 + 1;
        }
    }

    fn extend(&mut self, count: usize) -> Attempt<()> {
        let draw = |k: usize| {
            let mut random = self.random.stream(k as u64);
            let node = random.nonzero_below(self.field.prime());
            Ok((node, (self.solve)(node, random.fork())?))
        };
        let drawn: Attempt<_> = (self.nodes.len()..count).par_attempt(draw);
        for (node, fibre) in drawn? {
            if self.nodes.contains(&node) {
                return Err(Unlucky::Reconstruction.into());
            }
            self.nodes.push(node);
            self.fibres.push(fibre);
        }
        Ok(())
    }

    /// D as tau + 1 coefficients, if all nodes but the last show it and the last agrees.
    fn denominator(&self, combined: &[Vec<u64>]) -> Result<Option<Poly>> {
        let (field, used) = (self.field, combined.len() - 1);
        // The shift makes the numerators' degrees count like that of D.
        let mut moments = vec![vec![0; used]; COMBINATIONS];
        for ((&node, weight), values) in self.nodes.iter().zip(weights(field, &self.nodes[..used])).zip(combined) {
            self.context.check()?;
            let powers: Vec<u64> = field.powers(node).take(used - 1).collect();
            for (series, &value) in moments.iter_mut().zip(values) {
                field.add_scaled(&mut series[1..], field.mul(weight, value), &powers);
            }
        }
        let (mut denominator, degree) = common_denominator(self.context, field, &moments, used)?;
        if degree >= used {
            return Ok(None);
        }
        denominator.resize(degree + 1, 0);
        denominator.reverse();
        let factors = self.factors(&denominator, self.nodes[used]);
        let agrees = |i: usize| {
            let values: Vec<u64> =
                combined[..=degree].iter().chain([&combined[used]]).map(|values| values[i]).collect();
            field.dot(&factors, &values) == 0
        };
        Ok((0..COMBINATIONS).all(agrees).then_some(denominator))
    }

    /// The w_k D(e_k), for the first tau + 1 nodes and one more.
    fn factors(&self, denominator: &[u64], last: u64) -> Vec<u64> {
        let (field, nodes) = (self.field, [&self.nodes[..denominator.len()], &[last]].concat());
        let times_denominator = |(&node, weight): (&u64, u64)| {
            field.mul(weight, denominator.iter().rev().fold(0, |sum, &c| field.mul_add(sum, node, c)))
        };
        nodes.iter().zip(weights(field, &nodes)).map(times_denominator).collect()
    }

    /// Up to a constant factor.
    fn cleared_at_zero(&self, denominator: &[u64], forms: &[Kronecker]) -> Kronecker {
        let factors = self.factors(denominator, 0);
        let terms = || factors.iter().copied().zip(&forms[..denominator.len()]);
        let numerator = |j: usize| poly::combination(self.field, terms().map(|(c, form)| (c, &form.numerators[j])));
        Kronecker {
            eliminant: poly::combination(self.field, terms().map(|(c, form)| (c, &form.eliminant))),
            numerators: (0..forms[0].numerators.len()).map(numerator).collect(),
        }
    }
}

fn combinations(field: &Field, form: &Kronecker, factors: &[Vec<u64>]) -> Vec<u64> {
    let combine = |factors: &Vec<u64>| {
        let parts = form.numerators.iter().chain([&form.eliminant]).zip(factors.chunks(form.eliminant.len()));
        parts.fold(0, |sum, (f, factors)| field.add(sum, field.dot(f, &factors[..f.len()])))
    };
    factors.iter().map(combine).collect()
}

/// For each of the distinct nodes, 1 over the product of its differences from the others.
fn weights(field: &Field, nodes: &[u64]) -> Vec<u64> {
    let weight = |&node: &u64| {
        let differences = nodes.iter().filter(|&&other| other != node).map(|&other| field.sub(node, other));
        field.inv(differences.fold(1, |product, difference| field.mul(product, difference)))
    };
    nodes.iter().map(weight).collect()
}
