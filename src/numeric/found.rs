//! The certified points, and what can be made of them: discs, an exact parametrization, or points of a wider system.

use std::convert::Infallible;

use malachite_nz::integer::Integer;
use malachite_q::Rational;
use rayon::prelude::*;

use super::certify::{Certified, Certifier};
use super::reconstruct::{Points, Reconstruction};
use super::roster::Roster;
use super::scaling::Scaled;
use crate::arith::float::complex::Complex;
use crate::arith::float::real::{Float, Real};
use crate::arith::modular::field::Field;
use crate::problem::monomials::Monomials;
use crate::problem::sparse::{Exponents, Sparse};
use crate::problem::system::System;
use crate::solution::enclosure::Enclosure;
use crate::solution::exact::Exact;
use crate::solution::linear_form;
use crate::solution::modular::first_separating;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// So many precisions, each twice the last, are tried on a point of a wider system.
const EXTENSION_ATTEMPTS: usize = 8;

/// Distinct simple isolated points, each proved to be one.
pub struct Found<'a> {
    system: &'a System<Integer>,
    pub(super) certifier: Certifier,
    pub(super) roster: Roster,
}

impl<'a> Found<'a> {
    pub(super) fn none(context: &Context, system: &'a System<Integer>) -> Result<Self> {
        Ok(Self {
            system,
            certifier: Certifier::new(Scaled::new(context, system)?),
            roster: Roster::new(system.variables()),
        })
    }

    pub fn count(&self) -> usize {
        self.roster.count()
    }

    /// The points in discs of radius at most 2^-`accuracy`.
    pub fn enclose(&self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        let enclose = |root: &Certified| {
            Ok(Enclosure {
                discs: self.certifier.sharpen(context, root, accuracy)?,
                is_real: root.is_real,
                multiplicity: 1,
            })
        };
        let mut enclosures = self
            .roster
            .entries
            .par_iter()
            .filter(|root| root.is_real || !real_only)
            .map(enclose)
            .collect::<Result<Vec<_>>>()?;
        enclosures
            .extend(enclosures.iter().filter(|point| !point.is_real).map(Enclosure::conjugate).collect::<Vec<_>>());
        Ok(enclosures)
    }

    /// The points' Kronecker form for the first of `forms` that separates them, with that form. `None` if they are not
    /// all the conjugates of each other over Q, or cannot be refined. `expected_bits` is a guess at the height,
    /// which may be far off, and `most_bits` a bound.
    ///
    /// # Errors
    /// `NotSeparating` if none of the forms does.
    pub fn exact(
        &self,
        context: &Context,
        forms: &[Vec<i64>],
        expected_bits: Option<f64>,
        most_bits: f64,
        random: &mut Random,
    ) -> Result<Option<(Vec<i64>, Exact)>> {
        let n = self.system.variables();
        if self.count() == 0 {
            return Ok(Some((forms[0].clone(), Exact::empty(n))));
        }
        let Some(points) = Points::new(context, self.system, &self.certifier, &self.roster.entries, random)? else {
            return Ok(None);
        };
        let mut work = Reconstruction { context, system: self.system, points };
        let heights = [expected_bits.unwrap_or(0.0), most_bits];
        let fallbacks = linear_form::candidates(n, None);
        let Some(working) = forms.iter().chain(&fallbacks).find(|form| work.points.is_separated_by(form)) else {
            return Ok(None);
        };
        let Some(exact) = work.exact(working, heights, random)? else { return Ok(None) };
        // Discs that meet do not show that values are equal: the exact result decides for the forms before this one.
        let earlier = &forms[..forms.iter().position(|form| form == working).unwrap_or(forms.len())];
        if !earlier.is_empty() {
            let field = Field::random(random);
            let Some(points) = exact.points(&field) else { return Ok(None) };
            if let Some(form) = first_separating(context, &field, &[&points], earlier)? {
                return Ok(work.exact(form, heights, random)?.map(|exact| (form.clone(), exact)));
            }
        }
        if earlier == forms { Err(linear_form::not_separating(&forms[0])) } else { Ok(Some((working.clone(), exact))) }
    }

    /// The same points, certified in a system with more variables and the same rows, whose variable j is
    /// `coordinates[j]`. `None` if one of them cannot be certified.
    pub fn extended<'b>(
        &self,
        context: &Context,
        system: &'b System<Integer>,
        coordinates: &[Sparse<Rational>],
    ) -> Result<Option<Found<'b>>> {
        let mut wider = Found::none(context, system)?;
        let mut monomials = Monomials::new(self.system.variables());
        monomials.extend(coordinates.iter().flat_map(Sparse::exponents));
        let extend = |root: &Certified| {
            let precisions = std::iter::successors(Some(root.bits), |bits| Some((2 * bits).next_multiple_of(64)));
            for bits in precisions.take(EXTENSION_ATTEMPTS) {
                let point = self.certifier.center(context, root, bits)?;
                let (x, multipliers) = point.split_at(self.system.variables());
                let image = values(coordinates, &monomials, x, 2 * bits).into_iter().chain(multipliers.iter().cloned());
                let scaled: Vec<_> = image.zip(&wider.certifier.scaled.shifts).map(|(x, &k)| x.shifted(-k)).collect();
                if let Some(root) = wider.certifier.certify(context, &scaled, bits)? {
                    return Ok(Some(root));
                }
            }
            Ok(None)
        };
        let Some(roots) = self.roster.entries.par_iter().map(extend).collect::<Result<Option<Vec<_>>>>()? else {
            return Ok(None);
        };
        for root in roots {
            context.check()?;
            wider.roster.insert(root);
        }
        Ok((wider.count() == self.count()).then_some(wider))
    }
}

/// The polynomials' values at `x`, given a schedule of their monomials.
fn values(
    polynomials: &[Sparse<Rational>],
    monomials: &Monomials,
    x: &[Complex<Float>],
    bits: u64,
) -> Vec<Complex<Float>> {
    let Ok(powers) = monomials.evaluate([&[Complex::one()], x].concat(), |a, b| Ok::<_, Infallible>(a.times(b, bits)));
    let term = |(exponents, c): &(Exponents, Rational)| {
        let numerator = Float::from(Integer::from_sign_and_abs_ref(*c >= 0, c.numerator_ref()));
        let c = numerator.over(&Integer::from(c.denominator_ref()).into(), bits);
        powers[monomials.position(exponents)].times(&Complex::real(c), bits)
    };
    let sum = |f: &Sparse<Rational>| f.terms.iter().map(term).fold(Complex::default(), |sum, x| sum.plus(&x, bits));
    polynomials.iter().map(sum).collect()
}
