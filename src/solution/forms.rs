//! Converts between the rational form x_j = V_j / w' and the polynomial form x_j = v_j.
//!
//! Over F_P this is one inverse or one product modulo w. Over Q the same is done modulo ever more primes, until
//! the fractions that come back also hold modulo a further one.
//!
//! Cost over Q: quasi-linear in the size of the output, plus one reduction of the input per prime.

use malachite_nz::integer::Integer;

use super::exact::{self, cancel, reduce};
use super::modular::{Kronecker, Points};
use super::{Coordinate, Solution};
use crate::arith::integer::chinese::Remainders;
use crate::arith::integer::rational::{reconstruct, residue};
use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::is_square_free;
use crate::arith::modular::poly::{self, Poly};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Form;
use crate::support::parallel::Parallel;

/// The points modulo a prime, or `None` if there are none or the prime loses or merges some.
pub fn points(field: &Field, solution: &Solution) -> Option<Points> {
    let eliminant =
        Some(reduce(field, &solution.eliminant)).filter(|w| w.len() == solution.eliminant.len() && w.len() > 1)?;
    let quotient = |x: &Coordinate| {
        let scale = Some(residue(field, &x.scale)).filter(|&scale| scale != 0)?;
        Some(field.scaled(field.inv(scale), &reduce(field, &x.numerator)))
    };
    let numerators = solution.coordinates.iter().map(quotient).collect::<Option<_>>()?;
    match solution.form {
        Form::Rational => Kronecker { eliminant, numerators }.points(field),
        Form::Polynomial => is_square_free(field, &eliminant)
            .then(|| Points { eliminant: poly::monic(field, &eliminant), coordinates: numerators }),
    }
}

/// Each numerator / scale of the other form, modulo a prime.
fn converted_modulo(field: &Field, solution: &Solution) -> Option<Vec<Poly>> {
    let Points { eliminant, coordinates } = points(field, solution)?;
    if solution.form == Form::Rational {
        return Some(coordinates);
    }
    let (algebra, derivative) =
        (Algebra::new(field, &eliminant), poly::derivative(field, &reduce(field, &solution.eliminant)));
    Some(coordinates.iter().map(|x| algebra.mul(x, &derivative)).collect())
}

pub fn convert(context: &Context, solution: Solution, form: Form) -> Result<Solution> {
    if form == solution.form || solution.is_empty() {
        return Ok(Solution { form, ..solution });
    }
    let coordinates = match solution.characteristic {
        0 => from_images(context, solution.len(), solution.coordinates.len(), &|field| {
            converted_modulo(field, &solution)
        })?,
        prime => converted_modulo(&Field::new(prime), &solution)
            .ok_or_else(not_square_free)?
            .iter()
            .map(|x| Coordinate::of_residues(x))
            .collect(),
    };
    Ok(Solution { form, coordinates, ..solution })
}

fn not_square_free() -> Error {
    Error::new(ErrorKind::WrongResult, "the eliminant is not square-free")
}

/// One polynomial over Q of degree below `count` for each variable, from its images modulo the primes that have any.
pub fn from_images(
    context: &Context,
    count: usize,
    variables: usize,
    modulo: &(dyn Fn(&Field) -> Option<Vec<Poly>> + Sync),
) -> Result<Vec<Coordinate>> {
    let mut supply = Field::random_primes(&mut context.random([]));
    let (mut primes, mut images): (Vec<u64>, Vec<Vec<Poly>>) = (Vec::new(), Vec::new());
    loop {
        context.begin("changing the result's form");
        let batch: Vec<u64> = supply.by_ref().take(4 + primes.len() / 2).collect();
        // The images, the fractions and their text each take about a word per prime and coefficient.
        context
            .require_memory(32.0 * ((primes.len() + batch.len()) * count * variables) as f64, "the polynomial form")?;
        let image = |&prime: &u64| {
            context.advance(1.0 / batch.len() as f64);
            context.check().map(|()| modulo(&Field::new(prime)))
        };
        let new_images = batch.iter().try_par_map(image)?;
        let mut good = batch.into_iter().zip(new_images).filter_map(|(prime, image)| Some((prime, image?)));
        let (Some(first), Some((witness, expected))) = (good.next(), good.next()) else {
            return Err(not_square_free());
        };
        for (prime, image) in good.chain([first]) {
            primes.push(prime);
            images.push(image);
        }

        let (remainders, witness) = (Remainders::new(&primes), Field::new(witness));
        let mut coordinates = Vec::new();
        for j in 0..variables {
            let residues =
                |k: usize| images.iter().map(|image| image[j].get(k).copied().unwrap_or(0)).collect::<Vec<_>>();
            let Some(found) = reconstruct(context, remainders.modulus(), count, |k| remainders.combine(residues(k)))?
            else {
                break;
            };
            let scale = residue(&witness, &Integer::from(&found.denominator));
            if scale == 0 || reduce(&witness, &found.numerators) != witness.scaled(scale, &expected[j]) {
                break;
            }
            let (numerator, scale) = cancel(context, exact::trimmed(found.numerators), &found.denominator)?;
            coordinates.push(Coordinate { numerator, scale: scale.into() });
        }
        if coordinates.len() == variables {
            return Ok(coordinates);
        }
    }
}
