//! The roots of a real polynomial whose coefficients are known in discs, if they are all real.
//!
//! The centers' polynomial gives approximations. A disc of radius d |f / f'| around any number holds a root of f, so d
//! such discs that are apart hold one each. That root is real if the disc is its own conjugate.
//!
//! Cost: one root isolation of degree d.

use malachite_nz::integer::Integer;

use super::Isolated;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::is_square_free;
use crate::solution::enclosure::{Disc, first_overlap, is_zero};
use crate::solution::exact::reduce;
use crate::solution::values::working_bits;
use crate::support::context::Context;
use crate::support::error::Result;

pub enum DiscRoots {
    /// They are distinct.
    Real(Vec<Disc>),
    NotAllReal,
    /// Smaller discs would tell, if the roots are distinct.
    Unclear,
}

/// The numbers with these elementary symmetric functions, which are real and known to 2^-`accuracy`. Where the last is
/// exactly zero, so is a root.
pub fn disc_roots(context: &Context, elementary: &[Disc], accuracy: i64) -> Result<DiscRoots> {
    let zeros = usize::from(elementary.last().is_some_and(is_zero));
    let elementary = &elementary[..elementary.len() - zeros];
    let mut roots = elementary.to_vec();
    if elementary.len() > 1 {
        let bits = elementary.len() as u64 * (working_bits(elementary, accuracy) - accuracy as u64) + accuracy as u64;
        let signed = |(k, e): (usize, &Disc)| if k % 2 == 0 { Disc::default().minus(e, bits) } else { e.clone() };
        let coefficients: Vec<Disc> = elementary.iter().enumerate().map(signed).collect();
        let centers = coefficients.iter().rev().map(|c| c.center().re.fixed(accuracy));
        let centers: Vec<Integer> = centers.chain([Integer::from(1) << accuracy]).collect();
        let field = Field::random(&mut context.random([accuracy as u64]));
        if !is_square_free(&field, &reduce(&field, &centers)) {
            return Ok(DiscRoots::Unclear);
        }
        roots.clear();
        for near in Isolated::roots_of(context, &centers)?.enclose(context, accuracy, false)? {
            let center = near.discs[0].center();
            let center = if near.is_real { Complex::real(center.re.clone()) } else { center.clone() };
            match around_a_root(&coefficients, Ball::exact(center), bits) {
                Some(disc) if disc.is_apart_from(&disc.conjugate(), bits) => return Ok(DiscRoots::NotAllReal),
                Some(disc) if near.is_real => roots.push(disc),
                _ => {}
            }
        }
        if roots.len() < elementary.len() || first_overlap(&roots).is_some() {
            return Ok(DiscRoots::Unclear);
        }
    }
    roots.resize(roots.len() + zeros, Disc::default());
    Ok(DiscRoots::Real(roots))
}

/// A disc around z that holds a root of the monic polynomial with these other coefficients, from the highest down.
fn around_a_root(coefficients: &[Disc], z: Disc, bits: u64) -> Option<Disc> {
    let (mut value, mut slope) = (Ball::exact(Complex::one()), Disc::default());
    for c in coefficients {
        slope = slope.times(&z, bits).plus(&value, bits);
        value = value.times(&z, bits).plus(c, bits);
    }
    let step = value.times(&slope.reciprocal(bits)?, bits);
    Some(Ball::new(z.center().clone(), (step.upper() * coefficients.len() as f64).inflated()))
}
