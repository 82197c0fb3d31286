//! A Kronecker form over Q, from a way to its image modulo any prime, and the images of a polynomial's values.
//!
//! Primes are added until the fractions that they suggest also fit a fresh one. Cost: twice the height, in primes.

use super::lift::fractions::rebuild;
use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::gcd;
use crate::arith::modular::poly;
use crate::problem::algebra::Poly;
use crate::solution::exact::{Exact, reduce};
use crate::solution::modular::{Kronecker, Points};
use crate::solution::substitution::evaluate;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky};
use crate::support::random::Random;

/// What an image is taken to cost, in counted seconds.
const IMAGE: f64 = 0.01;

/// `image` gives monic forms. They may have no numerators.
///
/// # Errors
/// `Prime` if two primes differ on the number of points.
pub fn from_images(
    context: &Context,
    random: &mut Random,
    mut image: impl FnMut(&Field, Random) -> Attempt<Kronecker>,
) -> Attempt<Exact> {
    let (mut images, mut guess, mut due) = (Vec::<(u64, Kronecker)>::new(), None::<Exact>, 1);
    loop {
        let field = Field::random(random);
        if images.iter().any(|(prime, _)| *prime == field.prime()) {
            continue;
        }
        let fresh = image(&field, random.fork())?;
        let (count, coordinates) = (fresh.count(), fresh.numerators.len());
        if images.first().is_some_and(|(_, first)| first.count() != count) {
            return Err(Unlucky::Prime.into());
        }
        if let Some(guess) = guess.take().filter(|guess| has_image(&field, guess, &fresh)) {
            return Ok(guess);
        }
        images.push((field.prime(), fresh));
        context.require_memory((24 * images.len() * count * (coordinates + 1)) as f64, "lifting the result to Q")?;
        if images.len() == due {
            let all: Vec<_> = images.iter().map(|(prime, image)| (*prime, image)).collect();
            guess = match count {
                0 => Some(Exact::empty(coordinates)),
                _ => rebuild(context, &all, IMAGE * due as f64, random)?,
            };
            due += due / 8 + 1;
        }
    }
}

fn has_image(field: &Field, set: &Exact, image: &Kronecker) -> bool {
    let Some(&scale) = reduce(field, &set.eliminant).get(set.count()) else { return false };
    let mut pairs = set.numerators.iter().zip(&image.numerators).chain([(&set.eliminant, &image.eliminant)]);
    pairs.all(|(f, residues)| reduce(field, f) == field.scaled(scale, residues))
}

/// The monic polynomial with one root for the value at each point. Requires a prime that divides no denominator.
pub fn values_of(context: &Context, field: &Field, value: &Poly, points: &Points) -> Result<poly::Poly> {
    let value = value.filter_map(|c| residue_of_fraction(field, c));
    let coordinates = evaluate(context, field, [&value].into_iter(), points)?;
    Points { eliminant: points.eliminant.clone(), coordinates }.eliminant_of(context, field, &[1])
}

/// Monic. Requires a polynomial that is not zero, of a degree below the prime.
pub fn square_free_part(field: &Field, f: &[u64]) -> poly::Poly {
    poly::monic(field, &poly::div_rem(field, f, &gcd(field, f, &poly::derivative(field, f))).0)
}
